//! The paper's examples, with its misprints corrected.

use std::f64::consts::FRAC_PI_4;

use super::solve;
use crate::samples::{c, example_4, example_5, example_6};
use crate::{Bound, Change, Complex, Method, Modification, Parameter, Segment, Solution};

#[track_caller]
fn assert_near(found: f64, expected: f64, digits: i32) {
    assert!((found - expected).abs() <= 0.51 * 10f64.powi(-digits), "{found} is not {expected}");
}

/// The rows of `found` are those of `expected`, in any order.
#[track_caller]
fn assert_same_rows(found: Vec<Vec<f64>>, expected: &[Vec<f64>], tolerance: f64) {
    assert_eq!(found.len(), expected.len(), "{found:?}");
    for row in expected {
        let matches =
            |other: &Vec<f64>| other.iter().zip(row).all(|(a, b)| (a - b).abs() < tolerance);
        assert!(found.iter().any(matches), "{row:?} is not in {found:?}");
    }
}

fn change(base: &Segment, solution: &Solution) -> crate::Polynomial {
    &solution.segment.preimage.polynomial() - &base.preimage.polynomial()
}

#[test]
fn example_4_in_bernstein_form() {
    let expected = [
        [0.25245, 0.29691, 0.66255],
        [0.25661, 0.30096, 0.69418],
        [0.29620, 0.29884, 0.72556],
        [0.39083, 0.28626, 0.76179],
    ];
    for (k, [r, centred, plain]) in expected.into_iter().enumerate() {
        let method = Method::Tangents { r: 1.0, phi: vec![k as f64 * FRAC_PI_4] };
        let [found] = &solve(&example_4(), method, Bound::on(0.25)).unwrap()[..] else { panic!() };
        let change = Change::between(&example_4(), &found.segment);
        assert_near(found.method.get(Parameter::Amount).unwrap(), r, 5);
        assert_near(change.centred_distance, centred, 5);
        assert_near(change.distance, plain, 5);
    }
}

#[test]
fn example_4_in_legendre_form() {
    for (k, centred) in [0.19350, 0.22553, 0.23572, 0.22451].into_iter().enumerate() {
        let method = Method::TangentsLegendre { r: 1.0, phi: vec![k as f64 * FRAC_PI_4] };
        let all = solve(&example_4(), method, Bound::on(0.25)).unwrap();
        assert_eq!(all.len(), 4);
        let mut distances = all.iter().map(|s| Change::between(&example_4(), &s.segment));
        assert!(distances.any(|change| (change.centred_distance - centred).abs() < 5.1e-6));
    }
}

#[test]
fn example_5_keeps_the_ends() {
    let method = Method::Ends { r: 0.1, phi: 0.0, twist: 0.0 };
    let all = solve(&example_5(), method, Bound::OFF).unwrap();
    let rho = |s| change(&example_5(), s).legendre().iter().map(|c| c.re).collect();
    let expected = [
        vec![-0.0381738958, -0.0190869479, -0.0904347395],
        vec![0.0348405625, 0.0174202812, 0.0921014061],
    ];
    assert_same_rows(all.iter().map(rho).collect(), &expected, 6e-11);
}

#[test]
fn example_6_keeps_the_ends_and_tangents() {
    let all = solve(&example_6(), Method::EndsTangents { r: vec![0.2] }, Bound::OFF).unwrap();
    let expected =
        [(c(-0.33476348, -0.29109547), 0.102659), (c(-5.05586773, 1.05285093), 1.802944)];
    assert_eq!(all.len(), 2);
    for (found, (inner, norm)) in all.iter().zip(expected) {
        assert!((change(&example_6(), found).bernstein()[1] - inner).norm() < 1e-8);
        assert_near(found.norm, norm, 6);
    }
}

#[test]
fn example_6_reaches_the_bound_at_two_amounts() {
    for (base, [low, high]) in
        [(example_6(), [-0.52962446, 0.47220859]), (example_5(), [-0.31941218, 0.31755319])]
    {
        let on = Modification::new(Method::EndsTangents { r: vec![0.0] }, Bound::on(0.25));
        let amount = |s: &Solution| vec![s.method.get(Parameter::Amount).unwrap()];
        let amounts = on.solve(&base).unwrap().iter().map(amount).collect();
        assert_same_rows(amounts, &[vec![low], vec![high]], 6e-9);
        let range = on.admissible(&base, Parameter::Amount).unwrap();
        assert_near(*range.start(), low, 8);
        assert_near(*range.end(), high, 8);
    }
}

#[test]
fn the_printed_amounts_of_example_6_belong_to_opposite_ends() {
    let on = Modification::new(Method::EndsTangents { r: vec![-1.0, 1.0] }, Bound::on(0.25));
    let last = |s: &Solution| vec![s.method.get(Parameter::Magnitude(1)).unwrap()];
    let amounts = on.solve(&example_5()).unwrap().iter().map(last).collect();
    assert_same_rows(amounts, &[vec![-0.59313245], vec![0.60204179]], 6e-9);
}

#[test]
fn example_7_has_the_printed_basis() {
    let zero = Complex::ZERO;
    let columns = [
        [c(0.048391, 0.998792), zero, c(0.003707, 0.007634)],
        [zero, Complex::ONE, zero],
        [zero, Complex::I, zero],
        [c(-0.148557, 0.003707), zero, c(0.988619, -0.023436)],
        [c(-0.305920, 0.007634), zero, c(-0.023436, 0.951738)],
    ];
    for (found, expected) in
        example_6().preimage.polynomial().orthogonal_basis().iter().zip(columns)
    {
        assert!(found.legendre().iter().zip(expected).all(|(a, b)| (a - b).norm() < 1e-6));
    }
}

/// The three free γ of each solution that adds 0.01 with two γ fixed at zero.
fn free_gammas(base: &Segment, fixed: [usize; 2]) -> Vec<Vec<f64>> {
    let method = Method::Length { add: 0.01, fixed: fixed.map(|k| (k, 0.0)).to_vec() };
    let basis = base.preimage.polynomial().orthogonal_basis();
    let gammas = |solution: &Solution| {
        let free = (0..5).filter(|k| !fixed.contains(k));
        free.map(|k| change(base, solution).inner_product(&basis[k]).re).collect()
    };
    solve(base, method, Bound::OFF).unwrap().iter().map(gammas).collect()
}

#[test]
fn example_7_adds_length() {
    let four = [
        vec![0.0047585463, 0.0671787895, -0.0739213533],
        vec![0.0047585463, -0.0671787895, 0.0739213533],
        vec![-0.0047585271, 0.074073623, 0.067010856],
        vec![-0.0047585271, -0.074073623, -0.067010856],
    ];
    assert_same_rows(free_gammas(&example_6(), [3, 4]), &four, 6e-10);
    let two = [
        vec![-0.032364637, 0.094555975, 0.0034202026],
        vec![0.030467676, -0.094859055, 0.0085720767],
    ];
    assert_same_rows(free_gammas(&example_6(), [1, 2]), &two, 6e-10);
}

#[test]
fn example_8_adds_length() {
    let first = [
        vec![-0.068622784, 0.069792544, -0.020491812],
        vec![0.068681604, -0.069717905, 0.020548745],
    ];
    assert_same_rows(free_gammas(&example_5(), [3, 4]), &first, 6e-10);
    let second = [
        vec![-0.034621641, -0.083559293, -0.042651924],
        vec![0.031439019, 0.083161950, 0.045778578],
    ];
    assert_same_rows(free_gammas(&example_5(), [1, 2]), &second, 6e-10);
}
