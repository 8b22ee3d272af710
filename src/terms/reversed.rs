//! The rule by which a recurrence runs backwards.
//!
//! Read from the last seed value down, the terms u(0), u(1), … satisfy the recurrence with the
//! coefficients −c_(k−1)/c_k, …, −c₁/c_k, 1/c_k. Their common denominator s = |c_k| is the *scale*.
//! The values u(j)·sʲ satisfy a recurrence in integers. The *depth* of u(k − 1 + d) is d: it lies
//! that far before the seed.

use num_traits::{Signed, Zero};

use super::growth::logarithms;
use crate::arith::{Int, brief, inverse_mod, log2, max_bits};
use crate::poly::roots::float_root;
use crate::runtime::{Error, Result, afford};

/// s·u(j) = Σ numerators\[t − 1\]·u(j − t).
#[derive(Clone)]
pub struct ReversedRule {
    pub numerators: Vec<Int>,
    pub scale: Int,
    /// The least t whose numerator is not zero.
    pub shortest_lag: usize,
}

impl ReversedRule {
    pub fn new(coefficients: &[Int]) -> Result<Self> {
        let (others, last) = coefficients.split_at(coefficients.len() - 1);
        let last = &last[0];
        if last.is_zero() {
            let cause = "the recurrence can't run backwards, since its last coefficient is 0";
            return Err(Error::invalid("n", cause));
        }
        let signed = |c: &Int| if last.is_negative() { c.clone() } else { -c };
        let numerators = others.iter().rev().map(signed).chain([last.signum()]);
        Ok(Self {
            numerators: numerators.collect(),
            scale: last.abs(),
            shortest_lag: 1 + others.iter().rev().take_while(|c| c.is_zero()).count(),
        })
    }

    pub fn order(&self) -> usize {
        self.numerators.len()
    }

    /// An e for which sᵉ is a denominator of the terms up to `depth`. A term gains a factor s on the
    /// terms that it is made of, and those are `shortest_lag` steps back at least.
    pub fn denominator_exponent(&self, depth: usize) -> usize {
        depth.div_ceil(self.shortest_lag)
    }

    /// The bits of that denominator at `depth`, and a bound on the bits that the numerator has
    /// gained by then.
    pub fn fraction_bits(&self, depth: f64) -> (f64, f64) {
        let scale = log2(&self.scale);
        let mut logs = logarithms(&self.numerators);
        logs.iter_mut().for_each(|(_, bits)| *bits -= scale);
        let below = (depth / self.shortest_lag as f64).ceil() * scale;
        // The first division by a huge scale leaves the numerator as short as it was.
        let step_bits = max_bits(&self.numerators) as f64 + (self.order() as f64).log2();
        let gain = (depth * float_root(&logs, 1e-2).0).min(depth.max(1.0) * step_bits - scale);
        (below, (below + gain).max(0.0))
    }

    /// The bits of each of [`Self::scaled_coefficients`] that is not zero.
    pub fn scaled_bits(&self) -> impl Iterator<Item = f64> {
        let scale = log2(&self.scale);
        let nonzero = (0..).zip(&self.numerators).filter(|(_, c)| !c.is_zero());
        nonzero.map(move |(t, c)| c.bits() as f64 + f64::from(t) * scale)
    }

    /// The integer coefficients of the sequence u(j)·sʲ.
    pub fn scaled_coefficients(&self) -> Result<Vec<Int>> {
        self.scaled(&self.numerators)
    }

    /// Each of `values` times sʲ, where j is its index.
    pub fn scaled(&self, values: &[Int]) -> Result<Vec<Int>> {
        let (count, nonzero) = (values.len(), values.iter().filter(|a| !a.is_zero()).count());
        let mean_words = count as f64 * log2(&self.scale) / 128.0;
        let (bytes, work) = (8.0 * nonzero as f64 * mean_words, count as f64 * mean_words);
        afford(bytes, work, format_args!("running order {count} backwards"))?;
        let mut weight = Int::ONE;
        let weigh = |(j, value)| {
            if j > 0 {
                weight *= &self.scale;
            }
            value * &weight
        };
        Ok(values.iter().enumerate().map(weigh).collect())
    }

    /// The coefficients of u modulo `modulus`, or `None` where the scale has no inverse.
    pub fn modular_coefficients(&self, modulus: &Int) -> Option<Vec<Int>> {
        let inverse = inverse_mod(&self.scale, modulus)?;
        let divide = |c: &Int| (c * &inverse).mod_floor(modulus);
        Some(self.numerators.iter().map(divide).collect())
    }
}

/// The error for a last coefficient that has no inverse.
pub fn no_inverse(last: &Int, modulus: &Int) -> Error {
    let (last, modulus) = (brief(last), brief(modulus));
    let cause =
        format!("running backwards divides by {last}, which has no inverse modulo {modulus}");
    Error::invalid("mod", cause)
}
