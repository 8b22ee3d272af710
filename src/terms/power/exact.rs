//! The one place that picks the method for an exact xⁿ, or for the term that it stands for.
//!
//! | The recurrence | Method |
//! |---|---|
//! | Only roots of unity, at a huge n | `binomial` |
//! | A low order and small coefficients, so that it has tables | `squaring` |
//! | Any other | [`QuotientRing`] |

use super::binomial::BinomialPower;
use super::squaring::{self, SquareMap, SquaringTables};
use crate::arith::{Int, dot};
use crate::poly::{BigIntegers, QuotientRing};

/// xⁿ, with the recurrence's reduction table if it has one.
pub fn exact_x_power(coefficients: &[Int], table: Option<&SquareMap>, n: &Int) -> Vec<Int> {
    if let Some(power) = BinomialPower::new(coefficients, n) {
        return power.power();
    }
    match table {
        Some(table) => squaring::power(table, table, n),
        None => QuotientRing::new(BigIntegers::EXACT, coefficients).x_power(n),
    }
}

/// Term n of the sequence that starts with `seed`.
pub fn exact_term(
    coefficients: &[Int],
    tables: Option<&SquaringTables>,
    seed: &[Int],
    n: &Int,
) -> Int {
    if let Some(power) = BinomialPower::new(coefficients, n) {
        return power.term(seed);
    }
    let power = match tables.map(|tables| (&tables.reduce, &tables.term)) {
        // The last squaring, which is half of the work, then gives one number in place of k.
        Some((reduce, Some(term))) => return squaring::power(reduce, term, n).swap_remove(0),
        Some((reduce, None)) => squaring::power(reduce, reduce, n),
        None => QuotientRing::new(BigIntegers::EXACT, coefficients).x_power(n),
    };
    dot(&power, seed)
}
