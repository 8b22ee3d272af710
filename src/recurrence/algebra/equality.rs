//! Deciding whether two recurrences have the same terms.

use super::series::Series;
use crate::arith::Int;
use crate::arith::thresholds::algebra::FAR_OFFSET_BITS;
use crate::recurrence::RationalRecurrence;
use crate::runtime::Result;

/// The modulus of the residues that bridge two far offsets.
const TEST_PRIME: u32 = 4_294_967_291;

impl RationalRecurrence {
    /// The first index, from the later offset on, at which the terms differ.
    ///
    /// The difference of the two series has the numerator P₁Q₂ − P₂Q₁, over a denominator that is
    /// not 0 at x = 0. So it starts at the same power of x as that polynomial.
    pub fn first_difference(&self, other: &Self) -> Result<Option<Int>> {
        if self == other {
            return Ok(None);
        }
        let offset = self.offset().max(other.offset());
        let is_exact = Self::shared_modulus(&[self, other])?.is_none();
        if is_exact && (self.offset() - other.offset()).bits() > FAR_OFFSET_BITS {
            // A term that is too large to write down may still show its difference in a residue.
            let prime = Int::from(TEST_PRIME);
            if let [Ok(a), Ok(b)] = [self, other].map(|r| r.term(offset, Some(&prime)))
                && a != b
            {
                return Ok(Some(offset.clone()));
            }
        }
        let [left, right] = self.aligned(other)?;
        let differ = |(a, b): (&Int, &Int)| match left.modulus() {
            Some(modulus) => !(a - b).is_multiple_of(modulus),
            None => a != b,
        };
        let [mut left, mut right] = Series::of(&left)?.cross_multiplied(&Series::of(&right)?);
        let length = left.len().max(right.len());
        left.resize(length, Int::ZERO);
        right.resize(length, Int::ZERO);
        let place = left.iter().zip(&right).position(differ);
        Ok(place.map(|place| offset + place))
    }
}
