//! Shares the parts of one pass between the calling thread and its helpers.

use std::sync::{Mutex, PoisonError};

/// Runs `task` on each part and returns the results in order.
///
/// The caller works too, as waking it would take a good share of a short pass. It starts at the front and the helpers
/// at the back, so that from pass to pass a part tends to stay in the same cache.
pub(super) fn share_out<P: Send, R: Send>(
    helpers: &rayon::ThreadPool,
    parts: Vec<P>,
    task: impl Fn(P) -> R + Sync,
) -> Vec<R> {
    let mut results: Vec<Option<R>> = parts.iter().map(|_| None).collect();
    let helping = helpers.current_num_threads().min(parts.len().saturating_sub(1));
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
    helpers.in_place_scope(|scope| {
        (0..helping).for_each(|_| scope.spawn(|_| work(false)));
        work(true);
    });
    results.into_iter().flatten().collect()
}
