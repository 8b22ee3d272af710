//! Polynomials modulo f = xᵏ − c₁xᵏ⁻¹ − … − c_k, and the sequences that f generates.
//!
//! A *window* is k consecutive terms of such a sequence. Multiplying by x moves a window one place
//! on, so xⁿ modulo f gives any term (C. M. Fiduccia, "An efficient formula for linear
//! recurrences", 1985).

use std::mem::take;

use once_cell::race::OnceBox;

use super::basic::trimmed;
use super::blocks::blocks_after;
use super::product::{apply, mul, mul_low, mul_range};
use super::ring::{CoefficientRing, Polynomial};
use super::series::series_inverse;
use crate::arith::thresholds::poly::SHORTEST_BLOCK;
use crate::arith::{Int, leading_part};
use crate::runtime::spend;

/// The polynomials over `R` modulo f.
pub struct QuotientRing<R: CoefficientRing> {
    ring: R,
    /// 1 − c₁x − … − c_k·xᵏ.
    denominator: Polynomial<R>,
    /// The *taps*: each t with its c_t, where that is not zero.
    taps: Vec<(usize, R::Element)>,
    /// The taps, each counted by its size.
    tap_words: usize,
    /// Whether there are so many taps that products of polynomials beat sums over them.
    dense: bool,
    /// The first k terms of the series 1/denominator.
    reciprocal: OnceBox<Polynomial<R>>,
}

impl<R: CoefficientRing> QuotientRing<R> {
    pub fn new(ring: R, coefficients: &[Int]) -> Self {
        let coefficients = ring.elements(coefficients);
        let mut denominator = vec![ring.one()];
        denominator.extend(coefficients.iter().map(|c| ring.neg(c)));
        let taps = (1..)
            .zip(coefficients)
            .filter(|(_, c)| *c != R::Element::default());
        let taps: Vec<_> = taps.collect();
        Self {
            ring,
            denominator,
            tap_words: taps.iter().map(|(_, c)| R::words(c).div_ceil(16)).sum(),
            dense: taps.iter().map(|(_, c)| R::weight(c)).sum::<usize>() >= R::DENSE_CUTOFF,
            taps,
            reciprocal: OnceBox::new(),
        }
    }

    pub fn ring(&self) -> &R {
        &self.ring
    }

    pub fn order(&self) -> usize {
        self.denominator.len() - 1
    }

    pub fn denominator(&self) -> &[R::Element] {
        &self.denominator
    }

    /// The word operations in one step of a sequence whose terms are like `term`.
    pub fn step_work(&self, term: &R::Element) -> usize {
        (self.tap_words + 1) * R::words(term)
    }

    /// What a sum over up to `count` taps spends. Big integers count their own words on top of it.
    pub fn unmetered_work(&self, count: usize) -> usize {
        8 + self.taps.len().min(count)
    }

    /// `start + Σ c_t·term(t)`, over the t in `first..=last`.
    #[inline]
    pub fn combine<'a>(
        &'a self,
        start: R::Element,
        (first, last): (usize, usize),
        term: impl Fn(usize) -> &'a R::Element,
    ) -> R::Element {
        let taps = &self.taps[self.taps.partition_point(|tap| tap.0 < first)..];
        let taps = &taps[..taps.partition_point(|tap| tap.0 <= last)];
        self.ring
            .dot(start, taps.iter().map(|(t, c)| (c, term(*t))))
    }

    fn reciprocal(&self) -> &[R::Element] {
        if let Some(known) = self.reciprocal.get() {
            return known;
        }
        let series = series_inverse(&self.ring, &self.denominator, self.order());
        self.reciprocal.get_or_init(|| Box::new(series))
    }

    /// The k coefficients of the remainder of `p`, which has at least k.
    fn reduce(&self, mut p: Polynomial<R>) -> Polynomial<R> {
        let k = self.order();
        while self.dense && p.len() > k + 1 {
            // From the top down, dividing by f is dividing a series by the denominator. One round
            // removes up to k coefficients.
            let excess = k.min(p.len() - k);
            let mut top = p.split_off(p.len() - excess);
            top.reverse();
            let quotient = mul_low(&self.ring, &top, self.reciprocal(), excess);
            let mut multiple =
                mul_range(&self.ring, &quotient, &self.denominator, excess..excess + k);
            multiple.reverse();
            let (minus_one, start) = (self.ring.neg(&self.denominator[0]), p.len() - k);
            self.ring.add_scaled(&mut p[start..], &minus_one, &multiple);
        }
        let excess = p.len() - k;
        for i in (0..p.len()).rev() {
            let span = (k.saturating_sub(i), p.len() - 1 - i);
            let low = take(&mut p[i]);
            p[i] = self.combine(low, span, |t| &p[i + t]);
            spend(self.unmetered_work(excess));
            // No lower coefficient depends on those more than k above this one.
            p.truncate(i + k);
        }
        p.truncate(k);
        p
    }

    /// Any `p` modulo f, trimmed.
    pub fn remainder(&self, p: Polynomial<R>) -> Polynomial<R> {
        let mut p = trimmed(p);
        if p.len() > self.order() {
            p = trimmed(self.reduce(p));
        }
        p.shrink_to_fit();
        p
    }

    /// `a·b` modulo f, trimmed, for any two polynomials.
    pub fn mul(&self, a: &[R::Element], b: &[R::Element]) -> Polynomial<R> {
        self.remainder(mul(&self.ring, a, b))
    }

    /// `x·p` modulo f. Here and in the powers, a polynomial has exactly k coefficients.
    pub fn shift(&self, mut p: Polynomial<R>) -> Polynomial<R> {
        p.insert(0, R::Element::default());
        self.reduce(p)
    }

    /// `p²`, or `x·p²` if `shifted`, modulo f.
    pub fn square(&self, p: Polynomial<R>, shifted: bool) -> Polynomial<R> {
        let mut square = self.ring.product(&p, &p);
        drop(p);
        if shifted {
            square.insert(0, R::Element::default());
        }
        self.reduce(square)
    }

    /// xⁿ modulo f, in log₂(n/k) squarings.
    pub fn x_power(&self, n: &Int) -> Polynomial<R> {
        let (start, bits) = leading_part(n, self.order());
        let mut p = vec![R::Element::default(); self.order()];
        p[start] = self.denominator[0].clone();
        for bit in (0..bits).rev() {
            spend(16 * p.len());
            p = self.square(p, n.bit(bit));
        }
        p
    }

    /// At least k `terms` of a sequence, continued until there are `count`.
    pub fn extend_to(&self, mut terms: Vec<R::Element>, count: usize) -> Vec<R::Element> {
        let (k, wanted) = (self.order(), count.saturating_sub(terms.len()));
        if self.dense && wanted >= SHORTEST_BLOCK {
            let window = terms[terms.len() - k..].to_vec();
            for block in blocks_after(&self.ring, &self.denominator, window, wanted) {
                terms.extend(block);
            }
        }
        for i in terms.len()..count {
            let term = self.combine(R::Element::default(), (1, k), |t| &terms[i - t]);
            spend(self.unmetered_work(k));
            terms.push(term);
        }
        terms
    }

    /// The window of the sequence Σ p_i·w(j+i), given that of w. For p = xⁿ, it is n places on.
    pub fn apply(&self, p: &[R::Element], window: &[R::Element]) -> Vec<R::Element> {
        let Some(degree) = p.len().checked_sub(1) else {
            return vec![R::Element::default(); window.len()];
        };
        let terms = self.extend_to(window.to_vec(), window.len() + degree);
        apply(&self.ring, p, &terms)
    }
}
