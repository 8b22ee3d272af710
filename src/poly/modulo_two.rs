//! Polynomials modulo 2, with 64 coefficients in each word. They serve shift registers.

use super::packed_synthesis::for_each_miss;
use crate::arith::{BitString, Int};
use crate::runtime::spend;

/// The last word is not 0.
#[derive(Clone, Default)]
struct PackedPolynomial(Vec<u64>);

/// Bit i of `half`, at place 2i.
fn spread(half: u32) -> u64 {
    let step = |bits: u64, by: u32| (bits | bits << by) & (u64::MAX / ((1 << by) + 1));
    [16, 8, 4, 2, 1].into_iter().fold(half.into(), step)
}

impl PackedPolynomial {
    fn new<'a>(coefficients: impl Iterator<Item = &'a Int>) -> Self {
        let mut p = Self::default();
        for (i, _) in coefficients.enumerate().filter(|(_, a)| a.bit(0)) {
            p.add_power(i);
        }
        p
    }

    fn integers(&self, count: usize) -> Vec<Int> {
        let bit = |i: usize| self.0.get(i / 64).map_or(0, |word| word >> (i % 64) & 1);
        (0..count).map(|i| bit(i).into()).collect()
    }

    /// The degree plus 1.
    fn length(&self) -> usize {
        let unused = self.0.last().map_or(0, |word| word.leading_zeros());
        64 * self.0.len() - unused as usize
    }

    fn trim(&mut self) {
        while self.0.pop_if(|word| *word == 0).is_some() {}
    }

    /// Adds xⁱ.
    fn add_power(&mut self, i: usize) {
        self.0.resize(self.0.len().max(i / 64 + 1), 0);
        self.0[i / 64] ^= 1 << (i % 64);
        self.trim();
    }

    /// Adds `other`·x^`shift`.
    #[inline]
    fn add_shifted(&mut self, other: &Self, shift: usize) {
        let end = (other.length() + shift).div_ceil(64);
        if self.0.len() < end {
            self.0.resize(end, 0);
        }
        let (targets, shift, mut below) = (&mut self.0[shift / 64..end], shift % 64, 0);
        for (target, &word) in targets.iter_mut().zip(&other.0) {
            *target ^= word << shift | below >> 1 >> (63 - shift);
            below = word;
        }
        if let Some(last) = targets.get_mut(other.0.len()) {
            *last ^= below >> 1 >> (63 - shift);
        }
        self.trim();
    }

    /// The square, times x if `raised`.
    fn square(&self, raised: bool) -> Self {
        let halves = self.0.iter().flat_map(|&w| [w as u32, (w >> 32) as u32]);
        let mut square = Self(halves.map(|h| spread(h) << u8::from(raised)).collect());
        square.trim();
        square
    }

    /// Leaves the remainder by `divisor ≠ 0`, and reports each power of x in the quotient.
    fn divide(&mut self, divisor: &Self, mut quotient_has: impl FnMut(usize)) {
        let length = divisor.length();
        // The meter hears of the work once for each word of the quotient.
        let mut reported = usize::MAX;
        while let Some(shift) = self.length().checked_sub(length) {
            if std::mem::replace(&mut reported, shift / 64) != shift / 64 {
                spend((shift % 64 + 1) * (4 + divisor.0.len()) / 2);
            }
            quotient_has(shift);
            self.add_shifted(divisor, shift);
        }
    }

    fn remainder(mut self, divisor: &Self) -> Self {
        self.divide(divisor, |_| {});
        self
    }

    fn quotient(mut self, divisor: &Self) -> Self {
        let mut quotient = Self::default();
        self.divide(divisor, |i| quotient.add_power(i));
        quotient
    }

    fn gcd(mut self, mut other: Self) -> Self {
        while other.length() > 0 {
            let remainder = self.remainder(&other);
            (self, other) = (other, remainder);
        }
        self
    }
}

/// The k coefficients of xⁿ, modulo 2 and the characteristic polynomial of a recurrence.
pub fn x_power(coefficients: &[Int], n: &Int) -> Vec<Int> {
    let f = PackedPolynomial::new(coefficients.iter().rev().chain([&Int::ONE]));
    let step = |power: PackedPolynomial, bit| {
        spend(50);
        power.square(n.bit(bit)).remainder(&f)
    };
    let power = (0..n.bits()).rev().fold(PackedPolynomial(vec![1]), step);
    power.integers(coefficients.len())
}

/// The shortest rule modulo 2. It repeats on the polynomials the steps that
/// [`for_each_miss`] takes.
pub(super) fn shortest_polynomial(bits: &BitString) -> Vec<Int> {
    let (mut current, mut previous) = (PackedPolynomial(vec![1]), PackedPolynomial(vec![1]));
    // The length of the rule, and the number of bits that were read when it last grew.
    let (mut length, mut read) = (0, 0);
    for_each_miss(bits, &mut |index, new_length| {
        spend(10 + length / 64);
        let before = (new_length > length).then(|| current.clone());
        current.add_shifted(&previous, index + 1 - read);
        if let Some(before) = before {
            (previous, length, read) = (before, new_length, index + 1);
        }
    });
    current.integers(length + 1).into_iter().rev().collect()
}

/// [`super::distinct_degree_factors`] modulo 2. The factors of degree d are those of x^(2ᵈ) − x that
/// are left once the lower ones are gone.
pub fn distinct_degree_factors(f: &[Int]) -> Vec<(usize, Vec<Int>)> {
    let (mut rest, mut power) = (PackedPolynomial::new(f.iter()), PackedPolynomial(vec![2]));
    let (mut factors, mut degree) = (Vec::new(), 1);
    while rest.length() > 2 * degree {
        power = power.square(false).remainder(&rest);
        let mut difference = power.clone();
        difference.add_power(1);
        let mut part = rest.clone().gcd(difference);
        if part.length() > 1 {
            factors.push((degree, part.integers(part.length())));
        }
        while part.length() > 1 {
            rest = rest.quotient(&part);
            part = rest.clone().gcd(part);
        }
        degree += 1;
    }
    if rest.length() > 1 {
        factors.push((rest.length() - 1, rest.integers(rest.length())));
    }
    factors
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Modulus;
    use crate::arith::thresholds::modular_power::PACKED_ORDER;
    use crate::poly::distinct_degree::by_frobenius_matrix;
    use crate::poly::{CoefficientRing, QuotientRing, characteristic, mul};

    #[test]
    fn powers_and_factors_agree_with_a_word_for_each_coefficient() {
        let (mut rng, field) = (fastrand::Rng::with_seed(1), Modulus::new(2));
        let two = Int::from(2);
        for k in (1..70).chain([127, 128, 129, PACKED_ORDER]) {
            let rule = Vec::from_iter((0..k).map(|_| Int::from(rng.i32(-3..3))));
            for n in [0, 1, k as u128, rng.u128(..)].map(Int::from) {
                let plain = QuotientRing::new(field, &rule).x_power(&n);
                assert_eq!(x_power(&rule, &n), field.integers(plain));
            }
            let [f, twice] = [&rule[..], &rule[k / 2..]].map(|c| {
                let mut f = characteristic(c);
                f[0] = Int::ONE;
                field.elements(&f)
            });
            for f in [mul(&field, &f, &mul(&field, &twice, &twice)), f] {
                let packed = distinct_degree_factors(&field.integers(f.clone()));
                let packed = packed.iter().map(|(d, p)| (*d, field.elements(p)));
                assert!(packed.eq(by_frobenius_matrix(&field, &two, f)));
            }
        }
    }
}
