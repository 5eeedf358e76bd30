//! Output for people, and the pieces of the output for programs.

use hodo_core::Complex;
use serde_json::Value;

/// The significant digits that a table shows. JSON has them all.
const DIGITS: usize = 8;
/// A coordinate below this share of its point's size shows as zero.
const NOISE: f64 = 1e-13;

/// Rows of cells, in columns as wide as their longest cell.
pub(super) fn table(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rows: Vec<_> = rows.into_iter().collect();
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for (column, cell) in rows.iter().flat_map(|row| row.iter().enumerate()) {
        widths[column] = widths[column].max(cell.chars().count());
    }
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}"));
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

pub(super) fn row<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(str::to_owned).to_vec()
}

pub(super) fn number(value: f64) -> String {
    let rounded: f64 = format!("{value:.*e}", DIGITS - 1).parse().unwrap_or(value);
    match rounded.abs() {
        0.0 => "0".to_owned(),
        1e-4..1e12 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}

pub(super) fn point(point: Complex) -> String {
    points(&[point])
}

pub(super) fn points(points: &[Complex]) -> String {
    let noise = NOISE * points.iter().map(|p| p.l1_norm()).fold(0.0, f64::max);
    let part = |x: f64| number(if x.abs() < noise { 0.0 } else { x });
    points.iter().map(|p| format!("({}, {})", part(p.re), part(p.im))).collect::<Vec<_>>().join(" ")
}

pub(super) fn pair(point: Complex) -> [f64; 2] {
    [point.re, point.im]
}

pub(super) fn pairs(points: &[Complex]) -> Vec<[f64; 2]> {
    points.iter().copied().map(pair).collect()
}

pub(super) fn json_line(value: &Value) -> String {
    format!("{value}\n")
}
