//! Properties in PRISM's syntax: parsing them, and checking them by a chosen method.

use super::model::{cb_model, model_of};
use super::options::{cb_options, with_options};
use super::pointers::{self, Buffer, Growable, Output, numbered};
use super::result::cb_result;
use super::status::{cb_status, guard};
use crate::format::Limits;
use crate::property::{Method, Parser, Property};
use crate::reduce::Partition;
use crate::{Error, Result};
use std::ffi::c_char;

/// Method: sharp bounds on every measure.
pub const CB_METHOD_AUTO: u32 = 0;
/// Method: Courtois and Semal's polyhedral bounds.
pub const CB_METHOD_POLYHEDRAL: u32 = 1;
/// Method: monotone iterations, each of which is a bound.
pub const CB_METHOD_NABLA: u32 = 2;
/// Method: Mercier's transient bounds, in `steps` steps.
pub const CB_METHOD_GEOMETRIC: u32 = 3;
/// Method: lumping the blocks of `partition` into an interval chain.
pub const CB_METHOD_LUMP_INTERVAL: u32 = 4;
/// Method: lumping the blocks of `partition` into two monotone chains.
pub const CB_METHOD_LUMP_ORDER: u32 = 5;

/// How the operators of a property are bounded. A null pointer gives `CB_METHOD_AUTO`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct cb_method {
    /// `sizeof(cb_method)`.
    pub size: usize,
    /// One of the `CB_METHOD_` constants.
    pub kind: u32,
    /// The number of steps, for the method that takes them.
    pub steps: u32,
    /// The block number of each state, for the methods that lump. The numbers give the order of the blocks.
    pub partition: *const i64,
    /// The length of `partition`: the number of states.
    pub partition_length: usize,
}

// SAFETY: a C struct of numbers and a nullable pointer that starts with its size and has no padding.
unsafe impl Growable for cb_method {}

unsafe fn method_of(method: *const cb_method) -> Result<Method> {
    // SAFETY: the header's contract on pointers.
    let given = unsafe { pointers::read_struct_or_default(method, "method") }?;
    let partition = || {
        // SAFETY: the header's contract on pointers.
        Partition::from_keys(unsafe {
            pointers::array(given.partition, given.partition_length, "partition")
        }?)
    };
    Ok(match given.kind {
        CB_METHOD_AUTO => Method::Auto,
        CB_METHOD_POLYHEDRAL => Method::Polyhedral,
        CB_METHOD_NABLA => Method::Nabla,
        CB_METHOD_GEOMETRIC => Method::Geometric(given.steps.into()),
        CB_METHOD_LUMP_INTERVAL => Method::LumpInterval(partition()?),
        CB_METHOD_LUMP_ORDER => Method::LumpOrder(partition()?),
        other => return Err(Error::argument(format!("{other} is not a valid `kind` of method"))),
    })
}

unsafe fn check(
    model: *const cb_model,
    property: &Property,
    method: *const cb_method,
    options: *const cb_options,
    result: *mut *mut cb_result,
) -> Result<()> {
    // SAFETY: the header's contract on pointers.
    unsafe {
        let (output, model, method) = (Output::new(result, "result")?, model_of(model)?, method_of(method)?);
        output.give(with_options(options, |options| property.evaluate(model, &method, options))?.into())
    }
}

/// Bounds a property such as `Pmax=? [ F "goal" ]`; `cb_result_get_answer` gives its value.
///
/// The precision is sought in the initial states, or those of the filter, and in any `focus` of the options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_check(
    model: *const cb_model,
    property: *const c_char,
    method: *const cb_method,
    options: *const cb_options,
    result: *mut *mut cb_result,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        check(model, &pointers::text(property, "property")?.parse()?, method, options, result)
    })
}

/// Copies the set of states in which a formula such as `"up" & x>2` holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_model_select(
    model: *const cb_model,
    formula: *const c_char,
    options: *const cb_options,
    states: *mut u8,
    capacity: usize,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let model = model_of(model)?;
        let buffer = Buffer::new(states, capacity, model.states(), "states")?;
        let formula: Property = pointers::text(formula, "formula")?.parse()?;
        buffer.fill_set(&with_options(options, |options| formula.states(model, options))?);
        Ok(())
    })
}

/// A parsed list of properties, with its constants, formulas and labels. It belongs to no model.
pub struct cb_properties(Vec<Property>);

/// How a list of properties is parsed. A null pointer gives the defaults.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct cb_property_options {
    /// `sizeof(cb_property_options)`.
    pub size: usize,
    /// Values for constants, as in "T=100,N=4"; may be null.
    pub constants: *const c_char,
    /// The most levels of brackets and operators, up to 500; 0 for 200.
    pub max_nesting: usize,
    /// The most bytes in a file; 0 for 64 MiB.
    pub max_file_size: usize,
}

// SAFETY: a C struct of numbers and a nullable pointer that starts with its size and has no padding.
unsafe impl Growable for cb_property_options {}

unsafe fn parser_of(options: *const cb_property_options) -> Result<Parser> {
    // SAFETY: the header's contract on pointers.
    let given = unsafe { pointers::read_struct_or_default(options, "options") }?;
    let (defaults, or) = (Limits::default(), |given, default| if given == 0 { default } else { given });
    let mut parser = Parser::with_limits(Limits {
        property_nesting: or(given.max_nesting, defaults.property_nesting),
        line_length: or(given.max_file_size, defaults.line_length),
        ..defaults
    });
    if !given.constants.is_null() {
        // SAFETY: the header's contract on pointers.
        parser.define(unsafe { pointers::text(given.constants, "constants") }?)?;
    }
    Ok(parser)
}

/// Parses the text of a property file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_properties_new(
    text: *const c_char,
    options: *const cb_property_options,
    properties: *mut *mut cb_properties,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let output = Output::new(properties, "properties")?;
        output.give(cb_properties(parser_of(options)?.parse_list(pointers::text(text, "text")?)?))
    })
}

/// Reads a property file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_properties_read(
    path: *const c_char,
    options: *const cb_property_options,
    properties: *mut *mut cb_properties,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let output = Output::new(properties, "properties")?;
        output.give(cb_properties(parser_of(options)?.read_file(pointers::path(path, "path")?)?))
    })
}

/// Frees a list of properties.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_properties_free(properties: *mut cb_properties) {
    // SAFETY: the header's contract on handles.
    unsafe { pointers::free(properties) }
}

/// Gives the number of properties in a list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_properties_count(
    properties: *const cb_properties,
    count: *mut usize,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe { Output::new(count, "count")?.set(pointers::handle(properties, "properties")?.0.len()) })
}

unsafe fn listed<'a>(properties: *const cb_properties, index: usize) -> Result<&'a Property> {
    // SAFETY: the header's contract on pointers.
    numbered(&unsafe { pointers::handle(properties, "properties") }?.0, index, "property")
}

/// Copies the text of a property, counted from 0, without its name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_properties_get_text(
    properties: *const cb_properties,
    index: usize,
    buffer: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe { pointers::write_text(listed(properties, index)?.text(), buffer, capacity, size) })
}

/// Copies the name of a property, which may be empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_properties_get_name(
    properties: *const cb_properties,
    index: usize,
    buffer: *mut c_char,
    capacity: usize,
    size: *mut usize,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        pointers::write_text(listed(properties, index)?.name().unwrap_or(""), buffer, capacity, size)
    })
}

/// As `cb_check`, for a property of a list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_check_listed(
    model: *const cb_model,
    properties: *const cb_properties,
    index: usize,
    method: *const cb_method,
    options: *const cb_options,
    result: *mut *mut cb_result,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe { check(model, listed(properties, index)?, method, options, result) })
}

/// Fails as `cb_check_listed` would if a name, type or time of a property does not fit the model. It solves
/// nothing, so a whole list can be vetted before the first long computation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_properties_validate(
    properties: *const cb_properties,
    index: usize,
    model: *const cb_model,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe { listed(properties, index)?.validate(model_of(model)?) })
}
