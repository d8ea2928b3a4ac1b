//! Random models of up to some thousand states, with ties, end components and rare edges. No exact answer is
//! at hand, so each result must converge, be attained by its witness, and bound a chain drawn from the model.

use chainbounds::{
    Bounds, ChainType, Measure, Model, ModelBuilder, Optimum, Options, Reward, StateSet, Window, bound,
};
use fastrand::Rng;

/// A model, and one of its chains.
pub fn draw(rng: &mut Rng, largest: usize) -> (String, [Model; 2]) {
    let states = [12, 60, 500, largest][rng.usize(..4)];
    let (chain_type, lower_only) = [
        (ChainType::Dtmc, false),
        (ChainType::Dtmc, false),
        (ChainType::Ctmc, false),
        (ChainType::Dtmc, true),
    ][rng.usize(..4)];
    let (reach, vanishing, rare) = (
        [2, 20, states][rng.usize(..3)],
        [0.0, 0.1, 0.6, 1.0][rng.usize(..4)],
        [1.0, 1e-3, 1e-7][rng.usize(..3)],
    );
    let mut builders = [ModelBuilder::new(chain_type).lower_only(lower_only), ModelBuilder::new(chain_type)];
    for state in 0..states {
        let weights: Vec<f64> = (0..rng.usize(1..5))
            .map(|_| rng.usize(1..4) as f64 * if rng.u8(..4) == 0 { rare } else { 1.0 })
            .collect();
        let total = if chain_type == ChainType::Dtmc { weights.iter().sum() } else { 1.0 };
        for weight in weights.iter().map(|weight| weight / total) {
            let (target, spread) = (
                (state + states * 20 + rng.usize(..=2 * reach) - reach) % states,
                [0.0, 0.01, 0.5][rng.usize(..3)],
            );
            let lower = if rng.f64() < vanishing { 0.0 } else { weight * (1.0 - spread) };
            builders[0].add_interval(state, target, lower, weight * (1.0 + spread)).unwrap();
            builders[1].add(state, target, weight).unwrap();
        }
    }
    let name = format!(
        "{states} states, {chain_type:?}, lower-only {lower_only}, reach {reach}, vanishing {vanishing}, rare {rare}"
    );
    (name, builders.map(|builder| builder.build(states).unwrap()))
}

/// What is wrong with the answers for one seed.
pub fn faults(seed: u64, largest: usize, options: &Options) -> Vec<String> {
    let mut rng = Rng::with_seed(seed);
    let (name, [model, member]) = draw(&mut rng, largest);
    let states = model.states();
    let target = &StateSet::from_indices(states, [rng.usize(..states), rng.usize(..states)]).unwrap();
    let safe = &StateSet::from_fn(states, |_| rng.usize(..states) > 2).unwrap();
    let rewards = (0..states).map(|_| rng.usize(..6).saturating_sub(2) as f64).collect();
    let reward = &Reward::new("").with_states(rewards, None).unwrap();
    let measures = [
        ("until", Measure::Until { safe: Some(safe), target, window: Window::UNBOUNDED }),
        ("globally", Measure::Globally { safe, window: Window::UNBOUNDED }),
        ("reward", Measure::RewardUntil { reward, target }),
        ("share", Measure::LongRunShare { states: target }),
        ("gain", Measure::LongRunReward { reward }),
    ];
    let mut faults = Vec::new();
    for (kind, measure) in measures {
        let of_chain = |chain: &Model| bound(chain, &measure, Optimum::Max, options).unwrap();
        let inside = of_chain(&member);
        for optimum in [Optimum::Min, Optimum::Max] {
            let found = bound(&model, &measure, optimum, options).unwrap();
            let attained = of_chain(found.minimum().or(found.maximum()).unwrap().witness.as_ref().unwrap());
            // Values that underflow cannot converge, and the drawn chain is only a member up to rounding.
            let is_sharp = |bounds: &Bounds| {
                bounds.iter().all(|value| {
                    value.relative_width() <= 1e-6 || value.upper < 1e-270 || value.lower > 1e270
                })
            };
            let is_below = |a: &Bounds, b: &Bounds| {
                a.iter().zip(b.iter()).all(|(a, b)| a.lower <= b.upper * (1.0 + 1e-6))
            };
            let checks = [
                ("is too wide", is_sharp(&found)),
                ("is too wide for one chain", is_sharp(&inside) && is_sharp(&attained)),
                (
                    "misses a member",
                    if optimum == Optimum::Min {
                        is_below(&found, &inside)
                    } else {
                        is_below(&inside, &found)
                    },
                ),
                ("is not attained", is_below(&found, &attained) && is_below(&attained, &found)),
            ];
            let failed = checks.into_iter().filter(|check| !check.1);
            faults.extend(failed.map(|(fault, _)| {
                format!("seed {seed}, {name}: {optimum:?} {kind} {fault} ({:?})", found.status())
            }));
        }
    }
    faults
}

#[test]
fn results_converge_and_are_attained() {
    let mut options = Options::default();
    options.witness = true;
    // Beyond the first few, seeds with near-ties between chains of very different speeds or margins.
    let seeds = crate::seeds(25)
        .chain([31, 63, 118, 126, 194, 233, 255, 388, 394, 575, 1014, 2132, 3028, 3506, 3663, 5403]);
    assert_eq!(seeds.flat_map(|seed| faults(seed, 1000, &options)).collect::<Vec<_>>(), Vec::<String>::new());
}

/// Too scattered to eliminate. Rough solves may keep rows changing for ever, or close a class that gains nothing.
#[test]
fn large_scattered_models_converge_by_iteration() {
    let mut options = Options::default();
    (options.witness, options.max_iterations) = (true, Some(200));
    assert_eq!([20238, 20286].map(|seed| faults(seed, 40_000, &options)).concat(), Vec::<String>::new());
}
