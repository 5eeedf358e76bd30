//! What the controls of the Shape tool hold besides the document.

use std::cell::RefCell;

use hodo_core::{
    Bound, BoundRule, Locks, Modification, NoSolution, Parameter, Segment, Solution, SpanMethod,
    Stop,
};
use hodo_doc::{Detour, Live, LiveSpan, RuleKind, Span};

use crate::editor::cache::Cache;

/// Why the controls give no curve.
#[derive(Clone, Debug, PartialEq)]
pub struct Trouble {
    /// The control that was moved.
    pub parameter: Option<Parameter>,
    pub text: String,
    pub cause: Option<NoSolution>,
}

pub struct Controls {
    /// What they show while it is not the live modification: nothing has been changed yet, or these
    /// parameters have no solution.
    pub draft: Option<Modification>,
    pub trouble: Option<Trouble>,
    pub solutions: RefCell<Cache<(Segment, Modification), Vec<Solution>>>,
    /// The curve that the sliders last gave after a drag, then the dragged one that they started
    /// from, and what they alone gave at that time. So a slider that comes back undoes its change.
    pub carried: Option<[Segment; 3]>,
    /// The rule and the largest displacement that the designer last chose, for the next segment.
    pub tolerance: Option<(BoundRule, f64)>,
    /// Whether that was typed as a distance, so that Δ has to yield to it.
    pub tolerance_is_typed: bool,
    /// Those of a span. A segment takes only the length from here, and the others from its method.
    pub locks: Locks,
    pub span: SpanControls,
    /// The slider that the pointer is on, whose envelope is shown meanwhile.
    pub pointed: Option<Parameter>,
    pub tab: Tab,
    /// The other selected paths, which a new radius or clearance covers too.
    pub also_ruled: Vec<Span>,
    pub new_rule: Option<NewRule>,
    /// Whether the words of the selected label should take the keyboard when they are next shown.
    pub wants_text_typed: bool,
    /// Whether the other sizes of a pattern stay as they are.
    pub is_this_size_only: bool,
}

/// Which controls the panel of a span shows.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tab {
    #[default]
    Push,
    Fair,
    Rules,
    Offset,
}

/// A rule for the selected span, while it is being filled in.
#[derive(Clone)]
pub struct NewRule {
    pub kind: RuleKind,
    pub value: f64,
    /// Whether the designer has typed that. Until then a link has the ease that its spans have now.
    pub is_typed: bool,
    pub others: Vec<Span>,
    /// Whether the paths of a clearance keep clear of each other too.
    pub is_mutual: bool,
    /// Why it could not be added.
    pub refusal: Option<String>,
    /// Whether its field should take the keyboard when it is next shown.
    pub wants_keys: bool,
}

#[derive(Default)]
pub struct SpanControls {
    /// `None` until the designer sets one.
    pub bound: Option<Bound>,
    pub max_move: Option<f64>,
    /// `None` until the designer sets one.
    pub extent: Option<f64>,
    pub ease: f64,
    /// The point that the sliders move, as a share of the length, unless it is the live one's.
    pub at: Option<f64>,
    /// The direction of a push that has no amount yet.
    pub phi: Option<f64>,
    /// Whether the next click names a length to match.
    pub is_matching: bool,
    /// The length that was matched, for as long as a new ease should act on it.
    pub matched: Option<f64>,
    /// Whether fairing is limited by Δ, and not by a distance.
    pub fairs_by_delta: bool,
    /// The tolerance of Simplify; `None` until the designer sets one.
    pub tolerance: Option<f64>,
    /// What stopped the last change.
    pub stop: Option<Stop>,
    /// Whether the live length moves the curve out of proportion.
    pub detour: Option<Detour>,
    /// Whether the start and the end slide for a length; `None` until the designer chooses.
    pub sliding: Option<[bool; 2]>,
    /// The same for the option that the pointer is on in this frame.
    pub pointed: Option<[bool; 2]>,
}

impl SpanControls {
    pub fn come_to_rest(&mut self) {
        (self.at, self.phi, self.is_matching, self.matched, self.stop) = Default::default();
        self.detour = None;
        // "On Δ" would change a curve that has only been selected.
        if let Some(bound) = self.bound.as_mut().filter(|bound| bound.rule == BoundRule::On) {
            bound.rule = BoundRule::Within;
        }
    }
}

impl Controls {
    pub(super) fn new() -> Self {
        let locks = Locks::new(true, true, false);
        Self {
            wants_text_typed: false,
            is_this_size_only: false,
            draft: None,
            trouble: None,
            solutions: RefCell::default(),
            carried: None,
            tolerance_is_typed: false,
            tolerance: None,
            locks,
            span: SpanControls::default(),
            pointed: None,
            also_ruled: Vec::new(),
            tab: Tab::default(),
            new_rule: None,
        }
    }

    /// Notes whether the pointer is on the slider of a parameter.
    pub fn point_at(&mut self, parameter: Parameter, is_on: bool) {
        let other = self.pointed.filter(|pointed| *pointed != parameter);
        self.pointed = is_on.then_some(parameter).or(other);
    }

    /// Forgets what was being tried, and takes the settings of the selection's live modification.
    pub(super) fn rest(&mut self, live: Option<&Live>, of_span: Option<&LiveSpan>) {
        (self.draft, self.trouble) = (None, None);
        self.locks.length =
            live.map_or(self.locks.length, |live| live.modification.method.keeps().length);
        self.span.come_to_rest();
        if let Some(LiveSpan { base, modification: how, .. }) = of_span {
            let Locks { ends, tangents, .. } = if base.is_loop() { self.locks } else { how.locks };
            self.locks = Locks::new(ends, tangents, how.locks.length);
            if how.method == SpanMethod::Fair {
                (self.tab, self.span.fairs_by_delta) =
                    (Tab::Fair, how.bound.rule != BoundRule::Off);
                return;
            }
            self.span.bound =
                Some(how.bound).filter(|bound| bound.delta > 0.0 || bound.rule != BoundRule::Off);
            self.span.max_move = how.max_move;
            self.span.extent = self.span.extent.and(Some(how.extent));
        }
    }
}
