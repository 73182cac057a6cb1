//! [`Repairer`]: from damaged frames to data, with a report on each block.

use std::fmt;
use std::io::{self, Read, Write};
use std::ops::Range;
use std::sync::Arc;

use listdec_base::Result;
use listdec_codes::{DecoderOptions, Monitor, Plan, Radius, Unmonitored};
use listdec_guided::GuidedOptions;

use crate::decode::{FrameDecoder, Test};
use crate::input::{Erasures, SoftFormat, SymbolFormat};
use crate::layout::Frames;
use crate::link::Link;
use crate::report::{Block, Summary};
use crate::run::{self, Policy};

/// Repairs frames: each block becomes its nearest codeword within the radius. Under [`Radius::Auto`],
/// a block with none goes on to [guided decoding](Repairer::guided). One that still fails, or has a
/// tie, is passed through unchanged. Made by [`Frames::repairer`].
///
/// Fill, a shifted frame and an inverted one can decode too, to wrong data. So each block is good,
/// [unchecked](Block::unchecked) or failed. Frames that lie elsewhere than expected are read from
/// there, if their markers, their checksums or their neighbours make that clear.
#[derive(Clone)]
pub struct Repairer {
    decoder: FrameDecoder,
    /// For looking for frames, where nearly every try fails and must be cheap.
    classical: FrameDecoder,
    policy: Policy,
    link: Option<Link>,
}

impl Frames {
    /// A repairer for a radius, or for fuller [`DecoderOptions`].
    ///
    /// # Errors
    /// If the radius is out of the method's reach, or needs more work than the options allow.
    pub fn repairer(&self, options: impl Into<DecoderOptions>) -> Result<Repairer> {
        Ok(Repairer {
            decoder: FrameDecoder::new(self, options.into())?,
            classical: FrameDecoder::new(self, Radius::Unique.into())?,
            policy: Policy::default(),
            link: None,
        })
    }
}

impl Repairer {
    /// How hard to try a block that has no codeword within the radius, and how sure to be of any
    /// repair past half the distance. This applies under [`Radius::Auto`] alone.
    ///
    /// Such a block is tried with its soft values, next to the errors of the blocks that were
    /// repaired, and as a burst. The stray chances of all those attempts are added.
    ///
    /// # Errors
    /// If an option is out of range.
    pub fn guided(mut self, options: GuidedOptions) -> Result<Self> {
        self.decoder.guide(options)?;
        Ok(self)
    }

    /// Reads one value for each bit in place of bytes, the highest bit of a byte first. Offsets, in
    /// erasures and reports, still count the bytes that those values stand for.
    #[must_use]
    pub fn soft(self, format: impl Into<Option<SoftFormat>>) -> Self {
        Self { policy: Policy { soft: format.into(), ..self.policy }, ..self }
    }

    /// Reads what a demodulator saves in place of bytes: a value for each channel symbol, before the
    /// CCSDS convolutional code is undone. Offsets, in erasures and reports, then count symbols.
    ///
    /// The markers show how the symbols lie, at any time. Under [`Radius::Auto`] the two codes are
    /// decoded together. Under another radius, that radius follows one Viterbi decoding.
    ///
    /// # Errors
    /// Unless frames have a marker of at least 3 bytes, are at most 64 KiB long, and have a layout on
    /// whole bytes that are all sent.
    pub fn symbols(self, format: impl Into<Option<SymbolFormat>>) -> Result<Self> {
        let link = format.into().map(|format| Link::new(&self.decoder.frames, format));
        Ok(Self { link: link.transpose()?, ..self })
    }

    /// Whether to write each frame that did not fail as its marker and its bytes, with their parity
    /// and without the randomiser, as SatDump's `.cadu` files hold them. Other frames are left out.
    ///
    /// A frame is then written only when it is reported.
    #[must_use]
    pub fn cadu(self, cadu: bool) -> Self {
        Self { policy: Policy { cadu, ..self.policy }, ..self }
    }

    /// Whether to write whole repaired frames, interleaved, marked and randomised as they came,
    /// and not their data alone.
    #[must_use]
    pub fn keep_parity(self, keep_parity: bool) -> Self {
        Self { policy: Policy { keep_parity, ..self.policy }, ..self }
    }

    /// Whether to take it on trust that frames without a marker lie end to end from the first byte,
    /// and are not inverted. No block is then moved, failed or unchecked for a shift or an inversion.
    #[must_use]
    pub fn trust_alignment(self, trust_alignment: bool) -> Self {
        Self { policy: Policy { trust_alignment, ..self.policy }, ..self }
    }

    /// Whether a block that would be [unchecked](Block::unchecked) fails, and passes through unchanged.
    ///
    /// A frame is then written only when it is reported.
    #[must_use]
    pub fn strict(self, strict: bool) -> Self {
        Self { policy: Policy { strict, ..self.policy }, ..self }
    }

    /// The offsets in the whole input of bytes that are known to be lost, in any order, repeats
    /// allowed.
    #[must_use]
    pub fn erasures(self, erasures: Vec<u64>) -> Self {
        // No input reaches the last offsets, and a range must not end at the very last.
        let range = |offset: u64| offset.min(u64::MAX - 2)..offset.min(u64::MAX - 2) + 1;
        self.erasure_ranges(erasures.into_iter().map(range).collect())
    }

    /// The same as ranges, which may overlap. They replace any erasures given before.
    ///
    /// A range that ends at `u64::MAX` goes on to the input's end, and may start there.
    #[must_use]
    pub fn erasure_ranges(mut self, ranges: Vec<Range<u64>>) -> Self {
        self.decoder.erasures = Erasures::new(ranges);
        self.classical.erasures = self.decoder.erasures.clone();
        self
    }

    /// A test of a frame's data that picks among the candidates, as a [checksum](Frames::checksum) does.
    ///
    /// A frame is repaired to the likeliest choice of candidates that passes: under a radius that
    /// was given, the nearest. If there is none, or a tie, all its blocks fail, and only the repairs
    /// that are safe without the test are made. It may be called from several threads.
    #[must_use]
    pub fn test(self, test: impl Fn(&[u8]) -> bool + Send + Sync + 'static) -> Self {
        let bits = self.decoder.test.bits;
        self.with_test(Test { passes: Some(Arc::new(test)), bits })
    }

    /// Says that wrong data passes the [test](Repairer::test) at most once in 2^`bits` times. The
    /// test then counts as a checksum of so many bits does. By default it is worth none.
    #[must_use]
    pub fn test_bits(self, bits: u32) -> Self {
        let passes = self.decoder.test.passes.clone();
        self.with_test(Test { passes, bits })
    }

    fn with_test(mut self, test: Test) -> Self {
        // A test that is no evidence need not be asked about rival readings.
        self.classical.set_test(if test.bits > 0 { test.clone() } else { Test::default() });
        self.decoder.set_test(test);
        self
    }

    /// The radius, method and cost for a whole block without erasures.
    pub fn plan(&self) -> &Plan {
        &self.decoder.plan
    }

    /// Repairs the frames of `input` and writes their data to `output` as it is ready.
    ///
    /// # Errors
    /// If reading or writing fails, soft input has a NaN, or an erasure lies past the end. Without a
    /// marker, if the last frame is too short to hold any data or soft input ends inside a byte; with
    /// one, if there is input and no frame in it. What was written before stays valid. A block that
    /// fails is no error.
    pub fn repair(&self, input: impl Read, output: impl Write) -> Result<Summary> {
        self.repair_with(input, output, |_| Ok(()), &Unmonitored)
    }

    /// [`Repairer::repair`], giving each block to `report` in order.
    ///
    /// A block is reported once later frames have had their say on its alignment: up to 16 frames
    /// after its data is written, or 48 for a binary code without a marker.
    ///
    /// `monitor` hears of the progress within a slow block, and is told 1 after each batch.
    ///
    /// # Errors
    /// The same; also if `report` fails or `monitor` cancels.
    pub fn repair_with(
        &self,
        mut input: impl Read,
        mut output: impl Write,
        mut report: impl FnMut(&Block) -> io::Result<()>,
        monitor: &dyn Monitor,
    ) -> Result<Summary> {
        let (mut decoder, mut classical) = (self.decoder.clone(), self.classical.clone());
        // An erasure among symbols is one for the trellis, and none for the blocks.
        let link = self.link.clone().map(|mut link| {
            (link.erasures, classical.erasures) =
                (std::mem::take(&mut decoder.erasures), Erasures::default());
            link
        });
        run::repair(
            [&decoder, &classical],
            (self.policy, link.as_ref()),
            (&mut input, &mut output),
            &mut report,
            monitor,
        )
    }
}

impl fmt::Debug for Repairer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Repairer")
            .field("frames", &self.decoder.frames)
            .field("plan", self.plan())
            .field("keep_parity", &self.policy.keep_parity)
            .finish_non_exhaustive()
    }
}
