//! Bounds on a term, from xⁿ modulo the characteristic polynomial in decimal floating point.
//!
//! The coefficients share one power of ten and one bound on their errors. No root is needed, so
//! repeated roots and ties cost only precision.

use std::f64::consts::LOG10_2;

use num_traits::{Signed, Zero};

use crate::arith::{Int, dot, leading_part, log2, max_bits};
use crate::poly::{BigIntegers, QuotientRing, characteristic, series_inverse};
use crate::runtime::{Result, afford};
use crate::terms::Recurrence;

/// The bits of the error that are kept. Digits below them are noise.
const ERROR_BITS: u64 = 8;

/// A number that lies between `low·10^exponent` and `high·10^exponent`.
pub struct Bounds {
    pub low: Int,
    pub high: Int,
    pub exponent: Int,
}

fn norm(p: &[Int]) -> Int {
    p.iter().map(Signed::abs).sum()
}

/// Bounds the terms of one recurrence.
pub struct Bounder<'a> {
    recurrence: &'a Recurrence,
    ring: QuotientRing<BigIntegers>,
    /// The most by which reducing a polynomial of degree below 2k enlarges its largest coefficient.
    gain: Int,
}

impl<'a> Bounder<'a> {
    pub fn new(recurrence: &'a Recurrence) -> Self {
        let (coefficients, k) = (recurrence.coefficients(), recurrence.order());
        // The quotient by f is a product with the series 1/(1 − c₁x − …), and the remainder is the
        // polynomial less f times that.
        let mut reversed = characteristic(coefficients);
        reversed.reverse();
        let series = series_inverse(&BigIntegers::EXACT, &reversed, k);
        Self {
            gain: &norm(&series) * &norm(coefficients) + 1,
            ring: QuotientRing::new(BigIntegers::EXACT, coefficients),
            recurrence,
        }
    }

    /// The bits that are likely to be lost on the way to `position`.
    pub fn loss(&self, position: &Int) -> f64 {
        let k = self.recurrence.order();
        let steps = leading_part(position, k).1 as f64;
        steps * (log2(&self.gain) + (k as f64).log2() + 1.0)
    }

    /// The term at `position`, computed with `precision` bits.
    pub fn term(&self, position: &Int, precision: f64) -> Result<Bounds> {
        let (k, seed) = (self.recurrence.order(), self.recurrence.seed());
        let (first, steps) = leading_part(position, k);
        let words = k as f64 * precision / 64.0;
        afford(
            32.0 * words,
            10.0 * steps as f64 * words,
            "n: bounding the term",
        )?;

        let mut power = vec![Int::ZERO; k];
        power[first] = Int::ONE;
        let (mut error, mut exponent) = (Int::ZERO, Int::ZERO);
        for bit in (0..steps).rev() {
            error = &(&error * &self.gain) * &(2 * norm(&power) + &error * k);
            power = self.ring.square(power, position.bit(bit));
            let excess = max_bits(&power).saturating_sub(precision as u64);
            let excess = excess.max(error.bits().saturating_sub(ERROR_BITS));
            let dropped = (excess as f64 * LOG10_2) as u64;
            exponent = 2 * exponent + dropped;
            if dropped > 0 {
                let (unit, mut is_exact) = (Int::from(10).pow(dropped), error.is_zero());
                for coefficient in &mut power {
                    let (quotient, remainder) = coefficient.div_mod_floor(&unit);
                    (*coefficient, is_exact) = (quotient, is_exact && remainder.is_zero());
                }
                error = error.div_floor(&unit) + if is_exact { 0 } else { 2 };
            }
        }
        let middle = dot(power.iter(), seed.iter());
        let error = &error * &norm(seed);
        Ok(Bounds {
            low: &middle - &error,
            high: middle + error,
            exponent,
        })
    }
}
