//! The choice of a method.

use crate::classical::{geometric, nabla, polyhedral};
use crate::reduce::{Partition, lump_interval, lump_order};
use crate::{Bounds, Measure, Model, Optimum, Options, Result};

/// How the operators of a property are bounded.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Method {
    /// The sharp method for each measure: [`crate::bound`].
    #[default]
    Auto,
    /// Courtois and Semal's bounds: [`polyhedral::bound`].
    Polyhedral,
    /// The iterations IVL and IVU: [`nabla::bound`].
    Nabla,
    /// Mercier's transient bounds, in this many steps: [`geometric::bound`].
    Geometric(u64),
    /// Lumping into an interval chain: [`lump_interval::bound`].
    LumpInterval(Partition),
    /// Lumping into two monotone chains: [`lump_order::bound`].
    LumpOrder(Partition),
}

impl Method {
    /// Bounds a measure by this method.
    pub fn bound(
        &self,
        model: &Model,
        measure: &Measure,
        optimum: Optimum,
        options: &Options,
    ) -> Result<Bounds> {
        match self {
            Self::Auto => crate::bound(model, measure, optimum, options),
            Self::Polyhedral => polyhedral::bound(model, measure, optimum, options),
            Self::Nabla => nabla::bound(model, measure, optimum, options),
            Self::Geometric(steps) => geometric::bound(model, measure, optimum, *steps, options),
            Self::LumpInterval(partition) => {
                lump_interval::bound(model, partition, measure, optimum, options)
            }
            Self::LumpOrder(partition) => lump_order::bound(model, partition, measure, optimum, options),
        }
    }
}
