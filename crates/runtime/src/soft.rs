//! Soft-decision decoding and list recovery, for Reed-Solomon codes chosen at run time.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use listdec_codes as codes;
use listdec_engine::AnySoftDecoder;

use crate::{Code, Error, Monitor, Result, SoftCandidate, Unmonitored};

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
#[derive(Clone)]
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

impl fmt::Debug for SoftDecoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SoftDecoder").field("code", &self.code).finish_non_exhaustive()
    }
}
