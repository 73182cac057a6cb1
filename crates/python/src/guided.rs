//! Guided decoding of words whose errors are hinted at, or lie in a burst.

use listdec::{Answer, Evidence};
use pyo3::prelude::*;

use crate::arrays::{Symbols, check, map_rows, with_rows};
use crate::code::Code;
use crate::error::{Guidance, OrRaise, in_row};

/// An answer's codeword, positions, stray chance and method.
type Fields = (Symbols, Vec<usize>, f64, &'static str);

#[pyclass(frozen, module = "listdec._native")]
pub(crate) struct GuidedDecoder(listdec::Code, listdec::GuidedDecoder);

#[pymethods]
impl GuidedDecoder {
    #[new]
    fn new(py: Python<'_>, code: &Code, guidance: Guidance) -> PyResult<Self> {
        let decoder = py.detach(|| code.0.guided_decoder(guidance.0)).or_raise()?;
        Ok(Self(code.0.clone(), decoder))
    }

    /// The answer for each row. Without chances, its errors are taken for a burst.
    fn decode(
        &self,
        words: &Bound<'_, PyAny>,
        erasures: Vec<Vec<usize>>,
        chances: Option<Vec<Vec<f64>>>,
    ) -> PyResult<Vec<Option<Fields>>> {
        let fields = |answer: Answer| {
            let codeword = Symbols::new(self.0.alphabet_size(), answer.codeword());
            (
                codeword,
                answer.positions().to_vec(),
                answer.stray_chance(),
                answer.technique().name(),
            )
        };
        let pieces = with_rows::<u64, _>(&self.0, words, |rows| {
            map_rows(words.py(), (rows.count(), 1), false, |range, monitor| {
                let mut buffer = Vec::new();
                let decode = |row: usize| {
                    check(monitor)?;
                    let word = rows.read(row, &erasures[row], &mut buffer);
                    let word = word.map_err(|e| in_row(row, rows.count(), e))?;
                    let evidence = match &chances {
                        Some(chances) => Evidence::error_chances(word, &chances[row]),
                        None => Evidence::burst(word),
                    };
                    let answer = self.1.decode_with(&evidence.erasures(&erasures[row]), monitor);
                    Ok(answer.map_err(|e| in_row(row, rows.count(), e))?.map(fields))
                };
                range.map(decode).collect::<PyResult<Vec<_>>>()
            })
        })?;
        Ok(pieces.into_iter().flatten().collect())
    }
}
