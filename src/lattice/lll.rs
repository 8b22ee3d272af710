//! LLL reduction in exact integers.
//!
//! Lenstra, Lenstra and Lovász, "Factoring polynomials with rational coefficients" (Math. Ann. 261,
//! 1982), in de Weger's integral form: Algorithm 2.6.7 of Cohen, "A Course in Computational
//! Algebraic Number Theory".

use num_traits::{One, Zero};

use super::budget::{Flow, SearchBudget};
use crate::arith::{Int, max_bits, mul_work};

/// Lovász's constant, as a fraction.
const LOVASZ: (u32, u32) = (15, 16);

/// A size-reduced basis under the form Σ weight·u·v, with its Gram–Schmidt data.
pub struct ReducedBasis {
    pub vectors: Vec<Vec<Int>>,
    weights: Vec<Int>,
    /// `volumes[i]` is the Gram determinant of the first i vectors.
    pub volumes: Vec<Int>,
    /// `lambda[i][j]`, for j < i, is μᵢⱼ·`volumes[j + 1]`.
    pub lambda: Vec<Vec<Int>>,
}

fn subtract_multiple(from: &mut [Int], factor: &Int, other: &[Int]) {
    for (a, b) in from.iter_mut().zip(other) {
        *a -= factor * b;
    }
}

impl ReducedBasis {
    /// Reduces independent `vectors`.
    ///
    /// A Gram–Schmidt vector whose squared length has more than `long_bits` bits is left alone:
    /// it is long enough for the search. So the swaps number O(n²·`long_bits`) however large the
    /// entries are, and each takes O(n) products.
    pub fn reduce(
        vectors: Vec<Vec<Int>>,
        weights: Vec<Int>,
        long_bits: u64,
        budget: &SearchBudget,
    ) -> Flow<Self> {
        let n = vectors.len();
        let mut basis = Self {
            vectors,
            weights,
            volumes: vec![Int::one()],
            lambda: Vec::new(),
        };

        let mut i = 0;
        while i < n {
            if i == basis.lambda.len() {
                basis.charge_projection(&basis.vectors[i], budget)?;
                basis.add_gram_schmidt_row(i);
            }
            let products = 8 + 4 * basis.lambda.len() + basis.weights.len();
            budget.spend_work(products as f64 * mul_work(basis.volumes[i + 1].bits() as f64))?;
            if i > 0 {
                basis.size_reduce(i, i - 1);
                if basis.should_swap(i, long_bits) {
                    basis.swap(i);
                    i = (i - 1).max(1);
                    continue;
                }
                (0..i - 1).rev().for_each(|j| basis.size_reduce(i, j));
            }
            i += 1;
        }
        Ok(basis)
    }

    /// Spends the nodes that projecting `vector` takes.
    fn charge_projection(&self, vector: &[Int], budget: &SearchBudget) -> Flow {
        let known = self.lambda.len() + 1;
        let bits = max_bits(&self.volumes).max(2 * max_bits(vector) + max_bits(&self.weights));
        budget.spend_work((known * (2 * known + 4)) as f64 * mul_work(bits as f64))
    }

    pub fn inner(&self, u: &[Int], v: &[Int]) -> Int {
        let terms = u.iter().zip(v).zip(&self.weights);
        terms
            .filter(|((a, b), _)| !a.is_zero() && !b.is_zero())
            .map(|((a, b), weight)| &(a * b) * weight)
            .sum()
    }

    /// Removes from an inner product the parts along the first vectors.
    fn orthogonalise(&self, mut product: Int, u: &[Int], v: &[Int]) -> Int {
        for (t, (a, b)) in u.iter().zip(v).enumerate() {
            let scaled = &self.volumes[t + 1] * &product - a * b;
            product = scaled.div_floor(&self.volumes[t]);
        }
        product
    }

    /// The row of `lambda` that `vector` would have.
    fn project(&self, vector: &[Int]) -> Vec<Int> {
        let mut row = Vec::with_capacity(self.lambda.len());
        for (other, lambda) in self.vectors.iter().zip(&self.lambda) {
            row.push(self.orthogonalise(self.inner(vector, other), &row, lambda));
        }
        row
    }

    /// Extends the Gram–Schmidt data to vector `i`.
    fn add_gram_schmidt_row(&mut self, i: usize) {
        let vector = &self.vectors[i];
        let row = self.project(vector);
        let volume = self.orthogonalise(self.inner(vector, vector), &row, &row);
        self.volumes.push(volume);
        self.lambda.push(row);
    }

    /// Makes |μᵢⱼ| ≤ ½.
    fn size_reduce(&mut self, i: usize, j: usize) {
        let volume = &self.volumes[j + 1];
        let twice: Int = &self.lambda[i][j] << 1;
        if twice.cmp_abs(volume).is_le() {
            return;
        }
        let factor = (twice + volume).div_floor(&(volume << 1));
        let (before, after) = self.vectors.split_at_mut(i);
        subtract_multiple(&mut after[0], &factor, &before[j]);
        let (before, after) = self.lambda.split_at_mut(i);
        subtract_multiple(&mut after[0], &factor, &before[j]);
        after[0][j] -= &factor * volume;
    }

    /// `volumes[i]` times what it would be after a swap.
    fn swapped_volume(&self, i: usize) -> Int {
        let lambda = &self.lambda[i][i - 1];
        &self.volumes[i + 1] * &self.volumes[i - 1] + lambda * lambda
    }

    fn should_swap(&self, i: usize, long_bits: u64) -> bool {
        let volume = &self.volumes[i];
        self.volumes[i + 1].bits() <= volume.bits() + long_bits
            && self.swapped_volume(i) * LOVASZ.1 < volume * volume * LOVASZ.0
    }

    fn swap(&mut self, i: usize) {
        let volume = self.swapped_volume(i).div_floor(&self.volumes[i]);
        let lambda = self.lambda[i].pop().unwrap_or_default();
        self.vectors.swap(i - 1, i);
        self.lambda.swap(i - 1, i);
        let (old, next) = (&self.volumes[i], &self.volumes[i + 1]);
        for row in &mut self.lambda[i + 1..] {
            let upper = std::mem::take(&mut row[i]);
            row[i] = (next * &row[i - 1] - &lambda * &upper).div_floor(old);
            row[i - 1] = (&volume * &upper + &lambda * &row[i]).div_floor(next);
        }
        self.lambda[i].push(lambda);
        self.volumes[i] = volume;
    }

    /// The Gram determinant.
    pub fn volume(&self) -> &Int {
        &self.volumes[self.vectors.len()]
    }

    /// The coordinates of the projection of `point` on the span, times [`Self::volume`].
    pub fn coordinates(&self, point: &[Int], budget: &SearchBudget) -> Flow<Vec<Int>> {
        self.charge_projection(point, budget)?;
        let mut result = self.project(point);
        for j in (0..result.len()).rev() {
            let mut sum = self.volume() * &result[j];
            for (later, lambda) in result.iter().zip(&self.lambda).skip(j + 1) {
                sum -= later * &lambda[j];
            }
            result[j] = sum.div_floor(&self.volumes[j + 1]);
        }
        Ok(result)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Matrix;

    #[test]
    fn the_basis_spans_the_same_lattice_and_is_reduced() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let n = rng.usize(1..7);
            let vector = |i| {
                let unit = (0..n).map(|j| Int::from(i == j));
                unit.chain([rng.i64(..).into()]).collect()
            };
            let vectors = (0..n).map(vector).collect();
            let weights = (0..=n).map(|_| rng.u32(1..9).into()).collect();
            let budget = SearchBudget::default();
            let basis = ReducedBasis::reduce(vectors, weights, 1000, &budget).unwrap();
            let v = &basis.vectors;
            let change = Matrix::from_fn(n, n, |i, j| v[i][j].clone());
            assert!(change.determinant().abs().is_one());
            for i in 0..n {
                let gram = Matrix::from_fn(i + 1, i + 1, |a, b| basis.inner(&v[a], &v[b]));
                assert_eq!(gram.determinant(), basis.volumes[i + 1]);
                assert!(i == 0 || !basis.should_swap(i, 1000));
                let small = |j: usize| basis.lambda[i][j].abs() * 2u8;
                assert!((0..i).all(|j| small(j) <= basis.volumes[j + 1].abs()));
                let unit: Vec<_> = (0..n).map(|j| basis.volume() * u8::from(i == j)).collect();
                assert_eq!(basis.coordinates(&v[i], &budget), Ok(unit));
            }
        }
    }
}
