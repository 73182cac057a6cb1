//! What the sibling crates need of this one. It is no part of the promised interface.

use std::fmt::Debug;
use std::sync::Arc;

use listdec_base::support::Wire;
use listdec_codes::{CodeError, Decoder, DecoderOptions};

pub use crate::marker::MAX_MARKER;
pub use crate::randomizer::looks_randomized;
pub use crate::recurrence::Recurrence;
use crate::{Error, Frames, Result};

/// The deepest interleaving: a frame is then at most 1 MiB.
const MAX_INTERLEAVE: usize = 4096;

/// A systematic Reed-Solomon code over bytes. Naming the typed code here would compile its decoders
/// a second time.
pub trait ByteCode: Debug + Send + Sync {
    /// n.
    fn length(&self) -> usize;
    /// k.
    fn dimension(&self) -> usize;
    /// The length of the cyclic code that it is shortened from.
    fn full_length(&self) -> usize;
    /// See [`listdec_codes::Code::stray_chance`].
    fn stray_chance(&self, radius: usize, erasures: usize) -> f64;
    /// The message, then its parity.
    fn encode(&self, message: &[u8]) -> Result<Vec<u8>, CodeError>;
    /// See [`listdec_codes::Code::decoder`].
    fn decoder(&self, options: DecoderOptions) -> Result<Decoder<u8>, CodeError>;
    /// The code with fewer message bytes, `by` being less than k.
    fn shortened(&self, by: usize) -> Result<Arc<dyn ByteCode>, CodeError>;
}

/// Frames of `depth` blocks of `code`.
pub fn frames(code: Arc<dyn ByteCode>, wire: Wire, depth: usize) -> Result<Frames> {
    if !(1..=MAX_INTERLEAVE).contains(&depth) {
        return Err(Error::Interleave { depth, limit: MAX_INTERLEAVE });
    }
    let (n, k) = (code.length(), code.dimension());
    let unsent = depth * (code.full_length() - n);
    Ok(Frames { code, n, k, wire, depth, unsent, marker: None, randomizer: None })
}
