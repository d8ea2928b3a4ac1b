//! `lump`: writes the small chain that bounds a large one.

use crate::input::Input;
use crate::{Outcome, monitor, output, witness};
use chainbounds::reduce::{Lumping, Method, Partition, Side};
use chainbounds::{Options, format};
use std::io::Write;
use std::path::PathBuf;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    /// One interval chain
    LumpInterval,
    /// A lower and an upper monotone chain; the stem of OUTPUT gains -lower and -upper
    LumpOrder,
}

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// Line i has the block number of state i; the numbers give the order
    #[arg(long, value_name = "FILE")]
    partition: PathBuf,
    /// What to lump into
    #[arg(long, default_value = "lump-interval")]
    method: Kind,
    #[command(flatten)]
    input: Input,
    /// The file to write: .tra, .pexp or .drn
    #[arg(help_heading = None)]
    output: PathBuf,
}

pub fn run(Arguments { partition, method, input, output }: &Arguments, out: &mut impl Write) -> Outcome<()> {
    let named = |suffix| witness::with_suffix(output, suffix);
    let (method, files) = match method {
        Kind::LumpInterval => (Method::Interval, vec![(Side::Lower, output.clone())]),
        Kind::LumpOrder => (Method::Ll, vec![(Side::Lower, named("-lower")), (Side::Upper, named("-upper"))]),
    };
    files.iter().try_for_each(|(_, path)| input.check_output(path))?;
    let model = input.load()?.model;
    let partition = Partition::read(partition, model.states())?;
    let options = Options::default();
    let lumping =
        monitor::computing(&options, |options| Lumping::from_model(&model, &partition, method, options))?;
    for (side, path) in &files {
        let mut chain =
            monitor::computing(&options, |options| lumping.bounding_chain(*side, options))?.into_owned();
        partition.carry_labels(&model, &mut chain)?;
        format::write_model(path, &chain)?;
        writeln!(out, "{}: {}", path.display(), output::describe(&chain))?;
    }
    Ok(())
}
