//! The one carry that digits found from cut numbers may lack.
//!
//! It belongs at the highest tight position whose exact gap is 0 or less. Random numbers have no
//! tight position, but a number such as w_s − 1 has one in every period of its digits. A *stretch*
//! is a row of tight positions with the same digits between each and the next. Along it, the steps
//! from one gap to the next form a sequence with the same recurrence, the *drift*. That is zero
//! unless the characteristic polynomial has a factor that lacks the dominant root, so a whole
//! stretch is usually settled from its first gap.

use num_traits::Signed;

use super::polynomials::DigitPolynomials;
use super::segment::DigitSegment;
use crate::arith::{Int, dot, max_bits};

/// The longest drift, in bits, that is followed term by term.
const DRIFT_BITS: u64 = 256;

/// Makes `digits` the greedy digits of `n`, given a `guess` that lacks one carry at most.
pub fn settle(
    polynomials: &DigitPolynomials,
    n: Int,
    window: &[Int],
    tolerance: &Int,
    digits: &mut [Int],
    guess: DigitSegment,
) -> DigitSegment {
    let mut polynomial = guess.polynomial;
    let mut remainder = &n - dot(&polynomial, window);
    let mut search = CarrySearch {
        polynomials,
        digits,
        tolerance,
        tight: Vec::new(),
    };
    let bottom = Position {
        index: 0,
        remainder: remainder.clone(),
        window: window.to_vec(),
    };
    let carry = search.highest_carry(&bottom, &guess.tight);
    let mut tight = search.tight;
    tight.reverse();
    if let Some(j) = carry {
        digits[j] += 1u8;
        digits[..j].fill(Int::ZERO);
        polynomial = polynomials.polynomial(digits);
        remainder = n - dot(&polynomial, window);
    }
    DigitSegment {
        remainder,
        polynomial,
        tight,
    }
}

/// A digit's position, with the exact remainder that the digit leaves, and its window.
struct Position {
    index: usize,
    remainder: Int,
    window: Vec<Int>,
}

/// Looks for the carry among the *suspects*, the positions that were tight in the cut problem.
struct CarrySearch<'a> {
    polynomials: &'a DigitPolynomials<'a>,
    digits: &'a [Int],
    tolerance: &'a Int,
    /// The positions above the carry that may still be tight, from the highest.
    tight: Vec<usize>,
}

impl CarrySearch<'_> {
    /// The highest of `suspects` whose gap is 0 or less. None of them is below `base`.
    fn highest_carry(&mut self, base: &Position, suspects: &[usize]) -> Option<usize> {
        let &lowest = suspects.first()?;
        let first = self.position_at(base, lowest);
        let stretch = self.stretch_length(suspects);
        if stretch == suspects.len()
            && let Some(gaps) = self.gaps(&first, suspects)
        {
            for (&j, verdict) in suspects.iter().zip(gaps).rev() {
                match verdict {
                    Gap::Closed => return Some(j),
                    Gap::Tight => self.tight.push(j),
                    Gap::Wide => {}
                }
            }
            return None;
        }
        // A long first stretch stays whole. Otherwise halving keeps the recursion shallow.
        let half = suspects.len() / 2;
        let whole = (half..suspects.len()).contains(&stretch);
        let (low, high) = suspects.split_at(if whole { stretch } else { half });
        match self.highest_carry(&first, high) {
            None => self.highest_carry(&first, low),
            carry => carry,
        }
    }

    /// The position at `index`, from one below it.
    fn position_at(&self, base: &Position, index: usize) -> Position {
        let passed = self.polynomials.polynomial(&self.digits[base.index..index]);
        Position {
            index,
            remainder: &base.remainder + dot(&passed, &base.window),
            window: self
                .polynomials
                .window_above(&base.window, index - base.index),
        }
    }

    /// How many of the first `suspects` have the same digits between each and the next.
    fn stretch_length(&self, suspects: &[usize]) -> usize {
        let periods = suspects
            .windows(2)
            .map(|pair| &self.digits[pair[0]..pair[1]]);
        let first = periods.clone().next();
        1 + periods.take_while(|&period| Some(period) == first).count()
    }

    fn classify(&self, gap: &Int) -> Gap {
        if !gap.is_positive() {
            Gap::Closed
        } else if gap <= self.tolerance {
            Gap::Tight
        } else {
            Gap::Wide
        }
    }

    /// The gaps of a stretch, unless its drift is both long and able to change them.
    fn gaps(&self, first: &Position, stretch: &[usize]) -> Option<Vec<Gap>> {
        let gap = &first.window[0] - &first.remainder;
        let &[start, next, ..] = stretch else {
            return Some(vec![self.classify(&gap)]);
        };
        let (polynomials, period, count) = (self.polynomials, next - start, stretch.len());
        let ahead = polynomials.window_above(&first.window, period);
        let passed = polynomials.ring.apply(
            &polynomials.polynomial(&self.digits[start..next]),
            &first.window,
        );
        let steps = ahead.into_iter().zip(passed).zip(&first.window);
        let drift: Vec<Int> = steps.map(|((a, p), w)| a - p - w).collect();

        // No sequence with this recurrence outgrows αⁱ times the largest term of its window.
        let growth = (period * count) as f64 * polynomials.signature.rate + (count as f64).log2();
        let bits = max_bits(&drift);
        if bits == 0 {
            return Some(vec![self.classify(&gap); count]);
        } else if bits as f64 + growth + 2.0 < gap.bits() as f64 {
            return Some(vec![self.classify(&(gap >> 1)); count]);
        }

        let (closed, tight) = (-&gap, self.tolerance - &gap);
        let (mut total, mut drift) = (Int::ZERO, polynomials.signature.terms_after(&drift));
        let mut gaps = vec![self.classify(&gap)];
        while gaps.len() < count {
            if max_bits(drift.window()) > DRIFT_BITS {
                return None;
            }
            total += &drift.window()[0];
            gaps.push(match () {
                () if total <= closed => Gap::Closed,
                () if total <= tight => Gap::Tight,
                () => Gap::Wide,
            });
            drift.pass(period);
        }
        Some(gaps)
    }
}

/// What the exact gap of a position says of its digit.
#[derive(Clone, Copy)]
enum Gap {
    /// 0 or less: the digit is one too small.
    Closed,
    /// Positive, and perhaps within the tolerance.
    Tight,
    Wide,
}
