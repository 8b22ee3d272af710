//! The signs of a polynomial sequence.
//!
//! Between two places where its differences change sign, a sequence is monotone, and changes sign
//! at most once itself. So those places are found for each order of differences in turn.

use std::cmp::Ordering;

use super::monotone::{SignRun, extend_runs, runs_from_slopes};
use crate::arith::{Int, binomials, log2};
use crate::decide::range::IndexRange;
use crate::poly::trimmed;
use crate::runtime::Result;

/// The sign of Σ d_i·C(t, i), for the differences d at 0.
fn sign_at(differences: &[Int], t: &Int) -> Ordering {
    let terms = differences.iter().zip(binomials(t.clone()));
    let sum: Int = terms
        .map(|(difference, binomial)| difference * binomial)
        .sum();
    sum.cmp(&Int::ZERO)
}

/// Where the constant term meets the leading one, if that is far out. Otherwise 0.
fn likely_crossing(differences: &[Int]) -> Int {
    let degree = differences.len() - 1;
    let (constant, leading) = (&differences[0], &differences[degree]);
    if degree == 0 || log2(constant) <= log2(leading) + 8.0 * degree as f64 {
        return Int::ZERO;
    }
    let scaled = (1..=degree).fold(constant.abs(), |product, i| product * i);
    (scaled / leading.abs()).nth_root(degree as u32)
}

/// The runs at these `places` of the polynomial whose `values`, at the first of them and those after
/// it, are more than its degree.
pub fn polynomial_runs(mut values: Vec<Int>, places: &IndexRange) -> Result<Vec<SignRun>> {
    for order in 1..values.len() {
        for i in (order..values.len()).rev() {
            values[i] = &values[i] - &values[i - 1];
        }
    }
    let (differences, mut runs) = (trimmed(values), Vec::new());
    extend_runs(&mut runs, places.clone(), Ordering::Equal);
    for order in (0..differences.len()).rev() {
        let differences = &differences[order..];
        let hint = &places.start + likely_crossing(differences);
        runs = runs_from_slopes(&runs, &hint, |t| {
            Ok(sign_at(differences, &(t - &places.start)))
        })?;
    }
    Ok(runs)
}
