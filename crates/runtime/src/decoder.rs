//! [`Decoder`]: hard-decision list decoding of a code chosen at run time.

use std::fmt;
use std::sync::Arc;

use crate::{
    Code, Correction, DecoderOptions, Monitor, Plan, Result, Symbol, Unmonitored, Workspace,
};
use listdec_codes::support::{Settled, each};
use listdec_engine::{self as engine, AnyDecoder};

/// A codeword near a received word. [`Code::message`] gives its message.
pub type Candidate<S = u64> = listdec_codes::Candidate<S>;

/// A word's list, and the radius that was searched for it.
pub type Decoding<S = u64> = listdec_codes::Decoding<S>;

/// Finds every codeword within a radius of a word. It is cheap to clone.
///
/// [`Code::decoder`] makes one for words of `u64`, and [`Code::decoder_for`] for a narrower type.
#[derive(Clone)]
pub struct Decoder<S = u64> {
    code: Code,
    engine: Arc<dyn AnyDecoder<S>>,
}

impl Code {
    /// A decoder for a radius, or for fuller [`DecoderOptions`].
    ///
    /// # Errors
    /// If the radius is out of the method's reach, or needs more work than the options allow.
    pub fn decoder(&self, options: impl Into<DecoderOptions>) -> Result<Decoder> {
        self.check_width()?;
        let engine = engine::for_wide_symbols(self.0.hard.decoder(options.into())?);
        Ok(Decoder { code: self.clone(), engine })
    }

    /// [`Code::decoder`] for words of `S`. The narrowest type that holds a symbol is the fastest.
    ///
    /// ```
    /// let code: listdec_runtime::Code = "qr:8,4".parse()?;
    /// let mut block = [1, 2, 3, 4, 117, 163, 178, 0];
    /// let correction = code.decoder_for::<u8>(2)?.correct(&mut block)?;
    /// assert_eq!((correction.changed(), block[7]), (Some(&[7][..]), 96));
    /// # Ok::<(), listdec_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// The same, or if `S` cannot hold every symbol.
    pub fn decoder_for<S: Symbol>(&self, options: impl Into<DecoderOptions>) -> Result<Decoder<S>> {
        self.check_width()?;
        let largest = self.alphabet_size() - 1;
        if S::narrow(largest).into() != largest {
            return Err(self
                .unsupported("a decoder for so narrow a type", "a code whose symbols fit in it"));
        }
        Ok(Decoder {
            code: self.clone(),
            engine: engine::for_symbols(self.0.hard.decoder(options.into())?),
        })
    }
}

impl<S: Symbol> Decoder<S> {
    /// The code that it decodes.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// The radius for a word without erasures.
    pub fn radius(&self) -> usize {
        self.plan().radius()
    }

    /// The method and cost for a word without erasures.
    pub fn plan(&self) -> &Plan {
        self.engine.plan()
    }

    /// The list for `word`, ordered by distance and then by codeword. It may be empty.
    ///
    /// # Errors
    /// If the word has the wrong length or a symbol outside the field.
    pub fn decode(&self, word: &[S]) -> Result<Vec<Candidate<S>>> {
        self.decode_with_erasures(word, &[]).map(Decoding::into_candidates)
    }

    /// The list for a word with erasures.
    ///
    /// Erasures come in any order and may repeat; the symbols there are ignored. The radius counts
    /// errors in the other positions.
    ///
    /// # Errors
    /// As [`Decoder::decode`]; also if there are too many erasures for the radius or the limits, or
    /// if one lies outside the word.
    pub fn decode_with_erasures(&self, word: &[S], erasures: &[usize]) -> Result<Decoding<S>> {
        self.decode_with(word, erasures, &Unmonitored)
    }

    /// [`Decoder::decode_with_erasures`], reporting progress to `monitor`.
    ///
    /// # Errors
    /// The same, or if `monitor` cancels.
    pub fn decode_with(
        &self,
        word: &[S],
        erasures: &[usize],
        monitor: &dyn Monitor,
    ) -> Result<Decoding<S>> {
        self.code.check_length(word.len())?;
        self.engine.decode(self.code.wire(), word, erasures, monitor)
    }

    /// [`Decoder::decode`] for each word, in parallel with the feature `rayon`.
    ///
    /// Over a binary field of up to 256 elements, Reed–Solomon words that have few errors are decoded
    /// together, one in each lane of a vector.
    pub fn decode_batch(&self, words: &[impl AsRef<[S]> + Sync]) -> Vec<Result<Vec<Candidate<S>>>> {
        each(
            words.iter().map(AsRef::as_ref).collect(),
            |words| self.errors(words, false),
            |word, errors| Ok(vec![Candidate::of_errors(word, errors, xor)]),
            |word| self.decode(word),
        )
    }

    /// [`Decoder::correct`] of each word, in order, and as [`Decoder::decode_batch`] goes about it.
    /// This is the fastest way through many words, as it copies none.
    pub fn correct_batch(&self, words: &mut [impl AsMut<[S]>]) -> Vec<Result<Correction>> {
        each(
            words.iter_mut().map(AsMut::as_mut).collect(),
            |words| self.errors(words, true),
            |word, errors| Ok(Correction::of_errors(word, errors, xor)),
            |word| self.correct(word),
        )
    }

    fn errors(&self, words: &[&[S]], nearest: bool) -> Settled<S> {
        let mut settled = Settled::default();
        self.engine.settle(self.code.wire(), words, nearest, &mut settled);
        settled
    }

    /// The first step of [`Decoder::decode_batch`], on this thread: it gives `found` the number and the
    /// only candidate of some words that have few errors. It is no part of the promised interface.
    #[doc(hidden)]
    pub fn settle(&self, words: &[&[S]], found: &mut dyn FnMut(usize, Candidate<S>)) {
        for (at, errors) in self.errors(words, false).iter() {
            found(at, Candidate::of_errors(words[at], errors, xor));
        }
    }

    /// How many words a thread should take at a time for that. It is 1 if the code has no such step,
    /// or if so many words could keep one thread busy for long.
    #[doc(hidden)]
    pub fn words_abreast(&self) -> usize {
        const QUICK_SECONDS: f64 = 2e-3;
        if self.plan().cost().seconds() <= QUICK_SECONDS { self.engine.lanes() } else { 1 }
    }

    /// Replaces `word` by the nearest codeword within the radius, if there is exactly one.
    ///
    /// # Errors
    /// As [`Decoder::decode`]. The word is then as it was.
    pub fn correct(&self, word: &mut [S]) -> Result<Correction> {
        self.correct_with(word, &[], &mut Workspace::new())
    }

    /// [`Decoder::correct`] with erasures, and with memory that is reused between words.
    ///
    /// # Errors
    /// As [`Decoder::decode_with_erasures`]. The word is then as it was.
    pub fn correct_with(
        &self,
        word: &mut [S],
        erasures: &[usize],
        workspace: &mut Workspace,
    ) -> Result<Correction> {
        self.code.check_length(word.len())?;
        self.engine.correct(self.code.wire(), word, erasures, workspace)
    }

    /// The nearest candidate that passes the caller's `test`, such as a checksum of the message.
    ///
    /// This makes a radius safe at which stray codewords are likely. The answer is `None` if no
    /// candidate passes, or if two pass at the least distance.
    ///
    /// # Errors
    /// As [`Decoder::decode_with_erasures`].
    pub fn pick(
        &self,
        word: &[S],
        erasures: &[usize],
        test: impl FnMut(&Candidate<S>) -> bool,
    ) -> Result<Option<Candidate<S>>> {
        let list = self.decode_with_erasures(word, erasures)?.into_candidates();
        let mut passing = list.into_iter().filter(test);
        let best = passing.next();
        Ok(best.filter(|best| passing.next().is_none_or(|next| next.distance() > best.distance())))
    }
}

fn xor<S: Symbol>(a: S, b: S) -> S {
    S::narrow(a.into() ^ b.into())
}

impl<S> fmt::Debug for Decoder<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let radius = self.engine.plan().radius();
        f.debug_struct("Decoder")
            .field("code", &self.code)
            .field("radius", &radius)
            .finish_non_exhaustive()
    }
}
