//! The one place that picks the method for xⁿ modulo a number, or for the term that it stands for.
//!
//! | Modulus | Order | A term | xⁿ |
//! |---|---|---|---|
//! | A word | Up to 5 | `bostan_mori_unrolled` | A term for each coefficient |
//! | A short word | Up to 96 | `fiduccia` | `fiduccia` |
//! | A word | Any | `bostan_mori` | [`QuotientRing`], or packed bits modulo 2 |
//! | A few words | Low | From xⁿ | `wide` |
//! | Any | Any | From xⁿ | [`QuotientRing`] |
//!
//! `digit_tables` serves many far terms of one sequence.

mod bostan_mori;
mod bostan_mori_unrolled;
mod digit_tables;
mod fiduccia;
mod wide;

pub use digit_tables::{DigitTables, best_digit_bits};

use crate::arith::thresholds::modular_power::{PACKED_ORDER, UNIT_SEEDS_ORDER, UNROLLED_ORDER};
use crate::arith::{Int, Kernel, Modulus, ntt};
use crate::poly::{CoefficientRing, QuotientRing, ResidueRing, modulo_two};

/// Term `n` of the sequence that starts with `seed`, in `0..modulus`.
pub fn term_mod(coefficients: &[Int], seed: &[Int], n: &Int, modulus: &Int) -> Int {
    match ResidueRing::new(modulus) {
        ResidueRing::OneWord(word) => word_term(word, coefficients, seed, n).into(),
        ResidueRing::ManyWords(ring) => {
            let power = x_power_mod(coefficients, n, modulus);
            ring.dot(Int::ZERO, seed.iter().zip(&power))
        }
    }
}

/// The k coefficients of xⁿ, for n ≥ 0, as residues in `0..modulus`.
pub fn x_power_mod(coefficients: &[Int], n: &Int, modulus: &Int) -> Vec<Int> {
    let k = coefficients.len();
    match ResidueRing::new(modulus) {
        ResidueRing::OneWord(word) if k <= UNIT_SEEDS_ORDER => {
            let units = [Int::ZERO, Int::ONE, Int::ZERO];
            let term = |i| word_term(word, coefficients, &units[1 - i..][..k], n).into();
            (0..k).map(term).collect()
        }
        ResidueRing::OneWord(word) if word.value() == 2 && k <= PACKED_ORDER => {
            modulo_two::x_power(coefficients, n)
        }
        ResidueRing::OneWord(word) => word.integers(
            match fiduccia::x_power(Kernel::chosen(), word, coefficients, n) {
                Some(power) => power,
                None => QuotientRing::new(word, coefficients).x_power(n),
            },
        ),
        ResidueRing::ManyWords(ring) => match wide::x_power(modulus, coefficients, n) {
            Some(power) => power,
            None => QuotientRing::new(ring, coefficients).x_power(n),
        },
    }
}

/// [`term_mod`] for a modulus of one word, in O(k log k · log n) word operations.
#[inline]
pub fn word_term(modulus: Modulus, coefficients: &[Int], seed: &[Int], n: &Int) -> u64 {
    match coefficients.len() {
        ..=UNROLLED_ORDER => bostan_mori_unrolled::term(modulus, coefficients, seed, n),
        _ => term_with(Kernel::chosen(), modulus, coefficients, seed, n),
    }
}

fn term_with(kernel: Kernel, modulus: Modulus, coefficients: &[Int], seed: &[Int], n: &Int) -> u64 {
    let seed = seed.iter().map(|a| modulus.residue(a));
    if let Some(power) = fiduccia::x_power(kernel, modulus, coefficients, n) {
        return modulus.dot(0, power.into_iter().zip(seed));
    }
    // The generating function is numerator/denominator.
    let mut denominator = vec![modulus.reduce(1)];
    denominator.extend(coefficients.iter().map(|c| modulus.neg(modulus.residue(c))));
    let seed: Vec<u64> = seed.collect();
    let mut numerator =
        ntt::polynomial::product(kernel, modulus, &seed, &denominator[..seed.len()]);
    numerator.truncate(seed.len());
    bostan_mori::coefficient(kernel, modulus, numerator, denominator, n)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::thresholds::modular_power::{TRANSFORM_CUTOFF, VECTOR_ORDER};

    /// Random recurrences, and those with the largest plain and balanced residues.
    fn cases(rng: &mut fastrand::Rng, m: u64, k: usize) -> [Vec<u64>; 3] {
        [
            (0..2 * k).map(|_| rng.u64(0..m)).collect(),
            vec![m - 1; 2 * k],
            vec![m / 2; 2 * k],
        ]
    }

    #[test]
    fn moduli_with_roots_of_unity_match_the_plain_power() {
        let mut rng = fastrand::Rng::with_seed(12);
        // Whether each has a transform of 512 points. Primes come first, then composites.
        let moduli = [
            (257, false),
            (7681, true),
            (998_244_353, true),
            (281_474_976_694_273, true),
            (281_474_976_729_601, false),
            (513, false),
            (7681 * 7681, false),
            (188_771_329, true),
        ];
        for (m, own) in moduli {
            let modulus = Modulus::new(m);
            let plan = ntt::TransformPlan::new(Kernel::chosen(), 1, 512);
            assert_eq!(ntt::OwnModulus::new(plan, modulus).is_some(), own, "{m}");
            for k in [127, 191, 255, 319, 447, 511, 512] {
                for values in cases(&mut rng, m, k) {
                    let (n, big) = (rng.u32(..).into(), modulus.integers(values.clone()));
                    let (c, seed) = big.split_at(k);
                    let power = QuotientRing::new(modulus, c).x_power(&n);
                    let expected = modulus.dot(0, power.into_iter().zip(values[k..].to_vec()));
                    for kernel in Kernel::available() {
                        assert_eq!(term_with(kernel, modulus, c, seed, &n), expected, "{m} {k}");
                    }
                }
            }
        }
    }

    #[test]
    fn every_path_matches_stepping() {
        let mut rng = fastrand::Rng::with_seed(11);
        let limit = fiduccia::MAX_MODULUS;
        let moduli = [1, 2, limit - 1, limit, limit + 1, 1 << 63, u64::MAX];
        let cutoff = TRANSFORM_CUTOFF;
        let edges = [
            cutoff - 1,
            cutoff,
            4 * cutoff - 1,
            4 * cutoff,
            VECTOR_ORDER,
            VECTOR_ORDER + 1,
        ];
        for k in [1, 2, 3, 4, 5, 6, 7, 8, 9, 16, 17, 25, 33, 41, 49, 256]
            .into_iter()
            .chain(edges)
        {
            let narrow = bostan_mori_unrolled::narrow_cutoff(k);
            let moduli = moduli.into_iter().chain([narrow, narrow + 1]);
            for (m, values) in moduli.flat_map(|m| cases(&mut rng, m, k).map(|v| (m, v))) {
                let (c, mut terms) = (&values[..k], values[k..].to_vec());
                while terms.len() < 1000 {
                    let product = |(&c, &a)| u128::from(c) * u128::from(a) % u128::from(m);
                    let sum: u128 = c.iter().zip(terms.iter().rev()).map(product).sum();
                    terms.push((sum % u128::from(m)) as u64);
                }
                let modulus = Modulus::new(m);
                let big = modulus.integers(values.clone());
                let (c, seed) = big.split_at(k);
                for n in [0, k - 1, k, values[0] as usize % 1000, 999] {
                    assert_eq!(
                        word_term(modulus, c, seed, &n.into()),
                        terms[n],
                        "{k} {m} {n}"
                    );
                    for kernel in Kernel::available() {
                        let term = term_with(kernel, modulus, c, seed, &n.into());
                        assert_eq!(term, terms[n], "{kernel:?} {k} {m} {n}");
                    }
                    let power = x_power_mod(c, &n.into(), &m.into());
                    let plain = QuotientRing::new(modulus, c).x_power(&n.into());
                    assert_eq!(modulus.elements(&power), plain);
                }
            }
        }
    }
}
