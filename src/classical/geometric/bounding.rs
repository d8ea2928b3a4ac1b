//! From the recursions to bounds: the general ones, (5) and (19) in the paper, and Bounds T, (7).

use super::recursion::{Fast, Forcing, Grid, Slow};
use crate::numeric::Interval;
use crate::run::Run;
use crate::transient::Live;
use crate::{Result, memory};

/// `points` results, each after another `stride` steps.
#[derive(Clone, Copy)]
pub(super) struct Schedule {
    pub points: u64,
    pub stride: u64,
}

impl Schedule {
    /// Calls `step` for each step, and `keep` at each point, until the run is stopped.
    pub fn follow<S, T>(
        self,
        mut state: S,
        step: impl Fn(&mut S),
        keep: impl Fn(&S) -> Result<T>,
        run: &Run,
    ) -> Result<Vec<T>> {
        let (mut kept, steps) = (Vec::new(), self.points * self.stride);
        for done in
            (0..steps).take_while(|&done| run.may_iterate(done) && run.proceed("geometric", done, steps))
        {
            step(&mut state);
            if (done + 1).is_multiple_of(self.stride) {
                memory::push(&mut kept, keep(&state)?)?;
            }
        }
        Ok(kept)
    }
}

/// The positive part of `x`.
pub(super) fn gain(x: Interval) -> Interval {
    x.max(Interval::ZERO)
}

/// The slow and the fast chain on one equation. If its `g` never decreases, they enclose the solution.
struct Pair<'a>(Slow<'a>, Fast<'a>);

impl<'a> Pair<'a> {
    fn new(grid: &'a Grid, forcing: &'a Forcing) -> Result<Self> {
        Ok(Self(Slow::new(grid, forcing)?, Fast::new(grid, forcing)?))
    }

    fn step(&mut self) {
        self.0.step();
        self.1.step();
    }

    fn at(&self, node: usize) -> Interval {
        Interval::new(self.0.values[node], self.1.values[node])
    }
}

/// The general bounds for `g = start + slope (1 - exp(-b t)) / b`, as a difference of two rising functions.
pub(super) fn general(
    grid: &Grid,
    (start, slope): (&[Interval], &[Interval]),
    schedule: Schedule,
    run: &Run,
) -> Result<Vec<Vec<Interval>>> {
    let rising = |part: fn(Interval) -> Interval| -> Result<Forcing> {
        let inflow = (0..start.len()).map(|node| grid.exits[node] * part(start[node]) + part(slope[node]));
        Ok(Forcing {
            start: memory::collect(start.iter().copied().map(part))?,
            inflow: memory::collect(inflow)?,
        })
    };
    let (added, taken) = (rising(gain)?, rising(|x| gain(-x))?);
    schedule.follow(
        [Pair::new(grid, &added)?, Pair::new(grid, &taken)?],
        |pairs| pairs.iter_mut().for_each(Pair::step),
        |[added, taken]| memory::collect((0..start.len()).map(|node| added.at(node) - taken.at(node))),
        run,
    )
}

/// Bounds T on the expectation of `terminal` after `steps`; `None` unless it is monotone along every jump.
///
/// A value that never falls is highest for the chain that has made the most jumps. That covers the paper's
/// case of a triangular generator, and the probability of having reached a set.
pub(super) fn monotone(
    grid: &Grid,
    live: &Live,
    terminal: &[Interval],
    steps: u64,
    run: &Run,
) -> Result<Option<Vec<Vec<Interval>>>> {
    let never_falls = |signed: &fn(Interval) -> Interval| {
        (0..live.states.len()).all(|node| {
            let here = signed(terminal[node]);
            let mut later = live.row(node).map(|(target, _)| signed(terminal[target]));
            later.all(|there| there.lower >= here.lower && there.upper >= here.upper)
        })
    };
    let signs: [fn(Interval) -> Interval; 2] = [|x| x, |x| -x];
    let Some(signed) = signs.into_iter().find(never_falls) else { return Ok(None) };
    let least = Interval::point(terminal.iter().map(|&x| signed(x).lower).fold(0.0, f64::min));
    // The fast chain also makes the jumps of the step that starts at the horizon, hence the factor `stays`.
    let start = terminal.iter().zip(&grid.stays).map(|(&x, stay)| {
        let raised = gain(signed(x) - least);
        Interval::new(raised.lower, (raised * *stay).upper)
    });
    let forcing =
        Forcing { start: memory::collect(start)?, inflow: memory::filled(Interval::ZERO, terminal.len())? };
    let keep = |pair: &Pair| memory::collect((0..terminal.len()).map(|node| signed(pair.at(node) + least)));
    Schedule { points: 1, stride: steps }.follow(Pair::new(grid, &forcing)?, Pair::step, keep, run).map(Some)
}
