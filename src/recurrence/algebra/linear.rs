//! Sums, multiples and shifts.

use std::borrow::Cow;

use num_traits::{Signed, ToPrimitive};

use super::series::Series;
use crate::arith::{Int, Ratio};
use crate::recurrence::RationalRecurrence;
use crate::recurrence::rational::residue;
use crate::runtime::Result;

impl RationalRecurrence {
    /// The sequence whose terms are all `value`. For 0 it is not the minimal one.
    pub fn constant(value: &Ratio, offset: Int) -> Result<Self> {
        Self::new(vec![Int::ONE.into()], Some(vec![value.clone()]), offset)
    }

    /// The same rule and the same terms, from another `offset`.
    pub(crate) fn restarted(&self, offset: &Int) -> Result<Cow<'_, Self>> {
        if offset == self.offset() {
            return Ok(Cow::Borrowed(self));
        }
        // A rule that starts late still starts at the same index.
        let late = self.seed_index() - offset;
        let delay = match self.delay() > 0 && late.is_positive() {
            true => late,
            false => Int::ZERO,
        };
        let count = (delay + self.order()).to_usize().unwrap_or(usize::MAX);
        let initial = self.terms_from(offset, count)?;
        let coefficients = self.coefficients().into_owned();
        Self::new_modulo(coefficients, Some(initial), offset.clone(), self.modulus())
            .map(Cow::Owned)
    }

    /// Two sequences, in one ring, and both from the later of their offsets.
    pub(super) fn aligned<'a>(&'a self, other: &'a Self) -> Result<[Cow<'a, Self>; 2]> {
        let offset = self.offset().max(other.offset());
        let restart = |sequence: Cow<'a, Self>| match sequence.offset() == offset {
            true => Ok(sequence),
            false => (sequence.restarted(offset)).map(|later| Cow::Owned(later.into_owned())),
        };
        let [left, right] = self.in_one_ring(other)?.map(restart);
        Ok([left?, right?])
    }

    fn plus(&self, other: &Self, subtract: bool) -> Result<Self> {
        let [left, right] = self.aligned(other)?;
        let sum = Series::of(&left)?.plus(&Series::of(&right)?, subtract);
        sum.into_recurrence(left.offset().clone(), left.modulus())
    }

    /// The termwise sum, from the later offset.
    pub fn add(&self, other: &Self) -> Result<Self> {
        self.plus(other, false)
    }

    /// The termwise difference, from the later offset.
    pub fn sub(&self, other: &Self) -> Result<Self> {
        self.plus(other, true)
    }

    /// Each term times `factor`.
    pub fn times(&self, factor: &Ratio) -> Result<Self> {
        let factor = match self.modulus() {
            Some(modulus) => &residue(factor, modulus, "mod")?.into(),
            None => factor,
        };
        let multiple = Series::of(self)?.times(factor);
        multiple.into_recurrence(self.offset().clone(), self.modulus())
    }
}
