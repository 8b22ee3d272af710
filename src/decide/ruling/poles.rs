//! A sequence as a sum of residues.
//!
//! With f the characteristic polynomial, Σ a(t)·x^(−t−1) over the positions t ≥ 0 is a fraction N/f.
//! So a(t) is the sum of the residues of xᵗ·N(x)/f(x). At a root r of multiplicity m, the residue is
//! Σ C(t, i)·r^(t−i)·w_i over i < m. The w_i are the root's *weights*.

use std::ops::{Div, Mul, Sub};

use super::complex_interval::ComplexInterval;
use crate::arith::Int;
use crate::poly::{BigIntegers, characteristic, derivative, mul_low};
use crate::terms::Recurrence;

/// The value of the polynomial `f` at `x`.
pub fn evaluate(f: &[Int], x: &Int) -> Int {
    f.iter().rev().fold(Int::ZERO, |value, a| value * x + a)
}

/// N/f.
pub struct Transform {
    pub numerator: Vec<Int>,
    pub denominator: Vec<Int>,
}

impl Transform {
    /// That of a recurrence whose last coefficient is not 0.
    pub fn of(recurrence: &Recurrence) -> Self {
        let (ring, seed) = (BigIntegers::EXACT, recurrence.seed());
        let denominator = characteristic(recurrence.coefficients());
        let reversed: Vec<Int> = denominator.iter().rev().cloned().collect();
        let mut numerator = mul_low(&ring, &reversed, seed, seed.len());
        numerator.resize(seed.len(), Int::ZERO);
        numerator.reverse();
        Self {
            numerator,
            denominator,
        }
    }

    /// The last `count` weights of a root of multiplicity `m`, from w_(m−1) down.
    ///
    /// `at_root` evaluates a polynomial there. The result is `None` unless `divides` accepts the
    /// first nonzero coefficient of f(r + ε).
    pub fn weights<T>(
        &self,
        m: usize,
        count: usize,
        at_root: impl Fn(&[Int]) -> T,
        divides: impl Fn(&T) -> bool,
    ) -> Option<Vec<T>>
    where
        for<'a> &'a T: Sub<Output = T> + Mul<Output = T> + Div<Output = T>,
    {
        let top = taylor_series(&self.numerator, 0, count, &at_root);
        let bottom = taylor_series(&self.denominator, m, count, &at_root);
        let lead = bottom.first().filter(|lead| divides(lead))?;
        let mut quotient: Vec<T> = Vec::new();
        for value in top {
            let earlier = bottom[1..].iter().zip(quotient.iter().rev());
            let rest = earlier.fold(value, |rest, (b, q)| &rest - &(b * q));
            quotient.push(&rest / lead);
        }
        Some(quotient)
    }

    /// All the weights of a `root` of multiplicity `m`, unless `precision` bits are too few.
    pub(super) fn complex_weights(
        &self,
        root: &ComplexInterval,
        m: usize,
        precision: u64,
    ) -> Option<Vec<ComplexInterval>> {
        let divides = |z: &ComplexInterval| z.norm().sign().is_some_and(|sign| sign.is_gt());
        self.weights(m, m, |f| root.evaluate(f, precision), divides)
    }
}

/// `count` coefficients of f(r + ε), from that of ε^`first` on.
fn taylor_series<T>(
    f: &[Int],
    first: usize,
    count: usize,
    at_root: impl Fn(&[Int]) -> T,
) -> Vec<T> {
    let (mut f, mut series) = (f.to_vec(), Vec::new());
    for i in 0..first + count {
        if i > 0 {
            f = derivative(&f).into_iter().map(|a| a / i).collect();
        }
        if i >= first {
            series.push(at_root(&f));
        }
    }
    series
}
