//! Refitting a span of a document with fewer segments.

use hodo_core::{Join, NoSolution, Path};

use crate::{Document, NamedPath, SpanPlace};

impl Document {
    /// The path of a span, with that span in fewer segments if that can be done within a tolerance.
    ///
    /// What [`SpanBase::simplified`](hodo_core::SpanBase::simplified) keeps stays, and so do the
    /// nodes at which rules end.
    pub fn simplified(&self, place: SpanPlace, tolerance: f64) -> Result<NamedPath, NoSolution> {
        let bad = |cause: hodo_core::CurveError| NoSolution::BadParameter(cause.to_string());
        let named =
            self.paths.get(place.path).ok_or(hodo_core::CurveError::NoSuchIndex(place.path));
        let named = named.map_err(bad)?;
        let spans = self.rules.iter().flat_map(|rule| rule.spans.iter().chain(&rule.others));
        let ends = spans.filter(|span| span.path == named.id()).flat_map(|span| span.nodes);
        let base = named.span_base_holding(place, ends.flatten()).map_err(bad)?;
        let (new, end) = (base.simplified(tolerance)?, place.first + place.count);
        if new.len() >= place.count {
            return Ok(named.clone());
        }

        let (old, all) = (named.path.segments(), named.path.segments().len());
        let (before, after) = match end > all {
            true => (&old[..0], &old[end - all..place.first]),
            false => (&old[..place.first], &old[end..]),
        };
        let path = Path::new([before, &new, after].concat(), named.path.is_closed());
        let mut simple = named.rebuilt(path.map_err(bad)?);
        for node in before.len() + usize::from(!base.is_loop())..before.len() + new.len() {
            if simple.path.join(node) == Some(Join::Curvature) {
                simple.set_join(node, Join::Curvature);
            }
        }
        Ok(simple)
    }
}
