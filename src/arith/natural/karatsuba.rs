//! Products from three of half the length, in the subtractive form of Karatsuba's method.
//!
//! Brent and Zimmermann, *Modern Computer Arithmetic*, section 1.3.2.

use super::schoolbook;
use super::sums::{add, add_word, sub_word, write_distance, write_sum};
use crate::arith::thresholds::karatsuba::{PRODUCT_CUTOFF, SQUARE_CUTOFF};

/// Runs `call` with the scratch limbs that factors of up to `length` limbs need.
#[inline(never)]
fn with_scratch(length: usize, call: &mut dyn FnMut(&mut [u64])) {
    // Each level takes twice its length, rounded up.
    let needed = 4 * length + 4 * length.ilog2() as usize;
    call(&mut Vec::from_iter(std::iter::repeat_n(0, needed)));
}

/// Writes `a·b` to `out`, which is as long as both together. It reaches no checkpoint.
#[inline]
pub fn mul(out: &mut [u64], a: &[u64], b: &[u64]) {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    match b.len() {
        0 => out.fill(0),
        1..PRODUCT_CUTOFF => schoolbook::product(out, a, b, false),
        _ => with_scratch(a.len().min(2 * b.len()), &mut |s| mul_in(out, a, b, s)),
    }
}

/// Writes `a²` to `out`, which is twice as long. It reaches no checkpoint.
#[inline]
pub fn square(out: &mut [u64], a: &[u64]) {
    match a.len() {
        0 => {}
        1..SQUARE_CUTOFF => schoolbook::square(out, a),
        _ => with_scratch(a.len(), &mut |scratch| square_in(out, a, scratch)),
    }
}

/// `a` is at least as long as `b`, which is not empty.
fn mul_in(out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let half = a.len().div_ceil(2);
    if b.len() < PRODUCT_CUTOFF {
        return schoolbook::product(out, a, b, false);
    }
    if b.len() <= half {
        return mul_by_stretches(out, a, b, scratch);
    }
    let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
    let (middle, scratch) = scratch.split_at_mut(2 * half);
    let (low, high) = out.split_at_mut(2 * half);
    let (a_gap, b_gap) = low.split_at_mut(half);
    let is_negative = write_distance(a_gap, a0, a1) != write_distance(b_gap, b0, b1);
    mul_in(middle, a_gap, b_gap, scratch);
    mul_in(low, a0, b0, scratch);
    mul_in(high, a1, b1, scratch);
    add_middle(out, middle, is_negative, scratch);
}

/// Multiplies `b` by each stretch of `a` that is as long as itself.
fn mul_by_stretches(out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let (overlap, scratch) = scratch.split_at_mut(b.len());
    mul_in(&mut out[..2 * b.len()], &a[..b.len()], b, scratch);
    for (i, stretch) in a.chunks(b.len()).enumerate().skip(1) {
        let out = &mut out[i * b.len()..][..b.len() + stretch.len()];
        overlap.copy_from_slice(&out[..b.len()]);
        mul_in(out, b, stretch, scratch);
        add(out, overlap);
    }
}

fn square_in(out: &mut [u64], a: &[u64], scratch: &mut [u64]) {
    if a.len() < SQUARE_CUTOFF {
        return schoolbook::square(out, a);
    }
    let half = a.len().div_ceil(2);
    let (a0, a1) = a.split_at(half);
    let (middle, scratch) = scratch.split_at_mut(2 * half);
    let (low, high) = out.split_at_mut(2 * half);
    write_distance(&mut low[..half], a0, a1);
    square_in(middle, &low[..half], scratch);
    square_in(low, a0, scratch);
    square_in(high, a1, scratch);
    add_middle(out, middle, false, scratch);
}

/// Given a₀·b₀ and a₁·b₁ in `out`, and |(a₀ − a₁)·(b₀ − b₁)| in `gaps`, adds a₀·b₁ + a₁·b₀.
fn add_middle(out: &mut [u64], gaps: &[u64], is_negative: bool, scratch: &mut [u64]) {
    let (sum, half) = (&mut scratch[..gaps.len()], gaps.len() / 2);
    let (low, high) = out.split_at(gaps.len());
    let borrow = !is_negative && write_sum::<true>(sum, low, gaps);
    let mut carry = u64::from(is_negative && write_sum::<false>(sum, low, gaps));
    carry += u64::from(add(sum, high));
    let (middle, top) = out[half..].split_at_mut(gaps.len());
    carry += u64::from(add(middle, sum));
    add_word(top, carry);
    sub_word(top, borrow.into());
}
