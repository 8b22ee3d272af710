//! The period of a sequence modulo m, one prime power of m at a time.

mod modular_rule;
mod order;

use num_traits::Zero;

use self::modular_rule::ModularRule;
use self::order::order_of_x;
use crate::arith::{Int, brief};
use crate::poly::{
    self, CoefficientRing, Polynomial, characteristic, minimal_polynomial, with_residues,
    without_factors_of,
};
use crate::primes::{FactoringEffort, factorize, remove_factor};
use crate::runtime::Result;
use crate::terms::{Recurrence, Stream};

impl Recurrence {
    /// The least preperiod and the least period of the terms modulo `modulus ≥ 1`.
    ///
    /// It factors the modulus, the polynomial modulo each prime p in up to k³ operations, and as
    /// much of pᵈ − 1 as it must for the degrees d of that polynomial's factors.
    pub fn period(&self, modulus: &Int) -> Result<(usize, Int)> {
        let mut effort = FactoringEffort::new(format!("m: factoring {}", brief(modulus)));
        let (mut period, mut transient) = (Int::ONE, 0);
        for (prime, exponent) in factorize(modulus, &mut effort)? {
            let rule = ModularRule::new(self.coefficients(), prime.pow(exponent));
            let mut state = rule.ring().elements(self.seed());
            if rule.coefficients[state.len() - 1]
                .mod_floor(&prime)
                .is_zero()
            {
                // The part of the sequence that dies out gains a factor p every k terms.
                let steps = state.len() * exponent as usize;
                state = rule.jump(&state, &steps.into());
                transient = transient.max(steps);
            }
            let part = prime_power_period(&rule, &state, &prime, exponent)?;
            period = period.lcm(&part);
        }
        let preperiod = preperiod(self, modulus, &period, transient);
        Ok((preperiod, period))
    }
}

/// The exponent of the highest power of `prime` that divides all `values`. `None` for zeros.
fn valuation(values: &[Int], prime: &Int) -> Option<u64> {
    let nonzero = values.iter().filter(|a| !a.is_zero());
    nonzero.map(|a| remove_factor(a, prime).0).min()
}

/// The period of a state that recurs, modulo a power of `prime`.
///
/// Its part prime to p is the order u of x modulo the irreducible factors that the sequence uses.
/// On the sequence, x^u − 1 is nilpotent modulo p, of index at most k. So y = x^(u·pʲ) is 1 modulo
/// p² once pʲ ≥ k·p, and from there each further factor p puts exactly one more p into y − 1.
fn prime_power_period(
    rule: &ModularRule,
    state: &[Int],
    prime: &Int,
    exponent: u64,
) -> Result<Int> {
    let (order, is_square_free) = with_residues!(prime, |field| {
        let f = used_factors(&field, prime, rule, state);
        order_of_x(&field, prime, f)?
    });
    if exponent == 1 && is_square_free {
        // The sequence's own polynomial divides x^u − 1.
        return Ok(order);
    }
    let mut power = Int::ONE;
    loop {
        let period = &order * &power;
        let later = rule.jump(state, &period);
        let change: Vec<_> = later.iter().zip(state).map(|(a, b)| a - b).collect();
        match valuation(&change, prime) {
            None => return Ok(period),
            Some(reached) if power >= prime * state.len() => {
                return Ok(period * prime.pow(exponent - reached));
            }
            Some(_) => power *= prime,
        }
    }
}

/// A polynomial with just those irreducible factors, modulo `prime`, that the sequence uses. If the
/// modulus is the prime itself, it is the minimal polynomial.
///
/// A factor may show only modulo a higher power of the prime. So the terms are read in base p: the
/// sequence of their lowest digits has a minimal polynomial, applying that polynomial makes those
/// digits zero, and the next digits follow.
fn used_factors<R: CoefficientRing>(
    field: &R,
    prime: &Int,
    rule: &ModularRule,
    state: &[Int],
) -> Polynomial<R> {
    if rule.modulus == *prime {
        return lowest_digits_polynomial(field, rule, state);
    }
    let coefficients = field.integers(field.elements(&rule.coefficients));
    let mut unseen = field.elements(&characteristic(&coefficients));
    let mut seen = vec![field.one()];
    let (mut rule, mut state) = (rule.clone(), state.to_vec());
    while let Some(zeros) = valuation(&state, prime) {
        let scale = prime.pow(zeros);
        state.iter_mut().for_each(|a| *a = a.div_floor(&scale));
        rule = rule.coarser(&scale);

        let minimal = lowest_digits_polynomial(field, &rule, &state);
        seen = poly::mul(field, &seen, &poly::gcd(field, &unseen, &minimal));
        unseen = without_factors_of(field, unseen, &minimal);
        if unseen.len() == 1 || rule.modulus == *prime {
            break;
        }
        state = rule.apply(&field.integers(minimal), &state);
    }
    seen
}

/// The minimal polynomial over `field` of the sequence that starts with `state`.
fn lowest_digits_polynomial<R: CoefficientRing>(
    field: &R,
    rule: &ModularRule,
    state: &[Int],
) -> Polynomial<R> {
    let digits = field.elements(&rule.extend(state));
    let minimal = minimal_polynomial(field, &digits);
    minimal.expect("a recurrence of order k fits 2k + 1 terms")
}

/// The number of terms before the first that recurs for good. At most `transient` of them come
/// after the start of the seed.
fn preperiod(recurrence: &Recurrence, modulus: &Int, period: &Int, transient: usize) -> usize {
    let (order, initial) = (recurrence.order(), recurrence.initial());
    let late = recurrence.delay();
    if late + transient == 0 {
        return 0;
    }
    let rule = ModularRule::new(recurrence.coefficients(), modulus.clone());
    let seed = rule.ring().elements(recurrence.seed());
    // The terms a whole number of periods later, where they all recur.
    let shift = period * (Int::from(late + transient) / period + 1);
    let later = rule.jump(&seed, &(shift - late));
    let early = initial[..late].iter().map(|a| a.mod_floor(modulus));
    let stream = |state| Stream::new(rule.ring(), recurrence.coefficients(), state);
    let terms = early.chain(stream(seed));
    let mut preperiod = 0;
    for (n, (a, b)) in terms.zip(stream(later)).enumerate() {
        if a != b {
            preperiod = n + 1;
        } else if n + 1 >= preperiod.max(late) + order {
            break;
        }
    }
    preperiod
}
