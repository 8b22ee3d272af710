//! Greatest common divisors modulo a prime.

use super::basic::{add_multiple, trimmed};
use super::division::div_rem;
use super::ring::{CoefficientRing, Polynomial};
use crate::runtime::spend;

/// The monic greatest common divisor of a monic `a` and any `b`, by Euclid's algorithm.
pub fn gcd<R: CoefficientRing>(field: &R, a: &[R::Element], b: &[R::Element]) -> Polynomial<R> {
    let (mut a, mut b) = (a.to_vec(), trimmed(b.to_vec()));
    let monic = |p: &[R::Element]| {
        let inverse = field
            .inverse(&p[p.len() - 1])
            .expect("the modulus is a prime");
        add_multiple(field, Vec::new(), &inverse, p)
    };
    while !b.is_empty() {
        if a.len() == b.len() + 1 && b.len() > 1 {
            usual_step(field, &mut a, &b);
        } else if a.len() >= b.len() {
            a = div_rem(field, a, &monic(&b)).1;
        }
        (a, b) = (b, trimmed(a));
    }
    monic(&a)
}

/// Leaves in `a` a multiple of its remainder by `b`, whose degree is one less and not 0. That takes
/// no inverse, and one reduction for each coefficient.
fn usual_step<R: CoefficientRing>(field: &R, a: &mut Polynomial<R>, b: &[R::Element]) {
    let (degree, zero) = (b.len() - 1, R::Element::default);
    let (lead, minus_lead) = (&b[degree], &field.neg(&b[degree]));
    // lead²·a + (high·x + low)·b has no terms from the degree of b on.
    let (scale, high) = (field.mul(lead, lead), field.mul(minus_lead, &a[degree + 1]));
    let pairs = [(minus_lead, &a[degree]), (&b[degree - 1], &a[degree + 1])];
    let (low, mut below) = (field.dot(zero(), pairs.into_iter()), &zero());
    spend(20 + 3 * degree);
    a.truncate(degree);
    for (a, b) in a.iter_mut().zip(b) {
        let pairs = [
            (&scale, &*a),
            (&low, b),
            (&high, std::mem::replace(&mut below, b)),
        ];
        *a = field.dot(zero(), pairs.into_iter());
    }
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
