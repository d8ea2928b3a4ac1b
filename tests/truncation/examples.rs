//! The examples give the figures that the documentation claims.

#![allow(dead_code)] // Their `main` functions.

#[path = "../../examples/erlang_queue.rs"]
mod erlang_queue;
#[path = "../../examples/machine_repair.rs"]
mod machine_repair;
#[path = "../../examples/repair_rate.rs"]
mod repair_rate;
#[path = "../../examples/tandem_queue.rs"]
mod tandem_queue;

use crate::chains::{assert_encloses, budget, full_solve};
use chainbounds::truncation::{AssumptionKind, ExitMethod, Goal};
use chainbounds::{Interval, Status};
use machine_repair::{Class, PLANT, Plant};
use repair_rate::Level;

const ERLANG_MEAN: f64 = 1.027202251403;
const TANDEM_MEAN: f64 = 0.995490208450;

#[test]
fn erlang_queue_needs_at_most_70_states() {
    let mean = erlang_queue::mean_length(&Goal::with_width(1e-5)).unwrap();
    assert_encloses(&mean, ERLANG_MEAN, 0.0, 1e-5);
    assert!(mean.status == Status::Converged && mean.explored <= 70, "{mean}");
    // Rubino's own formulas give [1.027142, 1.032472] here.
    assert_encloses(&erlang_queue::mean_length(&budget(52)).unwrap(), ERLANG_MEAN, 0.0, 0.00533);
    let whole = erlang_queue::mean_length(&budget(202)).unwrap();
    assert_encloses(&whole, ERLANG_MEAN, 1e-12, 1e-12);
}

#[test]
fn tandem_queue_meets_both_widths() {
    for (width, states) in [(0.02, 221), (1e-9, 2000)] {
        let mean = tandem_queue::mean_length(&Goal::with_width(width)).unwrap();
        assert_encloses(&mean, TANDEM_MEAN, 0.0, width);
        assert!(mean.status == Status::Converged && mean.explored <= states, "{mean}");
        let kinds: Vec<_> = mean.assumptions.iter().map(|assumption| assumption.kind).collect();
        use AssumptionKind::{EntryStates, LevelStructure, Rates, Rewards};
        assert_eq!(kinds, [Rates, Rewards, LevelStructure, EntryStates]);
        assert!(mean.assumptions[0].to_string().contains("down is at least 0.1917386"));
    }
}

#[test]
fn tandem_queue_in_c_gives_the_same() {
    let printed = crate::c_program::run("examples/tandem_queue.c", &[]);
    for width in [0.02, 1e-9] {
        let mean = tandem_queue::mean_length(&Goal::with_width(width)).unwrap();
        let assumptions: String = mean.assumptions.iter().map(|each| format!("  {each}\n")).collect();
        assert!(printed.contains(&format!("{mean:.12}, assuming\n{assumptions}")), "{printed}");
    }
}

#[test]
fn machine_repair_needs_a_few_thousand_of_a_million_states() {
    let availability = PLANT.availability(&Goal::with_width(1e-9)).unwrap();
    assert!(PLANT.states() > 1_000_000 && availability.explored <= 5000, "{availability}");
    // The classes do not interact, which the method does not know, so each can be solved in full.
    let alone = |class: Class| full_solve(&mut Plant([class, Class { machines: 0, ..class }])).0;
    assert_encloses(&availability, PLANT.0.map(alone).iter().product(), 1e-14, 1e-9);
}

#[test]
fn a_smaller_plant_agrees_with_a_full_solve() {
    let [first, second] = PLANT.0;
    let mut plant = Plant([
        Class { machines: 6, phases: 4, failure: 0.01, ..first },
        Class { machines: 9, phases: 3, failure: 0.008, spares: 2, ..second },
    ]);
    let (truth, states) = full_solve(&mut plant);
    assert_eq!(states, plant.states() as usize);
    for states in [1, 10, 30, 60, 100, 200] {
        assert_encloses(&plant.availability(&budget(states)).unwrap(), truth, 1e-14, 1.0);
    }
    let availability = plant.availability(&Goal::with_width(1e-9)).unwrap();
    assert_encloses(&availability, truth, 1e-14, 1e-9);
    assert!(availability.states < states * 2 / 3, "{availability}");
}

#[test]
fn repair_rates_are_nested() {
    for (down, states) in [(5, 56), (10, 286), (20, 1771)] {
        let [carrasco, paper, sharp] = repair_rate::compare(down).unwrap();
        assert_eq!((carrasco.1, paper.1, sharp.1), (4, states, states));
        assert!([carrasco, paper, sharp].iter().all(|rate| rate.0.status == Status::Converged));
        let [carrasco, paper, sharp] = [carrasco, paper, sharp].map(|rate| rate.0.bounds);
        // The external step alone, at the rate 0.1, is both the least likely to end first and the longest.
        let expected = 0.1 / (0.1 + 1e-3 * (100 - down) as f64) * 0.1;
        assert!(carrasco.lower <= expected && expected <= carrasco.lower * (1.0 + 1e-6), "{carrasco}");
        assert!(carrasco.lower < paper.lower && paper.lower < sharp.lower && sharp.upper < paper.upper);
        // With every workstation in that step, nothing else can happen.
        let slowest = 0.1 * down as f64;
        assert!(sharp.lower <= slowest && slowest <= sharp.lower * (1.0 + 1e-6), "{sharp}");
    }
}

#[test]
fn repair_rates_are_no_worse_than_the_printed_algorithms() {
    // Algorithms 4 and 5, transcribed literally, give these from the paper's jump probabilities alone.
    // Where two steps can repair, the rates imply better ones.
    for (down, printed) in [(5, 0.399626), (10, 0.658640)] {
        let level = Level::aggregated(down, 100 - down).unwrap();
        let bounds = level.repair_rate(ExitMethod::HaddadMoreaux).unwrap().bounds;
        assert!((printed..printed * 1.01).contains(&bounds.lower), "{bounds}");
    }
}

#[test]
fn repair_rates_hold_for_the_unaggregated_chain() {
    let level = Level::unaggregated(5).unwrap();
    assert_eq!(level.states(), 2002);
    // Gauss-Seidel sweeps for the probability of a repair and the mean stay. The last two states are outside.
    let mut values = vec![[0.0; 2]; 2004];
    values[2002][0] = 1.0;
    for state in (0..100).flat_map(|_| (0..2002).rev()) {
        let (mut sums, mut out) = ([0.0, 1.0], 0.0);
        for transition in level.model.row(state) {
            let rate = transition.lower.value();
            sums = [0, 1].map(|which| sums[which] + rate * values[transition.target][which]);
            out += rate;
        }
        values[state] = sums.map(|sum| sum / out);
    }
    let truth = values[..2002].iter().map(|[p, h]| Interval::point(p / h)).reduce(Interval::hull).unwrap();
    let holds = |bounds: Interval| bounds.lower <= truth.lower * (1.0 + 1e-12) && truth.upper <= bounds.upper;
    assert!(repair_rate::compare(5).unwrap().iter().all(|rate| holds(rate.0.bounds)));
    let own = level.repair_rate(ExitMethod::Sharp).unwrap().bounds;
    assert!(holds(own) && own.width() <= truth.width() * (1.0 + 3e-6), "{own} for {truth}");
}
