//! The system's own file dialog.

use std::path::{Path, PathBuf};
use std::process::Command;

pub struct SystemDialog {
    pub title: &'static str,
    pub folder: PathBuf,
    /// The name to suggest for a new file. Without one, a file is to be read.
    pub name: Option<String>,
    pub extensions: &'static [&'static str],
}

impl SystemDialog {
    /// Waits for the answer. It is `None` if the dialog was cancelled, or if there is none.
    pub fn ask(&self) -> Option<PathBuf> {
        let endings =
            Vec::from_iter(self.extensions.iter().flat_map(|e| [e.to_string(), e.to_uppercase()]));
        let kinds = self.extensions.join(", ");
        if cfg!(target_os = "linux")
            && !has_portal()
            && let Ok(answer) = self.ask_zenity(&format!("{kinds} | *.{}", endings.join(" *.")))
        {
            return answer;
        }
        let dialog = rfd::FileDialog::new()
            .set_title(self.title)
            .set_directory(&self.folder)
            .add_filter(kinds, &endings);
        match &self.name {
            Some(name) => dialog.set_file_name(name).save_file(),
            None => dialog.pick_file(),
        }
    }

    /// rfd falls back on zenity too, but does not pass the title on.
    fn ask_zenity(&self, filter: &str) -> std::io::Result<Option<PathBuf>> {
        let mut command = Command::new("zenity");
        command.args(["--file-selection", "--title", self.title, "--file-filter", filter]);
        command.arg("--filename").arg(self.folder.join(self.name.as_deref().unwrap_or("")));
        command.args(self.name.iter().flat_map(|_| ["--save", "--confirm-overwrite"]));
        let answer = command.output()?;
        let text = String::from_utf8_lossy(&answer.stdout);
        Ok(text.strip_suffix('\n').filter(|_| answer.status.success()).map(PathBuf::from))
    }
}

/// Whether the desktop's portal for file dialogs is installed, or a sandbox provides one.
fn has_portal() -> bool {
    let folders = std::env::var_os("XDG_DATA_DIRS").unwrap_or("/usr/local/share:/usr/share".into());
    let has_service = |folder: PathBuf| {
        folder.join("dbus-1/services/org.freedesktop.portal.Desktop.service").exists()
    };
    Path::new("/.flatpak-info").exists() || std::env::split_paths(&folders).any(has_service)
}
