//! [`PlanCache`]: a decoder's plans, made once for each number of erasures that it meets.

use std::sync::Arc;

use listdec_ratinterp::Monitor;
use once_cell::race::OnceBox;

use super::choice::Request;
use super::prices::Prices;
use super::shape::Shape;
use crate::error::Result;
use crate::task::Task;
use crate::{DecoderOptions, Plan};

/// Plans are remembered for at most this many counts of erasures.
const SLOTS: usize = 1024;

/// A count of erasures and its plans. A count takes the first free slot from its own number on.
type Slot = OnceBox<(usize, Result<Plans>)>;

pub(crate) struct PlanCache {
    pub(crate) options: DecoderOptions,
    without_erasures: Plans,
    by_erasures: OnceBox<[Slot; SLOTS]>,
}

struct Plans {
    full: Plan,
    /// Those of smaller radii, which are tried first when only the nearest codewords are wanted.
    cheaper: OnceBox<Vec<Plan>>,
}

impl Plans {
    fn new(request: Request<'_>) -> Result<Self> {
        Ok(Self { full: request.affordable_plan()?, cheaper: OnceBox::new() })
    }
}

impl PlanCache {
    pub(crate) fn new(
        code: &Shape,
        prices: &dyn Prices,
        options: DecoderOptions,
    ) -> Result<Arc<Self>> {
        let without_erasures = Plans::new(Request { code, prices, erasures: 0, options })?;
        Ok(Arc::new(Self { options, without_erasures, by_erasures: OnceBox::new() }))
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
        let plans = match erasures {
            0 => &self.without_erasures,
            _ => match self.remembered(request) {
                Some(plans) => plans.as_ref().map_err(Clone::clone)?,
                None => &Plans::new(request)?,
            },
        };
        let cheaper = if nearest {
            &plans.cheaper.get_or_init(|| Box::new(request.cheaper_plans(&plans.full)))[..]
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

    /// The plans for the request's erasures, unless other counts have taken every slot.
    fn remembered(&self, request: Request<'_>) -> Option<&Result<Plans>> {
        let slots = self.by_erasures.get_or_init(|| Box::new([const { Slot::new() }; SLOTS]));
        let fill = || Box::new((request.erasures, Plans::new(request)));
        (0..SLOTS)
            .map(|step| slots[(request.erasures + step) % SLOTS].get_or_init(fill))
            .find_map(|(erasures, plans)| (*erasures == request.erasures).then_some(plans))
    }
}
