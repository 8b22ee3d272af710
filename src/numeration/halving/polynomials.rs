//! Digits as polynomials modulo the characteristic polynomial f.
//!
//! Digits d_i stand for the polynomial Σ d_i·xⁱ. Its remainder modulo f has at most k coefficients,
//! and gives the same sum as the digits on any window of place values.

use num_traits::One;

use crate::arith::Int;
use crate::numeration::signature::Signature;
use crate::poly::{self, BigIntegers, QuotientRing};

/// What halving needs for numbers of up to some count of digits.
pub struct DigitPolynomials<'a> {
    pub signature: &'a Signature,
    /// The polynomials modulo f.
    pub ring: QuotientRing<BigIntegers>,
    /// The most digits that are handled one at a time.
    pub leaf: usize,
    /// x^(2^i) modulo f.
    powers: Vec<Vec<Int>>,
}

/// Where two or more digits are split: at the largest power of two below their `length`.
pub fn split_point(length: usize) -> usize {
    1 << (length - 1).ilog2()
}

impl<'a> DigitPolynomials<'a> {
    /// For up to `length` digits, which are halved until they span about `leaf_bits` bits.
    pub fn new(signature: &'a Signature, length: usize, leaf_bits: f64) -> Self {
        let ring = QuotientRing::new(BigIntegers::EXACT, &signature.coefficients);
        let mut powers = vec![ring.remainder(vec![Int::ZERO, Int::one()])];
        for i in 0..split_point(length.max(2)).ilog2() as usize {
            powers.push(ring.mul(&powers[i], &powers[i]));
        }
        Self {
            signature,
            ring,
            leaf: ((leaf_bits / signature.rate) as usize).max(1),
            powers,
        }
    }

    /// xⁿ modulo f, for n below the count of digits.
    fn power(&self, n: usize) -> Vec<Int> {
        let factors = self.powers.iter().enumerate();
        let mut factors = factors.filter(|&(i, _)| n >> i & 1 == 1).map(|(_, p)| p);
        let first = factors.next().map_or(vec![Int::one()], Vec::clone);
        factors.fold(first, |power, factor| self.ring.mul(&power, factor))
    }

    /// The window that is `distance` places above `window`.
    pub fn window_above(&self, window: &[Int], distance: usize) -> Vec<Int> {
        self.ring.apply(&self.power(distance), window)
    }

    /// low + x^shift·high modulo f.
    pub fn join(&self, low: &[Int], shift: usize, high: &[Int]) -> Vec<Int> {
        let shifted = poly::mul(&BigIntegers::EXACT, high, &self.power(shift));
        (self.ring).remainder(poly::add(&BigIntegers::EXACT, shifted, low))
    }

    /// The polynomial of `digits`, modulo f.
    pub fn polynomial(&self, digits: &[Int]) -> Vec<Int> {
        if digits.len() <= self.leaf {
            return self.ring.remainder(digits.to_vec());
        }
        let (low, high) = digits.split_at(split_point(digits.len()));
        self.join(&self.polynomial(low), low.len(), &self.polynomial(high))
    }
}
