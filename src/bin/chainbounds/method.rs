//! The flags that choose a method.

use crate::{Failure, Outcome};
use chainbounds::Model;
use chainbounds::property::Method;
use chainbounds::reduce::Partition;
use clap::{Args, ValueEnum};
use std::path::PathBuf;

const DEFAULT_STEPS: u64 = 1000;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Name {
    /// Sharp bounds on every measure
    Auto,
    /// Courtois and Semal's bounds on a long-run value or an MTTF
    Polyhedral,
    /// Monotone iterations, each of which is a bound on a long-run value or an MTTF
    Nabla,
    /// Mercier's bounds on a time-bounded measure of a point CTMC, in --steps steps
    Geometric,
    /// Lump the blocks of --partition into an interval chain
    LumpInterval,
    /// Lump the blocks of --partition into two monotone chains
    LumpOrder,
}

#[derive(Args)]
#[command(next_help_heading = "Method")]
pub struct MethodFlags {
    /// How to bound the properties
    #[arg(long, default_value = "auto")]
    method: Name,
    /// The steps of --method geometric [default: 1000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    steps: Option<u64>,
    /// For the lumping methods: line i has the block number of state i
    #[arg(long, value_name = "FILE", required_if_eq_any = [("method", "lump-interval"), ("method", "lump-order")])]
    partition: Option<PathBuf>,
}

impl MethodFlags {
    /// Refuses a flag that the method would ignore.
    pub fn check(&self) -> Outcome<()> {
        if self.steps.is_some() && self.method != Name::Geometric {
            return Err(Failure::Usage("--steps needs --method geometric".into()));
        }
        if self.partition.is_some() && !matches!(self.method, Name::LumpInterval | Name::LumpOrder) {
            return Err(Failure::Usage("--partition needs --method lump-interval or lump-order".into()));
        }
        Ok(())
    }

    pub fn method(&self, model: &Model) -> Outcome<Method> {
        let partition = || Partition::read(self.partition.clone().unwrap_or_default(), model.states());
        Ok(match self.method {
            Name::Auto => Method::Auto,
            Name::Polyhedral => Method::Polyhedral,
            Name::Nabla => Method::Nabla,
            Name::Geometric => Method::Geometric(self.steps.unwrap_or(DEFAULT_STEPS)),
            Name::LumpInterval => Method::LumpInterval(partition()?),
            Name::LumpOrder => Method::LumpOrder(partition()?),
        })
    }
}
