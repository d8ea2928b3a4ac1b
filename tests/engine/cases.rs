//! Small hard models with exact answers, in `tests/cases`.

use crate::exact::Exact;
use chainbounds::Options;
use chainbounds::format::{ReadOptions, read_model};
use chainbounds::property::{Method, Property};
use num_traits::{Signed, Zero};
use std::path::Path;

fn decimal(text: &str) -> Exact {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: Exact = format!("{whole}{fraction}").parse().unwrap();
    digits * Exact::from_integer(10.into()).pow(exponent.parse::<i32>().unwrap() - fraction.len() as i32)
}

#[test]
fn every_case_is_enclosed_sharply() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    for line in table.lines().skip(1) {
        let [file, query, value, tolerance, ..] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let model = read_model(folder.join(file), &ReadOptions::default()).unwrap();
        let answer =
            query.parse::<Property>().unwrap().evaluate(&model, &Method::Auto, &Options::default()).unwrap();
        let found = answer.value;
        assert!(answer.converged() && found.relative_width() <= 1e-6, "{line}: {found}");
        if value == "inf" {
            assert_eq!(found.lower, f64::INFINITY, "{line}");
            continue;
        }
        // An exact answer is written to 30 digits.
        let (truth, tolerance) = (decimal(value), decimal(tolerance));
        let slack =
            truth.abs() * if tolerance.is_zero() && value.len() > 25 { decimal("1e-29") } else { tolerance };
        let end = |end: f64| Exact::from_float(end).unwrap();
        assert!(end(found.lower) <= &truth + &slack && truth - slack <= end(found.upper), "{line}: {found}");
    }
}
