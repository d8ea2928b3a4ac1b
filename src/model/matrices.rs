//! Models and transition rewards from matrices: sprs, compressed rows, or any list of entries.

use super::{ChainType, Model, ModelBuilder, Reward};
use crate::numeric::Number;
use crate::{Error, Result, memory};
use sprs::{CsMatViewI, SpIndex};

/// A source state, a target state and a value.
pub type Entry = (usize, usize, f64);

impl Model {
    /// A point chain from a square matrix, stored by rows or by columns, whose rows are the source states.
    ///
    /// ```
    /// use chainbounds::{ChainType, Model};
    /// let matrix = sprs::CsMat::new((2, 2), vec![0, 2, 3], vec![0, 1, 1], vec![0.9, 0.1, 1.0]);
    /// assert_eq!(Model::from_sparse(ChainType::Dtmc, matrix.view())?.transitions(), 3);
    /// # Ok::<(), chainbounds::Error>(())
    /// ```
    pub fn from_sparse<I: SpIndex, P: SpIndex>(
        chain_type: ChainType,
        matrix: CsMatViewI<f64, I, P>,
    ) -> Result<Self> {
        let mut builder = ModelBuilder::new(chain_type);
        builder.add_entries(sparse_entries(&matrix))?;
        builder.build(side_of(&matrix)?)
    }

    /// The chains between two square matrices, whose patterns may differ: an absent entry is 0.
    pub fn from_sparse_bounds<I: SpIndex, P: SpIndex>(
        chain_type: ChainType,
        lower: CsMatViewI<f64, I, P>,
        upper: CsMatViewI<f64, I, P>,
    ) -> Result<Self> {
        let states = side_of(&lower)?;
        if side_of(&upper)? != states {
            return Err(Error::argument("the lower and the upper matrix differ in size"));
        }
        let mut builder = ModelBuilder::new(chain_type);
        builder.add_entry_bounds(sparse_entries(&lower), sparse_entries(&upper))?;
        builder.build(states)
    }

    /// A model from compressed rows: the transitions of state `s` are at `offsets[s]..offsets[s + 1]`.
    /// `upper` is `None` for a point chain.
    pub fn from_compressed_rows(
        chain_type: ChainType,
        offsets: &[usize],
        targets: &[usize],
        lower: &[f64],
        upper: Option<&[f64]>,
    ) -> Result<Self> {
        let upper = upper.unwrap_or(lower);
        if lower.len() != targets.len() || upper.len() != targets.len() {
            return Err(Error::argument("the arrays of targets and values differ in length"));
        }
        if offsets.first() != Some(&0) || offsets.last() != Some(&targets.len()) || !offsets.is_sorted() {
            return Err(Error::argument(format!("the offsets must ascend from 0 to {}", targets.len())));
        }
        let mut builder = ModelBuilder::new(chain_type);
        for (source, row) in offsets.windows(2).enumerate() {
            (row[0]..row[1])
                .try_for_each(|at| builder.add_interval(source, targets[at], lower[at], upper[at]))?;
        }
        builder.build(offsets.len() - 1)
    }
}

fn side_of<I: SpIndex, P: SpIndex>(matrix: &CsMatViewI<f64, I, P>) -> Result<usize> {
    match matrix.shape() {
        (rows, columns) if rows == columns => Ok(rows),
        (rows, columns) => Err(Error::argument(format!("a matrix of {rows} by {columns} is not square"))),
    }
}

fn sparse_entries<'a, I: SpIndex, P: SpIndex>(
    matrix: &'a CsMatViewI<f64, I, P>,
) -> impl Iterator<Item = Entry> + Clone + 'a {
    let by_rows = matrix.is_csr();
    (0..matrix.outer_dims()).flat_map(move |outer| {
        matrix.indptr().outer_inds_sz(outer).map(move |at| {
            let (inner, value) = (matrix.indices()[at].index(), matrix.data()[at]);
            if by_rows { (outer, inner, value) } else { (inner, outer, value) }
        })
    })
}

impl ModelBuilder {
    /// Adds transitions with known values, or the lower bounds of a lower-only model.
    pub fn add_entries(&mut self, entries: impl IntoIterator<Item = Entry>) -> Result<()> {
        entries.into_iter().try_for_each(|(source, target, value)| self.add(source, target, value))
    }

    /// Adds transitions from a list of lower bounds and one of upper bounds.
    ///
    /// Lists with the same pairs of states in the same order give one transition an entry. Otherwise they
    /// give one a pair: the entries of a pair add up, and an absent one is 0.
    pub fn add_entry_bounds(
        &mut self,
        lower: impl Iterator<Item = Entry> + Clone,
        upper: impl Iterator<Item = Entry> + Clone,
    ) -> Result<()> {
        if lower.clone().map(pair_of).eq(upper.clone().map(pair_of)) {
            return lower.zip(upper).try_for_each(|((source, target, least), (.., greatest))| {
                self.add_interval(source, target, least, greatest)
            });
        }
        let mut entries = Vec::new();
        for (entry, is_upper) in lower.map(|entry| (entry, false)).chain(upper.map(|entry| (entry, true))) {
            let (source, target, value) = entry;
            if !(value >= 0.0 && value.is_finite()) {
                // A sum could hide this value, so the builder gets it alone and words the refusal.
                return self.add(source, target, value);
            }
            memory::push(&mut entries, (entry, is_upper))?;
        }
        entries.sort_unstable_by_key(|&(entry, _)| pair_of(entry));
        entries.chunk_by(|a, b| pair_of(a.0) == pair_of(b.0)).try_for_each(|group| {
            let total = |side: bool| {
                let values =
                    group.iter().filter(|entry| entry.1 == side).map(|entry| Number::from(entry.0.2));
                values.reduce(|a, b| Number::from_precise(a.precise() + b.precise())).unwrap_or_default()
            };
            let (source, target) = pair_of(group[0].0);
            self.add_interval(source, target, total(false), total(true))
        })
    }
}

fn pair_of((source, target, _): Entry) -> (usize, usize) {
    (source, target)
}

impl Reward {
    /// Lays out rewards that are listed by pair of states as [`Reward::with_transitions`] takes them.
    ///
    /// A pair that is listed once rewards every transition between its states. Where the model repeats a
    /// pair, it may instead be listed once for each, in the order in which they were given.
    pub fn transition_values(model: &Model, entries: impl IntoIterator<Item = Entry>) -> Result<Vec<f64>> {
        let matrix = model.matrix();
        let mut values = memory::filled(0.0, model.stored_transitions())?;
        let mut listed = memory::filled(0usize, values.len())?;
        let mut repeated = Vec::new();
        for (source, target, value) in entries {
            let refuse = |cause: &str| {
                Error::model(format!("the reward of the transition to state {target} {cause}"))
                    .at_state(source)
            };
            let row = if source < model.states() { matrix.row(source) } else { 0..0 };
            let position =
                |limit| row.start + matrix.targets[row.clone()].partition_point(|&t| (t as usize) < limit);
            let (first, end) = (position(target), position(target.saturating_add(1)));
            if first == end {
                if value == 0.0 {
                    continue;
                }
                return Err(refuse("has no such transition to go with"));
            }
            match listed[first] {
                0 => values[first..end].fill(value),
                seen if first + seen < end => values[first + seen] = value,
                _ => return Err(refuse("is listed more often than the transition")),
            }
            listed[first] += 1;
            if listed[first] == 2 {
                memory::push(
                    &mut repeated,
                    (first..end, refuse("must be listed once, or once for each repeat")),
                )?;
            }
        }
        match repeated.into_iter().find(|(repeats, _)| listed[repeats.start] != repeats.len()) {
            Some((_, error)) => Err(error),
            None => Ok(values),
        }
    }
}
