//! The files that the commands read and write.

use crate::{Folder, MTTF, UNIT, UNIT_LABELS, assert_sharp, ends};
use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::json;
use std::io::Write;

#[test]
fn info_lists_labels_rewards_and_variables() {
    let folder = Folder::new();
    let report = folder.run("info pumps.tra --json", &[]).json(0);
    assert!(report.get("results").is_none());
    assert_eq!(report["labels"][1], json!({"name": "degraded", "states": 2}));
    assert_eq!(
        (&report["rewards"][0]["name"], &report["variables"][0]["name"]),
        (&json!("cost"), &json!("failed"))
    );
    folder.write("unit.lab", "0=\"init\" 1=\"a\u{1b}[2Jb\"\n0: 0 1\n");
    // An escape sequence in a label is refused, and reaches the terminal only as text.
    let refusal = folder.run("info unit.tra", &[]);
    assert!(
        refusal.text(1).is_empty()
            && refusal.errors.contains(r"a\u{1b}[2Jb")
            && !refusal.errors.contains('\u{1b}')
    );
}

#[test]
fn standard_input_takes_named_companions() {
    let folder = Folder::new();
    folder.write("stay", "2 1\n0 3\n");
    folder.write("jump", "2 1\n0 1 100\n");
    folder.write("values", "(x)\n0:(4)\n1:(7)\n");
    let words =
        "check - --json --labels unit.lab --state-rewards stay --transition-rewards jump --variables values";
    let report = folder.run_with_input(words, &[r#"R=? [ F "down" & x=7 ]"#], UNIT).json(0);
    assert_sharp(ends(&report["results"][0]), 115.0, 130.0);
    assert!(folder.run_with_input("info -", &[], "2 1\n0 1 x\n").errors.contains("standard input, line 2"));
}

#[test]
fn a_witness_is_a_point_chain_that_attains_its_extreme() {
    let folder = Folder::new();
    for (properties, files) in [
        (&[r#"Tmax=? [ F "down" ]"#][..], &[("w.tra", 10.0)][..]),
        (&[MTTF], &[("w-min.tra", 5.0), ("w-max.tra", 10.0)]),
        (&[r#"P=? [ F<=2 "down" ]"#, r#"Tmin=? [ F "down" ]"#], &[("w-2-min.tra", 5.0)]),
    ] {
        let report = folder.run("check unit.tra --json --witness w.tra", properties).json(0);
        let names: Vec<_> = files.iter().map(|file| file.0).collect();
        assert_eq!(report["results"][properties.len() - 1]["witnesses"], json!(names));
        for &(file, value) in files {
            let report = folder.run(&format!("check {file} --json"), &[MTTF]).json(0);
            assert_eq!(report["model"]["interval"], false);
            assert_sharp(ends(&report["results"][0]), value, value);
        }
    }
    assert!(
        folder
            .run("check unit.tra --witness none.tra", &[r#"P=? [ F<=2 "down" ]"#])
            .errors
            .contains("not written")
    );
}

#[test]
fn a_converted_model_gives_the_same_bounds() {
    let folder = Folder::new();
    let property = r#"R{"cost"}=? [ S ]"#;
    let (least, greatest) = ends(&folder.result("check pumps.tra --precision 1e-10", property));
    for file in ["copy.drn", "copy.pexp", "copy.tra"] {
        folder.run(&format!("convert pumps.tra {file}"), &[]).text(0);
        let (lower, upper) = ends(&folder.result(&format!("check {file} --precision 1e-10"), property));
        assert!((lower / least - 1.0).abs() < 1e-9 && (upper / greatest - 1.0).abs() < 1e-9, "{file}");
    }
}

#[test]
fn a_lumped_chain_is_written_with_its_labels() {
    let folder = Folder::new();
    folder.write("pair.tra", "3 5\n0 1 0.9\n0 2 0.1\n1 0 0.8\n1 2 0.2\n2 2 1\n");
    folder.write("pair.lab", "0=\"init\" 1=\"down\"\n0: 0\n2: 1\n");
    folder.write("blocks", "0\n0\n1\n");
    folder.run("lump pair.tra small.tra --partition blocks", &[]).text(0);
    assert_sharp(ends(&folder.result("check small.tra", MTTF)), 5.0, 10.0);
    folder.run("lump pair.tra small.tra --partition blocks --method lump-order", &[]).text(0);
    for (file, value) in [("small-lower.tra", 10.0), ("small-upper.tra", 5.0)] {
        assert_sharp(ends(&folder.result(&format!("check {file}"), MTTF)), value, value);
    }
}

#[test]
fn no_output_replaces_a_file_beside_the_model() {
    let folder = Folder::new();
    let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
    packed.write_all(UNIT.as_bytes()).unwrap();
    std::fs::write(folder.0.path().join("packed.tra.gz"), packed.finish().unwrap()).unwrap();
    let rewards = "2 1\n0 3\n";
    let kept = [
        ("packed.lab", UNIT_LABELS),
        ("unit.lab", UNIT_LABELS),
        ("unit1.srew", rewards),
        ("own.srew", rewards),
    ];
    kept.iter().for_each(|(name, text)| folder.write(name, text));
    folder.write("blocks", "0\n0\n");
    for (words, property) in [
        ("lump packed.tra.gz packed.tra --partition blocks", None),
        ("check packed.tra.gz --witness packed.tra", Some(r#"Tmax=? [ F "down" ]"#)),
        ("curve unit.tra --csv unit.lab", Some(r#"P=? [ F<=3 "down" ]"#)),
        ("convert unit.tra unit1.srew", None),
        ("convert unit.tra own.tra --state-rewards own.srew", None),
    ] {
        let run = folder.run(words, property.as_slice());
        assert!(run.status == Some(2) && run.errors.contains("would replace"), "{words}: {}", run.errors);
        kept.iter().for_each(|(name, text)| assert_eq!(folder.read(name), *text, "{words}"));
    }
    // A single file has no companions, so those of an earlier conversion may be replaced.
    for words in ["convert unit.tra copy.drn", "convert copy.drn copy.tra", "convert copy.drn copy.tra"] {
        folder.run(words, &[]).text(0);
    }
}
