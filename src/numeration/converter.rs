//! One number to its digits and back: by a table of place values, by halving or in an ordinary base.

use num_traits::Zero;

use super::greedy;
use super::halving::{self, DigitPolynomials};
use super::ordinary::{self, PackedDigits};
use super::signature::Signature;
use crate::arith::{Int, Radix, dot};
use crate::runtime::spend;

/// The bytes of a small digit, here and in the caller's list.
pub const DIGIT_BYTES: f64 = 64.0;

/// Converts numbers up to some size to digits and back, sharing the work that depends only on
/// that size. Digits run from the most significant.
pub struct Converter<'a> {
    signature: &'a Signature,
    /// How many of the lowest digits stand at repeated place values, and are 0 if greedy.
    repeats: usize,
    /// The distinct place values: all of them, or the first k when halving.
    places: Vec<Int>,
    method: ConversionMethod<'a>,
}

enum ConversionMethod<'a> {
    Table,
    Halving(DigitPolynomials<'a>),
    Ordinary(Radix),
}

impl<'a> Converter<'a> {
    pub(super) fn ordinary(signature: &'a Signature, radix: Radix) -> Self {
        Self {
            signature,
            repeats: 0,
            places: Vec::new(),
            method: ConversionMethod::Ordinary(radix),
        }
    }

    /// A table of `length` place values, or of those up to `largest`.
    pub(super) fn table(
        signature: &'a Signature,
        repeats: usize,
        length: usize,
        largest: Option<&Int>,
    ) -> Self {
        let mut places = signature.places_to(largest, length);
        places.drain(..signature.repeats().min(places.len()));
        Self {
            signature,
            repeats,
            places,
            method: ConversionMethod::Table,
        }
    }

    /// For up to `length` digits, which are halved until they span about `leaf_bits` bits.
    pub(super) fn halving(
        signature: &'a Signature,
        repeats: usize,
        length: usize,
        leaf_bits: f64,
    ) -> Self {
        let skipped = signature.repeats();
        let mut places = signature.places_to(None, skipped + signature.order());
        Self {
            signature,
            repeats,
            places: places.split_off(skipped),
            method: ConversionMethod::Halving(DigitPolynomials::new(signature, length, leaf_bits)),
        }
    }

    /// The greedy digits of `n ≥ 0`, without leading zeros: 0 has none.
    pub fn digits(&self, n: &Int) -> Vec<Int> {
        if n.is_zero() {
            return Vec::new();
        }
        let mut digits = match &self.method {
            ConversionMethod::Ordinary(radix) => {
                let digits = PackedDigits::new(*radix, n).inspect(|_| spend(20));
                return digits.map(Int::from).collect();
            }
            ConversionMethod::Table => {
                greedy::digits(n, &self.places[..self.places.partition_point(|w| w <= n)])
            }
            ConversionMethod::Halving(polynomials) => {
                let length = self.signature.length_bound(n.bits() as f64) as usize;
                let mut digits = Vec::new();
                digits.resize_with(length, || {
                    spend(20);
                    Int::ZERO
                });
                halving::write_digits(
                    polynomials,
                    n.clone(),
                    &self.places,
                    &Int::ZERO,
                    &mut digits,
                );
                digits.truncate(
                    digits
                        .iter()
                        .rposition(|d| !d.is_zero())
                        .map_or(0, |j| j + 1),
                );
                digits
            }
        };
        digits.reverse();
        digits.resize(digits.len() + self.repeats, Int::ZERO);
        digits
    }

    /// Σ digit·place. Beyond the converter's size there may be leading zeros only.
    pub fn value(&self, digits: &[Int]) -> Int {
        let digits = significant(digits);
        let (high, ones) = digits.split_at(digits.len().saturating_sub(self.repeats));
        let value = match &self.method {
            ConversionMethod::Ordinary(radix) => ordinary::value(*radix, high),
            ConversionMethod::Table => dot(high.iter().rev(), &self.places),
            ConversionMethod::Halving(polynomials) => {
                let rising: Vec<Int> = high.iter().rev().cloned().collect();
                dot(&polynomials.polynomial(&rising), &self.places)
            }
        };
        value + ones.iter().sum::<Int>()
    }

    /// The value of `digits`, if they are its greedy digits and it is at most `largest`.
    pub fn greedy_value(&self, digits: &[Int], largest: &Int) -> Option<Int> {
        let n = self.value(digits);
        (&n <= largest && self.digits(&n) == significant(digits)).then_some(n)
    }

    /// The digits of `n`, zero-filled to `length`, unless it needs more.
    pub fn padded(&self, n: &Int, length: usize) -> Option<Vec<Int>> {
        let mut digits = self.digits(n);
        length.checked_sub(digits.len()).map(|zeros| {
            digits.splice(..0, std::iter::repeat_n(Int::ZERO, zeros));
            digits
        })
    }
}

/// `digits` without their leading zeros.
pub fn significant(digits: &[Int]) -> &[Int] {
    &digits[digits.iter().take_while(|d| d.is_zero()).count()..]
}
