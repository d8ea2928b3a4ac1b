//! Label, state and reward files, as sections after the transitions of each dialect.

#![no_main]

const TRANSITIONS: [&str; 4] = [
    "4 3\n0 0 .5\n0 1 .25\n0 1 .25\n",
    "4 1 2\n0 0 0 .5\n0 0 1 .5\n",
    "ctmc\n0 0 1\n0 1 2\n3 0 3\n",
    "STATES 4\nTRANSITIONS 2\n1 1 .5\n1 2 .5\n",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    TRANSITIONS.iter().for_each(|start| chainbounds_fuzz::check_reading(start, bytes));
});
