//! Exact products of a matrix and a vector of long integers, in vectors of doubles.
//!
//! Each integer is a row of signed digits of w bits, and all the rows lie in one array. An entry of
//! the product is then a weighted sum of windows of that array. An entry of the matrix that is longer
//! than a digit gives several weights, whose windows start one digit earlier each. Every row ends in
//! enough zeros that no window and no carry takes anything from its neighbour.
//!
//! Let the weights of a row add up to less than S in magnitude, with S·2ʷ ≤ 2⁵², and let no digit be
//! above 2ʷ. Then the sums are exact. A round of carries takes a bound B on the digits to
//! 2ʷ⁻¹ + B/2ʷ + 1/2, and the rounds are repeated until that is 2ʷ again.

use num_traits::{Signed, ToPrimitive};

use super::sparse_matrix::SparseMatrix;
use crate::arith::simd::{LANES, Lanes, ROUNDER, Task};
use crate::arith::thresholds::poly::LEAST_DIGIT_BITS;
use crate::arith::{Int, Kernel, limbs, max_bits};
use crate::poly::digit_sums::{SUM_BITS, digit, digit_bits, window_sums};
use crate::runtime::{reserve, spend};

/// [`SparseMatrix::terms`], if the entries of the matrix fit words.
pub fn terms(matrix: &SparseMatrix, vector: &[Int], count: usize) -> Option<Vec<Int>> {
    let entries: Vec<i64> = matrix
        .values()
        .iter()
        .map(Int::to_i64)
        .collect::<Option<_>>()?;
    let (bits, pieces) = digit_shape(matrix, &entries)?;
    let (mut rounds, mut bound) = (0, 1u64 << SUM_BITS);
    while bound > 1 << bits {
        (rounds, bound) = (rounds + 1, (1 << (bits - 1)) + (bound >> bits) + 1);
    }
    let (mut weights, mut ends) = (Vec::new(), Vec::new());
    reserve(40 * pieces * entries.len());
    for row in matrix.rows() {
        for (&column, &entry) in matrix.columns()[row.clone()].iter().zip(&entries[row]) {
            let piece =
                |i| entry.signum() as f64 * digit(&[entry.unsigned_abs()], i * bits as usize, bits);
            let pieces = (0..pieces).map(|i| (column, i, piece(i)));
            weights.extend(pieces.filter(|&(_, _, weight)| weight != 0.0));
        }
        ends.push(weights.len());
    }
    let headroom = pieces - 1 + rounds;
    let mut rows = PaddedDigits::zeros(
        ends.len(),
        max_bits(vector).div_ceil(bits.into()) as usize + headroom,
    );
    for (row, n) in rows.iter_mut().zip(vector) {
        let (sign, limbs) = (if n.is_negative() { -1.0 } else { 1.0 }, n.to_limbs());
        for (i, slot) in row.iter_mut().enumerate() {
            *slot = sign * digit(&limbs, i * bits as usize, bits);
        }
    }
    Some(Kernel::chosen().run(ExactProducts {
        weights,
        ends,
        bits,
        rounds,
        headroom,
        rows,
        count,
    }))
}

/// The bits of a digit, and the digits of the longest entry.
fn digit_shape(matrix: &SparseMatrix, entries: &[i64]) -> Option<(u32, usize)> {
    let bits = digit_bits(matrix.largest_total(0..matrix.height(), |place| entries[place]));
    if 2 * bits >= SUM_BITS {
        return Some((bits, 1));
    }
    let longest = matrix.rows().map(|row| row.len()).max()? as u128;
    let shape = |bits| {
        (
            bits,
            max_bits(matrix.values()).div_ceil(u64::from(bits)) as usize,
        )
    };
    let mut shapes = (LEAST_DIGIT_BITS..SUM_BITS / 2).rev().map(shape);
    shapes.find(|&(bits, pieces)| digit_bits((longest * pieces as u128) << bits) >= bits)
}

/// Rows of digits, the lowest first. A vector of zeros comes before the first row.
struct PaddedDigits {
    digits: Vec<f64>,
    /// The digits in each row, which fill whole vectors.
    width: usize,
}

impl PaddedDigits {
    fn zeros(count: usize, least_width: usize) -> Self {
        let width = least_width.next_multiple_of(LANES);
        reserve(count.saturating_mul(8 * width));
        let digits = vec![0.0; LANES + count * width];
        Self { digits, width }
    }

    fn iter(&self) -> std::slice::ChunksExact<'_, f64> {
        self.digits[LANES..].chunks_exact(self.width)
    }

    fn iter_mut(&mut self) -> std::slice::ChunksExactMut<'_, f64> {
        self.digits[LANES..].chunks_exact_mut(self.width)
    }

    fn widened(&self, more: usize) -> Self {
        let mut wider = Self::zeros(self.iter().len(), self.width + more);
        for (target, row) in wider.iter_mut().zip(self.iter()) {
            target[..self.width].copy_from_slice(row);
        }
        wider
    }
}

struct ExactProducts {
    /// Each digit of the matrix that is not zero: its column, its place in its entry, and its value.
    weights: Vec<(usize, usize, f64)>,
    /// For each row, the number of weights up to its end.
    ends: Vec<usize>,
    /// The bits of a digit.
    bits: u32,
    /// The rounds of carries.
    rounds: usize,
    /// The digits that one product can add.
    headroom: usize,
    rows: PaddedDigits,
    count: usize,
}

impl Task for ExactProducts {
    type Output = Vec<Int>;

    #[inline(always)]
    fn run<V: Lanes>(mut self) -> Vec<Int> {
        let mut terms = Vec::with_capacity(self.count);
        loop {
            let (width, mut is_full) = (self.rows.width, false);
            let window = |&(column, place, weight)| (LANES + column * width - place, weight);
            let windows: Vec<(usize, f64)> = self.weights.iter().map(window).collect();
            let mut product = PaddedDigits::zeros(self.ends.len(), width);
            while !is_full {
                let mut start = 0;
                for (row, &end) in product.iter_mut().zip(&self.ends) {
                    window_sums::<V>(&windows[start..end], &self.rows.digits, row);
                    spend(4 + (2 + end - start) * width / 16);
                    start = end;
                }
                for _ in 0..self.rounds {
                    carry::<V>(&mut product.digits, self.bits);
                }
                std::mem::swap(&mut self.rows, &mut product);
                terms.extend(
                    self.rows
                        .iter()
                        .next_back()
                        .map(|row| integer(row, self.bits)),
                );
                if terms.len() == self.count {
                    return terms;
                }
                let tops = self.rows.iter().map(|row| &row[width - self.headroom..]);
                is_full = tops.flatten().any(|&digit| digit != 0.0);
            }
            drop(product);
            self.rows = self.rows.widened(self.headroom);
        }
    }
}

/// One round of carries: each digit keeps its remainder nearest to zero, and gives the next the rest.
#[inline(always)]
fn carry<V: Lanes>(digits: &mut [f64], bits: u32) {
    let base = (1u64 << bits) as f64;
    let (inverse, rounder, minus_base) = (V::splat(1.0 / base), V::splat(ROUNDER), V::splat(-base));
    // From the top down, so that each vector reads digits that have not changed yet.
    for end in (2..=digits.len() / LANES).rev() {
        let both = &mut digits[end * LANES - LANES - 1..end * LANES];
        let below = V::load(both.first_chunk().expect("it is longer than a vector"));
        let block = both.last_chunk_mut().expect("it is longer than a vector");
        let own = V::load(block);
        let rest = own
            .mul_add(inverse, rounder)
            .sub(rounder)
            .mul_add(minus_base, own);
        rest.add(below.mul_add(inverse, rounder).sub(rounder))
            .store(block);
    }
}

/// The integer with these signed digits.
fn integer(digits: &[f64], bits: u32) -> Int {
    limbs::from_digits(digits.iter().map(|&digit| digit as i64), bits)
}
