//! All the zeros of a sequence that no root rules, by congruences.
//!
//! Modulo a number that is prime to the last coefficient, the terms are periodic on all the integers.
//! The zeros of one period *sieve* the indices: a class that avoids them has no zero. A class that
//! holds a true zero passes every sieve, and a p-adic expansion shows that it holds no second one.
//!
//! The method is that of Bilu, Luca, Nieuwveld, Ouaknine, Purser and Worrell, "Skolem meets
//! Schanuel", 2022. Conjectures say that suitable moduli exist for simple roots, but no result that
//! is found here rests on them.

use num_integer::Integer;
use num_prime::nt_funcs::primes;
use num_traits::{One, Signed, Zero};

use super::scan::PRIME;
use crate::arith::{Int, Modulus};
use crate::decide::asymptotics::sign_of_term;
use crate::decide::range::{IndexRange, ResidueClass};
use crate::poly::{CoefficientRing, QuotientRing};
use crate::runtime::{Limit, Result, spend};
use crate::terms::{Recurrence, Stream};

/// Each modulus up to the first number is used if its period is at most the second. Of the larger
/// ones, only the primes p whose period divides p − 1 are.
const SMALL_MODULI: (u64, u64) = (64, 4096);

/// The step of the classes is a least common multiple of numbers up to this, and so fits 127 bits.
const LARGEST_FACTOR: u64 = 81;

/// The step takes no factor that would leave more classes than this.
const MOST_CLASSES: usize = 512;

/// The zeros modulo one number.
struct ZeroSieve {
    modulus: u64,
    /// That of every sequence with the rule.
    period: u64,
    zeros: Vec<u64>,
}

impl ZeroSieve {
    /// `None` unless the period is short.
    fn new(terms: &Recurrence, modulus: u64) -> Option<Self> {
        let (ring, rule) = (Modulus::new(modulus), terms.coefficients());
        if ring.residue(terms.last_coefficient()).gcd(&modulus) != 1 {
            return None;
        }
        let mut longest = SMALL_MODULI.1;
        if modulus > SMALL_MODULI.0 {
            longest = modulus - 1;
            let power = QuotientRing::new(ring, rule).x_power(&longest.into());
            if power[0] != 1 || power[1..].iter().any(|&a| a != 0) {
                return None;
            }
        }
        // Every sequence with the rule is a sum of shifts of this one.
        let impulse = Vec::from_iter((1..=rule.len()).map(|i| u64::from(i == rule.len())));
        let mut stream = Stream::after(ring, rule, &impulse);
        let returns = |_: &u64| *stream.advance() == 1 && *stream.window() == impulse;
        (1..=longest).find(returns).map(|period| {
            let mut residues = Stream::new(ring, rule, ring.elements(terms.seed()));
            Self {
                zeros: (0..period).filter(|_| *residues.advance() == 0).collect(),
                modulus,
                period,
            }
        })
    }

    /// The part of a `step` that the sieve can tell apart.
    fn common_step(&self, step: i128) -> u64 {
        self.period.gcd(&((step % i128::from(self.period)) as u64))
    }

    /// Whether a test passes for the classes modulo `step` that may have a zero.
    fn test(&self, step: i128) -> impl Fn(i128) -> bool {
        let common = self.common_step(step);
        spend(50 * (self.zeros.len() + 2));
        let mut residues = Vec::from_iter(self.zeros.iter().map(|zero| zero % common));
        residues.sort_unstable();
        move |first| {
            spend(30);
            let residue = first.rem_euclid(common.into()) as u64;
            residues.binary_search(&residue).is_ok()
        }
    }

    /// Whether a true `zero` would be the only one in its class modulo `step`.
    ///
    /// With Δ the difference over a period, a(zero + n·period)/n = Σ C(n − 1, j − 1)·Δʲa(zero)/j over
    /// j ≥ 1, and mʲ divides Δʲa(zero). For an odd m, only the first term can fail to be a multiple of m².
    fn isolates(&self, terms: &Recurrence, zero: &Int, step: i128) -> Result<bool> {
        if self.modulus.is_multiple_of(2) || self.common_step(step) != self.period {
            return Ok(false);
        }
        let square = Int::from(self.modulus).pow(2);
        let next = terms.term(&(zero + self.period), Some(&square))?;
        Ok(!next.numerator.is_zero())
    }
}

struct SkolemSearch<'a> {
    terms: &'a Recurrence,
    places: &'a IndexRange,
    sieves: Vec<ZeroSieve>,
    /// A large modulus, in which a term that is not 0 is unlikely to seem so.
    witness: Int,
}

impl SkolemSearch<'_> {
    fn is_zero(&self, n: &Int) -> Result<bool> {
        Ok(self.terms.term(n, Some(&self.witness))?.numerator.is_zero()
            && match n.is_negative() {
                true => self.terms.term(n, None)?.numerator.is_zero(),
                false => sign_of_term(self.terms, n)?.is_eq(),
            })
    }

    /// The zeros at the places in the classes modulo `step`, if each class has one place at most, or
    /// else its member nearest to 0 is its only zero.
    fn zeros_in(&self, firsts: &[i128], step: i128) -> Result<Option<Vec<Int>>> {
        let mut zeros = Vec::new();
        'classes: for &first in firsts {
            let class = ResidueClass {
                step: step.into(),
                first: (if 2 * first > step {
                    first - step
                } else {
                    first
                })
                .into(),
            };
            let members = class.places(self.places);
            if members.count() <= 1.0 {
                let n = class.index(&members.start);
                if !members.is_empty() && self.is_zero(&n)? {
                    zeros.push(n);
                }
                continue;
            }
            if self.is_zero(&class.first)? {
                for sieve in &self.sieves {
                    if sieve.isolates(self.terms, &class.first, step)? {
                        zeros.extend(Some(class.first).filter(|n| self.places.contains(n)));
                        continue 'classes;
                    }
                }
            }
            return Ok(None);
        }
        Ok(Some(zeros))
    }

    /// Splits the classes that pass every sieve by one small factor after another.
    fn sift(&self) -> Result<Option<Vec<Int>>> {
        if self.sieves.iter().any(|sieve| sieve.zeros.is_empty()) {
            return Ok(Some(Vec::new()));
        }
        let (mut step, mut firsts) = (1, vec![0]);
        for factor in 2..=LARGEST_FACTOR {
            spend(20 * self.sieves.len());
            let finer = step.lcm(&i128::from(factor));
            if finer == step || self.sieves.iter().all(|sieve| sieve.period % factor != 0) {
                continue;
            }
            let sees_more = |sieve: &&ZeroSieve| sieve.common_step(finer) > sieve.common_step(step);
            let tests = Vec::from_iter(self.sieves.iter().filter(sees_more).map(|s| s.test(finer)));
            let parts = (0..finer / step).flat_map(|i| firsts.iter().map(move |n| n + i * step));
            let passing = parts.filter(|&first| tests.iter().all(|passes| passes(first)));
            let left: Vec<i128> = passing.take(MOST_CLASSES + 1).collect();
            if left.len() <= MOST_CLASSES {
                (step, firsts) = (finer, left);
                if let Some(zeros) = self.zeros_in(&firsts, step)? {
                    return Ok(Some(zeros));
                }
            }
        }
        Ok(None)
    }
}

/// All the zeros at these `places`, which are not negative, or `None` if the moduli up to the search
/// limit don't show them. The `terms` must have the offset 0, and run backwards.
pub fn sifted_zeros(terms: &Recurrence, places: &IndexRange) -> Result<Option<Vec<Int>>> {
    let mut witness = Int::from(PRIME);
    while !witness.gcd(terms.last_coefficient()).is_one() {
        witness += 2;
    }
    let mut search = SkolemSearch {
        sieves: Vec::new(),
        terms,
        places,
        witness,
    };
    let (mut low, mut high) = (2, 8);
    while low <= Limit::Search.get() {
        spend(high as usize);
        let moduli = match high <= SMALL_MODULI.0 {
            true => (0..=high).collect(),
            false => primes(high),
        };
        for modulus in moduli.into_iter().filter(|&modulus| modulus >= low) {
            search.sieves.extend(ZeroSieve::new(terms, modulus));
        }
        if let Some(zeros) = search.sift()? {
            return Ok(Some(zeros));
        }
        (low, high) = (high + 1, 2 * high);
    }
    Ok(None)
}
