//! Clearing the denominators of a recurrence, with the smallest factors that do it.

use num_prime::nt_funcs::{factorize64, primes};
use num_traits::{One, ToPrimitive, Zero};

use crate::arith::{Int, Ratio, log2};
use crate::primes::remove_factor;
use crate::runtime::{Result, afford, spend};

/// The primes up to here are divided out of a denominator that is too long to factor.
const SMALL_PRIMES: u64 = 100;

/// The longest denominator that is tested for being a perfect power.
const ROOT_BITS: u64 = 4096;

/// The numerators of `values` over their least common denominator, and that denominator.
pub fn common_denominator(values: &[Ratio]) -> Result<(Vec<Int>, Int)> {
    let nonzero = values.iter().filter(|a| !a.numerator.is_zero()).count() as f64;
    let mut common = Int::ONE;
    for value in values.iter().filter(|value| !value.is_integer()) {
        common = common.lcm(&value.denominator);
        let words = nonzero * common.words() as f64;
        afford(8.0 * words, words, "a common denominator of the fractions")?;
    }
    let numerator = |value: &Ratio| {
        if value.denominator == common || value.numerator.is_zero() {
            return value.numerator.clone();
        }
        &value.numerator * &common.div_floor(&value.denominator)
    };
    Ok((values.iter().map(numerator).collect(), common))
}

/// Divides `values` and `other` by their greatest common divisor.
pub fn cancel_content(values: &mut [Int], other: &mut Int) {
    // Each value is divided by the gcd so far. That rarely shrinks after the first few.
    let mut common = other.abs();
    for i in 0..values.len() {
        if common.is_one() {
            return;
        }
        let (mut quotient, remainder) = values[i].div_mod_floor(&common);
        if !remainder.is_zero() {
            let smaller = common.gcd(&remainder);
            let excess = common.div_floor(&smaller);
            for earlier in &mut values[..i] {
                *earlier *= &excess;
            }
            (quotient, common) = (values[i].div_floor(&smaller), smaller);
        }
        values[i] = quotient;
    }
    *other = other.div_floor(&common);
}

/// A d ≥ 1 that makes each c_t·dᵗ whole. It is the least, unless a denominator hides repeated
/// factors behind more than a word of large primes.
pub fn least_scale(coefficients: &[Ratio]) -> Int {
    let mut scale = Int::ONE;
    for (t, c) in (1..).zip(coefficients).filter(|(_, c)| !c.is_integer()) {
        if scale.mod_floor(&c.denominator).is_zero() {
            continue;
        }
        // No prime is in the denominator more often than that has bits.
        let exponent = c.denominator.bits().min(t);
        let cleared = c.denominator.gcd(&scale.pow(exponent));
        if cleared != c.denominator {
            scale = &scale * &root_above(c.denominator.div_floor(&cleared), t);
        }
    }
    scale
}

/// A small r for which `n` divides rᵗ.
fn root_above(mut n: Int, t: u64) -> Int {
    if t == 1 {
        return n;
    }
    let mut root = Int::ONE;
    if n.bits() > 64 {
        for prime in primes(SMALL_PRIMES).into_iter().map(Int::from) {
            let exponent;
            (exponent, n) = remove_factor(&n, &prime);
            root *= prime.pow(exponent.div_ceil(t));
        }
    }
    // What is left is n to this power.
    let mut times = 1;
    if (65..=ROOT_BITS).contains(&n.bits()) {
        for degree in primes(n.bits() / u64::from(SMALL_PRIMES.ilog2())) {
            while n.bits() > 64
                && let base = n.nth_root(degree as u32)
                && base.pow(degree) == n
            {
                (n, times) = (base, times * degree);
            }
        }
    }
    let Some(word) = n.to_u64() else {
        return &root * &n.pow(times.div_ceil(t));
    };
    for (prime, exponent) in factorize64(word) {
        root *= Int::from(prime).pow((times * exponent as u64).div_ceil(t));
    }
    root
}

/// `finish(value, scale^(first + i))` for the i-th of `values`, or `None` where the value is 0.
fn with_powers<T, U>(
    values: &[T],
    is_zero: impl Fn(&T) -> bool,
    (scale, first): (&Int, u64),
    finish: impl Fn(&T, Option<&Int>) -> U,
) -> Result<Vec<U>> {
    let nonzero = (first..).zip(values).filter(|(_, value)| !is_zero(value));
    let words = nonzero.map(|(i, _)| i as f64).sum::<f64>() * log2(scale) / 64.0;
    afford(
        8.0 * words,
        words,
        "clearing the denominators of a recurrence",
    )?;
    let (mut power, mut reached) = (Int::ONE, 0);
    let weigh = |(i, value): (u64, &T)| {
        spend(20);
        if is_zero(value) {
            return finish(value, None);
        }
        (power, reached) = (&power * &scale.pow(i - reached), i);
        finish(value, Some(&power))
    };
    Ok((first..).zip(values).map(weigh).collect())
}

/// The i-th of `values` times scale^(first + i).
pub fn times_powers(values: &[Ratio], scale: &Int, first: u64) -> Result<Vec<Ratio>> {
    if scale.is_one() {
        return Ok(values.to_vec());
    }
    let is_zero = |value: &Ratio| value.numerator.is_zero();
    with_powers(values, is_zero, (scale, first), |value, power| {
        power.map_or_else(
            || value.clone(),
            |power| value * &Ratio::from(power.clone()),
        )
    })
}

/// The i-th of `values` over denominator·scale^(first + i).
pub fn over_powers(
    values: &[Int],
    denominator: &Int,
    scale: &Int,
    first: u64,
) -> Result<Vec<Ratio>> {
    with_powers(values, Int::is_zero, (scale, first), |value, power| {
        let below = power.map_or(Int::ONE, |power| power * denominator);
        Ratio::reduced(value.clone(), below)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scale(denominators: &[Int]) -> Int {
        let unit = |d: &Int| Ratio::reduced(Int::ONE, d.clone());
        least_scale(&denominators.iter().map(unit).collect::<Vec<_>>())
    }

    #[test]
    fn the_scale_is_the_least_that_a_search_finds() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let mut smooth = |_| Int::from(rng.u32(1..7).pow(rng.u32(0..4)));
            let below: Vec<Int> = (0..4).map(&mut smooth).collect();
            let clears = |d: &Int| (1..).zip(&below).all(|(t, b)| (d.pow(t) % b).is_zero());
            assert_eq!(Some(scale(&below)), (1..).map(Int::from).find(clears));
        }
    }

    #[test]
    fn long_denominators_give_up_their_small_primes_and_their_powers() {
        let (one, prime) = (Int::ONE, (Int::ONE << 89u32) - 1u32);
        let below = [one.clone(), one, prime.pow(6) * Int::from(10).pow(29)];
        assert_eq!(scale(&below), prime.pow(2) * Int::from(10).pow(10));
    }
}
