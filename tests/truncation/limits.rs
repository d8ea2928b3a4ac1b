//! Budgets, time limits and cancelling give valid bounds and say why.

use crate::chains::{Chain, assert_encloses, budget, stated, tail};
use chainbounds::truncation::{self, Goal, Tail};
use chainbounds::{ErrorKind, Interval, Options, Status};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

fn queue() -> (Chain, Tail) {
    (Chain::queue(&[1.0], 2.0), tail(stated(2.0, &[1.0])))
}

#[test]
fn the_budget_is_used_and_not_exceeded() {
    let (mut chain, tail) = queue();
    for states in 1..30 {
        let result = chain.bound(&tail, budget(states)).unwrap();
        assert_eq!((result.states, result.levels, result.explored), (states, states, states));
        assert_eq!(result.status, Status::IterationLimit);
        assert_encloses(&result, 1.0, 0.0, 2.0 * states as f64 * 0.5f64.powi(states as i32) + 1e-9);
    }
    assert_eq!(chain.bound(&tail, budget(0)).unwrap().bounds, Interval::ENTIRE);
}

#[test]
fn a_width_beyond_the_arithmetic_ends_early() {
    let (mut chain, tail) = queue();
    let result = chain.bound(&tail, Goal::with_width(1e-30)).unwrap();
    assert!(result.status == Status::PrecisionLimit && result.explored < 200, "{result}");
    assert_encloses(&result, 1.0, 0.0, 1e-13);
}

#[test]
fn an_endless_level_or_enumeration_meets_its_limit() {
    let mut endless = Chain::new(|n, phase| vec![(n, phase + 1, 1.0)]);
    let result = endless.bound(&queue().1, budget(500)).unwrap();
    assert_eq!((result.bounds, result.status), (Interval::ENTIRE, Status::IterationLimit));
    let mut goal = Goal::default();
    goal.max_enumerated = 500;
    assert_eq!(
        queue().0.bound(&Tail::new().enumerated(1), goal).unwrap_err().kind(),
        ErrorKind::LimitExceeded
    );
}

#[test]
fn a_far_last_level_is_not_walked_to() {
    let (mut chain, stable) = queue();
    let result = chain.bound(&stable.last_level(usize::MAX), Goal::with_width(1e-9)).unwrap();
    assert_encloses(&result, 1.0, 0.0, 1e-9);
    let result = chain.bound(&tail(stated(1.0, &[2.0])).last_level(1 << 30), budget(10)).unwrap();
    assert!(result.bounds.contains(1.0) && result.bounds.lower > 0.9, "{result}");
}

#[test]
fn options_stop_it() {
    let (mut chain, tail) = queue();
    let mut options = Options::default();
    options.max_iterations = Some(3);
    let result = truncation::bound(&mut chain, &tail, &Goal::default(), &options).unwrap();
    assert!(result.status == Status::IterationLimit && result.states <= 4, "{result}");
    assert_encloses(&result, 1.0, 0.0, 0.5);

    options.time_limit = Some(Duration::ZERO);
    for tail in [&tail, &Tail::new().enumerated(1)] {
        let result = truncation::bound(&mut chain, tail, &Goal::default(), &options).unwrap();
        assert_eq!((result.bounds, result.status), (Interval::ENTIRE, Status::TimeLimit));
    }
}

#[test]
fn cancelling_keeps_the_bounds_so_far() {
    static DEEP: AtomicBool = AtomicBool::new(false);
    let (chain, tail) = queue();
    let mut chain = chain.earning(|n, _| {
        if n == 10 {
            DEEP.store(true, Ordering::Relaxed);
            // The observer is only heard now and then.
            std::thread::sleep(Duration::from_millis(50));
        }
        n.into()
    });
    let mut options = Options::default();
    let reply =
        |_| if DEEP.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    options.observer = Some(Arc::new(reply));
    let result = truncation::bound(&mut chain, &tail, &Goal::default(), &options).unwrap();
    assert_eq!(result.status, Status::Cancelled);
    assert_encloses(&result, 1.0, 0.0, 0.1);
}
