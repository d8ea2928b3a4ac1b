//! The repairable system of Muntz, de Souza e Silva and Goyal, as macro-states and events.
//!
//! It is up while a processor of either type works, and no other kind of part has lost more than one. Only one
//! processor of each type is active and can fail; a failure of the first type may take the second with it.
//! Failures are soft or hard with equal chance. One repairer shares its time among all failed parts, and works
//! faster while the system is down.
//!
//! Each up state is a macro-state. The down states with the same number of failures form one.

use chainbounds::reduce::{Event, Events, Partition};
use chainbounds::{ChainType, Interval, Result, StateSet};
use std::ops::RangeInclusive;

/// One failure of the first type of processor in this many takes the active one of the second type with it.
pub const PROPAGATES_ONE_IN: f64 = 10.0;
/// How many times faster repairs are while the system is down.
pub const DOWN_SPEEDUP: f64 = 10.0;

/// The first kinds of part are the two types of processor.
const PROCESSOR_KINDS: usize = 2;
const FAILURE: u64 = 0;
const REPAIR: u64 = 1;

/// Identical parts.
#[derive(Clone, Copy)]
pub struct Kind {
    pub parts: usize,
    pub hours_to_failure: f64,
    /// After a soft and after a hard failure.
    pub hours_to_repair: [f64; 2],
}

/// For each kind, the parts that have failed softly and hard.
type Failed = Vec<[usize; 2]>;

/// Whether a single failure would take the system down, and the number of failed parts. This is the order.
type Class = (bool, usize);

pub struct System {
    pub kinds: Vec<Kind>,
    /// For each kind, the numbers of soft and hard failures that it can have in an up state.
    digits: Vec<Vec<[usize; 2]>>,
    /// The up states in order, each coded with one digit a kind.
    up_states: Vec<(Class, u32)>,
    /// The macro-state of each code of an up state.
    macro_state_of: Vec<u32>,
}

impl System {
    /// The paper's system has 4 processors of each type, 2 sets of controllers and 6 clusters of disks.
    pub fn new(processors: usize, controller_sets: usize, clusters: usize) -> Self {
        let kind =
            |parts, hours_to_failure, hours_to_repair| Kind { parts, hours_to_failure, hours_to_repair };
        let mut kinds = vec![kind(processors, 10_000.0, [1.0, 2.0]), kind(processors, 12_000.0, [1.0, 2.0])];
        kinds.extend((0..controller_sets).map(|set| kind(2, 20_000.0 + 5_000.0 * set as f64, [1.0, 2.0])));
        kinds.extend((0..clusters).map(|cluster| kind(4, 50_000.0 + 5_000.0 * cluster as f64, [1.25, 2.5])));
        let digits = (0..kinds.len()).map(|kind| {
            let most = if kind < PROCESSOR_KINDS { processors } else { 1 };
            (0..=most).flat_map(|soft| (0..=most - soft).map(move |hard| [soft, hard])).collect()
        });
        let mut system =
            Self { digits: digits.collect(), kinds, up_states: Vec::new(), macro_state_of: Vec::new() };
        let codes = system.digits.iter().map(Vec::len).product::<usize>() as u32;
        system.up_states = (0..codes).filter_map(|code| Some((system.class(code)?, code))).collect();
        system.up_states.sort_unstable();
        system.macro_state_of = vec![u32::MAX; codes as usize];
        for (macro_state, &(_, code)) in system.up_states.iter().enumerate() {
            system.macro_state_of[code as usize] = macro_state as u32;
        }
        system
    }

    /// The number of states of the chain that is never built.
    pub fn states(&self) -> u64 {
        self.kinds.iter().map(|kind| ((kind.parts + 1) * (kind.parts + 2) / 2) as u64).product()
    }

    /// The macro-states in which the system is down.
    pub fn down(&self) -> Result<StateSet> {
        StateSet::from_fn(self.macro_states(), |macro_state| macro_state >= self.up_states.len())
    }

    /// Keeps apart the up states with at most `failures`, and joins the others by their class.
    pub fn coarser(&self, failures: usize) -> Result<Partition> {
        let key = |macro_state: usize| match self.up_states.get(macro_state) {
            Some(&(class, _)) if class.1 > failures => self.up_states.partition_point(|up| up.0 < class),
            _ => macro_state,
        };
        Partition::from_keys(&(0..self.macro_states()).map(key).collect::<Vec<_>>())
    }

    fn parts(&self) -> usize {
        self.kinds.iter().map(|kind| kind.parts).sum()
    }

    fn decode(&self, code: u32) -> Failed {
        let mut rest = code as usize;
        let next_digit = |digits: &Vec<[usize; 2]>| {
            let digit = digits[rest % digits.len()];
            rest /= digits.len();
            digit
        };
        self.digits.iter().map(next_digit).collect()
    }

    /// `None` if the system is down.
    fn class(&self, code: u32) -> Option<Class> {
        let failed = self.decode(code);
        let (processors, others) = failed.split_at(PROCESSOR_KINDS);
        let working = PROCESSOR_KINDS * self.kinds[0].parts - count(processors);
        (working > 0).then(|| (working == 1 || count(others) > 0, count(&failed)))
    }

    fn macro_state(&self, failed: &Failed) -> usize {
        let append = |code: usize, (digits, digit): (&Vec<_>, _)| {
            Some(code * digits.len() + digits.iter().position(|known| known == digit)?)
        };
        let code = self.digits.iter().zip(failed).rev().try_fold(0, append);
        let up = code.map(|code| self.macro_state_of[code]).filter(|&macro_state| macro_state != u32::MAX);
        up.map_or_else(|| self.down_with(count(failed)), |macro_state| macro_state as usize)
    }

    /// It takes two failures to bring the system down.
    fn down_with(&self, failures: usize) -> usize {
        self.up_states.len() + failures - 2
    }

    /// The up states with so many failures from which one more takes the system down.
    fn critical_with(&self, failures: usize) -> Option<RangeInclusive<usize>> {
        let start = |failures| self.up_states.partition_point(|up| up.0 < (true, failures));
        let (start, end) = (start(failures), start(failures + 1));
        (start < end).then(|| start..=end - 1)
    }

    /// The rate at which a part of this kind fails, if `working` of them are left.
    fn failure_rate(&self, kind: usize, working: usize) -> Interval {
        let active = if kind < PROCESSOR_KINDS { working.min(1) } else { working };
        Interval::point(active as f64) / self.kinds[kind].hours_to_failure.into()
    }

    fn up_events(&self, mut failed: Failed, events: &mut Vec<Event>) {
        let (failures, half) = (count(&failed), Interval::point(0.5));
        let working = |failed: &Failed, kind: usize| self.kinds[kind].parts - count(&failed[kind..=kind]);
        for kind in 0..self.kinds.len() {
            let (left, spreads) = (working(&failed, kind), kind == 0 && working(&failed, 1) > 0);
            let rate = self.failure_rate(kind, left) * half;
            let double = if spreads { rate / PROPAGATES_ONE_IN.into() } else { Interval::ZERO };
            for mode in 0..2 {
                if left > 0 {
                    failed[kind][mode] += 1;
                    events.push(Event::to(self.macro_state(&failed), rate - double));
                    for second_mode in (0..2).filter(|_| spreads) {
                        failed[1][second_mode] += 1;
                        events.push(Event::to(self.macro_state(&failed), double * half));
                        failed[1][second_mode] -= 1;
                    }
                    failed[kind][mode] -= 1;
                }
                if failed[kind][mode] > 0 {
                    let hours =
                        Interval::point(failures as f64) * self.kinds[kind].hours_to_repair[mode].into();
                    let rate = Interval::point(failed[kind][mode] as f64) / hours;
                    failed[kind][mode] -= 1;
                    events.push(Event::to(self.macro_state(&failed), rate));
                    failed[kind][mode] += 1;
                }
            }
        }
    }

    /// In a down state any single event may be absent, so every lower bound is 0.
    fn down_events(&self, failures: usize, events: &mut Vec<Event>) {
        let at_most = |rate: Interval| Interval::new(0.0, rate.upper);
        let double = self.failure_rate(0, 1) / PROPAGATES_ONE_IN.into();
        for (more, rate) in [(1, self.all_failures()), (2, double)] {
            if failures + more <= self.parts() {
                events.push(Event::to(self.down_with(failures + more), at_most(rate)).tagged(FAILURE));
            }
        }
        for targets in self.repair_targets(failures) {
            events.push(Event::within(targets, at_most(self.all_repairs())).tagged(REPAIR));
        }
    }

    fn repair_targets(&self, failures: usize) -> impl Iterator<Item = RangeInclusive<usize>> {
        let still_down = (failures > 2).then(|| self.down_with(failures - 1));
        self.critical_with(failures - 1).into_iter().chain(still_down.map(|down| down..=down))
    }

    /// Holds the total rate of failures in any state.
    fn all_failures(&self) -> Interval {
        let kinds = self.kinds.iter().enumerate();
        kinds.map(|(index, kind)| self.failure_rate(index, kind.parts)).sum::<Interval>().hull(Interval::ZERO)
    }

    /// Holds the total rate of repairs in any down state: a mean of the rates of the failed parts.
    fn all_repairs(&self) -> Interval {
        let hours = self.kinds.iter().flat_map(|kind| kind.hours_to_repair).map(Interval::point);
        Interval::point(DOWN_SPEEDUP) / hours.reduce(Interval::hull).unwrap_or(Interval::ONE)
    }
}

fn count(failed: &[[usize; 2]]) -> usize {
    failed.iter().flatten().sum()
}

impl Events for System {
    fn chain_type(&self) -> ChainType {
        ChainType::Ctmc
    }

    fn macro_states(&self) -> usize {
        self.down_with(self.parts()) + 1
    }

    fn events(&self, macro_state: usize, events: &mut Vec<Event>) -> Result<()> {
        match self.up_states.get(macro_state) {
            Some(&(_, code)) => self.up_events(self.decode(code), events),
            None => self.down_events(macro_state - self.up_states.len() + 2, events),
        }
        Ok(())
    }

    /// No one repair is certain in a down state, but some repair is.
    fn joint_rate(&self, macro_state: usize, group: &[Event]) -> Result<Interval> {
        let Some(beyond_two) = macro_state.checked_sub(self.up_states.len()) else {
            return Ok(group.iter().map(|event| event.rate).sum());
        };
        let repairs = group.iter().filter(|event| event.tag == REPAIR).count();
        let failing = if repairs < group.len() { self.all_failures() } else { Interval::ZERO };
        Ok(match repairs {
            0 => failing,
            _ if repairs == self.repair_targets(beyond_two + 2).count() => failing + self.all_repairs(),
            _ => failing + self.all_repairs().hull(Interval::ZERO),
        })
    }
}
