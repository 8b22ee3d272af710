//! One term from the seed on: by steps, or as a sum of the seed weighted by a power of x.

use num_traits::ToPrimitive;

use super::planner::{Planner, Route, stride};
use super::power::{exact_term, term_mod};
use super::{Recurrence, Storage, Stream, TermsRequest};
use crate::arith::Int;
use crate::arith::thresholds::terms::CLASS_ORDER;
use crate::poly::{BigIntegers, CoefficientRing, with_residues};
use crate::runtime::Result;

/// A sequence from its seed on, exact or modulo a number. The seed starts at position 0.
#[derive(Clone, Copy)]
pub struct Forward<'a> {
    pub recurrence: &'a Recurrence,
    pub modulus: Option<&'a Int>,
}

impl<'a> Forward<'a> {
    pub fn new(recurrence: &'a Recurrence, modulus: Option<&'a Int>) -> Self {
        Self {
            recurrence,
            modulus,
        }
    }

    /// The term at `position`, unless that is out of reach.
    pub fn term(self, position: &Int, request: TermsRequest<'_>) -> Result<Int> {
        if let Some((class, place)) = self.own_class(position)? {
            return Forward::new(&class, self.modulus).term(&place, request);
        }
        let planner = self.planner(position, 1);
        let (route, needs) = planner.route(position);
        // The term is held here and by the caller.
        let bytes = 2.0 * Storage::Objects.integer_bytes(planner.term_bits(position));
        needs.afford(bytes, request)?;
        Ok(self.term_by(route, position))
    }

    /// The term at `position`, by a route that the planner chose.
    pub fn term_by(self, route: Route, position: &Int) -> Int {
        let (coefficients, seed) = (self.recurrence.coefficients(), self.recurrence.seed());
        let steps = position.to_usize().filter(|_| route == Route::Steps);
        match (steps, self.modulus) {
            (Some(steps), None) => self.by_steps(BigIntegers::EXACT, steps),
            (Some(steps), Some(m)) => with_residues!(m, |ring| self.by_steps(ring, steps)),
            (None, None) => exact_term(coefficients, self.recurrence.tables(), seed, position),
            (None, Some(modulus)) => term_mod(coefficients, seed, position, modulus),
        }
    }

    /// For positions up to `last`, and a caller that holds that many `copies` of a term's size.
    pub fn planner(self, last: &Int, copies: usize) -> Planner {
        let (coefficients, seed) = (self.recurrence.coefficients(), self.recurrence.seed());
        Planner::new(coefficients, seed, self.modulus, (last, copies))
    }

    /// The class that has the term at `position`, and the term's position there, if that pays.
    fn own_class(self, position: &Int) -> Result<Option<(Recurrence, Int)>> {
        let (coefficients, seed) = (self.recurrence.coefficients(), self.recurrence.seed());
        let is_long = seed.len() >= CLASS_ORDER;
        let stride = if is_long { stride(coefficients) } else { 1 };
        if stride < 2 || seed.len() % stride != 0 {
            return Ok(None);
        }
        let (place, first) = position.div_rem(&stride.into());
        let spaced = |values: &[Int]| values.iter().step_by(stride).cloned().collect();
        let seed = spaced(&seed[first.to_usize().unwrap_or(0)..]);
        let class = Recurrence::new(spaced(&coefficients[stride - 1..]), Some(seed), Int::ZERO)?;
        Ok(Some((class, place)))
    }

    fn by_steps<R: CoefficientRing>(self, ring: R, steps: usize) -> Int {
        let seed = ring.elements(self.recurrence.seed());
        let mut stream = Stream::new(ring.clone(), self.recurrence.coefficients(), seed);
        ring.integer(stream.nth(steps).unwrap_or_default())
    }
}
