//! The property language: syntax, values, verdicts and files.

mod errors;
mod files;
mod values;
mod verdicts;

use chainbounds::format::{ReadOptions, read_model_from};
use chainbounds::property::{Answer, Method, Property};
use chainbounds::{Model, Options, Result};

/// From state 0, each step wins with a probability in [0.1, 0.3], loses with 0.5, and otherwise stays. So the
/// chance of winning is from 1/6 to 3/8, and the game lasts from 5/4 to 5/3 steps.
const GAME: &str = "\
# Transitions (IDTMC)
3 5
0 0 [0.2,0.4]
0 1 [0.1,0.3]
0 2 [0.5,0.5]
1 1 [1,1]
2 2 [1,1]

# States
(s,z,over)
0:(0,2,false)
1:(1,-3,true)
2:(2,0,true)

# Labels
0=\"init\" 1=\"won\" 2=\"lost\"
0: 0
1: 1
2: 2

# Reward structure \"stake\"
# State rewards
3 1
0 3

# Reward structure \"prize\"
# State rewards
3 1
1 12
";

fn model(text: &str) -> Model {
    read_model_from(text.as_bytes(), &ReadOptions::default()).unwrap()
}

fn evaluate(model: &Model, text: &str) -> Result<Answer> {
    text.parse::<Property>()?.evaluate(model, &Method::Auto, &Options::default())
}

fn answer(text: &str) -> Answer {
    evaluate(&model(GAME), text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// The bounds hold `least` and `greatest`, which may be off by rounding, and each end is near its own.
#[track_caller]
fn assert_range(answer: &Answer, least: f64, greatest: f64, text: &str) {
    let value = answer.value;
    let near = |outside: f64, truth: f64| {
        outside.is_nan() || (-1e-15 * truth.abs()..=1.1e-6 * truth.abs()).contains(&outside)
    };
    let infinities_agree =
        value.lower.is_finite() == least.is_finite() && value.upper.is_finite() == greatest.is_finite();
    assert!(
        infinities_agree && near(least - value.lower, least) && near(value.upper - greatest, greatest),
        "{text}: {value} for [{least}, {greatest}]"
    );
}
