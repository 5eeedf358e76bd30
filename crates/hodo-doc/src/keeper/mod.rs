//! Making changes under the rules.
//!
//! 1. `part` finds the paths and rules that a change can reach. The others cost nothing.
//! 2. `atoms` cuts those paths where rules end, and `sums` has the equations in their lengths.
//! 3. `attempt` chooses what gives way, and solves each such run under its `conditions`.
//! 4. If what has to follow cannot, a second attempt leaves every other length as it is.

mod atoms;
mod attempt;
mod conditions;
mod conflict;
mod edit;
mod envelope;
mod jam;
mod part;
mod reshape;
mod slide;
mod sums;

use hodo_core::{Complex, NoSolution, Segment, SpanChange, SpanSolver, nearest_that_works};

use self::attempt::{Attempt, Cause, Moved};
pub use self::conflict::Conflict;
use self::conflict::Failure;
pub use self::edit::Manner;
pub use self::jam::Jam;
use self::part::Part;
pub use self::reshape::Reshaped;
use crate::{Document, NamedPath, Progress, Rule};

/// A clearance is at least this share of the coordinates.
const FINEST: f64 = 1e-9;
/// A move is a detour if it is this many times the need, and this share of the span's length.
const FAR: f64 = 2.5;
const VISIBLE: f64 = 0.002;

/// Turns a change into one that keeps a document's [rules](Rule), or says which stand in its way.
/// A rule that is off, or that was broken already, is left alone.
///
/// This is the step of a [`Change`](crate::change::Change) that concerns rules, and a change is the
/// simpler way to use it.
///
/// It remembers what the spans that it has moved were, and moves them from there again. So in a
/// drag they gather no error, and spring back.
///
/// ```
/// use hodo_core::{Complex, Segment};
/// use hodo_doc::{Document, Keeper, NamedPath, Rule, RuleKind, Span, Units};
///
/// let line = NamedPath::new(None, Segment::line(Complex::ZERO, Complex::from(100.0)).into());
/// let mut document = Document::new(Units::Millimetres, vec![line]);
/// let span = Span::of_path(document.paths[0].id());
/// document.rules.push(Rule::new(RuleKind::Length, 110.0, span, vec![]));
///
/// for (index, path) in Keeper::enforce(&document, 0)?.paths {
///     document.paths[index] = path;
/// }
/// assert!(document.rules[0].holds(&document));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Default)]
pub struct Keeper {
    moved: Vec<Moved>,
    /// The solvers of the span that the designer reshapes: one for the usual attempt, and one for
    /// the attempt that keeps all other lengths.
    solvers: [SpanSolver; 2],
    /// The drag under way.
    drag: Option<reshape::Drag>,
    /// The solvers give up when this is cancelled.
    pub(crate) progress: Progress,
}

/// A change that keeps the rules.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Kept {
    /// For [`Edit::Update`](crate::Edit::Update).
    pub paths: Vec<(usize, NamedPath)>,
    /// By rising index, each rule whose spans have other ends now; `None` for one that has lost a span.
    pub rules: Vec<(usize, Option<Rule>)>,
    /// The rules that bear on a curve, each with the place unless it is a length.
    pub contacts: Vec<(usize, Option<Complex>)>,
    /// Where a rule that was to be met, or a length that was set, moves a curve much further than
    /// it was missed by.
    pub detour: Option<Detour>,
}

/// A change that moves a path much further than what it had to mend.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Detour {
    /// The index of the path.
    pub path: usize,
    /// How far the curve moves.
    pub moved: f64,
    /// The size of what was missed, as in [`SpanSolution::need`](hodo_core::SpanSolution::need).
    pub need: f64,
}

impl Detour {
    /// `None` if the move is in proportion, or too small to be seen.
    #[doc(hidden)]
    pub fn of(path: usize, change: &SpanChange, need: f64) -> Option<Self> {
        let moved = change.largest_move;
        (need > 0.0 && moved > FAR * need && moved > VISIBLE * change.length).then_some(Self {
            path,
            moved,
            need,
        })
    }
}

impl Kept {
    /// A change to paths that no rule names.
    pub fn of(paths: Vec<(usize, NamedPath)>) -> Self {
        Self { paths, ..Self::default() }
    }
}

impl Keeper {
    /// Leaves what it has moved as it is, to be the start of the next change.
    pub fn settle(&mut self) {
        *self = Self { progress: self.progress.clone(), ..Self::default() };
    }

    /// What the spans that it has moved were before, as far as the document still shows them.
    #[doc(hidden)]
    pub fn former_shapes(&self, document: &Document) -> Vec<Segment> {
        let former = |Moved { span, base, shape, .. }: &Moved| {
            let place = document.locate(*span)?;
            let named = &document.paths[place.path];
            (shape != base.shape() && place.curves(&named.path).eq(shape.segments()))
                .then_some(())?;
            Some([base.segments(), &named.former_edges(place, base.shape())].concat())
        };
        self.moved.iter().filter_map(former).flatten().collect()
    }

    /// Reshapes as little as it can, so that the rule with this index holds too.
    pub fn enforce(document: &Document, index: usize) -> Result<Kept, Conflict> {
        Self::default().meet(document, index)
    }

    pub(crate) fn meet(&self, document: &Document, index: usize) -> Result<Kept, Conflict> {
        let bad = |cause: &str| NoSolution::BadParameter(cause.to_owned());
        let rule = document.rules.get(index).ok_or_else(|| bad("there is no such rule"))?;
        rule.check(document).map_err(bad)?;
        let sizes = rule.spans.iter().filter_map(|&span| span.segments(&document.paths)).flatten();
        let size =
            sizes.map(|segment| segment.start.l1_norm() + segment.arc_length()).fold(0.0, f64::max);
        if rule.is_on && rule.kind.has_obstacles() && rule.value < FINEST * size {
            return Err(bad("so small a clearance would be lost in rounding").into());
        }
        let mut part =
            Part::new(document, rule.spans.iter().map(|span| span.path).collect(), Some(index));
        let Ok(local) = part.rules.binary_search(&index) else { return Ok(Kept::default()) };
        let effort = part.effort(&self.progress);
        let apart = if rule.kind.is_angle() { &[] } else { &rule.spans[..] };
        let attempt = |part: &Part, is_stiff| {
            let cause = Cause { is_stiff, ..Cause::default() };
            let mut attempt = Attempt::new(part, &cause, &effort, part.now.clone(), apart)?;
            attempt.spared = attempt.atoms.others[local].clone();
            attempt.finish().map(|()| kept(part, attempt))
        };
        let is_linked =
            !rule.kind.is_length() && part.now.rules.iter().any(|other| other.kind.is_link());
        let meet = |part: &Part| {
            attempt(part, false)
                .or_else(|why| if is_linked { attempt(part, true) } else { Err(why) })
        };
        let mut failure: Failure = match meet(&part) {
            Ok((kept, moved)) => return Ok(Kept { detour: detour(document, &moved), ..kept }),
            Err(failure) => failure,
        };
        let present =
            rule.present_value(document).filter(|_| failure.cause != NoSolution::OutOfWork);
        let nearest = present.and_then(|present| {
            let guess =
                failure.nearest.guess(present, rule.value).filter(|_| rule.kind.is_length());
            nearest_that_works(present, rule.value, guess, |value| {
                part.now.rules[local].value = value;
                let is_sound = part.now.rules[local].check_form().is_ok()
                    && (!rule.kind.has_obstacles() || value >= FINEST * size);
                // The rules that touch the nearest shape that works are those that stop it from
                // going further, so the conflict names them too.
                let met = is_sound.then(|| meet(&part).ok()).flatten();
                let bearing = met.iter().flat_map(|(kept, _)| &kept.contacts);
                failure.rules.extend(bearing.filter_map(|(k, _)| part.rules.binary_search(k).ok()));
                met.is_some()
            })
        });
        failure.rules.push(local);
        Err(failure.conflict(&part.rules, nearest))
    }

    /// Puts the spans that the rules have moved back as they were, so that they are moved afresh.
    /// An attempt that must keep all other lengths needs them as they are shown.
    fn unwound(&self, mut draft: Document, cause: &Cause) -> Document {
        for Moved { span, base, shape, .. } in self.moved.iter().rev().filter(|_| !cause.is_stiff) {
            let Some(place) = draft.locate(*span) else { continue };
            let named = &mut draft.paths[place.path];
            if place.curves(&named.path).eq(shape.segments())
                && let Ok((earlier, _)) = named.with_span(place, shape, base.shape())
            {
                *named = earlier;
            }
        }
        draft
    }

    fn remember(&mut self, moved: Vec<Moved>, cause: &Cause) {
        self.moved.retain(|earlier| cause.is_stiff && !cause.edited.contains(&earlier.span.path));
        self.moved.extend(moved);
    }
}

fn kept(part: &Part, attempt: Attempt) -> (Kept, Vec<Moved>) {
    let contacts = attempt.contacts.iter().map(|&(k, point)| (part.rules[k], point)).collect();
    (Kept { paths: part.changes(attempt.draft), contacts, ..Kept::default() }, attempt.moved)
}

/// The longest among the moves that are out of proportion.
fn detour(document: &Document, moved: &[Moved]) -> Option<Detour> {
    let each = moved.iter().filter_map(|reshaped| {
        let change = SpanChange::between(reshaped.base.shape(), &reshaped.shape);
        Detour::of(document.path_index(reshaped.span.path)?, &change, reshaped.need)
    });
    each.max_by(|a, b| a.moved.total_cmp(&b.moved))
}
