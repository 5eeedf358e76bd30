//! The methods as the designer chooses them: their names and their first parameters.

use hodo_core::{Grip, Locks, Method, Segment};

/// An entry of the method menu.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Drag,
    SetLength,
    Tangents,
    EndsTangents,
    Ends,
    Length,
    TangentsLegendre,
    Bernstein,
    Legendre,
}

impl Kind {
    pub const ALL: [Self; 9] = [
        Self::Drag,
        Self::SetLength,
        Self::Tangents,
        Self::EndsTangents,
        Self::Ends,
        Self::Length,
        Self::TangentsLegendre,
        Self::Bernstein,
        Self::Legendre,
    ];

    pub fn of(method: &Method) -> Self {
        match method {
            Method::Drag { .. } => Self::Drag,
            Method::SetLength { .. } => Self::SetLength,
            Method::Tangents { .. } => Self::Tangents,
            Method::EndsTangents { .. } => Self::EndsTangents,
            Method::Ends { .. } => Self::Ends,
            Method::Length { .. } | Method::LengthFreeEnds { .. } => Self::Length,
            Method::TangentsLegendre { .. } => Self::TangentsLegendre,
            Method::Legendre { .. } => Self::Legendre,
            _ => Self::Bernstein,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Drag => "Drag by hand",
            Self::SetLength => "Set the length",
            Self::Tangents => "Keep tangents",
            Self::EndsTangents => "Keep ends and tangents",
            Self::Ends => "Keep ends",
            Self::Length => "Add length",
            Self::TangentsLegendre => "Keep tangents (Legendre)",
            Self::Bernstein => "Free (Bernstein)",
            Self::Legendre => "Free (Legendre)",
        }
    }

    pub fn summary(self) -> &'static str {
        match self {
            Self::Drag => "Pull the curve. It changes as little as it can.",
            Self::SetLength => "The smallest change that gives this length.",
            Self::Tangents => "Both ends keep their direction. One end moves.",
            Self::EndsTangents => "Both ends keep their place and direction.",
            Self::Ends => "Both ends keep their place. They may turn.",
            Self::Length => "Adds an exact length. The weights γ say where.",
            Self::TangentsLegendre => "Both ends keep their direction, in four ways.",
            Self::Bernstein => "Pushes the start, middle and end separately.",
            Self::Legendre => "Changes heading, bend and wave separately.",
        }
    }

    /// Whether its parameters are the paper's, and sweep an envelope.
    pub fn has_sliders(self) -> bool {
        !matches!(self, Self::Drag | Self::SetLength)
    }

    /// Whether it can leave both end points where they are.
    pub fn can_keep_ends(self) -> bool {
        !matches!(self, Self::Tangents | Self::TangentsLegendre | Self::Bernstein | Self::Legendre)
    }

    /// This method with parameters that leave `base` as it is.
    pub fn at_rest(self, base: &Segment, locks: Locks) -> Method {
        let m = base.preimage.degree();
        match self {
            Self::Drag => {
                Method::Drag { from: None, grip: Grip::Point(0.5), to: base.point(0.5), locks }
            }
            Self::SetLength => Method::SetLength {
                to: base.arc_length(),
                locks: Locks::new(locks.ends, locks.tangents, false),
            },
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
}
