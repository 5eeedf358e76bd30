/// How closely the outline of a region is followed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detail {
    /// Within the bounds that each function states.
    #[default]
    Fine,
    /// Within three times those bounds, in about half the time. It suits a region that is moving.
    Draft,
}

impl Detail {
    /// The factor on every error that is allowed.
    pub(super) fn slack(self) -> f64 {
        match self {
            Self::Fine => 1.0,
            Self::Draft => 3.0,
        }
    }
}
