//! Carrying an edit to the other sizes of a pattern.
//!
//! This compares the document with what it was before the open step, so it works for any edit and
//! runs once for a whole drag. The size that changed is the *leader*.
//!
//! 1. `step` lists what is different in the leader.
//! 2. In each other size, `paths` reshapes the twins as `carry` says, `things` adds and removes marks and
//!    the like, and `rules` does that for the rules and then meets them exactly.
//! 3. In every size, `lines` makes a piece's cut line, sew line and fold line follow each other.

mod carry;
mod follower;
mod lines;
mod paths;
mod rules;
mod step;
mod things;

use std::sync::Arc;

use self::follower::Follower;
use self::step::Step;
use super::Refusal;
use super::history::Origin;
use crate::{Document, Edit, History};

impl History {
    /// Adds to the open step what the other sizes need to follow it. If one cannot, the whole step
    /// is taken back. [`change`](Self::change) does this by itself.
    #[doc(hidden)]
    pub fn carry_to_sizes(&mut self) -> Result<(), Refusal> {
        let is_due = self.is_open() && self.document().has_pieces();
        let Some(mut before) = is_due.then(|| self.document_before()).flatten().map(Arc::new)
        else {
            return Ok(());
        };
        let origin = self.origin.clone().filter(|origin| origin.goes_on(&before, self.document()));
        if let Some(origin) = &origin {
            before = origin.before.clone();
            self.edit(Edit::Update(
                origin.followers.iter().map(|&i| (i, before.paths[i].clone())).collect(),
            ));
        }
        let after = self.document().clone();
        self.follow(&before, &after, origin.is_none()).inspect_err(|_| self.abort())?;
        // A line that is made from another may just have been made anew.
        if self.document().live_span.as_ref().is_some_and(|live| !live.is_shown_in(self.document()))
        {
            self.edit(Edit::LiveSpan(None));
        }
        let now = self.document();
        let can_go_on = now.live_path().is_some() && has_same_form(&before, now);
        self.origin = can_go_on.then(|| {
            let followers =
                (0..now.paths.len()).filter(|&i| !now.paths[i].is_identical_to(&after.paths[i]));
            Arc::new(Origin { before, followers: followers.collect(), after: now.clone() })
        });
        Ok(())
    }

    fn follow(
        &mut self,
        before: &Document,
        after: &Document,
        with_things: bool,
    ) -> Result<(), Refusal> {
        let step = self.sizes_follow.then(|| Step::new(before, after, with_things)).flatten();
        if let Some(step) = step {
            for (size, twins) in before
                .twins(step.leader)
                .into_iter()
                .enumerate()
                .filter(|(size, _)| *size != step.leader)
            {
                let mut follower = Follower::new(self, &step, size, twins);
                let followed = follower
                    .follow_paths()
                    .and_then(|()| follower.follow_things())
                    .and_then(|()| follower.follow_rules());
                followed.map_err(|cause| Refusal::Size {
                    size: before.sizes()[size].clone(),
                    cause: cause.into(),
                })?;
            }
        }
        lines::follow(self, before)
    }
}

impl Origin {
    /// Whether a step only adjusts or resets the modification that was live when the sizes last followed.
    fn goes_on(&self, before: &Document, after: &Document) -> bool {
        let Some(live) = before.live_path() else { return false };
        let is_same =
            |a: &Document, b: &Document, i: usize| a.paths[i].is_identical_to(&b.paths[i]);
        has_same_form(&self.before, after)
            && has_same_form(&self.after, before)
            && self.after.live_base() == before.live_base()
            && (after.live_base() == before.live_base()
                || after.paths[live].path == self.before.paths[live].path)
            && (0..before.paths.len()).all(|i| is_same(before, &self.after, i))
            && self.followers.iter().all(|&i| is_same(before, after, i))
    }
}

/// Whether two states differ in no more than the shapes of their paths and what moves with those.
fn has_same_form(a: &Document, b: &Document) -> bool {
    a.paths.iter().map(|named| named.id()).eq(b.paths.iter().map(|named| named.id()))
        && (&a.rules, &a.marks, &a.folds, &a.offsets, a.labels.len())
            == (&b.rules, &b.marks, &b.folds, &b.offsets, b.labels.len())
}
