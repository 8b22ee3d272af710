//! Squaring and mapping long coefficients. Both are done on their transforms, point by point.

use super::map::SquaringStep;
use super::two_squares::MAX_WEIGHT;
use crate::arith::Modulus;
use crate::arith::limbs::Limbs;
use crate::arith::ntt::integer::PieceLayout;
use crate::arith::ntt::{Buffer, PRIMES};
use crate::arith::simd::{Kernel, LaneBlock, Lanes, Task, VectorModulus};
use crate::runtime::spend;

/// Residues of up to 1 that may be added to a reduced one before it is reduced again.
const SUM_SPAN: usize = 7;

/// A sum of this many products of residues is exact without a reduction.
const SMALL_ROW: f64 = 9.0;
const _: () = assert!(MAX_WEIGHT as f64 <= SMALL_ROW);

/// The blocks in a [`BlockGroup`].
const GROUP: usize = 4;

/// The image of p² under one step.
pub(super) fn square(kernel: Kernel, p: Vec<Limbs>, step: SquaringStep) -> Vec<Limbs> {
    let SquaringStep {
        weights, shifted, ..
    } = step;
    // Coefficient s of the square is a sum of min(s + 1, 2k − 1 − s) products.
    let products = |row: &[i64]| -> f64 {
        let weighted = |(s, w): (usize, &i64)| (s + 1).min(row.len() - s) as f64 * w.abs() as f64;
        row.iter().enumerate().map(weighted).sum()
    };
    let largest = weights.rows(shifted).map(products).fold(1.0, f64::max);
    let bits = p.iter().map(Limbs::bits).max().unwrap_or(0);
    let layout = PieceLayout::new(kernel, bits, bits, largest.log2(), p.len() + weights.rows);
    let outputs = {
        let pieces: Vec<_> = p.into_iter().map(|n| layout.split(&n)).collect();
        layout
            .plan
            .convolve(&Vec::from_iter(&pieces), weights.rows, |prime, spectra| {
                let modulus = PRIMES[prime];
                if let [p0, p1] = spectra
                    && largest <= SMALL_ROW
                {
                    return kernel.run(SecondOrder {
                        modulus,
                        step,
                        p0,
                        p1,
                    });
                }
                let rows = weights
                    .rows(shifted)
                    .map(|row| sparse(row, modulus))
                    .collect();
                kernel.run(SquareSpectra {
                    modulus,
                    rows,
                    spectra,
                });
            })
    };
    layout.join(outputs)
}

/// The columns of a row whose weights are not zero, with those weights as balanced residues.
fn sparse(weights: &[i64], modulus: Modulus) -> Vec<(usize, f64)> {
    let balanced = |(s, &w): (usize, &i64)| (s, modulus.balanced(modulus.residue(&w.into())));
    weights
        .iter()
        .enumerate()
        .filter(|(_, w)| **w != 0)
        .map(balanced)
        .collect()
}

/// The square and its image at order 2, where no row adds up more than [`SMALL_ROW`] products.
struct SecondOrder<'a> {
    modulus: Modulus,
    step: SquaringStep<'a>,
    p0: &'a mut [LaneBlock],
    p1: &'a mut [LaneBlock],
}

impl Task for SecondOrder<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let modulo = VectorModulus::<V>::new(self.modulus.value());
        let SquaringStep {
            weights,
            shifted,
            constants,
        } = self.step;
        let mut rows = [[V::splat(0.0); 3]; 2];
        for (row, given) in rows.iter_mut().zip(weights.rows(shifted)) {
            for ((slot, &weight), products) in row.iter_mut().zip(given).zip([1, 2, 1]) {
                *slot = V::splat((products * weight) as f64);
            }
        }
        if let Some(constants) = constants {
            // A constant is its own value at every point.
            for (row, constant) in rows.iter_mut().zip(constants) {
                row[1] = V::splat(constant as f64);
            }
        }
        for (p0, p1) in self.p0.iter_mut().zip(self.p1) {
            let (a, b) = (V::load(p0), V::load(p1));
            let middle = if constants.is_some() {
                V::splat(1.0)
            } else {
                modulo.mul(a, b)
            };
            let (a, b) = (modulo.mul(a, a), modulo.mul(b, b));
            for (w, block) in rows.iter().zip([p0, p1]).take(weights.rows) {
                let sum = b.mul_add(w[2], a.mul_add(w[0], middle.mul(w[1])));
                modulo.reduce(sum).store(block);
            }
        }
    }
}

/// The square and its image at any order. Each row is given by [`sparse`].
struct SquareSpectra<'a> {
    modulus: Modulus,
    rows: Vec<Vec<(usize, f64)>>,
    spectra: &'a mut [Buffer],
}

impl Task for SquareSpectra<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let modulo = VectorModulus::<V>::new(self.modulus.value());
        let (order, zero) = (self.spectra.len(), BlockGroup([V::splat(0.0); GROUP]));
        let mut scratch = vec![zero; 3 * order - 1];
        let (p, square) = scratch.split_at_mut(order);
        for start in (0..self.spectra[0].len()).step_by(GROUP) {
            spend(GROUP * order * order);
            for (p, spectrum) in p.iter_mut().zip(&*self.spectra) {
                for (p, block) in p.0.iter_mut().zip(&spectrum[start..][..GROUP]) {
                    *p = V::load(block);
                }
            }
            for (s, square) in square.iter_mut().enumerate() {
                let mut sum = zero;
                for (count, i) in ((s + 1).saturating_sub(order)..s.div_ceil(2)).enumerate() {
                    // The sum is doubled below.
                    if count > 0 && count % (SUM_SPAN / 2) == 0 {
                        sum.reduce(modulo);
                    }
                    sum.add_product(modulo, &p[i], &p[s - i]);
                }
                sum.add_multiple(&{ sum }, 1.0);
                if s % 2 == 0 {
                    sum.add_product(modulo, &p[s / 2], &p[s / 2]);
                }
                sum.reduce(modulo);
                *square = sum;
            }
            for (row, spectrum) in self.rows.iter().zip(&mut *self.spectra) {
                let mut sum = zero;
                for span in row.chunks(SUM_SPAN) {
                    for &(s, weight) in span {
                        if weight.abs() <= 2.0 {
                            sum.add_multiple(&square[s], weight);
                        } else {
                            sum.add_product(
                                modulo,
                                &square[s],
                                &BlockGroup([V::splat(weight); GROUP]),
                            );
                        }
                    }
                    sum.reduce(modulo);
                }
                for (sum, block) in sum.0.iter().zip(&mut spectrum[start..][..GROUP]) {
                    sum.store(block);
                }
            }
        }
    }
}

/// Blocks that are worked on together, so that their latencies overlap.
#[derive(Clone, Copy)]
struct BlockGroup<V>([V; GROUP]);

impl<V: Lanes> BlockGroup<V> {
    #[inline(always)]
    fn add_product(&mut self, modulo: VectorModulus<V>, a: &Self, b: &Self) {
        for i in 0..GROUP {
            self.0[i] = self.0[i].add(modulo.mul(a.0[i], b.0[i]));
        }
    }

    #[inline(always)]
    fn add_multiple(&mut self, a: &Self, small: f64) {
        for i in 0..GROUP {
            self.0[i] = a.0[i].mul_add(V::splat(small), self.0[i]);
        }
    }

    #[inline(always)]
    fn reduce(&mut self, modulo: VectorModulus<V>) {
        for i in 0..GROUP {
            self.0[i] = modulo.reduce(self.0[i]);
        }
    }
}
