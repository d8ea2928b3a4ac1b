//! Lists of properties, parsed and checked against a small model.

#![no_main]

use chainbounds::Model;
use chainbounds::format::{ReadOptions, read_model_from};
use chainbounds::property::Parser;
use std::sync::LazyLock;

static PUMP: LazyLock<Model> = LazyLock::new(|| {
    read_model_from(&include_bytes!("../../tests/formats/samples/pump.pexp")[..], &ReadOptions::default())
        .unwrap()
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    for property in Parser::new().parse_list(text).unwrap_or_default() {
        let _ = property.validate(&PUMP);
    }
});
