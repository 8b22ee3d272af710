//! Terms at evenly spaced positions from the seed on.

use std::iter;

use num_traits::ToPrimitive;

use super::forward_term::Forward;
use super::growth::float;
use super::planner::{Needs, Planner, Route};
use super::power::{exact_x_power, x_power_mod};
use super::values::{LazyBlocks, Values};
use super::{ExactTerms, Indices, Storage, Stream, TermsRequest};
use crate::arith::Int;
use crate::arith::thresholds::terms::{TERM_OVERHEAD, TERMS_PER_WINDOW};
use crate::poly::{self, BigIntegers, CoefficientRing, QuotientRing, ResidueRing};
use crate::runtime::Result;

/// Residues modulo a word are handed over in blocks of this many.
pub const BLOCK: usize = 1 << 13;

impl Forward<'_> {
    /// The terms at `positions`, which rise and are not empty, unless they are out of reach.
    pub fn terms(
        self,
        positions: &Indices,
        storage: Storage,
        request: TermsRequest<'_>,
    ) -> Result<Values> {
        let (first, last, count) = (&positions.start, positions.last(), positions.count as f64);
        let planner = self.planner(&last, positions.count / 16);
        let first_bits = planner.term_bits(first);
        let last_bits = planner
            .term_bits(&last)
            .min(storage.widest().max(first_bits));
        let mean_bits = first_bits / 2.0 + last_bits / 2.0;
        let bytes = count * storage.integer_bytes(planner.density * mean_bits.min(f64::MAX));

        let (_, mut separately) = planner.route(&((first + &last) >> 1u8));
        separately.work = count * (separately.work + TERM_OVERHEAD);
        if let Some(step) = positions.step.to_usize() {
            let (route, Needs { bytes: held, work }) = planner.route(first);
            let steps = ((count - 1.0) * float(&positions.step)).min(planner.steps_to(&last));
            let run = planner.run_work(steps, mean_bits);
            let windows = if route == Route::Power {
                TERMS_PER_WINDOW
            } else {
                1.0
            };
            let work = windows * work + run;
            if work < separately.work {
                Needs { bytes: held, work }.afford(bytes, request)?;
                return Ok(self.run(&planner, positions, step));
            }
        }
        separately.afford(bytes, request)?;
        Ok(self.separately(planner, positions.clone()))
    }

    /// The terms at `positions`, by reaching the first and stepping through the others.
    pub fn run(self, planner: &Planner, positions: &Indices, step: usize) -> Values {
        let Indices { start, count, .. } = positions;
        match self.modulus.map(ResidueRing::new) {
            Some(ResidueRing::OneWord(ring)) => {
                return Values::Words(self.residues(ring, planner, positions, step));
            }
            Some(ResidueRing::ManyWords(ring)) => {
                let blocks = self.residues(ring, planner, positions, step);
                return Values::integers(blocks.flatten());
            }
            None => {}
        }
        let (quotient, window, skipped) = self.window_before(BigIntegers::EXACT, planner, start);
        let mut stream = Stream::with_quotient(quotient, window);
        stream.pass(skipped);
        let terms = ExactTerms::from_stream(self.recurrence.coefficients(), stream);
        Values::Stepped(Box::new(terms.spaced(0, step)), *count)
    }

    /// The residues at `positions`, which are `step` apart, in blocks.
    fn residues<R: CoefficientRing>(
        self,
        ring: R,
        planner: &Planner,
        positions: &Indices,
        step: usize,
    ) -> LazyBlocks<R::Element> {
        let (k, count) = (self.recurrence.order(), positions.count);
        let words = self.modulus.map_or(1, Int::words);
        let (quotient, window, mut skipped) = self.window_before(ring, planner, &positions.start);
        let last = skipped.saturating_add((count - 1).saturating_mul(step));
        let steps = last.saturating_sub(k - 1);
        if !planner.prefers_blocks(steps as f64, planner.term_bits(&positions.last())) {
            let stream = Stream::with_quotient(quotient, window);
            let mut terms = stream.skip(skipped).step_by(step).take(count);
            let length = BLOCK.div_ceil(words);
            let block = move || terms.by_ref().take(length).collect();
            return Box::new(iter::repeat_with(block).take(count.div_ceil(length)));
        }
        let later = poly::blocks_after(
            quotient.ring(),
            quotient.denominator(),
            window.clone(),
            steps,
        );
        let pick = move |block: Vec<R::Element>| {
            if (skipped, step) == (0, 1) {
                return block;
            }
            let length = block.len();
            let picked: Vec<_> = block.into_iter().skip(skipped).step_by(step).collect();
            skipped = skipped + picked.len() * step - length;
            picked
        };
        Box::new(iter::once(window).chain(later).map(pick))
    }

    fn separately(self, planner: Planner, positions: Indices) -> Values {
        let (recurrence, modulus) = (self.recurrence.clone(), self.modulus.cloned());
        Values::integers((0..positions.count).map(move |i| {
            let forward = Forward::new(&recurrence, modulus.as_ref());
            let position = positions.at(i);
            forward.term_by(planner.route(&position).0, &position)
        }))
    }

    /// The window from which steps lead to `position`, and how far `position` is beyond its start.
    fn window_before<R: CoefficientRing>(
        self,
        ring: R,
        planner: &Planner,
        position: &Int,
    ) -> (QuotientRing<R>, Vec<R::Element>, usize) {
        let coefficients = self.recurrence.coefficients();
        let seed = ring.elements(self.recurrence.seed());
        let quotient = QuotientRing::new(ring, coefficients);
        if let (Route::Steps, Some(steps)) = (planner.route(position).0, position.to_usize()) {
            return (quotient, seed, steps);
        }
        let table = self.recurrence.tables().map(|tables| &tables.reduce);
        let power = match self.modulus {
            Some(modulus) => x_power_mod(coefficients, position, modulus),
            None => exact_x_power(coefficients, table, position),
        };
        let window = quotient.apply(&quotient.ring().elements(&power), &seed);
        (quotient, window, 0)
    }
}
