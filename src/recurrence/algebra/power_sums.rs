//! Rules from their roots, without the roots.
//!
//! The sums p(n) = Σ αⁿ over the roots α of a rule are integers, and Newton's identities turn them
//! into its coefficients and back. For products or powers of roots they are easy to write down (Bostan,
//! Flajolet, Salvy and Schost, "Fast computation of special resultants", 2006).

use super::expansion::Expansion;
use crate::arith::{Int, dot};

/// p(1), …, p(count) for the rule with these `coefficients`: p(n) = n·c_n + Σ c_t·p(n−t), over t < n.
pub fn power_sums(coefficients: &[Int], count: usize) -> Vec<Int> {
    let start = (1usize..).zip(coefficients).map(|(t, c)| c * t).collect();
    Expansion::new(coefficients).run(start, 0, count)
}

/// The coefficients of the rule of order k whose roots have the power `sums` p(1), …, p(k).
pub fn rule_with_power_sums(sums: &[Int]) -> Vec<Int> {
    // With c_0 = −1, the identities say that −n·c_n = Σ p(t)·c_(n−t).
    let expansion = Expansion::new(sums).finishing_with(|n, sum| -sum / n);
    let mut coefficients = expansion.run(vec![-Int::ONE], 1, sums.len() + 1);
    coefficients.remove(0);
    coefficients
}

/// The first `count` power sums of all products of e roots, where a root may be taken again.
///
/// The n-th is the complete symmetric polynomial h_e of the αⁿ, and j·h_j = Σ p(n·t)·h_(j−t).
pub fn symmetric_power_sums(coefficients: &[Int], exponent: usize, count: usize) -> Vec<Int> {
    let sums = power_sums(coefficients, exponent * count);
    let complete = |n: usize| {
        let mut lower = vec![Int::ONE];
        for j in 1..=exponent {
            let sum = dot(lower.iter().rev(), sums[n - 1..].iter().step_by(n));
            lower.push(sum / j);
        }
        lower.swap_remove(exponent)
    };
    (1..=count).map(complete).collect()
}
