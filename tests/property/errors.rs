//! What is refused says why, and nothing panics or overflows the stack.

use crate::{GAME, evaluate, model};
use chainbounds::ErrorKind::{InvalidArgument, LimitExceeded, Syntax, Unsupported};
use chainbounds::Options;
use chainbounds::format::Limits;
use chainbounds::property::{Method, Parser, Property};

#[test]
fn mistakes_are_named_before_anything_is_solved() {
    let game = model(GAME);
    for (text, kind, words) in [
        ("", Syntax, "empty"),
        (r#"P=? [ F "won" "#, Syntax, "column 15: expected `]`, but found the end"),
        (r#"P=? [ F "won ]"#, Syntax, "quote is not closed"),
        (r#"P=? [ F 'won' ]"#, Syntax, "double quotes"),
        ("P=? [ F \u{201c}won\u{201d} ]", Syntax, "straight double quotes"),
        (r#"P [ F "won" ]"#, Syntax, "`=?` or a threshold"),
        (r#"P=0.5 [ F "won" ]"#, Syntax, "`=?` or a threshold"),
        (r#"P>0,5 [ F "won" ]"#, Syntax, "not a comma"),
        (r#"P=? [ "won" ]"#, Syntax, "path formula"),
        (r#"P=? [ F "won" ] P=? [ F "lost" ]"#, Syntax, "end of the property"),
        (r#"P=? [ F "won" ]; P=? [ F "lost" ]"#, Syntax, "found 2"),
        ("P=? [ F s+1 ]", Syntax, "a number stands"),
        ("1e999999 > 0", Syntax, "not a usable number"),
        (r#"filter(min, "won")"#, Syntax, "take a number"),
        ("formula a = b; formula b = !a; a", Syntax, "in terms of itself"),
        ("const a = 1; const a = 2; a", Syntax, "twice"),
        (r#"P=? [ F "wonn" ]"#, InvalidArgument, r#"did you mean "won"?"#),
        (r#"P=? [ F "elected" ]"#, InvalidArgument, "DRN"),
        ("P=? [ F won ]", InvalidArgument, r#"is written "won""#),
        ("P=? [ F ovre ]", InvalidArgument, "did you mean `over`?"),
        (r#"R{"steak"}=? [ S ]"#, InvalidArgument, r#"did you mean "stake"?"#),
        ("R{3}=? [ S ]", InvalidArgument, "1 to 2"),
        ("R{0}=? [ S ]", InvalidArgument, "1 to 2"),
        (r#"P=? [ F<=2.0000000000000000000001 "won" ]"#, InvalidArgument, "whole number"),
        (r#"P=? [ F<=-1 "won" ]"#, InvalidArgument, "negative"),
        (r#"P=? [ F[3,2] "won" ]"#, InvalidArgument, "span of time"),
        (r#"P=? [ F[1e40,1e40+1] "won" ]"#, InvalidArgument, "too close to tell apart"),
        (r#"P=? [ F<=s "won" ]"#, InvalidArgument, "must be a constant"),
        (r#"P>99 [ F "won" ]"#, InvalidArgument, "from 0 to 1"),
        ("P=? [ F 1/z > 0 ]", InvalidArgument, "state 2"),
        ("P=? [ F 9^9^9^9^9^9 > 0 ]", InvalidArgument, "too large"),
        (r#"const T; P=? [ F<=T "won" ]"#, InvalidArgument, "no value"),
        ("const s = 1; s = 1", InvalidArgument, "both in the model"),
        (r#"filter(max, P=? [ F "won" ], false)"#, InvalidArgument, "no state"),
        (r#"P=? [ F G "won" ]"#, Unsupported, "LTL"),
        (r#"P=? [ (F "won") & (F "lost") ]"#, Unsupported, "LTL"),
        (r#"P=? [ X (F "won") ]"#, Unsupported, "LTL"),
        (r#"P=? [ "init" W "won" ]"#, Unsupported, "weak until"),
        ("R=? [ C ]", Unsupported, "total reward"),
        (r#"T=? [ F<=3 "won" ]"#, Unsupported, "without a time bound"),
    ] {
        let error = text.parse::<Property>().and_then(|property| property.validate(&game)).expect_err(text);
        assert!(
            error.kind() == kind && error.to_string().contains(words),
            "{text}: {:?}: {error}",
            error.kind()
        );
    }
}

#[test]
fn validating_refuses_no_division_by_zero_that_an_operator_guards() {
    // `z` is 0 only in the state that has lost.
    let game = model(GAME);
    for (text, chance) in [
        (r#"P=? [ F P>=1 [ F "lost" ] | 1/z < 0 ]"#, 1.0),
        (r#"P=? [ F (P>0 [ F "won" ] ? 1/z : 0) > 0 ]"#, 1.0),
        (r#"P=? [ F filter(min, 1/z, P>0 [ F "won" ]) > 0 ]"#, 0.0),
        (r#"formula ok = P>0 [ F "won" ]; P=? [ ok U ok & 1/z > 1 ]"#, 0.0),
    ] {
        text.parse::<Property>().unwrap().validate(&game).expect(text);
        assert_eq!(evaluate(&game, text).unwrap().value, chance.into(), "{text}");
    }
    let unguarded = evaluate(&game, r#"P=? [ F P>0 [ F "won" ] | 1/z < 0 ]"#).unwrap_err();
    assert_eq!((unguarded.kind(), unguarded.state()), (InvalidArgument, Some(2)));
}

#[test]
fn nesting_is_limited_and_the_greatest_limit_fits_a_thread() {
    let game = model(GAME);
    let mut limits = Limits::default();
    limits.property_nesting = usize::MAX;
    let parser = Parser::with_limits(limits);
    for (open, close, levels) in
        [("(", ")", 1), ("!", "", 1), ("P>0 [ X ", " ]", 2), ("filter(exists, ", ")", 1)]
    {
        let nested =
            |depth: usize| parser.parse(&format!("{}over{}", open.repeat(depth), close.repeat(depth)));
        assert_eq!(nested(100_000).unwrap_err().kind(), LimitExceeded);
        let deepest = nested(Parser::MAX_NESTING / levels - 1).unwrap();
        assert!(deepest.evaluate(&game, &Method::Auto, &Options::default()).unwrap().verdict.is_some());
    }
    let chained: String = (0..5000).map(|n| format!("formula f{n} = f{};", n + 1)).collect();
    assert_eq!(evaluate(&game, &format!("{chained} f0")).unwrap_err().kind(), LimitExceeded);
}

#[test]
fn long_lists_and_shared_definitions_are_not_nesting() {
    let game = model(GAME);
    let list = (3..20_000).map(|n| format!("s={n}")).collect::<Vec<_>>().join(" | ");
    assert_eq!(evaluate(&game, &format!("filter(count, {list} | s=1)")).unwrap().value, 1.0.into());
    let doubled: String = (0..50).map(|n| format!("formula f{} = f{n} + f{n};", n + 1)).collect();
    assert_eq!(
        evaluate(&game, &format!("formula f0 = z; {doubled} f50")).unwrap().value,
        2f64.powi(51).into()
    );
}

#[test]
fn damaged_properties_never_panic() {
    let game = model(GAME);
    let seeds = [
        r#"const k = 2 ; "n" : filter ( avg , R { "stake" } max =? [ C <= k ] / 3 , ! over | z > 0 )"#,
        r#"P >= 0.5 [ s < 2 U [ 1 , 3 ] S > 0 [ "won" ] { true } { min } ]"#,
        r#"T =? [ F ( z = 0 ? "lost" : mod ( s , 2 ) ^ 2 = 1 ) ] - round ( P =? [ G < 4 "init" ] ) é /* */"#,
    ];
    let words: Vec<_> = seeds.iter().flat_map(|seed| seed.split(' ')).collect();
    let (mut rng, mut answered) = (fastrand::Rng::with_seed(9), 0);
    for _ in 0..20_000 {
        let mut text: Vec<_> = seeds[rng.usize(..3)].split(' ').take_while(|word| *word != "é").collect();
        for _ in 0..rng.usize(1..3) {
            let at = rng.usize(..text.len());
            text.splice(
                at..at + rng.usize(..2),
                (0..rng.usize(..2)).map(|_| words[rng.usize(..words.len())]),
            );
        }
        if let Ok(answer) = evaluate(&game, &text.join(" ")) {
            assert!(answer.value.lower <= answer.value.upper, "{text:?}");
            answered += 1;
        }
    }
    assert!(answered > 1000);
}
