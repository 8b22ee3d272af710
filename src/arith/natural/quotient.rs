//! Quotients by rows.
//!
//! Knuth, *The Art of Computer Programming*, section 4.3.1, Algorithm D. Each limb of the quotient
//! comes from a reciprocal, as in Möller and Granlund, "Improved division by invariant integers" (2011).

use num_modular::{Normalized2by1Divisor, Normalized3by2Divisor};

use super::schoolbook::sub_multiple;
use super::sums::{add, shift_down, shift_up};

type Top = Normalized3by2Divisor<u64, u128>;

fn join(low: u64, high: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

/// A divisor of one limb, prepared for many divisions.
#[derive(Clone, Copy)]
pub struct LimbDivisor {
    normalized: Normalized2by1Divisor<u64>,
    shift: u32,
}

impl LimbDivisor {
    /// `divisor` is not zero.
    pub fn new(divisor: u64) -> Self {
        let shift = divisor.leading_zeros();
        let normalized = Normalized2by1Divisor::<u64>::new(divisor << shift);
        Self { normalized, shift }
    }

    /// Replaces `limbs` by their quotient, and returns the remainder.
    #[inline]
    pub fn divide(self, limbs: &mut [u64]) -> u64 {
        let (mut rest, scale) = (0, 1u64 << self.shift);
        for limb in limbs.iter_mut().rev() {
            let dividend = (u128::from(*limb) * u128::from(scale)) | join(0, rest);
            (*limb, rest) = self.normalized.div_rem_2by1(dividend);
        }
        rest >> self.shift
    }
}

/// Divides in place. `limbs` hold the dividend and then a zero, and are longer than `divisor`, whose
/// top limb is not zero. They are left with the remainder, as long as the divisor, and then the
/// quotient. The divisor is overwritten. It reaches no checkpoint.
pub fn divide(limbs: &mut [u64], divisor: &mut [u64]) {
    let length = divisor.len();
    if let [only] = *divisor {
        let rest = LimbDivisor::new(only).divide(limbs);
        limbs.copy_within(..limbs.len() - 1, 1);
        return limbs[0] = rest;
    }
    let shift = divisor[length - 1].leading_zeros();
    shift_up(divisor, shift);
    shift_up(limbs, shift);
    let top = Top::new(join(divisor[length - 2], divisor[length - 1]));
    by_rows(limbs, divisor, top);
    shift_down(&mut limbs[..length], shift);
}

/// Leaves the remainder and then the quotient in `limbs`, whose top part is below `divisor`. That
/// has its highest bit set, and `top` stands for its two highest limbs.
fn by_rows(limbs: &mut [u64], divisor: &[u64], top: Top) {
    let low = divisor.len() - 2;
    let top_value = join(divisor[low], divisor[low + 1]);
    for start in (0..limbs.len() - divisor.len()).rev() {
        let (row, quotient) = limbs[start..][..low + 3].split_at_mut(low + 2);
        let leading = join(row[low + 1], quotient[0]);
        if leading == top_value {
            sub_multiple(row, divisor, u64::MAX);
            quotient[0] = u64::MAX;
            continue;
        }
        let (guess, rest) = top.div_rem_3by2(row[low], leading);
        let borrow = sub_multiple(&mut row[..low], &divisor[..low], guess);
        let (rest, is_too_high) = rest.overflowing_sub(borrow.into());
        (row[low], row[low + 1], quotient[0]) = (rest as u64, (rest >> 64) as u64, guess);
        if is_too_high {
            add(row, divisor);
            quotient[0] -= 1;
        }
    }
}
