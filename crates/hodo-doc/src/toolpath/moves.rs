//! A toolpath as a value.

use hodo_core::Complex;

use crate::OperationKind;
use crate::approximate::CircularArc;

/// The ordered moves that operations give, in the document's unit and coordinates.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Toolpath {
    /// In the order in which they are made.
    pub visits: Vec<Visit>,
    /// The middle of each tab.
    pub tabs: Vec<Complex>,
    /// The height of a router's rapid moves. Without one, nothing moves in Z, and the tool is
    /// switched off for each rapid move.
    pub safe_height: Option<f64>,
    /// The point that becomes X0 Y0.
    pub origin: Complex,
    /// The running time in seconds, with the speeding up and the braking.
    pub time: f64,
}

/// All the passes along one path, starting with the rapid move to it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Visit {
    /// What it does.
    pub kind: OperationKind,
    /// The index of the path.
    pub path: usize,
    /// The name of the path.
    pub name: Option<String>,
    /// The width of the tool, or 0 if that is not known.
    pub width: f64,
    /// In the machine's unit to the minute.
    pub feed: f64,
    /// The machine's `S` word.
    pub power: Option<f64>,
    /// Each starts where the one before it ends.
    pub moves: Vec<Move>,
}

/// A line, an arc or a helix.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Move {
    /// As seen from above.
    pub(super) arc: CircularArc,
    /// Z at its start and at its end. The top of the stock is at 0.
    pub heights: [f64; 2],
    /// How fast it is made.
    pub pace: Pace,
}

/// How fast a [`Move`] is made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pace {
    /// As fast as the machine can, and clear of the stock.
    Rapid,
    /// Steeply down or up, at a third of the feed.
    Plunge,
    /// At the feed.
    Cut,
}

impl Toolpath {
    /// Those of all its visits.
    pub fn moves(&self) -> impl Iterator<Item = &Move> {
        self.visits.iter().flat_map(|visit| &visit.moves)
    }
}

impl Move {
    /// The point at a share of its length, as seen from above.
    pub fn point(&self, share: f64) -> Complex {
        self.arc.point(share)
    }

    /// Where it ends.
    pub fn end(&self) -> Complex {
        self.arc.end
    }

    /// The angle by which it turns, positive anticlockwise.
    pub fn sweep(&self) -> f64 {
        self.arc.sweep
    }

    /// Its length in space.
    pub fn length(&self) -> f64 {
        self.arc.length().hypot(self.heights[1] - self.heights[0])
    }
}
