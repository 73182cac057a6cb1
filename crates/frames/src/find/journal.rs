//! [`Journal`]: running the finder on a source that may run out of input before its end.
//!
//! A step of the finder cannot stop halfway. So it is tried on a copy of the finder, and the
//! source's answers are noted. If the input runs out, the copy is dropped. The next try asks the
//! same questions, and gets the noted answers, so that nothing is decoded twice and the finder
//! cannot tell that it was interrupted.

use std::io::ErrorKind;
use std::ops::Range;
use std::task::Poll;

use listdec_base::{Error, Result};

use super::finder::Finder;
use super::hunt::MARKERS_IN_STEP;
use super::source::{Geometry, Head, Seen, Source};
use crate::input::Reading;

#[derive(Clone)]
enum Answer<F> {
    Frame(Option<Box<Seen<F>>>),
    Marker(f32),
    Hit(Option<Reading>),
    End(Option<i64>),
}

/// The answers that the unfinished step has had, in order.
#[derive(Default)]
pub(crate) struct Journal<F>(Vec<Answer<F>>);

impl<F: Clone> Journal<F> {
    /// [`Finder::advance`] for frames with a marker. It is pending if a read would block.
    pub(crate) fn advance(
        &mut self,
        finder: &mut Finder<F>,
        source: &mut impl Source<Frame = F>,
    ) -> Poll<Result<bool>> {
        let mut copy = finder.clone();
        match copy.advance(&mut Replay { source, answers: &mut self.0, asked: 0 }) {
            Err(Error::Read(error)) if error.kind() == ErrorKind::WouldBlock => Poll::Pending,
            outcome => {
                *finder = copy;
                self.0.clear();
                Poll::Ready(outcome)
            }
        }
    }
}

struct Replay<'a, S: Source> {
    source: &'a mut S,
    answers: &'a mut Vec<Answer<S::Frame>>,
    asked: usize,
}

impl<S: Source<Frame: Clone>> Replay<'_, S> {
    /// The next answer, which comes from `ask` only if it has not been noted.
    fn answer(
        &mut self,
        ask: impl FnOnce(&mut S) -> Result<Answer<S::Frame>>,
    ) -> Result<Answer<S::Frame>> {
        if self.asked == self.answers.len() {
            self.answers.push(ask(self.source)?);
        }
        self.asked += 1;
        Ok(self.answers[self.asked - 1].clone())
    }
}

fn out_of_order() -> ! {
    unreachable!("the same answers lead the finder to the same questions")
}

impl<S: Source<Frame: Clone>> Source for Replay<'_, S> {
    type Frame = S::Frame;

    fn geometry(&self) -> Geometry {
        self.source.geometry()
    }

    fn decode(&mut self, reading: Reading) -> Result<Option<Box<Seen<S::Frame>>>> {
        match self.answer(|source| source.decode(reading).map(Answer::Frame))? {
            Answer::Frame(seen) => Ok(seen),
            _ => out_of_order(),
        }
    }

    fn glance(
        &mut self,
        reading: Reading,
        rival: Option<&Seen<S::Frame>>,
    ) -> Result<Option<Box<Seen<S::Frame>>>> {
        match self.answer(|source| source.glance(reading, rival).map(Answer::Frame))? {
            Answer::Frame(seen) => Ok(seen),
            _ => out_of_order(),
        }
    }

    fn marker(&mut self, reading: Reading) -> Result<f32> {
        match self.answer(|source| source.marker(reading).map(Answer::Marker))? {
            Answer::Marker(evidence) => Ok(evidence),
            _ => out_of_order(),
        }
    }

    fn head(&self, reading: Reading) -> Head {
        self.source.head(reading)
    }

    fn echo(&self, frame: &S::Frame, earlier: Option<&S::Frame>) -> f32 {
        self.source.echo(frame, earlier)
    }

    fn hunt(&mut self, starts: Range<i64>, last: Option<&S::Frame>) -> Result<Option<Reading>> {
        // Any other call waits before it works, but a hunt spends its budget between waits. So it
        // starts only when all that it may look at has arrived.
        let hunt = |source: &mut S| {
            source.end_before(starts.end + MARKERS_IN_STEP * source.geometry().stride)?;
            source.hunt(starts, last).map(Answer::Hit)
        };
        match self.answer(hunt)? {
            Answer::Hit(hit) => Ok(hit),
            _ => out_of_order(),
        }
    }

    fn end_before(&mut self, bits: i64) -> Result<Option<i64>> {
        match self.answer(|source| source.end_before(bits).map(Answer::End))? {
            Answer::End(end) => Ok(end),
            _ => out_of_order(),
        }
    }
}
