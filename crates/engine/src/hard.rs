//! Codes and their hard decoders behind trait objects that speak a user's symbols.

use std::any::Any;
use std::sync::Arc;

use listdec_base::support::{Wire, sort_positions};
use listdec_base::{Result, Symbol};
use listdec_codes::support::Settled;
use listdec_codes::{self as codes, Code};

use listdec_codes::{
    Candidate, Correction, DecoderOptions, Decoding, JointOptions, Method, Monitor, Plan, Workspace,
};
use listdec_guided::{GuidedDecoder, GuidedError, GuidedOptions};

use crate::AnyJointDecoder;

/// Any [`Code`].
pub trait AnyCode: Any + Send + Sync {
    fn length(&self) -> usize;
    fn dimension(&self) -> usize;
    fn designed_distance(&self) -> usize;
    fn johnson_radius(&self) -> usize;
    fn stray_chance(&self, radius: usize, erasures: usize) -> f64;
    fn encode(&self, wire: Wire, message: &[u64]) -> Result<Vec<u64>>;
    fn message(&self, wire: Wire, codeword: &[u64]) -> Result<Vec<u64>>;
    fn syndromes(&self, wire: Wire, word: &[u64]) -> Result<Vec<u64>>;
    fn plan(&self, radius: usize, method: Method) -> Result<Plan>;
    fn decoder(&self, options: DecoderOptions) -> Result<Box<dyn Any>>;
    fn joint_decoder(&self, options: JointOptions) -> Result<Arc<dyn AnyJointDecoder>>;
    fn guided(&self, wire: Wire, options: GuidedOptions) -> Result<GuidedDecoder, GuidedError>;
}

impl<C: Code<Symbol: Symbol, Syndrome: Symbol>> AnyCode for C {
    fn length(&self) -> usize {
        Code::length(self)
    }

    fn dimension(&self) -> usize {
        Code::dimension(self)
    }

    fn designed_distance(&self) -> usize {
        Code::designed_distance(self)
    }

    fn johnson_radius(&self) -> usize {
        Code::johnson_radius(self)
    }

    fn stray_chance(&self, radius: usize, erasures: usize) -> f64 {
        Code::stray_chance(self, radius, erasures)
    }

    fn encode(&self, wire: Wire, message: &[u64]) -> Result<Vec<u64>> {
        Ok(wire.word_out(&Code::encode(self, &wire.word_in(message, &[])?)?))
    }

    fn message(&self, wire: Wire, codeword: &[u64]) -> Result<Vec<u64>> {
        Ok(wire.word_out(&Code::message(self, &wire.word_in(codeword, &[])?)?))
    }

    fn syndromes(&self, wire: Wire, word: &[u64]) -> Result<Vec<u64>> {
        Ok(Wire::PLAIN.word_out(&Code::syndromes(self, &wire.word_in(word, &[])?)?))
    }

    fn plan(&self, radius: usize, method: Method) -> Result<Plan> {
        Ok(Code::plan(self, radius, method)?)
    }

    fn decoder(&self, options: DecoderOptions) -> Result<Box<dyn Any>> {
        Ok(Box::new(Code::decoder(self, options)?))
    }

    fn joint_decoder(&self, options: JointOptions) -> Result<Arc<dyn AnyJointDecoder>> {
        Ok(Arc::new(Code::joint_decoder(self, options)?))
    }

    fn guided(&self, wire: Wire, options: GuidedOptions) -> Result<GuidedDecoder, GuidedError> {
        GuidedDecoder::with_convention(self, options, wire.convention())
    }
}

/// Any [`codes::Decoder`], for words of `S`.
pub trait AnyDecoder<S>: Send + Sync {
    fn plan(&self) -> &Plan;
    fn decode(
        &self,
        wire: Wire,
        word: &[S],
        erasures: &[usize],
        monitor: &dyn Monitor,
    ) -> Result<Decoding<S>>;
    fn correct(
        &self,
        wire: Wire,
        word: &mut [S],
        erasures: &[usize],
        workspace: &mut Workspace,
    ) -> Result<Correction>;

    /// How many words are decoded in lockstep.
    fn lanes(&self) -> usize {
        1
    }

    /// Adds the errors of the words that can be decoded in lockstep, for their lists or the `nearest`.
    fn settle(&self, _: Wire, _words: &[&[S]], _nearest: bool, _: &mut Settled<S>) {}
}

/// What [`AnyCode::decoder`] gave, whichever integer type its own symbols have.
pub fn for_symbols<S: Symbol>(decoder: Box<dyn Any>) -> Arc<dyn AnyDecoder<S>> {
    fn typed<N: Symbol, S: Symbol>(decoder: &dyn Any) -> Option<Arc<dyn AnyDecoder<S>>> {
        Some(Arc::new(decoder.downcast_ref::<codes::Decoder<N>>()?.clone()))
    }
    // That of a wide prime is behind the trait already.
    if let Some(decoder) = decoder.downcast_ref::<Arc<dyn AnyDecoder<S>>>() {
        return decoder.clone();
    }
    let widths = [typed::<u8, S>, typed::<u16, S>, typed::<u32, S>, typed::<u64, S>];
    widths.iter().find_map(|typed| typed(&*decoder)).expect("a symbol has one of four types")
}

/// The same for `u64`, compiled here.
pub fn for_wide_symbols(decoder: Box<dyn Any>) -> Arc<dyn AnyDecoder<u64>> {
    for_symbols(decoder)
}

/// The decoder itself, if words need no conversion for it.
fn direct<N: Symbol, S: Symbol>(
    decoder: &codes::Decoder<N>,
    wire: Wire,
) -> Option<&codes::Decoder<S>> {
    (decoder as &dyn Any).downcast_ref().filter(|_| wire.is_plain())
}

/// The number and the bytes of each word that has this length and nothing larger than a byte.
fn as_bytes<'a, S: Symbol>(
    words: &[&'a [S]],
    length: usize,
    buffer: &'a mut Vec<u8>,
) -> Vec<(usize, &'a [u8])> {
    buffer.resize(if size_of::<S>() > 1 { words.len() * length } else { 0 }, 0);
    let mut spare = buffer.chunks_exact_mut(length);
    let mut narrow = |word: &[S]| {
        let (bytes, mut bits) = (spare.next()?, 0);
        for (byte, &symbol) in bytes.iter_mut().zip(word) {
            (*byte, bits) = (symbol.into() as u8, bits | symbol.into());
        }
        (bits <= 0xff).then_some(&*bytes)
    };
    let whole = words.iter().enumerate().filter(|it| it.1.len() == length);
    whole.filter_map(|(at, word)| Some((at, S::as_bytes(word).or_else(|| narrow(word))?))).collect()
}

impl<N: Symbol, S: Symbol> AnyDecoder<S> for codes::Decoder<N> {
    fn plan(&self) -> &Plan {
        codes::Decoder::plan(self)
    }

    fn lanes(&self) -> usize {
        self.lockstep(true).map_or(1, |it| it.kernel.lanes())
    }

    fn settle(&self, wire: Wire, words: &[&[S]], nearest: bool, settled: &mut Settled<S>) {
        // Only codes over bytes have a lockstep.
        let Some(of_bytes) = (self as &dyn Any).downcast_ref::<codes::Decoder<u8>>() else {
            return;
        };
        let Some(lockstep) = of_bytes.lockstep(nearest).filter(|it| it.pays_for(words.len()))
        else {
            return;
        };
        let mut narrowed = Vec::new();
        let mut valid = as_bytes(words, lockstep.length, &mut narrowed);
        valid.retain(|it| of_bytes.takes(it.1));
        lockstep.decode(&valid, (wire.reversed, wire.basis()), |at, errors| {
            let error = |index| {
                let (position, value) = errors[wire.position(index, errors.len())];
                (wire.position(position.into(), lockstep.length) as u8, wire.symbol_out(value))
            };
            settled.push(at, (0..errors.len()).map(error));
        });
    }

    fn decode(
        &self,
        wire: Wire,
        word: &[S],
        erasures: &[usize],
        monitor: &dyn Monitor,
    ) -> Result<Decoding<S>> {
        if let Some(decoder) = direct(self, wire) {
            return decoder
                .decode_with(word, erasures, monitor)
                .map_err(|e| wire.blame(e, word, erasures));
        }
        let erased = wire.positions(erasures, word.len());
        let decoding = self.decode_with(&wire.word_in(word, erasures)?, &erased, monitor)?;
        let mut candidates = Vec::with_capacity(decoding.candidates().len());
        for candidate in decoding.candidates() {
            let positions = wire.positions(candidate.positions(), word.len());
            let (codeword, values) = (candidate.codeword(), candidate.error_values());
            candidates.push(Candidate::new(
                wire.word_out(codeword),
                positions,
                wire.word_out(values),
            ));
        }
        Ok(Decoding::new(decoding.radius(), candidates))
    }

    fn correct(
        &self,
        wire: Wire,
        word: &mut [S],
        erasures: &[usize],
        workspace: &mut Workspace,
    ) -> Result<Correction> {
        if let Some(decoder) = direct(self, wire) {
            return decoder
                .correct_with(word, erasures, workspace)
                .map_err(|e| wire.blame(e, word, erasures));
        }
        let (mut converted, erased) =
            (wire.word_in(word, erasures)?, wire.positions(erasures, word.len()));
        let mut correction = self.correct_with(&mut converted, &erased, workspace)?;
        if let Correction::Corrected { changed, .. } = &mut correction {
            // An erased symbol outside the alphabet was converted to zero, which may be right.
            changed.extend(erased);
            *changed = wire.positions(changed, word.len());
            sort_positions(changed);
            changed.retain(|&at| {
                let symbol = wire.symbol_out(converted[wire.position(at, word.len())]);
                std::mem::replace(&mut word[at], symbol) != symbol
            });
        }
        Ok(correction)
    }
}
