//! Envelopes against dense sampling of their families.

use fastrand::Rng;

use super::Align;
use crate::envelope::region::encloses;
use crate::modify::tests::{methods, parameters};
use crate::samples::{self, assorted, c};
use crate::{Bound, Complex, Method, Modification, NoSolution, Parameter, Region, Segment};

/// Points sorted into square cells, to find those within a cell's width of a point.
struct Cloud {
    width: f64,
    cells: Vec<Vec<Complex>>,
}

impl Cloud {
    /// The grid wraps round after this many cells.
    const SIDE: i64 = 256;

    fn new(width: f64, points: impl IntoIterator<Item = Complex>) -> Self {
        let mut cloud = Self { width, cells: vec![Vec::new(); (Self::SIDE * Self::SIDE) as usize] };
        for point in points {
            let own = cloud.cells_around(point)[4];
            cloud.cells[own].push(point);
        }
        cloud
    }

    fn cells_around(&self, p: Complex) -> [usize; 9] {
        let [x, y] = [p.re, p.im].map(|x| (x / self.width).floor() as i64);
        let wrap = |x: i64, step: usize| (x + step as i64 - 1).rem_euclid(Self::SIDE);
        std::array::from_fn(|k| (wrap(x, k % 3) * Self::SIDE + wrap(y, k / 3)) as usize)
    }

    fn is_near(&self, p: Complex) -> bool {
        let mut around = self.cells_around(p).into_iter().flat_map(|k| &self.cells[k]);
        around.any(|q| (p - q).norm_sqr() <= self.width * self.width)
    }

    fn remove_near(&mut self, p: Complex) {
        for k in self.cells_around(p) {
            self.cells[k].retain(|q| (p - q).norm_sqr() > self.width * self.width);
        }
    }
}

fn contains(region: &Region, point: Complex) -> bool {
    region.polygons().iter().flatten().filter(|ring| encloses(ring, point)).count() % 2 == 1
}

/// Points along the outline, no further apart than `spacing`.
fn outline(region: &Region, spacing: f64) -> Vec<Complex> {
    let mut points = Vec::new();
    for ring in region.polygons().iter().flatten() {
        for (a, b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            let steps = ((b - a).norm() / spacing).ceil() as u32;
            points.extend((0..steps).map(|i| a + (b - a) * f64::from(i) / f64::from(steps)));
        }
    }
    points
}

fn aligned(base: &Segment, modification: &Modification, align: Align) -> Vec<Segment> {
    let solutions = modification.solve(base).unwrap_or_default();
    solutions.iter().map(|s| s.segment.translated(align.shift(base, &s.segment))).collect()
}

/// Checks both promises of an envelope, and says whether there was one.
fn check(base: &Segment, modification: &Modification, parameter: Parameter, align: Align) -> bool {
    let (length, mut rng) = (base.arc_length(), Rng::with_seed(0));
    let case = format!("{base:?}\n{modification:?} {parameter:?} {align:?}");
    let members = modification.members(base, parameter, align, 601);
    let Ok(region) = modification.envelope(base, parameter, align) else {
        assert!(members.is_empty(), "{case}");
        return false;
    };
    let rim = Cloud::new(0.001 * length, outline(&region, 0.0002 * length));
    for member in members.into_iter().chain(aligned(base, modification, align)) {
        for t in [1.0, rng.f64(), rng.f64(), rng.f64(), rng.f64()] {
            let point = member.point(t);
            assert!(rim.is_near(point) || contains(&region, point), "left out at {t}: {case}");
        }
    }

    let mut far = outline(&region, 0.005 * length);
    let inside =
        (0..2000).map(|_| (far[rng.usize(..far.len())] + far[rng.usize(..far.len())]) / 2.0);
    let inside: Vec<_> = inside.filter(|point| contains(&region, *point)).collect();
    far.extend(inside);
    // Where solutions meet they move ever faster, and only far denser members come near.
    for count in [151, 1501, 20_001] {
        let mut members = modification.members(base, parameter, align, count);
        if let (Method::Ends { .. }, Parameter::Phase(0)) = (&modification.method, parameter) {
            // A straight line has solutions in two directions only, which even steps miss.
            for phi in [0.0, std::f64::consts::PI].map(|turn| base.tangent(0.0).arg() / 2.0 + turn)
            {
                let along =
                    Modification::new(modification.method.with(parameter, phi), modification.bound);
                members.extend(aligned(base, &along, align));
            }
        }
        let mut probes = Cloud::new(0.005 * length, far.iter().copied());
        for points in members.iter().map(Segment::control_points) {
            let phase = rng.f64();
            let ts = (0..=400).map(|i| ((f64::from(i) + phase) / 400.0).min(1.0));
            ts.for_each(|t| probes.remove_near(points.point(t)));
        }
        far = probes.cells.into_iter().flatten().collect();
        if far.is_empty() {
            return true;
        }
    }
    panic!("{} points are far from every member: {case}", far.len());
}

#[test]
fn every_envelope_holds_its_members_and_little_else() {
    let (mut rng, mut checked) = (Rng::with_seed(1), 0);
    let examples =
        [samples::example_4(), samples::example_5(), samples::example_6(), samples::straight()];
    for base in examples.into_iter().chain(assorted(31, 15)) {
        let delta = base.preimage.norm() * [0.25, 0.25, 0.05][rng.usize(..3)];
        for method in methods(&mut rng, &base, 0.9 * delta) {
            let bound = [Bound::within(delta), Bound::on(delta)][rng.usize(..2)];
            let align = [Align::Start, Align::Centroid][rng.usize(..2)];
            let parameter = rng.choice(parameters(&method)).unwrap();
            checked +=
                usize::from(check(&base, &Modification::new(method, bound), parameter, align));
        }
    }
    assert!(checked > 120, "{checked}");
}

#[test]
fn a_family_round_a_loop_has_a_hole_and_no_slivers() {
    // The ends of this curve are 1 apart, so moving them by more closes its bay.
    let base = samples::example_5();
    let modification = Modification::new(Method::Tangents { r: 0.6, phi: vec![0.0] }, Bound::OFF);
    let region = modification.envelope(&base, Parameter::Phase(0), Align::Start).unwrap();
    let rings: Vec<_> = region.polygons().iter().map(Vec::len).collect();
    assert_eq!(rings, [2]);
    assert!(check(&base, &modification, Parameter::Phase(0), Align::Start));
}

#[test]
fn a_family_without_area_is_a_thin_band() {
    // Stretching w = 10 by up to 0.5 slides the end out to 110.25.
    let line = samples::straight();
    let stretch =
        Modification::new(Method::Tangents { r: 0.1, phi: vec![0.0] }, Bound::within(0.5));
    let region = stretch.envelope(&line, Parameter::Amount, Align::Start).unwrap();
    assert!(contains(&region, c(110.2, 0.0)) && !contains(&region, c(110.3, 0.0)));
    assert!(region.area() < 0.001 * 100.0 * 110.25);
    let still = Modification::new(Method::Tangents { r: 0.0, phi: vec![0.0] }, Bound::OFF);
    assert!(check(&samples::example_4(), &still, Parameter::Phase(0), Align::Start));
}

#[test]
fn a_family_without_members_gives_the_reason() {
    let modification = Modification::new(Method::EndsTangents { r: vec![0.1] }, Bound::within(0.2));
    let reason = |parameter| modification.envelope(&samples::example_2(), parameter, Align::Start);
    assert!(matches!(reason(Parameter::Amount), Err(NoSolution::Degree(_))));
    assert!(matches!(reason(Parameter::Phase(0)), Err(NoSolution::BadParameter(_))));
}

#[test]
fn solutions_in_a_narrow_window_of_a_fixed_gamma_are_found() {
    let w = [
        c(-0.6411445840959422, 0.016354269477518724),
        c(-0.308088366840223, -0.07819441568989095),
        c(0.0, 0.0),
    ];
    let method = Method::Length { add: 1.0, fixed: vec![(4, -0.012863377728127602), (2, -0.0238)] };
    let modification = Modification::new(method, Bound::on(0.09185174336537417));
    assert!(check(&samples::from_origin(&w), &modification, Parameter::Gamma(2), Align::Centroid));
}

#[test]
fn a_small_loop_of_solutions_is_found_for_a_fixed_gamma() {
    let w = [c(-8.3589, -4.1704), c(-10.1303, -1.1829), c(4.3965, 0.7023), c(0.0, 0.0)];
    let method = Method::Length { add: 0.44083, fixed: [2, 0, 4, 6].map(|k| (k, 0.0)).to_vec() };
    let modification = Modification::new(method, Bound::within(1.3177));
    assert!(check(&samples::from_origin(&w), &modification, Parameter::Gamma(2), Align::Start));
}

#[test]
fn solutions_in_a_narrow_window_of_added_length_are_found() {
    let heading = c(0.622584, -0.153716);
    let line = samples::from_origin(&[1.0, 1.306619, 1.712453].map(|speed| heading * speed));
    let method = Method::Length { add: 0.0019118, fixed: vec![(1, -0.0025214), (3, 0.0083128)] };
    let modification = Modification::new(method, Bound::within(0.0869194));
    assert!(check(&line, &modification, Parameter::Amount, Align::Start));
}

#[test]
fn a_draft_is_within_three_times_the_bounds_of_its_members() {
    let (base, mut rng) = (samples::example_4(), Rng::with_seed(9));
    let length = base.arc_length();
    for method in [
        Method::Tangents { r: 0.25, phi: vec![0.8] },
        Method::TangentsLegendre { r: 0.1, phi: vec![0.8] },
        Method::Ends { r: 0.1, phi: 0.8, twist: 0.0 },
    ] {
        let (how, swept) = (Modification::new(method, Bound::within(0.25)), Parameter::Phase(0));
        let region = how.envelope_in(crate::Detail::Draft, &base, swept, Align::Start).unwrap();
        let rim = Cloud::new(0.003 * length, outline(&region, 0.0002 * length));
        let members = how.members(&base, swept, Align::Start, 601);
        let points = members.iter().flat_map(|m| (0..=200).map(|i| m.point(f64::from(i) / 200.0)));
        let near = Cloud::new(0.015 * length, points);
        assert!(outline(&region, 0.005 * length).into_iter().all(|point| near.is_near(point)));
        for point in members.iter().map(|member| member.point(rng.f64())) {
            assert!(rim.is_near(point) || contains(&region, point), "{how:?}");
        }
    }
}
