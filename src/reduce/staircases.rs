//! Stochastic matrices kept as the tail sums of their rows, and Vincent's monotone bound.
//!
//! One row is stochastically above another if each of its tail sums is at least as large, so the least row
//! above two is their pointwise maximum. A tail sum is a double, or a double taken from the full mass; either
//! is exact as a double-double. Maxima are therefore exact, and the matrix they define is monotone exactly.
//! Its entries are differences of tail sums, which a [`Number`] holds to more digits than the engine relies on.

use super::outflow::{GREATEST_TOTAL_RATE, Outflow};
use super::tails::Tails;
use super::{Method, Side, checkpoint};
use crate::numeric::DoubleDouble;
use crate::run::Run;
use crate::{ChainType, Error, ErrorKind, Model, ModelBuilder, Number, Result, StateSet, memory};

/// Making a matrix monotone can fill it. It may grow by this factor, or to `SMALL` transitions.
const GROWTH: usize = 2;
const SMALL: usize = 1 << 25;

/// The mass of a row on the blocks of this rank and above. Along a row ranks fall and levels rise.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub rank: u32,
    pub level: DoubleDouble,
}

/// The mass of a whole row. A CTMC is uniformised, without dividing, at more than twice any total rate;
/// all such constants give the same bounding rates.
pub(super) fn full_level(chain_type: ChainType) -> DoubleDouble {
    match chain_type {
        ChainType::Dtmc => DoubleDouble::ONE,
        ChainType::Ctmc => (4.0 * GREATEST_TOTAL_RATE).into(),
    }
}

/// Appends a step of no higher rank, unless the row has reached its level already.
#[inline]
pub(super) fn push_step(row: &mut Vec<Step>, step: Step) -> Result<()> {
    match row.last_mut() {
        Some(last) if last.level >= step.level => {}
        Some(last) if last.rank == step.rank => *last = step,
        None if step.level <= DoubleDouble::ZERO => {}
        _ => memory::push(row, step)?,
    }
    Ok(())
}

/// The least row that is above all rows given so far.
#[derive(Default)]
struct Ceiling {
    row: Vec<Step>,
    spare: Vec<Step>,
}

impl Ceiling {
    fn raise(&mut self, other: &[Step]) -> Result<()> {
        std::mem::swap(&mut self.row, &mut self.spare);
        self.row.clear();
        let mut earlier = self.spare.iter().peekable();
        for step in other {
            while let Some(higher) = earlier.next_if(|earlier| earlier.rank >= step.rank) {
                push_step(&mut self.row, *higher)?;
            }
            push_step(&mut self.row, *step)?;
        }
        earlier.try_for_each(|lower| push_step(&mut self.row, *lower))
    }
}

/// For each block, a row that bounds the rows of all its states from one side.
#[derive(Clone, Debug)]
pub(super) struct Staircases {
    side: Side,
    chain_type: ChainType,
    offsets: Vec<usize>,
    steps: Vec<Step>,
}

impl Staircases {
    /// The lower and the upper matrix, from one pass over the events.
    pub fn pair(outflow: &mut Outflow, method: Method) -> Result<[Self; 2]> {
        let (partition, chain_type) = (outflow.partition, outflow.chain_type());
        let mut pair = Side::BOTH.map(|side| Self { side, chain_type, offsets: vec![0], steps: Vec::new() });
        let (mut ceilings, mut tails, mut row) = (<[Ceiling; 2]>::default(), Tails::default(), Vec::new());
        for block in 0..partition.blocks() {
            for macro_state in partition.members(block) {
                outflow.load(macro_state)?;
                for (side, ceiling) in Side::BOTH.into_iter().zip(&mut ceilings) {
                    tails.bound(outflow, block, side, method, &mut row)?;
                    ceiling.raise(&row)?;
                }
            }
            for (matrix, ceiling) in pair.iter_mut().zip(&mut ceilings) {
                matrix.steps.try_reserve(ceiling.row.len())?;
                matrix.steps.append(&mut ceiling.row);
                memory::push(&mut matrix.offsets, matrix.steps.len())?;
            }
        }
        Ok(pair)
    }

    fn blocks(&self) -> usize {
        self.offsets.len() - 1
    }

    fn row(&self, block: usize) -> &[Step] {
        &self.steps[self.offsets[block]..self.offsets[block + 1]]
    }

    /// The matrix as it is.
    pub fn model(&self) -> Result<Model> {
        let mut builder = ModelBuilder::new(self.chain_type);
        (0..self.blocks()).try_for_each(|block| self.add_row(&mut builder, block, self.row(block)))?;
        builder.build(self.blocks())
    }

    /// The closest monotone matrix on this side, after the blocks in `absorbing` have been made so.
    pub fn monotone_model(&self, absorbing: Option<&StateSet>, run: &Run) -> Result<Model> {
        let (mut builder, mut ceiling) = (ModelBuilder::new(self.chain_type), Ceiling::default());
        let limit = SMALL.max(GROWTH * self.steps.len());
        for rank in 0..self.blocks() {
            if rank.is_multiple_of(256) {
                checkpoint(run, "making the chain monotone", rank, self.blocks())?;
            }
            let block = self.side.rank(rank, self.blocks());
            if absorbing.is_some_and(|absorbing| absorbing.contains(block)) {
                ceiling.raise(&[Step { rank: rank as u32, level: full_level(self.chain_type) }])?;
            } else {
                ceiling.raise(self.row(block))?;
            }
            self.add_row(&mut builder, block, &ceiling.row)?;
            if builder.transitions() > limit {
                let cause = format!("the monotone chain has over {limit} transitions: use fewer blocks");
                return Err(Error::new(ErrorKind::LimitExceeded, cause));
            }
        }
        builder.build(self.blocks())
    }

    fn add_row(&self, builder: &mut ModelBuilder, block: usize, row: &[Step]) -> Result<()> {
        for place in 0..row.len() {
            // By ascending target, which spares the builder a sort.
            let index = self.side.opposite().rank(place, row.len());
            let target = self.side.rank(row[index].rank as usize, self.blocks());
            let before = index.checked_sub(1).map_or(DoubleDouble::ZERO, |before| row[before].level);
            if target != block || self.chain_type == ChainType::Dtmc {
                builder.add(block, target, Number::from_precise(row[index].level - before))?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use crate::reduce::{Lumping, Method, Partition, Side};
    use crate::{ChainType, Model, ModelBuilder, Number, Options};
    use num_rational::BigRational;

    /// For each cut, the mass of a row that crosses it, negative downward, to all the digits that are kept.
    fn crossings(model: &Model, state: usize) -> Vec<BigRational> {
        let exact = |x: f64| BigRational::from_float(x).unwrap();
        let across = |cut: usize| {
            let crossing = model.row(state).filter(|jump| (jump.target >= cut) != (state >= cut));
            let mass: BigRational =
                crossing.map(|jump| jump.lower.precise()).map(|mass| exact(mass.hi) + exact(mass.lo)).sum();
            if state >= cut { -mass } else { mass }
        };
        (1..model.states()).map(across).collect()
    }

    #[test]
    fn rounding_keeps_the_stochastic_order() {
        const STATES: usize = 5;
        let (mut rng, options) = (fastrand::Rng::with_seed(1), Options::default());
        let error = BigRational::from_float(2.0 * Number::PRECISE_ERROR).unwrap();
        for chain_type in [ChainType::Dtmc, ChainType::Ctmc].into_iter().cycle().take(30) {
            let mut builder = ModelBuilder::new(chain_type);
            for source in (0..STATES).flat_map(|source| [source; 7]) {
                builder.add(source, rng.usize(..STATES), "1/7".parse::<Number>().unwrap()).unwrap();
            }
            let (model, singletons) =
                (builder.build(STATES).unwrap(), Partition::singletons(STATES).unwrap());
            let lumping = Lumping::from_model(&model, &singletons, Method::Ll, &options).unwrap();
            let [lower, upper] = Side::BOTH.map(|side| lumping.bounding_chain(side, &options).unwrap());
            let is_below = |(low, low_state): (&Model, usize), (high, high_state): (&Model, usize)| {
                let cuts = crossings(low, low_state).into_iter().zip(crossings(high, high_state)).enumerate();
                // The cut between two states is crossed in opposite directions from them.
                cuts.filter(|(below, _)| !(low_state..high_state).contains(below))
                    .all(|(_, (low, high))| low <= high + &error)
            };
            for state in 0..STATES {
                assert!(
                    is_below((&lower, state), (&model, state)) && is_below((&model, state), (&upper, state))
                );
                let next = (state + 1).min(STATES - 1);
                assert!([&lower, &upper].iter().all(|chain| is_below((chain, state), (chain, next))));
            }
        }
    }
}
