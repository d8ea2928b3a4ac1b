//! A whole property, and what can be asked of it.

use super::evaluator::Evaluator;
use super::syntax::{Expression, Scope};
use super::{Answer, Method, Parser, Query};
use crate::{Error, Model, Options, Result, StateSet};
use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;

/// A parsed property. It belongs to no model until it is evaluated.
#[derive(Clone, Debug)]
pub struct Property {
    pub(super) text: String,
    pub(super) name: Option<String>,
    pub(super) expression: Expression,
    pub(super) scope: Arc<Scope>,
    pub(super) file: Option<PathBuf>,
    pub(super) line: Option<usize>,
}

impl Property {
    /// The property as written, without its name.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The name before the colon, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Bounds the property in the initial states, or in those of its filter.
    ///
    /// The precision is sought in these states, and in those of [`Options::focus`] if it is set.
    pub fn evaluate(&self, model: &Model, method: &Method, options: &Options) -> Result<Answer> {
        self.with_evaluator(model, Some(method), options, |evaluator| evaluator.answer(&self.expression))
    }

    /// Finds, without solving anything, the names, types and times that do not fit `model`.
    pub fn validate(&self, model: &Model) -> Result<()> {
        self.with_evaluator(model, None, &Options::default(), |evaluator| {
            evaluator.validate(&self.expression)
        })
    }

    /// The states in which a formula such as `"up" & x>2` holds.
    pub fn states(&self, model: &Model, options: &Options) -> Result<StateSet> {
        self.with_evaluator(model, Some(&Method::Auto), options, |evaluator| {
            evaluator.decided(&self.expression)
        })
    }

    /// The measure of a single `=?` operator, for the functions that take a [`crate::Measure`].
    pub fn query<'m>(&self, model: &'m Model, options: &Options) -> Result<Query<'m>> {
        self.with_evaluator(model, Some(&Method::Auto), options, |evaluator| {
            evaluator.query(&self.expression)
        })
    }

    fn with_evaluator<'m, T>(
        &self,
        model: &'m Model,
        method: Option<&Method>,
        options: &Options,
        work: impl FnOnce(&mut Evaluator<'m, '_>) -> Result<T>,
    ) -> Result<T> {
        work(&mut Evaluator::new(model, &self.scope, method, options)?).map_err(|error| self.place(error))
    }

    fn place(&self, error: Error) -> Error {
        let error = self.file.iter().fold(error, Error::in_file);
        self.line.into_iter().fold(error, Error::at_line)
    }
}

impl fmt::Display for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl FromStr for Property {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        Parser::new().parse(text)
    }
}
