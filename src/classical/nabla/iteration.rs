//! The iteration over all chains `L^s`, which a host can step.

use super::Start;
use super::goal::{Goal, whole_chain};
use super::matrix::{Chain, LowerMatrix, check_order};
use crate::classical::rows::{Question, Steps};
use crate::numeric::Interval;
use crate::run::Run;
use crate::{Error, Measure, Model, Options, Result, Status, memory};

/// The chains are kept between steps while their vectors have at most this many entries in all: 32 MiB.
const KEPT_ENTRIES: usize = 1 << 20;

/// IVL and IVU on one chain, or Algorithm 2 on a set, one step at a time. It is a valid bound after any step.
///
/// A set has one chain for each state. Beyond 1,024 states they are not kept, and every [`Self::advance`]
/// runs them again from the start, one after another: take many steps in one call there.
///
/// ```
/// use chainbounds::classical::nabla::{Iteration, Start};
/// use chainbounds::{ChainType, ModelBuilder, Options};
/// let mut builder = ModelBuilder::new(ChainType::Dtmc);
/// for (from, to, probability) in [(0, 0, 0.75), (0, 1, 0.25), (1, 0, 0.5), (1, 1, 0.5)] {
///     builder.add(from, to, probability)?;
/// }
/// let mut iteration = Iteration::stationary(&builder.build(2)?, &Start::default())?;
/// while iteration.gap() > 1e-9 {
///     iteration.advance(1, &Options::default())?;
///     assert!(iteration.envelope()[0].contains(2.0 / 3.0));
/// }
/// # Ok::<(), chainbounds::Error>(())
/// ```
pub struct Iteration {
    matrix: LowerMatrix,
    goal: Option<Goal>,
    chains: usize,
    /// Every chain after `steps` steps, or none.
    kept: Vec<Chain>,
    steps: u64,
    summary: Summary,
}

/// What the chains say together.
struct Summary {
    envelope: Vec<Interval>,
    value: Interval,
    gap: f64,
    /// The greatest share of a chain's value that further steps can remove.
    error: f64,
    /// Whether the last step changed any chain.
    moved: bool,
}

impl Summary {
    fn empty(states: usize) -> Result<Self> {
        let envelope = memory::filled(Interval::EMPTY, states)?;
        Ok(Self { envelope, value: Interval::EMPTY, gap: 0.0, error: 0.0, moved: false })
    }

    fn add(&mut self, envelope: &[Interval], goal: Option<&Goal>, moved: bool) {
        self.envelope.iter_mut().zip(envelope).for_each(|(all, &one)| *all = all.hull(one));
        self.gap = self.gap.max(envelope.iter().map(|x| x.upper - x.lower).sum());
        self.moved |= moved;
        if let Some((value, error)) = goal.map(|goal| goal.value(envelope)) {
            (self.value, self.error) = (self.value.hull(value), self.error.max(error));
        }
    }
}

impl Iteration {
    /// Iterates towards the stationary distribution. Fails with [`crate::ErrorKind::Unsupported`] where
    /// the column minima are all 0.
    pub fn stationary(model: &Model, start: &Start) -> Result<Self> {
        Self::new(whole_chain(Steps::new(model)?, start)?, None)
    }

    /// Iterates towards a long-run measure, or the expected time or reward from `from` to a target.
    ///
    /// With a target the iterated chain is the paper's ergodic one. Its state 0 stands for all targets and
    /// the other states follow in their order; the envelope and `start` are numbered that way.
    pub fn measure(model: &Model, measure: &Measure, from: usize, start: &Start) -> Result<Self> {
        let question = Question::new(model, measure, super::METHOD)?;
        if from >= model.states() || question.target.is_some_and(|target| target.contains(from)) {
            return Err(Error::argument("the start must be a state outside the target").at_state(from));
        }
        Self::answering(Steps::new(model)?, &question, from, start)
    }

    pub(super) fn answering(steps: Steps, question: &Question, from: usize, start: &Start) -> Result<Self> {
        let (matrix, goal) = Goal::new(steps, question, from, start)?;
        Self::new(matrix, Some(goal))
    }

    fn new(matrix: LowerMatrix, goal: Option<Goal>) -> Result<Self> {
        crate::numeric::check_floating_point_mode()?;
        let mut summary = Summary::empty(matrix.states())?;
        summary.add(&matrix.first_envelope()?, goal.as_ref(), true);
        Ok(Self { chains: matrix.chains(), matrix, goal, kept: Vec::new(), steps: 0, summary })
    }

    /// Takes `steps` more steps and returns [`Status::Converged`]. If the time limit or the observer of
    /// `options` stops it, returns that status and leaves the iteration where it was.
    pub fn advance(&mut self, steps: u64, options: &Options) -> Result<Status> {
        let run = Run::new(options)?;
        let done = steps == 0 || self.pass(steps, &run)?;
        Ok(run.status(done))
    }

    /// The steps taken.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// For each state, bounds on its stationary probability in every chain: `min X` and `max Y`.
    pub fn envelope(&self) -> &[Interval] {
        &self.summary.envelope
    }

    /// Bounds on the measure in every chain, if one was given.
    pub fn value(&self) -> Option<Interval> {
        self.goal.as_ref().map(|_| self.summary.value)
    }

    /// The greatest `|Y| - |X|` of one chain. It tends to 0, while the envelope of a set keeps a width.
    pub fn gap(&self) -> f64 {
        self.summary.gap
    }

    fn keeps_chains(&self) -> bool {
        self.chains == 1 || self.chains * self.matrix.states() <= KEPT_ENTRIES
    }

    /// Moves every chain on by `more` steps. False if the run was stopped first.
    fn pass(&mut self, more: u64, run: &Run) -> Result<bool> {
        let (states, total) = (self.matrix.states(), self.steps.saturating_add(more));
        let (mut summary, mut sums) = (Summary::empty(states)?, memory::filled(Interval::ZERO, states)?);
        let (mut earlier, mut kept) = (std::mem::take(&mut self.kept).into_iter(), Vec::new());
        for column in 0..self.chains {
            let (mut chain, taken) = match earlier.next() {
                Some(chain) => (chain, self.steps),
                None => (self.matrix.start(column)?, 0),
            };
            let mut moved = true;
            for step in taken..total {
                let progress =
                    if self.keeps_chains() { (step, 0) } else { (column as u64, self.chains as u64) };
                if !run.proceed(super::METHOD, progress.0, progress.1) {
                    return Ok(false);
                }
                moved = self.matrix.step(&mut chain, &mut sums);
                if !moved {
                    break;
                }
            }
            check_order(&chain.envelope)?;
            summary.add(&chain.envelope, self.goal.as_ref(), moved);
            if self.keeps_chains() {
                memory::push(&mut kept, chain)?;
            }
        }
        summary.envelope.iter_mut().for_each(|x| x.upper = x.upper.min(1.0));
        (self.summary, self.kept, self.steps) = (summary, kept, total);
        Ok(true)
    }

    /// Iterates to the precision or a limit. `budget` counts down the multiplications that are left.
    pub(super) fn finish(&mut self, run: &Run, budget: &mut f64) -> Result<Status> {
        let (precision, limit) = (run.options.precision, run.options.max_iterations.unwrap_or(u64::MAX));
        loop {
            let Summary { gap, error, moved, .. } = self.summary;
            if gap <= precision && (error <= precision || !moved) {
                return Ok(Status::Converged);
            }
            if !moved {
                return Ok(Status::PrecisionLimit);
            }
            // Chains that are not kept start again, so their passes grow until the predicted end.
            let predicted = ((gap / precision).ln() / self.matrix.contraction()) as u64;
            let wanted = predicted.clamp(self.steps / 2, self.steps.saturating_mul(7)).max(1);
            let (wanted, repeated) = if self.keeps_chains() { (1, 0) } else { (wanted, self.steps) };
            let more = wanted.min(limit - self.steps);
            // A small pass costs more than its multiplications.
            *budget -=
                (more as f64 + repeated as f64) * self.chains as f64 * (self.matrix.work() + 200) as f64;
            if more == 0 || *budget < 0.0 {
                return Ok(Status::IterationLimit);
            }
            if !self.pass(more, run)? {
                return Ok(run.status(false));
            }
        }
    }
}
