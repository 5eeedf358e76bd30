use super::number::Number;
use crate::error::quoted;

/// A line that is neither empty nor a comment.
#[derive(Clone)]
pub(super) struct Row {
    /// From 1.
    pub line: usize,
    /// In bytes from the start of the text.
    pub offset: usize,
    /// Whether an empty line comes before it.
    pub follows_gap: bool,
    /// Trimmed, and without empty ones at the end.
    pub cells: Vec<String>,
}

impl Row {
    /// Empty past the end.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// The columns that hold numbers.
    pub fn numeric(&self) -> Vec<usize> {
        (0..self.cells.len()).filter(|&i| Number::parse(&self.cells[i]).is_some()).collect()
    }

    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    /// A note that this row and so many `more` were skipped.
    pub fn skipped(&self, more: usize, place: &str) -> String {
        let more = if more > 0 { format!(" and {more} more") } else { String::new() };
        format!("Skipped line {} ({}){more} {place}.", self.line, quoted(&self.cells.join(" ")))
    }
}
