//! The number of digits of a term, and the first of them.
//!
//! Both follow once a lower and an upper bound agree in them. More precision brings that about,
//! except where the largest roots cancel at this index, or leave the term beside a round number.
//! Those cases are taken apart exactly.

use std::cmp::Ordering;
use std::f64::consts::{LOG2_10, LOG10_2};

use num_traits::{One, Signed, ToPrimitive, Zero};

use super::bounds::{Bounder, Bounds};
use super::frozen::frozen;
use super::integer_root::IntegerRootPart;
use super::logarithm::term_by_logarithm;
use crate::arith::thresholds::decide::LOGARITHM_BITS;
use crate::arith::{Int, Ratio, brief, log2, max_bits};
use crate::decide::ruling::Classes;
use crate::primes::remove_factor;
use crate::recurrence::RationalRecurrence;
use crate::runtime::{Error, Result, afford, attempt, int_bytes};
use crate::terms::Recurrence;
use crate::terms::growth::Growth;

/// The precision is doubled until it is this many bits, or this many times the first. Then only the
/// term itself can decide.
const LAST_PRECISION: (f64, f64) = (65_536.0, 64.0);

/// The word operations that the logarithm may take, beside this many for each squared bit of
/// precision. Where the roots cost more, the power of x may still be cheap.
const LOGARITHM_WORK: (f64, f64) = (1e10, 1.0);

/// The word operations that the removal of repeated roots may take. It costs k³ products.
const FREEZING_WORK: f64 = 1e9;

/// The start of a number in decimal.
#[derive(Clone, Debug, PartialEq)]
pub struct Digits {
    pub is_negative: bool,
    /// The digits of the absolute value's whole part. 0 has one.
    pub count: Int,
    /// The first of them, as many as were asked for.
    pub leading: Int,
}

/// The number of digits of `n ≥ 0`.
fn digit_count(n: &Int) -> u64 {
    let size = log2(n).max(0.0) * LOG10_2;
    let nearest = size.round();
    match (size - nearest).abs() > 1e-13 * (size + 100.0) {
        true => size as u64 + 1,
        false => (nearest as u64 + u64::from(*n >= Int::from(10).pow(nearest as u64))).max(1),
    }
}

/// One request: `wanted` leading digits, or the sign alone if that is 0.
#[derive(Clone, Copy)]
struct Request {
    wanted: u64,
}

impl Request {
    const SIGN: Self = Self { wanted: 0 };

    /// The digits of a number whose absolute value lies between n and n + 1, times 10^`exponent`.
    fn digits(self, n: &Int, exponent: &Int, is_negative: bool) -> Option<Digits> {
        let count = digit_count(n);
        if !exponent.is_zero() && (n.is_zero() || count < self.wanted) {
            return None;
        }
        let dropped = count.saturating_sub(self.wanted.max(1));
        Some(Digits {
            is_negative,
            count: exponent + count,
            leading: n.div_floor(&Int::from(10).pow(dropped)),
        })
    }

    fn of_integer(self, n: &Int) -> Digits {
        let digits = self.digits(&n.abs(), &Int::ZERO, n.is_negative());
        digits.expect("an exact number has all its digits")
    }

    /// The digits of the bounded number over `denominator`, if the bounds decide them.
    fn of_bounds(
        self,
        bounds: &Bounds,
        denominator: &Int,
        round_part: Option<&RoundPart>,
    ) -> Option<Digits> {
        let is_negative = bounds.high.is_negative();
        let ends = match is_negative {
            true => [-&bounds.high, -&bounds.low],
            false => [bounds.low.clone(), bounds.high.clone()],
        };
        if ends.iter().all(Zero::is_zero) {
            return self.digits(&Int::ZERO, &Int::ZERO, false);
        } else if !ends[0].is_positive() {
            return None;
        }
        let [mut low, mut high] = ends.map(|end| end.div_floor(denominator));
        let round_part = round_part.filter(|round_part| round_part.is_negative == is_negative);
        match round_part.and_then(|round_part| {
            Some((
                round_part.in_units(&bounds.exponent, &high)?,
                round_part.is_below,
            ))
        }) {
            Some((round, true)) => high = high.min(round - 1),
            Some((round, false)) => low = low.max(round),
            None => {}
        }
        let [low, high] = [low, high].map(|n| self.digits(&n, &bounds.exponent, is_negative));
        low.filter(|low| self.wanted == 0 || Some(low) == high.as_ref())
    }

    /// The digits of a term at or after the offset, in a recurrence whose coefficients are whole.
    /// The term must be whole too.
    fn of_term(self, source: &RationalRecurrence, n: &Int) -> Result<Digits> {
        let (mut source, mut n, mut round_part) = (source.clone(), n.clone(), None);
        let mut is_taken_apart = false;
        'simpler: loop {
            let scaled = source.scaled();
            let position = (&n - source.seed_index()).max(Int::ZERO);
            let wanted = (self.wanted as f64 * LOG2_10 + 64.0) + log2(source.denominator());
            let bits = Growth::of(scaled.coefficients(), &position, 1).bits;
            if position.is_zero() || bits < wanted + 10.0 * position.bits() as f64 {
                break;
            }
            if position.bits() >= LOGARITHM_BITS {
                let precision = wanted + position.bits() as f64;
                afford(
                    10.0 * int_bytes(precision),
                    precision,
                    "count: bounding the term",
                )?;
                let allowance = LOGARITHM_WORK.0 + LOGARITHM_WORK.1 * precision * precision;
                let by_logarithm = || term_by_logarithm(scaled, &position, wanted as u64);
                if let Ok(Some(Some(bounds))) = attempt(allowance, by_logarithm)
                    && let Some(digits) = self.of_bounds(&bounds, source.denominator(), None)
                {
                    return Ok(digits);
                }
            }
            let bounder = Bounder::new(scaled);
            let first = wanted + bounder.loss(&position);
            let mut precision = first;
            while precision < bits.min(LAST_PRECISION.0.max(LAST_PRECISION.1 * first)) {
                let bounds = bounder.term(&position, precision)?;
                if let Some(digits) =
                    self.of_bounds(&bounds, source.denominator(), round_part.as_ref())
                {
                    return Ok(digits);
                }
                if !is_taken_apart {
                    is_taken_apart = true;
                    match take_apart(&source, &n)? {
                        Parts::Simpler(simpler, index) => {
                            (source, n, is_taken_apart) = (simpler, index, false);
                            continue 'simpler;
                        }
                        Parts::Round(found) => round_part = Some(found),
                        Parts::Whole => {}
                    }
                }
                precision *= 2.0;
            }
            break;
        }
        Ok(self.of_integer(&source.term(&n, None)?.numerator))
    }
}

/// What the largest root, a power of ten, adds to a term: ±factor·10^exponent.
struct RoundPart {
    factor: Ratio,
    exponent: Int,
    is_negative: bool,
    /// Whether the other roots bring the term nearer to 0, or past it.
    is_below: bool,
}

impl RoundPart {
    /// The number in units of 10^`exponent`, if it is whole in them, and could be `near`.
    fn in_units(&self, exponent: &Int, near: &Int) -> Option<Int> {
        let Ratio {
            numerator,
            denominator,
        } = &self.factor;
        let shift = &self.exponent - exponent;
        let longest = near.bits() + max_bits([numerator, denominator]);
        let places = shift.abs().to_u64().filter(|&n| n <= longest)?;
        let power = Int::from(10).pow(places);
        let (whole, rest) = match shift.is_negative() {
            true => numerator.div_mod_floor(&(denominator * &power)),
            false => (numerator * &power).div_mod_floor(denominator),
        };
        rest.is_zero().then_some(whole)
    }
}

#[allow(clippy::large_enum_variant, reason = "a call holds one at a time")]
enum Parts {
    /// Another sequence has the same term at this index, and fewer roots or fewer ties.
    Simpler(RationalRecurrence, Int),
    Round(RoundPart),
    Whole,
}

/// Looks for the reason why bounds don't decide term `n`, which comes after the seed.
fn take_apart(source: &RationalRecurrence, n: &Int) -> Result<Parts> {
    let shortest = source.minimal()?;
    if shortest != *source {
        return Ok(Parts::Simpler(shortest, n.clone()));
    }
    let Some(mut classes) = Classes::of(source)? else {
        return Ok(Parts::Whole);
    };
    if !classes.step.is_one() && classes.polynomial_length.is_none() {
        let (index, class) = (n - source.offset()).div_mod_floor(&classes.step);
        let first = source.offset() + class;
        return Ok(Parts::Simpler(classes.terms(&first)?, index));
    }
    let Some(part) = IntegerRootPart::of(source, &mut classes.largest)? else {
        let simpler = attempt(FREEZING_WORK, || frozen(source, n))?.flatten();
        return Ok(simpler.map_or(Parts::Whole, |simpler| Parts::Simpler(simpler, n.clone())));
    };
    let position = n - source.seed_index();
    let factor = part.factor(&position);
    if factor.numerator.is_zero() {
        return Ok(Parts::Simpler(part.rest(source)?, n.clone()));
    }
    let (zeros, others) = remove_factor(&part.root, &10.into());
    if !others.is_one() {
        return Ok(Parts::Whole);
    }
    let rest = sign_of_term(part.rest(source)?.scaled(), n)?;
    Ok(Parts::Round(RoundPart {
        is_below: rest.is_ne() && rest.is_lt() != factor.numerator.is_negative(),
        is_negative: factor.numerator.is_negative(),
        factor: factor.clone().max(-&factor),
        exponent: position * zeros,
    }))
}

/// How a term at or after the offset compares with 0. A long one is bounded, not computed.
pub fn sign_of_term(recurrence: &Recurrence, n: &Int) -> Result<Ordering> {
    let digits = Request::SIGN.of_term(&recurrence.clone().into(), n)?;
    Ok(match digits.is_negative {
        true => Ordering::Less,
        false => digits.leading.cmp(&Int::ZERO),
    })
}

impl RationalRecurrence {
    /// The number of digits of term `n`, and the first `wanted ≥ 1` of them. The term must be whole.
    pub fn digits(&self, n: &Int, wanted: u64) -> Result<Digits> {
        self.require_no_modulus("counting digits")?;
        let request = Request { wanted };
        let fraction = || {
            let cause = format!(
                "the term at {} is a fraction, and has no digit count",
                brief(n)
            );
            Err(Error::invalid("n", cause))
        };
        let (source, index) = match n < self.offset() {
            true => (&self.mirrored()?, &-n),
            false => (self, n),
        };
        let source = match source.integer() {
            Some(_) => source,
            None => &source.minimal()?,
        };
        if !source.scale().is_one() {
            let term = self.term(n, None)?;
            return match term.is_integer() {
                true => Ok(request.of_integer(&term.numerator)),
                false => fraction(),
            };
        }
        let denominator = source.denominator();
        if !denominator.is_one()
            && !(source.scaled().term(index, Some(denominator))?.numerator).is_zero()
        {
            return fraction();
        }
        request.of_term(source, index)
    }
}
