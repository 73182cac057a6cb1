//! Decoding a frame with both of its codes in turn (Paaske, 1990).
//!
//! ```text
//! frame = Viterbi's decoding of the symbols
//! repeat:
//!     decode each open block classically
//!     if none falls, rescue the surest by the posteriors of its bytes, or stop
//!     pin the blocks that fell, and run Viterbi again
//! ```
//!
//! A pinned block comes out of the trellis without errors, and that shows nothing. So its repair and
//! its stray chance stay those with which it fell, and its errors are those of the first decoding.

use listdec_codes::CodeError;
use listdec_guided::{GuidedOptions, Technique};

use super::rescue::Rescue;
use super::{Link, Window};
use crate::decode::{Fix, Frame, FrameDecoder, Lane, Work};
use crate::input::{Cut, Reading};
use crate::verdict::Failure;

/// The most times that Viterbi's algorithm is run again for one frame.
pub(super) const MAX_PASSES: usize = 16;

impl Link {
    /// Decodes a frame by the radius of `decoder`. If that is guided, both codes take turns.
    pub(crate) fn decode(
        &self,
        [decoder, classical]: [&FrameDecoder; 2],
        frame: &mut Frame,
        place @ (_, reading, length): (Cut<'_>, Reading, usize),
        (window, work): (&mut Window, &mut Work<'_>),
    ) {
        window.load(self, place);
        let guidance = decoder.guidance().filter(|_| !decoder.frames.is_stub(length));
        let first = if guidance.is_some() { classical } else { decoder };
        first.decode(frame, (Cut::of(window.decode()), Reading::default(), length), work);
        // A classical decoder is not given a test that is worth no bits.
        let is_untested = decoder.test.passes.is_some() && classical.test.passes.is_none();
        let is_open = !frame.is_decoded() || frame.testimony.has_objection || is_untested;
        if let Some(options) = guidance.filter(|_| is_open) {
            let map = decoder.frames.map_of(length);
            let [lanes, plain] =
                [decoder, classical].map(|it| it.lanes(&map, Reading::default(), Vec::new()));
            let mut iteration = Iteration::new(frame, &plain, window, options);
            let ending = iteration.run(&mut Rescue::new(&lanes, options), work);
            let (bytes, mut known) = iteration.finish();
            // What the trellis leaves open is past any list, unless a check can pick from a long one.
            let last = if decoder.has_checks() { decoder } else { classical };
            last.decode_rest(
                frame,
                (Cut::of(&bytes), Reading::default(), length),
                &mut known,
                work,
            );
            if let Err(cancelled) = ending {
                frame.fail(&Failure::NotTried(Box::new(cancelled)));
            }
        }
        frame.reading = reading;
    }
}

/// A frame whose blocks are falling one by one. Its bytes have no randomiser.
struct Iteration<'a> {
    /// They have classical decoders.
    lanes: &'a [Lane<'a>],
    window: &'a mut Window,
    max_stray: f64,
    /// The first decoding of the trellis, and the latest.
    first: Vec<u8>,
    latest: Vec<u8>,
    /// For each block that has fallen, its repair of the first decoding.
    known: Vec<Option<Fix>>,
    /// Whether a block has been pinned since the latest decoding.
    has_news: bool,
}

impl<'a> Iteration<'a> {
    /// It starts from the `frame` that the first decoding gave.
    fn new(
        frame: &Frame,
        lanes: &'a [Lane<'a>],
        window: &'a mut Window,
        options: GuidedOptions,
    ) -> Self {
        let mut first = frame.bytes.clone();
        frame.fixes().for_each(|fix| fix.toggle(&mut first));
        let (latest, known) = (first.clone(), vec![None; lanes.len()]);
        let max_stray = options.get_max_stray();
        let mut iteration =
            Self { lanes, window, max_stray, first, latest, known, has_news: false };
        for (block, part) in frame.parts.iter().enumerate() {
            match &part.result {
                Ok(fix) if fix.stray_chance <= max_stray => iteration.accept(block, fix.clone()),
                _ => {}
            }
        }
        iteration
    }

    fn open(&self) -> Vec<usize> {
        (0..self.known.len()).filter(|&block| self.known[block].is_none()).collect()
    }

    fn run(&mut self, rescue: &mut Rescue<'_>, work: &mut Work<'_>) -> Result<(), CodeError> {
        let mut passes = 0;
        while let open @ [_, ..] = &self.open()[..] {
            if self.has_news && passes < MAX_PASSES {
                self.decode_again(work);
                passes += 1;
            } else if let Some((block, fix)) =
                rescue.attempt(self.window, &self.latest, open, work)?
            {
                // It was no classical decoding of the first bytes, whatever it was of the likeliest.
                let is_classical = fix.technique == Technique::Classical;
                self.accept(
                    block,
                    if is_classical { Fix { technique: Technique::Pinning, ..fix } } else { fix },
                );
            } else {
                break;
            }
        }
        Ok(())
    }

    fn decode_again(&mut self, work: &mut Work<'_>) {
        self.window.decode().clone_into(&mut self.latest);
        self.lanes[0].frames.toggle_randomizer(&mut self.latest);
        self.has_news = false;
        for block in self.open() {
            let Ok(fix) = self.lanes[block].nearest(&self.latest, work) else { continue };
            // Each pass is another chance for noise.
            let stray_chance = fix.stray_chance * MAX_PASSES as f64;
            if stray_chance <= self.max_stray {
                self.accept(block, Fix { stray_chance, technique: Technique::Pinning, ..fix });
            }
        }
    }

    /// Takes a repair of the latest decoding, and pins its block.
    fn accept(&mut self, block: usize, fix: Fix) {
        let lane = &self.lanes[block];
        fix.toggle(&mut self.latest);
        self.window.pin(lane.frames, &self.latest, lane.span.word.iter());
        self.known[block] =
            Some(lane.fix_between([&self.first, &self.latest], fix.technique, fix.stray_chance));
        self.has_news = true;
    }

    /// The frame on the line, and the known repairs of it. Its open blocks are as last decoded.
    fn finish(mut self) -> (Vec<u8>, Vec<Option<Fix>>) {
        self.known.iter().flatten().for_each(|fix| fix.toggle(&mut self.latest));
        self.lanes[0].frames.toggle_randomizer(&mut self.latest);
        (self.latest, self.known)
    }
}
