//! Joint decoding of the rows of an array.

use listdec::{JointAnswer, JointOptions, Radius, Word};
use numpy::PyReadonlyArray2;
use pyo3::prelude::*;

use crate::arrays::{Matrix, Symbols, with_rows};
use crate::code::Code;
use crate::error::{OrRaise, in_row, limit};
use crate::threads;

/// An answer's codeword, positions and stray chance, and whether it is joint.
type Fields = (Symbols, Vec<usize>, f64, bool);

/// The radius, the bad positions, the answers, and the words that were not checked.
type DecodingFields = (usize, Vec<usize>, Vec<Option<Fields>>, Vec<usize>);

#[pyclass(frozen, module = "listdec._native")]
pub(crate) struct JointDecoder(listdec::JointDecoder);

#[pymethods]
impl JointDecoder {
    #[new]
    fn new(
        py: Python<'_>,
        code: &Code,
        radius: &str,
        max_stray: Option<f64>,
        max_work: Option<f64>,
    ) -> PyResult<Self> {
        let radius = radius.parse::<Radius>().or_raise()?;
        let options = JointOptions::new().radius(radius).max_work(limit(max_work)?);
        let options = max_stray.map_or(options, |chance| options.max_stray(chance));
        py.detach(|| code.0.joint_decoder(options)).map(Self).or_raise()
    }

    fn radius(&self, words: usize) -> usize {
        self.0.radius(words)
    }

    /// `mask` has a flag for each symbol.
    fn decode(
        &self,
        words: &Bound<'_, PyAny>,
        mask: Option<PyReadonlyArray2<'_, u8>>,
    ) -> PyResult<DecodingFields> {
        let (code, mask) = (self.0.code(), mask.as_ref().map(Matrix::new).transpose()?);
        let group = with_rows::<u64, _>(code, words, |rows| {
            let mut buffer = Vec::new();
            let word = |row: usize| {
                let flags = mask.as_ref().map_or(&[][..], |mask| mask.row(row));
                let erasures: Vec<_> = (0..flags.len()).filter(|&at| flags[at] != 0).collect();
                let symbols = rows.read(row, &erasures, &mut buffer);
                let word = Word::new(
                    symbols.map_err(|e| in_row(row, rows.count(), e))?.to_vec(),
                    erasures,
                );
                code.check_word(&word).map_err(|e| in_row(row, rows.count(), e)).map(|()| word)
            };
            (0..rows.count()).map(word).collect::<PyResult<Vec<_>>>()
        })?;
        if !group.is_empty() {
            self.0.check_reach(group.len()).or_raise()?;
        }
        let decoding =
            threads::run(words.py(), |monitor| self.0.decode_with(&group, monitor))?.or_raise()?;
        let fields = |it: &JointAnswer| {
            let codeword = Symbols::new(code.alphabet_size(), it.codeword());
            (codeword, it.positions().to_vec(), it.stray_chance(), it.is_joint())
        };
        let answers = decoding.answers().iter().map(|it| it.as_ref().map(fields)).collect();
        let unchecked = (0..group.len())
            .filter(|&row| !decoding.answers()[row].as_ref().is_some_and(JointAnswer::is_checked))
            .collect();
        Ok((decoding.radius(), decoding.bad_positions().to_vec(), answers, unchecked))
    }
}
