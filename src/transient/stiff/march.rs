//! Chooses the steps and the policies, adds up the proved defects, and reads off the enclosures.

use super::drift::{DEGREE, Defect, Drift, Polynomial};
use super::laguerre::Stepper;
use crate::numeric::round::{add_up, div_up, mul_up, sub_up};
use crate::numeric::{DoubleDouble, Interval, exp_slope};
use crate::run::Run;
use crate::transient::task::{Table, Task};
use crate::{Result, memory};

/// The values of all nodes at a time before any that is asked.
pub(super) struct Start {
    pub values: Vec<Interval>,
    pub time: f64,
}

pub(super) struct March {
    pub drift: Drift,
    pub fastest: f64,
    /// Errors are measured against the value plus this; they are absolute if there is none.
    pub floor: Option<f64>,
    /// The defect that one step should stay below.
    pub tolerance: f64,
    pub steps: u64,
    pub most_steps: f64,
}

impl March {
    /// One march from `start` through all the times.
    pub fn run(&mut self, start: &Start, task: &Task, run: &Run) -> Result<Table> {
        let mut values = memory::collect(start.values.iter().map(|x| DoubleDouble::from(x.lower)))?;
        let uncertainty = |x: &Interval| div_up(x.width(), self.weight(x.lower).next_down());
        // The start is uncertain, and so is the last digit of the rewards.
        let mut error = add_up(
            start.values.iter().map(uncertainty).fold(0.0, f64::max),
            self.floor.map_or(0.0, |_| 2.0 * f64::EPSILON),
        );
        let mut scale = if self.floor.is_some() { 1.0 } else { 1e-250 };
        let mut table = Table::filled(Interval::EMPTY, task)?;
        let (mut now, mut span, mut finished) = (Interval::point(start.time), 1.0 / self.fastest, 0);
        let mut stepper: Option<Stepper> = None;
        self.drift.choose_policy(&values);
        while finished < task.times.len() && self.may_step(now.lower / task.end(), run) {
            if stepper.as_ref().is_none_or(|stepper| stepper.span != span) {
                stepper = Stepper::new(&self.drift, span, self.fastest, run)?;
            }
            let Some(current) = &stepper else { break };
            let mut points = current.propose(&self.drift, &values)?;
            let defects = self.drift.defects(&points, span, |value| self.weight(value));
            // Steps this short cure nothing: the defect is then taken as it is.
            let shortest = (1e-6 / self.fastest).max(1e-13 * now.upper);
            if self.floor.is_none() {
                scale = points[DEGREE].iter().map(|value| value.hi.abs()).fold(scale, f64::max);
            }
            let verdict = judge(&defects, self.tolerance * scale, span <= shortest);
            if let Some(index) = verdict.new_policy_from {
                self.drift.choose_policy(&points[index]);
                stepper = None;
            }
            if verdict.accepted {
                error = add_up(error, defects.iter().map(|defect| defect.total).fold(0.0, f64::max));
                if error > scale {
                    break;
                }
                let end = now + span.into();
                for (place, &time) in task.times.iter().enumerate().skip(finished) {
                    if time.lower > end.upper {
                        break;
                    }
                    let within = ((time - now) / span.into()).intersect(Interval::UNIT);
                    let column = table.values.iter_mut().skip(place).step_by(task.times.len());
                    for (node, value) in column.enumerate().filter(|_| within.lower <= within.upper) {
                        *value = value.hull(self.widen(evaluate(&points, node, within), error));
                    }
                    finished += usize::from(place == finished && time.upper <= end.lower);
                }
                (now, values) = (end, points.swap_remove(DEGREE));
            }
            span = (span * verdict.stretch).max(shortest);
        }
        table.cut_short = finished < task.times.len();
        for times in table.values.chunks_mut(task.times.len()) {
            times[finished..].fill(Interval::ENTIRE);
        }
        Ok(table)
    }

    fn may_step(&mut self, share_done: f64, run: &Run) -> bool {
        self.steps += 1;
        self.steps as f64 <= self.most_steps
            && run.may_iterate(self.steps - 1)
            && run.proceed("stiff steps", (1000.0 * share_done) as u64, 1000)
    }

    /// What a defect is measured against; 0 if the value is too far below 0 for that.
    #[inline]
    fn weight(&self, value: f64) -> f64 {
        match self.floor {
            None => 1.0,
            Some(floor) if value >= -0.5 * floor => floor + value,
            Some(_) => 0.0,
        }
    }

    /// From an enclosure of the polynomial to one of the true value.
    fn widen(&self, value: Interval, error: f64) -> Interval {
        let either_way = Interval::new(-error, error);
        match self.floor {
            Some(floor) => value + (value + floor.into()) * either_way * exp_slope(error.into()),
            None => value + either_way,
        }
    }
}

/// What to make of a step; a `forced` one is accepted whatever its defects.
fn judge(defects: &[Defect], tolerance: f64, forced: bool) -> Verdict {
    let residual = defects.iter().map(|defect| defect.residual).fold(0.0, f64::max) / tolerance;
    let smooth_stretch = 0.85 * residual.powf(-1.0 / DEGREE as f64);
    let first_regret = defects.iter().position(|defect| defect.regret > tolerance);
    match first_regret {
        _ if residual > 1.0 && !forced => {
            Verdict { accepted: false, stretch: smooth_stretch.clamp(0.2, 0.7), new_policy_from: None }
        }
        // The policy is wrong from the start, or else the step should end about where it turns wrong.
        Some(index @ 0..=1) if !forced => {
            Verdict { accepted: false, stretch: 0.3, new_policy_from: Some(index) }
        }
        Some(index) if !forced => {
            let stretch = (index as f64 - 0.9) / DEGREE as f64;
            Verdict { accepted: false, stretch, new_policy_from: None }
        }
        _ => Verdict {
            accepted: true,
            // Another length needs another factorisation, which a small gain does not pay for.
            stretch: if smooth_stretch < 1.3 { 1.0 } else { smooth_stretch.min(4.0) },
            new_policy_from: (defects[DEGREE].regret > 1e-3 * tolerance).then_some(DEGREE),
        },
    }
}

struct Verdict {
    accepted: bool,
    /// The length of the next step over that of this one.
    stretch: f64,
    /// The coefficient whose values choose the next policy.
    new_policy_from: Option<usize>,
}

/// Encloses the polynomial of `node` on `within`, by de Casteljau's rule and a bound on the slope.
fn evaluate(points: &Polynomial, node: usize, within: Interval) -> Interval {
    let mut row: [Interval; DEGREE + 1] =
        std::array::from_fn(|index| Interval::point(points[index][node].hi) + points[index][node].lo.into());
    let rise =
        |pair: &[Interval]| sub_up(pair[1].upper, pair[0].lower).max(sub_up(pair[0].upper, pair[1].lower));
    let change = mul_up(mul_up(row.windows(2).map(rise).fold(0.0, f64::max), DEGREE as f64), within.width());
    let (share, rest) = (Interval::point(within.lower), Interval::ONE - within.lower.into());
    for length in (1..=DEGREE).rev() {
        (0..length).for_each(|index| row[index] = row[index] * rest + row[index + 1] * share);
    }
    row[0] + Interval::new(-change, change)
}
