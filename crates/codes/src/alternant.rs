//! [`AlternantCode`]: the words of a GRS code that lie in a subfield.

use std::sync::Arc;

use listdec_gf::{Element, Field, Order};
use listdec_ratinterp::{Cost, DEFAULT_MAX_WORK, Monitor};

use crate::code::{Family, Shape, impl_code};
use crate::error::Result;
use crate::grs::Grs;
use crate::route::{Route, Steps};
use crate::subfield::Subfield;
use crate::tuning::list_cost;
use crate::{Candidate, CodeError, DecoderOptions};

/// The words of a [`GrsCode`](crate::GrsCode) whose symbols all lie in a subfield. Goppa codes over
/// any field are of this kind.
///
/// Symbols are numbered as the elements of the subfield under its own smallest primitive modulus,
/// with x sent to the smallest root of that modulus. Guruswami–Sudan with Kötter–Vardy
/// multiplicities decodes up to the Johnson radius for that alphabet. The other methods decode the
/// GRS code and drop what is outside the subfield.
///
/// Encoding is systematic. The parity takes the first positions that can hold it, and the message
/// the rest.
#[derive(Clone)]
pub struct AlternantCode<F: Field> {
    family: Arc<Alternant<F>>,
}

impl<F: Field> AlternantCode<F> {
    /// The subfield subcode of the GRS code of dimension `k` with these points and multipliers.
    ///
    /// # Errors
    /// As for [`GrsCode::with_multipliers`](crate::GrsCode::with_multipliers); if there is no subfield
    /// of that order, up to 2^16; or if the parity-check matrix is too large to reduce.
    pub fn new(
        field: F,
        subfield_order: u64,
        k: usize,
        points: Vec<F::Elem>,
        multipliers: Vec<F::Elem>,
    ) -> std::result::Result<Self, CodeError> {
        let subfield = Subfield::new(&field, subfield_order)?;
        let grs = Grs::from_multipliers(&field, k, points, multipliers)?;
        let checks = reduced_checks(&grs, &subfield)?;
        let is_message = |i: &usize| checks.binary_search_by_key(i, |check| check.0).is_err();
        let message_positions = (0..grs.length()).filter(is_message).collect();
        Ok(Self { family: Arc::new(Alternant { grs, subfield, checks, message_positions }) })
    }

    /// The large field, that of the points and multipliers.
    pub fn field(&self) -> &F {
        self.family.grs.field()
    }
}

impl_code!(AlternantCode, u32);

/// A parity position, with the reduced row that fixes it.
type Check<E> = (usize, Vec<E>);

#[derive(Debug)]
struct Alternant<F: Field> {
    grs: Grs<F>,
    subfield: Subfield<F::Elem>,
    checks: Vec<Check<F::Elem>>,
    message_positions: Vec<usize>,
}

/// A word over the subfield also meets the conjugate of each check. Those rows together span a
/// space that conjugation keeps, so its reduced basis has entries in the subfield.
fn reduced_checks<F: Field>(
    grs: &Grs<F>,
    subfield: &Subfield<F::Elem>,
) -> Result<Vec<Check<F::Elem>>> {
    let (field, n, count) = (grs.field(), grs.length(), grs.redundancy() * subfield.index);
    let seconds =
        Cost::of_product(field, n, 32).seconds() / 32.0 * count as f64 * count.min(n) as f64;
    let cost = Cost::new(seconds, count as f64 * (n * size_of::<F::Elem>()) as f64);
    if !cost.fits(DEFAULT_MAX_WORK) {
        return Err(CodeError::CodeTooLarge { rows: count, n, cost });
    }
    let mut rows = Vec::with_capacity(count);
    let (mut weights, mut points) = (grs.check_weights().to_vec(), grs.points().points().to_vec());
    for _ in 0..subfield.index {
        let mut row = weights.clone();
        for _ in 0..grs.redundancy() {
            rows.push(row.clone());
            field.mul_pointwise(&mut row, &points);
        }
        weights
            .iter_mut()
            .chain(&mut points)
            .for_each(|x| *x = field.pow(*x, subfield.elements().len() as u64));
    }

    let mut parity_positions = Vec::new();
    for column in 0..n {
        let rank = parity_positions.len();
        let Some(found) = rows[rank..].iter().position(|row| !row[column].is_zero()) else {
            continue;
        };
        let mut pivot = rows.remove(rank + found);
        let inverse = field.inv(pivot[column]).unwrap_or_default();
        field.scale(&mut pivot[column..], inverse);
        for row in &mut rows {
            let factor = field.neg(row[column]);
            field.axpy(&mut row[column..], factor, &pivot[column..]);
        }
        rows.insert(rank, pivot);
        parity_positions.push(column);
    }
    Ok(parity_positions.into_iter().zip(rows).collect())
}

impl<F: Field> Alternant<F> {
    fn syndromes(&self, word: &[u32]) -> Vec<F::Elem> {
        self.grs.syndromes(&self.subfield.lift(word))
    }

    fn others(&self) -> usize {
        self.subfield.elements().len() - 1
    }
}

impl<F: Field> Shape for Alternant<F> {
    fn length(&self) -> usize {
        self.grs.length()
    }

    fn dimension(&self) -> usize {
        self.message_positions.len()
    }

    fn designed_distance(&self) -> usize {
        self.grs.designed_distance()
    }

    fn alphabet_size(&self) -> Order {
        Order::from(self.subfield.elements().len() as u64)
    }

    fn max_radius(&self, erasures: usize) -> Option<usize> {
        self.grs.max_radius(erasures).max(self.johnson_radius(erasures))
    }

    fn johnson_radius(&self, erasures: usize) -> Option<usize> {
        self.grs.johnson_radius_over(self.others(), erasures)
    }

    fn route(&self, radius: usize, erasures: usize, options: &DecoderOptions) -> Option<Route> {
        let filtered = self
            .grs
            .wu_route(radius, erasures, options)
            .map(|route| route.adding(list_cost(&self.grs, radius, erasures)));
        Route::cheapest([
            filtered,
            self.grs.weighted_route(radius, erasures, self.others(), options),
        ])
    }
}

impl<F: Field> Family for Alternant<F> {
    type Symbol = u32;

    fn first_outside(&self, symbols: &[u32]) -> Option<usize> {
        symbols.iter().position(|&symbol| symbol as usize > self.others())
    }

    fn encode(&self, message: &[u32]) -> Vec<u32> {
        let (field, mut word) = (self.grs.field(), vec![0; self.length()]);
        self.message_positions.iter().zip(message).for_each(|(&i, &symbol)| word[i] = symbol);
        let lifted = self.subfield.lift(&word);
        for (position, row) in &self.checks {
            word[*position] = self.subfield.symbol(field.neg(field.dot(row, &lifted))).unwrap_or(0);
        }
        word
    }

    fn is_codeword(&self, word: &[u32]) -> bool {
        self.grs.is_codeword(&self.subfield.lift(word))
    }

    fn message(&self, codeword: &[u32]) -> Result<Vec<u32>> {
        Ok(self.message_positions.iter().map(|&i| codeword[i]).collect())
    }

    fn decode(
        &self,
        word: &[u32],
        erasures: &[usize],
        route: &Route,
        monitor: &dyn Monitor,
    ) -> Result<Vec<Candidate<u32>>> {
        let (lifted, alphabet) = (self.subfield.lift(word), self.subfield.elements());
        let codewords = match &route.steps {
            Steps::GuruswamiSudan(multiplicities) => {
                multiplicities.decode(&self.grs, &lifted, erasures, alphabet, monitor)?
            }
            _ => self
                .grs
                .decode(&lifted, erasures, route, monitor)?
                .into_iter()
                .map(Candidate::into_codeword)
                .collect(),
        };
        let subtract = |a: u32, b: u32| {
            self.subfield
                .symbol(self.grs.field().sub(alphabet[a as usize], alphabet[b as usize]))
                .unwrap_or(0)
        };
        let lowered = codewords.iter().filter_map(|codeword| self.subfield.lower(codeword));
        let candidates =
            lowered.map(|codeword| Candidate::by_comparing(word, erasures, codeword, subtract));
        Ok(candidates.filter(|candidate| candidate.distance() <= route.radius).collect())
    }
}
