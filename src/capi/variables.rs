//! Giving a model the variables that properties speak of.

use super::model::{cb_model, model_of, unshared};
use super::pointers::{self, Output, numbered};
use super::status::{cb_status, guard};
use crate::{Error, Result, Valuations, Variable, memory};
use std::ffi::c_char;

/// Appends a variable that properties can use, as in `x>2`. `values` has one for each of the `length` states.
/// If `boolean` is not 0 they must be 0 or 1, and stand for false and true.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_model_add_variable(
    model: *mut cb_model,
    name: *const c_char,
    values: *const i64,
    length: usize,
    boolean: u32,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let model = &mut pointers::handle_mut(model, "model")?.0;
        let variable = Variable { name: pointers::text(name, "name")?.to_owned(), boolean: boolean != 0 };
        let (values, states) = (pointers::array(values, length, "values")?, model.states());
        if length != states {
            return Err(Error::argument(format!("values for {length} states, but there are {states}")));
        }
        let valuations = appended(model.valuations(), variable, values)?;
        unshared(model)?.set_valuations(valuations)
    })
}

fn appended(known: Option<&Valuations>, variable: Variable, column: &[i64]) -> Result<Valuations> {
    let mut variables = known.map_or_else(Vec::new, |known| known.variables().to_vec());
    if variables.iter().any(|other| other.name == variable.name) {
        return Err(Error::argument(format!("the model has a variable `{}` already", variable.name)));
    }
    if let Some(state) = column.iter().position(|value| variable.boolean && !matches!(value, 0 | 1)) {
        return Err(Error::argument(format!("`{}` must be 0 or 1", variable.name)).at_state(state));
    }
    variables.push(variable);
    let mut values = memory::filled(0, column.len().saturating_mul(variables.len()))?;
    for (state, row) in values.chunks_exact_mut(variables.len()).enumerate() {
        let earlier = known.map_or(&[][..], |known| known.of(state));
        row[..earlier.len()].copy_from_slice(earlier);
        row[earlier.len()] = column[state];
    }
    Valuations::new(variables, values)
}

/// Sets `boolean` to 1 if the values of a variable stand for false and true, and otherwise to 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_model_variable_is_boolean(
    model: *const cb_model,
    variable: usize,
    boolean: *mut u32,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let variables = model_of(model)?.valuations().map_or(&[][..], Valuations::variables);
        Output::new(boolean, "boolean")?.set(numbered(variables, variable, "variable")?.boolean.into())
    })
}
