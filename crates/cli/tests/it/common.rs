use std::io::Write;
use std::path::Path;
use std::process::{Child, Command, Stdio};

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_listdec");

#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) status: Option<i32>,
    /// The signal that ended it.
    #[cfg(unix)]
    pub(crate) signal: Option<i32>,
    pub(crate) out: Vec<u8>,
    pub(crate) err: String,
}

impl Run {
    pub(crate) fn of(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let err = String::from_utf8_lossy(&output.stderr).into_owned();
        Self {
            status: output.status.code(),
            #[cfg(unix)]
            signal: std::os::unix::process::ExitStatusExt::signal(&output.status),
            out: output.stdout,
            err,
        }
    }

    pub(crate) fn text(&self) -> &str {
        str::from_utf8(&self.out).unwrap()
    }

    pub(crate) fn json(&self) -> Vec<serde_json::Value> {
        json_lines(self.text())
    }

    /// Checks the exit status, and that standard error says `part`.
    #[track_caller]
    pub(crate) fn ends(self, status: i32, part: &str) -> Self {
        assert_eq!(self.status, Some(status), "{}", self.err);
        assert!(self.err.contains(part), "{:?} does not say {part:?}", self.err);
        self
    }
}

pub(crate) fn json_lines(text: &str) -> Vec<serde_json::Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Tests that run in the background or under `nohup` would hand ignored signals on to the binary.
/// A signal that has a handler is back at its default there.
#[cfg(unix)]
fn stop_ignoring_signals() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT};
    static DONE: std::sync::Once = std::sync::Once::new();
    DONE.call_once(|| {
        for signal in [SIGINT, SIGHUP, SIGQUIT] {
            let always = std::sync::Arc::new(true.into());
            signal_hook::flag::register_conditional_default(signal, always).unwrap();
        }
    });
}

pub(crate) fn piped(mut command: Command, folder: &Path) -> Child {
    #[cfg(unix)]
    stop_ignoring_signals();
    command.current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

/// Starts `listdec` with `arguments`, which are split at spaces.
pub(crate) fn start(folder: &Path, arguments: &str) -> Child {
    let mut command = Command::new(BINARY);
    command.args(arguments.split(' '));
    piped(command, folder)
}

pub(crate) fn run_in(folder: &Path, arguments: &str, input: impl AsRef<[u8]>) -> Run {
    let (mut child, input) = (start(folder, arguments), input.as_ref());
    let mut stdin = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        // A command that refuses its arguments does not read its input.
        scope.spawn(move || stdin.write_all(input).ok());
        Run::of(child)
    })
}

pub(crate) fn run(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    run_in(Path::new("."), arguments, input)
}

/// The output of a run that must succeed.
#[track_caller]
pub(crate) fn output(arguments: &str, input: impl AsRef<[u8]>) -> Vec<u8> {
    run(arguments, input).ends(0, "").out
}

pub(crate) fn data(length: usize) -> Vec<u8> {
    (0..length as u64).map(|i| (i.pow(2).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as u8).collect()
}
