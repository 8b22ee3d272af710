//! Polynomials with rational coefficients, stored by their nonzero terms, as they are written.

use std::collections::BTreeMap;

use num_traits::Zero;

use super::numbers::{STEP_WORK, add_to, beyond_limit, power, times};
use crate::arith::thresholds::formula::TERMWISE_PAIRS_PER_DEGREE;
use crate::arith::{Int, Ratio, power_steps};
use crate::formula::source::MAX_DEGREE;
use crate::poly::{self, BigIntegers};
use crate::runtime::{Result, afford, spend};

/// The coefficient of each degree. None is zero.
#[derive(Clone, Default, PartialEq)]
pub struct Sparse(BTreeMap<usize, Ratio>);

impl Sparse {
    pub fn monomial(coefficient: Ratio, degree: usize) -> Self {
        let mut terms = BTreeMap::new();
        if !coefficient.numerator.is_zero() {
            terms.insert(degree, coefficient);
        }
        Self(terms)
    }

    pub fn one() -> Self {
        Self::monomial(Int::ONE.into(), 0)
    }

    pub fn variable() -> Self {
        Self::monomial(Int::ONE.into(), 1)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The degree, which is 0 for every constant.
    pub fn degree(&self) -> usize {
        self.0.last_key_value().map_or(0, |term| *term.0)
    }

    pub fn coefficient(&self, degree: usize) -> Ratio {
        (self.0.get(&degree).cloned()).unwrap_or_else(|| Int::ZERO.into())
    }

    pub fn as_constant(&self) -> Option<Ratio> {
        (self.degree() == 0).then(|| self.coefficient(0))
    }

    /// Each degree with its coefficient, from the lowest up.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (usize, &Ratio)> {
        self.0.iter().map(|(&degree, value)| (degree, value))
    }

    /// All the coefficients, from the lowest degree up.
    pub fn dense(&self) -> Result<Vec<Ratio>> {
        let bytes = (self.degree() * size_of::<Ratio>()) as f64;
        afford(bytes, bytes, "a polynomial of this degree")?;
        Ok((0..=self.degree()).map(|i| self.coefficient(i)).collect())
    }

    pub fn negate(&mut self) {
        for value in self.0.values_mut() {
            value.numerator = -std::mem::take(&mut value.numerator);
        }
    }

    pub fn add_term(&mut self, degree: usize, value: Ratio) {
        if let Some(sum) = self.0.get_mut(&degree) {
            add_to(sum, &value);
            if sum.numerator.is_zero() {
                self.0.remove(&degree);
            }
        } else if !value.numerator.is_zero() {
            self.0.insert(degree, value);
        }
    }

    pub fn add(&mut self, other: Self) {
        for (degree, value) in other.0 {
            self.add_term(degree, value);
        }
    }

    /// `factor` is not zero.
    pub fn scaled(&self, factor: &Ratio) -> Self {
        Self(
            self.terms()
                .map(|(degree, value)| (degree, times(value, factor)))
                .collect(),
        )
    }

    pub fn mul(&self, other: &Self) -> Result<Self> {
        let degree = self.degree() + other.degree();
        check_degree(degree)?;
        let pairs = self.0.len().saturating_mul(other.0.len());
        if pairs > TERMWISE_PAIRS_PER_DEGREE * (degree + 1) {
            return Ok(self.dense_product(other));
        }
        afford(0.0, (pairs * STEP_WORK) as f64, "a product in the formula")?;
        let mut product = Self::default();
        for (i, a) in self.terms() {
            for (j, b) in other.terms() {
                product.add_term(i + j, times(a, b));
            }
        }
        Ok(product)
    }

    /// The product by one product of integer polynomials.
    fn dense_product(&self, other: &Self) -> Self {
        let ((a, a_below), (b, b_below)) = (self.integers(), other.integers());
        let scale = times(&a_below, &b_below).recip();
        let mut product = Self::default();
        for (degree, value) in poly::mul(&BigIntegers::EXACT, &a, &b)
            .into_iter()
            .enumerate()
        {
            product.add_term(degree, times(&value.into(), &scale));
        }
        product
    }

    /// All the coefficients times their least common denominator, and that denominator.
    fn integers(&self) -> (Vec<Int>, Ratio) {
        let mut common = Ratio::from(Int::ONE);
        for value in self.0.values().filter(|value| !value.is_integer()) {
            common = times(&common, &times(value, &common).denominator.into());
        }
        let mut integers = vec![Int::ZERO; self.degree() + 1];
        for (degree, value) in self.scaled(&common).0 {
            integers[degree] = value.numerator;
        }
        (integers, common)
    }

    pub fn pow(&self, exponent: usize) -> Result<Self> {
        check_degree(self.degree().saturating_mul(exponent))?;
        if self.0.len() <= 1 {
            let coefficient = power(&self.coefficient(self.degree()), &exponent.into())?;
            return Ok(Self::monomial(coefficient, self.degree() * exponent));
        }
        afford_factors(exponent)?;
        let step = |p: Self, is_squaring| p.mul(if is_squaring { &p } else { self });
        power_steps(&exponent.into()).try_fold(Self::one(), step)
    }

    /// The values at 0, 1, …, by Horner's rule.
    pub fn values(&self, count: usize) -> Vec<Ratio> {
        let (integers, common) = self.integers();
        let value = |t: usize| {
            let sum = integers.iter().rev().fold(Int::ZERO, |sum, c| {
                spend(STEP_WORK + sum.words());
                sum * t + c
            });
            Ratio::reduced(sum, common.numerator.clone())
        };
        (0..count).map(value).collect()
    }
}

/// Refuses a product of so many sums that it can't fit. Even (1 + x)ᵉ has e terms of 0.72·e bits
/// on average.
pub fn afford_factors(count: usize) -> Result<()> {
    afford(
        0.09 * (count as f64).powi(2),
        0.0,
        "a product in the formula",
    )
}

fn check_degree(degree: usize) -> Result<()> {
    if degree > MAX_DEGREE {
        return Err(beyond_limit("degree", &degree.into()));
    }
    Ok(())
}
