//! Points xⱼ = a·r^j, as in every cyclic code: evaluation is one product, the rest is linear.
//!
//! With T(i) = i(i − 1)/2, the identity i·j = T(i + j) − T(i) − T(j) turns the Vandermonde matrix
//! into a Hankel matrix between two diagonal ones. Below, Fₖ = (1 − r)(1 − r²)…(1 − r^k).

use listdec_gf::{Element, Field};
use once_cell::race::OnceBox;

use crate::Poly;
use crate::mul::middle_product;
use crate::slices::{inverse, powers, reversed, running_products};
use crate::tuning::product_cost;

#[derive(Clone)]
pub(super) struct Geometric<E> {
    first: E,
    ratio: E,
    len: usize,
    chirp: OnceBox<Chirp<E>>,
}

#[derive(Clone)]
struct Chirp<E> {
    /// r^T(i) for i < 2n.
    hankel: Vec<E>,
    /// r^−T(j).
    point_factors: Vec<E>,
    /// a^i · r^−T(i).
    power_factors: Vec<E>,
}

impl<E: Element> Geometric<E> {
    /// The progression that distinct `points` form, if they do and none is zero.
    pub(super) fn detect<F: Field<Elem = E>>(field: &F, points: &[E]) -> Option<Self> {
        let &[first, second, ..] = points else { return None };
        let ratio = field.div(second, first).filter(|ratio| !ratio.is_zero())?;
        for i in 2..points.len() {
            if field.mul(points[i - 1], ratio) != points[i] {
                return None;
            }
        }
        Some(Self { first, ratio, len: points.len(), chirp: OnceBox::new() })
    }

    pub(super) fn cost<F: Field<Elem = E>>(&self, field: &F, len: usize) -> f64 {
        // A cyclic transform lets the unwanted ends of the product overlap; an additive one cannot.
        product_cost(field, len, if field.is_binary() { self.len + len } else { self.len })
    }

    /// For 1 to n coefficients.
    pub(super) fn evaluate<F: Field<Elem = E>>(&self, field: &F, coeffs: &[E]) -> Vec<E> {
        let chirp = self.chirp(field);
        chirp.apply(field, coeffs, &chirp.power_factors, &chirp.point_factors)
    }

    /// For 1 to n sums.
    pub(super) fn power_sums<F: Field<Elem = E>>(
        &self,
        field: &F,
        weights: &[E],
        count: usize,
    ) -> Vec<E> {
        let chirp = self.chirp(field);
        chirp.apply(field, weights, &chirp.point_factors, &chirp.power_factors[..count])
    }

    fn chirp<F: Field<Elem = E>>(&self, field: &F) -> &Chirp<E> {
        self.chirp.get_or_init(|| {
            let hankel = triangular_powers(field, self.ratio, 2 * self.len);
            let inverse = inverse(field, self.ratio);
            let point_factors = triangular_powers(field, inverse, self.len);
            let mut power_factors = powers(field, self.first, self.len);
            field.mul_pointwise(&mut power_factors, &point_factors);
            Box::new(Chirp { hankel, point_factors, power_factors })
        })
    }

    /// F₀, …, Fₙ. Only the last can be zero, as the points are distinct.
    fn factorials<F: Field<Elem = E>>(&self, field: &F) -> Vec<E> {
        let mut factors = vec![field.one(); self.len];
        field.sub_pointwise(&mut factors, &powers(field, self.ratio, self.len + 1)[1..]);
        running_products(field, &factors)
    }

    /// By the q-binomial theorem, x^(n−k) has the coefficient (−a)^k · r^T(k) · Fₙ/(Fₖ·Fₙ₋ₖ).
    pub(super) fn vanishing<F: Field<Elem = E>>(&self, field: &F) -> Poly<E> {
        let (n, factorials) = (self.len, self.factorials(field));
        let mut binomials = mirrored_products(field, &factorials);
        field.inv_pointwise(&mut binomials);
        field.scale(&mut binomials, factorials[n]);
        (binomials[0], binomials[n]) = (field.one(), field.one());

        let mut negated_points = powers(field, self.ratio, n);
        field.scale(&mut negated_points, field.neg(self.first));
        field.mul_pointwise(&mut binomials, &running_products(field, &negated_points));
        binomials.reverse();
        Poly::new(binomials)
    }

    /// Π (xⱼ − xₕ) over h ≠ j, which is a^(n−1) · Fⱼ·Fₙ₋₁₋ⱼ · Π (−r^(n−2−h)) over h < j.
    pub(super) fn difference_products<F: Field<Elem = E>>(&self, field: &F) -> Vec<E> {
        let n = self.len;
        let mut products = mirrored_products(field, &self.factorials(field)[..n]);
        let mut steps = reversed(&powers(field, self.ratio, n - 1));
        field.scale(&mut steps, field.neg(field.one()));
        field.mul_pointwise(&mut products, &running_products(field, &steps));
        field.scale(&mut products, field.pow(self.first, n as u64 - 1));
        products
    }
}

impl<E: Element> Chirp<E> {
    /// `after[j] · Σᵢ hankel[i + j] · before[i] · input[i]`.
    fn apply<F: Field<Elem = E>>(
        &self,
        field: &F,
        input: &[E],
        before: &[E],
        after: &[E],
    ) -> Vec<E> {
        let mut scaled = input.to_vec();
        field.mul_pointwise(&mut scaled, before);
        scaled.reverse();
        let range = input.len() - 1..input.len() - 1 + after.len();
        let mut output = middle_product(field, &scaled, &self.hankel[..range.end], range);
        field.mul_pointwise(&mut output, after);
        output
    }
}

/// `base^T(i)` for `i < count`.
fn triangular_powers<F: Field>(field: &F, base: F::Elem, count: usize) -> Vec<F::Elem> {
    // Doubling by T(k + i) = T(k) + T(i) + k·i leaves the work to the kernels.
    let mut values = running_products(field, &powers(field, base, (count - 1).min(32)));
    while values.len() < count {
        let known = values.len();
        let mut next = powers(field, field.pow(base, known as u64), known.min(count - known));
        field.mul_pointwise(&mut next, &values);
        field.scale(&mut next, field.mul(values[known - 1], field.pow(base, known as u64 - 1)));
        values.append(&mut next);
    }
    values
}

/// Each value times the one as far from the other end.
fn mirrored_products<F: Field>(field: &F, values: &[F::Elem]) -> Vec<F::Elem> {
    let mut products = reversed(values);
    field.mul_pointwise(&mut products, values);
    products
}
