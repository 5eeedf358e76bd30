//! The region that a sheet covers.

use super::links::{chains, parts};
use super::sheet::{Member, Sheet};
use super::{TOLERANCE, outline};
use crate::envelope::region::is_near_edge;
use crate::{Complex, Region};

/// Half the width of the band round a single member, as a share of the length.
const BAND: f64 = TOLERANCE / 2.0;
/// Points are rounded to this share of the length. Edges that run closer together than the
/// clipper's own far finer grid, as they do along a straight line, keep it busy for seconds.
const GRID: f64 = TOLERANCE / 64.0;

pub(super) fn region(sheet: Sheet) -> Region {
    let Sheet { members, links, size, steps } = sheet;
    let ts: Vec<_> = (0..=steps).map(|j| j as f64 / steps as f64).collect();
    let polyline = |member: &Member| ts.iter().map(|&t| member.points.point(t)).collect();
    let polylines: Vec<Vec<_>> = members.iter().map(polyline).collect();

    let part = parts(members.len(), &links);
    let mut areas = vec![0.0; members.len()];
    links.iter().for_each(|&[a, b]| areas[part[a]] += area_between(&polylines[a], &polylines[b]));
    let is_thin = |k: usize| areas[part[k]] <= BAND * size * size / 4.0;

    let mut rings = Vec::new();
    for chain in chains(members.len(), &links).iter().filter(|chain| !is_thin(chain[0])) {
        rings.extend(outline::rings(&Vec::from_iter(chain.iter().map(|&k| &polylines[k][..]))));
    }
    // A band round one member of each part joins it up where it narrows to a point. A thin part
    // is nothing but bands.
    let mut banded = Vec::new();
    for first in (0..members.len()).filter(|&k| part[k] == k) {
        let all: Vec<_> = (first..members.len()).filter(|&k| part[k] == first).collect();
        if is_thin(first) {
            banded.extend(outermost(&members, &all));
        } else {
            banded.push(all[all.len() / 2]);
        }
    }
    // Bands on top of one another cross at every step, and one of them will do.
    banded
        .sort_by(|&a, &b| members[b].curve.arc_length().total_cmp(&members[a].curve.arc_length()));
    let mut drawn: Vec<&[Complex]> = Vec::new();
    for k in banded {
        let is_covered = |&point: &Complex| {
            let mut edges = drawn.iter().flat_map(|line| line.windows(2));
            edges.any(|edge| is_near_edge(point, (edge[0], edge[1]), TOLERANCE * size))
        };
        if !polylines[k].iter().all(is_covered) {
            let [left, right]: [Vec<_>; 2] = [BAND, -BAND].map(|side| {
                let offset = |t| members[k].curve.tangent(t) * Complex::I * side * size;
                ts.iter().zip(&polylines[k]).map(|(&t, point)| point + offset(t)).collect()
            });
            rings.extend(outline::rings(&[&left, &right]));
            drawn.push(&polylines[k]);
        }
    }
    let snap = |x: f64| (x / (GRID * size)).round() * (GRID * size);
    rings.iter_mut().flatten().for_each(|p| *p = Complex::new(snap(p.re), snap(p.im)));
    Region::wound_by(rings).without_cracks(TOLERANCE * size).without_slivers(TOLERANCE * size)
}

fn area_between(a: &[Complex], b: &[Complex]) -> f64 {
    let cell = |(a, b): (&[Complex], &[Complex])| ((b[1] - a[0]).conj() * (b[0] - a[1])).im / 2.0;
    a.windows(2).zip(b.windows(2)).map(cell).map(f64::abs).sum()
}

/// Members without area between them slide along one curve, so the two that reach furthest back
/// and ahead cover the rest.
fn outermost(members: &[Member], among: &[usize]) -> impl Iterator<Item = usize> {
    [(0.0, -1.0), (1.0, 1.0)].into_iter().filter_map(move |(t, sign)| {
        let outwards = members[among[0]].curve.tangent(t).conj() * sign;
        let reach = |k: usize| (members[k].points.point(t) * outwards).re;
        among.iter().copied().max_by(|&a, &b| reach(a).total_cmp(&reach(b)))
    })
}
