//! Bringing a drawing into the form that a garment file has: nothing but pieces with closed outlines.

use std::sync::Arc;

use hodo_core::{Path, Segment};

use crate::model::piece::Member;
use crate::output::chosen::listing;
use crate::{Document, FileError, NamedPath, PieceRole, Progress};

/// A drawing that has no pieces is made into some. An allowance becomes the outline, with the path as its sew line.
pub(super) fn all_in_pieces(
    mut document: Document,
    warnings: &mut Vec<String>,
    progress: &Progress,
) -> Result<Document, FileError> {
    let sizes = document.sizes().to_vec();
    let hidden = document.layers_where(|layer| layer.hidden && !sizes.contains(&layer.name));
    let loose = (0..document.paths.len()).filter(|&i| {
        document.paths[i].member.is_none() && !hidden.contains(&document.paths[i].layer)
    });
    let background = document.background();
    let loose: Vec<_> = loose.filter(|&i| Some(i) != background).collect();
    let mut left_out = loose.len();
    if !document.has_pieces() {
        for (i, named) in document.made_into_pieces(&loose) {
            (document.paths[i], left_out) = (named, left_out - 1);
        }
    }
    warnings.extend(
        (left_out > 0).then(|| format!("Left out paths that are in no piece: {left_out}.")),
    );
    let mut cut_lines = Vec::new();
    for offset in &document.offsets {
        let trimmed = offset.task_without(&document, |_| false).until(progress).run();
        progress.check()?;
        let paths = offset.paths_along(&document, &trimmed.contours)?;
        let is_allowance = |(i, _): &(usize, NamedPath)| {
            offset.is_outset
                && offset.distance > 0.0
                && document.paths[*i].role() == Some(PieceRole::Outline)
        };
        cut_lines.extend(paths.into_iter().filter(is_allowance));
    }
    for i in 0..document.paths.len() {
        let named = &document.paths[i];
        if named.role() == Some(PieceRole::Outline) && !named.path.is_closed() {
            let open = || {
                FileError::because(format!(
                    "the outline of the piece {:?} is not closed",
                    named.piece().unwrap_or_default()
                ))
            };
            let [from, to] =
                document.fold_of(i).and_then(|fold| fold.line(named).ok()).ok_or_else(open)?;
            let closed =
                Path::new([named.path.segments(), &[Segment::line(from, to)]].concat(), true)
                    .map_err(|_| open())?;
            let (mut named, id) = (named.rebuilt(closed), named.id());
            let edge = named.span_at(crate::SpanPlace {
                path: i,
                first: named.path.segments().len() - 1,
                count: 1,
            });
            named.identity.path = id;
            document.paths[i] = named;
            document
                .folds
                .iter_mut()
                .filter(|fold| fold.span.path == id)
                .for_each(|fold| fold.span = edge);
        }
    }
    cut_lines.sort_by(|a, b| b.1.path.arc_length().total_cmp(&a.1.path.arc_length()));
    for (i, cut) in cut_lines {
        let sewn = &mut document.paths[i];
        let Some(member) = sewn.member_mut().filter(|member| member.role == PieceRole::Outline)
        else {
            continue;
        };
        let outline = Member {
            line: member.line | 1 << 41,
            shared: 0,
            entity: None,
            block: member.block.take(),
            ..member.clone()
        };
        member.role = PieceRole::Sew;
        member.entity.iter_mut().for_each(|entity| entity.layer = PieceRole::Sew.layer());
        let layer = sewn.layer.clone();
        document.paths.push(NamedPath { member: Some(Arc::new(outline)), layer, ..cut });
    }
    document.enrol(&mut Default::default());
    let broken =
        document.placed_marks().into_iter().filter(|placed| placed.is_broken).map(|placed| {
            let size = document.size_of(placed.path).map(|size| format!(" in size {size}"));
            format!(
                "{}{}",
                document.paths[placed.path].piece().unwrap_or("a path"),
                size.unwrap_or_default()
            )
        });
    warnings.extend(listing(broken).map(|pieces| {
        format!("A mark of {pieces} is missing, since its span has become too short for it.")
    }));
    match document.paths.iter().any(|named| named.role() == Some(PieceRole::Outline)) {
        true => Ok(document),
        false => Err(FileError::because(
            "a garment file needs a piece, and the drawing has no closed path",
        )),
    }
}
