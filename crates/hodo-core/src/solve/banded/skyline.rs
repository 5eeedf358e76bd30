//! A symmetric matrix whose rows start at their first entry that is not zero, and its LDLᵀ factors.
//!
//! Factoring fills in nothing left of those starts. A band costs time linear in its length, and
//! so does a band with the few long rows that close a loop.
//!
//! The entries are kept in blocks of 2 × 2, as most are the parts of a complex number. That is three
//! times as quick, because the loops over single entries would be so short.

type Block = [[f64; 2]; 2];

/// The entries of a row that closes a loop fade along it. Past so many blocks, those below `FADED`
/// become zero, since arithmetic on subnormal numbers is a hundred times as slow.
const LONG_ROW: usize = 16;
const FADED: f64 = 1e-100;

/// Which entries a matrix has.
pub(super) struct Pattern {
    /// Where each row of blocks starts, and where the last one ends. Rows end on the diagonal.
    starts: Vec<usize>,
    /// The rows that only fill up a block. They have a 1 on the diagonal and nothing else.
    spares: Vec<usize>,
}

#[derive(Clone, Default)]
pub(super) struct Skyline {
    /// Those of its [`Pattern`].
    starts: Vec<usize>,
    /// Of a block on the diagonal, only the lower half counts until it is factored.
    blocks: Vec<Block>,
}

impl Pattern {
    /// With room in each row from the column `first[row]`. The size is even.
    pub fn new(first: &[usize], spares: Vec<usize>) -> Self {
        let mut starts = vec![0];
        for (row, first) in first.as_chunks::<2>().0.iter().enumerate() {
            starts.push(starts[row] + row + 1 - first[0].min(first[1]) / 2);
        }
        Self { starts, spares }
    }

    /// The matrix before anything is added to it.
    pub fn empty(&self) -> Skyline {
        let blocks = vec![Block::default(); self.starts[self.starts.len() - 1]];
        let mut matrix = Skyline { starts: self.starts.clone(), blocks };
        self.spares.iter().for_each(|&at| matrix.add(at, at, 1.0));
        matrix
    }
}

impl Skyline {
    /// Adds to an entry and its mirror image.
    #[inline]
    pub fn add(&mut self, a: usize, b: usize, value: f64) {
        let (row, column) = (a.max(b), a.min(b));
        let at = self.starts[row / 2 + 1] - 1 - (row / 2 - column / 2);
        self.blocks[at][row % 2][column % 2] += value;
    }

    /// Replaces the matrix by its factors, and counts its negative eigenvalues.
    /// `None` if a pivot is singular.
    pub fn factor(&mut self) -> Option<usize> {
        let mut negatives = 0;
        for i in 0..self.starts.len() - 1 {
            let (done, rest) = self.blocks.split_at_mut(self.starts[i]);
            let width = self.starts[i + 1] - self.starts[i] - 1;
            let (row, diagonal) = rest[..=width].split_at_mut(width);
            let ends = &self.starts[i - width..=i];
            for (k, ends) in ends.windows(2).enumerate().skip(1) {
                let mut sum = row[k];
                for (entry, other) in
                    row[..k].iter().rev().zip(done[ends[0]..ends[1] - 1].iter().rev())
                {
                    sum = less(sum, times(entry, other));
                }
                let is_faded = k > LONG_ROW && sum.as_flattened().iter().all(|x| x.abs() < FADED);
                row[k] = if is_faded { Block::default() } else { sum };
            }
            let mut pivot = diagonal[0];
            for (block, end) in row.iter_mut().zip(&ends[1..]) {
                let multiplier =
                    [divided(block[0], &done[end - 1]), divided(block[1], &done[end - 1])];
                pivot = less(pivot, times(&multiplier, block));
                *block = multiplier;
            }
            let [[first, _], [b, c]] = pivot;
            let second = c - b * (b / first);
            if !(first * second).is_normal() {
                return None;
            }
            negatives += usize::from(first < 0.0) + usize::from(second < 0.0);
            diagonal[0] = [[first.recip(), 0.0], [b / first, second.recip()]];
        }
        Some(negatives)
    }

    /// After [`factor`](Self::factor), solves in place. Any further entry of `x` stays.
    pub fn solve(&self, x: &mut [f64]) {
        self.solve_together([x]);
    }

    /// The same for several vectors. Each row waits for the last, so two take little longer than one.
    pub fn solve_all(&self, all: &mut [Vec<f64>]) {
        for some in all.chunks_mut(3) {
            match some {
                [a, b, c] => self.solve_together([a, b, c].map(|x| &mut x[..])),
                [a, b] => self.solve_together([a, b].map(|x| &mut x[..])),
                _ => self.solve(&mut some[0]),
            }
        }
    }

    fn solve_together<const N: usize>(&self, all: [&mut [f64]; N]) {
        let count = self.starts.len() - 1;
        let mut all = all.map(|x| &mut x.as_chunks_mut::<2>().0[..count]);
        let rows =
            self.starts.windows(2).map(|ends| &self.blocks[ends[0]..ends[1] - 1]).enumerate();
        for (i, row) in rows.clone() {
            let mut sums = all.each_ref().map(|x| x[i]);
            for (block, j) in row.iter().zip(i - row.len()..i) {
                for (sum, x) in sums.iter_mut().zip(&all) {
                    sum[0] -= block[0][0] * x[j][0] + block[0][1] * x[j][1];
                    sum[1] -= block[1][0] * x[j][0] + block[1][1] * x[j][1];
                }
            }
            all.iter_mut().zip(sums).for_each(|(x, sum)| x[i] = sum);
        }
        for x in &mut all {
            for (x, end) in x.iter_mut().zip(&self.starts[1..]) {
                *x = divided(*x, &self.blocks[end - 1]);
            }
        }
        for (i, row) in rows.rev() {
            let known = all.each_ref().map(|x| x[i]);
            for (block, j) in row.iter().zip(i - row.len()..i) {
                for (x, known) in all.iter_mut().zip(known) {
                    x[j][0] -= block[0][0] * known[0] + block[1][0] * known[1];
                    x[j][1] -= block[0][1] * known[0] + block[1][1] * known[1];
                }
            }
        }
    }
}

/// Solves with a block on the diagonal, which holds its own factors: the reciprocals of its two
/// pivots, and the multiplier below them. Its inverse would lose the soft direction beside a stiff one.
#[inline(always)]
fn divided([x, y]: [f64; 2], [[first, _], [multiplier, second]]: &Block) -> [f64; 2] {
    let y = (y - multiplier * x) * second;
    [x * first - multiplier * y, y]
}

/// a·bᵀ.
#[inline(always)]
fn times(a: &Block, b: &Block) -> Block {
    let entry = |j: usize, k: usize| a[j][0] * b[k][0] + a[j][1] * b[k][1];
    [[entry(0, 0), entry(0, 1)], [entry(1, 0), entry(1, 1)]]
}

#[inline(always)]
fn less(a: Block, b: Block) -> Block {
    [[a[0][0] - b[0][0], a[0][1] - b[0][1]], [a[1][0] - b[1][0], a[1][1] - b[1][1]]]
}

#[inline]
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Four sums do not wait for each other, as the terms of one would.
    let count = a.len().min(b.len());
    let ((a, rest), (b, other)) = (a[..count].as_chunks::<4>(), b[..count].as_chunks::<4>());
    let add = |sums: [f64; 4], (a, b): (&[f64; 4], &[f64; 4])| {
        std::array::from_fn(|k| sums[k] + a[k] * b[k])
    };
    let sums = a.iter().zip(b).fold([0.0; 4], add);
    sums.into_iter().chain(rest.iter().zip(other).map(|(a, b)| a * b)).sum()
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
            let (mut sparse, mut dense) =
                (Pattern::new(&first, Vec::new()).empty(), DMatrix::zeros(size, size));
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
