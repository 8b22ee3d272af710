//! The shortest rule of some residues modulo any number, from those modulo its coprime parts.
//!
//! A modulus of one word is factored. A longer one is taken for a prime until a term shows a factor.

use num_traits::One;

use super::basic::{sub, trimmed};
use super::berlekamp_massey::{minimal_polynomial, shortest_polynomial};
use super::big_integers::BigIntegers;
use super::reeds_sloane::{Connection, reeds_sloane};
use super::residues::with_residues;
use super::ring::CoefficientRing;
use crate::arith::thresholds::berlekamp_massey::PRIME_TEST_TERMS;
use crate::arith::{Int, inverse_mod};
use crate::primes::{FactoringEffort, IntegerFactors, factorize, is_prime, remove_factor};
use crate::runtime::{Result, afford, usage};

/// If the order still grows after this many word operations, the terms most likely have no short
/// rule, and the call must be able to afford its worst case. That keeps a refusal prompt.
const WORK_BEFORE_WORST_CASE: u64 = 500_000_000;

/// The memory of that worst case modulo a prime, for each bit of the terms.
const PEAK_BYTES_PER_BIT: f64 = 4.5;

/// The coefficients of a rule with the fewest initial values that gives all the `terms` modulo
/// `modulus ≥ 2`, without zeros at their end, and that number of values. Where the terms confirm it,
/// no such rule has a lower order.
///
/// A caller that `needs_evidence` may get `None` where the number is half that of the terms, or more.
pub fn shortest_rule_modulo(
    terms: &[Int],
    modulus: &Int,
    needs_evidence: bool,
) -> Result<Option<(Vec<Int>, usize)>> {
    let Some((mut rule, length)) = with_fewest_values(terms, modulus, needs_evidence)? else {
        return Ok(None);
    };
    // A last coefficient without an inverse may do no more than a late start would.
    let (mut least, mut stride) = (0, 1);
    while least < rule.len() && !rule[rule.len() - 1].gcd(modulus).is_one() {
        let order = (rule.len().saturating_sub(stride)).max(least.midpoint(rule.len()));
        match with_fewest_values(&terms[length - order..], modulus, false)? {
            Some((lower, needed)) if needed <= order => (rule, stride) = (lower, 2 * stride),
            _ => least = order + 1,
        }
    }
    Ok(Some((rule, length)))
}

/// The same, with any order.
fn with_fewest_values(
    terms: &[Int],
    modulus: &Int,
    needs_evidence: bool,
) -> Result<Option<(Vec<Int>, usize)>> {
    let rules = for_each_part(modulus, &mut |base, exponent| {
        let is_field = exponent == 1
            && (modulus.words() == 1
                || terms.len() >= PRIME_TEST_TERMS && is_prime(base, "mod") == Ok(true));
        let part = base.pow(exponent);
        let solve = |terms: &[Int]| {
            with_residues!(&part, |ring| {
                let terms = ring.elements(terms);
                match is_field {
                    true => Ok(over_field(&ring, &terms, needs_evidence)),
                    false => reeds_sloane(&ring, (base, exponent), &terms, &mut []).map(Some),
                }
            })
        };
        let (count, words) = (terms.len() as f64, part.words() as f64);
        let (bytes, work) = match is_field {
            true => (PEAK_BYTES_PER_BIT * count * part.bits() as f64, 0.0),
            false => (0.0, exponent as f64 * (count * words).powi(2) / 2.0),
        };
        if let Err(refusal) = afford(bytes, work, "terms: a rule whose order keeps growing")
            && keeps_growing(terms, &solve)
        {
            return Err(refusal);
        }
        Ok(solve(terms))
    })?;
    let rules = rules.into_iter().map(|(part, rule)| Some((part, rule?)));
    let rules: Option<Vec<_>> = rules.collect();
    Ok(rules.map(|rules| with_residues!(modulus, |ring| combined(&ring, rules, modulus))))
}

/// What the terms show modulo one part of the modulus.
type PartRule = AnswerOrDivisor<Option<Connection<Int>>>;

/// Whether no first stretch of `terms` that is quick to `solve` confirms a rule.
fn keeps_growing(terms: &[Int], solve: &dyn Fn(&[Int]) -> PartRule) -> bool {
    let (start, mut count) = (usage().work, 64);
    while usage().work - start < WORK_BEFORE_WORST_CASE {
        let Some(first) = terms.get(..count) else {
            return false;
        };
        match solve(first) {
            Ok(rule)
                if rule
                    .as_ref()
                    .is_none_or(|rule| 2 * rule.length + 32 > count) =>
            {
                count *= 2
            }
            _ => return false,
        }
    }
    true
}

/// For each term, the fewest initial values of a rule that gives the terms up to it, and with it.
pub fn profile_modulo(terms: &[Int], modulus: &Int) -> Result<Vec<usize>> {
    let mut lengths = vec![0; terms.len()];
    for_each_part(modulus, &mut |base, exponent| {
        Ok(with_residues!(&base.pow(exponent), |ring| {
            reeds_sloane(&ring, (base, exponent), &ring.elements(terms), &mut lengths)
        }))
    })?;
    Ok(lengths)
}

fn over_field<R: CoefficientRing>(
    field: &R,
    terms: &[R::Element],
    needs_evidence: bool,
) -> Option<Connection<Int>> {
    let found = match needs_evidence {
        true => minimal_polynomial(field, terms),
        false => Some(shortest_polynomial(field, terms)),
    };
    found.map(|f| Connection {
        length: f.len() - 1,
        polynomial: field.integers(trimmed(f.into_iter().rev().collect())),
    })
}

/// An answer modulo a power of some base, or else a proper divisor of that base.
type AnswerOrDivisor<T> = std::result::Result<T, Int>;

/// Coprime numbers whose product is `modulus`, each with what `solve` gives for it as a power.
fn for_each_part<T>(
    modulus: &Int,
    solve: &mut dyn FnMut(&Int, u64) -> Result<AnswerOrDivisor<T>>,
) -> Result<Vec<(Int, T)>> {
    let mut powers = match modulus.words() {
        1 => Vec::from_iter(factorize(
            modulus,
            &mut FactoringEffort::new(String::new()),
        )?),
        _ => vec![(modulus.clone(), 1)],
    };
    let mut answers = Vec::new();
    while let Some((base, exponent)) = powers.pop() {
        match solve(&base, exponent)? {
            Ok(answer) => answers.push((base.pow(exponent), answer)),
            Err(divisor) => {
                let finer = coprime_powers(&base, divisor).into_iter();
                powers.extend(finer.map(|(base, times)| (base, times * exponent)));
            }
        }
    }
    Ok(answers)
}

/// `n` as a product of powers of smaller, coprime numbers, given a proper `divisor`.
fn coprime_powers(n: &Int, divisor: Int) -> IntegerFactors {
    let (mut waiting, mut bases) = (vec![n / &divisor, divisor], Vec::<Int>::new());
    while let Some(a) = waiting.pop() {
        if let Some(place) = bases.iter().position(|b| !a.gcd(b).is_one()) {
            let b = bases.swap_remove(place);
            let common = a.gcd(&b);
            waiting.extend([a, b].map(|n| remove_factor(&n, &common).1));
            waiting.push(common);
        } else if !a.is_one() {
            bases.push(a);
        }
    }
    let with_exponent = |base: Int| {
        let exponent = remove_factor(n, &base).0;
        (base, exponent)
    };
    bases.into_iter().map(with_exponent).collect()
}

/// The coefficients and the length of one rule that holds wherever all the `rules` of the parts do.
fn combined<R: CoefficientRing>(
    ring: &R,
    rules: Vec<(Int, Connection<Int>)>,
    modulus: &Int,
) -> (Vec<Int>, usize) {
    let most = |size: fn(&Connection<Int>) -> usize| {
        let sizes = rules.iter().map(|(_, rule)| size(rule));
        sizes.max().expect("the modulus is at least 2")
    };
    let (count, length) = (most(|rule| rule.polynomial.len()), most(|rule| rule.length));
    let mut sum = vec![R::Element::default(); count];
    for (part, rule) in rules {
        // A factor 1 − xᵈ lengthens a rule. Unlike zeros at its end, it lets it run backwards.
        let mut polynomial = rule.polynomial;
        let room = (count - polynomial.len()).min(length - rule.length);
        if room > 0 {
            let shifted = [&vec![Int::ZERO; room][..], &polynomial].concat();
            polynomial = sub(&BigIntegers::EXACT, polynomial, &shifted);
        }
        let others = modulus / &part;
        let weight = inverse_mod(&others, &part).expect("the parts are coprime") * others;
        ring.add_scaled(
            &mut sum,
            &ring.element(&-weight),
            &ring.elements(&polynomial),
        );
    }
    (ring.integers(sum.split_off(1)), length)
}
