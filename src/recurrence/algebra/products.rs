//! Termwise products of integer recurrences.
//!
//! Once its factors follow their rules, a product follows one of a bounded order N. Modulo a prime,
//! 2N + 1 terms give a shortest rule, and the exact one is no shorter. A rule with small
//! coefficients, or one far below the bound, is then put together from primes, and proved by N
//! exact terms. Any other comes from the power sums of the roots.

use num_traits::{Signed, ToPrimitive, Zero};

use super::expansion::{first_terms, written_out};
use super::lowest_terms::shortest;
use super::power_sums::{power_sums, rule_with_power_sums, symmetric_power_sums};
use crate::arith::thresholds::algebra::REFINED_FROM;
use crate::arith::{Int, Modulus, dot, log2};
use crate::poly::{
    CoefficientRing, QuotientRing, annihilates, characteristic, minimal_polynomial, radical,
    recurrence_coefficients,
};
use crate::primes::{Image, KnownResidues, reconstruct};
use crate::recurrence::RationalRecurrence;
use crate::runtime::{Result, afford, spend};
use crate::terms::Recurrence;
use crate::terms::growth::float;
use crate::terms::power::integer_power;

/// The fewest terms whose size is sampled before the search for a long rule.
const SHORTEST_SAMPLE: usize = 64;

/// What the refusal of a power starts with.
pub const POWER: &str = "exponent: the power of the sequence";

/// A product of minimal recurrences with one offset.
#[derive(Clone, Copy)]
pub enum TermwiseProduct<'a> {
    Pair(&'a Recurrence, &'a Recurrence),
    /// The exponent is positive.
    Power(&'a Recurrence, &'a Int),
}

/// What the primes have shown.
enum ModularFinding {
    /// The shortest rule's coefficients, and the first terms.
    Rule(Vec<Int>, Vec<Int>),
    /// The order is at least this, which is near the number of the roots' products.
    OrderAtLeast(usize),
}

/// The coefficients of a minimal recurrence, which are none if it ends in zeros.
fn rule(recurrence: &Recurrence) -> &[Int] {
    match recurrence.last_coefficient().is_zero() {
        true => &[],
        false => recurrence.coefficients(),
    }
}

/// The number of different roots.
fn different_roots(recurrence: &Recurrence) -> f64 {
    (radical(&characteristic(recurrence.coefficients())).len() - 1) as f64
}

/// C(k + e − 1, e): the number of products of e among k things, which may be taken again.
fn multisets(k: f64, e: f64) -> f64 {
    let (few, many) = ((k - 1.0).min(e), (k - 1.0).max(e));
    // Each partial product is a whole number, so it is exact for as long as it could be afforded.
    (1..=few as u64).fold(k.min(1.0), |count, i| count * (many + i as f64) / i as f64)
}

impl<'a> TermwiseProduct<'a> {
    /// Refuses at once a product that needs `count` terms, with `bits` bits in all.
    pub fn afford(self, count: f64, bits: f64) -> Result<()> {
        let what = match self {
            Self::Pair(..) => "the product of the sequences",
            Self::Power(..) => POWER,
        };
        afford(
            count * size_of::<Int>() as f64 + bits / 8.0,
            100.0 * count,
            what,
        )
    }

    pub fn factors(self) -> [&'a Recurrence; 2] {
        match self {
            Self::Pair(left, right) => [left, right],
            Self::Power(base, _) => [base, base],
        }
    }

    /// The number of terms that come before both factors follow their rules.
    pub fn delay(self) -> usize {
        let [left, right] = self.factors().map(|r| r.initial().len() - rule(r).len());
        left.max(right)
    }

    /// The rule and the exponent, if the roots are products of that many roots of one rule.
    fn as_power(self) -> Option<(&'a [Int], f64)> {
        match self {
            Self::Pair(left, right) => (rule(left) == rule(right)).then(|| (rule(left), 2.0)),
            Self::Power(base, exponent) => Some((rule(base), float(exponent))),
        }
    }

    /// The number of the roots' products, where a repeated root counts as several.
    pub fn root_count(self) -> f64 {
        match self.as_power() {
            Some((rule, exponent)) => multisets(rule.len() as f64, exponent),
            None => self
                .factors()
                .map(|r| rule(r).len() as f64)
                .iter()
                .product(),
        }
    }

    /// A bound on the order.
    pub fn bound(self) -> f64 {
        let (count, [left, right]) = (self.root_count(), self.factors());
        if count <= REFINED_FROM {
            return count;
        }
        // Each different product of roots comes with a polynomial in n, of a bounded degree.
        let (k, distinct) = (left.order() as f64, different_roots(left));
        count.min(match self.as_power() {
            Some((_, e)) => multisets(distinct, e) * (e * (k - distinct) + 1.0),
            None => right.order() as f64 * distinct + (k - distinct) * different_roots(right),
        })
    }

    /// The first `count` terms.
    fn terms(self, count: usize) -> Result<Vec<Int>> {
        let terms = first_terms(self.factors()[0], count);
        let exponent = match self {
            Self::Pair(_, right) => {
                return Ok(termwise(terms, &first_terms(right, count)));
            }
            Self::Power(_, exponent) => exponent,
        };
        let bits = |a: &Int| log2(a).max(0.0) * float(exponent);
        self.afford(count as f64, terms.iter().map(bits).sum())?;
        terms.iter().map(|a| integer_power(a, exponent)).collect()
    }

    /// `count` terms modulo a prime, from the factors' `seeds` on.
    fn residues(self, field: Modulus, seeds: &[Vec<Int>; 2], count: usize) -> Vec<u64> {
        let factor = |i: usize| {
            let quotient = QuotientRing::new(field, self.factors()[i].coefficients());
            quotient.extend_to(field.elements(&seeds[i]), count)
        };
        let mut terms = factor(0);
        match self {
            Self::Pair(..) => {
                (terms.iter_mut().zip(factor(1))).for_each(|(a, b)| *a = field.mul(*a, b));
            }
            Self::Power(_, exponent) => {
                // By Fermat's theorem, for an exponent that stays positive.
                let reduced = (exponent - 1u32).mod_floor(&Int::from(field.value() - 1));
                let reduced = reduced.to_u64().expect("it is below the prime") + 1;
                for term in &mut terms {
                    spend(100);
                    *term = field.pow(*term, reduced);
                }
            }
        }
        terms.truncate(count);
        terms
    }

    /// Whether the roots' power sums beat the primes, for a rule of at least this `order`.
    fn suits_power_sums(self, order: usize) -> bool {
        let count = self.root_count();
        let exponent = self.as_power().map_or(2.0, |(_, exponent)| exponent);
        count <= 2.0 * order as f64 && exponent * exponent <= count.max(16.0)
    }

    /// The rule whose roots are all the products of the factors' roots.
    fn rule_of_all_roots(self) -> Vec<Int> {
        let count = self.root_count() as usize;
        let sums = match self.as_power() {
            Some((rule, e)) => symmetric_power_sums(rule, e as usize, count),
            None => {
                let [left, right] = self.factors().map(|r| power_sums(rule(r), count));
                termwise(left, &right)
            }
        };
        rule_with_power_sums(&sums)
    }

    /// Looks at the terms modulo primes, given a `bound` of at least 1 on the order.
    fn search(self, bound: usize) -> Result<ModularFinding> {
        let delay = self.delay();
        // The proof will need that many exact terms, so a few show early if they have no room.
        let mut sampled = SHORTEST_SAMPLE;
        while 16 * sampled <= bound {
            let sample = self.terms(delay + sampled)?;
            let bits: f64 = sample[delay..].iter().map(|a| a.bits() as f64).sum();
            self.afford(bound as f64, bits * (bound / sampled) as f64)?;
            sampled *= 2;
        }
        let [left, right] = self
            .factors()
            .map(|factor| first_terms(factor, delay + factor.order()).split_off(delay));
        let (seeds, count) = ([left, right], 2 * bound + 1);
        let mut image = |field: Modulus, _: &[u64]| {
            let f = minimal_polynomial(&field, &self.residues(field, &seeds, count));
            let residues = f.expect("the order is within its bound");
            let rank = residues.len();
            Some(Image { rank, residues })
        };
        let mut terms = Vec::new();
        let mut accept = |known: &KnownResidues| {
            let (order, candidate) = (known.values.len() - 1, known.settled());
            if candidate.is_none() && self.suits_power_sums(order) {
                return Ok(Some(ModularFinding::OrderAtLeast(order)));
            }
            // The terms come before a candidate does, so that a result too large is stopped early.
            if terms.len() < delay + bound + order {
                terms = self.terms(delay + bound + order)?;
            }
            Ok(match candidate {
                Some(f) if annihilates(&f, &terms[delay..]) => Some(ModularFinding::Rule(
                    recurrence_coefficients(&f),
                    std::mem::take(&mut terms),
                )),
                _ => None,
            })
        };
        let found = reconstruct(&[], &mut image, |known| accept(known).transpose());
        found.expect("every prime has an image")
    }

    /// The shortest recurrence of the product.
    pub fn recurrence(self) -> Result<Recurrence> {
        let (bound, delay) = (self.bound(), self.delay());
        let offset = self.factors()[0].offset().clone();
        // The search needs twice as many terms as the bound.
        self.afford(2.0 * bound, 0.0)?;
        let (coefficients, mut initial) = match self {
            _ if bound == 0.0 => (Vec::new(), self.terms(delay)?),
            Self::Power(base, exponent) if base.order() == 1 => {
                let ratio = integer_power(base.last_coefficient(), exponent)?;
                (vec![ratio], self.terms(delay + 1)?)
            }
            _ => match self.search(bound as usize)? {
                ModularFinding::Rule(coefficients, terms) => (coefficients, terms),
                ModularFinding::OrderAtLeast(order) => {
                    let initial = self.terms(delay + self.root_count() as usize)?;
                    let coefficients = self.rule_of_all_roots();
                    if order < coefficients.len() {
                        return shortest(&coefficients, initial, offset);
                    }
                    (coefficients, initial)
                }
            },
        };
        initial.truncate(delay + coefficients.len());
        drop_implied_values(&coefficients, &mut initial);
        written_out(coefficients, initial, offset)
    }
}

fn termwise(left: Vec<Int>, right: &[Int]) -> Vec<Int> {
    left.into_iter().zip(right).map(|(a, b)| a * b).collect()
}

/// Drops the last initial values for as long as the rule gives them.
fn drop_implied_values(coefficients: &[Int], initial: &mut Vec<Int>) {
    while let Some((last, earlier)) = initial.split_last()
        && earlier.len() >= coefficients.len()
        && dot(coefficients, earlier.iter().rev()) == *last
    {
        initial.pop();
    }
}

impl RationalRecurrence {
    /// The termwise product, from the later offset.
    pub fn mul(&self, other: &Self) -> Result<Self> {
        let [left, right] = self.aligned(other)?;
        let (left, right) = (left.minimal()?, right.minimal()?);
        let product = TermwiseProduct::Pair(left.scaled(), right.scaled());
        if let Some(modulus) = left.modulus() {
            return product.residue_recurrence(modulus);
        }
        Self::from_scaled(
            product.recurrence()?,
            &(left.scale() * right.scale()),
            &(left.denominator() * right.denominator()),
        )
    }

    /// The termwise power of a minimal recurrence, in one step.
    pub(super) fn direct_power(&self, exponent: &Int) -> Result<Self> {
        debug_assert!(exponent.is_positive());
        let power = TermwiseProduct::Power(self.scaled(), exponent);
        if let Some(modulus) = self.modulus() {
            return power.residue_recurrence(modulus);
        }
        let [scale, denominator] = [self.scale(), self.denominator()];
        let [scale, denominator] = [scale, denominator].map(|n| integer_power(n, exponent));
        let (scale, denominator) = (scale?, denominator?);
        Self::from_scaled(power.recurrence()?, &scale, &denominator)
    }
}
