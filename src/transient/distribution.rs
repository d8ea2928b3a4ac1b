//! The probability of each state at a given time.

use super::linear::{Generator, Source, between_ends};
use super::live::Live;
use super::series::Goal;
use super::solution::LARGEST;
use super::task::{Table, Task};
use super::weights::Law;
use crate::numeric::{DoubleDouble, Interval, Number};
use crate::run::Run;
use crate::stationary::Distribution;
use crate::{
    ChainType, Error, Extreme, Measure, Model, ModelBuilder, Optimum, Options, Result, StateSet, Status,
    Window, memory,
};

/// Encloses the probability of each state at `time`, which for a DTMC is a whole number of steps.
///
/// `initial` has one probability a state, and is rescaled if its sum is within `1e-5` of 1. [`Options::focus`]
/// names the states whose probability must reach the precision. A point chain takes one pass for all states.
/// An interval model takes a least and a greatest probability, and so two passes, for each state of the focus.
pub fn distribution(
    model: &Model,
    initial: &[Number],
    time: Number,
    options: &Options,
) -> Result<Distribution> {
    let run = Run::new(options)?;
    let initial = normalised(initial, model)?;
    let support = StateSet::from_fn(model.states(), |state| initial[state].upper > 0.0)?;
    Measure::Until { safe: options.focus.as_ref(), target: &support, window: Window::at(time) }
        .check_fits(model)?;
    let wanted = |state: usize| options.focus.as_ref().is_none_or(|focus| focus.contains(state));
    let live = Live::reachable(model, |state| support.contains(state) || model.is_lower_only())?;
    let mut probabilities = memory::filled(Interval::ZERO, model.states())?;
    let (mut status, mut iterations) = (Status::Converged, 0);
    if model.matrix().upper.is_none() && !model.is_lower_only() {
        let start = memory::collect(live.states.iter().map(|&state| initial[state as usize]))?;
        let found = if time.value() == 0.0 { start } else { forward(model, &live, &start, time, &run)? };
        for (&state, probability) in live.states.iter().zip(found) {
            probabilities[state as usize] = probability.intersect(Interval::UNIT);
        }
        let narrow =
            |state: usize| !wanted(state) || probabilities[state].relative_width() <= options.precision;
        status = run.status((0..model.states()).all(narrow));
    } else {
        for (done, state) in (0..).zip(live.states.iter().map(|&state| state as usize)) {
            probabilities[state] = Interval::UNIT;
            if !wanted(state) {
                continue;
            }
            if !run.proceed("distribution", done, live.states.len() as u64) {
                status = run.status(false);
                continue;
            }
            let mut inner = run.inner_options(0.9 * options.precision);
            (inner.focus, inner.max_iterations) = (Some(support.clone()), options.max_iterations);
            let target = &StateSet::from_indices(model.states(), [state])?;
            let measure = Measure::Until { safe: None, target, window: Window::at(time) };
            // One way of varying the chain is extreme for all starting states at once.
            let bounds = crate::bound(model, &measure, Optimum::Range, &inner)?;
            let mix =
                |extreme: &Extreme| support.iter().map(|start| initial[start] * extreme.values[start]).sum();
            let ends = bounds.minimum().into_iter().chain(bounds.maximum()).map(mix);
            let hull = ends.clone().reduce(Interval::hull).unwrap_or(Interval::UNIT);
            probabilities[state] = hull.intersect(Interval::UNIT);
            run.absorb(bounds.status());
            iterations = bounds.iterations().max(iterations);
            let is_narrow = ends.map(Interval::relative_width).all(|width| width <= options.precision);
            let mixing = if is_narrow { Status::Converged } else { Status::PrecisionLimit };
            status = status.max(bounds.status()).max(mixing);
        }
    }
    let method = if model.chain_type() == ChainType::Ctmc { "uniformisation" } else { "steps" };
    Ok(Distribution { values: probabilities, status, method, iterations: iterations.max(run.iterations()) })
}

/// Encloses the probabilities rescaled to sum to 1.
fn normalised(initial: &[Number], model: &Model) -> Result<Vec<Interval>> {
    let (given, needed) = (initial.len(), model.states());
    if given != needed {
        return Err(Error::argument(format!("{given} initial probabilities for {needed} states")));
    }
    if let Some(state) = initial.iter().position(|x| !(0.0..=2.0).contains(&x.value())) {
        let cause = format!("the initial probability {} is not between 0 and 1", initial[state].value());
        return Err(Error::argument(cause).at_state(state));
    }
    let total: Interval = initial.iter().map(|x| x.enclosure()).sum();
    if (total.lower - 1.0).abs() > ModelBuilder::DEFAULT_ROW_SUM_TOLERANCE {
        let sum: f64 = initial.iter().map(|x| x.value()).sum();
        return Err(Error::argument(format!("the initial probabilities sum to {sum}, not 1")));
    }
    memory::collect(initial.iter().map(|x| x.enclosure() / total))
}

/// The probabilities of the live nodes of a point chain.
fn forward(model: &Model, live: &Live, start: &[Interval], time: Number, run: &Run) -> Result<Vec<Interval>> {
    let (rates, reversed, times) = (&model.matrix().lower, live.edges.reversed()?, [time.enclosure()]);
    let generator = Generator::backward(live, rates)?.transposed(&reversed);
    let task = Task { times: &times, watched: start.len(), precision: run.options.precision, patience: 0.0 };
    let work = (live.edges.len() + start.len() + 50) as f64;
    let table = match model.chain_type() {
        ChainType::Ctmc if !generator.exits.iter().all(|exit| exit.hi <= LARGEST) || task.end() > LARGEST => {
            Table::filled(Interval::UNIT, &task)?
        }
        ChainType::Ctmc => {
            let task = task.with_default_patience(generator.fastest() * task.end(), work, run);
            generator.propagate(start, Source::Terminal, &task, run)?
        }
        ChainType::Dtmc => {
            let stay = |node: usize| {
                let loops = live.edges.row(node).filter(|&(target, _)| target == node);
                loops.fold(DoubleDouble::ZERO, |sum, (_, index)| sum + rates.get(index).precise()).hi
            };
            let (matrix, steps) = (generator.matrix(1.0, stay)?, time.value() as u64);
            let most_terms = (task.with_default_patience(task.end(), work, run).patience / work) as u64;
            let goal = Goal {
                laws: &[Law::Step(steps)],
                watched: start.len(),
                precision: task.precision,
                most_terms,
            };
            let mut table = between_ends(start, &task, |start| matrix.sum(start, goal, run))?;
            if table.values.iter().any(|value| value.lower == 0.0) {
                let occupied = memory::collect(start.iter().map(|x| x.upper > 0.0))?;
                let occupied = occupied_after(live, occupied, steps, most_terms, run)?.into_iter().flatten();
                let empty = table.values.iter_mut().zip(occupied).filter(|(_, occupied)| !occupied);
                empty.for_each(|(value, _)| *value = Interval::ZERO);
            }
            table
        }
    };
    if table.cut_short {
        run.note_budget_spent();
    }
    Ok(table.values)
}

/// The nodes that a DTMC can be in after exactly `steps`, unless that takes more than `most_steps` to find.
/// The sets repeat in the end, which Brent's method detects.
fn occupied_after(
    live: &Live,
    mut now: Vec<bool>,
    mut steps: u64,
    most_steps: u64,
    run: &Run,
) -> Result<Option<Vec<bool>>> {
    let (mut saved, mut saved_at, mut done) = (memory::collect(now.iter().copied())?, 0, 0u64);
    let mut next = memory::filled(false, now.len())?;
    while done < steps {
        if done >= most_steps || !run.may_iterate(done) || !run.proceed("distribution", done, steps) {
            return Ok(None);
        }
        next.fill(false);
        let moves = (0..now.len()).filter(|&node| now[node]).flat_map(|node| live.edges.row(node));
        moves.for_each(|(target, _)| next[target] = true);
        std::mem::swap(&mut now, &mut next);
        done += 1;
        if now == saved {
            steps = done + (steps - done) % (done - saved_at);
        } else if done.is_power_of_two() {
            saved.copy_from_slice(&now);
            saved_at = done;
        }
    }
    Ok(Some(now))
}
