//! [`Decoder`]: a code with its plans, ready for many words.

use std::fmt;
use std::mem::take;
use std::sync::Arc;

use listdec_gf::Element;
use listdec_ratinterp::support::sort_positions;

use crate::batch::{self, Abreast, Settled};
use crate::errata::{Errata, List};
use crate::family::{Family, Scratch};
use crate::planning::cache::PlanCache;
use crate::planning::plan::Algorithm;
use crate::task::Task;
use crate::validate::check_count;
use crate::{
    Candidate, CodeError, Correction, DecoderOptions, Decoding, Monitor, Plan, Unmonitored,
    Workspace, guess,
};

/// Lists the codewords near a word. Made by [`Code::decoder`](crate::Code::decoder).
///
/// A list is complete, free of duplicates and ordered by distance, then by codeword. Each
/// candidate has been verified to be a codeword. Decoding is not constant-time.
#[derive(Clone)]
pub struct Decoder<S> {
    code: Arc<dyn Family<Symbol = S>>,
    plans: Arc<PlanCache>,
}

#[derive(Default)]
struct Buffers<S> {
    /// Sorted and distinct.
    erasures: Vec<usize>,
    /// A word that has erasures, with zeros there.
    word: Vec<S>,
    scratch: Scratch<S>,
}

impl<S: Element> Decoder<S> {
    pub(crate) fn new(
        code: Arc<dyn Family<Symbol = S>>,
        options: DecoderOptions,
    ) -> Result<Self, CodeError> {
        Ok(Self { plans: PlanCache::new(code.shape(), code.prices(), options)?, code })
    }

    /// The radius for a word without erasures.
    pub fn radius(&self) -> usize {
        self.plan().radius()
    }

    /// The plan for a word without erasures.
    pub fn plan(&self) -> &Plan {
        self.plans.plan()
    }

    /// The list for one word. An empty list is an answer, not an error.
    ///
    /// # Errors
    /// If the word has the wrong length or a symbol outside the alphabet, or the list does not fit
    /// in memory.
    pub fn decode(&self, word: &[S]) -> Result<Vec<Candidate<S>>, CodeError> {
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
    ) -> Result<Decoding<S>, CodeError> {
        self.decode_with(word, erasures, &Unmonitored)
    }

    /// Replaces a word by the nearest codeword within the radius, if there is exactly one.
    ///
    /// A word pays only for the errors that it has, as under [`DecoderOptions::nearest`].
    ///
    /// # Errors
    /// As for [`Decoder::decode`]. The word is then as it was.
    pub fn correct(&self, word: &mut [S]) -> Result<Correction, CodeError> {
        Ok(self.correct_in(word, &[], &Unmonitored, &mut Buffers::default())?.1)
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
    ) -> Result<Correction, CodeError> {
        Ok(self.correct_monitored(word, erasures, workspace, &Unmonitored)?.1)
    }

    /// [`Decoder::correct_with`] under a monitor. It also returns the radius for these erasures.
    #[doc(hidden)]
    pub fn correct_monitored(
        &self,
        word: &mut [S],
        erasures: &[usize],
        workspace: &mut Workspace,
        monitor: &dyn Monitor,
    ) -> Result<(usize, Correction), CodeError> {
        self.correct_in(word, erasures, monitor, workspace.buffers())
    }

    /// A short cut for a sparse word of a binary code, given as the positions of its ones: those of
    /// its wrong bits. `None` leaves the word to [`Decoder::correct`].
    #[doc(hidden)]
    pub fn locate(&self, ones: &[usize], workspace: &mut Workspace) -> Option<Vec<usize>> {
        self.code.locate(ones, self.radius(), &mut workspace.buffers::<Buffers<S>>().scratch)
    }

    /// The same for many words in lockstep. It gives `found` those that it can, by their numbers.
    #[doc(hidden)]
    pub fn locate_all(&self, words: &[&[usize]], found: &mut dyn FnMut(usize, &[usize])) {
        self.code.locate_all(words, self.radius(), found);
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
    ) -> Result<Decoding<S>, CodeError> {
        let (nearest, buffers) = (self.plans.options.nearest, &mut Buffers::default());
        let (radius, mut list) = self.find(word, erasures, nearest, monitor, buffers)?;
        let mut candidates = Vec::with_capacity(list.as_mut_slice().len());
        for errata in list.as_mut_slice() {
            let mut codeword = if erasures.is_empty() { word } else { &buffers.word }.to_vec();
            self.code.remove(errata, &buffers.erasures, &mut codeword);
            let Errata { positions, mut values } = take(errata);
            values.truncate(positions.len());
            candidates.push(Candidate::new(codeword, positions, values));
        }
        Ok(Decoding::new(radius, candidates))
    }

    /// [`Decoder::decode`] of each word, in order. With the feature `rayon` they are spread over the
    /// current thread pool.
    ///
    /// Over a binary field of up to 256 elements, the words of a GRS code that have few errors are
    /// decoded together, one in each lane of a vector.
    pub fn decode_batch<W: AsRef<[S]> + Sync>(
        &self,
        words: &[W],
    ) -> Vec<Result<Vec<Candidate<S>>, CodeError>> {
        batch::each(
            words.iter().map(AsRef::as_ref).collect(),
            |words| self.settle(words, false),
            |word, errors| {
                Ok(vec![Candidate::of_errors(word, errors, |a, b| self.code.subtract(a, b))])
            },
            |word| self.decode(word),
        )
    }

    /// [`Decoder::correct`] of each word, in order, and as [`Decoder::decode_batch`] goes about it.
    /// This is the fastest way through many words, as it copies none.
    pub fn correct_batch<W: AsMut<[S]>>(
        &self,
        words: &mut [W],
    ) -> Vec<Result<Correction, CodeError>> {
        batch::each(
            words.iter_mut().map(AsMut::as_mut).collect(),
            |words| self.settle(words, true),
            |word, errors| Ok(Correction::of_errors(word, errors, |a, b| self.code.subtract(a, b))),
            |word| self.correct(word),
        )
    }

    /// The decoder in lockstep for the words whose lists it can complete, if the code has one. That
    /// is more of them if only the `nearest` codeword is wanted.
    #[doc(hidden)]
    pub fn lockstep(&self, nearest: bool) -> Option<Abreast<'_, S>> {
        let (shape, radius) = (self.code.shape(), self.radius());
        // Another codeword is at least d − e from a word with e errors.
        let rival = if nearest || self.plans.options.nearest {
            (shape.n - shape.k).div_ceil(2)
        } else {
            radius
        };
        let most = (shape.n - shape.k).checked_sub(rival)?.min(radius);
        Some(Abreast { kernel: self.code.lockstep()?, most, length: shape.n })
    }

    /// Whether a word has the right length, and only symbols of the alphabet.
    #[doc(hidden)]
    pub fn takes(&self, word: &[S]) -> bool {
        word.len() == self.code.shape().n && self.code.first_outside(word).is_none()
    }

    fn settle(&self, words: &[&[S]], nearest: bool) -> Settled<S> {
        let mut settled = Settled::default();
        if let Some(lockstep) = self.lockstep(nearest) {
            let valid =
                Vec::from_iter(words.iter().copied().enumerate().filter(|it| self.takes(it.1)));
            lockstep.decode(&valid, (false, None), |at, errors| {
                settled.push(at, errors.iter().copied())
            });
        }
        settled
    }

    pub(crate) fn family(&self) -> &dyn Family<Symbol = S> {
        &*self.code
    }

    /// Another decoder of the same code.
    pub(crate) fn with_options(&self, options: DecoderOptions) -> Result<Self, CodeError> {
        Self::new(self.code.clone(), options)
    }

    /// The radius for this word, and the errata of its list or only of the nearest on it.
    fn find(
        &self,
        word: &[S],
        erasures: &[usize],
        nearest: bool,
        monitor: &dyn Monitor,
        buffers: &mut Buffers<S>,
    ) -> Result<(usize, List<S>), CodeError> {
        let (code, Buffers { erasures: sorted, word: zeroed, scratch }) = (&*self.code, buffers);
        let (shape, mut word) = (code.shape(), word);
        sorted.clear();
        if !erasures.is_empty() {
            check_count("word", shape.n, word.len())?;
            sort_erasures(erasures, shape.n, sorted)?;
            zeroed.clear();
            zeroed.extend_from_slice(word);
            for &i in erasures {
                zeroed[i] = S::default();
            }
            word = zeroed;
        }
        code.check("word", shape.n, word)?;
        let mut list = List::Any(Vec::new());
        let finds_any = &mut |task: Task<'_>| {
            list = match &task.plan.algorithm {
                Algorithm::Guess(guesses) => guess::list_decode(code, guesses, word, sorted, task)?,
                _ => code.decode(word, sorted, task, scratch)?,
            };
            Ok(!list.as_mut_slice().is_empty())
        };
        let radius =
            self.plans.run(shape, code.prices(), sorted.len(), nearest, monitor, finds_any)?;
        Ok((radius, if nearest { list.nearest() } else { list }))
    }

    fn correct_in(
        &self,
        word: &mut [S],
        erasures: &[usize],
        monitor: &dyn Monitor,
        buffers: &mut Buffers<S>,
    ) -> Result<(usize, Correction), CodeError> {
        let (radius, mut list) = self.find(word, erasures, true, monitor, buffers)?;
        let [errata, others @ ..] = list.distinct() else {
            return Ok((radius, Correction::Uncorrectable));
        };
        let distance = errata.positions.len();
        if !others.is_empty() {
            return Ok((radius, Correction::Ambiguous { distance, count: 1 + others.len() }));
        }
        if erasures.is_empty() {
            self.code.remove(errata, &[], word);
            let changed = take(&mut errata.positions);
            return Ok((radius, Correction::Corrected { distance, changed }));
        }
        self.code.remove(errata, &buffers.erasures, &mut buffers.word);
        let mut changed = take(&mut errata.positions);
        for &i in &buffers.erasures {
            if word[i] != buffers.word[i] {
                changed.push(i);
            }
        }
        sort_positions(&mut changed);
        word.copy_from_slice(&buffers.word);
        Ok((radius, Correction::Corrected { distance, changed }))
    }
}

pub(crate) fn sort_erasures(
    erasures: &[usize],
    n: usize,
    sorted: &mut Vec<usize>,
) -> Result<(), CodeError> {
    sorted.extend_from_slice(erasures);
    sort_positions(sorted);
    match sorted.iter().find(|&&position| position >= n) {
        Some(&position) => Err(CodeError::ErasureOutOfRange { position, n }),
        None => Ok(()),
    }
}

impl<S> fmt::Debug for Decoder<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder")
            .field("options", &self.plans.options)
            .field("radius", &self.plans.plan().radius())
            .finish_non_exhaustive()
    }
}
