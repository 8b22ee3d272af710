//! Products and parts of products, each by the cheaper of two methods.
//!
//! The ring's dense product is quasi-linear, but pays for every zero, and pads each coefficient to
//! the size of the largest. Multiplying term by term does neither.

use std::ops::Range;

use num_traits::Zero;

use super::ring::{CoefficientRing, Polynomial, Shape};
use crate::runtime::{reserve, spend};

/// `a·b`, which is empty if a factor is. Pass one slice twice for a square.
pub fn mul<R: CoefficientRing>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Polynomial<R> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    mul_range(ring, a, b, 0..a.len() + b.len() - 1)
}

/// The first `count` coefficients of `a·b`.
pub fn mul_low<R: CoefficientRing>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    count: usize,
) -> Polynomial<R> {
    mul_range(ring, a, b, 0..count)
}

/// The sequence Σ f_j·terms(n+j), for each n at which all those terms are given. `f` is not empty.
pub fn apply<R: CoefficientRing>(
    ring: &R,
    f: &[R::Element],
    terms: &[R::Element],
) -> Vec<R::Element> {
    let reversed: Vec<_> = f.iter().rev().cloned().collect();
    mul_range(ring, &reversed, terms, f.len() - 1..terms.len())
}

enum ProductMethod {
    Dense,
    /// A sum for each coefficient, over the nonzero terms of the first factor.
    TermsOfFirst,
    TermsOfSecond,
}

/// The best method for `count` consecutive coefficients of a product.
fn cheapest<R: CoefficientRing>(ring: &R, a: Shape, b: Shape, count: usize) -> ProductMethod {
    if a.length == 0 || b.length == 0 {
        return ProductMethod::TermsOfFirst;
    }
    // Each nonzero term meets at most `count` coefficients of the other factor.
    let termwise = |sparse: Shape, other: Shape| {
        ring.termwise_work(sparse, other) * (count as f64 / other.length as f64).min(1.0)
    };
    let (by_first, by_second) = (termwise(a, b), termwise(b, a));
    if ring.product_work(a, b) <= by_first.min(by_second) {
        ProductMethod::Dense
    } else if by_first <= by_second {
        ProductMethod::TermsOfFirst
    } else {
        ProductMethod::TermsOfSecond
    }
}

/// The parts of two factors that reach the `degrees` of their product, and those degrees in the
/// product of the parts.
fn reaching<'a, T>(a: &'a [T], b: &'a [T], degrees: Range<usize>) -> ([&'a [T]; 2], Range<usize>) {
    let [a, b] = [a, b].map(|p| &p[..degrees.end.min(p.len())]);
    let unused =
        |p: &[T], other: &[T]| (degrees.start + 1).saturating_sub(other.len()).min(p.len());
    let (i, j) = (unused(a, b), unused(b, a));
    if i == a.len() || j == b.len() {
        return ([&[], &[]], degrees);
    }
    (
        [&a[i..], &b[j..]],
        degrees.start - i - j..degrees.end - i - j,
    )
}

/// The coefficients of `a·b` at the `degrees`.
pub fn mul_range<R: CoefficientRing>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    degrees: Range<usize>,
) -> Vec<R::Element> {
    let ([a, b], degrees) = reaching(a, b, degrees.start..degrees.end.max(degrees.start));
    reserve(degrees.len().saturating_mul(size_of::<R::Element>()));
    if let Some(product) = ring.quick_product([a, b], degrees.clone()) {
        return product;
    }
    match cheapest(ring, Shape::of::<R>(a), Shape::of::<R>(b), degrees.len()) {
        ProductMethod::TermsOfFirst => termwise(ring, a, b, degrees),
        ProductMethod::TermsOfSecond => termwise(ring, b, a, degrees),
        ProductMethod::Dense => {
            let mut product = ring.product(a, b);
            product.resize(degrees.end, R::Element::default());
            product.drain(..degrees.start.min(degrees.end));
            product
        }
    }
}

fn termwise<R: CoefficientRing>(
    ring: &R,
    sparse: &[R::Element],
    other: &[R::Element],
    degrees: Range<usize>,
) -> Vec<R::Element> {
    let terms: Vec<_> = (0..).zip(sparse).filter(|(_, a)| !a.is_zero()).collect();
    let coefficient = |s: usize| {
        let first = terms.partition_point(|&(i, _)| i + other.len() <= s);
        let end = terms.partition_point(|&(i, _)| i <= s).max(first);
        let pairs = terms[first..end].iter().map(|&(i, a)| (a, &other[s - i]));
        let sum = ring.dot(R::Element::default(), pairs);
        spend(15 + end - first);
        sum
    };
    degrees.map(coefficient).collect()
}
