//! Mercier, "Bounds and approximations for continuous-time Markovian transition probabilities and large systems".
//!
//! Time is cut into steps, and each holding time is rounded down or up to whole steps. The bounds narrow in
//! proportion to the step, which need not be short next to the fastest rate. One factorisation serves all steps.

mod bounding;
mod recursion;
mod renewal;

pub use renewal::{Approximation, Renewal, Scheme};

use crate::numeric::Interval;
use crate::run::Run;
use crate::transient::{Horizon, Live, Span, directions};
use crate::{Bounds, ChainType, Error, Measure, Model, Optimum, Options, Result, Window, memory};
use bounding::Schedule;
use recursion::Grid;

const METHOD: &str = "geometric";

/// Bounds a measure with a finite horizon on a point CTMC, with `steps` steps for each span of time: the window,
/// and the time before it. Uses Bounds T if the value can only rise, or only fall, along the transitions, and
/// else the general bounds. [`Options::precision`] plays no part.
pub fn bound(
    model: &Model,
    measure: &Measure,
    optimum: Optimum,
    steps: u64,
    options: &Options,
) -> Result<Bounds> {
    let run = Run::new(options)?;
    check_applies(model, steps)?;
    measure.check_fits(model)?;
    let Window { from, to } = measure.window();
    if !to.value().is_finite() {
        return Err(Error::unsupported(
            "the geometric method needs a finite horizon, as in F<=100 or C<=100",
        ));
    }
    let mut outer = memory::filled(Interval::EMPTY, model.states())?;
    let mut finished = true;
    for &maximise in directions(model, measure, optimum) {
        let mut solve = |span: &Span, time: Interval| {
            let (values, ended) = solve_span(&span.horizon(options.precision), time, steps, &run)?;
            finished &= ended;
            Ok::<_, Error>(values)
        };
        let span = Span::last(model, measure, maximise)?;
        let mut values = solve(&span, measure.window().duration())?;
        if from.value() > 0.0 {
            values = solve(&span.before_window(measure, values), from.enclosure())?;
        }
        outer.iter_mut().zip(values).for_each(|(outer, value)| *outer = outer.hull(value));
    }
    Ok(Bounds::from_outer(optimum, outer, run.status(finished), METHOD, run.iterations()))
}

fn check_applies(model: &Model, steps: u64) -> Result<()> {
    if model.chain_type() != ChainType::Ctmc || model.matrix().upper.is_some() {
        return Err(Error::unsupported("the geometric method needs a CTMC whose rates are points"));
    }
    if !(1..=1 << 53).contains(&steps) {
        return Err(Error::argument(format!("the number of steps must be from 1 to 2^53, not {steps}")));
    }
    Ok(())
}

/// The values at the start of a span, and whether all its steps were taken.
fn solve_span(horizon: &Horizon, time: Interval, steps: u64, run: &Run) -> Result<(Vec<Interval>, bool)> {
    let mut values = memory::collect(horizon.terminal.iter().copied())?;
    let live = Live::of(horizon, |_| true)?;
    if time.upper == 0.0 || live.states.is_empty() {
        return Ok((values, true));
    }
    let grid = Grid::new(&live, &horizon.model.matrix().lower, time / (steps as f64).into(), run)?;
    let terminal = live.terminal(horizon)?;
    let only_terminal =
        horizon.reward.is_none().then(|| bounding::monotone(&grid, &live, &terminal, steps, run));
    let found = match only_terminal.transpose()?.flatten() {
        Some(found) => found,
        None => {
            let earning = |node: usize| {
                live.states.get(node).map_or(Interval::ZERO, |&state| horizon.earning_rate(state as usize))
            };
            let slope = (0..terminal.len()).map(|node| earning(node) - grid.exits[node] * terminal[node]);
            bounding::general(
                &grid,
                (&terminal, &memory::collect(slope)?),
                Schedule { points: 1, stride: steps },
                run,
            )?
        }
    };
    let range = horizon.envelope().after(time);
    for (node, &state) in live.states.iter().enumerate() {
        values[state as usize] = found.first().map_or(range, |found| found[node].intersect(range));
    }
    Ok((values, !found.is_empty()))
}
