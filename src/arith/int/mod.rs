//! The crate's integer. Its operators pick the fastest method, and report to the call's meter.

mod conversions;
mod division;
mod gcd;
mod operators;
mod product;

use std::cmp::Ordering;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{Signed, Zero};

pub use division::{Divisor, div_work};
pub use gcd::{extended_gcd, fraction_denominator, inverse_mod};
pub use product::{mul_work, uneven_mul_work};

use crate::runtime::spend;

/// An integer of any size. Any arithmetic on it may reach a checkpoint.
///
/// `/` and `%` round towards zero, as for machine integers, and `>>` rounds down.
#[derive(Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Int(BigInt);

impl Int {
    pub const ZERO: Self = Self(BigInt::ZERO);
    pub const ONE: Self = Self(BigInt::ONE);

    /// The length of the magnitude in bits, and 0 for zero.
    #[inline]
    pub fn bits(&self) -> u64 {
        self.0.bits()
    }

    /// The length of the magnitude in 64-bit words.
    #[inline]
    pub fn words(&self) -> usize {
        self.0.iter_u64_digits().len()
    }

    /// The words of the magnitude, from the lowest up.
    #[inline]
    pub fn iter_u64_digits(&self) -> num_bigint::U64Digits<'_> {
        self.0.iter_u64_digits()
    }

    pub fn to_limbs(&self) -> Vec<u64> {
        self.0.magnitude().to_u64_digits()
    }

    /// A bit of the two's complement.
    #[inline]
    pub fn bit(&self, index: u64) -> bool {
        // num-bigint inlines only the case that the loops over an exponent meet.
        match self.is_negative() {
            false => self.0.magnitude().bit(index),
            true => self.0.bit(index),
        }
    }

    pub fn set_bit(&mut self, index: u64, value: bool) {
        self.0.set_bit(index, value);
    }

    /// `None` for zero.
    #[inline]
    pub fn trailing_zeros(&self) -> Option<u64> {
        self.0.trailing_zeros()
    }

    pub fn is_power_of_two(&self) -> bool {
        self.is_positive() && self.trailing_zeros() == Some(self.bits() - 1)
    }

    #[inline]
    pub fn sign(&self) -> Sign {
        self.0.sign()
    }

    #[inline]
    pub fn is_odd(&self) -> bool {
        self.0.is_odd()
    }

    #[inline]
    pub fn is_even(&self) -> bool {
        self.0.is_even()
    }

    #[inline]
    pub fn abs(&self) -> Self {
        if self.is_negative() {
            -self
        } else {
            self.clone()
        }
    }

    /// Compares the absolute values.
    #[inline]
    pub fn cmp_abs(&self, other: &Self) -> Ordering {
        self.0.magnitude().cmp(other.0.magnitude())
    }

    /// The absolute value, as the libraries that build on num-bigint take it.
    pub fn as_biguint(&self) -> &BigUint {
        self.0.magnitude()
    }

    pub fn pow(&self, exponent: u64) -> Self {
        product::pow(self, exponent)
    }

    /// The quotient rounded down, and the remainder, which has the sign of `divisor`.
    pub fn div_mod_floor(&self, divisor: &Self) -> (Self, Self) {
        if divisor.is_negative() {
            let (quotient, rest) = division::div_mod_floor(&-self, &-divisor);
            return (quotient, -rest);
        }
        division::div_mod_floor(self, divisor)
    }

    pub fn div_floor(&self, divisor: &Self) -> Self {
        self.div_mod_floor(divisor).0
    }

    pub fn mod_floor(&self, divisor: &Self) -> Self {
        self.div_mod_floor(divisor).1
    }

    pub fn div_ceil(&self, divisor: &Self) -> Self {
        let (quotient, rest) = self.div_mod_floor(divisor);
        quotient + u8::from(!rest.is_zero())
    }

    /// The quotient rounded towards zero, and the remainder, which has the sign of `self`.
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let (quotient, rest) = self.div_mod_floor(divisor);
        if rest.is_zero() || self.is_negative() == divisor.is_negative() {
            (quotient, rest)
        } else {
            (quotient + 1, rest - divisor)
        }
    }

    pub fn is_multiple_of(&self, divisor: &Self) -> bool {
        self.is_zero() || !divisor.is_zero() && self.mod_floor(divisor).is_zero()
    }

    /// The greatest common divisor, which is never negative.
    pub fn gcd(&self, other: &Self) -> Self {
        gcd::gcd(self, other)
    }

    /// The least common multiple, which is never negative.
    pub fn lcm(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        (self / self.gcd(other) * other).abs()
    }

    /// The `degree`-th root of a number that is not negative, rounded down, in quadratic time.
    pub fn nth_root(&self, degree: u32) -> Self {
        spend(self.words().saturating_pow(2).saturating_add(100));
        Self(self.0.nth_root(degree))
    }

    pub fn sqrt(&self) -> Self {
        self.nth_root(2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::testing::signed;
    use crate::runtime::{Limit, Limits, metered};

    #[test]
    fn every_kind_of_quotient_matches_num_bigint() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let mut number = |least| {
                let bits = [0, 1, 3, 64, 65, 200, 900][rng.usize(least..7)];
                signed(&mut rng, bits)
            };
            let (a, b, c) = (number(0), number(1), number(0));
            if b.is_zero() {
                continue;
            }
            for a in [&c * &b, a] {
                let plain = |(q, r): (Int, Int)| (q.0, r.0);
                assert_eq!(plain(a.div_mod_floor(&b)), a.0.div_mod_floor(&b.0));
                assert_eq!(plain((&a / &b, &a % &b)), a.0.div_rem(&b.0));
                assert_eq!(a.div_ceil(&b).0, Integer::div_ceil(&a.0, &b.0));
                assert_eq!(a.is_multiple_of(&b), a.0.is_multiple_of(&b.0));
                assert_eq!(a.lcm(&b).0, a.0.lcm(&b.0));
            }
        }
    }

    #[test]
    fn the_operators_stop_at_the_limits() {
        let _call = Limits::DEFAULT.with(Limit::Work, 1 << 24).begin();
        assert!(metered(|| Ok(Int::ONE << (1u64 << 40))).is_err());
        assert!(metered(|| Ok(Int::from(3).pow(1 << 50))).is_err());
        let counting = || Ok((0..u64::MAX).fold(Int::ZERO, |sum, i| sum + i));
        assert!(metered(counting).is_err());
    }
}
