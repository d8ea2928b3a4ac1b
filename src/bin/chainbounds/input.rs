//! The model to read, and how to read it.

use crate::{Failure, Outcome, monitor};
use chainbounds::format::{self, Limits, ReadOptions};
use chainbounds::property::Parser;
use chainbounds::{ChainType, Error, ErrorKind, Model, ModelBuilder};
use clap::builder::RangedU64ValueParser;
use clap::{Args, ValueEnum};
use std::path::{Path, PathBuf};
use std::time::Instant;

#[derive(Clone, Copy, ValueEnum)]
enum Type {
    Dtmc,
    Ctmc,
}

#[derive(Args)]
#[command(next_help_heading = "Reading the model")]
pub struct Input {
    /// A .tra, .pexp, .drn or .umb file, perhaps compressed; - for standard input
    #[arg(help_heading = None)]
    model: PathBuf,
    /// The type of a file that does not state one [default: dtmc]
    #[arg(long = "type", value_name = "TYPE", ignore_case = true)]
    chain_type: Option<Type>,
    /// The values are lower bounds, and the missing mass may go to any state
    #[arg(long)]
    lower_only: bool,
    /// How far from 1 a row may sum and still be rescaled [default: 1e-5]
    #[arg(long, value_name = "X", value_parser = tolerance, allow_negative_numbers = true)]
    row_sum_tolerance: Option<f64>,
    /// The label file, in place of the .lab beside a .tra
    #[arg(long, value_name = "FILE")]
    labels: Option<PathBuf>,
    /// The file of variable values, in place of the .sta beside a .tra
    #[arg(long, value_name = "FILE")]
    variables: Option<PathBuf>,
    /// A file of state rewards, in place of those beside a .tra; may be repeated
    #[arg(long, value_name = "FILE")]
    state_rewards: Vec<PathBuf>,
    /// A file of transition rewards, in place of those beside a .tra; may be repeated
    #[arg(long, value_name = "FILE")]
    transition_rewards: Vec<PathBuf>,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Limits on input")]
struct LimitFlags {
    /// States
    #[arg(long, value_name = "N", default_value_t = Limits::default().states)]
    max_states: usize,
    /// Transitions
    #[arg(long, value_name = "N", default_value_t = Limits::default().transitions)]
    max_transitions: usize,
    /// States beyond two for each transition
    #[arg(long, value_name = "N", default_value_t = Limits::default().isolated_states)]
    max_isolated_states: usize,
    /// Labels, reward structures or variables
    #[arg(long, value_name = "N", default_value_t = Limits::default().names)]
    max_names: usize,
    /// Bytes in a line, or in a file of properties
    #[arg(long, value_name = "BYTES", default_value_t = Limits::default().line_length)]
    max_line_length: usize,
    /// Bytes that a compressed file unpacks to
    #[arg(long, value_name = "BYTES", default_value_t = Limits::default().decompressed_size)]
    max_decompressed_size: u64,
    /// Levels of brackets and operators in a property
    #[arg(long, value_name = "N", default_value_t = Limits::default().property_nesting)]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..=Parser::MAX_NESTING as u64))]
    max_nesting: usize,
}

/// A model with the time it took to read.
pub struct Loaded {
    pub model: Model,
    pub seconds: f64,
}

impl Input {
    pub fn limits(&self) -> Limits {
        let (mut limits, flags) = (Limits::default(), &self.limits);
        limits.states = flags.max_states;
        limits.transitions = flags.max_transitions;
        limits.isolated_states = flags.max_isolated_states;
        limits.names = flags.max_names;
        limits.line_length = flags.max_line_length;
        limits.decompressed_size = flags.max_decompressed_size;
        limits.property_nesting = flags.max_nesting;
        limits
    }

    fn read_options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.chain_type = self.chain_type.map(|stated| match stated {
            Type::Dtmc => ChainType::Dtmc,
            Type::Ctmc => ChainType::Ctmc,
        });
        options.lower_only = self.lower_only;
        options.row_sum_tolerance = self.row_sum_tolerance.unwrap_or(ModelBuilder::DEFAULT_ROW_SUM_TOLERANCE);
        options.label_file = self.labels.clone();
        options.state_file = self.variables.clone();
        options.state_reward_files = self.state_rewards.clone();
        options.transition_reward_files = self.transition_rewards.clone();
        options.limits = self.limits();
        options
    }

    pub fn load(&self) -> Outcome<Loaded> {
        let (options, started) = (self.read_options(), Instant::now());
        let model = if self.model == Path::new("-") {
            format::read_model_from(std::io::stdin().lock(), &options)
                .map_err(|error| error.in_file("standard input"))
        } else {
            monitor::waiting("reading the model", || format::read_model(&self.model, &options))
        }?;
        Ok(Loaded { model, seconds: started.elapsed().as_secs_f64() })
    }

    /// Refuses, before any work is spent, an output that has no folder or that would replace a file of the model.
    pub fn check_output(&self, output: &Path) -> Outcome<()> {
        let mut written = vec![output.to_owned()];
        if has_suffix(output, &["tra"]) {
            written.extend(companions(output));
        }
        let read: Vec<_> = self.files().iter().filter_map(|file| file.canonicalize().ok()).collect();
        if let Some(file) =
            written.iter().find(|file| file.canonicalize().is_ok_and(|file| read.contains(&file)))
        {
            let (output, file) = (output.display(), file.display());
            return Err(Failure::Usage(format!("writing {output} would replace the model's file {file}")));
        }
        match output.parent().filter(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
            Some(_) => Err(Error::new(ErrorKind::Io, "its folder does not exist").in_file(output).into()),
            None => Ok(()),
        }
    }

    /// The files that the model may be read from. They need not exist.
    fn files(&self) -> Vec<PathBuf> {
        let mut files = vec![self.model.clone()];
        files.extend(self.labels.iter().chain(&self.variables).cloned());
        files.extend(self.state_rewards.iter().chain(&self.transition_rewards).cloned());
        let is_packed = has_suffix(&self.model, &["gz", "xz"]);
        let unpacked = if is_packed { self.model.with_extension("") } else { self.model.clone() };
        if !has_suffix(&unpacked, &["drn", "pexp", "umb"]) {
            files.extend(companions(&unpacked));
        }
        files
    }
}

fn has_suffix(path: &Path, suffixes: &[&str]) -> bool {
    path.extension().is_some_and(|found| suffixes.iter().any(|suffix| found.eq_ignore_ascii_case(suffix)))
}

/// PRISM's label, state and reward files beside a `.tra`. Several rewards are numbered from 1 without gaps.
fn companions(transitions: &Path) -> Vec<PathBuf> {
    let beside = |ending: String| {
        let mut path = transitions.with_extension("").into_os_string();
        path.push(ending);
        PathBuf::from(path)
    };
    let numbered = (1u32..)
        .map(|number| ["srew", "trew"].map(|suffix| beside(format!("{number}.{suffix}"))))
        .take_while(|halves| halves.iter().any(|half| half.is_file()));
    let plain = ["lab", "sta", "srew", "trew"].map(|suffix| beside(format!(".{suffix}")));
    plain.into_iter().chain(numbered.flatten()).collect()
}

fn tolerance(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|value| (0.0..1.0).contains(value)).ok_or("expected a number from 0 to below 1")
}
