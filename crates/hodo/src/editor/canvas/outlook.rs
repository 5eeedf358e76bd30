//! What the curves that follow a change were before it, and what a change would make of them.

use hodo_core::Segment;

use super::{Brush, Legend};
use crate::editor::actions::rules;
use crate::editor::cache::Cache;
use crate::editor::session::Session;
use crate::editor::shaping::sliding::Sliding;

/// The revisions of the document and the selection, the option, and the value and the number of
/// other spans in the rule's form.
type Asked = ([u64; 2], Sliding, Option<(f64, usize)>);

#[derive(Default)]
pub struct Outlook {
    pointed: Cache<Asked, Vec<Segment>>,
}

/// The former shape of each span that a rule has moved, and of each edge that has followed an end.
pub fn paint_former(brush: &Brush, session: &Session, legend: &mut Legend) {
    let (document, mut former) = (session.document(), Vec::new());
    if let Some(live) = &document.live_span {
        former = document.paths[live.place.path].former_edges(live.place, live.base.shape());
    }
    if session.is_editing() || document.live_path().is_some() {
        former.extend(session.former_shapes());
    }
    brush.segments(&former, 1.3, brush.palette.muted);
    if !former.is_empty() && session.selected().span.is_none() {
        legend.line("original", 1.3, brush.palette.muted);
    }
}

impl Outlook {
    /// A change that waits for the designer's word, or the result of an option under the pointer.
    pub fn paint(&mut self, brush: &Brush, session: &Session, legend: &mut Legend) {
        let revisions = [session.revision().document, session.revision().selection];
        let form = session.controls.new_rule.as_ref().map(|form| (form.value, form.others.len()));
        let (segments, colour) = match (session.controls.span.pointed, &session.proposal) {
            (Some(ends), _) => {
                let preview = |_: &Asked| rules::preview(session, ends).unwrap_or_default();
                (self.pointed.get((revisions, ends, form), preview), brush.palette.accent)
            }
            (_, Some(proposal)) => (&proposal.segments, brush.palette.warning),
            _ => return,
        };
        if !segments.is_empty() {
            brush.dashed(1.6, colour, |trace| {
                segments.iter().for_each(|segment| trace.segment(segment))
            });
            legend.line("would become", 1.6, colour);
        }
    }
}
