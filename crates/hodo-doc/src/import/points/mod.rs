//! Lists of points, as spreadsheets and people write them. Each becomes a spline.

mod columns;
mod number;
mod table;

use hodo_core::{Complex, Node, Path};

use self::columns::Columns;
use self::number::{Marks, Number};
use self::table::{Row, Table};
use crate::error::quoted;
use crate::limits::{check_document, check_point, check_segment_count};
use crate::{Document, FileError, Loaded, NamedPath, Progress, Units};

/// An end this near to the start, as a share of the polygon's length, closes the path.
const CLOSING: f64 = 1e-9;

/// The rows of one path. Its numbers wait until the whole file has shown its decimal mark.
struct Group {
    label: String,
    rows: Vec<(usize, [Number; 2])>,
}

pub(super) fn parse(text: &str, progress: &Progress) -> Result<Loaded, FileError> {
    let table = Table::new(text)?;
    let columns = Columns::find(&table)?;
    let mut notes = columns.notes.clone();
    let mut marks = Marks::default();
    let mut groups: Vec<Group> = Vec::new();
    let mut first_row: Option<Row> = None;
    for (count, row) in table.rows().filter(|row| columns.is_data(row)).enumerate() {
        progress.reach(row.offset, text.len())?;
        let at_line = |error: FileError| error.at(format!("line {}", row.line));
        check_segment_count(count).map_err(at_line)?;
        let numbers =
            columns.point(&row, first_row.get_or_insert_with(|| row.clone())).map_err(at_line)?;
        numbers.iter().for_each(|number| marks.note(number));
        let label = columns.label(&row);
        match groups.last_mut().filter(|group| label.is_empty() || group.label == label) {
            Some(group) => group.rows.push((row.line, numbers)),
            None => groups.push(Group { label: label.to_owned(), rows: vec![(row.line, numbers)] }),
        }
    }
    let (units, scale) = columns.unit.unwrap_or_else(|| {
        notes.push("The file names no unit, so its numbers are taken as mm.".to_owned());
        (Units::Millimetres, 1.0)
    });
    let mut paths = Vec::with_capacity(groups.len());
    for (index, Group { label, rows }) in groups.into_iter().enumerate() {
        progress.check()?;
        let point = |&(line, numbers): &(usize, [Number; 2])| {
            let [x, y] = numbers.map(|number| marks.value(number, table.separator));
            let point = x.and_then(|x| Ok(Complex::new(x, y?) * scale));
            point.and_then(|p| check_point(p).map(|()| p)).map_err(|e| e.at(format!("line {line}")))
        };
        let path = spline(rows.iter().map(point).collect::<Result<_, _>>()?).map_err(|error| {
            let of =
                if label.is_empty() { String::new() } else { format!(" of {}", quoted(&label)) };
            error.at(format!("the points{of} from line {}", rows[0].0))
        })?;
        paths.push(NamedPath::new(name(label, index), path));
    }
    if paths.is_empty() {
        return Err(FileError::because("there are no points below the header"));
    }
    let document = Document::new(units, paths);
    check_document(&document)?;
    Ok(Loaded { document, notes, deviation: None })
}

fn spline(mut points: Vec<Complex>) -> Result<Path, FileError> {
    points.dedup();
    let length: f64 = points.windows(2).map(|pair| (pair[1] - pair[0]).l1_norm()).sum();
    let closed =
        matches!(points[..], [first, _, _, .., last] if (last - first).norm() <= CLOSING * length);
    let nodes: Vec<_> =
        points[..points.len() - usize::from(closed)].iter().copied().map(Node::Smooth).collect();
    Path::through(&nodes, closed).map_err(FileError::because)
}

/// Undoes what our own export does: it numbers unnamed paths, and guards some names with a `'`.
fn name(label: String, index: usize) -> Option<String> {
    let name = label.strip_prefix('\'').unwrap_or(&label);
    (!label.is_empty() && label != index.to_string()).then(|| name.to_owned())
}
