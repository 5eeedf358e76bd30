//! `hodo convert`: from one format to another.

use std::io::Write;
use std::path::PathBuf;

use hodo_core::{Corners, Region};
use hodo_doc::{
    Dialect, Document, ExportOptions, FileError, Format, Loaded, Paper, Progress, WorkOrigin,
};

use super::failure::tell;
use super::number::{finite, positive};
use super::reading::ImportFlags;

#[derive(clap::Args)]
pub(super) struct Convert {
    /// The file to read: .hodo, .svg, .svgz, .dxf, or points in .csv, .tsv, .txt or .dat
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The file to write: .hodo, .svg, .svgz, .png, .pdf, .dxf, .gcode, .nc, .ngc, .csv, .tsv, .txt, or an airfoil in .dat
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// How far the result may lie from the input, in document units [default: size / 10000, at most 0.01 mm]
    #[arg(long, value_name = "T", value_parser = positive, allow_hyphen_values = true)]
    tolerance: Option<f64>,
    /// Write the trimmed offset at this distance in place of the curve; positive is to the right of travel
    #[arg(long, value_name = "D", value_parser = finite, allow_hyphen_values = true)]
    offset: Option<f64>,
    /// Leave the loops in that offset
    #[arg(long, requires = "offset", conflicts_with_all = ["corners", "mitre_limit"])]
    untrimmed: bool,
    /// Grow the material of closed paths by this much: outlines out, holes in; negative shrinks
    #[arg(long, value_name = "D", value_parser = finite, allow_hyphen_values = true, conflicts_with = "offset")]
    outset: Option<f64>,
    /// The outer corners of an offset or an outset [default: round]
    #[arg(long, value_enum)]
    corners: Option<CornerKind>,
    /// Mitre the corners, and cut a tip off at this many times the distance [default: 4]
    #[arg(long, value_name = "L", value_parser = positive, allow_hyphen_values = true)]
    mitre_limit: Option<f64>,
    /// Write folded paths whole, not as a half with its fold sign
    #[arg(long)]
    unfold: bool,
    /// Write only these sizes of a pattern [default: all for .hodo and --astm, else the one on show]
    #[arg(long, value_name = "NAME,…", value_delimiter = ',')]
    size: Vec<String>,
    /// DXF: write a garment file, with a block for each piece in each size
    #[arg(long, conflicts_with_all = ["exact", "arcs", "explode", "offset", "outset", "layer"])]
    astm: bool,
    /// Write only this layer, hidden or not; repeat the flag for more
    #[arg(long, value_name = "NAME")]
    layer: Vec<String>,
    /// CSV: the arc length between points [default: 100 or more equal steps for each path]
    #[arg(long, value_name = "S", value_parser = positive, allow_hyphen_values = true)]
    step: Option<f64>,
    /// Airfoil: the number of points [default: 241]
    #[arg(long, value_name = "N")]
    points: Option<usize>,
    /// DXF: write splines at their true degree, not as cubics
    #[arg(long)]
    exact: bool,
    /// DXF: write lines, arcs, circles and polylines of them, not splines
    #[arg(long, conflicts_with = "exact")]
    arcs: bool,
    /// DXF: as --arcs, but each line and arc on its own, as OpenSCAD needs
    #[arg(long, conflicts_with = "exact")]
    explode: bool,
    /// PDF: tile the drawing over such sheets, or fit one sheet to it
    #[arg(long, value_enum, default_value = "fit", ignore_case = true)]
    paper: PaperKind,
    /// SVG, PNG: add a layer with the curve before its live modification
    #[arg(long)]
    original: bool,
    /// SVG, PNG: add a layer with the region that the live modification's parameter sweeps
    #[arg(long)]
    envelope: bool,
    /// SVG, PNG: add a layer with the region of every curve within the live modification's bound
    #[arg(long, conflicts_with = "envelope")]
    reach: bool,
    /// G-code: the feed in mm/min, or in/min for a document in inches [default: 600 mm/min]
    #[arg(long, value_name = "F", value_parser = positive, allow_hyphen_values = true)]
    feed: Option<f64>,
    /// G-code: the laser's power or the spindle's speed, as the machine's S word takes it
    #[arg(long, value_name = "S", value_parser = positive, allow_hyphen_values = true)]
    power: Option<f64>,
    /// G-code: a line before each path; repeat the flag for more lines [default: M3, or M4 for grbl-laser]
    #[arg(long, value_name = "LINE")]
    tool_on: Vec<String>,
    /// G-code: a line after each path; repeat the flag for more lines [default: M5]
    #[arg(long, value_name = "LINE")]
    tool_off: Vec<String>,
    /// G-code: the controller [default: what GRBL and LinuxCNC share]
    #[arg(long, value_enum, ignore_case = true)]
    machine: Option<Machine>,
    /// G-code: put X0 Y0 where the drawing has it, or at the lower left corner or the centre of the toolpath
    #[arg(long, value_enum, default_value = "keep")]
    origin: Origin,
    /// G-code: the height of a router's rapid moves above the stock [default: 5 mm]
    #[arg(long, value_name = "Z", value_parser = positive, allow_hyphen_values = true)]
    safe_z: Option<f64>,
    /// G-code: the machine's acceleration in mm/s² or in/s², for the running time [default: 200 mm/s²]
    #[arg(long, value_name = "A", value_parser = positive, allow_hyphen_values = true)]
    accel: Option<f64>,
    /// G-code: the speed of its rapid moves, for the running time [default: 3000 mm/min]
    #[arg(long, value_name = "F", value_parser = positive, allow_hyphen_values = true)]
    rapid: Option<f64>,
    /// The size of a pixel in mm, for a px document; G-code needs it (96 to the inch is 0.264583)
    #[arg(long, value_name = "MM", value_parser = positive, allow_hyphen_values = true)]
    mm_per_px: Option<f64>,
    /// Print the report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: ImportFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum CornerKind {
    Round,
    #[value(alias = "miter")]
    Mitre,
    Bevel,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum PaperKind {
    A4,
    A3,
    A0,
    Letter,
    Fit,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Machine {
    GrblLaser,
    Grbl,
    Linuxcnc,
    Marlin,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Origin {
    Keep,
    Corner,
    #[value(alias = "center")]
    Centre,
}

pub(super) fn run(args: &Convert) -> Result<(), FileError> {
    let tolerance = args.tolerance.map(|tolerance| tolerance / args.approximations());
    let mut import = args.reading.options();
    import.tolerance = tolerance;
    let loaded = hodo_doc::read(&args.input, &import, &Progress::default())?;

    let lines = |lines: &[String]| (!lines.is_empty()).then(|| lines.join("\n"));
    let mut export = ExportOptions::default();
    export.tolerance = tolerance;
    export.offset = args.offset;
    (export.untrimmed, export.outset) = (args.untrimmed, args.outset);
    export.corners = match (args.corners, args.mitre_limit) {
        (Some(CornerKind::Mitre) | None, Some(limit)) => Corners::Mitre { limit },
        (Some(CornerKind::Mitre), None) => Corners::MITRE,
        (Some(CornerKind::Bevel), _) => Corners::Bevel,
        _ => Corners::Round,
    };
    export.paper = match args.paper {
        PaperKind::A4 => Paper::A4,
        PaperKind::A3 => Paper::A3,
        PaperKind::A0 => Paper::A0,
        PaperKind::Letter => Paper::Letter,
        PaperKind::Fit => Paper::Fit,
    };
    export.layers = (!args.layer.is_empty()).then(|| args.layer.clone());
    (export.sizes, export.astm) = ((!args.size.is_empty()).then(|| args.size.clone()), args.astm);
    (export.step, export.points, export.unfold) = (args.step, args.points, args.unfold);
    (export.exact, export.arcs, export.explode) = (args.exact, args.arcs, args.explode);
    export.original = args.original;
    export.envelope = args.region(&loaded.document)?;
    (export.feed, export.power) = (args.feed, args.power);
    (export.acceleration, export.rapid) = (args.accel, args.rapid);
    export.tool_on = lines(&args.tool_on);
    export.tool_off = lines(&args.tool_off);
    export.dialect = args.machine.map(|machine| match machine {
        Machine::GrblLaser => Dialect::GrblLaser,
        Machine::Grbl => Dialect::Grbl,
        Machine::Linuxcnc => Dialect::LinuxCnc,
        Machine::Marlin => Dialect::Marlin,
    });
    export.origin = match args.origin {
        Origin::Keep => WorkOrigin::Keep,
        Origin::Corner => WorkOrigin::Corner,
        Origin::Centre => WorkOrigin::Centre,
    };
    (export.safe_height, export.millimetres_per_pixel) = (args.safe_z, args.mm_per_px);
    let exported = hodo_doc::export_with_report(
        &loaded.document,
        &args.output,
        &export,
        &Progress::default(),
    )?;

    // The file is written, so a reader that has closed the pipe is no failure.
    let time = exported.running_time.map(|time| time.as_secs_f64());
    let _ = args.report(&loaded, &[&loaded.warnings[..], &exported.warnings].concat(), time);
    Ok(())
}

impl Convert {
    /// How many steps approximate, and so share the tolerance.
    fn approximations(&self) -> f64 {
        let export_is_exact = match Format::of(&self.output) {
            Some(Format::Hodo) => self.offset.or(self.outset).is_none(),
            Some(Format::Dxf) => self.exact,
            format => format == Some(Format::Points),
        };
        let import_is_exact = !matches!(Format::of(&self.input), Some(Format::Svg | Format::Dxf));
        if !import_is_exact && !export_is_exact && !self.astm { 2.0 } else { 1.0 }
    }

    fn region(&self, document: &Document) -> Result<Option<Region>, FileError> {
        if !self.envelope && !self.reach {
            return Ok(None);
        }
        let region = document.live_region(self.reach);
        region
            .map(Some)
            .map_err(|why| FileError::new(&self.input, format!("it has no envelope: {why}")))
    }

    fn report(
        &self,
        loaded: &Loaded,
        warnings: &[String],
        time: Option<f64>,
    ) -> std::io::Result<()> {
        let Loaded { document, notes, deviation, .. } = loaded;
        let (paths, units) = (document.paths.len(), document.units.symbol());
        let segments: usize = document.paths.iter().map(|named| named.path.segments().len()).sum();
        notes.iter().for_each(|note| tell("note", note));
        warnings.iter().for_each(|warning| tell("warning", warning));
        let mut out = std::io::stdout();
        if self.json {
            let report = serde_json::json!({
                "units": units, "paths": paths, "segments": segments,
                "deviation": deviation, "notes": notes, "warnings": warnings, "time": time,
            });
            return writeln!(out, "{report}");
        }
        let counted = |n, noun| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
        write!(out, "Read {} with {}", counted(paths, "path"), counted(segments, "segment"))?;
        if let Some(deviation) = deviation {
            write!(out, ", largest deviation {deviation:.2e} {units}")?;
        }
        let runs =
            time.map(|time| format!(", which runs for about {}", crate::wording::duration(time)));
        writeln!(out, ". Wrote {}{}.", self.output.display(), runs.unwrap_or_default())
    }
}
