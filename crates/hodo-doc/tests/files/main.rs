//! Reading and writing files, through the public API.
#![allow(clippy::unwrap_used, reason = "the tests' own helpers fail by panicking too")]

mod angles;
mod changes;
mod cutting;
mod disk;
mod drawing;
mod dxf;
mod encodings;
mod export;
mod folds;
mod frozen;
mod garment_file;
mod garments;
mod identity;
mod marks;
mod mutation;
mod native;
mod offsets;
mod point_cases;
mod points;
mod rules;
mod samples;
mod shaping;
mod spans;
mod svg_cases;
mod svg_curves;
mod svg_structure;
mod tracks;
mod underlay;
