//! The command line.

mod arguments;
mod axis;
mod check;
mod conditional;
mod curve;
mod distribution;
mod info;
mod input;
mod json;
mod lump;
mod method;
mod monitor;
mod output;
mod plot;
mod times;
mod witness;

use arguments::{Arguments, Command};
use chainbounds::{Error, ErrorKind, Status, format};
use clap::Parser;
use std::io::{self, Write};
use std::process::ExitCode;

const BAD_INPUT: u8 = 1;
const PRECISION_NOT_REACHED: u8 = 3;

/// Why a command did not finish.
enum Failure {
    Input(Error),
    /// Flags that do not go together.
    Usage(String),
    /// The causes are on standard error already.
    Reported,
    /// Nobody reads the output any more, as after `| head`.
    PipeClosed,
}

type Outcome<T> = Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

/// Files go through the library, so this is a failure of standard output.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::PipeClosed,
            _ => Self::Input(Error::new(ErrorKind::Io, error.to_string()).in_file("standard output")),
        }
    }
}

fn run(command: Command, out: &mut impl Write) -> Outcome<Status> {
    match command {
        Command::Check(arguments) => check::run(&arguments, out),
        Command::Curve(arguments) => curve::run(&arguments, out),
        Command::Stationary(arguments) => arguments.run(out),
        Command::Transient(arguments) => arguments.run(out),
        Command::Forward(arguments) => arguments.run(out),
        Command::Conditional(arguments) => conditional::run(&arguments, out),
        Command::Lump(arguments) => lump::run(&arguments, out).map(|()| Status::Converged),
        Command::Info { input, json } => info::run(&input, json, out).map(|()| Status::Converged),
        Command::Convert { input, output } => {
            input.check_output(&output)?;
            format::write_model(output, &input.load()?.model)?;
            Ok(Status::Converged)
        }
    }
}

fn main() -> ExitCode {
    let mut out = io::BufWriter::new(io::stdout().lock());
    let outcome = run(Arguments::parse().command, &mut out);
    let flushed = out.flush();
    match outcome.and_then(|status| Ok(flushed.map(|()| status)?)) {
        Ok(Status::Converged) | Err(Failure::PipeClosed) => ExitCode::SUCCESS,
        Ok(_) => PRECISION_NOT_REACHED.into(),
        Err(Failure::Usage(cause)) => {
            clap::Error::raw(clap::error::ErrorKind::ArgumentConflict, cause + "\n").exit()
        }
        Err(Failure::Reported) => BAD_INPUT.into(),
        Err(Failure::Input(error)) => {
            output::complain("error", &error);
            BAD_INPUT.into()
        }
    }
}
