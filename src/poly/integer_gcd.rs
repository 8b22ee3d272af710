//! Greatest common divisors and repeated factors of monic polynomials over the integers.

use super::basic::{derivative, sub};
use super::big_integers::BigIntegers;
use super::coprimality::surely_coprime;
use super::division::long_division;
use super::gcd::gcd;
use super::ring::CoefficientRing;
use crate::arith::thresholds::poly::TINY_PRIME_LENGTH;
use crate::arith::{Int, Modulus, max_bits};
use crate::primes::{Image, reconstruct};

/// `a/b` for a monic `b`, or `None` where that leaves a remainder.
fn exact_quotient(a: &[Int], b: &[Int]) -> Option<Vec<Int>> {
    // By Mignotte's bound, no factor of `a` has a longer coefficient.
    let longest = max_bits(a) + 2 * a.len() as u64;
    let (quotient, remainder) = long_division(&BigIntegers::EXACT, a.to_vec(), b, longest)?;
    remainder.is_empty().then_some(quotient)
}

/// The greatest common divisor g of a monic `a` and any trimmed `b`, then a/g and b/g.
///
/// It is found modulo word-sized primes and checked by division (W. S. Brown, "On Euclid's
/// algorithm and the computation of polynomial greatest common divisors", 1971).
pub fn gcd_with_cofactors(a: &[Int], b: &[Int]) -> [Vec<Int>; 3] {
    let coprime = || [vec![Int::ONE], a.to_vec(), b.to_vec()];
    if a.len().max(b.len()) <= TINY_PRIME_LENGTH && surely_coprime(a, b) {
        return coprime();
    }
    let mut image = |field: Modulus, _: &[u64]| {
        let residues = gcd(&field, &field.elements(a), &field.elements(b));
        // An unlucky prime gives a divisor of too high a degree. So the degree 0 ends the search.
        let rank = a.len() - residues.len();
        (residues.len() > 1).then_some(Image { rank, residues })
    };
    let with_cofactors = |common: Vec<Int>| {
        let (a, b) = (exact_quotient(a, &common)?, exact_quotient(b, &common)?);
        Some([common, a, b])
    };
    let found = reconstruct(&[], &mut image, |known| {
        known.settled().and_then(with_cofactors)
    });
    found.unwrap_or_else(coprime)
}

/// The monic polynomial that has each root of the monic `f` once.
pub fn radical(f: &[Int]) -> Vec<Int> {
    let [_, radical, _] = gcd_with_cofactors(f, &derivative(f));
    radical
}

/// Entry i has, once each, the roots that the monic `f` has i + 1 times (D. Y. Y. Yun, "On
/// square-free decomposition algorithms", 1976).
pub fn square_free_factors(f: &[Int]) -> Vec<Vec<Int>> {
    let [_, mut rest, mut slope] = gcd_with_cofactors(f, &derivative(f));
    let mut factors = Vec::new();
    while rest.len() > 1 {
        let gap = sub(&BigIntegers::EXACT, slope, &derivative(&rest));
        let factor;
        [factor, rest, slope] = gcd_with_cofactors(&rest, &gap);
        factors.push(factor);
    }
    factors
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primes::word_primes;

    #[test]
    fn gcds_on_both_sides_of_the_tiny_primes_length() {
        for length in [TINY_PRIME_LENGTH, TINY_PRIME_LENGTH + 1] {
            // xⁿ − 1 has the factor x − 1, and not x − 2.
            let mut a = vec![Int::ZERO; length];
            (a[0], a[length - 1]) = (-Int::ONE, Int::ONE);
            let [b, c] = [1, 2].map(|root| vec![-Int::from(root), Int::ONE]);
            let ones = |count| vec![Int::ONE; count];
            assert!(gcd_with_cofactors(&a, &b) == [b, ones(length - 1), ones(1)]);
            assert!(gcd_with_cofactors(&a, &c) == [ones(1), a, c]);
        }
    }

    #[test]
    fn roots_that_meet_modulo_the_tiny_prime_stay_apart() {
        let [a, b] = [1, 1 + 16381].map(|root| vec![-Int::from(root), Int::ONE]);
        assert_eq!(gcd_with_cofactors(&a, &b), [vec![Int::ONE], a, b]);
    }

    #[test]
    fn roots_that_meet_modulo_the_first_prime_stay_apart() {
        // (x − 1)²·(x − q), where q ≡ 1.
        let q = Int::from(word_primes().next().unwrap() + 1);
        let f = [-&q, 2 * &q + 1, -&q - 2, Int::ONE];
        let linear = |root: &Int| vec![-root, Int::ONE];
        let factors = vec![linear(&q), linear(&Int::ONE)];
        assert_eq!(square_free_factors(&f), factors);
    }
}
