//! Seeded paths of every kind, at small and large distances.

use fastrand::Rng;

use super::*;
use crate::samples::{paths, point};
use crate::{Corners, Offset, Similarity};

fn size(paths: &[Path]) -> f64 {
    paths
        .iter()
        .map(|path| path.bounds())
        .map(|[low, high]| (high - low).norm())
        .fold(0.0, f64::max)
}

/// A path through random points, which as a rule crosses itself. On a grid it has many ties.
fn scribble(rng: &mut Rng, closed: bool) -> Path {
    let (is_on_grid, corners) = (rng.bool(), [0.0, 0.3, 1.0][rng.usize(..3)]);
    loop {
        let node = |_| {
            let at = point(rng) * 4.0;
            let at = if is_on_grid { c(at.re.round(), at.im.round()) } else { at };
            if rng.f64() < corners { Node::Corner(at) } else { Node::Smooth(at) }
        };
        if let Ok(path) = Path::through(&(0..7).map(node).collect::<Vec<_>>(), closed) {
            return path;
        }
    }
}

/// A ring of short lines, or an arc of one, that is rough by up to several steps.
fn jagged(rng: &mut Rng, closed: bool) -> Path {
    let (count, roughness) = (rng.u32(12..60), 4.0 * rng.f64().powi(3));
    let corner = |k| {
        Node::Corner(Complex::from_polar(
            5.0 + roughness * rng.f64(),
            TAU * f64::from(k) / f64::from(count),
        ))
    };
    Path::through(&Vec::from_iter((0..count).map(corner)), closed).unwrap()
}

fn distance(rng: &mut Rng, size: f64) -> f64 {
    let magnitude = if rng.bool() {
        size * 10f64.powf(3.0 * rng.f64() - 3.0)
    } else {
        (size / 20.0).log2().round().exp2()
    };
    if rng.bool() { magnitude } else { -magnitude }
}

fn cases() -> u64 {
    std::env::var("HODO_CASES").ok().and_then(|count| count.parse().ok()).unwrap_or(200)
}

#[test]
fn nothing_is_too_near_and_nothing_else_is_missing() {
    for seed in 0..cases() {
        let rng = &mut Rng::with_seed(seed);
        let path = match seed % 3 {
            0 => paths(seed, 10).swap_remove(rng.usize(..10)),
            kind if seed % 4 == 0 => jagged(rng, kind == 1),
            kind => scribble(rng, kind == 1),
        };
        let size = size(std::slice::from_ref(&path));
        let (distance, source) = (distance(rng, size), outline(&path));
        let tolerance = 1e-3 * size.min(100.0 * distance.abs());
        let trimmed = path.trimmed_offset(distance, Corners::Round);
        assert!(!trimmed.has_gaps && widest_gap(&trimmed) < 1e-6 * size, "seed {seed}");
        for at in trimmed.contours.iter().flat_map(|contour| points(contour, 6)) {
            let away = (path.point(path.nearest(at)) - at).norm();
            assert!(
                (away - distance.abs()).abs() < 1e-7 * size,
                "seed {seed}: {away} at {at} for {distance}"
            );
        }
        // A point of the raw offset that stays clear when the distance grows a little is no tie.
        let both = [trimmed, path.trimmed_offset(-distance, Corners::Round)];
        let result: Vec<_> =
            both.iter().flat_map(|t| &t.contours).map(|contour| points(contour, 300)).collect();
        for (segment, t) in path.segments().iter().flat_map(|s| [0.1, 0.5, 0.8].map(|t| (s, t))) {
            let further = distance.abs() + 20.0 * tolerance;
            if polyline_distance(&source, segment.offset_point(further.copysign(distance), t))
                > further - 1e-7 * size
            {
                let at = segment.offset_point(distance, t);
                let miss = result
                    .iter()
                    .map(|line| polyline_distance(line, at))
                    .fold(f64::INFINITY, f64::min);
                assert!(miss < 10.0 * tolerance, "seed {seed}: {at} is missing by {miss}");
            }
        }
    }
}

#[test]
fn an_outset_holds_the_points_that_are_near_the_material() {
    for seed in 0..cases() {
        let rng = &mut Rng::with_seed(seed);
        let scale = if rng.bool() { 1.0 } else { 10f64.powf(8.0 * rng.f64() - 4.0) };
        let placing =
            Similarity::rotation(rng.f64() * f64::from(u8::from(scale != 1.0)), point(rng) * 50.0)
                .then(Similarity::scaling(scale, Complex::ZERO));
        let paths =
            [scribble(rng, true), scribble(rng, true)].map(|path| path.transformed(placing));
        let mut material = Material::default();
        material.add(&paths, Inside::EvenOdd, None);
        let (size, sources) = (size(&paths), paths.each_ref().map(outline));
        let distance = distance(rng, size).abs();
        let is_solid = |at| sources.iter().map(|ring| winding(ring, at)).sum::<i32>() % 2 != 0;
        let mut uneven = Offset::new(distance, Corners::Round);
        uneven.exceptions.extend([((0, 1), 2.0 * distance), ((0, 2), 2.0 * distance)]);
        // Each with the least and the most by which the material grows.
        for (offset, least, most) in [
            (Offset::new(distance, Corners::Round), distance, distance),
            (Offset::new(-distance, Corners::Round), -distance, -distance),
            (Offset::new(distance, Corners::MITRE), distance, 4.2 * distance),
            (Offset::new(-distance, Corners::MITRE), -4.2 * distance, -distance),
            (Offset::new(distance, Corners::Bevel), 0.0, distance),
            (uneven, distance, 8.4 * distance),
        ] {
            let trimmed = offset.of_material(&material);
            let is_tight = |&(path, segment): &(usize, usize)| {
                crate::tightest_bend(&paths[path].segments()[segment..=segment], 2.0 * distance)
                    .is_some()
            };
            if trimmed.has_gaps && offset.exceptions.keys().any(is_tight) {
                continue;
            }
            assert!(
                !trimmed.has_gaps && widest_gap(&trimmed) < 1e-6 * size,
                "seed {seed}: {offset:?}"
            );
            let rings: Vec<_> =
                trimmed.contours.iter().map(|contour| points(contour, 60)).collect();
            for _ in 0..40 {
                let at = sources[0][rng.usize(..sources[0].len())]
                    + point(rng) * (2.0 * distance + 0.02 * size);
                let nearest = |line: &Vec<Complex>| {
                    line.windows(2)
                        .map(|p| between([p[0], p[1]], share_at([p[0], p[1]], at)))
                        .min_by(|a, b| (a - at).norm_sqr().total_cmp(&(b - at).norm_sqr()))
                };
                let foot = sources
                    .iter()
                    .filter_map(nearest)
                    .min_by(|a, b| (a - at).norm_sqr().total_cmp(&(b - at).norm_sqr()))
                    .unwrap();
                // An edge that is drawn twice bounds nothing.
                let along = (foot - at) * (1e-6 * size / (foot - at).norm());
                if is_solid(foot + along) == is_solid(foot - along) {
                    continue;
                }
                let signed = (foot - at).norm() * if is_solid(at) { -1.0 } else { 1.0 };
                let found: i32 = rings.iter().map(|ring| winding(ring, at)).sum();
                assert!(
                    found == 1 || (found == 0 && signed > least - 3e-3 * size),
                    "seed {seed}: {at} is left out of {offset:?}"
                );
                assert!(
                    found == 0 || signed < most + 3e-3 * size,
                    "seed {seed}: {at} is in {offset:?}"
                );
            }
        }
    }
}

#[test]
fn a_noisy_outline_has_one_offset_at_many_times_its_steps() {
    let rng = &mut Rng::with_seed(3);
    let ring: Vec<_> = (0..1500)
        .map(|i| Complex::from_polar(100.0 + 0.5 * rng.f64(), TAU * f64::from(i) / 1500.0))
        .collect();
    let path = polygon(&ring.iter().map(|p| (p.re, p.im)).collect::<Vec<_>>(), true);
    let source = dense(&path, 1);
    for distance in [300.0, 20.0, -20.0, -99.0] {
        let trimmed = path.trimmed_offset(distance, Corners::Round);
        assert!(
            trimmed.contours.len() == 1
                && trimmed.contours[0].closed
                && widest_gap(&trimmed) < 1e-6,
            "by {distance}"
        );
        for at in points(&trimmed.contours[0], 2) {
            assert_close(polyline_distance(&source, at), distance.abs(), 1e-6);
        }
    }
}
