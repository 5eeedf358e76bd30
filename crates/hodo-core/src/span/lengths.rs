//! Giving a span its lengths, which is a change of all of it.
//!
//! The free optimiser goes first. The constrained one takes over only where a radius or a clearance
//! would be missed, so a condition that does not act changes nothing.

use super::MET;
use super::mesh::{self, Straights};
use super::setup::{Settings, Setup};
use super::task::{LARGEST_FORCE, TAUT, Task};
use super::window::{SMOOTHING, Window};
use super::{Condition, Contact, SpanBase, SpanModification, SpanShape, SpanSolution};
use crate::solve::banded::{Effort, Equation, Give};
use crate::{Complex, PathPoint};

/// The stiffness of the springs that keep a span in place if no node of it is held.
const FLOAT: f64 = 0.01;
/// The longest ℓ of another shape is at most this many times the shortest.
const WIDEST: f64 = 32.0;

pub(super) struct Lengths<'a> {
    pub base: &'a SpanBase,
    pub how: &'a SpanModification,
    /// The shape to start from, which meets the radii and clearances.
    pub start: &'a SpanShape,
    pub effort: &'a Effort,
}

impl Lengths<'_> {
    /// Lines bend only if they have to. An error is the length that the span got to, if nothing but
    /// its locks and pins stopped it there.
    pub fn meet(&self) -> Result<SpanSolution, Option<f64>> {
        let stiff = self.window(Straights::Grabbed);
        let has_lines = stiff
            .moving
            .iter()
            .any(|piece| piece.give != Give::Bends && piece.segment.is_straight());
        match self.solve(Straights::Grabbed, stiff) {
            Err(_) if has_lines => self.solve(Straights::All, self.window(Straights::All)),
            result => result,
        }
    }

    fn window(&self, straights: Straights) -> Window {
        let mut window = Window::whole(self.base, self.how, mesh::pieces(self.base, self.start));
        mesh::stiffen(&mut window.moving, self.base.is_loop(), None, straights);
        if let Some(ends) = window.ends.as_mut().filter(|_| self.how.has_slides()) {
            ends.iter_mut()
                .zip(self.how.slides)
                .for_each(|(end, slide)| end.is_held = slide.is_none());
            if straights != Straights::All
                && mesh::is_straight(&window.moving)
                && !self.base.has_corners()
            {
                window.moving.iter_mut().for_each(|piece| piece.give = Give::Turns);
            }
        }
        window.refined()
    }

    fn solve(&self, straights: Straights, window: Window) -> Result<SpanSolution, Option<f64>> {
        let (how, settings) = (self.how, Settings::new(self.how.locks));
        let whole =
            Condition::whole_length(&how.conditions, self.base).filter(|_| !how.has_slides());
        let Some((condition, length)) = whole else {
            return self.constrained(window, None).ok_or(None);
        };

        let setup = Setup::new(window, settings);
        let gain = ((length - self.start.arc_length()) / setup.unit).max(-1.0);
        let state = setup.program.settle(&setup.program.bowed(gain), gain.into(), LARGEST_FORCE);
        self.effort.spend(10 * setup.window.moving.len());
        let shape = setup.shape(&state);
        if (shape.arc_length() - length).abs() > MET * length {
            return Err(Some(shape.arc_length()));
        }
        if !how.conditions.iter().all(|condition| condition.admits(self.start, &shape)) {
            return self.constrained(self.window(straights), None).ok_or(None);
        }
        let taut = (state.force().norm() > TAUT).then_some(Contact { condition, point: None });
        Ok(SpanSolution { contacts: taut.into_iter().collect(), ..SpanSolution::of(shape) })
    }

    /// Other shapes with these lengths, for which the displacement counts and ℓ is shorter. They
    /// take from the curve's own waves, or add to them, where the usual one has a single belly.
    /// Their lines stay straight.
    pub fn nearer(&self) -> impl Iterator<Item = SpanSolution> {
        let (length, count) = (self.start.arc_length(), self.start.segments.len() as f64);
        let short = length / count.max(16.0) / 2.0;
        let long = (length / 16.0).min(WIDEST * short);
        let scales = [long, (long * short).sqrt(), short].into_iter();
        scales.filter_map(|scale| {
            let mut pieces = mesh::pieces(self.base, self.start);
            let lines = pieces.iter_mut().filter(|piece| piece.segment.is_straight());
            lines.for_each(|piece| piece.give = Give::Stretches);
            (!mesh::is_straight(&pieces)).then_some(())?;
            self.constrained(Window::whole(self.base, self.how, pieces).refined(), Some(scale))
        })
    }

    /// With an ℓ, the displacement counts as it does for a local need.
    fn constrained(&self, window: Window, scale: Option<f64>) -> Option<SpanSolution> {
        let (how, last) = (self.how, window.moving.len() - 1);
        let scales = scale.map(|scale| [scale, 8.0 * scale]);
        let is_sprung = scale.is_some() || window.ends.is_none() || how.has_slides();
        // Ends that slide along diverging lines could carry the span far off for nothing.
        let usual = if how.has_slides() { SMOOTHING.powi(-2) } else { FLOAT };
        let setup = Setup::new(
            window,
            Settings { is_constrained: true, is_sprung, scales, ..Settings::new(how.locks) },
        );
        let task = Task::new(&setup, &how.conditions, self.effort).with_lengths();
        let mut task = if is_sprung {
            task.sprung(scales.map_or(usual, |[scale, unit]| (unit / scale).powi(2)))
        } else {
            task
        };
        let ends = [PathPoint { segment: 0, t: 0.0 }, PathPoint { segment: last, t: 1.0 }];
        for (at, slide) in ends.into_iter().zip(how.slides) {
            let normal = slide
                .filter(|_| !self.base.is_loop())
                .map(|direction| Complex::I * direction / direction.norm());
            task.problem.equations.extend(normal.map(|normal| Equation::OnLine(at, normal)));
        }
        let problem = &task.problem;
        let bows = [1.0, -1.0].map(|side| problem.bowed(side));
        let starts = bows.into_iter().flatten().chain([task.at_rest()]);
        let iterate = { starts }.find_map(|start| problem.minimise(start))?;
        let contacts = task.contacts(&iterate);
        Some(SpanSolution { contacts, ..SpanSolution::of(setup.shape(&iterate.state)) })
    }
}
