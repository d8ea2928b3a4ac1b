//! `conditional`: the steady-state reward, given that the chain is in a subset of its states.

use crate::arguments::Effort;
use crate::input::Input;
use crate::{Failure, Outcome, json, monitor, output};
use chainbounds::classical::conditional::{self, ConditionalReward};
use chainbounds::property::label;
use chainbounds::{Error, ErrorKind, Model, Options, Result, Reward, StateSet, Status};
use serde::Serialize;
use std::io::Write;
use std::time::Instant;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Method {
    /// One beside the other
    Both,
    /// Algorithm 1 of Haddad and Moreaux
    Classical,
    /// The least and the greatest value over all chains and entry points
    Sharp,
}

type Compute = fn(&Model, &StateSet, &Reward, &Options) -> Result<ConditionalReward>;

const METHODS: [(Method, &str, Compute); 2] =
    [(Method::Classical, "classical", conditional::bound), (Method::Sharp, "sharp", conditional::sharp)];

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// The label of the subset; only its rows are read
    #[arg(long, value_name = "LABEL")]
    subset: String,
    /// The reward structure, by name or counted from 1 [default: the first]
    #[arg(long, value_name = "NAME")]
    reward: Option<String>,
    /// Which bounds to compute
    #[arg(long, default_value = "both")]
    method: Method,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    input: Input,
}

#[derive(Serialize)]
struct Entry {
    method: &'static str,
    #[serde(flatten)]
    answer: Option<Answer>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

#[derive(Serialize)]
struct Answer {
    #[serde(flatten)]
    ends: json::Ends,
    #[serde(flatten)]
    ending: json::Ending,
}

fn reward<'a>(model: &'a Model, name: Option<&str>) -> Result<&'a Reward> {
    let Some(name) = name else {
        return model
            .rewards()
            .first()
            .ok_or_else(|| Error::new(ErrorKind::InvalidArgument, "the model has no rewards"));
    };
    let numbered = || model.rewards().get(name.parse::<usize>().ok()?.checked_sub(1)?);
    let unknown = || Error::new(ErrorKind::InvalidArgument, format!("the model has no reward \"{name}\""));
    model.reward(name).or_else(numbered).ok_or_else(unknown)
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Outcome<Status> {
    let (loaded, effort) = (arguments.input.load()?, &arguments.effort);
    let model = &loaded.model;
    let (subset, reward) = (label(model, &arguments.subset)?, reward(model, arguments.reward.as_deref())?);
    let mut text = format!(
        "{}\n\nLong-run reward within \"{}\"\n",
        output::summary(&loaded),
        output::printable(&arguments.subset)
    );
    let (mut status, mut results) = (Status::Converged, Vec::new());
    for (_, method, compute) in
        METHODS.into_iter().filter(|(one, ..)| [*one, Method::Both].contains(&arguments.method))
    {
        let started = Instant::now();
        match monitor::computing(&effort.options(), |options| compute(model, subset, reward, options)) {
            Ok(found) => {
                let (seconds, digits) = (started.elapsed().as_secs_f64(), effort.digits());
                let (ending, time) = (output::ending(found.status), output::duration(seconds));
                text += &format!("  {:.digits$}  ({ending}; {method}, {time})\n", found.value);
                let answer = Answer {
                    ends: json::Ends(found.value),
                    ending: json::Ending::new(found.status, seconds),
                };
                results.push(Entry { method, answer: Some(answer), error: None });
                status = status.max(found.status);
            }
            // Where the classical method does not apply, the sharp range is still worth having.
            Err(error) if error.state().is_some() && arguments.method == Method::Both => {
                output::complain("error", &error);
                results.push(Entry { method, answer: None, error: Some(error.to_string()) });
            }
            Err(error) => return Err(error.into()),
        }
    }
    if arguments.json {
        json::write(out, &loaded, json::Results { results: &results })?;
    } else {
        out.write_all(text.as_bytes())?;
    }
    if results.iter().any(|entry| entry.error.is_some()) { Err(Failure::Reported) } else { Ok(status) }
}
