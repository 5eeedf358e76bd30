/// What a modification leaves as it is. Start from [`Locks::NONE`] and set the fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Locks {
    /// Both end points stay.
    pub ends: bool,
    /// The directions of both end tangents stay.
    pub tangents: bool,
    /// The length stays.
    pub length: bool,
}

impl Locks {
    /// Nothing is kept.
    pub const NONE: Self = Self::new(false, false, false);

    /// The three locks, in the order of the fields.
    pub const fn new(ends: bool, tangents: bool, length: bool) -> Self {
        Self { ends, tangents, length }
    }
}
