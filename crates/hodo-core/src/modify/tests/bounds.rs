//! What every solution must satisfy, under each rule and on every kind of curve.

use fastrand::Rng;

use super::{methods, parameters, solve};
use crate::samples::{self, assorted, c, from_origin};
use crate::{Bound, BoundRule, Change, Method, Modification, NoSolution, Parameter, Segment};

#[test]
fn every_solution_keeps_what_its_method_promises_and_obeys_the_bound() {
    let (mut rng, mut checked) = (Rng::with_seed(1), 0);
    for base in assorted(11, 450) {
        let (length, scale) = (base.arc_length(), base.preimage.norm());
        let size = scale * 10f64.powf(0.3 - 5.0 * rng.f64().powi(2));
        let delta = size * (0.2 + rng.f64());
        for method in methods(&mut rng, &base, size) {
            for bound in [Bound::OFF, Bound::within(delta), Bound::on(delta)] {
                let all = solve(&base, method.clone(), bound).unwrap_or_default();
                assert!(all.is_sorted_by_key(|solution| solution.norm));
                for (k, solution) in all.iter().enumerate() {
                    let case = || format!("{base:?}\n{method:?} {bound:?}\n{solution:?}");
                    let (new, norm) = (solution.segment, solution.norm);
                    let change = Change::between(&base, &new);
                    assert!((change.norm - norm).abs() < 1e-12 * scale, "{}", case());
                    match bound.rule {
                        BoundRule::On => {
                            assert!((norm - delta).abs() < 1e-12 * scale, "{}", case())
                        }
                        BoundRule::Within => assert!(norm < delta + 1e-12 * scale, "{}", case()),
                        BoundRule::Off => assert_eq!(solution.method, method),
                    }
                    if method.keeps().ends {
                        assert!(change.end_drift < 1e-12 * length, "{}", case());
                    }
                    for t in [0.0, 1.0].into_iter().filter(|_| method.keeps().tangents) {
                        let across = (new.preimage.value(t) / base.tangent(t).sqrt()).im;
                        assert!(across.abs() < 1e-12 * scale, "{}", case());
                    }
                    if let Method::Length { .. } | Method::LengthFreeEnds { .. } = method {
                        let add = solution.method.get(Parameter::Amount).unwrap();
                        assert!((change.added_length - add).abs() < 1e-12 * length, "{}", case());
                    }
                    let apart =
                        |other: &crate::Solution| other.segment.preimage.distance(&new.preimage);
                    assert!(all[..k].iter().all(|other| apart(other) > 1e-6 * norm), "{}", case());
                    let again = solve(&base, solution.method.clone(), Bound::OFF).unwrap();
                    assert!(again.iter().any(|other| apart(other) < 1e-7 * scale), "{}", case());
                    checked += 1;
                }
            }
        }
    }
    assert!(checked > 10_000);
}

#[test]
fn the_admissible_range_ends_where_the_smallest_solution_reaches_the_bound() {
    let mut rng = Rng::with_seed(2);
    for base in assorted(12, 90) {
        let delta = base.preimage.norm() * 0.3 * rng.f64();
        for method in methods(&mut rng, &base, delta / 2.0) {
            let smallest = |parameter, value, bound| {
                solve(&base, method.with(parameter, value), bound).map(|all| all[0].norm / delta)
            };
            let within = Modification::new(method.clone(), Bound::within(delta));
            for parameter in parameters(&method) {
                let Some(range) = within.admissible(&base, parameter) else { continue };
                if matches!((&method, parameter), (Method::Length { .. }, Parameter::Gamma(_))) {
                    continue;
                }
                let (low, high) = range.into_inner();
                let case = format!("{base:?} {method:?} {parameter:?}");
                for value in (0..=8).map(|i| low + (high - low) * f64::from(i) / 8.0) {
                    assert!(
                        smallest(parameter, value, Bound::OFF).unwrap_or(0.0) < 1.0 + 1e-9,
                        "{case}"
                    );
                }
                for end in [low, high].into_iter().filter(|end| *end == high || *end < 0.0) {
                    let at_end = smallest(parameter, end, Bound::OFF).unwrap_or(1.0);
                    assert!((at_end - 1.0).abs() < 1e-9, "{case}");
                }
                if let (Parameter::Amount, Ok(all)) =
                    (parameter, solve(&base, method.with(parameter, 1e20), within.bound))
                {
                    assert!(
                        (all[0].method.get(parameter).unwrap() / high - 1.0).abs() < 1e-9,
                        "{case}"
                    );
                }
            }
        }
    }
}

#[test]
fn no_amount_or_no_room_gives_the_base_itself() {
    let mut rng = Rng::with_seed(3);
    for base in assorted(13, 30).into_iter().filter(|base| base.preimage.degree() > 1) {
        for method in methods(&mut rng, &base, 0.0) {
            for bound in [Bound::OFF, Bound::within(0.0), Bound::on(0.0), Bound::within(1.0)] {
                assert_eq!(solve(&base, method.clone(), bound).unwrap()[0].segment, base);
            }
        }
    }
}

#[test]
fn degenerate_curves_get_the_solutions_that_exist_or_a_reason() {
    let line = samples::straight();
    let ends = |phi| Method::Ends { r: 1.0, phi, twist: 0.0 };
    assert!(matches!(solve(&line, ends(0.3), Bound::OFF), Err(NoSolution::Degenerate(_))));
    assert!((solve(&line, ends(0.0), Bound::OFF).unwrap()[0].segment.end() - 100.0).norm() < 1e-12);

    // γ₂² = δS/2 and γ₂γ₃ = −10γ₁ leave two signs free: a bulge to either side, early or late.
    let longer = Method::Length { add: 1.0, fixed: vec![(3, 0.0), (4, 0.0)] };
    let all = solve(&line, longer, Bound::OFF).unwrap();
    assert_eq!(all.len(), 4);
    assert_eq!(all.iter().filter(|s| s.segment.point(0.5).im > 0.0).count(), 2);

    let cubic = samples::example_2();
    for method in [ends(0.3), Method::EndsTangents { r: vec![0.1] }] {
        assert!(matches!(solve(&cubic, method, Bound::OFF), Err(NoSolution::Degree(_))));
    }
    let point = from_origin(&[c(0.0, 0.0); 3]);
    for method in methods(&mut Rng::with_seed(4), &point, 1.0) {
        assert_eq!(solve(&point, method, Bound::OFF), Err(NoSolution::ZeroLength));
    }
}

#[test]
fn bad_parameters_are_refused() {
    let base: Segment = samples::example_4();
    let refused = |method: Method, bound| {
        matches!(solve(&base, method, bound), Err(NoSolution::BadParameter(_)))
    };
    for method in methods(&mut Rng::with_seed(5), &base, 0.1) {
        for bad in [f64::NAN, f64::INFINITY, 1e300] {
            assert!(refused(method.clone(), Bound::within(bad)));
            for parameter in parameters(&method).into_iter().filter(|p| *p != Parameter::Amount) {
                assert!(refused(method.with(parameter, bad), Bound::OFF), "{method:?}");
            }
        }
        assert!(refused(method, Bound::on(-1.0)));
    }
    for method in [
        Method::Bernstein { r: vec![], phi: vec![0.0; 3] },
        Method::Legendre { r: vec![1.0], phi: vec![0.0; 2] },
        Method::Tangents { r: f64::NAN, phi: vec![0.0] },
        Method::TangentsLegendre { r: 1.0, phi: vec![] },
        Method::Ends { r: -1.0, phi: 0.0, twist: 0.0 },
        Method::EndsTangents { r: vec![1.0; 3] },
        Method::Length { add: -1.0, fixed: vec![(3, 0.0), (4, 0.0)] },
        Method::Length { add: 1.0, fixed: vec![(3, 0.0), (3, 0.0)] },
        Method::Length { add: 1.0, fixed: vec![(3, 0.0), (5, 0.0)] },
        Method::Length { add: 1.0, fixed: vec![] },
        Method::LengthFreeEnds { gamma: vec![0.0; 4] },
    ] {
        assert!(refused(method, Bound::OFF));
    }
}
