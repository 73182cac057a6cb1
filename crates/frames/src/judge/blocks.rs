//! The rules that look at one frame alone: noise, fill, checksums, and zeros after a short frame.

use listdec_guided::Technique;

use crate::decode::{Check, Fix, Frame, Part};
use crate::layout::{Frames, Offsets};
use crate::verdict::{Doubt, Failure, MAX_STRAY};

/// Two changes among this many bytes at a block's end are a run. Under a binary code they must also
/// have so many bits, as worn flash memory flips single bits anywhere.
const END_BYTES: usize = 4;
const RUN_BITS: u32 = 5;

/// Real parity ends in this many zeros once in four billion frames.
const PADDING: usize = 4;

/// The doubt that a block raises by itself.
pub(super) fn doubt(frame: &Frame, block: usize, fix: &Fix) -> Option<Doubt> {
    let (part, testimony) = (&frame.parts[block], &frame.testimony);
    match (testimony.stray_chance(block, fix) > MAX_STRAY, part.is_constant) {
        (true, _) => Some(Doubt::Stray),
        _ if testimony.vouches_for(block) => None,
        (_, true) => Some(Doubt::Constant),
        _ => (part.is_left_over && !testimony.vouches).then_some(Doubt::Shift),
    }
}

/// Takes back the repairs that only a check would have made safe, where that fails.
pub(super) fn fail_unsafe(frame: &mut Frame) {
    if !frame.testimony.has_objection {
        return;
    }
    for block in 0..frame.parts.len() {
        if let (Check::Fails(failure), Ok(fix)) =
            (frame.testimony.on(block), &frame.parts[block].result)
            && fix.stray_chance > MAX_STRAY
        {
            frame.fail_block(block, Failure::clone(failure));
        }
    }
}

/// Whether a block was repaired to a codeword whose parity is full of zeros. Real parity is not,
/// but sparse data is that has come to stand in its place.
pub(super) fn has_empty_parity(frames: &Frames, frame: &Frame, block: usize) -> bool {
    let (parity, zero) = (&frames.map.spans[block].parity, frames.zero());
    frame.parts[block].result.as_ref().is_ok_and(|fix| !fix.changes.is_empty())
        && frame.bytes.len() == frames.frame_length()
        && parity.iter().filter(|&at| frame.bytes[at] == zero).count()
            >= PADDING + parity.len() / 12
}

/// Fails the blocks that fill explains better than their codeword does.
pub(super) fn fail_fill(frames: &Frames, frame: &mut Frame, lacks_marker: bool) {
    if !frame.parts.iter().any(|part| part.is_fill || part.is_constant) {
        return;
    }
    let map = frames.map_of(frame.bytes.len());
    let change = |at: usize| {
        let owner = map.owner(at).and_then(|block| frame.parts[block].result.as_ref().ok());
        owner.map_or(0, |fix| fix.change_at(at))
    };
    let is_changed = |at: usize| change(at) != 0;
    let has_run = |row: &Offsets| {
        let (count, reach) = (row.len(), END_BYTES.min(row.len() / 2));
        let is_run = |end: std::ops::Range<usize>| {
            let changes = end.map(|at| change(row.get(at)).count_ones()).filter(|&bits| bits > 0);
            changes.clone().count() > 1 && (!frames.is_binary() || changes.sum::<u32>() >= RUN_BITS)
        };
        is_run(0..reach) || is_run(count - reach..count)
    };
    // What is left at the edge of a dropout is a run in the frame, however few bytes each block has.
    let has_frame_run = map.is_interleaved() && has_run(&map.whole);
    let failure = |(part, word): (&Part, &Offsets)| {
        let fix = part.result.as_ref().ok();
        let is_guided = |it: &Fix| !matches!(it.technique, Technique::Classical | Technique::List);
        let is_at_end = || [0, word.len() - 1].into_iter().any(|at| is_changed(word.get(at)));
        // A receiver without a signal gives a constant. No sender does under a randomiser.
        if part.is_fill && (frames.randomizer.is_some() || lacks_marker) {
            Some(Failure::Dropout)
        } else if fix?.is_erased() {
            None
        } else if part.is_fill && (is_guided(fix?) || has_run(word) || has_frame_run && is_at_end())
        {
            Some(Failure::Fill)
        } else {
            None
        }
    };
    let blocks = frame.parts.iter().zip(map.spans.iter().map(|span| &span.word));
    let failures = blocks.map(failure).enumerate().filter_map(|(block, it)| Some((block, it?)));
    for (block, failure) in Vec::from_iter(failures) {
        if !frame.testimony.vouches_for(block) {
            frame.fail_block(block, failure);
        }
    }
}

/// Whether a short frame seems to have had bytes added after its parity. A codeword followed by
/// zeros is a codeword, so such bytes decode as zeros and push parity into the data.
pub(super) fn is_padded(frames: &Frames, frame: &Frame) -> bool {
    let (length, parity, depth) = (frame.bytes.len(), frames.parity_length(), frames.depth);
    if length == frames.frame_length() || frames.is_stub(length) {
        return false;
    }
    let zero = frames.zero();
    let offset = |inwards| if frames.size.parity_first { inwards } else { length - 1 - inwards };
    // A block of zeros has zero parity, which says nothing.
    let tells =
        |i: &usize| (i % depth..parity).step_by(depth).any(|i| frame.bytes[offset(i)] != zero);
    let is_zero = |&at: &usize| frame.parts[at % depth].result.is_ok() && frame.bytes[at] == zero;
    let zeros = Vec::from_iter((0..parity).filter(tells).map(offset).take_while(is_zero));
    // Packed parity may end in a byte with one bit in use.
    let was_an_error = |&at: &usize| {
        let part = &frame.parts[at % depth];
        part.erasures == 0
            && part.result.as_ref().is_ok_and(|fix| fix.change_at(at) != 0)
            && frames.code.length().is_multiple_of(frames.packing.per_byte())
    };
    zeros.len() >= PADDING || zeros.first().is_some_and(was_an_error)
}
