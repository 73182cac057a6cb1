//! The judgement of a frame that has no neighbours, and whose place the caller vouches for.

use super::blocks;
use crate::decode::Frame;
use crate::layout::Frames;
use crate::verdict::{Doubt, Failure};

/// Fails the blocks that are known to be wrong.
pub(crate) fn screen_alone(frames: &Frames, frame: &mut Frame) {
    blocks::fail_fill(frames, frame, false);
    blocks::fail_unsafe(frame);
}

/// The doubt on a block. If `is_strict`, the block fails for it instead.
pub(crate) fn conclude_alone(frame: &mut Frame, block: usize, is_strict: bool) -> Option<Doubt> {
    let doubt = blocks::doubt(frame, block, frame.parts[block].result.as_ref().ok()?)?;
    if is_strict {
        frame.fail_block(block, Failure::Unchecked(doubt));
    }
    (!is_strict).then_some(doubt)
}
