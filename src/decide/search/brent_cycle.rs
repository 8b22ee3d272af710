//! Stepping through residues until a value shows, or the cycle closes.
//!
//! A cycle is noticed as in R. P. Brent, "An improved Monte Carlo factorization algorithm", 1980:
//! each state is compared with one that was saved at the last power of two.

use std::collections::VecDeque;

use crate::arith::Int;
use crate::poly::CoefficientRing;
use crate::recurrence::RationalRecurrence;
use crate::runtime::{Result, afford};
use crate::terms::values::collect;
use crate::terms::{Indices, Storage, Stream};

pub enum WalkEnd {
    /// This index has the value.
    At(Int),
    /// A whole cycle has passed without it, so no later index has it.
    Cycled,
    /// The steps are used up.
    OutOfSteps,
}

/// `count` terms from index `start` on, modulo m.
pub fn residues(
    source: &RationalRecurrence,
    start: &Int,
    count: usize,
    modulus: &Int,
) -> Result<Vec<Int>> {
    let indices = Indices::new(start.clone(), &(start + count), Int::ONE)?;
    let terms = collect(source.terms(&indices, Some(modulus), Storage::Objects)?)?;
    Ok(terms.into_iter().map(|term| term.numerator).collect())
}

pub struct ResidueWalk<R: CoefficientRing> {
    stream: Stream<R>,
    value: R::Element,
    start: Int,
    /// The terms that have been looked at.
    steps: u64,
    saved: Option<VecDeque<R::Element>>,
    next_saving: u64,
    /// A floor under the word operations of a step.
    step_work: f64,
}

impl<R: CoefficientRing> ResidueWalk<R> {
    /// Looks for `value` from index `start` on. `state` holds the k terms that start there.
    pub fn new(ring: R, rule: &[Int], state: &[Int], start: Int, value: &Int) -> Self {
        let (state, value) = (ring.elements(state), ring.element(value));
        let taps = rule.iter().filter(|c| c.bits() > 0).count() as f64;
        Self {
            step_work: 8.0 + 2.0 * taps,
            next_saving: state.len() as u64,
            stream: Stream::new(ring, rule, state),
            saved: None,
            steps: 0,
            value,
            start,
        }
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Refuses `count` more steps, if they are above the work limit.
    pub fn afford(&self, count: f64) -> Result<()> {
        afford(0.0, count * self.step_work, "value: the search")
    }

    /// Goes on until `total` terms have been looked at in all.
    pub fn go(&mut self, total: f64) -> WalkEnd {
        let total = total as u64;
        while self.steps < total {
            let end = total.min(self.next_saving.max(self.steps + 1));
            while self.steps < end {
                self.steps += 1;
                let term = self.stream.advance();
                if *term == self.value {
                    self.saved = None;
                    return WalkEnd::At(&self.start + (self.steps - 1));
                }
                if let Some(saved) = &self.saved
                    && saved.back() == Some(term)
                    && saved == self.stream.window()
                {
                    return WalkEnd::Cycled;
                }
            }
            if self.steps >= self.next_saving {
                self.saved = Some(self.stream.window().clone());
                self.next_saving = 2 * self.steps;
            }
        }
        WalkEnd::OutOfSteps
    }
}
