//! Many words at once: first in lockstep, one in each lane of a vector, and what that leaves one by one.

use listdec_gf::{Element, Lanes, Lockstep};
#[cfg(feature = "rayon")]
use rayon::prelude::*;

/// A thread takes so many words at a time: some tens of microseconds of work in lockstep.
const GROUP_WORDS: usize = 256;

/// The errors of some words of a group.
#[derive(Debug, Default)]
pub struct Settled<S> {
    /// The number of each word, and where its errors end.
    words: Vec<(usize, usize)>,
    errors: Vec<(u8, S)>,
}

impl<S> Settled<S> {
    /// Adds the positions of a word's errors, ascending, with what is to be XORed there.
    #[inline]
    pub fn push(&mut self, word: usize, errors: impl Iterator<Item = (u8, S)>) {
        self.errors.extend(errors);
        self.words.push((word, self.errors.len()));
    }

    /// The number of each word, and its errors.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &[(u8, S)])> {
        let mut start = 0;
        self.words
            .iter()
            .map(move |&(word, end)| (word, &self.errors[std::mem::replace(&mut start, end)..end]))
    }
}

/// Decodes the words of a batch that have few errors. Made by `Decoder::lockstep`.
#[derive(Clone, Copy)]
#[allow(missing_debug_implementations)]
pub struct Abreast<'a, S> {
    /// The decoder for rows of any shape.
    pub kernel: &'a dyn Lockstep<S>,
    /// With at most so many errors, a word's answer is its one nearest codeword.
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
        mut found: impl FnMut(usize, &[(u8, S)]),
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

/// A result for each word: `of_errors` if `settle` finds those, and else `alone`. With the feature
/// `rayon` they are spread over the current thread pool.
pub fn each<S: Element, W: AsRef<[S]> + Send, T: Send>(
    mut words: Vec<W>,
    settle: impl Fn(&[&[S]]) -> Settled<S> + Sync,
    of_errors: impl Fn(&mut W, &[(u8, S)]) -> T + Sync,
    alone: impl Fn(&mut W) -> T + Sync,
) -> Vec<T> {
    let mut results = Vec::from_iter(words.iter().map(|_| None));
    let work = |(results, words): (&mut [Option<T>], &mut [W])| {
        for (at, errors) in settle(&Vec::from_iter(words.iter().map(AsRef::as_ref))).iter() {
            results[at] = Some(of_errors(&mut words[at], errors));
        }
        let mut open = Vec::from_iter(results.iter_mut().zip(words).filter(|it| it.0.is_none()));
        // Any of these may be slow, so other threads can take them over.
        #[cfg(feature = "rayon")]
        let open = open.par_iter_mut();
        #[cfg(not(feature = "rayon"))]
        let open = open.iter_mut();
        open.for_each(|(result, word)| **result = Some(alone(word)));
    };
    #[cfg(feature = "rayon")]
    results.par_chunks_mut(GROUP_WORDS).zip(words.par_chunks_mut(GROUP_WORDS)).for_each(work);
    #[cfg(not(feature = "rayon"))]
    results.chunks_mut(GROUP_WORDS).zip(words.chunks_mut(GROUP_WORDS)).for_each(work);
    results.into_iter().map(|result| result.expect("each word has had its turn")).collect()
}
