//! Many words at once: first in lockstep, one in each lane of a vector, and what that leaves one by one.

use listdec_gf::{Element, Lanes, Lockstep};
#[cfg(feature = "rayon")]
use rayon::prelude::*;

use crate::Candidate;

/// A thread takes so many words at a time: some tens of microseconds of work in lockstep.
const GROUP_WORDS: usize = 256;

/// Decodes the words of a batch that have few errors. Made by `Decoder::lockstep`.
#[derive(Clone, Copy)]
#[allow(missing_debug_implementations)]
pub struct Abreast<'a, S> {
    /// The decoder for rows of any shape.
    pub kernel: &'a dyn Lockstep<S>,
    /// With at most so many errors, a word's list is its one nearest codeword.
    pub most: usize,
    /// The symbols of a word.
    pub length: usize,
}

impl<S: Element> Abreast<'_, S> {
    /// Whether so many rows are decoded sooner together than one by one.
    pub fn pays_for(&self, rows: usize) -> bool {
        4 * rows >= self.kernel.lanes()
    }

    /// Gives `found` the number and the errors of some of the `words`, which are all valid. They may
    /// be reversed or in another basis, but the errors are as the code sees them.
    pub fn decode(
        &self,
        words: &[(usize, &[S])],
        (is_reversed, basis): (bool, Option<[u8; 8]>),
        found: &mut dyn FnMut(usize, &[(u8, S)]),
    ) {
        let (mut offsets, lanes) = (Vec::from_iter(0..self.length as u32), &mut Lanes::default());
        if is_reversed {
            offsets.reverse();
        }
        let mut rows = Vec::with_capacity(self.kernel.lanes());
        for words in words.chunks(self.kernel.lanes()).filter(|it| self.pays_for(it.len())) {
            rows.clear();
            rows.extend(words.iter().map(|word| word.1));
            self.kernel.load(&rows, basis, lanes);
            self.kernel.decode(&offsets, self.most, lanes);
            for (row, word) in words.iter().enumerate() {
                lanes.errors(row).into_iter().for_each(|errors| found(word.0, errors));
            }
        }
    }
}

/// Gives some words of a group their one candidate, each with its number.
pub type Settle<'a, S> = dyn Fn(&[&[S]], &mut dyn FnMut(usize, Candidate<S>)) + Sync + 'a;

/// The list of each word, by `settle` or else by `decode`. With the feature `rayon` they are spread
/// over the current thread pool.
pub fn lists<S: Element, E: Send>(
    words: &[&[S]],
    settle: &Settle<'_, S>,
    decode: &(dyn Fn(&[S]) -> Result<Vec<Candidate<S>>, E> + Sync),
) -> Vec<Result<Vec<Candidate<S>>, E>> {
    let mut lists = Vec::from_iter(words.iter().map(|_| Ok(Vec::new())));
    let is_open = |list: &Result<Vec<_>, E>| list.as_ref().is_ok_and(Vec::is_empty);
    let work = |(lists, words): (&mut [Result<Vec<_>, E>], &[&[S]])| {
        settle(words, &mut |at, candidate| lists[at] = Ok(vec![candidate]));
        let mut open = Vec::from_iter(lists.iter_mut().zip(words).filter(|it| is_open(it.0)));
        // Any of these may be slow, so other threads can take them over.
        #[cfg(feature = "rayon")]
        let open = open.par_iter_mut();
        #[cfg(not(feature = "rayon"))]
        let open = open.iter_mut();
        open.for_each(|(list, word)| **list = decode(word));
    };
    #[cfg(feature = "rayon")]
    lists.par_chunks_mut(GROUP_WORDS).zip(words.par_chunks(GROUP_WORDS)).for_each(work);
    #[cfg(not(feature = "rayon"))]
    lists.chunks_mut(GROUP_WORDS).zip(words.chunks(GROUP_WORDS)).for_each(work);
    lists
}
