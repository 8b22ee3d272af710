//! The shortest rule of some integers, if a term is left to confirm it, from its images modulo primes.

use std::hash::{DefaultHasher, Hash, Hasher};

use num_prime::nt_funcs::is_prime64;
use num_traits::{One, Zero};

use super::berlekamp_massey::minimal_polynomial;
use super::big_integers::BigIntegers;
use super::digit_sums::ShortRule;
use super::product::apply;
use super::ring::CoefficientRing;
use crate::arith::thresholds::poly::{DIGIT_CHECK_WEIGHTS, ELIMINATION_BITS, ELIMINATION_DEGREE};
use crate::arith::{Int, Modulus, bareiss, dot, fraction_denominator};
use crate::primes::{Image, ImageOf, KnownResidues, reconstruct};

/// The fewest terms that a rule is checked on at once. Terms grow, and a block of like sizes wastes less.
const CHECKED_BLOCK: usize = 64;

/// The minimal polynomial over the rationals, if it has integer coefficients and some evidence.
///
/// Such a polynomial annihilates the terms modulo every prime. So no prime gives a higher degree,
/// and one prime without evidence rules it out.
pub fn whole_polynomial(terms: &[Int]) -> Option<Vec<Int>> {
    let mut image = |field, terms: &[u64]| {
        let image = |residues: Vec<u64>| Image {
            rank: residues.len(),
            residues,
        };
        minimal_polynomial(&field, terms).map(image)
    };
    // A polynomial with fractions that fits ends the search too, with no result.
    let found = search(terms, &mut image);
    found.filter(|f| f[f.len() - 1].is_one())
}

/// The minimal polynomial over the rationals, without its denominators, if it has some evidence.
///
/// A prime that divides a denominator may give any degree. So the degree is taken from a prime that
/// is drawn from the terms, and which they were therefore not made to suit.
pub fn rational_polynomial(terms: &[Int]) -> Option<Vec<Int>> {
    let mut hasher = DefaultHasher::new();
    terms.hash(&mut hasher);
    let drawn = ((hasher.finish() >> 3 | 1 << 61)..).find(|&n| is_prime64(n));
    let drawn = Modulus::new(drawn.expect("a prime follows"));
    let length = minimal_polynomial(&drawn, &drawn.elements(terms))?.len();
    let mut image = |field, terms: &[u64]| {
        let (rank, residues) = match minimal_polynomial(&field, terms) {
            Some(f) if f.len() == length => (1, f),
            _ => (0, vec![1]),
        };
        Some(Image { rank, residues })
    };
    search(terms, &mut image)
}

/// The first polynomial that fits the terms, from its `image` modulo more and more primes.
fn search(terms: &[Int], image: ImageOf<'_>) -> Option<Vec<Int>> {
    let mut has_eliminated = false;
    reconstruct(terms, image, |known| {
        let degree = known.values.len() - 1;
        let is_long = degree <= ELIMINATION_DEGREE && known.modulus.bits() > ELIMINATION_BITS;
        if is_long
            && !std::mem::replace(&mut has_eliminated, true)
            && let Some(f) = by_elimination(terms, degree)
            && annihilates(&f, terms)
        {
            return Some(f);
        }
        fitting(known, terms)
    })
}

/// The monic polynomial of this `degree` that fits the first 2·`degree` terms, if there is just one
/// and it has integer coefficients.
fn by_elimination(terms: &[Int], degree: usize) -> Option<Vec<Int>> {
    let terms = &terms[..2 * degree];
    // The unknowns go from the highest degree down, so each pivot's row gives the next.
    let equation = |window: &[Int]| window.iter().rev().cloned().collect();
    let echelon = bareiss::echelon(terms.windows(degree + 1).map(equation).collect());
    let mut f = vec![Int::ONE];
    for row in echelon.pivots.into_iter().skip(1) {
        let row = row?;
        let (next, rest) = (-dot(&f, &row)).div_mod_floor(&row[f.len()]);
        if !rest.is_zero() {
            return None;
        }
        f.push(next);
    }
    f.reverse();
    Some(f)
}

/// The polynomial that the residues stand for, without its denominators, if it fits the terms.
fn fitting(known: &KnownResidues, terms: &[Int]) -> Option<Vec<Int>> {
    if let Some(f) = known.settled()
        && annihilates(&f, terms)
    {
        return Some(f);
    }
    match numerators(known) {
        Some(f) if annihilates(&f, terms) => Some(f),
        _ => None,
    }
}

/// The sums Σ f_j·terms(n+j) for n = 0, 1, …, in blocks, so that a wrong `f` can fail early.
pub fn apply_in_blocks(f: &[Int], terms: &[Int]) -> impl Iterator<Item = Vec<Int>> {
    blocks(terms, f.len() - 1, f.len()).map(|block| apply(&BigIntegers::EXACT, f, block))
}

/// Stretches of `terms` that overlap by `degree`, each for about so many `sums`.
fn blocks(terms: &[Int], degree: usize, sums: usize) -> impl Iterator<Item = &[Int]> {
    let sums = sums.max(CHECKED_BLOCK);
    let starts = (0..terms.len() - degree).step_by(sums);
    starts.map(move |start| &terms[start..terms.len().min(start + sums + degree)])
}

/// Whether Σ f_j·terms(n+j) = 0 for every n.
pub fn annihilates(f: &[Int], terms: &[Int]) -> bool {
    let suits = |rule: &ShortRule| DIGIT_CHECK_WEIGHTS.contains(&rule.weight_count());
    if let Some(rule) = ShortRule::new(f).filter(suits) {
        return blocks(terms, f.len() - 1, 2 * f.len()).all(|block| rule.annihilates(block));
    }
    for sums in apply_in_blocks(f, terms) {
        if !sums.iter().all(Int::is_zero) {
            return false;
        }
    }
    true
}

/// The residues as fractions with a small common denominator, if they are, times that denominator.
fn numerators(known: &KnownResidues) -> Option<Vec<Int>> {
    let longest = known.modulus.bits() / 2 - 1;
    let scaled = |value: &Int, by: &Int| (value * by).mod_floor(&known.modulus);
    let mut denominator = Int::ONE;
    for value in &known.values {
        let rest = scaled(value, &denominator);
        if known.centred(&rest).bits() > longest {
            denominator *= fraction_denominator(&rest, &known.modulus, longest);
        }
        if denominator.bits() > longest {
            return None;
        }
    }
    let numerator = |value| known.centred(&scaled(value, &denominator));
    Some(known.values.iter().map(numerator).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primes::word_primes;

    #[test]
    fn primes_that_divide_the_terms_do_not_mislead() {
        let unlucky: Vec<Int> = word_primes().take(3).map(Int::from).collect();
        for scale in [&unlucky[0], &unlucky[1], &unlucky.iter().product()] {
            let terms: Vec<Int> = (0..7).map(|n| (scale << n) + 1).collect();
            let expected = Some([2, -3, 1].map(Int::from).to_vec());
            assert_eq!(whole_polynomial(&terms), expected);
            assert_eq!(rational_polynomial(&terms), expected);
            let shrinking: Vec<Int> = (0..7).rev().map(|n| scale.pow(n)).collect();
            assert_eq!(whole_polynomial(&shrinking), None);
            let expected = Some(vec![-Int::ONE, scale.clone()]);
            assert_eq!(rational_polynomial(&shrinking), expected);
        }
    }
}
