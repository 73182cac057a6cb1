use listdec_gf::Field;
use listdec_poly::Poly;
use rand::seq::SliceRandom;

use super::oracles::{profile, spans};
use super::{Source, over_fields};
use crate::forced::{self, Cutoff, Reduction};
use crate::{PolyMatrix, Unmonitored};

/// Checks that every method spans the rows, and returns their common profile.
fn common_profile<F: Field>(
    source: &mut Source<F>,
    matrix: &PolyMatrix<F::Elem>,
    shift: &[i64],
) -> Vec<(i64, usize)> {
    let cutoff = Cutoff::At(1 + source.up_to(5));
    let f = &source.f;
    let chosen = matrix.weak_popov(f, shift, &Unmonitored).unwrap();
    assert_eq!(chosen.cols(), matrix.cols());
    for method in [Reduction::Plain, Reduction::Flat, Reduction::Relations, Reduction::Alekhnovich]
    {
        let reduced = forced::weak_popov(f, matrix, shift, method, cutoff).unwrap();
        assert!(spans(f, &reduced, shift, matrix), "{method:?}");
        assert!(spans(f, &chosen, shift, &reduced), "{method:?}");
        assert_eq!(profile(&reduced, shift), profile(&chosen, shift), "{method:?}");
    }
    profile(&chosen, shift)
}

/// A module that holds the rows and has their determinant's degree is theirs.
fn check_square<F: Field>(source: &mut Source<F>, matrix: &PolyMatrix<F::Elem>) {
    let shift = source.shift(matrix.cols());
    let terms = common_profile(source, matrix, &shift);
    let degree = terms.iter().map(|&(degree, j)| (degree - shift[j]) as usize).sum();
    let expected = (terms.len() == matrix.rows()).then_some(degree);
    assert_eq!(matrix.determinant(&source.f).unwrap().degree(), expected);
}

#[test]
fn square_matrices_keep_their_module() {
    fn check<F: Field>(source: &mut Source<F>) {
        let (size, length) = (source.up_to(5), source.up_to(12));
        let matrix = source.matrix(size, size, length);
        check_square(source, &matrix);
    }
    over_fields!(check, 50);
}

#[test]
fn shuffled_triangles_keep_their_module() {
    fn check<F: Field>(source: &mut Source<F>) {
        let (size, length) = (1 + source.up_to(5), source.up_to(25));
        let dense = source.matrix(size, size, length);
        let mut cols: Vec<usize> = (0..size).collect();
        cols.shuffle(&mut source.rng);
        let mut rows = vec![vec![Poly::zero(); size]; size];
        for (i, row) in rows.iter_mut().enumerate() {
            (0..i).for_each(|j| row[cols[j]] = dense.at(i, j).clone());
            let length = 1 + source.up_to(1) * source.up_to(30);
            row[cols[i]] = source.poly(length);
        }
        rows.shuffle(&mut source.rng);
        check_square(source, &PolyMatrix::from_rows(rows).unwrap());
    }
    over_fields!(check, 80);
}

#[test]
fn redundant_generators_reduce_to_the_basis_they_came_from() {
    fn check<F: Field>(source: &mut Source<F>) {
        let [rank, cols, extra, length] = [4, 5, 3, 8].map(|most| source.up_to(most));
        let (base, mixer) = (source.matrix(rank, cols, length), source.matrix(extra, rank, length));
        let mixed = mixer.mul(&source.f, &base).unwrap();
        let entries = mixed.iter_rows().chain(base.iter_rows()).flatten().cloned();
        let redundant = PolyMatrix::from_entries(extra + rank, cols, entries.collect());
        let shift = source.shift(cols);
        let terms = common_profile(source, &redundant, &shift);
        assert!(terms.len() <= rank);
        assert_eq!(terms, common_profile(source, &base, &shift));
    }
    over_fields!(check, 50);
}
