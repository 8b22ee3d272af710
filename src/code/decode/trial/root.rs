//! Integers times powers of the dominant root α, rounded exactly.
//!
//! A float starts Newton's iteration just above |α|, on the square-free polynomial g of degree d
//! that has the roots of D, negated if α < 0. No root has a larger real part than |α|, so beyond it
//! g is rising and convex, and the iteration stays there. And g′/g = Σ 1/(x − root) ≤ d/(x − |α|),
//! so the root is at most d steps below any iterate. That encloses it in integer arithmetic.

use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use crate::arith::{Int, max_bits};
use crate::poly::roots::scaled_dominant_root;
use crate::poly::{characteristic, radical};
use crate::runtime::{Error, Result, afford, int_bytes};

/// The binary places of the first enclosure, and those kept beyond what a product needs.
const GUARD_BITS: u64 = 64;

#[derive(Clone)]
pub struct DominantRoot {
    /// g, lowest degree first.
    polynomial: Vec<Int>,
    is_negative: bool,
    /// Whether α is an integer. Then the enclosures are exact.
    is_whole: bool,
    /// The binary places of the numbers in `powers`.
    places: u64,
    /// A lower and an upper bound on each of |α|¹ to |α|ᵏ⁻¹.
    powers: Vec<[Int; 2]>,
}

impl DominantRoot {
    /// Refuses coefficients with no single largest root, or with one that is ±1.
    pub fn new(coefficients: &[Int]) -> Result<Self> {
        let needed = "decoding by trial needs a dominant root beyond ±1, for its ratios";
        let (mantissa, exponent) = scaled_dominant_root(coefficients).map_err(|e| match e {
            _ if e.is_invalid() => e.explain(needed),
            _ => e,
        })?;
        let mut polynomial = radical(&characteristic(coefficients));
        if mantissa < 0.0 {
            for coefficient in polynomial.iter_mut().rev().skip(1).step_by(2) {
                *coefficient = -&*coefficient;
            }
        }
        // The roots' product is a nonzero integer, so a dominant root of size 1 is the only root.
        if polynomial == [-Int::one(), Int::one()] {
            let cause = format!("every root is {}", mantissa.signum());
            return Err(Error::invalid("coefficients", cause).explain(needed));
        }
        let above = (mantissa.abs() * (1.0 + 1e-12) * 2f64.powi(60)) as u64;
        let above = Int::from(above) << (exponent + GUARD_BITS as i64 - 60);
        let mut root = Self {
            polynomial,
            is_negative: mantissa < 0.0,
            is_whole: false,
            places: GUARD_BITS,
            powers: vec![[Int::ZERO, above]; coefficients.len() - 1],
        };
        root.enclose(GUARD_BITS)?;
        let whole = &root.powers[0][1] >> GUARD_BITS;
        if root.is_largest_root(&whole) {
            root.is_whole = true;
            root.powers[0][1] = whole << GUARD_BITS;
            root.enclose(GUARD_BITS)?;
        }
        Ok(root)
    }

    /// Whether g(c + y) is y times a polynomial in y with no negative coefficient.
    fn is_largest_root(&self, c: &Int) -> bool {
        let mut shifted = self.polynomial.clone();
        (0..shifted.len()).all(|low| {
            for i in (low + 1..shifted.len()).rev() {
                let carried = &shifted[i] * c;
                shifted[i - 1] += carried;
            }
            shifted[low].is_zero() || (low > 0 && shifted[low].is_positive())
        })
    }

    /// g/g′ at `x`, rounded down. Both have `places` binary places.
    fn newton_step(&self, x: &Int, places: u64) -> Int {
        let (mut value, mut slope) = (Int::ZERO, Int::ZERO);
        for (coefficient, i) in self.polynomial.iter().rev().zip(0..) {
            slope = &slope * x + &value;
            value = &value * x + (coefficient << (i * places));
        }
        value.div_floor(&slope)
    }

    /// Bounds the powers anew, to at least as many `places` as they have.
    fn enclose(&mut self, places: u64) -> Result<()> {
        let (degree, count) = (self.polynomial.len() - 1, self.powers.len());
        let bits = count.max(degree) as f64 * (places + self.whole_bits()) as f64;
        afford(
            8.0 * count as f64 * int_bytes(bits),
            0.0,
            "E: the dominant root, to as many digits as these entries need,",
        )?;
        let mut high = &self.powers[0][1] << (places - self.places);
        loop {
            let step = self.newton_step(&high, places);
            if step.is_zero() {
                break;
            }
            high -= step;
        }
        let slack = usize::from(!self.is_whole);
        let low = &high - slack * degree;
        let next = |[below, above]: &[Int; 2]| {
            let product = |power, root| (power * root) >> places;
            Some([product(below, &low), product(above, &high) + slack])
        };
        let first = [low.clone(), high.clone()];
        self.powers = std::iter::successors(Some(first), next)
            .take(count)
            .collect();
        self.places = places;
        Ok(())
    }

    /// The bits before the point in |α|.
    pub fn whole_bits(&self) -> u64 {
        max_bits([&self.powers[0][1]]).saturating_sub(self.places)
    }

    /// The integer nearest to x·α^`exponent`, for 0 < |`exponent`| < k. A half rounds up.
    ///
    /// A rational power of α makes α an integer. So any other product with x ≠ 0 is irrational, and
    /// enough places part it from the nearest half.
    pub fn scale(&mut self, x: &Int, exponent: isize) -> Result<Int> {
        let negated = self.is_negative && exponent.is_odd();
        let twice = x * if negated { -2 } else { 2 };
        loop {
            let rounded = |power: &Int| {
                let doubled = if exponent > 0 {
                    (&twice * power) >> self.places
                } else {
                    Int::div_floor(&(&twice << self.places), power)
                };
                (doubled + 1u8) >> 1u8
            };
            let [one, other] = self.powers[exponent.unsigned_abs() - 1]
                .each_ref()
                .map(rounded);
            if one == other {
                return Ok(one);
            }
            self.enclose(2 * self.places)?;
        }
    }
}
