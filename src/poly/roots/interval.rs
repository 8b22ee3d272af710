//! Real numbers known to lie between two bounds. Every operation rounds outwards.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::arith::{Int, log2, power_steps};

/// The numbers from `low·2^exponent` to `high·2^exponent`.
#[derive(Clone, Debug)]
pub struct Interval {
    low: Int,
    high: Int,
    exponent: i64,
    /// The bits that the ends keep. A result takes the larger of its operands' precisions.
    precision: u64,
}

/// ⌊n·2^by⌋.
pub(super) fn shifted(n: &Int, by: i64) -> Int {
    match by {
        // The exponent of an exact 0 says nothing, and may be far above that of a tiny addend.
        _ if by == 0 || n.is_zero() => n.clone(),
        ..0 => n >> -by,
        _ => n << by,
    }
}

/// ⌈n·2^by⌉.
fn shifted_up(n: &Int, by: i64) -> Int {
    let is_cut = by < 0 && (n.trailing_zeros()).is_some_and(|zeros| zeros < by.unsigned_abs());
    let below = shifted(n, by);
    if is_cut { below + 1u8 } else { below }
}

/// The float nearest to `n·2^exponent`, and the even one of two.
fn nearest(n: &Int, exponent: i64) -> f64 {
    const LEAST_EXPONENT: i64 = (f64::MIN_EXP - f64::MANTISSA_DIGITS as i32) as i64;
    let top = exponent + n.bits() as i64;
    let unit = (top - i64::from(f64::MANTISSA_DIGITS)).max(LEAST_EXPONENT);
    let halves = shifted(&n.abs(), exponent - unit + 1).to_u64().unwrap_or(0);
    let is_exact = exponent + n.trailing_zeros().unwrap_or(0) as i64 >= unit - 1;
    let units = (halves + u64::from(!is_exact || halves % 4 == 3)) / 2;
    // Each half of the power is a normal float, so neither product rounds.
    let unit = unit.min(i64::from(f64::MAX_EXP)) as i32;
    let size = units as f64 * 2f64.powi(unit / 2) * 2f64.powi(unit - unit / 2);
    if n.is_negative() { -size } else { size }
}

/// The float nearest to a real number, which `enclose` gives to about as many bits as it is asked.
///
/// A number that shares `tie_bits` bits with the middle of two floats must be that middle.
pub fn nearest_float(mut enclose: impl FnMut(u64) -> Interval, tie_bits: f64) -> f64 {
    let mut accuracy = 64;
    loop {
        let found = enclose(accuracy);
        let [low, high] = [&found.low, &found.high].map(|end| nearest(end, found.exponent));
        if low == high {
            return low;
        } else if found.accuracy() > tie_bits {
            return if low.to_bits() % 2 == 0 { low } else { high };
        }
        accuracy *= 2;
    }
}

impl Interval {
    pub fn between(low: Int, high: Int, exponent: i64, precision: u64) -> Self {
        let dropped = low.bits().max(high.bits()).saturating_sub(precision);
        let (low, high) = match dropped {
            0 => (low, high),
            _ => (low >> dropped, shifted_up(&high, -(dropped as i64))),
        };
        Self {
            low,
            high,
            exponent: exponent + dropped as i64,
            precision,
        }
    }

    /// The number `n·2^exponent`.
    pub fn point(n: &Int, exponent: i64, precision: u64) -> Self {
        let by = -(n.bits().saturating_sub(precision) as i64);
        Self::between(shifted(n, by), shifted_up(n, by), exponent - by, precision)
    }

    /// The numbers within 2^`radius` of these.
    pub fn widened(&self, radius: i64) -> Self {
        self + &Self::between(-Int::ONE, Int::ONE, radius, self.precision)
    }

    /// The same numbers and a few more, with ends of `precision` bits.
    pub fn shortened(&self, precision: u64) -> Self {
        Self::between(
            self.low.clone(),
            self.high.clone(),
            self.exponent,
            precision,
        )
    }

    /// A number near the middle.
    pub fn centre(&self, precision: u64) -> Self {
        Self::point(&(&self.low + &self.high), self.exponent - 1, precision)
    }

    fn width(&self) -> Int {
        &self.high - &self.low
    }

    fn top(&self) -> Option<i64> {
        let bits = self.low.bits().max(self.high.bits());
        (bits > 0).then_some(self.exponent + bits as i64)
    }

    /// The ends in units of 2^`exponent`, rounded outwards.
    pub fn ends(&self, exponent: i64) -> [Int; 2] {
        let by = self.exponent - exponent;
        [shifted(&self.low, by), shifted_up(&self.high, by)]
    }

    /// The ends of both in a common unit, and that unit's exponent and the precision.
    fn aligned(&self, other: &Self) -> ([[Int; 2]; 2], i64, u64) {
        let precision = self.precision.max(other.precision);
        let top = self.top().max(other.top()).unwrap_or(0);
        let exponent = (self.exponent.min(other.exponent)).max(top - precision as i64 - 1);
        ([self, other].map(|x| x.ends(exponent)), exponent, precision)
    }

    /// The least interval that holds both.
    pub fn hull(&self, other: &Self) -> Self {
        let ([[a, b], [c, d]], exponent, precision) = self.aligned(other);
        Self::between(a.min(c), b.max(d), exponent, precision)
    }

    /// The larger of the two numbers.
    pub fn max(&self, other: &Self) -> Self {
        let ([[a, b], [c, d]], exponent, precision) = self.aligned(other);
        Self::between(a.max(c), b.max(d), exponent, precision)
    }

    /// The sign, if the interval decides it.
    pub fn sign(&self) -> Option<Ordering> {
        let [low, high] = [&self.low, &self.high].map(|end| end.cmp(&Int::ZERO));
        (low == high).then_some(low)
    }

    /// log₂ of the least and of the greatest absolute value.
    pub fn sizes(&self) -> [f64; 2] {
        let [a, b] = [&self.low, &self.high].map(|end| log2(end) + self.exponent as f64);
        let least = self.sign().map_or(f64::NEG_INFINITY, |_| a.min(b));
        [least, a.max(b)]
    }

    /// The number of leading bits that are known.
    pub fn accuracy(&self) -> f64 {
        match self.sign() {
            Some(Ordering::Equal) => f64::INFINITY,
            Some(_) => log2(&self.low).min(log2(&self.high)) - log2(&self.width()),
            None => f64::NEG_INFINITY,
        }
    }

    /// An integer that none of the numbers is above.
    pub fn ceiling(&self) -> Int {
        shifted_up(&self.high, self.exponent)
    }

    pub fn abs(&self) -> Self {
        self.max(&-self)
    }

    /// The square root of an interval above 0.
    pub fn sqrt(&self) -> Self {
        let exponent = (self.top().unwrap_or(0) - 2 * self.precision as i64).div_euclid(2);
        let [low, high] = self.ends(2 * exponent).map(|end| end.sqrt());
        Self::between(low, high + 1, exponent, self.precision)
    }

    /// The power to `exponent`. The caller keeps its size below 2^(2⁶²).
    pub fn pow(&self, exponent: &Int) -> Self {
        let step = |p: Self, is_squaring| &p * if is_squaring { &p } else { self };
        power_steps(exponent).fold(Self::point(&Int::ONE, 0, self.precision), step)
    }

    /// The value of `f` here, by Horner's rule.
    pub fn evaluate(&self, f: &[Int]) -> Self {
        let whole = |n: &Int| Self::point(n, 0, self.precision);
        f.iter()
            .rev()
            .fold(whole(&Int::ZERO), |value, a| &(&value * self) + &whole(a))
    }

    /// One over an interval that does not hold 0.
    pub fn recip(&self) -> Self {
        if self.high.is_negative() {
            return -&(-self).recip();
        } else if self.high.is_one() {
            return Self::point(&self.high, -self.exponent, self.precision);
        }
        let shift = self.high.bits() + self.precision;
        let one = Int::ONE << shift;
        let (low, rest) = one.div_mod_floor(&self.high);
        // The other end adds a quotient that is short if the interval is narrow.
        let (more, rest) = (&low * &self.width() + rest).div_mod_floor(&self.low);
        let high = more + &low + u8::from(!rest.is_zero());
        Self::between(low, high, -self.exponent - shift as i64, self.precision)
    }
}

impl Neg for &Interval {
    type Output = Interval;

    fn neg(self) -> Interval {
        let (low, high) = (-&self.high, -&self.low);
        Interval { low, high, ..*self }
    }
}

impl Add for &Interval {
    type Output = Interval;

    fn add(self, other: Self) -> Interval {
        let ([[a, b], [c, d]], exponent, precision) = self.aligned(other);
        Interval::between(a + c, b + d, exponent, precision)
    }
}

impl Sub for &Interval {
    type Output = Interval;

    fn sub(self, other: Self) -> Interval {
        self.add(&other.neg())
    }
}

impl Mul for &Interval {
    type Output = Interval;

    fn mul(self, other: Self) -> Interval {
        let a = &self.low * &other.low;
        let b = &self.high * &other.high;
        let (low, high) = if self.low.is_negative() || other.low.is_negative() {
            let (c, d) = (&self.low * &other.high, &self.high * &other.low);
            let mut products = [a, b, c, d];
            products.sort_unstable();
            let [low, _, _, high] = products;
            (low, high)
        } else {
            (a, b)
        };
        let precision = self.precision.max(other.precision);
        Interval::between(low, high, self.exponent + other.exponent, precision)
    }
}

impl Div for &Interval {
    type Output = Interval;

    /// The divisor must not hold 0.
    fn div(self, other: Self) -> Interval {
        self.mul(&other.recip())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Ratio;
    use crate::arith::testing::signed;

    fn holds(interval: &Interval, number: &Ratio) -> bool {
        let unit = Int::ONE << 1000u32;
        let [low, high] = (interval.ends(-1000)).map(|end| Ratio::reduced(end, unit.clone()));
        low <= *number && *number <= high
    }

    #[test]
    fn each_operation_holds_the_exact_result() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let precision = rng.u64(3..80);
            let [m, n] = [rng.u64(1..120), rng.u64(1..120)].map(|bits| signed(&mut rng, bits));
            let [x, y] = [&m, &n].map(|n| Interval::point(n, 0, precision));
            let [a, b] = [m, n].map(Ratio::from);
            assert!(holds(&(&x + &y), &(&a + &b)));
            assert!(holds(&(&(&x - &y) * &y), &(&(&a - &b) * &b)));
            assert!(holds(&(&x / &y), &(&a / &b)));
            assert!(holds(&x.pow(&3u8.into()), &(&(&a * &a) * &a)));
            assert!(holds(&(&x * &x).sqrt(), &a.clone().max(-&a)));
        }
    }

    #[test]
    fn a_product_is_the_hull_of_the_products_of_the_ends() {
        let mut rng = fastrand::Rng::with_seed(3);
        for bits in [20, 1025].repeat(50) {
            let [x, y] = [9, bits + 1].map(|most| {
                let (low, width_bits) = (signed(&mut rng, bits), rng.u64(1..=most));
                let high = &low + signed(&mut rng, width_bits).abs();
                Interval::between(low, high, 0, 4 * bits)
            });
            let [[a, b], [c, d]] = [&x, &y].map(|x| x.ends(0));
            let mut products = [&a * &c, &a * &d, &b * &c, &b * &d];
            products.sort();
            assert_eq!((&x * &y).ends(0), [0, 3].map(|i| products[i].clone()));
        }
    }

    #[test]
    fn floats_are_rounded_as_a_cast_rounds() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..2000 {
            let n = rng.i64(..) >> rng.u32(0..16);
            assert_eq!(nearest(&n.into(), 0), n as f64);
        }
        assert_eq!(nearest(&3.into(), -1075), f64::from_bits(2));
        assert_eq!(nearest(&1.into(), -1075), 0.0);
        assert_eq!(nearest(&1.into(), 1024), f64::INFINITY);
    }
}
