//! The commands that finish a job, on the real program.
#![allow(clippy::unwrap_used, reason = "the tests' own helpers fail by panicking too")]

mod cutting;
mod motion;
mod pattern;

use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// A folder with `a.hodo`: a red rectangle of 100 × 60, and a blue line that is 80 long.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        let svg = "<svg width='120mm' height='80mm' viewBox='0 0 120 80' fill='none'>\
            <path d='M10 70h100v-60h-100z' stroke='red'/><path d='M20 40h80' stroke='blue'/></svg>";
        std::fs::write(desk.0.path().join("a.svg"), svg).unwrap();
        desk.json("convert a.svg a.hodo");
        desk
    }

    /// What it prints, or else its status with its message.
    fn run(&self, line: &str) -> Result<Value, (i32, String)> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_hodo"));
        let output =
            command.args(line.split(' ')).arg("--json").current_dir(&self.0).output().unwrap();
        match output.status.code().unwrap() {
            0 => Ok(serde_json::from_slice(&output.stdout).unwrap()),
            status => Err((status, String::from_utf8_lossy(&output.stderr).into_owned())),
        }
    }

    #[track_caller]
    fn json(&self, line: &str) -> Value {
        self.run(line).unwrap()
    }

    /// The command fails, names the cause, and does not write its output.
    #[track_caller]
    fn fails(&self, line: &str, output: &str, cause: &str) {
        let (_, message) = self.run(&format!("{line} -o {output}")).unwrap_err();
        assert!(message.contains(cause) && !self.0.path().join(output).exists(), "{message}");
    }
}
