//! [`Generators`]: products of the rows of two bases, which generate the product of their modules.

use listdec_gf::{Element, Field};
use listdec_poly::mul::{matrix_product, product};
use listdec_poly::zeros;

use super::basis::Basis;
use super::nodes::{Nodes, Values};

/// The product of a combination of the left basis and one of the right basis.
struct Generator<E> {
    /// Where its two factors are among the values.
    factors: [usize; 2],
    /// The multiple of each row of the left basis in its first factor.
    left: Vec<E>,
    degree: usize,
}

/// The first have one pivot each, and the least degree for it. The rest are random, and endless.
pub(super) struct Generators<'a, F: Field> {
    pub(super) field: &'a F,
    pub(super) nodes: Nodes<F::Elem>,
    halves: [Values<F::Elem>; 2],
    /// The number of rows in each basis.
    sizes: [usize; 2],
    list: Vec<Generator<F::Elem>>,
    seed: u64,
}

impl<'a, F: Field<Elem = E>, E: Element> Generators<'a, F> {
    pub(super) fn new(field: &'a F, [a, b]: [&Basis<E>; 2]) -> Self {
        let sizes = [a.rows.len(), b.rows.len()];
        let (nodes, mut list) = (Nodes::new(field, sizes[0] + sizes[1] - 1), Vec::new());
        for pivot in 0..nodes.count() {
            let degree = |i: usize| a.degrees[i] + b.degrees[pivot - i];
            let choices = (pivot + 1).saturating_sub(sizes[1])..sizes[0].min(pivot + 1);
            let i = choices.min_by_key(|&i| degree(i)).expect("some pivots add up to this one");
            let mut left = zeros(sizes[0]);
            left[i] = field.one();
            list.push(Generator { factors: [i, pivot - i], left, degree: degree(i) });
        }
        let halves = [nodes.evaluate(field, a), nodes.evaluate(field, b)];
        Self { field, nodes, halves, sizes, list, seed: 0 }
    }

    pub(super) fn columns(&self) -> usize {
        self.nodes.count()
    }

    /// One more than the highest degree of a generator.
    pub(super) fn depth(&self) -> usize {
        self.halves[0].depth + self.halves[1].depth - 1
    }

    /// The degrees of those with one pivot each.
    pub(super) fn degrees(&self) -> impl Iterator<Item = usize> {
        self.list[..self.columns()].iter().map(|generator| generator.degree)
    }

    /// Writes the top of generator `index` at each node to a plane, and returns its degree.
    pub(super) fn values(&mut self, index: usize, planes: (&mut [E], usize)) -> usize {
        while self.list.len() <= index {
            let [left, right] = self.sizes.map(|size| self.random(size));
            let i = self.halves[0].push_combination(self.field, &left);
            let j = self.halves[1].push_combination(self.field, &right);
            self.list.push(Generator { factors: [i, j], left, degree: self.depth() - 1 });
        }
        let (Generator { factors: [i, j], degree, .. }, [a, b]) = (&self.list[index], &self.halves);
        self.nodes.multiply(self.field, [(a, *i), (b, *j)], planes);
        *degree
    }

    fn random(&mut self, count: usize) -> Vec<E> {
        let mut factors = zeros(count);
        for factor in &mut factors {
            self.seed =
                self.seed.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(0x1405_7B7E_F767_814F);
            let element = (0..64).find_map(|bits| self.field.element(self.seed >> bits));
            *factor = element.expect("it has the element 1");
        }
        factors
    }

    /// The lowest `terms` coefficients of each plane of Σ u_g·(generator g). The u_g are `len`
    /// coefficients each, highest first.
    ///
    /// The sum is taken as Σ a_i·t_i over the left basis, so that no generator is written out.
    pub(super) fn sum(&self, multipliers: &[E], len: usize, terms: usize) -> Vec<E> {
        let (field, [a, b], nodes) = (self.field, &self.halves, self.columns());
        // With room after each plane, one product serves all the nodes.
        let (depth, room) = (b.depth.min(terms), len.min(terms) - 1);
        let (stride, width) = (depth + room, nodes * (depth + room));
        let (mut spread, mut cofactors) = (zeros(width - room), zeros(self.sizes[0] * width));
        for (generator, multiplier) in self.list.iter().zip(multipliers.chunks(len)) {
            for (node, plane) in spread.chunks_mut(stride).enumerate() {
                plane[..depth].copy_from_slice(lowest(b.plane(generator.factors[1], node), terms));
            }
            let term = product(field, lowest(multiplier, terms), &spread);
            field.axpy_rows(&mut cofactors, width, &generator.left, &term);
        }
        let (end, mut values) = (a.depth.min(terms) + stride.min(terms) - 1, Vec::new());
        for node in 0..nodes {
            let (mut rows, mut column) = (Vec::new(), Vec::new());
            for (i, cofactor) in cofactors.chunks(width).enumerate() {
                rows.push(lowest(a.plane(i, node), terms));
                column.push(lowest(&cofactor[node * stride..][..stride], terms));
            }
            let shape = (1, rows.len(), 1);
            values.append(&mut matrix_product(field, &rows, &column, shape, end - terms..end)[0]);
        }
        let mut planes = zeros(values.len());
        self.nodes.interpolate(field, &values, (&mut planes, terms));
        planes
    }
}

/// The lowest `terms` of these coefficients, which come last.
fn lowest<E>(coeffs: &[E], terms: usize) -> &[E] {
    &coeffs[coeffs.len().saturating_sub(terms)..]
}
