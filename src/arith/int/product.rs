//! Products of big integers.

use num_traits::{One, ToPrimitive};

use super::Int;
use crate::arith::limbs::{self, with_zeros};
use crate::arith::thresholds::product::{PRODUCT_CUTOFF, TINY_PRODUCTS, TRANSFORM_CUTOFF};
use crate::arith::{Kernel, max_bits, natural, ntt};
use crate::runtime::{reserve, spend};

#[inline]
fn is_short(a_bits: u64, b_bits: u64) -> bool {
    let scale = || Kernel::chosen().slowdown().pow(2);
    let shorter = a_bits.min(b_bits);
    shorter < TRANSFORM_CUTOFF
        || shorter < TRANSFORM_CUTOFF * scale()
        || a_bits + b_bits < PRODUCT_CUTOFF * scale()
}

/// `a·b`, in O(n log n) word operations. Pass the same reference twice for a square.
#[inline]
pub fn mul(a: &Int, b: &Int) -> Int {
    let [m, n] = [a, b].map(Int::words);
    if m.min(n) <= 1 || m.saturating_mul(n) <= TINY_PRODUCTS {
        spend(20 + m * n);
        return Int(&a.0 * &b.0);
    }
    if is_short(a.bits(), b.bits()) {
        by_limbs(a, b)
    } else {
        ntt::integer::product(Kernel::chosen(), a, b)
    }
}

fn by_limbs(a: &Int, b: &Int) -> Int {
    let [m, n] = [a, b].map(Int::words);
    spend(20 + m * n / 3);
    with_zeros(2 * (m + n), |room| {
        let (factors, out) = room.split_at_mut(m + n);
        let (first, second) = factors.split_at_mut(m);
        limbs::write(first, a);
        if std::ptr::eq(a, b) {
            natural::square(out, first);
        } else {
            limbs::write(second, b);
            natural::mul(out, first, second);
        }
        limbs::with_sign(a.sign() != b.sign(), out)
    })
}

/// Each of `rows` times a 2×2 matrix. Long entries are transformed once for all their products.
pub(super) fn mul_rows(rows: &[[Int; 2]], matrix: [[&Int; 2]; 2]) -> Vec<[Int; 2]> {
    let shorter = max_bits(rows.as_flattened()).min(max_bits(matrix.into_iter().flatten()));
    // Sharing halves the transforms, so they win sooner.
    if is_short(2 * shorter, 2 * shorter) {
        let entry = |[u, v]: &[Int; 2], j: usize| mul(u, matrix[0][j]) + mul(v, matrix[1][j]);
        rows.iter()
            .map(|row| [entry(row, 0), entry(row, 1)])
            .collect()
    } else {
        ntt::integer::row_products(Kernel::chosen(), rows, matrix)
    }
}

/// The word operations in a product of two numbers of `bits` bits. The nodes of a search are priced
/// by it, so a change moves the place where a decoder gives up.
pub fn mul_work(bits: f64) -> f64 {
    let words = bits / 64.0 + 1.0;
    20.0 + (0.35 * words * words).min(2.0 * words * (words + 1.0).log2())
}

/// The same for numbers that may differ widely in size.
pub fn uneven_mul_work(a_bits: f64, b_bits: f64) -> f64 {
    let (short, long) = (a_bits.min(b_bits).max(64.0), a_bits.max(b_bits).max(64.0));
    // Where both are infinite, their ratio is no number.
    mul_work(0.0) + (mul_work(short) - mul_work(0.0)) * (long / short).max(1.0)
}

/// `base` to the power `exponent`.
pub fn pow(base: &Int, exponent: u64) -> Int {
    reserve((base.bits().saturating_sub(1).saturating_mul(exponent) / 8) as usize);
    if let Some(twos @ 1..) = base.trailing_zeros() {
        return pow(&(base >> twos), exponent) << (twos * exponent);
    }
    // The leading bits of the exponent whose power surely fits two words.
    let most = 127 / base.bits().max(1);
    let left = (0..u64::BITS).find(|left| exponent >> left <= most);
    let (mut power, left) = match (base.to_i128(), left) {
        (Some(base), Some(left)) => (base.pow((exponent >> left) as u32).into(), left),
        _ => (Int::one(), u64::BITS - exponent.leading_zeros()),
    };
    for bit in (0..left).rev() {
        power = mul(&power, &power);
        if exponent >> bit & 1 == 1 {
            match base.to_i64() {
                Some(word) => power *= word,
                None => power = mul(&power, base),
            }
        }
    }
    power
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::testing::{all_ones, signed};

    #[test]
    fn products_on_both_sides_of_the_cutoff() {
        let mut rng = fastrand::Rng::with_seed(4);
        let cutoff = TRANSFORM_CUTOFF * Kernel::chosen().slowdown().pow(2);
        for short in [
            0,
            1,
            64,
            65,
            256,
            257,
            2000,
            cutoff - 1,
            cutoff,
            2 * cutoff - 1,
            2 * cutoff,
        ] {
            for long in [short, cutoff, 40 * cutoff] {
                let (a, b) = (signed(&mut rng, short), signed(&mut rng, long));
                assert!((&a * &b).0 == &a.0 * &b.0 && (&a * &a).0 == &a.0 * &a.0);
            }
        }
        for bits in [cutoff - 1, cutoff, 5 * cutoff] {
            let mut row = |bits| [signed(&mut rng, bits), signed(&mut rng, bits / 2)];
            let (rows, [p, q], [r, s]) = ([row(bits), row(3 * bits)], row(bits), row(bits));
            let plain = rows
                .each_ref()
                .map(|[u, v]| [[&p, &r], [&q, &s]].map(|[x, y]| Int(&u.0 * &x.0 + &v.0 * &y.0)));
            for count in 0..=2 {
                assert!(mul_rows(&rows[..count], [[&p, &q], [&r, &s]]) == plain[..count]);
            }
        }
    }

    #[test]
    fn powers_match_num_bigint() {
        let mut rng = fastrand::Rng::with_seed(5);
        for bits in (0..9).chain(62..66).chain(126..130) {
            for base in [signed(&mut rng, bits), all_ones(bits), -all_ones(bits) - 1] {
                for exponent in (0..130).chain([1001]) {
                    assert!(base.pow(exponent).0 == base.0.pow(exponent as u32));
                }
            }
        }
    }
}
