//! A symmetric matrix whose rows start at their first entry that is not zero, and its LDLᵀ factors.
//!
//! Factoring fills in nothing left of those starts. A band costs time linear in its length, and
//! so does a band with the few long rows that close a loop.
//!
//! The entries are kept in blocks of 2 × 2, as most are the parts of a complex number. That is three
//! times as quick, because the loops over single entries would be so short.

type Block = [[f64; 2]; 2];

#[derive(Clone)]
pub(super) struct Skyline {
    /// Where each row of blocks starts, and where the last one ends. Rows end on the diagonal.
    starts: Vec<usize>,
    /// Of a block on the diagonal, only the lower half counts until it is factored.
    blocks: Vec<Block>,
}

impl Skyline {
    /// Zero, with room in each row from the column `first[row]`. The size is even.
    pub fn new(first: &[usize]) -> Self {
        let mut starts = vec![0];
        for (row, first) in first.as_chunks::<2>().0.iter().enumerate() {
            starts.push(starts[row] + row + 1 - first[0].min(first[1]) / 2);
        }
        Self { blocks: vec![Block::default(); starts[first.len() / 2]], starts }
    }

    /// Adds to an entry and its mirror image.
    #[inline]
    pub fn add(&mut self, a: usize, b: usize, value: f64) {
        let (row, column) = (a.max(b), a.min(b));
        let at = self.starts[row / 2 + 1] - 1 - (row / 2 - column / 2);
        self.blocks[at][row % 2][column % 2] += value;
    }

    /// Replaces the matrix by L and D⁻¹, and counts its negative eigenvalues.
    /// `None` if a pivot is singular.
    pub fn factor(&mut self) -> Option<usize> {
        let mut negatives = 0;
        for i in 0..self.starts.len() - 1 {
            let (done, rest) = self.blocks.split_at_mut(self.starts[i]);
            let width = self.starts[i + 1] - self.starts[i] - 1;
            let (row, diagonal) = rest[..=width].split_at_mut(width);
            let ends = &self.starts[i - width..=i];
            for (k, ends) in ends.windows(2).enumerate().skip(1) {
                let pairs = row[..k].iter().rev().zip(done[ends[0]..ends[1] - 1].iter().rev());
                row[k] = pairs.fold(row[k], |sum, (own, other)| less(sum, times(own, other)));
            }
            let mut pivot = diagonal[0];
            for (block, end) in row.iter_mut().zip(&ends[1..]) {
                let multiplier = times(block, &done[end - 1]);
                pivot = less(pivot, times(&multiplier, block));
                *block = multiplier;
            }
            let [[a, _], [b, c]] = pivot;
            let determinant = a * c - b * b;
            if !determinant.is_normal() {
                return None;
            }
            negatives += if determinant < 0.0 { 1 } else { 2 * usize::from(a < 0.0) };
            diagonal[0] = [[c, -b], [-b, a]].map(|row| row.map(|x| x / determinant));
        }
        Some(negatives)
    }

    /// After [`factor`](Self::factor), solves in place. Any further entry of `x` stays.
    pub fn solve(&self, x: &mut [f64]) {
        let (x, _) = x.as_chunks_mut::<2>();
        let rows =
            self.starts.windows(2).map(|ends| &self.blocks[ends[0]..ends[1] - 1]).enumerate();
        for (i, row) in rows.clone() {
            let mut sum = x[i];
            for (block, known) in row.iter().zip(&x[i - row.len()..i]) {
                sum = [0, 1].map(|k| sum[k] - (block[k][0] * known[0] + block[k][1] * known[1]));
            }
            x[i] = sum;
        }
        for (x, end) in x.iter_mut().zip(&self.starts[1..]) {
            *x = self.blocks[end - 1].map(|row| row[0] * x[0] + row[1] * x[1]);
        }
        for (i, row) in rows.rev() {
            let known = x[i];
            for (x, block) in x[i - row.len()..i].iter_mut().zip(row) {
                *x = [0, 1].map(|k| x[k] - (block[0][k] * known[0] + block[1][k] * known[1]));
            }
        }
    }
}

/// a·bᵀ.
#[inline(always)]
fn times(a: &Block, b: &Block) -> Block {
    a.map(|u| b.map(|v| u[0] * v[0] + u[1] * v[1]))
}

#[inline(always)]
fn less(a: Block, b: Block) -> Block {
    [0, 1].map(|j| [0, 1].map(|k| a[j][k] - b[j][k]))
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
        for size in (2..40).step_by(2) {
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
