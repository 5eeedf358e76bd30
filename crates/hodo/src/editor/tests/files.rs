use std::fs;
use std::path::Path;

use super::*;

const SQUARE: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" width="2in" height="2in"
    viewBox="0 0 2 2"><rect width="1" height="1"/><text>label</text></svg>"#;

impl Rig {
    pub(super) fn type_path(&mut self, file: &Path) {
        self.enter("File path", file.to_str().unwrap());
    }

    pub(super) fn changed() -> Self {
        let mut rig = Self::new();
        rig.slide("Direction φ₁", 0.6, 0.23);
        rig
    }
}

#[test]
fn reopening_restores_the_live_modification_bit_for_bit() {
    let folder = tempfile::tempdir().unwrap();
    let mut rig = Rig::changed();
    rig.chord(CTRL, Key::S);
    rig.type_path(&folder.path().join("étude 1"));
    assert_eq!(rig.0.state().title, "étude 1.hodo - Hodo");

    let mut other = Rig::new();
    other.chord(CTRL, Key::O);
    other.type_path(&folder.path().join("étude 1.hodo"));
    assert_eq!(other.document(), rig.document());
    assert_eq!(other.field("Direction φ₁ value"), rig.field("Direction φ₁ value"));
    assert_eq!(other.0.state().settings.recent, [folder.path().join("étude 1.hodo")]);
}

#[test]
fn unsaved_work_is_dropped_only_when_the_designer_says_so() {
    let folder = tempfile::tempdir().unwrap();
    let mut rig = Rig::changed();
    let work = rig.document();
    rig.chord(CTRL, Key::N);
    rig.press("Cancel");
    rig.chord(CTRL, Key::Q);
    rig.press("Save");
    rig.key(Key::Escape);
    assert!(rig.document() == work && !rig.0.state().files.may_quit);

    rig.chord(CTRL, Key::N);
    rig.press("Save");
    rig.type_path(&folder.path().join("kept.hodo"));
    assert!(rig.document().paths.is_empty());
    rig.drop_file(&folder.path().join("kept.hodo"));
    assert_eq!(rig.document(), work);

    rig.key(Key::Delete);
    rig.chord(CTRL, Key::Q);
    rig.press("Don't save");
    assert!(rig.0.state().files.may_quit);
}

#[test]
fn a_bad_file_is_explained_and_leaves_the_document_alone() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("cut.hodo");
    fs::write(&file, &EXAMPLES[0].text[..150]).unwrap();
    let mut rig = Rig::changed();
    let work = rig.document();
    rig.drop_file(&file);
    rig.press("Don't save");
    rig.assert_shows("cut.hodo");
    rig.press("OK");
    assert!(rig.document() == work && rig.session().is_changed());
}

#[test]
fn a_failed_save_says_why_and_keeps_the_changed_mark() {
    let folder = tempfile::tempdir().unwrap();
    let mut rig = Rig::changed();
    rig.chord(CTRL, Key::Q);
    rig.press("Save");
    rig.type_path(&folder.path().join("missing/work.hodo"));
    rig.assert_shows("does not exist");
    assert!(rig.session().is_changed() && !rig.0.state().files.may_quit);
}

#[test]
fn a_file_is_not_replaced_without_asking() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("shared.hodo");
    fs::write(&file, "older").unwrap();
    let mut rig = Rig::changed();
    rig.chord(CTRL, Key::S);
    rig.type_path(&file);
    rig.assert_shows("A file of this name exists");
    rig.press("Replace");
    assert!(!rig.session().is_changed());

    fs::write(&file, "from another program").unwrap();
    rig.slide("Direction φ₁", 0.6, 0.9);
    rig.chord(CTRL, Key::S);
    rig.assert_shows("Another program has changed it");
    rig.press("Cancel");
    assert_eq!(fs::read_to_string(&file).unwrap(), "from another program");
    assert!(rig.session().is_changed());
}

#[test]
fn an_import_adds_paths_at_true_size_in_one_undo_step() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("square.svg");
    fs::write(&file, SQUARE).unwrap();
    let mut rig = Rig::with_curve(&EXAMPLES[0].text.replace("\"mm\"", "\"in\""));
    let before = rig.document();
    rig.chord(CTRL, Key::I);
    rig.type_path(&file);
    rig.press("Import");
    rig.assert_shows("Read 1 path with 4 segments");
    assert!((rig.document().paths[1].path.arc_length() - 4.0).abs() < 1e-9);
    rig.chord(CTRL, Key::Z);
    assert_eq!(rig.document(), before);
}

#[test]
fn an_opened_svg_is_never_saved_over() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("square.svg");
    fs::write(&file, SQUARE).unwrap();
    let mut rig = Rig::new();
    rig.drop_file(&file);
    rig.chord(CTRL, Key::S);
    assert!(rig.field("File path").ends_with("square.hodo"));
}

#[test]
fn every_format_can_be_exported_from_the_dialog() {
    let folder = tempfile::tempdir().unwrap();
    let mut rig = Rig::new();
    rig.chord(CTRL, Key::E);
    rig.press("Add the envelope as a layer");
    for (format, extension, sign) in [
        ("SVG", "svg", "envelope"),
        ("PNG", "png", "PNG"),
        ("PDF", "pdf", "%PDF"),
        ("DXF", "dxf", "LWPOLYLINE"),
        ("G-code", "gcode", "G21"),
        ("CSV", "csv", "path,s,x,y,heading,curvature"),
    ] {
        rig.chord(CTRL, Key::E);
        rig.press(format);
        rig.press("Choose a file…");
        rig.type_path(&folder.path().join("out"));
        let written = fs::read(folder.path().join("out").with_extension(extension)).unwrap();
        assert!(String::from_utf8_lossy(&written).contains(sign), "{format}");
    }
}

#[test]
fn autosaved_work_is_offered_once_its_window_is_gone() {
    let folder = tempfile::tempdir().unwrap();
    let protect = |mut rig: Rig| {
        let ctx = rig.0.ctx.clone();
        rig.0.state_mut().files.protect(&ctx, folder.path().to_owned());
        rig.settle();
        rig
    };
    let work = protect(Rig::changed()).document();

    let mut second = protect(Rig::new());
    second.assert_shows("Restore unsaved work?");
    assert!(!protect(Rig::new()).0.state().files.is_busy(), "the second window holds it");
    second.press("Restore");
    assert!(second.document() == work && second.session().is_changed());

    second.chord(CTRL, Key::Q);
    second.press("Don't save");
    drop(second);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);

    fs::write(folder.path().join("1-1.hodo"), "").unwrap();
    let mut third = protect(Rig::new());
    third.assert_shows("is damaged");
    third.press("Discard");
    assert!(!third.0.state().files.is_busy());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}
