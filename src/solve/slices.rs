//! A sparse matrix stored four rows abreast, so that a sweep has few branches and uses vector instructions.

use super::vector_units::{prefetch, with_vector_units};
use crate::run::Run;
use crate::{Result, memory};

pub(crate) const LANES: usize = 4;

/// One number for each row of a slice.
pub(crate) type Lanes = [f64; LANES];

/// The rows that one thread takes at a time.
const PART_ROWS: usize = 4096;

/// How far [`Slices::look_ahead`] goes.
const LAYERS_AHEAD: usize = 48;

/// The next entry of four rows, with `N` numbers each. Short rows are filled with zeros in column 0.
#[derive(Clone, Copy)]
struct Layer<const N: usize> {
    columns: [u32; LANES],
    values: [Lanes; N],
}

pub(crate) struct Slices<const N: usize> {
    starts: Vec<usize>,
    layers: Vec<Layer<N>>,
    /// The rows, which are also the columns.
    rows: usize,
    longest_row: usize,
}

impl<const N: usize> Slices<N> {
    /// A square matrix from the columns and numbers of each row.
    pub fn new<I: Iterator<Item = (usize, [f64; N])>>(rows: usize, row: impl Fn(usize) -> I) -> Result<Self> {
        let mut starts = memory::filled(0, rows.div_ceil(LANES) + 1)?;
        let (mut layers, mut longest_row) = (Vec::new(), 0);
        for (first, end) in (0..rows).step_by(LANES).zip(&mut starts[1..]) {
            let start = layers.len();
            for lane in 0..LANES.min(rows - first) {
                for (place, (column, numbers)) in (start..).zip(row(first + lane)) {
                    assert!(column < rows);
                    if place == layers.len() {
                        memory::push(&mut layers, Layer { columns: [0; LANES], values: [[0.0; LANES]; N] })?;
                    }
                    let layer = &mut layers[place];
                    layer.columns[lane] = column as u32;
                    layer.values.iter_mut().zip(numbers).for_each(|(lanes, number)| lanes[lane] = number);
                }
            }
            *end = layers.len();
            longest_row = longest_row.max(*end - start);
        }
        Ok(Self { starts, layers, rows, longest_row })
    }

    /// The rows, rounded up to whole slices.
    pub fn size(&self) -> usize {
        self.rows.next_multiple_of(LANES)
    }

    pub fn longest_row(&self) -> usize {
        self.longest_row
    }

    /// The cost of a sweep, in entries.
    pub fn work(&self) -> usize {
        self.layers.len() * LANES + self.size() + 50
    }

    /// Each layer of a slice in turn: its numbers, and the members of `vector` in its columns.
    #[inline(always)]
    pub fn gather<'a>(
        &'a self,
        slice: usize,
        vector: &'a [f64],
    ) -> impl ExactSizeIterator<Item = (&'a [Lanes; N], Lanes)> {
        assert!(vector.len() >= self.rows);
        self.layers[self.starts[slice]..self.starts[slice + 1]].iter().map(|layer| {
            // SAFETY: `new` checked that every column is less than `rows`, and `vector` is at least that long.
            let member = |lane: usize| unsafe { *vector.get_unchecked(layer.columns[lane] as usize) };
            (&layer.values, [member(0), member(1), member(2), member(3)])
        })
    }

    /// Starts to bring into the cache as many later layers as this slice has.
    #[inline(always)]
    pub fn look_ahead(&self, slice: usize) {
        let later = self.starts[slice] + LAYERS_AHEAD..self.starts[slice + 1] + LAYERS_AHEAD;
        for layer in self.layers.get(later).unwrap_or_default() {
            prefetch(&layer.columns);
            prefetch(&layer.values[N - 1]);
        }
    }

    /// For each row of a slice, the member of `vector` in the column of one entry; 0 if the slice has no such entry.
    #[inline(always)]
    pub fn pick(&self, slice: usize, entries: &[u32; LANES], vector: &[f64]) -> Lanes {
        let layers = &self.layers[self.starts[slice]..self.starts[slice + 1]];
        std::array::from_fn(|lane| {
            layers.get(entries[lane] as usize).map_or(0.0, |layer| vector[layer.columns[lane] as usize])
        })
    }

    /// Runs `task` on parts of the rows, with the first row of the part, its share of `output`, and its share
    /// of `extra`. That has `stride` items for each of the first so many rows. Mark `task` `#[inline(always)]`.
    pub fn sweep<E: Send>(
        &self,
        output: &mut [f64],
        (extra, stride): (&mut [E], usize),
        run: &Run,
        task: impl Fn(usize, &mut [f64], &mut [E]) + Sync + Send,
    ) {
        let task = |first, output: &mut [f64], extra: &mut [E]| {
            with_vector_units(
                #[inline(always)]
                || task(first, output, extra),
            )
        };
        if self.rows <= PART_ROWS {
            return task(0, output, extra);
        }
        let extras = extra.chunks_mut(PART_ROWS * stride).chain(std::iter::repeat_with(Default::default));
        let parts = output.chunks_mut(PART_ROWS).zip(extras).enumerate().collect();
        run.map_parts(self.work(), parts, |(part, (output, extra))| task(part * PART_ROWS, output, extra));
    }
}
