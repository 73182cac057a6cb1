//! A Reed-Solomon code over bytes, as `listdec-frames` needs it.

use std::sync::Arc;

use listdec_codes::{self as codes, Code as _, ReedSolomon};
use listdec_frames::Frames;
use listdec_frames::support::ByteCode;
use listdec_gf::{Binary8, Field};

use crate::{Code, CodeError, DecoderOptions, Result};

impl Code {
    /// This code for streams of bytes, with `interleave` blocks to a frame.
    ///
    /// # Errors
    /// If this is not a systematic Reed-Solomon code over GF(2^8), or the depth is not from 1 to
    /// 4096.
    pub fn frames(&self, interleave: usize) -> Result<Frames> {
        let needs = "a Reed-Solomon code whose symbols are bytes (type rs over GF(2^8))";
        let code = self.downcast::<ReedSolomon<Binary8>>().filter(|_| self.alphabet_size() == 256);
        let code = code.ok_or_else(|| self.unsupported("a stream of bytes", needs))?;
        listdec_frames::support::frames(Arc::new(Bytes(code.clone())), self.wire(), interleave)
    }
}

#[derive(Debug)]
struct Bytes(ReedSolomon<Binary8>);

impl ByteCode for Bytes {
    fn length(&self) -> usize {
        self.0.length()
    }

    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    fn full_length(&self) -> usize {
        let field = self.0.field();
        let step = field.pow(self.0.generator(), self.0.root_step());
        (1..).find(|&n| field.pow(step, n as u64) == 1).expect("the step is not zero")
    }

    fn stray_chance(&self, radius: usize, erasures: usize) -> f64 {
        self.0.stray_chance(radius, erasures)
    }

    fn encode(&self, message: &[u8]) -> Result<Vec<u8>, CodeError> {
        self.0.encode(message)
    }

    fn decoder(&self, options: DecoderOptions) -> Result<codes::Decoder<u8>, CodeError> {
        self.0.decoder(options)
    }

    fn shortened(&self, by: usize) -> Result<Arc<dyn ByteCode>, CodeError> {
        let code = &self.0;
        let builder =
            ReedSolomon::builder(code.field().clone(), code.length() - by, code.dimension() - by)
                .generator(code.generator())
                .first_root(code.first_root())
                .root_step(code.root_step());
        Ok(Arc::new(Self(builder.build()?)))
    }
}
