//! Factoring integers, within the factoring limit.
//!
//! num-prime does the work wherever a call of it is sure to be short. Its general routine can be
//! neither bounded nor interrupted, so hard numbers go to the elliptic curve method instead.

use std::collections::BTreeMap;

use num_prime::detail::SMALL_PRIMES;
use num_prime::factor::pollard_rho;
use num_prime::nt_funcs;
use num_traits::{One, ToPrimitive, Zero};

use super::ecm;
use super::effort::{FactoringEffort, product_work};
use super::primality::passes_as_prime;
use crate::arith::{Int, Modulus};
use crate::runtime::Result;

/// The steps in the first run of Pollard's rho.
const RHO_STEPS: f64 = 4096.0;
/// The most work in one run of rho, which can't be interrupted.
const RHO_WORK: f64 = 1e8;

/// Factors with their exponents.
pub type IntegerFactors = Vec<(Int, u64)>;

/// The exponent of `factor > 1` in `n ≠ 0`, and what is left of `n`. It costs a logarithmic number
/// of divisions.
pub fn remove_factor(n: &Int, factor: &Int) -> (u64, Int) {
    let (quotient, remainder) = n.div_mod_floor(factor);
    if !remainder.is_zero() {
        return (0, n.clone());
    }
    let (pairs, rest) = remove_factor(&quotient, &(factor * factor));
    match rest.div_mod_floor(factor) {
        (quotient, remainder) if remainder.is_zero() => (2 * pairs + 2, quotient),
        _ => (2 * pairs + 1, rest),
    }
}

/// The prime factors of `n ≥ 1`.
pub fn factorize(n: &Int, effort: &mut FactoringEffort) -> Result<BTreeMap<Int, u64>> {
    let mut primes = BTreeMap::new();
    let mut pieces = vec![(n.clone(), 1)];
    while let Some((piece, times)) = pieces.pop() {
        match split(&piece, effort)? {
            Some(factors) => pieces.extend(factors.into_iter().map(|(f, e)| (f, e * times))),
            None => *primes.entry(piece).or_default() += times,
        }
    }
    Ok(primes)
}

/// `n ≥ 1` as a product of smaller numbers, which need not be primes. `None` for a prime.
pub fn split(n: &Int, effort: &mut FactoringEffort) -> Result<Option<IntegerFactors>> {
    if let Some(word) = n.to_u64() {
        let factor = |(prime, exponent): (u64, usize)| (prime.into(), exponent as u64);
        let factors = || {
            nt_funcs::factorize64(word)
                .into_iter()
                .map(factor)
                .collect()
        };
        return Ok((!nt_funcs::is_prime64(word)).then(factors));
    }
    if let Some(factors) = small_factors(n, effort)? {
        return Ok(Some(factors));
    }
    if let Some(power) = perfect_power(n, effort)? {
        return Ok(Some(vec![power]));
    }
    if passes_as_prime(n, effort)? {
        return Ok(None);
    }
    let divisor = divisor(n, effort)?;
    let (exponent, rest) = remove_factor(n, &divisor);
    Ok(Some(vec![(rest, 1), (divisor, exponent)]))
}

fn small_factors(n: &Int, effort: &mut FactoringEffort) -> Result<Option<IntegerFactors>> {
    let (mut factors, mut rest) = (Vec::new(), n.clone());
    for prime in SMALL_PRIMES.map(Int::from) {
        effort.allow(rest.bits() as f64 / 8.0)?;
        let exponent;
        (exponent, rest) = remove_factor(&rest, &prime);
        if exponent > 0 {
            factors.push((prime, exponent));
        }
    }
    Ok((!factors.is_empty()).then(|| [factors, vec![(rest, 1)]].concat()))
}

/// A root of `n` and its exponent, for an `n` without small factors.
fn perfect_power(n: &Int, effort: &mut FactoringEffort) -> Result<Option<(Int, u64)>> {
    let shortest_root = u64::from(SMALL_PRIMES[SMALL_PRIMES.len() - 1].ilog2());
    for exponent in (2..=n.bits() / shortest_root).filter(|&e| nt_funcs::is_prime64(e)) {
        effort.charge(1000.0 + n.bits() as f64 / 4.0)?;
        if !may_be_power(n, exponent) {
            continue;
        }
        effort.charge(40.0 * product_work(n))?;
        let root = n.nth_root(exponent as u32);
        if root.pow(exponent) == *n {
            return Ok(Some((root, exponent)));
        }
    }
    Ok(None)
}

/// Modulo a prime q = 1 + t·exponent, a power raised to t is 0 or 1. Few other numbers pass thrice.
fn may_be_power(n: &Int, exponent: u64) -> bool {
    let primes = (1..)
        .map(|t| (t, 1 + t * exponent))
        .filter(|&(_, q)| nt_funcs::is_prime64(q));
    primes.take(3).all(|(t, q)| {
        let modulus = Modulus::new(q);
        modulus.pow(modulus.residue(n), t) <= 1
    })
}

/// A proper divisor of an odd composite that is no power, by elliptic curves. Pollard's rho ("A Monte
/// Carlo method for factorization", 1975) takes over where the number is too long for them, or its
/// factors are so small that a curve finds them all at once.
fn divisor(n: &Int, effort: &mut FactoringEffort) -> Result<Int> {
    let step_work = 4.0 * product_work(n);
    let (mut curve, mut seed) = (0, 0u32);
    loop {
        if n.bits() <= ecm::LONGEST_BITS {
            curve += 1;
            match ecm::divisor(n, curve, effort)? {
                found if found.is_one() => continue,
                found if found != *n => return Ok(found),
                _ => {}
            }
        }
        let steps = (RHO_STEPS * f64::from(seed + 1).powi(2)).min(RHO_WORK / step_work + 1.0);
        effort.charge(steps * step_work)?;
        seed += 1;
        let (found, _) = pollard_rho(n.as_biguint(), 2u32.into(), seed.into(), steps as usize);
        if let Some(divisor) = found {
            return Ok(divisor.into());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn prime_above(bits: u64, skip: u32) -> Int {
        let start = (Int::ONE << bits) + skip;
        let prime = nt_funcs::next_prime(start.as_biguint(), None);
        prime.unwrap().into()
    }

    fn check(factors: IntegerFactors) {
        let n = factors.iter().map(|(p, e)| p.pow(*e)).product();
        let found = factorize(&n, &mut FactoringEffort::new(String::new()));
        assert_eq!(found, Ok(factors.into_iter().collect()));
    }

    #[test]
    fn products_of_known_primes_come_apart() {
        check(vec![]);
        check(vec![(2.into(), 1000), (5.into(), 999), (8167.into(), 7)]);
        check(vec![(prime_above(89, 0), 6)]);
        check(vec![(prime_above(31, 0), 1), (prime_above(32, 0), 1)]);
        check(vec![(prime_above(32, 0), 1), (prime_above(32, 99), 1)]);
        check(vec![(prime_above(50, 0), 2), (prime_above(70, 0), 1)]);
        check((0..6).map(|i| (prime_above(13, 100 * i), 1)).collect());
        check((14..24).map(|bits| (prime_above(bits, 0), 1)).collect());
    }

    #[test]
    fn every_width_of_the_curves_finds_a_factor_and_so_does_rho_beyond() {
        for bits in [128, 129, 192, 256, 257, 384, 512, 768, ecm::LONGEST_BITS] {
            check(vec![
                (prime_above(35, 0), 1),
                (prime_above(bits - 36, 0), 1),
            ]);
        }
        let beyond = prime_above(ecm::LONGEST_BITS - 26, 0);
        check(vec![(prime_above(26, 0), 1), (beyond, 1)]);
    }
}
