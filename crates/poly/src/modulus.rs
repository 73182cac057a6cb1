//! [`Modulus`]: products and square roots modulo a fixed polynomial g.
//!
//! In characteristic 2 every a is a₀² + x·a₁², so √a = a₀ + √x·a₁; and g ≡ 0 gives √x = g₀/g₁.

use listdec_gf::{Element, Field};
use once_cell::race::OnceBox;

use crate::reducer::{Multiples, Reducer};
use crate::slices::zeros;
use crate::tuning::Tuning;
use crate::{Poly, PolyError};

/// A non-zero polynomial, prepared for many operations modulo it.
#[derive(Clone, Debug)]
pub struct Modulus<F: Field> {
    field: F,
    reducer: Reducer<F::Elem>,
    root_of_x: OnceBox<Result<RootOfX<F::Elem>, PolyError>>,
}

#[derive(Clone, Debug)]
enum RootOfX<E> {
    Table(Multiples<E>),
    Plain(Poly<E>),
}

impl<F: Field> Modulus<F> {
    /// Prepares `poly`, at the cost of a few divisions by it.
    ///
    /// # Errors
    ///
    /// [`PolyError::DivisionByZero`] if `poly` is zero.
    pub fn new(field: &F, poly: Poly<F::Elem>) -> Result<Self, PolyError> {
        Self::tuned(field, poly, Tuning::of(field))
    }

    pub(crate) fn tuned(
        field: &F,
        poly: Poly<F::Elem>,
        tuning: &Tuning,
    ) -> Result<Self, PolyError> {
        if poly.is_zero() {
            return Err(PolyError::DivisionByZero);
        }
        let reducer = Reducer::new(field, poly, tuning);
        Ok(Self { field: field.clone(), reducer, root_of_x: OnceBox::new() })
    }

    /// The modulus, as it was given.
    pub fn poly(&self) -> &Poly<F::Elem> {
        self.reducer.modulus()
    }

    /// The remainder of `a`.
    pub fn reduce(&self, a: &Poly<F::Elem>) -> Poly<F::Elem> {
        self.reducer.reduce(&self.field, a.clone())
    }

    /// The remainder of `a · b`.
    pub fn mul(&self, a: &Poly<F::Elem>, b: &Poly<F::Elem>) -> Poly<F::Elem> {
        self.reducer.mul(&self.field, a, b)
    }

    /// The one remainder whose square is congruent to `a`.
    ///
    /// # Errors
    ///
    /// [`PolyError::OddCharacteristic`] outside characteristic 2, and
    /// [`PolyError::NotSquareFree`] if the modulus has a repeated factor.
    pub fn sqrt(&self, a: &Poly<F::Elem>) -> Result<Poly<F::Elem>, PolyError> {
        let field = &self.field;
        let root = self.root_of_x.get_or_init(|| Box::new(self.find_root_of_x()));
        let root = root.as_ref().map_err(Clone::clone)?;
        let [even, odd] = split_square(field, &self.reduce(a));
        Ok(match root {
            RootOfX::Table(table) => {
                Poly::new(table.combine(field, even.coeffs(), odd.coeffs(), (0, 1)))
            }
            RootOfX::Plain(root) => even.add(field, &self.mul(&odd, root)),
        })
    }

    fn find_root_of_x(&self) -> Result<RootOfX<F::Elem>, PolyError> {
        let (field, degree) = (&self.field, self.reducer.degree());
        if !field.is_binary() {
            return Err(PolyError::OddCharacteristic { characteristic: field.characteristic() });
        }
        // g₁² is the derivative of g, so it is invertible just if g is square-free.
        let [even, odd] = split_square(field, self.poly());
        let inverse =
            odd.inv_mod(field, self.poly()).map_err(|_| PolyError::NotSquareFree { degree })?;
        let root = self.mul(&even, &inverse);
        Ok(if self.reducer.has_table() {
            RootOfX::Table(Multiples::new(field, self.poly(), root.coeffs(), degree / 2))
        } else {
            RootOfX::Plain(root)
        })
    }
}

/// a₀ and a₁ with a = a₀² + x·a₁².
fn split_square<F: Field>(field: &F, a: &Poly<F::Elem>) -> [Poly<F::Elem>; 2] {
    let (mut even, mut odd) = (zeros(a.len().div_ceil(2)), zeros(a.len() / 2));
    for (i, &c) in a.coeffs().iter().enumerate() {
        let part = if i % 2 == 0 { &mut even } else { &mut odd };
        part[i / 2] = field.sqrt(c).expect("the characteristic is 2");
    }
    [Poly::new(even), Poly::new(odd)]
}

impl<E: Element> Poly<E> {
    /// The square root modulo a square-free `modulus`, in characteristic 2.
    ///
    /// For more than one root, keep a [`Modulus`].
    ///
    /// # Errors
    ///
    /// Those of [`Modulus::new`] and [`Modulus::sqrt`].
    pub fn sqrt_mod<F: Field<Elem = E>>(
        &self,
        field: &F,
        modulus: &Self,
    ) -> Result<Self, PolyError> {
        Modulus::new(field, modulus.clone())?.sqrt(self)
    }
}
