//! Linear equations in the lengths of atoms.

/// A weight below this is rounding.
const NOTHING: f64 = 1e-12;

/// The lengths, each times its weight, add up to `total`.
#[derive(Clone, Debug)]
pub(super) struct Sum {
    pub weights: Vec<f64>,
    pub total: f64,
    /// The largest length of a span that went into it, to which its rounding is relative.
    pub size: f64,
    /// How much of each rule's own equation this one is made of.
    pub mix: Vec<f64>,
}

/// Some sums, combined so that the free lengths are eliminated from as many as can be.
#[derive(Default)]
pub(super) struct Reduced {
    /// These can be met by the free lengths, whatever the others are.
    pub solvable: Vec<Sum>,
    /// These have no free length left.
    pub binding: Vec<Sum>,
}

impl Sum {
    pub fn at(&self, lengths: &[f64]) -> f64 {
        self.weights.iter().zip(lengths).map(|(weight, length)| weight * length).sum()
    }

    /// Whether it is met, to a share of its size.
    pub fn is_met(&self, lengths: &[f64], share: f64) -> bool {
        (self.at(lengths) - self.total).abs() <= share * self.size
    }

    pub fn rules(&self) -> impl Iterator<Item = usize> {
        (0..self.mix.len()).filter(|&rule| self.mix[rule] != 0.0)
    }

    fn subtract(&mut self, factor: f64, other: &Self) {
        if factor == 0.0 {
            return;
        }
        let weights = self.weights.iter_mut().chain(&mut self.mix);
        for (weight, other) in weights.zip(other.weights.iter().chain(&other.mix)) {
            *weight =
                Some(*weight - factor * other).filter(|left| left.abs() > NOTHING).unwrap_or(0.0);
        }
        (self.total, self.size) = (self.total - factor * other.total, self.size.max(other.size));
    }
}

/// Gaussian elimination. The weights that come out depend on no length, so a drag gets the same
/// conditions in every frame.
pub(super) fn reduce(sums: &[Sum], is_free: impl Fn(usize) -> bool) -> Reduced {
    let (mut reduced, mut pivots) = (Reduced::default(), Vec::<usize>::new());
    for mut sum in sums.iter().cloned() {
        for (earlier, &pivot) in reduced.solvable.iter().zip(&pivots) {
            sum.subtract(sum.weights[pivot] / earlier.weights[pivot], earlier);
        }
        let free = (0..sum.weights.len()).filter(|&k| sum.weights[k] != 0.0 && is_free(k));
        match free.max_by(|&a, &b| sum.weights[a].abs().total_cmp(&sum.weights[b].abs())) {
            Some(pivot) => {
                pivots.push(pivot);
                reduced.solvable.push(sum);
            }
            None => reduced.binding.push(sum),
        }
    }
    reduced
}

/// The lengths that meet some independent sums with the least Σ change²/give. One with no give stays.
pub(super) fn nearest(mut sums: Vec<Sum>, mut lengths: Vec<f64>, gives: &[f64]) -> Vec<f64> {
    let product = |a: &Sum, b: &Sum| -> f64 {
        a.weights.iter().zip(&b.weights).zip(gives).map(|((a, b), give)| a * b * give).sum()
    };
    while let Some(sum) = sums.pop() {
        let square = product(&sum, &sum);
        sums.iter_mut().for_each(|other| other.subtract(product(other, &sum) / square, &sum));
        let step = (sum.total - sum.at(&lengths)) / square;
        for ((length, weight), give) in lengths.iter_mut().zip(&sum.weights).zip(gives) {
            *length += step * weight * give;
        }
    }
    lengths
}
