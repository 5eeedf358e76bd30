//! What a drawing is made of: paths with their ids and styles, layers, and places along paths.

pub(crate) mod anchor;
pub(crate) mod boxes;
mod corner;
pub(crate) mod identity;
pub(crate) mod layer;
pub(crate) mod live;
pub(crate) mod live_span;
pub(crate) mod nesting;
pub(crate) mod operation;
pub(crate) mod pairing;
pub(crate) mod palette;
pub(crate) mod path;
pub(crate) mod piece;
pub(crate) mod ruler;
pub(crate) mod source;
pub(crate) mod span;
pub(crate) mod style;
pub(crate) mod succession;
mod transform;
pub(crate) mod underlay;
pub(crate) mod view;

/// The keys of a JSON object that this version does not know, kept for the next save.
pub(crate) type Unknown = serde_json::Map<String, serde_json::Value>;
