//! Each limit can be set, and no header alone causes a large allocation.

use crate::support::*;
use chainbounds::ErrorKind::{LimitExceeded, Syntax};
use chainbounds::format::{Limits, read_model_from, read_text};

#[test]
fn each_limit_is_exact() {
    type Setter = fn(&mut Limits, usize);
    let isolated = "9 1\n0 1 1".to_owned();
    let cases: [(Setter, String, usize); 9] = [
        (|limits, most| limits.states = most, sample("pump.drn"), 4),
        (|limits, most| limits.states = most, sample("storm.tra"), 4),
        (|limits, most| limits.transitions = most, sample("pump.drn"), 7),
        (|limits, most| limits.transitions = most, sample("pump.tra"), 7),
        (|limits, most| limits.isolated_states = most, isolated, 7),
        (|limits, most| limits.names = most, sample("pump.drn"), 3),
        (|limits, most| limits.names = most, sample("pump.pexp"), 3),
        (|limits, most| limits.line_length = most, sample("rows.tra"), 21),
        (|limits, most| limits.decompressed_size = most as u64, sample("pump.drn"), sample("pump.drn").len()),
    ];
    for (set, text, needed) in cases {
        let bytes = gzip(text.as_bytes());
        let read_within =
            |most| read_model_from(&bytes[..], &options(|options| set(&mut options.limits, most)));
        read_within(needed).unwrap();
        assert_refused(read_within(needed - 1), LimitExceeded, &format!("over the limit of {}", needed - 1));
    }
}

#[test]
fn counts_without_data_are_refused() {
    for (text, kind, words) in [
        ("4000000000 1\n0 1 1", LimitExceeded, "line 1: 4000000000 states are over the limit"),
        ("@nr_states\n4000000000\n@model", LimitExceeded, "4000000000 states"),
        ("1 4000000000\n0 0 1", LimitExceeded, "4000000000 transitions"),
        ("900000000 1\n0 1 1", LimitExceeded, "isolated states"),
        ("STATES 900000000\nTRANSITIONS 0", LimitExceeded, "isolated states"),
        ("dtmc\n0 900000000 1", LimitExceeded, "isolated states"),
        ("900000000 1900000000\n0 1 1", Syntax, "but the file has 1"),
        ("@nr_states\n900000000\n@model\nstate 0", Syntax, "but the file has 1"),
    ] {
        assert_refused(read(text), kind, words);
    }
}

#[test]
fn an_endless_line_is_refused() {
    let short_lines = options(|options| options.limits.line_length = 1 << 20);
    assert_refused(
        read_model_from(std::io::repeat(b'1'), &short_lines),
        LimitExceeded,
        "line 1: the line length",
    );
}

#[test]
fn small_text_files_are_bounded() {
    let (path, mut limits) = (samples().join("pump.lab"), Limits::default());
    assert_eq!(read_text(&path, &limits).unwrap(), sample("pump.lab"));
    limits.line_length = 10;
    assert_refused(read_text(&path, &limits), LimitExceeded, "pump.lab");
}
