//! The values of a source model's variables in each state.

use crate::{Error, Result};

/// A variable of the model that a chain was exported from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    /// Its name.
    pub name: String,
    /// Whether its values 0 and 1 stand for `false` and `true`.
    pub boolean: bool,
}

/// One integer for each state and variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Valuations {
    variables: Vec<Variable>,
    values: Vec<i64>,
}

impl Valuations {
    /// `values` lists all the variables of state 0, then those of state 1, and so on.
    pub fn new(variables: Vec<Variable>, values: Vec<i64>) -> Result<Self> {
        if variables.is_empty() || !values.len().is_multiple_of(variables.len()) {
            return Err(Error::argument("every state needs one value for each of at least one variable"));
        }
        Ok(Self { variables, values })
    }

    /// The variables, in the order of their values.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.values.len() / self.variables.len()
    }

    /// The values in `state`. Panics if there is no such state.
    pub fn of(&self, state: usize) -> &[i64] {
        &self.values[state * self.variables.len()..][..self.variables.len()]
    }

    /// The values in `state` as text: `(x=3, done=true)`.
    pub fn describe(&self, state: usize) -> String {
        let show = |(variable, &value): (&Variable, &i64)| match variable.boolean {
            true => format!("{}={}", variable.name, value != 0),
            false => format!("{}={value}", variable.name),
        };
        format!("({})", self.variables.iter().zip(self.of(state)).map(show).collect::<Vec<_>>().join(", "))
    }
}
