//! Real exports of PRISM and Storm, with the values that those tools compute from them.

use crate::support::options;
use chainbounds::format::read_model;
use chainbounds::property::{Method, Property};
use chainbounds::{ChainType, Model, Options};
use std::io::Write;
use std::path::{Path, PathBuf};

struct Row<'a> {
    file: &'a str,
    counts: (usize, usize),
    query: &'a str,
    value: &'a str,
    source: &'a str,
}

impl<'a> Row<'a> {
    fn parse(line: &'a str) -> Self {
        let [file, _, states, transitions, query, value, source] = line.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("not a row: {line}")
        };
        Self { file, counts: (states.parse().unwrap(), transitions.parse().unwrap()), query, value, source }
    }

    /// The words that a refusal must hold, by the reason that the table gives.
    fn cause(&self) -> &'static str {
        let causes = [
            ("sums to 0.625", "sum to 0.625"),
            ("header declares 8", "declares 8 transitions"),
            ("exit rate", "exit rate"),
            ("POMDP", "a POMDP"),
            ("MDP", "an MDP"),
            ("Markov automaton", "Markov automaton"),
            ("parametric", "parametric"),
        ];
        causes.iter().find(|(reason, _)| self.source.contains(reason)).unwrap().1
    }

    fn check(&self, loaded: &chainbounds::Result<Model>) -> Result<(), String> {
        let model = match (loaded, self.value) {
            (Err(error), "refuse") if error.message().contains(self.cause()) && error.file().is_some() => {
                return Ok(());
            }
            (Err(error), _) => return Err(error.to_string()),
            (Ok(_), "refuse") => return Err("was not refused".into()),
            (Ok(model), _) => model,
        };
        if (model.states(), model.transitions()) != self.counts {
            return Err(format!("has {} states and {} transitions", model.states(), model.transitions()));
        }
        if self.value == "-" { Ok(()) } else { self.check_value(model) }
    }

    fn check_value(&self, model: &Model) -> Result<(), String> {
        let evaluate = |property: Property| property.evaluate(model, &Method::Auto, &Options::default());
        let answer = self.query.parse().and_then(evaluate).map_err(|error| error.to_string())?;
        let (bounds, value) = (answer.value, self.value.parse::<f64>().unwrap());
        // The references come from iteration, and one file has only six digits.
        let tolerance = if self.source.contains("differs by 2e-07") { 3e-7 } else { 1e-9 };
        let slack = if value.is_finite() { tolerance * value.abs() } else { 0.0 };
        let holds = bounds.lower <= value + slack && value - slack <= bounds.upper;
        if holds && answer.converged() && bounds.relative_width() <= 2e-6 {
            return Ok(());
        }
        Err(format!("gives {bounds} ({:?}), not {value}", answer.status))
    }
}

#[test]
fn every_expected_row_holds() {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared");
    let corpus = std::env::var_os("CHAINBOUNDS_SHARED").map_or_else(beside, PathBuf::from).join("corpus");
    let Ok(table) = std::fs::read_to_string(corpus.join("expected.tsv")) else {
        return writeln!(std::io::stderr(), "SKIPPED: no corpus of exports in {}", corpus.display()).unwrap();
    };
    let rows: Vec<_> = table.lines().skip(1).map(Row::parse).collect();
    let mut failures = Vec::new();
    for rows in rows.chunk_by(|a, b| a.file == b.file) {
        let file = rows[0].file;
        let has_no_header = file.contains("noheader") || file.contains("suite-rows");
        let chain_type = (has_no_header && file.contains("ctmc-")).then_some(ChainType::Ctmc);
        let loaded = read_model(corpus.join(file), &options(|options| options.chain_type = chain_type));
        let failure =
            |row: &Row| row.check(&loaded).err().map(|fault| format!("{file}, {}: {fault}", row.query));
        failures.extend(rows.iter().filter_map(failure));
    }
    assert!(!rows.is_empty());
    assert!(failures.is_empty(), "{} of {} rows fail:\n{}", failures.len(), rows.len(), failures.join("\n"));
}
