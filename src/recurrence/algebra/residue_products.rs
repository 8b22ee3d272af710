//! Termwise products and powers of residues.
//!
//! The number of the roots' products bounds the order over any commutative ring, and so does a period.

use super::products::TermwiseProduct;
use crate::arith::Int;
use crate::arith::thresholds::algebra::DIRECT_BOUND;
use crate::poly::{CoefficientRing, QuotientRing, with_residues};
use crate::recurrence::RationalRecurrence;
use crate::runtime::{Result, attempt, spend};
use crate::terms::growth::float;
use crate::terms::power::term_mod;

/// The most word operations spent on a period.
const PERIOD_WORK: f64 = 1e8;

impl TermwiseProduct<'_> {
    /// A bound on the number of initial values, where the factors are residues modulo `modulus`.
    pub fn residue_bound(self, modulus: &Int) -> f64 {
        let bound = self.delay() as f64 + self.root_count();
        let by_periods = || {
            let [left, right] = self.factors();
            let first = left.period(modulus)?;
            let second = match left == right {
                true => first.clone(),
                false => right.period(modulus)?,
            };
            Ok(first.0.max(second.0) as f64 + float(&first.1.lcm(&second.1)))
        };
        if bound > DIRECT_BOUND
            && let Ok(Some(length)) = attempt(PERIOD_WORK.min(100.0 * bound), by_periods)
        {
            return bound.min(length);
        }
        bound
    }

    /// The shortest recurrence of the product modulo `modulus`.
    pub fn residue_recurrence(self, modulus: &Int) -> Result<RationalRecurrence> {
        let count = 2.0 * self.residue_bound(modulus);
        self.afford(count, count * modulus.bits() as f64)?;
        let terms = with_residues!(modulus, |ring| {
            self.residue_terms(&ring, modulus, count as usize)
        });
        RationalRecurrence::from_residues(&terms, modulus, self.factors()[0].offset().clone())
    }

    /// The first `count` terms.
    fn residue_terms<R: CoefficientRing>(self, ring: &R, modulus: &Int, count: usize) -> Vec<Int> {
        let factor = |i: usize| {
            let quotient = QuotientRing::new(ring.clone(), self.factors()[i].coefficients());
            quotient.extend_to(ring.elements(self.factors()[i].initial()), count)
        };
        let terms = factor(0).into_iter().take(count);
        let Self::Power(_, exponent) = self else {
            let product = |(a, b)| ring.integer(ring.mul(&a, &b));
            return terms.zip(factor(1)).map(product).collect();
        };
        let power = |a| {
            spend(50 + 10 * exponent.bits() as usize);
            term_mod(&[ring.integer(a)], &[Int::ONE], exponent, modulus)
        };
        terms.map(power).collect()
    }
}
