//! A long run of a sequence of residues, a block of terms for every two products.
//!
//! The series of all the terms, times the recurrence's denominator, is a polynomial of degree below
//! k. So the terms that follow a window are what the window leaves above that degree, negated and
//! divided by the denominator.

use std::ops::Range;

use super::product::mul_range;
use super::ring::{CoefficientRing, Polynomial, PreparedFactor};
use super::series::series_inverse;
use crate::runtime::spend;

/// At a low order, the bits in a block. Longer ones would leave the cache.
const BLOCK_BITS: u64 = 1 << 18;

/// The terms in each block, for a run of `count` terms at order `k`. The reciprocal of the
/// denominator has that length too, and costs as much as several blocks.
pub fn block_length(k: usize, residue_bits: u64, count: usize) -> usize {
    let cached = (BLOCK_BITS / residue_bits.max(64)) as usize;
    let wanted = (count / 16).min(cached.max(3 * k)).max(k);
    // A block's product then fills a transform.
    ((wanted + k).next_power_of_two() - k).min(count).max(1)
}

/// The `count` terms that follow `window`, in blocks. The `denominator` is 1 − c₁x − … − c_k·xᵏ.
pub fn blocks_after<R: CoefficientRing>(
    ring: &R,
    denominator: &[R::Element],
    mut window: Vec<R::Element>,
    count: usize,
) -> impl Iterator<Item = Vec<R::Element>> + Send + use<R> {
    let (ring, k) = (ring.clone(), denominator.len() - 1);
    let length = block_length(k, ring.residue_bits(), count);
    let reciprocal = series_inverse(&ring, denominator, length);
    let negated: Polynomial<R> = denominator.iter().map(|c| ring.neg(c)).collect();
    let (by_negated, by_reciprocal) = (
        ring.multiplier(&negated, k),
        ring.multiplier(&reciprocal, k.min(length)),
    );
    (0..count).step_by(length).map(move |done| {
        let length = length.min(count - done);
        spend(4 * length);
        let product =
            |ready: &Option<PreparedFactor<R::Element>>, factor, other, degrees: Range<usize>| {
                let Some(multiply) = ready else {
                    return mul_range(&ring, other, factor, degrees);
                };
                let mut product = multiply(other);
                product.truncate(degrees.end);
                product.drain(..degrees.start);
                product
            };
        let excess = product(&by_negated, &negated, &window, k..k + k.min(length));
        let block = product(&by_reciprocal, &reciprocal, &excess, 0..length);
        window.drain(..k.min(length));
        window.extend_from_slice(&block[length.saturating_sub(k)..]);
        block
    })
}
