//! What the readers and the writers share.

pub(crate) mod svg;

use std::path::Path;

use crate::Document;

/// A document, and what there is to say about how it was read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Loaded {
    /// What the file holds.
    pub document: Document,
    /// What was skipped or assumed, as sentences for the designer.
    pub notes: Vec<String>,
    /// What is missing although it may well be a part of the design, in the same form.
    pub warnings: Vec<String>,
    /// How far the curves lie from those in the file, at most; `None` if none were approximated.
    pub deviation: Option<f64>,
    /// Whether every path was taken as an airfoil, with its nose on the left.
    pub is_airfoil: bool,
    /// Whether it is a list of points with widths, as [`edges`](crate::ImportOptions::edges) needs.
    #[doc(hidden)]
    pub has_widths: bool,
}

impl Loaded {
    pub(crate) fn new(document: Document, notes: Vec<String>) -> Self {
        Self {
            document,
            notes,
            warnings: Vec::new(),
            deviation: None,
            is_airfoil: false,
            has_widths: false,
        }
    }
}

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `.hodo`, our own. Read and written.
    Hodo,
    /// `.svg` or `.svgz`. Read and written.
    Svg,
    /// A list of points: `.csv`, `.tsv` or `.txt`. Read and written. `.dat` is read as one too.
    Points,
    /// `.png`. Written.
    Png,
    /// `.dxf`. Read and written.
    Dxf,
    /// `.gcode`, `.nc` or `.ngc`. Written.
    Gcode,
    /// `.pdf`. Written.
    Pdf,
    /// `.dat`, an airfoil in Selig's order. Written. It is read as [`Points`](Self::Points), and
    /// that is what [`of`](Self::of) gives for it.
    Airfoil,
}

impl Format {
    /// The format that the extension of `file` stands for, in upper or lower case.
    pub fn of(file: &Path) -> Option<Self> {
        Some(match extension(file).as_str() {
            "hodo" => Self::Hodo,
            "svg" | "svgz" => Self::Svg,
            "csv" | "tsv" | "txt" | "dat" => Self::Points,
            "png" => Self::Png,
            "dxf" => Self::Dxf,
            "gcode" | "nc" | "ngc" => Self::Gcode,
            "pdf" => Self::Pdf,
            _ => return None,
        })
    }
}

/// In lower case; empty if there is none.
pub(crate) fn extension(file: &Path) -> String {
    file.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
