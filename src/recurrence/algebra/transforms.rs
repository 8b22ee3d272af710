//! The transforms that are simple on generating functions.

use std::mem::take;

use num_traits::{One, Zero};

use super::expansion::EXACT;
use super::lowest_terms::cancelled;
use super::series::{Series, multiple};
use crate::arith::thresholds::algebra::HORNER_LENGTH;
use crate::arith::{Int, binomials, brief};
use crate::poly::{self, BigIntegers, CoefficientRing, mul, series_quotient, trimmed};
use crate::recurrence::RationalRecurrence;
use crate::runtime::{Error, Result, afford, int_bytes};

fn ring_of(modulus: Option<&Int>) -> BigIntegers {
    modulus.map_or(BigIntegers::EXACT, BigIntegers::modulo)
}

/// (1 − x)·p.
fn times_one_minus_x(mut p: Vec<Int>) -> Vec<Int> {
    p.push(Int::ZERO);
    for i in (1..p.len()).rev() {
        let (lower, upper) = p.split_at_mut(i);
        upper[0] -= &lower[i - 1];
    }
    p
}

/// The n coefficients of Σ p_i·xⁱ·(1 − x)^(n−1−i), for the n coefficients of `p`.
///
/// Written backwards this is a Taylor shift, and a long one is split in halves (von zur Gathen and
/// Gerhard, "Fast algorithms for Taylor shifts and certain difference equations", 1997).
fn substituted(ring: &BigIntegers, p: &[Int]) -> Vec<Int> {
    if p.len() <= HORNER_LENGTH {
        let mut sum = Vec::with_capacity(p.len());
        for (i, a) in p.iter().enumerate() {
            sum = times_one_minus_x(sum);
            sum[i] += a;
        }
        return sum;
    }
    let (low, high) = p.split_at(p.len() / 2);
    let signed = |(i, c): (usize, Int)| ring.element(&if i % 2 == 1 { -c } else { c });
    let binomials = Vec::from_iter(
        (0..=high.len())
            .zip(binomials(high.len().into()))
            .map(signed),
    );
    let mut sum = mul(ring, &substituted(ring, low), &binomials);
    for (total, a) in sum[low.len()..].iter_mut().zip(substituted(ring, high)) {
        *total += a;
    }
    sum
}

/// Two polynomials in the ratio of the denominators `a` and `b`, as short as is quickly done.
fn cofactors(a: &[Int], b: &[Int], modulus: Option<&Int>) -> [Vec<Int>; 2] {
    if a == b {
        [vec![Int::ONE], vec![Int::ONE]]
    } else if let Some(ring) = modulus.map(BigIntegers::modulo) {
        // Residues need not have a gcd, but `b` may divide `a`.
        let (a, b) = (trimmed(ring.elements(a)), ring.elements(b));
        let quotient = series_quotient(&ring, &a, &b, (a.len() + 1).saturating_sub(b.len()));
        match trimmed(mul(&ring, &quotient, &b)) == a {
            true => [quotient, vec![Int::ONE]],
            false => [a, b],
        }
    } else if b[0].is_one() {
        cancelled(a.to_vec(), b.to_vec())
    } else {
        [a.to_vec(), b.to_vec()]
    }
}

/// The polynomial whose coefficient of x^(turns·i + j) is that of xⁱ in `parts[j]`.
fn woven(parts: Vec<Vec<Int>>, turns: usize) -> Result<Vec<Int>> {
    let length = parts.iter().map(Vec::len).max().unwrap_or(0);
    let bytes = length as f64 * turns as f64 * size_of::<Int>() as f64;
    afford(bytes, 0.0, "sequences: interleaving them")?;
    let mut all = vec![Int::ZERO; length * turns];
    for (j, part) in parts.into_iter().enumerate() {
        for (i, a) in part.into_iter().enumerate() {
            all[turns * i + j] = a;
        }
    }
    Ok(trimmed(all))
}

impl RationalRecurrence {
    /// b(n) = a(start) + … + a(n), from `start`, whose series is A(x)/(1 − x).
    pub fn partial_sums(&self, start: &Int) -> Result<Self> {
        let summands = self
            .restarted(start)
            .map_err(|error| match error.is_invalid() {
                true => {
                    let cause = format!("there is no term at {}: {}", brief(start), error.cause);
                    Error::invalid("start", cause)
                }
                false => error,
            })?;
        let mut series = Series::of(&summands)?;
        series.denominator = times_one_minus_x(series.denominator);
        series.into_recurrence(start.clone(), self.modulus())
    }

    /// b(n) = a(n+1) − a(n), whose series is ((1 − x)·A(x) − A(0))/x.
    pub fn differences(&self) -> Result<Self> {
        let mut series = Series::of(self)?;
        if let Some(first) = series.numerator.first() {
            let lead = &series.denominator[0];
            let constant = multiple(series.denominator.clone(), first);
            let all = multiple(times_one_minus_x(take(&mut series.numerator)), lead);
            series.numerator = (poly::sub(EXACT, all, &constant).into_iter().skip(1)).collect();
            series.divisor *= lead;
        }
        series.into_recurrence(self.offset().clone(), self.modulus())
    }

    /// Σ a(i)·s(j) over i + j = n, from the sum of the offsets. Its series is A(x)·S(x).
    pub fn convolve(&self, other: &Self) -> Result<Self> {
        let [own, other] = self.in_one_ring(other)?;
        let (left, right) = (Series::of(&own)?, Series::of(&other)?);
        let series = Series {
            numerator: mul(EXACT, &left.numerator, &right.numerator),
            denominator: mul(EXACT, &left.denominator, &right.denominator),
            divisor: &left.divisor * &right.divisor,
        };
        series.into_recurrence(own.offset() + other.offset(), own.modulus())
    }

    /// b(offset+n) = Σ C(n,i)·a(offset+i), whose series is A(x/(1 − x))/(1 − x).
    pub fn binomial_transform(&self) -> Result<Self> {
        let mut series = Series::of(self)?;
        let length = series.numerator.len().max(series.denominator.len() - 1);
        // The binomial coefficients of that degree have this many bits in all.
        let each = self.modulus().map_or(f64::INFINITY, |m| m.bits() as f64);
        let bits = length as f64 * each.min(0.7 * length as f64);
        afford(
            int_bytes(bits),
            0.0,
            "the binomial transform of the sequence",
        )?;
        series.numerator.resize(length, Int::ZERO);
        series.denominator.resize(length + 1, Int::ZERO);
        let ring = ring_of(self.modulus());
        series.numerator = trimmed(substituted(&ring, &series.numerator));
        series.denominator = trimmed(substituted(&ring, &series.denominator));
        series.into_recurrence(self.offset().clone(), self.modulus())
    }

    /// The terms of m `sequences` in turns, each from its offset. The result starts at 0, and its
    /// series is Σ xʲ·A_j(xᵐ).
    pub fn interleave(sequences: &[&Self]) -> Result<Self> {
        if sequences.is_empty() {
            return Err(Error::invalid("sequences", "needs at least one"));
        }
        let (mut numerators, mut divisors) = (Vec::<Vec<Int>>::new(), Vec::new());
        let (mut denominator, mut divisor) = (vec![Int::ONE], Int::ONE);
        let modulus = Self::shared_modulus(sequences)?;
        let ring = &ring_of(modulus);
        for sequence in sequences {
            let series = Series::of(&*sequence.in_ring(modulus)?)?;
            let [old, new] = cofactors(&denominator, &series.denominator, modulus);
            if new != [Int::ONE] {
                denominator = mul(ring, &denominator, &new);
                for numerator in numerators
                    .iter_mut()
                    .filter(|p| !p.iter().all(Zero::is_zero))
                {
                    *numerator = mul(ring, numerator, &new);
                }
            }
            numerators.push(mul(ring, &series.numerator, &old));
            divisor = divisor.lcm(&series.divisor);
            divisors.push(series.divisor);
        }
        for (numerator, own) in numerators.iter_mut().zip(&divisors) {
            *numerator = multiple(take(numerator), &(&divisor / own));
        }
        let series = Series {
            numerator: woven(numerators, sequences.len())?,
            denominator: woven(vec![denominator], sequences.len())?,
            divisor,
        };
        series.into_recurrence(Int::ZERO, modulus)
    }
}
