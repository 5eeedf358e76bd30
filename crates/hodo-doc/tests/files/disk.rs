//! Saving leaves either the new file or the old one.

use std::fs;

use hodo_core::Segment;
use hodo_doc::{Document, ImportOptions, Loaded, Progress, save};

use crate::samples::{FROZEN, assert_refused, c, drawing};

fn read(file: &std::path::Path) -> Result<Loaded, hodo_doc::FileError> {
    hodo_doc::read(file, &ImportOptions::default(), &Progress::default())
}

#[test]
fn a_saved_document_opens_under_any_name() {
    let folder = tempfile::tempdir().unwrap();
    let document = Document::from_json(FROZEN).unwrap();
    for name in ["robe d'été.HODO", "backup.bak"] {
        save(&document, &folder.path().join(name)).unwrap();
        assert_eq!(read(&folder.path().join(name)).unwrap().document, document);
    }
    assert_refused(read(&folder.path().join("absent.hodo")), &["absent.hodo", "cannot read"]);
}

#[test]
fn a_failed_save_says_why_and_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("old.hodo");
    fs::write(&file, "old").unwrap();
    let huge = drawing([Segment::line(c(0.0, 0.0), c(1e13, 0.0)).into()]);
    assert_refused(save(&huge, &file), &["old.hodo", "path 0, segment 0", "too large"]);

    let empty = Document::default();
    assert_refused(save(&empty, &folder.path().join("no/new.hodo")), &["does not exist"]);
    let mut permissions = fs::metadata(&file).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&file, permissions).unwrap();
    assert_refused(save(&empty, &file), &["read-only"]);
    assert_eq!(fs::read_to_string(&file).unwrap(), "old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let file = tempfile::Builder::new().suffix(".svg").tempfile().unwrap();
    file.as_file().set_len(129_000_000).unwrap();
    assert_refused(read(file.path()), &["too large", "128 MB"]);
}

#[cfg(unix)]
#[test]
fn links_and_modes_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let [file, link] = ["real.hodo", "link.hodo"].map(|name| folder.path().join(name));
    symlink("real.hodo", &link).unwrap();
    save(&Document::default(), &link).unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    let document = Document::from_json(FROZEN).unwrap();
    save(&document, &link).unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(read(&file).unwrap().document, document);
}

/// What has no name cannot be left behind by a kill.
#[cfg(target_os = "linux")]
#[test]
fn a_file_that_is_being_written_has_no_name() {
    let folder = tempfile::tempdir().unwrap();
    let _unfinished =
        atomic_write_file::AtomicWriteFile::open(folder.path().join("a.hodo")).unwrap();
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}
