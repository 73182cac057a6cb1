//! The way from a code to its frames.

use listdec_frames::Frames;

use crate::{Code, Result};

impl Code {
    /// This code for streams of bytes, with `interleave` blocks to a frame.
    ///
    /// # Errors
    /// If this is not a systematic Reed-Solomon code over GF(2^8), or the depth is not from 1 to
    /// 4096.
    pub fn frames(&self, interleave: usize) -> Result<Frames> {
        let needs = "a Reed-Solomon code whose symbols are bytes (type rs over GF(2^8))";
        let code = listdec_engine::as_byte_code(&*self.0.hard);
        let code = code.ok_or_else(|| self.unsupported("a stream of bytes", needs))?;
        listdec_frames::support::frames(code, self.wire(), interleave)
    }
}
