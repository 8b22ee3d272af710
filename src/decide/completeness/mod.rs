//! Whether every natural number is a sum of distinct positive terms.
//!
//! By Brown's criterion that is so when each term, in ascending order, is at most 1 more than the sum
//! of those before it (J. L. Brown, Jr., "Note on complete sequences of integers", Amer. Math. Monthly
//! 68, 1961). More and more terms are computed, until one of the proofs covers all the rest. The
//! arguments are written out in `docs/background/proofs.md`.

mod classes;
mod prefix;
mod residues;
mod sums;
mod verdict;

use num_traits::{Signed, Zero};

use crate::arith::{Int, dot};
use crate::runtime::{Result, afford, attempt};
use crate::terms::Recurrence;
use crate::terms::growth::Growth;
use classes::Strides;
use prefix::Prefix;
use sums::{Sums, slack};
pub use verdict::Completeness;

/// The search ends without an answer after this many word operations,
const SEARCH_WORK: f64 = 2e9;
/// or once the terms take this many bytes.
const SEARCH_BYTES: usize = 25_000_000;

/// Decides whether the positive terms, each used as often as it occurs, sum to every number.
pub fn completeness(recurrence: &Recurrence) -> Result<Completeness> {
    let mut prefix = Prefix::new(recurrence);
    let k = recurrence.order();
    let bytes = k as f64 * Growth::of(recurrence.coefficients(), &(2 * k).into(), 1).bits / 16.0;
    afford(bytes, bytes / 8.0, "coefficients: deciding completeness")?;
    prefix.extend(prefix.coefficients.len() + 8);
    let mut strides = Strides::new(recurrence);
    let search = || {
        loop {
            if let Some(verdict) = decide(&prefix, &mut strides)? {
                return Ok(verdict);
            } else if prefix.bytes() > SEARCH_BYTES {
                return Ok(Completeness::Unknown);
            }
            prefix.extend(prefix.terms.len() - prefix.start);
        }
    };
    Ok(attempt(SEARCH_WORK, search)?.unwrap_or(Completeness::Unknown))
}

/// Tries each proof on the terms so far.
fn decide(prefix: &Prefix, strides: &mut Strides) -> Result<Option<Completeness>> {
    let sums = Sums::new(&prefix.terms);
    let missing = sums.first_missing(|_| true);
    if !prefix.coefficients.iter().any(Int::is_negative) {
        if prefix.state().iter().all(|a| a.is_zero() || *a > missing) {
            return Ok(Some(Completeness::Misses(missing)));
        }
        if keeps_its_slack(prefix, &sums) {
            return Ok(Some(Completeness::Complete));
        }
    }
    if let Some(verdict) = strides.decide(prefix, &sums, &missing)? {
        return Ok(Some(verdict));
    }
    let avoided = residues::avoids(&prefix.coefficients, prefix.state(), &missing);
    Ok(avoided.then_some(Completeness::Misses(missing)))
}

/// For coefficients that are not negative: whether Brown's inequality holds from the last k + 1
/// terms on, by induction. Its slack obeys the recurrence, but for a constant.
fn keeps_its_slack(prefix: &Prefix, sums: &Sums) -> bool {
    let first = prefix.terms.len() - prefix.coefficients.len() - 1;
    let tail = &prefix.terms[first..];
    if tail.iter().any(Int::is_negative) || prefix.state().iter().all(Int::is_zero) {
        return false;
    }
    let mut slack = slack(sums.first_missing(|n| n < first), tail);
    let last = slack.pop().unwrap_or_default();
    let least = slack.iter().min().cloned().unwrap_or_default();
    let constant = last - dot(&prefix.coefficients, slack.iter().rev());
    let gain = prefix.coefficients.iter().sum::<Int>() - 1;
    !least.is_negative() && !(&least * &gain + constant).is_negative()
}
