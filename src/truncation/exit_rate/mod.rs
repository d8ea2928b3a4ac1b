//! The long-run rate out of a set of states, whatever the states through which the set is entered.

mod blocks;
mod carrasco;
mod haddad_moreaux;
mod monotone;
mod sharp;

use crate::run::Run;
use crate::{Interval, Model, Options, Result, StateSet, Status};
use blocks::Blocks;

/// A set of states of a CTMC, and the states into which its rate is wanted.
///
/// Each state of the model may stand for a block of states of a larger chain. Its intervals must then hold
/// the total rate from each state of the block into each other block. Rows outside the set are ignored.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Subset<'a> {
    /// A CTMC, usually with intervals.
    pub model: &'a Model,
    /// The set that is left.
    pub inside: &'a StateSet,
    /// The states outside it that count. A jump to any other state outside leaves without counting.
    pub target: &'a StateSet,
    /// A DTMC over the same states whose lower bounds hold for the probabilities of the next jump between
    /// blocks. Only [`ExitMethod::HaddadMoreaux`] uses it, where it is better than what the rates imply.
    pub jumps: Option<&'a Model>,
}

impl<'a> Subset<'a> {
    /// A subset without bounds on the jump probabilities.
    pub fn new(model: &'a Model, inside: &'a StateSet, target: &'a StateSet) -> Self {
        Self { model, inside, target, jumps: None }
    }
}

/// How [`exit_rate`] finds its bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExitMethod {
    /// The range over all chains within the intervals and all ways to enter the set.
    Sharp,
    /// Algorithms 4 and 5 and section 4.3 of Haddad and Moreaux, "Sub-stochastic matrix analysis and
    /// performance bounds". The states must be numbered in order of progress: each needs a positive least
    /// rate to a later state or out of the set.
    HaddadMoreaux,
    /// Carrasco's lower bound, where the set is the phases of one repair, the target its completion, and
    /// the other exits are failures. It holds for any number of such repairs under way. The upper end is infinite.
    Carrasco,
}

/// Bounds on the rate out of a set.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ExitRate {
    /// Holds the jumps into the target per unit of time spent in the set, whatever the status.
    pub bounds: Interval,
    /// How the computation ended.
    pub status: Status,
}

/// Encloses the long-run rate from a set of states into a target, per unit of time spent in the set.
///
/// If the set describes any level of a band and the target is the level below, the lower end is a rate
/// down for [`super::Rates::Stated`].
pub fn exit_rate(subset: &Subset, method: ExitMethod, options: &Options) -> Result<ExitRate> {
    let run = Run::new(options)?;
    let blocks = Blocks::new(subset)?;
    let (bounds, converged) = match method {
        ExitMethod::Sharp => sharp::bound(&blocks, &run)?,
        ExitMethod::HaddadMoreaux => haddad_moreaux::bound(&blocks, subset.jumps, &run)?,
        ExitMethod::Carrasco => carrasco::bound(&blocks, &run)?,
    };
    Ok(ExitRate { bounds, status: run.status(converged) })
}
