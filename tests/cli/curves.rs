//! Curves as CSV, JSON and SVG.

use crate::{Folder, assert_sharp, ends};

/// The time and the bounds of each row.
fn rows(csv: &str) -> Vec<(&str, (f64, f64))> {
    assert!(csv.starts_with("property,time,lower,upper\n"), "{csv}");
    let cells = csv.lines().skip(1).map(|line| line.rsplitn(4, ',').collect::<Vec<_>>());
    cells.map(|cells| (cells[2], (cells[1].parse().unwrap(), cells[0].parse().unwrap()))).collect()
}

#[test]
fn steps_are_whole_and_run_to_the_horizon() {
    let run = Folder::new().run("curve unit.tra", &[r#"P=? [ G<=20 "init" ]"#]);
    let rows = rows(run.text(0));
    assert_eq!(rows.len(), 21);
    for (steps, (time, bounds)) in (0..).zip(rows) {
        assert_eq!(time, steps.to_string());
        assert_sharp(bounds, 0.8f64.powi(steps), 0.9f64.powi(steps));
    }
}

#[test]
fn the_printed_times_are_the_ones_solved_for() {
    let folder = Folder::new();
    folder.write("rates.tra", "2 1\n0 1 [1,2]\n");
    let (words, property) = ("curve rates.tra --type ctmc --labels unit.lab", r#"P=? [ F=1 "init" ]"#);
    let run = folder.run(&format!("{words} --times 5,0:0.1:0.3,1e-9"), &[property]);
    let rows = rows(run.text(0));
    assert_eq!(rows.iter().map(|row| row.0).collect::<Vec<_>>(), ["0", "1e-9", "0.1", "0.2", "0.3", "5"]);
    for (time, bounds) in rows {
        let time: f64 = time.parse().unwrap();
        assert_sharp(bounds, (-2.0 * time).exp(), (-time).exp());
    }
    let points = folder.result(&format!("{words} --log-x --points 5"), property)["points"].take();
    assert_eq!((points[0]["time"].as_f64(), points[3]["time"].as_f64()), (Some(1e-4), Some(0.1)));
    assert_sharp(ends(&points[4]), (-2f64).exp(), (-1f64).exp());
}

#[test]
fn names_stay_text() {
    let folder = Folder::new();
    folder.write("unit.lab", "0=\"init\" 1=\"<b>&,\"\n0: 0\n1: 1\n");
    let properties = [r#""=1+cmd|' /C calc'!A0": P=? [ F<=1 !"init" ]"#, r#"P=? [ F<=1 "<b>&," ]"#];
    assert_eq!(folder.run("curve unit.tra --csv c.csv --svg c.svg", &properties).text(0), "");
    let (csv, svg) = (folder.read("c.csv"), folder.read("c.svg"));
    assert!(csv.contains("\n\"'=1+cmd|' /C calc'!A0\",0,0,0\n"), "{csv}");
    assert!(csv.contains("\n\"P=? [ F<=1 \"\"<b>&,\"\" ]\",0,0,0\n"), "{csv}");
    assert!(svg.contains(r#">P=? [ F&lt;=1 "&lt;b&gt;&amp;," ]</text>"#) && !svg.contains("<b>"), "{svg}");
}

fn corners(svg: &str) -> Vec<(f64, f64)> {
    let list = svg.split("<polygon points=\"").nth(1).unwrap().split('"').next().unwrap();
    list.split(' ')
        .map(|corner| corner.split_once(',').unwrap())
        .map(|(x, y)| (x.parse().unwrap(), y.parse().unwrap()))
        .collect()
}

#[test]
fn the_band_lies_between_the_bounds() {
    let folder = Folder::new();
    folder.run("curve unit.tra --svg c.svg", &[r#"P=? [ F<=1 "down" ]"#]).text(0);
    let svg = folder.read("c.svg");
    // The axis runs from 0 to 0.2, downward over 360 units.
    assert_eq!(corners(&svg), [(0.0, 360.0), (640.0, 0.0), (640.0, 180.0), (0.0, 360.0)]);
    assert!([">steps<", ">probability<", ">0.15<"].iter().all(|label| svg.contains(label)), "{svg}");
}

#[test]
fn any_values_fit_the_axes() {
    let folder = Folder::new();
    for property in ["P=? [ F<=5 false ]", "P=? [ F<=5 true ]", r#"P=? [ G<=5000 "init" ]"#] {
        for flags in ["", "--log-y", "--log-x --log-y", "--times 3", "--times 0 --log-x"] {
            let run = folder.run(&format!("curve unit.tra --svg c.svg {flags}"), &[property]);
            let svg = folder.read("c.svg");
            assert!(
                matches!(run.status, Some(0 | 3)) && !svg.contains("NaN") && !svg.contains("inf"),
                "{property} {flags}"
            );
            assert!(svg.matches("<text").count() < 30, "{property} {flags}");
        }
    }
}

#[test]
fn a_curve_begins_within_a_window_whose_start_has_no_short_decimal() {
    let folder = Folder::new();
    for (start, value) in [("1/3", 1.0 / 3.0), ("1/7", 1.0 / 7.0), ("0.1", 0.1)] {
        for words in ["curve pumps.tra --points 3", "curve pumps.tra --points 3 --log-x"] {
            let curve = folder.result(words, &format!(r#"P=? [ F[{start},10] "down" ]"#));
            let points = curve["points"].as_array().unwrap();
            let times: Vec<_> = points.iter().map(|point| point["time"].as_f64().unwrap()).collect();
            assert!(times[0] >= value && times.last() == Some(&10.0), "{start}: {times:?}");
            assert_eq!(times.len(), if start == "0.1" { 3 } else { 2 }, "{start}");
        }
    }
}
