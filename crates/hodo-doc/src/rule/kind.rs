//! The list of the kinds of rules.

use super::{Demand, Description, angle, clearance, length, link, radius};

macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident: $description:expr,)*) => {
        /// What a [`Rule`](super::Rule) asks of its spans, and so what its value is.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum RuleKind {
            $($(#[$doc])* $kind,)*
        }

        #[doc(hidden)]
        impl RuleKind {
            pub const ALL: &[Self] = &[$(Self::$kind),*];

            pub fn description(self) -> &'static Description {
                match self { $(Self::$kind => &$description,)* }
            }
        }
    };
}

kinds! {
    /// Together they have this length.
    Length: length::LENGTH,
    /// Together they are as long as the others, plus this ease.
    Equal: link::LINK,
    /// The same, with the ease in per cent of the others' length.
    EqualPercent: link::LINK_IN_PERCENT,
    /// They bend no tighter than this radius. Corners do not count.
    Radius: radius::RADIUS,
    /// They stay this far from the others.
    Clearance: clearance::CLEARANCE,
    /// A corner has this angle, in radians. [`Rule::angle`](super::Rule::angle) makes one.
    Angle: angle::ANGLE,
    /// Two corners add up to this angle. [`Rule::flows`](super::Rule::flows) makes one.
    Flows: angle::FLOWS,
}

impl RuleKind {
    /// Whether it is an equation of lengths.
    pub fn is_length(self) -> bool {
        matches!(self.description().demand, Demand::Equation)
    }

    /// Whether it is about the angles of corners, and not about spans.
    pub fn is_angle(self) -> bool {
        matches!(self.description().demand, Demand::Angle)
    }

    /// Whether it ties a length to those of other spans.
    pub fn is_link(self) -> bool {
        self.is_length() && self.has_others()
    }

    /// Whether it names other spans.
    pub fn has_others(self) -> bool {
        self.description().others.is_some()
    }

    /// Whether those are obstacles, which its spans must not pass through.
    #[doc(hidden)]
    pub fn has_obstacles(self) -> bool {
        matches!(self.description().demand, Demand::Limit { .. }) && self.has_others()
    }
}
