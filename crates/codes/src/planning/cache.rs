//! [`PlanCache`]: a decoder's plans, made once for each number of erasures that it meets.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use listdec_ratinterp::Monitor;

use super::choice::Request;
use super::prices::Prices;
use super::shape::Shape;
use crate::error::Result;
use crate::task::Task;
use crate::{DecoderOptions, Plan};

/// Plans are remembered for at most this many counts of erasures.
const MAX_REMEMBERED: usize = 1024;

pub(crate) struct PlanCache {
    pub(crate) options: DecoderOptions,
    without_erasures: Plans,
    by_erasures: RwLock<HashMap<usize, Result<Arc<Plans>>>>,
}

struct Plans {
    full: Plan,
    /// Those of smaller radii, which are tried first when only the nearest codewords are wanted.
    cheaper: OnceLock<Vec<Plan>>,
}

impl Plans {
    fn new(request: Request<'_>) -> Result<Self> {
        Ok(Self { full: request.affordable_plan()?, cheaper: OnceLock::new() })
    }
}

impl PlanCache {
    pub(crate) fn new(
        code: &Shape,
        prices: &dyn Prices,
        options: DecoderOptions,
    ) -> Result<Arc<Self>> {
        let without_erasures = Plans::new(Request { code, prices, erasures: 0, options })?;
        Ok(Arc::new(Self { options, without_erasures, by_erasures: RwLock::default() }))
    }

    pub(crate) fn plan(&self) -> &Plan {
        &self.without_erasures.full
    }

    /// Offers tasks of growing radius until `finds_any` says yes, and returns the full radius.
    /// Unless `nearest` is set, the only task has that radius.
    pub(crate) fn run(
        &self,
        code: &Shape,
        prices: &dyn Prices,
        erasures: usize,
        nearest: bool,
        monitor: &dyn Monitor,
        finds_any: &mut dyn FnMut(Task<'_>) -> Result<bool>,
    ) -> Result<usize> {
        let request = Request { code, prices, erasures, options: self.options };
        let plans =
            if erasures == 0 { &self.without_erasures } else { &*self.remembered(request)? };
        let cheaper = if nearest {
            &plans.cheaper.get_or_init(|| request.cheaper_plans(&plans.full))[..]
        } else {
            &[]
        };
        let all = || cheaper.iter().chain([&plans.full]);
        let (mut before, total) = (0.0, all().map(|plan| plan.cost().seconds()).sum());
        for plan in all() {
            if finds_any(Task::new(plan, monitor).part(before, plan.cost().seconds(), total))? {
                break;
            }
            before += plan.cost().seconds();
        }
        Ok(plans.full.radius())
    }

    fn remembered(&self, request: Request<'_>) -> Result<Arc<Plans>> {
        if let Some(known) =
            self.by_erasures.read().unwrap_or_else(PoisonError::into_inner).get(&request.erasures)
        {
            return known.clone();
        }
        let plans = Plans::new(request).map(Arc::new);
        let mut remembered = self.by_erasures.write().unwrap_or_else(PoisonError::into_inner);
        if remembered.len() < MAX_REMEMBERED {
            remembered.insert(request.erasures, plans.clone());
        }
        plans
    }
}
