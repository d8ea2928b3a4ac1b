//! Each form of the syntax gives the value worked out by hand.

use crate::{GAME, answer, assert_range, evaluate, model};
use chainbounds::property::{Method, Property};
use chainbounds::{Options, StateSet, Status};
use std::ops::ControlFlow;
use std::sync::Arc;

const INFINITE: f64 = f64::INFINITY;

#[test]
fn operators_in_discrete_time() {
    for (text, least, greatest) in [
        (r#"P=? [ F "won" ]"#, 1.0 / 6.0, 0.375),
        (r#"Pmin=?[F"won"]"#, 1.0 / 6.0, 1.0 / 6.0),
        (r#"PMAX = ? [ (F ("won")) ]"#, 0.375, 0.375),
        (r#"Pmaxmin=? [ F "won" ]"#, 1.0 / 6.0, 1.0 / 6.0),
        (r#"P=? [ X "won" ]"#, 0.1, 0.3),
        (r#"P=? [ G !"lost" ]"#, 1.0 / 6.0, 0.375),
        (r#"P=? [ G<=1 "init" ]"#, 0.2, 0.4),
        (r#"P=? [ "init" U "won" ]"#, 1.0 / 6.0, 0.375),
        (r#"P=? [ false U "won" ]"#, 0.0, 0.0),
        (r#"P=? [ F<=2 "won" ]"#, 0.14, 0.36),
        (r#"P=? [ F<3 "won" ]"#, 0.14, 0.36),
        (r#"P=? [ F<=0.1*20 (s=1) ]"#, 0.14, 0.36),
        (r#"P=? [ F=2 "init" ]"#, 0.04, 0.16),
        (r#"P=? [ F[2,5] "init" ]"#, 0.04, 0.16),
        (r#"P=? [ F>=2 "init" ]"#, 0.04, 0.16),
        (r#"P=? [ F>1 "init" ]"#, 0.04, 0.16),
        (r#"S=? [ "won" ]"#, 1.0 / 6.0, 0.375),
        (r#"LRAmax=? [ "won" ]"#, 0.375, 0.375),
        (r#"T=? [ F over ]"#, 1.25, 5.0 / 3.0),
        (r#"Tmin=? [ F "won" ]"#, INFINITE, INFINITE),
        (r#"R=? [ F over ]"#, 3.75, 5.0),
        (r#"R{"stake"}max=? [ C<=2 ]"#, 4.2, 4.2),
        (r#"Rmin{"stake"}=? [ C<=2 ]"#, 3.6, 3.6),
        (r#"R{2}=? [ I=1 ]"#, 1.2, 3.6),
        (r#"R{"prize"}=? [ S ]"#, 2.0, 4.5),
        (r#"R{1+1}min=? [ LRA ]"#, 2.0, 2.0),
        (r#"filter(max, P=? [ F "won" ], !"won")"#, 1.0 / 6.0, 0.375),
        (r#"filter(min, P=? [ F "won" ], !"lost")"#, 1.0 / 6.0, 0.375),
        (r#"filter(range, P=? [ F "won" ])"#, 0.0, 1.0),
        (r#"filter(sum, Pmax=? [ F "won" ])"#, 1.375, 1.375),
        (r#"filter(avg, Pmax=? [ F "won" ], s<2)"#, 0.6875, 0.6875),
        (r#"filter(first, P=? [ F "won" ], over)"#, 1.0, 1.0),
        (r#"filter(state, P=? [ F "won" ], s=2)"#, 0.0, 0.0),
        (r#"filter(count, P>0 [ F "won" ])"#, 2.0, 2.0),
        (r#"P=? [ F "won" {s>0}{max} ]"#, 1.0, 1.0),
        (r#"P=? [ F "won" {s>0}{min}{max} ]"#, 0.0, 1.0),
        (r#"1 - Pmax=? [ F "won" ]"#, 0.625, 0.625),
        (r#"Pmax=? [ X "won" ] / Pmax=? [ F "won" ]"#, 0.8, 0.8),
        (r#"Pmax=? [ F "won" ]^2"#, 9.0 / 64.0, 9.0 / 64.0),
        (r#"Pmax=? [ F "won" ]^-2"#, 64.0 / 9.0, 64.0 / 9.0),
        (r#"mod(Tmin=? [ F over ], 1)"#, 0.25, 0.25),
        (r#"mod(-Tmin=? [ F over ], 2)"#, 0.75, 0.75),
        (r#"mod(2, Tmin=? [ F over ])"#, 0.75, 0.75),
        ("mod(filter(count, over), 2)", 0.0, 0.0),
        (r#"P=? [ X P>=1 [ G "won" ] ]"#, 0.1, 0.3),
    ] {
        let answer = answer(text);
        assert_range(&answer, least, greatest, text);
        assert!(answer.converged() && answer.verdict.is_none(), "{text}: {:?}", answer.status);
    }
}

#[test]
fn times_in_continuous_time() {
    let chain = model("# Transitions (CTMC)\n2 1\n0 1 2\n\n# Labels\n0=\"init\" 1=\"down\"\n0: 0\n1: 1\n");
    let up_at = |time: f64| (-2.0 * time).exp();
    for (text, value) in [
        (r#"P=? [ F<=1/4 "down" ]"#, 1.0 - up_at(0.25)),
        (r#"P=? [ F<.25 "down" ]"#, 1.0 - up_at(0.25)),
        (r#"P=? [ F>5E-1 "init" ]"#, up_at(0.5)),
        (r#"P=? [ "init" U[0.5,1.5] "down" ]"#, up_at(0.5) - up_at(1.5)),
        (r#"const T = 3; P=? [ G<=T/2 "init" ]"#, up_at(1.5)),
        (r#"const double Tmax = 1; P=? [ F[Tmax,Tmax] "init" ]"#, up_at(1.0)),
    ] {
        assert_range(&evaluate(&chain, text).unwrap(), value, value, text);
    }
}

#[test]
fn formulas_are_exact_and_follow_the_precedences() {
    let game = model(GAME);
    for (text, expected) in [
        ("z/20 < 0.1", &[1, 2][..]),
        ("z/20 = 0.1 & 0.1 + 0.2 = 0.3", &[0]),
        ("!s=1 & over", &[2]),
        (r#""won" | "lost" & false"#, &[1]),
        (r#"over => "won" => false"#, &[0, 2]),
        (r#"over <=> "lost""#, &[0, 2]),
        ("over != TRUE", &[0]),
        ("s - 1 - 1 = -2*s/2 + 2", &[2]),
        ("z != 0 & 6/z < 0", &[1]),
        ("(z = 0 ? 1 : 1/z) > 0", &[0, 2]),
        ("mod(z, 2) = 1 | pow(s, 2) = 2^2", &[1, 2]),
        ("min(s, z, 1) = 0 & max(s, z) = 2", &[0, 2]),
        ("floor(z/2) = -2 & ceil(z/2) = -1 & round(z/2) = -1", &[1]),
        ("s * 9223372036854775807 > 9223372036854775807", &[2]),
    ] {
        let states = text.parse::<Property>().unwrap().states(&game, &Options::default()).unwrap();
        assert_eq!(states.iter().collect::<Vec<_>>(), expected, "{text}");
    }
}

#[test]
fn the_answer_covers_every_initial_state() {
    let mut game = model(GAME);
    game.set_label("init", StateSet::from_indices(3, [0, 1]).unwrap()).unwrap();
    assert_range(&evaluate(&game, r#"Pmin=? [ F "won" ]"#).unwrap(), 1.0 / 6.0, 1.0, "two initial states");
}

#[test]
fn arithmetic_on_a_range_is_valid_but_not_called_sharp() {
    let answer = answer(r#"P=? [ F "won" ] + P=? [ F "lost" ]"#);
    assert!(answer.value.contains(1.0) && answer.value.width() < 0.42);
    assert_eq!(answer.status, Status::PrecisionLimit);
}

#[test]
fn a_remainder_covers_a_range_that_wraps_around() {
    // The time is from 5/4 to 5/3, so its remainder takes the value 0 and comes arbitrarily near 3/2.
    let value = answer("mod(T=? [ F over ], 3/2)").value;
    assert!(value.lower == 0.0 && (1.5..1.500001).contains(&value.upper), "{value}");
}

#[test]
fn a_cancellation_reaches_every_operator() {
    let mut options = Options::default();
    options.observer = Some(Arc::new(|_| ControlFlow::Break(())));
    let slow = model("2 3\n0 0 0.999999\n0 1 0.000001\n1 1 1\n");
    let property: Property = r#"P=? [ G<=1000000 "init" ] * P=? [ G<=1000000 "init" ]"#.parse().unwrap();
    let answer = property.evaluate(&slow, &Method::Auto, &options).unwrap();
    assert_eq!(answer.status, Status::Cancelled);
    assert!(answer.value.contains(0.999999f64.powi(2_000_000)));
}

#[test]
fn sums_that_overflow_or_divisors_that_may_be_zero_are_not_settled() {
    let huge = model(
        "# Transitions (IDTMC)\n2 3\n0 0 [0,1]\n0 1 [0,1]\n1 1 1\n\n# Labels\n0=\"init\" 1=\"b\"\n0: 0\n1: 1\n\n# State rewards\n2 2\n0 1e308\n1 1e308\n",
    );
    let answer = |text: &str| {
        text.parse::<Property>().unwrap().evaluate(&huge, &Method::Auto, &Options::default()).unwrap()
    };
    let sum = answer("filter(sum, R=? [ I=0 ])");
    assert!(sum.value.upper.is_infinite() && !sum.converged());
    assert_eq!(answer(r#"1/P=? [ F "b" ] > 0"#).verdict, Some(chainbounds::property::Verdict::Unknown));
}
