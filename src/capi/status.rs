//! Status codes, the last error, and the guard around every call.

use crate::numeric::check_floating_point_mode;
use crate::{ErrorKind, Result};
use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// `CB_OK` or a `CB_ERROR_` code. Later versions may add codes.
pub type cb_status = i32;

/// The call succeeded.
pub const CB_OK: cb_status = 0;
/// A null pointer, a wrong size, a short buffer, or a value that is out of range or does not fit the model.
pub const CB_ERROR_ARGUMENT: cb_status = 1;
/// The numbers do not describe a set of Markov chains.
pub const CB_ERROR_MODEL: cb_status = 2;
/// A file or property is not well formed.
pub const CB_ERROR_SYNTAX: cb_status = 3;
/// The input is valid, but the library or the chosen method does not answer it.
pub const CB_ERROR_UNSUPPORTED: cb_status = 4;
/// A file could not be read or written.
pub const CB_ERROR_IO: cb_status = 5;
/// A settable limit was exceeded.
pub const CB_ERROR_LIMIT: cb_status = 6;
/// Memory could not be allocated.
pub const CB_ERROR_MEMORY: cb_status = 7;
/// A callback reported a failure.
pub const CB_ERROR_CALLBACK: cb_status = 8;
/// The thread does not round to nearest, or flushes subnormal numbers to zero.
pub const CB_ERROR_FLOATING_POINT_MODE: cb_status = 9;
/// A defect of the library was caught. Please report it.
pub const CB_ERROR_INTERNAL: cb_status = 10;

#[derive(Default)]
struct LastError {
    message: CString,
    line: Option<usize>,
    state: Option<usize>,
}

thread_local! {
    static LAST_ERROR: RefCell<LastError> = RefCell::default();
}

/// Runs the body of a call: refuses another floating-point mode, catches panics, and keeps the message.
pub(super) fn guard(body: impl FnOnce() -> Result<()>) -> cb_status {
    let (status, last) =
        match catch_unwind(AssertUnwindSafe(|| check_floating_point_mode().and_then(|()| body()))) {
            Ok(Ok(())) => return CB_OK,
            Ok(Err(error)) => {
                let message = c_string(&error.to_string());
                (status_of(error.kind()), LastError { message, line: error.line(), state: error.state() })
            }
            Err(panic) => {
                let text = panic.downcast_ref::<String>().map(String::as_str);
                let cause = text.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("unknown cause");
                let message = c_string(&format!("internal error: {cause}"));
                (CB_ERROR_INTERNAL, LastError { message, ..LastError::default() })
            }
        };
    // A thread that is shutting down has lost its storage, and gets the status alone.
    let _ = LAST_ERROR.try_with(|slot| slot.replace(last));
    status
}

fn status_of(kind: ErrorKind) -> cb_status {
    match kind {
        ErrorKind::InvalidArgument => CB_ERROR_ARGUMENT,
        ErrorKind::InvalidModel => CB_ERROR_MODEL,
        ErrorKind::Syntax => CB_ERROR_SYNTAX,
        ErrorKind::Unsupported => CB_ERROR_UNSUPPORTED,
        ErrorKind::Io => CB_ERROR_IO,
        ErrorKind::LimitExceeded => CB_ERROR_LIMIT,
        ErrorKind::OutOfMemory => CB_ERROR_MEMORY,
        ErrorKind::Callback => CB_ERROR_CALLBACK,
        ErrorKind::FloatingPointMode => CB_ERROR_FLOATING_POINT_MODE,
    }
}

/// `text` for C, with any NUL replaced.
pub(super) fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\u{fffd}")).unwrap_or_default()
}

/// The message of the last call that failed on this thread, or "". Valid until the next one fails.
#[unsafe(no_mangle)]
pub extern "C" fn cb_last_error() -> *const c_char {
    LAST_ERROR.try_with(|last| last.borrow().message.as_ptr()).unwrap_or(c"".as_ptr())
}

/// The line, counted from 1, that `cb_last_error` names, or -1.
#[unsafe(no_mangle)]
pub extern "C" fn cb_last_error_line() -> i64 {
    place(|last| last.line)
}

/// The state, counted from 0, that `cb_last_error` names, or -1.
#[unsafe(no_mangle)]
pub extern "C" fn cb_last_error_state() -> i64 {
    place(|last| last.state)
}

fn place(field: fn(&LastError) -> Option<usize>) -> i64 {
    LAST_ERROR.try_with(|last| field(&last.borrow())).ok().flatten().map_or(-1, |place| place as i64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status() {
        assert_eq!(guard(|| panic!("state {} is lost", 7)), CB_ERROR_INTERNAL);
        LAST_ERROR.with_borrow(|last| assert_eq!(&*last.message, c"internal error: state 7 is lost"));
    }
}
