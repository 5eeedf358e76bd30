//! Reshapes a curve in eight directions, each time so that no point can move more than 0.5.
//!
//! `cargo run -p hodo-core --example within_tolerance`

use std::error::Error;

use hodo_core::{Bound, Change, Complex, Method, Modification, Segment};

fn main() -> Result<(), Box<dyn Error>> {
    let [start, end] = [Complex::ZERO, Complex::new(100.0, 0.0)];
    let curve = Segment::hermite(start, Complex::new(80.0, 90.0), end, Complex::new(80.0, -90.0));
    let bound = Bound::on(Bound::delta_for(&curve, 0.5));

    println!("   φ  largest move  added length");
    for degrees in (0..360).step_by(45) {
        let method = Method::Tangents { r: 1.0, phi: vec![f64::from(degrees).to_radians()] };
        let solutions = Modification::new(method, bound).solve(&curve)?;
        let change = Change::between(&curve, &solutions[0].segment);
        println!("{degrees:3}° {:13.4} {:13.4}", change.displacement, change.added_length);
    }
    Ok(())
}
