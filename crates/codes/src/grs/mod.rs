//! Generalised Reed–Solomon codes, and the cyclic ones among them.
//!
//! Symbol i of a codeword is v_i·f(α_i) with deg f < k. Equally, Σ c_i·v̂_i·α_i^j = 0 for j < n − k,
//! where the check weights are v̂_i = 1 / (v_i·Π(α_i − α_h)).

mod evaluation_code;
mod reed_solomon;
mod wu;

use std::sync::{Arc, OnceLock};

use listdec_gf::{Element, Field, Order};
use listdec_poly::PointSet;
use listdec_ratinterp::Monitor;

pub use self::evaluation_code::GrsCode;
pub use self::reed_solomon::{ReedSolomon, ReedSolomonBuilder};
use crate::code::{Family, Shape, last_passing};
use crate::cyclic::CyclicEncoder;
use crate::error::{Result, check_count, check_elements};
use crate::multiplicities::{self, Multiplicities};
use crate::route::{Route, Steps, balanced_goal, wu_plan};
use crate::tuning::classical_cost;
use crate::{Candidate, CodeError, DecoderOptions, MAX_LENGTH, Method};

#[derive(Debug)]
pub(crate) struct Grs<F: Field> {
    points: Arc<PointSet<F>>,
    k: usize,
    check_weights: Vec<F::Elem>,
    multipliers: OnceLock<Vec<F::Elem>>,
    /// Without one, the message is f.
    systematic: Option<CyclicEncoder<F>>,
}

pub(crate) fn check_dimension(n: usize, k: usize) -> Result<()> {
    if (1..=n).contains(&k) { Ok(()) } else { Err(CodeError::InvalidDimension { n, k }) }
}

/// Distinct elements, at most [`MAX_LENGTH`] of them.
pub(crate) fn point_set<F: Field>(
    field: &F,
    what: &'static str,
    points: Vec<F::Elem>,
) -> Result<Arc<PointSet<F>>> {
    if !(1..=MAX_LENGTH).contains(&points.len()) {
        return Err(CodeError::InvalidLength { n: points.len(), max: MAX_LENGTH });
    }
    check_elements(field, what, &points)?;
    Ok(Arc::new(PointSet::new(field, points)?))
}

/// Multipliers from check weights, or check weights from multipliers.
fn dual_weights<F: Field>(points: &PointSet<F>, weights: &[F::Elem]) -> Vec<F::Elem> {
    let mut dual = points.barycentric_weights().to_vec();
    points.field().div_pointwise(&mut dual, weights);
    dual
}

impl<F: Field> Grs<F> {
    pub(crate) fn from_multipliers(
        field: &F,
        k: usize,
        points: Vec<F::Elem>,
        multipliers: Vec<F::Elem>,
    ) -> Result<Self> {
        let points = point_set(field, "points", points)?;
        check_dimension(points.len(), k)?;
        check_count("list of multipliers", points.len(), multipliers.len())?;
        check_elements(field, "multipliers", &multipliers)?;
        if let Some(position) = multipliers.iter().position(|v| v.is_zero()) {
            return Err(CodeError::ZeroMultiplier { position });
        }
        let check_weights = dual_weights(&points, &multipliers);
        Ok(Self { points, k, check_weights, multipliers: multipliers.into(), systematic: None })
    }

    pub(crate) fn from_check_weights(
        points: Arc<PointSet<F>>,
        k: usize,
        check_weights: Vec<F::Elem>,
    ) -> Self {
        Self { points, k, check_weights, multipliers: OnceLock::new(), systematic: None }
    }

    pub(crate) fn field(&self) -> &F {
        self.points.field()
    }

    pub(crate) fn points(&self) -> &PointSet<F> {
        &self.points
    }

    pub(crate) fn check_weights(&self) -> &[F::Elem] {
        &self.check_weights
    }

    pub(crate) fn multipliers(&self) -> &[F::Elem] {
        self.multipliers.get_or_init(|| dual_weights(&self.points, &self.check_weights))
    }

    pub(crate) fn redundancy(&self) -> usize {
        self.length() - self.k
    }

    /// The codeword of the polynomial f.
    pub(crate) fn evaluate(&self, coeffs: &[F::Elem]) -> Vec<F::Elem> {
        let mut word = self.points.evaluate(coeffs);
        self.field().mul_pointwise(&mut word, self.multipliers());
        word
    }

    pub(crate) fn syndromes(&self, word: &[F::Elem]) -> Vec<F::Elem> {
        let mut weighted = word.to_vec();
        self.field().mul_pointwise(&mut weighted, &self.check_weights);
        self.points.power_sums(&weighted, self.redundancy())
    }

    /// The route through the key equation, if the method takes that way.
    pub(crate) fn wu_route(
        &self,
        radius: usize,
        erasures: usize,
        options: &DecoderOptions,
    ) -> Option<Route> {
        let checks = self.max_radius(erasures).filter(|&checks| radius <= checks)?;
        let w = 2 * radius as i64 - checks as i64 - 1;
        let steps = if w < 0 {
            Steps::Classical
        } else {
            Steps::Wu(vec![wu_plan(
                self.field(),
                self.length() - erasures,
                balanced_goal(radius, w, 1),
                options,
            )?])
        };
        Some(Route::new(radius, steps, options).adding(classical_cost(
            self.field(),
            self.length(),
            self.redundancy(),
        )))
    }

    /// The Guruswami–Sudan route for words over `others + 1` symbols, or with 0 over the field.
    pub(crate) fn weighted_route(
        &self,
        radius: usize,
        erasures: usize,
        others: usize,
        options: &DecoderOptions,
    ) -> Option<Route> {
        let wanted = matches!(options.method, Method::Auto | Method::GuruswamiSudan);
        if !wanted || self.unique_radius(erasures).is_some_and(|unique| radius <= unique) {
            return None;
        }
        let multiplicities = Multiplicities::least(
            self.field(),
            (self.length() - erasures, self.k),
            radius,
            others,
            options,
        )?;
        Some(Route::new(radius, Steps::GuruswamiSudan(multiplicities), options))
    }

    /// The Johnson radius for the same alphabets.
    pub(crate) fn johnson_radius_over(&self, others: usize, erasures: usize) -> Option<usize> {
        let (unique, n) = (self.unique_radius(erasures)?, self.length() - erasures);
        last_passing(unique + 1, n, |radius| multiplicities::reaches(n, self.k, radius, others))
            .or(Some(unique))
    }
}

impl<F: Field> Shape for Grs<F> {
    fn length(&self) -> usize {
        self.points.len()
    }

    fn dimension(&self) -> usize {
        self.k
    }

    fn designed_distance(&self) -> usize {
        self.redundancy() + 1
    }

    fn alphabet_size(&self) -> Order {
        self.field().order()
    }

    /// Every word is within n − k of a codeword on each k positions. Past that, symbols are free.
    fn max_radius(&self, erasures: usize) -> Option<usize> {
        self.redundancy().checked_sub(erasures)
    }

    fn johnson_radius(&self, erasures: usize) -> Option<usize> {
        self.johnson_radius_over(0, erasures)
    }

    fn route(&self, radius: usize, erasures: usize, options: &DecoderOptions) -> Option<Route> {
        Route::cheapest([
            self.wu_route(radius, erasures, options),
            self.weighted_route(radius, erasures, 0, options),
        ])
    }
}

impl<F: Field> Family for Grs<F> {
    type Symbol = F::Elem;

    fn first_outside(&self, symbols: &[F::Elem]) -> Option<usize> {
        self.field().first_outside(symbols)
    }

    fn encode(&self, message: &[F::Elem]) -> Vec<F::Elem> {
        match &self.systematic {
            Some(encoder) => encoder.encode(message),
            None => self.evaluate(message),
        }
    }

    fn is_codeword(&self, word: &[F::Elem]) -> bool {
        self.syndromes(word).iter().all(|syndrome| syndrome.is_zero())
    }

    fn message(&self, codeword: &[F::Elem]) -> Result<Vec<F::Elem>> {
        let mut symbols = codeword.to_vec();
        if self.systematic.is_none() {
            self.field().div_pointwise(&mut symbols, self.multipliers());
            symbols = self.points.interpolate(&symbols)?.into_coeffs();
        }
        symbols.resize(self.k, self.field().zero());
        Ok(symbols)
    }

    fn decode(
        &self,
        word: &[F::Elem],
        erasures: &[usize],
        route: &Route,
        monitor: &dyn Monitor,
    ) -> Result<Vec<Candidate<F::Elem>>> {
        let Steps::GuruswamiSudan(multiplicities) = &route.steps else {
            return wu::decode(self, word, erasures, route, monitor);
        };
        let codewords = multiplicities.decode(self, word, erasures, &[], monitor)?.into_iter();
        let candidates = codewords.map(|codeword| {
            Candidate::by_comparing(word, erasures, codeword, |a, b| self.field().sub(a, b))
        });
        Ok(candidates.filter(|candidate| candidate.distance() <= route.radius).collect())
    }
}
