//! The lines of a block, and joining the polylines of an outline end to end.

use std::collections::BTreeSet;

use hodo_core::Complex;

use super::Reading;
use crate::FileError;
use crate::error::quoted;
use crate::model::piece::Form;

/// In millimetres: ends this near are one vertex, and a sew line or a cut-out is closed across this gap.
const SAME: f64 = 0.1;
const NARROW: f64 = 2.0;
/// The most open polylines on one layer of a block.
const MOST_OPEN: usize = 5000;

#[derive(Clone)]
pub(super) struct Line {
    pub layer: u8,
    pub form: Form,
    /// As the file has them, except that a closed line does not end with its first.
    pub points: Vec<Complex>,
    pub is_closed: bool,
    /// The rising indices of the vertices at which an open polyline starts, or a closed one that returns to it.
    pub breaks: Vec<usize>,
    pub turns: BTreeSet<usize>,
    /// The same in every size that has this line.
    pub number: u64,
}

impl Line {
    pub fn new(layer: u8, form: Form, points: Vec<Complex>) -> Self {
        let is_closed = !matches!(form, Form::Line | Form::Open);
        Self {
            layer,
            form,
            points,
            is_closed,
            breaks: Vec::from_iter((!is_closed).then_some(0)),
            turns: BTreeSet::new(),
            number: 0,
        }
    }

    fn end(&self) -> Complex {
        self.points[self.points.len() - 1]
    }

    fn gap(&self) -> f64 {
        (self.end() - self.points[0]).norm()
    }

    fn length(&self) -> f64 {
        self.points.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum()
    }

    /// Closes it if it returns to its start.
    fn close_within(&mut self, near: f64) {
        if self.points.len() > 3 && self.gap() <= near && self.length() > 10.0 * near {
            self.points.pop();
            (self.is_closed, self.breaks) = (
                true,
                if self.breaks.is_empty() { vec![0] } else { std::mem::take(&mut self.breaks) },
            );
        }
    }

    /// Whether a vertex that the file says nothing of is a corner. Where curves have no curve points they
    /// are dense, so a slight turn between two long steps is a corner too.
    pub fn looks_like_turn(&self, k: usize, reading: &Reading) -> bool {
        const SHARP: f64 = 0.6;
        const SUDDEN: f64 = 0.2;
        const WIDEST_BOW: f64 = 0.5;
        let count = self.points.len();
        let next = |k: usize, way: usize| {
            let others = (1..count.min(9)).map(|n| (k + n * way) % count);
            let mut others =
                others.take_while(|&other| self.is_closed || (other > k) == (way == 1));
            others.find(|&other| self.points[other] != self.points[k])
        };
        let steps = |k: usize| {
            Some([
                self.points[k] - self.points[next(k, count - 1)?],
                self.points[next(k, 1)?] - self.points[k],
            ])
        };
        let turn = |k: Option<usize>| k.and_then(steps).map_or(0.0, |[a, b]| (b / a).arg().abs());
        let (own, beside) = (turn(Some(k)), turn(next(k, 1)).min(turn(next(k, count - 1))));
        let bow = steps(k).map_or(0.0, |[a, b]| a.norm().min(b.norm()) * own / 8.0);
        own > SHARP
            || !reading.marks_curves
                && (own > SUDDEN.max(4.0 * beside) || bow > WIDEST_BOW * reading.millimetre)
    }
}

/// The lines of a block, with the outline first if it has one. Each keeps the direction of its first polyline.
pub(super) fn joined(
    mut lines: Vec<Line>,
    block: &str,
    reading: &mut Reading,
) -> Result<Vec<Line>, FileError> {
    let (same, place) = (SAME * reading.millimetre, || format!("block {}", quoted(block)));
    lines
        .iter_mut()
        .filter(|line| matches!(line.form, Form::Open | Form::Closed))
        .for_each(|line| line.close_within(same));
    for layer in [1, 11, 14] {
        let mut open: Vec<_> =
            lines.extract_if(.., |line| line.layer == layer && !line.is_closed).collect();
        if open.len() > MOST_OPEN {
            return Err(FileError::because(format!(
                "too many open polylines on layer {layer}: the limit is {MOST_OPEN}"
            ))
            .at(place()));
        }
        let mut needs_outline = layer == 1
            && !block.is_empty()
            && !lines.iter().any(|line| line.layer == 1 && line.is_closed);
        while !open.is_empty() {
            let (mut line, widest) = (
                open.remove(0),
                if needs_outline { f64::INFINITY } else { NARROW * reading.millimetre },
            );
            let mut bridge = |gap: f64| {
                if gap > same {
                    reading
                        .warnings
                        .add("Closed a gap between two polylines with a straight line", place);
                }
            };
            while !line.is_closed {
                let ends = open
                    .iter()
                    .enumerate()
                    .flat_map(|(k, next)| [(k, false, next.points[0]), (k, true, next.end())]);
                let nearest = ends
                    .map(|(k, is_end, at)| ((at - line.end()).norm(), k, is_end))
                    .min_by(|a, b| a.0.total_cmp(&b.0));
                let can_close = line.points.len() > 2;
                match nearest.filter(|&(gap, ..)| {
                    gap <= widest && (gap <= same || gap < line.gap() || !can_close)
                }) {
                    Some((gap, k, is_end)) => {
                        let mut next = open.remove(k);
                        if is_end {
                            next.points.reverse();
                        }
                        bridge(gap);
                        line.breaks.push(line.points.len() - 1);
                        line.breaks.extend((gap > same).then_some(line.points.len()));
                        line.points.extend(&next.points[usize::from(gap <= same)..]);
                        line.form = Form::Open;
                        line.close_within(same);
                    }
                    None if can_close && line.gap() <= widest => {
                        bridge(line.gap());
                        line.breaks.push(line.points.len() - 1);
                        line.is_closed = true;
                    }
                    None => break,
                }
            }
            needs_outline &= !line.is_closed;
            lines.push(line);
        }
    }
    let outlines = (0..lines.len()).filter(|&k| lines[k].layer == 1 && lines[k].is_closed);
    if let Some(longest) = outlines.max_by(|&a, &b| lines[a].length().total_cmp(&lines[b].length()))
    {
        lines[..=longest].rotate_right(1);
    }
    Ok(lines)
}
