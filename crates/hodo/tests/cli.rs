//! The subcommands, through the real program. `convert` has tests of its own.

// Clippy allows `unwrap` in tests, but not in the functions that they share.
#![allow(clippy::unwrap_used)]

use std::process::{Command, Output, Stdio};

use hodo_core::{Bound, Complex, Parameter};
use hodo_doc::{Document, ImportOptions, Progress};
use serde_json::Value;
use tempfile::TempDir;

const FILES: [(&str, &str); 9] = [
    ("2", r#""paths": [{"segments": [{"preimage": [[5, 2], [-3, -5]]}]}]"#),
    ("4", r#""paths": [{"segments": [{"preimage": [[5, 2], [-3, -4], [5, 1]]}]}]"#),
    (
        "6",
        r#""paths": [{"segments": [{"preimage": [[1.4142135623730951, 0.7071067811865476],
        [0.3056671024444113, -1.5757019788802569], [1.4142135623730951, 0.7071067811865476]]}]}]"#,
    ),
    ("septic", r#""paths": [{"segments": [{"preimage": [[5, 2], [3, -4], [1, 3], [5, 1]]}]}]"#),
    ("line", r#""paths": [{"segments": [{"preimage": [[10, 0], [10, 0], [10, 0]]}]}]"#),
    ("inch", r#""units": "in", "paths": [{"segments": [{"preimage": [[1, 0], [1, 0]]}]}]"#),
    (
        "two",
        r#""paths": [{"name": "a\u001b[2J", "segments": [{"preimage": [[2, 0], [2, 1], [2, 0]]},
        {"preimage": [[3, 0], [3, -1], [3, 0]]}]}]"#,
    ),
    ("empty", r#""paths": []"#),
    ("broken", r#""paths": [{"#),
];

/// A folder that holds the files above.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = TempDir::new().unwrap();
        for (name, keys) in FILES {
            let text = format!(r#"{{"format": "hodo", "version": 1, {keys}}}"#);
            std::fs::write(folder.path().join(format!("{name}.hodo")), text).unwrap();
        }
        Self(folder)
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_hodo"));
        command.args(line.split_whitespace()).current_dir(self.0.path());
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        command
    }

    fn text(&self, line: &str) -> String {
        let Output { status, stdout, stderr } = self.command(line).output().unwrap();
        assert!(status.success(), "{line}: {}", String::from_utf8_lossy(&stderr));
        String::from_utf8(stdout).unwrap()
    }

    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.text(&format!("{line} --json"))).unwrap()
    }

    fn solutions(&self, line: &str) -> Vec<Value> {
        self.json(&format!("modify {line}"))["solutions"].as_array().unwrap().clone()
    }

    fn document(&self, name: &str) -> Document {
        let file = self.0.path().join(name);
        hodo_doc::read(&file, &ImportOptions::default(), &Progress::default()).unwrap().document
    }

    #[track_caller]
    fn fails(&self, line: &str, code: i32, cause: &str) {
        let Output { status, stdout, stderr } = self.command(line).output().unwrap();
        let stderr = String::from_utf8_lossy(&stderr);
        assert_eq!(status.code(), Some(code), "{line}: {stderr}");
        assert!(stdout.is_empty() && stderr.contains(cause), "{line}: {stderr}");
    }
}

#[track_caller]
fn assert_near(found: &Value, expected: f64, tolerance: f64) {
    assert!((found.as_f64().unwrap() - expected).abs() <= tolerance, "{found} is not {expected}");
}

fn point(value: &Value) -> Complex {
    Complex::new(value[0].as_f64().unwrap(), value[1].as_f64().unwrap())
}

#[test]
fn info_gives_every_form_of_a_segment() {
    let folder = Folder::new();
    let info = folder.json("info 2.hodo");
    let (path, segment) = (&info["paths"][0], &info["paths"][0]["segments"][0]);
    assert_eq!((info["units"].as_str(), path["closed"].as_bool()), (Some("mm"), Some(false)));
    assert_near(&path["length"], 38.0 / 3.0, 1e-13);
    assert_near(&segment["end"][1], 19.0 / 3.0, 1e-13);
    assert_near(&segment["control_points"][1][0], 7.0, 1e-13);
    assert_near(&segment["legendre"][0][1], -1.5, 1e-13);
    assert_eq!(point(&segment["preimage"][1]), Complex::new(-3.0, -5.0));
    let second = folder.json("info two.hodo --segment 1");
    assert_near(&second["paths"][0]["segments"][0]["preimage"][0][0], 3.0, 0.0);
    assert!(folder.text("info 2.hodo").contains("12.666667"));
    assert!(!folder.text("info two.hodo").contains('\u{1b}'));
}

#[test]
fn modify_reproduces_the_paper() {
    let folder = Folder::new();
    let found = folder.solutions("4.hodo --method tangents --phi 45deg --delta 0.25");
    for (key, value) in [("r", 0.25661), ("centred_distance", 0.30096), ("distance", 0.69418)] {
        assert_near(&found[0][key], value, 5e-6);
    }
    let found = folder.solutions("6.hodo --method ends-tangents --r 0.2");
    assert_near(&found[0]["norm"], 0.102659, 5e-7);
    assert_near(&found[1]["norm"], 1.802944, 5e-7);
    let found = folder.solutions("6.hodo --method ends-tangents --r -9 --within 0.25");
    assert_near(&found[0]["r"], -0.52962446, 5e-9);
    for (line, count, norm) in [
        ("4.hodo --method tangents-legendre --phi -45deg --delta 0.25", 4, 0.25),
        ("4.hodo --method legendre --r -0.1,0.2,-0.2 --phi -1,0,90deg", 1, 0.3),
        ("4.hodo --method bernstein --r 0.5 --phi 1,1,1", 1, 0.5),
        ("4.hodo --method ends --phi 0 --delta 0.1", 2, 0.1),
        ("6.hodo --method ends-tangents --delta 0.25", 2, 0.25),
        ("6.hodo --method length --add 0.01 --fix 4=0,5=0", 4, 0.1),
        ("6.hodo --method length --add 0.01 --fix 2=0,3=0", 2, 0.1),
        ("2.hodo --method length --gamma -0.3,0,0.4", 1, 0.5),
        ("2.hodo --method tangents --delta 0.5", 1, 0.5),
        ("septic.hodo --method ends --phi 1 --twist 30deg --delta 0.1", 2, 0.1),
    ] {
        let found = folder.solutions(line);
        assert_eq!(found.len(), count, "{line}");
        found.iter().for_each(|solution| assert_near(&solution["norm"], norm, 1e-12));
        assert_eq!(folder.text(&format!("modify {line}")).lines().count(), count + 1);
    }
}

#[test]
fn a_saved_solution_stays_adjustable() {
    let folder = Folder::new();
    let found =
        folder.solutions("6.hodo --method ends-tangents --delta 0.25 --solution 1 -o out.hodo");
    let saved = folder.json("info out.hodo");
    assert_eq!(saved["paths"][0]["segments"][0]["preimage"], found[1]["preimage"]);
    let document = folder.document("out.hodo");
    let live = document.live.as_ref().unwrap();
    assert_eq!(Some(&live.base), folder.document("6.hodo").segment(live.place));
    assert_eq!((live.solution, live.modification.bound), (1, Bound::on(0.25)));
    assert_eq!(live.modification.method.get(Parameter::Amount), found[1]["r"].as_f64());
    let again = live.modification.solve(&live.base).unwrap();
    assert_eq!(Some(&again[1].segment), document.segment(live.place));
}

#[test]
fn a_moved_end_carries_the_rest_of_the_path() {
    let folder = Folder::new();
    let found = folder.solutions("two.hodo --method tangents --phi 1 --r 0.3 -o out.hodo");
    let next = folder.document("out.hodo").paths[0].path.segments()[1];
    assert!((next.start - point(&found[0]["end"])).norm() < 1e-12);
    folder.solutions("two.hodo --segment 1 --method tangents --phi 1 --r 0.3 -o out.svg");
    assert!(std::fs::read_to_string(folder.0.path().join("out.svg")).unwrap().contains("<svg"));
}

#[test]
fn drag_and_set_length_meet_their_targets() {
    let folder = Folder::new();
    folder.solutions("line.hodo --method drag --t 0.5 --to 50,-8 --lock ends -o out.hodo");
    let dragged = folder.document("out.hodo").paths[0].path.segments()[0];
    assert!((dragged.point(0.5) - Complex::new(50.0, -8.0)).norm() < 1e-7);
    assert!((dragged.end() - 100.0).norm() < 1e-8);
    let found = folder.solutions("line.hodo --method drag --t 0.5 --to -50,80 --delta 0.5");
    assert_near(&found[0]["norm"], 0.5, 1e-9);

    let found = folder.solutions("line.hodo --method set-length --to 120 --lock ends");
    assert_near(&found[0]["length"], 120.0, 1e-10);
    folder.fails("modify line.hodo --method set-length --to 90 --lock ends", 1, "100");
    let found = folder.solutions("two.hodo --method set-length --to 15 --whole-path -o out.hodo");
    assert_near(&found[0]["length"], 15.0, 1e-11);
    assert_near(&folder.json("info out.hodo")["paths"][0]["length"], 15.0, 1e-11);
}

#[test]
fn an_envelope_holds_the_solutions_of_its_method() {
    let folder = Folder::new();
    for (sweep, member) in [
        ("--method tangents --r 0.25", "tangents --r 0.25 --phi 2"),
        ("--method tangents-legendre --delta 0.25", "tangents-legendre --delta 0.25 --phi 1"),
        ("--method ends --delta 0.25", "ends --delta 0.25 --phi 1"),
        ("--method ends-tangents --delta 0.25", "ends-tangents --r -0.2"),
        ("--method legendre --phi 0,1,2 --delta 0.25", "legendre --phi 0,1,2 --r 0.1"),
        ("--method bernstein --phi 0,1,2 --r 0.3 --sweep phi1", "bernstein --phi 0,2,2 --r 0.3"),
        ("--method length --fix 4=0,5=0 --delta 0.25", "length --add 0.03"),
        ("--method length --add 0.05 --fix 4=0", "length --add 0.05 --fix 4=0,5=0.05"),
        ("--delta 0.25 --lock ends", "ends --delta 0.2 --phi 1"),
    ] {
        folder.solutions(&format!("4.hodo --method {member} -o out.hodo"));
        let curve = folder.document("out.hodo").paths[0].path.segments()[0];
        let probe = curve.point(0.6);
        let envelope = folder.json(&format!("envelope 4.hodo {sweep}"));
        let (mut turned, mut gap) = (0.0, f64::INFINITY);
        for ring in
            envelope["polygons"].as_array().unwrap().iter().flat_map(|p| p.as_array().unwrap())
        {
            let ring: Vec<_> = ring.as_array().unwrap().iter().map(|p| point(p) - probe).collect();
            for (a, b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                turned += (b / a).arg();
                gap = gap.min((a + (b - a) * (a / (a - b)).re.clamp(0.0, 1.0)).norm());
            }
        }
        // A member on a fold lies on the outline, which is promised to 0.001 of the length.
        let is_inside = (turned - std::f64::consts::TAU).abs() < 1e-6;
        assert!(is_inside || gap <= 0.001 * curve.arc_length(), "{sweep}");
    }
    let area = |align| {
        folder.json(&format!("envelope 4.hodo --method tangents --r 0.25 {align}"))["area"].as_f64()
    };
    assert!(area("--align centroid") < area(""));
    assert!(folder.text("envelope 4.hodo --delta 0.25").contains("Area"));
}

#[test]
fn compare_measures_in_the_units_of_the_first_drawing() {
    let folder = Folder::new();
    // 100t against 25.4t.
    let found = folder.json("compare line.hodo inch.hodo");
    assert_near(&found["distance"], 74.6 / 3f64.sqrt(), 1e-12);
    assert_near(&found["preimage_distance"], 10.0 - 25.4f64.sqrt(), 1e-12);
    assert_near(&found["inner_product"][0], 2540.0 / 3.0, 1e-11);
    assert_near(&found["shape_distance"], 0.0, 1e-14);
    assert_near(&found["angle"], 0.0, 1e-14);
    assert!(
        folder.json("compare two.hodo two.hodo --segment-b 1")["distance"].as_f64() > Some(1.0)
    );
    assert!(folder.text("compare 2.hodo 4.hodo").contains("shape distance"));
}

#[test]
fn orthogonal_lists_the_basis_or_the_cubics() {
    let folder = Folder::new();
    assert_eq!(folder.json("orthogonal 4.hodo")["curves"].as_array().unwrap().len(), 11);
    let found = folder.json("orthogonal 2.hodo --speed 20,-40,38");
    let ends: Vec<_> = found["curves"]
        .as_array()
        .unwrap()
        .iter()
        .map(|c| point(&c["control_points"][3]))
        .collect();
    assert_eq!(ends.len(), 6);
    assert!(ends.iter().any(|end| (end - Complex::new(-8.4880305, 9.4020095)).norm() < 1e-7));
}

#[test]
fn bad_usage_has_status_2() {
    let folder = Folder::new();
    for (line, cause) in [
        ("modify 4.hodo", "--method"),
        ("modify 4.hodo --method tangents --r 1", "needs --phi"),
        ("modify 4.hodo --method tangents --phi 1", "needs --r or --delta"),
        ("modify 4.hodo --method tangents --phi 1 --r 1 --delta 1", "cannot be used with"),
        ("modify 4.hodo --method tangents --phi 1 --r 1 --lock ends", "does not take --lock"),
        ("modify 4.hodo --method tangents --phi 1 --r 1 --whole-path", "only --method set-length"),
        ("modify 4.hodo --method tangents --phi nan --r 1", "finite"),
        ("modify 4.hodo --method tangents --phi 1 --r 1e400", "finite"),
        ("modify 4.hodo --method tangents --phi 1 --r 1e200", "finite"),
        ("modify 4.hodo --method ends --phi 1 --delta -1", "negative"),
        ("modify 4.hodo --method bernstein --phi 1,2 --r 1", "takes 3 values"),
        ("modify 4.hodo --method length --add 1 --fix 0=0,1=0", "counted from 1"),
        ("modify 4.hodo --method length --add 1 --fix 5=0,6=0", "not γ6"),
        ("modify 4.hodo --method drag --t 2 --to 1,1", "from 0 to 1"),
        ("modify 4.hodo --method set-length --to 9 --lock length", "cannot lock"),
        ("envelope 4.hodo", "--method or --delta"),
        ("envelope 4.hodo --method drag", "no parameter to sweep"),
        ("envelope 4.hodo --method tangents --r 1 --sweep gamma1", "no such parameter"),
        ("orthogonal 2.hodo --speed 1,2", "three numbers"),
        ("info 4.hodo --segment 1", "no segment 1"),
    ] {
        folder.fails(line, 2, cause);
    }
}

#[test]
fn a_bad_file_or_no_solution_has_status_1_and_writes_nothing() {
    let folder = Folder::new();
    for (line, cause) in [
        ("info missing.hodo", "missing.hodo"),
        ("info broken.hodo", "broken.hodo"),
        ("orthogonal empty.hodo", "no paths"),
        ("modify 2.hodo --method ends-tangents --r 0.1 -o out.hodo", "cubic"),
        ("modify line.hodo --method ends --phi 1 --delta 0.1 -o out.hodo", "straight"),
        ("modify 6.hodo --method ends-tangents --r 0.1 --solution 2 -o out.hodo", "no solution 2"),
        ("modify 6.hodo --method ends-tangents --r 0.1 -o nowhere/out.hodo", "nowhere"),
    ] {
        folder.fails(line, 1, cause);
    }
    assert!(!folder.0.path().join("out.hodo").exists());
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let folder = Folder::new();
    for line in ["info 4.hodo", "manual", "completions bash"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.command(line).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{line}: {output:?}");
    }
}

#[test]
fn the_manual_and_the_completions_cover_the_subcommands() {
    let folder = Folder::new();
    let manual = folder.text("manual");
    assert!(manual.contains(".TH hodo 1") && manual.contains("HODO CONVERT"));
    assert!(manual.contains(r"\-\-whole\-path"));
    for shell in ["bash", "zsh", "fish"] {
        assert!(folder.text(&format!("completions {shell}")).contains("whole-path"));
    }
}

#[test]
fn every_kind_of_method_runs_with_some_of_the_flags_that_it_names() {
    let folder = Folder::new();
    let usual = [
        ("phi", "0.5,0.5,0.5"),
        ("phi", "0.5"),
        ("delta", "0.1"),
        ("add", "0.1"),
        ("t", "0.5"),
        ("to", "8"),
        ("to", "3,1"),
    ];
    for kind in hodo_core::MethodKind::ALL {
        let taken: Vec<_> = usual.iter().filter(|(flag, _)| kind.inputs().contains(flag)).collect();
        let runs = |subset: usize| {
            let chosen = taken.iter().enumerate().filter(|(i, _)| subset >> i & 1 == 1);
            let flags: String =
                chosen.map(|(_, (flag, value))| format!(" --{flag} {value}")).collect();
            let line = format!("modify 4.hodo --method {}{flags}", kind.keyword());
            folder.command(&line).output().unwrap().status.success()
        };
        assert!((1..1 << taken.len()).any(runs), "{kind:?}");
    }
}

const SEAMS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../assets/examples/two-seams.hodo");

fn seams() -> Folder {
    let folder = Folder::new();
    std::fs::copy(SEAMS, folder.0.path().join("seams.hodo")).unwrap();
    folder
}

#[test]
fn a_span_gets_a_length_without_lumps_and_stays_live() {
    let (folder, line) =
        (seams(), "seams.hodo --span all --method set-length --lock ends,tangents");
    let found = &folder.solutions(&format!("{line} --to 488.19 -o out.hodo"))[0];
    assert_near(&found["length"], 488.19, 1e-10);
    assert_near(&found["smallest_radius"], 72.3, 0.6);
    assert_near(&found["bending_energy"], 0.0427, 1e-4);
    assert_near(&found["largest_move"], 23.8, 0.06);
    assert!(folder.document("out.hodo").live_span.is_some());
    folder.fails(&format!("modify {line} --to 300"), 1, "the shortest possible length is 34");
    folder.fails(&format!("modify {line} --to 488.19 --max-move 20"), 1, "moves the curve by 23.7");
    folder.fails(&format!("modify {line} --to 488.19 --delta 0.1"), 1, "a bound Δ of at least");
}

#[test]
fn a_part_of_a_path_is_dragged_and_pushed_within_its_limits() {
    let folder = seams();
    let drag = "seams.hodo --span 1:5 --pin 2 --method drag --at 0.6 --to 200,200";
    assert_near(&folder.solutions(&format!("{drag} --max-move 9"))[0]["largest_move"], 9.0, 1e-9);
    assert_eq!(folder.solutions(&format!("{drag} --delta 0.5"))[0]["stopped_by"], "bound");
    folder.solutions(&format!("{drag} -o out.hodo"));
    let [old, new] =
        ["seams.hodo", "out.hodo"].map(|name| folder.document(name).paths.remove(0).path);
    assert_eq!(
        (old.segments().first(), old.segments().last()),
        (new.segments().first(), new.segments().last())
    );
    for point in [Complex::new(200.0, 200.0), Complex::new(108.0, 106.0)] {
        assert!(new.nearest_within(point, 1e-9).is_some());
    }

    let push = "seams.hodo --span 0:6 --method push --lock ends";
    for (flags, norm) in [("--r 1", 1.0), ("--delta 2", 2.0), ("--r 1 --delta 0.5", 0.5)] {
        assert_near(
            &folder.solutions(&format!("{push} --phi 90deg {flags}"))[0]["norm"],
            norm,
            1e-10,
        );
    }
    let area =
        |flags: &str| folder.json(&format!("envelope {push} {flags}"))["area"].as_f64().unwrap();
    assert!(area("--r 1") > 1.5 * area("--delta 1 --phi 90deg"));
}

#[test]
fn a_span_that_makes_no_sense_is_bad_usage() {
    let folder = seams();
    for (flags, cause) in [
        ("--method push --r 1 --phi 0", "needs --span"),
        ("--span 3:1 --method set-length --to 9", "A before B"),
        ("--span 0:7 --method set-length --to 9", "no node 7"),
        ("--span all --pin 9 --method set-length --to 9", "no node 9"),
        ("--span all --method tangents --r 1 --phi 0", "drag, push, set-length or fair"),
        ("--span all --method fair --slide 0", "does not take --slide"),
        ("--span 1:3 --method set-length --to 9 --slide 2", "ends at the nodes 1 and 3"),
        ("--span 1:3 --method set-length --to 9 --slide 3", "would get a kink"),
        ("--span all --method set-length --to 9 --slide 0@0,0", "not zero"),
        ("--span all --method set-length --to 9 --slide 0@1", "such as 2@0,1"),
        ("--span all --pin 6 --method set-length --to 9 --slide 6", "pinned"),
        ("--span all --method drag --at 2 --to 1,1", "from 0 to 1"),
        ("--span all --method drag --t 0.5 --to 1,1", "does not take --t"),
        ("--method drag --t 0.5 --to 1,1 --max-move 1", "--span"),
    ] {
        folder.fails(&format!("modify seams.hodo {flags}"), 2, cause);
    }
}

/// The value of each rule, all of which hold.
fn values(folder: &Folder, file: &str) -> Vec<Value> {
    let rules = folder.json(&format!("check {file}"))["rules"].as_array().unwrap().clone();
    assert!(rules.iter().all(|rule| rule["holds"] == true), "{rules:?}");
    rules.iter().map(|rule| rule["value"].clone()).collect()
}

#[test]
fn a_rule_reshapes_its_span_and_every_modification_keeps_it() {
    let folder = seams();
    folder.text("rule seams.hodo --equal 1 -o a.hodo");
    folder.text("rule a.hodo --min-radius 60 -o a.hodo");
    // The notes on spans give these for the cap at the armhole's length.
    assert_near(&values(&folder, "a.hodo")[0], 488.19, 0.005);
    assert_near(&values(&folder, "a.hodo")[1], 71.8, 1.0);
    for flags in [
        "--path 1 --span all --method set-length --to 500 --lock ends,tangents",
        "--span all --method drag --at 0.3 --to 60,140 --lock ends,tangents",
        "--span 1:5 --method push --r 2 --phi 90deg",
        "--span all --method fair --max-move 2 --lock ends",
        "--segment 2 --method ends-tangents --r 2",
        "--path 1 --method set-length --to 490 --lock ends,tangents --whole-path",
    ] {
        folder.text(&format!("modify a.hodo {flags} -o b.hodo"));
        let info = folder.json("info b.hodo");
        let length = |path: usize| info["paths"][path]["length"].as_f64().unwrap();
        assert!(
            (length(0) - length(1)).abs() < 4e-8 && (length(0) - 488.19).abs() > 0.01,
            "{flags}"
        );
        assert!(values(&folder, "b.hodo")[1].as_f64().unwrap() > 60.0 - 6e-5, "{flags}");
    }
    folder.text("rule a.hodo --remove 0 -o a.hodo");
    assert_eq!(folder.json("check a.hodo")["rules"][0]["kind"], "min-radius");
}

#[test]
fn a_conflict_names_its_rules_and_writes_nothing() {
    let folder = seams();
    folder.text("rule seams.hodo --length 460 -o a.hodo");
    let replaced = folder.json("rule a.hodo --length 470");
    assert_eq!(
        (&replaced["rules"][0]["target"], &replaced["rules"][1]),
        (&470.0.into(), &Value::Null)
    );
    let both =
        "rule 1 (path 0@0:3 is 470 long) conflicts with rule 0 (path 0 is 460 long). The nearest";
    folder.fails("rule a.hodo --span 0:3 --length 470 -o b.hodo", 1, both);
    folder.fails("rule a.hodo --min-radius 500 -o b.hodo", 1, "nearest value");
    folder.fails(
        "modify a.hodo --span all --method set-length --to 480 -o b.hodo",
        1,
        "would break rule 0",
    );
    assert!(!folder.0.path().join("b.hodo").exists());
    for (flags, cause) in [
        ("", "required"),
        ("--length 0", "above 0"),
        ("--equal 0", "overlap"),
        ("--equal 2", "no path 2"),
        ("--equal 1@0:9", "no node 9"),
        ("--equal 1 --ease -100%", "above −100"),
        ("--clear 1", "--by"),
        ("--length 5 --ease 1", "cannot be used"),
        ("--remove 1", "no rule 1"),
    ] {
        folder.fails(&format!("rule a.hodo {flags} -o b.hodo"), 2, cause);
    }
}

#[test]
fn a_broken_rule_fails_the_check_until_it_is_restored() {
    let folder = seams();
    folder.text("rule seams.hodo --span 1:4 --length 230 -o a.hodo");
    let file = folder.0.path().join("a.hodo");
    std::fs::write(&file, std::fs::read_to_string(&file).unwrap().replace("230.0", "240.0"))
        .unwrap();
    let Output { status, stdout, .. } = folder.command("check a.hodo --json").output().unwrap();
    let rule = &serde_json::from_slice::<Value>(&stdout).unwrap()["rules"][0];
    assert_eq!(
        (status.code(), &rule["holds"], &rule["target"]),
        (Some(1), &false.into(), &240.0.into())
    );
    folder.text("rule a.hodo --restore -o a.hodo");
    assert_near(&values(&folder, "a.hodo")[0], 240.0, 2e-8);
}

#[test]
fn an_end_slides_where_the_edge_would_get_a_belly() {
    let (folder, text) =
        (Folder::new(), include_str!("../../hodo-doc/tests/cases/straight-edge.svg"));
    std::fs::write(folder.0.path().join("edge.svg"), text).unwrap();
    let longer = "edge.svg --span 1:2 --method set-length --to 330";
    let Output { stderr, .. } = folder.command(&format!("modify {longer}")).output().unwrap();
    let warning = String::from_utf8(stderr).unwrap();
    assert!(
        warning.starts_with("warning: this moves path 0 by 44") && warning.contains("only 15"),
        "{warning}"
    );

    let length = |file: &str| folder.json(&format!("info {file}"))["paths"][0]["length"].clone();
    folder.text(&format!("modify {longer} --slide 2 -o a.hodo"));
    assert_near(&length("a.hodo"), 200.0 + 330.0 + 200f64.hypot(15.0) + 315.0, 1e-9);
    folder.text("rule edge.svg --span 1:2 --length 325 --slide 2@1,0 -o a.hodo");
    assert_near(&length("a.hodo"), 200.0 + 325.0 + 280.0 + 315.0, 1e-8);
    assert_eq!(folder.document("a.hodo").rules[0].slides[0].direction, Some(Complex::ONE));
}

#[test]
fn every_value_in_a_refusal_works_as_printed() {
    let folder = seams();
    let length = "modify seams.hodo --span all --method set-length --lock ends,tangents";
    for (line, before, typed) in [
        (format!("{length} --to 300"), "length is ", format!("{length} --to")),
        (
            format!("{length} --to 600 --max-move 9"),
            "as far as ",
            format!("{length} --max-move 9 --to"),
        ),
        (
            format!("{length} --to 600 --max-move 9"),
            "curve by ",
            format!("{length} --to 600 --max-move"),
        ),
        (
            format!("{length} --to 600 --within 1"),
            "at least ",
            format!("{length} --to 600 --within"),
        ),
        ("rule seams.hodo --length 300".into(), "works is ", "rule seams.hodo --length".into()),
        (
            "rule seams.hodo --equal 1 --ease -60%".into(),
            "works is ",
            "rule seams.hodo --equal 1 --ease".into(),
        ),
        (
            "modify 4.hodo --method set-length --lock ends --to 0.1".into(),
            "length is ",
            "modify 4.hodo --method set-length --lock ends --to".into(),
        ),
    ] {
        let refusal = String::from_utf8(folder.command(&line).output().unwrap().stderr).unwrap();
        let value = refusal.split_once(before).unwrap_or_else(|| panic!("{refusal}")).1;
        folder.text(&format!("{typed} {}", value.split([';', '\n']).next().unwrap()));
    }
}

#[test]
fn a_pin_and_a_locked_layer_stop_a_command_by_name() {
    let folder = seams();
    folder.text("modify seams.hodo --span all --method push --r 0.1 --phi 1 --pin 1 -o a.hodo");
    // The push has put four nodes before the pinned one.
    let pinned = "node 5 of path 0, which is pinned";
    folder.fails("modify a.hodo --method tangents --r 0.3 --phi 0 -o b.hodo", 1, pinned);

    let mut document = folder.document("seams.hodo");
    document.layers.push(hodo_doc::Layer::new("Fixed".into()));
    (document.layers[0].locked, document.paths[0].layer) = (true, Some("Fixed".into()));
    hodo_doc::save(&document, &folder.0.path().join("a.hodo")).unwrap();
    for line in [
        "modify --method ends-tangents --r 0.1",
        "modify --span all --method fair",
        "rule --length 470",
    ] {
        folder.fails(&format!("{line} a.hodo -o b.hodo"), 1, "the layer “Fixed” is locked");
    }
    folder.text("rule a.hodo --path 1 --equal 0 -o a.hodo");
    folder.fails(
        "modify a.hodo --path 1 --span all --method set-length --to 480",
        1,
        "“Fixed” is locked",
    );
}

#[test]
fn a_live_span_is_exported_with_its_envelope() {
    let folder = seams();
    for method in ["push --r 0.5 --phi 1", "drag --at 0.5 --to 170,130"] {
        folder
            .text(&format!("modify seams.hodo --span all --method {method} --lock ends -o a.hodo"));
        folder.text("convert a.hodo a.svg --envelope");
        let svg = folder.json("info a.svg");
        let is_envelope = |path: &&Value| {
            path["layer"].as_str().is_some_and(|name| name.eq_ignore_ascii_case("envelope"))
        };
        // It is a band along a seam of 460, so its outline is about twice as long.
        assert_near(
            &svg["paths"].as_array().unwrap().iter().find(is_envelope).unwrap()["length"],
            930.0,
            60.0,
        );
    }
    folder.text("modify seams.hodo --span all --method fair --max-move 1 -o a.hodo");
    folder.fails("convert a.hodo a.svg --envelope", 1, "only a drag or a push");
}

#[test]
fn paths_are_chosen_by_name_and_one_rule_covers_several() {
    let folder = Folder::new();
    let line = |name: &str, y: u32| {
        format!(
            r#"{{"name": "{name}", "segments": [{{"start": [0, {y}], "preimage": [[10, 0], [10, 0]]}}]}}"#
        )
    };
    let paths = [line("Red", 0), line("Blue", 20), line("Earth", 50), line("Earth", 90)].join(",");
    let text = format!(r#"{{"format": "hodo", "version": 1, "paths": [{paths}]}}"#);
    std::fs::write(folder.0.path().join("wires.hodo"), text).unwrap();
    assert_eq!(folder.json("info wires.hodo --path Blue"), folder.json("info wires.hodo --path 1"));
    folder.fails("info wires.hodo --path Green", 2, "no path is named “Green”");
    folder.fails("info wires.hodo --path Earth", 2, "2 paths are named “Earth”");
    folder.fails("rule wires.hodo --path Red --path Blue --length 5", 2, "take several paths");

    let rules =
        folder.json("rule wires.hodo --path Red --path Blue --path 2 --clear Red,Blue,2 --by 15");
    assert_eq!(rules["rules"].as_array().unwrap().len(), 1);
    assert_near(&rules["rules"][0]["value"], 20.0, 1e-6);
}

#[test]
fn a_rule_that_cannot_be_read_keeps_its_place_when_others_are_lost() {
    let rules = r#"[{"kind": "length", "value": 5, "spans": [{"path": 9}]}, {"kind": "later"}]"#;
    let text = format!(r#"{{"format": "hodo", "version": 1, "paths": [], "rules": {rules}}}"#);
    let document = Document::from_json(&text).unwrap();
    assert!(document.to_json().contains("later"));
    assert_eq!(Document::from_json(&document.to_json()), Ok(document));
}
