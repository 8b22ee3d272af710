//! Coefficients of any size.

use std::mem::take;
use std::ops::Range;
use std::sync::Arc;

use num_traits::{ToPrimitive, Zero};
use smallvec::SmallVec;

use super::big_modulus::BigModulus;
use super::exact_dot::{exact_dot, has_short_weights};
use super::kronecker;
use super::ring::{CoefficientRing, Shape, schoolbook};
use crate::arith::thresholds::poly::{DENSE_INTEGERS, KRONECKER_CUTOFF, SHORT_PAIRS};
use crate::arith::{Int, div_work, inverse_mod, mul_work};
use crate::runtime::spend;

/// Each sum of up to 256 products of coefficients with so many bits stays within 127 bits.
const SHORT_BITS: u64 = 59;
const _: () = assert!(SHORT_PAIRS <= 256 * 256);

fn short_words(p: &[Int]) -> Option<SmallVec<[i64; 32]>> {
    let word = |a: &Int| a.to_i64().filter(|a| a.unsigned_abs() >> SHORT_BITS == 0);
    p.iter().map(word).collect()
}

/// The integers, or their residues modulo a number of any size.
#[derive(Clone, Debug)]
pub struct BigIntegers {
    modulus: Option<Arc<BigModulus>>,
}

impl BigIntegers {
    pub const EXACT: Self = Self { modulus: None };

    pub fn modulo(modulus: &Int) -> Self {
        let modulus = Some(Arc::new(BigModulus::new(modulus.clone())));
        Self { modulus }
    }

    fn reduce(&self, n: Int) -> Int {
        match &self.modulus {
            Some(modulus) => modulus.reduce(n),
            None => n,
        }
    }

    /// The word operations in reducing a number of `bits` bits.
    fn reduce_work(&self, bits: u64) -> f64 {
        match self.residue_bits() {
            0 => 0.0,
            own => 30.0 + div_work(own.max(bits) as f64, own as f64),
        }
    }
}

impl CoefficientRing for BigIntegers {
    type Element = Int;

    const DENSE_CUTOFF: usize = DENSE_INTEGERS;

    fn element(&self, n: &Int) -> Int {
        self.reduce(n.clone())
    }

    fn integer(&self, a: Int) -> Int {
        a
    }

    fn neg(&self, a: &Int) -> Int {
        self.reduce(-a)
    }

    fn inverse(&self, a: &Int) -> Option<Int> {
        match &self.modulus {
            Some(modulus) => inverse_mod(a, &modulus.value),
            None => (a.bits() == 1).then(|| a.clone()),
        }
    }

    fn add_scaled(&self, target: &mut [Int], scale: &Int, source: &[Int]) {
        for (target, a) in target.iter_mut().zip(source).filter(|(_, a)| !a.is_zero()) {
            *target = self.dot(take(target), std::iter::once((scale, a)));
        }
    }

    fn dot<'a>(&self, sum: Int, pairs: impl Iterator<Item = (&'a Int, &'a Int)>) -> Int {
        match &self.modulus {
            Some(modulus) => modulus.dot(sum, pairs),
            None => exact_dot(sum, pairs),
        }
    }

    fn product(&self, a: &[Int], b: &[Int]) -> Vec<Int> {
        if a.len().min(b.len()) < KRONECKER_CUTOFF {
            return schoolbook(self, a, b);
        }
        let product = kronecker::product(a, b).into_iter();
        product.map(|n| self.reduce(n)).collect()
    }

    fn quick_product(&self, [a, b]: [&[Int]; 2], degrees: Range<usize>) -> Option<Vec<Int>> {
        if self.modulus.is_some() || a.len().saturating_mul(b.len()) > SHORT_PAIRS {
            return None;
        }
        let (a, b): (&[i64], &[i64]) = (&short_words(a)?, &short_words(b)?);
        spend(a.len() * b.len() + 10 * degrees.len());
        let coefficient = |s: usize| {
            let first = (s + 1).saturating_sub(b.len()).min(a.len());
            let pairs = a[first..].iter().zip(b[..b.len().min(s + 1)].iter().rev());
            let sum: i128 = pairs.map(|(&x, &y)| i128::from(x) * i128::from(y)).sum();
            i64::try_from(sum).map_or_else(|_| sum.into(), Int::from)
        };
        Some(degrees.map(coefficient).collect())
    }

    fn product_work(&self, a: Shape, b: Shape) -> f64 {
        if a.length.min(b.length) < KRONECKER_CUTOFF {
            let nonzero = a.length;
            return self.termwise_work(Shape { nonzero, ..a }, b);
        }
        let reducing = self.reduce_work(a.max_bits + b.max_bits);
        kronecker::work(a, b) + (a.length + b.length) as f64 * reducing
    }

    fn termwise_work(&self, a: Shape, b: Shape) -> f64 {
        let [a_words, b_words] = [a, b].map(|p| p.total_bits as f64 / 64.0);
        let (count, pairs) = (
            (a.length + b.length) as f64,
            a.nonzero as f64 * b.nonzero as f64,
        );
        // The words of all the products together.
        let words = a_words * b.nonzero as f64 + b_words * a.nonzero as f64;
        // A product's work for each word grows with the length of its shorter factor.
        let shorter = a.max_bits.min(b.max_bits) as f64;
        let long_products = words * mul_work(shorter) / (shorter / 32.0 + 2.0);
        let zeros = a.nonzero as f64 * (b.length - b.nonzero) as f64;
        // Sums of residues, and those with short weights, allocate nothing.
        let (pair, word) = match self.modulus {
            Some(_) => (2.0, 3.0),
            None if has_short_weights(a) => (3.0, 0.5),
            None => (30.0, 3.0),
        };
        let products =
            pair * pairs + 10.0 * zeros + word * words + long_products.min(a_words * b_words);
        products + count * (20.0 + self.reduce_work(a.max_bits + b.max_bits))
    }

    fn residue_bits(&self) -> u64 {
        self.modulus.as_ref().map_or(0, |m| m.value.bits())
    }

    fn bits(a: &Int) -> u64 {
        a.bits()
    }

    fn recycle(mut a: Int) -> Int {
        a.set_zero();
        a
    }

    fn weight(a: &Int) -> usize {
        if a.bits() <= 1 { 1 } else { 3 }
    }

    fn words(a: &Int) -> usize {
        8 + a.words()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::testing::{all_ones, plain_product, signed};

    #[test]
    fn short_products_on_both_sides_of_their_cutoffs() {
        for length in [1, 9, SHORT_PAIRS.isqrt()] {
            for other in [SHORT_PAIRS / length, SHORT_PAIRS / length + 1] {
                for bits in [SHORT_BITS, SHORT_BITS + 1] {
                    let (a, b) = (vec![all_ones(bits); length], vec![-all_ones(bits); other]);
                    let expected = plain_product(&a, &b);
                    assert_eq!(crate::poly::mul(&BigIntegers::EXACT, &a, &b), expected);
                    assert_eq!(crate::poly::mul(&BigIntegers::EXACT, &b, &a), expected);
                }
            }
        }
    }

    #[test]
    fn products_on_both_sides_of_the_cutoff() {
        let mut rng = fastrand::Rng::with_seed(9);
        for length in [1, KRONECKER_CUTOFF - 1, KRONECKER_CUTOFF, 16, 41] {
            for bits in (0..70).chain([500, 3000]) {
                let mut random = |_| {
                    let bits = if rng.bool() { bits } else { rng.u64(0..=bits) };
                    signed(&mut rng, bits)
                };
                let a: Vec<_> = (0..length).map(&mut random).collect();
                let b: Vec<_> = (0..length + 3).map(&mut random).collect();
                let (top, bottom) = (vec![all_ones(bits); length], vec![-all_ones(bits); length]);
                for (a, b) in [(&a, &b), (&a, &a), (&top, &top), (&top, &bottom)] {
                    assert_eq!(BigIntegers::EXACT.product(a, b), plain_product(a, b));
                }
            }
        }
    }
}
