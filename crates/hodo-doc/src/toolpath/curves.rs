//! The exact curves that the centre of the tool follows.

use hodo_core::{Contour, Corners, Offset};

use super::route::Purpose;
use super::sides::Sides;
use super::task::{Job, Task};
use crate::output::Output;
use crate::{FileError, OffsetTask, OperationKind};

/// The rings of a pocket are this share of the tool's radius apart.
///
/// Each point of the floor is at most one step further from the walls than some ring, and so
/// within a step of that ring. Any share up to 1 therefore leaves nothing standing.
const STEP_OVER: f64 = 0.9;
const MOST_RINGS: u32 = 2000;

/// Adds them to an empty output, and says what each is for.
pub(super) fn add(output: &mut Output, job: &Job) -> Result<Vec<Purpose>, FileError> {
    let sides = Sides::new(output.document, job);
    let mut curves = Curves { output, sides, purposes: Vec::new(), number: 0 };
    for (number, task) in job.tasks.iter().enumerate() {
        curves.number = number;
        match (task.kind, &task.outset) {
            (OperationKind::Pocket, _) => curves.pocket(task)?,
            (_, Some(outset)) => curves.cut(task, outset)?,
            _ => curves.as_drawn(&task.paths, task.takes_offset)?,
        }
        if task.target.is_none() {
            curves.output.add_stored_offsets()?;
            let stored = &curves.output.entries[curves.purposes.len()..];
            curves
                .purposes
                .extend(stored.iter().map(|entry| Purpose::new(number, vec![entry.index])));
        }
    }
    Ok(curves.purposes)
}

struct Curves<'a, 'b> {
    output: &'a mut Output<'b>,
    sides: Sides,
    /// One for each outline of the output.
    purposes: Vec<Purpose>,
    /// That of the present task.
    number: usize,
}

impl Curves<'_, '_> {
    fn as_drawn(&mut self, paths: &[usize], takes_offset: bool) -> Result<(), FileError> {
        match takes_offset {
            true => self.output.add_beside(paths)?,
            false => self.output.add_raw(paths.iter().copied(), 0.0)?,
        }
        for entry in &self.output.entries[self.purposes.len()..] {
            let purpose = Purpose::new(self.number, vec![self.output.part.index(entry.index)]);
            let waste_is_right = self.sides.waste_is_right.get(&entry.index).copied();
            self.purposes.push(Purpose { waste_is_right, ..purpose });
        }
        Ok(())
    }

    /// Every cut counts as material, so that this tool keeps clear of the parts of other tools.
    fn cut(&mut self, task: &Task, outset: &Offset) -> Result<(), FileError> {
        let (part, document) = (self.output.part, self.output.document);
        let open: Vec<_> =
            task.paths.iter().copied().filter(|&i| !document.paths[i].path.is_closed()).collect();
        let after = ", since a kerf needs closed paths. Close them, or join those whose ends meet (--join).";
        part.warn(
            &mut self.output.remarks,
            "The tool runs along the line of ",
            open.iter().map(|&i| part.index(i)),
            after,
        );
        let offsets =
            task.paths.iter().filter(|&&i| part.roles[i].is_offset).map(|&i| part.index(i));
        let after = ". If that offset already allows for the kerf, the part will be too large.";
        part.warn(
            &mut self.output.remarks,
            "The kerf is added to the stored offset of ",
            offsets,
            after,
        );
        self.as_drawn(&open, false)?;

        let is_own = |i: usize| task.paths.binary_search(&i).is_ok();
        for ((_, starts_with_holes), paths) in self.sides.sheets.clone() {
            if paths.iter().any(|&i| is_own(i)) {
                let distance = if starts_with_holes { -outset.distance } else { outset.distance };
                let offset = OffsetTask::new(
                    document,
                    paths.into_iter(),
                    Offset::new(distance, outset.corners),
                    true,
                );
                let contours = self.output.run(&offset, is_own)?;
                self.add(&contours, starts_with_holes, 0);
            }
        }
        Ok(())
    }

    fn pocket(&mut self, task: &Task) -> Result<(), FileError> {
        let (part, document) = (self.output.part, self.output.document);
        let (closed, open): (Vec<_>, Vec<_>) =
            task.paths.iter().partition(|&&i| document.paths[i].path.is_closed());
        let after = ", since a pocket needs closed paths. Close them, or join those whose ends meet (--join).";
        part.warn(
            &mut self.output.remarks,
            "Left out ",
            open.iter().map(|&i| part.index(i)),
            after,
        );
        for ring in 0..MOST_RINGS {
            let offset =
                Offset::new(-task.radius * (1.0 + STEP_OVER * f64::from(ring)), Corners::Round);
            let offset = OffsetTask::new(document, closed.iter().copied(), offset, true);
            let contours = match ring {
                0 => self.output.run(&offset, |_| true)?,
                _ => self.inner_ring(&offset)?,
            };
            if contours.is_empty() {
                return Ok(());
            }
            self.add(&contours, true, ring);
        }
        Err(FileError::because(format!(
            "the kerf is too small for a pocket: it would take over {MOST_RINGS} rings"
        )))
    }

    /// Inner rings merge and vanish as a matter of course, so that is not worth a warning.
    fn inner_ring(&mut self, offset: &OffsetTask) -> Result<Vec<Contour>, FileError> {
        let trimmed = offset.until(self.output.progress).run();
        self.output.progress.check()?;
        if trimmed.has_gaps {
            self.output.warn("A ring of a pocket could not be closed, so stock may be left there. Try a slightly different kerf.");
        }
        Ok(trimmed.contours)
    }

    /// A contour has its material to the left, which for a pocket or a sheet of holes is the waste.
    fn add(&mut self, contours: &[Contour], is_turned: bool, ring: u32) {
        self.output.add_contours(contours);
        self.purposes.extend(contours.iter().map(|contour| {
            let mut paths: Vec<_> = contour.paths().map(|i| self.output.part.index(i)).collect();
            paths.sort_unstable();
            paths.dedup();
            Purpose {
                is_turned,
                ring,
                waste_is_right: Some(true),
                ..Purpose::new(self.number, paths)
            }
        }));
    }
}
