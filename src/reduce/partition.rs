//! Ordered partitions of the states into blocks.

use crate::format::{Limits, read_text};
use crate::{Error, ErrorKind, ModelBuilder, Result, memory};
use std::path::Path;

/// A partition file may exceed the usual limit on text files by having lines of this length.
const BYTES_PER_STATE: usize = 64;

/// A division of the states into blocks, none empty, numbered from 0 in their order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Partition {
    block: Vec<u32>,
    /// The states, block after block.
    members: Vec<u32>,
    offsets: Vec<u32>,
    /// Whether later states are never in earlier blocks.
    keeps_order: bool,
}

impl Partition {
    /// From one key a state. Equal keys share a block, and the blocks are in the order of their keys.
    ///
    /// ```
    /// let partition = chainbounds::reduce::Partition::from_keys(&[70, 5, 70, 9])?;
    /// assert_eq!((partition.blocks(), partition.block_of(0)), (3, 2));
    /// # Ok::<(), chainbounds::Error>(())
    /// ```
    pub fn from_keys<K: Ord>(keys: &[K]) -> Result<Self> {
        check_size(keys.len())?;
        let mut members = memory::collect(0..keys.len() as u32)?;
        members.sort_unstable_by_key(|&state| (&keys[state as usize], state));
        let mut block = memory::filled(0, keys.len())?;
        let mut offsets = vec![0];
        for equals in members.chunk_by(|&a, &b| keys[a as usize].cmp(&keys[b as usize]).is_eq()) {
            let current = offsets.len() - 1;
            equals.iter().for_each(|&state| block[state as usize] = current as u32);
            let end = offsets[current] + equals.len() as u32;
            memory::push(&mut offsets, end)?;
        }
        Ok(Self { keeps_order: block.is_sorted(), block, members, offsets })
    }

    /// A clone that fails instead of aborting if there is no memory.
    pub(crate) fn try_clone(&self) -> Result<Self> {
        let copy = |numbers: &[u32]| memory::collect(numbers.iter().copied());
        Ok(Self {
            block: copy(&self.block)?,
            members: copy(&self.members)?,
            offsets: copy(&self.offsets)?,
            ..*self
        })
    }

    /// Every state is a block of its own.
    pub fn singletons(states: usize) -> Result<Self> {
        check_size(states)?;
        Self::from_keys(&memory::collect(0..states as u32)?)
    }

    /// Reads one whole number a line: the key of the next state. `#` starts a comment, and empty lines are
    /// skipped. There must be exactly `states` numbers.
    pub fn read(path: impl AsRef<Path>, states: usize) -> Result<Self> {
        let mut limits = Limits::default();
        limits.line_length = limits.line_length.max(states.saturating_mul(BYTES_PER_STATE));
        Self::parse(&read_text(&path, &limits)?, states).map_err(|error| error.in_file(&path))
    }

    fn parse(file: &str, states: usize) -> Result<Self> {
        let mut keys = Vec::<i64>::new();
        for (line, number) in file.lines().zip(1..) {
            let text = line.split('#').next().unwrap_or("").trim();
            if text.is_empty() {
                continue;
            }
            if keys.len() == states {
                let cause = format!("more block numbers than the model's {states} states");
                return Err(Error::syntax(cause).at_line(number));
            }
            let malformed = |_| {
                let start: String = text.chars().take(40).collect();
                Error::syntax(format!("expected one whole block number, found {start:?}")).at_line(number)
            };
            memory::push(&mut keys, text.parse().map_err(malformed)?)?;
        }
        if keys.len() < states {
            return Err(Error::syntax(format!("{} block numbers for {states} states", keys.len())));
        }
        Self::from_keys(&keys)
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.block.len()
    }

    /// The number of blocks.
    pub fn blocks(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The block of `state`. Panics if there is no such state.
    #[inline]
    pub fn block_of(&self, state: usize) -> usize {
        self.block[state] as usize
    }

    /// The states of `block` in ascending order. Panics if there is no such block.
    pub fn members(&self, block: usize) -> impl ExactSizeIterator<Item = usize> + Clone + '_ {
        let range = self.offsets[block] as usize..self.offsets[block + 1] as usize;
        self.members[range].iter().map(|&state| state as usize)
    }

    /// The blocks of the states from `lowest` to `highest`, perhaps with repeats.
    #[inline]
    pub(super) fn blocks_of(&self, lowest: usize, highest: usize) -> impl Iterator<Item = usize> + '_ {
        let (run, scattered) = match self.run_of_blocks(lowest, highest) {
            Some((first, last)) => (first..last + 1, &[][..]),
            None => (0..0, &self.block[lowest..=highest]),
        };
        run.chain(scattered.chunk_by(PartialEq::eq).map(|equals| equals[0] as usize))
    }

    /// The least and the greatest of [`Self::blocks_of`].
    #[inline]
    pub(super) fn span_of(&self, lowest: usize, highest: usize) -> (usize, usize) {
        let widen = |(least, most): (usize, usize), block: usize| (least.min(block), most.max(block));
        self.run_of_blocks(lowest, highest)
            .unwrap_or_else(|| self.blocks_of(lowest, highest).fold((usize::MAX, 0), widen))
    }

    /// The first and last block of those states, where it is plain that they meet every block between.
    #[inline]
    fn run_of_blocks(&self, lowest: usize, highest: usize) -> Option<(usize, usize)> {
        if self.keeps_order || lowest == highest {
            return Some((self.block_of(lowest), self.block_of(highest)));
        }
        (highest - lowest + 1 == self.states()).then(|| (0, self.blocks() - 1))
    }

    /// The greatest value in each block.
    pub(super) fn greatest(&self, values: &[f64]) -> Result<Vec<f64>> {
        let over = |block| self.members(block).map(|state| values[state]).fold(f64::NEG_INFINITY, f64::max);
        memory::collect((0..self.blocks()).map(over))
    }

    pub(super) fn check_states(&self, states: usize) -> Result<()> {
        if self.states() == states {
            return Ok(());
        }
        Err(Error::argument(format!("a partition of {} states was given for {states} states", self.states())))
    }
}

pub(super) fn check_size(states: usize) -> Result<()> {
    match states {
        0 => Err(Error::argument("there must be at least one state")),
        1..=ModelBuilder::MAX_STATES => Ok(()),
        _ => {
            Err(Error::new(ErrorKind::LimitExceeded, "there must be fewer than 2^31 states or macro-states"))
        }
    }
}
