//! The settings of a computation, and the progress callback.

use super::pointers::{self, Growable};
use super::status::c_string;
use crate::numeric::check_floating_point_mode;
use crate::{Error, ErrorKind, Observer, Options, Progress, Result};
use std::ffi::{c_char, c_void};
use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

/// From a callback: go on.
pub const CB_CONTINUE: i32 = 0;
/// From a progress callback: stop. The call succeeds with wider bounds and the outcome `CB_CANCELLED`.
pub const CB_STOP: i32 = 1;
/// From a callback, like any other value: give up. The call returns `CB_ERROR_CALLBACK`.
#[allow(dead_code)] // Only callers name it.
pub const CB_FAIL: i32 = -1;

/// Hears that `done` of `total` units of `phase` are done; `total` is 0 if it is unknown. `phase` is valid
/// until the callback returns `CB_CONTINUE`, `CB_STOP` or `CB_FAIL`.
pub type cb_progress_callback =
    Option<unsafe extern "C" fn(user_data: *mut c_void, phase: *const c_char, done: u64, total: u64) -> i32>;

/// The settings of a computation. A null pointer gives the defaults.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct cb_options {
    /// `sizeof(cb_options)`.
    pub size: usize,
    /// The relative distance from the true extreme at which an end counts as converged; 0 for 1e-6.
    pub precision: f64,
    /// The most seconds of wall time; 0 for no limit.
    pub time_limit: f64,
    /// The most iterations; 0 for no limit.
    pub max_iterations: u64,
    /// The most threads; 0 for one a core. Results do not depend on it.
    pub threads: u32,
    /// Not 0 to have an unbounded measure give its extreme chain: see `cb_result_witness`.
    pub witness: u32,
    /// The states whose bounds must reach the precision; null for all. The others are still valid.
    pub focus: *const u8,
    /// The length of `focus`: the number of states.
    pub focus_length: usize,
    /// Hears of progress and may cancel; may be null.
    pub progress: cb_progress_callback,
    /// Passed to `progress`.
    pub user_data: *mut c_void,
}

// SAFETY: a C struct of numbers and nullable pointers that starts with its size and has no padding.
unsafe impl Growable for cb_options {}

/// The host's callback with its data.
struct Listener {
    callback: unsafe extern "C" fn(*mut c_void, *const c_char, u64, u64) -> i32,
    user_data: *mut c_void,
}

// SAFETY: an observer is only ever called on the thread that made the call.
unsafe impl Send for Listener {}
// SAFETY: as above.
unsafe impl Sync for Listener {}

impl Listener {
    fn report(&self, progress: Progress) -> Result<ControlFlow<()>> {
        let phase = c_string(progress.phase);
        // SAFETY: the host vouches for its callback and data throughout the call.
        let reply = unsafe { (self.callback)(self.user_data, phase.as_ptr(), progress.done, progress.total) };
        check_floating_point_mode()?;
        match reply {
            CB_CONTINUE => Ok(ControlFlow::Continue(())),
            CB_STOP => Ok(ControlFlow::Break(())),
            _ => Err(Error::new(ErrorKind::Callback, format!("the progress callback returned {reply}"))),
        }
    }

    fn into_observer(self, failure: Arc<OnceLock<Error>>) -> Observer {
        Arc::new(move |progress| {
            if failure.get().is_some() {
                return ControlFlow::Break(());
            }
            self.report(progress).unwrap_or_else(|error| {
                failure.get_or_init(|| error);
                ControlFlow::Break(())
            })
        })
    }
}

/// Runs `compute` with the caller's options, and fails if their callback did. `compute` must not keep them.
pub(super) unsafe fn with_options<T>(
    pointer: *const cb_options,
    compute: impl FnOnce(&Options) -> Result<T>,
) -> Result<T> {
    // SAFETY: the header's contract on pointers.
    let given = unsafe { pointers::read_struct_or_default(pointer, "options") }?;
    if given.time_limit.is_nan() || given.time_limit < 0.0 {
        return Err(Error::argument(format!("{} is not a valid `time_limit`", given.time_limit)));
    }
    // SAFETY: the header's contract on pointers.
    let focus = || unsafe { pointers::state_set(given.focus, given.focus_length, "focus") };
    let failure = Arc::new(OnceLock::new());
    let listener = given.progress.map(|callback| Listener { callback, user_data: given.user_data });
    let options = Options {
        precision: if given.precision == 0.0 { Options::default().precision } else { given.precision },
        max_iterations: (given.max_iterations > 0).then_some(given.max_iterations),
        time_limit: Duration::try_from_secs_f64(given.time_limit).ok().filter(|_| given.time_limit > 0.0),
        threads: given.threads as usize,
        witness: given.witness != 0,
        focus: (!given.focus.is_null()).then(focus).transpose()?,
        observer: listener.map(|listener| listener.into_observer(failure.clone())),
    };
    let outcome = compute(&options);
    failure.get().map_or(outcome, |error| Err(error.clone()))
}
