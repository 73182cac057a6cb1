//! What the sibling crates need of this one. It is no part of the promised interface.

use std::sync::Arc;

use listdec_base::support::{ByteCode, Wire};

pub use crate::marker::MAX_MARKER;
pub use crate::randomizer::looks_randomized;
pub use crate::recurrence::Recurrence;
use crate::{Error, Frames, Result};

/// The deepest interleaving: a frame is then at most 1 MiB.
const MAX_INTERLEAVE: usize = 4096;

/// Frames of `depth` blocks of `code`.
pub fn frames(code: Arc<dyn ByteCode>, wire: Wire, depth: usize) -> Result<Frames> {
    if !(1..=MAX_INTERLEAVE).contains(&depth) {
        return Err(Error::Interleave { depth, limit: MAX_INTERLEAVE });
    }
    let (n, k) = (code.length(), code.dimension());
    let unsent = depth * (code.full_length() - n);
    Ok(Frames { code, n, k, wire, depth, unsent, marker: None, randomizer: None })
}
