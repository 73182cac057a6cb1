//! `listdec._native`, the compiled half of the Python package. It is private: the classes that
//! users see, with their documentation, are in `python/listdec`.

mod arrays;
mod code;
mod decoder;
mod error;
mod fork;
mod frames;
mod guided;
mod joint;
mod simulate;
mod soft;
mod threads;

#[pyo3::pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        arrays::symbols,
        code::Code,
        decoder::Decoder,
        frames::{layout, layouts, protect, read_erasures, repair},
        guided::GuidedDecoder,
        joint::JointDecoder,
        simulate::{Curves, Simulation},
        soft::SoftDecoder,
        threads::set_threads,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        crate::fork::prepare(module)
    }
}
