//! The value of a formula: a sum of square roots, each times a rational sequence.

use std::collections::{BTreeMap, BTreeSet};

use num_integer::Integer;
use num_prime::nt_funcs::factorize64;
use num_traits::{Signed, ToPrimitive, Zero};

use super::component::Component;
use super::exponential::ExponentialPolynomial;
use super::numbers::{STEP_WORK, exponent_size, one, power, zero};
use super::operations::fitted;
use crate::arith::{Int, Ratio, power_steps};
use crate::formula::source::{BEYOND_LIMIT, fault};
use crate::runtime::{Error, Result, spend};

/// The largest number under a square root.
const MAX_RADICAND: i64 = 1_000_000_000_000;

/// The most square roots in the base of a power.
const MAX_ROOTS_IN_BASE: usize = 4;

/// Σ c_d(t)·√d, for squarefree integers d of either sign. No component c_d is zero.
#[derive(Clone, Default, PartialEq)]
pub struct SurdSequence(BTreeMap<i64, Component>);

impl From<Component> for SurdSequence {
    fn from(component: Component) -> Self {
        Self::single(1, component)
    }
}

impl From<Ratio> for SurdSequence {
    fn from(value: Ratio) -> Self {
        Component::constant(value).into()
    }
}

fn radicand_too_large() -> Error {
    fault("a number under a square root is beyond the limit of 10^12").because(BEYOND_LIMIT)
}

/// The prime factors of `n`, from the least.
fn prime_factors(n: i64) -> Vec<i64> {
    spend(2000);
    let copies = |(prime, count)| std::iter::repeat_n(prime as i64, count);
    factorize64(n.unsigned_abs().max(1))
        .into_iter()
        .flat_map(copies)
        .collect()
}

impl SurdSequence {
    pub fn single(radicand: i64, component: Component) -> Self {
        Self(
            (!component.is_zero())
                .then_some((radicand, component))
                .into_iter()
                .collect(),
        )
    }

    /// slope·t + start.
    pub fn line(slope: Ratio, start: Ratio) -> Self {
        Component::Closed(ExponentialPolynomial::line(slope, start)).into()
    }

    pub fn sqrt(value: &Ratio) -> Result<Self> {
        let whole = (&value.numerator * &value.denominator).to_i64();
        let whole = whole
            .filter(|n| n.unsigned_abs() <= MAX_RADICAND as u64)
            .ok_or_else(radicand_too_large)?;
        let (mut outside, mut inside) = (whole.signum().abs(), whole.signum());
        for p in prime_factors(whole.abs()) {
            (outside, inside) = if inside % p == 0 {
                (outside * p, inside / p)
            } else {
                (outside, inside * p)
            };
        }
        let factor = Ratio::reduced(outside.into(), value.denominator.clone());
        Ok(Self::single(inside, Component::constant(factor)))
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_rational(&self) -> bool {
        self.0.keys().all(|&d| d == 1)
    }

    pub fn is_constant(&self) -> bool {
        self.0.values().all(|c| c.as_constant().is_some())
    }

    fn component(&self, radicand: i64) -> Component {
        self.0.get(&radicand).cloned().unwrap_or_default()
    }

    pub fn into_rational(mut self) -> Result<Component> {
        match self.is_rational() {
            true => Ok(self.0.remove(&1).unwrap_or_default()),
            false => Err(
                fault("the square roots do not cancel, and terms must be rational")
                    .because("irrational"),
            ),
        }
    }

    /// The slope and the start, if it is rational and linear.
    pub fn as_line(&self) -> Option<(Ratio, Ratio)> {
        match self.0.get(&1) {
            _ if !self.is_rational() => None,
            Some(component) => component.closed()?.as_line(),
            None => Some((zero(), zero())),
        }
    }

    /// The slope and the start, if it is linear and both are integers.
    pub fn as_whole_line(&self) -> Option<(Int, Int)> {
        let (slope, start) = self
            .as_line()
            .filter(|(p, q)| p.is_integer() && q.is_integer())?;
        Some((slope.numerator, start.numerator))
    }

    pub fn as_number(&self) -> Option<Ratio> {
        self.as_line()
            .filter(|line| line.0.numerator.is_zero())
            .map(|line| line.1)
    }

    pub fn as_integer(&self) -> Option<Int> {
        self.as_number()
            .filter(Ratio::is_integer)
            .map(|n| n.numerator)
    }

    /// The result of a map that is linear over the rationals.
    pub fn map(self, mut linear: impl FnMut(Component) -> Result<Component>) -> Result<Self> {
        let mut parts = self.0.into_iter();
        parts.try_fold(Self::default(), |sum, (d, c)| {
            sum.add(Self::single(d, linear(c)?))
        })
    }

    pub fn add(mut self, other: Self) -> Result<Self> {
        for (d, component) in other.0 {
            spend(5 * STEP_WORK);
            let sum = self.0.remove(&d).unwrap_or_default().add(component)?;
            if !sum.is_zero() {
                self.0.insert(d, sum);
            }
        }
        Ok(self)
    }

    pub fn sub(self, other: Self) -> Result<Self> {
        self.add(other.map(Component::negated)?)
    }

    /// The result of a product that is linear over the rationals in each factor.
    pub fn combine(
        &self,
        other: &Self,
        product: fn(&Component, &Component) -> Result<Component>,
    ) -> Result<Self> {
        let mut sum = Self::default();
        for (&d, a) in &self.0 {
            for (&e, b) in &other.0 {
                let common = if d < 0 && e < 0 {
                    -d.gcd(&e)
                } else {
                    d.gcd(&e)
                };
                let radicand = (d / common)
                    .checked_mul(e / common)
                    .filter(|r| r.abs() <= MAX_RADICAND);
                let mut part = product(a, b)?;
                if common != 1 {
                    part = part.mul(&Component::constant(Int::from(common).into()))?;
                }
                sum = sum.add(Self::single(radicand.ok_or_else(radicand_too_large)?, part))?;
            }
        }
        Ok(sum)
    }

    pub fn mul(&self, other: &Self) -> Result<Self> {
        self.combine(other, Component::mul)
    }

    pub fn times(&self, factor: Ratio) -> Result<Self> {
        self.mul(&factor.into())
    }

    /// Each conjugate that it is multiplied by takes one prime, or −1, from under its roots.
    pub fn recip(&self) -> Result<Self> {
        let (mut above, mut below) = (Self::from(one()), self.clone());
        while let Some(&radicand) = below.0.keys().find(|&&d| d != 1) {
            let prime = prime_factors(radicand).first().copied();
            let mut conjugate = below.clone();
            for (d, component) in &mut conjugate.0 {
                if prime.map_or(*d < 0, |p| d % p == 0) {
                    *component = std::mem::take(component).negated()?;
                }
            }
            (above, below) = (above.mul(&conjugate)?, below.mul(&conjugate)?);
        }
        above.mul(&below.into_rational()?.recip()?.into())
    }

    /// Each term to a constant power. A constant may have the exponent k/2.
    pub fn pow(&self, exponent: &Ratio) -> Result<Self> {
        let n = &exponent.numerator;
        match self.as_number() {
            Some(base) if exponent.is_integer() => return power(&base, n).map(Self::from),
            Some(base) if exponent.denominator == 2.into() => {
                return Self::sqrt(&base)?.pow(&n.clone().into());
            }
            _ if !exponent.is_integer() => {
                return Err(fault(
                    "an exponent must be an integer, or half of one if the base is a rational number",
                ));
            }
            _ if n.is_negative() => return self.recip()?.pow(&-exponent),
            _ if self.is_rational() => return self.component(1).pow(n).map(Self::from),
            _ => exponent_size(n)?,
        };
        let step = |p: Self, is_squaring| p.mul(if is_squaring { &p } else { self });
        power_steps(n).try_fold(Self::from(one()), step)
    }

    /// This constant to the power slope·t + start.
    ///
    /// With j square roots it lies in a field of degree at most 2ʲ, which bounds the order of its powers.
    pub fn raised(&self, slope: &Ratio, start: &Ratio) -> Result<Self> {
        let (first, base) = (self.pow(start)?, self.pow(slope)?);
        if let Some(base) = base.as_number() {
            return first
                .mul(&Component::Closed(ExponentialPolynomial::geometric(one(), base)).into());
        }
        let roots = base.0.keys().filter(|&&d| d != 1).count();
        if roots > MAX_ROOTS_IN_BASE {
            let cause =
                format!("a base has more square roots than the limit of {MAX_ROOTS_IN_BASE}");
            return Err(fault(cause).because(BEYOND_LIMIT));
        }
        let mut powers = vec![first];
        while powers.len() < 2 << roots {
            powers.push(base.mul(&powers[powers.len() - 1])?);
        }
        Self::by_root(&powers, |terms| {
            let terms = terms
                .iter()
                .map(|term| term.as_constant().unwrap_or_else(zero));
            fitted(terms.collect()).map(Component::from)
        })
    }

    /// The result of a linear map of several sequences.
    pub fn by_root(
        all: &[Self],
        linear: impl Fn(&[Component]) -> Result<Component>,
    ) -> Result<Self> {
        let radicands: BTreeSet<i64> = all
            .iter()
            .flat_map(|value| value.0.keys().copied())
            .collect();
        radicands.into_iter().try_fold(Self::default(), |sum, d| {
            let components: Vec<_> = all.iter().map(|value| value.component(d)).collect();
            sum.add(Self::single(d, linear(&components)?))
        })
    }
}
