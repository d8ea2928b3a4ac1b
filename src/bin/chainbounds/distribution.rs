//! `stationary`, `transient` and `forward`: bounds on the probability of each state.

use crate::arguments::Effort;
use crate::input::{Input, Loaded};
use crate::{Failure, Outcome, json, monitor, output};
use chainbounds::classical::{forward, nabla, polyhedral};
use chainbounds::property::label;
use chainbounds::stationary::{self, Distribution};
use chainbounds::{Error, ErrorKind, Model, Number, Options, Result, Status, transient};
use serde::Serialize;
use std::io::Write;
use std::time::Instant;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Method {
    /// The long-run share of each state from the initial states; sharp where that is affordable
    Auto,
    /// Courtois and Semal's bounds on every stationary distribution above the lower bounds
    Polyhedral,
    /// The iterations IVL and IVU, each step of which is such a bound
    Nabla,
}

#[derive(clap::Args)]
#[group(skip)]
pub struct Stationary {
    /// How to bound the distribution
    #[arg(long, default_value = "auto")]
    method: Method,
    /// For --method auto: the states that must be sharp [default: all, as far as is affordable]
    #[arg(long, value_name = "LABEL")]
    focus: Option<String>,
    /// For --method nabla: probabilities that you know to be at most the stationary ones [default: b]
    #[arg(long, value_name = "STATE=P,...", value_delimiter = ',', value_parser = mass)]
    nabla_a: Vec<Mass>,
    /// For --method nabla: probabilities at most the minima of their columns [default: those minima]
    #[arg(long, value_name = "STATE=P,...", value_delimiter = ',', value_parser = mass)]
    nabla_b: Vec<Mass>,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
#[group(skip)]
pub struct Transient {
    /// The time, or the number of steps of a DTMC
    #[arg(long, value_name = "T")]
    time: Number,
    /// The initial probabilities [default: 1 for the initial state]
    #[arg(long, value_name = "STATE=P,...", value_delimiter = ',', value_parser = mass)]
    initial: Vec<Mass>,
    /// The states that must be sharp; each costs two passes in an interval model [default: all]
    #[arg(long, value_name = "LABEL")]
    focus: Option<String>,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
#[group(skip)]
pub struct Forward {
    /// The number of steps
    #[arg(long, value_name = "N")]
    steps: u64,
    /// Lower bounds on the initial probabilities [default: 1 for the initial state]
    #[arg(long, value_name = "STATE=P,...", value_delimiter = ',', value_parser = mass)]
    initial: Vec<Mass>,
    /// Bound the probability of ever being absorbed in each state, as far as those steps show it
    #[arg(long)]
    absorption: bool,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
struct Common {
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    input: Input,
}

/// A state with a probability.
type Mass = (usize, Number);

fn mass(text: &str) -> std::result::Result<Mass, &'static str> {
    let pair = text
        .split_once('=')
        .and_then(|(state, p)| Some((state.trim().parse().ok()?, p.trim().parse().ok()?)));
    pair.ok_or("expected a state and a probability, as in 3=0.25")
}

/// One number a state, 0 where none is given.
fn vector(masses: &[Mass], model: &Model) -> Result<Vec<Number>> {
    let mut vector = vec![None; model.states()];
    for &(state, mass) in masses {
        let cause = match vector.get_mut(state).map(|slot| slot.replace(mass)) {
            Some(None) => continue,
            Some(Some(_)) => "it is given two probabilities",
            None => "the model has no such state",
        };
        return Err(Error::new(ErrorKind::InvalidArgument, cause).at_state(state));
    }
    Ok(vector.into_iter().map(Option::unwrap_or_default).collect())
}

/// The given probabilities, or else 1 for the only initial state.
fn initial_vector(given: &[Mass], model: &Model) -> Result<Vec<Number>> {
    let starts: Vec<Mass> = model.initial().iter().map(|state| (state, 1.0.into())).collect();
    if given.is_empty() && starts.len() != 1 {
        let cause = format!("the model has {} initial states: give --initial", starts.len());
        return Err(Error::new(ErrorKind::InvalidArgument, cause));
    }
    vector(if given.is_empty() { &starts } else { given }, model)
}

impl Stationary {
    pub fn run(&self, out: &mut impl Write) -> Outcome<Status> {
        if self.focus.is_some() && self.method != Method::Auto {
            return Err(Failure::Usage("--focus needs --method auto".into()));
        }
        if !(self.nabla_a.is_empty() && self.nabla_b.is_empty()) && self.method != Method::Nabla {
            return Err(Failure::Usage("--nabla-a and --nabla-b need --method nabla".into()));
        }
        self.common.run("Long-run probability of each state", out, |model, options| match self.method {
            Method::Auto => {
                let mut options = options.clone();
                options.focus = self.focus.as_ref().map(|name| label(model, name).cloned()).transpose()?;
                stationary::distribution(model, &options)
            }
            Method::Polyhedral => polyhedral::stationary(model, options),
            Method::Nabla => {
                let given = |masses: &[Mass]| -> Result<_> {
                    let lower_ends = vector(masses, model)?.into_iter().map(|mass| mass.enclosure().lower);
                    Ok((!masses.is_empty()).then(|| lower_ends.collect()))
                };
                let mut start = nabla::Start::default();
                (start.a, start.b) = (given(&self.nabla_a)?, given(&self.nabla_b)?);
                nabla::stationary(model, &start, options)
            }
        })
    }
}

impl Transient {
    pub fn run(&self, out: &mut impl Write) -> Outcome<Status> {
        let title = format!("Probability of each state at time {}", self.time.value());
        self.common.run(&title, out, |model, options| {
            let mut options = options.clone();
            options.focus = self.focus.as_ref().map(|name| label(model, name).cloned()).transpose()?;
            transient::distribution(model, &initial_vector(&self.initial, model)?, self.time, &options)
        })
    }
}

impl Forward {
    pub fn run(&self, out: &mut impl Write) -> Outcome<Status> {
        let title = if self.absorption {
            "Probability of absorption in each state, from"
        } else {
            "Probability of each state after"
        };
        let title = format!("{title} {}", output::counted(self.steps as usize, "step"));
        self.common.run(&title, out, |model, options| {
            let initial = initial_vector(&self.initial, model)?;
            let method = if self.absorption { forward::absorption } else { forward::distribution };
            method(model, &initial, self.steps, options)
        })
    }
}

impl Common {
    fn run(
        &self,
        title: &str,
        out: &mut impl Write,
        compute: impl FnOnce(&Model, &Options) -> Result<Distribution>,
    ) -> Outcome<Status> {
        let (loaded, started) = (self.input.load()?, Instant::now());
        let found = monitor::computing(&self.effort.options(), |options| compute(&loaded.model, options))?;
        let (seconds, digits) = (started.elapsed().as_secs_f64(), self.effort.digits());
        if self.json {
            write_json(out, &loaded, &found, seconds)?;
            return Ok(found.status);
        }
        let (ending, time) = (output::ending(found.status), output::duration(seconds));
        writeln!(out, "{}\n\n{title}  ({ending}; {}, {time})", output::summary(&loaded), found.method)?;
        for (state, value) in found.values.iter().enumerate() {
            writeln!(out, "  {}: {value:.digits$}", output::state(&loaded.model, state))?;
        }
        Ok(found.status)
    }
}

fn write_json(
    out: &mut impl Write,
    loaded: &Loaded,
    found: &Distribution,
    seconds: f64,
) -> std::io::Result<()> {
    #[derive(Serialize)]
    struct Entry<'a> {
        #[serde(flatten)]
        ending: json::Ending,
        method: &'static str,
        iterations: u64,
        states: json::States<'a>,
    }
    let entry = Entry {
        ending: json::Ending::new(found.status, seconds),
        method: found.method,
        iterations: found.iterations,
        states: json::States { model: &loaded.model, row: Box::new(|state| (found.values[state], None)) },
    };
    json::write(out, loaded, json::Results { results: [entry] })
}
