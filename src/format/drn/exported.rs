//! Recognises a line that is spelled just as Storm writes it, without first looking for its end.
//!
//! This only saves time: a line that is recognised means the same to the general reader, which gets all others.

use crate::Number;
use crate::format::input::Value;
use crate::numeric::read_digits;

pub(super) enum Line {
    Transition {
        target: usize,
        value: Value,
    },
    /// A state or an action that goes on as the last one did.
    State(usize),
    Action,
}

/// What `text` begins with, and the text after that. `state` and `action` are how the last such lines went on.
#[inline(always)]
pub(super) fn recognise<'a>(text: &'a [u8], state: &[u8], action: &[u8]) -> Option<(Line, &'a [u8])> {
    if let Some(text) = text.strip_prefix(b"\t\t") {
        let (target, text) = index(text)?;
        let (value, text) = value(text.strip_prefix(b" : ")?)?;
        Some((Line::Transition { target, value }, text))
    } else if let Some(text) = text.strip_prefix(b"state ") {
        let (index, text) = index(text)?;
        Some((Line::State(index), text.strip_prefix(state)?))
    } else {
        Some((Line::Action, text.strip_prefix(b"\taction")?.strip_prefix(action)?))
    }
}

#[inline(always)]
fn index(text: &[u8]) -> Option<(usize, &[u8])> {
    let mut index = 0;
    let length = read_digits(text, 0, &mut index).filter(|length| (1..20).contains(length))?;
    Some((index.try_into().ok()?, &text[length..]))
}

#[inline(always)]
fn value(text: &[u8]) -> Option<(Value, &[u8])> {
    let Some(text) = text.strip_prefix(b"[") else {
        return number(text).map(|(number, text)| ((number, number), text));
    };
    let (lower, text) = number(text)?;
    let (upper, text) = number(text.strip_prefix(b", ").or(text.strip_prefix(b","))?)?;
    Some(((lower, upper), text.strip_prefix(b"]")?))
}

#[inline(always)]
fn number(text: &[u8]) -> Option<(Number, &[u8])> {
    Number::parse_short_prefix(text).map(|(number, length)| (number, &text[length..]))
}
