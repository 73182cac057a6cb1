//! Codes: their sizes, and the way between messages and codewords.

use std::ffi::{c_char, c_int};

use listdec_runtime::Code;

use crate::error::{count, guard};
use crate::pointers::{Output, exactly, free, input, open, shared, text};

/// A code of length n and dimension k. Its symbols are `uint64_t`, whatever the field.
#[derive(Debug)]
pub struct listdec_code(pub(crate) Code);

/// Opens what `--code` takes: a name such as "ccsds" or "rs:255,127", JSON, or the path of JSON.
///
/// A shortened code says so in its name, as "ccsds:200,168" does. Any thread may call this.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_code_open(
    name: *const c_char,
    code: *mut *mut listdec_code,
) -> c_int {
    // SAFETY: The header asks for a C string.
    let make = || Ok(listdec_code(Code::open(unsafe { text("name", name) }?)?));
    // SAFETY: The header asks for room for the handle.
    unsafe { open("code", code, make) }
}

/// Frees a code. No other thread may be using it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_code_free(code: *mut listdec_code) {
    // SAFETY: The header asks for a live handle that nothing uses afterwards.
    unsafe { free(code) }
}

/// Returns n. Threads may share the code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_code_length(code: *const listdec_code) -> c_int {
    // SAFETY: The header asks for a live handle.
    guard(|| Ok(count(unsafe { shared("code", code) }?.0.length())))
}

/// Returns k. Threads may share the code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_code_dimension(code: *const listdec_code) -> c_int {
    // SAFETY: The header asks for a live handle.
    guard(|| Ok(count(unsafe { shared("code", code) }?.0.dimension())))
}

/// Writes the codeword of a message. The two may overlap. Threads may share the code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_code_encode(
    code: *const listdec_code,
    message: *const u64,
    k: usize,
    codeword: *mut u64,
    n: usize,
) -> c_int {
    guard(|| {
        // SAFETY: The header asks for a live handle.
        let code = &unsafe { shared("code", code) }?.0;
        exactly("message", k, code.dimension())?;
        exactly("codeword", n, code.length())?;
        // SAFETY: The header asks for arrays of these lengths. The input is read before the write.
        let (message, mut codeword) =
            unsafe { (input("message", message, k)?, Output::new("codeword", codeword, n)?) };
        codeword.append(&code.encode(message)?);
        Ok(0)
    })
}

/// Writes the message of a codeword. The two may overlap. Threads may share the code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn listdec_code_message(
    code: *const listdec_code,
    codeword: *const u64,
    n: usize,
    message: *mut u64,
    k: usize,
) -> c_int {
    guard(|| {
        // SAFETY: The header asks for a live handle.
        let code = &unsafe { shared("code", code) }?.0;
        exactly("codeword", n, code.length())?;
        exactly("message", k, code.dimension())?;
        // SAFETY: The header asks for arrays of these lengths. The input is read before the write.
        let (codeword, mut message) =
            unsafe { (input("codeword", codeword, n)?, Output::new("message", message, k)?) };
        message.append(&code.message(codeword)?);
        Ok(0)
    })
}
