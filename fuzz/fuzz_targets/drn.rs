//! The header and body of DRN.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| chainbounds_fuzz::check_reading(
    "@parameters\n@type DTMC\n",
    bytes
));
