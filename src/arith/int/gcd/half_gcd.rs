//! Euclid's algorithm in O(log n) products, by recursion on the leading bits.
//!
//! Steps that leave two numbers of n bits at least 2ˢ, for s > n/2, have a matrix with entries below
//! 2ˢ⁻¹. So where those are the leading bits of longer numbers, with t bits dropped, the same steps
//! leave the longer ones above 2ˢ⁺ᵗ⁻¹, and none has to be undone.
//! N. Möller, "On Schönhage's algorithm and subquadratic integer gcd computation", Mathematics of
//! Computation 77 (2008).

use num_traits::{One, Zero};

use super::lehmer;
use super::pair::EuclidPair;
use crate::arith::Int;
use crate::arith::int::product::mul_rows;
use crate::arith::thresholds::gcd::CUTOFFS;
use crate::runtime::spend;

/// Takes every step that leaves both numbers at least 2^`floor`. They then differ by less than that.
pub fn reduce(pair: &mut EuclidPair, floor: u64) {
    reduce_with(pair, floor, CUTOFFS);
}

pub fn reduce_with(pair: &mut EuclidPair, floor: u64, cutoffs: [u64; 3]) {
    if !pair.is_above(floor) {
        return;
    }
    // Two rounds remove half of the bits. A round gains a few bits less than it aims at.
    let most = pair.bits() / 4 + 16;
    loop {
        let bits = pair.bits();
        spend(200 + bits as usize / 8);
        let gain = (bits - floor).min(most).min(bits / 3);
        let stepped = if bits < cutoffs[pair.rows.len()] || gain < 64 {
            lehmer::reduce(pair, floor);
            false
        } else {
            step_by_leading_bits(pair, gain, cutoffs)
        };
        // The leading bits decide nothing before a huge quotient, or at the end.
        if !stepped && !pair.divide(floor) {
            return;
        }
    }
}

/// Removes up to `gain` bits by the steps that twice as many decide. Returns whether there were any.
fn step_by_leading_bits(pair: &mut EuclidPair, gain: u64, cutoffs: [u64; 3]) -> bool {
    let dropped = pair.bits() - 2 * gain;
    let mut leading = EuclidPair::new(pair.values.each_ref().map(|n| n >> dropped), 2);
    reduce_with(&mut leading, gain + 1, cutoffs);
    let [[p, q], [r, s]] = [&leading.rows[0], &leading.rows[1]];
    if q.is_zero() && r.is_zero() {
        return false;
    }
    // The inverse matrix takes (a, b) to (s·a − q·b, p·b − r·a): that is (b, −a)·M, turned.
    let mask = (Int::one() << dropped) - 1;
    let [a, b] = pair.values.each_ref().map(|n| n & &mask);
    let [low_b, low_a] = mul_rows(&[[b, -a]], [[p, q], [r, s]]).swap_remove(0);
    pair.values = [
        (&leading.values[0] << dropped) - low_a,
        (&leading.values[1] << dropped) + low_b,
    ];
    pair.rows = mul_rows(&pair.rows, [[p, q], [r, s]]);
    true
}
