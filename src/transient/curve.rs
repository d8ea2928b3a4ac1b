//! Bounds at many times.

use crate::{Error, Interval, Measure, Model, Number, Optimum, Options, Result, Status};

/// Bounds on a measure as a function of its horizon.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Curve {
    /// For each time, in the order given, bounds that cover all the starting states.
    pub bounds: Vec<Interval>,
    /// How the computation ended.
    pub status: Status,
}

/// Encloses `measure` with its horizon replaced by each of `times`, which must ascend.
///
/// The horizon is the end of the window of `Until` and `Globally` (both ends, if the window is a single
/// moment), and the time of `Cumulative` and `Instantaneous`. The starting states are those of
/// [`Options::focus`], or else the initial states.
pub fn curve(
    model: &Model,
    measure: &Measure,
    optimum: Optimum,
    times: &[Number],
    options: &Options,
) -> Result<Curve> {
    let starts = options.focus.as_ref().unwrap_or(model.initial());
    let mut curve = Curve { bounds: Vec::new(), status: Status::Converged };
    for &end in times {
        let mut measure = *measure;
        match &mut measure {
            Measure::Until { window, .. } | Measure::Globally { window, .. } => {
                window.from = if window.from == window.to { end } else { window.from };
                window.to = end;
            }
            Measure::Cumulative { time, .. } | Measure::Instantaneous { time, .. } => *time = end,
            _ => return Err(Error::unsupported("a curve needs a measure with a horizon")),
        }
        let bounds = crate::bound(model, &measure, optimum, options)?;
        curve.bounds.push(bounds.over(starts).ok_or_else(|| Error::argument("there is no starting state"))?);
        curve.status = curve.status.max(bounds.status());
    }
    Ok(curve)
}
