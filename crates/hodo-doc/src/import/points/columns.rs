//! Which rows are data, and which columns are x and y.

use super::header::{is_header, named, numbers_the_columns, unit, words};
use super::number::{Number, split_unit};
use super::row::Row;
use super::table::{LOOKAHEAD, Table};
use crate::error::quoted;
use crate::limits::LONGEST_NAME;
use crate::{FileError, FileUnit};

const ADD_A_HEADER: &str = "add a header row that names the columns x and y";

pub(super) struct Columns {
    /// The line of the first point.
    first_line: usize,
    header: Option<Row>,
    coordinates: [usize; 2],
    label: Option<usize>,
    /// A third coordinate, which must not vary.
    height: Option<usize>,
    /// The widths of a track to the right and to the left, each with the unit that the header names.
    pub widths: Option<[(usize, Option<FileUnit>); 2]>,
    /// The most cells in a row.
    width: usize,
    /// The unit that the header names.
    unit: Option<FileUnit>,
    /// The columns that name the units of x and y row by row.
    unit_columns: Option<[usize; 2]>,
    /// The first line, if it is text above the points.
    pub title: Option<String>,
    /// The one of the notes that says that it was skipped.
    pub title_note: Option<String>,
    pub notes: Vec<String>,
}

impl Columns {
    /// `is_track` says that the rows have widths, whether or not a header names them.
    pub fn find(table: &Table, is_track: bool) -> Result<Self, FileError> {
        let rows: Vec<_> = table.rows().take(LOOKAHEAD).collect();
        let is_point =
            |row: &Row| row.numeric().len() >= 2 && row.filled() <= 2 * row.numeric().len();
        // A title may have numbers in it, but not below a header and not for two rows running.
        let numbers_begin = rows.windows(2).position(|pair| pair.iter().all(is_point));
        let top = &rows[..numbers_begin.unwrap_or(rows.len())];
        // Split at its spaces, a sentence about x and y looks like a header too.
        let is_wide_enough = |row: &Row| {
            let titles = row.cells.iter().filter(|cell| !cell.starts_with(['(', '['])).count();
            table.separator != ' '
                || rows.get(top.len()).is_none_or(|data| titles <= data.cells.len())
        };
        let (mut columns, titles) =
            match top.iter().rposition(|row| is_header(row) && is_wide_enough(row)) {
                Some(i) => (Self::under(&rows[i], rows.get(i + 1), table.separator)?, &rows[..i]),
                None => {
                    let first = rows.iter().position(is_point).ok_or_else(|| {
                        FileError::because(format!(
                            "it is not clear where the points are; {ADD_A_HEADER}"
                        ))
                    })?;
                    // MSES puts the four limits of its grid above an airfoil.
                    let counts = |from: usize| rows[from..].iter().map(|row| row.numeric().len());
                    let is_grid = first > 0 && counts(first).take(4).eq([4, 2, 2, 2]);
                    let is_extra = is_grid || numbers_the_columns(&rows[first]);
                    let first = first + usize::from(is_extra && first + 1 < rows.len());
                    let mut columns = Self::unnamed(&rows[first..], table.separator, is_track)?;
                    // A row that starts as a point does is a faulty point, and no title.
                    let is_title = |row: &Row| {
                        is_extra || Number::parse(row.cell(columns.coordinates[0])).is_none()
                    };
                    let titles =
                        &rows[..rows[..first].iter().rposition(is_title).map_or(0, |i| i + 1)];
                    let faulty = rows[titles.len()..first].iter().find(|row| row.cells.len() > 1);
                    columns.first_line = faulty.unwrap_or(&rows[first]).line;
                    (columns, &rows[..if faulty.is_some() { titles.len() } else { first }])
                }
            };
        if is_track && columns.widths.is_none() {
            let next = columns.coordinates[0].max(columns.coordinates[1]) + 1;
            if columns.width < next + 2 {
                return Err(FileError::because(
                    "a track needs four columns: x, y, the width to the right and the width to the left",
                ));
            }
            columns.widths = Some([(next, None), (next + 1, None)]);
        }
        if let [first, ..] = titles {
            columns.title_note = Some(first.skipped(titles.len() - 1, "above the points"));
            columns.notes.extend(columns.title_note.clone());
            columns.title = Some(first.cells.join(" ").chars().take(LONGEST_NAME).collect());
        }
        Ok(columns)
    }

    fn under(header: &Row, next: Option<&Row>, separator: char) -> Result<Self, FileError> {
        let refuse = |cause: &str| FileError::because(cause).at(format!("line {}", header.line));
        let mut titles = header.clone();
        if separator == ' ' {
            // `x (mm)` is one column, although it has a space.
            titles.cells.dedup_by(|cell, before| {
                cell.starts_with(['(', '[']).then(|| before.push_str(cell)).is_some()
            });
        }
        let (&[x], &[y]) = (&named(&titles, "x")[..], &named(&titles, "y")[..]) else {
            return Err(refuse("more than one column could be x or y; keep one of each"));
        };
        // The units may have a row of their own.
        let is_unit = |cell: &str| unit(cell).is_some() || words(cell).is_empty();
        let unit_row = next.filter(|row| row.numeric().is_empty() && is_unit(row.cell(x)));
        let [x_unit, y_unit] =
            [x, y].map(|i| unit_row.and_then(|row| unit(row.cell(i))).or(unit(titles.cell(i))));
        if x_unit.is_some() && y_unit.is_some() && x_unit != y_unit {
            return Err(refuse("x and y have different units"));
        }
        Ok(Self {
            first_line: unit_row.unwrap_or(header).line + 1,
            header: Some(header.clone()),
            coordinates: [x, y],
            label: titles.cells.iter().position(|cell| cell.eq_ignore_ascii_case("path")),
            height: named(&titles, "z").first().copied(),
            widths: match (&named(&titles, "right")[..], &named(&titles, "left")[..]) {
                (&[right], &[left]) if right != left => {
                    Some([right, left].map(|i| (i, unit(titles.cell(i)))))
                }
                _ => None,
            },
            width: titles.cells.len(),
            unit: x_unit.or(y_unit),
            unit_columns: ["unit", "units"]
                .iter()
                .find_map(|name| named(&titles, name).pop())
                .filter(|i| ![x, y].contains(i))
                .map(|i| [i; 2]),
            title: None,
            title_note: None,
            notes: Vec::new(),
        })
    }

    /// Without a header, a third number must be a constant z or a count of the rows.
    fn unnamed(rows: &[Row], separator: char, is_track: bool) -> Result<Self, FileError> {
        let first = &rows[0];
        let counts = |column| {
            let numbers: Vec<_> =
                rows.iter().map(|row| row.cell(column).parse::<u32>().ok()).collect();
            matches!(numbers[0], Some(0 | 1))
                && numbers.windows(2).all(|pair| pair[0].and_then(|n| n.checked_add(1)) == pair[1])
        };
        let is_constant =
            |column| rows.iter().all(|row| same(row.cell(column), first.cell(column)));
        let (coordinates, height, note) = match first.numeric()[..] {
            [x, y] => ([x, y], None, None),
            [x, y, _, _] if is_track => ([x, y], None, None),
            [x, y, z] if is_constant(z) => {
                ([x, y], Some(z), Some("The third number is taken as a constant z."))
            }
            [n, x, y] if counts(n) => {
                ([x, y], None, Some("The first number is taken as a count of the rows."))
            }
            ref numeric => {
                return Err(FileError::because(format!(
                    "it is ambiguous which of the {} numbers are x and y; {ADD_A_HEADER}, or if \
                     the commas are decimal, separate the columns by semicolons",
                    numeric.len()
                ))
                .at(format!("line {}", first.line)));
            }
        };
        Ok(Self {
            first_line: first.line,
            header: None,
            coordinates,
            label: None,
            height,
            widths: None,
            width: first.cells.len(),
            unit: None,
            // As in `10 mm 5 mm`.
            unit_columns: Some(coordinates.map(|i| i + 1)).filter(|next| {
                separator == ' ' && next.iter().all(|&i| FileUnit::named(first.cell(i)).is_some())
            }),
            title: None,
            title_note: None,
            notes: note.into_iter().map(str::to_owned).collect(),
        })
    }

    /// Files that were joined repeat their header.
    pub fn is_data(&self, row: &Row) -> bool {
        row.line >= self.first_line
            && self.header.as_ref().is_none_or(|header| header.cells != row.cells)
    }

    /// The name of the row's path; empty if there is none.
    pub fn label<'a>(&self, row: &'a Row) -> &'a str {
        self.label.map_or("", |column| row.cell(column))
    }

    /// Whether a row that is no point looks like text, and not like a point with a fault.
    pub fn may_start_footer(&self, row: &Row) -> bool {
        let [x, y] = self.coordinates.map(|i| Number::parse(row.cell(i)).is_some());
        let is_wide = row.cells.len() > self.width;
        // A spreadsheet's errors start so.
        let has_error = row.cells.iter().any(|cell| cell.starts_with('#'));
        !has_error
            && if x { !y && is_wide && row.follows_gap } else { !y || is_wide || row.follows_gap }
    }

    /// The widths of a track, each with its unit if the file names one.
    pub fn track_widths(&self, row: &Row) -> Result<Vec<(Number, Option<FileUnit>)>, FileError> {
        let width = |((column, unit), side): ((usize, Option<FileUnit>), &str)| {
            let cell = row.cell(column);
            let number = Number::parse(cell).ok_or_else(|| {
                FileError::because(format!(
                    "the width to the {side} is {}, which is not a number",
                    quoted(cell)
                ))
            })?;
            Ok((number, split_unit(cell).1.or(unit).or(self.unit)))
        };
        self.widths.into_iter().flatten().zip(["right", "left"]).map(width).collect()
    }

    /// x and y, each with its unit if the file names one.
    pub fn point(
        &self,
        row: &Row,
        first: &Row,
    ) -> Result<[(Number, Option<FileUnit>); 2], FileError> {
        if row.cells.iter().skip(self.width).any(|cell| Number::parse(cell).is_some()) {
            return Err(FileError::because(format!(
                "the row is ambiguous: it has {} columns, not {}; if its commas are decimal, \
                 separate the columns by semicolons",
                row.cells.len(),
                self.width
            )));
        }
        if self.height.is_some_and(|z| !same(row.cell(z), first.cell(z))) {
            return Err(FileError::because(
                "z varies, but Hodo's curves are planar; remove that column",
            ));
        }
        let [x, y] = [0, 1].map(|k| {
            let (axis, cell) = (["x", "y"][k], row.cell(self.coordinates[k]));
            let beside = || FileUnit::named(row.cell(self.unit_columns?[k]));
            let unit = split_unit(cell).1.or(self.unit).or_else(beside);
            Number::parse(cell).map(|number| (number, unit)).ok_or_else(|| match cell {
                "" => FileError::because(format!("{axis} is missing")),
                _ => {
                    FileError::because(format!("{axis} is {}, which is not a number", quoted(cell)))
                }
            })
        });
        Ok([x?, y?])
    }
}

fn same(a: &str, b: &str) -> bool {
    match (Number::parse(a), Number::parse(b)) {
        (Some(Number::Sure(a, _)), Some(Number::Sure(b, _))) => a == b,
        _ => a == b,
    }
}
