//! The helper threads of one computation, and how they share a pass with the calling thread.

use std::sync::{Mutex, PoisonError};
use std::thread::{self, JoinHandle};

/// A pool of our own, since the global one belongs to the host.
pub(super) struct Helpers {
    /// Dropped first, which tells the threads to end.
    pool: rayon::ThreadPool,
    _threads: Joined,
}

/// Waits for its threads when dropped, so that none outlives the call and a host may unload the library.
#[derive(Default)]
struct Joined(Vec<JoinHandle<()>>);

impl Drop for Joined {
    fn drop(&mut self) {
        self.0.drain(..).for_each(|thread| drop(thread.join()));
    }
}

impl Helpers {
    /// Enough for `threads` with the caller, where 0 means one a core. `None` if none is needed, or to be had.
    pub fn start(threads: usize) -> Option<Self> {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let helpers = if threads == 0 { cores } else { threads.min(4 * cores) } - 1;
        let mut started = Joined::default();
        let builder = rayon::ThreadPoolBuilder::new().num_threads(helpers).spawn_handler(|helper| {
            thread::Builder::new().spawn(|| helper.run()).map(|thread| started.0.push(thread))
        });
        let pool = (helpers > 0).then(|| builder.build())?.ok()?;
        Some(Self { pool, _threads: started })
    }

    /// Runs `task` on each part and returns the results in order.
    ///
    /// The caller works too, as waking it would take a good share of a short pass. It starts at the front and the
    /// helpers at the back, so that from pass to pass a part tends to stay in the same cache.
    pub fn share_out<P: Send, R: Send>(&self, parts: Vec<P>, task: impl Fn(P) -> R + Sync) -> Vec<R> {
        let mut results: Vec<Option<R>> = parts.iter().map(|_| None).collect();
        let helping = self.pool.current_num_threads().min(parts.len().saturating_sub(1));
        let queue = Mutex::new(parts.into_iter().zip(&mut results));
        let take = |is_caller: bool| {
            let mut queue = queue.lock().unwrap_or_else(PoisonError::into_inner);
            if is_caller { queue.next() } else { queue.next_back() }
        };
        let work = |is_caller: bool| {
            while let Some((part, result)) = take(is_caller) {
                *result = Some(task(part));
            }
        };
        let pool = &self.pool;
        let work_together = || {
            pool.in_place_scope(|scope| {
                (0..helping).for_each(|_| scope.spawn(|_| work(false)));
                work(true);
            });
        };
        if rayon::current_thread_index().is_none() {
            work_together();
        } else {
            // A thread of the host's pool would run the host's other jobs while it waits, whatever locks it holds.
            thread::scope(|scope| {
                if thread::Builder::new().spawn_scoped(scope, work_together).is_err() {
                    work(true);
                }
            });
        }
        results.into_iter().flatten().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::Barrier;
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::time::Duration;

    #[test]
    fn a_pass_runs_no_job_of_the_host() {
        let host = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        let (has_run, both_began) = (AtomicBool::new(false), Barrier::new(2));
        host.scope(|scope| {
            scope.spawn(|_| has_run.store(true, Ordering::SeqCst));
            // The helper takes the longer part, so the caller has to wait.
            let results = Helpers::start(2).unwrap().share_out(vec![0, 30], |pause| {
                both_began.wait();
                thread::sleep(Duration::from_millis(pause));
                pause
            });
            assert_eq!((results, has_run.load(Ordering::SeqCst)), (vec![0, 30], false));
        });
    }
}
