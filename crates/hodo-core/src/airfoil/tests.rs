use fastrand::Rng;

use super::*;
use crate::samples::c;
use crate::{Join, Node, Segment, Similarity};

/// On each side. With so many, the spline is the section to a millionth.
const STEPS: i32 = 160;

/// The thickness form of NACA's four-digit series, stood upright on a parabolic mean line.
fn section(thickness: f64, camber: f64, is_sharp: bool) -> Path {
    let last = if is_sharp { 0.1036 } else { 0.1015 };
    let node = |i: i32| {
        let x = (1.0 - (PI * f64::from(i) / f64::from(STEPS)).cos()) / 2.0;
        let form = 0.2969 * x.sqrt() - x * (0.126 + x * (0.3516 - x * (0.2843 - x * last)));
        let point =
            c(x, 4.0 * camber * x * (1.0 - x) - f64::from(i.signum()) * 5.0 * thickness * form);
        if i.abs() == STEPS { Node::Corner(point) } else { Node::Smooth(point) }
    };
    Path::through(&Vec::from_iter((-STEPS..STEPS + i32::from(!is_sharp)).map(node)), true).unwrap()
}

#[test]
fn a_naca_section_has_its_published_measures_in_any_position() {
    let mut rng = Rng::with_seed(3);
    for case in 0..24 {
        let (size, turn) = (10f64.powi(rng.i32(-3..5)), rng.f64() * 2.0 * PI);
        let place =
            Similarity::rotation(turn, c(3.0, 1.0)).then(Similarity::scaling(size, c(-2.0, 5.0)));
        let mut path = section(0.12, 0.02, false).transformed(place);
        if case % 3 == 0 {
            path = Path::new(path.segments()[..2 * STEPS as usize].to_vec(), false).unwrap();
        }
        let path = if case % 2 == 0 { path.reversed() } else { path };
        let found = Airfoil::new(&path).unwrap().measures();
        // The form is 1.0003 times its nominal thickness at 30 %. Its nose radius is 1.1019·t².
        assert!((found.chord / size - 1.0).abs() < 1e-6);
        assert!(
            (found.thickness - 0.120_035).abs() < 2e-6 && (found.thickness_at - 0.3).abs() < 1e-3
        );
        assert!((found.camber * turn.cos().signum() - 0.02).abs() < 5e-6, "{found:?}");
        assert!((found.camber_at - 0.5).abs() < 1e-3 && (found.tail_gap - 0.00252).abs() < 1e-8);
        assert!((found.nose_radius / (1.1019 * 0.0144) - 1.0).abs() < 0.05, "{found:?}");
    }
}

#[test]
fn a_new_thickness_or_camber_gives_the_other_member_of_the_family() {
    for (from, to) in
        [([0.12, 0.02], [0.09, 0.02]), ([0.12, 0.02], [0.12, -0.03]), ([0.08, 0.0], [0.15, 0.04])]
    {
        let (old, wanted) = (section(from[0], from[1], true), section(to[0], to[1], true));
        let aim = Airfoil::new(&wanted).unwrap().measures();
        let new = Airfoil::new(&old).unwrap().reshaped(aim.thickness, aim.camber, &[]).unwrap();
        for (index, t) in [(0, 0.0), (old.segments().len() - 1, 1.0)] {
            let [found, right] = [&new, &wanted].map(|path| path.segments()[index].tangent(t));
            assert!((found - right).norm() < 1e-4, "the tail heads {found}, not {right}");
        }
        for node in 0..old.node_count() {
            assert!((new.node(node).unwrap() - wanted.node(node).unwrap()).norm() < 1e-5);
            assert_eq!(
                new.join(node),
                Some(if node == 0 { Join::Corner } else { Join::Curvature })
            );
        }
    }
}

#[test]
fn a_fixed_point_beside_the_nose_stays() {
    let old = section(0.12, 0.02, false);
    let (foil, pin) = (Airfoil::new(&old).unwrap(), old.node(157).unwrap());
    let new = foil.reshaped(0.13, 0.02, &[pin]).unwrap();
    assert!((new.node(157).unwrap() - pin).norm() < 1e-14);
    assert!((Airfoil::new(&new).unwrap().measures().camber - 0.02).abs() < 1e-7);
    for (thickness, camber) in [(0.0, 0.0), (f64::NAN, 0.0), (0.7, 0.0), (0.1, f64::NAN)] {
        assert!(foil.reshaped(thickness, camber, &[]).is_err());
    }
}

#[test]
fn points_run_in_seligs_order_and_crowd_at_both_ends() {
    for is_sharp in [true, false] {
        let path = section(0.12, 0.02, is_sharp).reversed();
        let points = Airfoil::new(&path).unwrap().points(121);
        let step = |i: usize| (points[i + 1] - points[i]).norm();
        assert!(points.len() == 121 && points[60].norm() < 1e-4 && points[30].im > points[90].im);
        assert!([0, 59, 60, 119].iter().all(|&i| step(i) < step(30) / 20.0));
        let gap = if is_sharp { 0.0 } else { 0.00252 };
        assert!(((points[0] - points[120]).norm() - gap).abs() < 1e-9);
    }
}

#[test]
fn other_shapes_are_refused() {
    let polygon =
        |points: &[(f64, f64)]| Vec::from_iter(points.iter().map(|&(x, y)| Node::Corner(c(x, y))));
    let ellipse = |height: f64| {
        let point = |i| Complex::cis(f64::from(i) * PI / 12.0);
        Vec::from_iter((0..24).map(point).map(|p| Node::Smooth(c(p.re, height * p.im))))
    };
    let (bar, wedge) =
        ([(0.0, 0.0), (9.0, 0.0), (9.0, 1.0), (0.0, 1.0)], [(0.0, 1.0), (0.0, -1.0), (9.0, 0.0)]);
    for nodes in [ellipse(1.0), ellipse(0.2), polygon(&bar), polygon(&wedge)] {
        assert!(Airfoil::new(&Path::through(&nodes, true).unwrap()).is_err(), "{nodes:?}");
    }
    assert!(Airfoil::new(&Path::through(&ellipse(0.2)[..13], false).unwrap()).is_err());
    assert!(Airfoil::new(&Segment::line(c(0.0, 0.0), c(1.0, 0.0)).into()).is_err());
    for path in crate::samples::paths(4, 200) {
        // Whatever is taken for one has to give numbers.
        let measures = Airfoil::new(&path).map(|foil| foil.measures());
        assert!(measures.iter().all(|m| (m.thickness + m.camber + m.nose_radius).is_finite()));
    }
}

#[test]
fn a_plate_or_a_fin_that_tapers_to_both_ends_is_no_airfoil() {
    let refusal = |points: &[(f64, f64)]| {
        let nodes = Vec::from_iter(points.iter().map(|&(x, y)| Node::Corner(c(x, y))));
        Airfoil::new(&Path::through(&nodes, true).unwrap()).unwrap_err().to_string()
    };
    let mut plate = vec![(0.0, 10.0), (10.0, 0.0), (150.0, 0.0), (160.0, 10.0)];
    plate.extend((0..9).map(f64::from).map(|k| (160.0 - 20.0 * k, 70.0 + k * (8.0 - k))));
    assert!(refusal(&plate).contains("not an airfoil"));
    let upper = [(100.0, 0.0), (50.0, 5.0), (40.0, 16.0), (30.0, 6.0), (10.0, 4.0)];
    let fin = [&upper[..], &[(0.0, 0.0), (10.0, -4.0), (50.0, -5.0)]].concat();
    assert!(refusal(&fin).contains("bends sharply"));
}
