//! The measures, and the default method for each.

mod bounds;
mod definition;

pub use bounds::{Bounds, Extreme};
pub use definition::{Measure, Optimum, Window};

use crate::run::Run;
use crate::{Error, Model, Options, Result};

/// Encloses the minimum, the maximum or the range of `measure` over the chains of `model`, in every state.
pub fn bound(model: &Model, measure: &Measure, _optimum: Optimum, options: &Options) -> Result<Bounds> {
    let _run = Run::new(options)?;
    measure.check_fits(model)?;
    Err(Error::unsupported("no method answers this measure"))
}
