//! How much an error in each node at some time matters to the first node at the end. It only steers the work.
//!
//! An error counts as often as a run from that node is there. In a large model the best rates change most sharply
//! in states that a run hardly ever sees.

use super::Horizon;
use super::linear::{Generator, Source};
use super::live::Live;
use super::task::Task;
use crate::numeric::Interval;
use crate::run::Run;
use crate::{Result, memory};

/// Each span is this many times shorter than the one before.
const SPAN_RATIO: f64 = 4.0;

/// The share of its time that a run at the upper rates spends in each live node, for ever shorter spans from its start.
pub(super) struct Influence {
    spans: Vec<(f64, Vec<f64>)>,
}

impl Influence {
    pub fn new(horizon: &Horizon, live: &Live, task: &Task, run: &Run) -> Result<Self> {
        let reversed = live.edges.reversed()?;
        let generator = Generator::backward(live, horizon.model.matrix().upper())?.transposed(&reversed);
        let start = memory::collect((0..generator.nodes()).map(|node| f64::from(node == 0).into()))?;
        let (mut spans, mut span) = (Vec::new(), task.end());
        loop {
            let rough =
                Task { times: &[Interval::point(span)], watched: start.len(), precision: 1.0, ..*task };
            let times = generator.propagate(&start, Source::Earned, &rough, run)?.values;
            spans.push((span, memory::collect(times.iter().map(|time| time.lower / span))?));
            if span * generator.fastest() < SPAN_RATIO * SPAN_RATIO {
                return Ok(Self { spans });
            }
            span /= SPAN_RATIO;
        }
    }

    /// About the relative gap that bounds on all nodes will leave in the first, when `time_left` has passed and its
    /// value is at least `least_value` in magnitude.
    pub fn gap(&self, lower: &[f64], upper: &[f64], time_left: f64, least_value: f64) -> f64 {
        let (_, shares) = self.spans.iter().rfind(|(span, _)| *span >= time_left).unwrap_or(&self.spans[0]);
        let (mut gap, mut value) = (0.0, 0.0);
        for (share, (low, high)) in shares.iter().zip(lower.iter().zip(upper)) {
            gap += share * (high - low);
            value += share * high.abs();
        }
        gap / least_value.max(value)
    }
}
