//! Between NumPy's arrays of any integer type and the library's words.

use std::fmt::Display;
use std::ops::Range;

use listdec::{Error, Monitor, Symbol};
use numpy::{Element, IntoPyArray, PyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::error::refusal;
use crate::threads;

/// The rows of one task, unless the batch is too small to give each thread many tasks.
const TASK_ROWS: usize = 256;

/// The rows of a two-dimensional array, as words of `S`.
pub(crate) trait Rows<S>: Sync {
    fn count(&self) -> usize;

    /// A row: itself if it has the right type, or else a copy in `buffer`. Refuses a value that no
    /// `S` can hold, unless its position is erased.
    fn read<'a>(
        &'a self,
        row: usize,
        erasures: &[usize],
        buffer: &'a mut Vec<S>,
    ) -> Result<&'a [S], String>;
}

pub(crate) struct Matrix<'a, T> {
    values: &'a [T],
    rows: usize,
    columns: usize,
}

impl<'a, T: Element> Matrix<'a, T> {
    pub(crate) fn new(array: &'a PyReadonlyArray2<'_, T>) -> PyResult<Self> {
        let values = array.as_slice().ok().filter(|_| array.is_c_contiguous());
        let values = values.ok_or_else(|| refusal("the array is not aligned and in row order"))?;
        Ok(Self { values, rows: array.shape()[0], columns: array.shape()[1] })
    }

    pub(crate) fn row(&self, row: usize) -> &'a [T] {
        &self.values[row * self.columns..][..self.columns]
    }
}

/// An array of `S` itself.
impl<S: Element + Sync> Rows<S> for Matrix<'_, S> {
    fn count(&self) -> usize {
        self.rows
    }

    fn read<'a>(&'a self, row: usize, _: &[usize], _: &'a mut Vec<S>) -> Result<&'a [S], String> {
        Ok(self.row(row))
    }
}

/// An array of another type, for a code with this many symbols.
struct Converted<'a, T>(Matrix<'a, T>, u64);

impl<T: Element + Copy + Into<i128>, S: Symbol> Rows<S> for Converted<'_, T> {
    fn count(&self) -> usize {
        self.0.rows
    }

    fn read<'a>(
        &'a self,
        row: usize,
        erasures: &[usize],
        buffer: &'a mut Vec<S>,
    ) -> Result<&'a [S], String> {
        let (Self(matrix, alphabet_size), mut bits) = (self, 0);
        buffer.resize(matrix.columns, S::default());
        for (symbol, &value) in buffer.iter_mut().zip(matrix.row(row)) {
            let value = value.into() as u64;
            (*symbol, bits) = (S::narrow(value), bits | value);
        }
        // A negative value has the top bit, which only the largest fields let a symbol have.
        if bits >= *alphabet_size.min(&(1 << 63)) {
            for (position, value) in matrix.row(row).iter().map(|&value| value.into()).enumerate() {
                match u64::try_from(value) {
                    _ if erasures.binary_search(&position).is_ok() => {}
                    Err(_) => return Err(no_symbol(value, position)),
                    Ok(value) if value >= *alphabet_size => {
                        let alphabet_size = *alphabet_size;
                        return Err(Error::SymbolOutsideField { position, value, alphabet_size }
                            .to_string());
                    }
                    Ok(_) => {}
                }
            }
        }
        Ok(buffer)
    }
}

fn no_symbol(value: impl Display, position: usize) -> String {
    format!("the symbol {value} at position {position} is outside the field")
}

/// Calls `then` with the rows of a C-contiguous array of any integer type, as words of `code`.
pub(crate) fn with_rows<S: Symbol + Element, T>(
    code: &listdec::Code,
    array: &Bound<'_, PyAny>,
    then: impl FnOnce(&dyn Rows<S>) -> PyResult<T>,
) -> PyResult<T> {
    if let Ok(array) = array.extract::<PyReadonlyArray2<'_, S>>() {
        return then(&Matrix::new(&array)?);
    }
    macro_rules! try_types {
        ($($integer:ty),+) => {$(
            if let Ok(array) = array.extract::<PyReadonlyArray2<'_, $integer>>() {
                return then(&Converted(Matrix::new(&array)?, code.alphabet_size()));
            }
        )+};
    }
    try_types!(u8, u64, i64, u16, u32, i32, i16, i8);
    Err(refusal("expected a two-dimensional array of integers"))
}

/// The results of `task` on ranges that cover `0..rows`, in order, or the first error. It runs
/// without the GIL. A `quick` single row, which must not use rayon, stays on this thread. A range
/// is a multiple of the rows that are decoded `abreast`.
pub(crate) fn map_rows<T: Send>(
    py: Python<'_>,
    (rows, abreast): (usize, usize),
    quick: bool,
    task: impl Fn(Range<usize>, &dyn Monitor) -> PyResult<T> + Sync,
) -> PyResult<Vec<T>> {
    if quick && rows == 1 {
        return Ok(vec![py.detach(|| task(0..1, &listdec::Unmonitored))?]);
    }
    let results: Vec<_> = threads::run(py, |monitor| {
        let size = (rows / (64 * rayon::current_num_threads()))
            .clamp(1, TASK_ROWS)
            .next_multiple_of(abreast);
        let starts = (0..rows).into_par_iter().step_by(size).with_max_len(1);
        starts.map(|start| task(start..rows.min(start + size), monitor)).collect()
    })?;
    results.into_iter().collect()
}

/// Ends a task whose monitor has cancelled. The caller raises the reason in its place.
pub(crate) fn check(monitor: &dyn Monitor) -> PyResult<()> {
    if monitor.report(0.0).is_break() { Err(refusal("cancelled")) } else { Ok(()) }
}

/// Evaluates `$body` with `$symbol` as the narrowest type that holds an alphabet of this size.
macro_rules! with_symbol_type {
    ($alphabet_size:expr, $symbol:ident => $body:expr) => {
        match ($alphabet_size - 1).ilog2() {
            0..8 => {
                type $symbol = u8;
                $body
            }
            8..16 => {
                type $symbol = u16;
                $body
            }
            16..32 => {
                type $symbol = u32;
                $body
            }
            _ => {
                type $symbol = u64;
                $body
            }
        }
    };
}
pub(crate) use with_symbol_type;

/// Symbols in the narrowest type that holds their alphabet.
pub(crate) struct Symbols(Box<dyn Narrow>);

trait Narrow: Send {
    fn push_all(&mut self, symbols: &[u64]);
    fn into_array(self: Box<Self>, py: Python<'_>) -> Bound<'_, PyAny>;
}

impl<S: Symbol + Element> Narrow for Vec<S> {
    fn push_all(&mut self, symbols: &[u64]) {
        self.extend(symbols.iter().map(|&symbol| S::narrow(symbol)));
    }

    fn into_array(self: Box<Self>, py: Python<'_>) -> Bound<'_, PyAny> {
        (*self).into_pyarray(py).into_any()
    }
}

impl Symbols {
    pub(crate) fn new(alphabet_size: u64, symbols: &[u64]) -> Self {
        let mut this = with_symbol_type!(alphabet_size, S => Self(Box::new(Vec::<S>::new())));
        this.extend(symbols);
        this
    }

    pub(crate) fn extend(&mut self, symbols: &[u64]) {
        self.0.push_all(symbols);
    }
}

impl<'py> IntoPyObject<'py> for Symbols {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = std::convert::Infallible;

    fn into_pyobject(self, py: Python<'py>) -> Result<Self::Output, Self::Error> {
        Ok(self.0.into_array(py))
    }
}

/// The integers of a list, with zeros for its `None`s, and the positions of those.
#[pyfunction]
pub(crate) fn symbols<'py>(
    py: Python<'py>,
    items: Vec<Bound<'py, PyAny>>,
) -> PyResult<(Bound<'py, PyArray1<u64>>, Vec<usize>)> {
    let (mut values, mut erasures) = (vec![0; items.len()], Vec::new());
    for (position, item) in items.iter().enumerate() {
        if item.is_none() {
            erasures.push(position);
        } else if let Ok(value) = item.extract() {
            values[position] = value;
        } else if item.is_instance_of::<pyo3::types::PyInt>() || item.extract::<i64>().is_ok() {
            return Err(refusal(no_symbol(item, position)));
        } else {
            let kind = item.get_type().name()?;
            return Err(refusal(format_args!(
                "the symbol at position {position} has the type {kind}, and must be an integer"
            )));
        }
    }
    Ok((values.into_pyarray(py), erasures))
}
