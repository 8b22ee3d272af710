//! Division with remainder by a monic polynomial.

use num_traits::Zero;

use super::basic::{sub, trimmed};
use super::product::mul_low;
use super::ring::{CoefficientRing, Polynomial};
use super::series::series_quotient;
use crate::arith::thresholds::poly::SERIES_CUTOFF;

/// The quotient and the trimmed remainder of `a` by a monic `b`.
pub fn div_rem<R: CoefficientRing>(
    ring: &R,
    mut a: Polynomial<R>,
    b: &[R::Element],
) -> (Polynomial<R>, Polynomial<R>) {
    let degree = b.len() - 1;
    let count = a.len().saturating_sub(degree);
    if count.min(degree) < SERIES_CUTOFF {
        return long_division(ring, a, b, u64::MAX).expect("no coefficient is that long");
    }
    // From the highest degree down, the quotient is that of two power series.
    let mut top = a.split_off(degree);
    top.reverse();
    let reversed: Vec<_> = b.iter().rev().cloned().collect();
    let mut quotient = series_quotient(ring, &top, &reversed, count);
    quotient.reverse();
    let remainder = sub(ring, a, &mul_low(ring, &quotient, b, degree));
    (quotient, remainder)
}

/// The same, one term of the quotient at a time. It gives up at a term of more than `max_bits`.
pub(super) fn long_division<R: CoefficientRing>(
    ring: &R,
    mut a: Polynomial<R>,
    b: &[R::Element],
    max_bits: u64,
) -> Option<(Polynomial<R>, Polynomial<R>)> {
    let degree = b.len() - 1;
    for top in (degree..a.len()).rev() {
        if R::bits(&a[top]) > max_bits {
            return None;
        }
        if !a[top].is_zero() {
            let scale = ring.neg(&a[top]);
            ring.add_scaled(&mut a[top - degree..top], &scale, b);
        }
    }
    let quotient = a.split_off(degree.min(a.len()));
    Some((quotient, trimmed(a)))
}
