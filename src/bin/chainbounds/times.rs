//! The times of a curve.

use chainbounds::Number;
use std::fmt;

pub const MAX_POINTS: usize = 1_000_000;

/// A logarithmic spread that would start at 0 starts at a power of ten, up to so many below its end.
const DECADES: f64 = 4.0;

/// The shortest decimal of a double. That decimal is both printed and solved for.
#[derive(Clone, Copy, PartialEq)]
pub struct Time(pub f64);

impl Time {
    pub fn number(self) -> chainbounds::Result<Number> {
        self.to_string().parse()
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 == 0.0 || (1e-4..1e15).contains(&self.0.abs()) {
            write!(f, "{}", self.0)
        } else {
            write!(f, "{:e}", self.0)
        }
    }
}

/// Times that ascend.
#[derive(Clone)]
pub struct Times(pub Vec<Time>);

/// `value` rounded to so many significant digits, which hides the noise of `3 * 0.1`.
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

fn ascending(mut times: Vec<f64>) -> Vec<Time> {
    times.sort_by(f64::total_cmp);
    times.dedup();
    times.into_iter().map(Time).collect()
}

/// Times and ranges `START:STEP:END`, separated by commas.
pub fn parse(text: &str) -> Result<Times, String> {
    let number = |text: &str| {
        let time = text.trim().parse().ok().filter(|time: &f64| *time >= 0.0 && time.is_finite());
        time.map(f64::abs).ok_or_else(|| format!("`{text}` is not a time"))
    };
    let mut times = Vec::new();
    for item in text.split(',') {
        let (start, step, end) = match item.split(':').map(number).collect::<Result<Vec<_>, _>>()?[..] {
            [time] => {
                times.push(time);
                continue;
            }
            [start, end] if start <= end => (start, 1.0, end),
            [start, step, end] if start <= end && step > 0.0 => (start, step, end),
            _ => return Err(format!("`{item}` is not START:STEP:END with a positive step")),
        };
        let steps = rounded((end - start) / step, 12).floor();
        if steps + times.len() as f64 >= MAX_POINTS as f64 {
            return Err(format!("these are more than {MAX_POINTS} times"));
        }
        times.extend((0..=steps as u32).map(|index| rounded(start + step * f64::from(index), 15)));
    }
    Ok(Times(ascending(times)))
}

/// At most `points` times from `start` to `end`; whole ones if asked.
pub fn spread(start: f64, end: f64, points: u32, logarithmic: bool, whole: bool) -> Vec<Time> {
    let first = match () {
        _ if !logarithmic || start > 0.0 => start,
        _ if whole => 1.0,
        _ => rounded(10f64.powf(end.log10().ceil() - DECADES), 1).max(f64::MIN_POSITIVE).min(end),
    };
    let time = |index: u32| {
        let share = f64::from(index) / f64::from(points - 1);
        let time = if logarithmic {
            rounded(first * (end / first).powf(share), 6)
        } else {
            rounded(first + (end - first) * share, 12)
        };
        if whole { time.round() } else { time }.clamp(first, end)
    };
    ascending((0..points - 1).map(time).chain([end]).collect())
}
