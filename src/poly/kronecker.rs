//! A product of polynomials as one product of integers, their values at a power of two: Kronecker
//! substitution (von zur Gathen and Gerhard, *Modern Computer Algebra*, section 8.4).
//!
//! Each coefficient gets a *slot*, wide enough for any coefficient of the product. Slots of up to 64
//! bits share words, and longer ones take whole words.

use num_bigint::Sign;
use num_traits::ToPrimitive;

use super::ring::Shape;
use crate::arith::{Int, limbs, max_bits, mul_work};
use crate::runtime::{reserve, spend};

/// Peak memory, as a multiple of the size of the product.
const OVERHEAD: usize = 9;

fn slot_bits(a: Shape, b: Shape) -> usize {
    let carries = a.length.min(b.length).next_power_of_two().ilog2();
    match (a.max_bits + b.max_bits + u64::from(carries) + 1) as usize {
        short @ ..=64 => short,
        long => long.next_multiple_of(64),
    }
}

/// The word operations in [`product`].
pub fn work(a: Shape, b: Shape) -> f64 {
    let count = (a.length + b.length - 1) as f64;
    let words = count * slot_bits(a, b) as f64 / 64.0;
    100.0 * count + 12.0 * words + mul_work(32.0 * words)
}

/// The product of two polynomials that are not empty.
pub fn product(a: &[Int], b: &[Int]) -> Vec<Int> {
    let [first, second] = [a, b].map(|p| Shape::dense(p.len(), max_bits(p)));
    let (slot, count) = (slot_bits(first, second), a.len() + b.len() - 1);
    reserve(count.saturating_mul(size_of::<Int>() + OVERHEAD * slot / 8));
    let pack = |p| match slot {
        ..=64 => pack_short(p, slot),
        _ => pack_long(p, slot / 64),
    };
    let packed = pack(a);
    let product = if std::ptr::eq(a, b) {
        &packed * &packed
    } else {
        &packed * &pack(b)
    };
    match slot {
        ..=64 => unpack_short(&product, slot, count),
        _ => unpack_long(product, slot / 64, count),
    }
}

/// The value at 2^`bits`, for at most 64 bits.
fn pack_short(coefficients: &[Int], bits: usize) -> Int {
    let word = |n: &Int| n.to_i64().expect("a slot holds each coefficient");
    limbs::from_digits(coefficients.iter().map(word), bits as u32)
}

/// The inverse of [`pack_short`].
fn unpack_short(product: &Int, bits: usize, count: usize) -> Vec<Int> {
    let sign = if product.sign() == Sign::Minus { -1 } else { 1 };
    let mut words = product.iter_u64_digits();
    let (mut pending, mut filled) = (0u128, 0);
    let coefficient = |_| {
        spend(16);
        if filled < bits {
            pending += u128::from(words.next().unwrap_or(0)) << filled;
            filled += 64;
        }
        let value = (pending as i64) << (64 - bits) >> (64 - bits);
        (pending, filled) = ((pending >> bits) + u128::from(value < 0), filled - bits);
        Int::from(sign * value)
    };
    (0..count).map(coefficient).collect()
}

/// The value at 2^(64·`slot`). A negative coefficient borrows 1 from the next.
fn pack_long(coefficients: &[Int], slot: usize) -> Int {
    let mut packed = vec![0; coefficients.len() * slot];
    let mut borrow = false;
    for (n, limbs) in coefficients.iter().zip(packed.chunks_mut(slot)) {
        limbs
            .iter_mut()
            .zip(n.iter_u64_digits())
            .for_each(|(limb, digit)| *limb = digit);
        if n.sign() == Sign::Minus {
            limbs::negate(limbs);
        }
        limbs::add_signed(limbs, &[u64::from(borrow).wrapping_neg()]);
        borrow = limbs[slot - 1] >> 63 == 1;
    }
    limbs::to_signed(&mut packed)
}

/// The inverse of [`pack_long`].
fn unpack_long(product: Int, slot: usize, count: usize) -> Vec<Int> {
    let (sign, mut packed) = (product.sign(), product.to_limbs());
    drop(product);
    packed.resize(count * slot, 0);
    if sign == Sign::Minus {
        limbs::negate(&mut packed);
    }
    let mut borrow = false;
    let coefficient = |limbs: &mut [u64]| {
        spend(slot + 16);
        let lent = std::mem::replace(&mut borrow, limbs[slot - 1] >> 63 == 1);
        let value = limbs::to_signed(limbs);
        if lent { value + 1u8 } else { value }
    };
    packed.chunks_mut(slot).map(coefficient).collect()
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::arith::testing::{all_ones, plain_product, signed};

    #[test]
    fn slots_of_every_width_on_both_sides_of_a_word() {
        let mut rng = Rng::with_seed(1);
        for bits in 0..70u64 {
            for length in [1, 2, 16, 33] {
                let random = |bits| (0..length).map(|_| signed(&mut rng, bits)).collect();
                let [a, b]: [Vec<Int>; 2] = [bits / 2 + 1, bits.div_ceil(2) + 1].map(random);
                let largest = vec![all_ones(bits / 2); length];
                let least = vec![-all_ones(bits.div_ceil(2)); length];
                for p in [&a, &largest, &least] {
                    for q in [&b, &largest, &least] {
                        assert_eq!(product(p, q), plain_product(p, q), "{bits} {length}");
                    }
                }
            }
        }
    }
}
