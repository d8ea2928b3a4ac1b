//! Pieces of JSON output.

use crate::input::Loaded;
use chainbounds::{ChainType, Interval, Model, Status, Valuations};
use serde::ser::{Error, SerializeStruct};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;
use std::io::{self, Write};

/// Enough to tell any two doubles apart.
const DIGITS: usize = 17;

/// Writes one object: the model's description, then the fields of `rest`.
pub fn write(
    out: &mut impl Write,
    Loaded { model, seconds }: &Loaded,
    rest: impl Serialize,
) -> io::Result<()> {
    #[derive(Serialize)]
    struct Document<T> {
        model: Description,
        load_seconds: f64,
        #[serde(flatten)]
        rest: T,
    }
    #[derive(Serialize)]
    struct Description {
        r#type: &'static str,
        interval: bool,
        states: usize,
        transitions: usize,
    }
    let model = Description {
        r#type: if model.chain_type() == ChainType::Dtmc { "dtmc" } else { "ctmc" },
        interval: model.is_interval(),
        states: model.states(),
        transitions: model.transitions(),
    };
    serde_json::to_writer(&mut *out, &Document { model, load_seconds: *seconds, rest })?;
    writeln!(out)
}

/// The field `results`.
#[derive(Serialize)]
pub struct Results<T> {
    pub results: T,
}

/// The fields `lower` and `upper`. They are rounded outward, so they are bounds as decimals and as doubles.
pub struct Ends(pub Interval);

impl Serialize for Ends {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (lower, upper) = self.0.to_decimal(DIGITS);
        let mut fields = serializer.serialize_struct("Ends", 2)?;
        for (key, end) in [("lower", lower), ("upper", upper)] {
            let text = if end.ends_with("inf") { format!("\"{end}\"") } else { end };
            fields.serialize_field(key, &RawValue::from_string(text).map_err(S::Error::custom)?)?;
        }
        fields.end()
    }
}

/// How a computation ended.
#[derive(Serialize)]
pub struct Ending {
    converged: bool,
    status: &'static str,
    seconds: f64,
}

impl Ending {
    pub fn new(status: Status, seconds: f64) -> Self {
        Self { converged: status == Status::Converged, status: status.name(), seconds }
    }
}

/// A list with one object a state, made while it is written.
pub struct States<'a> {
    pub model: &'a Model,
    pub row: Box<dyn Fn(usize) -> (Interval, Option<&'static str>) + 'a>,
}

impl Serialize for States<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Row<'a> {
            state: usize,
            #[serde(skip_serializing_if = "Option::is_none")]
            variables: Option<Variables<'a>>,
            #[serde(flatten)]
            ends: Ends,
            #[serde(skip_serializing_if = "Option::is_none")]
            verdict: Option<&'static str>,
        }
        serializer.collect_seq((0..self.model.states()).map(|state| {
            let (value, verdict) = (self.row)(state);
            let variables = self.model.valuations().map(|valuations| Variables(valuations, state));
            Row { state, variables, ends: Ends(value), verdict }
        }))
    }
}

/// The values of the variables in one state.
struct Variables<'a>(&'a Valuations, usize);

impl Serialize for Variables<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.variables().iter().zip(self.0.of(self.1)).map(|(variable, &value)| {
            (
                &variable.name,
                if variable.boolean { serde_json::Value::from(value != 0) } else { value.into() },
            )
        }))
    }
}
