use listdec_gf::{Binary8, Field, Prime32};
use listdec_poly::PointSet;
use listdec_ratinterp::{FitError, GuruswamiSudan, Unmonitored, WeightedPoint};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::all_polys;

fn finds_every_high_score<F: Field>(field: &F) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(6);
    let xs = PointSet::new(field, (0..7).map(|i| field.element(i).unwrap()).collect()).unwrap();
    let mut owed = 0;
    for _ in 0..100 {
        let degree = rng.random_range(0..3);
        let polys = all_polys(field, degree + 1);
        let mut weights = std::collections::BTreeMap::new();
        for _ in 0..3 {
            let values = xs.evaluate(polys[rng.random_range(0..polys.len())].coeffs());
            weights.extend(
                values.into_iter().enumerate().map(|point| (point, rng.random_range(0..4))),
            );
        }
        let points: Vec<_> = weights
            .iter()
            .map(|(&(index, value), &m)| WeightedPoint::new(index, value, m))
            .collect();
        let conditions = weights.values().map(|&m| (m * (m + 1) / 2) as u64).sum();
        for reencode in [false, true] {
            let solver = GuruswamiSudan::with_least_score(degree, conditions)
                .unwrap()
                .with_reencoding(reencode);
            let found = solver.solve(&xs, &points, &Unmonitored).unwrap();
            assert!(
                found.len() <= solver.list_size()
                    && found.iter().all(|poly| poly.degree() <= Some(degree))
            );
            for poly in &polys {
                let score: usize = xs
                    .evaluate(poly.coeffs())
                    .into_iter()
                    .enumerate()
                    .filter_map(|point| weights.get(&point))
                    .sum();
                if score as u64 >= solver.score() {
                    owed += 1;
                    assert!(found.contains(poly), "{poly:?} scores {score} under {solver:?}");
                }
            }
        }
    }
    assert!(owed > 50, "{owed}");
}

#[test]
fn every_polynomial_that_reaches_the_score_is_found() {
    finds_every_high_score(&Binary8::new(3).unwrap());
    finds_every_high_score(&Prime32::new(7).unwrap());
}

#[test]
fn bad_points_are_refused() {
    let xs = PointSet::new(&Prime32::new(7).unwrap(), vec![0, 1, 2]).unwrap();
    let solver = GuruswamiSudan::with_least_score(1, 5).unwrap();
    let solve =
        |index, value, m| solver.solve(&xs, &[WeightedPoint::new(index, value, m)], &Unmonitored);
    assert!(matches!(solve(3, 0, 1), Err(FitError::NoSuchAbscissa { index: 3, .. })));
    assert!(matches!(solve(0, 7, 1), Err(FitError::InvalidValue { position: 0, .. })));
    assert_eq!(solve(0, 0, usize::MAX), Err(FitError::WrongPlan));
}
