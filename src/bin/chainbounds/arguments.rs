//! The subcommands, and the flags that several of them share.

use crate::input::Input;
use crate::{Outcome, check, conditional, curve, distribution, lump};
use chainbounds::format::Limits;
use chainbounds::property::{self, Property};
use chainbounds::{Error, ErrorKind, Model, Options};
use clap::{Args, Parser, Subcommand};
use std::path::PathBuf;
use std::time::Duration;

const AFTER_HELP: &str = "\
Example:
  chainbounds check model.tra -p 'P=? [ F<=100 \"down\" ]' -p 'T=? [ F \"down\" ]'

Exit status: 0 done, 1 bad input, 2 bad usage, 3 bounds printed but the precision not reached.";

/// Guaranteed bounds for Markov chains that are uncertain or too large to solve.
#[derive(Parser)]
#[command(name = "chainbounds", version, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Bound properties of a model
    #[command(after_help = AFTER_HELP)]
    Check(check::Arguments),
    /// Bound properties at many times, as CSV or as an SVG plot
    Curve(curve::Arguments),
    /// Bound the long-run probability of every state
    Stationary(distribution::Stationary),
    /// Bound the probability of every state at a given time
    Transient(distribution::Transient),
    /// Bound the probability of every state of a DTMC after some steps, or of being absorbed there
    Forward(distribution::Forward),
    /// Bound the long-run reward within a subset of the states, from its rows alone
    Conditional(conditional::Arguments),
    /// Write the lumped chain whose measures bound those of a model
    Lump(lump::Arguments),
    /// Show the type, size, labels and rewards of a model
    Info {
        /// Print JSON
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        input: Input,
    },
    /// Write a model in another format
    Convert {
        #[command(flatten)]
        input: Input,
        /// The file to write: .tra (with its label and reward files), .pexp or .drn
        output: PathBuf,
    },
}

#[derive(Args)]
pub struct Properties {
    /// A property in PRISM's syntax, such as 'Pmax=? [ F "goal" ]'; may be repeated
    #[arg(
        short,
        long = "property",
        value_name = "PROPERTY",
        required_unless_present = "props",
        allow_hyphen_values = true
    )]
    properties: Vec<String>,
    /// A file of properties, which come before those of -p; may be repeated
    #[arg(long, value_name = "FILE")]
    props: Vec<PathBuf>,
    /// Values for the constants of the properties, as in T=100,N=4
    #[arg(long = "const", value_name = "NAME=VALUE")]
    constants: Vec<String>,
}

impl Properties {
    pub fn parse(&self, limits: Limits) -> Outcome<Vec<Property>> {
        let mut parser = property::Parser::with_limits(limits);
        for constants in &self.constants {
            parser.define(constants).map_err(|error| about(&format!("--const {constants}"), &error))?;
        }
        let mut properties = Vec::new();
        for file in &self.props {
            properties.extend(parser.read_file(file)?);
        }
        for text in &self.properties {
            properties.push(parser.parse(text).map_err(|error| about(text, &error))?);
        }
        match self.props.first() {
            Some(file) if properties.is_empty() => {
                Err(Error::new(ErrorKind::Syntax, "there is no property in this file").in_file(file).into())
            }
            _ => Ok(properties),
        }
    }
}

/// Finds every mistake that needs no solving, so that none ends a long run.
pub fn validate(properties: &[Property], model: &Model) -> Outcome<()> {
    for property in properties {
        property.validate(model).map_err(|error| about(property.text(), &error))?;
    }
    Ok(())
}

/// Says which property an error is about, unless it names a file.
pub fn about(text: &str, error: &Error) -> Error {
    const SHOWN: usize = 80;
    let cut = if text.chars().count() > SHOWN { "..." } else { "" };
    match error.file() {
        Some(_) => error.clone(),
        None => Error::new(error.kind(), format!("in `{text:.SHOWN$}{cut}`: {error}")),
    }
}

#[derive(Args)]
#[command(next_help_heading = "Precision and effort")]
pub struct Effort {
    /// The relative distance from the true extreme at which an end counts as converged
    #[arg(long, default_value = "1e-6", value_parser = precision, allow_negative_numbers = true)]
    precision: f64,
    /// Stop after so many iterations, with wider bounds
    #[arg(long, value_name = "N")]
    max_iterations: Option<u64>,
    /// Stop each property after so many seconds, with wider bounds
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// The most threads; results do not depend on it [default: one a core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// Significant digits in text and CSV, rounded outward [default: enough for the precision]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=17))]
    digits: Option<u8>,
}

impl Effort {
    pub fn options(&self) -> Options {
        let mut options = Options::with_precision(self.precision);
        options.max_iterations = self.max_iterations;
        options.time_limit = self.time_limit;
        options.threads = self.threads.unwrap_or(0);
        options
    }

    /// By default so many that rounding them outward costs at most a hundredth of the precision.
    pub fn digits(&self) -> usize {
        self.digits.map_or((3.0 - self.precision.log10()).round().clamp(6.0, 17.0) as usize, usize::from)
    }
}

fn precision(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|value: &f64| *value > 0.0 && value.is_finite())
        .ok_or("expected a positive number")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds =
        text.parse().ok().filter(|value: &f64| *value >= 0.0).ok_or("expected seconds, at least 0")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}
