//! DXF drawings from R12 to 2018, as text or binary.
//!
//! A file is a list of *groups*, each a code and a value, and code 0 starts a *record*. `groups`
//! finds them, `drawing` sorts the records into tables, blocks and entities, `census` checks what
//! the blocks would expand to, and `walk` expands them. A pattern for a garment goes to `garment` instead.
//!
//! The `dxf` crate is not used: it drops unknown entities unseen, so they could get no note, and
//! it ignores the code page.

mod census;
mod curves;
mod drawing;
mod encoding;
mod garment;
mod groups;
mod look;
mod record;
mod space;
mod spline;
mod text;
mod walk;

use self::drawing::Drawing;
use self::groups::Groups;
use crate::units::CSS_PIXEL;
use crate::{FileError, ImportOptions, Loaded, Progress};

pub(crate) fn parse(
    bytes: &[u8],
    options: &ImportOptions,
    progress: &Progress,
) -> Result<Loaded, FileError> {
    let (bytes, is_unicode) = encoding::without_mark(bytes)?;
    let mut groups = Groups::new(&bytes, progress)?;
    let mut notes = Vec::from_iter(groups.choose_encoding(is_unicode));
    let drawing = Drawing::new(&groups)?;
    let unit = options.unit.map_or_else(|| drawing.unit(&mut notes), Ok)?;
    if garment::is_one(&drawing) {
        let scale = unit.size * options.scale.unwrap_or(1.0);
        return garment::read(&drawing, (unit.units, scale), notes, progress);
    }
    let millimetre = 1.0 / (unit.size * unit.units.millimetres().unwrap_or(CSS_PIXEL));
    let mut sketch = walk::collect(&drawing, millimetre, progress)?;
    drop(drawing);
    drop(groups);
    sketch.document.units = unit.units;
    sketch.scale(unit.size);
    notes.append(&mut sketch.notes);
    sketch.notes = notes;
    sketch.fit(options, progress)
}

/// Why an entity gives no curve, as the start of a sentence.
type Skipped = &'static str;
