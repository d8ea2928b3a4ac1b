//! Telling formats apart, compression, archives and encodings.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    chainbounds_fuzz::check_reading("", bytes);
    let _ = chainbounds::format::decode_text(bytes);
});
