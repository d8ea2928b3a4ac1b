//! `check`: bounds on properties.

use crate::arguments::{Effort, Properties, about, validate};
use crate::input::Input;
use crate::method::MethodFlags;
use crate::{Failure, Outcome, json, monitor, output, witness};
use chainbounds::property::{Answer, Property, Verdict};
use chainbounds::{Error, ErrorKind, Model, StateSet, Status};
use serde::Serialize;
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Instant;

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    #[command(flatten)]
    properties: Properties,
    /// Also give the bounds from every state
    #[arg(long)]
    all_states: bool,
    /// Write the chain that attains an unbounded extreme: .tra, .pexp or .drn
    #[arg(long, value_name = "FILE")]
    witness: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    method: MethodFlags,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    input: Input,
}

/// One property that was answered.
struct Checked<'a> {
    property: &'a Property,
    answer: Answer,
    seconds: f64,
    witnesses: Vec<PathBuf>,
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Outcome<Status> {
    let Arguments { input, .. } = arguments;
    arguments.method.check()?;
    arguments.witness.iter().try_for_each(|path| input.check_output(path))?;
    let properties = arguments.properties.parse(input.limits())?;
    let loaded = input.load()?;
    let model = &loaded.model;
    validate(&properties, model)?;
    let method = arguments.method.method(model)?;
    let mut options = arguments.effort.options();
    options.witness = arguments.witness.is_some();
    options.focus = arguments.all_states.then(|| StateSet::from_fn(model.states(), |_| true)).transpose()?;

    // One property that fails does not cost the answers to the others.
    let (mut status, mut answered, mut witnessed, mut failed) = (Status::Converged, false, false, false);
    let mut fail = |error: &Error| {
        output::complain("error", error);
        failed = true;
    };
    let mut results = Vec::new();
    for (index, property) in properties.iter().enumerate() {
        let started = Instant::now();
        let answer = monitor::computing(&options, |options| property.evaluate(model, &method, options));
        let seconds = started.elapsed().as_secs_f64();
        let mut checked = match answer {
            Ok(answer) => Checked { property, answer, seconds, witnesses: Vec::new() },
            Err(error) => {
                fail(&about(property.text(), &error));
                results.push(Entry::Failed { property: property.text(), error: error.to_string() });
                continue;
            }
        };
        if let Some(path) = &arguments.witness {
            let number = (properties.len() > 1).then_some(index + 1);
            match witness::write(path, number, &checked.answer, model, input) {
                Ok(paths) => checked.witnesses = paths,
                Err(Failure::Input(error)) => fail(&error),
                Err(other) => return Err(other),
            }
            witnessed |= !checked.witnesses.is_empty();
        }
        status = status.max(checked.answer.status);
        if arguments.json {
            results.push(checked.into_entry(model, arguments.all_states));
        } else {
            if !answered {
                writeln!(out, "{}", output::summary(&loaded))?;
            }
            checked.write_text(out, model, arguments)?;
        }
        answered = true;
    }
    if arguments.json && answered {
        json::write(out, &loaded, json::Results { results })?;
    }
    match &arguments.witness {
        _ if failed => Err(Failure::Reported),
        Some(path) if !witnessed => {
            let cause =
                "not written: only an unbounded property that --method auto solved has an extreme chain";
            output::complain("warning", &Error::new(ErrorKind::Unsupported, cause).in_file(path));
            Ok(status)
        }
        _ => Ok(status),
    }
}

#[derive(Serialize)]
#[serde(untagged)]
enum Entry<'a> {
    Answered {
        property: &'a str,
        #[serde(skip_serializing_if = "Option::is_none")]
        name: Option<&'a str>,
        #[serde(flatten)]
        ends: json::Ends,
        #[serde(skip_serializing_if = "Option::is_none")]
        verdict: Option<&'static str>,
        #[serde(flatten)]
        ending: json::Ending,
        method: &'static str,
        iterations: u64,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        witnesses: Vec<String>,
        #[serde(skip_serializing_if = "Option::is_none")]
        states: Option<json::States<'a>>,
    },
    Failed {
        property: &'a str,
        error: String,
    },
}

fn verdict_at(answer: &Answer, state: usize) -> Option<&'static str> {
    answer.verdicts.as_ref().map(|verdicts| verdicts[state].name())
}

impl<'a> Checked<'a> {
    fn into_entry(self, model: &'a Model, all_states: bool) -> Entry<'a> {
        let Self { property, answer, seconds, witnesses } = self;
        Entry::Answered {
            property: property.text(),
            name: property.name(),
            ends: json::Ends(answer.value),
            verdict: answer.verdict.map(Verdict::name),
            ending: json::Ending::new(answer.status, seconds),
            method: answer.bounds.method(),
            iterations: answer.bounds.iterations(),
            witnesses: witnesses.iter().map(|path| path.to_string_lossy().into_owned()).collect(),
            states: all_states.then(move || json::States {
                model,
                row: Box::new(move |state| (answer.bounds.at(state), verdict_at(&answer, state))),
            }),
        }
    }

    fn write_text(&self, out: &mut impl Write, model: &Model, arguments: &Arguments) -> io::Result<()> {
        let (answer, digits) = (&self.answer, arguments.effort.digits());
        writeln!(out, "\n{}", output::title(self.property))?;
        if let Some(verdict) = answer.verdict {
            let meaning = match verdict {
                Verdict::Mixed => ": it holds for some chains or starting states, and fails for others",
                Verdict::Unknown => ": the bounds are too wide to tell",
                Verdict::True | Verdict::False => "",
            };
            writeln!(out, "  {}{meaning}", verdict.name())?;
        }
        let over = match answer.states.count() {
            1 => String::new(),
            count => format!(" over {}", output::counted(count, "state")),
        };
        let (ending, time) = (output::ending(answer.status), output::duration(self.seconds));
        writeln!(out, "  {:.digits$}{over}  ({ending}; {}, {time})", answer.value, answer.bounds.method())?;
        self.witnesses.iter().try_for_each(|path| writeln!(out, "  extreme chain: {}", path.display()))?;
        for state in (0..model.states()).take_while(|_| arguments.all_states) {
            let verdict = verdict_at(answer, state).map(|name| format!(" {name}")).unwrap_or_default();
            writeln!(
                out,
                "    {}: {:.digits$}{verdict}",
                output::state(model, state),
                answer.bounds.at(state)
            )?;
        }
        out.flush()
    }
}
