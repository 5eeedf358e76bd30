//! Points at equal steps.

use hodo_core::Complex;
use hodo_doc::{ExportOptions, Format};

use super::{HOSTILE, cases, named, offset_points, square, wave};
use crate::samples::{c, distance_to, drawing, exported, load, points_of};

/// s, x, y, heading and curvature, with NaN for an empty cell.
fn rows(text: &str) -> Vec<[f64; 5]> {
    let mut reader = ::csv::Reader::from_reader(text.as_bytes());
    assert_eq!(reader.headers().unwrap(), vec!["path", "s", "x", "y", "heading", "curvature"]);
    let numbers =
        |row: ::csv::StringRecord| std::array::from_fn(|i| row[i + 1].parse().unwrap_or(f64::NAN));
    reader.records().map(|row| numbers(row.unwrap())).collect()
}

#[test]
fn each_row_is_at_its_length_along_a_fine_polyline() {
    for (segment, _, distance) in cases(10, 40) {
        let step = segment.arc_length() / 7.3;
        let set = |o: &mut ExportOptions| {
            (o.step, o.offset, o.untrimmed) = (Some(step), Some(distance), true)
        };
        let rows = rows(&exported(&drawing([segment.into()]), "a.csv", set).unwrap().0);
        let polyline = offset_points(&segment, distance, 40_000);
        let mut lengths = vec![0.0];
        for pair in polyline.windows(2) {
            lengths.push(lengths[lengths.len() - 1] + (pair[1] - pair[0]).norm());
        }
        for (i, &[s, x, y, ..]) in rows.iter().enumerate() {
            assert!(i + 1 == rows.len() || s == i as f64 * step);
            let k = lengths.partition_point(|&length| length < s).clamp(1, 40_000);
            let share = (s - lengths[k - 1]) / (lengths[k] - lengths[k - 1]).max(f64::MIN_POSITIVE);
            let expected = polyline[k - 1] + (polyline[k] - polyline[k - 1]) * share;
            assert!((c(x, y) - expected).norm() < 1e-4 * step, "{segment:?} by {distance}");
        }
        assert!((rows[rows.len() - 1][0] - lengths[40_000]).abs() < 1e-4 * step);
    }
}

#[test]
fn heading_and_curvature_agree_with_the_neighbouring_rows() {
    for (path, distance) in [(wave(), 0.0), (wave(), -0.02), (wave(), 3.0), (square(), 2.0)] {
        let set = |o: &mut ExportOptions| (o.step, o.offset) = (Some(0.002), Some(distance));
        let rows = rows(&exported(&drawing([path]), "a.csv", set).unwrap().0);
        let agrees = |three: &&[[f64; 5]]| {
            let [a, b, d] = [0, 1, 2].map(|i| c(three[i][1], three[i][2]));
            let (heading, curvature) = (three[1][3], three[1][4]);
            ((d - a) / Complex::cis(heading)).arg().abs() < 1e-3
                && (((d - b) / (b - a)).arg() / 0.002 - curvature).abs()
                    < 1e-2 * (0.1 + curvature.abs())
        };
        // All but those at a cusp or a jump in curvature.
        assert!(rows.windows(3).filter(agrees).count() > rows.len() * 99 / 100, "{distance}");
    }
}

#[test]
fn our_own_export_imports() {
    let blob = [c(0., 0.), c(10., -4.), c(20., 3.), c(14., 12.)].map(hodo_core::Node::Smooth);
    let blob = hodo_core::Path::through(&blob, true).unwrap();
    let mut document = drawing([blob.clone(), blob.clone(), blob.clone()]);
    document.paths[1..].iter_mut().for_each(|named| named.name = Some("-a, \"b\"".to_owned()));
    for name in ["a.csv", "a.tsv"] {
        let paths = load(exported(&document, name, |_| {}).unwrap().0, Format::Points)
            .unwrap()
            .document
            .paths;
        let names: Vec<_> = paths.iter().map(|named| named.name.as_deref()).collect();
        assert_eq!(names, [None, Some("-a, \"b\""), Some("-a, \"b\" (2)")]);
        assert!(
            paths[2].path.is_closed()
                && points_of(&paths[2].path, 2).all(|p| distance_to(&blob, p) < 1e-3)
        );
    }
}

#[test]
fn a_name_is_no_formula() {
    let (text, _) = exported(&named(HOSTILE), "a.csv", |o| o.step = Some(10.0)).unwrap();
    assert_eq!(text.lines().nth(1), Some(r#""'=1+1 <b>&""x"", (é)! 0 M3 %",0.0,0.0,0.0,0.0,0.0"#));
    assert_eq!(text.lines().count(), 6);
}
