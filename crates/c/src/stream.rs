//! From a demodulator's symbols to frames.

use std::ffi::{c_char, c_int, c_void};

use ::listdec_frames::support::Pushed;
use ::listdec_frames::{Frames, SymbolFormat};

use crate::error::{Error, guard};
use crate::frames::{self, listdec_frames};
use crate::options::Options;
use crate::pointers::{Output, exactly, exclusive, free, input, open, shared};
use crate::verdict::{listdec_block, report};

/// No frame is ready to be taken. This is no error.
pub const LISTDEC_EMPTY: c_int = -1;

/// Finds and decodes the frames in the symbols of the CCSDS convolutional code.
#[derive(Debug)]
pub struct listdec_stream {
    frames: Frames,
    inner: Pushed,
}

/// Opens a stream of frames that have a marker. Threads may share the format.
///
/// It needs the option --symbols, with the value i8, u8 or f32, and takes those of a repairer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_stream_open(
    frames: *const listdec_frames,
    options: *const *const c_char,
    option_count: usize,
    stream: *mut *mut listdec_stream,
) -> c_int {
    let make = || {
        let known = [vec!["--symbols"], frames::repair_options()].concat();
        // SAFETY: The header asks for a live handle, and for so many C strings.
        let (frames, options) = unsafe {
            (&shared("frames", frames)?.0, Options::read(options, option_count, &known)?)
        };
        let format = options.parse::<SymbolFormat>("--symbols")?;
        let format = format.ok_or_else(|| Error::invalid("give --symbols i8, u8 or f32"))?;
        let inner = Pushed::new(frames::repairer(frames, &options)?.symbols(format)?)?;
        Ok(listdec_stream { frames: frames.clone(), inner })
    };
    // SAFETY: The header asks for room for the handle.
    unsafe { open("stream", stream, make) }
}

/// Frees a stream, with any frames that were not taken. No other thread may be using it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_stream_free(stream: *mut listdec_stream) {
    // SAFETY: The header asks for a live handle that nothing uses afterwards.
    unsafe { free(stream) }
}

/// Decodes what it can of the next symbols. `size` counts bytes, and may end inside a symbol.
///
/// How the symbols are cut into pushes changes no result. Take the frames after each push: while
/// 1024 are waiting, a push is refused and uses no symbol. Threads must not share the stream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_stream_push(
    stream: *mut listdec_stream,
    symbols: *const c_void,
    size: usize,
) -> c_int {
    guard(|| {
        // SAFETY: The header asks for a live handle that no other thread uses, and for so many bytes.
        let (stream, symbols) =
            unsafe { (exclusive("stream", stream)?, input("symbols", symbols.cast(), size)?) };
        stream.inner.push(symbols)?;
        Ok(0)
    })
}

/// Ends the symbols, so that the last frames can be taken. Threads must not share the stream.
///
/// If there were symbols and no frame, that is an error whose message has the likely causes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_stream_finish(stream: *mut listdec_stream) -> c_int {
    guard(|| {
        // SAFETY: The header asks for a live handle that no other thread uses.
        unsafe { exclusive("stream", stream) }?.inner.finish()?;
        Ok(0)
    })
}

/// Takes the next frame and returns the worst verdict of its blocks, or returns `LISTDEC_EMPTY`.
///
/// The frame has no randomiser, so with interleaved blocks it starts with its data. Frames that
/// failed come too, but one that lost many symbols may be left out. Threads must not share the stream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_stream_take(
    stream: *mut listdec_stream,
    frame: *mut u8,
    frame_length: usize,
    blocks: *mut listdec_block,
    block_count: usize,
) -> c_int {
    guard(|| {
        // SAFETY: The header asks for a live handle that no other thread uses.
        let stream = unsafe { exclusive("stream", stream) }?;
        exactly("frame", frame_length, stream.frames.frame_length())?;
        exactly("blocks", block_count, stream.frames.block_count())?;
        // SAFETY: The header asks for arrays of these lengths.
        let (mut frame, blocks) = unsafe {
            (
                Output::new("frame", frame, frame_length)?,
                Output::new("blocks", blocks, block_count)?,
            )
        };
        let Some((bytes, reports)) = stream.inner.take() else { return Ok(LISTDEC_EMPTY) };
        frame.append(&bytes);
        Ok(report(&reports, blocks))
    })
}
