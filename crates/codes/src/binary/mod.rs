//! Binary Goppa codes, and BCH codes as the Goppa codes of x^(2t).
//!
//! A word is a codeword when Σ c_i / (x − α_i) ≡ 0 modulo the Goppa polynomial G, that is, when the
//! first deg G power sums of the α_i with weights c_i / G(α_i) vanish.

mod bch;
mod goppa;
mod systematic;
mod wu;

use std::sync::{Arc, OnceLock};

use listdec_gf::{Element, Field, Order};
use listdec_poly::{Modulus, PointSet};
use listdec_ratinterp::{Goal, Monitor};

pub use self::bch::BchCode;
pub use self::goppa::GoppaCode;
use self::systematic::Systematic;
use crate::code::{Family, Shape, last_passing};
use crate::cyclic::CyclicEncoder;
use crate::error::Result;
use crate::grs::Grs;
use crate::multiplicities::Multiplicities;
use crate::route::{self, Route, Steps, balanced_goal, wu_plan};
use crate::tuning::{classical_cost, list_cost};
use crate::{Candidate, CodeError, DecoderOptions, Method};

#[derive(Debug)]
enum Kind<F: Field> {
    /// G = g, square-free of degree t.
    Goppa { polynomial: Modulus<F>, encoder: Systematic },
    /// G = x^(2t).
    Bch { encoder: CyclicEncoder<F> },
}

#[derive(Debug)]
struct BinaryCode<F: Field> {
    kind: Kind<F>,
    support: Arc<PointSet<F>>,
    square_roots: Vec<F::Elem>,
    /// 1 / G(α_i).
    check_weights: Vec<F::Elem>,
    t: usize,
    k: usize,
    /// The GRS code of distance 2t + 1 around this one, for Guruswami–Sudan.
    envelope: OnceLock<Grs<F>>,
}

fn check_characteristic<F: Field>(field: &F) -> Result<()> {
    if field.is_binary() {
        Ok(())
    } else {
        Err(CodeError::OddCharacteristic { characteristic: field.characteristic() })
    }
}

/// Past 2t < n the code is {0}.
fn check_distance(n: usize, t: usize, distance: usize) -> Result<()> {
    if (1..n.div_ceil(2)).contains(&t) {
        Ok(())
    } else {
        Err(CodeError::InvalidDistance { n, distance })
    }
}

fn flip(a: u8, b: u8) -> u8 {
    a ^ b
}

impl<F: Field> BinaryCode<F> {
    fn new(
        kind: Kind<F>,
        support: Arc<PointSet<F>>,
        check_weights: Vec<F::Elem>,
        t: usize,
        k: usize,
    ) -> Self {
        let square_roots =
            support.points().iter().map(|&x| support.field().sqrt(x).unwrap_or_default()).collect();
        Self { kind, support, square_roots, check_weights, t, k, envelope: OnceLock::new() }
    }

    fn field(&self) -> &F {
        self.support.field()
    }

    fn checks(&self) -> usize {
        match self.kind {
            Kind::Goppa { .. } => self.t,
            Kind::Bch { .. } => 2 * self.t,
        }
    }

    fn power_sums(&self, word: &[u8]) -> Vec<F::Elem> {
        let chosen = |(&bit, &weight): (&u8, &F::Elem)| {
            std::hint::select_unpredictable(bit == 1, weight, F::Elem::default())
        };
        self.support.power_sums(
            &word.iter().zip(&self.check_weights).map(chosen).collect::<Vec<_>>(),
            self.checks(),
        )
    }

    fn syndromes(&self, word: &[u8]) -> Vec<F::Elem> {
        let mut sums = self.power_sums(word);
        // On the inverse locators, the highest root comes first.
        if let Kind::Bch { .. } = self.kind {
            sums.reverse();
        }
        sums
    }

    fn lift(&self, bits: &[u8]) -> Vec<F::Elem> {
        bits.iter().map(|&bit| self.field().integer(bit.into())).collect()
    }

    /// The goal of the run for `errors`, `errors − 2`, … errors, before the key equation splits it.
    fn parity_goal(&self, errors: usize) -> Goal {
        balanced_goal(errors, errors as i64 - self.t as i64 - 1, 2)
    }

    fn steps(&self, radius: usize, options: &DecoderOptions) -> Option<Steps> {
        let (field, n) = (self.field(), self.length());
        if radius <= self.t {
            return Some(Steps::Classical);
        }
        if options.method == Method::GuruswamiSudan {
            return Multiplicities::least(field, (n, n - 2 * self.t), radius, 1, options)
                .map(Steps::GuruswamiSudan);
        }
        let goals = if options.single_run {
            let excess = (radius - self.t) as i64;
            vec![Goal::from_halves(radius, excess, excess - 1).with_discount(2)]
        } else {
            vec![self.parity_goal(radius), self.parity_goal(radius - 1)]
        };
        goals
            .into_iter()
            .map(|goal| wu_plan(field, n, goal, options))
            .collect::<Option<_>>()
            .map(Steps::Wu)
    }

    /// Filling the erasures with zeros or with ones gets at most half of them wrong.
    fn filled_radius(&self, radius: usize, erasures: usize) -> usize {
        (radius + erasures / 2).min(self.length())
    }

    /// Every codeword within `radius` of a word without erasures, and perhaps others.
    fn decode_filled(
        &self,
        word: &[u8],
        radius: usize,
        route: &Route,
        monitor: &dyn Monitor,
    ) -> Result<Vec<Candidate<u8>>> {
        let Steps::GuruswamiSudan(multiplicities) = &route.steps else {
            return wu::decode(self, word, radius, route, monitor);
        };
        let field = self.field();
        let envelope = self.envelope.get_or_init(|| {
            // A square-free g and g² give the same binary code.
            let mut weights = self.check_weights.clone();
            if let Kind::Goppa { .. } = self.kind {
                field.mul_pointwise(&mut weights, &self.check_weights);
            }
            Grs::from_check_weights(self.support.clone(), self.length() - 2 * self.t, weights)
        });
        let alphabet = [field.zero(), field.one()];
        let mut codewords =
            multiplicities.decode(envelope, &self.lift(word), &[], &alphabet, monitor)?;
        codewords.retain(|codeword| codeword.iter().all(|symbol| alphabet.contains(symbol)));
        Ok(codewords
            .iter()
            .map(|codeword| Candidate::by_comparing(word, &[], bits(codeword), flip))
            .collect())
    }
}

fn bits<E: Element>(symbols: &[E]) -> Vec<u8> {
    symbols.iter().map(|symbol| u8::from(!symbol.is_zero())).collect()
}

impl<F: Field> Shape for BinaryCode<F> {
    fn length(&self) -> usize {
        self.support.len()
    }

    fn dimension(&self) -> usize {
        self.k
    }

    fn designed_distance(&self) -> usize {
        2 * self.t + 1
    }

    fn alphabet_size(&self) -> Order {
        Order::from(2)
    }

    fn max_radius(&self, erasures: usize) -> Option<usize> {
        self.length().checked_sub(erasures)
    }

    fn johnson_radius(&self, erasures: usize) -> Option<usize> {
        let n = self.length();
        let whole = last_passing(self.t, n, |radius| self.parity_goal(radius).is_within_reach(n))?;
        Some(whole.checked_sub(erasures / 2)?.min(n - erasures))
    }

    fn route(&self, radius: usize, erasures: usize, options: &DecoderOptions) -> Option<Route> {
        let route =
            Route::new(radius, self.steps(self.filled_radius(radius, erasures), options)?, options);
        let route = route.adding(classical_cost(self.field(), self.length(), self.checks()));
        if erasures == 0 {
            return Some(route);
        }
        let before_filter = list_cost(self, self.filled_radius(radius, erasures), 0);
        Some(Route { cost: (route.cost + before_filter).times(2.0), ..route })
    }
}

impl<F: Field> Family for BinaryCode<F> {
    type Symbol = u8;

    fn first_outside(&self, symbols: &[u8]) -> Option<usize> {
        // The fold vectorises; the search is for the rare failure.
        (symbols.iter().fold(0, |all, bit| all | bit) > 1)
            .then(|| symbols.iter().position(|&bit| bit > 1))?
    }

    fn encode(&self, message: &[u8]) -> Vec<u8> {
        match &self.kind {
            Kind::Goppa { encoder, .. } => encoder.encode(message),
            Kind::Bch { encoder } => bits(&encoder.encode(&self.lift(message))),
        }
    }

    fn is_codeword(&self, word: &[u8]) -> bool {
        self.power_sums(word).iter().all(|sum| sum.is_zero())
    }

    fn message(&self, codeword: &[u8]) -> Result<Vec<u8>> {
        Ok(match &self.kind {
            Kind::Goppa { encoder, .. } => encoder.message(codeword),
            Kind::Bch { .. } => codeword[..self.k].to_vec(),
        })
    }

    fn decode(
        &self,
        word: &[u8],
        erasures: &[usize],
        route: &Route,
        monitor: &dyn Monitor,
    ) -> Result<Vec<Candidate<u8>>> {
        let radius = self.filled_radius(route.radius, erasures.len());
        let mut candidates = Vec::new();
        if erasures.is_empty() {
            candidates = self.decode_filled(word, radius, route, monitor)?;
        } else {
            let mut filled = word.to_vec();
            for fill in [0, 1] {
                erasures.iter().for_each(|&i| filled[i] = fill);
                let monitor = route::part(monitor, [1.0, 1.0].into_iter(), fill.into());
                let found = self.decode_filled(&filled, radius, route, &monitor)?.into_iter();
                candidates.extend(found.map(|found| {
                    Candidate::by_comparing(word, erasures, found.into_codeword(), flip)
                }));
            }
        }
        candidates.retain(|candidate| candidate.distance() <= route.radius);
        Ok(candidates)
    }
}
