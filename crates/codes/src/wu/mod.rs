//! Wu's list decoders, as given in *the paper*: P. Beelen, T. Høholdt, J. S. R. Nielsen and Y. Wu,
//! "On Rational-Interpolation Based List-Decoding and List-Decoding Binary Goppa Codes", IEEE Trans.
//! Inf. Theory, 2013, DOI 10.1109/TIT.2013.2243800.
//!
//! [`grs`] is its Algorithm 1 and [`goppa`] its Algorithm 2; `worked_example.md` follows a word
//! through the first. docs/algorithms.md has the other references, and says where we depart from it.

pub(crate) mod bch_abreast;
mod berlekamp;
pub(crate) mod filling;
mod forney;
pub(crate) mod goppa;
pub(crate) mod goppa_code;
pub(crate) mod grs;
pub(crate) mod punctured;
