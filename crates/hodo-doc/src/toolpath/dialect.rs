//! Where controllers differ, and the lines that switch the tool.

use crate::{Dialect, ExportOptions};

/// GRBL's lines hold 80 characters.
const LONGEST_NAME: usize = 56;
/// In seconds: the time that a spindle gets to reach its speed.
pub(super) const SPIN_UP: u32 = 3;

/// The words for one controller.
#[derive(Clone, Copy)]
pub(super) struct Words<'a>(pub &'a ExportOptions);

impl Words<'_> {
    pub fn is_marlin(self) -> bool {
        self.0.dialect == Some(Dialect::Marlin)
    }

    /// Marlin takes brackets for a comment only if it was built to.
    pub fn comment(self, text: &str) -> String {
        if self.is_marlin() { format!("; {text}") } else { format!("({text})") }
    }

    /// The lines that set the modes. `tolerance` is in the unit of the program.
    pub fn modes(self, in_inches: bool, tolerance: &str) -> String {
        // A controller that knows no G91.1 takes it for G91, which G90 then puts right.
        let shared =
            format!("{}\nG91.1\nG90\nG17\nG94\nG40", if in_inches { "G20" } else { "G21" });
        match self.0.dialect {
            Some(Dialect::Marlin) => "G21\nG90".to_owned(),
            // Otherwise it rounds corners by as much as it takes to keep its speed.
            Some(Dialect::LinuxCnc) => format!("{shared}\nG64 P{tolerance}"),
            Some(Dialect::GrblLaser) => format!("(For laser mode, which is setting 32)\n{shared}"),
            Some(Dialect::Grbl) | None => shared,
        }
    }

    fn on_lines(self) -> String {
        // With M4 a laser's power follows its speed, so corners do not scorch.
        let usual = if self.0.dialect == Some(Dialect::GrblLaser) { "M4" } else { "M3" };
        tidy(self.0.tool_on.as_deref().unwrap_or(usual))
    }

    pub fn tool_on(self, power: Option<f64>) -> String {
        let (lines, Some(power)) = (self.on_lines(), power) else { return self.on_lines() };
        match &*lines {
            "M3" | "M4" => format!("{lines} S{power}"),
            // Marlin ignores an S on a line of its own.
            _ if self.is_marlin() => {
                let takes_power = |line: &str| has_code(line, &[3, 4, 106]) && !has_word(line, 'S');
                let powered = |line: &str| match takes_power(line) {
                    true => format!("{} S{power}", code(line).trim_end()),
                    false => line.to_owned(),
                };
                lines.lines().map(powered).collect::<Vec<_>>().join("\n")
            }
            _ => format!("S{power}\n{lines}"),
        }
    }

    pub fn tool_off(self) -> String {
        tidy(self.0.tool_off.as_deref().unwrap_or("M5"))
    }

    /// Whether the lines switch on a laser or a spindle, and give it no `S` word.
    pub fn lacks_power(self) -> bool {
        !has_word(&self.on_lines(), 'S') && has_code(&self.on_lines(), &[3, 4])
    }

    /// Marlin counts `P` in milliseconds.
    pub fn wait_for_spindle(self) -> String {
        if self.is_marlin() { format!("G4 S{SPIN_UP}") } else { format!("G4 P{SPIN_UP}.0") }
    }

    pub fn end(self) -> String {
        let stop = if self.tool_off() == "M5" { "" } else { "M5" };
        format!("{stop}\n{}", if self.is_marlin() { "" } else { "M2" })
    }
}

/// Without empty lines, and without spaces round a line.
pub(super) fn tidy(lines: &str) -> String {
    lines.lines().map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}

/// Some lines in upper case, without their comments.
fn code(lines: &str) -> String {
    lines
        .lines()
        .filter_map(|line| line.split(['(', ';']).next())
        .collect::<String>()
        .to_ascii_uppercase()
}

pub(super) fn has_word(lines: &str, letter: char) -> bool {
    code(lines).contains(letter)
}

/// Whether some lines have an M word with one of these numbers.
fn has_code(lines: &str, numbers: &[u32]) -> bool {
    let number =
        |word: &str| word.trim_start().split(|c: char| !c.is_ascii_digit()).next()?.parse().ok();
    code(lines).split('M').skip(1).filter_map(number).any(|found| numbers.contains(&found))
}

/// A name for a comment. GRBL obeys `!`, `?`, `~` and bytes outside ASCII at once, even there.
pub(super) fn harmless(name: &str) -> String {
    let safe = |c: char| match c {
        '(' => '[',
        ')' => ']',
        '!' | '?' | '~' | ';' | '%' => '_',
        ' '..='}' => c,
        _ => '_',
    };
    name.chars().take(LONGEST_NAME).map(safe).collect()
}
