//! A second try for a sequence whose initial values cancel the largest roots of its recurrence.
//!
//! Such a sequence grows more slowly than estimated: (3, −2) from 1, 1 is constant. Before a call
//! is refused for its size, it is tried again with the shortest recurrence of the same terms.

use num_traits::Zero;

use super::Recurrence;
use crate::poly::{
    BigIntegers, characteristic, gcd_with_cofactors, mul_low, recurrence_coefficients, trimmed,
};
use crate::runtime::{Result, attempt, metered};

/// The most word operations spent on the search, so that a refusal still comes at once.
const SEARCH_WORK: f64 = 2e7;

impl Recurrence {
    /// `job` for this recurrence or, if that is refused, for a shorter one with the same terms.
    pub(super) fn retry_if_refused<T>(&self, job: impl Fn(&Self) -> Result<T>) -> Result<T> {
        match metered(|| job(self)) {
            Err(refusal) if refusal.is_limit() => {
                match attempt(SEARCH_WORK, || self.without_cancelled_roots()) {
                    Ok(Some(Some(shortest))) => job(&shortest),
                    _ => Err(refusal),
                }
            }
            other => other,
        }
    }

    /// The same sequence by its shortest recurrence, if that is another.
    fn without_cancelled_roots(&self) -> Result<Option<Self>> {
        let k = self.order();
        // From the seed on, Σ a(i)/xⁱ⁺¹ is a polynomial over the characteristic one. In lowest terms,
        // its denominator is the shortest rule.
        let f = characteristic(self.coefficients());
        let reversed = Vec::from_iter(f.iter().rev().cloned());
        let mut above = mul_low(&BigIntegers::EXACT, &reversed, self.seed(), k);
        above.reverse();
        let [_, f, _] = gcd_with_cofactors(&f, &trimmed(above));
        let mut initial = self.initial().to_vec();
        initial.truncate(self.delay() + (f.len() - 1).max(1));
        let mut coefficients = trimmed(recurrence_coefficients(&f));
        if coefficients.is_empty() {
            // Zeros get the coefficient 1, which can run backwards.
            coefficients.push(self.seed().iter().all(Zero::is_zero).into());
        }
        if coefficients == self.coefficients() {
            return Ok(None);
        }
        Self::new(coefficients, Some(initial), self.offset().clone()).map(Some)
    }
}
