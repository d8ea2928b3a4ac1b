//! Bad input, and chains that contradict what is stated of them.

use crate::chains::{Chain, budget, stated, tail, tail_earning};
use chainbounds::truncation::{self, Envelope, Generator, Goal, Rates, Successors, Tail};
use chainbounds::{Error, ErrorKind, Interval, Options, Result};

#[track_caller]
fn assert_refused(mut chain: Chain, tail: Tail, kind: ErrorKind, words: &str) {
    let error = chain.bound(&tail, budget(100)).unwrap_err();
    assert!(error.kind() == kind && error.message().contains(words), "{:?}: {error}", error.kind());
}

fn queue() -> Chain {
    Chain::queue(&[1.0], 2.0)
}

/// The queue, with other moves on level 7.
fn odd_level(moves: &'static [(i32, i32, f64)]) -> Chain {
    let usual = queue().moves;
    Chain::new(move |n, phase| if (n, phase) == (7, 0) { moves.to_vec() } else { usual(n, phase) })
}

#[test]
fn a_contradiction_names_the_state() {
    let refused =
        |chain, words| assert_refused(chain, tail(stated(2.0, &[1.0])), ErrorKind::InvalidModel, words);
    refused(odd_level(&[(5, 0, 2.0)]), "state [7, 0] of level 7 jumps down by more than one level");
    refused(odd_level(&[(6, 0, 1.999), (8, 0, 1.0)]), "state [7, 0] of level 7 goes down at");
    refused(odd_level(&[(6, 0, 2.0), (8, 0, 1.001)]), "state [7, 0] of level 7 goes up by 1 or more at");
    refused(odd_level(&[(6, 0, 2.0), (9, 0, 0.001)]), "state [7, 0] of level 7 goes up by 2 or more at");
    refused(odd_level(&[]), "state [7, 0] of level 7 goes down at an average rate in [0, 0]");
    refused(odd_level(&[(6, 0, -2.0)]), "state [7, 0] of level 7 has the rate -2 to [6, 0]");
    refused(odd_level(&[(6, 0, f64::NAN)]), "has the rate NaN");
    refused(odd_level(&[(6, 0, f64::INFINITY)]), "has the rate inf");
    refused(odd_level(&[(6, 1, 2.0)]), "state [6, 1] of level 6 is only reached through level 7");
    refused(queue().earning(|n, _| n.min(6).into()), "state [7, 0] of level 7 has the reward 6");
    refused(queue().earning(|_, _| f64::NAN), "state [0, 0] of level 0 has the reward NaN");
    let sharing = |share: Interval| Chain { entry_share: Box::new(move |_, _| share), ..queue() };
    refused(sharing(Interval::new(0.5, 0.25)), "state [0, 0] of level 0 has the entry share");
    refused(sharing(Interval::new(0.25, 0.5)), "the entry shares of level 0 sum to");

    let short = tail(stated(2.0, &[1.0])).last_level(9);
    assert_refused(queue(), short, ErrorKind::InvalidModel, "state [10, 0] of level 10 lies above");
    let slow = odd_level(&[(6, 0, 1.5), (8, 0, 1.0)]);
    assert_refused(
        slow,
        tail(Rates::LikeLevel(2)),
        ErrorKind::InvalidModel,
        "state [7, 0] of level 7 goes down",
    );
    let hysteresis = crate::queues::hysteresis();
    assert_refused(
        hysteresis,
        tail(stated(1.25, &[1.0])),
        ErrorKind::InvalidModel,
        "state [11, 1] of level 11",
    );
}

#[test]
fn a_skipped_level_is_not_taken_to_be_empty() {
    // Only level 1 earns, and it is only reached from level 2.
    let chain = || {
        Chain::new(|n, _| vec![(if n == 0 { 2 } else { n - 1 }, 0, 1.0)]).earning(|n, _| f64::from(n == 1))
    };
    let tail =
        Tail::new().band(2, stated(1.0, &[]), Envelope::constant(0.0), Envelope::constant(0.0)).detour(0);
    assert_eq!(chain().bound(&tail, budget(1)).unwrap().bounds, Interval::ENTIRE);
    assert_refused(chain(), tail, ErrorKind::InvalidModel, "state [1, 0] of level 1 is only reached");
}

#[test]
fn false_entry_shares_are_found_out() {
    let two_phases = |shares: [f64; 2]| Chain {
        entry_share: Box::new(move |_, phase| shares[phase as usize].into()),
        ..Chain::new(|n, phase| {
            vec![(n, 1 - phase, 0.01), (n + 1, phase, 1.0), (n - 1, phase, f64::from(n.min(1) * 2))]
        })
        .earning(|_, phase| phase.into())
    };
    let tail = || Tail::new().band(1, stated(2.0, &[1.0]), Envelope::constant(0.0), Envelope::constant(1.0));
    let words = "state [0, 1] of level 0 is entered from above";
    let mut chain = two_phases([1.0, 0.0]);
    assert!(chain.bound(&tail(), budget(100)).unwrap_err().message().contains(words));
    assert_refused(
        two_phases([0.99, 0.01]),
        tail(),
        ErrorKind::InvalidModel,
        "what is stated of the tail is false",
    );
}

#[test]
fn an_unstable_tail_gives_no_number() {
    for arrivals in [&[2.0][..], &[3.0], &[0.5, 0.0, 0.5]] {
        for rates in [stated(2.0, arrivals), Rates::LikeLevel(1)] {
            let (chain, bounded) = (Chain::queue(arrivals, 2.0).earning(|_, _| 1.0), Envelope::constant(1.0));
            assert_refused(
                chain,
                tail_earning(rates, bounded),
                ErrorKind::InvalidModel,
                "not shown to be stable",
            );
        }
    }
    let no_way_down = odd_level(&[(8, 0, 1.0)]);
    assert_refused(
        no_way_down,
        tail(Rates::LikeLevel(7)),
        ErrorKind::InvalidModel,
        "is not shown to go down",
    );
}

#[test]
fn bad_tails_and_goals() {
    let refused = |tail, words| assert_refused(queue(), tail, ErrorKind::InvalidArgument, words);
    let earning = |reward| tail_earning(stated(2.0, &[1.0]), reward);
    refused(Tail::new(), "at least one band");
    refused(Tail::new().enumerated(3).enumerated(3), "must ascend");
    refused(Tail::new().enumerated(usize::MAX), "may be at most");
    refused(tail(Rates::LikeLevel(usize::MAX)), "may be at most");
    refused(tail(stated(2.0, &[1.0])).detour(usize::MAX), "may be at most");
    refused(tail(stated(0.0, &[1.0])), "must be positive");
    refused(tail(stated(2.0, &[f64::NAN])), "a rate up must be finite");
    refused(earning(Envelope::polynomial([])), "coefficients");
    refused(earning(Envelope::constant(f64::INFINITY)), "finite coefficients");
    refused(earning(Envelope::constant(1.0).growing(0.5)), "growth of at least 1");
    refused(
        Tail::new().band(1, stated(2.0, &[1.0]), Envelope::constant(1.0), Envelope::constant(0.0)),
        "inverted",
    );
    for width in [-1.0, f64::NAN] {
        assert!(queue().bound(&tail(stated(2.0, &[1.0])), Goal::with_width(width)).is_err());
    }
    let far = Chain::new(|_, _| vec![(i32::MAX, 0, 1.0)]);
    assert_refused(far, tail(stated(2.0, &[1.0])), ErrorKind::LimitExceeded, "is beyond level");
}

#[test]
fn two_closed_classes() {
    let chain = Chain::new(|_, phase| if phase == 0 { vec![(0, 1, 1.0), (0, 2, 1.0)] } else { vec![] });
    assert_refused(chain, Tail::new().enumerated(1), ErrorKind::Unsupported, "different closed classes");
}

#[test]
fn the_error_of_a_callback_is_passed_on() {
    struct Failing;
    impl Generator for Failing {
        fn initial(&mut self) -> Result<Vec<i32>> {
            Ok(Vec::new())
        }
        fn successors(&mut self, _: &[i32], _: &mut Successors) -> Result<()> {
            Err(Error::new(ErrorKind::Callback, "the host gave up"))
        }
        fn level(&mut self, _: &[i32]) -> Result<usize> {
            Ok(0)
        }
        fn reward(&mut self, _: &[i32]) -> Result<f64> {
            Ok(0.0)
        }
    }
    let error = truncation::bound(&mut Failing, &Tail::new().enumerated(1), &budget(9), &Options::default());
    assert_eq!(error.unwrap_err().to_string(), "the host gave up");
}
