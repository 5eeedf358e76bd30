//! Numbers with a decimal point or a decimal comma, and perhaps grouped digits.

use crate::{FileError, FileUnit};

/// What separates groups of digits and never the decimals.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// The number in a cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Number {
    /// With the decimal mark that it proves the file to use, if any.
    Sure(f64, Option<char>),
    /// Such as `1,234`: these digits as a whole number, or a thousandth of that.
    Unsure(i32, char),
}

impl Number {
    /// `None` if the cell is not a number, with or without a unit. It may be infinite or NaN.
    pub fn parse(cell: &str) -> Option<Self> {
        let cell = split_unit(cell).0.trim_start_matches('\'');
        let (is_negative, digits) = match cell.strip_prefix(['-', '−', '–']) {
            Some(digits) => (true, digits),
            None => (false, cell.strip_prefix('+').unwrap_or(cell)),
        };
        if digits.starts_with(['+', '-']) {
            return None;
        }
        Some(match Self::unsigned(digits)? {
            Self::Sure(value, mark) if is_negative => Self::Sure(-value, mark),
            Self::Unsure(whole, mark) if is_negative => Self::Unsure(-whole, mark),
            number => number,
        })
    }

    fn unsigned(text: &str) -> Option<Self> {
        let Some(last) = text.rfind(['.', ',']) else {
            let value = text.parse().ok().or_else(|| ungrouped(text, &SPACERS)?.parse().ok())?;
            return Some(Self::Sure(value, None));
        };
        let (whole, fraction) = (&text[..last], &text[last + 1..]);
        let (mark, other) = if text[last..].starts_with('.') { ('.', ',') } else { (',', '.') };
        if let Some(digits) = ungrouped(text, &[mark]) {
            return Some(if whole.contains(mark) {
                Self::Sure(digits.parse().ok()?, Some(other))
            } else {
                Self::Unsure(digits.parse().ok()?, mark)
            });
        }
        let value = text.parse().ok().or_else(|| {
            let is_plain = whole.bytes().all(|byte| byte.is_ascii_digit());
            let grouped = || ungrouped(whole, &[other]).or_else(|| ungrouped(whole, &SPACERS));
            let whole = if is_plain { whole.to_owned() } else { grouped()? };
            format!("{whole}.{fraction}").parse().ok()
        })?;
        Some(Self::Sure(value, Some(mark)))
    }
}

/// The cell without the unit that follows its last digit, as in `10mm`, and that unit.
pub(super) fn split_unit(cell: &str) -> (&str, Option<FileUnit>) {
    let digits = cell.trim_end_matches(|c: char| !c.is_ascii_digit() && c != '.');
    let name =
        Some(cell[digits.len()..].trim()).filter(|name| !name.is_empty() && !digits.is_empty());
    name.and_then(FileUnit::named).map_or((cell, None), |unit| (digits, Some(unit)))
}

/// The digits of a whole number that is written in two or more groups of three.
fn ungrouped(text: &str, separators: &[char]) -> Option<String> {
    let (first, rest) = text.split_once(separators)?;
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let leads = (1..=3).contains(&first.len()) && is_digits(first) && !first.starts_with('0');
    let is_grouped =
        leads && rest.split(separators).all(|group| group.len() == 3 && is_digits(group));
    is_grouped.then(|| text.replace(separators, ""))
}

/// The decimal marks that a file is known to use.
#[derive(Clone, Copy, Default)]
pub(super) struct Marks {
    point: bool,
    comma: bool,
}

impl Marks {
    pub fn note(&mut self, number: &Number) {
        self.point |= matches!(number, Number::Sure(_, Some('.')));
        self.comma |= matches!(number, Number::Sure(_, Some(',')));
    }

    /// Settles an unsure number by the file's other numbers, or else by its `separator`.
    pub fn value(self, number: Number, separator: char) -> Result<f64, FileError> {
        let (whole, mark) = match number {
            Number::Sure(value, _) => return Ok(value),
            Number::Unsure(whole, mark) => (f64::from(whole), mark),
        };
        let decimal_mark = match (self.point, self.comma) {
            (true, false) => '.',
            (false, true) => ',',
            (false, false) if mark == '.' || separator == ';' => mark,
            _ => {
                let written = format!("{:.3}", whole / 1000.0).replace('.', &mark.to_string());
                return Err(FileError::because(format!(
                    "\"{written}\" is ambiguous: it could be {} or {whole}; write every number \
                     with a decimal point and without thousands separators",
                    whole / 1000.0
                )));
            }
        };
        Ok(if mark == decimal_mark { whole / 1000.0 } else { whole })
    }
}
