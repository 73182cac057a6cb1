//! From what was asked to what will be run: named radii, limits, and the radii of nearest decoding.

use listdec_ratinterp::support::last_passing;

use super::choice::Request;
use super::prices::{Prices, list_cost, scale};
use super::shape::Shape;
use super::strays::stray_chance;
use crate::error::Result;
use crate::{CodeError, DecoderOptions, Method, Plan, Radius};

/// [`Radius::Auto`] may cost this many seconds, or this many times the code's [`scale`]. A change of
/// prices must not shrink a radius that users rely on.
const CHEAP_SECONDS: f64 = 0.01;
const CHEAP_SCALES: f64 = 260.0;
const SAFE_STRAY_CHANCE: f64 = 1e-6;

/// The plan for a word without erasures, whatever it costs.
pub(crate) fn plan(
    code: &Shape,
    prices: &dyn Prices,
    radius: usize,
    method: Method,
) -> Result<Plan> {
    Request { code, prices, erasures: 0, options: DecoderOptions::new().method(method) }
        .plan(radius)
}

impl Request<'_> {
    fn plan(&self, radius: usize) -> Result<Plan> {
        self.try_plan(radius).ok_or_else(|| match self.largest(0, |_| true) {
            Some(largest) => CodeError::RadiusOutOfReach {
                radius,
                erasures: self.erasures,
                method: self.options.method,
                largest,
            },
            None => self.too_many_erasures(),
        })
    }

    /// The plan for the radius of the options, unless it is past their limit.
    pub(super) fn affordable_plan(&self) -> Result<Plan> {
        let plan = self.plan(self.radius()?)?;
        if self.is_affordable(&plan) {
            return Ok(plan);
        }
        let largest = self.largest(0, |plan| self.is_affordable(plan));
        Err(CodeError::TooMuchWork {
            radius: plan.radius,
            erasures: self.erasures,
            cost: plan.cost,
            largest,
        })
    }

    /// Plans of growing radius, from half the distance to below that of `full`. Past the first,
    /// each costs at most half of the next, so all of them together cost about as much as `full`.
    pub(super) fn cheaper_plans(&self, full: &Plan) -> Vec<Plan> {
        let mut plans: Vec<Plan> = Vec::new();
        while let Some(unique) = self.code.unique_radius(self.erasures)
            && let above = plans.last().unwrap_or(full)
            && above.radius > unique
        {
            let is_cheaper = |radius| {
                self.try_plan(radius)
                    .is_some_and(|plan| plan.cost.seconds() <= above.cost.seconds() / 2.0)
            };
            let radius = last_passing(unique, above.radius - 1, &is_cheaper).unwrap_or(unique);
            plans.push(self.try_plan(radius).expect("every method reaches half the distance"));
        }
        plans.reverse();
        plans
    }

    fn radius(&self) -> Result<usize> {
        let unique = self.code.unique_radius(self.erasures);
        match self.options.radius {
            Radius::Errors(errors) => Some(errors),
            Radius::Unique => unique,
            Radius::Johnson => self.johnson(),
            Radius::Auto => unique.and_then(|unique| self.auto(unique)),
        }
        .ok_or_else(|| self.too_many_erasures())
    }

    /// The code's Johnson radius, or as much of it as a chosen method reaches.
    fn johnson(&self) -> Option<usize> {
        last_passing(0, self.code.johnson_radius(self.erasures)?, &|radius| {
            self.try_plan(radius).is_some()
        })
    }

    fn auto(&self, unique: usize) -> Option<usize> {
        let scale = scale(self.prices, self.code.n, self.code.checks());
        let budget = CHEAP_SECONDS.max(CHEAP_SCALES * scale.seconds());
        let is_good = |plan: &Plan| {
            plan.cost().seconds() <= budget
                && plan.stray_chance <= SAFE_STRAY_CHANCE
                && self.is_affordable(plan)
        };
        Some(self.largest(unique + 1, is_good).unwrap_or(unique))
    }

    fn largest(&self, from: usize, passes: impl Fn(&Plan) -> bool) -> Option<usize> {
        last_passing(from, self.code.max_radius(self.erasures)?, &|radius| {
            self.try_plan(radius).is_some_and(|plan| passes(&plan))
        })
    }

    fn is_affordable(&self, plan: &Plan) -> bool {
        plan.cost().fits(self.options.max_work)
    }

    pub(super) fn try_plan(&self, radius: usize) -> Option<Plan> {
        self.code.max_radius(self.erasures).filter(|&max| radius <= max)?;
        let (algorithm, cost) = self.choose(radius)?;
        Some(Plan {
            radius,
            algorithm,
            cost: cost + list_cost(self.code, radius, self.erasures),
            stray_chance: stray_chance(self.code, radius, self.erasures),
            max_work: self.options.max_work,
        })
    }

    fn too_many_erasures(&self) -> CodeError {
        CodeError::TooManyErasures { erasures: self.erasures, max: self.code.d - 1 }
    }
}

#[cfg(test)]
mod tests {
    use listdec_gf::Binary8;

    use super::*;

    #[test]
    fn each_plan_of_nearest_decoding_costs_at_most_half_of_the_next() {
        let (code, prices) = (&Shape::grs(255, 63, 256.into()), &Binary8::new(8).unwrap());
        let request = Request { code, prices, erasures: 0, options: 124.into() };
        let full = request.affordable_plan().unwrap();
        let plans = [request.cheaper_plans(&full), vec![full]].concat();
        assert_eq!((plans[0].radius, plans[plans.len() - 1].radius), (96, 124));
        assert!(plans.len() > 3);
        for [lower, upper] in plans[1..].array_windows() {
            assert!(2.0 * lower.cost.seconds() <= upper.cost.seconds());
        }
    }
}
