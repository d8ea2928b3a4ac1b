//! The rate out of a set, against every extreme chain and entry state.

use crate::chains::{exact, holds_exactly, stationary};
use chainbounds::truncation::{ExitMethod, ExitRate, Subset, exit_rate};
use chainbounds::{ChainType, ErrorKind, Interval, Model, ModelBuilder, Options, Result, StateSet, Status};
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

/// Source, target, least and greatest rate. After the blocks come the target and one other state.
type Edge = (usize, usize, f64, f64);

fn model(blocks: usize, edges: &[Edge], mut builder: ModelBuilder) -> Model {
    edges.iter().for_each(|&(from, to, lower, upper)| builder.add_interval(from, to, lower, upper).unwrap());
    builder.build(blocks + 2).unwrap()
}

fn rate_with(blocks: usize, edges: &[Edge], jumps: Option<&Model>, method: ExitMethod) -> Result<ExitRate> {
    let model = model(blocks, edges, ModelBuilder::new(ChainType::Ctmc));
    let inside = StateSet::from_indices(blocks + 2, 0..blocks)?;
    let target = StateSet::from_indices(blocks + 2, [blocks])?;
    let mut subset = Subset::new(&model, &inside, &target);
    subset.jumps = jumps;
    exit_rate(&subset, method, &Options::default())
}

fn rate(blocks: usize, edges: &[Edge], method: ExitMethod) -> Interval {
    let rate = rate_with(blocks, edges, None, method).unwrap();
    assert_eq!(rate.status, Status::Converged, "{method:?}: {edges:?}");
    rate.bounds
}

/// The exact rate when the bits of `corner` choose the ends of the intervals, and every exit leads to `entry`.
fn exact_rate(blocks: usize, edges: &[Edge], corner: u32, entry: usize) -> BigRational {
    let place = |block: usize| if block >= blocks { 0 } else { (block + blocks - entry) % blocks };
    let mut rates = vec![vec![BigRational::zero(); blocks]; blocks];
    let mut counted = vec![BigRational::zero(); blocks];
    let mut bits = (0..).map(|bit| corner >> bit & 1 == 1);
    for &(from, to, lower, upper) in edges {
        let rate = exact(if lower < upper && bits.next().unwrap() { upper } else { lower });
        rates[place(from)][place(to)] += &rate;
        if to == blocks {
            counted[place(from)] += rate;
        }
    }
    stationary(rates).iter().zip(counted).map(|(p, rate)| p * rate).sum()
}

#[test]
fn random_sets_against_all_extreme_chains() {
    let mut rng = fastrand::Rng::with_seed(9);
    for _ in 0..150 {
        let blocks = rng.usize(1..6);
        let mut edges = Vec::new();
        for from in 0..blocks {
            let onward = rng.usize(from + 1..blocks + 2);
            for to in (0..blocks + 2).filter(|&to| to != from) {
                let rate = f64::from(rng.u8(1..17)) / 4.0;
                edges.extend((to == onward || rng.bool()).then_some((from, to, rate, rate)));
            }
        }
        for _ in 0..4 {
            let index = rng.usize(..edges.len());
            let edge = &mut edges[index];
            edge.3 *= 2.0;
            edge.2 *= f64::from(edge.1 > edge.0 || rng.bool());
        }
        let intervals = edges.iter().filter(|edge| edge.2 < edge.3).count();
        let chains = (0..1 << intervals).flat_map(|corner| (0..blocks).map(move |entry| (corner, entry)));
        let rates: Vec<_> = chains.map(|(corner, entry)| exact_rate(blocks, &edges, corner, entry)).collect();
        let (least, greatest) = (rates.iter().min().unwrap(), rates.iter().max().unwrap());
        for method in [ExitMethod::Sharp, ExitMethod::HaddadMoreaux, ExitMethod::Carrasco] {
            let bounds = rate(blocks, &edges, method);
            assert!(holds_exactly(bounds, least) && holds_exactly(bounds, greatest), "{method:?}: {edges:?}");
            if method == ExitMethod::Sharp {
                assert!(bounds.lower >= least.to_f64().unwrap() * (1.0 - 2e-6), "{bounds}: {edges:?}");
                assert!(bounds.upper <= greatest.to_f64().unwrap() * (1.0 + 2e-6), "{bounds}: {edges:?}");
            }
        }
    }
}

#[test]
fn the_papers_method_is_exact_for_a_monotone_chain() {
    // Four phases of rate 1, with arrivals at the rate 0.18.
    let edges: Vec<Edge> =
        (0..4).flat_map(|phase| [(phase, phase + 1, 1.0, 1.0), (phase, 5, 0.18, 0.18)]).collect();
    let bounds = rate(4, &edges, ExitMethod::HaddadMoreaux);
    assert!((bounds.lower - 0.19173867).abs() < 1e-8 && (bounds.upper - 1.0).abs() < 1e-12, "{bounds}");
    let carrasco = rate(4, &edges, ExitMethod::Carrasco);
    assert!((carrasco.lower * 4.0 * 1.18f64.powi(4) - 1.0).abs() < 1e-6, "{carrasco}");
}

#[test]
fn a_chain_that_is_not_monotone_is_made_so() {
    // For the longest stays, the exit of block 0 is cut to that of block 1, and the rest goes there: both last 1.
    // For the shortest, block 1 gets the exit of block 0: both last 1/4.
    let bounds = rate(2, &[(0, 2, 4.0, 4.0), (1, 2, 1.0, 1.0)], ExitMethod::HaddadMoreaux);
    assert!((bounds.lower - 1.0).abs() < 1e-12 && (bounds.upper - 4.0).abs() < 1e-12, "{bounds}");
    // Block 1 goes back as block 2 does, and the longest stays are 7, 6 and 4.
    let edges = [(0, 1, 1.0, 1.0), (1, 2, 1.0, 1.0), (2, 0, 1.0, 1.0), (2, 3, 1.0, 1.0)];
    assert!((rate(3, &edges, ExitMethod::HaddadMoreaux).lower - 1.0 / 7.0).abs() < 1e-12);
}

#[test]
fn jump_probabilities_help_and_are_checked() {
    // Both rates come from one activity, so each jump has the probability 1/2, not just 1/3.
    let edges = [(0, 1, 1.0, 2.0), (0, 2, 1.0, 2.0)];
    let lower_end = |jumps: &[Edge]| {
        let jumps = model(1, jumps, ModelBuilder::new(ChainType::Dtmc).lower_only(true));
        rate_with(1, &edges, Some(&jumps), ExitMethod::HaddadMoreaux).map(|rate| rate.bounds.lower)
    };
    assert!((lower_end(&[]).unwrap() - 2.0 / 3.0).abs() < 1e-12);
    assert!((lower_end(&[(0, 1, 0.5, 0.5)]).unwrap() - 1.0).abs() < 1e-12);
    assert_eq!(lower_end(&[(0, 1, 0.9, 0.9)]).unwrap_err().kind(), ErrorKind::InvalidModel);
}

#[test]
fn a_block_that_may_not_move_on() {
    let edges = [(0, 1, 1.0, 1.0), (1, 0, 1.0, 1.0), (1, 2, 0.0, 3.0)];
    let error = rate_with(2, &edges, None, ExitMethod::HaddadMoreaux).unwrap_err();
    assert_eq!((error.kind(), error.state()), (ErrorKind::Unsupported, Some(1)));
    let sharp = rate(2, &edges, ExitMethod::Sharp);
    assert!(sharp.lower == 0.0 && (1.5..1.500002).contains(&sharp.upper), "{sharp}");
    assert_eq!(rate(2, &edges, ExitMethod::Carrasco).lower, 0.0);
}

#[test]
fn bad_subsets() {
    let ctmc = model(1, &[(0, 1, 1.0, 1.0)], ModelBuilder::new(ChainType::Ctmc));
    let dtmc = model(1, &[(0, 1, 1.0, 1.0)], ModelBuilder::new(ChainType::Dtmc));
    let set = |universe, states: &[usize]| StateSet::from_indices(universe, states.iter().copied()).unwrap();
    for (model, inside, target) in [
        (&dtmc, set(3, &[0]), set(3, &[1])),
        (&ctmc, set(3, &[]), set(3, &[1])),
        (&ctmc, set(3, &[0]), set(3, &[0])),
        (&ctmc, set(2, &[0]), set(3, &[1])),
    ] {
        let error = exit_rate(&Subset::new(model, &inside, &target), ExitMethod::Sharp, &Options::default());
        assert_eq!(error.unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
}

#[test]
fn rates_whose_sum_overflows_are_refused() {
    let refusal = rate_with(
        2,
        &[(0, 1, 1e308, 1e308), (0, 1, 1e308, 1e308), (1, 2, 1.0, 1.0)],
        None,
        ExitMethod::HaddadMoreaux,
    )
    .unwrap_err();
    assert_eq!((refusal.kind(), refusal.state()), (ErrorKind::Unsupported, Some(0)));
}
