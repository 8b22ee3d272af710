//! The form constant·n^power·rateⁿ that a sequence approaches.

use std::f64::consts::{LOG2_10, LOG10_2};

use num_traits::{Signed, Zero};

use crate::arith::{Int, log2, max_bits};
use crate::decide::ruling::Transform;
use crate::poly::roots::{Interval, LargestRoots};
use crate::recurrence::RationalRecurrence;
use crate::runtime::{Error, Result, afford, int_bytes};
use crate::terms::growth::float;

/// log₂ of the largest constant, and minus that of the smallest: some 10^(3·10¹⁴).
const LARGEST_SIZE: f64 = 1e15;

/// `digits·10^exponent`.
#[derive(Clone, Debug, PartialEq)]
pub struct Scientific {
    pub digits: Int,
    pub exponent: i64,
}

/// a(n) ~ constant·n^power·rateⁿ.
#[derive(Clone, Debug, PartialEq)]
pub struct Asymptotic {
    pub constant: Scientific,
    pub power: usize,
    pub rate: Scientific,
}

fn signed_power(base: &Interval, exponent: &Int) -> Interval {
    match exponent.is_negative() {
        true => base.recip().pow(&exponent.abs()),
        false => base.pow(&exponent.abs()),
    }
}

/// The nearest number of `count` digits, if the interval decides it. An interval of `tie_bits`
/// bits is taken for the middle of two, and gives the even one.
fn rounded(x: &Interval, count: u64, bits: u64, tie_bits: f64) -> Option<Scientific> {
    if x.accuracy() < count as f64 * LOG2_10 + 4.0 {
        return None;
    }
    let (ten, beyond) = (Int::from(10), Int::from(10).pow(count));
    let mut exponent = (x.sizes()[0] * LOG10_2).floor() as i64 - count as i64;
    loop {
        let unit = signed_power(&Interval::point(&ten, 0, bits), &(-exponent).into());
        // The integers nearest to the two ends. One in the middle of two goes outwards.
        let ends = (&x.abs() * &unit).ends(-(bits as i64));
        let half = Int::ONE << (bits - 1);
        let (below, above): (Int, Int) =
            ((&ends[0] + &half - 1) >> bits, (&ends[1] + &half) >> bits);
        if below != above && below < beyond && x.accuracy() < tie_bits {
            return None;
        }
        let digits = if below.is_even() {
            below.clone()
        } else {
            above
        };
        if below < beyond && digits < beyond {
            let digits = digits * x.sign().map_or(0, |sign| sign as i8);
            return Some(Scientific { digits, exponent });
        }
        exponent += 1;
    }
}

impl RationalRecurrence {
    /// The leading term, with both numbers rounded to `digits ≥ 1` significant digits.
    pub fn asymptotic(&self, digits: u64) -> Result<Asymptotic> {
        self.require_no_modulus("an asymptotic form")?;
        let no_form = |reason: &str| {
            let cause = format!("the terms approach no constant·n^power·rate^n: {reason}");
            Error::invalid("coefficients", cause)
        };
        let wanted = digits as f64 * LOG2_10 + 24.0;
        afford(
            30.0 * int_bytes(wanted),
            wanted,
            "digits: the asymptotic form",
        )?;
        let source = self.minimal()?;
        let scaled = source.scaled();
        if scaled.last_coefficient().is_zero() {
            return Err(no_form("they are 0 from some index on"));
        }
        let transform = Transform::of(scaled);
        let found = LargestRoots::with_leader(&transform.denominator, true)?;
        let (mut largest, leader) = found.ok_or_else(|| {
            no_form("several roots have the largest absolute value, and one multiplicity")
        })?;

        let (m, seed_index) = (leader.multiplicity, source.seed_index());
        let inputs = transform.numerator.iter().chain(&transform.denominator);
        let lengths = max_bits(inputs) as f64 + log2(source.denominator());
        let tie_bits = 2.0 * (wanted + lengths) + 256.0;
        let distance = float(&seed_index);
        let mut accuracy = wanted + seed_index.bits() as f64 + (scaled.order() as f64).log2();
        loop {
            let bits = accuracy as u64 + 16;
            let whole = |n: &Int| Interval::point(n, 0, bits);
            let root = largest.value(leader, accuracy as u64);
            let rate = &root / &whole(source.scale());
            let size = (largest.size() - log2(source.scale())).abs();
            if size > 0.0 && distance * size > LARGEST_SIZE {
                let cause = "it is so far from 0 that the constant is beyond 10^(±3·10^14)";
                return Err(Error::invalid("offset", cause));
            }
            let decided = |x: &Interval| x.sign().is_some();
            if let Some(weights) = transform.weights(m, 1, |f| root.evaluate(f), decided) {
                // The term at position t is w·t^(m−1)/(m−1)!·root^(t−m+1), before it is unscaled.
                let power = |base: &Interval, exponent: usize| base.pow(&exponent.into());
                let below = (1..m).fold(whole(source.denominator()), |p, i| &p * &whole(&i.into()));
                let below = &(&below * &power(&root, m - 1))
                    * &power(&whole(source.scale()), source.delay());
                let constant = &(&weights[0] / &below) * &signed_power(&rate, &-&seed_index);
                let round = |x| rounded(x, digits, bits, tie_bits);
                if let Some((constant, rate)) = round(&constant).zip(round(&rate)) {
                    return Ok(Asymptotic {
                        constant,
                        power: m - 1,
                        rate,
                    });
                }
            }
            accuracy *= 2.0;
        }
    }
}
