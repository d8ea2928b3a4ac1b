//! What the methods for a live chain are asked, and what they answer.

use crate::numeric::Interval;
use crate::run::Run;
use crate::{Result, memory};

/// No method in doubles proves a relative width below this.
const OUT_OF_REACH: f64 = 1e-14;

/// No method tells a value below this from 0, or not for all lengths of time.
pub(super) const UNDERFLOW: f64 = 1e-250;

/// How narrow the enclosures of the first `watched` nodes must be at each of the ascending `times`.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub times: &'a [Interval],
    pub watched: usize,
    pub precision: f64,
    /// The most work to spend, in matrix entries swept.
    pub patience: f64,
}

impl Task<'_> {
    /// The longest time.
    pub fn end(&self) -> f64 {
        self.times.iter().map(|time| time.upper).fold(0.0, f64::max)
    }

    /// The width that is worth a second, costlier attempt: the precision, unless that is hopeless.
    pub fn aim(&self) -> f64 {
        if self.precision < OUT_OF_REACH { 1e-8 } else { self.precision }
    }

    /// Sets the patience for a plain pass of `jumps` sweeps of `work` entries each. The caller's own limits
    /// govern if there are any; otherwise a pass that would take days is given some seconds to settle.
    pub fn with_default_patience(self, jumps: f64, work: f64, run: &Run) -> Self {
        let (options, pass) = (run.options, (jumps + 40.0 * jumps.sqrt() + 200.0) * work);
        let patience = match () {
            _ if options.time_limit.is_some() || options.max_iterations.is_some() => f64::INFINITY,
            _ if jumps > 1e7 && pass > 3e11 => 1e10,
            _ if self.precision < OUT_OF_REACH => 4.0 * pass + 5e8,
            _ => 4.0 * pass + (1e5 * work).clamp(3e10, 3e11),
        };
        Self { patience, ..self }
    }
}

/// Enclosures for each watched node and each time, the times of one node side by side.
pub(super) struct Table {
    pub values: Vec<Interval>,
    /// Whether more work would have helped.
    pub cut_short: bool,
}

impl Table {
    /// The same enclosure throughout.
    pub fn filled(value: Interval, task: &Task) -> Result<Self> {
        Ok(Self { values: memory::filled(value, task.watched * task.times.len())?, cut_short: false })
    }

    /// The greatest relative width, among the entries that are not lost to underflow.
    pub fn gap(&self) -> f64 {
        // Only the widest entry is worth directed rounding.
        let rough = |x: &Interval| (x.upper - x.lower) / x.lower.max(-x.upper).max(0.0).abs();
        let visible = self.values.iter().filter(|x| x.upper.max(-x.lower) > UNDERFLOW);
        let widest = visible.max_by(|a, b| rough(a).total_cmp(&rough(b)));
        widest.map_or(0.0, |value| value.relative_width())
    }

    /// Narrows it by the result of a later attempt.
    pub fn improve(&mut self, later: &Self) {
        self.combine(later, Interval::intersect);
        self.cut_short = later.cut_short;
    }

    pub fn combine(&mut self, other: &Self, operation: impl Fn(Interval, Interval) -> Interval) {
        self.values.iter_mut().zip(&other.values).for_each(|(own, &other)| *own = operation(*own, other));
        self.cut_short |= other.cut_short;
    }

    /// A guess at the least magnitude of an entry. One that is not yet told from 0 is taken to be as far below
    /// its bound as that is below `greatest`.
    pub fn least_magnitude(&self, greatest: f64) -> f64 {
        let least = |x: &Interval| match x.upper.max(-x.lower) {
            bound if x.contains(0.0) => bound * (bound / greatest).min(1e-6),
            _ => x.lower.max(-x.upper),
        };
        self.values.iter().map(least).fold(greatest, f64::min).max(1e-280)
    }
}
