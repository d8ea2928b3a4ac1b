//! Compares Mercier's upper geometric approximation (UGA) with forward Euler (FEA), external uniformisation
//! (EUA) and a finite-volume scheme (CEA) on examples 13 to 17 of her paper. Run it with
//! `cargo run --release --example mercier`.
//!
//! The reference is a proved curve, so the errors that are printed are right to the digits shown.

mod benchmark;
mod rivals;

use benchmark::Benchmark;
use chainbounds::classical::geometric::{Renewal, Scheme};
use chainbounds::{Measure, Number, Optimum, Options, Result, StateSet, Window, transient};
use std::ops::RangeInclusive;

fn main() -> Result<()> {
    let (small, large) = (Benchmark::sparse(20, 1e-6, 1e-4), Benchmark::sparse(200, 1e-6, 1e-4));
    let full = Benchmark { repair: 1e-5, shock: 1e-7, damage: 0.1, oversight: 0.8, ..Benchmark::even(200) };
    println!("The greatest absolute error over all steps\n");
    println!(
        "example  {:<18}{:>6}{:>6}{:>10}{:>10}{:>10}{:>10}",
        "probability", "time", "steps", "UGA", "FEA", "EUA", "CEA"
    );
    compare(13, &small, (4, 4..=4), 3e4, 30)?;
    compare(14, &Benchmark::even(20), (0, 5..=5), 2e6, 200)?;
    compare(15, &large, (100, 100..=100), 1e3, 20)?;
    compare(15, &large, (0, 10..=200), 1e3, 5)?;
    compare(16, &full, (0, 0..=2), 5e4, 50)?;
    compare(17, &Benchmark::even(200), (150, 150..=150), 2e5, 50)?;
    compare(17, &Benchmark::even(200), (0, 0..=0), 2e4, 20)
}

/// Prints one row, for the probability of being in `failed` after starting in `start`.
fn compare(
    example: u32,
    system: &Benchmark,
    (start, failed): (usize, RangeInclusive<usize>),
    time: f64,
    steps: u64,
) -> Result<()> {
    let (model, step) = (system.model()?, time / steps as f64);
    let target = &StateSet::from_indices(model.states(), failed.clone())?;
    let mut options = Options::with_precision(1e-10);
    options.focus = Some(StateSet::from_indices(model.states(), [start])?);

    let times: Vec<Number> = (1..=steps).map(|count| (count as f64 * step).into()).collect();
    let measure = Measure::Until { safe: None, target, window: Window::at(time) };
    let reference = transient::curve(&model, &measure, Optimum::Range, &times, &options)?;
    let error = |values: Vec<f64>| {
        values
            .iter()
            .zip(&reference.bounds)
            .map(|(value, truth)| (value - truth.lower).abs())
            .fold(0.0, f64::max)
    };

    let geometric = Renewal::probability(target)?.approximate(
        &model,
        Scheme::UpperGeometric,
        time.into(),
        steps,
        steps,
        &options,
    )?;
    let quantity = format!("P({start}; {}..{})", failed.start(), failed.end());
    print!("{example:<9}{quantity:<18}{time:>6.0e}{steps:>6}");
    print!("{:>10.1e}", error(geometric.iter().map(|point| point.unproved_values()[start]).collect()));
    for scheme in [rivals::forward_euler, rivals::external_uniformisation, rivals::finite_volume] {
        let indicator = target.as_slice().iter().map(|&member| f64::from(u8::from(member))).collect();
        print!("{:>10.1e}", error(rivals::follow(&scheme(system, step), indicator, start, steps)));
    }
    println!();
    Ok(())
}
