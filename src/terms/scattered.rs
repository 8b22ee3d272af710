//! Terms at positions in any order, from the seed on.
//!
//! Residues may come from tables of powers. Otherwise the positions are sorted into *groups*: the
//! terms of close ones are stepped through, and a lone one is reached on its own.

use std::iter;

use num_traits::ToPrimitive;

use super::forward_term::Forward;
use super::planner::{Needs, Planner};
use super::power::modular::{DigitTables, best_digit_bits};
use super::values::{Lazy, Scattered, Values};
use super::{Indices, Storage, TermsRequest};
use crate::arith::thresholds::terms::{GROUPING_WORK, TERM_OVERHEAD, TERMS_PER_WINDOW};
use crate::arith::{Int, Ratio, max_bits};
use crate::poly::{CoefficientRing, QuotientRing, ResidueRing};
use crate::runtime::{Result, spend};

/// The length of a run whose work for each term is typical of long ones, over the order.
const TYPICAL_RUN: f64 = 100.0;

/// The distinct `positions` in rising order, and the place of each position among those.
pub fn distinct_rising(positions: Vec<Int>) -> (Vec<Int>, Vec<usize>) {
    let mut places = vec![0; positions.len()];
    let mut sorted: Vec<(Int, usize)> = positions.into_iter().zip(0..).collect();
    sorted.sort_unstable_by(|a, b| {
        spend(4);
        a.0.cmp(&b.0)
    });
    let mut distinct = Vec::new();
    for (position, i) in sorted {
        if distinct.last() != Some(&position) {
            distinct.push(position);
        }
        places[i] = distinct.len() - 1;
    }
    (distinct, places)
}

/// The distances between rising `positions` that are close, with 0 for the first.
pub fn gaps(positions: &[Int]) -> Vec<usize> {
    let gap = |pair: &[Int]| (&pair[1] - &pair[0]).to_usize().unwrap_or(usize::MAX);
    iter::once(0).chain(positions.windows(2).map(gap)).collect()
}

impl Forward<'_> {
    /// The terms at `positions`, of which there is at least one, unless they are out of reach.
    pub fn terms_at(
        self,
        positions: Vec<Int>,
        storage: Storage,
        request: TermsRequest<'_>,
    ) -> Result<Scattered> {
        let (k, count) = (self.recurrence.order(), positions.len());
        let last = positions.iter().max().expect("there is a position");
        let planner = self.planner(last, count / 16);
        let tables = self.modulus.and_then(|modulus| {
            let mean_bits = positions.iter().map(Int::bits).sum::<u64>() as f64 / count as f64;
            let product = planner.polynomial_work(k as f64, modulus.bits() as f64);
            best_digit_bits((k, modulus, product), count, (mean_bits, last.bits()))
        });
        let by_tables = |positions: &[Int], (digit_bits, work)| -> Result<_> {
            let each = storage.integer_bytes(self.modulus.map_or(0, Int::bits) as f64);
            Needs { bytes: 0.0, work }.afford(positions.len() as f64 * each, request)?;
            Ok(self.by_tables(positions, digit_bits))
        };
        if let Some(tables) = tables.filter(|&(_, work)| work < GROUPING_WORK * count as f64) {
            return Ok(Scattered::new(
                by_tables(&positions, tables)?,
                (0..count).collect(),
            ));
        }
        let (positions, places) = distinct_rising(positions);
        let (groups, needs) = self.groups(&planner, &positions);
        if let Some(tables) = tables.filter(|&(_, work)| work < needs.work) {
            return Ok(Scattered::new(by_tables(&positions, tables)?, places));
        }
        let bits = |position| planner.density * planner.term_bits(position).min(f64::MAX);
        let bytes = positions
            .iter()
            .map(|position| storage.integer_bytes(bits(position)));
        needs.afford(bytes.sum(), request)?;
        Ok(Scattered::new(
            self.by_groups(planner, positions, groups),
            places,
        ))
    }

    fn by_tables(self, positions: &[Int], digit_bits: u64) -> Values {
        let modulus = self.modulus.expect("tables hold residues");
        match ResidueRing::new(modulus) {
            ResidueRing::OneWord(ring) => Values::Words(Box::new(iter::once(
                self.table_terms(ring, positions, digit_bits),
            ))),
            ResidueRing::ManyWords(ring) => {
                Values::integers(self.table_terms(ring, positions, digit_bits).into_iter())
            }
        }
    }

    fn table_terms<R: CoefficientRing>(
        self,
        ring: R,
        positions: &[Int],
        digit_bits: u64,
    ) -> Vec<R::Element> {
        let seed = ring.elements(self.recurrence.seed());
        let quotient = QuotientRing::new(ring, self.recurrence.coefficients());
        DigitTables::new(quotient, seed, digit_bits, max_bits(positions)).terms(positions)
    }

    /// The length of each group of the distinct rising `positions`, and what their terms need.
    fn groups(self, planner: &Planner, positions: &[Int]) -> (Vec<usize>, Needs) {
        let run = TYPICAL_RUN * (self.recurrence.order() as f64 + 100.0);
        let (mut groups, mut needs) = (Vec::new(), Needs::default());
        let (mut alone, mut step_work, mut covered) = (0.0, 0.0, Int::ZERO);
        for (position, gap) in positions.iter().zip(gaps(positions)) {
            spend(20);
            if *position >= covered {
                // One estimate serves until the positions have grown by an eighth.
                covered = position + (position >> 3u8) + 16u8;
                let term = planner.route(position).1;
                (alone, needs.bytes) = (term.work + TERM_OVERHEAD, needs.bytes.max(term.bytes));
                step_work = planner.run_work(run, planner.term_bits(position)) / run;
            }
            let stepping = (gap as f64).min(planner.steps_to(position)) * step_work;
            match groups.last_mut() {
                Some(length) if stepping < alone && gap <= u32::MAX as usize => {
                    (*length, needs.work) = (*length + 1, needs.work + stepping);
                }
                _ => {
                    groups.push(1);
                    needs.work += alone;
                }
            }
        }
        (groups, needs)
    }

    fn by_groups(self, planner: Planner, positions: Vec<Int>, groups: Vec<usize>) -> Values {
        let (recurrence, modulus) = (self.recurrence.clone(), self.modulus.cloned());
        // A short group doesn't repay its window, so each of its positions is reached on its own.
        let mut groups = groups.into_iter().flat_map(|length| {
            let is_short = length as f64 <= TERMS_PER_WINDOW;
            if is_short {
                iter::repeat_n(1, length)
            } else {
                iter::repeat_n(length, 1)
            }
        });
        let (mut done, mut run): (usize, Lazy<Ratio>) = (0, Box::new(iter::empty()));
        Values::numbers(iter::from_fn(move || {
            if let Some(term) = run.next() {
                return Some(term);
            }
            let forward = Forward::new(&recurrence, modulus.as_ref());
            let group = &positions[done..][..groups.next()?];
            done += group.len();
            if let [lone] = group {
                return Some(Ok(forward.term_by(planner.route(lone).0, lone).into()));
            }
            let gaps = gaps(group);
            let all = Indices {
                count: gaps.iter().sum::<usize>() + 1,
                ..Indices::single(group[0].clone())
            };
            run = forward.run(&planner, &all, 1).pick(gaps);
            run.next()
        }))
    }
}
