//! [`ByteCode`]: what frames need of a code.

use std::fmt::Debug;
use std::sync::Arc;

use listdec_codes::{CodeError, Decoder, DecoderOptions};

/// A systematic Reed-Solomon code over bytes. A crate that named the typed code would compile its
/// decoders a second time.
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
