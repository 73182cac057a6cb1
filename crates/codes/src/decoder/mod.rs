//! [`Decoder`]: a code with its plans, ready for many words.

mod options;
mod planner;
mod strays;

use std::collections::HashMap;
use std::fmt;
use std::sync::{Arc, PoisonError, RwLock};

use listdec_gf::Element;
#[cfg(feature = "rayon")]
use rayon::prelude::*;

pub use self::options::{DecoderOptions, Method, Radius};
use self::planner::Ladder;
pub use self::planner::Plan;
pub(crate) use self::planner::Planner;
pub(crate) use self::strays::stray_chance;
use crate::code::Family;
use crate::error::{Result, check_count};
use crate::{Candidate, CodeError, Correction, Decoding, Monitor, Unmonitored, Workspace, route};

/// Plans are remembered for at most this many counts of erasures.
const MAX_REMEMBERED: usize = 1024;

/// Lists the codewords near a word. Made by [`Code::decoder`](crate::Code::decoder).
///
/// A list is complete, free of duplicates and ordered by distance, then by codeword. Each
/// candidate has been verified to be a codeword. Decoding is not constant-time.
#[derive(Clone)]
pub struct Decoder<S> {
    code: Arc<dyn Family<Symbol = S>>,
    options: DecoderOptions,
    ladder: Arc<Ladder>,
    by_erasures: Arc<RwLock<HashMap<usize, Result<Arc<Ladder>>>>>,
}

impl<S: Element> Decoder<S> {
    pub(crate) fn new(code: Arc<dyn Family<Symbol = S>>, options: DecoderOptions) -> Result<Self> {
        let ladder = Arc::new(Planner::new(&*code, 0, options).ladder()?);
        Ok(Self { code, options, ladder, by_erasures: Arc::default() })
    }

    /// The radius for a word without erasures.
    pub fn radius(&self) -> usize {
        self.plan().radius()
    }

    /// The plan for a word without erasures.
    pub fn plan(&self) -> &Plan {
        &self.ladder.top
    }

    /// The list for one word. An empty list is an answer, not an error.
    ///
    /// # Errors
    /// If the word has the wrong length or a symbol outside the alphabet, or the list does not fit
    /// in memory.
    pub fn decode(&self, word: &[S]) -> std::result::Result<Vec<Candidate<S>>, CodeError> {
        Ok(self.decode_with(word, &[], &Unmonitored)?.candidates)
    }

    /// The list for a word with erasures.
    ///
    /// # Errors
    /// As for [`Decoder::decode_with`].
    pub fn decode_with_erasures(
        &self,
        word: &[S],
        erasures: &[usize],
    ) -> std::result::Result<Decoding<S>, CodeError> {
        self.decode_with(word, erasures, &Unmonitored)
    }

    /// Replaces a word by the nearest codeword within the radius, if there is exactly one.
    ///
    /// # Errors
    /// As for [`Decoder::decode`]. The word is then as it was.
    pub fn correct(&self, word: &mut [S]) -> std::result::Result<Correction, CodeError> {
        self.correct_with(word, &[], &mut Workspace::new())
    }

    /// [`Decoder::correct`] with erasures, and with memory that is reused between words.
    ///
    /// # Errors
    /// As for [`Decoder::decode_with`]. The word is then as it was.
    pub fn correct_with(
        &self,
        word: &mut [S],
        erasures: &[usize],
        workspace: &mut Workspace,
    ) -> std::result::Result<Correction, CodeError> {
        let list = self.decode_with_erasures(word, erasures)?.candidates;
        let Some(nearest) = list.first() else { return Ok(Correction::Uncorrectable) };
        let distance = nearest.distance();
        if list.get(1).is_some_and(|next| next.distance() == distance) {
            return Ok(Correction::Ambiguous { distance });
        }
        let suspects: &mut Vec<usize> = workspace.buffers();
        suspects.clear();
        suspects.extend(nearest.positions().iter().chain(erasures));
        suspects.sort_unstable();
        suspects.retain(|&i| std::mem::replace(&mut word[i], nearest.codeword()[i]) != word[i]);
        Ok(Correction::Corrected { distance, changed: suspects.clone() })
    }

    /// The list for a word with erasures, while a monitor hears of the progress and may cancel.
    ///
    /// `erasures` are positions, in any order, with repeats allowed. The symbols there are ignored.
    ///
    /// # Errors
    /// As for [`Decoder::decode`]; if an erasure is past the end; if the erasures put the radius out
    /// of reach or past the limit on work; or if the monitor cancels.
    pub fn decode_with(
        &self,
        word: &[S],
        erasures: &[usize],
        monitor: &dyn Monitor,
    ) -> std::result::Result<Decoding<S>, CodeError> {
        if erasures.is_empty() {
            return self.climb(&self.ladder, word, &[], monitor);
        }
        let n = self.code.length();
        check_count("word", n, word.len())?;
        let (mut word, mut erasures) = (word.to_vec(), erasures.to_vec());
        erasures.sort_unstable();
        erasures.dedup();
        for &position in &erasures {
            *word.get_mut(position).ok_or(CodeError::ErasureOutOfRange { position, n })? =
                S::default();
        }
        self.climb(&*self.ladder_for(erasures.len())?, &word, &erasures, monitor)
    }

    /// [`Decoder::decode`] of each word, in order. With the feature `rayon` they are spread over the
    /// current thread pool.
    pub fn decode_batch<W: AsRef<[S]> + Sync>(
        &self,
        words: &[W],
    ) -> Vec<std::result::Result<Vec<Candidate<S>>, CodeError>> {
        #[cfg(feature = "rayon")]
        let words = words.par_iter();
        #[cfg(not(feature = "rayon"))]
        let words = words.iter();
        words.map(|word| self.decode(word.as_ref())).collect()
    }

    fn climb(
        &self,
        ladder: &Ladder,
        word: &[S],
        erasures: &[usize],
        monitor: &dyn Monitor,
    ) -> Result<Decoding<S>> {
        self.code.check("word", self.code.length(), word)?;
        let plans = || ladder.lower.iter().chain([&ladder.top]);
        let mut candidates = Vec::new();
        for (index, plan) in plans().enumerate() {
            let monitor = route::part(monitor, plans().map(|plan| plan.cost().seconds()), index);
            candidates = self.code.decode(word, erasures, &plan.route, &monitor)?;
            if !candidates.is_empty() {
                break;
            }
        }
        candidates.sort_unstable();
        candidates.dedup();
        if self.options.nearest {
            candidates.truncate(
                candidates.partition_point(|other| other.distance() == candidates[0].distance()),
            );
        }
        Ok(Decoding { radius: ladder.top.radius(), candidates })
    }

    fn ladder_for(&self, erasures: usize) -> Result<Arc<Ladder>> {
        if let Some(known) =
            self.by_erasures.read().unwrap_or_else(PoisonError::into_inner).get(&erasures)
        {
            return known.clone();
        }
        let ladder = Planner::new(&*self.code, erasures, self.options).ladder().map(Arc::new);
        let mut remembered = self.by_erasures.write().unwrap_or_else(PoisonError::into_inner);
        if remembered.len() < MAX_REMEMBERED {
            remembered.insert(erasures, ladder.clone());
        }
        ladder
    }
}

impl<S> fmt::Debug for Decoder<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder")
            .field("options", &self.options)
            .field("radius", &self.ladder.top.radius())
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use listdec_gf::Binary8;

    use crate::{Code, DecoderOptions, ReedSolomon};

    #[test]
    fn each_rung_of_nearest_decoding_costs_at_most_half_of_the_next() {
        let code = ReedSolomon::new(Binary8::new(8).unwrap(), 255, 63).unwrap();
        let ladder = code.decoder(DecoderOptions::from(124).nearest(true)).unwrap().ladder;
        let rungs: Vec<_> = ladder.lower.iter().chain([&ladder.top]).collect();
        assert_eq!((rungs[0].radius(), ladder.top.radius()), (code.unique_radius(), 124));
        assert!(rungs.len() > 3);
        for [lower, upper] in rungs[1..].array_windows() {
            assert!(2.0 * lower.cost().seconds() <= upper.cost().seconds());
        }
    }
}
