//! [`Batch`]: frames that are decoded before the finder asks for them, by whichever threads serve it.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use listdec_codes::Monitor;

use super::reader::{Desk, Reader};
use super::source::Seen;
use crate::batch::Queue;
use crate::decode::Frame;
use crate::input::{Cut, Reading};

pub(super) type Frames = Vec<Box<Seen<Frame>>>;

/// Memory that is used again: frames, and a desk for each thread that has worked at once.
#[derive(Default)]
pub(super) struct Stock<'a> {
    pub(super) frames: Frames,
    desks: Vec<Desk<'a>>,
}

pub(super) struct Batch<'a> {
    pub(super) reader: Arc<Reader<'a>>,
    pub(super) monitor: &'a dyn Monitor,
    pub(super) stock: Arc<Mutex<Stock<'a>>>,
    pub(super) readings: Vec<Reading>,
    /// How many frames are decoded in lockstep.
    pub(super) abreast: usize,
    pub(super) queue: Queue<Frames>,
}

impl Batch<'_> {
    /// Decodes groups of frames until none is left to start.
    pub(super) fn serve(&self, input: Cut<'_>) {
        self.queue.serve(&|numbers| self.decode(input, numbers));
    }

    fn decode(&self, input: Cut<'_>, numbers: Range<usize>) -> Frames {
        let stock = || self.stock.lock().expect("nothing panics while it is held");
        let (mut seen, desk) = {
            let Stock { frames, desks } = &mut *stock();
            (frames.split_off(frames.len().saturating_sub(numbers.len())), desks.pop())
        };
        let mut desk = desk.unwrap_or_else(|| Desk::new(self.monitor));
        seen.resize_with(numbers.len(), Box::default);
        let readings = self.readings[numbers].chunks(self.abreast);
        for (seen, readings) in seen.chunks_mut(self.abreast).zip(readings) {
            self.reader.read_all(seen, (input, readings), &mut desk);
        }
        stock().desks.push(desk);
        seen
    }
}
