//! The live modification of the selected segment.

use hodo_core::{
    Bound, BoundRule, Complex, Followed, Grip, Locks, Method, Modification, NoSolution, Parameter,
    Segment, Solution,
};
use hodo_doc::{Edit, Live, Place};

use super::{Kind, Session, check_fits, explain, sentence};

/// The selected segment with everything that its controls show.
#[derive(Clone, Debug)]
pub struct Subject {
    pub place: Place,
    pub base: Segment,
    pub shown: Segment,
    pub modification: Modification,
    /// The parameter whose envelope is shown.
    pub swept: Parameter,
    pub is_live: bool,
    /// Whether it is a whole open path.
    pub is_lone: bool,
    pub is_in_closed_path: bool,
}

impl Subject {
    pub fn kind(&self) -> Kind {
        Kind::of(&self.modification.method)
    }
}

/// Why the controls give no curve.
#[derive(Clone, Debug, PartialEq)]
pub struct Trouble {
    /// The control that was moved.
    pub parameter: Option<Parameter>,
    pub text: String,
    pub cause: Option<NoSolution>,
}

/// Which solution is shown after a change of parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Branch {
    /// The one that continues the curve on show, or none.
    Same,
    /// That one if it gets there, or else the most similar.
    Nearest,
    /// The one with this index, in order of ‖δw‖.
    Numbered(usize),
}

impl Session {
    pub fn subject(&self) -> Option<Subject> {
        let (place, path, live) = (self.selection?, self.selected_path()?, self.live());
        let shown = path.segments()[place.segment];
        let base = live.map_or(shown, |live| live.base);
        let is_lone = path.segments().len() == 1 && !path.is_closed();
        let untouched = || {
            let kind = if is_lone { Kind::Tangents } else { Kind::EndsTangents };
            let method = kind.at_rest(&base, self.locks());
            let bound = self.usual_bound(&base, method.keeps());
            Modification::new(method, bound)
        };
        let set = self.draft.as_ref().or(live.map(|live| &live.modification));
        let modification = set.cloned().unwrap_or_else(untouched);
        let usual = live.map(|_| Parameter::Phase(0));
        let swept = [live.and_then(|live| live.swept), usual, Some(Parameter::Amount)]
            .into_iter()
            .flatten()
            .find(|&parameter| modification.method.get(parameter).is_some())
            .unwrap_or(Parameter::Gamma(0));
        let (is_live, is_in_closed_path) = (live.is_some(), path.is_closed());
        Some(Subject {
            place,
            base,
            shown,
            modification,
            swept,
            is_live,
            is_lone,
            is_in_closed_path,
        })
    }

    pub fn trouble(&self) -> Option<&Trouble> {
        self.trouble.as_ref()
    }

    /// Every solution of the live modification. A drag has only the curve on show.
    pub fn solutions(&mut self) -> &[Solution] {
        match self.live().filter(|live| Kind::of(&live.modification.method) != Kind::Drag) {
            Some(live) => {
                let key = (live.base, live.modification.clone());
                self.solutions.get(key, |(base, how)| how.solve(base).unwrap_or_default())
            }
            None => &[],
        }
    }

    /// The method as the controls show it: with the amount that the bound left or solved for.
    pub fn acting_method(&mut self, subject: &Subject) -> Method {
        let index = self.live().filter(|_| self.draft.is_none()).map(|live| live.solution);
        let acted = index.and_then(|index| self.solutions().get(index));
        acted.map_or(&subject.modification.method, |solution| &solution.method).clone()
    }

    /// What a drag of the selected segment keeps.
    pub fn locks(&self) -> Locks {
        let mut locks = self.locks;
        locks.ends |= self.selected_path().is_some_and(|path| path.is_closed());
        locks
    }

    pub fn set_locks(&mut self, locks: Locks) {
        self.locks = locks;
    }

    /// Shows the result of `modification`, or keeps the last good curve and notes the trouble.
    pub fn reshape(&mut self, modification: Modification, branch: Branch, by: Option<Parameter>) {
        let Some(subject) = self.subject() else { return };
        if !subject.is_live && leaves_alone(&modification, &subject.base) {
            (self.draft, self.trouble) = (Some(modification), None);
            return;
        }
        let shown = match self.solve(&subject, &modification, branch) {
            Ok((solutions, chosen)) => (self.show(&subject, &modification, solutions, chosen, by))
                .map_err(|text| (text, None)),
            Err(cause) => Err((explain(&cause, self.document().units), Some(cause))),
        };
        self.trouble =
            shown.err().map(|(text, cause)| Trouble { parameter: by, text: sentence(text), cause });
        self.draft = self.trouble.is_some().then_some(modification);
    }

    fn solve(
        &self,
        subject: &Subject,
        modification: &Modification,
        branch: Branch,
    ) -> Result<(Vec<Solution>, usize), NoSolution> {
        let previous = self.live().map(|live| &live.modification).filter(|previous| {
            std::mem::discriminant(&previous.method) == std::mem::discriminant(&modification.method)
        });
        if let (Some(previous), Branch::Same | Branch::Nearest) = (previous, branch) {
            match modification.follow(&subject.base, previous, &subject.shown) {
                Ok(Followed { solutions, chosen, .. }) => return Ok((solutions, chosen)),
                Err(cause) if branch == Branch::Same => return Err(cause),
                Err(_) => {}
            }
        }
        let solutions = modification.solve(&subject.base)?;
        let shown = subject.shown.preimage.polynomial();
        let away = |i: &usize| solutions[*i].segment.preimage.polynomial().distance(&shown);
        let chosen = match branch {
            Branch::Numbered(index) if index < solutions.len() => index,
            _ if previous.is_none() => 0,
            _ => (0..solutions.len()).min_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(0),
        };
        Ok((solutions, chosen))
    }

    fn show(
        &mut self,
        subject: &Subject,
        modification: &Modification,
        solutions: Vec<Solution>,
        chosen: usize,
        by: Option<Parameter>,
    ) -> Result<(), String> {
        let solution = &solutions[chosen];
        self.put(subject.place, solution.segment, "Reshape")?;
        let fresh = || Live::new(subject.place, subject.base, modification.clone());
        let mut live = self.live().cloned().unwrap_or_else(fresh);
        (live.modification, live.solution) = (modification.clone(), chosen);
        live.swept = by.or(live.swept);
        self.solutions.set((subject.base, modification.clone()), solutions);
        self.edit("Reshape", Edit::Live(Some(Box::new(live))));
        Ok(())
    }

    /// Puts a segment in its path.
    fn put(&mut self, place: Place, segment: Segment, step: &'static str) -> Result<(), String> {
        check_fits(&segment)?;
        let before = self.history.path_before(place.path).ok_or("the path is gone")?;
        let path = before.with_segment(place.segment, segment).map_err(|e| e.to_string())?;
        self.edit(step, Edit::Reshape(place.path, path));
        Ok(())
    }

    /// Moves one slider. `branch` tells a drag from a typed value.
    pub fn set_parameter(&mut self, parameter: Parameter, mut value: f64, branch: Branch) {
        let Some(subject) = self.subject() else { return };
        let (base, mut modification) = (subject.base, subject.modification.clone());
        // A direction keeps the amount that was asked for, which comes back where Δ allows it.
        if !matches!(parameter, Parameter::Phase(_)) {
            modification.method = self.acting_method(&subject);
        }
        if modification.bound.rule == BoundRule::Within
            && let Some(range) = modification.admissible(&base, parameter)
        {
            value = value.min(*range.end()).max(*range.start());
        }
        modification.method.set(parameter, value);
        self.reshape(modification, branch, Some(parameter));
    }

    /// Changes the method. Between the paper's methods the base stays, so they can be compared.
    pub fn choose(&mut self, kind: Kind) {
        if self.subject().is_some_and(|old| !(old.kind().has_sliders() && kind.has_sliders())) {
            self.apply();
        }
        let Some(Subject { base, modification: old, .. }) = self.subject() else { return };
        let mut new = Modification::new(kind.at_rest(&base, self.locks()), old.bound);
        new.bound = self.honouring_limit(new.bound, &base, new.method.keeps());
        if new.bound.rule == BoundRule::Off && self.tolerance.is_none() {
            new.bound = self.usual_bound(&base, new.method.keeps());
        }
        if kind == Kind::SetLength && self.tolerance.is_none() {
            new.bound.rule = BoundRule::Off;
        }
        if kind.has_sliders() {
            // Halfway to the bound, so that there is something to see.
            let most = new.admissible(&base, Parameter::Amount).map(|range| *range.end());
            new.method.set(Parameter::Amount, 0.5 * most.unwrap_or(new.bound.delta));
        }
        self.reshape(new, Branch::Numbered(0), None);
    }

    /// Starts a drag. Successive drags under the same locks share one base, and so one bound.
    pub fn grab(&mut self, grip: Grip) {
        let Some(subject) = self.subject() else { return };
        let Some(to) = grip.position(&subject.shown) else { return };
        let locks = self.locks();
        let continues = self.drag_continues(&subject);
        let base = if continues { subject.base } else { subject.shown };
        let from = (base != subject.shown).then_some(subject.shown);
        let method = Method::Drag { from, grip, to, locks };
        let live =
            Live::new(subject.place, base, Modification::new(method, self.drag_bound(&subject)));
        (self.draft, self.trouble) = (None, None);
        self.edit("Reshape", Edit::Live(Some(Box::new(live))));
    }

    /// Whether a drag would add to the live modification, and not start from its result.
    pub fn drag_continues(&self, subject: &Subject) -> bool {
        let same_locks = |live: &Live| match live.modification.method {
            Method::Drag { locks, .. } => locks == self.locks(),
            _ => false,
        };
        self.live().is_some_and(same_locks) && subject.base.start == subject.shown.start
    }

    /// Takes what was [grabbed](Self::grab) towards a point.
    pub fn pull(&mut self, target: Complex) {
        let Some(mut modification) = self.live().map(|live| live.modification.clone()) else {
            return;
        };
        if let Method::Drag { to, .. } = &mut modification.method
            && *to != target
        {
            *to = target;
            self.reshape(modification, Branch::Same, None);
        }
    }

    /// Makes the curve on show the new base.
    pub fn apply(&mut self) {
        let subject = self.subject();
        if self.document().live.is_some() {
            self.edit("Apply", Edit::Live(None));
        }
        self.rest(subject);
    }

    /// Goes back to the base of the live modification.
    pub fn reset(&mut self) {
        let subject = self.subject();
        if let Some(Live { place, base, .. }) = self.document().live {
            match self.put(place, base, "Reset") {
                Ok(()) => self.edit("Reset", Edit::Live(None)),
                Err(cause) => return self.warn(cause),
            }
        }
        self.rest(subject);
    }

    /// Leaves the controls on the same method, with no amount.
    fn rest(&mut self, before: Option<Subject>) {
        self.trouble = None;
        self.draft = before.zip(self.subject()).map(|(before, now)| {
            let mut method = before.kind().at_rest(&now.base, self.locks());
            for phase in (0..=now.base.preimage.degree()).map(Parameter::Phase) {
                method.set(phase, before.modification.method.get(phase).unwrap_or(0.0));
            }
            let Bound { delta, rule } = before.modification.bound;
            let rule = if rule == BoundRule::On { BoundRule::Within } else { rule };
            Modification::new(method, Bound { delta, rule })
        });
    }

    /// Writes the selected segment with one more coefficient. Its shape stays.
    pub fn raise_degree(&mut self) {
        self.apply();
        let Some(Subject { place, shown, modification, .. }) = self.subject() else { return };
        let raised =
            Segment::new(shown.start, shown.preimage.elevated(shown.preimage.degree() + 1));
        if let Err(cause) = self.put(place, raised, "Raise degree") {
            return self.warn(cause);
        }
        let method = Kind::of(&modification.method).at_rest(&raised, self.locks());
        self.draft = Some(Modification::new(method, modification.bound));
    }
}

/// Whether there is nothing to keep live yet.
fn leaves_alone(modification: &Modification, base: &Segment) -> bool {
    match &modification.method {
        Method::Drag { grip, to, .. } => grip.position(base) == Some(*to),
        Method::SetLength { to, .. } => *to == base.arc_length(),
        method => {
            modification.bound.rule != BoundRule::On && method.get(Parameter::Amount) == Some(0.0)
        }
    }
}
