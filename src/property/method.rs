//! The choice of a method.

use crate::{Bounds, Measure, Model, Optimum, Options, Result};

/// How the operators of a property are bounded.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Method {
    /// The sharp method for each measure: [`crate::bound`].
    #[default]
    Auto,
}

impl Method {
    /// Bounds a measure by this method.
    pub fn bound(
        &self,
        model: &Model,
        measure: &Measure,
        optimum: Optimum,
        options: &Options,
    ) -> Result<Bounds> {
        match self {
            Self::Auto => crate::bound(model, measure, optimum, options),
        }
    }
}
