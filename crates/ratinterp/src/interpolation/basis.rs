//! [`Basis`]: a finished basis in weak Popov form, with its rows laid out as in [`super::rows`].

use listdec_gf::{Element, Field};

/// Row j has its *pivot* in column j: that is the last column which reaches the row's degree.
pub(super) struct Basis<E> {
    /// The shifted degrees.
    pub(super) degrees: Vec<usize>,
    pub(super) rows: Vec<Vec<E>>,
    /// The length of a plane.
    pub(super) depth: usize,
}

impl<E: Element> Basis<E> {
    /// From the degrees and the planes of a reduced basis, by elimination on its top terms.
    pub(super) fn new<F: Field<Elem = E>>(
        field: &F,
        mut rest: Vec<(usize, Vec<E>)>,
        depth: usize,
    ) -> Self {
        let columns = rest.len();
        let (mut degrees, mut rows) = (vec![0; columns], vec![Vec::new(); columns]);
        // A row may be added only to those that are at least as high.
        while let Some(lowest) = (0..rest.len()).min_by_key(|&i| rest[i].0) {
            let (degree, row) = rest.swap_remove(lowest);
            let pivot = (0..columns).rfind(|j| !row[j * depth].is_zero());
            let pivot = pivot.expect("the top terms are independent");
            let scale = field.neg(field.inv(row[pivot * depth]).expect("the pivot is not zero"));
            for (_, other) in &mut rest {
                let factor = field.mul(scale, other[pivot * depth]);
                field.axpy(other, factor, &row);
            }
            (degrees[pivot], rows[pivot]) = (degree, row);
        }
        Self { degrees, rows, depth }
    }
}
