//! Versions of the library and of its ABI.

use std::ffi::c_char;

/// Changes only when a program built against an older header would break.
pub const CB_ABI_VERSION: u32 = 1;

/// The `CB_ABI_VERSION` of the loaded library. A host should refuse any but its own.
#[unsafe(no_mangle)]
pub extern "C" fn cb_abi_version() -> u32 {
    CB_ABI_VERSION
}

/// The version of the loaded library, such as "0.1.0". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn cb_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
