//! DXF. An outside reader audits these files too, in `.ci/readers`.

use hodo_core::Complex;
use hodo_doc::{Document, ExportOptions};

use super::{HOSTILE, cases, named, square, wave};
use crate::samples::{FROZEN, c, distance_to, drawing, exported};

fn values<'a>(dxf: &'a str, code: &str) -> Vec<&'a str> {
    let lines: Vec<_> = dxf.lines().collect();
    lines.chunks(2).filter(|group| group[0].trim() == code).map(|group| group[1]).collect()
}

/// The degree of the first spline, and points of it by de Boor's algorithm.
fn first_spline(dxf: &str) -> (usize, Vec<Complex>) {
    let entity = dxf.split("AcDbSpline\n").nth(1).unwrap();
    let numbers =
        |code| values(entity, code).iter().map(|v| v.parse().unwrap()).collect::<Vec<f64>>();
    let (degree, knots, weights) = (numbers("71")[0] as usize, numbers("40"), numbers("41"));
    let weight = |k: usize| weights.get(k).copied().unwrap_or(1.0);
    let points: Vec<_> =
        numbers("10").into_iter().zip(numbers("20")).map(|(x, y)| c(x, y)).collect();
    assert_eq!(knots.len(), points.len() + degree + 1);
    assert!(weights.iter().all(|&weight| weight > 0.0));
    assert!(knots[1..knots.len() - 1].windows(degree + 1).all(|run| run[0] < run[degree]));
    let at = |u: f64| {
        let last = knots.partition_point(|&knot| knot <= u) - 1;
        let mut row: Vec<_> =
            (last - degree..=last).map(|k| (points[k] * weight(k), weight(k))).collect();
        for level in 1..=degree {
            for j in (level..=degree).rev() {
                let (low, high) = (knots[last - degree + j], knots[last + 1 + j - level]);
                let (a, before) = ((u - low) / (high - low), row[j - 1]);
                row[j] = (before.0 * (1.0 - a) + row[j].0 * a, before.1 * (1.0 - a) + row[j].1 * a);
            }
        }
        row[degree].0 / row[degree].1
    };
    (degree, (0..97).map(|i| at(knots[knots.len() - 1] * f64::from(i) / 97.0)).collect())
}

#[test]
fn splines_are_cubic_unless_exact() {
    for (path, exact, distance, degree, accuracy) in [
        (wave(), false, 0.0, 3, 1e-3),
        (wave(), true, 0.0, 5, 1e-12),
        (wave(), true, 0.01, 9, 1e-12),
        (square(), true, 2.0, 9, 1e-12),
        (Document::from_json(FROZEN).unwrap().paths.remove(0).path, true, 0.0, 7, 1e-12),
    ] {
        let set = |o: &mut ExportOptions| {
            (o.exact, o.offset, o.tolerance) = (exact, Some(distance), Some(1e-3))
        };
        let (found, points) =
            first_spline(&exported(&drawing([path.clone()]), "a.dxf", set).unwrap().0);
        assert_eq!(found, degree);
        // The wave crosses itself, so a few points are nearer to another part of it.
        let misses: Vec<_> = points.iter().map(|&p| distance_to(&path, p) - distance).collect();
        assert!(misses.iter().all(|&miss| miss < accuracy));
        assert!(misses.iter().filter(|&&miss| miss < -accuracy).count() <= 2);
    }
}

#[test]
fn any_exact_offset_has_positive_weights() {
    for (segment, tolerance, distance) in cases(9, 80) {
        let set = |o: &mut ExportOptions| {
            (o.exact, o.offset, o.tolerance) = (true, Some(distance), Some(tolerance))
        };
        let (_, points) =
            first_spline(&exported(&drawing([segment.into()]), "a.dxf", set).unwrap().0);
        assert!(
            points.iter().all(|&p| distance_to(&segment.into(), p) <= distance.abs() + tolerance)
        );
    }
}

#[test]
fn a_name_is_one_harmless_layer() {
    let (text, _) = exported(&named(HOSTILE), "a.dxf", |_| {}).unwrap();
    assert_eq!(values(&text, "8").last(), Some(&"_1+1 _b_&_x__ (é)!_0_M3 %_"));
    assert_eq!(values(&text, "0").last(), Some(&"EOF"));
    assert!(text.contains("$INSUNITS\n 70\n4\n"));
}
