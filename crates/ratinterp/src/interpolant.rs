//! Solving a problem in two steps: [`Solver::interpolate`], then [`Interpolant::linear_factors`].
//! They are steps 4 and 5 of both algorithms of Beelen, Høholdt, Nielsen and Wu (2013).

use std::fmt;
use std::sync::OnceLock;

use listdec_gf::Field;
use listdec_poly::{PointSet, Poly};

use crate::error::Result;
use crate::interpolation::binary::{Product, by_products};
use crate::interpolation::stages::Products;
use crate::solver::Setup;
use crate::{
    Bounds, Engine, Monitor, RationalFunction, Samples, Solver, Unmonitored, cost, interpolation,
    support,
};

/// The polynomial Q(x, y, z) = Σ Q_j(x)·y^j·z^(ℓ−j), which vanishes s times at each point.
///
/// Each function f₂/f₁ that meets the bounds gives it the factor y·f₁ − z·f₂. [`Engine::Search`]
/// finds the same functions from the points alone, so it never writes Q down.
pub struct Interpolant<'a, F: Field> {
    solver: &'a Solver,
    setup: &'a Setup,
    samples: &'a Samples<'a, F>,
    bounds: Bounds,
    monitor: &'a dyn Monitor,
    /// Q as a product, or else written out. A search has neither.
    product: Option<Product<'a, F>>,
    q: OnceLock<Vec<Poly<F::Elem>>>,
}

impl Solver {
    /// Every function that meets `bounds`, once each, ordered by their positions.
    ///
    /// # Errors
    /// As for [`Solver::interpolate`] and [`Interpolant::linear_factors`], which this runs in turn.
    pub fn solve<F: Field>(
        &self,
        samples: &Samples<'_, F>,
        bounds: Bounds,
        monitor: &dyn Monitor,
    ) -> Result<Vec<RationalFunction<F::Elem>>> {
        self.interpolate(samples, bounds, monitor)?.linear_factors()
    }

    /// The polynomial Q for these points and bounds.
    ///
    /// # Errors
    /// If the solver was made for another problem or is past its limit, or if the monitor cancels.
    pub fn interpolate<'a, F: Field>(
        &'a self,
        samples: &'a Samples<'a, F>,
        bounds: Bounds,
        monitor: &'a dyn Monitor,
    ) -> Result<Interpolant<'a, F>> {
        let setup = self.setup_for(samples.len(), bounds)?;
        let (mut product, mut q) = (None, OnceLock::new());
        if let Setup::Interpolation(parameters)
        | Setup::Products(Products { whole: parameters, .. }) = setup
        {
            let (s, lengths) = (parameters.multiplicity, &parameters.lengths(bounds)[..]);
            if let (&Setup::Products(products), Some(slope)) = (setup, bounds.slope()) {
                let (field, points) = (samples.field(), samples.points());
                product = by_products(field, points, products, (lengths, slope), monitor)?;
            }
            if self.engine() == Engine::RowReduction {
                q = interpolation::by_row_reduction(samples, s, lengths, monitor)?.into();
            } else if product.is_none() {
                q = interpolation::by_koetter(samples, s, lengths, monitor)?.into();
            }
        }
        Ok(Interpolant { solver: self, setup, samples, bounds, monitor, product, q })
    }
}

impl<F: Field> Interpolant<'_, F> {
    /// Q₀ to Q_ℓ. `None` for a search, and for bounds that only 0 and ∞ can meet.
    pub fn coefficients(&self) -> Option<&[Poly<F::Elem>]> {
        match &self.product {
            Some(product) => Some(self.q.get_or_init(|| product.coefficients(usize::MAX))),
            None => self.q.get().map(Vec::as_slice),
        }
    }

    /// The f₂/f₁ of each factor y·f₁ − z·f₂ that meets the bounds, ordered by their positions.
    ///
    /// # Errors
    /// If a search finds more functions than fit in memory, or the monitor cancels it.
    pub fn linear_factors(self) -> Result<Vec<RationalFunction<F::Elem>>> {
        let Self { solver, setup, samples, bounds, monitor, product, q } = self;
        let mut found = match setup {
            Setup::OnlyConstants => Vec::new(),
            Setup::Interpolation(_) | Setup::Products(_) => {
                let q = match product {
                    Some(it) => interpolation::for_roots(samples.field(), &it, bounds.degrees()),
                    None => q.into_inner().expect("Q is written out where it is no product"),
                };
                interpolation::rational_roots(samples, q, bounds.degrees())
            }
            Setup::Search(search) => {
                search.run(samples, bounds, cost::max_bytes(solver.max_work), monitor)?
            }
        };
        // The factors y and z, which neither way is sure to find.
        let field = samples.field();
        let one = || Poly::constant(field.one());
        found.push(RationalFunction::new(field, Poly::zero(), one(), field.zeros(&samples.y)));
        found.push(RationalFunction::new(field, one(), Poly::zero(), field.zeros(&samples.z)));
        for i in (0..found.len()).rev() {
            let f = &found[i];
            if !bounds.accepts(
                f.numerator().degree(),
                f.denominator().degree(),
                f.positions().len(),
            ) {
                found.swap_remove(i);
            }
        }
        support::sort_distinct(&mut found, |a, b| {
            a.positions().cmp(b.positions()).then_with(|| a.numerator().cmp(b.numerator()))
        });
        Ok(found)
    }
}

impl<F: Field> fmt::Debug for Interpolant<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Interpolant").field(&self.coefficients()).finish()
    }
}

/// Every rational function that meets `bounds` on the points `(x, value)`, where `None` is infinity.
///
/// # Errors
/// If an abscissa is repeated, a value is outside the field, the bounds are met by whole families of
/// functions, or the work is past [`DEFAULT_MAX_WORK`](crate::DEFAULT_MAX_WORK).
pub fn fit<F: Field>(
    field: &F,
    points: &[(F::Elem, Option<F::Elem>)],
    bounds: Bounds,
) -> Result<Vec<RationalFunction<F::Elem>>> {
    let solver = Solver::cheapest(field, points.len(), bounds)?;
    let xs = PointSet::new(field, points.iter().map(|point| point.0).collect())?;
    let pair =
        |value: Option<F::Elem>| value.map_or((field.one(), field.zero()), |y| (y, field.one()));
    let (y, z) = points.iter().map(|point| pair(point.1)).unzip();
    solver.solve(&Samples::new(&xs, y, z)?, bounds, &Unmonitored)
}
