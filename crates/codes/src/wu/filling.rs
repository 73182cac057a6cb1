//! Erasures in a binary word. Filling all e of them with zeros, or else all with ones, gets at most
//! ⌊e/2⌋ of them wrong. So both fillings are decoded to a radius that is wider by that much.

use crate::errata::{Errata, List};
use crate::error::Result;
use crate::planning::shape::filled_radius;
use crate::task::Task;

type Decode<'a> = dyn FnMut(&[u8], Task<'_>) -> Result<List<u8>> + 'a;

/// The list of a word that is zero at its erasures, from a decoder that knows of none.
pub(crate) fn decode_both_fillings(
    word: &[u8],
    erasures: &[usize],
    task: Task<'_>,
    decode: &mut Decode<'_>,
) -> Result<List<u8>> {
    if erasures.is_empty() {
        return decode(word, task);
    }
    let (mut filled, mut found) = (word.to_vec(), Vec::new());
    for fill in [0, 1] {
        erasures.iter().for_each(|&i| filled[i] = fill);
        let mut half = task.part(fill.into(), 1.0, 2.0);
        half.radius = filled_radius(word.len(), task.radius, erasures.len());
        for Errata { positions, .. } in decode(&filled, half)?.as_mut_slice() {
            let bit = |i: &usize| fill ^ u8::from(positions.binary_search(i).is_ok());
            let bits: Vec<u8> = erasures.iter().map(bit).collect();
            positions.retain(|i| erasures.binary_search(i).is_err());
            if positions.len() <= task.radius {
                let values = [vec![1; positions.len()], bits].concat();
                found.push(Errata { positions: std::mem::take(positions), values });
            }
        }
    }
    Ok(List::Any(found))
}
