//! The probability that the next transition of a CTMC leads into a set.

use super::question::Question;
use crate::numeric::Interval;
use crate::{Result, StateSet, memory};

/// Self-loops count as transitions, and a state without any rate stays where it is.
pub(super) fn jump_into(question: Question, target: &StateSet) -> Result<Vec<Interval>> {
    let model = question.model;
    memory::collect((0..model.states()).map(|state| {
        // The rates that the optimum wants go to their upper bounds, and the others to their lower bounds.
        let (mut into, mut past, mut others_possible) = (Interval::ZERO, Interval::ZERO, false);
        let mut may_halt = true;
        for transition in model.row(state) {
            let is_wanted = target.contains(transition.target) == question.maximise;
            let rate = if is_wanted { transition.upper } else { transition.lower }.enclosure();
            *(if target.contains(transition.target) { &mut into } else { &mut past }) += rate;
            may_halt &= transition.lower.value() == 0.0;
            others_possible |= !is_wanted && transition.upper.value() > 0.0;
        }
        let halted = f64::from(target.contains(state));
        match (into.upper > 0.0, past.upper > 0.0) {
            _ if may_halt && target.contains(state) == question.maximise => halted.into(),
            (false, false) if others_possible => f64::from(!question.maximise).into(),
            (false, false) => halted.into(),
            (true, true) => (into / (into + past)).intersect(Interval::UNIT),
            (enters, _) => f64::from(enters).into(),
        }
    }))
}
