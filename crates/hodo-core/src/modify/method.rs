use super::{Grip, Locks};
use crate::{Complex, Segment};

/// A way to change the pre-image, with its parameters. m is the degree of the pre-image.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Method {
    /// δwₖ = rₖ·exp(iφₖ) on the Bernstein coefficients.
    Bernstein {
        /// One magnitude for all, or m + 1.
        r: Vec<f64>,
        /// m + 1 directions.
        phi: Vec<f64>,
    },
    /// δcₖ = rₖ·exp(iφₖ) on the Legendre coefficients.
    Legendre {
        /// One magnitude for all, or m + 1.
        r: Vec<f64>,
        /// m + 1 directions.
        phi: Vec<f64>,
    },
    /// As `Bernstein` with equal magnitudes, the outer directions keeping the end tangents.
    Tangents {
        /// The magnitude.
        r: f64,
        /// The m − 1 inner directions φ₁, ….
        phi: Vec<f64>,
    },
    /// As `Legendre` with equal magnitudes, the last two directions keeping the end tangents.
    TangentsLegendre {
        /// The magnitude ρ, so that ‖δw‖ = √(m + 1)·ρ.
        r: f64,
        /// The m − 1 first directions φ₀, ….
        phi: Vec<f64>,
    },
    /// Every δcₖ has the direction φ, and their magnitudes keep the end points.
    Ends {
        /// ‖δw‖.
        r: f64,
        /// The common direction.
        phi: f64,
        /// A septic's surplus freedom, as an angle. Other degrees ignore it.
        twist: f64,
    },
    /// The outer coefficients grow along themselves, and the inner ones keep the end points.
    EndsTangents {
        /// One amount for both ends, or one for the start and one for the end.
        r: Vec<f64>,
    },
    /// δw = Σγₖbₖ is orthogonal to w and adds to the length; the free γ keep the end points.
    Length {
        /// δS = ‖δw‖².
        add: f64,
        /// The 2m − 2 fixed γ, each as its index from 0 and its value.
        fixed: Vec<(usize, f64)>,
    },
    /// δw = Σγₖbₖ with every γ given, so that the end is free and the length grows by Σγₖ².
    LengthFreeEnds {
        /// All 2m + 1 of them.
        gamma: Vec<f64>,
    },
    /// The smallest change that takes a grip to a target, or as near to it as it can go.
    Drag {
        /// The curve that was taken hold of, if an earlier drag had already changed the base.
        /// The change is smallest against this one, and the locks keep its measures.
        /// The bound always holds against the base.
        from: Option<Segment>,
        /// What is held.
        grip: Grip,
        /// Where it should go.
        to: Complex,
        /// What stays.
        locks: Locks,
    },
    /// The smallest change that gives a length.
    SetLength {
        /// The length.
        to: f64,
        /// What stays. The length lock has no meaning here.
        locks: Locks,
    },
}

impl Method {
    /// What this method leaves as it is, whatever its parameters.
    pub fn keeps(&self) -> Locks {
        match self {
            Self::Bernstein { .. } | Self::Legendre { .. } | Self::LengthFreeEnds { .. } => {
                Locks::NONE
            }
            Self::Tangents { .. } | Self::TangentsLegendre { .. } => Locks::new(false, true, false),
            Self::Ends { .. } | Self::Length { .. } => Locks::new(true, false, false),
            Self::EndsTangents { .. } => Locks::new(true, true, false),
            Self::Drag { locks, .. } => *locks,
            Self::SetLength { locks, .. } => Locks { length: false, ..*locks },
        }
    }
}
