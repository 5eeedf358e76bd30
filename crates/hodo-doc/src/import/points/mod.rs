//! Lists of points, as spreadsheets and people write them. Each becomes a spline.

mod airfoil;
mod columns;
mod doubts;
mod header;
mod lists;
mod number;
mod row;
mod table;
mod track;

use self::columns::Columns;
use self::lists::List;
use self::table::Table;
use super::remarks::Remarks;
use crate::approximate::polygon::Polygon;
use crate::error::quoted;
use crate::{Document, FileError, ImportOptions, Loaded, NamedPath, Progress};

pub(crate) fn parse(
    text: &str,
    options: &ImportOptions,
    progress: &Progress,
) -> Result<Loaded, FileError> {
    let table = Table::new(text)?;
    let columns = Columns::find(&table, options.edges)?;
    let mut notes = columns.notes.clone();
    let (units, lists) = lists::read(&table, &columns, options, &mut notes, progress)?;
    let (mut paths, mut remarks) = (Vec::with_capacity(lists.len()), Remarks::default());
    let mut are_airfoils = !lists.is_empty() && !options.edges;
    for (index, List { label, points, widths }) in lists.into_iter().enumerate() {
        progress.check()?;
        let of = if label.is_empty() { String::new() } else { format!(" of {}", quoted(&label)) };
        let place = format!("the points{of} from line {}", points[0].line);
        if options.edges {
            let is_lap = options.closed || doubts::looks_closed(&points);
            let mut polygon = Polygon::new(points, is_lap);
            polygon.mark(options.straights, options.corner_angle);
            let track =
                track::paths(&polygon, &widths, (name(label, index), options), &mut remarks);
            paths.extend(track.map_err(|error| FileError::because(error).at(place))?);
            continue;
        }
        let scale = options.scale.unwrap_or(1.0);
        let foil = airfoil::recognise(&points, scale, columns.title.is_some(), &mut remarks);
        let is_airfoil = foil.is_some();
        are_airfoils &= is_airfoil;
        let mut polygon = foil.unwrap_or_else(|| Polygon::new(points, options.closed));
        polygon.mark(options.straights, options.corner_angle);
        let path = if is_airfoil {
            airfoil::untangled(polygon, &mut remarks)
        } else {
            polygon.path().inspect(|path| doubts::note(&polygon, path, options, &mut remarks))
        };
        // The title names the airfoil, so it is not lost.
        notes.retain(|note| !(is_airfoil && columns.title_note.as_ref() == Some(note)));
        let name = name(label, index).or(columns.title.clone().filter(|_| is_airfoil));
        paths
            .push(NamedPath::new(name, path.map_err(|error| FileError::because(error).at(place))?));
    }
    let has_widths = columns.widths.is_some();
    if has_widths && !options.edges {
        notes.push(
            "The rows have widths to the right and the left; --edges makes a track of them."
                .to_owned(),
        );
    }
    notes.extend(remarks.sentences());
    let document = Document::new(units, paths);
    document.check()?;
    Ok(Loaded { is_airfoil: are_airfoils, has_widths, ..Loaded::new(document, notes) })
}

/// Undoes what our own export does: it numbers unnamed paths, and guards some names with a `'`.
fn name(label: String, index: usize) -> Option<String> {
    let name = label.strip_prefix('\'').unwrap_or(&label);
    (!label.is_empty() && label != index.to_string()).then(|| name.to_owned())
}
