//! The `@key` lines before `@model`.

use super::Exporter;
use crate::format::Limits;
use crate::format::draft::{Class, several_choices};
use crate::format::input::{Fields, Lines, decode_name, quote};
use crate::{Error, Result};

#[derive(Default)]
pub(super) struct Header {
    pub exporter: Option<Exporter>,
    pub class: Option<Class>,
    pub states: usize,
    pub choices: Option<usize>,
    /// Kept as written, since its spaces may mark unnamed structures.
    reward_line: String,
}

pub(super) fn read(lines: &mut Lines, exporter: Option<Exporter>, limits: &Limits) -> Result<Header> {
    let mut header = Header { exporter, ..Header::default() };
    let mut states = None;
    while lines.advance_to_data()? {
        let mut fields = lines.fields();
        if !fields.eat(b'@') {
            return Err(fields.expected("a key such as `@model`"));
        }
        let key = fields.word(b":").to_ascii_lowercase();
        match &key[..] {
            b"model" => {
                header.states =
                    states.ok_or_else(|| Error::syntax("`@nr_states` is missing before `@model`"))?;
                return Ok(header);
            }
            b"type" => {
                let value = value_of_key(lines)?;
                let class = Class::named(value.clone().word(b""))?;
                header.class = Some(class.ok_or_else(|| value.expected("the type DTMC or CTMC"))?);
            }
            b"value_type" => refuse_parametric(value_of_key(lines)?.keyword("parametric"))?,
            b"parameters" | b"placeholders" => refuse_parametric(value_of_key(lines)?.peek().is_some())?,
            b"reward_models" => {
                let value = value_of_key(lines)?;
                limits.check_names(value.count(), "reward structures")?;
                header.reward_line = decode_name(value.rest());
            }
            b"nr_states" => {
                let count = count(value_of_key(lines)?, "the number of states")?;
                limits.check_states(count)?;
                states = Some(count);
            }
            b"nr_choices" => header.choices = Some(count(value_of_key(lines)?, "the number of choices")?),
            _ => return Err(Error::syntax(format!("the key {} is unknown", quote(&key)))),
        }
        if header.class == Some(Class::Mdp) && header.choices.zip(states).is_some_and(|(a, b)| a > b) {
            return Err(several_choices());
        }
    }
    Err(Error::syntax("the file ends before `@model`: is it cut off?"))
}

/// What follows the key on the current line, or else the next line unless that is a key.
fn value_of_key<'a>(lines: &'a mut Lines) -> Result<Fields<'a>> {
    fn after_key(mut fields: Fields) -> Fields {
        fields.eat(b'@');
        fields.word(b":");
        fields.eat(b':');
        fields.peek();
        fields
    }
    if after_key(lines.fields()).peek().is_some() {
        return Ok(after_key(lines.fields()));
    }
    if lines.advance_to_data()? {
        if lines.fields().peek() != Some(b'@') {
            return Ok(lines.fields());
        }
        lines.hold();
    }
    Ok(Fields::new(b""))
}

fn count(mut value: Fields, what: &str) -> Result<usize> {
    let count = value.index(what)?;
    value.end().map(|()| count)
}

fn refuse_parametric(is_parametric: bool) -> Result<()> {
    let cause = "this is a parametric model; give its parameters values or intervals before exporting";
    if is_parametric { Err(Error::unsupported(cause)) } else { Ok(()) }
}

impl Header {
    /// The names of the reward structures, given how many values a list of rewards has, if there is one.
    ///
    /// An unnamed structure shows only as an extra space, which may also be a slip of the hand, so the
    /// spaces count only if the words alone are too few.
    pub fn reward_names(&self, values: Option<usize>) -> Result<Vec<&str>> {
        let line = self.reward_line.as_str();
        let words: Vec<_> =
            line.split_ascii_whitespace().take(Fields::new(line.as_bytes()).count()).collect();
        let values = values.unwrap_or(words.len());
        // Storm puts a space after each name, PRISM only between names.
        let line = line.strip_suffix(' ').filter(|_| self.exporter != Some(Exporter::Prism)).unwrap_or(line);
        match words.len() {
            named if named == values => Ok(words),
            0 => Ok(vec![""; values]),
            named if named < values && line.split(' ').count() == values => Ok(line.split(' ').collect()),
            named => Err(wrong_reward_count(values, named)),
        }
    }
}

pub(super) fn wrong_reward_count(values: usize, structures: usize) -> Error {
    let fix = match values > structures {
        true => ": write a decimal point, not a decimal comma, and an interval in brackets of its own",
        false => "",
    };
    Error::syntax(format!("the list has {values} rewards, but `@reward_models` has {structures}{fix}"))
}
