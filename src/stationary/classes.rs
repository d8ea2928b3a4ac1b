//! The closed classes of a point chain, their stationary distributions, and the chances of ending in each.

use super::estimate::traffic;
use super::visits::Visits;
use crate::graph::{Groups, NO_GROUP, strong_components};
use crate::numeric::Interval;
use crate::run::Run;
use crate::{Model, Result, memory};

/// Which of `states` states the `roots` lead to.
pub(super) fn reachable<Targets: Iterator<Item = usize>>(
    states: usize,
    roots: impl Iterator<Item = usize>,
    successors: impl Fn(usize) -> Targets,
) -> Result<Vec<bool>> {
    let (mut reached, mut open) = (memory::filled(false, states)?, memory::with_capacity(states)?);
    open.extend(roots.filter(|&root| !std::mem::replace(&mut reached[root], true)));
    while let Some(state) = open.pop() {
        open.extend(successors(state).filter(|&next| !std::mem::replace(&mut reached[next], true)));
    }
    Ok(reached)
}

/// The targets of the transitions that can be taken.
pub(super) fn successors(model: &Model, state: usize) -> impl Iterator<Item = usize> {
    model.row(state).filter(|edge| edge.upper.value() > 0.0).map(|edge| edge.target)
}

/// Adds in pairs, so that the rounding grows with the logarithm of the length.
fn sum(values: &[Interval]) -> Interval {
    match values.split_at(values.len() / 2) {
        (first, second) if values.len() > 8 => sum(first) + sum(second),
        _ => values.iter().copied().sum(),
    }
}

/// Divides enclosed nonnegative numbers by their sum.
pub(crate) fn normalise(values: &mut [Interval]) {
    let total = sum(values);
    values.iter_mut().for_each(|value| *value = (*value / total).intersect(Interval::UNIT));
}

/// The states of a point chain that some roots lead to.
pub(crate) struct Classes {
    pub closed: Groups,
    /// The other states, each after all that it leads to and that do not lead back.
    others: Groups,
}

impl Classes {
    /// A closed class that `counts` turns down goes with the other states.
    pub fn new(
        chain: &Model,
        roots: impl Iterator<Item = usize>,
        counts: impl Fn(&[u32]) -> bool,
    ) -> Result<Self> {
        let matrix = chain.matrix();
        let follow =
            |_, edge: usize| (matrix.lower.values[edge] > 0.0).then(|| matrix.targets[edge] as usize);
        let components = strong_components(
            std::iter::repeat_n(true, chain.states()),
            roots,
            |state| matrix.row(state),
            follow,
        )?;
        let membership = components.membership(chain.states())?;
        let (mut closed, mut others) = (Groups::default(), Groups::default());
        for (index, members) in components.iter().enumerate() {
            let stays =
                |&state: &u32| successors(chain, state as usize).all(|to| membership[to] as usize == index);
            if members.iter().all(stays) && counts(members) { &mut closed } else { &mut others }
                .push(members)?;
        }
        Ok(Self { closed, others })
    }

    /// The states that lead to no closed class.
    pub fn avoiding(&self, chain: &Model) -> Result<Vec<usize>> {
        let mut leads_there = memory::filled(false, chain.states())?;
        self.closed.iter().flatten().for_each(|&state| leads_there[state as usize] = true);
        for members in self.others.iter() {
            let leads =
                members.iter().any(|&state| successors(chain, state as usize).any(|to| leads_there[to]));
            members.iter().for_each(|&state| leads_there[state as usize] = leads);
        }
        let mut states = listed(&self.others)?;
        states.retain(|&state| !leads_there[state]);
        Ok(states)
    }

    /// The probability of each state within its closed class, and 0 for the others.
    ///
    /// It is proportional to the visits between two visits to one state of the class, the anchor. All classes
    /// share one system. The busiest state is the anchor, because the error grows with the time to return.
    pub fn distributions(&self, chain: &Model, run: &Run) -> Result<Vec<Interval>> {
        let (mut states, mut values) =
            (listed(&self.closed)?, memory::filled(Interval::ZERO, chain.states())?);
        let mut busy = memory::filled(0.0, chain.states())?;
        states.iter().zip(traffic(chain, &states, run)?).for_each(|(&state, traffic)| busy[state] = traffic);
        let busiest = |class: &[u32]| {
            class
                .iter()
                .map(|&state| state as usize)
                .max_by(|&a, &b| f64::total_cmp(&busy[a], &busy[b]))
                .unwrap_or(0)
        };
        let anchors = memory::collect(self.closed.iter().map(busiest))?;
        anchors.iter().for_each(|&anchor| values[anchor] = Interval::ONE);
        states.retain(|&state| values[state] == Interval::ZERO);
        let entries =
            anchors.iter().flat_map(|&anchor| chain.row(anchor)).map(|edge| (edge.target, edge.lower));
        let visits = Visits::new(chain, &states, run)?.from(entries, run)?;
        states.iter().zip(visits).for_each(|(&state, visits)| values[state] = visits);
        for class in self.closed.iter() {
            let mut shares = memory::collect(class.iter().map(|&state| values[state as usize]))?;
            normalise(&mut shares);
            class.iter().zip(shares).for_each(|(&state, share)| values[state as usize] = share);
        }
        Ok(values)
    }

    /// For each closed class, enclosures of the least and the greatest chance that an initial state ends there.
    pub(super) fn chances(&self, chain: &Model, run: &Run) -> Result<Vec<[Interval; 2]>> {
        if self.closed.len() == 1 {
            return Ok(vec![[Interval::ONE; 2]]);
        }
        let (class_of, transient) = (self.closed.membership(chain.states())?, listed(&self.others)?);
        let mut ends = memory::filled([Interval::ONE, Interval::ZERO], self.closed.len())?;
        // A start inside one class gives it 1, and every other class 0.
        let mut started = memory::filled(false, self.closed.len())?;
        for class in chain.initial().iter().map(|state| class_of[state]).filter(|&class| class != NO_GROUP) {
            started[class as usize] = true;
        }
        let count = started.iter().filter(|&&started| started).count();
        for (ends, &own) in ends.iter_mut().zip(&started) {
            *ends = [count <= usize::from(own), own].map(|one| Interval::point(f64::from(u8::from(one))));
        }
        let mut visits = Visits::new(chain, &transient, run)?;
        for start in chain.initial().iter().filter(|&state| class_of[state] == NO_GROUP) {
            if !run.proceed("stationary", start as u64, chain.states() as u64) {
                return memory::filled([Interval::UNIT; 2], self.closed.len());
            }
            let mut chances = memory::filled(Interval::ZERO, self.closed.len())?;
            for (&state, visits) in transient.iter().zip(visits.from([(start, 1.0.into())].into_iter(), run)?)
            {
                for edge in chain.row(state).filter(|edge| class_of[edge.target] != NO_GROUP) {
                    chances[class_of[edge.target] as usize] += visits * edge.enclosure();
                }
            }
            for ([least, greatest], chance) in ends.iter_mut().zip(chances) {
                let chance = chance.intersect(Interval::UNIT);
                (*least, *greatest) = (least.min(chance), greatest.max(chance));
            }
        }
        Ok(ends)
    }
}

fn listed(groups: &Groups) -> Result<Vec<usize>> {
    let mut states = memory::with_capacity(groups.iter().map(<[u32]>::len).sum())?;
    states.extend(groups.iter().flatten().map(|&state| state as usize));
    Ok(states)
}
