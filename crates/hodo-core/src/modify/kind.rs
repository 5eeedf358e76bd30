//! The list of methods, and all that a menu or a command line says about each.
//!
//! No match here has a catch-all arm, so a new [`Method`] does not compile until it is described.

use super::{Grip, Locks, Method};
use crate::Segment;

/// Makes the enum and its list from one table, so that the list cannot miss a row.
macro_rules! kinds {
    ($($kind:ident: $keyword:literal, $title:literal, $inputs:expr, $summary:literal;)*) => {
        /// A [`Method`] without its parameters.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum MethodKind {
            $(#[doc = $summary] $kind,)*
        }

        impl MethodKind {
            /// Every kind, the most useful first.
            pub const ALL: &[Self] = &[$(Self::$kind),*];

            /// Its name on the command line, such as `ends-tangents`.
            pub fn keyword(self) -> &'static str {
                match self { $(Self::$kind => $keyword,)* }
            }

            /// Its name in a menu.
            pub fn title(self) -> &'static str {
                match self { $(Self::$kind => $title,)* }
            }

            /// What it does, in a line for the designer.
            pub fn summary(self) -> &'static str {
                match self { $(Self::$kind => $summary,)* }
            }

            /// The names of the values that a command line can give it.
            pub fn inputs(self) -> &'static [&'static str] {
                match self { $(Self::$kind => &$inputs,)* }
            }
        }
    };
}

kinds! {
    Drag: "drag", "Drag by hand", ["t", "to", "lock", "delta"],
        "Pull the curve. It changes as little as it can.";
    SetLength: "set-length", "Set the length", ["to", "lock", "within"],
        "The smallest change that gives this length.";
    Tangents: "tangents", "Keep tangents", ["r", "phi", "delta", "within"],
        "Both ends keep their direction. One end moves.";
    EndsTangents: "ends-tangents", "Keep ends and tangents", ["r", "delta", "within"],
        "Both ends keep their place and direction.";
    Ends: "ends", "Keep ends", ["phi", "delta", "twist"],
        "Both ends keep their place. They may turn.";
    Length: "length", "Add length", ["add", "fix", "gamma", "within"],
        "Adds an exact length. The weights γ say where.";
    TangentsLegendre: "tangents-legendre", "Keep tangents (Legendre)", ["phi", "delta"],
        "Both ends keep their direction, in four ways.";
    Bernstein: "bernstein", "Free (Bernstein)", ["r", "phi", "delta", "within"],
        "Pushes the start, middle and end separately.";
    Legendre: "legendre", "Free (Legendre)", ["r", "phi", "delta", "within"],
        "Changes heading, bend and wave separately.";
}

impl MethodKind {
    /// This method with parameters that leave `base` as it is, and with these locks if it takes any.
    pub fn at_rest(self, base: &Segment, locks: Locks) -> Method {
        let m = base.preimage.degree();
        match self {
            Self::Drag => {
                Method::Drag { from: None, grip: Grip::Point(0.5), to: base.point(0.5), locks }
            }
            Self::SetLength => {
                Method::SetLength { to: base.arc_length(), locks: Locks { length: false, ..locks } }
            }
            Self::Tangents => Method::Tangents { r: 0.0, phi: vec![0.0; m - 1] },
            Self::EndsTangents => Method::EndsTangents { r: vec![0.0] },
            Self::Ends => Method::Ends { r: 0.0, phi: 0.0, twist: 0.0 },
            Self::Length => {
                Method::Length { add: 0.0, fixed: (3..=2 * m).map(|k| (k, 0.0)).collect() }
            }
            Self::TangentsLegendre => Method::TangentsLegendre { r: 0.0, phi: vec![0.0; m - 1] },
            Self::Bernstein => Method::Bernstein { r: vec![0.0], phi: vec![0.0; m + 1] },
            Self::Legendre => Method::Legendre { r: vec![0.0], phi: vec![0.0; m + 1] },
        }
    }

    /// Whether it has [controls](Method::controls), each of which sweeps an envelope.
    pub fn has_sliders(self) -> bool {
        let line = Segment::line(0.0.into(), 1.0.into());
        !self.at_rest(&line, Locks::NONE).controls(&line).is_empty()
    }
}

impl Method {
    /// Which method this is.
    pub fn kind(&self) -> MethodKind {
        match self {
            Self::Drag { .. } => MethodKind::Drag,
            Self::SetLength { .. } => MethodKind::SetLength,
            Self::Tangents { .. } => MethodKind::Tangents,
            Self::EndsTangents { .. } => MethodKind::EndsTangents,
            Self::Ends { .. } => MethodKind::Ends,
            Self::Length { .. } | Self::LengthFreeEnds { .. } => MethodKind::Length,
            Self::TangentsLegendre { .. } => MethodKind::TangentsLegendre,
            Self::Bernstein { .. } => MethodKind::Bernstein,
            Self::Legendre { .. } => MethodKind::Legendre,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Bound, Modification, samples};

    #[test]
    fn every_kind_at_rest_is_of_that_kind_and_changes_nothing() {
        let base = samples::example_4();
        for &kind in MethodKind::ALL {
            let method = kind.at_rest(&base, Locks::NONE);
            assert_eq!(method.kind(), kind);
            assert!(
                method
                    .controls(&base)
                    .iter()
                    .all(|control| method.get(control.parameter).is_some())
            );
            assert!(
                Modification::new(method, Bound::OFF).solve(&base).unwrap()[0].norm < 1e-9,
                "{kind:?}"
            );
        }
    }
}
