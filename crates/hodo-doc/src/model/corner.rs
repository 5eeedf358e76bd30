//! Which side of a path is its inside, and the angles of its corners there.

use std::f64::consts::PI;

use hodo_core::Complex;

use crate::NamedPath;

impl NamedPath {
    /// 1 if its inside is to the left of travel, and otherwise −1. A line closes an open path for this.
    #[doc(hidden)]
    pub fn orientation(&self) -> f64 {
        const FEW: usize = 16;
        let (segments, origin) = (self.path.segments(), self.path.segments()[0].start);
        let steps = if segments.len() > FEW * FEW { 1 } else { FEW };
        let (mut area, mut last) = (0.0, Complex::ZERO);
        for segment in segments {
            for k in 1..=steps {
                let point = segment.point(k as f64 / steps as f64) - origin;
                (area, last) = (area + (last.conj() * point).im, point);
            }
        }
        if area < 0.0 { -1.0 } else { 1.0 }
    }

    /// The directions in which the path arrives at a node and leaves it. At an open end, the line
    /// through both ends stands for the side that is missing.
    pub(crate) fn directions_at(&self, node: usize) -> [Complex; 2] {
        let (segments, sides) = (self.path.segments(), self.path.sides(node));
        let closing =
            || Complex::cis((segments[0].start - segments[segments.len() - 1].end()).arg());
        [0, 1].map(|side| {
            sides[side].map_or_else(closing, |i| segments[i].tangent(1.0 - side as f64))
        })
    }

    /// The angle between the two sides of a node in radians, measured inside a closed path. In an
    /// open path it is the smaller angle, and at an end that to the line through both ends.
    pub fn inner_angle(&self, node: usize) -> f64 {
        let (turn, inside) = self.turn_at(node);
        PI - inside * turn
    }

    /// How far the direction of travel turns left at a node, and the side on which its inner angle
    /// lies, as in [`orientation`](Self::orientation).
    pub(crate) fn turn_at(&self, node: usize) -> (f64, f64) {
        let [arriving, leaving] = self.directions_at(node);
        let turn = (leaving * arriving.conj()).arg();
        (turn, if self.path.is_closed() { self.orientation() } else { turn.signum() })
    }

    /// The direction that halves the inner angle of a node.
    #[doc(hidden)]
    pub fn bisector(&self, node: usize) -> Complex {
        let (turn, inside) = self.turn_at(node);
        self.directions_at(node)[1] * Complex::cis((inside * PI - turn) / 2.0)
    }
}
