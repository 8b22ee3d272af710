//! Dense matrices of big integers.

use std::ops::{Index, IndexMut};

use num_traits::One;

use super::{bareiss, dot};
use crate::arith::Int;

/// A matrix in row-major order, indexed by `(row, column)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    entries: Vec<Int>,
}

impl Matrix {
    /// The matrix with these `rows·columns` entries, row by row.
    pub fn new(rows: usize, columns: usize, entries: Vec<Int>) -> Self {
        assert_eq!(entries.len(), rows * columns);
        Self {
            rows,
            columns,
            entries,
        }
    }

    pub fn from_fn(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> Int,
    ) -> Self {
        let entries = (0..rows * columns).map(|i| entry(i / columns, i % columns));
        Self::new(rows, columns, entries.collect())
    }

    pub fn identity(size: usize) -> Self {
        Self::from_fn(size, size, |i, j| Int::from(i == j))
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn row(&self, i: usize) -> &[Int] {
        &self.entries[i * self.columns..][..self.columns]
    }

    pub fn entries(&self) -> &[Int] {
        &self.entries
    }

    pub fn into_entries(self) -> Vec<Int> {
        self.entries
    }

    pub fn transpose(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |i, j| self[(j, i)].clone())
    }

    /// `self·other`, by the definition.
    pub fn mul(&self, other: &Self) -> Self {
        assert_eq!(self.columns, other.rows);
        Self::from_fn(self.rows, other.columns, |i, j| {
            let column = (0..other.rows).map(|t| &other[(t, j)]);
            dot(self.row(i), column)
        })
    }

    /// The determinant of a square matrix, in k³ products.
    pub fn determinant(&self) -> Int {
        assert_eq!(self.rows, self.columns);
        let rows = (0..self.rows).map(|i| self.row(i).to_vec());
        let bareiss::Echelon { pivots, negated } = bareiss::echelon(rows.collect());
        if pivots.contains(&None) {
            return Int::ZERO;
        }
        // The last pivot found is the minor of all rows and columns.
        let last = pivots.into_iter().flatten().flatten().next();
        let magnitude = last.unwrap_or_else(Int::one);
        if negated { -magnitude } else { magnitude }
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = Int;

    fn index(&self, (i, j): (usize, usize)) -> &Int {
        &self.row(i)[j]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut Int {
        &mut self.entries[i * self.columns..][..self.columns][j]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn by_cofactors(a: &Matrix) -> Int {
        let Some(size) = a.rows().checked_sub(1) else {
            return Int::one();
        };
        let term = |c: usize| {
            let minor = Matrix::from_fn(size, size, |i, j| {
                a[(i + 1, j + usize::from(j >= c))].clone()
            });
            &a[(0, c)] * by_cofactors(&minor) * (-1i32).pow(c as u32)
        };
        (0..=size).map(term).sum()
    }

    #[test]
    fn the_determinant_matches_the_cofactor_expansion() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let size = rng.usize(0..6);
            let a = Matrix::from_fn(size, size, |_, _| rng.i32(-2..3).into());
            assert_eq!(a.determinant(), by_cofactors(&a));
            assert_eq!(a.mul(&a.transpose()).determinant(), by_cofactors(&a).pow(2));
        }
    }
}
