//! Drawings from other programs: their layers, their size, and the options of an import.

use std::path::{Path, PathBuf};

use super::*;
use crate::editor::session::path_name;

fn case(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../hodo-doc/tests/cases").join(name)
}

impl Rig {
    fn opening(file: &Path) -> Self {
        let mut rig = Self::new();
        rig.drop_file(file);
        rig
    }

    pub(super) fn pattern() -> Self {
        Self::opening(
            &Path::new(env!("CARGO_MANIFEST_DIR")).join("../../scripts/drawings/pattern.svg"),
        )
    }

    /// The name of the selected path after a click on this point.
    fn picks(&mut self, point: Complex) -> Option<String> {
        self.pause();
        self.click(self.screen(point));
        self.selected_name()
    }

    fn selected_name(&self) -> Option<String> {
        let session = self.session();
        session.selected().paths.first().map(|&i| path_name(session.document(), i))
    }
}

#[test]
fn hidden_and_locked_layers_are_out_of_reach_until_they_are_opened() {
    let (mut rig, on_grain, on_idea) = (Rig::pattern(), c(85.0, 100.0), c(20.0, 20.0));
    let first = rig.document();
    assert_eq!([rig.picks(on_grain), rig.picks(on_idea)], [None, None]);
    rig.press("Overlays");
    rig.press("Lock Marks");
    assert_eq!(rig.picks(on_grain).as_deref(), Some("grain"));
    rig.press("Show Sketch");
    rig.key(Key::F);
    assert_eq!(rig.picks(on_idea).as_deref(), Some("idea"));

    rig.slide("Push by r", 0.1, 0.2);
    let shown = rig.document().paths;
    rig.press("Lock Sketch");
    assert!(
        *rig.session().selection() == Selection::Nothing && rig.document().live_path().is_none()
    );
    rig.key(Key::Delete);
    assert_eq!(rig.document().paths, shown);
    for _ in 0..40 {
        rig.key(Key::PageUp);
        assert_ne!(rig.selected_name().unwrap(), "idea");
    }
    (0..4).for_each(|_| rig.chord(CTRL, Key::Z));
    assert_eq!(rig.document(), first);
}

#[test]
fn an_export_can_take_some_of_the_layers() {
    let (folder, mut rig) = (tempfile::tempdir().unwrap(), Rig::pattern());
    rig.chord(CTRL, Key::E);
    ["G-code", "Write only some layers", "Cut", "Choose a file…"]
        .into_iter()
        .for_each(|name| rig.press(name));
    rig.type_path(&folder.path().join("marks.nc"));
    let program = std::fs::read_to_string(folder.path().join("marks.nc")).unwrap();
    let cut: Vec<_> = program.lines().filter(|line| line.starts_with("(path")).collect();
    assert_eq!(cut, ["(path 1: grain)", "(path 2: stitch)"]);
}

#[test]
fn a_drawing_in_pixels_is_offered_a_real_size() {
    let mut rig = Rig::opening(&case("illustrator-100mm.svg"));
    let first = rig.document();
    rig.press("Give it a real size…");
    assert_eq!([rig.field("One pixel"), rig.field("Drawing width")], ["0.352778 mm", "100.00 mm"]);
    rig.enter("Drawing width", "50");
    rig.press("Set the size");
    let sized = rig.document();
    assert!(
        sized.units == Units::Millimetres
            && (sized.paths[0].path.arc_length() - 200.0).abs() < 1e-9
    );
    rig.chord(CTRL, Key::Z);
    assert_eq!(rig.document(), first);
    assert!(rig.0.state().canvas.camera.rect.contains(rig.screen(c(283.0, 283.0))));
}

#[test]
fn the_import_dialog_shows_what_its_options_give() {
    let mut rig = Rig::new();
    rig.chord(CTRL, Key::I);
    rig.type_path(&case("two-blocks.txt"));
    rig.assert_shows("1 path with 5 segments");
    rig.assert_shows("the option “Blocks” starts a new one");
    rig.press("Blocks");
    rig.enter("Scale", "2");
    rig.assert_shows("40.0 × 110.0 mm: 2 paths with 4 segments");
    rig.press("Import");
    assert_eq!(rig.document().paths[2].path.node(0), Some(c(0.0, 100.0)));
}

#[test]
fn an_opened_airfoil_can_be_read_again_at_its_size_and_is_never_saved_over() {
    let mut rig = Rig::opening(&case("airfoil-selig.dat"));
    rig.press("Read with options…");
    rig.enter("Scale", "200");
    rig.press("Open");
    assert!(
        matches!(&rig.document().paths[..], [only] if (only.path.arc_length() - 408.0).abs() < 1.0)
    );
    rig.chord(CTRL, Key::S);
    assert!(rig.field("File path").ends_with("airfoil-selig.hodo"));
}

#[test]
fn a_file_that_cannot_be_read_says_so_in_the_import_dialog() {
    let (folder, mut rig) = (tempfile::tempdir().unwrap(), Rig::new());
    let (before, file) = (rig.document(), folder.path().join("bad.dxf"));
    std::fs::write(&file, "hello").unwrap();
    rig.chord(CTRL, Key::I);
    rig.type_path(&file);
    rig.assert_shows("not a DXF drawing");
    rig.key(Key::Enter);
    rig.key(Key::Escape);
    assert!(rig.document() == before && !rig.0.state().files.is_busy());
}
