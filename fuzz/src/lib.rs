//! What every reader must do with any bytes: give a valid model or a printable error, and never panic.

use chainbounds::format::{ReadOptions, read_model_from};
use chainbounds::{ChainType, Model};

/// Reads `start` followed by `bytes`, with options that the length of `bytes` picks.
pub fn check_reading(start: &str, bytes: &[u8]) {
    let mut options = ReadOptions::default();
    options.lower_only = bytes.len() % 7 == 1;
    options.chain_type = (bytes.len() % 7 == 2).then_some(ChainType::Ctmc);
    options.limits.isolated_states = 100;
    options.limits.decompressed_size = 1 << 20;
    match read_model_from(&[start.as_bytes(), bytes].concat()[..], &options) {
        Ok(model) => check_model(&model),
        Err(error) => assert!(!error.to_string().chars().any(char::is_control), "{error:?}"),
    }
}

fn check_model(model: &Model) {
    for state in 0..model.states() {
        let (mut least, mut most) = (0.0, 0.0);
        for step in model.row(state) {
            assert!(step.target < model.states() && step.upper.value().is_finite());
            assert!(step.lower.value() >= 0.0 && step.lower <= step.upper);
            (least, most) = (least + step.lower.value(), most + step.upper.value());
        }
        if model.chain_type() == ChainType::Dtmc {
            assert!(least <= 1.0 + 1e-9 && (most >= 1.0 - 1e-9 || model.is_lower_only()));
        }
    }
    assert!(model.initial().count() > 0);
    assert!(model.labels().all(|(_, states)| states.universe() == model.states()));
}
