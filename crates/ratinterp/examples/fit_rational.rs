//! Recovers two rational functions whose values were shuffled together with noise.

use listdec_gf::{Binary8, Field};
use listdec_poly::Poly;
use listdec_ratinterp::{Bounds, Solver, fit};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let field = Binary8::new(8)?;
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let [a, b, c, d] = [(); 4].map(|()| Poly::random(&field, 5, &mut rng));
    let points: Vec<_> = (0..=255)
        .map(|x| match x % 4 {
            0 => (x, field.div(a.eval(&field, x), b.eval(&field, x))),
            1 => (x, field.div(c.eval(&field, x), d.eval(&field, x))),
            _ => (x, Some(field.random(&mut rng))),
        })
        .collect();

    let bounds = Bounds::new(60, 4, 4);
    let solver = Solver::cheapest(&field, points.len(), bounds)?;
    println!(
        "{:?} with (s, l) = {:?}: about {}",
        solver.engine(),
        solver.parameters(),
        solver.cost()
    );
    for found in fit(&field, &points, bounds)? {
        let (numerator, denominator) = (found.numerator().coeffs(), found.denominator().coeffs());
        println!("{numerator:?} / {denominator:?} through {} points", found.positions().len());
    }
    Ok(())
}
