//! Samples, packers, and a form in which models can be compared.

use chainbounds::format::{ReadOptions, read_model, read_model_from};
use chainbounds::{ChainType, Error, ErrorKind, Model, Result};
use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use tempfile::TempDir;

pub type Ends = (f64, f64);

/// The main files in `samples/`. All hold the chain of [`pump`].
pub const SAMPLES: [&str; 7] =
    ["pump.tra", "pump.pexp", "pump.drn", "rows.tra", "storm.tra", "mrmc.tra", "mdp.tra"];

#[derive(Debug, PartialEq)]
pub struct Contents {
    pub chain_type: ChainType,
    pub transitions: Vec<(usize, usize, Ends)>,
    /// Without those that hold nowhere.
    pub labels: BTreeMap<String, Vec<usize>>,
    /// Of each structure, the rewards of the states and of the transitions.
    pub rewards: Vec<[Vec<Ends>; 2]>,
}

pub fn contents(model: &Model) -> Contents {
    let row = |source| {
        model.row(source).map(move |step| (source, step.target, (step.lower.value(), step.upper.value())))
    };
    let ends = |values: Option<(&[f64], &[f64])>, count| {
        (0..count).map(|at| values.map_or((0.0, 0.0), |(lower, upper)| (lower[at], upper[at]))).collect()
    };
    let labels = model.labels().filter(|(_, states)| states.count() > 0);
    Contents {
        chain_type: model.chain_type(),
        transitions: (0..model.states()).flat_map(row).collect(),
        labels: labels.map(|(name, states)| (name.to_owned(), states.iter().collect())).collect(),
        rewards: (model.rewards().iter())
            .map(|reward| {
                [
                    ends(reward.states(), model.states()),
                    ends(reward.transitions(), model.stored_transitions()),
                ]
            })
            .collect(),
    }
}

pub fn points(values: &[f64]) -> Vec<Ends> {
    values.iter().map(|&value| (value, value)).collect()
}

pub fn pump() -> Contents {
    let steps = [(0, 0, 0.9), (0, 1, 0.1), (1, 0, 0.5), (1, 2, 0.25), (1, 3, 0.25), (2, 1, 1.0), (3, 3, 1.0)];
    let labels = [("init", vec![1]), ("up", vec![0, 1]), ("down", vec![3])];
    Contents {
        chain_type: ChainType::Dtmc,
        transitions: steps.map(|(source, target, value)| (source, target, (value, value))).into(),
        labels: labels.map(|(name, states)| (name.to_owned(), states)).into(),
        rewards: vec![[points(&[0.0, 0.5, -2.0, 0.0]), points(&[1.5, 1.5, 0.0, 0.0, 0.0, 0.0, 0.0])]],
    }
}

pub fn reward_names(model: &Model) -> Vec<&str> {
    model.rewards().iter().map(|reward| reward.name()).collect()
}

pub fn samples() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats/samples")
}

pub fn sample(name: &str) -> String {
    std::fs::read_to_string(samples().join(name)).unwrap().replace("\r\n", "\n")
}

pub fn file_names(folder: &Path) -> Vec<String> {
    let mut names: Vec<_> =
        folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

pub fn folder_with(files: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<[u8]>)>) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    folder
}

pub fn options(change: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    change(&mut options);
    options
}

pub fn read(bytes: impl AsRef<[u8]>) -> Result<Model> {
    read_model_from(bytes.as_ref(), &ReadOptions::default())
}

pub fn read_file(path: impl AsRef<Path>) -> Result<Model> {
    read_model(path, &ReadOptions::default())
}

#[track_caller]
pub fn assert_refused<T>(outcome: Result<T>, kind: ErrorKind, words: &str) -> Error {
    let Err(error) = outcome else { panic!("accepted, but expected: {words}") };
    assert!(
        error.kind() == kind && error.to_string().contains(words),
        "{:?}, {error}; expected: {words}",
        error.kind()
    );
    error
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn xz(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(0)).unwrap();
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn tar(members: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<[u8]>)>) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (name, bytes) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.as_ref().len() as u64);
        archive.append_data(&mut header, name, bytes.as_ref()).unwrap();
    }
    archive.into_inner().unwrap()
}
