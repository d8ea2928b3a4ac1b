//! Bad input ends with status 1 and bad usage with status 2, each with its cause and no other output.

use crate::{Folder, MTTF, UNIT};

#[test]
fn each_mistake_has_its_status_and_cause() {
    let folder = Folder::new();
    folder.write("empty.props", "// nothing\n");
    folder.write("late.props", "T=? [ F \"down\" ]\nT=? [ F \"dwon\" ]\n");
    folder.write("rates.tra", "2 1\n0 1 0.5\n");
    for (words, property, status, cause) in [
        ("check unit.tra", None, 2, "--property"),
        ("check unit.tra --precision 0", Some(MTTF), 2, "positive"),
        ("check unit.tra --precision -1", Some(MTTF), 2, "positive"),
        ("check unit.tra --precision nan", Some(MTTF), 2, "positive"),
        ("check unit.tra --time-limit -1", Some(MTTF), 2, "seconds"),
        ("check unit.tra --method newton", Some(MTTF), 2, "lump-order"),
        ("check unit.tra --method lump-order", Some(MTTF), 2, "--partition"),
        ("check unit.tra --partition blocks", Some(MTTF), 2, "--method"),
        ("check unit.tra --steps 5", Some(MTTF), 2, "--method geometric"),
        ("check unit.tra --max-nesting 100000", Some(MTTF), 2, "--max-nesting"),
        ("check unit.tra --witness ./unit.tra", Some(MTTF), 2, "would replace the model"),
        ("convert unit.tra unit.tra", None, 2, "would replace the model"),
        ("curve unit.tra --times 5:0:9", Some(MTTF), 2, "positive step"),
        ("curve unit.tra --times 0:1e-300:1", Some(MTTF), 2, "more than"),
        ("check absent.tra", Some(MTTF), 1, "absent.tra"),
        ("check rates.tra", Some(MTTF), 1, "--type ctmc"),
        ("check unit.tra --json", Some("T=? [ F"), 1, "in `T=? [ F`: column 8"),
        ("check unit.tra --const k", Some(MTTF), 1, "--const k"),
        ("check unit.tra --props empty.props", None, 1, "no property"),
        (
            "check unit.tra --props late.props",
            None,
            1,
            "late.props, line 2: unknown label \"dwon\"; did you mean \"down\"?",
        ),
        ("check unit.tra --witness absent/w.tra", Some(MTTF), 1, "folder does not exist"),
        ("check unit.tra --max-nesting 2", Some(MTTF), 1, "limit of 2"),
        ("info unit.tra --max-states 1", None, 1, "limit of 1"),
        ("info unit.tra --max-transitions 2", None, 1, "limit of 2"),
        ("info unit.tra --max-line-length 5", None, 1, "limit of 5"),
        ("curve unit.tra", Some(MTTF), 1, "a curve needs"),
        ("curve unit.tra", Some(r#"P=? [ F "down" ]"#), 1, "--times"),
        ("curve unit.tra --times 0.5", Some(r#"P=? [ F "down" ]"#), 1, "whole number"),
        ("curve unit.tra", Some(r#"P>0.5 [ F<=3 "down" ]"#), 1, "=?"),
    ] {
        let run = folder.run(words, property.as_slice());
        assert!(
            run.status == Some(status) && run.errors.contains(cause),
            "{words}: {:?} {}",
            run.status,
            run.errors
        );
        assert_eq!(run.out, "", "{words}");
    }
    assert_eq!(folder.read("unit.tra"), UNIT);
}
