//! Marks, folds and arrows in exports.

use std::collections::HashSet;

use hodo_core::{Complex, Node, Path};

use super::chosen::Chosen;
use super::options::ExportOptions;
use crate::{
    Colour, Format, Layer, MarkKind, NamedPath, PathOffset, PlacedMark, SignKind, Stroke, Style,
};

/// In millimetres: a notch that has no allowance, and the width of a sign's line.
const SIZE: f64 = 5.0;
const LINE: f64 = 0.3;
/// A sign is at most this share of the drawing's longest path.
const LARGEST: f64 = 0.02;
/// A cutter's program tells its work by colour, so the signs that must not be cut have their own.
const NOTCHES: (&str, Colour) = ("Notches", Colour::BLACK);
const OTHERS: (&str, Colour) = ("Marks", Colour([0x00, 0x5a, 0xc8]));

impl Chosen<'_> {
    /// The places of the marks on the paths that are written and shown.
    pub fn marks(&self) -> Vec<PlacedMark> {
        let mut marks = self.whole.placed_marks();
        let shown: HashSet<_> =
            self.roles.iter().filter(|_| !marks.is_empty()).map(|role| role.index).collect();
        marks.retain(|placed| shown.contains(&placed.path) && !self.is_absent[placed.path]);
        marks
    }

    /// The length of a notch that has no allowance, in the document's unit.
    pub fn sign_size(&self) -> f64 {
        let longest =
            self.whole.paths.iter().map(|named| named.path.arc_length()).fold(0.0, f64::max);
        (SIZE / self.millimetres()).min(LARGEST * longest)
    }

    fn millimetres(&self) -> f64 {
        self.whole.units.millimetres().unwrap_or(self.whole.likely_pixel_size())
    }

    /// Says what the export lacks, and for a drawing makes the paths of the signs.
    pub(super) fn make_signs(&mut self, format: Format, options: &ExportOptions) {
        let (whole, marks, mut remarks) =
            (self.whole, self.marks(), std::mem::take(&mut self.remarks));
        let broken = marks
            .iter()
            .filter(|placed| placed.is_broken && format != Format::Hodo)
            .map(|placed| placed.path);
        self.warn(
            &mut remarks,
            "A mark of ",
            broken,
            " is missing, since its span has become too short for it.",
        );
        let is_written =
            |path: usize| !self.is_absent[path] && self.roles.iter().any(|role| role.index == path);
        let halves = whole
            .folded()
            .map(|folded| folded.path)
            .filter(|&path| format == Format::Gcode && is_written(path));
        self.warn(
            &mut remarks,
            "Only one half of ",
            halves,
            " is cut, since it has a fold. For the whole, unfold it (--unfold).",
        );
        self.remarks = remarks;
        if !matches!(format, Format::Svg | Format::Png | Format::Pdf | Format::Dxf) {
            return;
        }
        let (hidden, layers) =
            (self.document.layers_where(|layer| layer.hidden), &self.document.labels);
        let has_label = |index: usize| {
            let label = &whole.labels[index];
            !hidden.contains(&label.layer)
                && layers.iter().any(|written| written.layer == label.layer)
        };
        let distance = options.outset.or(options.offset).filter(|_| options.moves_paths());
        let given = distance.map(|distance| {
            PathOffset::new(
                whole.paths.iter().map(NamedPath::id).collect(),
                distance,
                options.outset.is_some(),
            )
        });
        let size = if marks.is_empty()
            && whole.folds.is_empty()
            && layers.is_empty()
            && !whole.has_pieces()
        {
            return;
        } else {
            self.sign_size()
        };
        let others = whole.other_signs(size).into_iter().filter(|sign| match sign.kind {
            SignKind::Arrow => has_label(sign.owner),
            _ => is_written(sign.owner),
        });
        let width = LINE / SIZE * size;
        let signs =
            whole.mark_signs(&marks, size, given.as_ref()).into_iter().chain(others).filter_map(
                |sign| {
                    let (layer, colour) =
                        if sign.kind == SignKind::Mark(MarkKind::Notch) { NOTCHES } else { OTHERS };
                    let owner = if sign.kind == SignKind::Arrow {
                        &whole.labels[sign.owner].layer
                    } else {
                        &whole.paths[sign.owner].layer
                    };
                    // The signs of a size come and go with its layer.
                    let size = whole.sizes().iter().find(|size| owner.as_ref() == Some(size));
                    let own = size.and_then(|_| {
                        whole
                            .paths
                            .get(sign.owner)
                            .filter(|_| sign.kind != SignKind::Arrow)?
                            .style
                            .colour()
                    });
                    let style = Style::new(Some(Stroke::new(own.unwrap_or(colour), width)), None);
                    Some(NamedPath {
                        layer: Some(size.map_or(layer, String::as_str).to_owned()),
                        style,
                        ..polyline(&sign.points)?
                    })
                },
            );
        self.signs = signs.collect();
        for (name, _) in [NOTCHES, OTHERS] {
            let is_used = self.signs.iter().any(|sign| sign.layer.as_deref() == Some(name));
            if is_used && self.document.layers.iter().all(|layer| layer.name != name) {
                self.document.to_mut().layers.push(Layer::new(name.to_owned()));
            }
        }
    }
}

fn polyline(points: &[Complex]) -> Option<NamedPath> {
    let nodes: Vec<_> = points.iter().copied().map(Node::Corner).collect();
    Path::through(&nodes, false).ok().map(|path| NamedPath::new(None, path))
}
