//! Rings that wind round the points which a grid of polylines covers.
//!
//! The grid is a rectangle laid on the plane, partly face up and partly face down. The outline of
//! the one part, with that of the other reversed, winds once round a point for each layer on it.
//! Those outlines are the rim and the folds between the parts, where the Jacobian changes sign.
//! Marching squares finds the folds, and they are few enough to clip on every frame.

use crate::Complex;

/// Rows that move sideways by less than this share of their whole step face neither way.
const EDGE_ON: f64 = 1e-7;

/// A point of the grid by its index, or the fold on the edge between two, the lower one first.
type GridPoint = [usize; 2];

struct Grid<'a> {
    rows: &'a [&'a [Complex]],
    width: usize,
    /// At each point, row by row; never zero.
    jacobians: Vec<f64>,
}

/// `rows` are two or more polylines of equally many points. If the last is the first, they loop.
pub(in crate::envelope) fn rings(rows: &[&[Complex]]) -> Vec<Vec<Complex>> {
    let grid = Grid { rows, width: rows[0].len(), jacobians: jacobians(rows) };
    let mut edges = grid.rim();
    edges.extend(grid.folds().into_iter().flat_map(|edge| [edge; 2]));
    edges.sort_unstable();

    // As many edges leave each place as arrive, so every walk closes.
    let mut used = vec![false; edges.len()];
    let mut rings = Vec::new();
    for first in 0..edges.len() {
        let (mut ring, mut next) = (Vec::new(), Some(first).filter(|&k| !used[k]));
        while let Some(k) = next {
            let [from, to] = edges[k];
            used[k] = true;
            ring.push(grid.position(from));
            let leaving = edges.partition_point(|edge| edge[0] < to)..edges.len();
            next = leaving.take_while(|&k| edges[k][0] == to).find(|&k| !used[k]);
        }
        rings.extend((!ring.is_empty()).then_some(ring));
    }
    rings
}

/// The cross product of the steps along and across the rows, each centred on the point.
fn jacobians(rows: &[&[Complex]]) -> Vec<f64> {
    let (last, width) = (rows.len() - 1, rows[0].len());
    let gap = |pair: &[&[Complex]]| {
        let squares = pair[0].iter().zip(pair[1]).map(|(a, b)| (b - a).norm_sqr());
        (squares.sum::<f64>() / width as f64).sqrt()
    };
    let gaps: Vec<_> = rows.windows(2).map(gap).collect();
    let [before_first, after_last] =
        if rows[0] == rows[last] { [last - 1, 0] } else { [0, last - 1] };
    let mut all = Vec::with_capacity(rows.len() * width);
    for (m, row) in rows.iter().enumerate() {
        let (p, q) =
            (m.checked_sub(1).unwrap_or(before_first), if m < last { m } else { after_last });
        // The slope of the parabola through three rows that are not evenly spaced.
        let [u, v] = [gaps[q] / gaps[p], gaps[p] / gaps[q]].map(|x| x / (gaps[p] + gaps[q]));
        all.extend((0..width).map(|j| {
            let along = row[(j + 1).min(width - 1)] - row[j.saturating_sub(1)];
            let across = (rows[p + 1][j] - rows[p][j]) * u + (rows[q + 1][j] - rows[q][j]) * v;
            let jacobian = (along.conj() * across).im;
            if jacobian.abs() > EDGE_ON * along.l1_norm() { jacobian } else { 0.0 }
        }));
        // A point seen edge-on faces as its neighbour does, so that noise makes no folds.
        let row = &mut all[m * width..];
        let mut facing = row.iter().copied().find(|x| *x != 0.0).unwrap_or(1.0);
        for jacobian in row {
            if *jacobian == 0.0 {
                *jacobian = f64::MIN_POSITIVE.copysign(facing);
            }
            facing = *jacobian;
        }
    }
    all
}

fn between(a: usize, b: usize) -> GridPoint {
    [a.min(b), a.max(b)]
}

impl Grid<'_> {
    fn is_up(&self, k: usize) -> bool {
        self.jacobians[k] > 0.0
    }

    fn position(&self, place: GridPoint) -> Complex {
        let [p, q] = place.map(|k| self.rows[k / self.width][k % self.width]);
        let [a, b] = place.map(|k| self.jacobians[k]);
        if a == b { p } else { p + (q - p) * (a / (a - b)) }
    }

    /// Forwards where the grid is face up, and backwards where it is face down.
    fn rim(&self) -> Vec<[GridPoint; 2]> {
        let (width, last_row) = (self.width, self.jacobians.len() - self.width);
        let round: Vec<_> = (0..width - 1)
            .chain((width - 1..last_row).step_by(width))
            .chain((last_row + 1..last_row + width).rev())
            .chain((0..=last_row).rev().step_by(width))
            .collect();
        let mut edges = Vec::new();
        let mut add = |from, to, up| edges.push(if up { [from, to] } else { [to, from] });
        for (&a, &b) in round.iter().zip(&round[1..]) {
            if self.is_up(a) == self.is_up(b) {
                add([a; 2], [b; 2], self.is_up(a));
            } else {
                add([a; 2], between(a, b), self.is_up(a));
                add(between(a, b), [b; 2], self.is_up(b));
            }
        }
        edges
    }

    /// With the part that is face up on their left.
    fn folds(&self) -> Vec<[GridPoint; 2]> {
        let (width, mut edges) = (self.width, Vec::new());
        let rows = (0..self.jacobians.len() - width).step_by(width);
        for k in rows.flat_map(|row| row..row + width - 1) {
            let corners = [k, k + 1, k + 1 + width, k + width];
            let up = corners.map(|k| self.is_up(k));
            if up == [up[0]; 4] {
                continue;
            }
            let side = |i: usize| between(corners[i % 4], corners[(i + 1) % 4]);
            for exit in (0..4).filter(|&i| up[i] && !up[(i + 1) % 4]) {
                let entry = (exit + 1..exit + 4).find(|&i| up[(i + 1) % 4]);
                edges.extend(entry.map(|entry| [side(exit), side(entry)]));
            }
        }
        edges
    }
}
