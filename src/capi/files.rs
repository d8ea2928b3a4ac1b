//! Reading and writing model files.

use super::model::{cb_model, chain_type_of, model_of};
use super::pointers::{self, Growable, Output};
use super::status::{cb_status, guard};
use crate::Result;
use crate::format::{self, Limits, ReadOptions};
use std::ffi::{c_char, c_void};

/// How to read a model. A null pointer gives the defaults.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct cb_read_options {
    /// `sizeof(cb_read_options)`.
    pub size: usize,
    /// `CB_DTMC` or `CB_CTMC`; 0 for what the file states, or else `CB_DTMC`. A file that states another
    /// type is refused.
    pub chain_type: u32,
    /// Not 0 if the values are lower bounds, and the missing mass of a row may go to any state.
    pub lower_only: u32,
    /// How far from 1 a row may sum, and how far, relatively, an exit rate may be from the sum of its
    /// rates; 0 for 1e-5.
    pub row_sum_tolerance: f64,
    /// The path of the labels; null for the .lab beside a .tra.
    pub label_file: *const c_char,
    /// The path of the variable values; null for the .sta beside a .tra.
    pub state_file: *const c_char,
    /// The paths of state rewards. If any reward file is named, none is looked for beside a .tra.
    pub state_reward_files: *const *const c_char,
    /// The length of `state_reward_files`.
    pub state_reward_file_count: usize,
    /// The paths of transition rewards. Each joins the state rewards of the same name or, if either has no
    /// name, those at the same position.
    pub transition_reward_files: *const *const c_char,
    /// The length of `transition_reward_files`.
    pub transition_reward_file_count: usize,
    /// The most states; 0 for a billion. Input over a limit gives `CB_ERROR_LIMIT`.
    pub max_states: u64,
    /// The most transitions; 0 for two billion.
    pub max_transitions: u64,
    /// The most states beyond two for each transition; 0 for 100,000.
    pub max_isolated_states: u64,
    /// The most labels, reward structures or variables; 0 for 10,000.
    pub max_names: u64,
    /// The most bytes in a line; 0 for 64 MiB.
    pub max_line_length: u64,
    /// The most bytes that a compressed file unpacks to; 0 for 32 GiB.
    pub max_decompressed_size: u64,
}

// SAFETY: a C struct of numbers and nullable pointers that starts with its size and has no padding.
unsafe impl Growable for cb_read_options {}

unsafe fn read_options(pointer: *const cb_read_options) -> Result<ReadOptions> {
    // SAFETY: the header's contract on pointers.
    let given = unsafe { pointers::read_struct_or_default(pointer, "options") }?;
    let optional = |path: *const c_char, name| {
        // SAFETY: the header's contract on pointers.
        (!path.is_null()).then(|| unsafe { pointers::path(path, name) }).transpose()
    };
    // SAFETY: the header's contract on pointers.
    let list = |paths, count, name| unsafe {
        pointers::array(paths, count, name)?
            .iter()
            .map(|&path| pointers::path(path, name))
            .collect::<Result<_>>()
    };
    let ReadOptions { row_sum_tolerance, limits, .. } = ReadOptions::default();
    Ok(ReadOptions {
        chain_type: chain_type_of(given.chain_type)?,
        lower_only: given.lower_only != 0,
        row_sum_tolerance: if given.row_sum_tolerance == 0.0 {
            row_sum_tolerance
        } else {
            given.row_sum_tolerance
        },
        label_file: optional(given.label_file, "label_file")?,
        state_file: optional(given.state_file, "state_file")?,
        state_reward_files: list(
            given.state_reward_files,
            given.state_reward_file_count,
            "state_reward_files",
        )?,
        transition_reward_files: list(
            given.transition_reward_files,
            given.transition_reward_file_count,
            "transition_reward_files",
        )?,
        limits: given.limits_or(limits),
    })
}

impl cb_read_options {
    fn limits_or(&self, mut limits: Limits) -> Limits {
        for (given, limit) in [
            (self.max_states, &mut limits.states),
            (self.max_transitions, &mut limits.transitions),
            (self.max_isolated_states, &mut limits.isolated_states),
            (self.max_names, &mut limits.names),
            (self.max_line_length, &mut limits.line_length),
        ] {
            if given > 0 {
                *limit = usize::try_from(given).unwrap_or(usize::MAX);
            }
        }
        if self.max_decompressed_size > 0 {
            limits.decompressed_size = self.max_decompressed_size;
        }
        limits
    }
}

/// Reads a DRN, UMB, .pexp or .tra file, plain or compressed with gzip or xz. The content decides the format.
///
/// The label, state and reward files of a .tra are found by its stem, unless `options` names others.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_model_read(
    path: *const c_char,
    options: *const cb_read_options,
    model: *mut *mut cb_model,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let output = Output::new(model, "model")?;
        output.give(format::read_model(pointers::path(path, "path")?, &read_options(options)?)?.into())
    })
}

/// As `cb_model_read`, from the `length` bytes of a file in memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_model_read_bytes(
    bytes: *const c_void,
    length: usize,
    options: *const cb_read_options,
    model: *mut *mut cb_model,
) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let output = Output::new(model, "model")?;
        let bytes = pointers::array(bytes.cast::<u8>(), length, "bytes")?;
        output.give(format::read_model_from(bytes, &read_options(options)?)?.into())
    })
}

/// Writes a model in the format that the suffix of `path` names: .tra (with .lab, .sta, .srew and .trew
/// beside it), .drn, or otherwise PRISM's single file .pexp. A failure leaves no partial file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_model_write(model: *const cb_model, path: *const c_char) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe { format::write_model(pointers::path(path, "path")?, model_of(model)?) })
}
