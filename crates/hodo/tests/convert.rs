//! `hodo convert`, on the real program.
#![allow(clippy::unwrap_used, reason = "the tests' own helpers fail by panicking too")]

use std::fs;
use std::process::{Command, Output};

use serde_json::{Value, json};
use tempfile::TempDir;

const FROZEN: &str = include_str!("../../hodo-doc/tests/frozen/version-1.hodo");
const DISC: &str = "<svg width='40mm' height='40mm' viewBox='0 0 80 80'>
    <circle cx='40' cy='40' r='20'/><text>label</text><image/></svg>";

/// A folder with `frozen.hodo` and `disc.svg`, a circle of radius 10 mm about (20, 20).
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write("frozen.hodo", FROZEN);
        desk.write("disc.svg", DISC);
        desk
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.0.path().join(name)).unwrap()).into_owned()
    }

    /// A `_` in `arguments` stands for a space inside one.
    fn run(&self, arguments: &str) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_hodo"));
        command.arg("convert").args(arguments.split(' ').map(|word| word.replace('_', " ")));
        command.current_dir(&self.0).output().unwrap()
    }

    #[track_caller]
    fn convert(&self, arguments: &str) -> Value {
        let output = self.run(&format!("{arguments} --json"));
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        serde_json::from_slice(&output.stdout).unwrap()
    }

    /// How far each point of a CSV export is from the disc's centre.
    fn radii(&self, name: &str) -> Vec<f64> {
        let radius = |line: &str| {
            let cell = |i| line.split(',').nth(i).unwrap().parse::<f64>().unwrap();
            (cell(2) - 20.0).hypot(cell(3) - 20.0)
        };
        self.read(name).lines().skip(1).map(radius).collect()
    }
}

#[test]
fn a_document_converts_to_itself_under_any_name() {
    let desk = Desk::new();
    desk.convert("frozen.hodo robe_d'été.HODO");
    desk.convert("robe_d'été.HODO back.hodo");
    assert_eq!(desk.read("back.hodo"), FROZEN.replace("\r\n", "\n"));
}

#[test]
fn an_import_reports_its_deviation_and_what_it_skipped() {
    let desk = Desk::new();
    let report = desk.convert("disc.svg disc.hodo --tolerance 1e-4");
    assert!(report["deviation"].as_f64().unwrap() <= 1e-4 && report["units"] == "mm");
    let output = desk.run("disc.svg disc.hodo");
    assert!(String::from_utf8_lossy(&output.stdout).contains("deviation"));
    assert!(String::from_utf8_lossy(&output.stderr).contains("Skipped an image"));
}

#[test]
fn the_extension_chooses_the_format() {
    let desk = Desk::new();
    for (name, mark) in [
        ("a.svg", "<svg"),
        ("a.PNG", "IHDR"),
        ("a.dxf", "SPLINE"),
        ("a.gcode", "G21"),
        ("a.nc", "G2 "),
        ("a.csv", "path,s,x,y,heading,curvature\n"),
        ("a.tsv", "path\ts\t"),
    ] {
        desk.convert(&format!("disc.svg {name}"));
        assert!(desk.read(name).contains(mark), "{name}");
    }
    desk.convert("disc.svg a.svgz");
    assert!(!desk.read("a.svgz").contains("<svg"));
    assert_eq!(desk.convert("a.svgz a.hodo")["paths"], 1);
}

#[test]
fn a_positive_offset_is_to_the_right_of_travel() {
    // A circle in SVG runs clockwise, so its right is its inside.
    let desk = Desk::new();
    for (offset, radius, rows) in [("2", 8.0, 52), ("-2", 12.0, 77)] {
        desk.convert(&format!("disc.svg a.csv --offset {offset} --step 1 --tolerance 1e-5"));
        let radii = desk.radii("a.csv");
        assert_eq!(radii.len(), rows);
        assert!(radii.iter().all(|found| (found - radius).abs() <= 1e-5));
    }
}

#[test]
fn import_and_export_share_the_tolerance() {
    let desk = Desk::new();
    for tolerance in [1e-2, 1e-3, 1e-4, 1e-5] {
        desk.convert(&format!("disc.svg a.hodo --offset -3 --tolerance {tolerance}"));
        desk.convert("a.hodo a.csv --step 0.1");
        assert!(desk.radii("a.csv").iter().all(|found| (found - 13.0).abs() <= tolerance));
    }
}

#[test]
fn the_flags_of_each_format_take_effect() {
    let desk = Desk::new();
    desk.write("px.svg", "<svg><path d='M0 0h100'/></svg>");
    for (arguments, name, marks) in [
        ("frozen.hodo a.dxf --exact", "a.dxf", &["\n 71\n7\n"][..]),
        ("frozen.hodo a.svg --original --envelope", "a.svg", &["\"original\"", "\"envelope\""]),
        ("frozen.hodo b.svg --reach", "b.svg", &["\"envelope\""]),
        (
            "px.svg a.nc --mm-per-px 0.25 --feed 90 --tool-on M4 --tool-on G4_P1 --tool-off G0_Z2",
            "a.nc",
            &["M4\nG4 P1\nG1 X25.0 Y0.0 F90.0\nG0 Z2\n"],
        ),
    ] {
        desk.convert(arguments);
        assert!(marks.iter().all(|mark| desk.read(name).contains(mark)), "{}", desk.read(name));
    }
}

#[test]
fn a_failure_has_its_status_and_cause_and_leaves_the_old_file() {
    let desk = Desk::new();
    desk.write("old.nc", "old");
    desk.write("cut.hodo", &FROZEN[..200]);
    desk.write("px.svg", "<svg><path d='M0 0h100'/></svg>");
    for (arguments, status, cause) in [
        ("cut.hodo old.nc", 1, "cut.hodo: line"),
        ("absent.svg old.nc", 1, "absent.svg"),
        ("px.svg old.nc", 1, "--mm-per-px"),
        ("disc.svg old.nc --tolerance 1e-300", 1, "tolerance"),
        ("disc.svg a.csv --step 1e-9", 1, "limit"),
        ("disc.svg a.svg --envelope", 1, "no live modification"),
        ("disc.svg nowhere/a.svg", 1, "does not exist"),
        ("disc.svg a.eps", 1, "cannot be written"),
        ("disc.svg old.nc --tolerance 0", 2, "above 0"),
        ("disc.svg old.nc --offset nan", 2, "finite"),
        ("disc.svg old.nc --step 1e999", 2, "finite"),
    ] {
        let output = desk.run(arguments);
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(status) && errors.contains(cause),
            "{arguments}: {errors}"
        );
    }
    assert_eq!(desk.read("old.nc"), "old");
}

#[test]
fn the_flags_for_reading_take_effect() {
    let desk = Desk::new();
    desk.write("a.dat", "0 0\n4 0\n4 3\n\n9 9\n9 10\n8 9\n");
    desk.convert(
        "a.dat a.hodo --blocks --closed --corner-angle 30deg --straights --unit cm --scale 2",
    );
    let document = hodo_doc::Document::from_json(&desk.read("a.hodo")).unwrap();
    assert!(
        document.paths.len() == 2 && (document.paths[0].path.arc_length() - 240.0).abs() < 1e-9
    );

    desk.write("loose.svg", include_str!("../../hodo-doc/tests/cases/offset-loose-lines.svg"));
    desk.convert("loose.svg a.dxf");
    assert_eq!(desk.convert("loose.svg a.hodo --join 0.01")["paths"], 1);
    assert_eq!(desk.convert("a.dxf a.hodo --join 0.01")["paths"], 1);
    for arguments in
        ["a.dat a.hodo --corner-angle 30", "a.dat a.hodo --unit ell", "a.dat a.hodo --scale 0"]
    {
        assert_eq!(desk.run(arguments).status.code(), Some(2), "{arguments}");
    }
}

#[test]
fn info_gives_each_paths_layer_and_paint_and_layers_can_be_chosen() {
    let desk = Desk::new();
    desk.write("plate.svg", include_str!("../../hodo-doc/tests/cases/plate.svg"));
    let paints = |file: &str| -> Vec<Value> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_hodo"));
        let output = command.args(["info", file, "--json"]).current_dir(&desk.0).output().unwrap();
        let report: Value = serde_json::from_slice(&output.stdout).unwrap();
        let paint =
            |path: &Value| json!([path["layer"], path["stroke"], path["fill"], path["shape"]]);
        report["paths"].as_array().unwrap().iter().map(paint).collect()
    };
    let plate = json!(["Cut", null, "#ff0000", 0]);
    assert_eq!(paints("plate.svg"), [plate.clone(), plate, json!(["Engrave", "#0000ff", null, 2])]);
    desk.convert("plate.svg a.dxf --layer Engrave");
    assert_eq!(paints("a.dxf"), [json!(["Engrave", "#0000ff", null, 0])]);
}

#[test]
fn the_largest_move_of_a_modification_covers_its_neighbours() {
    let file =
        concat!(env!("CARGO_MANIFEST_DIR"), "/../hodo-doc/tests/cases/short-beside-long.hodo");
    let flags = "--method drag --t 0.6 --to 6,5 --lock ends --delta 0.3018 --json".split(' ');
    let output =
        Command::new(env!("CARGO_BIN_EXE_hodo")).args(["modify", file]).args(flags).output();
    let report: Value = serde_json::from_slice(&output.unwrap().stdout).unwrap();
    assert!((report["solutions"][0]["largest_move"].as_f64().unwrap() - 12.1).abs() < 0.05);
}

#[test]
fn offsets_take_their_flags() {
    let desk = Desk::new();
    desk.convert("disc.svg out.csv --outset 2");
    assert!(desk.radii("out.csv").iter().all(|radius| (radius - 12.0).abs() < 0.01));
    let warning = |arguments| desk.convert(arguments)["warnings"][0].as_str().unwrap().to_owned();
    assert!(warning("disc.svg out.csv --offset 15").starts_with("Nothing is left of path 0"));
    assert!(warning("disc.svg out.csv --offset 15 --untrimmed").contains("cusps"));

    desk.write(
        "square.svg",
        "<svg width='9mm' height='9mm' viewBox='0 0 9 9'><rect width='9' height='9'/></svg>",
    );
    for (flags, added) in [
        ("--corners round", std::f64::consts::TAU),
        ("--corners mitre", 8.0),
        ("--corners bevel", 32f64.sqrt()),
        ("--mitre-limit 1", 16.0 * (2f64.sqrt() - 1.0)),
    ] {
        desk.convert(&format!("square.svg out.csv --outset 1 {flags}"));
        let length: f64 = desk
            .read("out.csv")
            .lines()
            .last()
            .unwrap()
            .split(',')
            .nth(1)
            .unwrap()
            .parse()
            .unwrap();
        assert!((length - 36.0 - added).abs() < 1e-9, "{flags}");
    }
    for flags in
        ["--offset 1 --outset 1", "--untrimmed", "--arcs --exact", "--paper a7", "--power 0"]
    {
        assert_eq!(
            desk.run(&format!("disc.svg out.dxf {flags}")).status.code(),
            Some(2),
            "{flags}"
        );
    }
}
