use std::path::Path;

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `.hodo`, our own. Read and written.
    Hodo,
    /// `.svg` or `.svgz`. Read and written.
    Svg,
    /// A list of points: `.csv`, `.tsv` or `.txt`. Read and written; `.dat` is only read.
    Points,
    /// `.png`. Written.
    Png,
    /// `.dxf`. Read and written.
    Dxf,
    /// `.gcode`, `.nc` or `.ngc`. Written.
    Gcode,
    /// `.pdf`. Written.
    Pdf,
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
