//! Transition files, under the first line of each dialect.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for start in ["", "4 ", "4 4 ", "dtmc\n", "ctmc\n", "mdp\n", "STATES 4\nTRANSITIONS "] {
        chainbounds_fuzz::check_reading(start, bytes);
    }
});
