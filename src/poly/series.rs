//! Inverses and quotients of power series.

use super::product::{mul_low, mul_range};
use super::ring::{CoefficientRing, Polynomial};

/// The first `count` terms of 1/`f`, for f(0) = 1.
///
/// Each step of Newton's iteration doubles the number of known terms (von zur Gathen and Gerhard,
/// *Modern Computer Algebra*, section 9.1). In all it costs a few products of length `count`.
pub fn series_inverse<R: CoefficientRing>(
    ring: &R,
    f: &[R::Element],
    count: usize,
) -> Polynomial<R> {
    debug_assert_eq!(f[0], ring.one());
    let mut series = f[..count.min(1)].to_vec();
    while series.len() < count {
        let (known, wanted) = (series.len(), count.min(2 * series.len()));
        let excess = mul_range(ring, f, &series, known..wanted);
        let correction = mul_low(ring, &excess, &series, wanted - known);
        series.extend(correction.iter().map(|c| ring.neg(c)));
    }
    series
}

/// The first `count` terms of `numerator`/`denominator`, whose constant term is 1.
pub fn series_quotient<R: CoefficientRing>(
    ring: &R,
    numerator: &[R::Element],
    denominator: &[R::Element],
    count: usize,
) -> Polynomial<R> {
    let inverse = series_inverse(ring, denominator, count);
    mul_low(ring, numerator, &inverse, count)
}
