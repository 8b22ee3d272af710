//! The value of a formula in n: a sum of polynomials times powers.

use std::collections::BTreeMap;

use num_traits::Zero;

use super::numbers::{STEP_WORK, add_to, exponent_size, one, power, reciprocal, times, zero};
use super::sparse::Sparse;
use crate::arith::{Int, Ratio, log2, power_steps};
use crate::recurrence::RationalRecurrence;
use crate::runtime::{Result, afford, spend};

/// Σ p(n)·bⁿ: the polynomial p of each base b. None of them is zero.
#[derive(Clone, Default, PartialEq)]
pub struct ExponentialPolynomial(BTreeMap<Ratio, Sparse>);

impl ExponentialPolynomial {
    fn single(base: Ratio, mut polynomial: Sparse) -> Self {
        if base.numerator.is_zero() {
            polynomial = Sparse::monomial(polynomial.coefficient(0), 0);
        }
        let mut parts = BTreeMap::new();
        if !polynomial.is_zero() {
            parts.insert(base, polynomial);
        }
        Self(parts)
    }

    pub fn constant(c: Ratio) -> Self {
        Self::geometric(c, one())
    }

    /// slope·n + start.
    pub fn line(slope: Ratio, start: Ratio) -> Self {
        let mut polynomial = Sparse::monomial(slope, 1);
        polynomial.add_term(0, start);
        Self::single(one(), polynomial)
    }

    /// c·bⁿ.
    pub fn geometric(c: Ratio, base: Ratio) -> Self {
        Self::single(base, Sparse::monomial(c, 0))
    }

    /// (c, b), if this is c·bⁿ.
    pub fn as_geometric(&self) -> Option<(Ratio, Ratio)> {
        match self.0.first_key_value() {
            None => Some((Int::ZERO.into(), one())),
            Some((base, p)) if self.0.len() == 1 => Some((p.as_constant()?, base.clone())),
            _ => None,
        }
    }

    pub fn as_constant(&self) -> Option<Ratio> {
        self.as_geometric().filter(|g| g.1 == one()).map(|g| g.0)
    }

    /// (p, q), if this is p·n + q.
    pub fn as_line(&self) -> Option<(Ratio, Ratio)> {
        let Some((base, p)) = self.0.first_key_value() else {
            return Some((zero(), zero()));
        };
        (self.0.len() == 1 && *base == one() && p.degree() <= 1)
            .then(|| (p.coefficient(1), p.coefficient(0)))
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn negate(&mut self) {
        self.0.values_mut().for_each(Sparse::negate);
    }

    pub fn add(&mut self, other: Self) {
        for (base, polynomial) in other.0 {
            spend(STEP_WORK);
            let mut sum = self.0.remove(&base).unwrap_or_default();
            sum.add(polynomial);
            if !sum.is_zero() {
                self.0.insert(base, sum);
            }
        }
    }

    pub fn mul(&self, other: &Self) -> Result<Self> {
        let pairs = self.0.len() as f64 * other.0.len() as f64;
        afford(
            0.0,
            pairs * (20 * STEP_WORK) as f64,
            "a product in the formula",
        )?;
        let mut product = Self::default();
        for (a, p) in &self.0 {
            for (b, q) in &other.0 {
                spend(17 * STEP_WORK);
                product.add(Self::single(times(a, b), p.mul(q)?));
            }
        }
        product.afford_recurrence()?;
        Ok(product)
    }

    /// The reciprocal, if this is c·bⁿ.
    pub fn recip(&self) -> Option<Result<Self>> {
        let (c, base) = self.as_geometric()?;
        Some(reciprocal(&c).and_then(|c| Ok(Self::geometric(c, reciprocal(&base)?))))
    }

    /// `n` is not negative.
    pub fn pow(&self, n: &Int) -> Result<Self> {
        let size = exponent_size(n)?;
        if self.0.len() == 1
            && let Some((base, p)) = self.0.first_key_value()
        {
            return Ok(Self::single(power(base, n)?, p.pow(size)?));
        }
        let step = |p: Self, is_squaring| p.mul(if is_squaring { &p } else { self });
        power_steps(n).try_fold(Self::constant(one()), step)
    }

    /// The number of initial values of its recurrence.
    fn length(&self) -> usize {
        self.0.values().map(|p| p.degree() + 1).sum()
    }

    /// Refuses a formula whose recurrence is too large. Its last coefficient is the product of its
    /// bases, and it is built from as many factors as it has coefficients.
    fn afford_recurrence(&self) -> Result<()> {
        let size = |(base, p): (&Ratio, &Sparse)| {
            (p.degree() + 1) as f64
                * (1.0 + log2(&base.numerator).max(0.0) + log2(&base.denominator))
        };
        let (length, bits) = (self.length() as f64, self.0.iter().map(size).sum::<f64>());
        let work = length * length * (STEP_WORK as f64 + bits / 64.0);
        afford(length * bits / 16.0, work, "the recurrence of the formula")
    }

    /// Its shortest recurrence, from n = 0. The denominator of its series is the product of (1 − b·x)^(1 + deg p).
    pub fn recurrence(&self) -> Result<RationalRecurrence> {
        self.afford_recurrence()?;
        let (mut denominator, mut initial) = (Sparse::one(), vec![zero(); self.length().max(1)]);
        for (base, polynomial) in &self.0 {
            let (mut factor, mut power) = (Sparse::one(), one());
            factor.add_term(1, -base);
            denominator = denominator.mul(&factor.pow(polynomial.degree() + 1)?)?;
            for (value, sum) in polynomial.values(initial.len()).iter().zip(&mut initial) {
                add_to(sum, &times(value, &power));
                power = times(&power, base);
            }
        }
        denominator.negate();
        let mut coefficients = denominator.dense()?;
        coefficients.resize(coefficients.len().max(2), zero());
        RationalRecurrence::new(coefficients.split_off(1), Some(initial), Int::ZERO)
    }
}
