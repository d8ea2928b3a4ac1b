//! A matrix without its diagonal, laid out for Gauss-Seidel sweeps.
//!
//! Each triangle is cut into tiles, by bands of rows and panels of columns. Panel by panel is a valid order for a
//! sweep, and the part of the vector that is read at random stays in the cache however large the matrix is. An
//! entry names its own row, so no loop has to depend on the length of a row. Once a panel of the vector is final,
//! the bands outside it can take it in on any thread.

use super::tiles::{Half, Tiles};
use crate::run::Run;
use crate::{Result, memory};
use std::ops::Range;

/// A mispredicted branch costs about what a sum in a register saves on this many entries.
const ENTRIES_PER_SURPRISE: usize = 8;

/// A panel is two megabytes of a vector, and a band takes the bits of a `u32` that its columns leave.
pub(super) type Triangles = Tiled<{ 1 << 14 }, { 1 << 18 }>;

/// `BAND` rows and `PANEL` columns make a tile.
pub(super) struct Tiled<const BAND: usize, const PANEL: usize> {
    tiles: Tiles<BAND, PANEL>,
    /// For each entry, `row * PANEL + column` within its tile, by ascending row.
    places: Vec<u32>,
    shares: Vec<f64>,
    /// For each band, whether its shares are out of date.
    is_stale: Vec<bool>,
    /// Whether the ends of rows can be predicted. A sum in a register then repays the branch that it needs.
    is_regular: bool,
}

impl<const BAND: usize, const PANEL: usize> Tiled<BAND, PANEL> {
    /// A matrix of `size` rows with these columns off the diagonal. [`Self::refresh`] has to give it its shares.
    pub fn new<I: Iterator<Item = usize>>(
        size: usize,
        columns: impl Fn(usize) -> I + Sync,
        run: &Run,
    ) -> Result<Self> {
        const { assert!(PANEL.is_multiple_of(BAND) && (BAND as u64) * (PANEL as u64) <= 1 << 32) };
        let tiles = Tiles::new(size, &columns, run)?;
        let (mut places, is_stale) = (run.filled(0, tiles.entries())?, memory::filled(true, tiles.bands())?);
        let place = |row: usize, column: usize| (column, (row % BAND * PANEL + column % PANEL) as u32);
        tiles.write(&mut places, &is_stale, |row| columns(row).map(move |column| place(row, column)), run);
        let (mut last_length, mut surprises) = (0, 0);
        for row in places.chunk_by(|&a, &b| a as usize / PANEL == b as usize / PANEL) {
            surprises += usize::from(std::mem::replace(&mut last_length, row.len()) != row.len());
        }
        let is_regular = ENTRIES_PER_SURPRISE * surprises <= places.len();
        Ok(Self { shares: run.filled(0.0, places.len())?, tiles, places, is_stale, is_regular })
    }

    #[inline]
    pub fn note_change(&mut self, row: usize) {
        self.is_stale[row / BAND] = true;
    }

    /// Takes in the shares of the rows that are new or have changed. The columns must come as they did at first.
    pub fn refresh<I: Iterator<Item = (usize, f64)>>(&mut self, row: impl Fn(usize) -> I + Sync, run: &Run) {
        self.tiles.write(&mut self.shares, &self.is_stale, row, run);
        self.is_stale.fill(false);
    }

    /// Visits the row and the column within the tile, and the share, of each of its entries.
    #[inline(always)]
    fn visit(&self, tile: Range<usize>, is_forward: bool, mut visit: impl FnMut(usize, usize, f64)) {
        let entries = self.places[tile.clone()].iter().zip(&self.shares[tile]);
        let visit =
            |(&place, &share): (&u32, &f64)| visit(place as usize / PANEL, place as usize % PANEL, share);
        if is_forward { entries.for_each(visit) } else { entries.rev().for_each(visit) }
    }

    /// Visits all entries of `half` with their rows and columns, against the order of a sweep.
    #[inline(always)]
    fn visit_backward(&self, half: Half, mut visit: impl FnMut(usize, usize, f64)) {
        let is_forward = half == Half::Above;
        for panel in in_order(0..self.tiles.panels(), is_forward) {
            for band in in_order(0..self.tiles.bands(), is_forward) {
                self.visit(self.tiles.get(half, band, panel), is_forward, |row, column, share| {
                    visit(band * BAND + row, panel * PANEL + column, share);
                });
            }
        }
    }

    /// Replaces `b` by the `x` with `x = b + half x`.
    pub fn sweep(&self, half: Half, vector: &mut [f64], run: &Run) {
        let is_forward = half == Half::Below;
        for panel in in_order(0..self.tiles.panels(), is_forward) {
            let (before, rest) = vector.split_at_mut(panel * PANEL);
            let (own, after) = rest.split_at_mut(PANEL.min(rest.len()));
            let bands = before.len() / BAND..(before.len() + own.len()).div_ceil(BAND);
            for band in in_order(bands.clone(), is_forward) {
                let tile = self.tiles.get(half, band, panel);
                self.sweep_tile(tile, (band - bands.start) * BAND, is_forward, own);
            }
            let output = if is_forward { (bands.end, after) } else { (0, before) };
            self.add_panel((half, panel), 1.0, own, output, run);
        }
    }

    /// For a tile whose rows lie in its own `panel` of the vector, from `first` on.
    fn sweep_tile(&self, tile: Range<usize>, first: usize, is_forward: bool, panel: &mut [f64]) {
        if !self.is_regular {
            return self
                .visit(tile, is_forward, |row, column, share| panel[first + row] += share * panel[column]);
        }
        let (mut summed_row, mut sum) = (0, panel[first]);
        self.visit(tile, is_forward, |row, column, share| {
            if row != summed_row {
                panel[first + summed_row] = sum;
                (summed_row, sum) = (row, panel[first + row]);
            }
            sum += share * panel[column];
        });
        panel[first + summed_row] = sum;
    }

    /// Adds `sign` times one panel times its `input` to `output`, which comes with its first band.
    fn add_panel(
        &self,
        (half, panel): (Half, usize),
        sign: f64,
        input: &[f64],
        (first_band, output): (usize, &mut [f64]),
        run: &Run,
    ) {
        let tiles = (first_band..).zip(output.chunks_mut(BAND));
        let tiles = tiles.map(|(band, output)| (self.tiles.get(half, band, panel), output));
        let parts: Vec<_> = tiles.filter(|(tile, _)| !tile.is_empty()).collect();
        run.map_parts(parts.iter().map(|(tile, _)| tile.len()).sum(), parts, |(tile, output)| {
            self.visit(tile, true, |row, column, share| output[row] += (sign * share) * input[column]);
        });
    }

    /// Adds `sign half input` to `output`.
    pub fn add_product(&self, half: Half, sign: f64, input: &[f64], output: &mut [f64], run: &Run) {
        for (panel, input) in input.chunks(PANEL).enumerate() {
            self.add_panel((half, panel), sign, input, (0, output), run);
        }
    }

    /// Adds the row vector `input half` to `output`.
    pub fn add_left_product(&self, half: Half, input: &[f64], output: &mut [f64], run: &Run) {
        let parts = output.chunks_mut(PANEL).enumerate().collect();
        run.map_parts(self.places.len() / 2, parts, |(panel, output): (usize, &mut [f64])| {
            for (band, input) in input.chunks(BAND).enumerate() {
                let tile = self.tiles.get(half, band, panel);
                self.visit(tile, true, |row, column, share| output[column] += share * input[row]);
            }
        });
    }

    /// Writes to `inflow` the row vector with `inflow = (source + inflow) half`.
    pub fn spread(&self, half: Half, source: &[f64], inflow: &mut [f64]) {
        inflow.fill(0.0);
        self.visit_backward(half, |row, column, share| inflow[column] += share * (source[row] + inflow[row]));
    }
}

fn in_order(range: Range<usize>, is_forward: bool) -> impl Iterator<Item = usize> {
    range.clone().map(move |at| if is_forward { at } else { range.end - 1 - (at - range.start) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;

    type Row = Vec<(usize, f64)>;

    fn off_diagonal(rows: &[Row], row: usize) -> impl Iterator<Item = (usize, f64)> {
        rows[row].iter().copied().filter(move |entry| entry.0 != row)
    }

    fn tiled<const BAND: usize, const PANEL: usize>(rows: &[Row], run: &Run) -> Tiled<BAND, PANEL> {
        let mut tiled =
            Tiled::new(rows.len(), |row| off_diagonal(rows, row).map(|entry| entry.0), run).unwrap();
        tiled.refresh(|row| off_diagonal(rows, row), run);
        tiled
    }

    fn check<const BAND: usize, const PANEL: usize>() {
        let (mut rng, size, options) = (fastrand::Rng::with_seed(1), 23, Options::default());
        let run = Run::new(&options).unwrap();
        // Small whole numbers make every sum exact, in any order.
        let mut entry = |_| (rng.usize(..size), f64::from(rng.u8(..3)));
        let mut rows: Vec<Row> = (0..size).map(|_| (0..4).map(&mut entry).collect()).collect();
        let given: Vec<f64> = (0..size).map(|_| f64::from(rng.i8(-4..5))).collect();
        let mut triangles = tiled::<BAND, PANEL>(&rows, &run);
        rows[9].iter_mut().for_each(|entry| entry.1 += 1.0);
        triangles.note_change(9);
        triangles.refresh(|row| off_diagonal(&rows, row), &run);
        for (is_regular, half) in
            [true, false].into_iter().flat_map(|is| [(is, Half::Below), (is, Half::Above)])
        {
            triangles.is_regular = is_regular;
            let (mut solved, mut inflow) = (given.clone(), vec![9.0; size]);
            triangles.sweep(half, &mut solved, &run);
            triangles.spread(half, &given, &mut inflow);
            let (mut right, mut left) = (given.clone(), vec![0.0; size]);
            for (row, &(column, share)) in (0..size).flat_map(|row| rows[row].iter().map(move |at| (row, at)))
            {
                if column != row && (column < row) == (half == Half::Below) {
                    right[row] += share * solved[column];
                    left[column] += share * (given[row] + inflow[row]);
                }
            }
            assert_eq!((&right, &left), (&solved, &inflow));
            triangles.add_product(half, -1.0, &solved, &mut right, &run);
            left.fill(0.0);
            triangles.add_left_product(half, &given, &mut left, &run);
            triangles.add_left_product(half, &inflow, &mut left, &run);
            assert_eq!((&right, &left), (&given, &inflow));
        }
    }

    #[test]
    fn sweeps_solve_their_triangle_whatever_the_tiles() {
        check::<1, 1>();
        check::<2, 6>();
        check::<5, 5>();
        check::<4, 32>();
    }

    #[test]
    fn threads_do_not_change_a_bit() {
        let (mut rng, size) = (fastrand::Rng::with_seed(2), 60_000);
        let mut entry = |_| (rng.usize(..size), 0.1 * rng.f64());
        let rows: Vec<Row> = (0..size).map(|_| (0..10).map(&mut entry).collect()).collect();
        let [one, three] = [1, 3].map(|threads| {
            let options = Options { threads, ..Options::default() };
            let (run, mut vector, mut left) = (Run::new(&options).unwrap(), vec![1.0; size], vec![0.0; size]);
            let triangles = tiled::<1000, 20_000>(&rows, &run);
            [Half::Below, Half::Above].into_iter().for_each(|half| triangles.sweep(half, &mut vector, &run));
            triangles.add_left_product(Half::Below, &vector, &mut left, &run);
            (vector, left)
        });
        assert!(one == three && one.0.iter().all(|&entry| entry > 1.0));
    }
}
