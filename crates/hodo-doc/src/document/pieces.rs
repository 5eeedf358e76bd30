//! The pieces of a garment: which paths belong together, and making a piece of drawn paths.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use hodo_core::Complex;

use crate::model::piece::{self, Member};
use crate::{Colour, Document, Label, NamedPath, PieceRole, TextAnchor};

/// In millimetres.
const LARGEST_NAME: f64 = 28.0;
const NAME_COLOUR: Colour = Colour([0x60; 3]);

#[doc(hidden)]
impl Document {
    pub fn has_pieces(&self) -> bool {
        self.paths.iter().any(|named| named.member.is_some())
    }

    /// The indices of the paths of the piece that a path belongs to, in its size.
    pub fn piece_of(&self, path: usize) -> Vec<usize> {
        let (own, size) = (self.paths[path].piece(), self.size_index(&self.paths[path].layer));
        let belongs = |&i: &usize| {
            self.paths[i].piece() == own && self.size_index(&self.paths[i].layer) == size
        };
        (0..self.paths.len()).filter(|_| own.is_some()).filter(belongs).collect()
    }

    /// The indices of the outlines that are not hidden.
    pub fn shown_outlines(&self) -> Vec<usize> {
        let hidden = self.layers_where(|layer| layer.hidden);
        let is_shown = |named: &NamedPath| {
            named.role() == Some(PieceRole::Outline) && !hidden.contains(&named.layer)
        };
        (0..self.paths.len()).filter(|&i| is_shown(&self.paths[i])).collect()
    }

    /// The name, the size and the quantity of each piece that is shown. The sizes of one piece are listed
    /// under each other.
    pub fn piece_labels(&self) -> Vec<Label> {
        let largest = LARGEST_NAME / self.units.millimetres().unwrap_or(self.likely_pixel_size());
        let (mut labels, mut next) = (Vec::new(), HashMap::new());
        for (i, named) in self.shown_outlines().into_iter().map(|i| (i, &self.paths[i])) {
            let name = named.piece().unwrap_or_default();
            let mut write = |(at, size): &mut (Complex, f64), text: String, share: f64| {
                let label = Label::new(text, *at, share * *size);
                labels.push(Label {
                    anchor: TextAnchor::Middle,
                    colour: NAME_COLOUR,
                    layer: named.layer.clone(),
                    ..label
                });
                at.im -= 1.1 * *size;
            };
            let pen = next.entry(name).or_insert_with(|| {
                let nodes = || named.path.segments().iter().map(|segment| segment.start);
                let box_of = crate::approximate::Extent::from_iter(nodes());
                let Complex { re: width, im: height } = box_of.high - box_of.low;
                let size = (1.2 * width / name.chars().count().max(12) as f64)
                    .min(height / 5.0)
                    .min(largest);
                let mut pen = (
                    box_of.low + Complex::new(width / 2.0, 0.3 * height + size),
                    size.max(f64::MIN_POSITIVE),
                );
                write(&mut pen, name.to_owned(), 1.0);
                pen
            });
            let facts = [
                self.size_of(i).map(str::to_owned),
                named.quantity().map(|quantity| format!("cut {quantity}")),
            ];
            let facts = Vec::from_iter(facts.into_iter().flatten()).join(" · ");
            if !facts.is_empty() {
                write(pen, facts, 0.75);
            }
        }
        labels
    }

    /// Some paths as pieces, with their indices. Each closed or folded one that lies in no other is an
    /// outline, and the rest join the piece that holds them. Those that fit nowhere are left out.
    pub fn made_into_pieces(&self, chosen: &[usize]) -> Vec<(usize, NamedPath)> {
        let (mut outlines, mut loose) = (self.shown_outlines(), chosen.to_vec());
        loose.retain(|&i| self.paths[i].member.is_none());
        loose.sort_by(|&a, &b| {
            self.paths[b].path.arc_length().total_cmp(&self.paths[a].path.arc_length())
        });
        let mut names: HashSet<_> =
            self.paths.iter().filter_map(|named| named.piece().map(str::to_owned)).collect();
        let first_line =
            self.paths.iter().filter_map(|named| Some(named.member.as_ref()?.line + 1)).max();
        let mut made = std::collections::BTreeMap::<usize, NamedPath>::new();
        for (line, i) in (first_line.unwrap_or(0)..).zip(loose) {
            let (mut named, segments) = (self.paths[i].clone(), self.paths[i].path.segments());
            let holds = |&&k: &&usize| {
                self.paths[k].path.winding(segments[segments.len() / 2].point(0.5)) != 0
            };
            let (piece, role, size) =
                match outlines.iter().find(holds).map(|k| made.get(k).unwrap_or(&self.paths[*k])) {
                    Some(outline) => {
                        let role = if named.path.is_closed() {
                            PieceRole::Cutout
                        } else {
                            PieceRole::Internal
                        };
                        (
                            outline.piece().unwrap_or_default().to_owned(),
                            role,
                            self.size_index(&outline.layer),
                        )
                    }
                    None if named.path.is_closed() || self.fold_of(i).is_some() => {
                        let mut labels = self.labels.iter().filter(|label| label.arrow.is_none());
                        let label = labels.find(|label| {
                            label.follows.is_some_and(|anchor| anchor.path == named.id())
                        });
                        let name = named
                            .given_name()
                            .or(label.map(|label| &*label.text))
                            .unwrap_or("Piece");
                        outlines.push(i);
                        (unused(name, &mut names), PieceRole::Outline, self.shown_size())
                    }
                    None => continue,
                };
            if let Some(size) = size.filter(|_| self.is_graded()) {
                named.layer = Some(self.garment.sizes[size].clone());
            }
            named.write_records();
            let shared = named.identity.next;
            named.member = Some(Arc::new(Member {
                piece: String::new(),
                role,
                line,
                shared,
                entity: None,
                block: None,
            }));
            named.set_piece(&piece);
            made.insert(i, named);
        }
        made.into_iter().collect()
    }

    /// The paths of a piece in every size, with another name. `None` if a piece has that already.
    pub fn renamed_piece(&self, old: &str, new: &str) -> Option<Vec<(usize, NamedPath)>> {
        let is_free = old == new || self.paths.iter().all(|named| named.piece() != Some(new));
        is_free.then(|| self.piece_changed(old, |named| named.set_piece(new)))
    }

    /// The same with another quantity.
    pub fn piece_in_quantity(&self, name: &str, quantity: &str) -> Vec<(usize, NamedPath)> {
        self.piece_changed(name, |named| {
            let (place, is_outline) =
                (named.text_place(), named.role() == Some(PieceRole::Outline));
            if let Some(member) = named.member_mut().filter(|_| is_outline) {
                piece::set_value(
                    &mut member.block.get_or_insert_default().items,
                    piece::QUANTITY,
                    quantity,
                    place,
                );
            }
        })
    }

    fn piece_changed(
        &self,
        name: &str,
        change: impl Fn(&mut NamedPath),
    ) -> Vec<(usize, NamedPath)> {
        let paths = self.paths.iter().enumerate().filter(|(_, named)| named.piece() == Some(name));
        let mut paths: Vec<_> = paths.map(|(i, named)| (i, named.clone())).collect();
        paths.iter_mut().for_each(|(_, named)| change(named));
        paths
    }

    /// Gives its pieces names that those of another drawing lack.
    pub(super) fn name_pieces_apart(&mut self, other: &Self) {
        let mut taken: HashSet<_> =
            other.paths.iter().filter_map(|named| named.piece().map(str::to_owned)).collect();
        let mut names = HashMap::new();
        for named in &mut self.paths {
            if let Some(old) = named.piece().map(str::to_owned) {
                named.set_piece(names.entry(old).or_insert_with_key(|old| unused(old, &mut taken)));
            }
        }
    }
}

impl NamedPath {
    /// For an outline, where the first text of its block goes in the file, and how high that is.
    pub(crate) fn text_place(&self) -> [Complex; 2] {
        let ([low, high], block) =
            (self.path.bounds(), self.member.as_ref().and_then(|member| member.block.as_ref()));
        [
            (low + high) / 2.0 - block.map_or(Complex::ZERO, |block| block.shift),
            ((high - low).norm() / 100.0).into(),
        ]
    }
}

/// A name, with a number after it if it is taken. It is taken afterwards.
pub(crate) fn unused(name: &str, taken: &mut HashSet<String>) -> String {
    let mut numbered = (2..).map(|number| format!("{name} {number}"));
    let free = match taken.contains(name) {
        true => numbered.find(|name| !taken.contains(name)).unwrap_or_default(),
        false => name.to_owned(),
    };
    taken.insert(free.clone());
    free
}
