//! A garment file by ASTM D6673, as Gerber reads it: DXF R12 with an empty header, no tables and 7-bit text.
//!
//! `pieces` makes sure that everything is in a piece, `vertices` chooses the points of each line in all
//! sizes together, and `block` writes one piece in one size.

mod block;
mod groups;
mod pieces;
mod vertices;

use std::collections::{HashMap, HashSet};

use hodo_core::Complex;

use self::block::Written;
use self::groups::Groups;
use crate::model::piece::{self, Item};
use crate::{Document, ExportOptions, FileError, Format, PieceRole, Progress, Units};

/// In millimetres, how far the chords of an edited curve may be from it, unless the file asks for less.
const TOLERANCE: f64 = 0.1;
/// The name of the only size of a pattern that has none.
const ONE_SIZE: &str = "OS";

pub(crate) fn write(
    document: &Document,
    options: &ExportOptions,
    progress: &Progress,
) -> Result<(String, Vec<String>), FileError> {
    options.check()?;
    document.check()?;
    let (units, scale) = options.written_units(Format::Dxf, document.units);
    let millimetre = 1.0
        / units.millimetres().ok_or_else(|| {
            FileError::because(
                "a garment file needs a real size; give that of a pixel (--mm-per-px)",
            )
        })?;
    let document = Document {
        units,
        ..if scale == 1.0 { document.clone() } else { document.clone().scaled(scale)? }
    };
    let mut warnings = Vec::new();
    let document = pieces::all_in_pieces(document, &mut warnings, progress)?;
    let stated = ["Curve Tolerance", "Tolerance"]
        .into_iter()
        .find_map(|key| piece::value(&document.garment.items, key)?.parse::<f64>().ok());
    let usual = stated
        .filter(|stated| *stated >= 0.001 * millimetre)
        .unwrap_or(f64::INFINITY)
        .min(TOLERANCE * millimetre);
    let lines = vertices::of(
        &document,
        options.tolerance.map_or(usual, |tolerance| tolerance * scale),
        millimetre,
        progress,
    )?;

    let mut blocks = HashMap::<_, Vec<_>>::new();
    for (i, named) in document.paths.iter().enumerate() {
        blocks.entry((named.piece(), document.size_of(i))).or_default().push(&lines[i]);
    }
    let outlines =
        (0..document.paths.len()).filter(|&i| document.paths[i].role() == Some(PieceRole::Outline));
    let (mut groups, mut names, mut order) = (Groups::default(), HashSet::new(), Vec::new());
    groups.records("0 SECTION|2 HEADER|0 ENDSEC|0 SECTION|2 BLOCKS");
    for i in outlines {
        let (name, size) = (document.paths[i].piece(), document.size_of(i));
        let sample =
            blocks.get(&(name, document.base_size())).filter(|_| size != document.base_size());
        let written = Written {
            document: &document,
            lines: &blocks[&(name, size)],
            outline: &lines[i],
            sample,
            size: size.unwrap_or(ONE_SIZE),
            millimetre,
        };
        order.push(written.name(&mut names));
        written.write(&mut groups, &order[order.len() - 1]);
    }
    groups.records("0 ENDSEC|0 SECTION|2 ENTITIES");
    header(&document, millimetre).iter().for_each(|item| groups.item(item));
    for name in &order {
        groups.begin("INSERT", 1).text(2, name).point(10, Complex::ZERO);
    }
    groups.records("0 ENDSEC|0 EOF");
    warnings.extend(
        groups.has_lost_letters.then(|| {
            "A garment file has only 7-bit text, so other letters became \"?\".".to_owned()
        }),
    );
    Ok((groups.text, warnings))
}

/// The text outside the blocks, with whatever the standard asks for and the file lacked.
fn header(document: &Document, millimetre: f64) -> Vec<Item> {
    let (mut items, first) =
        (document.garment.items.clone(), [Complex::ZERO, (5.0 * millimetre).into()]);
    let now = time::OffsetDateTime::now_utc();
    let usual = [
        ("Style Name", "PATTERN".to_owned()),
        ("Creation Date", format!("{:02}-{:02}-{}", now.day(), u8::from(now.month()), now.year())),
        ("Creation Time", format!("{:02}:{:02}", now.hour(), now.minute())),
        ("Author", format!("Hodo;Hodo;{}", env!("CARGO_PKG_VERSION"))),
        ("Grade Rule Table", String::new()),
    ];
    for (key, value) in usual.into_iter().filter(|_| document.garment.items.is_empty()) {
        piece::set_value(&mut items, key, &value, first);
    }
    piece::set_value(
        &mut items,
        piece::SAMPLE_SIZE,
        document.base_size().unwrap_or(ONE_SIZE),
        first,
    );
    let units = if document.units == Units::Inches { "ENGLISH" } else { "METRIC" };
    if piece::value(&items, "Units").is_none_or(|stated| !stated.eq_ignore_ascii_case(units)) {
        piece::set_value(&mut items, "Units", units, first);
    }
    items
}
