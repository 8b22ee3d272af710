//! Greatest common divisors modulo a prime.

use super::basic::{add_multiple, trimmed};
use super::division::div_rem;
use super::ring::{CoefficientRing, Polynomial};
use crate::arith::thresholds::poly::SERIES_CUTOFF;

/// The monic greatest common divisor of a monic `a` and any `b`, by Euclid's algorithm.
pub fn gcd<R: CoefficientRing>(field: &R, a: &[R::Element], b: &[R::Element]) -> Polynomial<R> {
    let (mut a, mut b) = (a.to_vec(), trimmed(b.to_vec()));
    // The inverse of the leading coefficient of `b`, and after the last step that of `a`.
    let mut inverse = field.one();
    while let Some(lead) = b.last() {
        inverse = field.inverse(lead).expect("the modulus is a prime");
        if a.len() >= b.len() + SERIES_CUTOFF {
            a = div_rem(field, a, &add_multiple(field, Vec::new(), &inverse, &b)).1;
        }
        // Most quotients are so short that making `b` monic would cost half as much again.
        while let Some(shift) = a.len().checked_sub(b.len()) {
            let scale = field.neg(&field.mul(&a[a.len() - 1], &inverse));
            field.add_scaled(&mut a[shift..], &scale, &b);
            a = trimmed(a);
        }
        std::mem::swap(&mut a, &mut b);
    }
    add_multiple(field, Vec::new(), &inverse, &a)
}

/// A monic `a` without any of the irreducible factors of `b`.
pub fn without_factors_of<R: CoefficientRing>(
    field: &R,
    mut a: Polynomial<R>,
    b: &[R::Element],
) -> Polynomial<R> {
    let mut common = gcd(field, &a, b);
    while common.len() > 1 {
        a = div_rem(field, a, &common).0;
        common = gcd(field, &common, &a);
    }
    a
}
