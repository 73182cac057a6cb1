//! What an interrupt does: it removes unfinished files, and then ends the run by the same
//! signal, so that a shell knows to end its loop too.
//!
//! The signal sets a flag, which is checked again before a file is put in place. Ctrl-C also ends
//! the command that feeds a pipe, and the early end of the input must not pass for a completed run.

use std::ffi::c_int;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use anyhow::{Context, Result};
use signal_hook::consts::signal::*;

/// The signals that ask a run to end, and may wait while it winds down.
#[cfg(unix)]
const REQUESTS: &[c_int] = &[SIGINT, SIGTERM, SIGHUP];
#[cfg(not(unix))]
const REQUESTS: &[c_int] = &[SIGINT, SIGTERM];

/// The other signals that end a process, and that users, timers and limits send.
#[cfg(unix)]
const ORDERS: &[c_int] = &[SIGQUIT, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ];
#[cfg(not(unix))]
const ORDERS: &[c_int] = &[];

const POLL_INTERVAL: Duration = Duration::from_millis(20);

static STATE: Mutex<State> =
    Mutex::new(State { signalled: None, deferring: false, deferred: None, files: Vec::new() });

/// Set by the first interrupt after [`defer`].
static DEFERRED: AtomicBool = AtomicBool::new(false);

struct State {
    /// The signal that has come, or 0. `None` until signals are watched.
    signalled: Option<Arc<AtomicUsize>>,
    deferring: bool,
    deferred: Option<c_int>,
    files: Vec<PathBuf>,
}

impl State {
    /// The state, once any signal that has come is dealt with.
    fn current() -> MutexGuard<'static, Self> {
        let mut state = STATE.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(signal @ 1..) = state.signalled.as_ref().map(|it| it.swap(0, SeqCst) as c_int) {
            if !(std::mem::take(&mut state.deferring) && REQUESTS.contains(&signal)) {
                state.end_by(signal);
            }
            state.deferred = Some(signal);
            DEFERRED.store(true, SeqCst);
        }
        state
    }

    fn end_by(&self, signal: c_int) -> ! {
        for path in &self.files {
            let _ = std::fs::remove_file(path);
        }
        // Process 1, as in a container, cannot signal itself. It gives the status that shells show.
        if std::process::id() != 1 {
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
        std::process::exit(128 + signal)
    }
}

/// The signals that this process was started to ignore, as by `nohup`: bit i is signal i + 1.
///
/// Only Linux tells safe code. Elsewhere SIGHUP counts as ignored, so that `nohup` always holds.
fn ignored_signals() -> u128 {
    const HANGUP: u128 = 1;
    let listed = || {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
        u128::from_str_radix(mask.trim(), 16).ok()
    };
    listed().unwrap_or(HANGUP)
}

fn watch() -> io::Result<Arc<AtomicUsize>> {
    let (signalled, ignored) = (Arc::default(), ignored_signals());
    for &signal in REQUESTS.iter().chain(ORDERS).filter(|&signal| ignored >> (signal - 1) & 1 == 0)
    {
        signal_hook::flag::register_usize(signal, Arc::clone(&signalled), signal as usize)?;
    }
    std::thread::Builder::new().spawn(|| {
        loop {
            std::thread::sleep(POLL_INTERVAL);
            drop(State::current());
        }
    })?;
    Ok(signalled)
}

/// The files to remove on an interrupt, which waits for as long as this is held.
pub(crate) struct Unfinished(MutexGuard<'static, State>);

impl Unfinished {
    pub(crate) fn hold() -> Result<Self> {
        let mut state = State::current();
        if state.signalled.is_none() {
            state.signalled = Some(watch().context("cannot watch for interrupts")?);
        }
        Ok(Self(state))
    }

    pub(crate) fn add(&mut self, path: &Path) {
        self.0.files.push(path.into());
    }

    pub(crate) fn remove(&mut self, path: &Path) {
        self.0.files.retain(|other| other != path);
    }
}

/// From now on the first interrupt only sets the returned flag, so that the command can wind down.
pub(crate) fn defer() -> Result<&'static AtomicBool> {
    Unfinished::hold()?.0.deferring = true;
    Ok(&DEFERRED)
}

/// Ends the run by any signal that has come, deferred or not.
pub(crate) fn obey() {
    let state = State::current();
    if let Some(signal) = state.deferred {
        state.end_by(signal);
    }
}
