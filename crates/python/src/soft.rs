//! Soft decoding of a batch.

use listdec::{SoftCandidate, SoftWord};
use numpy::{PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;

use crate::arrays::{Matrix, Symbols, check, map_rows};
use crate::code::Code;
use crate::error::{Guidance, OrRaise, is_out_of_reach, refusal};

/// A candidate's codeword, positions, log-likelihood, stray chance and method.
type Fields = (Symbols, Vec<usize>, f64, f64, &'static str);

#[pyclass(frozen, module = "listdec._native")]
pub(crate) struct SoftDecoder(listdec::SoftDecoder);

#[pymethods]
impl SoftDecoder {
    #[new]
    fn new(
        py: Python<'_>,
        code: &Code,
        budget: Option<usize>,
        guidance: Guidance,
    ) -> PyResult<Self> {
        let decoder = py.detach(|| code.0.guided_soft_decoder(guidance.0, budget)).or_raise()?;
        Ok(Self(decoder.with_max_work(guidance.1)))
    }

    fn budget(&self) -> Option<usize> {
        self.0.budget()
    }

    /// The list for each row, which holds all the values of one word.
    fn decode(
        &self,
        words: PyReadonlyArray2<'_, f64>,
        per_bit: bool,
    ) -> PyResult<Vec<Vec<Fields>>> {
        let (rows, count) = (Matrix::new(&words)?, words.shape()[0]);
        let soft_word =
            if per_bit { SoftWord::from_bit_llrs } else { SoftWord::from_probabilities };
        let fields = |candidate: &SoftCandidate| {
            let codeword = Symbols::new(self.0.code().alphabet_size(), candidate.codeword());
            let (chance, method) = (candidate.stray_chance(), candidate.technique().name());
            (codeword, candidate.positions().to_vec(), candidate.log_likelihood(), chance, method)
        };
        let pieces = map_rows(words.py(), (count, 1), false, |range, monitor| {
            let decode = |row| {
                check(monitor)?;
                match self.0.decode_with(&soft_word(rows.row(row).to_vec()), monitor) {
                    Err(error) if count > 1 && !is_out_of_reach(&error) => {
                        Err(refusal(format_args!("word {row}: {error}")))
                    }
                    list => Ok(list.or_raise()?.iter().map(fields).collect()),
                }
            };
            range.map(decode).collect::<PyResult<Vec<_>>>()
        })?;
        Ok(pieces.into_iter().flatten().collect())
    }
}
