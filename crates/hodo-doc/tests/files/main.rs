//! Reading and writing files, through the public API.
#![allow(clippy::unwrap_used, reason = "the tests' own helpers fail by panicking too")]

mod disk;
mod encodings;
mod export;
mod mutation;
mod native;
mod points;
mod samples;
mod svg_curves;
mod svg_structure;
