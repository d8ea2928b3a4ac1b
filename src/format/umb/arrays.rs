//! Typed views of the little-endian arrays, each checked against the count in the index.

use super::index::ValueType;
use crate::format::input::{Value, quote};
use crate::{Error, Number, Result, StateSet};
use num_bigint::{BigInt, Sign};
use std::collections::HashMap;
use std::ops::Range;

/// Bounds the work of reading one rational.
const MAX_VALUE_BITS: usize = 1 << 16;

pub(super) struct Arrays(pub HashMap<String, Vec<u8>>);

impl Arrays {
    /// The member, if there is one; it must hold `count` items of `width` bytes.
    fn bytes(&self, name: &str, count: usize, width: usize) -> Result<Option<&[u8]>> {
        let needed = count as u128 * width as u128;
        match self.0.get(name) {
            Some(bytes) if bytes.len() as u128 != needed => Err(Error::syntax(format!(
                "{name} has {} bytes, but the counts in index.json need {needed}",
                bytes.len()
            ))),
            found => Ok(found.map(Vec::as_slice)),
        }
    }

    pub fn indices(&self, name: &str, count: usize) -> Result<Option<Indices<'_>>> {
        Ok(self.bytes(name, count, 8)?.map(|bytes| Indices(bytes.as_chunks().0)))
    }

    /// How `items` are shared out among `owners`: one each, unless the member says otherwise.
    pub fn offsets(&self, name: &str, owners: usize, items: usize) -> Result<Offsets<'_>> {
        let offsets = self.indices(name, owners + 1)?;
        let fits = offsets.as_ref().map_or(owners == items, |offsets| {
            offsets.get(0) == 0
                && offsets.get(owners) == items
                && (0..=owners).map(|at| offsets.get(at)).is_sorted()
        });
        if !fits {
            return Err(Error::syntax(format!("{name} is missing, or does not ascend from 0 to {items}")));
        }
        Ok(Offsets(offsets))
    }

    /// A missing member is the empty set.
    pub fn set(&self, name: &str, states: usize) -> Result<StateSet> {
        let bits = self.bytes(name, states.div_ceil(64), 8)?;
        StateSet::from_fn(states, |state| bits.is_some_and(|bits| bits[state / 8] >> (state % 8) & 1 == 1))
    }

    pub fn values(
        &self,
        name: &str,
        count: usize,
        value_type: Option<&ValueType>,
    ) -> Result<Option<Values<'_>>> {
        if !self.0.contains_key(name) {
            return Ok(None);
        }
        let ValueType { name: type_name, size } =
            value_type.ok_or_else(|| Error::syntax(format!("index.json gives no type for {name}")))?;
        let scalar = type_name.strip_suffix("-interval");
        let ends = if scalar.is_some() { 2 } else { 1 };
        let (encoding, unit) = match scalar.unwrap_or(type_name) {
            "double" => (Some(Encoding::Double), 64),
            "rational" => (Some(Encoding::Rational), 128),
            _ => (None, 1),
        };
        let bits = size.unwrap_or(ends * unit);
        let is_sized = match encoding {
            Some(Encoding::Rational) => {
                bits.is_multiple_of(ends * unit) && (1..=MAX_VALUE_BITS).contains(&bits)
            }
            _ => bits == ends * unit,
        };
        let Some(encoding) = encoding.filter(|_| is_sized) else {
            let type_name = quote(type_name.as_bytes());
            return Err(Error::unsupported(format!(
                "{name} has the unsupported type {type_name} of {bits} bits"
            )));
        };
        let width = bits / 8;
        Ok(self.bytes(name, count, width)?.map(|bytes| Values {
            bytes,
            encoding,
            width,
            is_interval: ends == 2,
        }))
    }
}

pub(super) struct Indices<'a>(&'a [[u8; 8]]);

impl Indices<'_> {
    #[inline]
    pub fn get(&self, at: usize) -> usize {
        usize::try_from(u64::from_le_bytes(self.0[at])).unwrap_or(usize::MAX)
    }
}

pub(super) struct Offsets<'a>(Option<Indices<'a>>);

impl Offsets<'_> {
    #[inline]
    pub fn of(&self, owner: usize) -> Range<usize> {
        self.0.as_ref().map_or(owner..owner + 1, |offsets| offsets.get(owner)..offsets.get(owner + 1))
    }
}

#[derive(Clone, Copy)]
enum Encoding {
    Double,
    /// A signed numerator and an unsigned denominator of equal size.
    Rational,
}

pub(super) struct Values<'a> {
    bytes: &'a [u8],
    encoding: Encoding,
    width: usize,
    is_interval: bool,
}

impl Values<'_> {
    #[inline]
    pub fn get(&self, at: usize) -> Result<Value> {
        let bytes = &self.bytes[at * self.width..][..self.width];
        if !self.is_interval {
            return self.decode(bytes).map(|number| (number, number));
        }
        let (lower, upper) = bytes.split_at(self.width / 2);
        Ok((self.decode(lower)?, self.decode(upper)?))
    }

    #[inline]
    fn decode(&self, bytes: &[u8]) -> Result<Number> {
        match (self.encoding, bytes.as_chunks().0) {
            (Encoding::Double, &[double]) => Some(f64::from_le_bytes(double).into()),
            (_, &[top, bottom]) => Number::from_fraction(i64::from_le_bytes(top), u64::from_le_bytes(bottom)),
            _ => {
                let (top, bottom) = bytes.split_at(bytes.len() / 2);
                Number::from_ratio(
                    &BigInt::from_signed_bytes_le(top),
                    &BigInt::from_bytes_le(Sign::Plus, bottom),
                )
            }
        }
        .ok_or_else(|| Error::model("a rational value has the denominator 0, or is too large"))
    }
}
