//! Complex numbers of any precision. Products are exact, and sums round.

use num_complex::Complex64;
use num_traits::ToPrimitive;

use super::interval::{Interval, shifted};
use super::scaled_complex::ScaledComplex;
use crate::arith::{Int, power_steps};

/// `(re + i·im)·2^exponent`.
#[derive(Clone, Default)]
pub struct BigComplex {
    re: Int,
    im: Int,
    exponent: i64,
}

impl From<&Int> for BigComplex {
    fn from(n: &Int) -> Self {
        Self::real(n.clone(), 0)
    }
}

impl From<ScaledComplex> for BigComplex {
    fn from(z: ScaledComplex) -> Self {
        let [re, im] = [z.mantissa.re, z.mantissa.im].map(|x| ((x * 2f64.powi(61)) as i64).into());
        let exponent = z.exponent - 61;
        Self { re, im, exponent }
    }
}

impl BigComplex {
    pub fn new(re: Int, im: Int, exponent: i64) -> Self {
        Self { re, im, exponent }
    }

    fn real(re: Int, exponent: i64) -> Self {
        let im = Int::ZERO;
        Self { re, im, exponent }
    }

    fn bits(&self) -> i64 {
        self.re.bits().max(self.im.bits()) as i64
    }

    /// The real and the imaginary part, each as a real number.
    pub fn parts(&self) -> [Self; 2] {
        [&self.re, &self.im].map(|part| Self::real(part.clone(), self.exponent))
    }

    /// The real and the imaginary part.
    pub fn to_intervals(&self, precision: u64) -> [Interval; 2] {
        [&self.re, &self.im].map(|part| Interval::point(part, self.exponent, precision))
    }

    pub fn to_scaled(&self) -> ScaledComplex {
        let dropped = (self.bits() - 120).max(0);
        let [re, im] = [&self.re, &self.im].map(|n| (n >> dropped).to_f64().unwrap_or(0.0));
        ScaledComplex::new(Complex64::new(re, im), self.exponent + dropped)
    }

    /// The sum, with an error below 2^(3 − precision) times the larger operand.
    pub fn add(&self, other: &Self, precision: u64) -> Self {
        let nonzero = || [self, other].into_iter().filter(|z| z.bits() > 0);
        let Some(top) = nonzero().map(|z| z.exponent + z.bits()).max() else {
            return Self::default();
        };
        let exact = nonzero().map(|z| z.exponent).fold(top, i64::min);
        let exponent = exact.max(top - precision as i64);
        let mut sum = Self::real(Int::ZERO, exponent);
        for z in nonzero() {
            sum.re += shifted(&z.re, z.exponent - exponent);
            sum.im += shifted(&z.im, z.exponent - exponent);
        }
        sum
    }

    pub fn sub(&self, other: &Self, precision: u64) -> Self {
        let (re, im) = (-&other.re, -&other.im);
        self.add(&Self { re, im, ..*other }, precision)
    }

    pub fn mul(&self, other: &Self) -> Self {
        Self {
            re: &self.re * &other.re - &self.im * &other.im,
            im: &self.re * &other.im + &self.im * &other.re,
            exponent: self.exponent + other.exponent,
        }
    }

    /// The power to `exponent ≥ 1`, with each product rounded to `precision` bits.
    pub fn pow(&self, exponent: u32, precision: u64) -> Self {
        let rounded = |z: Self| z.add(&Self::default(), precision);
        let step = |p: Self, is_squaring| rounded(p.mul(if is_squaring { &p } else { self }));
        (power_steps(&exponent.into()).skip(1)).fold(self.clone(), step)
    }

    fn conjugate(&self) -> Self {
        let (re, im) = (self.re.clone(), -&self.im);
        Self { re, im, ..*self }
    }

    /// The square of the absolute value.
    pub fn norm(&self) -> Self {
        self.mul(&self.conjugate())
    }

    /// The quotient by `other ≠ 0`, to `precision` bits.
    pub fn div(&self, other: &Self, precision: u64) -> Self {
        let (top, bottom) = (self.mul(&other.conjugate()), other.norm());
        let shift = precision as i64 + bottom.bits() - top.bits();
        let [re, im] = [&top.re, &top.im].map(|n| shifted(n, shift).div_floor(&bottom.re));
        let exponent = top.exponent - bottom.exponent - shift;
        Self { re, im, exponent }
    }
}
