//! [`Reader`]: how the frame under one reading is decoded and weighed. Threads share it.

use std::ops::Range;

use listdec_codes::Monitor;

use super::evidence::Scales;
use super::hunt;
use super::source::{Seen, Sight};
use super::tuning::SOME;
use crate::decode::{Abreasts, Frame, FrameDecoder, Work};
use crate::input::{Cut, Reading};
use crate::link::{Link, Window};

/// What one thread keeps from frame to frame.
pub(super) struct Desk<'a> {
    window: Window,
    work: Work<'a>,
    abreasts: Abreasts,
}

impl<'a> Desk<'a> {
    pub(super) fn new(monitor: &'a dyn Monitor) -> Self {
        Self { window: Window::default(), work: Work::new(monitor), abreasts: Abreasts::default() }
    }
}

pub(super) struct Reader<'a> {
    pub(super) decoder: &'a FrameDecoder,
    pub(super) classical: &'a FrameDecoder,
    pub(super) link: Option<&'a Link>,
    pub(super) scales: Scales<'a>,
    /// Whether `decoder` may refuse a block that `classical` repairs.
    pub(super) is_choosy: bool,
}

impl Reader<'_> {
    fn decode(
        &self,
        decoder: &FrameDecoder,
        frame: &mut Frame,
        place: (Cut<'_>, Reading, usize),
        desk: &mut Desk<'_>,
    ) {
        match self.link {
            None => decoder.decode(frame, place, &mut desk.work),
            Some(link) => link.decode(
                [decoder, self.classical],
                frame,
                place,
                (&mut desk.window, &mut desk.work),
            ),
        }
    }

    /// The first reading in `starts` whose marker is nearly right.
    pub(super) fn scan(&self, input: Cut<'_>, starts: Range<i64>) -> Option<Reading> {
        match self.link {
            None => hunt::scan(&self.decoder.frames, input, starts),
            Some(link) => link.scan(input, starts, SOME),
        }
    }

    pub(super) fn read(
        &self,
        decoder: &FrameDecoder,
        seen: &mut Seen<Frame>,
        (input, reading): (Cut<'_>, Reading),
        desk: &mut Desk<'_>,
    ) {
        let length = input.available(reading.start, decoder.frames.frame_length());
        self.decode(decoder, &mut seen.frame, (input, reading, length), desk);
        self.weigh(seen, (input, reading, length), desk);
    }

    /// [`Reader::read`] by all means, for as many frames as [`FrameDecoder::frames_abreast`] allows.
    pub(super) fn read_all(
        &self,
        seen: &mut [Box<Seen<Frame>>],
        (input, readings): (Cut<'_>, &[Reading]),
        desk: &mut Desk<'_>,
    ) {
        let (decoder, whole) = (self.decoder, self.decoder.frames.frame_length());
        if let ([seen], &[reading]) = (&mut *seen, readings) {
            return self.read(decoder, seen, (input, reading), desk);
        }
        // Only the input's last frame can be short, and none is read after that.
        for (seen, &reading) in seen.iter_mut().zip(readings) {
            decoder.fetch(&mut seen.frame, (input, reading, whole), &mut desk.work);
        }
        let rows = Vec::from_iter(seen.iter().map(|it| &it.frame.bytes[..]));
        decoder.decode_abreast(&rows, &mut desk.abreasts, &mut desk.work);
        for (row, (seen, &reading)) in seen.iter_mut().zip(readings).enumerate() {
            let (fixes, depth) = (&mut desk.abreasts.fixes, decoder.frames.depth);
            let known = fixes.get_mut(row * depth..(row + 1) * depth);
            let known = known.filter(|_| decoder.has_only_bytes(input, &seen.frame));
            decoder.mend(&mut seen.frame, input, known.unwrap_or_default(), &mut desk.work);
            self.weigh(seen, (input, reading, whole), desk);
        }
    }

    fn weigh(
        &self,
        seen: &mut Seen<Frame>,
        (input, reading, length): (Cut<'_>, Reading, usize),
        desk: &mut Desk<'_>,
    ) {
        let (frames, whole) = (&self.decoder.frames, self.decoder.frames.frame_length());
        let mut sight = self.scales.sight(input, &seen.frame);
        // Rivals are weighed whole and by a classical decoder, so this frame gets that chance too.
        let is_nearly_whole = length < whole && whole - length <= frames.parity_length();
        if !sight.is_decoded && (self.is_choosy || is_nearly_whole) {
            let (mut other, padded) =
                (Frame::default(), if is_nearly_whole { whole } else { length });
            self.decode(self.classical, &mut other, (input, reading, padded), desk);
            let other = Sight { length: sight.length, ..self.scales.sight(input, &other) };
            sight = if other.evidence > sight.evidence { other } else { sight };
        }
        (seen.reading, seen.sight) = (reading, sight);
    }
}
