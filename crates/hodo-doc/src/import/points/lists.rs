//! From the rows of a table to lists of points in the document's unit.

use std::collections::HashMap;

use hodo_core::Complex;

use super::columns::Columns;
use super::header::words;
use super::number::{Marks, Number};
use super::row::Row;
use super::table::Table;
use crate::approximate::polygon::Vertex;
use crate::error::quoted;
use crate::import::unit::NO_UNIT;
use crate::limits::{check_point, check_segment_count};
use crate::{FileError, FileUnit, ImportOptions, Progress, Units};

/// A last row with one of these words in it sums up the others.
const SUMMARIES: [&str; 12] = [
    "total", "totals", "sum", "summe", "gesamt", "somme", "suma", "totale", "totaal", "mean",
    "average", "avg",
];

/// The points of one path. There is at least one.
pub(super) struct List {
    pub label: String,
    pub points: Vec<Vertex>,
    /// For a track, the widths to the right and to the left, by the line of their point.
    pub widths: HashMap<usize, [f64; 2]>,
}

/// A point whose numbers wait until the whole file has shown its decimal mark.
struct Entry {
    line: usize,
    numbers: [(Number, Option<FileUnit>); 2],
    /// Empty unless it is a track.
    widths: Vec<(Number, Option<FileUnit>)>,
    /// The name of the path that starts here, if one does.
    starts: Option<String>,
    follows_gap: bool,
}

pub(super) fn read(
    table: &Table,
    columns: &Columns,
    options: &ImportOptions,
    notes: &mut Vec<String>,
    progress: &Progress,
) -> Result<(Units, Vec<List>), FileError> {
    let entries = entries(table, columns, options.edges, notes, progress)?;
    let first = entries
        .first()
        .ok_or_else(|| FileError::because("there are no points below the header"))?;
    let stated = options.unit.or(first.numbers[0].1).or(first.numbers[1].1);
    notes.extend(stated.is_none().then(|| NO_UNIT.to_owned()));
    let usual = stated.unwrap_or(FileUnit::MILLIMETRE);
    let mut marks = Marks::default();
    entries
        .iter()
        .flat_map(|entry| entry.numbers.iter().chain(&entry.widths))
        .for_each(|(number, _)| marks.note(number));
    // Some programs put an empty row after every row.
    let is_double_spaced = entries.iter().skip(1).all(|entry| entry.follows_gap);

    let mut lists: Vec<List> = Vec::new();
    for Entry { line, numbers, widths, starts, follows_gap } in entries {
        let value = |(number, unit): (Number, Option<FileUnit>)| {
            let size = options.unit.or(unit).unwrap_or(usual).size_in(usual.units);
            let size =
                size.ok_or_else(|| FileError::because("px cannot be mixed with other units"))?;
            Ok(marks.value(number, table.separator)? * size * options.scale.unwrap_or(1.0))
        };
        let [x, y] = numbers.map(value);
        let widths = widths.into_iter().map(|width| value(width).and_then(check_width));
        let widths: Result<Vec<_>, _> = widths.collect();
        let widths = widths.map_err(|error| error.at(format!("line {line}")))?;
        let widths = <[f64; 2]>::try_from(widths).ok().map(|both| (line, both));
        let at =
            x.and_then(|x| Ok(Complex::new(x, y?))).and_then(|at| check_point(at).map(|()| at));
        let at = at.map_err(|error| error.at(format!("line {line}")))?;
        let follows_gap = follows_gap && !is_double_spaced;
        let vertex = Vertex { at, line, follows_gap };
        let label = match (starts, lists.last_mut()) {
            (Some(label), _) => label,
            (None, Some(list)) if follows_gap && options.blocks => list.label.clone(),
            (None, list) => {
                if let Some(list) = list {
                    list.points.push(vertex);
                    list.widths.extend(widths);
                }
                continue;
            }
        };
        let points = vec![Vertex { follows_gap: false, ..vertex }];
        lists.push(List { label, points, widths: widths.into_iter().collect() });
    }
    Ok((usual.units, lists))
}

fn check_width(width: f64) -> Result<f64, FileError> {
    match width >= 0.0 {
        true => check_point(width.into()).map(|()| width),
        false => Err(FileError::because("a width of the track is negative")),
    }
}

fn entries(
    table: &Table,
    columns: &Columns,
    is_track: bool,
    notes: &mut Vec<String>,
    progress: &Progress,
) -> Result<Vec<Entry>, FileError> {
    let mut rows = table.rows().filter(|row| columns.is_data(row));
    let (mut entries, mut first, mut last) = (Vec::<Entry>::new(), None, None);
    let mut present = String::new();
    while let Some(row) = rows.next() {
        progress.reach(row.offset, table.size())?;
        let at_line = |error: FileError| error.at(format!("line {}", row.line));
        check_segment_count(entries.len()).map_err(at_line)?;
        let first = first.get_or_insert_with(|| row.clone());
        let numbers = match columns.point(&row, first) {
            Ok(numbers) => numbers,
            Err(error) => {
                let mut more = 0;
                let is_footer = entries.len() > 1 && columns.may_start_footer(&row);
                if !is_footer
                    || rows.any(|row| columns.point(&row, first).inspect_err(|_| more += 1).is_ok())
                {
                    return Err(at_line(error));
                }
                notes.push(row.skipped(more, "below the points"));
                break;
            }
        };
        let label = columns.label(&row);
        let starts = (entries.is_empty() || !(label.is_empty() || label == present))
            .then(|| label.to_owned());
        starts.iter().for_each(|label| present.clone_from(label));
        let widths =
            if is_track { columns.track_widths(&row).map_err(at_line)? } else { Vec::new() };
        entries.push(Entry {
            line: row.line,
            numbers,
            widths,
            starts,
            follows_gap: row.follows_gap,
        });
        last = Some(row);
    }
    if let (Some(first), Some(last)) = (first, last)
        && entries.len() > 2
        && let Some(word) = summary(&last).filter(|_| summary(&first).is_none())
        && (columns.label(&last).is_empty() || entries[entries.len() - 1].starts.is_some())
    {
        entries.pop();
        notes.push(format!(
            "Skipped line {}: {} is taken to sum up the rows above.",
            last.line,
            quoted(word)
        ));
    }
    Ok(entries)
}

/// The cell that calls the row a total.
fn summary(row: &Row) -> Option<&str> {
    let is_summary =
        |cell: &&String| words(cell).iter().any(|word| SUMMARIES.contains(&word.as_str()));
    row.cells.iter().find(is_summary).map(String::as_str)
}
