//! The progress bar, and Ctrl-C.

use chainbounds::{Options, Progress};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Once};
use std::time::Duration;

/// Work that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(400);
const REDRAW: Duration = Duration::from_millis(100);
/// What a shell reports for a program that Ctrl-C ended.
const INTERRUPTED_STATUS: i32 = 130;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Runs a computation that reports its progress. The first Ctrl-C makes it, and all later ones, return the
/// bounds reached so far; the second ends the program.
pub fn computing<T>(options: &Options, compute: impl FnOnce(&Options) -> T) -> T {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        // Without the handler Ctrl-C still ends the program.
        let _ = ctrlc::set_handler(|| {
            if INTERRUPTED.swap(true, Ordering::Relaxed) {
                std::process::exit(INTERRUPTED_STATUS);
            }
        });
    });
    let bar = hidden_bar("solving");
    let reported = bar.clone();
    let mut options = options.clone();
    options.observer = Some(Arc::new(move |progress: Progress| {
        reported.set_message(progress.phase);
        if progress.total == 0 {
            reported.unset_length()
        } else {
            reported.set_length(progress.total)
        }
        reported.set_position(progress.done);
        if INTERRUPTED.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }));
    showing(&bar, || compute(&options))
}

/// Runs work that reports no progress.
pub fn waiting<T>(phase: &'static str, work: impl FnOnce() -> T) -> T {
    showing(&hidden_bar(phase), work)
}

fn hidden_bar(phase: &'static str) -> ProgressBar {
    ProgressBar::with_draw_target(None, ProgressDrawTarget::hidden()).with_message(phase)
}

/// Draws the bar from a thread of its own, so that the clock moves between reports.
fn showing<T>(bar: &ProgressBar, work: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    let (working, ended) = mpsc::channel::<()>();
    let draw = move || {
        let mut pause = PATIENCE;
        while ended.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
            let template = match bar.length() {
                Some(_) => "{spinner} {elapsed} {msg} {wide_bar} {percent}%",
                None => "{spinner} {elapsed} {msg}",
            };
            bar.set_style(
                ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()),
            );
            if std::mem::replace(&mut pause, REDRAW) == PATIENCE {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            bar.tick();
        }
        bar.finish_and_clear();
    };
    std::thread::scope(|scope| {
        // The work matters more than its bar, so it goes on without a thread.
        let _ = std::thread::Builder::new().spawn_scoped(scope, draw);
        let _working = working;
        work()
    })
}
