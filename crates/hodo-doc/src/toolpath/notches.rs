//! Notches, which a laser or a plotter cuts as short slits.

use hodo_core::{Complex, Segment};

use super::route::Purpose;
use super::task::Job;
use crate::approximate::Outline;
use crate::output::{Entry, Output};
use crate::{MarkKind, OperationKind};

/// A slit goes through this share of an allowance, or of a notch's usual length, at most.
const DEEPEST: f64 = 0.6;

/// Adds a slit for each notch on a curve that is cut, from the cut line towards the sew line.
pub(super) fn add(output: &mut Output, job: &Job, purposes: &mut Vec<Purpose>) {
    let (part, mut notches) = (output.part, output.part.marks());
    notches.retain(|placed| placed.kind == MarkKind::Notch && !placed.is_broken);
    let (mut left_out, curves) = (Vec::new(), purposes.len());
    let size = if notches.is_empty() { return } else { part.sign_size() };
    for (placed, (outward, allowance)) in
        notches.iter().zip(part.whole.allowances(notches.iter(), None))
    {
        let cuts = |&k: &usize| {
            job.tasks[purposes[k].task].kind == OperationKind::Cut
                && purposes[k].paths.contains(&placed.path)
        };
        let Some(curve) = (0..curves).find(cuts) else { continue };
        let (number, task) = (purposes[curve].task, &job.tasks[purposes[curve].task]);
        // A cutter is too wide for a slit, and a line has no side to put one on.
        if job.safe_height.is_some() || task.radius > size / 4.0 || !output.outlines[curve].closed {
            left_out.push(placed.path);
            continue;
        }
        let is_cut_as_drawn = part
            .roles
            .iter()
            .any(|role| role.index == placed.path && !role.is_offset && !role.is_spared);
        let allowance = if is_cut_as_drawn { 0.0 } else { allowance };
        let depth = DEEPEST * if allowance > 0.0 { allowance.min(size) } else { size };
        let at = |out: f64| -> Complex { placed.at + outward * (allowance + out) };
        output
            .outlines
            .push(Outline::offset(&Segment::line(at(-depth), at(task.radius)).into(), 0.0).0);
        output.entries.push(Entry {
            name: Some("notch"),
            is_offset: true,
            ..output.entries[curve].clone()
        });
        purposes.push(Purpose { slits: Some(curve), ..Purpose::new(number, vec![placed.path]) });
    }
    let after = " are not cut: only a narrow beam or blade on a closed path can cut a slit.";
    part.warn(&mut output.remarks, "The notches of ", left_out, after);
}
