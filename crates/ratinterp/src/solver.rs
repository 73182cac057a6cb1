//! [`Solver`]: an engine with its parameters and price, chosen once for many problems of one shape.

use std::time::Duration;

use listdec_gf::Field;

use crate::error::{FitError, Result, check_work};
use crate::interpolation::parameters::Parameters;
use crate::interpolation::stages::{self, Products};
use crate::prices::Prices;
use crate::search::Search;
use crate::{Bounds, Cost, DEFAULT_MAX_WORK};

/// A way to solve a problem. All give the same functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Interpolation with multiplicities: by Kötter's algorithm, which imposes the conditions one by
    /// one, or by products of the bases for lower multiplicities.
    Interpolation,
    /// Interpolation with multiplicities, by reducing an explicit basis.
    RowReduction,
    /// Exhaustive search over subsets of the points. It is not bound by
    /// [`Bounds::is_within_reach`], but its cost is exponential in the degrees.
    Search,
}

/// What an engine works out before it sees any values.
#[derive(Clone, Debug)]
pub(crate) enum Setup {
    /// Only 0 and ∞ can meet the bounds, so no engine runs.
    OnlyConstants,
    Interpolation(Parameters),
    /// The same, where binary exponentiation is the faster way to Q.
    Products(Products),
    Search(Search),
}

/// An engine with its parameters and price.
///
/// A solver made for degree bounds that are as equal as they can be also serves all bounds that
/// split their sum in another way.
#[derive(Clone, Debug)]
pub struct Solver {
    engine: Engine,
    setup: Setup,
    points: usize,
    cost: Cost,
    pub(crate) max_work: Duration,
}

impl Solver {
    /// Prepares to meet `bounds` on `points` points. This solves nothing and ignores the limits.
    ///
    /// # Errors
    /// If the bounds are met by whole families of functions, or are out of the engine's reach.
    pub fn new<F: Field>(field: &F, points: usize, bounds: Bounds, engine: Engine) -> Result<Self> {
        Self::priced(field, points, bounds, engine)
    }

    /// The solver with whichever engine is estimated to be fastest.
    ///
    /// # Errors
    /// If the bounds are met by whole families of functions.
    pub fn cheapest<F: Field>(field: &F, points: usize, bounds: Bounds) -> Result<Self> {
        Self::cheapest_priced(field, points, bounds)
    }

    fn cheapest_priced(prices: &dyn Prices, points: usize, bounds: Bounds) -> Result<Self> {
        let search = Self::priced(prices, points, bounds, Engine::Search)?;
        Ok(match Self::priced(prices, points, bounds, Engine::Interpolation) {
            Ok(solver) if solver.cost.seconds() <= search.cost.seconds() => solver,
            _ => search,
        })
    }

    fn priced(prices: &dyn Prices, points: usize, bounds: Bounds, engine: Engine) -> Result<Self> {
        bounds.check(points)?;
        let (setup, cost) = if bounds.is_trivial(points) {
            (Setup::OnlyConstants, Cost::default())
        } else if engine == Engine::Search {
            let (search, cost) = Search::new(prices, points, bounds);
            (Setup::Search(search), cost)
        } else {
            let parameters = Parameters::least(points, bounds)
                .ok_or(FitError::OutOfReach { agreement: bounds.agreement })?;
            let (n, s, rows) =
                (points as f64, parameters.multiplicity as f64, parameters.list_size as f64 + 1.0);
            let (conditions, rates) = (parameters.conditions(points) as f64, prices.rates());
            let q = if engine == Engine::RowReduction {
                let products = rows * s * s / 2.0 * rates.product(n * s / 2.0, n * s / 2.0);
                prices.weak_popov(rows, n * s, conditions) + Cost::new(products, 0.0)
            } else {
                prices.interpolant(rows, conditions, s)
            };
            let terms = bounds.halves() as f64 / 2.0 + 3.0;
            let roots = rates.roots(n, rows, terms);
            let may_multiply = engine == Engine::Interpolation && bounds.slope().is_some();
            let (setup, q) = match may_multiply
                .then(|| stages::plan(prices, points, parameters, 0, terms as usize))
            {
                Some(Some((products, cost))) if cost.seconds() < q.seconds() => {
                    (Setup::Products(products), cost)
                }
                _ => (Setup::Interpolation(parameters), q),
            };
            (setup, q + Cost::new(roots, 0.0))
        };
        Ok(Self { engine, setup, points, cost, max_work: DEFAULT_MAX_WORK })
    }

    /// Replaces [`DEFAULT_MAX_WORK`] as the limit on the estimate.
    #[must_use]
    pub fn with_max_work(self, max_work: Duration) -> Self {
        Self { max_work, ..self }
    }

    /// The engine.
    pub fn engine(&self) -> Engine {
        self.engine
    }

    /// The multiplicity s and the list size ℓ, if the engine interpolates.
    pub fn parameters(&self) -> Option<(usize, usize)> {
        match self.setup {
            Setup::Interpolation(it) | Setup::Products(Products { whole: it, .. }) => {
                Some((it.multiplicity, it.list_size))
            }
            _ => None,
        }
    }

    /// The estimated price of one [`Solver::solve`].
    pub fn cost(&self) -> Cost {
        self.cost
    }

    /// What to run for one problem, unless this solver does not cover it or is past its limit.
    pub(crate) fn setup_for(&self, points: usize, bounds: Bounds) -> Result<&Setup> {
        bounds.check(points)?;
        if bounds.is_trivial(points) {
            return Ok(&Setup::OnlyConstants);
        }
        check_work(self.cost, self.max_work)?;
        let covers = match &self.setup {
            Setup::OnlyConstants => false,
            Setup::Interpolation(it) | Setup::Products(Products { whole: it, .. }) => {
                it.suffice(points, bounds)
            }
            Setup::Search(_) => true,
        };
        if covers && points == self.points { Ok(&self.setup) } else { Err(FitError::WrongPlan) }
    }
}
