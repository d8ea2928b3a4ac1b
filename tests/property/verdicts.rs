//! A verdict is given only where it is proved.

use crate::{GAME, answer, assert_range, evaluate, model};
use chainbounds::property::Verdict::{self, False, Mixed, True, Unknown};
use chainbounds::{ChainType, ModelBuilder, Number, StateSet, Status};

#[test]
fn thresholds_over_a_set_of_chains() {
    for (text, expected) in [
        (r#"P>=0.16 [ F "won" ]"#, True),
        (r#"P>=0.17 [ F "won" ]"#, Mixed),
        (r#"P>=0.38 [ F "won" ]"#, False),
        (r#"P<0.38 [ F "won" ]"#, True),
        (r#"P<=0.2 [ F "won" ]"#, Mixed),
        (r#"P>=1/6 [ F "won" ]"#, Unknown),
        (r#"Pmax>0.2 [ F "won" ]"#, True),
        (r#"Pmin>0.2 [ F "won" ]"#, False),
        (r#"P>=1 [ F over ]"#, True),
        (r#"P<1 [ F over ]"#, False),
        (r#"P>0 [ false U "won" ]"#, False),
        (r#"S<0.5 [ "won" ]"#, True),
        (r#"T<3/2 [ F over ]"#, Mixed),
        (r#"R{"stake"}>1e300 [ F "won" ]"#, True),
        (r#"!P>=0.17 [ F "won" ]"#, Mixed),
        (r#""init" & P>=0.17 [ F "won" ]"#, Mixed),
        (r#""won" & P>=0.17 [ F "won" ]"#, False),
        // No chain satisfies both, so this must not be called mixed.
        (r#"P>0.3 [ F "won" ] & P<0.2 [ F "won" ]"#, Unknown),
        (r#"filter(forall, P>=1 [ F over ])"#, True),
        (r#"filter(forall, P>0 [ F "won" ])"#, False),
        (r#"filter(exists, P>=1 [ F "won" ], !"won")"#, False),
        (r#"filter(range, P>0 [ F "won" ])"#, Mixed),
    ] {
        assert_eq!(answer(text).verdict, Some(expected), "{text}");
    }
}

#[test]
fn a_threshold_keeps_its_bounds_and_a_verdict_for_each_state() {
    let answer = answer(r#"P>0.2 [ F "won" ]"#);
    assert_range(&answer, 1.0 / 6.0, 0.375, "threshold");
    assert_eq!(answer.verdicts.unwrap(), [Mixed, True, False]);
}

#[test]
fn an_open_inner_threshold_widens_the_outer_bounds() {
    // State 0 is a target for some chains only, so the outer value is 1 for those and below 0.3 for the others.
    let answer = answer(r#"P=? [ F P>0.3 [ F "won" ] ]"#);
    assert_range(&answer, 1.0 / 6.0, 1.0, "nested");
    assert_eq!(answer.status, Status::PrecisionLimit);
    let time = evaluate(&model(GAME), r#"T=? [ F over | P>0.3 [ F "won" ] ]"#).unwrap();
    assert_range(&time, 0.0, 5.0 / 3.0, "nested time");
}

/// The probability is p/q exactly, and the thresholds come closer to it than a double can tell.
#[test]
fn no_verdict_contradicts_the_exact_value() {
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..200 {
        let (p, q) = (rng.u32(1..100), rng.u32(100..300));
        let share = |part: u32| format!("{part}/{q}").parse::<Number>().unwrap();
        let mut builder = ModelBuilder::new(ChainType::Dtmc);
        builder.add(0, 1, share(p)).unwrap();
        builder.add(0, 2, share(q - p)).unwrap();
        let mut chain = builder.build(3).unwrap();
        chain.set_label("goal", StateSet::from_indices(3, [1]).unwrap()).unwrap();
        let (offset, digits) = (rng.i32(-1..=1), rng.u32(3..25));
        for (symbol, holds) in
            [("<", offset > 0), ("<=", offset >= 0), (">=", offset <= 0), (">", offset < 0)]
        {
            let text = format!(r#"P{symbol}{p}/{q} + {offset}e-{digits} [ F "goal" ]"#);
            let verdict = evaluate(&chain, &text).unwrap().verdict.unwrap();
            let is_close = offset == 0 || digits > 5;
            assert!(
                verdict == Verdict::from(holds) || (is_close && verdict == Unknown),
                "{text}: {verdict:?}"
            );
        }
    }
}
