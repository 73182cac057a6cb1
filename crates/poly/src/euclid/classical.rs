//! The quadratic Euclidean algorithm, in place.
//!
//! A row lies in one run of memory: a zero, a slot for each cofactor, the remainder, padding. A
//! division with a linear quotient is then a single kernel call on whole vectors.

use listdec_gf::{Element, Field};

use crate::Poly;
use crate::slices::{Padding, inverse, trimmed, zeros};

/// The two rows at which a run has stopped.
pub(super) struct RowPair<E> {
    buffer: Vec<E>,
    /// Where each row starts, after its zero.
    starts: [usize; 2],
    /// The number of coefficients in each remainder.
    lens: [usize; 2],
    slot: usize,
    /// The offset of the remainder in a row.
    base: usize,
}

impl<E: Element> RowPair<E> {
    /// Divides until the second remainder has degree below `bound`, keeping no cofactor, v, or v
    /// and u. Neither input has a zero on top, and `b` is no longer than `a` unless values
    /// outside the field have upset the degrees.
    pub(super) fn run<F: Field<Elem = E>>(
        field: &F,
        a: &[E],
        b: &[E],
        bound: usize,
        cofactors: usize,
    ) -> Self {
        let (padding, longest) = (Padding::of(field), a.len().max(b.len()));
        // A cofactor's degree is deg a less that of the remainder before, which is at least `bound`.
        let slot = longest.saturating_sub(bound).max(1);
        let base = cofactors * slot;
        let stride = 1 + base + longest + padding.pad(1);
        let mut buffer = zeros(2 * stride);
        let (mut upper, mut lower) = buffer.split_at_mut(stride);
        upper[1 + base..][..a.len()].copy_from_slice(a);
        lower[1 + base..][..b.len()].copy_from_slice(b);
        if cofactors > 0 {
            lower[1] = field.one();
        }
        if cofactors > 1 {
            upper[1 + slot] = field.one();
        }

        let (mut starts, mut lens) = ([1, 1 + stride], [a.len(), b.len()]);
        while lens[1] > bound {
            let rest = reduce(field, upper, lower, base, lens, padding);
            (upper, lower) = (lower, upper);
            (starts, lens) = ([starts[1], starts[0]], [lens[1], rest]);
        }
        Self { buffer, starts, lens, slot, base }
    }

    pub(super) fn remainder(&self, row: usize) -> Poly<E> {
        Poly::from(&self.buffer[self.starts[row] + self.base..][..self.lens[row]])
    }

    /// v for `which` = 0, u for 1.
    pub(super) fn cofactor(&self, row: usize, which: usize) -> Poly<E> {
        Poly::from(&self.buffer[self.starts[row] + which * self.slot..][..self.slot])
    }
}

/// Subtracts from `row` the multiple of `divisor` that leaves the remainder, and returns its length.
#[inline]
fn reduce<F: Field>(
    field: &F,
    row: &mut [F::Elem],
    divisor: &[F::Elem],
    base: usize,
    [mut len, divisor_len]: [usize; 2],
    padding: Padding,
) -> usize {
    let top = base + divisor_len;
    let lead = field.neg(divisor[top]);
    // Small fields divide by look-ups, and each step would wait longer for a shared inverse.
    let unit =
        if size_of::<F::Elem>() <= 2 { lead } else { field.neg(inverse(field, divisor[top])) };
    let over_lead = |value| match size_of::<F::Elem>() {
        ..=2 => field.div(value, lead).unwrap_or_default(),
        _ => field.mul(value, unit),
    };
    let ratio = over_lead(if divisor_len > 1 { divisor[top - 1] } else { field.zero() });
    while len >= divisor_len {
        let shift = len - divisor_len;
        let high = over_lead(row[base + len]);
        if shift == 0 {
            field.axpy(&mut row[1..], high, &divisor[1..][..padding.pad(top)]);
            len -= 1;
        } else {
            // Read from its leading zero on, the divisor's row is x times itself.
            let low = field.add(over_lead(row[base + len - 1]), field.mul(high, ratio));
            field.combine_rows(&mut row[shift..][..padding.pad(top + 1)], &[high, low], divisor, 1);
            len -= 2;
        }
        len = trimmed(&row[1 + base..][..len]).len();
    }
    len
}
