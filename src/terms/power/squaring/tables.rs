//! The tables with which xⁿ is computed at a low order.
//!
//! A square p² or x·p² has 2k coefficients. Both its remainder modulo the characteristic polynomial
//! and the term that it stands for are linear in them, with weights that fit words.

use num_traits::ToPrimitive;

use super::map::SquareMap;
use super::weights::MAX_BITS;
use crate::arith::thresholds::squaring::MAX_ORDER;
use crate::arith::{Int, max_bits};

#[derive(Clone, Debug)]
pub struct SquaringTables {
    /// Reduces a square modulo the characteristic polynomial.
    pub reduce: SquareMap,
    /// Takes a square to the term that it stands for. `None` where the seed is too large.
    pub term: Option<SquareMap>,
    /// An upper bound on the bits that a term gains at each index.
    pub rate: u64,
}

impl SquaringTables {
    /// `None` where the order or the coefficients are too large.
    pub fn new(coefficients: &[Int], seed: &[Int]) -> Option<Self> {
        let reduce = reduction_table(coefficients)?;
        let coefficients = words(coefficients)?;
        let term = || SquareMap::new(&[extend(&coefficients, words(seed)?)?]);
        let largest = coefficients.iter().map(|c| c.unsigned_abs()).max()?;
        Some(Self {
            reduce,
            term: term().map(|table| table.on_powers(&coefficients)),
            rate: (u64::BITS - largest.leading_zeros()).into(),
        })
    }
}

/// A guess, in one pass, at whether these coefficients have a [`reduction_table`].
pub fn may_suit(coefficients: &[Int]) -> bool {
    let k = coefficients.len();
    k <= MAX_ORDER && k as u64 * max_bits(coefficients) <= MAX_BITS.into()
}

/// The table that reduces a square.
///
/// Row i is the coefficient of xⁱ in x⁰, x¹, x², …, so each column is x times the one before.
pub fn reduction_table(coefficients: &[Int]) -> Option<SquareMap> {
    let coefficients = words(coefficients)?;
    let k = coefficients.len();
    let mut rows = Vec::from_iter((0..k).map(|_| vec![0i64; 2 * k]));
    (0..k).for_each(|i| rows[i][i] = 1);
    for power in k..2 * k {
        let top = rows[k - 1][power - 1];
        for (i, coefficient) in coefficients.iter().rev().enumerate() {
            let shifted = i.checked_sub(1).map_or(0, |below| rows[below][power - 1]);
            rows[i][power] = shifted.checked_add(coefficient.checked_mul(top)?)?;
        }
    }
    let table = SquareMap::new(&rows)?;
    Some(table.on_powers(&coefficients))
}

fn words(values: &[Int]) -> Option<Vec<i64>> {
    (values.len() <= MAX_ORDER).then(|| values.iter().map(Int::to_i64).collect())?
}

/// The first 2k terms, if they fit words. It is no `Stream`, since it stops at an overflow.
fn extend(coefficients: &[i64], mut terms: Vec<i64>) -> Option<Vec<i64>> {
    for _ in coefficients {
        let mut pairs = coefficients.iter().zip(terms.iter().rev());
        terms.push(pairs.try_fold(0i64, |sum, (c, &a)| sum.checked_add(c.checked_mul(a)?))?);
    }
    Some(terms)
}
