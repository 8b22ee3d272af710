//! A numeration system, and the checks on what it is given.

use std::fmt::Display;
use std::hash::{Hash, Hasher};

use num_traits::{One, Signed};

use super::converter::significant;
use super::ordinary;
use super::signature::Signature;
use crate::arith::{Int, brief};
use crate::runtime::{Error, Result, afford, int_bytes, spend};
use crate::terms::{ExactTerms, Recurrence};

/// The place values w₀ = 1, w_j = a₁·w_{j−1} + … + a_k·w_{j−k}, with 0 before w₀.
///
/// Digits run from the most significant. Those of a number of n bits cost O(M(kn)·log n), where
/// M is the cost of a product, and so does their value.
#[derive(Clone, Debug)]
pub struct Numeration {
    pub(super) signature: Signature,
    distinct: bool,
}

impl Numeration {
    /// With `distinct`, only the last of the leading ones is a place value. Errors name `argument`.
    pub fn new(coefficients: Vec<Int>, distinct: bool, argument: &'static str) -> Result<Self> {
        Ok(Self {
            signature: Signature::new(coefficients, argument)?,
            distinct,
        })
    }

    /// Ordinary digits in a base of 2 or more.
    pub fn radix(base: u64) -> Result<Self> {
        Self::new(vec![base.into()], true, "base")
    }

    /// Refuses a recurrence with these coefficients unless its positive terms are the place values,
    /// since other initial values would be ignored.
    pub fn check_terms(&self, recurrence: &Recurrence, argument: &'static str) -> Result<()> {
        let (initial, order) = (recurrence.initial(), recurrence.order());
        let terms = significant(initial);
        // Terms that start among the repeated ones have skipped those that they don't show.
        let ones = terms.iter().take_while(|term| term.is_one()).count();
        let skipped = (self.signature.repeats() + 1).saturating_sub(ones);
        let skipped = if terms.len() < order { 0 } else { skipped };
        self.afford_places(skipped + terms.len(), argument)?;
        let places = self.signature.places_to(None, skipped + terms.len());
        if ones == 0 || places[skipped..] != *terms {
            let cause = "the recurrence's initial values don't start its place values 1, a₁, …";
            return Err(Error::invalid(argument, cause));
        }
        Ok(())
    }

    pub fn coefficients(&self) -> &[Int] {
        &self.signature.coefficients
    }

    pub fn distinct(&self) -> bool {
        self.distinct
    }

    /// How many of the paper's leading place values are left out.
    pub(super) fn dropped(&self) -> usize {
        if self.distinct {
            self.signature.repeats()
        } else {
            0
        }
    }

    /// Refuses a list of the first `count` place values that is too large.
    fn afford_places(&self, count: usize, what: impl Display) -> Result<()> {
        let mean_bits = count as f64 * self.signature.rate / 2.0;
        let bytes = count as f64 * int_bytes(mean_bits) / 2.0;
        afford(bytes, bytes / 8.0, what)
    }

    /// The place values, for a caller that keeps the first `count`. Those take O(count²) bits.
    pub fn places(&self, count: usize) -> Result<ExactTerms> {
        let total = count.saturating_add(self.dropped());
        self.afford_places(
            total,
            format_args!("a list of count = {count} place values"),
        )?;
        Ok(self.signature.place_values(total).spaced(self.dropped(), 1))
    }

    /// The first place values: `count` of them, or fewer if one is above `largest` and ends them.
    pub fn places_to(&self, largest: &Int, count: usize, what: &str) -> Result<Vec<Int>> {
        let count = count.saturating_add(self.dropped());
        let needed = self.signature.length_bound(largest.bits() as f64) as usize;
        let length = count.min(needed) as f64;
        let bits = (largest.bits() as f64).min(length * self.signature.rate);
        afford(length * bits / 16.0, length, what)?;
        let mut places = self.signature.places_to(Some(largest), count);
        Ok(places.split_off(self.dropped().min(places.len())))
    }

    /// Σ digit·place, for any digits that aren't negative.
    pub fn value(&self, digits: &[Int]) -> Result<Int> {
        refuse_negative(digits, "digits")?;
        let digits = significant(digits);
        Ok(self.value_converter(digits)?.value(digits))
    }

    /// [`Self::value`] for digits that are words.
    pub fn value_of_words(&self, digits: &[u64]) -> Result<Int> {
        if let Some(value) = self.short_value(digits) {
            return Ok(value);
        }
        match self.signature.radix() {
            Some(radix) if digits.iter().all(|&digit| digit < radix.base()) => {
                Ok(ordinary::value_of_words(radix, digits))
            }
            _ => self.value(&widen(digits, "the value of digits")?),
        }
    }

    /// [`Self::is_canonical`] for digits that are words.
    pub fn are_canonical_words(&self, digits: &[u64]) -> Result<bool> {
        if digits.is_empty() {
            return Ok(false);
        } else if let Some(radix) = self.signature.radix() {
            return Ok(digits.iter().all(|&digit| digit < radix.base()));
        }
        match self.short_value(digits).and_then(|n| self.short_digits(&n)) {
            // The values are equal, so if the last digits agree, the others are zeros.
            Some(greedy) => Ok(digits.ends_with(&greedy)),
            None => self.is_canonical(&widen(digits, "checking digits")?),
        }
    }

    /// Whether `digits` are the greedy digits of their value, with any leading zeros.
    pub fn is_canonical(&self, digits: &[Int]) -> Result<bool> {
        if digits.is_empty() || digits.iter().any(Signed::is_negative) {
            return Ok(false);
        }
        let n = self.value(digits)?;
        Ok(self.converter(&n, 1, "checking digits")?.digits(&n) == significant(digits))
    }
}

fn widen(digits: &[u64], what: &str) -> Result<Vec<Int>> {
    let count = digits.len() as f64;
    afford(count * size_of::<Int>() as f64, count, what)?;
    let digits = digits.iter().inspect(|_| spend(10));
    Ok(digits.map(|&digit| digit.into()).collect())
}

pub(super) fn refuse_negative(values: &[Int], name: &'static str) -> Result<()> {
    let Some(i) = values.iter().position(Signed::is_negative) else {
        return Ok(());
    };
    let place = if name == "n" {
        String::new()
    } else {
        format!(" at index {i}")
    };
    let cause = format!("must not be negative, got {}{place}", brief(&values[i]));
    Err(Error::invalid(name, cause))
}

impl PartialEq for Numeration {
    fn eq(&self, other: &Self) -> bool {
        (self.coefficients(), self.distinct) == (other.coefficients(), other.distinct)
    }
}

impl Eq for Numeration {}

impl Hash for Numeration {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.coefficients(), self.distinct).hash(state);
    }
}
