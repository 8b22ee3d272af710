//! The greedy digits of a huge number, by halves.
//!
//! A *window* is k consecutive place values, which fix all later ones. The upper half of the digits
//! depends only on the leading bits of the number and of its window. Cutting off the other bits
//! gives a smaller problem of the same kind, since the cut window starts another increasing sequence
//! with the same recurrence. No coefficient is negative, so its relative error never grows: nothing
//! is assumed about the other roots of the characteristic polynomial.
//!
//! The cut number is lowered by more than that error, so its digits never overshoot. They can fall
//! short by one carry. A position's *gap* is its place value less the remainder that its digit
//! leaves, and the digit is right if the gap is positive. So the carry can belong only at a *tight*
//! position, whose gap is within a tiny *tolerance* in the cut problem. [`carry`] tests those exactly.
//!
//! For an ordinary base, halving is the usual subquadratic conversion: Brent and Zimmermann, "Modern
//! Computer Arithmetic", section 1.7.2.

mod carry;
mod polynomials;
mod segment;

use num_traits::One;

pub use self::polynomials::DigitPolynomials;
use self::polynomials::split_point;
use self::segment::DigitSegment;
use super::greedy;
use crate::arith::Int;
use crate::arith::thresholds::numeration::CUT_BITS;

/// The bits kept beyond those that the digits need. Each cut makes the gaps that count as tight
/// wider by 2^−GUARD_BITS of a place value.
const GUARD_BITS: u64 = 40;

/// Writes the greedy digits of `n` over `digits`, which are zeros. `window` holds the place values
/// from the first digit's on, and `tolerance` is tiny beside them.
pub fn write_digits(
    polynomials: &DigitPolynomials,
    n: Int,
    window: &[Int],
    tolerance: &Int,
    digits: &mut [Int],
) -> DigitSegment {
    if n < &window[0] - tolerance {
        return DigitSegment {
            remainder: n,
            polynomial: Vec::new(),
            tight: Vec::new(),
        };
    }
    // The digits span `spread` bits, so about that many leading bits of the window decide them.
    let spread = n.bits().saturating_sub(window[0].bits()) + 1;
    let cut = window[0].bits().saturating_sub(spread + GUARD_BITS);
    if cut >= CUT_BITS {
        // Each cut place value is low by a share below 1/window[0], and so is any sum of them.
        let margin = Int::one() << spread;
        let short: Vec<Int> = window.iter().map(|place| place >> cut).collect();
        let wider = (tolerance >> cut) + &margin + 2u8;
        let guess = write_digits(polynomials, (&n >> cut) - margin, &short, &wider, digits);
        carry::settle(polynomials, n, window, tolerance, digits, guess)
    } else if digits.len() <= polynomials.leaf {
        one_by_one(polynomials, n, window, tolerance, digits)
    } else {
        let shift = split_point(digits.len());
        let (low, high) = digits.split_at_mut(shift);
        let above = polynomials.window_above(window, shift);
        let high = write_digits(polynomials, n, &above, tolerance, high);
        drop(above);
        let mut low = write_digits(polynomials, high.remainder, window, tolerance, low);
        low.polynomial = polynomials.join(&low.polynomial, shift, &high.polynomial);
        low.tight.extend(high.tight.iter().map(|j| j + shift));
        low
    }
}

/// [`write_digits`] for a few digits, by the definition.
fn one_by_one(
    polynomials: &DigitPolynomials,
    mut n: Int,
    window: &[Int],
    tolerance: &Int,
    digits: &mut [Int],
) -> DigitSegment {
    let places = polynomials.ring.extend_to(window.to_vec(), digits.len());
    let mut tight = Vec::new();
    for (j, (digit, mut place)) in digits.iter_mut().zip(places).enumerate().rev() {
        *digit = greedy::take_digit(&mut n, &place);
        place -= &n;
        if &place <= tolerance {
            tight.push(j);
        }
    }
    tight.reverse();
    DigitSegment {
        remainder: n,
        polynomial: polynomials.polynomial(digits),
        tight,
    }
}
