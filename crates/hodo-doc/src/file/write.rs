//! Writing a file of any format.

use std::path::Path;
use std::time::Duration;

use hodo_core::{Complex, Motion};

use crate::format::extension;
use crate::output::chosen::Chosen;
use crate::output::flatten::flattened;
use crate::output::{Output, sizes};
use crate::toolpath::gcode;
use crate::{Document, ExportOptions, FileError, Format, Progress, Toolpath, disk, native};

/// Writes `document` as a `.hodo` file, whatever the extension.
///
/// The file is replaced in one step, so any failure leaves the old one whole. A symbolic link
/// is followed and the file's mode is kept. A document past the limits of the reader is refused.
pub fn save(document: &Document, file: &Path) -> Result<(), FileError> {
    let written =
        native::readable_json(document).and_then(|text| disk::write(file, text.as_bytes()));
    written.map_err(|error| error.in_file(file))
}

/// Writes the curves as shown, in the format that the extension names. Returns warnings.
///
/// Like [`save`](crate::save), it replaces the file in one step or not at all.
pub fn export(
    document: &Document,
    file: &Path,
    options: &ExportOptions,
    progress: &Progress,
) -> Result<Vec<String>, FileError> {
    export_with_report(document, file, options, progress).map(|exported| exported.warnings)
}

/// As [`export`], and returns all that it wrote.
pub fn export_with_report(
    document: &Document,
    file: &Path,
    options: &ExportOptions,
    progress: &Progress,
) -> Result<Exported, FileError> {
    let format = if extension(file) == "dat" { Some(Format::Airfoil) } else { Format::of(file) };
    let format = format.ok_or_else(|| {
        FileError::because(
            "this kind of file cannot be written; use .hodo, .svg, .svgz, .png, .pdf, .dxf, \
             .gcode, .nc, .ngc, .csv, .tsv, .txt or .dat",
        )
    });
    let rendered =
        format.and_then(|format| render(document, format, &extension(file), options, progress));
    let written = rendered.and_then(|exported| {
        progress.check()?;
        disk::write(file, &exported.bytes).map(|()| exported)
    });
    written.inspect(|_| progress.finish()).map_err(|error| error.in_file(file))
}

/// Writes a table of a motion's [set points](Motion::set_points), with tabs in `.tsv` and `.txt`
/// and else with commas. Without a `step` of time, it takes a power of ten that gives 1,000 rows or more.
pub fn save_set_points(motion: &Motion, step: Option<f64>, file: &Path) -> Result<(), FileError> {
    let table =
        crate::export::set_points::write(motion, step, crate::export::separator(&extension(file)));
    table.and_then(|bytes| disk::write(file, &bytes)).map_err(|error| error.in_file(file))
}

/// Writes CSV whose rows each have some words, and then numbers.
pub fn save_table(file: &Path, rows: &[(Vec<String>, Vec<Option<f64>>)]) -> Result<(), FileError> {
    let mut table = csv::Writer::from_writer(Vec::new());
    for (words, numbers) in rows {
        let numbers =
            numbers.iter().map(|number| number.map_or(String::new(), |number| number.to_string()));
        table
            .write_record(words.iter().map(|word| crate::export::csv::as_text(word)).chain(numbers))
            .map_err(FileError::because)?;
    }
    disk::write(file, &table.into_inner().map_err(FileError::because)?)
        .map_err(|error| error.in_file(file))
}

/// The content of an exported file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exported {
    /// UTF-8, unless the format is PNG or PDF.
    pub bytes: Vec<u8>,
    /// What was left out or may be wrong, as sentences for the designer.
    pub warnings: Vec<String>,
    /// For G-code, how long it runs.
    pub running_time: Option<Duration>,
}

/// As [`export`], into memory. SVG is not packed, and points have commas between them.
pub fn export_bytes(
    document: &Document,
    format: Format,
    options: &ExportOptions,
    progress: &Progress,
) -> Result<Exported, FileError> {
    render(document, format, "", options, progress).inspect(|_| progress.finish())
}

/// What an export would write, to show before it is written.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ExportPreview {
    /// The curves and the labels, with every offset as ordinary paths.
    pub document: Document,
    /// So many of its last paths are signs, such as notches.
    #[doc(hidden)]
    pub signs: usize,
    /// For a tiled PDF, the lower left and upper right corners of what each sheet shows.
    pub sheets: Vec<[Complex; 2]>,
    /// For a table of points, those of its rows.
    pub points: Vec<Complex>,
    /// For G-code, the moves.
    pub toolpath: Option<Toolpath>,
    /// As in [`Exported`].
    pub warnings: Vec<String>,
    /// The places that the warnings speak of.
    pub faults: Vec<Complex>,
}

/// Tries an export. It fails where [`export_bytes`] would.
pub fn export_preview(
    document: &Document,
    format: Format,
    options: &ExportOptions,
    progress: &Progress,
) -> Result<ExportPreview, FileError> {
    if options.astm {
        let Exported { warnings, .. } = render(document, format, "", options, progress)?;
        let sizes =
            options.sizes.clone().or(document.is_graded().then(|| document.sizes().to_vec()));
        let shown = ExportOptions { astm: false, tolerance: None, sizes, ..options.clone() };
        return Ok(ExportPreview {
            warnings,
            ..export_preview(document, Format::Svg, &shown, progress)?
        });
    }
    let (document, lacks) = sizes::written(document, format, options)?;
    let mut part = Chosen::new(&document, format, options, progress)?;
    part.remarks.warnings.extend(lacks);
    let mut output = Output::new(&part, options);
    let (_, toolpath) = write(&mut output, format, "")?;
    let (remarks, document) = (output.remarks.clone(), flattened(&mut output, None)?);
    let (warnings, faults, Output { sheets, points, .. }) =
        (remarks.warnings, remarks.places, output);
    Ok(ExportPreview {
        document,
        signs: part.signs.len(),
        sheets,
        points,
        toolpath,
        warnings,
        faults,
    })
}

fn render(
    document: &Document,
    format: Format,
    extension: &str,
    options: &ExportOptions,
    progress: &Progress,
) -> Result<Exported, FileError> {
    progress.reach(0, 1)?;
    let (document, lacks) = sizes::written(document, format, options)?;
    if options.astm {
        let (text, warnings) = crate::export::astm::write(&document, options, progress)?;
        return Ok(Exported { bytes: text.into(), warnings, running_time: None });
    }
    let mut part = Chosen::new(&document, format, options, progress)?;
    part.remarks.warnings.extend(lacks);
    let mut output = Output::new(&part, options);
    let (bytes, toolpath) = match format == Format::Hodo && !options.moves_paths() {
        true => (native::readable_json(&part.document)?.into(), None),
        false => write(&mut output, format, extension)?,
    };
    let running_time =
        toolpath.and_then(|toolpath| Duration::try_from_secs_f64(toolpath.time).ok());
    Ok(Exported { bytes, warnings: output.remarks.warnings, running_time })
}

/// Fills an empty output and writes it. G-code also gives its toolpath.
fn write(
    output: &mut Output,
    format: Format,
    extension: &str,
) -> Result<(Vec<u8>, Option<Toolpath>), FileError> {
    if format == Format::Gcode {
        let toolpath = Toolpath::plan(output)?;
        return Ok((gcode::write(&toolpath, output)?.into(), Some(toolpath)));
    }
    output.add_drawing()?;
    let bytes = match format {
        Format::Hodo => {
            native::readable_json(&flattened(output, output.options.tolerance)?)?.into()
        }
        _ => crate::export::write(output, format, extension)?,
    };
    Ok((bytes, None))
}
