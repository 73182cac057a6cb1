//! Soft-decision decoding and list recovery, for Reed-Solomon codes chosen at run time.

use std::fmt::Debug;
use std::sync::Arc;
use std::time::Duration;

use listdec_codes::{self as codes, GrsCode, ReedSolomon};
use listdec_gf::Field;

use crate::{Code, Error, Monitor, Result, Unmonitored};
use listdec_base::Symbol;
use listdec_base::support::Wire;

/// What a demodulator knows of each symbol of a word. It is checked when it is decoded.
#[derive(Clone, Debug, PartialEq)]
pub struct SoftWord {
    values: Vec<f64>,
    per_bit: bool,
}

impl SoftWord {
    /// n rows of q probabilities, row after row: entry v of row i is for symbol i being v.
    pub fn from_probabilities(values: Vec<f64>) -> Self {
        Self { values, per_bit: false }
    }

    /// n rows of m log-likelihood ratios ln(P(0)/P(1)), most significant bit first.
    pub fn from_bit_llrs(values: Vec<f64>) -> Self {
        Self { values, per_bit: true }
    }

    fn checked(&self, code: &Code) -> Result<codes::SoftWord> {
        let (wire, field) = (code.wire(), code.field());
        if self.per_bit && field.characteristic() != 2 {
            return Err(code.unsupported("soft input by the bit", "a binary field"));
        }
        let columns = if self.per_bit { field.degree().into() } else { field.order() };
        let (rows, found) = (code.length(), self.values.len());
        if columns.checked_mul(rows as u64) != Some(found as u64) {
            return Err(Error::SoftShape { found, rows, columns });
        }
        let columns = found / rows;
        let build = |values: &[f64]| match self.per_bit {
            true => codes::SoftWord::from_bit_llrs(columns, values),
            false => codes::SoftWord::from_probabilities(columns, values),
        };
        // Built as given first, so that a refusal names the user's row and column.
        let as_given = build(&self.values)?;
        if wire.is_plain() {
            return Ok(as_given);
        }
        let rows = wire.ordered(self.values.chunks(columns).collect());
        if !wire.dual {
            return Ok(build(&rows.concat())?);
        }
        // Bits on the wire are independent, but an element's own bits are sums of them.
        let mut values = Vec::with_capacity(256 * rows.len());
        for row in rows {
            let by_byte = if self.per_bit { &byte_probabilities(row) } else { row };
            values.extend((0..=255).map(|element| by_byte[usize::from(wire.byte_out(element))]));
        }
        Ok(codes::SoftWord::from_probabilities(256, &values)?)
    }
}

fn byte_probabilities(llrs: &[f64]) -> Vec<f64> {
    llrs.iter().fold(vec![1.0], |prefixes, llr| {
        let (zero, one) = (1.0 / (1.0 + (-llr).exp()), 1.0 / (1.0 + llr.exp()));
        prefixes.iter().flat_map(|prefix| [prefix * zero, prefix * one]).collect()
    })
}

/// Finds likely codewords from soft input. Made by [`Code::soft_decoder`]; cheap to clone.
#[derive(Clone, Debug)]
pub struct SoftDecoder {
    pub(crate) code: Code,
    pub(crate) engine: Arc<dyn AnySoftDecoder>,
}

impl SoftDecoder {
    /// The code that it decodes.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// Replaces the minute that is the limit on the planned work for one word.
    #[must_use]
    pub fn with_max_work(self, max_work: Duration) -> Self {
        Self { engine: self.engine.with_max_work(max_work), ..self }
    }

    /// The codewords found, likeliest first. Unlike a hard decoder's list, it has no radius within
    /// which it is complete; see [`codes::SoftDecoder`] for what is guaranteed.
    ///
    /// # Errors
    /// If the input has the wrong shape, a NaN or a negative probability, or the budget is
    /// past the limit on work.
    pub fn decode(&self, word: &SoftWord) -> Result<Vec<SoftCandidate>> {
        self.decode_with(word, &Unmonitored)
    }

    /// [`SoftDecoder::decode`], reporting progress to `monitor`.
    ///
    /// # Errors
    /// The same, or if `monitor` cancels.
    pub fn decode_with(
        &self,
        word: &SoftWord,
        monitor: &dyn Monitor,
    ) -> Result<Vec<SoftCandidate>> {
        self.engine.decode(self.code.wire(), &word.checked(&self.code)?, monitor)
    }
}

/// A codeword found from soft input. [`Code::message`] gives its message.
#[derive(Clone, Debug, PartialEq)]
pub struct SoftCandidate {
    codeword: Vec<u64>,
    positions: Vec<usize>,
    log_likelihood: f64,
}

impl SoftCandidate {
    /// The codeword.
    pub fn codeword(&self) -> &[u64] {
        &self.codeword
    }

    /// The codeword, owned.
    pub fn into_codeword(self) -> Vec<u64> {
        self.codeword
    }

    /// The natural logarithm of the product of its symbols' probabilities.
    pub fn log_likelihood(&self) -> f64 {
        self.log_likelihood
    }

    /// Where it differs from the likeliest symbols, ascending.
    pub fn positions(&self) -> &[usize] {
        &self.positions
    }

    /// The number of those positions.
    pub fn distance(&self) -> usize {
        self.positions.len()
    }
}

/// Any code that takes soft input.
pub(crate) trait AnySoftCode: Debug + Send + Sync {
    fn default_budget(&self) -> usize;
    fn decoder(&self, budget: usize) -> Result<Arc<dyn AnySoftDecoder>>;
    fn recover(&self, wire: Wire, choices: &[Vec<u64>], agreement: usize) -> Result<Vec<Vec<u64>>>;
}

macro_rules! take_soft_input {
    ($($code:ident),+) => {$(
        impl<F: Field<Elem: Symbol>> AnySoftCode for $code<F> {
            fn default_budget(&self) -> usize {
                self.default_soft_budget()
            }

            fn decoder(&self, budget: usize) -> Result<Arc<dyn AnySoftDecoder>> {
                Ok(Arc::new(self.soft_decoder(budget)?))
            }

            fn recover(
                &self,
                wire: Wire,
                choices: &[Vec<u64>],
                agreement: usize,
            ) -> Result<Vec<Vec<u64>>> {
                let found = $code::recover(self, &choices_in(wire, choices)?, agreement)?;
                let mut codewords: Vec<_> = found.iter().map(|word| wire.word_out(word)).collect();
                codewords.sort_unstable();
                Ok(codewords)
            }
        }
    )+};
}

take_soft_input!(GrsCode, ReedSolomon);

fn choices_in<S: Symbol>(wire: Wire, choices: &[Vec<u64>]) -> Result<Vec<Vec<S>>> {
    let alphabet_size = wire.alphabet_size;
    let convert = |(position, values): (usize, &Vec<u64>)| match values
        .iter()
        .find(|&&value| value >= alphabet_size)
    {
        Some(&value) => Err(Error::SymbolOutsideField { position, value, alphabet_size }),
        None => Ok(values.iter().map(|&value| wire.symbol_in(value)).collect()),
    };
    Ok(wire.ordered(choices.iter().enumerate().map(convert).collect::<Result<_>>()?))
}

/// Any [`codes::SoftDecoder`].
pub(crate) trait AnySoftDecoder: Debug + Send + Sync {
    fn with_max_work(&self, max_work: Duration) -> Arc<dyn AnySoftDecoder>;

    fn decode(
        &self,
        wire: Wire,
        word: &codes::SoftWord,
        monitor: &dyn Monitor,
    ) -> Result<Vec<SoftCandidate>>;
}

impl<F: Field<Elem: Symbol>> AnySoftDecoder for codes::SoftDecoder<F> {
    fn with_max_work(&self, max_work: Duration) -> Arc<dyn AnySoftDecoder> {
        Arc::new(self.clone().with_max_work(max_work))
    }

    fn decode(
        &self,
        wire: Wire,
        word: &codes::SoftWord,
        monitor: &dyn Monitor,
    ) -> Result<Vec<SoftCandidate>> {
        let convert = |candidate: &codes::SoftCandidate<F::Elem>| SoftCandidate {
            codeword: wire.word_out(candidate.codeword()),
            positions: wire.positions(candidate.positions(), candidate.codeword().len()),
            log_likelihood: candidate.log_likelihood(),
        };
        Ok(self.decode_with(word, monitor)?.iter().map(convert).collect())
    }
}
