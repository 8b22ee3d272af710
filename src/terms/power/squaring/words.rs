//! The first steps, while a square and its image fit words.

use super::map::SquareMap;
use crate::arith::Int;
use crate::runtime::spend;

/// The coefficients that these steps give are below 2 to this power.
const RESULT_BITS: u32 = 59;

/// Takes the steps of [`super::power`] that fit words, but never the last, at order `K`.
/// Returns the polynomial, and the number of steps that are left.
#[inline(always)]
pub(super) fn first_steps<const K: usize>(map: &SquareMap, n: &Int) -> ([i64; K], u64) {
    // A coefficient of the image is a weighted sum of K² products.
    let spare = RESULT_BITS.saturating_sub(map.weights.bits + (K * K).next_power_of_two().ilog2());
    let entries = &map.weights.entries[..2 * K * K];
    let (mut p, mut left) = (std::array::from_fn(|i| i64::from(i == 0)), n.bits().max(1));
    while left > 1 && p.iter().fold(0, |any, a| any | a.unsigned_abs()) >> (spare / 2) == 0 {
        left -= 1;
        // A step takes no longer than reporting it would.
        if left.is_multiple_of(64) {
            spend(64 * K * K);
        }
        let mut square = [[0; K]; 2];
        let square = &mut square.as_flattened_mut()[..2 * K - 1];
        for i in 0..K {
            for j in 0..K {
                square[i + j] += p[i] * p[j];
            }
        }
        let shift = usize::from(n.bit(left));
        for (i, coefficient) in p.iter_mut().enumerate() {
            let row = &entries[2 * K * i + shift..][..2 * K - 1];
            *coefficient = row.iter().zip(&*square).map(|(w, s)| w * s).sum();
        }
    }
    (p, left)
}
