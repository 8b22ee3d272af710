//! Proofs that split the indices into classes modulo a stride.
//!
//! Each class obeys a recurrence of order at most k, and so does its slack but for a constant. So
//! every claim here is that some recurrence stays at or above a level, which `Signs` decides.

use std::cmp::Ordering;

use num_traits::{Signed, ToPrimitive};

use super::prefix::{Prefix, differenced};
use super::sums::{Sums, slack};
use super::verdict::Completeness;
use crate::arith::thresholds::decide::CHEAP_ROOTS_ORDER;
use crate::arith::{Int, Ratio, log2};
use crate::decide::range::IndexRange;
use crate::decide::ruling::{common_step, least_ratio};
use crate::decide::signs::Signs;
use crate::poly::{recurrence_coefficients, whole_polynomial};
use crate::runtime::{Result, attempt, spend};
use crate::terms::Recurrence;

/// The longest stride for which a search could hold enough terms.
const LONGEST_STRIDE: usize = 100_000;
/// The word operations that the roots may take. Without them, the stride is taken to be 1.
const STRIDE_WORK: f64 = 1e9;
/// The multiples of the roots' stride that are tried. Smaller roots may swap two terms in turn.
const STRIDE_MULTIPLES: [usize; 6] = [1, 2, 3, 4, 6, 12];
const INDUCTION_STRIDE: usize = 4;
/// The classes that share a proof of completeness grow at most this much faster than the slowest.
const RATE_RATIOS: [f64; 3] = [0.0, 1.05, f64::INFINITY];

/// The strides to try for one sequence.
pub struct Strides<'a> {
    recurrence: &'a Recurrence,
    /// The step whose classes each have a single largest root, once it has been needed.
    step: Option<usize>,
}

impl<'a> Strides<'a> {
    pub fn new(recurrence: &'a Recurrence) -> Self {
        Self {
            recurrence,
            step: None,
        }
    }

    fn step(&mut self) -> Result<usize> {
        if self.step.is_none() {
            let find = || common_step(&self.recurrence.clone().into(), LONGEST_STRIDE);
            self.step = attempt(STRIDE_WORK, find)?.and_then(|step| step.to_usize());
        }
        Ok(*self.step.get_or_insert(1))
    }

    /// Tries each stride for which there are enough terms. `missing` is the least number that those
    /// terms miss.
    pub fn decide(
        &mut self,
        prefix: &Prefix,
        sums: &Sums,
        missing: &Int,
    ) -> Result<Option<Completeness>> {
        let length = 2 * prefix.coefficients.len() + 3;
        let longest = (prefix.terms.len() - prefix.start) / length;
        let decide = |stride, by_roots| {
            Windows {
                prefix,
                stride,
                length,
                by_roots,
            }
            .decide(sums, missing)
        };
        if prefix.coefficients.len() > CHEAP_ROOTS_ORDER {
            // A longer stride widens the lead of the largest root, which helps an induction.
            for stride in STRIDE_MULTIPLES
                .into_iter()
                .filter(|&stride| stride <= longest)
            {
                if let Some(verdict) = decide(stride, false)? {
                    return Ok(Some(verdict));
                }
            }
            if longest < INDUCTION_STRIDE {
                return Ok(None);
            }
        }
        if let Some(verdict) = decide(1, true)? {
            return Ok(Some(verdict));
        } else if longest < 2 {
            return Ok(None);
        }
        let step = self.step()?;
        let strides = STRIDE_MULTIPLES.map(|multiple| step.saturating_mul(multiple));
        let strides = strides
            .into_iter()
            .filter(|stride| (2..=longest).contains(stride));
        strides
            .map(|stride| decide(stride, true))
            .find_map(Result::transpose)
            .transpose()
    }
}

/// A window is `length` terms of one class, and is named by the position of its first.
struct Windows<'a> {
    prefix: &'a Prefix,
    stride: usize,
    /// Enough terms to fix a recurrence of order k + 1.
    length: usize,
    /// Whether a claim that no induction proves goes on to the roots.
    by_roots: bool,
}

impl<'a> Windows<'a> {
    fn decide(&self, sums: &Sums, missing: &Int) -> Result<Option<Completeness>> {
        spend(10 * self.stride * self.length);
        if self.stay_outside(missing)? {
            return Ok(Some(Completeness::Misses(missing.clone())));
        }
        Ok(self
            .cover_everything(sums, missing)?
            .then_some(Completeness::Complete))
    }

    /// The last window of each class.
    fn last_windows(&self) -> std::ops::Range<usize> {
        let first = self.prefix.terms.len() - self.stride * self.length;
        first..first + self.stride
    }

    fn term(&self, window: usize, step: usize) -> &'a Int {
        &self.prefix.terms[window + step * self.stride]
    }

    fn terms(&self, window: usize) -> impl Iterator<Item = &'a Int> + Clone + use<'a> {
        let terms = self.prefix.terms[window..].iter();
        terms.step_by(self.stride).take(self.length)
    }

    fn is_positive(&self, window: usize) -> bool {
        self.terms(window).all(Int::is_positive)
    }

    /// True only if `terms`, and all after them, are at least `level`. They are a window, or its slack.
    fn stay_at_least(&self, terms: Vec<Int>, level: Int) -> Result<bool> {
        if terms.iter().any(|term| *term < level) {
            return Ok(false);
        }
        let steps = Vec::from_iter(terms.windows(2).map(|pair| &pair[1] - &pair[0]));
        // With one class a rule of the steps is at hand, and need not be guessed.
        let rule = match self.stride {
            1 => Some(self.prefix.coefficients.clone()),
            _ => whole_polynomial(&steps).map(|f| recurrence_coefficients(&f)),
        };
        let rule = match rule {
            Some(rule) if least_ratio(&rule, &steps).is_some() => return Ok(true),
            Some(rule) if self.by_roots => differenced(&rule),
            _ => return Ok(false),
        };
        let later = IndexRange::endless(terms.len().into());
        let source = Recurrence::new(rule, Some(terms), Int::ZERO)?.into();
        let level = Ratio::from(level);
        let signs = Signs::of(&source, &level, &later)?;
        let unsettled = signs.unsettled.count();
        // A longer stretch waits until the search has more terms, and its windows lie further on.
        if signs.with(Ordering::Less).next().is_some()
            || unsettled > (self.prefix.terms.len() / self.stride) as f64
        {
            return Ok(false);
        }
        let early = source.terms_from(&later.start, unsettled as usize)?;
        Ok(early.iter().all(|term| *term >= level))
    }

    /// Whether each class stays above `missing`, or else at most 0, for ever.
    fn stay_outside(&self, missing: &Int) -> Result<bool> {
        let above = |window| self.terms(window).all(|term| term > missing);
        let below = |window| !self.terms(window).any(Int::is_positive);
        if !self.last_windows().all(|w| above(w) || below(w)) {
            return Ok(false);
        }
        for window in self.last_windows() {
            let terms = self.terms(window);
            let proved = match self.term(window, 0).is_positive() {
                true => self.stay_at_least(terms.cloned().collect(), missing + 1)?,
                false => self.stay_at_least(terms.map(|a| -a).collect(), Int::ZERO)?,
            };
            if !proved {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether some of the positive classes meet Brown's inequality for ever. The slowest matter
    /// most: they have the most terms below any bound.
    fn cover_everything(&self, sums: &Sums, missing: &Int) -> Result<bool> {
        let last = self.length - 1;
        let rate = |w| log2(self.term(w, last)) - log2(self.term(w, last - 1));
        let usable = |&w: &usize| self.term(w, 0) <= missing && self.is_positive(w);
        let chosen = self.last_windows().filter(usable);
        let mut chosen: Vec<(f64, usize)> = chosen.map(|w| (rate(w), w)).collect();
        chosen.sort_by(|a, b| a.0.total_cmp(&b.0));
        let Some(&(slowest, _)) = chosen.first() else {
            return Ok(false);
        };
        let count = |ratio: f64| chosen.partition_point(|&(rate, _)| rate / ratio <= slowest);
        let mut counts = RATE_RATIOS.map(|ratio| count(ratio).max(1)).to_vec();
        counts.dedup();
        for count in counts {
            let windows = chosen[..count].iter().map(|&(_, window)| window);
            if self.cover_with(windows.collect(), sums)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether the classes of `windows`, taken in turns, meet Brown's inequality for ever.
    fn cover_with(&self, mut windows: Vec<usize>, sums: &Sums) -> Result<bool> {
        let (terms, turn) = (&self.prefix.terms, windows.len());
        // Go back until all start at about the same size, so that their turns ascend.
        let smallest = windows.iter().map(|&window| &terms[window]).min();
        for window in &mut windows {
            while Some(&terms[*window]) > smallest && *window >= self.prefix.start + self.stride {
                *window -= self.stride;
            }
        }
        windows.sort_by_key(|&window| &terms[window]);
        let steps = (0..self.length).flat_map(|step| windows.iter().map(move |&w| (w, step)));
        let slack = slack(Int::ZERO, steps.map(|(w, step)| self.term(w, step)));
        let slack_of = |i: usize| slack[i..].iter().step_by(turn);
        if !windows.iter().all(|&window| self.is_positive(window)) {
            return Ok(false);
        }

        let mut taken_from = vec![usize::MAX; self.stride];
        for &window in &windows {
            taken_from[window % self.stride] = window;
        }
        let reach = sums.first_missing(|n| n < taken_from[n % self.stride]);
        if slack.iter().any(|slack| (&reach + slack).is_negative()) {
            return Ok(false);
        }
        for (i, &window) in windows.iter().enumerate() {
            if !self.stay_at_least(slack_of(i).cloned().collect(), -&reach)?
                || !self.stay_at_least(self.terms(window).cloned().collect(), Int::ONE)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decide::completeness::completeness;

    fn verdict(rule: &[i32], initial: Option<&[i32]>) -> Completeness {
        let ints = |values: &[i32]| values.iter().map(|&a| Int::from(a)).collect();
        completeness(&Recurrence::new(ints(rule), initial.map(ints), Int::ZERO).unwrap()).unwrap()
    }

    #[test]
    fn orders_on_both_sides_of_the_cutoff_for_roots_are_decided() {
        // No term is above twice the one before.
        for order in [CHEAP_ROOTS_ORDER, CHEAP_ROOTS_ORDER + 1, 600] {
            let rule = [vec![1; order - 1], vec![-1]].concat();
            assert_eq!(verdict(&rule, None), Completeness::Complete, "{order}");
        }
    }

    #[test]
    fn claims_that_need_the_roots_are_decided() {
        let misses = |n: i32| Completeness::Misses(n.into());
        // 1, 2, 5, 10, …; the squares; the powers of −2; 3ⁿ twice; and 1, 1, 1, ….
        assert_eq!(verdict(&[2, 1, -2, -1], None), misses(4));
        assert_eq!(verdict(&[3, -3, 1], Some(&[0, 1, 4])), misses(2));
        assert_eq!(verdict(&[-2], None), misses(2));
        assert_eq!(verdict(&[0, 3], Some(&[1, 1])), Completeness::Complete);
        assert_eq!(verdict(&[2, -1], Some(&[1, 1])), Completeness::Complete);
    }
}
