//! Arithmetic on the numbers of a formula.

use num_traits::{Signed, ToPrimitive, Zero};

use crate::arith::{Int, Ratio, brief, log2};
use crate::formula::source::{BEYOND_LIMIT, MAX_DEGREE, fault};
use crate::runtime::{Error, Result, afford, spend};

/// The word operations around even the smallest sum or product: its allocations, and its place in a map.
pub const STEP_WORK: usize = 100;

pub fn one() -> Ratio {
    Int::ONE.into()
}

pub fn zero() -> Ratio {
    Int::ZERO.into()
}

/// A number, as a message shows it.
pub fn brief_ratio(value: &Ratio) -> String {
    match value.is_integer() {
        true => brief(&value.numerator),
        false => format!("{}/{}", brief(&value.numerator), brief(&value.denominator)),
    }
}

/// The fault of an exponent, a degree or an order that is too large.
pub fn beyond_limit(what: &str, size: &Int) -> Error {
    let cause = format!(
        "the {what} {} is beyond the limit of {MAX_DEGREE}",
        brief(size)
    );
    fault(cause).because(BEYOND_LIMIT)
}

/// The absolute value of an exponent.
pub fn exponent_size(n: &Int) -> Result<usize> {
    let size = n.abs().to_usize().filter(|&size| size <= MAX_DEGREE);
    size.ok_or_else(|| beyond_limit("exponent", n))
}

pub fn add_to(sum: &mut Ratio, other: &Ratio) {
    spend(STEP_WORK);
    if sum.is_integer() && other.is_integer() {
        sum.numerator += &other.numerator;
    } else {
        *sum = &*sum + other;
    }
}

pub fn times(a: &Ratio, b: &Ratio) -> Ratio {
    spend(STEP_WORK);
    a * b
}

pub fn reciprocal(value: &Ratio) -> Result<Ratio> {
    if value.numerator.is_zero() {
        return Err(fault("this divides by zero"));
    }
    Ok(value.recip())
}

/// `base`ⁿ, where 0⁰ is 1. Only 0 and ±1 may have an exponent beyond the limit.
pub fn power(base: &Ratio, n: &Int) -> Result<Ratio> {
    if n.is_negative() {
        return power(&reciprocal(base)?, &-n);
    }
    if base.is_integer() && base.numerator.bits() <= 1 {
        let even = 2 * u64::from(n.is_positive());
        return Ok(base.numerator.pow(if n.is_odd() { 1 } else { even }).into());
    }
    let n = exponent_size(n)? as u64;
    let bytes = (log2(&base.numerator) + log2(&base.denominator)) * n as f64 / 8.0;
    afford(bytes, bytes, "a power in the formula")?;
    Ok(Ratio {
        numerator: base.numerator.pow(n),
        denominator: base.denominator.pow(n),
    })
}
