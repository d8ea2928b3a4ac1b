//! A file as people save, pack or type it gives the same model as a clean one.

use crate::support::*;
use chainbounds::format::{ReadOptions, decode_text, read_model_from};
use std::io::Read;

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

/// Changes every file of every sample.
#[track_caller]
fn assert_tolerated<T: AsRef<[u8]>>(change: impl Fn(&str) -> T) {
    let folder = folder_with(file_names(&samples()).iter().map(|name| (name, change(&sample(name)))));
    for name in SAMPLES {
        assert_eq!(contents(&read_file(folder.path().join(name)).unwrap()), pump(), "{name}");
    }
}

#[test]
fn line_ends() {
    for end in ["\r\n", "\r", "\r\r\n", "\n\n", " \t\n \n"] {
        assert_tolerated(|text| text.replace('\n', end));
    }
    assert_tolerated(|text| text.trim_end().to_owned());
    assert_tolerated(|text| format!("\n\n{text}\x1A"));
}

#[test]
fn lines_are_counted_alike_whatever_ends_them() {
    for end in ["\n", "\r\n", "\r"] {
        assert_eq!(read(["2 1", "", "# note", "0 5 1"].join(end)).unwrap_err().line(), Some(4));
    }
}

/// Lines that are spelled as Storm writes them are read in a faster way, unless they end in CRLF.
#[test]
fn a_damaged_export_means_the_same_whatever_ends_its_lines() {
    let state = |state: usize| {
        let (next, label) = ((state + 1) % 12, ["", " up", " up", " up"][state % 4]);
        format!(
            "state {state} !3 [0.5, 0]{label}\n\taction 0 [0, 2]\n\t\t{state} : 2e-0\n\t\t{next} : [0.25, 1.5]\n"
        )
    };
    let export = "@type: CTMC\n@nr_states\n12\n@model\n".to_owned() + &(0..12).map(state).collect::<String>();
    let outcome = |text: &str| read(text).map(|model| contents(&model)).map_err(|error| error.to_string());
    assert_eq!(outcome(&export).unwrap().labels["up"].len(), 9);
    let (mut rng, signs) =
        (fastrand::Rng::with_seed(3), ["", "\n", " ", "\t", "0", "7", ".", ",", "e", "/", "#", "]", "!"]);
    for _ in 0..3000 {
        let (mut text, at) = (export.clone(), rng.usize(..export.len()));
        text.replace_range(at..at + rng.usize(..2), signs[rng.usize(..signs.len())]);
        assert_eq!(outcome(&text), outcome(&text.replace('\n', "\r\n")), "{text}");
    }
}

#[test]
fn encodings() {
    assert_tolerated(|text| format!("\u{FEFF}{text}"));
    assert_tolerated(|text| [b"# Gr\xF6\xDFe\n", text.as_bytes()].concat());
    for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_tolerated(|text| utf16(&format!("\u{FEFF}{text}"), to_bytes));
        assert_tolerated(|text| utf16(text, to_bytes));
    }
}

#[test]
fn names_in_any_encoding() {
    let (start, end) = ("@nr_states 1\n@model\nstate 0 ", "\n0 : 1");
    let legacy = [start.as_bytes(), b"gr\xF6\xDFer_\x80", end.as_bytes()].concat();
    let text = format!("{start}größer_€{end}");
    for bytes in [&legacy, text.as_bytes(), &utf16(&text, u16::to_be_bytes)] {
        assert!(read(bytes).unwrap().label("größer_€").is_some());
        assert_eq!(decode_text(bytes).unwrap(), text);
    }
}

#[test]
fn a_label_in_another_code_page_does_not_stop_the_reading() {
    let model = read(b"@nr_states 2\n@model\nstate 0 \x82\xA0\x8D\xE0\nstate 1 init").unwrap();
    assert!(model.labels().count() == 2 && model.initial().contains(1));
}

#[test]
fn surrogate_pairs_survive_at_every_offset() {
    for start in ["\u{FEFF}", "\u{FEFF}a"] {
        let text = format!("{start}{}\r\n", "𝄞".repeat(20_000));
        assert_eq!(decode_text(&utf16(&text, u16::to_le_bytes)).unwrap(), text[3..].replace('\r', ""));
    }
}

#[test]
fn spaces_and_comments() {
    for space in ["\t", "   "] {
        assert_tolerated(|text| text.replace(' ', space));
    }
    assert_tolerated(|text| text.replace('\n', "\n  "));
    assert_tolerated(|text| text.replace(',', " , ").replace(':', " : ").replace('=', " = "));
    assert_tolerated(|text| text.replace(" : ", ":").replace(" [", "["));
    assert_tolerated(|text| text.replace('\n', "\n# note: [x]\n// more\n"));
    assert_tolerated(|text| text.replace("5\n", "5 # note: a\n").replace("1\n", "1// note\n"));
}

#[test]
fn spellings_of_numbers() {
    assert_tolerated(|text| text.replace("0.9", ".9").replace("0.1", "1E-1").replace("0.25", "+2.50e-01"));
    assert_tolerated(|text| text.replace("0.9", "9/10").replace("1.5", "0.15E+1").replace("-2", "-2."));
}

#[test]
fn keywords_in_another_case() {
    assert_tolerated(str::to_lowercase);
    assert_tolerated(|text| {
        let names = ["INIT", "UP", "DOWN", "COST"];
        names.iter().fold(text.to_uppercase(), |text, name| text.replace(name, &name.to_lowercase()))
    });
}

#[test]
fn unsorted_rows() {
    let reversed = |name: &'static str, header: usize| {
        let text = sample(name);
        let mut lines: Vec<_> = text.lines().collect();
        lines[header..].reverse();
        (name, lines.join("\n"))
    };
    let files = [("pump.tra", 2), ("pump.lab", 2), ("pump.sta", 2), ("pump.srew", 3), ("pump.trew", 3)];
    let folder = folder_with(files.map(|(name, header)| reversed(name, header)));
    let model = read_file(folder.path().join("pump.tra")).unwrap();
    assert_eq!(contents(&model), pump());
    assert_eq!(model.valuations(), read_file(samples().join("pump.tra")).unwrap().valuations());
}

#[test]
fn compression_is_told_by_content() {
    let archived = |text: &str| tar([("._any", "metadata"), ("any name", text)]);
    assert_tolerated(archived);
    for pack in [gzip, xz] {
        assert_tolerated(|text| pack(text.as_bytes()));
        assert_tolerated(|text| pack(&archived(text)));
        assert_tolerated(|text| pack(&utf16(text, u16::to_le_bytes)));
        assert_tolerated(|text| [pack(&text.as_bytes()[..5]), pack(&text.as_bytes()[5..])].concat());
    }
}

#[test]
fn a_stream_may_arrive_in_pieces_and_lines_may_be_long() {
    struct Trickle<'a>(&'a [u8]);
    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            (&mut self.0).take(3).read(buffer)
        }
    }
    let text =
        sample("pump.drn").replace("@model", &format!("@model{}", " ".repeat(200_000))).replace('\n', "\r\n");
    for bytes in [text.as_bytes(), &gzip(text.as_bytes()), &xz(text.as_bytes())] {
        assert_eq!(contents(&read_model_from(Trickle(bytes), &ReadOptions::default()).unwrap()), pump());
    }
}
