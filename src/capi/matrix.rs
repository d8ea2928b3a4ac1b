//! Matrices read in place from the host's arrays.

use super::pointers::{self, Growable, Strided};
use crate::{Entry, Error, ModelBuilder, Result};
use std::ffi::c_void;

/// Layout: `rows` has `states + 1` offsets; `columns` and `values` have one element an entry.
pub const CB_COMPRESSED_ROWS: u32 = 1;
/// Layout: `columns` has `states + 1` offsets; `rows` and `values` have one element an entry.
pub const CB_COMPRESSED_COLUMNS: u32 = 2;
/// Layout: `rows`, `columns` and `values` each have one element an entry.
pub const CB_TRIPLETS: u32 = 3;
/// Layout: `values` has all `states * states` entries, row after row.
pub const CB_DENSE_ROWS: u32 = 4;
/// Layout: `values` has all `states * states` entries, column after column.
pub const CB_DENSE_COLUMNS: u32 = 5;

/// A square matrix in the host's memory. Rows are source states and columns are targets. Entries may come
/// in any order. A stride is the distance between elements in bytes; 0 means side by side.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct cb_matrix {
    /// `sizeof(cb_matrix)`.
    pub size: usize,
    /// `CB_COMPRESSED_ROWS`, `CB_COMPRESSED_COLUMNS`, `CB_TRIPLETS`, `CB_DENSE_ROWS` or `CB_DENSE_COLUMNS`.
    pub layout: u32,
    /// 0 or 1: the first state, and the first offset, in `rows` and `columns`.
    pub base: u32,
    /// 32 or 64: the width of the integers in `rows`, which may be signed or not.
    pub row_bits: u32,
    /// 32 or 64: the width of the integers in `columns`.
    pub column_bits: u32,
    /// The number of rows, and of columns.
    pub states: usize,
    /// The number of entries.
    pub entries: usize,
    /// Source states, or offsets. Not used by a dense matrix.
    pub rows: *const c_void,
    /// The stride of `rows`.
    pub row_stride: usize,
    /// Target states, or offsets. Not used by a dense matrix.
    pub columns: *const c_void,
    /// The stride of `columns`.
    pub column_stride: usize,
    /// The entries.
    pub values: *const f64,
    /// The stride of `values`.
    pub value_stride: usize,
}

// SAFETY: a C struct of numbers and nullable pointers that starts with its size and has no padding.
unsafe impl Growable for cb_matrix {}

/// Integers of either width, with their base.
#[derive(Clone, Copy)]
enum Indices<'a> {
    Narrow(Strided<'a, i32>, i64),
    Wide(Strided<'a, i64>, i64),
}

impl Indices<'_> {
    #[inline]
    fn as_written(&self, at: usize) -> (i64, i64) {
        match self {
            Self::Narrow(numbers, base) => (numbers.get(at).into(), *base),
            Self::Wide(numbers, base) => (numbers.get(at), *base),
        }
    }

    /// Counted from 0; `usize::MAX` if it is below the base.
    #[inline]
    fn get(&self, at: usize) -> usize {
        let (written, base) = self.as_written(at);
        usize::try_from(written.saturating_sub(base)).unwrap_or(usize::MAX)
    }
}

/// Where the entries are, along the axis that changes slowly and the one that changes fast.
#[derive(Clone, Copy)]
enum Pattern<'a> {
    Compressed { offsets: Indices<'a>, inner: Indices<'a> },
    Triplets { outer: Indices<'a>, inner: Indices<'a> },
    Dense,
}

/// A `cb_matrix` whose offsets and indices are all in range.
#[derive(Clone, Copy)]
pub(super) struct Matrix<'a> {
    pub states: usize,
    entries: usize,
    pattern: Pattern<'a>,
    by_columns: bool,
    values: Strided<'a, f64>,
}

impl<'a> Matrix<'a> {
    /// Checks the caller's matrix.
    pub unsafe fn new(pointer: *const cb_matrix, name: &str) -> Result<Self> {
        // SAFETY: the header's contract on pointers.
        let given = unsafe { pointers::read_struct(pointer, name) }?;
        let cb_matrix { states, entries, .. } = given;
        if states > ModelBuilder::MAX_STATES {
            return Err(Error::argument(format!("`{name}` has {states} states, and the most is 2^31 - 2")));
        }
        let base = pointers::choice(given.base, &[(0, 0), (1, 1)], "base")?;
        let indices = |axis: Axis, len: usize| {
            let (start, bits, stride, field) = match axis {
                Axis::Rows => (given.rows, given.row_bits, given.row_stride, "rows"),
                Axis::Columns => (given.columns, given.column_bits, given.column_stride, "columns"),
            };
            let field = format!("{name}.{field}");
            // SAFETY: the header's contract on pointers; the layout says how long the array is.
            let indices = unsafe {
                match bits {
                    32 => Indices::Narrow(Strided::new(start.cast(), len, stride, &field)?, base),
                    64 => Indices::Wide(Strided::new(start.cast(), len, stride, &field)?, base),
                    _ => {
                        return Err(Error::argument(format!(
                            "`{field}` must have 32 or 64 bits, not {bits}"
                        )));
                    }
                }
            };
            Ok((indices, field))
        };
        let states_along =
            |axis| indices(axis, entries).and_then(|named| check_states(named, entries, states));
        let offsets_along =
            |axis| indices(axis, states + 1).and_then(|named| check_offsets(named, entries, states));
        let pattern = match given.layout {
            CB_COMPRESSED_ROWS => Pattern::Compressed {
                offsets: offsets_along(Axis::Rows)?,
                inner: states_along(Axis::Columns)?,
            },
            CB_COMPRESSED_COLUMNS => Pattern::Compressed {
                offsets: offsets_along(Axis::Columns)?,
                inner: states_along(Axis::Rows)?,
            },
            CB_TRIPLETS => {
                Pattern::Triplets { outer: states_along(Axis::Rows)?, inner: states_along(Axis::Columns)? }
            }
            CB_DENSE_ROWS | CB_DENSE_COLUMNS if states.checked_mul(states) == Some(entries) => Pattern::Dense,
            CB_DENSE_ROWS | CB_DENSE_COLUMNS => {
                return Err(Error::argument(format!(
                    "`{name}` is dense, so `entries` must be {states} squared"
                )));
            }
            other => return Err(Error::argument(format!("{other} is not a valid `layout`"))),
        };
        // SAFETY: the header's contract on pointers.
        let values =
            unsafe { Strided::new(given.values, entries, given.value_stride, &format!("{name}.values")) }?;
        let by_columns = matches!(given.layout, CB_COMPRESSED_COLUMNS | CB_DENSE_COLUMNS);
        Ok(Self { states, entries, pattern, by_columns, values })
    }

    /// As [`Self::new`], for a matrix that null leaves out and that must have `states` states.
    pub unsafe fn optional(pointer: *const cb_matrix, states: usize, name: &str) -> Result<Option<Self>> {
        // SAFETY: the header's contract on pointers.
        match (!pointer.is_null()).then(|| unsafe { Self::new(pointer, name) }).transpose()? {
            Some(matrix) if matrix.states != states => {
                Err(Error::argument(format!("`{name}` has {} states, not {states}", matrix.states)))
            }
            matrix => Ok(matrix),
        }
    }

    /// Whether every entry is stored.
    pub fn is_dense(&self) -> bool {
        matches!(self.pattern, Pattern::Dense)
    }

    /// The entries in the order they are stored, without the zeros of a dense matrix.
    pub fn entries(self) -> impl Iterator<Item = Entry> + Clone + 'a {
        let entries = (0..self.entries).scan(0, move |line, at| {
            let (outer, inner) = match &self.pattern {
                Pattern::Compressed { offsets, inner } => {
                    while offsets.get(*line + 1) <= at {
                        *line += 1;
                    }
                    (*line, inner.get(at))
                }
                Pattern::Triplets { outer, inner } => (outer.get(at), inner.get(at)),
                Pattern::Dense => (at / self.states, at % self.states),
            };
            let value = self.values.get(at);
            Some(if self.by_columns { (inner, outer, value) } else { (outer, inner, value) })
        });
        entries.filter(move |&(.., value)| value != 0.0 || !self.is_dense())
    }
}

#[derive(Clone, Copy)]
enum Axis {
    Rows,
    Columns,
}

fn check_states(
    (indices, name): (Indices<'_>, String),
    entries: usize,
    states: usize,
) -> Result<Indices<'_>> {
    let Some(at) = (0..entries).find(|&at| indices.get(at) >= states) else { return Ok(indices) };
    let (written, base) = indices.as_written(at);
    Err(Error::argument(format!(
        "`{name}[{at}]` is {written}, which is none of {states} states counted from {base}"
    )))
}

fn check_offsets(
    (offsets, name): (Indices<'_>, String),
    entries: usize,
    states: usize,
) -> Result<Indices<'_>> {
    if offsets.get(0) == 0
        && offsets.get(states) == entries
        && (0..=states).map(|at| offsets.get(at)).is_sorted()
    {
        return Ok(offsets);
    }
    let base = offsets.as_written(0).1 as usize;
    Err(Error::argument(format!(
        "the offsets in `{name}` must ascend from {base} to {}",
        entries.saturating_add(base)
    )))
}
