//! Decoding many words of a Reed–Solomon code at once, one in each lane of a vector.
//!
//! It is here because it is written over the vector layer. Like the search for lines, it may change
//! in any release.

use super::lines::Accelerator;

/// A classical decoder of several words in lockstep. It takes at least [`Lockstep::lanes`] / 4 of
/// them to gain anything.
///
/// The words lie in *rows* of symbols, at the same offsets in each. A row may hold several, as a
/// frame does.
#[doc(hidden)]
pub trait Lockstep<E>: Send + Sync {
    /// The most rows at a time.
    fn lanes(&self) -> usize;

    /// Takes some rows, which have one length of at least 16 and hold only elements. If they are in
    /// another `basis`, that has the elements which their single bits stand for, lowest first.
    fn load(&self, rows: &[&[E]], basis: Option<[u8; 8]>, lanes: &mut Lanes<E>);

    /// Finds the errors of the word at these `offsets` of each row, if it has at most `most`.
    fn decode(&self, offsets: &[u32], most: usize, lanes: &mut Lanes<E>);
}

/// The rows that a [`Lockstep`] has loaded, and what it last found in them.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct Lanes<E> {
    pub(crate) rows: usize,
    /// Aligned vectors from `start` on: one for each offset of a row, and then room for a decoding.
    pub(crate) vectors: Vec<u8>,
    pub(crate) start: usize,
    pub(crate) columns: usize,
    /// Bit i is set if row i was decoded.
    pub(crate) decoded: u64,
    pub(crate) counts: Vec<u8>,
    /// Those of each row are `stride` after those of the last.
    pub(crate) errors: Vec<(u8, E)>,
    pub(crate) stride: usize,
    pub(crate) roots: Vec<u16>,
}

impl<E> Lanes<E> {
    /// The positions of the errors in a row's word, ascending, with their values. `None` means that
    /// the word is left to another decoder.
    #[inline]
    pub fn errors(&self, row: usize) -> Option<&[(u8, E)]> {
        let errors = || &self.errors[row * self.stride..][..self.counts[row].into()];
        (self.decoded >> row & 1 == 1).then(errors)
    }
}

impl<E> Accelerator<'_, E> {
    /// The decoder of the words with `Σ c[i]·weights[i]·points[i]^j = 0` for j < `checks`, if this
    /// field and its back end have one.
    #[doc(hidden)]
    pub fn lockstep(
        self,
        points: &[E],
        weights: &[E],
        checks: usize,
    ) -> Option<Box<dyn Lockstep<E>>> {
        self.0.lockstep(points, weights, checks)
    }
}
