//! The everyday edits. Each acts on the selection of a [`Session`](super::session::Session), and
//! says in its status bar why it cannot. The geometry is the core's.

pub mod clipboard;
pub mod drawing;
pub mod folds;
pub mod labels;
pub mod look;
pub mod marks;
pub mod motion;
pub mod nodes;
pub mod offsets;
pub mod paths;
pub mod pieces;
pub mod rules;
pub mod select;
pub mod spans;
pub mod transform;
