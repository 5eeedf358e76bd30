//! What the editor shows of a drawing.

use hodo_core::{Align, Complex};

use super::Unknown;

/// The part of the drawing on show, and how it is presented.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct View {
    /// The lower left and upper right corners of the canvas. `None` fits the drawing.
    pub bounds: Option<[Complex; 2]>,
    /// How the modified curve is placed against its base.
    pub align: Align,
    /// The distance of the offset overlay, if it is on.
    pub offset: Option<f64>,
    /// The name of the unit in which lengths are shown, such as `cm`, if not in the document's.
    pub unit: Option<String>,
    /// One sentence on what to try with this drawing.
    pub hint: Option<String>,
    /// The Bézier points of the curve in the orthogonal-curves view, if that view is open.
    pub orthogonal_to: Option<Vec<Complex>>,
    /// A, B and C of the speed A + Bt + Ct², if that view shows orthogonal PH cubics.
    pub orthogonal_speed: Option<[f64; 3]>,
    pub(crate) unknown: Unknown,
}
