//! [`Rows`]: a reduced basis that takes in further generators, one degree at a time.
//!
//! A row is stored from the top down. Column j is a *plane* of `depth` coefficients, whose first is
//! that of the row's shifted degree. So a row lines up with every other as it stands, and once its
//! top terms are cancelled it falls one degree by starting one place later.
//!
//! The top terms of the basis are independent, so those of one more row give one relation. It
//! lowers the highest row that takes part in it, as in Wolovich's reduction (1974). The inverse of
//! the top terms is kept, which makes the relation one product of a vector and a matrix.

use std::hint::select_unpredictable;

use listdec_gf::{Element, Field};
use listdec_poly::zeros;

/// A row starts later this many times before it is moved back.
const SLACK: usize = 64;

/// Rows are padded to a multiple of this many elements, and aligned to as many bytes.
const GRANULE: usize = 64;

/// The degree of a slot that holds no row. Any row is lower, and so takes its place.
const EMPTY: usize = usize::MAX;

/// A row outside the basis.
pub(super) struct Loose<E> {
    planes: Vec<E>,
    /// Where it starts in `planes`.
    at: usize,
    /// Its top terms are those of this degree, though they may all be zero.
    pub(super) degree: usize,
}

impl<E> Loose<E> {
    /// A row of at most this degree, which was written to [`Rows::blank`].
    pub(super) fn new(planes: Vec<E>, degree: usize) -> Self {
        Self { planes, at: 0, degree }
    }

    pub(super) fn planes(&self) -> &[E] {
        &self.planes[self.at..]
    }
}

/// The rows are in *slots*. There is one more slot than there are columns, so one is always free.
pub(super) struct Rows<E> {
    degrees: Vec<usize>,
    /// The number of rows, and the sum of their degrees.
    count: usize,
    sum: usize,
    free: usize,
    depth: usize,
    stride: usize,
    storage: Vec<E>,
    start: usize,
    /// Row j has the multiples of the slots that cancel a top term 1 in column j.
    inverse: Vec<E>,
    /// The multiple of each slot in the last relation, padded.
    relation: Vec<E>,
    /// Room for one element of each column.
    terms: Vec<E>,
}

impl<E: Element> Rows<E> {
    /// No rows yet, with room for planes of `depth` coefficients.
    pub(super) fn new<F: Field<Elem = E>>(field: &F, columns: usize, depth: usize) -> Self {
        let stride = (columns * depth).next_multiple_of(GRANULE);
        let storage: Vec<E> = zeros((columns + 1) * stride + GRANULE);
        let padded = (columns + 1).next_multiple_of(field.lanes().min(16));
        // Until it gets a row, slot j acts as if its top terms were unit vector j.
        let mut inverse = zeros(columns * padded);
        (0..columns).for_each(|j| inverse[j * padded + j] = field.neg(field.one()));
        Self {
            degrees: vec![EMPTY; columns + 1],
            count: 0,
            sum: 0,
            free: columns,
            depth,
            stride,
            start: storage.as_ptr().align_offset(GRANULE).min(GRANULE),
            storage,
            inverse,
            relation: zeros(padded),
            terms: zeros(columns),
        }
    }

    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    fn width(&self) -> usize {
        (self.terms.len() * self.depth).next_multiple_of(GRANULE)
    }

    /// Zeros, for the planes of a [`Loose`] row.
    pub(super) fn blank(&self) -> Vec<E> {
        zeros(self.width() + SLACK)
    }

    /// The degree and the planes of each row.
    pub(super) fn held(&self) -> impl Iterator<Item = (usize, &[E])> {
        let slots = self.storage[self.start..].chunks(self.stride);
        self.degrees.iter().copied().zip(slots).filter(|&(degree, _)| degree != EMPTY)
    }

    /// The sum of the degrees, once there is a row for each column.
    pub(super) fn degree_sum(&self) -> Option<usize> {
        (self.count == self.terms.len()).then_some(self.sum)
    }

    /// The slot that the next step will give to its row.
    pub(super) fn free(&self) -> usize {
        self.free
    }

    /// The multiple of each slot in the last step's relation.
    pub(super) fn relation(&self) -> &[E] {
        &self.relation[..self.degrees.len()]
    }

    /// Whether `row` truly has the degree that it names.
    pub(super) fn has_top(&self, row: &Loose<E>) -> bool {
        (0..self.terms.len()).any(|j| !row.planes[row.at + j * self.depth].is_zero())
    }

    /// Gives `row` the free slot, and replaces it by the sum that the relation names, which is one
    /// degree lower. The highest row in that sum leaves the basis. False if no row is left over.
    pub(super) fn step<F: Field<Elem = E>>(&mut self, field: &F, row: &mut Loose<E>) -> bool {
        let width = self.width();
        let Self { degrees, depth, stride, storage, inverse, relation, terms, .. } = self;
        let (free, padded, held) = (self.free, relation.len(), &mut storage[self.start..]);
        let planes = &mut row.planes[row.at..][..width];
        for (j, term) in terms.iter_mut().enumerate() {
            *term = planes[j * *depth];
        }
        relation.fill(field.zero());
        field.combine_rows(relation, terms, inverse, padded);

        let (mut highest, mut degree) = (free, row.degree);
        for (slot, (factor, &other)) in relation.iter().zip(&*degrees).enumerate() {
            let is_higher = !factor.is_zero() & (other > degree);
            (highest, degree) = select_unpredictable(is_higher, (slot, other), (highest, degree));
        }
        if highest != free {
            held[free * *stride..][..width].copy_from_slice(planes);
        }
        if degree != EMPTY {
            field.combine_rows(planes, &relation[..degrees.len()], held, *stride);
        }
        relation[free] = field.one();
        if highest != free {
            // The relation takes the slot that leaves out of each row of the inverse.
            let scale = field.neg(field.inv(relation[highest]).expect("it takes part"));
            for (j, term) in terms.iter_mut().enumerate() {
                *term = field.mul(scale, inverse[j * padded + highest]);
            }
            field.axpy_rows(inverse, padded, terms, relation);
            (degrees[free], degrees[highest], self.free) = (row.degree, EMPTY, highest);
            self.count += usize::from(degree == EMPTY);
            self.sum = self.sum + row.degree - if degree == EMPTY { 0 } else { degree };
        }
        if degree == EMPTY || degree == 0 {
            return false;
        }
        (row.degree, row.at) = (degree - 1, row.at + 1);
        if row.at == SLACK {
            row.planes.copy_within(SLACK..SLACK + width, 0);
            row.planes[width..].fill(field.zero());
            row.at = 0;
        }
        true
    }

    /// Keeps only the first `depth` coefficients of each plane, here and in the `loose` rows.
    pub(super) fn cut(&mut self, depth: usize, loose: &mut [Option<Loose<E>>]) {
        let (columns, old) = (self.terms.len(), std::mem::replace(&mut self.depth, depth));
        let cut = |planes: &mut [E], at: usize| {
            for j in 0..columns {
                planes.copy_within(at + j * old..at + j * old + depth, j * depth);
            }
            planes[columns * depth..at + columns * old].fill(E::default());
        };
        self.storage[self.start..]
            .chunks_exact_mut(self.stride)
            .take(columns + 1)
            .for_each(|it| cut(it, 0));
        for row in loose.iter_mut().flatten() {
            cut(&mut row.planes, std::mem::take(&mut row.at));
        }
    }
}
