//! Interval rates over the whole time: segments are cut shorter where the two bounds on them disagree.
//!
//! They agree on a segment of any length while the best rates stay the same, so the first pass cuts nothing.
//! Around a change of rates they differ by the square of the length. No choice made here affects validity.

use super::Horizon;
use super::greedy::{Greedy, Segment};
use super::influence::Influence;
use super::live::Live;
use super::task::{Table, Task};
use crate::numeric::Interval;
use crate::run::Run;
use crate::{Result, memory};

/// A short segment gets this many chances to jump, more than its rates need, since that narrows it cheapest.
const LEAST_CHANCES: f64 = 3.0;

/// Only the sum of the gaps counts, so a segment is kept up to this many times the tolerance.
const GREATEST_EXCESS: f64 = 3.0;

/// Encloses the extreme values of a live chain. `fastest` bounds its exit rates, and `range` its values.
pub(super) fn solve(
    horizon: &Horizon,
    live: &Live,
    (fastest, range): (f64, Interval),
    task: &Task,
    run: &Run,
) -> Result<Table> {
    let greedy = Greedy::new(horizon, live, range, task.patience, run)?;
    let mut start = live.terminal(horizon)?;
    start.iter_mut().for_each(|value| *value = horizon.orient(*value));
    let reach = start.iter().fold(greedy.earning() * task.end().into(), |hull, &value| hull.hull(value));
    let magnitude = reach.upper.max(-reach.lower).max(1e-280);
    let mut pass = Pass {
        greedy: &greedy,
        task,
        longest_tick: (1.0 / (1.02 * fastest)).min(task.end()),
        magnitude,
        cancels: reach.lower < 0.0 && reach.upper > 0.0,
        least_value: magnitude * 1e-9,
        tolerance: f64::INFINITY,
        influence: None,
    };
    let (mut best, mut last_gap) = (Table::filled(horizon.orient(range), task)?, f64::INFINITY);
    loop {
        best.improve(&pass.run(&start)?);
        let (gap, aim, least_value) = (best.gap(), task.aim(), best.least_magnitude(magnitude));
        let stagnant = (pass.tolerance < aim * 1e-2 && gap >= 0.8 * last_gap) || pass.tolerance < 1e-17;
        // The best rates may lead a run far from where the upper ones do.
        let is_misled = pass.influence.is_some() && (stagnant || gap > (10.0 * aim).min(0.5 * last_gap));
        if gap <= aim || best.cut_short || (stagnant && !is_misled) {
            break;
        }
        // The values turned out so small that the Poisson tails, not the segments, may be at fault.
        let tails_too_coarse = least_value < pass.least_value * 1e-3 && !pass.cancels;
        pass.least_value = least_value;
        if tails_too_coarse {
            continue;
        }
        if pass.tolerance.is_infinite() && best.values.len() == 1 && !pass.cancels {
            // The gap falls with about the square of the number of segments, which then share the aim.
            pass.influence = Some(Influence::new(horizon, live, task, run)?);
            (pass.tolerance, last_gap) = (aim * (aim / gap.min(1.0)).sqrt(), gap);
        } else if pass.tolerance.is_infinite() || is_misled {
            (pass.influence, pass.tolerance, last_gap) = (None, (30.0 * aim).min(gap / 30.0), f64::INFINITY);
        } else {
            pass.tolerance *= (0.6 * aim / gap).powf(1.5).clamp(1e-4, 0.25);
            last_gap = gap;
        }
    }
    best.values.iter_mut().for_each(|value| *value = horizon.orient(*value));
    Ok(best)
}

/// One march from the terminal values through all the times.
struct Pass<'a> {
    greedy: &'a Greedy<'a>,
    task: &'a Task<'a>,
    longest_tick: f64,
    /// About the greatest magnitude of a value.
    magnitude: f64,
    /// Whether there are values of both signs.
    cancels: bool,
    /// Values below this need only an absolute accuracy.
    least_value: f64,
    /// The relative gap that one segment may open.
    tolerance: f64,
    /// With it, that gap is the one that the only watched node will see; without, the greatest of any node.
    influence: Option<Influence>,
}

/// Lower and upper bounds in every node at one time, and the length of the next segment to try.
struct Front {
    lower: Vec<f64>,
    upper: Vec<f64>,
    time: Interval,
    stride: f64,
}

impl Pass<'_> {
    fn run(&self, start: &[Interval]) -> Result<Table> {
        let ends = |end: fn(&Interval) -> f64| {
            memory::collect((0..self.greedy.size()).map(|node| start.get(node).map_or(0.0, end)))
        };
        let stride = if self.tolerance.is_finite() { self.longest_tick } else { f64::INFINITY };
        let mut front =
            Front { lower: ends(|x| x.lower)?, upper: ends(|x| x.upper)?, time: Interval::ZERO, stride };
        let mut table = Table::filled(Interval::ENTIRE, self.task)?;
        for (place, &time) in self.task.times.iter().enumerate() {
            table.cut_short = !self.advance(&mut front, time)?;
            if table.cut_short {
                break;
            }
            let column = table.values.iter_mut().skip(place).step_by(self.task.times.len());
            for (value, (&lower, &upper)) in column.zip(front.lower.iter().zip(&front.upper)) {
                *value = Interval::new(lower, upper);
            }
        }
        Ok(table)
    }

    /// Moves the front to `goal`. False if the run was stopped or the patience ran out.
    fn advance(&self, front: &mut Front, goal: Interval) -> Result<bool> {
        loop {
            let arrives = front.time.upper + 1.25 * front.stride >= goal.lower;
            let end = if arrives { goal } else { Interval::point(front.time.upper + front.stride) };
            let span = (end - front.time).intersect(Interval::NONNEGATIVE);
            // A tick near the uncertainty of the span would make the Poisson weights wide.
            let tick =
                (span.upper / LEAST_CHANCES).max(1e12 * span.width()).max(1e-300).min(self.longest_tick);
            if !self.greedy.can_afford(2.0 * span.upper / tick) {
                return Ok(false);
            }
            let negligible = 1e-6 * self.task.aim().min(1e-3) * (self.least_value / self.magnitude).min(1.0);
            let segment = Segment::new(span, tick, negligible)?;
            let Some(upper) = self.greedy.with_foresight(&front.upper, &segment)? else { return Ok(false) };
            if self.tolerance.is_finite() {
                // From a start without a gap. An older one flows between nodes, and no shorter segment stops that.
                let Some(attained) = self.greedy.by_counting(&front.upper, &segment)? else {
                    return Ok(false);
                };
                let opened = match &self.influence {
                    None => self.greatest_gap(&attained, &upper),
                    Some(influence) => {
                        influence.gap(&attained, &upper, goal.upper - front.time.lower, self.least_value)
                    }
                };
                if !self.accepts(opened, &segment, front) {
                    continue;
                }
            }
            let Some(lower) = self.greedy.by_counting(&front.lower, &segment)? else { return Ok(false) };
            (front.lower, front.upper, front.time) = (lower, upper, end);
            if arrives {
                return Ok(true);
            }
        }
    }

    /// The greatest relative gap of any node.
    fn greatest_gap(&self, lower: &[f64], upper: &[f64]) -> f64 {
        let floor = if self.cancels { self.magnitude } else { self.least_value };
        lower.iter().zip(upper).map(|(low, high)| (high - low) / (high.abs() + floor)).fold(0.0, f64::max)
    }

    /// Whether to keep a segment that `opened` so much of a relative gap. Sets the stride for the next try.
    fn accepts(&self, opened: f64, segment: &Segment, front: &mut Front) -> bool {
        // Rounding and the doubt about its length are left out, since no shorter segment would have less of them.
        let doubt = segment.time.relative_width().min(1.0);
        let rounding = 4.0 * (self.greedy.rounding() + doubt) * (segment.chances.last() + 8) as f64;
        let excess = (opened - rounding).max(0.0) / self.tolerance;
        let (length, shortest) = (segment.time.upper, 1e-11 * front.time.upper.max(self.longest_tick));
        // One change of rates opens a gap like the square of the length, and many like its cube.
        front.stride = (length * (0.9 / excess.powf(0.4)).clamp(0.2, 2.0)).max(shortest);
        excess <= GREATEST_EXCESS || length <= 2.0 * shortest
    }
}
