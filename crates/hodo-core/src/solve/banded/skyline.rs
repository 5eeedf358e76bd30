//! A symmetric matrix whose rows start at their first entry that is not zero, and its LDLᵀ factors.
//!
//! Factoring fills in nothing left of those starts. A band costs time linear in its length, and
//! so does a band with the few long rows that close a loop.

#[derive(Clone)]
pub(super) struct Skyline {
    /// Where each row starts in `values`, and where the last one ends. Rows end on the diagonal.
    starts: Vec<usize>,
    values: Vec<f64>,
}

impl Skyline {
    /// Zero, with room in each row from the column `first[row]`.
    pub fn new(first: &[usize]) -> Self {
        let mut starts = vec![0];
        for (row, first) in first.iter().enumerate() {
            starts.push(starts[row] + row + 1 - first);
        }
        Self { values: vec![0.0; starts[first.len()]], starts }
    }

    fn size(&self) -> usize {
        self.starts.len() - 1
    }

    /// Adds to an entry and its mirror image.
    #[inline]
    pub fn add(&mut self, a: usize, b: usize, value: f64) {
        self.values[self.starts[a.max(b) + 1] - 1 - a.abs_diff(b)] += value;
    }

    /// Replaces the matrix by L and 1/D, and counts its negative eigenvalues.
    /// `None` if a pivot vanishes.
    pub fn factor(&mut self) -> Option<usize> {
        let mut negatives = 0;
        for i in 0..self.size() {
            let (done, rest) = self.values.split_at_mut(self.starts[i]);
            let width = self.starts[i + 1] - self.starts[i] - 1;
            let (row, diagonal) = rest[..=width].split_at_mut(width);
            let ends = &self.starts[i - width..=i];
            for (k, ends) in ends.windows(2).enumerate() {
                let other = &done[ends[0]..ends[1] - 1];
                let shared = other.len().min(k);
                row[k] -= dot(&row[k - shared..k], &other[other.len() - shared..]);
            }
            let mut pivot = diagonal[0];
            for (entry, end) in row.iter_mut().zip(&ends[1..]) {
                let multiplier = *entry * done[end - 1];
                pivot -= multiplier * *entry;
                *entry = multiplier;
            }
            if !pivot.is_normal() {
                return None;
            }
            negatives += usize::from(pivot < 0.0);
            diagonal[0] = pivot.recip();
        }
        Some(negatives)
    }

    /// After [`factor`](Self::factor), solves in place. Any further entries of `x` stay.
    pub fn solve(&self, x: &mut [f64]) {
        let row = |i: usize| &self.values[self.starts[i]..self.starts[i + 1] - 1];
        for i in 0..self.size() {
            x[i] -= dot(row(i), &x[i - row(i).len()..i]);
        }
        for (x, end) in x.iter_mut().zip(&self.starts[1..]) {
            *x *= self.values[end - 1];
        }
        for i in (0..self.size()).rev() {
            let (row, known) = (row(i), x[i]);
            for (x, entry) in x[i - row.len()..i].iter_mut().zip(row) {
                *x -= entry * known;
            }
        }
    }
}

#[inline]
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[cfg(test)]
mod tests {
    use nalgebra::{DMatrix, DVector};

    use super::*;

    #[test]
    fn it_solves_and_counts_as_a_dense_matrix_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        for size in 1..30 {
            let first: Vec<_> = (0..size).map(|row| rng.usize(..=row)).collect();
            let (mut sparse, mut dense) = (Skyline::new(&first), DMatrix::zeros(size, size));
            for (i, j) in (0..size).flat_map(|i| (first[i]..=i).map(move |j| (i, j))) {
                let value =
                    (rng.f64() - 0.5) + if i == j { [-9.0, 9.0][rng.usize(..2)] } else { 0.0 };
                sparse.add(j, i, value);
                (dense[(i, j)], dense[(j, i)]) = (value, value);
            }
            let negatives = dense.symmetric_eigenvalues().iter().filter(|e| **e < 0.0).count();
            assert_eq!(sparse.factor(), Some(negatives));
            let load = DVector::from_fn(size, |_, _| rng.f64());
            let mut x = load.clone();
            sparse.solve(x.as_mut_slice());
            assert!((dense * x - load).norm() < 1e-13);
        }
    }
}
