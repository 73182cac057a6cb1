//! Remainders by a polynomial g of degree d that is used many times.
//!
//! A short g keeps the table of x^(d+i) mod g, so that a reduction is one kernel call of d²
//! operations. A long one keeps its inverse series, and a reduction is two products.

use listdec_gf::{Element, Field};

use crate::Poly;
use crate::division::{divide_by_blocks, reversed_inverse};
use crate::slices::{Padding, resized};
use crate::tuning::Tuning;

/// The rows `start · x^i mod g`, each padded to whole vectors.
#[derive(Clone, Debug)]
pub(crate) struct Multiples<E> {
    rows: Vec<E>,
    width: usize,
}

impl<E: Element> Multiples<E> {
    /// `count` rows, for a `start` of lower degree than `modulus`.
    pub(crate) fn new<F: Field<Elem = E>>(
        field: &F,
        modulus: &Poly<E>,
        start: &[E],
        count: usize,
    ) -> Self {
        let degree = modulus.len() - 1;
        let width = Padding::of(field).pad(degree);
        let wrapped = resized(&top_power(field, modulus), width);
        let mut rows = resized(start, count * width);
        for row in 1..count {
            let at = row * width;
            let top = rows[at - width + degree - 1];
            rows.copy_within(at - width..at - width + degree - 1, at + 1);
            field.axpy(&mut rows[at..], top, &wrapped);
        }
        Self { rows, width }
    }

    /// `low + Σ factors[i] · row(first + i·step)`.
    pub(crate) fn combine<F: Field<Elem = E>>(
        &self,
        field: &F,
        low: &[E],
        factors: &[E],
        (first, step): (usize, usize),
    ) -> Vec<E> {
        let mut sum = resized(low, self.width);
        field.combine_rows(&mut sum, factors, &self.rows[first * self.width..], step * self.width);
        sum
    }
}

/// `x^d mod g`, as d coefficients.
fn top_power<F: Field>(field: &F, modulus: &Poly<F::Elem>) -> Vec<F::Elem> {
    let mut tail = modulus.coeffs()[..modulus.len() - 1].to_vec();
    field.scale(&mut tail, field.neg(modulus.leading_inverse(field)));
    tail
}

#[derive(Clone, Debug)]
enum Precomputed<E> {
    Table(Multiples<E>),
    Inverse(Vec<E>),
}

/// A non-zero modulus with what speeds up division by it.
#[derive(Clone, Debug)]
pub(crate) struct Reducer<E> {
    modulus: Poly<E>,
    precomputed: Precomputed<E>,
}

impl<E: Element> Reducer<E> {
    pub(crate) fn new<F: Field<Elem = E>>(field: &F, modulus: Poly<E>, tuning: &Tuning) -> Self {
        let degree = modulus.len() - 1;
        let precomputed = if (1..=tuning.reduction_table).contains(&degree) {
            Precomputed::Table(Multiples::new(field, &modulus, &top_power(field, &modulus), degree))
        } else {
            Precomputed::Inverse(reversed_inverse(field, modulus.coeffs(), degree.max(1), tuning))
        };
        Self { modulus, precomputed }
    }

    pub(crate) fn modulus(&self) -> &Poly<E> {
        &self.modulus
    }

    pub(crate) fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    pub(crate) fn has_table(&self) -> bool {
        matches!(self.precomputed, Precomputed::Table(_))
    }

    pub(crate) fn reduce<F: Field<Elem = E>>(&self, field: &F, a: Poly<E>) -> Poly<E> {
        let degree = self.degree();
        if a.len() <= degree {
            return a;
        }
        match &self.precomputed {
            Precomputed::Inverse(inverse) => {
                divide_by_blocks(field, a.coeffs(), self.modulus.coeffs(), inverse).1
            }
            Precomputed::Table(table) => {
                // Horner's rule in x^d, in place.
                let mut rest = a.into_coeffs();
                for block in (1..rest.len().div_ceil(degree)).rev() {
                    let top = block * degree;
                    let (low, high) = rest[top - degree..].split_at(degree);
                    let sum = table.combine(field, low, high, (0, 1));
                    rest.truncate(top - degree);
                    rest.extend_from_slice(&sum[..degree]);
                }
                Poly::new(rest)
            }
        }
    }

    pub(crate) fn mul<F: Field<Elem = E>>(&self, field: &F, a: &Poly<E>, b: &Poly<E>) -> Poly<E> {
        self.reduce(field, a.mul(field, b))
    }

    /// The square of a reduced polynomial.
    pub(crate) fn square<F: Field<Elem = E>>(&self, field: &F, a: Poly<E>) -> Poly<E> {
        let (Precomputed::Table(table), true) = (&self.precomputed, field.is_binary()) else {
            return self.reduce(field, a.square(field));
        };
        // Only even powers occur, so only every other row.
        let degree = self.degree();
        let mut squares = a.into_coeffs();
        for c in &mut squares {
            *c = field.mul(*c, *c);
        }
        let (low, high) = squares.split_at(degree.div_ceil(2).min(squares.len()));
        let mut sum = table.combine(field, &[], high, (degree % 2, 2));
        for (i, &c) in low.iter().enumerate() {
            sum[2 * i] = field.add(sum[2 * i], c);
        }
        sum.truncate(degree);
        Poly::new(sum)
    }

    /// `base^⌊exponent / 2^skip⌋` for a reduced `base`; `exponent` is in limbs, lowest first.
    pub(crate) fn pow<F: Field<Elem = E>>(
        &self,
        field: &F,
        base: &Poly<E>,
        exponent: &[u64],
        skip: usize,
    ) -> Poly<E> {
        let mut power = base.clone();
        for i in (skip..top_bit(exponent)).rev() {
            power = self.square(field, power);
            if exponent[i / 64] >> (i % 64) & 1 == 1 {
                power = self.mul(field, &power, base);
            }
        }
        power
    }
}

/// For limbs with no zero on top.
fn top_bit(limbs: &[u64]) -> usize {
    64 * (limbs.len() - 1) + limbs[limbs.len() - 1].ilog2() as usize
}
