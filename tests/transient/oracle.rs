//! An independent answer: the optimal values, followed through time with 400-bit matrix exponentials.
//!
//! While the best rates stay the same the equations are linear. A change of rates is located by bisection.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

const BITS: usize = 400;

/// A number with `BITS` binary places.
pub type Fixed = BigInt;
type Matrix = Vec<Vec<Fixed>>;

/// `digits * 10^exponent`, which both the library and the oracle read exactly.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Decimal(pub i64, pub i32);

impl Decimal {
    pub fn fixed(self) -> Fixed {
        let ten_to = |power: i32| BigInt::from(10).pow(power.max(0) as u32);
        ((BigInt::from(self.0) * ten_to(self.1)) << BITS) / ten_to(-self.1)
    }

    pub fn number(self) -> chainbounds::Number {
        format!("{}e{}", self.0, self.1).parse().unwrap()
    }
}

pub fn to_double(x: &Fixed) -> f64 {
    x.to_f64().unwrap() * 0.5f64.powi(BITS as i32)
}

/// A transition, with the reward that the optimum takes.
pub struct Jump {
    pub from: usize,
    pub to: usize,
    pub rates: [Fixed; 2],
    pub reward: Fixed,
}

/// One span of time. Frozen states have no jumps and no reward here.
pub struct Phase {
    pub jumps: Vec<Jump>,
    pub state_rewards: Vec<Fixed>,
    pub maximise: bool,
}

fn dot<'a>(a: &[Fixed], b: impl Iterator<Item = &'a Fixed>) -> Fixed {
    a.iter().zip(b).map(|(a, b)| a * b).sum::<Fixed>() >> BITS
}

fn product(a: &Matrix, b: &Matrix) -> Matrix {
    a.iter()
        .map(|row| (0..b.len()).map(|column| dot(row, b.iter().map(|row| &row[column]))).collect())
        .collect()
}

impl Phase {
    /// The optimal values after `time`.
    pub fn follow(&self, terminal: &[Fixed], time: &Fixed) -> Vec<Fixed> {
        let total_rate: Fixed = self.jumps.iter().map(|jump| &jump.rates[1]).sum();
        // A tick is so short that a change of rates inside it moves nothing that a double can see.
        let levels = ((total_rate * time) >> (2 * BITS)).bits() as usize + 30;
        let tick = time >> levels;
        let mut values = [terminal, &[Decimal(1, 0).fixed()]].concat();
        let mut policy = self.improved(&vec![false; self.jumps.len()], &values);
        let mut powers = vec![self.exponential(&policy, &tick)];
        let (mut now, end) = (0u128, 1u128 << levels);
        while now < end {
            // Steps stay short enough, next to the time so far, not to pass over two changes of one rate.
            let mut level = (now / 12).clamp(1, end / 64).min(end - now).ilog2() as usize;
            while powers.len() <= level {
                powers.push(product(&powers[powers.len() - 1], &powers[powers.len() - 1]));
            }
            let (next, better) = loop {
                let next: Vec<Fixed> = powers[level].iter().map(|row| dot(row, values.iter())).collect();
                let better = self.improved(&policy, &next);
                if better == policy || level == 0 {
                    break (next, better);
                }
                level = level.saturating_sub(if level > 40 { 1 } else { 2 });
            };
            (values, now) = (next, now + (1 << level));
            if better != policy {
                policy = better;
                powers = vec![self.exponential(&policy, &tick)];
            }
        }
        values.pop();
        values
    }

    /// For each jump whether its upper rate is best. Ties keep the old choice.
    fn improved(&self, policy: &[bool], values: &[Fixed]) -> Vec<bool> {
        let choose = |(jump, &old): (&Jump, &bool)| {
            let gain = &values[jump.to] - &values[jump.from] + &jump.reward;
            let tie = gain.bits() < 110 || jump.rates[0] == jump.rates[1];
            if tie { old } else { gain.is_positive() == self.maximise }
        };
        self.jumps.iter().zip(policy).map(choose).collect()
    }

    /// The exponential of the generator with one more column for the rewards, by Taylor's series.
    fn exponential(&self, policy: &[bool], tick: &Fixed) -> Matrix {
        let size = self.state_rewards.len() + 1;
        let mut generator = vec![vec![Fixed::zero(); size]; size];
        for (row, reward) in generator.iter_mut().zip(&self.state_rewards) {
            row[size - 1] = (reward * tick) >> BITS;
        }
        for (jump, &high) in self.jumps.iter().zip(policy) {
            let chance = (&jump.rates[usize::from(high)] * tick) >> BITS;
            generator[jump.from][size - 1] += (&chance * &jump.reward) >> BITS;
            generator[jump.from][jump.to] += &chance;
            generator[jump.from][jump.from] -= chance;
        }
        let mut sum = vec![vec![Fixed::zero(); size]; size];
        for term in (1..=10u32).rev() {
            sum = product(&generator, &sum);
            sum.iter_mut().flatten().for_each(|entry| *entry /= term);
            (0..size).for_each(|index| sum[index][index] += Decimal(1, 0).fixed());
        }
        sum
    }
}
