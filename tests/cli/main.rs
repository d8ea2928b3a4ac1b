//! The command line, run as a user runs it.
#![cfg(feature = "cli")]

mod check;
mod curves;
mod distributions;
mod files;
mod mistakes;
#[cfg(unix)]
mod process;

use serde_json::Value;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use tempfile::TempDir;

/// Each step fails with a probability in [0.1, 0.2], so the MTTF is from 5 to 10 steps.
const UNIT: &str = "# Transitions (IDTMC)\n2 3\n0 0 [0.8,0.9]\n0 1 [0.1,0.2]\n1 1 [1,1]\n";
const UNIT_LABELS: &str = "0=\"init\" 1=\"down\"\n0: 0\n1: 1\n";
const MTTF: &str = r#"T=? [ F "down" ]"#;

/// A folder with `unit.tra` and the files of `examples/pumps.tra`, in which the program runs.
struct Folder(TempDir);

struct Run {
    status: Option<i32>,
    out: String,
    errors: String,
}

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("unit.tra", UNIT);
        folder.write("unit.lab", UNIT_LABELS);
        for name in ["tra", "lab", "sta", "srew", "props"].map(|suffix| format!("pumps.{suffix}")) {
            let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
            std::fs::copy(examples.join(&name), folder.0.path().join(name)).unwrap();
        }
        folder
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The space-separated `words`, then each of `properties` after `-p`.
    fn command(&self, words: &str, properties: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_chainbounds"));
        command.args(words.split_whitespace()).args(properties.iter().flat_map(|property| ["-p", property]));
        command
            .current_dir(self.0.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    fn run_with_input(&self, words: &str, properties: &[&str], input: &str) -> Run {
        let mut child = self.command(words, properties).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        child.wait_with_output().unwrap().into()
    }

    fn run(&self, words: &str, properties: &[&str]) -> Run {
        self.run_with_input(words, properties, "")
    }

    /// The first result of a run with `--json` that must end with status 0.
    #[track_caller]
    fn result(&self, words: &str, property: &str) -> Value {
        self.run(&format!("{words} --json"), &[property]).json(0)["results"][0].take()
    }
}

impl From<std::process::Output> for Run {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), out: text(output.stdout), errors: text(output.stderr) }
    }
}

impl Run {
    #[track_caller]
    fn text(&self, status: i32) -> &str {
        assert_eq!(self.status, Some(status), "{}{}", self.out, self.errors);
        &self.out
    }

    #[track_caller]
    fn json(&self, status: i32) -> Value {
        serde_json::from_str(self.text(status)).unwrap()
    }
}

fn ends(result: &Value) -> (f64, f64) {
    let end =
        |key: &str| result[key].as_f64().unwrap_or_else(|| result[key].as_str().unwrap().parse().unwrap());
    (end("lower"), end("upper"))
}

/// The bounds hold `least` and `greatest`, which may be off by rounding.
#[track_caller]
fn assert_holds((lower, upper): (f64, f64), least: f64, greatest: f64) {
    assert!(
        lower <= least * (1.0 + 1e-14) && greatest * (1.0 - 1e-14) <= upper,
        "[{lower}, {upper}] for [{least}, {greatest}]"
    );
}

/// As [`assert_holds`], and each end is within the default precision.
#[track_caller]
fn assert_sharp((lower, upper): (f64, f64), least: f64, greatest: f64) {
    assert_holds((lower, upper), least, greatest);
    assert!(
        least * (1.0 - 1.1e-6) <= lower && upper <= greatest * (1.0 + 1.1e-6),
        "[{lower}, {upper}] for [{least}, {greatest}]"
    );
}
