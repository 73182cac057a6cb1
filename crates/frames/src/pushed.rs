//! [`Pushed`]: a repair of symbols that the caller pushes, with no thread to wait in.
//!
//! The run is a future, because that is the safe way for an object to own both a state and what the
//! state borrows. Nothing wakes it: each push polls it.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::fmt;
use std::io::{self, ErrorKind, Read};
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use listdec_base::Result;
use listdec_codes::Unmonitored;

use crate::input::symbols::refusal;
use crate::report::{Block, Summary};
use crate::{Failure, Repairer};

/// A push is refused while so many frames wait to be taken.
const MAX_WAITING: usize = 1024;

/// The run gets its symbols in pieces of a quarter of a frame, and of at least so many. Each piece
/// costs it a replay of the unfinished step.
const LEAST_PIECE: usize = 4096;

/// A frame without its marker and its randomiser, and the reports on its blocks.
pub type Taken = (Vec<u8>, Vec<Block>);

/// What passes between the caller and the run.
#[derive(Default)]
struct Exchange {
    input: VecDeque<u8>,
    has_ended: bool,
    frames: VecDeque<Taken>,
}

struct Inlet(Rc<RefCell<Exchange>>);

impl Read for Inlet {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut exchange = self.0.borrow_mut();
        match exchange.input.is_empty() && !exchange.has_ended {
            true => Err(ErrorKind::WouldBlock.into()),
            false => exchange.input.read(buffer),
        }
    }
}

/// Takes a demodulator's symbols, and gives the frames that [`Repairer::repair`] would report.
///
/// It is not `Send`, but it shares its cells with nothing outside itself and keeps nothing in a
/// thread. `listdec-c` relies on that to let it move between threads.
pub struct Pushed {
    /// It is `None` once the run has ended.
    run: Option<Pin<Box<dyn Future<Output = Result<Summary>>>>>,
    exchange: Rc<RefCell<Exchange>>,
    /// The run gets whole pieces, so that it cannot depend on how the pushes were cut.
    piece: Vec<u8>,
    piece_length: usize,
}

impl Pushed {
    /// # Errors
    /// Unless the repairer reads [symbols](Repairer::symbols).
    pub fn new(mut repairer: Repairer) -> Result<Self> {
        let Some(link) = &repairer.link else { return Err(refusal("needs their format".into())) };
        let frames = &repairer.decoder.frames;
        let piece_length = LEAST_PIECE.max(16 * frames.stride() / 4) * link.format.size();
        let (length, depth) = (frames.frame_length(), frames.depth);
        repairer.policy.is_pushed = true;

        let exchange = Rc::<RefCell<Exchange>>::default();
        let (mut inlet, outlet) = (Inlet(exchange.clone()), exchange.clone());
        let mut blocks = Vec::new();
        let mut report = move |block: &Block, bytes: &[u8]| {
            blocks.push(block.clone());
            if blocks.len() == depth {
                let frame = whole(length, (bytes.to_vec(), std::mem::take(&mut blocks)));
                outlet.borrow_mut().frames.push_back(frame);
            }
            Ok(())
        };
        let run = async move {
            repairer.run((&mut inlet, &mut io::sink()), &mut report, &Unmonitored).await
        };
        Ok(Self { run: Some(Box::pin(run)), exchange, piece: Vec::new(), piece_length })
    }

    /// Decodes what it can of the bytes of some symbols. They may end inside a symbol.
    ///
    /// # Errors
    /// After [`Pushed::finish`], or if too many frames wait to be taken. No symbol is then used.
    pub fn push(&mut self, mut symbols: &[u8]) -> Result<()> {
        self.check_open()?;
        let waiting = self.exchange.borrow().frames.len();
        if waiting >= MAX_WAITING {
            return Err(refusal(format!("is refused while {waiting} frames wait to be taken")));
        }
        while let Some(rest) = symbols.split_off(..self.piece_length - self.piece.len()) {
            self.piece.extend_from_slice(rest);
            self.feed()?;
        }
        self.piece.extend_from_slice(symbols);
        Ok(())
    }

    /// Ends the input, which settles the last frames.
    ///
    /// # Errors
    /// If it has ended before, or had symbols and no frame.
    pub fn finish(&mut self) -> Result<()> {
        self.check_open()?;
        self.exchange.borrow_mut().has_ended = true;
        self.feed()
    }

    /// The oldest frame that has its last verdict.
    pub fn take(&mut self) -> Option<Taken> {
        self.exchange.borrow_mut().frames.pop_front()
    }

    fn check_open(&self) -> Result<()> {
        if self.run.is_some() { Ok(()) } else { Err(refusal("has been finished".into())) }
    }

    /// Hands the piece to the run, which works until it needs the next.
    fn feed(&mut self) -> Result<()> {
        self.exchange.borrow_mut().input.extend(self.piece.drain(..));
        let mut run = self.run.take().expect("the run ends only at an error or at the input's end");
        match run.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(summary) => return summary.map(drop),
            Poll::Pending => self.run = Some(run),
        }
        Ok(())
    }
}

/// The input's last frame may be short, but the caller takes only frames of one `length`. So a
/// short one fails, and zeros make up its length.
fn whole(length: usize, (mut bytes, mut blocks): Taken) -> Taken {
    if bytes.len() < length {
        blocks.iter_mut().for_each(|block| block.fail(Failure::Torn { length: bytes.len() }));
        bytes.resize(length, 0);
    }
    (bytes, blocks)
}

impl fmt::Debug for Pushed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let waiting = self.exchange.borrow().frames.len();
        f.debug_struct("Pushed").field("waiting", &waiting).finish_non_exhaustive()
    }
}
