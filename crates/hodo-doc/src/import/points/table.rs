//! From text to rows of cells, with whichever separator makes the cells numbers.

use super::header::is_header;
use super::row::Row;
use crate::FileError;
use crate::error::quoted;

/// In order of preference. A space stands for any run of white space.
const SEPARATORS: [char; 5] = ['\t', ';', ',', '|', ' '];
/// How many rows are looked at to tell the separator and the columns.
pub(super) const LOOKAHEAD: usize = 200;
/// In bytes.
const LONGEST_LINE: usize = 10_000;
/// How many bytes past the end of its line a quoted cell may reach.
const LONGEST_QUOTE: usize = 2000;

#[derive(Clone, Copy)]
pub(super) struct Table<'a> {
    text: &'a str,
    pub separator: char,
}

impl<'a> Table<'a> {
    pub fn new(text: &'a str) -> Result<Self, FileError> {
        if let Some(long) = text.split(['\r', '\n']).find(|line| line.len() > LONGEST_LINE) {
            return Err(FileError::because(format!(
                "the line that starts {} is too long: the limit is {LONGEST_LINE} bytes; \
                 put each point on a line of its own",
                quoted(long)
            )));
        }
        let scored = SEPARATORS.map(|separator| {
            let table = Self { text, separator };
            let share = |row: Row| match row.numeric().len() {
                0 | 1 => 0.0,
                numbers => numbers as f64 / row.filled() as f64,
            };
            // A header settles it where names with spaces and digits would mislead.
            let rows = || table.rows().take(LOOKAHEAD);
            let has_header = rows().any(|row| is_header(&row));
            let score: f64 = rows().map(share).sum();
            let rank = u8::from(has_header && score > 0.0) * if separator == ' ' { 1 } else { 2 };
            ((rank, score), table)
        });
        let best = scored.into_iter().reduce(|a, b| if b.0 > a.0 { b } else { a });
        let best = best.filter(|((_, score), _)| *score > 0.0);
        best.map(|(_, table)| table).ok_or_else(|| {
            FileError::because(
                "no points found: a row needs two numbers, x and y, with a comma, a semicolon, \
                 a tab or a space between them",
            )
        })
    }

    /// In bytes.
    pub fn size(self) -> usize {
        self.text.len()
    }

    pub fn rows(self) -> impl Iterator<Item = Row> {
        let (mut rest, mut next_line, mut follows_gap) = (self.text, 1, false);
        let rows = std::iter::from_fn(move || {
            let (line, offset) = (next_line, self.text.len() - rest.len());
            let (record, tail) = rest.split_at(self.record_length(rest));
            let more = !rest.is_empty();
            rest = tail.strip_prefix("\r\n").or(tail.get(1..)).unwrap_or_default();
            next_line += 1 + record.matches('\n').count();
            let row = self.row(line, offset, record).map(|row| Row { follows_gap, ..row });
            let is_empty = || record.chars().all(|c| c.is_whitespace() || self.separates(c));
            follows_gap = row.is_none() && (follows_gap || is_empty());
            more.then_some(row)
        });
        rows.flatten()
    }

    /// Up to the end of the line, unless a quoted cell goes on past it and is closed soon.
    fn record_length(self, text: &str) -> usize {
        let is_break = |c: char| matches!(c, '\r' | '\n');
        let line = text.find(is_break).unwrap_or(text.len());
        if !text[..line].contains('"') {
            return line;
        }
        let near = &text[..text.floor_char_boundary(line + LONGEST_QUOTE)];
        let mut is_outside = self.outside_quotes();
        let end = near.find(|c| is_outside(c) && is_break(c));
        let ends_the_file = near.len() == text.len() && is_outside(' ');
        end.unwrap_or(if ends_the_file { text.len() } else { line })
    }

    /// Is fed the characters of a record. A quote within a cell, as in `12" plate`, is only text.
    fn outside_quotes(self) -> impl FnMut(char) -> bool {
        let (mut is_quoted, mut may_open) = (false, true);
        move |c| {
            let toggles = c == '"' && (is_quoted || may_open);
            is_quoted ^= toggles;
            may_open = toggles || self.separates(c) || (may_open && c == ' ');
            !is_quoted
        }
    }

    fn separates(self, c: char) -> bool {
        c == self.separator || (self.separator == ' ' && c == '\t')
    }

    fn row(self, line: usize, offset: usize, record: &str) -> Option<Row> {
        let with = |text: &str| Row { line, offset, follows_gap: false, cells: self.cells(text) };
        let trimmed = record.trim();
        // Programs print points as `(1, 2)` or `[1, 2],`.
        let bracketed = trimmed.trim_end_matches(',').strip_prefix(['(', '[']);
        let row = with(bracketed.and_then(|text| text.strip_suffix([')', ']'])).unwrap_or(record));
        // A spreadsheet's errors, such as `#DIV/0!`, start as a comment does.
        let is_data = || !row.numeric().is_empty() || row.cell(1).starts_with('#');
        let is_comment = |text: &&str| text.starts_with([' ', '\t']) || !is_data();
        match trimmed.strip_prefix('#').filter(is_comment).or(trimmed.strip_prefix("//")) {
            // NumPy and gnuplot write the header as a comment.
            Some(comment) => Some(with(comment)).filter(is_header),
            None => Some(row).filter(|row| !row.cells.is_empty()),
        }
    }

    fn cells(self, record: &str) -> Vec<String> {
        let mut is_outside = self.outside_quotes();
        let cells = record.split(|c| is_outside(c) && self.separates(c));
        let cells = cells.filter(|cell| self.separator != ' ' || !cell.is_empty());
        let mut cells: Vec<_> = cells.map(unquoted).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        cells
    }
}

fn unquoted(cell: &str) -> String {
    let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}');
    let cell = cell.trim_matches(is_blank);
    // `="12"` is how some programs keep a spreadsheet from reformatting a cell.
    match cell
        .strip_prefix("=\"")
        .or(cell.strip_prefix('"'))
        .and_then(|cell| cell.strip_suffix('"'))
    {
        Some(inner) => inner.trim_matches(is_blank).replace("\"\"", "\""),
        None => cell.to_owned(),
    }
}
