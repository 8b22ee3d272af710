//! The terms at evenly spaced indices, as a recurrence.

use num_traits::{One, Signed, ToPrimitive};

use super::expansion::first_terms;
use super::lowest_terms::shortest;
use super::power_sums::{power_sums, rule_with_power_sums};
use crate::arith::thresholds::algebra::SHORT_STEP;
use crate::arith::{Int, brief};
use crate::poly::trimmed;
use crate::recurrence::RationalRecurrence;
use crate::runtime::{Error, Result};
use crate::terms::Storage;
use crate::terms::power::integer_power;
use crate::terms::values::collect;
use crate::terms::{Indices, Recurrence};

/// `count` terms of `recurrence`, `step` apart, from the index `first`, which is not before the offset.
fn spaced(recurrence: &Recurrence, first: Int, step: &Int, count: usize) -> Result<Vec<Int>> {
    let short = |n: &Int| n.to_usize().filter(|&n| n <= SHORT_STEP && count > 0);
    if let (Some(step), Some(skipped)) = (short(step), short(&(&first - recurrence.offset()))) {
        let all = first_terms(recurrence, skipped + step * (count - 1) + 1);
        return Ok(all.into_iter().skip(skipped).step_by(step).collect());
    }
    let stop = &first + step * count;
    let indices = Indices::new(first, &stop, step.clone())?;
    let terms = collect(recurrence.terms(&indices, None, Storage::Objects)?)?;
    Ok(terms.into_iter().map(|term| term.numerator).collect())
}

/// The rule whose roots are those of a trimmed one, each to the power `step`.
fn rule_of_powers(coefficients: Vec<Int>, step: &Int) -> Result<Vec<Int>> {
    let k = coefficients.len();
    if k == 0 {
        return Ok(coefficients);
    }
    let first = power_sums(&coefficients, k);
    let sums = Recurrence::new(coefficients, Some(first), Int::ONE)?;
    Ok(rule_with_power_sums(&spaced(&sums, step.clone(), step, k)?))
}

impl RationalRecurrence {
    /// The offset of b(n) = a(step·n + start): the first n at which that index reaches this one's,
    /// but no earlier than 0, or than a negative offset. Sums and transforms of b begin there, and
    /// so must not take in the terms that `start` passes over.
    fn offset_of_subsequence(&self, step: &Int, start: &Int) -> Int {
        let earliest = self.offset().clone().min(Int::ZERO);
        (self.offset() - start).div_ceil(step).max(earliest)
    }

    /// b(n) = a(n + `places`).
    pub fn shift(&self, places: &Int) -> Result<Self> {
        let (offset, source) = (
            self.offset_of_subsequence(&Int::ONE, places),
            self.minimal()?,
        );
        let later = source.restarted(&(&offset + places))?;
        // An exact minimal recurrence stays so when its first terms go. Residues may lose a root.
        let later = match self.modulus() {
            Some(_) => later.minimal()?,
            None => later.into_owned(),
        };
        Ok(later.with_offset(offset))
    }

    /// b(n) = a(step·n + start).
    pub fn subsequence(&self, step: &Int, start: &Int) -> Result<Self> {
        if !step.is_positive() {
            let cause = format!("must be at least 1, got {}", brief(step));
            return Err(Error::invalid("step", cause));
        } else if step.is_one() {
            return self.shift(start);
        }
        let source = self.minimal()?;
        let (scaled, scale) = (source.scaled(), source.scale());
        let offset = self.offset_of_subsequence(step, start);
        let first = step * &offset + start;
        let skipped = &first - self.offset();

        let coefficients = trimmed(scaled.coefficients().to_vec());
        let late = scaled.initial().len() - coefficients.len();
        let delay = (late - &skipped).div_ceil(step).to_usize().unwrap_or(0);
        if let Some(modulus) = self.modulus() {
            let terms = source.spaced_residues(&first, step, 2 * (delay + coefficients.len()))?;
            return Self::from_residues(&terms, modulus, offset);
        }
        let initial = spaced(scaled, first, step, delay + coefficients.len())?;
        let denominator = source.denominator() * integer_power(scale, &skipped)?;
        let scale = integer_power(scale, step)?;
        let coefficients = rule_of_powers(coefficients, step)?;
        let scaled = shortest(&coefficients, initial, offset)?;
        Self::from_scaled(scaled, &scale, &denominator)
    }
}
