//! Results come as they are ready, in bounded memory, and a closed pipe ends the run quietly.

use std::io::{Read, Write};
use std::path::Path;
use std::process::Child;
use std::sync::mpsc;
use std::time::Duration;

use crate::common::{Run, data, output, start};

const WORD: &[u8] = b"1 2 3 0 0 1 3\n";

fn start_here(arguments: &str) -> Child {
    start(Path::new("."), arguments)
}

/// Sends `input` twice, and each time expects `expected` bytes while the input is still open.
fn assert_answers_at_once(arguments: &str, input: &[u8], expected: usize) {
    let mut child = start_here(arguments);
    let (mut stdin, mut stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let (sender, answers) = mpsc::channel();
    std::thread::spawn(move || {
        while stdout.read_exact(&mut vec![0; expected]).is_ok() && sender.send(()).is_ok() {}
    });
    for _ in 0..2 {
        stdin.write_all(input).unwrap();
        answers
            .recv_timeout(Duration::from_secs(60))
            .unwrap_or_else(|_| panic!("{arguments} waits"));
    }
    drop(stdin);
    Run::of(child).ends(0, "");
}

#[test]
fn each_answer_comes_before_the_next_input() {
    let utf16: Vec<_> = b"1 2 3\r\n".iter().flat_map(|&byte| [byte, 0]).collect();
    for (arguments, input) in [
        ("encode --code rs:7,3", &b"1 2 3\r"[..]),
        ("encode --code rs:7,3", &utf16),
        ("encode --code rs:7,1", b"1\n"),
        ("decode --code rs:7,3 --json", WORD),
        ("protect --code dvb", &data(188)),
        ("repair --code dvb", &[0; 204]),
        ("repair --code ccsds", &output("protect --code ccsds", data(223))),
        (
            "repair --code ccsds --marker ccsds",
            &output("protect --code ccsds --marker ccsds", data(223)),
        ),
    ] {
        assert_answers_at_once(arguments, input, output(arguments, input).len());
    }
}

#[test]
fn bad_input_ends_the_run_while_the_input_is_still_open() {
    let mut child = start_here("decode --code rs:7,3 --threads 3");
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(b"1 2 3\n").unwrap();
    Run::of(child).ends(2, "wrong length");
}

#[cfg(target_os = "linux")]
#[test]
fn a_report_and_a_full_disk_do_not_wait_for_more_input() {
    let frames = output("protect --code dvb", data(40 * 188));
    let mut child = start_here("repair --code dvb --threads 2 --report - -o /dev/null");
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(&frames).unwrap();
    let (mut stdout, (sender, answer)) = (child.stdout.take().unwrap(), mpsc::channel());
    std::thread::spawn(move || sender.send(stdout.read_exact(&mut [0; 20 * 150]).is_ok()));
    assert_eq!(answer.recv_timeout(Duration::from_secs(60)), Ok(true));
    drop(stdin);
    child.wait().unwrap();

    let mut child = start_here("repair --code dvb --threads 2 -o /dev/full");
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(&frames[..204]).unwrap();
    Run::of(child).ends(2, "No space left");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    for arguments in ["decode --code rs:7,3", "protect --code dvb", "repair --code dvb"] {
        let mut child = start_here(arguments);
        drop(child.stdout.take());
        let mut stdin = child.stdin.take().unwrap();
        while stdin.write_all(WORD).is_ok() {}
        assert_eq!(Run::of(child).ends(0, "").err, "", "{arguments}");
    }
}

#[cfg(target_os = "linux")]
mod memory {
    use super::*;

    const LIMIT_KIB: u64 = 64 << 10;

    /// Sends `chunk` so many times, and returns the peak of the resident memory in KiB.
    fn peak(arguments: &str, chunk: &[u8], times: usize) -> u64 {
        let mut child = start_here(arguments);
        let (mut stdin, mut stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let sink = std::thread::spawn(move || std::io::copy(&mut stdout, &mut std::io::sink()));
        (0..times).for_each(|_| stdin.write_all(chunk).unwrap());
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
        drop(stdin);
        Run::of(child).ends(0, "");
        assert!(sink.join().unwrap().unwrap() > (chunk.len() * times / 2) as u64);
        line.trim_end_matches("kB").trim().parse().unwrap()
    }

    /// The peaks of `protect` and of `repair` on a stream of that many MiB or a little more.
    fn peaks(mebibytes: usize) -> [u64; 2] {
        let data = data(1200 * 4 * 223);
        let mut frames = output("protect --code ccsds --interleave 4", &data);
        frames.iter_mut().step_by(9973).for_each(|byte| *byte ^= 1);
        [("protect", &data), ("repair --report /dev/null", &frames)].map(|(command, chunk)| {
            peak(&format!("{command} --code ccsds --interleave 4"), chunk, mebibytes)
        })
    }

    #[test]
    fn memory_does_not_grow_with_the_stream() {
        for (short, long) in peaks(2).into_iter().zip(peaks(10)) {
            assert!(long < short + (4 << 10) && long < LIMIT_KIB, "{short} KiB, then {long} KiB");
        }
    }

    #[test]
    #[cfg_attr(debug_assertions, ignore = "slow without optimisation: run it with --release")]
    fn a_gibibyte_stays_under_the_limit() {
        let peaks = peaks(1024);
        assert!(peaks.iter().all(|&peak| peak < LIMIT_KIB), "{peaks:?} KiB");
    }

    #[test]
    fn memory_does_not_grow_with_the_number_of_words() {
        let peak =
            |times| peak("decode --code rs:7,3 --json --threads 1", &WORD.repeat(10_000), times);
        assert!(peak(6) < peak(1) + (2 << 10));
    }
}
