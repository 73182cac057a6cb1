//! List decoding of words.

use std::ffi::{c_char, c_int};

use listdec_runtime::Decoder;

use crate::code::listdec_code;
use crate::error::{count, guard};
use crate::options::{Options, REACH};
use crate::pointers::{Output, exactly, free, input, open, shared};

/// Finds every codeword within a radius of a word.
#[derive(Debug)]
pub struct listdec_decoder(Decoder);

/// Opens a decoder. Its options are --radius, --method and --max-work. Threads may share the code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_decoder_open(
    code: *const listdec_code,
    options: *const *const c_char,
    option_count: usize,
    decoder: *mut *mut listdec_decoder,
) -> c_int {
    let make = || {
        // SAFETY: The header asks for a live handle, and for so many C strings.
        let (code, options) =
            unsafe { (shared("code", code)?, Options::read(options, option_count, &REACH)?) };
        Ok(listdec_decoder(code.0.decoder(options.reach()?)?))
    };
    // SAFETY: The header asks for room for the handle.
    unsafe { open("decoder", decoder, make) }
}

/// Frees a decoder. No other thread may be using it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_decoder_free(decoder: *mut listdec_decoder) {
    // SAFETY: The header asks for a live handle that nothing uses afterwards.
    unsafe { free(decoder) }
}

/// Returns how many codewords lie within the radius of a word, and writes up to `capacity` of them.
///
/// They come nearest first. `codewords` has room for `capacity` times n symbols, and `distances`
/// for `capacity` numbers of errors. `erasures` are positions from 0, whose symbols are ignored.
/// Threads may share the decoder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_decoder_decode(
    decoder: *const listdec_decoder,
    word: *const u64,
    n: usize,
    erasures: *const usize,
    erasure_count: usize,
    codewords: *mut u64,
    distances: *mut usize,
    capacity: usize,
) -> c_int {
    guard(|| {
        // SAFETY: The header asks for a live handle.
        let decoder = &unsafe { shared("decoder", decoder) }?.0;
        let room = capacity.saturating_mul(exactly("word", n, decoder.code().length())?);
        // SAFETY: The header asks for arrays of these lengths. The inputs are read before any write.
        let (word, erasures, mut codewords, mut distances) = unsafe {
            (
                input("word", word, n)?,
                input("erasures", erasures, erasure_count)?,
                Output::new("codewords", codewords, room)?,
                Output::new("distances", distances, capacity)?,
            )
        };
        let list = decoder.decode_with_erasures(word, erasures)?.into_candidates();
        for candidate in list.iter().take(capacity) {
            codewords.append(candidate.codeword());
            distances.append(&[candidate.distance()]);
        }
        Ok(count(list.len()))
    })
}
