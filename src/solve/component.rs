//! Encloses the values or the gain of one component, with as much effort as the precision needs.

use super::checker::{Candidate, Equations};
use super::iteration::{Iteration, Proof, Proposal};
use super::linear::Correctable;
use super::policy::Policy;
use super::slack::Slack;
use crate::numeric::{DoubleDouble, FixedPoint, Interval, Side};
use crate::run::Run;
use crate::{Result, Status};

/// Rounding alone leaves results about this wide, relatively, so more digits would be wasted.
const ROUNDING_WIDTH: f64 = 1e-11;

/// If iteration fails on a chain that is left sooner than this, it is not for lack of digits.
const STIFF_JUMPS: f64 = 1e15;

/// The most times that margins are narrowed in one precision.
const MAX_ATTEMPTS: usize = 5;

/// What is wanted of one component.
pub(super) struct Request<'a> {
    pub equations: Equations<'a>,
    /// Whether the gain is sought and not the values.
    pub long_run: bool,
    /// Whether some chain may never leave, or in a long-run system have several closed classes.
    pub may_trap: bool,
    /// The relative width of the inputs, and how much may be added to it.
    pub inherited: f64,
    pub budget: f64,
}

/// Narrows `bounds`, which has one entry a state or one for the gain. If `witness` is given, it receives the best
/// chain found, as the weights of the states' edges in order. `places` is scratch space for [`Policy::new`].
pub(super) fn narrow(
    request: &Request,
    bounds: &mut [Interval],
    mut witness: Option<&mut Vec<f64>>,
    places: &mut [u32],
    run: &Run,
) -> Result<()> {
    let policy = Policy::new(request.equations, places, run)?;
    let mut iteration = Iteration::new(request.equations, policy, request.long_run, request.may_trap, run)?;
    let needs_more = |bounds: &[Interval]| {
        added_width(request, bounds) > request.budget.max(ROUNDING_WIDTH)
            && run.status(false) == Status::PrecisionLimit
    };
    loop {
        attempt::<DoubleDouble>(request, &mut iteration, bounds, witness.as_deref_mut(), false)?;
        if needs_more(bounds) && (iteration.solver.is_direct() || iteration.solver.jumps() > STIFF_JUMPS) {
            attempt::<FixedPoint>(request, &mut iteration, bounds, witness.as_deref_mut(), false)?;
        }
        let solver = &mut iteration.solver;
        if !(needs_more(bounds) && !solver.is_direct() && solver.make_direct(&iteration.policy.system)?) {
            break;
        }
    }
    if needs_more(bounds) && added_width(request, bounds) > 0.1 {
        attempt::<DoubleDouble>(request, &mut iteration, bounds, witness, true)?;
    }
    Ok(())
}

/// Narrows `bounds` as far as one precision allows, or the budget asks.
fn attempt<V: Correctable>(
    request: &Request,
    iteration: &mut Iteration,
    bounds: &mut [Interval],
    mut witness: Option<&mut Vec<f64>>,
    is_uniform: bool,
) -> Result<()> {
    let Some(mut settled) = iteration.start::<V>()? else { return Ok(()) };
    let budget = request.budget.clamp(1e-15, 1e-3);
    let mut slack = Slack { relative: 1e-2 * budget, spread: 0.1 * budget, is_uniform };
    let (mut last_width, mut attempts) = (f64::INFINITY, 0);
    while attempts < MAX_ATTEMPTS && iteration.settle(&mut settled, slack)? {
        let (mut proposal, snapshot) =
            (settled.copy(iteration.run)?, iteration.policy.snapshot(iteration.run)?);
        let upper = iteration.prove(&mut proposal, true, Side::Upper, slack)?;
        iteration.restore(&snapshot);
        match upper {
            Proof::Accepted => record(request, &proposal, Side::Upper, bounds),
            Proof::TooSlow => continue,
            Proof::Failed => {}
        }
        // The residuals that are at hand were found with the upper ends of the inputs.
        proposal.values.clone_from(&settled.values);
        proposal.gain = settled.gain;
        if iteration.prove(&mut proposal, request.inherited == 0.0, Side::Lower, slack)? != Proof::Accepted {
            break;
        }
        // The proof of the lower side shows that this chain attains it, but an earlier one may have shown more.
        if let Some(chain) = &mut witness
            && (chain.is_empty() || raises_a_bound(request, &proposal, bounds))
        {
            let proved = Candidate { values: &proposal.values, gain: proposal.gain, side: Side::Lower };
            **chain = iteration.policy.best_weights(request.equations, proved)?;
        }
        record(request, &proposal, Side::Lower, bounds);
        iteration.restore(&snapshot);
        let width = added_width(request, bounds);
        if width <= request.budget
            || upper == Proof::Failed
            || (width.is_finite() && width > 0.5 * last_width)
        {
            break;
        }
        attempts += 1;
        let shrink = (0.1 * budget / width).max(1e-30);
        (slack.relative, slack.spread, last_width) =
            (slack.relative * shrink, slack.spread * shrink * 0.1, width);
    }
    Ok(())
}

/// What a proof on `side` shows of each bound.
fn ends<V: Correctable>(request: &Request, proved: &Proposal<V>, side: Side) -> impl Iterator<Item = f64> {
    let end = move |value: &V| if request.long_run { proved.gain } else { side.beyond(value.rounded()) };
    proved.values.iter().map(end)
}

/// Whether a proof of the lower side shows more than `bounds` do.
fn raises_a_bound<V: Correctable>(request: &Request, proved: &Proposal<V>, bounds: &[Interval]) -> bool {
    let is_raised = |(bound, end): (&Interval, f64)| end - bound.lower > ROUNDING_WIDTH * end.abs();
    bounds.iter().zip(ends(request, proved, Side::Lower)).any(is_raised)
}

fn record<V: Correctable>(request: &Request, proved: &Proposal<V>, side: Side, bounds: &mut [Interval]) {
    for (bound, end) in bounds.iter_mut().zip(ends(request, proved, side)) {
        match side {
            Side::Lower => bound.lower = bound.lower.max(end),
            Side::Upper => bound.upper = bound.upper.min(end),
        }
    }
}

/// The greatest relative width beyond that of the inputs. Values that underflow cannot be helped.
fn added_width(request: &Request, bounds: &[Interval]) -> f64 {
    let width = |bound: &Interval| {
        let size = bound.lower.abs().min(bound.upper.abs());
        match bound.upper - bound.lower {
            width if width < 1e-290 => 0.0,
            _ if bound.contains(0.0) => f64::INFINITY,
            width => width / size,
        }
    };
    let widest = bounds.iter().map(width).fold(0.0, f64::max);
    if request.inherited.is_finite() { (widest - request.inherited).max(0.0) } else { 0.0 }
}
