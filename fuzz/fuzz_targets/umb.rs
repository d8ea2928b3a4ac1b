//! The members of a UMB archive. They are packed here, since checksums would stop a mutated archive early.
//!
//! The input is the members in the order of `NAMES`, separated by `~`. An empty one is left out.

#![no_main]

const NAMES: [&str; 11] = [
    "index.json",
    "choice-to-branches.bin",
    "branch-to-target.bin",
    "branch-to-probability.bin",
    "state-is-initial.bin",
    "state-to-exit-rate.bin",
    "state-to-choices.bin",
    "annotations/aps/a/states/values.bin",
    "annotations/rewards/r/states/values.bin",
    "annotations/rewards/r/choices/values.bin",
    "annotations/rewards/r/branches/values.bin",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut archive = tar::Builder::new(Vec::new());
    let members = NAMES.iter().zip(bytes.split(|&byte| byte == b'~'));
    for (name, content) in members.filter(|(_, content)| !content.is_empty()) {
        let mut header = tar::Header::new_ustar();
        header.set_size(content.len() as u64);
        archive.append_data(&mut header, name, content).unwrap();
    }
    chainbounds_fuzz::check_reading("", &archive.into_inner().unwrap());
});
