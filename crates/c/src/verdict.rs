//! What C hears of a frame's blocks.

use std::ffi::c_int;

use listdec_frames::Block;

use crate::error::{count, leave_message};
use crate::pointers::Output;

/// The block is clean or repaired, and nothing speaks against it.
pub const LISTDEC_GOOD: c_int = 0;
/// The block is clean or repaired, but may be wrong: it is one constant byte, for instance.
pub const LISTDEC_UNCHECKED: c_int = 1;
/// The block was not repaired.
pub const LISTDEC_FAILED: c_int = 2;

/// What happened to one block of a frame.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct listdec_block {
    /// `LISTDEC_GOOD`, `LISTDEC_UNCHECKED` or `LISTDEC_FAILED`.
    pub verdict: c_int,
    /// How many of its bytes were changed, or -1 if it failed.
    pub corrected: c_int,
}

fn summarize(block: &Block) -> listdec_block {
    let corrected = count(block.corrected().len());
    match (block.failure(), block.unchecked()) {
        (Some(_), _) => listdec_block { verdict: LISTDEC_FAILED, corrected: -1 },
        (None, Some(_)) => listdec_block { verdict: LISTDEC_UNCHECKED, corrected },
        (None, None) => listdec_block { verdict: LISTDEC_GOOD, corrected },
    }
}

/// Writes each block's report, and returns the worst verdict. Its first cause becomes the message.
pub(crate) fn report(blocks: &[Block], mut output: Output<listdec_block>) -> c_int {
    let mut worst = LISTDEC_GOOD;
    for (number, block) in blocks.iter().enumerate() {
        let summary = summarize(block);
        output.append(&[summary]);
        if summary.verdict > worst {
            worst = summary.verdict;
            if let Some(failure) = block.failure() {
                leave_message(format_args!("block {number} failed: {failure}"));
            } else if let Some(doubt) = block.unchecked() {
                leave_message(format_args!("block {number} is unchecked: {doubt}"));
            }
        }
    }
    worst
}
