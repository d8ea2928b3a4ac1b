//! The order of elimination and the shape of the factors, which depend on the pattern alone.

use super::System;
use crate::lists::Lists;
use crate::{Error, ErrorKind, Result, memory};
use std::ops::Range;

/// Up to this many unknowns are eliminated as one dense block.
const DENSE_UNKNOWNS: usize = 40;

/// Factors with more entries than this (4 GB) are not attempted.
const MAX_ENTRIES: f64 = 5e8;

const NONE: u32 = u32::MAX;

/// Consecutive pivots that are eliminated together in one dense matrix.
#[derive(Clone, Debug)]
pub(super) struct Block {
    pub pivots: Range<usize>,
    /// Its rows and columns, in `Analysis::members`: first the pivots, then the later unknowns they touch.
    pub members: Range<usize>,
    /// How many earlier blocks hand their remainder to this one.
    pub children: usize,
}

/// A fill-reducing order for a pattern made symmetric.
#[derive(Clone, Debug)]
pub(crate) struct Ordering {
    order: Vec<u32>,
    neighbours: Lists,
    /// The multiplications of one factorisation; infinite if the factors would not fit in memory.
    pub work: f64,
}

/// The blocks of a multifrontal elimination. It serves every system with the same pattern.
#[derive(Clone, Debug)]
pub(crate) struct Analysis {
    /// The unknown that is eliminated at each position. Everything else here counts in positions.
    pub(super) order: Vec<u32>,
    pub(super) blocks: Vec<Block>,
    pub(super) members: Vec<u32>,
    /// For each block, the entries that it takes in: their index, row and column.
    pub(super) entries: Lists<[u32; 3]>,
}

impl Ordering {
    /// Approximate minimum degree.
    pub fn new(system: &System) -> Result<Self> {
        let size = system.unknowns();
        let both_ways = system.entries().flat_map(|(_, a, b)| [(a, b as u32), (b, a as u32)]);
        let neighbours = Lists::group(size, both_ways)?;
        if size <= DENSE_UNKNOWNS {
            return Ok(Self {
                order: (0..size as u32).collect(),
                neighbours,
                work: size.pow(3) as f64 / 3.0,
            });
        }
        // The ordering wants the diagonal, takes a sorted pattern fastest, and mirrors one triangle by itself.
        let (mut offsets, mut below) = (vec![0], memory::with_capacity(size + neighbours.total() / 2)?);
        let mut row = Vec::new();
        for unknown in 0..size {
            row.clear();
            row.push(unknown);
            row.extend(neighbours.get(unknown).iter().map(|&other| other as usize).filter(|&j| j > unknown));
            row.sort_unstable();
            row.dedup();
            below.extend_from_slice(&row);
            memory::push(&mut offsets, below.len())?;
        }
        if below.len() == size {
            return Ok(Self { order: (0..size as u32).collect(), neighbours, work: size as f64 });
        }
        memory::check_room(size_of::<usize>() * (3 * below.len() + 20 * size))?;
        let (order, _, info) = amd::order(size, &offsets, &below, &amd::Control::default())
            .map_err(|_| Error::new(ErrorKind::OutOfMemory, "the sparse matrix could not be ordered"))?;
        let fits = 2.0 * (info.lnz as f64) < MAX_ENTRIES;
        let work = if fits { info.n_mult_subs_lu as f64 } else { f64::INFINITY };
        Ok(Self { order: memory::collect(order.iter().map(|&unknown| unknown as u32))?, neighbours, work })
    }

    /// The positions of the neighbours of the unknown at `at`.
    fn around<'a>(&'a self, at: usize, position: &'a [u32]) -> impl Iterator<Item = usize> + 'a {
        self.neighbours.get(self.order[at] as usize).iter().map(|&other| position[other as usize] as usize)
    }

    /// The first later position that each one touches once it is eliminated (Liu's elimination tree).
    fn parents(&self, position: &[u32]) -> Result<Vec<u32>> {
        let mut parent = memory::filled(NONE, position.len())?;
        let mut ancestor = memory::filled(NONE, position.len())?;
        for at in 0..position.len() {
            for mut earlier in self.around(at, position) {
                while earlier < at {
                    let next = std::mem::replace(&mut ancestor[earlier], at as u32);
                    if next == NONE {
                        parent[earlier] = at as u32;
                    }
                    earlier = next as usize;
                }
            }
        }
        Ok(parent)
    }

    /// Renumbers so that every subtree is contiguous, which lets remainders wait on a stack.
    fn make_subtrees_contiguous(&mut self) -> Result<()> {
        let parent = self.parents(&inverse(&self.order)?)?;
        let size = parent.len();
        let mut descendants = memory::filled(1u32, size)?;
        for at in (0..size).filter(|&at| parent[at] != NONE) {
            descendants[parent[at] as usize] += descendants[at];
        }
        // The end of the stretch that is still free under each node, and last that of the roots.
        let mut free_end = memory::filled(size as u32, size + 1)?;
        let mut order = memory::filled(0, size)?;
        for at in (0..size).rev() {
            let above = (parent[at] as usize).min(size);
            free_end[at] = free_end[above] - 1;
            free_end[above] -= descendants[at];
            order[free_end[at] as usize] = self.order[at];
        }
        self.order = order;
        Ok(())
    }

    /// How many later positions each one touches once it is eliminated.
    fn degrees(&self, position: &[u32], parent: &[u32]) -> Result<Vec<u32>> {
        let mut degrees = memory::filled(0, parent.len())?;
        let mut seen_by = memory::filled(NONE, parent.len())?;
        for at in 0..parent.len() {
            for mut earlier in self.around(at, position) {
                while earlier < at && seen_by[earlier] != at as u32 {
                    seen_by[earlier] = at as u32;
                    degrees[earlier] += 1;
                    earlier = parent[earlier] as usize;
                }
            }
        }
        Ok(degrees)
    }

    /// Runs of pivots along the tree that share their rows, but for a few zeros.
    fn pivot_runs(&self, position: &[u32]) -> Result<Vec<Range<usize>>> {
        let parent = self.parents(position)?;
        let degrees = self.degrees(position, &parent)?;
        let (mut runs, mut first, mut zeros) = (Vec::new(), 0, 0);
        for at in 1..parent.len() {
            let (pivots, degree) = (at - first, degrees[at] as usize);
            zeros += pivots * (degree + 1).saturating_sub(degrees[at - 1] as usize);
            if parent[at - 1] != at as u32 || zeros > 12 + pivots * (pivots + degree) / 10 {
                memory::push(&mut runs, first..at)?;
                (first, zeros) = (at, 0);
            }
        }
        memory::push(&mut runs, first..parent.len())?;
        Ok(runs)
    }
}

pub(super) fn inverse(order: &[u32]) -> Result<Vec<u32>> {
    let mut position = memory::filled(0, order.len())?;
    order.iter().enumerate().for_each(|(at, &unknown)| position[unknown as usize] = at as u32);
    Ok(position)
}

impl Analysis {
    /// Fails if the factors would not fit in memory.
    pub fn new(system: &System, mut ordering: Ordering) -> Result<Self> {
        if ordering.work.is_infinite() {
            return Err(Error::new(ErrorKind::LimitExceeded, "the factors of this chain would exceed 4 GB"));
        }
        let size = system.unknowns();
        if size > DENSE_UNKNOWNS {
            ordering.make_subtrees_contiguous()?;
        }
        let position = inverse(&ordering.order)?;
        let runs = if size > DENSE_UNKNOWNS { ordering.pivot_runs(&position)? } else { vec![0..size; 1] };
        let mut blocks: Vec<Block> = memory::with_capacity(runs.len())?;
        let (mut members, mut waiting) = (Vec::<u32>::new(), Vec::<Range<usize>>::new());
        let (mut block_of, mut seen_by) = (memory::filled(0, size)?, memory::filled(NONE, size)?);
        let mut later = Vec::new();
        for (block, pivots) in runs.into_iter().enumerate() {
            block_of[pivots.clone()].fill(block as u32);
            let is_child = |rest: &&Range<usize>| (members[rest.start] as usize) < pivots.end;
            let children = waiting.iter().rev().take_while(is_child).count();
            let inherited =
                waiting.drain(waiting.len() - children..).flatten().map(|at| members[at] as usize);
            later.clear();
            for other in inherited.chain(pivots.clone().flat_map(|at| ordering.around(at, &position))) {
                if other >= pivots.end && std::mem::replace(&mut seen_by[other], block as u32) != block as u32
                {
                    later.push(other as u32);
                }
            }
            later.sort_unstable();
            let start = members.len();
            members.try_reserve(pivots.len() + later.len())?;
            members.extend(pivots.clone().map(|at| at as u32).chain(later.iter().copied()));
            if !later.is_empty() {
                memory::push(&mut waiting, start + pivots.len()..members.len())?;
            }
            blocks.push(Block { pivots, members: start..members.len(), children });
        }
        let placed = system.entries().map(|(index, row, column)| {
            let (row, column) = (position[row], position[column]);
            (block_of[row.min(column) as usize] as usize, [index as u32, row, column])
        });
        Ok(Self { entries: Lists::group(blocks.len(), placed)?, order: ordering.order, blocks, members })
    }
}
