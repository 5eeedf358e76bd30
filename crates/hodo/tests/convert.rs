//! `hodo convert`, on the real program.
#![allow(clippy::unwrap_used, reason = "the tests' own helpers fail by panicking too")]

use std::fs;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

const FROZEN: &str = include_str!("../../hodo-doc/tests/frozen/version-1.hodo");
const DISC: &str = "<svg width='40mm' height='40mm' viewBox='0 0 80 80'>
    <circle cx='40' cy='40' r='20'/><text>label</text></svg>";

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
    assert!(String::from_utf8_lossy(&output.stderr).contains("Skipped text"));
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
        ("disc.svg a.pdf", 1, "cannot be written"),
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
