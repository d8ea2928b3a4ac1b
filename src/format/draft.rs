//! A model being read: the builder, the limits, and the lines to blame for a bad row.

use super::ReadOptions;
use super::input::{Value, quote};
use crate::{ChainType, Error, ErrorKind, Model, ModelBuilder, Result, Reward, memory};

/// The class of model that a file states.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    Dtmc,
    Ctmc,
    /// Read as a DTMC if no state has a second choice.
    Mdp,
}

impl Class {
    /// `None` if the word is not the name of a class, and an error for a class that is not a chain.
    pub fn named(word: &[u8]) -> Result<Option<Self>> {
        Ok(Some(match &word.to_ascii_lowercase()[..] {
            b"dtmc" | b"idtmc" => Self::Dtmc,
            b"ctmc" | b"ictmc" => Self::Ctmc,
            b"mdp" | b"imdp" => Self::Mdp,
            b"pomdp" | b"ipomdp" => return Err(not_a_chain("a POMDP")),
            b"ma" | b"markov" | b"markovautomaton" => return Err(not_a_chain("a Markov automaton")),
            b"lts" => return Err(not_a_chain("a labelled transition system (LTS)")),
            b"ctmdp" | b"smg" | b"stpg" | b"csg" | b"pta" | b"popta" => {
                return Err(not_a_chain(&format!("a model of type {}", quote(word))));
            }
            _ => return Ok(None),
        }))
    }
}

pub(super) fn not_a_chain(class: &str) -> Error {
    Error::unsupported(format!("this is {class}; only Markov chains (DTMC or CTMC) are supported"))
}

pub(super) fn several_choices() -> Error {
    not_a_chain("an MDP with several choices in a state")
}

/// Checks a state number of a file that counts from `first`, and counts it from 0.
#[inline]
pub(super) fn state_in_range(written: usize, first: usize, states: usize) -> Result<usize> {
    #[cold]
    fn outside(written: usize, first: usize, states: usize) -> Error {
        let last = (states + first).saturating_sub(1);
        Error::model(format!("the state index {written} is out of range: the states are {first} to {last}"))
    }
    let state = written.wrapping_sub(first);
    if state < states { Ok(state) } else { Err(outside(written, first, states)) }
}

/// Compares a count in a header with what the file holds.
pub(super) fn check_count(declared: usize, found: usize, what: &str) -> Result<()> {
    let hint = match found.cmp(&declared) {
        std::cmp::Ordering::Equal => return Ok(()),
        std::cmp::Ordering::Less => ": is it cut off?",
        std::cmp::Ordering::Greater => "",
    };
    Err(Error::syntax(format!("the header declares {declared} {what}, but the file has {found}{hint}")))
}

pub(super) struct Draft<'a> {
    options: &'a ReadOptions,
    builder: ModelBuilder,
    /// `None` if neither the file nor the caller says.
    chain_type: Option<ChainType>,
    /// The source and the line of each run of transitions.
    runs: Vec<(u32, u32)>,
}

impl<'a> Draft<'a> {
    pub fn new(class: Option<Class>, options: &'a ReadOptions) -> Result<Self> {
        let stated = class.map(|class| if class == Class::Ctmc { ChainType::Ctmc } else { ChainType::Dtmc });
        if let Some((stated, asked)) = stated.zip(options.chain_type).filter(|(a, b)| a != b) {
            let [stated, asked] = [stated, asked].map(|name| format!("{name:?}").to_uppercase());
            return Err(Error::argument(format!(
                "the file holds a {stated}, but the type {asked} was given"
            )));
        }
        let chain_type = stated.or(options.chain_type);
        let builder = ModelBuilder::new(chain_type.unwrap_or(ChainType::Dtmc))
            .lower_only(options.lower_only)
            .row_sum_tolerance(options.row_sum_tolerance);
        Ok(Self { options, builder, chain_type, runs: Vec::new() })
    }

    pub fn transitions(&self) -> usize {
        self.builder.transitions()
    }

    /// Notes that the row of `source` begins or goes on at `line`.
    #[inline]
    pub fn mark_row(&mut self, source: usize, line: usize) -> Result<()> {
        match (u32::try_from(source), u32::try_from(line)) {
            (Ok(source), Ok(line)) if self.runs.last().is_none_or(|run| run.0 != source) => {
                memory::push(&mut self.runs, (source, line))
            }
            _ => Ok(()),
        }
    }

    #[inline]
    pub fn add(&mut self, source: usize, target: usize, (lower, upper): Value) -> Result<()> {
        self.options.limits.check_transitions(self.transitions() + 1)?;
        self.builder.add_interval(source, target, lower, upper)
    }

    /// Appends a reward structure whose transition rewards are in the order of the file.
    pub fn add_reward(&mut self, reward: Reward) {
        self.builder.add_reward(reward);
    }

    pub fn build(self, states: usize) -> Result<Model> {
        self.options.limits.check_states_are_used(states, self.transitions())?;
        self.builder.build(states).map_err(|error| {
            let (Some(state), ErrorKind::InvalidModel) = (error.state(), error.kind()) else { return error };
            let hint = match self.chain_type {
                None => {
                    ". The file does not state its type: give --type ctmc if the values are rates, or \
                     --lower-only if they are lower bounds"
                }
                Some(_) if error.message().ends_with("less than 1") => {
                    ". Give --lower-only if the values are lower bounds"
                }
                Some(_) => "",
            };
            let error = Error::model(format!("{}{hint}", error.message())).at_state(state);
            match self.runs.iter().find(|run| run.0 as usize == state) {
                Some(&(_, line)) => error.at_line(line as usize),
                None => error,
            }
        })
    }
}

/// The sums of the lower and the upper rates of a row, to compare with the exit rate that a file states.
#[derive(Clone, Copy, Default)]
pub(super) struct RateSum(f64, f64);

impl RateSum {
    /// Allows for the rounding of the sums when the tolerance is 0.
    const LEAST_TOLERANCE: f64 = 1e-12;

    #[inline]
    pub fn add(&mut self, (lower, upper): Value) {
        *self = Self(self.0 + lower.value(), self.1 + upper.value());
    }

    /// Whether some choice of rates sums to `total`.
    pub fn reaches(self, total: f64, tolerance: f64) -> bool {
        let slack = total * tolerance.max(Self::LEAST_TOLERANCE);
        self.0 <= total + slack && total - slack <= self.1
    }

    /// A number must be a possible sum; an interval must be the range of the sums.
    pub fn check_exit_rate(self, exit_rate: Value, tolerance: f64) -> Result<()> {
        let stated = Self(exit_rate.0.value(), exit_rate.1.value());
        let agrees = if stated.0 == stated.1 {
            self.reaches(stated.0, tolerance)
        } else {
            Self(self.0, self.0).reaches(stated.0, tolerance)
                && Self(self.1, self.1).reaches(stated.1, tolerance)
        };
        if agrees {
            return Ok(());
        }
        Err(Error::model(format!("the exit rate {stated} disagrees with the rates, which sum to {self}")))
    }
}

impl std::fmt::Display for RateSum {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.0 == self.1 { write!(f, "{:?}", self.0) } else { write!(f, "[{:?}, {:?}]", self.0, self.1) }
    }
}
