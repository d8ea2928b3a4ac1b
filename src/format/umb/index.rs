//! `index.json`.

use crate::format::Limits;
use crate::format::draft::{Class, not_a_chain, several_choices};
use crate::format::input::quote;
use crate::{Error, Result};
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) struct Index {
    pub transition_system: System,
    #[serde(default)]
    pub annotations: Annotations,
}

/// Read first, since the rest may differ in another version.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
struct Version {
    format_version: u64,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) struct System {
    time: String,
    #[serde(rename = "#players", default)]
    players: u64,
    #[serde(rename = "#observations", default)]
    observations: u64,
    #[serde(rename = "#states")]
    pub states: usize,
    #[serde(rename = "#initial-states")]
    pub initial_states: Option<usize>,
    #[serde(rename = "#choices")]
    pub choices: usize,
    #[serde(rename = "#branches")]
    pub branches: usize,
    pub branch_probability_type: Option<ValueType>,
    pub exit_rate_type: Option<ValueType>,
}

#[derive(Deserialize)]
pub(super) struct ValueType {
    #[serde(rename = "type")]
    pub name: String,
    /// In bits.
    pub size: Option<usize>,
}

#[derive(Default, Deserialize)]
pub(super) struct Annotations {
    #[serde(default, deserialize_with = "in_file_order")]
    pub aps: Vec<(String, Annotation)>,
    #[serde(default, deserialize_with = "in_file_order")]
    pub rewards: Vec<(String, Annotation)>,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) struct Annotation {
    pub alias: Option<String>,
    #[serde(default)]
    pub applies_to: Vec<String>,
    #[serde(rename = "type")]
    pub value_type: Option<ValueType>,
}

/// A query may name a reward structure by its position, so the order of the keys matters.
fn in_file_order<'de, D: Deserializer<'de>>(
    input: D,
) -> std::result::Result<Vec<(String, Annotation)>, D::Error> {
    struct Entries;
    impl<'de> Visitor<'de> for Entries {
        type Value = Vec<(String, Annotation)>;

        fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
            f.write_str("an object of annotations")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> std::result::Result<Self::Value, A::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }
    input.deserialize_map(Entries)
}

impl Index {
    /// Refuses at once what is not a chain, or is too large.
    pub fn parse(json: &[u8], limits: &Limits) -> Result<Self> {
        let invalid = |error| Error::syntax(format!("index.json is not a UMB index: {error}"));
        let Version { format_version } = serde_json::from_slice(json).map_err(invalid)?;
        if format_version != 1 {
            return Err(Error::unsupported(format!(
                "this is UMB version {format_version}; only 1 is supported"
            )));
        }
        let index: Self = serde_json::from_slice(json).map_err(invalid)?;
        index.transition_system.class()?;
        limits.check_states(index.transition_system.states)?;
        limits.check_transitions(index.transition_system.branches)?;
        limits.check_names(index.annotations.aps.len(), "labels")?;
        limits.check_names(index.annotations.rewards.len(), "reward structures")?;
        Ok(index)
    }
}

impl System {
    pub fn class(&self) -> Result<Class> {
        match self.time.as_str() {
            _ if self.observations > 0 => Err(not_a_chain("a POMDP")),
            "urgent-stochastic" => Err(not_a_chain("a Markov automaton")),
            _ if self.players > 1 => Err(not_a_chain("a game")),
            _ if self.choices > self.states => Err(several_choices()),
            "discrete" => Ok(Class::Dtmc),
            "stochastic" => Ok(Class::Ctmc),
            other => {
                Err(Error::unsupported(format!("the kind of time {} is unknown", quote(other.as_bytes()))))
            }
        }
    }
}
