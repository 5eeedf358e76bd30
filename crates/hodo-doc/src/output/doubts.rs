//! The warnings about offsets: what was lost or merged, and where Hodo had to guess.

use std::collections::{BTreeSet, HashSet};

use hodo_core::{Complex, Contour, Trimmed};

use super::chosen::{Chosen, Remarks, listing};
use crate::error::{quoted, rounded};
use crate::model::nesting::{Polygon, holders, outwards};
use crate::{Document, FileError, OffsetTask, PathOffset};

impl Chosen<'_> {
    /// Adds a warning that names some paths of the whole between two texts, if there are any.
    pub fn warn(
        &self,
        remarks: &mut Remarks,
        before: &str,
        paths: impl IntoIterator<Item = usize>,
        after: &str,
    ) {
        remarks.warnings.extend(self.naming(paths).map(|paths| format!("{before}{paths}{after}")));
    }

    /// The same for places, each with the paths that it is about. The places follow `after`.
    pub fn warn_at<const N: usize>(
        &self,
        remarks: &mut Remarks,
        before: &str,
        found: &[(Complex, [usize; N])],
        [after, advice]: [&str; 2],
    ) {
        let step = 0.1 / self.whole.units.millimetres().unwrap_or(1.0);
        let text = |(at, _): &(Complex, _)| {
            format!("({}, {})", rounded(at.re, step), rounded(at.im, step))
        };
        let places = listing(found.iter().map(text)).unwrap_or_default();
        let paths: BTreeSet<_> = found.iter().flat_map(|(_, paths)| *paths).collect();
        self.warn(remarks, before, paths, &format!("{after} at {places}. {advice}"));
        remarks.places.extend(found.iter().map(|(at, _)| *at));
    }

    /// The curves of a stored offset.
    pub fn stored_contours(
        &self,
        offset: &PathOffset,
        remarks: &mut Remarks,
    ) -> Result<Vec<Contour>, FileError> {
        let (task, assignment) = (self.task(offset), self.whole.assignment());
        let (trimmed, overlaps) = task.until(self.progress).run_with_overlaps();
        self.progress.check()?;
        let advice = "Each is whole, so a cut along one runs through the other.";
        self.warn_at(remarks, "The offsets of ", &overlaps, [" overlap", advice]);
        let (cut, others): (Vec<_>, Vec<_>) =
            task.paths().partition(|&i| assignment.is_cut(&self.whole.paths[i]));
        if offset.is_outset && !cut.is_empty() {
            self.warn(
                remarks,
                "A stored outset takes ",
                others,
                " as material, though that is not cut. Add the outset anew.",
            );
        }
        if task.paths().next().is_none() {
            remarks.warnings.push("Left out a stored offset whose paths are hidden.".to_owned());
        }
        self.review(remarks, &task, &trimmed, self.whole, Some);
        Ok(trimmed.contours)
    }

    /// Says what is wrong with the result of a task on the paths of a document. `index` leads from
    /// these to the whole, or gives `None` for one that is of no concern.
    pub fn review(
        &self,
        remarks: &mut Remarks,
        task: &OffsetTask,
        trimmed: &Trimmed,
        document: &Document,
        index: impl Fn(usize) -> Option<usize>,
    ) {
        let mut warn = |before: &str, paths: &mut dyn Iterator<Item = usize>, after: &str| {
            self.warn(remarks, before, paths.filter_map(&index), after);
        };
        warn(
            "An outset needs closed paths, so it passed over ",
            &mut task.left_out(),
            ". Close them, or join those whose ends meet (--join).",
        );
        warn(
            "Nothing is left of ",
            &mut trimmed.vanished.iter().copied(),
            ": there is no room for this distance.",
        );
        let is_torn = |contour: &&Contour| {
            !contour.closed && !trimmed.has_gaps && document.paths[contour.path].path.is_closed()
        };
        warn(
            "The offset of ",
            &mut trimmed.contours.iter().filter(is_torn).map(|contour| contour.path),
            " is in open pieces, since the path crosses itself. An outset goes all round it.",
        );
        let followed = trimmed.contours.iter().flat_map(Contour::paths);
        let known: HashSet<_> =
            followed.chain(trimmed.vanished.iter().copied()).chain(task.left_out()).collect();
        warn(
            "Left out ",
            &mut task.paths().filter(|i| !known.contains(i)),
            ", since another shape covers it or repeats it.",
        );
        let in_whole = |&(at, [a, b]): &(Complex, [usize; 2])| {
            let [a, b] = [a, b].map(&index);
            Some((at, [a.or(b)?, b.or(a)?]))
        };
        let meetings: Vec<_> =
            trimmed.contours.iter().flat_map(|c| &c.meetings).filter_map(in_whole).collect();
        let advice = "One outline goes round them, and nothing runs between them.";
        self.warn_at(remarks, "The outlines of ", &meetings, [" merge", advice]);
        if trimmed.has_gaps {
            remarks.warnings.push("An offset could not be closed, and a part of it may be missing. Try a slightly different distance.".to_owned());
        }
    }

    /// Says so if the background is among the paths, since it is not written.
    pub fn note_background(&self, remarks: &mut Remarks) {
        let background = self
            .whole
            .background()
            .filter(|i| self.roles.first().is_some_and(|role| role.index == *i));
        self.warn(
            remarks,
            "Left out ",
            background,
            ", which is the background of the page. Give it a stroke to keep it.",
        );
    }

    /// Says so if the paths that no operation is for look as if they were not all meant to be cut.
    /// Layers only matter where an outset has to tell parts from holes.
    pub fn note_guesses(&self, remarks: &mut Remarks, has_outset: bool) {
        let is_guess = |&i: &usize| {
            let role = self.roles[i];
            role.is_material()
                && role.operation.is_none()
                && self.document.paths[i].path.is_closed()
        };
        let paths: Vec<_> =
            (0..self.roles.len()).filter(is_guess).map(|i| &self.document.paths[i]).collect();
        let colours: BTreeSet<_> =
            paths.iter().filter_map(|named| named.style.colour()).map(|c| c.0).collect();
        let mut layers = BTreeSet::new();
        if colours.len() < 2
            && has_outset
            && paths.iter().any(|named| named.layer != paths[0].layer)
        {
            let holders =
                holders(&Vec::from_iter(paths.iter().map(|named| Polygon::of_path(&named.path))));
            // An island would be a hole if the line round it were only scored.
            for path in 0..paths.len() {
                let round: Vec<_> = outwards(&holders, path).map(|i| &paths[i].layer).collect();
                if round.len() > 2 && round.iter().any(|layer| *layer != round[0]) {
                    layers.extend(round);
                }
            }
        }
        let colours = listing(
            colours.iter().filter(|_| colours.len() > 1).map(|c| crate::Colour(*c).to_string()),
        );
        let layers = listing(
            layers.iter().map(|name| name.as_deref().map_or("(no layer)".to_owned(), quoted)),
        );
        let what = colours.map(|list| format!("have the colours {list}"));
        remarks.warnings.extend(what.or(layers.map(|list| format!("lie in each other on the layers {list}"))).map(|what| {
            format!("Closed paths {what}, and all are taken as cut. If some are scored or only drawn, give them an operation (hodo operation).")
        }));
    }
}
