//! Property files: comments, names, constants and encodings.

use crate::{GAME, assert_range, model};
use chainbounds::Options;
use chainbounds::property::{Method, Parser};

const FILE: &str = r#"// A game, for 5 € a round.
const int T; const rounds = T + later;
const double later = 1;
label "ended" = "won" | "lost"
formula staying = !"ended";

"won": Pmax=? [ F<=rounds "won" ]; /* named after
its label */ "length": Tmin=? [ F // no bound
    "ended" ]
2 * "length""#;

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let text = FILE.to_owned();
    let legacy = text.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect();
    let wide = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes();
    let (folder, game) = (tempfile::tempdir().unwrap(), model(GAME));
    for bytes in [text.clone().into_bytes(), legacy, wide, windows] {
        let path = folder.path().join("game.props");
        std::fs::write(&path, bytes).unwrap();
        let mut parser = Parser::new();
        parser.define("T=1").unwrap();
        let mut properties = parser.read_file(&path).unwrap();
        properties.push(parser.parse("Pmin=? [ X staying ]").unwrap());
        let titles: Vec<_> = properties.iter().map(|property| (property.name(), property.text())).collect();
        assert_eq!(
            titles[..2],
            [(Some("won"), r#"Pmax=? [ F<=rounds "won" ]"#), (Some("length"), r#"Tmin=? [ F "ended" ]"#)]
        );
        assert_eq!(properties.len(), 4);
        for (property, value) in properties.iter().zip([0.36, 1.25, 2.5, 0.2]) {
            let answer = property.evaluate(&game, &Method::Auto, &Options::default()).unwrap();
            assert_range(&answer, value, value, property.text());
        }
    }
}

#[test]
fn errors_name_the_file_and_line() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("game.props");
    std::fs::write(&path, FILE.replace("\"ended\" ]", "\"ended\" )")).unwrap();
    let error = Parser::new().read_file(&path).unwrap_err();
    assert_eq!((error.file(), error.line()), (Some(&*path), Some(9)), "{error}");
    std::fs::write(&path, "// First\n\nP=? [ F \"one\" ]").unwrap();
    let error = Parser::new().read_file(&path).unwrap()[0].validate(&model(GAME)).unwrap_err();
    assert_eq!((error.file(), error.line()), (Some(&*path), Some(3)), "{error}");
}

#[test]
fn a_refused_list_leaves_the_parser_as_it_was() {
    let mut parser = Parser::new();
    assert!(parser.parse_list("const a = 1; P=?").is_err());
    assert_eq!(parser.parse_list("const a = 2; a; a + 1").unwrap().len(), 2);
}
