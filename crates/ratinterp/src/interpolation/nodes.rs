//! [`Nodes`]: products of the rows of two bases, which are forms in y and z over F[x].

use listdec_gf::{Element, Field};
use listdec_poly::mul::middle_product;
use listdec_poly::{Poly, zeros};

use super::basis::Basis;

/// The rows of a basis, each with a plane for each node in place of each power of y.
///
/// All planes end with the constant term, so those of a lower row start with zeros.
pub(super) struct Values<E> {
    planes: Vec<E>,
    /// The length of a plane: one more than the highest degree.
    pub(super) depth: usize,
    /// How many zeros each row's planes start with.
    gaps: Vec<usize>,
    width: usize,
}

impl<E: Element> Values<E> {
    pub(super) fn plane(&self, row: usize, node: usize) -> &[E] {
        &self.planes[row * self.width + node * self.depth..][..self.depth]
    }

    /// Appends a sum of the first rows, each times its factor, and returns its index.
    pub(super) fn push_combination<F: Field<Elem = E>>(
        &mut self,
        field: &F,
        factors: &[E],
    ) -> usize {
        let len = self.planes.len();
        self.planes.resize(len + self.width, field.zero());
        let (rows, sum) = self.planes.split_at_mut(len);
        field.combine_rows(sum, factors, rows, self.width);
        self.gaps.push(0);
        self.gaps.len() - 1
    }
}

/// Values of y/z at which forms are multiplied, as in Toom's method: m products in x in place of m²/4.
pub(super) struct Nodes<E> {
    count: usize,
    /// Row k has the powers of node k.
    powers: Vec<E>,
    /// The inverse matrix: row j has the coefficient j of each Lagrange polynomial.
    inverse: Vec<E>,
}

impl<E: Element> Nodes<E> {
    pub(super) fn new<F: Field<Elem = E>>(field: &F, count: usize) -> Self {
        let mut nodes = zeros(count);
        for (node, index) in nodes.iter_mut().zip(0..) {
            *node = field.element(index).expect("the field has more than ℓ elements");
        }
        let vanishing = Poly::from_roots(field, &nodes);
        let (mut powers, mut inverse) = (zeros(count * count), zeros(count * count));
        for (k, &node) in nodes.iter().enumerate() {
            // Synthetic division by y − node, and the value of the quotient at the node.
            let (mut power, mut coeff, mut value) = (field.one(), field.zero(), field.zero());
            for j in (0..count).rev() {
                (powers[k * count + count - 1 - j], power) = (power, field.mul(power, node));
                coeff = field.add(field.mul(coeff, node), vanishing.coeff(j + 1));
                (inverse[j * count + k], value) = (coeff, field.add(field.mul(value, node), coeff));
            }
            let scale = field.inv(value).expect("the nodes are distinct");
            (0..count)
                .for_each(|j| inverse[j * count + k] = field.mul(inverse[j * count + k], scale));
        }
        Self { count, powers, inverse }
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    pub(super) fn evaluate<F: Field<Elem = E>>(&self, field: &F, basis: &Basis<E>) -> Values<E> {
        let depth = basis.degrees.iter().fold(0, |most, &degree| degree.max(most)) + 1;
        let gaps: Vec<_> = basis.degrees.iter().map(|degree| depth - 1 - degree).collect();
        let (rows, width) = (gaps.len(), self.count * depth);
        let mut planes = zeros(rows * width);
        for (at, plane) in planes.chunks_mut(depth).enumerate() {
            let (row, powers) = (at / self.count, &self.powers[at % self.count * self.count..]);
            field.combine_rows(
                &mut plane[gaps[row]..],
                &powers[..rows],
                &basis.rows[row],
                basis.depth,
            );
        }
        Values { planes, depth, gaps, width }
    }

    /// Writes the top `depth` coefficients of the product of two rows, a plane for each node.
    pub(super) fn multiply<F: Field<Elem = E>>(
        &self,
        field: &F,
        [(a, i), (b, j)]: [(&Values<E>, usize); 2],
        (planes, depth): (&mut [E], usize),
    ) {
        for (node, plane) in planes.chunks_mut(depth).take(self.count).enumerate() {
            let (a, b) = (&a.plane(i, node)[a.gaps[i]..], &b.plane(j, node)[b.gaps[j]..]);
            plane.copy_from_slice(&middle_product(field, a, b, 0..depth));
        }
    }

    /// Adds to `planes` the form that has these `values`. A plane of either is `depth` long.
    pub(super) fn interpolate<F: Field<Elem = E>>(
        &self,
        field: &F,
        values: &[E],
        (planes, depth): (&mut [E], usize),
    ) {
        for (plane, factors) in planes.chunks_mut(depth).zip(self.inverse.chunks(self.count)) {
            field.combine_rows(plane, factors, values, depth);
        }
    }
}
