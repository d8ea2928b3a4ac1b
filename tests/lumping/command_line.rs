//! Lumping model files, and reading the lumped chains back.

use std::path::Path;
use std::process::Command;

/// From states 0 and 1 the chain goes down at the rates 1 and 3, and it comes back to either at the rate 2.
const FILES: [(&str, &str); 4] = [
    ("model.tra", "# Transitions (CTMC)\n3 4\n0 2 1\n1 2 3\n2 0 2\n2 1 2\n"),
    ("model.lab", "0=\"init\" 1=\"down\" 2=\"fragile\"\n0: 0\n1: 2\n2: 1\n"),
    ("blocks.txt", "10\n10\n20\n"),
    ("short.txt", "0\n1\n"),
];

fn run(folder: &Path, arguments: &str) -> std::process::Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_chainbounds"));
    command.args(arguments.split(' ')).current_dir(folder).output().unwrap()
}

#[track_caller]
fn assert_ends(folder: &Path, arguments: &str, [least, most]: [f64; 2]) {
    let output = run(folder, &format!("check {arguments} --json"));
    assert!(output.status.success(), "{output:?}");
    let json: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let [lower, upper] = ["lower", "upper"].map(|end| json["results"][0][end].as_f64().unwrap());
    assert!(least - 1e-6 < lower && lower <= least && most <= upper && upper < most + 1e-6, "{json}");
}

#[test]
fn files_are_lumped_checked_and_written() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    FILES.iter().for_each(|(name, text)| std::fs::write(folder.join(name), text).unwrap());
    let (down, least, most) = ("-p S=?[\"down\"]", 1.0 / 5.0, 3.0 / 7.0);
    for method in ["lump-interval", "lump-order"] {
        let lumped = format!("model.tra --partition blocks.txt --method {method}");
        assert_ends(folder, &format!("{lumped} {down}"), [least, most]);
        assert_ends(folder, &format!("{lumped} -p S=?[\"fragile\"]"), [0.0, 1.0 - least]);
        assert!(run(folder, &format!("lump {lumped} small.tra")).status.success());
    }
    assert_ends(folder, &format!("small.tra {down}"), [least, most]);
    assert_ends(folder, &format!("small-lower.tra {down}"), [least, least]);
    assert_ends(folder, &format!("small-upper.tra {down}"), [most, most]);
    assert_ends(folder, "small.tra -p S=?[\"fragile_some\"]", [1.0 - most, 1.0 - least]);

    let refused = run(folder, &format!("check model.tra --partition short.txt --method lump-order {down}"));
    assert_eq!(refused.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&refused.stderr).contains("short.txt: 2 block numbers for 3 states"));
}
