//! The benchmark of Mercier, "Bounds and approximations for continuous-time Markovian transition probabilities
//! and large systems". The state is the number of failed units.

use chainbounds::{ChainType, Model, ModelBuilder, Result};

/// Identical units that fail and are repaired alone, fail together in shocks, and are mended in inspections.
#[derive(Clone, Copy, Default)]
pub struct Benchmark {
    pub units: usize,
    /// λ and μ: the rates of one unit.
    pub failure: f64,
    pub repair: f64,
    /// α and p: the rate of shocks, and the probability that one breaks a working unit.
    pub shock: f64,
    pub damage: f64,
    /// β and γ: the rate of inspections, and the probability that one leaves a failed unit failed.
    pub inspection: f64,
    pub oversight: f64,
}

/// The probability of `hits` among `trials`.
fn binomial(trials: usize, hits: usize, chance: f64) -> f64 {
    let ways: f64 = (0..hits).map(|hit| (trials - hit) as f64 / (hit + 1) as f64).product();
    ways * chance.powi(hits as i32) * (1.0 - chance).powi((trials - hits) as i32)
}

impl Benchmark {
    /// The sparse case, without shocks or inspections.
    pub fn sparse(units: usize, failure: f64, repair: f64) -> Self {
        Self { units, failure, repair, ..Self::default() }
    }

    /// The full case in which all four rates are `1e-6` and both probabilities 1/2.
    pub fn even(units: usize) -> Self {
        Self { shock: 1e-6, damage: 0.5, inspection: 1e-6, oversight: 0.5, ..Self::sparse(units, 1e-6, 1e-6) }
    }

    /// The rate between two states; 0 if they are the same.
    pub fn rate(&self, from: usize, to: usize) -> f64 {
        let alone = |rate: f64| if from.abs_diff(to) == 1 { rate } else { 0.0 };
        let working = self.units - from;
        match to.cmp(&from) {
            std::cmp::Ordering::Equal => 0.0,
            std::cmp::Ordering::Greater => {
                alone(working as f64 * self.failure) + self.shock * binomial(working, to - from, self.damage)
            }
            std::cmp::Ordering::Less => {
                alone(from as f64 * self.repair) + self.inspection * binomial(from, to, self.oversight)
            }
        }
    }

    pub fn model(&self) -> Result<Model> {
        let mut builder = ModelBuilder::new(ChainType::Ctmc);
        for from in 0..=self.units {
            for to in (0..=self.units).filter(|&to| self.rate(from, to) > 0.0) {
                builder.add(from, to, self.rate(from, to))?;
            }
        }
        builder.build(self.units + 1)
    }
}
