use super::{Vector, dot};

/// A gradient that leaves less than this outside the span of those before it adds nothing.
const DEPENDENT: f64 = 1e-9;

/// The QR factors of the gradients of some constraints, without the dependent ones.
///
/// Locks often overlap: a taut curve's tangents are already held by its ends and length.
pub(super) struct QrFactors {
    /// Orthogonal.
    axes: [Vector; 8],
    /// One over the squared length of each.
    weights: [f64; 8],
    /// Each gradient in terms of the axes before its own.
    parts: [[f64; 8]; 8],
    /// The constraint that each gradient came from.
    owners: [usize; 8],
    /// The shortest step that brings the linearised constraints to zero.
    pub correction: Vector,
    count: usize,
}

impl QrFactors {
    pub fn new() -> Self {
        let zero = Vector::zeros();
        Self {
            axes: [zero; 8],
            weights: [0.0; 8],
            parts: [[0.0; 8]; 8],
            owners: [0; 8],
            correction: zero,
            count: 0,
        }
    }

    /// Forgets every constraint.
    pub fn clear(&mut self) {
        (self.count, self.correction) = (0, Vector::zeros());
    }

    /// Takes in the constraint with the index `owner`, by modified Gram–Schmidt.
    #[inline]
    pub fn push(&mut self, owner: usize, value: f64, gradient: &Vector) {
        let (k, mut rest) = (self.count, *gradient);
        let Some(parts) = self.parts.get_mut(k) else { return };
        for ((axis, weight), part) in self.axes[..k].iter().zip(self.weights).zip(parts) {
            *part = dot(axis, &rest) * weight;
            rest -= axis * *part;
        }
        let square = dot(&rest, &rest);
        if square > DEPENDENT * DEPENDENT {
            (self.axes[k], self.weights[k], self.owners[k]) = (rest, 1.0 / square, owner);
            self.correction -= rest * ((value + dot(gradient, &self.correction)) * self.weights[k]);
            self.count += 1;
        }
    }

    /// An orthonormal basis of the directions within `mask` that keep the constraints, and its size.
    pub fn tangents(&self, mask: &Vector) -> ([Vector; 8], usize) {
        let factors = || self.axes[..self.count].iter().zip(self.weights);
        // The squared length of what is left of each coordinate axis.
        let mut left = factors().fold(*mask, |left, (axis, w)| left - axis.component_mul(axis) * w);
        let (mut basis, count) =
            ([Vector::zeros(); 8], (mask.sum() as usize).saturating_sub(self.count));
        for k in 0..count {
            let (i, square) = left.argmax();
            let known = factors().chain(basis[..k].iter().map(|axis| (axis, 1.0)));
            let rest =
                known.fold(Vector::ith(i, 1.0), |rest, (axis, w)| rest - axis * (axis[i] * w));
            basis[k] = rest * square.sqrt().recip();
            left -= basis[k].component_mul(&basis[k]);
        }
        (basis, count)
    }

    /// Each constraint with the multiple of its gradient that best cancels `gradient`.
    pub fn multipliers(&self, gradient: &Vector) -> impl Iterator<Item = (usize, f64)> + use<> {
        let mut multipliers = [0.0; 8];
        for k in (0..self.count).rev() {
            let later: f64 = (k + 1..self.count).map(|j| self.parts[j][k] * multipliers[j]).sum();
            multipliers[k] = -(dot(&self.axes[k], gradient) * self.weights[k] + later);
        }
        self.owners.into_iter().zip(multipliers).take(self.count)
    }
}
