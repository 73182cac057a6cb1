//! Zeros of Q with multiplicities, as linear conditions on its coefficients Q_j.
//!
//! Q vanishes s times at (a, β) when, for each b < s, its b-th Hasse derivative in y,
//! Σ C(j, b)·β^(j−b)·Q_j(x), is divisible by (x − a)^(s−b). At infinity that sum is Q_(ℓ−b).
//! Each pair of a zero and an order b is thus one *block* of s − b conditions.

use listdec_gf::Field;
use listdec_poly::{PointSet, Poly};
use listdec_polymatrix::{Conditions, bounded_interpolant};

use crate::Monitor;
use crate::error::{FitError, Result};

/// A zero of Q. Its value β is kept in a list beside, so that this type needs no field.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Zero {
    pub(crate) abscissa: usize,
    pub(crate) multiplicity: usize,
    pub(crate) is_infinite: bool,
}

impl Zero {
    /// One finite zero above each abscissa.
    pub(super) fn everywhere(abscissas: usize, multiplicity: usize) -> Vec<Self> {
        (0..abscissas).map(|abscissa| Self { abscissa, multiplicity, is_infinite: false }).collect()
    }
}

/// `expansion[a][i]` is the a-th Taylor coefficient of some polynomial at abscissa i.
pub(crate) type Expansion<E> = Vec<Vec<E>>;

/// Where the conditions of each block lie in a row of the table.
#[derive(Default)]
struct Layout {
    /// Empty if every multiplicity is 1 and no divisor is known: column i is then zero i.
    blocks: Vec<Block>,
    width: usize,
    orders: usize,
    at_infinity: Vec<usize>,
}

struct Block {
    column: usize,
    size: usize,
    abscissa: usize,
    /// b·(number of zeros) + i, for order b of zero i.
    derivative: usize,
}

impl Layout {
    fn new(zeros: &[Zero], rows: usize, has_divisors: bool) -> Self {
        let orders = zeros.iter().fold(0, |most, zero| zero.multiplicity.max(most)).min(rows);
        let at_infinity = (0..zeros.len()).filter(|&i| zeros[i].is_infinite).collect();
        let mut layout = Self { orders, at_infinity, ..Self::default() };
        if !has_divisors && zeros.iter().all(|zero| zero.multiplicity == 1) {
            return Self { width: zeros.len(), ..layout };
        }
        // With the blocks of a zero together, the abscissas keep their order, and the
        // interpolation can see it if they are a geometric progression.
        layout.blocks.reserve(orders * zeros.len());
        for (i, &Zero { abscissa, multiplicity, .. }) in zeros.iter().enumerate() {
            for b in 0..multiplicity.min(orders) {
                let (size, derivative) = (multiplicity - b, b * zeros.len() + i);
                layout.blocks.push(Block { column: layout.width, size, abscissa, derivative });
                layout.width += size;
            }
        }
        layout
    }
}

/// The Q_j / D_j, of at most `lengths[j]` coefficients, of a Q with these zeros at these values.
///
/// `divisors[j]` expands a known divisor D_j of Q_j. Rows past the end of `divisors` have none.
pub(crate) fn impose<F: Field>(
    xs: &PointSet<F>,
    zeros: &[Zero],
    values: &[F::Elem],
    lengths: &[usize],
    divisors: &[Expansion<F::Elem>],
    monitor: &dyn Monitor,
) -> Result<Vec<Poly<F::Elem>>> {
    let (field, rows, count) = (xs.field(), lengths.len(), zeros.len());
    let Layout { blocks, width, orders, at_infinity } =
        &Layout::new(zeros, rows, !divisors.is_empty());
    // For the current j, derivatives[b·count + i] = C(j, b)·β_i^(j−b).
    let mut derivatives = vec![field.zero(); *orders.max(&1) * count];
    derivatives[..count].fill(field.one());

    let mut table = vec![field.zero(); rows * width];
    for j in 0..rows {
        let row = &mut table[j * width..][..*width];
        for b in 0..*orders {
            let unit = if j + b + 1 == rows { field.one() } else { field.zero() };
            for i in at_infinity {
                derivatives[b * count + i] = unit;
            }
        }
        if let Some(expansion) = divisors.get(j) {
            for block in blocks {
                for a in 0..block.size {
                    row[block.column + a] =
                        field.mul(derivatives[block.derivative], expansion[a][block.abscissa]);
                }
            }
        } else if blocks.is_empty() {
            row.copy_from_slice(&derivatives);
        } else {
            for block in blocks {
                row[block.column] = derivatives[block.derivative];
            }
        }
        // Pascal's rule takes the derivatives from j to j + 1.
        for b in (0..(j + 2).min(*orders)).rev() {
            let (lower, rest) = derivatives.split_at_mut(b * count);
            field.mul_pointwise(rest, values);
            field.add_pointwise(rest, &lower[b.saturating_sub(1) * count..]);
        }
    }

    let mut moduli = vec![(field.zero(), 1); if blocks.is_empty() { count } else { blocks.len() }];
    for i in 0..moduli.len() {
        moduli[i] = match blocks.get(i) {
            Some(block) => (xs.points()[block.abscissa], block.size),
            None => (xs.points()[zeros[i].abscissa], 1),
        };
    }
    bounded_interpolant(field, Conditions::new(rows, moduli, table)?, lengths, monitor)?
        .ok_or(FitError::WrongPlan)
}
