//! The scale and the ticks of one axis of a plot.

use crate::times::{Time, rounded};

/// About so many intervals between ticks.
const INTERVALS: f64 = 6.0;
/// Larger values are drawn at the edge, which keeps the arithmetic of the axis finite.
const LARGEST: f64 = 1e300;

pub struct Axis {
    logarithmic: bool,
    /// The ends and the distance between ticks; in decades if the axis is logarithmic.
    from: f64,
    to: f64,
    step: f64,
}

impl Axis {
    /// An axis that shows all the values it can: finite ones, and on a logarithmic scale positive ones.
    pub fn new(values: impl Iterator<Item = f64>, logarithmic: bool) -> Self {
        let shown = values
            .map(|value| if logarithmic { value.log10() } else { value })
            .filter(|x| x.abs() <= LARGEST);
        let (least, greatest) =
            shown.map(|x| (x, x)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0.0, 1.0));
        let size = least.abs().max(greatest.abs());
        // A constant still needs some room, and a range within rounding noise counts as one.
        let (least, greatest) = match () {
            _ if greatest - least > 1e-12 * size && size > 1.0 / LARGEST => (least, greatest),
            _ if logarithmic || size <= 1.0 / LARGEST => (least, least + 1.0),
            _ => (least - 0.1 * size, greatest + 0.1 * size),
        };
        let rough = (greatest - least) / INTERVALS;
        let decade = 10f64.powf(rough.log10().floor());
        let step =
            decade * [1.0, 2.0, 5.0].into_iter().find(|factor| decade * factor >= rough).unwrap_or(10.0);
        let step = if logarithmic { step.max(1.0) } else { step };
        // A bound that passes a tick by less than a line's width does not earn another one.
        let slack = 1e-3 * (greatest - least).min(step) / step;
        Self {
            logarithmic,
            from: (least / step + slack).floor() * step,
            to: (greatest / step - slack).ceil() * step,
            step,
        }
    }

    /// From 0 to 1 along the axis. What it cannot show lies at its ends.
    pub fn share(&self, value: f64) -> f64 {
        let position = if self.logarithmic { value.max(0.0).log10() } else { value };
        ((position - self.from) / (self.to - self.from)).clamp(0.0, 1.0)
    }

    /// The share and the label of each tick.
    pub fn ticks(&self) -> Vec<(f64, String)> {
        let intervals = ((self.to - self.from) / self.step).round();
        let first = (self.from / self.step).round();
        let tick = |index: u32| {
            let position = rounded((first + f64::from(index)) * self.step, 14) + 0.0;
            let label = match () {
                _ if !self.logarithmic => Time(position).to_string(),
                _ if self.from >= -3.0 && self.to <= 5.0 => rounded(10f64.powf(position), 1).to_string(),
                _ => format!("1e{position}"),
            };
            (f64::from(index) / intervals, label)
        };
        (0..=intervals as u32).map(tick).collect()
    }
}
