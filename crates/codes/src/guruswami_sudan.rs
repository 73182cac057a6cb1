//! Decoding by the algorithm of Guruswami and Sudan (1999), which skips the key equation and seeks
//! the polynomial f of each codeword. Symbol c at position i stands for the point (α_i, c/v_i).

use listdec_gf::Field;
use listdec_poly::PointSet;
use listdec_ratinterp::{FitError, GuruswamiSudan, Monitor, WeightedPoint};

use crate::planning::multiplicities::Multiplicities;

/// A position, a symbol there, and its multiplicity.
pub(crate) type Weighted<E> = (usize, E, usize);

/// The symbols of a word outside its sorted erasures, each followed by the rest of `alphabet`.
pub(crate) fn weigh<E: Copy + Eq>(
    word: &[E],
    erasures: &[usize],
    alphabet: &[E],
    &Multiplicities { r, r_bar, .. }: &Multiplicities,
) -> Vec<Weighted<E>> {
    let mut symbols = Vec::with_capacity(word.len());
    for (i, &received) in word.iter().enumerate() {
        if erasures.binary_search(&i).is_err() {
            symbols.push((i, received, r));
            for &other in if r_bar > 0 { alphabet } else { &[] } {
                if other != received {
                    symbols.push((i, other, r_bar));
                }
            }
        }
    }
    symbols
}

/// Words of the GRS code with these points and multipliers, among which is each one that reaches
/// the algorithm's score on `symbols`.
pub(crate) fn codewords<F: Field>(
    xs: &PointSet<F>,
    multipliers: &[F::Elem],
    algorithm: &GuruswamiSudan,
    symbols: &[Weighted<F::Elem>],
    monitor: &dyn Monitor,
) -> Result<Vec<Vec<F::Elem>>, FitError> {
    let (mut values, mut divisors) =
        (Vec::with_capacity(symbols.len()), Vec::with_capacity(symbols.len()));
    for &(position, symbol, _) in symbols {
        values.push(symbol);
        divisors.push(multipliers[position]);
    }
    xs.field().div_pointwise(&mut values, &divisors);
    let mut points = Vec::with_capacity(symbols.len());
    for &(position, _, multiplicity) in symbols {
        points.push(WeightedPoint::new(position, values[points.len()], multiplicity));
    }
    let mut found = Vec::new();
    for f in &algorithm.solve(xs, &points, monitor)? {
        let mut codeword = xs.evaluate(f.coeffs());
        xs.field().mul_pointwise(&mut codeword, multipliers);
        found.push(codeword);
    }
    Ok(found)
}
