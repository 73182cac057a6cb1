//! Formats of frames: their sizes, and the way from data to a frame.

use std::ffi::{c_char, c_int};
use std::str::FromStr;

use ::listdec_frames::{Frames, Repairer};
use listdec_runtime::{Code, DEFAULT_MAX_STRAY, GuidedOptions, Layout};

use crate::error::{Error, Result, count, guard};
use crate::options::{Options, REACH};
use crate::pointers::{Output, exactly, free, input, open, shared};

const FRAMING: [&str; 7] = [
    "--code",
    "--interleave",
    "--layout",
    "--marker",
    "--randomizer",
    "--parity-mask",
    "--checksum",
];

/// A code, and where its blocks lie in a frame of bytes. No frame here includes its marker.
#[derive(Debug)]
pub struct listdec_frames(pub(crate) Frames);

fn of_options(options: &Options<'_>) -> Result<Frames> {
    let (code, depth) = (options.parse_with("--code", Code::open)?, options.parse("--interleave")?);
    let mut frames = match (options.parse_with("--layout", Layout::open)?, code) {
        (None, None) => return Err(Error::invalid("give --code or --layout")),
        (None, Some(code)) => code.frames(depth.unwrap_or(1))?,
        (Some(_), _) if depth.is_some() => {
            return Err(Error::invalid("--layout cannot be used with --interleave"));
        }
        (Some(layout), code) => layout.frames(code.as_ref())?,
    };
    if let Some(marker) = options.parse_with("--marker", unless_none)? {
        frames = frames.marker(marker);
    }
    if let Some(randomizer) = options.parse_with("--randomizer", unless_none)? {
        frames = frames.randomizer(randomizer);
    }
    if let Some(mask) = options.parse_with("--parity-mask", unless_none)? {
        frames = frames.parity_mask(mask)?;
    }
    if let Some(checksum) = options.parse_with("--checksum", unless_none)? {
        frames = frames.checksum(checksum)?;
    }
    Ok(frames)
}

/// The value `none` takes back what a layout says.
fn unless_none<T: FromStr>(text: &str) -> std::result::Result<Option<T>, T::Err> {
    (!text.eq_ignore_ascii_case("none")).then(|| text.parse()).transpose()
}

/// The options of every handle that repairs.
pub(crate) fn repair_options() -> Vec<&'static str> {
    [&REACH[..], &["--effort", "--max-stray", "--strict"]].concat()
}

/// The repairer that the [`repair_options`] ask for.
pub(crate) fn repairer(frames: &Frames, options: &Options<'_>) -> Result<Repairer> {
    let guidance = GuidedOptions::new()
        .effort(options.parse("--effort")?.unwrap_or(1.0))
        .max_stray(options.parse("--max-stray")?.unwrap_or(DEFAULT_MAX_STRAY))
        .max_work(options.max_work()?);
    let repairer = frames.repairer(options.reach()?)?.guided(guidance)?;
    Ok(repairer.strict(options.get("--strict").is_some()))
}

/// The frame of one frame's `data`, without its marker.
pub(crate) fn protect(frames: &Frames, data: &[u8]) -> Result<Vec<u8>> {
    let mut frame = Vec::with_capacity(frames.frame_length());
    frames.clone().marker(None).protect(data, &mut frame)?;
    Ok(frame)
}

/// Opens a format of frames. Any thread may call this.
///
/// Its options are --code, --interleave, --layout, --marker, --randomizer, --parity-mask and
/// --checksum. Shortened blocks say so in the code's name or in the layout.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_frames_open(
    options: *const *const c_char,
    option_count: usize,
    frames: *mut *mut listdec_frames,
) -> c_int {
    let make = || {
        // SAFETY: The header asks for so many C strings.
        let options = unsafe { Options::read(options, option_count, &FRAMING) }?;
        of_options(&options).map(listdec_frames)
    };
    // SAFETY: The header asks for room for the handle.
    unsafe { open("frames", frames, make) }
}

/// Frees a format. No other thread may be using it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_frames_free(frames: *mut listdec_frames) {
    // SAFETY: The header asks for a live handle that nothing uses afterwards.
    unsafe { free(frames) }
}

/// Returns the bytes of a frame. Threads may share the format.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_frames_frame_length(frames: *const listdec_frames) -> c_int {
    // SAFETY: The header asks for a live handle.
    guard(|| Ok(count(unsafe { shared("frames", frames) }?.0.frame_length())))
}

/// Returns the data bytes of a frame. Threads may share the format.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_frames_data_length(frames: *const listdec_frames) -> c_int {
    // SAFETY: The header asks for a live handle.
    guard(|| Ok(count(unsafe { shared("frames", frames) }?.0.data_length())))
}

/// Returns the blocks of a frame. Threads may share the format.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_frames_block_count(frames: *const listdec_frames) -> c_int {
    // SAFETY: The header asks for a live handle.
    guard(|| Ok(count(unsafe { shared("frames", frames) }?.0.block_count())))
}

/// Writes the frame of some data as it is sent, with any randomiser. The two may overlap.
///
/// A checksum is written where the data has zeros in its place. Threads may share the format.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_frames_protect(
    frames: *const listdec_frames,
    data: *const u8,
    data_length: usize,
    frame: *mut u8,
    frame_length: usize,
) -> c_int {
    guard(|| {
        // SAFETY: The header asks for a live handle.
        let frames = &unsafe { shared("frames", frames) }?.0;
        exactly("data", data_length, frames.data_length())?;
        exactly("frame", frame_length, frames.frame_length())?;
        // SAFETY: The header asks for arrays of these lengths. The input is read before the write.
        let (data, mut frame) = unsafe {
            (input("data", data, data_length)?, Output::new("frame", frame, frame_length)?)
        };
        frame.append(&protect(frames, data)?);
        Ok(0)
    })
}
