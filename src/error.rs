//! The one error type of the library.

use std::fmt;
use std::path::{Path, PathBuf};

/// The result of every fallible call.
pub type Result<T> = std::result::Result<T, Error>;

/// What kind of thing went wrong. An unfinished solve is no error: see [`crate::Status`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument or option is out of range or does not fit the model.
    InvalidArgument,
    /// The numbers do not describe a set of Markov chains.
    InvalidModel,
    /// A file or property is not well formed.
    Syntax,
    /// The input is valid, but the library or the chosen method does not answer it.
    Unsupported,
    /// A file could not be read or written.
    Io,
    /// A settable limit was exceeded.
    LimitExceeded,
    /// Memory could not be allocated.
    OutOfMemory,
    /// A callback of the host reported a failure.
    Callback,
    /// The thread does not round to nearest, or flushes subnormal numbers to zero.
    FloatingPointMode,
}

/// An error with its cause and, where they apply, the file, line and state.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    file: Option<PathBuf>,
    line: Option<usize>,
    state: Option<usize>,
}

impl Error {
    /// An error without a place.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details { kind, message: message.into(), file: None, line: None, state: None }))
    }

    pub(crate) fn argument(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidArgument, message)
    }

    pub(crate) fn model(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidModel, message)
    }

    pub(crate) fn syntax(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Syntax, message)
    }

    pub(crate) fn unsupported(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsupported, message)
    }

    /// Names the file, unless one is named already.
    pub fn in_file(mut self, file: impl AsRef<Path>) -> Self {
        self.0.file.get_or_insert_with(|| file.as_ref().to_owned());
        self
    }

    /// Names the line, counted from 1, unless one is named already.
    pub fn at_line(mut self, line: usize) -> Self {
        self.0.line.get_or_insert(line);
        self
    }

    /// Names the state, counted from 0, unless one is named already.
    pub fn at_state(mut self, state: usize) -> Self {
        self.0.state.get_or_insert(state);
        self
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The file at fault.
    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// The state at fault, counted from 0.
    pub fn state(&self) -> Option<usize> {
        self.0.state
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.file(), self.line()) {
            (Some(file), Some(line)) => write!(f, "{}, line {line}: ", file.display())?,
            (Some(file), None) => write!(f, "{}: ", file.display())?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        if let Some(state) = self.state() {
            write!(f, "state {state}: ")?;
        }
        f.write_str(self.message())
    }
}

impl std::error::Error for Error {}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        error.downcast::<Error>().unwrap_or_else(|other| Self::new(ErrorKind::Io, other.to_string()))
    }
}

impl From<std::collections::TryReserveError> for Error {
    fn from(_: std::collections::TryReserveError) -> Self {
        Self::new(ErrorKind::OutOfMemory, "not enough memory")
    }
}
