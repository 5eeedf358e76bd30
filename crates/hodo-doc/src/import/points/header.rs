//! What the cells of a header say.

use super::row::Row;
use crate::FileUnit;

/// The words of a header cell, such as `X [mm]` or `pos_x`, in lower case.
pub(super) fn words(cell: &str) -> Vec<String> {
    let words = cell.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

/// The columns that are named after an axis: by that letter alone if any is, or else with it.
pub(super) fn named(row: &Row, axis: &str) -> Vec<usize> {
    let matching = |test: &dyn Fn(&str) -> bool| -> Vec<_> {
        (0..row.cells.len()).filter(|&i| test(&row.cells[i])).collect()
    };
    let exact = matching(&|cell| cell.eq_ignore_ascii_case(axis));
    if exact.is_empty() {
        matching(&|cell| words(cell).iter().any(|word| word == axis))
    } else {
        exact
    }
}

pub(super) fn is_header(row: &Row) -> bool {
    let (x, y) = (named(row, "x"), named(row, "y"));
    !x.is_empty() && !y.is_empty() && x != y && row.numeric().is_empty()
}

/// Going by the last word, so that `x in mm` is in mm.
pub(super) fn unit(cell: &str) -> Option<FileUnit> {
    FileUnit::named(words(cell).last()?)
}

/// Whether the row only numbers the columns from 0, as pandas does above an unnamed index.
pub(super) fn numbers_the_columns(row: &Row) -> bool {
    let numbers = row.cells.iter().skip(1).enumerate();
    row.cells.len() > 2
        && row.cell(0).is_empty()
        && numbers.into_iter().all(|(i, cell)| *cell == i.to_string())
}
