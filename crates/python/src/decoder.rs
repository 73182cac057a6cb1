//! Hard decoding of a batch. The threads pack their lists into flat arrays, so that Python makes no
//! object for a candidate until it is asked for one.

use listdec::Symbol;
use numpy::{Element, IntoPyArray, PyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

use crate::arrays::{Matrix, check, map_rows, with_rows, with_symbol_type};
use crate::code::{Code, PlanFields, plan_fields};
use crate::error::{Options, OrRaise, in_row, is_out_of_reach};

/// A word that is planned to take less is not worth handing to another thread.
const QUICK_SECONDS: f64 = 5e-3;

/// The lists of consecutive words.
struct Lists<S> {
    /// For each word, its number of candidates.
    counts: Vec<i64>,
    /// For each candidate, its distance.
    distances: Vec<i64>,
    codewords: Vec<S>,
    positions: Vec<u32>,
    error_values: Vec<S>,
    /// The rows that were not tried, with the reason.
    untried: Vec<(usize, String)>,
}

/// The fields of `listdec._batch.Lists`.
type Arrays<'py> = (
    Bound<'py, PyArray1<i64>>,
    Bound<'py, PyArray1<i64>>,
    Bound<'py, PyAny>,
    Bound<'py, PyArray1<u32>>,
    Bound<'py, PyAny>,
    Vec<(usize, String)>,
);

impl<S: Symbol + Element> Lists<S> {
    fn new(code: &listdec::Code, words: usize) -> Self {
        Self {
            counts: Vec::with_capacity(words),
            distances: Vec::with_capacity(words),
            codewords: Vec::with_capacity(words * code.length()),
            positions: Vec::new(),
            error_values: Vec::new(),
            untried: Vec::new(),
        }
    }

    fn push(&mut self, list: &[listdec::Candidate<S>]) {
        self.counts.push(list.len() as i64);
        for candidate in list {
            self.distances.push(candidate.distance() as i64);
            self.codewords.extend_from_slice(candidate.codeword());
            self.positions.extend(candidate.positions().iter().map(|&at| at as u32));
            self.error_values.extend_from_slice(candidate.error_values());
        }
    }

    fn into_arrays(self, py: Python<'_>) -> Arrays<'_> {
        let (counts, distances) = (self.counts.into_pyarray(py), self.distances.into_pyarray(py));
        let positions = self.positions.into_pyarray(py);
        let [codewords, values] =
            [self.codewords, self.error_values].map(|it| it.into_pyarray(py).into_any());
        (counts, distances, codewords, positions, values, self.untried)
    }
}

#[pyclass(frozen, module = "listdec._native")]
pub(crate) struct Decoder(Box<dyn Batches>);

#[pymethods]
impl Decoder {
    #[new]
    fn new(py: Python<'_>, code: &Code, options: Options) -> PyResult<Self> {
        fn boxed<S: Symbol + Element>(code: &Code, options: Options) -> listdec::Result<Decoder> {
            Ok(Decoder(Box::new(code.0.decoder_for::<S>(options.0)?)))
        }
        let build = with_symbol_type!(code.0.alphabet_size(), S => boxed::<S>);
        py.detach(|| build(code, options)).or_raise()
    }

    fn plan(&self) -> PlanFields {
        self.0.plan_fields()
    }

    /// The lists in pieces, in the order of the rows. `mask` has the shape of `words`.
    fn decode<'py>(
        &self,
        words: &Bound<'py, PyAny>,
        mask: Option<PyReadonlyArray2<'py, u8>>,
    ) -> PyResult<Vec<Arrays<'py>>> {
        self.0.lists(words, mask)
    }
}

/// A decoder for the narrowest type that holds its symbols, in which its lists are returned.
trait Batches: Send + Sync {
    fn plan_fields(&self) -> PlanFields;
    fn lists<'py>(
        &self,
        words: &Bound<'py, PyAny>,
        mask: Option<PyReadonlyArray2<'py, u8>>,
    ) -> PyResult<Vec<Arrays<'py>>>;
}

impl<S: Symbol + Element> Batches for listdec::Decoder<S> {
    fn plan_fields(&self) -> PlanFields {
        plan_fields(self.plan())
    }

    fn lists<'py>(
        &self,
        words: &Bound<'py, PyAny>,
        mask: Option<PyReadonlyArray2<'py, u8>>,
    ) -> PyResult<Vec<Arrays<'py>>> {
        let (py, plan) = (words.py(), self.plan());
        let mask = mask.as_ref().map(Matrix::new).transpose()?;
        let quick =
            mask.is_none() && plan.method().is_none() && plan.cost().seconds() < QUICK_SECONDS;
        let abreast = self.words_abreast();
        let pieces = with_rows(self.code(), words, |rows| {
            map_rows(py, (rows.count(), abreast), quick, |range, monitor| {
                check(monitor)?;
                let mut lists = Lists::new(self.code(), range.len());
                let (mut buffer, mut erasures) = (Vec::new(), Vec::new());
                let flags = |row| mask.as_ref().map_or(&[][..], |mask| mask.row(row));
                let mut settled = vec![None; range.len()];
                if abreast > 1 {
                    // A row with erasures, or one that cannot be read, is left for below.
                    let mut buffers = vec![Vec::new(); range.len()];
                    let read = |(row, buffer)| {
                        let is_whole = flags(row).iter().fold(0, |all, flag| all | flag) == 0;
                        rows.read(row, &[], buffer).ok().filter(|_| is_whole).unwrap_or_default()
                    };
                    let words = Vec::from_iter(range.clone().zip(&mut buffers).map(read));
                    self.settle(&words, &mut |at, candidate| settled[at] = Some(candidate));
                }
                for (row, settled) in range.zip(settled) {
                    if let Some(candidate) = settled {
                        lists.push(&[candidate]);
                        continue;
                    }
                    check(monitor)?;
                    let flags = flags(row);
                    erasures.clear();
                    erasures.extend((0..flags.len()).filter(|&at| flags[at] != 0));
                    let word = rows
                        .read(row, &erasures, &mut buffer)
                        .map_err(|e| in_row(row, rows.count(), e))?;
                    match self.decode_with(word, &erasures, monitor) {
                        Ok(decoding) => lists.push(decoding.candidates()),
                        Err(error) if is_out_of_reach(&error) => {
                            lists.push(&[]);
                            lists.untried.push((row, error.to_string()));
                        }
                        Err(error) => return Err(in_row(row, rows.count(), error)),
                    }
                }
                Ok(lists)
            })
        })?;
        Ok(pieces.into_iter().map(|lists| lists.into_arrays(py)).collect())
    }
}
