//! The forms of [`Poly`]'s methods that take any length from outside, and never panic.

use listdec_gf::{Element, Field};
use rand::Rng;

use crate::limit::check_len;
use crate::{Poly, PolyError};

/// Each is the method without `try_`, but fails with [`PolyError::DegreeOutOfRange`] if the result
/// has more than [`MAX_LEN`](crate::MAX_LEN) coefficients.
impl<E: Element> Poly<E> {
    /// [`Poly::monomial`], or an error if it is too long.
    pub fn try_monomial(coeff: E, degree: usize) -> Result<Self, PolyError> {
        Self::constant(coeff).try_shift_up(degree)
    }

    /// [`Poly::random`], or an error if it is too long.
    pub fn try_random<F: Field<Elem = E>, R: Rng + ?Sized>(
        field: &F,
        len: usize,
        rng: &mut R,
    ) -> Result<Self, PolyError> {
        check_len(len).map(|()| Self::random(field, len, rng))
    }

    /// [`Poly::shift_up`], or an error if it is too long.
    pub fn try_shift_up(&self, places: usize) -> Result<Self, PolyError> {
        check_len(self.shifted_len(places)).map(|()| self.shift_up(places))
    }

    /// [`Poly::reversed`], or an error if it is too long.
    pub fn try_reversed(&self, len: usize) -> Result<Self, PolyError> {
        check_len(self.reversed_len(len)).map(|()| self.reversed(len))
    }

    /// [`Poly::pow`], or an error if it is too long.
    pub fn try_pow<F: Field<Elem = E>>(&self, field: &F, exponent: u32) -> Result<Self, PolyError> {
        check_len(self.power_len(exponent)).map(|()| self.pow(field, exponent))
    }
}
