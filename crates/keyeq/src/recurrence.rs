//! The shortest linear recurrence of a sequence.
//!
//! With R the N terms in reverse, c generates them just if deg(c·R mod x^N) < deg c: a key equation
//! of order 0. The Berlekamp–Massey algorithm (Massey, "Shift-register synthesis and BCH decoding",
//! 1969) solves it term by term. The Euclidean algorithm does too, and has a quasi-linear form.

use listdec_gf::Field;
use listdec_poly::Poly;

use crate::groebner_basis;

/// The characteristic polynomial of a shortest linear recurrence that generates `sequence`.
///
/// It is monic, its degree L is the linear complexity, and `Σ cⱼ·sequence[i + j] = 0` wherever all
/// the terms exist. The connection polynomial of the shift register is `.reversed(L + 1)`. It is
/// unique if there are at least 2L terms.
pub fn berlekamp_massey<F: Field>(field: &F, sequence: &[F::Elem]) -> Poly<F::Elem> {
    let modulus = Poly::monomial(field.one(), sequence.len());
    let reversed = Poly::from(sequence).reversed(sequence.len());
    let basis = groebner_basis(field, &modulus, &reversed, 0).expect("a power of x is not zero");
    basis.second.multiplier.monic(field)
}
