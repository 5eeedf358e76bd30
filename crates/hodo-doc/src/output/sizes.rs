//! Which sizes of a pattern are written, and how a format that has no pieces shows them.

use std::borrow::Cow;

use super::options::ExportOptions;
use crate::{Colour, Document, FileError, Format, Stroke};

/// For the sizes other than the base, in turn.
const COLOURS: [[u8; 3]; 8] = [
    [0x00, 0x72, 0xb2],
    [0xd5, 0x5e, 0x00],
    [0x00, 0x8f, 0x68],
    [0xb8, 0x4f, 0x8f],
    [0x8a, 0x6d, 0x00],
    [0x5b, 0x4b, 0xc4],
    [0xc2, 0x1f, 0x3a],
    [0x3d, 0x8f, 0xa6],
];

/// The document that is written, and warnings of what it lacks.
pub(crate) fn written<'a>(
    document: &'a Document,
    format: Format,
    options: &ExportOptions,
) -> Result<(Cow<'a, Document>, Vec<String>), FileError> {
    if options.astm && format != Format::Dxf {
        return Err(FileError::because(
            "a garment file is a DXF file, so its name must end in .dxf",
        ));
    }
    let (keeps_pieces, mut warnings) = (format == Format::Hodo || options.astm, Vec::new());
    let mut part = match &options.sizes {
        Some(names) => Cow::Owned(document.with_sizes(names)?),
        None if keeps_pieces || options.layers.is_some() || !document.is_graded() => {
            Cow::Borrowed(document)
        }
        None => {
            let hidden = document.layers_where(|layer| layer.hidden);
            let shown: Vec<_> = document
                .sizes()
                .iter()
                .filter(|size| !hidden.contains(&Some((*size).clone())))
                .cloned()
                .collect();
            let count = document.sizes().len();
            warnings.extend((shown.len() < count).then(|| {
                format!(
                    "Of the {count} sizes, this has {} only. --size chooses others.",
                    shown.join(", ")
                )
            }));
            Cow::Owned(document.with_sizes(&shown)?)
        }
    };
    if options.unfold {
        part = Cow::Owned(part.unfolded()?);
    }
    if format == Format::Hodo && options.sizes.is_some() && part.is_graded() {
        part.to_mut().layers = part.layers_showing(part.garment.base);
    }
    if keeps_pieces || !part.has_pieces() {
        return Ok((part, warnings));
    }
    if format == Format::Dxf {
        warnings.push(
            "A plain DXF leaves out the blocks of the pieces, their grade rules and their turn points, and its notches are mere lines. \
             A pattern program needs a garment DXF (--astm)."
                .to_owned(),
        );
    }
    let labels = part.piece_labels();
    part.to_mut().labels.extend(labels);
    if document.is_graded() && options.layers.is_none() && format != Format::Gcode {
        flatten_sizes(part.to_mut(), document);
    }
    Ok((part, warnings))
}

/// Gives each size one layer, and where there are several, one colour.
fn flatten_sizes(part: &mut Document, whole: &Document) {
    let (sizes, base) = (part.sizes().to_vec(), part.garment.base);
    let hidden = whole.layers_where(|layer| layer.hidden && !whole.sizes().contains(&layer.name));
    let size = |layer: &Option<String>| {
        let name = &whole.sizes()[whole.size_index(layer).filter(|_| !hidden.contains(layer))?];
        let index = sizes.iter().position(|size| size == name)?;
        Some((
            Some(name.clone()),
            Some(Colour(COLOURS[index % COLOURS.len()])).filter(|_| index != base),
        ))
    };
    let width = 0.3 / part.units.millimetres().unwrap_or(1.0);
    for named in &mut part.paths {
        let Some((layer, colour)) = size(&named.layer) else { continue };
        named.layer = layer;
        if let Some(colour) = colour {
            named.style.stroke.get_or_insert(Stroke::new(colour, width)).colour = colour;
        }
    }
    for label in &mut part.labels {
        if let Some((layer, colour)) = size(&label.layer) {
            (label.layer, label.colour) = (layer, colour.unwrap_or(label.colour));
        }
    }
    for k in 0..part.offsets.len() {
        let first = part.offsets[k].paths.first().and_then(|&id| part.path_index(id));
        let layer = first
            .and_then(|i| size(&part.paths[i].layer))
            .filter(|_| !hidden.contains(&part.offsets[k].layer));
        part.offsets[k].layer = layer.map_or(part.offsets[k].layer.take(), |(layer, _)| layer);
    }
    let used: std::collections::HashSet<_> = part.used_layers().cloned().collect();
    part.layers.retain(|layer| {
        used.contains(&layer.name)
            || layer.parent.as_ref().is_none_or(|parent| !sizes.contains(parent))
    });
}
