//! One try at making every rule hold in a draft.
//!
//! A *leader* is a run of atoms that takes whatever length suits it, as far as the atoms that are
//! not *frozen* can make up for that. It is then frozen itself. The span that the designer reshapes
//! leads first, and then each that breaks a radius or a clearance. The others then *follow*: they
//! share out what the equations still lack, and each is bent to its new length. Before all
//! that, each round turns the sides of the corners whose `angles` are off.

mod angles;
mod follow;
mod push;

use hodo_core::{
    Complex, Effort, Locks, NoSolution, Obstacle, SpanBase, SpanMethod, SpanModification,
    SpanShape, SpanSolution, SpanSolver,
};

use super::atoms::Atoms;
use super::conditions::Conditions;
use super::conflict::{Failure, Nearest};
use super::part::Part;
use super::sums::{Sum, reduce};
use crate::rule::{Demand, EQUAL};
use crate::{Document, NodeId, PathId, Place, Rule, Span};

/// Meeting some rules may break others, so many times over besides once for each clearance and angle.
const MOST_ROUNDS: usize = 4;

/// A span that the rules have reshaped, with what it was.
#[derive(Clone)]
pub(super) struct Moved {
    pub span: Span,
    pub base: SpanBase,
    pub shape: SpanShape,
    /// The size of what it missed.
    pub need: f64,
}

/// What the designer has done.
#[derive(Clone, Default)]
pub(super) struct Cause {
    /// The paths that were edited.
    pub edited: Vec<PathId>,
    /// Nodes that should stay where they were put.
    pub held: Vec<(PathId, NodeId)>,
    /// Whether curves move from where they are shown, so that they must not pass through obstacles.
    pub is_motion: bool,
    /// Whether it is a drag, in which a follower is not pulled taut.
    pub is_drag: bool,
    /// Whether the edited paths have to stay as they are given.
    pub is_exact: bool,
    /// Whether the length of what is not edited has to stay.
    pub is_stiff: bool,
}

pub(super) struct Attempt<'a> {
    part: &'a Part,
    cause: &'a Cause,
    effort: &'a Effort,
    pub draft: Document,
    pub atoms: Atoms,
    sums: Vec<Sum>,
    /// The atoms that nothing reshapes.
    pub fixed: Vec<bool>,
    /// The paths that the designer moves, and those that they have pushed.
    settled: Vec<PathId>,
    /// The atoms that have been leaders in this round.
    led: Vec<bool>,
    /// The atoms whose length the designer has changed.
    pub changed: Vec<bool>,
    /// Atoms that should keep their length if the equations can be met without them. The earlier
    /// in this list, the more so.
    pub spared: Vec<usize>,
    pub moved: Vec<Moved>,
    /// Rules that bear on a curve, and where.
    pub contacts: Vec<(usize, Option<Complex>)>,
}

impl<'a> Attempt<'a> {
    pub fn new(
        part: &'a Part,
        cause: &'a Cause,
        effort: &'a Effort,
        draft: Document,
        apart: &[Span],
    ) -> Result<Self, Failure> {
        let lost = || NoSolution::BadParameter("the span of a rule is gone".into());
        let atoms = Atoms::new(&draft, apart).ok_or_else(lost)?;
        let none = vec![false; atoms.spans.len()];
        Ok(Self {
            part,
            cause,
            effort,
            settled: cause
                .edited
                .iter()
                .copied()
                .chain(apart.iter().map(|span| span.path))
                .collect(),
            sums: atoms.sums(&draft),
            fixed: atoms.spans.iter().map(|span| part.locked.contains(&span.path)).collect(),
            led: none.clone(),
            changed: none,
            spared: Vec::new(),
            moved: Vec::new(),
            contacts: Vec::new(),
            draft,
            atoms,
        })
    }

    fn is_free(&self, atom: usize) -> bool {
        !self.fixed[atom] && !self.led[atom] && (!self.cause.is_stiff || self.changed[atom])
    }

    /// The sums that a leader has to meet. If it `keeps_share`, it does not borrow length from the
    /// rest of a span whose length a rule gives.
    fn binding(&self, run: &[usize], keeps_share: bool) -> Vec<Sum> {
        let mut is_free: Vec<_> = (0..self.fixed.len()).map(|atom| self.is_free(atom)).collect();
        for (rule, spans) in self.draft.rules.iter().zip(&self.atoms.of_spans) {
            let atoms = || spans.iter().flatten();
            if keeps_share
                && rule.kind.is_length()
                && !rule.kind.is_link()
                && atoms().any(|k| run.contains(k))
            {
                atoms().for_each(|&atom| is_free[atom] = false);
            }
        }
        reduce(&self.sums, |atom| is_free[atom] && !run.contains(&atom)).binding
    }

    fn meeting(&self, run: &[usize], sums: &[Sum], planned: &[f64]) -> Conditions {
        let obstacle = |span, other, is_asked| {
            self.must_avoid(span, other, is_asked).then(|| self.obstacle(span, other))?
        };
        Conditions::new(&self.draft, &self.atoms, run, (sums, planned), obstacle)
    }

    /// A span as an obstacle. A rule that names it may have prepared it already.
    fn prepared(&self, span: Span) -> Option<Obstacle> {
        let is_naming = |rule: &&Rule| rule.kind.has_obstacles() && rule.others.contains(&span);
        match self.draft.rules.iter().find(is_naming) {
            Some(rule) => rule.obstacle(span, &self.draft.paths),
            None => Some(Obstacle::new(&span.to_path(&self.draft.paths)?)),
        }
    }

    /// Unless the two were moved together, the span has to stay on its side of the other.
    fn obstacle(&self, span: Span, other: Span) -> Option<Obstacle> {
        let (obstacle, now) = (self.prepared(other)?, &self.part.now);
        let are_carried = [span, other].iter().all(|moved| self.cause.edited.contains(&moved.path));
        let watches = self.cause.is_motion && !are_carried;
        let earlier =
            watches.then(|| span.segments(&now.paths).zip(other.to_path(&now.paths))).flatten();
        Some(earlier.map_or(obstacle.clone(), |(curve, path)| obstacle.after(&curve, &path)))
    }

    /// Reshapes the designer's own span, which is the one that was set apart.
    pub fn reshape(
        &mut self,
        solver: &mut SpanSolver,
        base: &SpanBase,
        how: &SpanModification,
    ) -> Result<SpanSolution, Failure> {
        let (run, mut how) = (self.atoms.apart[0].clone(), how.clone());
        let conditions = self.conditions_of_subject(how.method);
        if let Some((length, rules)) = conditions.fixed_length(&run) {
            how.locks.length = false;
            if let SpanMethod::SetLength { to } = how.method {
                if (to - length).abs() > EQUAL * length {
                    return Err(Failure::of(rules, Nearest::Length(length)));
                }
                how.method = SpanMethod::Meet;
            }
        }
        let held = self.holding_angles(&run, base)?;
        let solution =
            self.solve(solver, &run, (held.as_ref().unwrap_or(base), how), &conditions, true)?;
        run.iter().for_each(|&atom| (self.fixed[atom], self.changed[atom]) = (true, true));
        Ok(solution)
    }

    /// The conditions on the designer's own span. Its obstacles are given as they are now, since
    /// the solver of a drag keeps the span on its side of each.
    pub fn conditions_of_subject(&self, method: SpanMethod) -> Conditions {
        let keeps_share = !matches!(method, SpanMethod::SetLength { .. });
        let (run, lengths) = (&self.atoms.apart[0], self.atoms.lengths(&self.draft));
        let obstacle = |span, other, is_asked| {
            self.must_avoid(span, other, is_asked).then(|| self.prepared(other))?
        };
        let sums = self.binding(run, keeps_share);
        Conditions::new(&self.draft, &self.atoms, run, (&sums, &lengths), obstacle)
    }

    fn solve(
        &mut self,
        solver: &mut SpanSolver,
        run: &[usize],
        (base, mut how): (&SpanBase, SpanModification),
        conditions: &Conditions,
        leads: bool,
    ) -> Result<SpanSolution, Failure> {
        let place = self.atoms.place(run);
        how.conditions = conditions.all.clone();
        let solution = solver.solve_within(base, &how, self.effort);
        let solution = solution.map_err(|cause| conditions.failure(cause))?;
        for contact in &solution.contacts {
            let rules = conditions.rules_of(contact).iter().copied();
            if contact.point.is_none() && !leads && self.cause.is_drag {
                return Err(Failure::of(rules, Nearest::Share(0.0)));
            }
            self.contacts.extend(rules.map(|rule| (rule, contact.point)));
        }
        let (named, shapes) = (&mut self.draft.paths[place.path], [base.shape(), &solution.shape]);
        *named = named.with_result(place, base, shapes, how.method == SpanMethod::Fair)?.0;
        self.atoms.relocate(&self.draft);
        Ok(solution)
    }

    /// Changes a run as little as its conditions allow, with its ends and their tangents kept.
    /// Only an end that a rule lets slide may move.
    fn meet(&mut self, run: &[usize], conditions: &Conditions, leads: bool) -> Result<(), Failure> {
        let place = self.atoms.place(run);
        let span = self.draft.span(place).ok_or(hodo_core::CurveError::OtherSpan)?;
        let named = &self.draft.paths[place.path];
        let held = self.cause.held.iter().filter(|(path, _)| *path == named.id());
        let base = named.span_base_holding(place, held.map(|(_, id)| *id))?;
        let mut how = SpanModification::new(SpanMethod::Meet);
        (how.slides, how.is_frame) = (self.slides(run), self.cause.is_motion);
        how.slides =
            [0, 1].map(|side| how.slides[side].filter(|_| !base.is_pinned(side * place.count)));
        let may_turn = how.slides != [None; 2] && named.is_line(place);
        how.locks = Locks::new(!base.is_loop(), !base.is_loop() && !may_turn, false);
        let SpanSolution { shape, need, .. } = self
            .solve(&mut SpanSolver::default(), run, (&base, how), conditions, leads)
            .map_err(|mut failure| {
                if failure.rules.is_empty() {
                    failure.rules = conditions.rules();
                }
                failure
            })?;
        self.moved.push(Moved { span, base, shape, need });
        Ok(())
    }

    /// The directions in which the rules let the start and the end of a run slide.
    fn slides(&self, run: &[usize]) -> [Option<Complex>; 2] {
        let (place, rules) = (self.atoms.place(run), self.draft.rules.iter());
        let rules = rules.filter(|rule| rule.kind.is_length() && !rule.slides.is_empty());
        let each = rules.map(|rule| rule.slides_of(&self.draft.paths[place.path], place));
        let slides =
            each.fold([None; 2], |[start, end], slid| [start.or(slid[0]), end.or(slid[1])]);
        // The edge that would follow an end must not be a span that is fixed.
        let named = &self.draft.paths[place.path];
        let is_free = |side: usize| {
            let beyond = named.path.sides(place.ends(&named.path)[side])[side];
            let edge = beyond.map(|segment| named.edge(Place { path: place.path, segment }));
            let fixed = (0..self.fixed.len()).filter(|&atom| self.fixed[atom]);
            let mut fixed =
                fixed.map(|atom| self.atoms.place(&[atom])).filter(|held| held.path == place.path);
            edge.is_none_or(|edge| !fixed.any(|held| held.overlaps(edge, &named.path)))
        };
        [0, 1].map(|side| slides[side].filter(|_| is_free(side)))
    }

    /// Makes every rule hold, and confirms that by the exact tests.
    pub fn finish(&mut self) -> Result<(), Failure> {
        let mut broken = self.broken();
        for _ in 0..MOST_ROUNDS
            + self
                .draft
                .rules
                .iter()
                .filter(|rule| rule.kind.has_obstacles() || rule.kind.is_angle())
                .count()
        {
            if broken.is_empty() {
                return Ok(());
            }
            self.led.fill(false);
            if self.turn_corners(&broken)? {
                broken = self.broken();
            }
            let is_limit = |&k: &usize| {
                matches!(self.draft.rules[k].kind.description().demand, Demand::Limit { .. })
            };
            let limits: Vec<_> = broken.iter().copied().filter(is_limit).collect();
            let runs = self.pushed(&limits);
            if runs.is_empty() && !limits.is_empty() {
                return Err(Failure::of(limits, Nearest::Unknown));
            }
            for run in runs {
                let lengths = self.atoms.lengths(&self.draft);
                self.meet(&run, &self.meeting(&run, &self.binding(&run, true), &lengths), true)?;
                run.iter().for_each(|&atom| (self.led[atom], self.changed[atom]) = (true, true));
                self.settled.push(self.atoms.spans[run[0]].path);
            }
            self.follow()?;
            broken = self.broken();
        }
        broken.is_empty().then_some(()).ok_or_else(|| Failure::of(broken, Nearest::Unknown))
    }

    fn broken(&self) -> Vec<usize> {
        let is_broken = |rule: &Rule| !rule.holds(&self.draft) || self.was_crossed(rule);
        (0..self.draft.rules.len()).filter(|&k| is_broken(&self.draft.rules[k])).collect()
    }

    fn was_crossed(&self, rule: &Rule) -> bool {
        let is_crossed = |&span: &Span| {
            rule.others.iter().any(|&other| other != span && self.has_crossed(span, other))
        };
        rule.kind.has_obstacles() && rule.spans.iter().any(is_crossed)
    }
}
