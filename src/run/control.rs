//! The clock, the observer and the threads of one computation.

use super::threads::Helpers;
use super::{Options, Progress, Status};
use crate::numeric::check_floating_point_mode;
use crate::{Error, Result};
use std::cell::{Cell, OnceCell};
use std::time::{Duration, Instant};

/// The observer hears of the first checkpoint and then at most this often.
const REPORT_INTERVAL: Duration = Duration::from_millis(20);

/// A pass over fewer transitions than this is not worth waking threads for.
const PARALLEL_WORK: usize = 100_000;

/// One computation under way. It is not `Sync`, which keeps the observer on the calling thread.
pub(crate) struct Run<'a> {
    pub options: &'a Options,
    started: Instant,
    last_report: Cell<Option<Instant>>,
    stopped: Cell<Option<Status>>,
    iterations: Cell<u64>,
    iterations_ran_out: Cell<bool>,
    helpers: OnceCell<Option<Helpers>>,
}

impl<'a> Run<'a> {
    pub fn new(options: &'a Options) -> Result<Self> {
        check_floating_point_mode()?;
        if !(options.precision > 0.0 && options.precision.is_finite()) {
            return Err(Error::argument(format!(
                "the precision must be positive, not {}",
                options.precision
            )));
        }
        Ok(Self {
            options,
            started: Instant::now(),
            last_report: Cell::new(None),
            stopped: Cell::new(None),
            iterations: Cell::new(0),
            iterations_ran_out: Cell::new(false),
            helpers: OnceCell::new(),
        })
    }

    /// A checkpoint: reports progress, and says whether to go on. Once false, it stays false.
    pub fn proceed(&self, phase: &'static str, done: u64, total: u64) -> bool {
        if self.stopped.get().is_some() {
            return false;
        }
        if self.options.time_limit.is_none() && self.options.observer.is_none() {
            return true;
        }
        let now = Instant::now();
        if self.options.time_limit.is_some_and(|limit| now - self.started >= limit) {
            self.stopped.set(Some(Status::TimeLimit));
        } else if let Some(observer) = &self.options.observer
            && self.last_report.get().is_none_or(|last| now - last >= REPORT_INTERVAL)
        {
            self.last_report.set(Some(now));
            if observer(Progress { phase, done, total }).is_break() {
                self.stopped.set(Some(Status::Cancelled));
            }
        }
        self.stopped.get().is_none()
    }

    /// Whether a loop that has `done` iterations behind it may begin another. Counts it if so.
    pub fn may_iterate(&self, done: u64) -> bool {
        let allowed = self.options.max_iterations.is_none_or(|limit| done < limit);
        if allowed {
            self.iterations.set(self.iterations.get().max(done + 1));
        } else {
            self.iterations_ran_out.set(true);
        }
        allowed
    }

    /// Records that a method's own budget of work ran out, which counts as the iterations running out.
    pub fn note_budget_spent(&self) {
        self.iterations_ran_out.set(true);
    }

    /// The most iterations that one loop has begun.
    pub fn iterations(&self) -> u64 {
        self.iterations.get()
    }

    /// Whether the time ran out or the observer cancelled.
    pub fn is_stopped(&self) -> bool {
        self.stopped.get().is_some()
    }

    /// The status of a result that has or has not reached its goal.
    pub fn status(&self, converged: bool) -> Status {
        match self.stopped.get() {
            _ if converged => Status::Converged,
            Some(status) => status,
            None if self.iterations_ran_out.get() => Status::IterationLimit,
            None => Status::PrecisionLimit,
        }
    }

    /// Options for a computation inside this one: the time that is left, the observer and the threads.
    pub fn inner_options(&self, precision: f64) -> Options {
        let left = self.options.time_limit.map(|limit| limit.saturating_sub(self.started.elapsed()));
        Options {
            time_limit: if self.is_stopped() { Some(Duration::ZERO) } else { left },
            threads: self.options.threads,
            observer: self.options.observer.clone(),
            ..Options::with_precision(precision)
        }
    }

    /// Stops this computation too if an inner one ran out of time or was cancelled.
    pub fn absorb(&self, inner: Status) {
        if matches!(inner, Status::TimeLimit | Status::Cancelled) && !self.is_stopped() {
            self.stopped.set(Some(inner));
        }
    }

    /// Runs `task` on each part and returns the results in order. Uses threads if `work`, in transitions,
    /// is large. Callers cut the parts without regard to the threads, so results do not depend on them.
    pub fn map_parts<P: Send, R: Send>(
        &self,
        work: usize,
        parts: Vec<P>,
        task: impl Fn(P) -> R + Sync + Send,
    ) -> Vec<R> {
        let helpers = || self.helpers.get_or_init(|| Helpers::start(self.options.threads)).as_ref();
        match (work >= PARALLEL_WORK && parts.len() > 1).then(helpers).flatten() {
            Some(helpers) => helpers.share_out(parts, task),
            None => parts.into_iter().map(task).collect(),
        }
    }
}
