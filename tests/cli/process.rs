//! Ctrl-C, terminals and closed pipes.

use crate::{Folder, MTTF, Run, assert_holds};
use std::io::{BufRead, BufReader, Read};
use std::os::fd::FromRawFd;

/// A cycle of 2,000 states that is left so rarely, and asked about for so long, that no solve will end.
fn endless(folder: &Folder) -> &'static str {
    let rows: String = (1..=2000)
        .map(|state| format!("{state} {} [0,1]\n{state} 0 [1e-15,2e-15]\n", state % 2000 + 1))
        .collect();
    folder.write("ring.tra", &format!("2001 4000\n{rows}"));
    folder.write("ring.lab", "0=\"init\" 1=\"down\"\n0: 1\n1: 0\n");
    r#"P=? [ F<=1e14 "down" ]"#
}

#[test]
fn ctrl_c_prints_the_bounds_reached_so_far() {
    let folder = Folder::new();
    let mut child =
        folder.command("check ring.tra --time-limit 60", &["1 + 1", endless(&folder)]).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    // The first answer shows that the handler is in place.
    assert!(lines.nth(3).unwrap().contains("[2, 2]"));
    // SAFETY: the process is our own child, and has not been waited for.
    assert_eq!(unsafe { libc::kill(child.id() as i32, libc::SIGINT) }, 0);
    let last = lines.last().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(3));
    let (lower, upper) = last.split(['[', ']']).nth(1).unwrap().split_once(", ").unwrap();
    assert_holds((lower.parse().unwrap(), upper.parse().unwrap()), -(-0.1f64).exp_m1(), -(-0.2f64).exp_m1());
    assert!(last.contains("interrupted"), "{last}");
}

#[test]
fn long_work_shows_progress_on_a_terminal_only() {
    let folder = Folder::new();
    let (words, property) = ("check ring.tra --time-limit 0.8", endless(&folder));
    assert_eq!(folder.run(words, &[property]).errors, "");
    let (mut screen, mut terminal) = (0, 0);
    let null = std::ptr::null_mut::<()>();
    // SAFETY: the two descriptors are valid outputs, the rest may be null, and we own what is opened.
    let (mut screen, terminal) = unsafe {
        assert_eq!(libc::openpty(&mut screen, &mut terminal, null.cast(), null.cast(), null.cast()), 0);
        (std::fs::File::from_raw_fd(screen), std::fs::File::from_raw_fd(terminal))
    };
    let child = folder.command(words, &[property]).env("TERM", "xterm").stderr(terminal).spawn().unwrap();
    let mut shown = [0; 200];
    screen.read_exact(&mut shown[..40]).unwrap();
    assert!(String::from_utf8_lossy(&shown).contains("0s "), "{shown:?}");
    assert!(Run::from(child.wait_with_output().unwrap()).text(3).contains("the time ran out"));
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = Folder::new();
    for words in ["check unit.tra", "check unit.tra --json --all-states"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run =
            Run::from(folder.command(words, &[MTTF]).stdout(writer.try_clone().unwrap()).output().unwrap());
        assert_eq!((run.status, &*run.errors), (Some(0), ""));
        assert_eq!(folder.command(words, &["("]).stderr(writer).output().unwrap().status.code(), Some(1));
    }
}
