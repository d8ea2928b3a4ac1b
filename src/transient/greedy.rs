//! Interval rates over one segment of time: a bound from above and an attained value from below.
//!
//! Only maxima are found; a minimum is the negated maximum of the negated values. With `F(v)` the fastest
//! growth that the rates allow in each state, `T(v) = v + tick F(v)` is monotone and convex.

use super::Horizon;
use super::horizon::Envelope;
use super::live::Live;
use crate::numeric::{Interval, Number, Poisson, greater};
use crate::run::Run;
use crate::solve::slices::{LANES, Lanes, Slices};
use crate::{Result, memory};
use std::array::from_fn;
use std::cell::Cell;

/// Covers two roundings, relative to the result.
const TWO_ROUNDINGS: f64 = 1.25 * f64::EPSILON;

/// Covers underflow, and is itself far from subnormal.
const TINY: f64 = 1e-305;

/// Beyond this, rounding leaves few digits, and the Poisson table alone is large.
const MOST_SWEEPS: f64 = 1e10;

/// The operator `T`, on all nodes.
pub(super) struct Greedy<'a> {
    rates: Slices<2>,
    jump_rewards: Option<Slices<1>>,
    state_rewards: Vec<f64>,
    /// The most that the rewards of a node add up to, in magnitude, per unit of time.
    reward_sizes: Vec<f64>,
    earning: Interval,
    /// Bounds the magnitude of any value plus that of any jump reward.
    magnitude: f64,
    run: &'a Run<'a>,
    sweeps: Cell<u64>,
    most_sweeps: f64,
}

/// A span of time, as a Poisson number of chances to jump.
pub(super) struct Segment {
    /// The mean time between chances. Its inverse must be at least every exit rate.
    tick: f64,
    pub time: Interval,
    pub chances: Poisson,
}

impl Segment {
    pub fn new(time: Interval, tick: f64, negligible: f64) -> Result<Self> {
        let mean = time / tick.into();
        Ok(Self { tick, time, chances: Poisson::new(mean, negligible / (1.0 + mean.upper))? })
    }
}

impl<'a> Greedy<'a> {
    /// `range` holds every value that a node has at some time.
    pub fn new(
        horizon: &Horizon,
        live: &Live,
        range: Interval,
        patience: f64,
        run: &'a Run<'a>,
    ) -> Result<Self> {
        let (matrix, sign) = (horizon.model.matrix(), if horizon.maximise { 1.0 } else { -1.0 });
        let nodes = live.states.len() + live.constants.len();
        let ends = |(target, index): (usize, usize)| {
            (target, [matrix.lower.values[index], matrix.upper().values[index]])
        };
        let rates = Slices::new(nodes, |node| live.row(node).map(ends))?;
        let paid = |(target, index)| (target, [sign * horizon.transition_reward(index)]);
        let jumps_pay = horizon.reward.is_some_and(|reward| reward.transitions().is_some());
        let jump_rewards =
            jumps_pay.then(|| Slices::new(nodes, |node| live.row(node).map(paid))).transpose()?;
        let mut state_rewards = memory::filled(0.0, rates.size())?;
        let mut reward_sizes = memory::filled(0.0, rates.size())?;
        let (mut earning, mut dearest) = (Interval::ZERO, 0.0f64);
        let size = |reward: f64| if reward == 0.0 { 0.0 } else { reward.abs().max(1e-290) };
        for (node, &state) in live.states.iter().enumerate().filter(|_| horizon.reward.is_some()) {
            state_rewards[node] = sign * horizon.state_reward(state as usize);
            reward_sizes[node] = size(state_rewards[node]);
            for (_, index) in live.row(node) {
                reward_sizes[node] += matrix.upper().values[index] * size(horizon.transition_reward(index));
                dearest = dearest.max(horizon.transition_reward(index).abs());
            }
            earning = earning.hull(horizon.earning_rate(state as usize) * sign.into());
        }
        let magnitude = range.upper.max(-range.lower) + dearest;
        let (sweeps, most_sweeps) = (Cell::new(0), (patience / rates.work() as f64).min(MOST_SWEEPS));
        Ok(Self {
            rates,
            jump_rewards,
            state_rewards,
            reward_sizes,
            earning,
            magnitude,
            run,
            sweeps,
            most_sweeps,
        })
    }

    /// The length of the vectors that it applies to.
    pub fn size(&self) -> usize {
        self.rates.size()
    }

    /// The range of the earning rates, which holds 0.
    pub fn earning(&self) -> Interval {
        self.earning
    }

    /// Bounds the error of a row's sum, relative to the magnitudes of its terms.
    pub fn rounding(&self) -> f64 {
        (self.rates.longest_row() + 12) as f64 * 0.501 * f64::EPSILON + Number::VALUE_ERROR
    }

    /// Whether the patience allows so many more sweeps.
    pub fn can_afford(&self, sweeps: f64) -> bool {
        self.sweeps.get() as f64 + sweeps <= self.most_sweeps
    }

    /// `sum_k P(N = k) T^k(start)`, the value if the number of chances were known: an upper bound, since by
    /// Jensen's inequality it grows at least as fast as `F` of it. `None` if the run was stopped.
    pub fn with_foresight(&self, start: &[f64], segment: &Segment) -> Result<Option<Vec<f64>>> {
        let mut sums = memory::filled(self.beyond_window(start, segment).upper, self.size())?;
        let (mut current, mut next) =
            (memory::collect(start.iter().copied())?, memory::filled(0.0, self.size())?);
        for count in 0..=segment.chances.last() {
            if !self.may_sweep() {
                return Ok(None);
            }
            let weight = segment.chances.exactly(count);
            let step = self.step::<true>(segment.tick, Interval::ONE);
            self.rates.sweep(
                &mut next,
                (&mut sums, 1),
                self.run,
                #[inline(always)]
                |first, next, sums| {
                    step(&current, first, next);
                    add_weighted::<true>(sums, weight, &current[first..]);
                },
            );
            std::mem::swap(&mut current, &mut next);
        }
        Ok(Some(sums))
    }

    /// The value of the best rule that sees only how many chances have passed: a lower bound, since it is a
    /// way to choose the rates. `None` if the run was stopped.
    pub fn by_counting(&self, start: &[f64], segment: &Segment) -> Result<Option<Vec<f64>>> {
        let mut later = memory::filled(self.beyond_window(start, segment).lower, self.size())?;
        let mut next = memory::filled(0.0, self.size())?;
        for count in (0..=segment.chances.last()).rev() {
            if !self.may_sweep() {
                return Ok(None);
            }
            let weight = segment.chances.exactly(count);
            let step = self.step::<false>(segment.tick, segment.chances.above(count));
            self.rates.sweep(
                &mut next,
                (&mut [(); 0], 1),
                self.run,
                #[inline(always)]
                |first, next, _| {
                    step(&later, first, next);
                    add_weighted::<false>(next, weight, &start[first..]);
                },
            );
            std::mem::swap(&mut later, &mut next);
        }
        Ok(Some(later))
    }

    fn may_sweep(&self) -> bool {
        let done = self.sweeps.replace(self.sweeps.get() + 1);
        self.run.may_iterate(done) && self.run.proceed("interval uniformisation", done, 0)
    }

    /// What the runs with more chances than the window holds can contribute.
    fn beyond_window(&self, start: &[f64], segment: &Segment) -> Interval {
        let (chances, last) = (&segment.chances, segment.chances.last());
        let terminal = start.iter().fold(Interval::ZERO, |hull, &value| hull.hull(value.into()));
        let time = segment.time * (chances.exactly(last) + chances.above(last));
        Envelope { terminal: terminal * chances.above(last), rate: self.earning }.after(time)
    }

    /// `T` with the rewards times `share`, rounded up or down, for the rows from a given one on.
    fn step<const UP: bool>(
        &self,
        tick: f64,
        share: Interval,
    ) -> impl Fn(&[f64], usize, &mut [f64]) + Sync + '_ {
        let (rates, jump_rewards) = (&self.rates, &self.jump_rewards);
        let (state_rewards, reward_sizes) = (&self.state_rewards, &self.reward_sizes);
        let (rounding, paid) = (self.rounding(), share.upper);
        let reward_error = rounding * paid + 1.01 * share.width();
        let underflow =
            (rates.longest_row() + 2) as f64 * (1.0 + self.magnitude) * tick * 1e-14 * TINY + TINY;
        #[inline(always)]
        move |current, first, next| {
            let lanes = |vector: &[f64], slice: usize| -> Lanes { vector.as_chunks().0[slice] };
            for (slice, next) in (first / LANES..).zip(next.as_chunks_mut::<LANES>().0) {
                let own = lanes(current, slice);
                let (mut sum, mut size) =
                    (lanes(state_rewards, slice).map(|reward| reward * paid), [0.0; LANES]);
                let mut add = |[lower, upper]: &[Lanes; 2], gain: Lanes| {
                    let best: Lanes =
                        from_fn(|lane| greater(lower[lane] * gain[lane], upper[lane] * gain[lane]));
                    sum = from_fn(|lane| sum[lane] + best[lane]);
                    size = from_fn(|lane| size[lane] + best[lane].abs());
                };
                let layers = rates.gather(slice, current);
                match jump_rewards {
                    None => {
                        for (ends, there) in layers {
                            add(ends, from_fn(|lane| there[lane] - own[lane]));
                        }
                    }
                    Some(rewards) => {
                        for ((ends, there), ([reward], _)) in layers.zip(rewards.gather(slice, current)) {
                            add(ends, from_fn(|lane| (there[lane] - own[lane]) + reward[lane] * paid));
                        }
                    }
                }
                let reward_size = lanes(reward_sizes, slice);
                *next = from_fn(|lane| {
                    let value = own[lane] + tick * sum[lane];
                    let error = tick * (rounding * size[lane] + reward_error * reward_size[lane]);
                    outward::<UP>(value, error + TWO_ROUNDINGS * value.abs() + underflow)
                });
            }
        }
    }
}

#[inline(always)]
fn outward<const UP: bool>(value: f64, error: f64) -> f64 {
    if UP { value + error } else { value - error }
}

/// `sums += weight * values`, rounded up or down.
#[inline(always)]
fn add_weighted<const UP: bool>(sums: &mut [f64], weight: Interval, values: &[f64]) {
    for (sum, &value) in sums.iter_mut().zip(values) {
        let term = value * if (value > 0.0) == UP { weight.upper } else { weight.lower };
        let rounded = *sum + term;
        *sum = outward::<UP>(rounded, TWO_ROUNDINGS * (rounded.abs() + term.abs()) + TINY);
    }
}
