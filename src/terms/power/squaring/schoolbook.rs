//! Squaring and mapping short coefficients at any order, without an allocation for each.
//!
//! Coefficients are in balanced base 2⁶⁰. A polynomial is one slice: for each place, the digit of
//! every coefficient. Products then sum in 128 bits with no carry and no sign to track.

use smallvec::{SmallVec, smallvec};

use super::map::{SquareMap, SquaringStep};
use crate::arith::{Int, leading_part, limbs};
use crate::runtime::spend;

const DIGIT_BITS: u32 = 60;

/// The products of two digits that a sum can hold.
const MAX_PRODUCTS: usize = 500;

/// Short polynomials stay on the stack.
type PolynomialDigits = SmallVec<[i64; 64]>;

/// Takes the steps of [`super::power`] while coefficients have at most `cutoff` digits.
/// Returns the polynomial, and the number of steps that are left.
pub(super) fn power(maps: [&SquareMap; 2], n: &Int, cutoff: usize) -> (Vec<Int>, u64) {
    let (k, map) = (maps[0].order(), |bit| maps[usize::from(bit == 0)]);
    let (start, mut left) = match leading_part(n, k) {
        (whole, 0) => (whole / 2, 1),
        leading => leading,
    };
    let (mut p, mut next): (&mut PolynomialDigits, _) = (&mut smallvec![0; k], &mut smallvec![]);
    p[start] = 1;
    let sums: &mut SmallVec<[i128; 32]> = &mut smallvec![0; 3 * k];
    while left > 0 && p.len() <= MAX_PRODUCTS.min(cutoff * k) {
        left -= 1;
        spend(p.len().pow(2));
        square(p, map(left).plain_step(n, left), sums, next);
        std::mem::swap(&mut p, &mut next);
    }
    let rows = map(left).weights.rows;
    let coefficient = |i| limbs::from_digits(p[i..].iter().step_by(rows).copied(), DIGIT_BITS);
    ((0..rows).map(coefficient).collect(), left)
}

fn product(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

/// Removes the lowest balanced digit from `sum`.
fn take_digit(sum: &mut i128) -> i64 {
    const SPARE: u32 = 64 - DIGIT_BITS;
    let digit = (*sum as i64) << SPARE >> SPARE;
    *sum = (*sum + (1 << (DIGIT_BITS - 1))) >> DIGIT_BITS;
    digit
}

/// One step, place by place. `sums` holds the carries of the square and of its image. They are zeros
/// before and after.
fn square(p: &[i64], step: SquaringStep, sums: &mut [i128], out: &mut PolynomialDigits) {
    let (k, rows) = (step.weights.order, step.weights.rows);
    let (length, mut place) = (p.len() / k, 0);
    let digits: &mut [i64] = &mut PolynomialDigits::from_elem(0, 2 * k - 1);
    out.clear();
    while place < 2 * length - 1 || sums.iter().any(|&carry| carry != 0) {
        let (square, image) = sums.split_at_mut(2 * k - 1);
        for low in (place + 1).saturating_sub(length)..=place / 2 {
            let (lower, upper) = (&p[low * k..][..k], &p[(place - low) * k..][..k]);
            // Digits of two different places meet twice.
            let doubling = u8::from(2 * low < place);
            for (i, &a) in lower.iter().enumerate() {
                for (sum, &b) in square[i..].iter_mut().zip(upper) {
                    *sum += product(a << doubling, b);
                }
            }
        }
        for (digit, sum) in digits.iter_mut().zip(square) {
            *digit = take_digit(sum);
        }
        for (row, sum) in step.weights.rows(step.shifted).zip(image) {
            let products = row.iter().zip(&*digits).map(|(&w, &d)| product(w, d));
            *sum += products.sum::<i128>();
            out.push(take_digit(sum));
        }
        place += 1;
    }
    let top = out.iter().rposition(|&digit| digit != 0).unwrap_or(0);
    out.truncate((top + 1).next_multiple_of(rows));
}
