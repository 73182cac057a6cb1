//! Works on a stream of words with several threads, and prints the results in order when ready.
//!
//! Each worker reads a word, works on it and files the result; the calling thread only flushes and
//! draws. Workers are plain threads, as they block on input: the pool stays free for a hard word.

use std::collections::VecDeque;
use std::io::{self, IsTerminal, Write};
use std::iter::Fuse;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};
use listdec::Monitor;

use crate::progress::Progress;

/// Results wait in the buffer no longer than this.
const TICK: Duration = Duration::from_millis(10);

/// A result that comes this long after the last flush is flushed at once.
const QUIET: Duration = Duration::from_millis(1);

/// With no result for this long, the run is waiting for its input.
const IDLE: Duration = Duration::from_millis(200);

const BUFFER_BYTES: usize = 1 << 16;

/// Workers pause while the results that wait behind a slow word take more than this.
const WAITING_BYTES: usize = 1 << 23;

/// The result for one word, or one group of words.
#[derive(Debug)]
pub(crate) struct Answer {
    pub(crate) text: Vec<u8>,
    pub(crate) tally: Tally,
}

impl Answer {
    /// A line that cannot fail, without its end.
    pub(crate) fn line(mut text: Vec<u8>) -> Self {
        text.push(b'\n');
        Self { text, tally: Tally { words: 1, ..Tally::default() } }
    }
}

/// What became of the words.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    /// All of them.
    pub words: u64,
    /// Those without a candidate.
    pub failed: u64,
    /// Those of the failed that the decoder refused to try.
    pub untried: u64,
    /// Those that have candidates, but none with a stray chance within the limit.
    pub doubtful: u64,
    /// Those that were given as log-likelihood ratios.
    pub ratios: u64,
    /// Those of the ratios that have a negative value.
    pub signed: u64,
}

impl Tally {
    pub(crate) fn add(&mut self, other: Self) {
        self.words += other.words;
        self.failed += other.failed;
        self.untried += other.untried;
        self.doubtful += other.doubtful;
        self.ratios += other.ratios;
        self.signed += other.signed;
    }
}

/// Words on their way to an output. An error ends the run after the results before it.
#[allow(missing_debug_implementations, reason = "its members have none")]
pub struct Pipeline<T> {
    /// The input.
    pub words: Words<T>,
    /// How many words are worked on at once.
    pub threads: usize,
    /// Standard output.
    pub output: Box<dyn Write + Send>,
}

type Words<T> = Box<dyn Iterator<Item = Result<T>> + Send>;

/// From a word and its number to its result.
type Work<T> = dyn Fn(u64, T, &dyn Monitor) -> Result<Answer> + Send + Sync;

/// An answer, the end of the input, or an error that ends the run when its turn comes.
type Entry = Result<Option<Answer>>;

struct Printer {
    output: Box<dyn Write + Send>,
    tally: Tally,
    /// The number of answers that have been printed.
    printed: u64,
    /// From the word that is next in turn on; `None` for one that is still worked on.
    waiting: VecDeque<Option<Entry>>,
    waiting_bytes: usize,
    buffer: Vec<u8>,
    flushed: Instant,
    progress: Progress,
    /// How far the word is that is next in turn, if it has said.
    done: Option<f64>,
    stopped: bool,
    error: Option<anyhow::Error>,
}

fn size(entry: &Entry) -> usize {
    let text = entry.as_ref().ok().and_then(Option::as_ref).map_or(0, |a| a.text.capacity());
    text + 2 * size_of::<Entry>()
}

impl Printer {
    fn file(&mut self, index: u64, entry: Entry) {
        self.waiting_bytes += size(&entry);
        let place = (index - self.printed) as usize;
        self.waiting.resize_with(self.waiting.len().max(place + 1), || None);
        self.waiting[place] = Some(entry);
        while !self.stopped
            && let Some(entry) = self.waiting.front_mut().and_then(Option::take)
        {
            self.waiting_bytes -= size(&entry);
            self.done = None;
            match entry {
                Ok(Some(answer)) => {
                    self.buffer.extend(answer.text);
                    self.waiting.pop_front();
                    self.printed += 1;
                    self.tally.add(answer.tally);
                }
                last => (self.stopped, self.error) = (true, last.err()),
            }
        }
        if self.stopped || self.buffer.len() >= BUFFER_BYTES || self.flushed.elapsed() >= QUIET {
            self.flush();
        }
    }

    fn flush(&mut self) {
        if self.buffer.is_empty() {
            return;
        }
        if io::stdout().is_terminal() {
            self.progress.hide();
        }
        let out = &mut self.output;
        if let Err(error) = out.write_all(&self.buffer).and_then(|()| out.flush()) {
            (self.stopped, self.error) = (true, Some(listdec::Error::Write(error).into()));
        }
        self.buffer.clear();
        self.flushed = Instant::now();
    }

    fn draw(&self) {
        let Tally { words, failed, .. } = self.tally;
        // Results on the screen are progress enough, and a count would get in a typist's way.
        let needless = io::stdout().is_terminal() || self.flushed.elapsed() > IDLE;
        match self.done {
            Some(done) => self.progress.show(Some(done), &|| format!("word {words}")),
            None if needless => self.progress.hide(),
            None => self.progress.show(None, &|| format!("{words} words, {failed} failed")),
        }
    }
}

struct Shared<T> {
    /// The words, and how many have been taken.
    source: Mutex<(Fuse<Words<T>>, u64)>,
    work: Box<Work<T>>,
    unit: &'static str,
    printer: Mutex<Printer>,
    changed: Condvar,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<T> Shared<T> {
    fn serve(&self) {
        loop {
            let mut source = lock(&self.source);
            let index = source.1;
            source.1 += 1;
            let monitor = |done| {
                let mut printer = lock(&self.printer);
                if printer.printed == index {
                    printer.done = Some(done);
                }
                ControlFlow::Continue(())
            };
            let answer = AssertUnwindSafe(move || {
                let word = source.0.next();
                drop(source);
                let work = |word| {
                    (self.work)(index, word, &monitor)
                        .with_context(|| format!("{} {index}", self.unit))
                };
                word.transpose()?.map(work).transpose()
            });
            // A result that never came would hold up all later ones for ever.
            let entry = catch_unwind(answer).unwrap_or_else(|_| Err(anyhow!("internal fault")));
            let is_last = !matches!(entry, Ok(Some(_)));
            let mut printer = lock(&self.printer);
            let was_full = printer.waiting_bytes > WAITING_BYTES;
            printer.file(index, entry);
            if was_full || printer.stopped {
                self.changed.notify_all();
            }
            let is_full = |p: &mut Printer| p.waiting_bytes > WAITING_BYTES && !p.stopped;
            if is_last || self.changed.wait_while(printer, is_full).map_or(true, |p| p.stopped) {
                return;
            }
        }
    }
}

/// Prints `work`'s answer for each word.
pub(crate) fn run<T: 'static>(pipeline: Pipeline<T>, work: Box<Work<T>>) -> Result<Tally> {
    run_by("word", pipeline, work)
}

/// The same for items that an error calls `unit`.
pub(crate) fn run_by<T: 'static>(
    unit: &'static str,
    pipeline: Pipeline<T>,
    work: Box<Work<T>>,
) -> Result<Tally> {
    let Pipeline { words, threads, output } = pipeline;
    let printer = Printer {
        output,
        tally: Tally::default(),
        printed: 0,
        waiting: VecDeque::new(),
        waiting_bytes: 0,
        buffer: Vec::new(),
        flushed: Instant::now(),
        progress: Progress::default(),
        done: None,
        stopped: false,
        error: None,
    };
    let (source, printer) = (Mutex::new((words.fuse(), 0)), Mutex::new(printer));
    let shared = Arc::new(Shared { source, work, unit, printer, changed: Condvar::new() });
    // They are never joined: after an error, one may be waiting for input that does not come.
    for _ in 0..threads {
        let shared = Arc::clone(&shared);
        std::thread::Builder::new()
            .spawn(move || shared.serve())
            .context("cannot start a thread")?;
    }
    let mut printer = lock(&shared.printer);
    while !printer.stopped {
        printer =
            shared.changed.wait_timeout(printer, TICK).unwrap_or_else(PoisonError::into_inner).0;
        printer.flush();
        printer.draw();
    }
    printer.progress.hide();
    printer.error.take().map_or(Ok(printer.tally), Err)
}
