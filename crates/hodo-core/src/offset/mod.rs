//! Offsets of whole paths: raw, trimmed, and those of material with holes.
//!
//! A *track* is an exact curve: a segment, or an arc or a line at a corner. A *chord* is a part of
//! a track, or of its offset, that turns little. A *web* is a set of chords in loops. Two chords
//! have a *contact* where they cross or touch, and a *slice* runs from one contact to the next.
//!
//! 1. `sweep` offsets the source's chords and joins them at outer corners. It leaves out what is
//!    always too near: what runs backwards between two cusps, and the ends of lines at an inner
//!    corner. If the rest is crowded, `cover` thins it.
//! 2. `meeting` finds the contacts, and `web` cuts the slices.
//! 3. A slice is too near all along or nowhere, so `cover` tests two of its points.
//! 4. `stitch` chains the slices that remain.
//!
//! `material` first takes steps 2 and 4 on the paths themselves, and keeps the slices that have
//! material on one side only.
//!
//! Points within *near* of each other count as one: 10⁻⁹ of the distance, or 10⁻¹² of the
//! coordinates. Where rounding still leaves a loop open, the work is repeated with a wider *near*.

mod boxes;
mod chord;
mod contour;
mod corners;
mod cover;
mod material;
mod meeting;
mod raw;
mod stitch;
mod sweep;
#[cfg(test)]
mod tests;
mod track;
mod trimmed;
mod web;

pub use contour::Contour;
pub use corners::Corners;
pub use material::{Inside, Material};
pub use raw::OffsetPiece;
pub use trimmed::{Offset, Trimmed};
