//! Chains whose long-run reward is known in closed form.

use crate::chains::{Chain, assert_encloses, budget, full_solve, stated, tail, tail_earning};
use chainbounds::truncation::{AssumptionKind, Envelope, Goal, Rates, Tail};
use chainbounds::{Interval, Status};

/// If the stated rates and rewards are the true ones, so is the upper end, which tests the sum of the tail.
#[track_caller]
fn assert_upper_end_is(mut chain: Chain, tail: &Tail, states: usize, truth: f64) {
    let result = chain.bound(&tail.clone().detour(0), budget(states)).unwrap();
    assert_eq!(result.states, states);
    assert_encloses(&result, truth, 0.0, f64::MAX);
    assert!(result.bounds.upper <= truth * (1.0 + 1e-9), "{result} for {truth}");
    assert_encloses(&chain.bound(tail, Goal::with_width(1e-8)).unwrap(), truth, 0.0, 1e-8);
}

#[test]
fn polynomial_and_exponential_rewards_are_summed_exactly() {
    let (queue, rates) = (|| Chain::queue(&[1.0], 2.0), || stated(2.0, &[1.0]));
    // The moments of a geometric distribution with the ratio 1/2.
    for (degree, moment) in [(1, 1.0), (2, 3.0), (3, 13.0), (5, 541.0)] {
        let monomial: Vec<f64> = (0..=degree).map(|power| f64::from(power == degree)).collect();
        let chain = queue().earning(move |n, _| f64::from(n).powi(degree));
        assert_upper_end_is(chain, &tail_earning(rates(), Envelope::polynomial(monomial)), 4, moment);
    }
    let growing = tail_earning(rates(), Envelope::polynomial([0.0, 1.0]).growing(1.5));
    assert_upper_end_is(queue().earning(|n, _| f64::from(n) * 1.5f64.powi(n)), &growing, 4, 6.0);
}

#[test]
fn batches_jump_several_levels() {
    // The mean is the sum of rate * k (k + 1) / 2 over the rate of service less that of customers.
    let arrivals = [1.0, 0.5, 0.0, 0.25];
    assert_upper_end_is(Chain::queue(&arrivals, 5.0), &tail(stated(5.0, &arrivals)), 3, 2.5);
    // Level 1 is only reached through level 3, which the default detour allows for.
    let mean = Chain::queue(&[0.0, 0.0, 1.0], 6.0).bound(&tail(Rates::LikeLevel(1)), Goal::with_width(1e-9));
    let mean = mean.unwrap();
    assert_encloses(&mean, 2.0, 0.0, 1e-9);
    assert_eq!(mean.explored, mean.states + 2);
}

#[test]
fn a_reward_that_grows_too_fast_has_no_upper_bound() {
    let tail = tail_earning(stated(2.0, &[1.0]), Envelope::constant(1.0).growing(2.0));
    let result = Chain::queue(&[1.0], 2.0).earning(|n, _| 2f64.powi(n)).bound(&tail, budget(20)).unwrap();
    assert!(result.bounds.upper == f64::INFINITY && result.bounds.lower > 9.9, "{result}");
}

#[test]
fn one_side_of_the_reward_may_be_unknown_or_negative() {
    let (least, unknown) = (Envelope::polynomial([0.0, -1.0]), Envelope::constant(f64::INFINITY));
    let tail = Tail::new().band(1, stated(2.0, &[1.0]), least, unknown);
    let result = Chain::queue(&[1.0], 2.0).earning(|n, _| (-n).into()).bound(&tail, budget(5)).unwrap();
    assert!((-1.0 - 1e-9..=-1.0).contains(&result.bounds.lower) && result.bounds.upper == f64::INFINITY);
}

#[test]
fn the_counterexample_to_the_printed_upper_bound() {
    // Rubino's slide takes the best entry state for the upper end, which gives 0.0998, instead of the worst.
    let mut chain = Chain::new(|level, phase| match level {
        0 => vec![(0, 1 - phase, 0.01), (1, 0, 1.0)],
        _ => vec![(0, 0, 0.1), (0, 1, 9.9)],
    })
    .earning(|_, phase| phase.into());
    let tail = Tail::new().band(1, stated(10.0, &[]), Envelope::constant(0.0), Envelope::constant(1.0));
    let truth = full_solve(&mut chain).0;
    assert!((truth - 0.891266).abs() < 1e-6);
    let result = chain.bound(&tail, budget(2)).unwrap();
    assert_encloses(&result, truth, 0.0, 1.0);
    assert!((result.bounds.upper - 0.991087).abs() < 1e-6, "{result}");

    // With the entry distribution, only the tail's reward is left open: its share of time is 1/11.
    chain.entry_share = Box::new(|_, phase| Interval::point([0.01, 0.99][phase as usize]));
    let result = chain.bound(&tail, budget(2)).unwrap();
    assert_encloses(&result, truth, 0.0, 1.0 / 11.0 + 1e-9);
    assert_eq!(result.assumptions.last().unwrap().kind, AssumptionKind::EntryShares);
}

#[test]
fn a_rare_reward_keeps_its_digits() {
    let mut goal = Goal::with_width(0.0);
    goal.relative_width = 1e-10;
    let tail = Tail::new().band(1, stated(16.0, &[1.0]), Envelope::constant(0.0), Envelope::constant(1.0));
    let mut chain = Chain::queue(&[1.0], 16.0).earning(|n, _| f64::from(n >= 100));
    let truth = 0.5f64.powi(400);
    assert_encloses(&chain.bound(&tail, goal).unwrap(), truth, 0.0, 1e-10 * truth);
}

#[test]
fn the_mass_may_lie_far_from_the_initial_state() {
    // An infinite-server queue is empty for exp(-2000) of the time.
    let mut chain = Chain::new(|n, _| vec![(n + 1, 0, 2000.0), (n - 1, 0, n.into())]);
    let customers = Envelope::polynomial([0.0, 1.0]);
    let tail = Tail::new().band(2100, stated(2100.0, &[2000.0]), customers.clone(), customers);
    assert_encloses(&chain.bound(&tail, Goal::with_width(1e-8)).unwrap(), 2000.0, 0.0, 1e-8);
}

#[test]
fn fast_cycles_and_extreme_scales_cost_no_digits() {
    for scale in [1e-150, 1.0, 1e150] {
        let mut chain = Chain::new(move |n, phase| {
            let moves =
                [(n, 1 - phase, 1e9), (n + 1, phase, 1.0), (n - 1, phase, f64::from(n.min(1) * phase * 4))];
            moves.map(|(level, phase, rate)| (level, phase, rate * scale)).to_vec()
        });
        let result = chain.bound(&tail(Rates::LikeLevel(1)), Goal::with_width(1e-12)).unwrap();
        assert_encloses(&result, 1.0, 1e-8, 1e-12);
    }
}

#[test]
fn a_queue_near_saturation() {
    let result =
        Chain::queue(&[1023.0], 1024.0).bound(&tail(stated(1024.0, &[1023.0])), Goal::with_width(1e-6));
    assert_encloses(&result.unwrap(), 1023.0, 0.0, 1e-6);
}

/// A queue whose server turns fast at level 12 and slow again at level 2.
pub fn hysteresis() -> Chain {
    Chain::new(|n, fast| {
        let up = (n + 1, i32::from(fast == 1 || n + 1 >= 12), f64::from(n < 60));
        vec![up, (n - 1, i32::from(fast == 1 && n > 3), f64::from(n.min(1)) * [1.25, 4.0][fast as usize])]
    })
}

#[test]
fn states_that_are_only_reached_from_far_above() {
    let (truth, tail) = (full_solve(&mut hysteresis()).0, tail(stated(1.25, &[1.0])));
    let mut listing = hysteresis();
    listing.hidden_phases = Box::new(|level| if level >= 3 { vec![1] } else { vec![] });
    for states in 12..60 {
        assert_encloses(&listing.bound(&tail, budget(states)).unwrap(), truth, 1e-14, 10.0);
        assert_encloses(
            &hysteresis().bound(&tail.clone().detour(9), budget(states)).unwrap(),
            truth,
            1e-14,
            10.0,
        );
    }
    assert_encloses(&listing.bound(&tail, Goal::with_width(1e-9)).unwrap(), truth, 1e-14, 1e-9);
}

#[test]
fn enumerated_levels_need_no_assumption() {
    // Service takes three phases, so two states in three have no way down.
    let mut chain = Chain::new(|n, phase| {
        let service = if phase == 2 { (n - 1, 0, 9.0) } else { (n, phase + 1, f64::from(n.min(1) * 9)) };
        vec![(n + 1, phase, f64::from(n < 150)), service]
    });
    let (truth, states) = full_solve(&mut chain);
    let result = chain.bound(&Tail::new().enumerated(1), Goal::with_width(1e-9)).unwrap();
    assert_encloses(&result, truth, 1e-14, 1e-9);
    assert!(result.states < 100 && result.explored == states && result.assumptions.is_empty(), "{result}");

    let customers = Envelope::polynomial([0.0, 1.0]);
    let mixed = Tail::new().enumerated(1).band(40, Rates::LikeLevel(39), customers.clone(), customers);
    let result = chain.bound(&mixed, Goal::with_width(1e-9)).unwrap();
    assert_encloses(&result, truth, 1e-14, 1e-9);
    assert_eq!((result.explored, result.assumptions[0].from), (118, 40));
}

#[test]
fn a_transient_start_and_a_single_state() {
    let mut chain = Chain::new(|n, phase| match phase {
        0 => vec![(0, 1, 1.0), (1, 1, 1.0)],
        _ => vec![(n + 1, 1, 1.0), (n - 1, 1, f64::from(n.min(1) * 2))],
    });
    assert_encloses(
        &chain.bound(&tail(stated(2.0, &[1.0])), Goal::with_width(1e-9)).unwrap(),
        1.0,
        0.0,
        1e-9,
    );
    let result =
        Chain::new(|_, _| vec![]).earning(|_, _| 3.0).bound(&Tail::new().enumerated(1), budget(1)).unwrap();
    assert_eq!((result.bounds, result.status), (Interval::point(3.0), Status::Converged));
}

#[test]
fn a_pattern_below_the_first_band_includes_its_hidden_states() {
    // From level 4 the only way down is a slow one, through the phase 1 of the levels 3 to 1.
    let mut chain = Chain::new(|level, phase| match (level, phase) {
        (_, 1) => vec![(level - 1, i32::from(level > 1), 2.0)],
        (0, _) => vec![(1, 0, 1.0)],
        _ => {
            vec![(level + 1, 0, 1.0), (level - 1, i32::from(level == 4), if level < 7 { 100.0 } else { 2.0 })]
        }
    })
    .earning(|level, _| f64::from(level >= 7));
    chain.hidden_phases = Box::new(|level| if level == 1 || level == 2 { vec![1] } else { Vec::new() });
    let (none, all) = (Envelope::constant(0.0), Envelope::constant(1.0));
    for detour in 1..4 {
        let tail = Tail::new().band(4, Rates::LikeLevel(1), none.clone(), none.clone());
        let tail = tail.band(7, Rates::LikeLevel(1), all.clone(), all.clone()).detour(detour);
        let bounds = chain.bound(&tail, Goal::with_width(1e-6)).unwrap().bounds;
        assert!(bounds.contains(9.80099e-13) && bounds.width() <= 1e-6, "{bounds}");
    }
}
