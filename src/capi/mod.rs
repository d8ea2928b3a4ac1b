//! The C ABI. `include/chainbounds.h` is generated from this folder, comments included:
//! `CHAINBOUNDS_UPDATE_HEADER=1 cargo test --test capi header`.
//!
//! The conventions for callers head that file and come from `cbindgen.toml`. To add a call:
//!
//! - Give it its C name, return [`status::cb_status`], and put its whole body in [`status::guard`].
//! - Touch the caller's memory only through [`pointers`]. Take the outputs first and write them last, so
//!   that a failed call changes nothing.
//! - A handle is a plain struct, made by [`pointers::Output::give`] and ended by [`pointers::free`]. It
//!   owns what it needs, so that handles can be freed in any order.
//! - A struct that callers fill in is `#[repr(C)]` and [`pointers::Growable`], and 0 is each field's default.
//! - An enumeration is a `u32` with `CB_` constants, decoded by [`pointers::choice`].
//! - Read options with [`options::with_options`], and return bounds as a [`result::cb_result`].
//!
//! [`measure::cb_bound`] shows all of this in a few lines.

#![allow(non_camel_case_types)]
// One contract, at the head of the header, covers every call.
#![allow(clippy::missing_safety_doc)]

mod answer;
mod classical;
mod files;
mod generator;
mod geometric;
mod lumping;
mod lumping_events;
mod matrix;
mod measure;
mod model;
mod model_contents;
mod nabla;
mod options;
mod partial_order;
mod pointers;
mod property;
mod result;
mod status;
mod tail;
mod transient;
mod truncation;
mod variables;
mod version;
