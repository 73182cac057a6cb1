//! What cyclic codes share: their locators, and systematic encoding by a generator polynomial.
//! Words are highest degree first, message then parity.

use listdec_gf::{Element, Field, primitive_element};
use listdec_poly::{Modulus, Poly};
use listdec_ratinterp::support::sort_distinct;
use once_cell::race::OnceBox;

use crate::CodeError;
use crate::error::Result;
use crate::parity_checks::ParityChecks;
use crate::validate::{check_elements, check_length, point_set, text};

/// Up to this many entries, a table of each message symbol's parity beats a division.
const MAX_PARITY_TABLE: usize = 1 << 18;

/// Rows of the table are padded to whole vectors.
const ROW_ALIGNMENT: usize = 32;

/// The given generator if it is an element, or else the smallest primitive element.
pub(crate) fn generator_or_default<F: Field>(
    field: &F,
    generator: Option<F::Elem>,
) -> Result<F::Elem> {
    check_elements(field, "generator", generator.as_slice())?;
    let generator = if generator.is_some() { generator } else { primitive_element(field) };
    generator.ok_or(CodeError::NoGenerator { order: field.order() })
}

/// `count` terms of `first`, `first·ratio`, `first·ratio²`, …
pub(crate) fn progression<F: Field>(
    field: &F,
    first: F::Elem,
    ratio: F::Elem,
    count: usize,
) -> Vec<F::Elem> {
    let mut terms = vec![first; count];
    for i in 1..count {
        terms[i] = field.mul(terms[i - 1], ratio);
    }
    terms
}

/// The locator of each position: the powers n − 1 down to 0 of `generator^root_step`.
pub(crate) fn locators<F: Field>(
    field: &F,
    n: usize,
    generator: F::Elem,
    root_step: u64,
) -> Result<Vec<F::Elem>> {
    check_length(&field.order(), n, 1)?;
    let mut powers = progression(field, field.one(), field.pow(generator, root_step), n);
    let mut order = usize::from(!generator.is_zero());
    while order > 0 && order < n && powers[order] != field.one() {
        order += 1;
    }
    if order < n {
        return Err(CodeError::GeneratorOrder { generator: text(&generator), root_step, order, n });
    }
    powers.reverse();
    Ok(powers)
}

/// The checks that a word vanishes at `count` consecutive powers of `step`, and those roots. The
/// first `data_at_top` symbols have the highest degrees of the full-length code, not of the word.
pub(crate) fn consecutive_checks<F: Field>(
    field: &F,
    mut locators: Vec<F::Elem>,
    (step, first_root): (F::Elem, u64),
    count: usize,
    data_at_top: usize,
) -> Result<(ParityChecks<F>, Vec<F::Elem>)> {
    let (n, first) = (locators.len(), field.pow(step, first_root));
    let mut weights = progression(field, field.one(), first, n);
    weights.reverse();
    // The degrees n − 1 down to n − k become −1 down to −k, modulo the full length.
    for (powers, base) in [(&mut locators, step), (&mut weights, first)] {
        let factor = field.inv(field.pow(base, n as u64)).expect("locators are not zero");
        field.scale(&mut powers[..data_at_top], factor);
    }
    let checks = ParityChecks::new(point_set(field, "locators", locators)?, weights, count);
    Ok((checks, progression(field, first, step, count)))
}

/// These roots and all their repeated p-th powers, once each. `None` if that makes `limit` or more.
pub(crate) fn with_conjugates<F: Field>(
    field: &F,
    p: u64,
    mut leaders: Vec<F::Elem>,
    limit: usize,
) -> Option<Vec<F::Elem>> {
    // The least of each class stands for it.
    for leader in &mut leaders {
        let mut conjugate = *leader;
        for _ in 1..field.degree() {
            conjugate = field.pow(conjugate, p);
            *leader = conjugate.min(*leader);
        }
    }
    sort_distinct(&mut leaders, Ord::cmp);
    let mut roots = Vec::new();
    for &leader in &leaders {
        let (start, mut conjugate) = (roots.len(), leader);
        while roots.len() == start || conjugate != leader {
            roots.push(conjugate);
            conjugate = field.pow(conjugate, p);
        }
        if roots.len() >= limit {
            return None;
        }
    }
    Some(roots)
}

pub(crate) struct CyclicEncoder<F: Field> {
    field: F,
    k: usize,
    roots: Vec<F::Elem>,
    /// Whether the message and the parity are each reversed.
    mirrored: bool,
    /// Built on first use, since a decoder never needs it.
    parity: OnceBox<Parity<F>>,
}

enum Parity<F: Field> {
    Table(Vec<F::Elem>),
    Division(Modulus<F>),
}

impl<F: Field> CyclicEncoder<F> {
    pub(crate) fn new(field: &F, k: usize, roots: Vec<F::Elem>) -> Self {
        Self { field: field.clone(), k, roots, mirrored: false, parity: OnceBox::new() }
    }

    /// For a message in the highest degrees of the full-length code. A cyclic shift puts it right
    /// below the parity, and that word backwards is an ordinary one for the inverse roots.
    pub(crate) fn with_data_at_top(field: &F, k: usize, mut roots: Vec<F::Elem>) -> Self {
        field.inv_pointwise(&mut roots);
        Self { mirrored: true, ..Self::new(field, k, roots) }
    }

    pub(crate) fn encode(&self, message: &[F::Elem]) -> Vec<F::Elem> {
        let (field, checks) = (&self.field, self.roots.len());
        let mut word = Vec::with_capacity(self.k + self.stride());
        word.extend_from_slice(message);
        if self.mirrored {
            word.reverse();
        }
        match self.parity.get_or_init(|| Box::new(self.build())) {
            Parity::Table(table) => {
                word.resize(self.k + self.stride(), field.zero());
                let (message, parity) = word.split_at_mut(self.k);
                field.combine_rows(parity, message, table, self.stride());
                word.truncate(self.k + checks);
            }
            Parity::Division(generator) => {
                word.resize(self.k + checks, field.zero());
                let mut shifted = word.clone();
                shifted.reverse();
                let remainder = generator.reduce(&Poly::new(shifted));
                for i in 0..checks {
                    word[self.k + checks - 1 - i] = field.neg(remainder.coeff(i));
                }
            }
        }
        if self.mirrored {
            word[..self.k].reverse();
            word[self.k..].reverse();
        }
        word
    }

    fn stride(&self) -> usize {
        self.roots.len().next_multiple_of(ROW_ALIGNMENT)
    }

    fn build(&self) -> Parity<F> {
        let (field, checks, stride) = (&self.field, self.roots.len(), self.stride());
        let generator = Poly::from_roots(field, &self.roots);
        if self.k * stride > MAX_PARITY_TABLE {
            return Parity::Division(
                Modulus::new(field, generator).expect("the generator is monic"),
            );
        }
        // The row of x^j is −x^j mod g, from j = n − k in the last row upwards.
        let mut tail = generator.coeffs()[..checks].to_vec();
        tail.reverse();
        let (mut table, mut row) = (vec![field.zero(); self.k * stride], tail.clone());
        for i in (0..self.k).rev() {
            table[i * stride..][..checks].copy_from_slice(&row);
            row.push(field.zero());
            let overflow = row.remove(0);
            field.axpy(&mut row, field.neg(overflow), &tail);
        }
        Parity::Table(table)
    }
}
