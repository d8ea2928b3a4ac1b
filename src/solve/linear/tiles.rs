//! Where the entries of a square matrix lie when it is stored band by band, each band in tiles.

use crate::run::Run;
use crate::solve::parts::take;
use crate::{Result, memory};
use std::ops::Range;

/// One of the two triangles.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Half {
    Below,
    Above,
}

/// A band of `BAND` rows has one tile for each triangle and each panel of `PANEL` columns.
pub(super) struct Tiles<const BAND: usize, const PANEL: usize> {
    size: usize,
    /// Where each tile starts, and last the number of entries.
    starts: Vec<usize>,
}

impl<const BAND: usize, const PANEL: usize> Tiles<BAND, PANEL> {
    /// For `size` rows with the given columns in each, none of them on the diagonal.
    pub fn new<I: Iterator<Item = usize>>(
        size: usize,
        columns: impl Fn(usize) -> I + Sync,
        run: &Run,
    ) -> Result<Self> {
        let shape = Self { size, starts: Vec::new() };
        let mut starts = memory::filled(0, shape.bands() * shape.in_band() + 1)?;
        let parts = starts[1..].chunks_mut(shape.in_band()).enumerate().collect();
        run.map_parts(size, parts, |(band, lengths): (usize, &mut [usize])| {
            // A copy, as the lengths of neighbouring bands share a line of the cache.
            let mut counts = lengths.to_vec();
            for row in shape.rows(band) {
                columns(row).for_each(|column| counts[shape.tile(row, column)] += 1);
            }
            lengths.copy_from_slice(&counts);
        });
        (1..starts.len()).for_each(|tile| starts[tile] += starts[tile - 1]);
        Ok(Self { size, starts })
    }

    pub fn bands(&self) -> usize {
        self.size.div_ceil(BAND)
    }

    pub fn panels(&self) -> usize {
        self.size.div_ceil(PANEL).max(1)
    }

    pub fn entries(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }

    /// The entries of one tile.
    #[inline]
    pub fn get(&self, half: Half, band: usize, panel: usize) -> Range<usize> {
        let tile = band * self.in_band() + 2 * panel + usize::from(half == Half::Above);
        self.starts[tile]..self.starts[tile + 1]
    }

    /// Puts into `items` what `row` gives with each column, for the bands that are `due`.
    pub fn write<T: Send, I: Iterator<Item = (usize, T)>>(
        &self,
        mut items: &mut [T],
        due: &[bool],
        row: impl Fn(usize) -> I + Sync,
        run: &Run,
    ) {
        let starts = |band: usize| &self.starts[band * self.in_band()..=(band + 1) * self.in_band()];
        let cut = |band: usize| (band, take(&mut items, starts(band)[self.in_band()] - starts(band)[0]));
        let parts: Vec<_> = (0..self.bands()).map(cut).filter(|&(band, _)| due[band]).collect();
        run.map_parts(parts.iter().map(|(_, items)| items.len()).sum(), parts, |(band, items)| {
            let mut next: Vec<usize> = starts(band).iter().map(|start| start - starts(band)[0]).collect();
            for at in self.rows(band) {
                for (column, item) in row(at) {
                    let slot = &mut next[self.tile(at, column)];
                    items[*slot] = item;
                    *slot += 1;
                }
            }
        });
    }

    fn in_band(&self) -> usize {
        2 * self.panels()
    }

    fn rows(&self, band: usize) -> Range<usize> {
        band * BAND..self.size.min((band + 1) * BAND)
    }

    /// The tile of an entry among those of its band.
    #[inline(always)]
    fn tile(&self, row: usize, column: usize) -> usize {
        2 * (column / PANEL) + usize::from(column > row)
    }
}
