//! The cheapest algorithm that the options allow for one radius, and its price.

use listdec_ratinterp::{Bounds, Cost, Engine};

use super::multiplicities::Multiplicities;
use super::plan::Algorithm;
use super::prices::{Prices, binary_points_cost, classical_cost, list_cost};
use super::shape::{Kind, Shape, balanced_bounds, filled_radius};
use crate::{DecoderOptions, Method};

/// What is to be planned, but for the radius.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(crate) code: &'a Shape,
    pub(crate) prices: &'a dyn Prices,
    pub(crate) erasures: usize,
    pub(crate) options: DecoderOptions,
}

/// `None` if the method cannot reach the radius.
type Choice = Option<(Algorithm, Cost)>;

impl Request<'_> {
    /// For a radius of at most the code's largest. The price leaves out the list that is returned.
    pub(super) fn choose(&self, radius: usize) -> Choice {
        let direct = self.without_guessing(radius);
        let seconds = match (&direct, self.options.method) {
            (Some((Algorithm::Classical, _)), _) => return direct,
            (Some((_, cost)), Method::Auto) => cost.seconds(),
            (None, Method::Auto | Method::Guess) => f64::INFINITY,
            _ => return direct,
        };
        let guesses = self.guesses(radius, seconds);
        guesses.map(|(guesses, cost)| (Algorithm::Guess(Box::new(guesses)), cost)).or(direct)
    }

    fn without_guessing(&self, radius: usize) -> Choice {
        let (q, discarded) = match &self.code.kind {
            Kind::Binary { .. } => return self.binary(radius),
            Kind::Extended(code) => return self.extended(radius, code),
            Kind::Grs => (None, Cost::default()),
            // Algorithm 1 lists the whole GRS code, and most of that is outside the subfield.
            Kind::Alternant { q, supercode } => {
                (Some(*q), list_cost(supercode, radius, self.erasures))
            }
        };
        let (n, k) = (self.code.n - self.erasures, self.code.n + 1 - self.code.d);
        let w = 2 * radius as i64 - (n - k + 1) as i64;
        let wu = match w {
            _ if radius > n - k => None,
            ..0 => Some((Algorithm::Classical, Cost::default())),
            _ => self.wu(n, &[balanced_bounds(radius, w, 1)]),
        };
        let classical = classical_cost(self.prices, self.code.n, self.code.d - 1, false);
        let wu = wu.map(|(algorithm, cost)| (algorithm, cost + classical + discarded));
        if w < 0 || !matches!(self.options.method, Method::Auto | Method::GuruswamiSudan) {
            return wu;
        }
        let both = [wu, self.guruswami_sudan((n, k), radius, q)];
        both.into_iter().flatten().min_by(|a, b| a.1.seconds().total_cmp(&b.1.seconds()))
    }

    fn binary(&self, radius: usize) -> Choice {
        let (code, n, t) = (self.code, self.code.n, self.code.d / 2);
        let radius = filled_radius(n, radius, self.erasures);
        let (algorithm, cost) = if radius <= t {
            (Algorithm::Classical, Cost::default())
        } else if self.options.method == Method::GuruswamiSudan {
            self.guruswami_sudan((n, n - 2 * t), radius, Some(2))?
        } else if self.options.single_run {
            let excess = (radius - t) as i64;
            self.wu(
                n,
                &[Bounds::from_halves(radius, excess, excess - 1).with_points_per_degree(2)],
            )?
        } else {
            self.wu(n, &[code.parity_bounds(radius), code.parity_bounds(radius - 1)])?
        };
        let points =
            if radius > t { binary_points_cost(self.prices, n, t) } else { Cost::default() };
        let once = cost + points + classical_cost(self.prices, n, t, true);
        // With erasures there are two fillings, each with a list at the wider radius.
        let twice = (once + list_cost(code, radius, 0)).times(2.0);
        Some((algorithm, if self.erasures == 0 { once } else { twice }))
    }

    fn extended(&self, radius: usize, code: &Shape) -> Choice {
        let radius = filled_radius(code.n, radius, self.erasures);
        let (algorithm, cost) = Request { code, erasures: 0, ..*self }.without_guessing(radius)?;
        let fillings = if self.erasures == 0 { 1.0 } else { 2.0 };
        Some((algorithm, (cost + list_cost(code, radius, 0)).times(fillings)))
    }

    fn wu(&self, points: usize, runs: &[Bounds]) -> Choice {
        let engine = match self.options.method {
            Method::Auto => None,
            Method::Wu => Some(Engine::Interpolation),
            Method::WuRowReduction => Some(Engine::RowReduction),
            Method::Search => Some(Engine::Search),
            Method::GuruswamiSudan | Method::Guess => return None,
        };
        let (mut solvers, mut cost) = (Vec::new(), Cost::default());
        for &bounds in runs {
            // Each refusal means that the radius is too large for this engine.
            let Ok(solver) = self.prices.solver(points, bounds, engine) else { return None };
            cost = cost + solver.cost();
            solvers.push(solver.with_max_work(self.options.max_work));
        }
        Some((Algorithm::Wu(solvers), cost))
    }

    fn guruswami_sudan(&self, size: (usize, usize), radius: usize, q: Option<usize>) -> Choice {
        let multiplicities =
            Multiplicities::for_radius(self.prices, size, radius, q, &self.options)?;
        let cost = multiplicities.cost;
        Some((Algorithm::GuruswamiSudan(multiplicities), cost))
    }
}
