//! [`RationalFunction`]: one answer.

use listdec_gf::{Element, Field};
use listdec_poly::Poly;

/// A rational function in lowest terms, with the points that it passes through.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RationalFunction<E> {
    positions: Vec<usize>,
    numerator: Poly<E>,
    denominator: Poly<E>,
}

impl<E: Element> RationalFunction<E> {
    /// The two polynomials are coprime.
    pub(crate) fn new<F: Field<Elem = E>>(
        field: &F,
        mut numerator: Poly<E>,
        mut denominator: Poly<E>,
        positions: Vec<usize>,
    ) -> Self {
        let leading = denominator.leading().or(numerator.leading());
        if let Some(leading) = leading
            && leading != field.one()
        {
            let unit = field.inv(leading).expect("a leading coefficient is not zero");
            (numerator, denominator) =
                (numerator.scale(field, unit), denominator.scale(field, unit));
        }
        Self { positions, numerator, denominator }
    }

    /// The numerator. It is 1 for the function ∞.
    pub fn numerator(&self) -> &Poly<E> {
        &self.numerator
    }

    /// The denominator, which is monic, or zero for the function ∞.
    pub fn denominator(&self) -> &Poly<E> {
        &self.denominator
    }

    /// The indices of the points that the function passes through, in increasing order.
    pub fn positions(&self) -> &[usize] {
        &self.positions
    }
}
