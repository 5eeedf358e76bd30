//! What is remembered from one run to the next.

use std::path::{Path, PathBuf};

use eframe::egui::ThemePreference;
use serde::{Deserialize, Serialize};

const MOST_RECENT_FILES: usize = 10;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub theme: ThemePreference,
    /// Stored under the name that release 1 reads.
    #[serde(rename = "layers")]
    pub overlays: Overlays,
    pub snap_to_grid: bool,
    /// Whether snapping to paths is off.
    pub ignore_paths: bool,
    pub show_plots: bool,
    /// Whether paths are typed even where the system has a file dialog.
    pub type_paths: bool,
    pub machine: Machine,
    /// Newest first.
    pub recent: Vec<PathBuf>,
}

/// What G-code is written for. `None` is what an export does unless it is told.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Machine {
    /// In millimetres to the minute.
    pub feed: Option<f64>,
    pub power: Option<f64>,
    pub tool_on: Option<String>,
    pub tool_off: Option<String>,
    pub controller: Controller,
    pub origin: Zero,
    /// These two are in millimetres. The kerf is that of the cuts which have none of their own.
    pub safe_height: Option<f64>,
    pub kerf: Option<f64>,
    /// For the running time, in millimetres: to the second squared, and to the minute.
    pub acceleration: Option<f64>,
    pub rapid: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Controller {
    GrblLaser,
    Grbl,
    LinuxCnc,
    Marlin,
    /// One that a later version has stored counts as this.
    #[default]
    #[serde(other)]
    Any,
}

/// Where X0 Y0 is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Zero {
    Corner,
    Centre,
    #[default]
    #[serde(other)]
    AsDrawn,
}

/// What the canvas draws besides the paths.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Overlays {
    pub grid: bool,
    pub original: bool,
    pub envelope: bool,
    pub members: bool,
    pub reach: bool,
    pub polygon: bool,
    pub comb: bool,
    pub marks: bool,
    /// The other sizes of a pattern.
    pub nest: bool,
}

impl Default for Overlays {
    fn default() -> Self {
        Self {
            grid: true,
            original: true,
            envelope: true,
            members: false,
            reach: false,
            polygon: false,
            comb: false,
            marks: false,
            nest: false,
        }
    }
}

impl Settings {
    pub fn remember(&mut self, file: &Path) {
        // A name that is not Unicode cannot be stored, and would cost all the other settings.
        let Some(file) = std::path::absolute(file).ok().filter(|f| f.to_str().is_some()) else {
            return;
        };
        self.recent.retain(|other| *other != file);
        self.recent.insert(0, file);
        self.recent.truncate(MOST_RECENT_FILES);
    }
}
