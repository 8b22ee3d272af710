//! A second try for a sequence whose initial values cancel some roots of its recurrence.
//!
//! Its terms may be far smaller than its rule suggests: (3, −2) from 1, 1 is constant. So before a
//! call is refused for its size, it is tried again with the shortest recurrence of the same terms.

use num_traits::Zero;

use super::sequence::RationalRecurrence;
use crate::arith::Int;
use crate::runtime::{Result, attempt, metered};

/// The most word operations spent on the search, so that a refusal still comes at once.
const SEARCH_WORK: f64 = 5e7;

impl RationalRecurrence {
    /// `job` for this recurrence or, if that is refused, for a shorter one with the same terms.
    /// That one may run backwards where this one can't, so `job` must check that before any size.
    pub(super) fn retry_if_refused<T>(&self, job: impl Fn(&Self) -> Result<T>) -> Result<T> {
        let refusal = match metered(|| job(self)) {
            Err(refusal) if refusal.is_limit() => refusal,
            other => return other,
        };
        match attempt(SEARCH_WORK, || self.without_cancelled_roots()) {
            Ok(Some(shortest)) if shortest != *self => job(&shortest),
            _ => Err(refusal),
        }
    }

    fn without_cancelled_roots(&self) -> Result<Self> {
        match self.scaled().initial().iter().all(Int::is_zero) {
            // The shortest rule of zeros has the coefficient 0, and can't run backwards.
            true => Self::constant(&Int::ZERO.into(), self.offset().clone()),
            false => self.minimal(),
        }
    }
}
