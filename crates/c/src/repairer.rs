//! Repairing single frames in place.

use std::ffi::{c_char, c_int};

use ::listdec_frames::{FrameRepairer, Frames};

use crate::error::{Error, Result, guard};
use crate::frames::{self, listdec_frames};
use crate::options::Options;
use crate::pointers::{Output, exactly, exclusive, free, in_place, input, open, shared};
use crate::verdict::{listdec_block, report};

/// Repairs single frames that the caller has found.
#[derive(Debug)]
pub struct listdec_repairer {
    frames: Frames,
    inner: FrameRepairer,
    /// Whether the caller has repaired a frame.
    has_frame: bool,
    /// Memory for a frame's data, and for a frame that the caller has not initialised.
    buffer: Vec<u8>,
}

impl listdec_repairer {
    fn new(frames: &Frames, options: &Options<'_>) -> Result<Self> {
        let mut inner = frames::repairer(frames, options)?.in_place();
        // A trial frame grows the buffers, so that even the first clean frame allocates nothing.
        // Its data is zeros, which leave any checksum its place.
        let buffer = vec![0; frames.data_length()];
        if let Ok(mut trial) = frames::protect(frames, &buffer) {
            inner.repair(&mut trial, &[])?;
        }
        Ok(Self { frames: frames.clone(), inner, has_frame: false, buffer })
    }

    fn check(&self, frame_length: usize, block_count: usize) -> Result<()> {
        exactly("frame", frame_length, self.frames.frame_length())?;
        exactly("blocks", block_count, self.frames.block_count()).map(drop)
    }
}

/// Opens a repairer. Threads may share the format, and each needs a repairer of its own.
///
/// Its options are --radius, --method, --max-work, --effort, --max-stray and --strict.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_repairer_open(
    frames: *const listdec_frames,
    options: *const *const c_char,
    option_count: usize,
    repairer: *mut *mut listdec_repairer,
) -> c_int {
    let make = || {
        let known = frames::repair_options();
        // SAFETY: The header asks for a live handle, and for so many C strings.
        let (frames, options) =
            unsafe { (shared("frames", frames)?, Options::read(options, option_count, &known)?) };
        listdec_repairer::new(&frames.0, &options)
    };
    // SAFETY: The header asks for room for the handle.
    unsafe { open("repairer", repairer, make) }
}

/// Frees a repairer. No other thread may be using it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_repairer_free(repairer: *mut listdec_repairer) {
    // SAFETY: The header asks for a live handle that nothing uses afterwards.
    unsafe { free(repairer) }
}

/// Repairs a frame in place, reports on each block, and returns the worst of their verdicts.
///
/// The frame is as it was sent, and keeps any randomiser. A block that fails is left untouched.
/// `erasures` are the offsets of bytes that are known to be lost. A clean frame without any
/// allocates nothing. Threads must not share the repairer.
///
/// The caller vouches that the frame starts at the right bit and is not inverted. `LISTDEC_GOOD` is
/// no frame lock: a frame that is inverted, or is read some bytes off, can give it with wrong data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_repairer_repair(
    repairer: *mut listdec_repairer,
    frame: *mut u8,
    frame_length: usize,
    erasures: *const usize,
    erasure_count: usize,
    blocks: *mut listdec_block,
    block_count: usize,
) -> c_int {
    guard(|| {
        // SAFETY: The header asks for a live handle that no other thread uses.
        let repairer = unsafe { exclusive("repairer", repairer) }?;
        repairer.check(frame_length, block_count)?;
        // SAFETY: The header asks for arrays of these lengths that do not overlap.
        let (frame, erasures, blocks) = unsafe {
            (
                in_place("frame", frame, frame_length)?,
                input("erasures", erasures, erasure_count)?,
                Output::new("blocks", blocks, block_count)?,
            )
        };
        let verdict = report(repairer.inner.repair(frame, erasures)?, blocks);
        repairer.has_frame = true;
        Ok(verdict)
    })
}

/// As `listdec_repairer_repair`, but it writes the frame, and reads 8 values for each of its bytes.
///
/// A value is positive for 0, of any scale, and not NaN. The highest bit of a byte comes first. A
/// block that fails gets the signs of its values. The first call allocates room for the values.
/// Threads must not share the repairer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_repairer_repair_soft(
    repairer: *mut listdec_repairer,
    values: *const f32,
    value_count: usize,
    frame: *mut u8,
    frame_length: usize,
    erasures: *const usize,
    erasure_count: usize,
    blocks: *mut listdec_block,
    block_count: usize,
) -> c_int {
    guard(|| {
        // SAFETY: The header asks for a live handle that no other thread uses.
        let repairer = unsafe { exclusive("repairer", repairer) }?;
        repairer.check(frame_length, block_count)?;
        exactly("values", value_count, 8 * frame_length)?;
        // SAFETY: The header asks for arrays of these lengths that do not overlap.
        let (values, mut frame, erasures, blocks) = unsafe {
            (
                input("values", values, value_count)?,
                Output::new("frame", frame, frame_length)?,
                input("erasures", erasures, erasure_count)?,
                Output::new("blocks", blocks, block_count)?,
            )
        };
        let listdec_repairer { inner, has_frame, buffer, .. } = repairer;
        buffer.resize(frame_length, 0);
        let verdict = report(inner.repair_soft(values, buffer, erasures)?, blocks);
        frame.append(buffer);
        *has_frame = true;
        Ok(verdict)
    })
}

/// Writes the data of the frame that was repaired last, without its parity and its randomiser.
///
/// The data of a block that failed is as it came. Threads must not share the repairer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_repairer_data(
    repairer: *mut listdec_repairer,
    data: *mut u8,
    data_length: usize,
) -> c_int {
    guard(|| {
        // SAFETY: The header asks for a live handle that no other thread uses.
        let repairer = unsafe { exclusive("repairer", repairer) }?;
        exactly("data", data_length, repairer.frames.data_length())?;
        // SAFETY: The header asks for an array of this length.
        let mut data = unsafe { Output::new("data", data, data_length) }?;
        if !repairer.has_frame {
            return Err(Error::invalid("no frame has been repaired yet"));
        }
        repairer.buffer.clear();
        repairer.inner.append_data(&mut repairer.buffer);
        data.append(&repairer.buffer);
        Ok(0)
    })
}
