//! Small chains and the assertion that most tests make.

use chainbounds::{ChainType, Interval, Measure, Model, ModelBuilder, Options, StateSet, Window};

/// A model from transitions `(source, target, lower, upper)`.
pub fn chain(chain_type: ChainType, edges: impl IntoIterator<Item = (usize, usize, f64, f64)>) -> Model {
    let (mut builder, mut states) = (ModelBuilder::new(chain_type), 1);
    for (source, target, lower, upper) in edges {
        builder.add_interval(source, target, lower, upper).unwrap();
        states = states.max(source.max(target) + 1);
    }
    builder.build(states).unwrap()
}

/// A CTMC from transitions `(source, target, rate)`, each rate known to within the share `doubt`.
pub fn ctmc(edges: impl IntoIterator<Item = (usize, usize, f64)>, doubt: f64) -> Model {
    let widened =
        edges.into_iter().map(|(from, to, rate)| (from, to, rate * (1.0 - doubt), rate * (1.0 + doubt)));
    chain(ChainType::Ctmc, widened)
}

/// Independent units that fail and are repaired at these rates. Bit `k` of a state says that unit `k` is down.
pub fn units(rates: &[(f64, f64)], doubt: f64) -> Model {
    let flips = |state: usize| {
        let flip = move |(unit, &(fail, mend)): (usize, &(f64, f64))| {
            (state, state ^ 1 << unit, if state >> unit & 1 == 0 { fail } else { mend })
        };
        rates.iter().enumerate().map(flip)
    };
    ctmc((0..1 << rates.len()).flat_map(flips), doubt)
}

/// The probability that a unit which starts up is down at `time`.
pub fn unavailability((fail, mend): (f64, f64), time: f64) -> f64 {
    -fail / (fail + mend) * (-(fail + mend) * time).exp_m1()
}

pub fn set(model: &Model, states: impl IntoIterator<Item = usize>) -> StateSet {
    StateSet::from_indices(model.states(), states).unwrap()
}

pub fn within(target: &StateSet, time: f64) -> Measure<'_> {
    Measure::Until { safe: None, target, window: Window::up_to(time) }
}

pub fn at(target: &StateSet, time: f64) -> Measure<'_> {
    Measure::Until { safe: None, target, window: Window::at(time) }
}

/// The defaults, with the precision needed in the initial state only.
pub fn from_start(model: &Model) -> Options {
    let mut options = Options::default();
    options.focus = Some(model.initial().clone());
    options
}

/// Whether `found` holds a value that a formula gave to about 12 digits.
pub fn holds_formula(found: Interval, value: f64) -> bool {
    found.lower <= value + 1e-12 * value.abs() && value - 1e-12 * value.abs() <= found.upper
}

#[track_caller]
pub fn assert_sharp(found: Interval, value: f64) {
    assert!(holds_formula(found, value) && found.relative_width() <= 1e-6, "{found} for {value:e}");
}
