//! What a caller can say about a file before it is read.

use crate::{ChainType, Error, ErrorKind, ModelBuilder, Result};
use std::path::PathBuf;

/// How to read a model. Start from [`ReadOptions::default`] and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The type of a file that does not state one; such a file is otherwise a DTMC. A file that states
    /// another type is refused.
    pub chain_type: Option<ChainType>,
    /// Takes the values as lower bounds: see [`ModelBuilder::lower_only`].
    pub lower_only: bool,
    /// How far from 1 a row may sum, and how far, relatively, an exit rate may be from the sum of its rates.
    pub row_sum_tolerance: f64,
    /// The label file, in place of the `.lab` beside a `.tra`.
    pub label_file: Option<PathBuf>,
    /// The file of variable values, in place of the `.sta` beside a `.tra`.
    pub state_file: Option<PathBuf>,
    /// Files of state rewards. If any reward file is named, none is looked for beside a `.tra`.
    pub state_reward_files: Vec<PathBuf>,
    /// Files of transition rewards. Each joins the state rewards of the same name or, if either has no
    /// name, those at the same position.
    pub transition_reward_files: Vec<PathBuf>,
    /// The sizes above which input is refused.
    pub limits: Limits,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            chain_type: None,
            lower_only: false,
            row_sum_tolerance: ModelBuilder::DEFAULT_ROW_SUM_TOLERANCE,
            label_file: None,
            state_file: None,
            state_reward_files: Vec::new(),
            transition_reward_files: Vec::new(),
            limits: Limits::default(),
        }
    }
}

/// The sizes above which input is refused with [`ErrorKind::LimitExceeded`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// States. Default: a billion.
    pub states: usize,
    /// Transitions. Default: two billion.
    pub transitions: usize,
    /// States beyond two for each transition, which take memory that no data accounts for. Default: 100,000.
    pub isolated_states: usize,
    /// Labels, reward structures or variables, each counted apart. Default: 10,000.
    pub names: usize,
    /// Bytes in a line, in the index of a UMB file, or in a file read by [`super::read_text`]. Default: 64 MiB.
    pub line_length: usize,
    /// Bytes that a compressed file unpacks to. Default: 32 GiB.
    pub decompressed_size: u64,
    /// Levels of brackets and operators in a property. Default: 200.
    pub property_nesting: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            states: 1_000_000_000,
            transitions: 2_000_000_000,
            isolated_states: 100_000,
            names: 10_000,
            line_length: 64 << 20,
            decompressed_size: 32 << 30,
            property_nesting: 200,
        }
    }
}

impl Limits {
    pub(super) fn check_states(&self, states: usize) -> Result<()> {
        check(states, self.states.min(ModelBuilder::MAX_STATES), "states")
    }

    #[inline]
    pub(super) fn check_transitions(&self, transitions: usize) -> Result<()> {
        check(transitions, self.transitions, "transitions")
    }

    /// To be called with the transitions actually read, before anything is allocated for each state.
    pub(super) fn check_states_are_used(&self, states: usize, transitions: usize) -> Result<()> {
        self.check_states(states)?;
        let isolated = states.saturating_sub(transitions.saturating_mul(2));
        check(isolated, self.isolated_states, "isolated states (which no transition enters or leaves)")
    }

    pub(super) fn check_names(&self, count: usize, what: &str) -> Result<()> {
        check(count, self.names, what)
    }
}

#[inline]
fn check(count: usize, limit: usize, what: &str) -> Result<()> {
    if count <= limit { Ok(()) } else { Err(exceeded(format_args!("{count} {what} are"), limit as u64)) }
}

/// `subject` ends in its verb.
#[cold]
pub(super) fn exceeded(subject: impl std::fmt::Display, limit: u64) -> Error {
    Error::new(ErrorKind::LimitExceeded, format!("{subject} over the limit of {limit}"))
}
