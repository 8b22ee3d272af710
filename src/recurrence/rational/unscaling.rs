//! Turning terms of the scaled sequence b into those of the rational one, exact or as residues.

use num_traits::{One, Signed, Zero};

use super::sequence::RationalRecurrence;
use crate::arith::{Int, Ratio, brief, inverse_mod, mul_work};
use crate::runtime::{Error, Result, afford};
use crate::terms::power::{integer_power, x_power_mod};

/// Divides terms of b by q·dⁱ, for evenly spaced i that move away from 0.
pub struct Unscaling {
    /// d^|i| for the next term. With a modulus it is d⁻ⁱ, over the part of q that has an inverse.
    power: Int,
    /// What `power` is multiplied by for each term.
    stride: Int,
    kind: UnscalingKind,
}

enum UnscalingKind {
    /// Every prime of a denominator divides `base`.
    Exact {
        denominator: Int,
        base: Int,
        backward: bool,
    },
    /// `shared` is the part of q that has no inverse. The terms of b come modulo modulus·shared.
    Residues { modulus: Int, shared: Int },
}

/// The error for a fraction that has no residue.
pub fn no_residue(argument: &'static str, modulus: &Int) -> Error {
    let modulus = brief(modulus);
    let cause = format!("the recurrence has a denominator with no inverse modulo {modulus}");
    Error::invalid(argument, cause)
}

/// The residue of `value`, or the error about `argument` for a fraction that has none.
pub fn residue(value: &Ratio, modulus: &Int, argument: &'static str) -> Result<Int> {
    if value.is_integer() {
        return Ok(value.numerator.mod_floor(modulus));
    }
    value.residue(modulus).ok_or_else(|| {
        let [above, below, modulus] = [&value.numerator, &value.denominator, modulus].map(brief);
        let cause = format!("{above}/{below} has a denominator with no inverse modulo {modulus}");
        Error::invalid(argument, cause)
    })
}

/// d⁻ⁱ modulo `modulus`, where d has an inverse, or i is not positive.
pub fn inverse_power(scale: &Int, i: &Int, modulus: &Int) -> Result<Int> {
    let work = i.bits() as f64 * mul_work(modulus.bits() as f64);
    afford(
        0.0,
        work,
        format_args!("a residue, with an n of {} bits,", i.bits()),
    )?;
    let base = match i.is_positive() {
        true => residue(&Ratio::from(scale.clone()).recip(), modulus, "mod")?,
        false => scale.clone(),
    };
    Ok(x_power_mod(&[base], &i.abs(), modulus).swap_remove(0))
}

impl Unscaling {
    /// For the exact terms at i = `first`, `first + step`, …. Those two have no opposite signs.
    pub fn exact(recurrence: &RationalRecurrence, first: &Int, step: &Int) -> Result<Self> {
        let (scale, denominator) = (recurrence.scale(), recurrence.denominator().clone());
        let backward = first.is_negative();
        let divisor = match backward {
            true => recurrence.scaled().last_coefficient(),
            false => scale,
        };
        Ok(Self {
            power: integer_power(scale, &first.abs())?,
            stride: integer_power(scale, &step.abs())?,
            kind: UnscalingKind::Exact {
                base: &denominator * divisor,
                denominator,
                backward,
            },
        })
    }

    /// The same for residues, where the scale has an inverse. It also gives the modulus for b.
    pub(super) fn modular(
        recurrence: &RationalRecurrence,
        (first, step): (&Int, &Int),
        modulus: &Int,
    ) -> Result<(Self, Int)> {
        let (scale, denominator) = (recurrence.scale(), recurrence.denominator());
        let mut unit = denominator.clone();
        let mut common = unit.gcd(modulus);
        while !common.is_one() {
            unit = unit.div_floor(&common);
            common = unit.gcd(&(&common * &common));
        }
        let shared = denominator.div_floor(&unit);
        let inverse = inverse_mod(&unit, modulus).expect("the shared primes are gone");
        let (modulus, wider) = (modulus.clone(), modulus * &shared);
        let unscaling = Self {
            power: &inverse * &inverse_power(scale, first, &modulus)?,
            stride: inverse_power(scale, step, &modulus)?,
            kind: UnscalingKind::Residues { modulus, shared },
        };
        Ok((unscaling, wider))
    }

    /// The term of a, from the next term of b. An interrupt leaves the place where it was.
    pub fn next(&mut self, scaled: Ratio) -> Result<Ratio> {
        let (above, below) = (scaled.numerator, scaled.denominator);
        let mut power = &self.power * &self.stride;
        let term = match &self.kind {
            UnscalingKind::Exact {
                denominator,
                base,
                backward: true,
            } => Ratio::over_power(&above * &self.power, &below * denominator, base),
            UnscalingKind::Exact {
                denominator, base, ..
            } => Ratio::over_power(above, &self.power * denominator, base),
            UnscalingKind::Residues { modulus, shared } => {
                let (quotient, remainder) = above.div_mod_floor(shared);
                if !remainder.is_zero() {
                    return Err(no_residue("mod", modulus));
                }
                power = power.mod_floor(modulus);
                (&quotient * &self.power).mod_floor(modulus).into()
            }
        };
        self.power = power;
        Ok(term)
    }

    /// About the word operations in the next term, beyond those of b's.
    pub fn step_work(&self) -> usize {
        self.power.bits() as usize
    }
}
