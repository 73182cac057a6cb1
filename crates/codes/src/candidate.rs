//! What a decoder returns.

use listdec_gf::Element;
use listdec_ratinterp::support::sort_distinct;
use smallvec::SmallVec;

/// So many errors need no allocation, which in a batch would cost as much as finding them.
const FEW: usize = 16;

/// A codeword near a received word. Candidates order by distance, then by codeword.
///
/// Its message is [`Code::message`](crate::Code::message) of the codeword.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Candidate<S> {
    distance: usize,
    codeword: Vec<S>,
    positions: SmallVec<[usize; FEW]>,
    error_values: SmallVec<[S; FEW]>,
}

impl<S> Candidate<S> {
    /// For `listdec-runtime`, which converts symbols. It is no part of the promised interface.
    #[doc(hidden)]
    pub fn new(codeword: Vec<S>, positions: Vec<usize>, error_values: Vec<S>) -> Self {
        let (positions, error_values) = (SmallVec::from_vec(positions), error_values.into());
        Self { distance: positions.len(), codeword, positions, error_values }
    }

    /// The codeword that is left if these errors, in order, are XORed into a word. Like
    /// [`Candidate::new`], it is no part of the promised interface.
    #[doc(hidden)]
    #[inline]
    pub fn of_errors(word: &[S], errors: &[(u8, S)], xor: impl Fn(S, S) -> S) -> Self
    where
        S: Element,
    {
        let mut codeword = word.to_vec();
        apply(&mut codeword, errors, xor);
        let distance = errors.len();
        let (mut positions, mut error_values) =
            (SmallVec::from_elem(0, distance), SmallVec::from_elem(S::default(), distance));
        for ((position, value), error) in
            positions.iter_mut().zip(&mut error_values[..]).zip(errors)
        {
            (*position, *value) = (error.0.into(), error.1);
        }
        Self { distance, codeword, positions, error_values }
    }

    /// The number of errors; erasures do not count.
    pub fn distance(&self) -> usize {
        self.distance
    }

    /// The codeword.
    pub fn codeword(&self) -> &[S] {
        &self.codeword
    }

    /// The codeword, without a copy.
    pub fn into_codeword(self) -> Vec<S> {
        self.codeword
    }

    /// The positions of the errors in increasing order, from 0. Erasures are not among them.
    pub fn positions(&self) -> &[usize] {
        &self.positions
    }

    /// The received symbol minus the codeword's, at each of the positions.
    pub fn error_values(&self) -> &[S] {
        &self.error_values
    }
}

/// The list for one word, with the radius that it is complete for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Decoding<S> {
    pub(crate) radius: usize,
    pub(crate) candidates: Vec<Candidate<S>>,
}

impl<S> Decoding<S> {
    /// Puts the candidates in order. Like [`Candidate::new`], it is no part of the promised interface.
    #[doc(hidden)]
    pub fn new(radius: usize, mut candidates: Vec<Candidate<S>>) -> Self
    where
        S: Ord,
    {
        sort_distinct(&mut candidates, |a, b| {
            (a.distance, &a.codeword).cmp(&(b.distance, &b.codeword))
        });
        Self { radius, candidates }
    }

    /// The radius for this word: a named one shrinks with the erasures.
    pub fn radius(&self) -> usize {
        self.radius
    }

    /// The candidates, nearest first.
    pub fn candidates(&self) -> &[Candidate<S>] {
        &self.candidates
    }

    /// The candidates, without a copy.
    pub fn into_candidates(self) -> Vec<Candidate<S>> {
        self.candidates
    }
}

/// What [`Decoder::correct`](crate::Decoder::correct) did to a word.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use = "the word is a codeword only if it was corrected"]
pub enum Correction {
    /// One codeword was nearest, and the word is now that codeword.
    #[non_exhaustive]
    Corrected {
        /// The number of errors; erasures do not count.
        distance: usize,
        /// The positions whose symbols changed, in increasing order. An erasure is among them
        /// unless it already held the right symbol.
        changed: Vec<usize>,
    },
    /// Several codewords were equally near. The word is as it was.
    #[non_exhaustive]
    Ambiguous {
        /// Their distance from the word.
        distance: usize,
        /// How many they are.
        count: usize,
    },
    /// No codeword was within the radius. The word is as it was.
    Uncorrectable,
}

impl Correction {
    /// XORs these errors, in order, into a word. Like [`Candidate::new`], it is no part of the promised interface.
    #[doc(hidden)]
    #[inline]
    pub fn of_errors<S: Copy>(word: &mut [S], errors: &[(u8, S)], xor: impl Fn(S, S) -> S) -> Self {
        apply(word, errors, xor);
        Self::Corrected {
            distance: errors.len(),
            changed: errors.iter().map(|it| it.0.into()).collect(),
        }
    }

    /// The positions that changed, or `None` unless the word is now a codeword.
    pub fn changed(&self) -> Option<&[usize]> {
        match self {
            Self::Corrected { changed, .. } => Some(changed),
            _ => None,
        }
    }
}

#[inline]
fn apply<S: Copy>(word: &mut [S], errors: &[(u8, S)], xor: impl Fn(S, S) -> S) {
    for &(at, value) in errors {
        word[usize::from(at)] = xor(word[usize::from(at)], value);
    }
}
