//! The first terms of an exact power series that follows a rule, and the recurrence of a rule.

use std::mem::take;

use crate::arith::thresholds::algebra::{STEPPED_TERMS, STEPPED_TERMS_BY_WORDS};
use crate::arith::{Int, max_bits};
use crate::poly::{BigIntegers, CoefficientRing, mul_range};
use crate::runtime::{Result, reserve};
use crate::terms::Recurrence;

pub const EXACT: &BigIntegers = &BigIntegers::EXACT;

/// The first `count` terms of `recurrence`.
pub fn first_terms(recurrence: &Recurrence, count: usize) -> Vec<Int> {
    let given = &recurrence.initial()[..count.min(recurrence.initial().len())];
    Expansion::new(recurrence.coefficients()).run(given.to_vec(), given.len(), count)
}

/// The recurrence with these trimmed `coefficients`. A sequence that ends in zeros has none, and
/// gets the coefficient 0.
pub fn written_out(
    mut coefficients: Vec<Int>,
    mut initial: Vec<Int>,
    offset: Int,
) -> Result<Recurrence> {
    coefficients.resize(coefficients.len().max(1), Int::ZERO);
    initial.resize(initial.len().max(1), Int::ZERO);
    Recurrence::new(coefficients, Some(initial), offset)
}

/// The terms y(n) = finish(n, u(n) + Σ c_t·y(n−t)) from n = 0, for some integers u.
///
/// Once the first half of a stretch is known, its share in the second is one product of polynomials
/// (J. van der Hoeven, "Relax, but don't be too lazy", 2002). Unlike Newton's iteration, that makes
/// no number longer than the terms, and keeps short coefficients short.
pub struct Expansion<'a> {
    coefficients: &'a [Int],
    finish: fn(usize, Int) -> Int,
    /// The longest stretch that is not halved.
    stepped: usize,
    terms: Vec<Int>,
    /// The number of terms that were given.
    known: usize,
}

impl<'a> Expansion<'a> {
    pub fn new(coefficients: &'a [Int]) -> Self {
        let stepped = match max_bits(coefficients.iter().take(STEPPED_TERMS_BY_WORDS)) {
            ..64 => STEPPED_TERMS_BY_WORDS,
            _ => STEPPED_TERMS,
        };
        Self {
            coefficients,
            finish: |_, sum| sum,
            stepped,
            terms: Vec::new(),
            known: 0,
        }
    }

    pub fn finishing_with(self, finish: fn(usize, Int) -> Int) -> Self {
        Self { finish, ..self }
    }

    /// The first `count` terms. `start` holds `known` terms, and then u as far as it is not 0.
    pub fn run(mut self, start: Vec<Int>, known: usize, count: usize) -> Vec<Int> {
        reserve(count.saturating_mul(size_of::<Int>()));
        (self.terms, self.known) = (start, known);
        self.terms.resize(count, Int::ZERO);
        self.fill(0, count);
        self.terms
    }

    /// Finds the terms in `start..end`, which hold the share of all earlier ones.
    fn fill(&mut self, start: usize, end: usize) {
        if end <= self.known || end - start <= self.stepped {
            for n in start.max(self.known)..end {
                let share = take(&mut self.terms[n]);
                let earlier = self.terms[start..n].iter().rev();
                let sum = EXACT.dot(share, self.coefficients.iter().zip(earlier));
                self.terms[n] = (self.finish)(n, sum);
            }
            return;
        }
        let (middle, k) = (start.midpoint(end), self.coefficients.len());
        self.fill(start, middle);
        let first = start.max(middle.saturating_sub(k));
        let targets = middle.max(self.known)..end.min(middle + k);
        if !targets.is_empty() {
            let degrees = targets.start - first - 1..targets.end - first - 1;
            let sources = &self.terms[first..middle];
            let shares = mul_range(EXACT, self.coefficients, sources, degrees);
            for (term, share) in self.terms[targets].iter_mut().zip(shares) {
                *term += share;
            }
        }
        self.fill(middle, end)
    }
}
