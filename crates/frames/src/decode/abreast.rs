//! Decoding the blocks of many frames in lockstep, one frame in each lane of a vector.
//!
//! Whatever the layout, a block lies at the same offsets of every frame, so it is never gathered.

use listdec_codes::gf::Lanes;
use listdec_codes::support::Abreast;

use super::block::{Lane, Work};
use super::decoder::FrameDecoder;
use super::frame::Fix;
use crate::batch::BATCH_BLOCKS;
use crate::layout::{Frames, Packing};

/// The frames of all lanes should stay in the cache.
const MAX_FRAME: usize = 1 << 15;

/// So many sectors of a binary code go together, and the fewest with errors that gain by it.
const SECTORS: usize = 64;
const FEWEST_SECTORS: usize = 8;

/// For each block of a frame, the offset of each position of the decoder.
#[derive(Debug)]
pub(super) struct Columns(Vec<Vec<u32>>);

impl Columns {
    /// `None` unless the blocks are plain bytes of a frame of moderate length.
    pub(super) fn new(frames: &Frames) -> Option<Self> {
        let (Packing::Bytes(wire), None) = (&frames.packing, &frames.mask) else { return None };
        let words = frames.map.spans.iter().map(|span| &span.word);
        let is_plain = frames.frame_length() <= MAX_FRAME && !words.clone().any(|it| it.is_woven());
        let offsets = words.map(|word| wire.ordered(word.iter().map(|at| at as u32).collect()));
        is_plain.then(|| Self(offsets.collect()))
    }
}

/// What one thread keeps for this.
#[derive(Default)]
pub(crate) struct Abreasts {
    lanes: Lanes<u8>,
    /// Sparse words with the errors of some sectors, one after another.
    ones: Vec<usize>,
    /// For each frame in turn, the repair of each block, if it was found.
    pub(crate) fixes: Vec<Option<Fix>>,
}

impl FrameDecoder {
    fn lockstep(&self, block: usize) -> Option<(Lane<'_>, Abreast<'_, u8>)> {
        let lane = Lane::new(&self.frames, &self.blocks, &self.frames.map.spans[block]);
        let lockstep = lane.decoder?.nearest().ok()?.lockstep(true)?;
        Some((lane, lockstep))
    }

    /// How many frames [`FrameDecoder::decode_abreast`] takes at most. It is 1 if it finds nothing.
    pub(crate) fn frames_abreast(&self) -> usize {
        if self.frames.is_binary() && self.frames.frame_length() <= MAX_FRAME {
            return SECTORS;
        }
        self.columns.as_ref().and_then(|_| self.lockstep(0)).map_or(1, |it| it.1.kernel.lanes())
    }

    /// Finds the repairs within half the distance for some whole `frames`, without their randomiser.
    pub(crate) fn decode_abreast(
        &self,
        frames: &[&[u8]],
        found: &mut Abreasts,
        work: &mut Work<'_>,
    ) {
        let (Abreasts { lanes, ones, fixes }, depth) = (found, self.frames.depth);
        fixes.clear();
        if self.frames.is_binary() {
            fixes.resize_with(frames.len() * depth, || None);
            return (0..depth)
                .for_each(|block| self.locate_sectors(frames, block, (ones, fixes), work));
        }
        let Some(columns) = &self.columns else { return };
        let Some((_, first)) = self.lockstep(0).filter(|it| it.1.pays_for(frames.len())) else {
            return;
        };
        let wire = self.frames.packing.wire();
        first.kernel.load(frames, wire.basis(), lanes);
        // Lists of changes come back only while there is room, so a clean frame never allocates.
        work.spare.reserve(BATCH_BLOCKS.saturating_sub(work.spare.len()));
        fixes.resize_with(frames.len() * depth, || None);
        for (block, offsets) in columns.0.iter().enumerate() {
            let Some((lane, lockstep)) = self.lockstep(block) else { continue };
            lockstep.kernel.decode(offsets, lockstep.most, lanes);
            for (row, fix) in fixes[block..].iter_mut().step_by(depth).enumerate() {
                let Some(errors) = lanes.errors(row) else { continue };
                let mut changes = if errors.is_empty() {
                    Vec::new()
                } else {
                    work.spare.pop().unwrap_or_default()
                };
                let change = |&(at, value): &(u8, u8)| {
                    (offsets[usize::from(at)] as usize, wire.byte_out(value))
                };
                changes.clear();
                changes.extend(errors.iter().map(change));
                if !changes.is_sorted_by_key(|change| change.0) {
                    changes.sort_unstable();
                }
                *fix = Some(lane.listed_changes(errors.len(), changes));
            }
        }
    }

    /// The same for one block of a binary code, whose remainder is found frame by frame.
    fn locate_sectors(
        &self,
        frames: &[&[u8]],
        block: usize,
        (ones, fixes): (&mut Vec<usize>, &mut [Option<Fix>]),
        work: &mut Work<'_>,
    ) {
        let (lane, depth) = (
            Lane::new(&self.frames, &self.blocks, &self.frames.map.spans[block]),
            self.frames.depth,
        );
        let mut damaged = Vec::new();
        ones.clear();
        for (frame, at) in frames.iter().zip((block..).step_by(depth)) {
            fixes[at] = lane.erased(frame, work).or_else(|| match lane.reduced(frame, work)? {
                ([], _) => Some(lane.listed_changes(0, Vec::new())),
                (own, _) => {
                    damaged.push((at, ones.len()..ones.len() + own.len()));
                    ones.extend_from_slice(own);
                    None
                }
            });
        }
        if let Some(Ok(decoder)) =
            lane.decoder.filter(|_| damaged.len() >= FEWEST_SECTORS).map(|it| it.nearest())
        {
            let words = Vec::from_iter(damaged.iter().map(|it| &ones[it.1.clone()]));
            decoder.locate_all(&words, &mut |word, flips| {
                fixes[damaged[word].0] = lane.flipping(flips)
            });
        }
    }
}
