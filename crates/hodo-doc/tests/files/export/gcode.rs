//! G-code.

use std::f64::consts::TAU;

use hodo_core::Complex;
use hodo_doc::{ExportOptions, Units};

use super::{HOSTILE, cases, named, offset_points, wave};
use crate::samples::{assert_refused, c, distance_to, drawing, exported};

/// A cutting move. An arc has a centre and a signed angle.
struct Move {
    from: Complex,
    to: Complex,
    arc: Option<(Complex, f64)>,
}

impl Move {
    fn point(&self, t: f64) -> Complex {
        match self.arc {
            Some((centre, angle)) => centre + (self.from - centre) * Complex::cis(angle * t),
            None => self.from + (self.to - self.from) * t,
        }
    }

    fn distance(&self, point: Complex) -> f64 {
        let t = match self.arc {
            Some((centre, angle)) => {
                0.5 + ((point - centre) / (self.point(0.5) - centre)).arg() / angle
            }
            None => ((point - self.from) / (self.to - self.from)).re,
        };
        (self.point(t.clamp(0.0, 1.0)) - point).norm()
    }
}

fn moves(program: &str) -> Vec<Move> {
    let (mut at, mut moves) = (Complex::ZERO, Vec::new());
    for line in program.lines().filter(|line| line.starts_with('G') && line.contains('X')) {
        let word = |letter| {
            line.split(' ').find_map(|w| w.strip_prefix(letter)).unwrap().parse::<f64>().unwrap()
        };
        let (code, to) = (word('G'), c(word('X'), word('Y')));
        let arc = (code >= 2.0).then(|| {
            let (centre, side) = (at + c(word('I'), word('J')), 2.0 * code - 5.0);
            (centre, side * (side * ((to - centre) / (at - centre)).arg()).rem_euclid(TAU))
        });
        moves.extend((code > 0.0).then_some(Move { from: at, to, arc }));
        at = to;
    }
    moves
}

#[test]
fn arcs_are_within_tolerance_and_their_radii_agree() {
    for (i, (segment, tolerance, distance)) in cases(8, 120).enumerate() {
        let mut document = drawing([segment.into()]);
        document.units = if i % 5 == 0 { Units::Inches } else { Units::Millimetres };
        let set = |o: &mut ExportOptions| {
            (o.tolerance, o.offset, o.untrimmed) = (Some(tolerance), Some(distance), true)
        };
        let moves = moves(&exported(&document, "a.nc", set).unwrap().0);
        for point in offset_points(&segment, distance, 200) {
            assert!(
                moves.iter().any(|m| m.distance(point) <= tolerance),
                "{segment:?} by {distance}"
            );
        }
        for cut in &moves {
            assert!(distance_to(&segment.into(), cut.point(0.4)) <= distance.abs() + tolerance);
            assert!(
                (cut.point(1.0) - cut.to).norm() * document.units.millimetres().unwrap() < 0.002
            );
        }
    }
}

#[test]
fn a_smooth_curve_gives_arcs_with_common_tangents() {
    let moves = moves(&exported(&drawing([wave()]), "a.gcode", |_| {}).unwrap().0);
    assert!(moves.len() > 4);
    for pair in moves.windows(2) {
        let (arriving, leaving) =
            (pair[0].point(1.0) - pair[0].point(0.99999), pair[1].point(0.00001) - pair[1].from);
        assert!((leaving / arriving).arg().abs() < 1e-3);
    }
}

#[test]
fn a_program_states_its_units_feed_and_tool_lines() {
    let mut document = named(HOSTILE);
    document.units = Units::Pixels;
    assert_refused(exported(&document, "a.nc", |_| {}), &["px", "scale"]);
    let (program, _) = exported(&document, "a.nc", |o| {
        (o.millimetres_per_pixel, o.feed, o.offset) = (Some(0.5), Some(250.0), Some(2.0));
        (o.tool_on, o.tool_off) = (Some("M4 S900\nG4 P1".to_owned()), Some("G0 Z5".to_owned()));
    })
    .unwrap();
    let expected = "(Hodo: units mm, feed 250.0 mm/min)|G21|G91.1|G90|G17|G94|G40|F250.0|G0 Z5|\
        (path 0: =1+1 <b>&\"x\", [_]__0_M3 __)|G0 X-1.0 Y0.0|M4 S900|G4 P1|\
        G3 X0.0 Y-1.0 I1.0 J0.0 F250.0|G1 X5.0 Y-1.0|G3 X6.0 Y0.0 I0.0 J1.0|G1 X6.0 Y5.0|\
        G3 X5.0 Y6.0 I-1.0 J0.0|G1 X0.0 Y6.0|G3 X-1.0 Y5.0 I0.0 J-1.0|G1 X-1.0 Y0.0|G0 Z5|M5|M2|";
    assert_eq!(program.replace('\n', "|"), expected);
}
