//! The list of tools.

use lucide_icons::Icon;

macro_rules! tools {
    ($($kind:ident: $icon:ident, $summary:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum ToolKind {
            $($kind),*
        }

        impl ToolKind {
            pub const ALL: &[Self] = &[$(Self::$kind),*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$kind => stringify!($kind)),* }
            }

            pub fn icon(self) -> Icon {
                match self { $(Self::$kind => Icon::$icon),* }
            }

            pub fn summary(self) -> &'static str {
                match self { $(Self::$kind => $summary),* }
            }
        }
    };
}

tools! {
    Select: MousePointer2, "Click a path or drag a box round several. Shift adds to the selection.";
    Shape: SplinePointer, "Drag any point of a curve to reshape it. Double-click inserts a node.";
    Nodes: Spline, "Click a path to see its nodes. Drag them, or drag a box round several.";
    Pen: PenTool, "Click for a smooth node, drag to set a tangent, Alt-click for a corner.";
    Line: Slash, "Drag, or click both ends. Ctrl or Shift snaps to 15°.";
    Rectangle: Square, "Drag, or click two opposite corners. Ctrl or Shift makes a square.";
    Circle: Circle, "Drag from the centre, or click it and then a point of the circle.";
    Arc: Rainbow, "Drag, or click both ends. Then click a point that the arc passes through.";
    Measure: Ruler, "Drag, or click two points. On one path, the length along it shows too.";
    Mark: MapPin, "Click a path to put a tab or a notch on it. Drag a mark to slide it along.";
    Text: Type, "Click to write a label, or click one to change it. In a piece, it moves with that.";
    Walk: Footprints, "Click two seams, each near the end at which they are joined.";
    Picture: Image, "Drag the picture to move it. To scale it, click two points and type their distance.";
}
