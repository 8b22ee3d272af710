//! The generating function of a recurrence, in integers.

use num_traits::{One, Zero};

use super::expansion::EXACT;
use crate::arith::{Int, Ratio};
use crate::poly::{self, mul, mul_low, trimmed};
use crate::recurrence::rational::cancel_content;
use crate::recurrence::{RationalRecurrence, common_denominator};
use crate::runtime::Result;

/// Σ a(offset+i)·xⁱ = numerator/(divisor·denominator), with the lowest degrees first.
///
/// Both polynomials are trimmed. The divisor and the denominator's constant term are positive, and
/// that term is 1 where the recurrence has whole coefficients.
pub struct Series {
    pub numerator: Vec<Int>,
    pub denominator: Vec<Int>,
    pub divisor: Int,
}

/// `factor·p`.
pub fn multiple(mut p: Vec<Int>, factor: &Int) -> Vec<Int> {
    if !factor.is_one() {
        p.iter_mut().for_each(|a| *a *= factor);
    }
    p
}

/// `lead` − c₁x − … − c_k·xᵏ, trimmed.
pub fn denominator_of(lead: Int, coefficients: &[Int]) -> Vec<Int> {
    let lower = coefficients.iter().map(|c| -c);
    trimmed(std::iter::once(lead).chain(lower).collect())
}

impl Series {
    /// The series with this `denominator` that starts with `initial` over `divisor`, and then
    /// follows the denominator's rule.
    pub fn starting_with(initial: &[Int], denominator: Vec<Int>, mut divisor: Int) -> Self {
        let mut numerator = trimmed(mul_low(EXACT, &denominator, initial, initial.len()));
        cancel_content(&mut numerator, &mut divisor);
        Self {
            numerator,
            denominator,
            divisor,
        }
    }

    pub fn of(recurrence: &RationalRecurrence) -> Result<Self> {
        let scaled = recurrence.scaled();
        if recurrence.scale().is_one() {
            let denominator = denominator_of(Int::ONE, scaled.coefficients());
            let divisor = recurrence.denominator().clone();
            return Ok(Self::starting_with(scaled.initial(), denominator, divisor));
        }
        let (coefficients, lead) = common_denominator(&recurrence.coefficients())?;
        let (initial, divisor) = common_denominator(&recurrence.initial())?;
        Ok(Self::starting_with(
            &initial,
            denominator_of(lead, &coefficients),
            divisor,
        ))
    }

    /// The numerators of two series over one denominator and one divisor, which are the least if
    /// the two have the same.
    pub fn cross_multiplied(&self, other: &Self) -> [Vec<Int>; 2] {
        let numerator = |own: &Self, other: &Self| -> _ {
            let wider = match own.denominator == other.denominator {
                true => own.numerator.clone(),
                false => mul(EXACT, &own.numerator, &other.denominator),
            };
            match own.divisor == other.divisor {
                true => wider,
                false => multiple(wider, &other.divisor),
            }
        };
        [numerator(self, other), numerator(other, self)]
    }

    /// The sum of two series, or their difference.
    pub fn plus(mut self, other: &Self, subtract: bool) -> Self {
        let [left, right] = self.cross_multiplied(other);
        self.numerator = match subtract {
            true => poly::sub(EXACT, left, &right),
            false => poly::add(EXACT, left, &right),
        };
        if self.denominator != other.denominator {
            self.denominator = mul(EXACT, &self.denominator, &other.denominator);
        }
        if self.divisor != other.divisor {
            self.divisor *= &other.divisor;
        }
        self
    }

    pub fn times(mut self, factor: &Ratio) -> Self {
        self.numerator = match factor.numerator.is_zero() {
            true => Vec::new(),
            false => multiple(self.numerator, &factor.numerator),
        };
        self.divisor *= &factor.denominator;
        self
    }
}
