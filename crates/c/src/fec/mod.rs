//! The Reed-Solomon functions of libfec, under a prefix. `fec.h` gives them their usual names.

mod codec;
mod handle;
mod reach;

use std::ffi::{c_int, c_uchar, c_uint, c_void};
use std::ptr;

use codec::Codec;
use handle::{CCSDS_RADIUS, CONVENTIONAL, DUAL, Family, Handle};

use crate::error::{Result, guard};
use crate::pointers::{free, open, shared};

/// The address that `fec.h` names `LISTDEC_FEC_CCSDS`.
const CCSDS_ADDRESS: usize = usize::MAX;

/// Callers of libfec test for −1, so every error becomes that.
fn or_minus_one(body: impl FnOnce() -> Result<c_int>) -> c_int {
    guard(body).max(-1)
}

/// That address is no handle, and is refused as null is.
fn handle(rs: *mut c_void) -> *mut Handle {
    if rs.addr() == CCSDS_ADDRESS { ptr::null_mut() } else { rs.cast() }
}

fn init(make: impl FnOnce() -> Result<Family>) -> *mut c_void {
    let mut handle = ptr::null_mut();
    // SAFETY: The place is a local variable.
    unsafe { open("rs", &raw mut handle, || make().map(Handle::new)) };
    handle.cast()
}

/// Returns a codec for symbols of 2 to 8 bits, or null. Any thread may call this.
///
/// A word has n = 2^symsize - 1 - pad symbols: the data, and then `nroots` of parity.
#[unsafe(no_mangle)]
pub extern "C" fn listdec_fec_init_rs_char(
    symsize: c_int,
    gfpoly: c_int,
    fcr: c_int,
    prim: c_int,
    nroots: c_int,
    pad: c_int,
) -> *mut c_void {
    init(|| Codec::of_arguments([symsize, gfpoly, fcr, prim, nroots, pad]).map(Family::Char))
}

/// Frees a codec. No other thread may be using it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_fec_free_rs_char(rs: *mut c_void) {
    // SAFETY: The header asks for a live handle that nothing uses afterwards.
    unsafe { free(handle(rs)) }
}

/// Writes the parity of the data, or nothing if an argument is wrong. Threads may share the codec.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_fec_encode_rs_char(
    rs: *mut c_void,
    data: *mut c_uchar,
    parity: *mut c_uchar,
) {
    // SAFETY: The header asks for a live handle, and for arrays of its lengths.
    guard(|| unsafe { shared("rs", handle(rs))?.of_char()?.encode(data, parity) });
}

/// Corrects a word, and returns how many symbols it changed. Or it returns -1, and changes nothing.
///
/// `eras_pos` is null, or has room for `nroots` positions. The first `no_eras` say which symbols are
/// erased, and the positions of the changed symbols are written over them. Positions do not count
/// the pad. Threads may share the codec.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_fec_decode_rs_char(
    rs: *mut c_void,
    data: *mut c_uchar,
    eras_pos: *mut c_int,
    no_eras: c_int,
) -> c_int {
    // SAFETY: The header asks for a live handle, and for arrays of its lengths.
    or_minus_one(|| unsafe {
        let rs = shared("rs", handle(rs))?;
        rs.of_char()?.decode(rs.radius.get(), data, eras_pos, no_eras)
    })
}

/// As `init_rs_char`, for symbols of 2 to 31 bits and words of up to 2^20 symbols.
#[unsafe(no_mangle)]
pub extern "C" fn listdec_fec_init_rs_int(
    symsize: c_int,
    gfpoly: c_int,
    fcr: c_int,
    prim: c_int,
    nroots: c_int,
    pad: c_int,
) -> *mut c_void {
    init(|| Codec::of_arguments([symsize, gfpoly, fcr, prim, nroots, pad]).map(Family::Int))
}

/// Frees a codec. No other thread may be using it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_fec_free_rs_int(rs: *mut c_void) {
    // SAFETY: The header asks for a live handle that nothing uses afterwards.
    unsafe { free(handle(rs)) }
}

/// As `encode_rs_char`. Threads may share the codec.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_fec_encode_rs_int(
    rs: *mut c_void,
    data: *mut c_uint,
    parity: *mut c_uint,
) {
    // SAFETY: The header asks for a live handle, and for arrays of its lengths.
    guard(|| unsafe { shared("rs", handle(rs))?.of_int()?.encode(data, parity) });
}

/// As `decode_rs_char`. Threads may share the codec.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_fec_decode_rs_int(
    rs: *mut c_void,
    data: *mut c_uint,
    eras_pos: *mut c_int,
    no_eras: c_int,
) -> c_int {
    // SAFETY: The header asks for a live handle, and for arrays of its lengths.
    or_minus_one(|| unsafe {
        let rs = shared("rs", handle(rs))?;
        rs.of_int()?.decode(rs.radius.get(), data, eras_pos, no_eras)
    })
}

/// As `encode_rs_char`, for the (255,223) code of CCSDS in the conventional basis, less `pad` bytes
/// of data. Any thread may call this.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_fec_encode_rs_8(
    data: *mut c_uchar,
    parity: *mut c_uchar,
    pad: c_int,
) {
    // SAFETY: The header asks for arrays of that code's lengths.
    guard(|| unsafe { CONVENTIONAL.codec(pad)?.encode(data, parity) });
}

/// As `decode_rs_char`, for the code of `encode_rs_8`. Any thread may call this.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_fec_decode_rs_8(
    data: *mut c_uchar,
    eras_pos: *mut c_int,
    no_eras: c_int,
    pad: c_int,
) -> c_int {
    // SAFETY: The header asks for arrays of that code's lengths.
    or_minus_one(|| unsafe {
        CONVENTIONAL.codec(pad)?.decode(CCSDS_RADIUS.get(), data, eras_pos, no_eras)
    })
}

/// As `encode_rs_char`, for the (255,223) code of CCSDS in the dual basis, less `pad` bytes
/// of data. Any thread may call this.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_fec_encode_rs_ccsds(
    data: *mut c_uchar,
    parity: *mut c_uchar,
    pad: c_int,
) {
    // SAFETY: The header asks for arrays of that code's lengths.
    guard(|| unsafe { DUAL.codec(pad)?.encode(data, parity) });
}

/// As `decode_rs_char`, for the code of `encode_rs_ccsds`. Any thread may call this.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_fec_decode_rs_ccsds(
    data: *mut c_uchar,
    eras_pos: *mut c_int,
    no_eras: c_int,
    pad: c_int,
) -> c_int {
    // SAFETY: The header asks for arrays of that code's lengths.
    or_minus_one(|| unsafe { DUAL.codec(pad)?.decode(CCSDS_RADIUS.get(), data, eras_pos, no_eras) })
}

/// Sets the most errors that a codec corrects, and returns that number, or -1 if it is out of reach.
///
/// A negative `radius` restores the default. `LISTDEC_FEC_CCSDS` in place of a codec sets it for
/// `decode_rs_8` and `decode_rs_ccsds` in the whole program, and the result is for a pad of 0.
/// Threads may share the codec, even while they decode.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_fec_set_radius(rs: *mut c_void, radius: c_int) -> c_int {
    or_minus_one(|| match rs.addr() {
        CCSDS_ADDRESS => CCSDS_RADIUS.set(CONVENTIONAL.codec(0)?, radius),
        // SAFETY: The header asks for a live handle.
        _ => unsafe { shared("rs", handle(rs)) }?.set_radius(radius),
    })
}
