//! Bad input, extreme sizes, monitors and the definitions on a worked example.

use std::ops::ControlFlow;
use std::sync::Mutex;

use listdec_gf::Prime32;
use listdec_poly::Poly;

use super::Source;
use crate::error::Result;
use crate::forced::{Cutoff, Reduction};
use crate::{Conditions, MatrixError, Monitor, PolyMatrix, Unmonitored};
use crate::{approximant, bounded_interpolant, cost, interpolant, interpolant_basis, reduction};

fn matrix<const COLS: usize>(rows: &[[&[u32]; COLS]]) -> PolyMatrix<u32> {
    let row = |row: &[&[u32]; COLS]| row.map(|entry| Poly::new(entry.to_vec())).to_vec();
    PolyMatrix::from_rows(rows.iter().map(row).collect()).unwrap()
}

fn message<T: std::fmt::Debug>(result: Result<T>) -> String {
    result.unwrap_err().to_string()
}

#[test]
fn the_pivot_is_the_last_column_of_highest_shifted_degree() {
    let a = matrix(&[[&[0, 1], &[1]], [&[], &[1]]]);
    assert_eq!(a.row_degrees(&[0, 0]).unwrap(), [Some(1), Some(0)]);
    assert_eq!(a.row_degrees(&[-5, 3]).unwrap(), [Some(3), Some(3)]);
    assert!(a.is_weak_popov(&[0, 0]));
    assert!(!a.is_weak_popov(&[0, 1]));
    assert!(!a.is_weak_popov(&[0]));
    let zero = matrix(&[[&[], &[]]]);
    assert_eq!(zero.row_degrees(&[0, 0]).unwrap(), [None]);
    assert!(!zero.is_weak_popov(&[0, 0]));
    assert_eq!(zero.row(1), None);
}

#[test]
fn bad_input_is_named_with_its_numbers() {
    let f = &Prime32::new(7).unwrap();
    let (wide, foreign) = (matrix(&[[&[1], &[2]]]), matrix(&[[&[1, 9]]]));
    let ragged = PolyMatrix::<u32>::from_rows(vec![vec![], vec![Poly::zero()]]);
    let at = |x, value| Conditions::new(1, vec![(x, 1)], vec![value]).unwrap();
    let none = &Unmonitored;
    for (found, expected) in [
        (message(ragged), "row 1 has 1 entries, but the first row has 0"),
        (message(wide.mul(f, &wide)), "2 columns cannot be multiplied by one of 1 rows"),
        (message(wide.determinant(f)), "1 rows and 2 columns"),
        (message(wide.weak_popov(f, &[0], none)), "shift has 1 values, but 2"),
        (message(wide.row_degrees(&[0, i64::MIN])), "of column 1 exceeds"),
        (message(wide.approximant_basis(f, usize::MAX, &[0], none)), "the limit is 268435456"),
        (message(foreign.weak_popov(f, &[0], none)), "9 in the matrix"),
        (message(foreign.approximant_basis(f, 2, &[0], none)), "9 in the matrix"),
        (message(foreign.determinant(f)), "9 in the matrix"),
        (message(foreign.mul(f, &wide)), "the field of order 7"),
        (message(Conditions::new(2, vec![(0, 2)], vec![1; 3])), "table has 3 values, but 4"),
        (message(Conditions::new(2, vec![(0, usize::MAX); 2], vec![1; 4])), "table has 4"),
        (message(interpolant_basis(f, &at(8, 1), &[0], none)), "8 in the points"),
        (message(bounded_interpolant(f, at(1, 7), &[2], none)), "7 in the table"),
        (message(bounded_interpolant(f, at(1, 1), &[], none)), "lengths has 0 values, but 1"),
    ] {
        assert!(found.contains(expected), "{found:?} lacks {expected:?}");
    }
}

#[test]
fn huge_numbers_alone_cost_nothing() {
    let f = &Prime32::new(7).unwrap();
    let conditions = Conditions::new(2, vec![(3, 1)], vec![1, 1]).unwrap();
    let row = bounded_interpolant(f, conditions, &[usize::MAX, 1], &Unmonitored).unwrap();
    assert_eq!(row, Some(vec![Poly::new(vec![4, 1]), Poly::zero()]));
    let rowless = Conditions::new(0, vec![(0, usize::MAX)], vec![]).unwrap();
    assert_eq!(interpolant_basis(f, &rowless, &[], &Unmonitored).unwrap().rows(), 0);
    let basis = matrix(&[[]]).approximant_basis(f, usize::MAX, &[0], &Unmonitored).unwrap();
    assert_eq!(basis, matrix(&[[&[1]]]));
}

/// Progress must rise through 0..=1, and a `Break` midway must end the work at once.
fn check_monitoring(name: &str, work: &dyn Fn(&dyn Monitor) -> Result<()>) {
    let run = |allowed: usize| {
        let seen = Mutex::new(Vec::new());
        let result = work(&|done: f64| {
            let mut seen = seen.lock().unwrap();
            seen.push(done);
            if seen.len() > allowed { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        (result, seen.into_inner().unwrap())
    };
    let (result, seen) = run(usize::MAX);
    assert_eq!(result, Ok(()), "{name}");
    let last = seen[seen.len() - 1];
    assert!(seen.is_sorted() && seen[0] == 0.0 && 0.0 < last && last <= 1.0, "{name}: {seen:?}");
    assert_eq!(run(1), (Err(MatrixError::Cancelled), seen[..2].to_vec()), "{name}");
}

#[test]
fn long_work_reports_and_can_be_cancelled() {
    let f = &Prime32::new(2013265921).unwrap();
    let source = &mut Source::new(f.clone(), 0);
    let table = (0..6000).map(|_| source.element()).collect();
    let conditions = Conditions::new(3, (0..2000).map(|x| (x, 1)).collect(), table).unwrap();
    let entry = |at: usize| source.poly([2000, 0, 0, 2000, 1, 0, 0, 2000, 1][at]);
    let triangle = PolyMatrix::from_entries(3, 3, (0..9).map(entry).collect());
    for cutoff in [Cutoff::At(usize::MAX), Cutoff::At(100), Cutoff::ByValues(100)] {
        check_monitoring("interpolant", &|monitor| {
            interpolant::bounded(f, conditions.clone(), &[700; 3], cutoff, monitor).map(drop)
        });
        check_monitoring("approximant", &|monitor| {
            approximant::basis(f, &triangle, 700, &[0; 3], cutoff, monitor).map(drop)
        });
    }
    for method in [Reduction::Plain, Reduction::Flat, Reduction::Relations, Reduction::Alekhnovich]
    {
        check_monitoring(&format!("{method:?}"), &|monitor| {
            reduction::reduce(f, &triangle, &[0; 3], Some(method), Cutoff::At(200), monitor)
                .map(drop)
        });
    }
}

#[test]
fn costs_grow_with_the_size_and_are_finite_for_any_number() {
    let f = &Prime32::new(2013265921).unwrap();
    let both =
        |size: f64| [cost::interpolant(f, 6.0, size, 1.0), cost::weak_popov(f, 6.0, size, size)];
    for size in (4..40).map(|log| 2f64.powi(log)) {
        for (small, large) in both(size).into_iter().zip(both(2.0 * size)) {
            let ratio = large.seconds() / small.seconds();
            assert!(1.0 < ratio && ratio <= if size < 1e5 { 4.0 } else { 2.5 }, "{size}: {ratio}");
        }
    }
    for odd in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        for cost in [cost::interpolant(f, odd, odd, odd), cost::weak_popov(f, odd, odd, odd)] {
            assert!(cost.seconds().is_normal() && cost.bytes().is_normal(), "{odd}: {cost:?}");
        }
    }
}
