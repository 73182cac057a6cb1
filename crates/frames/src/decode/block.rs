//! Decoding one block of a frame into the changes that would repair it.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use listdec_base::support::{ByteCode, sort_positions};
use listdec_codes::{
    Candidate, CodeError, Correction, Decoder, DecoderOptions, JointDecoder, JointOptions, Monitor,
    Workspace,
};
use listdec_guided::support::EFFORT_SECONDS;
use listdec_guided::{Answer, GuidedDecoder, GuidedOptions, Technique};

use super::choose::Tally;
use super::frame::Fix;
use crate::layout::{Frames, Packing, Scratch, Span};
use crate::verdict::Failure;

/// What one thread keeps from frame to frame.
pub(crate) struct Work<'a> {
    pub(crate) monitor: &'a dyn Monitor,
    block: Vec<u8>,
    word: Vec<u8>,
    corrected: Vec<u8>,
    workspace: Workspace,
    scratch: Scratch,
    pub(super) results: Vec<Result<Fix, Failure>>,
    pub(super) tally: Option<Box<Tally>>,
    /// It is empty, and only lends its memory.
    pub(super) lanes: Vec<Lane<'static>>,
    /// The memory of changes that are of no more use.
    pub(super) spare: Vec<Vec<(usize, u8)>>,
}

impl<'a> Work<'a> {
    pub(crate) fn new(monitor: &'a dyn Monitor) -> Self {
        let (block, word, corrected, workspace, scratch, results, tally, lanes, spare) =
            Default::default();
        Self { monitor, block, word, corrected, workspace, scratch, results, tally, lanes, spare }
    }
}

type LazyDecoder = OnceLock<Result<Decoder<u8>, CodeError>>;

/// Decoders for blocks of one length, each built when it is first needed.
#[derive(Debug)]
pub(super) struct BlockDecoder {
    code: Arc<dyn ByteCode>,
    /// Its length and designed distance, in symbols.
    n: usize,
    distance: usize,
    options: DecoderOptions,
    /// If blocks that fail go on to guided decoding.
    pub(super) guidance: Option<GuidedOptions>,
    nearest: LazyDecoder,
    /// Those of whole lists, for a check to choose from: by radius under guidance, and else just one.
    listers: OnceLock<Vec<LazyDecoder>>,
    guided: OnceLock<GuidedDecoder>,
    /// `None` for a code that would take too long.
    joint: OnceLock<Option<JointDecoder<u8>>>,
    /// By distance, without erasures.
    stray_chances: Vec<OnceLock<f64>>,
    /// By the number of data bytes that a block lacks. Only a whole block has any.
    shortened: Vec<OnceLock<Box<Self>>>,
}

impl BlockDecoder {
    pub(super) fn new(
        frames: &Frames,
        options: DecoderOptions,
        guidance: Option<GuidedOptions>,
    ) -> Self {
        let shortened = (0..frames.size.data).map(|_| OnceLock::new()).collect();
        Self { shortened, ..Self::of_code(frames.code.clone(), options, guidance) }
    }

    fn of_code(
        code: Arc<dyn ByteCode>,
        options: DecoderOptions,
        guidance: Option<GuidedOptions>,
    ) -> Self {
        let (n, distance) = (code.length(), code.designed_distance());
        let stray_chances = vec![OnceLock::new(); distance];
        let (nearest, listers, guided, joint, shortened) = Default::default();
        Self {
            code,
            n,
            distance,
            options,
            guidance,
            nearest,
            listers,
            guided,
            joint,
            stray_chances,
            shortened,
        }
    }

    /// The same for blocks that lack `bytes` of data, or `None` if that leaves parity alone.
    fn shortened(&self, bytes: usize, per_byte: usize) -> Option<&Self> {
        let build = || {
            let code = self.code.shortened(bytes * per_byte);
            let code = code.expect("a code that keeps some data is valid");
            Box::new(Self::of_code(code, self.options, self.guidance))
        };
        if bytes == 0 { Some(self) } else { Some(self.shortened.get(bytes)?.get_or_init(build)) }
    }

    pub(super) fn options(&self) -> DecoderOptions {
        self.options
    }

    pub(super) fn nearest(&self) -> Result<&Decoder<u8>, CodeError> {
        let build = || self.code.decoder(self.options.nearest(true));
        self.nearest.get_or_init(build).as_ref().map_err(Clone::clone)
    }

    /// The decoder of whole lists at the caller's radius, or under guidance at a `radius` that the
    /// effort pays for.
    pub(super) fn lister(&self, radius: Option<usize>) -> Result<&Decoder<u8>, CodeError> {
        let options = match radius.zip(self.guidance) {
            Some((radius, guidance)) => {
                let seconds = Duration::try_from_secs_f64(EFFORT_SECONDS * guidance.get_effort());
                self.options.radius(radius).max_work(seconds.unwrap_or(Duration::MAX))
            }
            None => self.options,
        };
        let listers = self.listers.get_or_init(|| vec![OnceLock::new(); self.distance]);
        let build = || self.code.decoder(options.nearest(false));
        listers[radius.unwrap_or(0)].get_or_init(build).as_ref().map_err(Clone::clone)
    }

    /// The radii from half the distance on, up to where every word has a codeword.
    pub(super) fn radii(&self, erasures: usize) -> std::ops::Range<usize> {
        let checks = self.distance.saturating_sub(erasures + 1);
        checks / 2..checks
    }

    pub(super) fn guided(&self, frames: &Frames) -> Option<&GuidedDecoder> {
        let build = |options| self.code.guided(frames.packing.wire(), options);
        let options = self.guidance?;
        Some(self.guided.get_or_init(|| build(options).expect("the whole code took these options")))
    }

    /// The joint decoder, and the limit that its caller is to hold the answers to.
    pub(super) fn joint(&self) -> Option<(&JointDecoder<u8>, f64)> {
        let max_stray = self.guidance.filter(|it| it.get_effort() > 0.0)?.get_max_stray();
        let build = || self.code.joint_decoder(JointOptions::new().max_stray(max_stray)).ok();
        Some((self.joint.get_or_init(build).as_ref()?, max_stray))
    }

    pub(super) fn stray_chance(&self, distance: usize, erasures: usize) -> f64 {
        let compute = || self.code.stray_chance(distance, erasures);
        let known = self.stray_chances.get(distance).filter(|_| erasures == 0);
        known.map_or_else(compute, |chance| *chance.get_or_init(compute))
    }

    pub(super) fn is_past_half(&self, distance: usize, erasures: usize) -> bool {
        2 * distance + erasures >= self.distance
    }

    /// Under guidance, a repair past half the distance is held to the same limit as any other.
    pub(super) fn is_trusted(&self, distance: usize, erasures: usize) -> bool {
        !self.is_past_half(distance, erasures)
            || self
                .guidance
                .is_none_or(|it| self.stray_chance(distance, erasures) <= it.get_max_stray())
    }
}

/// A block within its frame.
pub(crate) struct Lane<'a> {
    pub(crate) frames: &'a Frames,
    pub(crate) span: &'a Span,
    /// `None` for a block of parity alone, which a short frame with little data has.
    pub(super) decoder: Option<&'a BlockDecoder>,
    /// The number of its symbols.
    pub(crate) length: usize,
    /// Those that are erased, as the decoder counts them, and the bytes that hold them.
    pub(super) erasures: Vec<usize>,
    pub(super) erased_bytes: usize,
}

impl<'a> Lane<'a> {
    pub(super) fn new(frames: &'a Frames, whole: &'a BlockDecoder, span: &'a Span) -> Self {
        let (missing, per_byte) = (frames.size.data - span.data.size(), frames.packing.per_byte());
        let (decoder, length) = (whole.shortened(missing, per_byte), whole.n - missing * per_byte);
        Self { frames, span, decoder, length, erasures: Vec::new(), erased_bytes: 0 }
    }

    pub(super) fn is_past_half(&self, distance: usize) -> bool {
        self.decoder.is_some_and(|it| it.is_past_half(distance, self.erasures.len()))
    }

    /// The stray chance of each distance that a classical decoder reaches.
    pub(crate) fn classical_chances(&self) -> impl Iterator<Item = f64> {
        let (decoder, erased) = (self.decoder, self.erasures.len());
        let distances = (0..).take_while(|&distance| !self.is_past_half(distance));
        distances.map_while(move |distance| Some(decoder?.stray_chance(distance, erased)))
    }

    /// The positions, as the decoder counts them, of the symbols that have any of these bits of the frame.
    pub(super) fn marked(&self, marks: &[u8]) -> Vec<usize> {
        let (packing, marks) = (&self.frames.packing, self.span.word.marks(marks));
        let positions = (0..self.length).filter(|&at| packing.symbol(&marks, at) != 0);
        positions.map(|at| packing.wire().position(at, self.length)).collect()
    }

    /// Erases the bytes of the frame that are FF in `lost`.
    pub(super) fn erase(&mut self, lost: &[u8]) {
        self.erased_bytes = self.span.word.iter().filter(|&at| lost[at] != 0).count();
        if self.erased_bytes > 0 {
            self.erasures = self.marked(lost);
        }
    }

    /// Its bytes, less any parity mask. They are copied to `buffer` only if they must be.
    pub(crate) fn bytes<'b>(&self, frame: &'b [u8], buffer: &'b mut Vec<u8>) -> &'b [u8] {
        self.frames.block(self.span, frame, buffer)
    }

    /// Its repair to all ones if it is erased flash memory, which has at most t other bits. That is
    /// the rule of Linux's NAND drivers. A codeword that is nearer still takes precedence.
    pub(super) fn erased(&self, frame: &[u8], work: &mut Work<'_>) -> Option<Fix> {
        // Under a randomiser, a constant is a dropout.
        let (Packing::Bits(_), None) = (&self.frames.packing, &self.frames.randomizer) else {
            return None;
        };
        let allowed = ((self.decoder?.distance - 1) / 2).checked_sub(self.erasures.len())?;
        let zeros = || self.span.word.masked().map(|(at, mask)| (at, !frame[at] & mask));
        let add = |sum, (_, bits): (usize, u8)| {
            Some(sum + bits.count_ones() as usize).filter(|&it| it <= allowed)
        };
        let distance = zeros().try_fold(0, add)?;
        if distance > 0 && self.located(frame, work).is_some_and(|fix| fix.distance < distance) {
            return None;
        }
        let changes = if distance > 0 {
            merged(zeros().filter(|it| it.1 != 0).collect())
        } else {
            Vec::new()
        };
        let (is_past_half, technique) = (false, Technique::Erased);
        Some(Fix { distance, is_past_half, changes, technique, stray_chance: 0.0 })
    }

    /// For packed bits, the ones of a sparse word that has its errors, and the workspace to decode that.
    pub(super) fn reduced<'w>(
        &self,
        frame: &[u8],
        work: &'w mut Work<'_>,
    ) -> Option<(&'w [usize], &'w mut Workspace)> {
        let Packing::Bits(packed) = &self.frames.packing else { return None };
        Some((
            packed.reduce(self.bytes(frame, &mut work.block), &mut work.scratch).0,
            &mut work.workspace,
        ))
    }

    pub(super) fn flipping(&self, flips: &[usize]) -> Option<Fix> {
        self.listed(flips.len(), flips, &|_| 1)
    }

    /// What a classical decoder makes of packed bits, which it need not unpack.
    fn located(&self, frame: &[u8], work: &mut Work<'_>) -> Option<Fix> {
        match self.reduced(frame, work)? {
            ([], _) => self.flipping(&[]),
            (ones, workspace) => {
                self.flipping(&self.decoder?.nearest().ok()?.locate(ones, workspace)?)
            }
        }
    }

    /// Its repair to the one nearest codeword.
    pub(crate) fn nearest(&self, frame: &[u8], work: &mut Work<'_>) -> Result<Fix, Failure> {
        if self.erasures.is_empty()
            && let Some(fix) = self.located(frame, work)
        {
            return Ok(fix);
        }
        let Work { monitor, block, word, corrected, workspace, .. } = work;
        self.frames.packing.unpack(self.bytes(frame, block), word);
        let Some(decoder) = self.decoder else { return self.zero_fix(word) };
        corrected.clone_from(word);
        let (radius, correction) = decoder
            .nearest()
            .and_then(|it| it.correct_monitored(corrected, &self.erasures, workspace, *monitor))
            .map_err(|error| Failure::NotTried(Box::new(error)))?;
        match correction {
            Correction::Corrected { distance, .. } | Correction::Ambiguous { distance, .. }
                if !decoder.is_trusted(distance, self.erasures.len()) =>
            {
                Err(Failure::NoCodeword { radius: distance.saturating_sub(1) })
            }
            Correction::Corrected { distance, changed, .. } => {
                let fix = self.listed(distance, &changed, &|at| word[at] ^ corrected[at]);
                fix.ok_or(Failure::NoCodeword { radius: distance.saturating_sub(1) })
            }
            Correction::Ambiguous { distance, count, .. } => Err(Failure::Tie { count, distance }),
            Correction::Uncorrectable => Err(Failure::NoCodeword { radius }),
        }
    }

    /// Its guided decoder, if the radius allows one and it has any data.
    pub(crate) fn guided(&self) -> Option<&'a GuidedDecoder> {
        self.decoder?.guided(self.frames)
    }

    /// Its symbols, as guided decoding takes them.
    pub(crate) fn symbols(&self, frame: &[u8]) -> Vec<u64> {
        let mut buffer = Vec::new();
        let bytes = self.bytes(frame, &mut buffer);
        (0..self.length).map(|at| self.frames.packing.symbol(bytes, at).into()).collect()
    }

    /// The repair that turns those `symbols` into an answer of guided decoding.
    pub(crate) fn fix_to(&self, symbols: &[u64], answer: &Answer) -> Option<Fix> {
        let erasures = self.frames.packing.wire().positions(&self.erasures, self.length);
        let differences = symbols.iter().zip(answer.codeword()).map(|(a, b)| (a ^ b) as u8);
        let changed: Vec<_> = differences.enumerate().filter(|change| change.1 != 0).collect();
        let distance = changed.iter().filter(|change| !erasures.contains(&change.0)).count();
        Some(Fix {
            distance,
            is_past_half: self.is_past_half(distance),
            changes: self.changes(changed.into_iter())?,
            technique: answer.technique(),
            stray_chance: answer.stray_chance(),
        })
    }

    /// All its repairs that `lister` finds.
    pub(super) fn list(
        &self,
        frame: &[u8],
        lister: &Decoder<u8>,
        work: &mut Work<'_>,
    ) -> Result<Vec<Fix>, CodeError> {
        let Work { monitor, block, word, .. } = work;
        self.frames.packing.unpack(self.bytes(frame, block), word);
        let decoding = lister.decode_with(word, &self.erasures, *monitor)?;
        let fix = |it: &Candidate<u8>| self.fix(word, it.codeword(), it.positions());
        Ok(decoding.candidates().iter().filter_map(fix).collect())
    }

    /// Its repair if only its parity is wrong. Every word has one, so only a check can bear it out.
    pub(super) fn with_new_parity(&self, frame: &[u8], work: &mut Work<'_>) -> Option<Fix> {
        let (Work { block, word, corrected, .. }, frames) = (work, self.frames);
        frame.clone_into(corrected);
        frames.add_parity(corrected, self.span, [block, word]).ok()?;
        Some(self.fix_between([frame, corrected], Technique::Burst, 1.0))
    }

    /// The repair that turns its bytes in one frame into those in another.
    pub(crate) fn fix_between(
        &self,
        [from, to]: [&[u8]; 2],
        technique: Technique,
        stray_chance: f64,
    ) -> Fix {
        let changes = self.span.word.masked().map(|(at, mask)| (at, (from[at] ^ to[at]) & mask));
        let changes = merged(changes.filter(|change| change.1 != 0).collect());
        let distance = changes.iter().map(|it| self.frames.packing.symbols_in(it.1)).sum();
        Fix {
            distance,
            is_past_half: self.is_past_half(distance),
            changes,
            technique,
            stray_chance,
        }
    }

    /// Without data, the only codeword is zero.
    fn zero_fix(&self, word: &[u8]) -> Result<Fix, Failure> {
        let is_error = |at: &usize| word[*at] != 0 && !self.erasures.contains(at);
        let errors: Vec<_> = (0..word.len()).filter(is_error).collect();
        let radius = (word.len() - self.erasures.len()) / 2;
        let fix = self.fix(word, &vec![0; word.len()], &errors);
        fix.filter(|_| errors.len() <= radius).ok_or(Failure::NoCodeword { radius })
    }

    pub(super) fn fix(&self, word: &[u8], codeword: &[u8], errors: &[usize]) -> Option<Fix> {
        let mut changed = [errors, &self.erasures].concat();
        changed.retain(|&at| word[at] != codeword[at]);
        sort_positions(&mut changed);
        self.listed(errors.len(), &changed, &|at| word[at] ^ codeword[at])
    }

    /// The repair that a list decoder gave: the symbols that it changed, as it counts them.
    fn listed(
        &self,
        distance: usize,
        changed: &[usize],
        difference: &dyn Fn(usize) -> u8,
    ) -> Option<Fix> {
        let wire = self.frames.packing.wire();
        let as_sent = |&at: &usize| (wire.position(at, self.length), wire.byte_out(difference(at)));
        Some(self.listed_changes(distance, self.changes(changed.iter().map(as_sent))?))
    }

    #[inline]
    pub(super) fn listed_changes(&self, distance: usize, changes: Vec<(usize, u8)>) -> Fix {
        let is_past_half = self.is_past_half(distance);
        Fix {
            distance,
            is_past_half,
            changes,
            technique: if is_past_half { Technique::List } else { Technique::Classical },
            stray_chance: self
                .decoder
                .map_or(0.0, |it| it.stray_chance(distance, self.erasures.len())),
        }
    }

    /// The changes to the frame, from positions and what their symbols are off by. There are none
    /// if a bit that is not stored would change, as no such codeword can have been written.
    fn changes(&self, differences: impl Iterator<Item = (usize, u8)>) -> Option<Vec<(usize, u8)>> {
        let (word, mut changes) = (&self.span.word, Vec::with_capacity(differences.size_hint().0));
        for (position, difference) in differences {
            let (index, mut bits) = self.frames.packing.place(position, difference);
            while bits != 0 {
                let part = if word.is_woven() { bits & bits.wrapping_neg() } else { bits };
                changes.push(word.place(index, part)?);
                bits ^= part;
            }
        }
        Some(merged(changes))
    }
}

/// Sorts changes by their offsets, and joins those of one byte.
fn merged(mut changes: Vec<(usize, u8)>) -> Vec<(usize, u8)> {
    changes.sort_unstable();
    changes.dedup_by(|later, first| {
        let is_one_byte = later.0 == first.0;
        first.1 |= if is_one_byte { later.1 } else { 0 };
        is_one_byte
    });
    changes
}
