//! An existing file survives a short input, a full disk, an interrupt and a clash of names.

use std::fs;
use std::io::Write;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::path::PathBuf;
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use tempfile::TempDir;

use crate::common::{BINARY, Run, data, output, piped, run_in};

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &[u8])]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
        Self(folder)
    }

    fn run(&self, arguments: &str) -> Run {
        run_in(self.0.path(), arguments, "")
    }

    /// Starts a shell script in which `$0` is the binary.
    fn start(&self, script: &str) -> Child {
        let mut command = Command::new("sh");
        command.args(["-c", script, BINARY]);
        piped(command, self.0.path())
    }

    fn shell(&self, script: &str) -> Run {
        Run::of(self.start(script))
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Starts a repair after `prelude`, and sends it a signal once it has written one frame.
    fn signal_a_repair(&self, prelude: &str, signal: i32) -> Run {
        let mut child =
            self.start(&format!(r#"{prelude}; exec "$0" repair -c dvb -o out --report report"#));
        let mut stdin = child.stdin.take().unwrap();
        stdin.write_all(&frames(188)).unwrap();
        let deadline = Instant::now() + Duration::from_secs(60);
        while !self.files().iter().any(|(_, bytes)| bytes.len() == 188) {
            assert!(Instant::now() < deadline, "the first frame was never written");
            std::thread::sleep(Duration::from_millis(5));
        }
        self.shell(&format!("kill -{signal} {}", child.id())).ends(0, "");
        // Ctrl-C also ends whatever feeds the pipe.
        drop(stdin);
        Run::of(child)
    }

    fn files(&self) -> Vec<(String, Vec<u8>)> {
        let entries = fs::read_dir(self.0.path()).unwrap().map(Result::unwrap);
        let read = |entry: fs::DirEntry| {
            (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap())
        };
        let mut files: Vec<_> = entries.map(read).collect();
        files.sort();
        files
    }

    #[track_caller]
    fn assert_holds(&self, expected: &[(&str, &[u8])]) {
        let files = self.files();
        let names: Vec<_> = files.iter().map(|file| &file.0).collect();
        assert!(
            files.iter().map(|(name, bytes)| (&name[..], &bytes[..])).eq(expected.iter().copied()),
            "{names:?}"
        );
    }
}

fn frames(length: usize) -> Vec<u8> {
    output("protect --code dvb", data(length))
}

#[test]
fn a_file_is_protected_and_repaired_in_place_through_a_link_and_keeps_its_mode() {
    let folder = Folder::with(&[("file", &data(5000))]);
    let path = folder.0.path().join("file");
    fs::set_permissions(&path, fs::Permissions::from_mode(0o660)).unwrap();
    symlink("file", folder.0.path().join("link")).unwrap();
    folder.run("protect --code dvb file -o link").ends(0, "");
    folder.assert_holds(&[("file", &frames(5000)), ("link", &frames(5000))]);
    folder.run("repair --code dvb file -o file").ends(0, "27 clean");
    folder.assert_holds(&[("file", &data(5000)), ("link", &data(5000))]);
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o660);
}

#[test]
fn an_input_cut_within_the_parity_of_a_frame_replaces_nothing() {
    let files: &[(&str, &[u8])] = &[("in", &frames(1000)[..204 + 10]), ("out", b"old")];
    let folder = Folder::with(files);
    folder.run("repair --code dvb in -o in").ends(2, "cut short");
    folder.run("repair --code dvb in -o out --report report").ends(2, "cut short");
    folder.run("repair --code dvb in -o out --report in").ends(2, "names the input");
    folder.assert_holds(files);
}

#[test]
fn an_input_cut_elsewhere_gives_a_partial_file_beside_the_target() {
    let cut = &frames(1000)[..204 + 100];
    let folder = Folder::with(&[("in", cut), ("out", b"old")]);
    folder.run("repair --code dvb in -o out").ends(1, "out.partial");
    folder.run("repair --code dvb in -o in").ends(1, "in.partial");
    folder.shell(r#""$0" repair --code dvb -o in < in"#).ends(1, "in.partial2");
    let partial = &data(188 + 84);
    folder.assert_holds(&[
        ("in", cut),
        ("in.partial", partial),
        ("in.partial2", partial),
        ("out", b"old"),
        ("out.partial", partial),
    ]);
}

#[test]
fn a_full_disk_replaces_nothing() {
    let files: &[(&str, &[u8])] = &[("in", &frames(100_000)), ("out", b"old")];
    let folder = Folder::with(files);
    // A limit on the size of files makes writes fail partway, as a full disk does.
    for arguments in [
        "repair in -o in",
        "repair in -o out",
        "protect in -o in",
        "repair in --report out >/dev/null",
    ] {
        let script = format!(r#"trap '' XFSZ; ulimit -f 16; "$0" {arguments} --code dvb"#);
        folder.shell(&script).ends(2, "cannot write");
        folder.assert_holds(files);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_device_is_an_error() {
    let folder = Folder::with(&[("in", &frames(10))]);
    folder.shell(r#""$0" repair --code dvb in >/dev/full"#).ends(2, "No space");
    folder.shell(r#"echo 1 2 3 | "$0" encode --code rs:7,3 >/dev/full"#).ends(2, "No space");
}

#[test]
fn an_interrupt_replaces_nothing_leaves_nothing_and_is_raised_again() {
    let hangup = cfg!(target_os = "linux").then_some(SIGHUP);
    for signal in [SIGINT, SIGTERM, SIGQUIT].into_iter().chain(hangup) {
        let folder = Folder::with(&[("out", b"old")]);
        assert_eq!(folder.signal_a_repair("ulimit -c 0", signal).signal, Some(signal));
        folder.assert_holds(&[("out", b"old")]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_ignored_signal_stays_ignored() {
    for signal in [SIGINT, SIGTERM, SIGQUIT, SIGHUP] {
        let folder = Folder::with(&[("out", b"old")]);
        folder.signal_a_repair(&format!("trap '' {signal}"), signal).ends(0, "1 clean");
        assert_eq!(folder.read("out"), data(188));
    }
}

#[test]
fn a_closed_pipe_of_one_output_never_cuts_another_short_in_silence() {
    let folder = Folder::with(&[("in", &frames(500_000))]);
    let run = |rest: &str| {
        let mut child = folder.start(&format!(r#"read go; exec "$0" {rest}"#));
        drop(child.stdout.take());
        Run::of(child)
    };
    for rest in ["--report /dev/fd/3 3>&1 >out", "--report - -o out"] {
        run(&format!("repair -c dvb in {rest}")).ends(0, "report was closed");
        assert!(folder.read("out") == data(500_000), "{rest}");
        fs::remove_file(folder.path("out")).unwrap();
    }
    run("repair -c dvb in --report report").ends(2, "before the report was complete");
    let simulate = "simulate -c rs:7,3 --channel errors -l 1 -t 1";
    run(&format!("{simulate} --plot plot")).ends(0, "");
    assert!(folder.read("plot").starts_with(b"<svg"));
    if cfg!(target_os = "linux") {
        run(&format!("{simulate} --plot - -o /dev/full")).ends(2, "No space");
    }
}

#[test]
fn an_open_descriptor_is_written_where_the_shell_left_off() {
    let folder = Folder::with(&[("in", &output("protect -c dvb", "data\n"))]);
    symlink("/dev/stdout", folder.path("link")).unwrap();
    let own = cfg!(target_os = "linux").then_some("/proc/self/fd/3");
    for name in ["/dev/stdout", "/dev/fd/1", "/dev/fd/3", "link"].into_iter().chain(own) {
        let group =
            format!(r#"{{ echo before; "$0" repair -c dvb in -o {name} 3>&1; echo after; }}"#);
        folder.shell(&format!("{group} > log; {group} >> log")).ends(0, "");
        assert_eq!(folder.read("log"), b"before\ndata\nafter\n".repeat(2), "{name}");
    }
    folder
        .shell(r#"echo old > log; "$0" repair -c dvb in --report /dev/stderr 2>> log"#)
        .ends(0, "");
    let log = String::from_utf8(folder.read("log")).unwrap();
    assert!(log.starts_with("old\n{\"block\":0") && log.contains("1 clean"), "{log}");
    folder.shell(r#""$0" repair -c dvb in --report log 2>> log"#).ends(2, "");
    assert!(folder.read("log").starts_with(log.as_bytes()));
    folder.run("repair -c dvb in -o /dev/null --report /dev/null").ends(0, "");
}

#[test]
fn no_output_is_a_file_that_is_read_or_another_output() {
    let code = br#"{"type":"rs","field":{"p":2,"m":8},"n":204,"k":188,"first_root":0}"#;
    let csv = output("simulate -c rs:7,3 --channel errors -l 1 -t 1", "");
    let key = fs::read("samples/mceliece348864.sk").unwrap();
    let files: &[(&str, &[u8])] =
        &[("code", code), ("csv", &csv), ("in", &frames(500)), ("key", &key), ("lost", b"1 2 3")];
    let (folder, links) = (Folder::with(files), Folder::with(&[]));
    symlink(folder.path("lost"), links.path("soft")).unwrap();
    symlink(folder.path("new"), links.path("dangling")).unwrap();
    fs::hard_link(folder.path("lost"), links.path("hard")).unwrap();
    let simulate = "simulate --channel errors -l 1 -t 1 -c code";
    for (arguments, message) in [
        ("repair -c dvb in --erasures lost --report lost", "--report names --erasures"),
        ("repair -c dvb in --erasures lost -o $L/soft", "--output names --erasures"),
        ("repair -c dvb in --erasures - -o $L/hard < lost", "names --erasures"),
        ("repair -c dvb in --erasures lost >> lost", "names --erasures"),
        ("repair -c dvb --report in < in", "names the input"),
        ("repair -c dvb in -o /dev/stdout >> in", "names the input"),
        ("repair -c code in --report ./code", "names --code"),
        ("repair -c dvb in -o $L/../${PWD##*/}/new --report new", "same place"),
        ("repair -c dvb in -o $L/dangling --report new", "same place"),
        ("repair -c dvb in -o lost --report $L/hard", "same place"),
        ("repair -c dvb in --report lost >> lost", "same place"),
        ("repair -c dvb in --report /dev/stdout", "same place"),
        ("repair -c dvb in -o new --report /dev/fd/3 3>&-", "same place"),
        ("repair -c dvb --erasures /dev/stdin -o lost", "one pipe"),
        ("protect -c code in -o code", "names --code"),
        ("protect -c dvb in >> in", "names the input"),
        ("encode -c rs:7,3 lost >> lost", "names the input"),
        ("info -c code >> code", "names --code"),
        ("new mceliece key >> key", "names the input"),
        (&format!("{simulate} -o code"), "names --code"),
        (&format!("{simulate} --plot code"), "names --code"),
        (&format!("{simulate} -o new --plot $L/dangling"), "same place"),
        ("simulate --merge csv --plot csv", "names the input"),
    ] {
        let script = format!(r#"L='{}'; "$0" {arguments}"#, links.0.path().display());
        folder.shell(&script).ends(2, message);
        folder.assert_holds(files);
    }
    folder.run("simulate --merge csv -o csv").ends(0, "");
}

#[test]
fn links_are_followed_or_mentioned() {
    let folder = Folder::with(&[("in", &data(10)), ("out", b"old")]);
    symlink("new", folder.path("dangling")).unwrap();
    folder.run("protect -c dvb in -o dangling").ends(0, "");
    assert!(folder.path("dangling").is_symlink() && folder.read("new") == frames(10));
    fs::hard_link(folder.path("out"), folder.path("twin")).unwrap();
    folder.run("protect -c dvb in -o out").ends(0, "other names keep the old contents");
    assert_eq!((folder.read("out"), folder.read("twin")), (frames(10), b"old".to_vec()));
    symlink("loop", folder.path("loop")).unwrap();
    folder.run("protect -c dvb in -o loop").ends(2, "cannot write loop");
    folder.run("protect -c dvb in -o missing/").ends(2, "names a folder");
}

#[test]
fn an_erasure_list_may_have_a_header_or_nothing() {
    let folder = Folder::with(&[("in", &frames(10)), ("lost", b"offset\n3\n"), ("none", b"")]);
    folder.run("repair -c dvb in --erasures lost").ends(0, "lost: line 1 is skipped");
    folder.run("repair -c dvb in --erasures none").ends(0, "no offsets");
}

#[test]
fn a_replaced_file_keeps_its_owner_or_loses_setuid() {
    const NOBODY: u32 = 65534;
    let folder = Folder::with(&[("in", &data(10)), ("out", b"old")]);
    let give = |owner, mode| {
        chown(folder.path("out"), Some(owner), Some(owner))?;
        fs::set_permissions(folder.path("out"), fs::Permissions::from_mode(mode))
    };
    let owner_and_mode = || {
        let file = folder.path("out").metadata().unwrap();
        (file.uid(), file.gid(), file.mode() & 0o7777)
    };
    if give(NOBODY, 0o6755).is_err() {
        return eprintln!("skipped: only root can give a file away");
    }
    folder.run("protect -c dvb in -o out").ends(0, "");
    assert_eq!(owner_and_mode(), (NOBODY, NOBODY, 0o6755));

    // The other user may be unable to reach the binary where it was built.
    folder.shell(r#"cp "$0" listdec; chmod 777 . listdec; chmod 644 in"#).ends(0, "");
    let as_nobody = || {
        use std::os::unix::process::CommandExt;
        let mut command = Command::new(folder.path("listdec"));
        command.args("protect -c dvb in -o out".split(' ')).uid(NOBODY).gid(NOBODY);
        Run::of(piped(command, folder.0.path()))
    };
    give(0, 0o644).unwrap();
    as_nobody().ends(2, "Permission denied");
    give(0, 0o6776).unwrap();
    as_nobody().ends(0, "owner or group could not be kept");
    assert_eq!(owner_and_mode(), (NOBODY, NOBODY, 0o766));
}

#[test]
fn the_folder_is_synced_after_the_file_takes_its_name() {
    let folder = Folder::with(&[("in", &data(10))]);
    if folder.shell("strace true").status != Some(0) {
        return eprintln!("skipped: strace cannot run");
    }
    let trace = folder
        .shell(r#"strace -y -e 'trace=/^(fsync|rename)' "$0" protect -c dvb in -o out"#)
        .ends(0, "")
        .err;
    let (before, after) = trace.split_once("rename").unwrap();
    let synced = format!("<{}>)", folder.0.path().canonicalize().unwrap().display());
    assert!(before.contains(".unfinished>)") && after.contains(&synced), "{trace}");
}
