//! The regions that belong to a document's live modification, under its rules.

use hodo_core::{Align, NoSolution, Parameter, Region, SpanMethod, reach};

use super::Keeper;
use crate::Document;

impl Document {
    /// The region that the swept parameter of the live modification covers. If `is_reach`, it is all
    /// that the bound allows of a segment, or of the point that moves in a span.
    #[doc(hidden)]
    pub fn live_region(&self, is_reach: bool) -> Result<Region, NoSolution> {
        let bad = |cause: &str| NoSolution::BadParameter(cause.to_owned());
        if let Some(live) = &self.live {
            let (base, how) = (&live.base, &live.modification);
            if is_reach || !how.method.kind().has_sliders() {
                return reach(base, how.bound.delta, how.method.keeps());
            }
            let usual = how
                .method
                .get(Parameter::Phase(0))
                .map_or(Parameter::Amount, |_| Parameter::Phase(0));
            return how.envelope(base, live.swept.unwrap_or(usual), Align::Start);
        }
        let live = self.live_span.as_ref().ok_or_else(|| bad("it has no live modification"))?;
        let mut how = live.modification.clone();
        let at = how
            .method
            .grip()
            .ok_or_else(|| bad("only a drag or a push of a span sweeps a region"))?;
        how.conditions = Keeper::conditions(self, (live.place, &live.base, &live.shape));
        if is_reach {
            return how
                .point_reach(&live.base, at)
                .ok_or_else(|| bad("no bound, limit or rule confines its span"));
        }
        if let SpanMethod::Drag { .. } = how.method {
            how.method =
                SpanMethod::Push { at, r: live.shape.norm_from(how.start(&live.base)), phi: 0.0 };
        }
        how.envelope(&live.base, live.swept.unwrap_or(Parameter::Phase(0)))
    }
}
