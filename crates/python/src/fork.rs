//! What our dependencies set up on first use is set up on import instead.
//!
//! They do it under locks, and PyO3 releases the GIL as it takes one. A child that another thread
//! forked just then would wait for ever. Our own cells never wait. `intern!` and a derived
//! `FromPyObject` with named fields make more such locks, so this crate uses neither.

use numpy::{IntoPyArray, PyArrayMethods, PyReadonlyArray2};
use pyo3::PyTypeInfo;
use pyo3::prelude::*;

use crate::error::{Error, OutOfReachError};

pub(crate) fn prepare(module: &Bound<'_, PyModule>) -> PyResult<()> {
    let py = module.py();

    // The queues of every rayon pool share it.
    crossbeam_epoch::default_collector();

    // NumPy's interface, the type that owns a vector's memory, and the record of borrows.
    let array = vec![0u8].into_pyarray(py);
    array.try_readonly()?;

    // Our exceptions, and what PyO3 needs to refuse an argument of the wrong type.
    Error::type_object(py).name()?;
    OutOfReachError::type_object(py).fully_qualified_name()?;
    drop(array.extract::<PyReadonlyArray2<'_, u8>>());
    drop(module.getattr("symbols")?.call1((py.None(),)));
    Ok(())
}
