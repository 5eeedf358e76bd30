//! One piece in one size.

use std::collections::HashSet;

use hodo_core::Complex;

use super::groups::Groups;
use super::vertices::{AT_VERTEX, Line, Vertex};
use crate::attached::label::CAPITAL_HEIGHT;
use crate::model::piece::{self, Block, Entity, Form, Item, Notch};
use crate::{Document, MarkKind, PieceRole, PlacedMark};

/// In millimetres, that of a notch whose file gave none.
const DEPTH: f64 = 5.0;

pub(super) struct Written<'a> {
    pub document: &'a Document,
    pub lines: &'a [&'a Line<'a>],
    pub outline: &'a Line<'a>,
    /// The lines of the sample size, unless this is it.
    pub sample: Option<&'a Vec<&'a Line<'a>>>,
    pub size: &'a str,
    pub millimetre: f64,
}

impl Line<'_> {
    fn entity(&self) -> Option<&Entity> {
        self.named.member.as_ref()?.entity.as_ref()
    }

    fn vertex_at(&self, placed: &PlacedMark, millimetre: f64) -> Option<usize> {
        self.vertices
            .iter()
            .position(|vertex| (vertex.at - placed.at).norm() <= AT_VERTEX * millimetre)
    }
}

impl Written<'_> {
    fn block(&self) -> Option<&Block> {
        self.outline.named.member.as_ref()?.block.as_ref()
    }

    fn piece(&self) -> &str {
        self.outline.named.piece().unwrap_or_default()
    }

    /// Where a point of the drawing is in the file.
    fn place(&self, point: Complex) -> Complex {
        point - self.block().map_or(Complex::ZERO, |block| block.shift)
    }

    /// The one that it had, unless the piece has been renamed. No other block has it.
    pub fn name(&self, taken: &mut HashSet<String>) -> String {
        let old = self.block().filter(|block| {
            piece::value(&block.items, piece::PIECE_NAME) == Some(self.piece())
                && !block.name.is_empty()
        });
        let name = old.map_or_else(
            || format!("{}_{}", self.piece(), self.size).replace(' ', "_"),
            |block| block.name.clone(),
        );
        let name = name.replace(
            |letter: char| {
                !(letter.is_ascii_graphic() || letter == ' ') || r#"<>/\":;?*|,=`"#.contains(letter)
            },
            "_",
        );
        let numbered = (2..).map(|number| format!("{name}_{number}"));
        std::iter::once(name.clone())
            .chain(numbered)
            .find(|name| taken.insert(name.to_uppercase()))
            .unwrap_or_default()
    }

    pub fn write(&self, groups: &mut Groups, name: &str) {
        groups.begin("BLOCK", 0).text(2, name).records("70 64").point(10, Complex::ZERO);
        let (texts, others): (Vec<_>, Vec<_>) =
            self.items().into_iter().partition(|item| item.entry().is_some());
        texts.iter().for_each(|item| groups.item(item));
        let is_bare = self.sample.is_some() && self.block().is_some_and(|block| block.is_bare);
        let inner = self.lines.iter().copied().filter(|line| line.index != self.outline.index);
        std::iter::once(self.outline)
            .chain(inner)
            .for_each(|line| self.line(groups, line, !is_bare));
        // A reader takes the notches of a bare size from the vertices that they have in the sample size.
        let seats = |lines: &[&Line]| {
            let each = lines.iter().flat_map(|line| {
                let number = line.named.member.as_ref().map(|member| member.line);
                line.marks.iter().map(move |placed| {
                    Some((
                        number?,
                        line.vertex_at(placed, self.millimetre)
                            .filter(|_| placed.kind == MarkKind::Notch)?,
                    ))
                })
            });
            each.collect::<Option<Vec<_>>>()
        };
        if !(is_bare
            && seats(self.lines)
                .is_some_and(|own| self.sample.and_then(|sample| seats(sample)) == Some(own)))
        {
            self.lines.iter().for_each(|line| {
                line.marks.iter().for_each(|placed| self.mark(groups, line, placed))
            });
        }
        self.fold_and_labels(groups);
        others.iter().for_each(|item| groups.item(item));
        groups.begin("ENDBLK", 0);
    }

    fn items(&self) -> Vec<Item> {
        let mut items = self.block().map_or(Vec::new(), |block| block.items.clone());
        items.retain(|item| {
            !item.is_carried || self.sample.is_none() || item.has_key(piece::PIECE_NAME)
        });
        let (first, is_new) =
            (self.outline.named.text_place(), piece::value(&items, piece::PIECE_NAME).is_none());
        piece::set_value(&mut items, piece::PIECE_NAME, self.piece(), first);
        if piece::value(&items, piece::SIZE)
            .is_none_or(|size| !size.eq_ignore_ascii_case(self.size))
        {
            piece::set_value(&mut items, piece::SIZE, self.size, first);
        }
        if is_new && self.outline.named.quantity().is_none() {
            piece::set_value(&mut items, piece::QUANTITY, "1,0", first);
        }
        // The number of a grade rule goes where its vertex is, and is gone with that.
        items.retain_mut(|item| {
            let Some((number, node)) = item.vertex else { return true };
            let mut lines = self.lines.iter().filter(|line| {
                line.named.member.as_ref().is_some_and(|member| member.line == number)
            });
            let at = lines
                .find_map(|line| line.named.path.node(line.named.node_index(node)?))
                .map(|at| self.place(at));
            item.at =
                at.filter(|at| (at - item.at).norm() > 0.05 * self.millimetre).unwrap_or(item.at);
            at.is_some()
        });
        items
    }

    fn line(&self, groups: &mut Groups, line: &Line, with_points: bool) {
        let (path, role) = (&line.named.path, line.named.role().unwrap_or(PieceRole::Other));
        let (layer, vertices) =
            (line.entity().map_or(role.layer(), |entity| entity.layer), &line.vertices);
        let usual = if path.is_closed() { Form::Closed } else { Form::Line };
        let form = line.entity().map_or(usual, |entity| entity.form);
        if matches!(form, Form::Point | Form::Hole) {
            let [from, to] =
                [0.0, 0.5].map(|share| path.point(path.at_length(share * path.arc_length())));
            groups.begin("POINT", layer).point(10, self.place((from + to) / 2.0));
            if form == Form::Hole {
                groups.real(30, (to - from).norm());
            }
            return;
        }
        if let ([from, to], Form::Line) = (&vertices[..], form) {
            return groups.line(layer, [from.at, to.at].map(|at| self.place(at)));
        }
        let breaks = line.entity().map_or(&[][..], |entity| &entity.breaks);
        let is_break = |&k: &usize| {
            vertices[k].node.is_some_and(|node| breaks.contains(&node))
                && vertices[k - 1].node != vertices[k].node
        };
        let returns = path.is_closed() && !(form == Form::Closed && breaks.is_empty());
        let last = vertices.len() - usize::from(!returns);
        let ends: Vec<_> =
            [0].into_iter().chain((1..last).filter(is_break)).chain([last]).collect();
        for ends in ends.windows(2) {
            let run = || (ends[0]..=ends[1]).map(|k| vertices[k % vertices.len()]);
            groups.polyline(
                layer,
                run().map(|vertex| self.place(vertex.at)),
                form == Form::Closed && path.is_closed(),
            );
            for Vertex { at, is_turn, .. } in run().filter(|_| with_points) {
                groups
                    .begin("POINT", if is_turn { piece::TURN_POINTS } else { piece::CURVE_POINTS })
                    .point(10, self.place(at));
            }
        }
    }

    /// Any mark but a notch is a drill hole.
    fn mark(&self, groups: &mut Groups, line: &Line, placed: &PlacedMark) {
        if placed.kind != MarkKind::Notch {
            groups.begin("POINT", piece::DRILL_HOLES).point(10, self.place(placed.at));
            return;
        }
        let usual = Notch {
            layer: piece::NOTCHES,
            depth: Some(DEPTH * self.millimetre),
            width: Some(0.0),
            angle: Some(0.0),
            aside: Complex::ZERO,
        };
        let notch = self.document.marks[placed.mark].notch.unwrap_or(usual);
        let inward = Complex::I * placed.tangent * line.named.orientation();
        let at = line
            .vertex_at(placed, self.millimetre)
            .map_or(placed.at + notch.aside * inward, |k| line.vertices[k].at);
        groups.begin("POINT", notch.layer).point(10, self.place(at));
        let degrees = notch.angle.map(|angle| {
            (((angle + inward.arg()).to_degrees() * 1e7).round() / 1e7).rem_euclid(360.0)
        });
        for (code, value) in [(30, notch.depth), (39, notch.width), (50, degrees)] {
            value.inspect(|&value| _ = groups.real(code, value));
        }
    }

    fn fold_and_labels(&self, groups: &mut Groups) {
        if self.lines.iter().all(|line| line.named.role() != Some(PieceRole::Fold))
            && let Some(ends) = self
                .lines
                .iter()
                .find_map(|line| self.document.fold_of(line.index)?.line(line.named).ok())
        {
            groups.line(PieceRole::Fold.layer(), ends.map(|at| self.place(at)));
        }
        let is_ours = |label: &&crate::Label| match label.follows {
            Some(anchor) => self.lines.iter().any(|line| line.named.id() == anchor.path),
            None => self.sample.is_none() && self.outline.named.path.winding(label.at) != 0,
        };
        for label in self.document.labels.iter().filter(is_ours) {
            if let Some(ends) = label.arrow_ends() {
                groups.line(PieceRole::Grain.layer(), ends.map(|at| self.place(at)));
                continue;
            }
            let layer = label.layer.as_ref().and_then(|name| name.rsplit('/').next()?.parse().ok());
            let layer = layer
                .filter(|layer| *layer != 1 || !label.text.contains(':'))
                .unwrap_or(piece::ANNOTATION);
            let [left, right, ..] = label.corners();
            let (at, extent) = (
                label.at - (right - left) * label.anchor.share(),
                Complex::from_polar(label.size * CAPITAL_HEIGHT, label.angle),
            );
            groups.item(&Item::text(layer, self.place(at), extent, label.text.clone()));
        }
    }
}
