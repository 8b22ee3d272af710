//! From a generating function to its shortest recurrence.
//!
//! If P/Q is in lowest terms, the least order is the degree of Q, and the fewest initial values are
//! max(deg Q, deg P + 1). One recurrence has both.

use num_traits::{One, Signed, Zero};

use super::expansion::{Expansion, written_out};
use super::series::{Series, denominator_of};
use crate::arith::{Int, Ratio, inverse_mod};
use crate::poly::{gcd_with_cofactors, trimmed};
use crate::recurrence::rational::{cancel_content, least_scale, times_powers};
use crate::recurrence::{RationalRecurrence, common_denominator};
use crate::runtime::{Error, Result};
use crate::terms::Recurrence;

/// p/q in lowest terms, for trimmed polynomials with q(0) = 1.
pub fn cancelled(mut p: Vec<Int>, mut q: Vec<Int>) -> [Vec<Int>; 2] {
    if p.is_empty() {
        return [p, vec![Int::ONE]];
    }
    let is_monomial = p.iter().rev().skip(1).all(Zero::is_zero);
    if is_monomial || q.len() == 1 {
        return [p, q];
    }
    // Written backwards, q is monic.
    let length = p.len();
    p.reverse();
    q.reverse();
    let [common, mut q, mut p] = gcd_with_cofactors(&q, &trimmed(p));
    p.resize(length + 1 - common.len(), Int::ZERO);
    p.reverse();
    q.reverse();
    [p, q]
}

/// The coefficients and the number of initial values of p/q's shortest recurrence, and its numerator.
fn shortest_rule(p: Vec<Int>, q: Vec<Int>) -> (Vec<Int>, usize, Vec<Int>) {
    let [p, q] = cancelled(p, q);
    let coefficients: Vec<Int> = q.into_iter().skip(1).map(|a| -a).collect();
    let count = coefficients.len().max(p.len());
    (coefficients, count, p)
}

/// The shortest recurrence of the sequence that starts with `initial`, and then follows `coefficients`.
pub fn shortest(coefficients: &[Int], mut initial: Vec<Int>, offset: Int) -> Result<Recurrence> {
    let denominator = denominator_of(Int::ONE, coefficients);
    let series = Series::starting_with(&initial, denominator, Int::ONE);
    let (coefficients, count, _) = shortest_rule(series.numerator, series.denominator);
    initial.truncate(count);
    written_out(coefficients, initial, offset)
}

impl Series {
    /// The shortest recurrence of the series' coefficients, of which the first is a(offset).
    pub fn into_recurrence(self, offset: Int, modulus: Option<&Int>) -> Result<RationalRecurrence> {
        let Some(modulus) = modulus else {
            return self.into_exact_recurrence(offset);
        };
        let Some(factor) = inverse_mod(&(&self.divisor * &self.denominator[0]), modulus) else {
            // What has no inverse may still cancel.
            return (self.into_exact_recurrence(offset)?.with_modulus(modulus)?).minimal();
        };
        let inverse = &factor * &self.divisor;
        let parts = [
            (&self.numerator[..], &factor),
            (&self.denominator[..], &inverse),
        ];
        RationalRecurrence::from_residue_series(parts, modulus, offset)
    }

    fn into_exact_recurrence(self, offset: Int) -> Result<RationalRecurrence> {
        let (mut p, mut q, mut divisor) = (self.numerator, self.denominator, self.divisor);
        let mut scale = Int::ONE;
        if !q[0].is_one() {
            // Putting scale·x for x gives the series of the scaled sequence.
            let over_lead = |a: &Int| Ratio::reduced(a.clone(), q[0].clone());
            let below: Vec<Ratio> = q.iter().map(over_lead).collect();
            let above: Vec<Ratio> = p.into_iter().map(Ratio::from).collect();
            (scale, divisor) = (least_scale(&below[1..]), divisor * &q[0]);
            let [above, below] = [above, below].map(|f| times_powers(&f, &scale, 0));
            [p, q] = [above?, below?].map(|f| f.into_iter().map(|a| a.numerator).collect());
        }
        cancel_content(&mut p, &mut divisor);
        let (coefficients, count, numerator) = shortest_rule(p, q);
        let initial = Expansion::new(&coefficients).run(numerator, 0, count);
        let scaled = written_out(coefficients, initial, offset)?;
        RationalRecurrence::from_scaled(scaled, &scale, &divisor)
    }
}

impl RationalRecurrence {
    /// The same terms from the same offset, with the least order and the fewest initial values.
    pub fn minimal(&self) -> Result<Self> {
        let (scaled, offset) = (self.scaled(), self.offset().clone());
        if self.modulus().is_some() {
            return Series::of(self)?.into_recurrence(offset, self.modulus());
        }
        let short = shortest(scaled.coefficients(), scaled.initial().to_vec(), offset)?;
        if self.integer().is_none() && short == *scaled {
            return Ok(self.clone());
        }
        Self::from_scaled(short, self.scale(), self.denominator())
    }

    /// The shortest recurrence with Σ a(offset+i)·xⁱ = numerator/denominator, for two polynomials
    /// with their lowest degrees first.
    pub fn from_generating_function(
        numerator: &[Ratio],
        denominator: &[Ratio],
        offset: Int,
    ) -> Result<Self> {
        Self::from_series_modulo(numerator, denominator, offset, None)
    }

    /// The same modulo `modulus`, if there is one.
    pub fn from_series_modulo(
        numerator: &[Ratio],
        denominator: &[Ratio],
        offset: Int,
        modulus: Option<&Int>,
    ) -> Result<Self> {
        let ((p, below), (q, above)) = (
            common_denominator(numerator)?,
            common_denominator(denominator)?,
        );
        let series = quotient(p, q)?.times(&Ratio::reduced(above, below));
        series.into_recurrence(offset, modulus)
    }
}

/// p/q, if that is a power series.
fn quotient(p: Vec<Int>, q: Vec<Int>) -> Result<Series> {
    let (mut p, mut q) = (trimmed(p), trimmed(q));
    let Some(zeros) = q.iter().position(|a| !a.is_zero()) else {
        return Err(Error::invalid("denominator", "must not be 0"));
    };
    if !p.drain(..zeros.min(p.len())).all(|a| a.is_zero()) {
        let cause = "is 0 at x = 0, so the quotient has a pole there, and is no power series";
        return Err(Error::invalid("denominator", cause));
    }
    q.drain(..zeros);
    if q[0].is_negative() {
        (p.iter_mut().chain(&mut q)).for_each(|a| *a = -std::mem::take(a));
    }
    Ok(Series {
        numerator: p,
        denominator: q,
        divisor: Int::ONE,
    })
}
