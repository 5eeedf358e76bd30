//! A point or a complex number as it is stored.

use hodo_core::Complex;

pub(super) type Pair = [f64; 2];

pub(super) fn pair(z: Complex) -> Pair {
    [z.re, z.im]
}

pub(super) fn complex([re, im]: Pair) -> Complex {
    Complex::new(re, im)
}
