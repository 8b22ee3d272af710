//! The shortest recurrence of a sequence modulo a prime.
//!
//! The Berlekamp–Massey algorithm (J. L. Massey, "Shift-register synthesis and BCH decoding", 1969)
//! keeps two polynomials, with the recurrence's highest degree first. The *current* one fits the
//! terms so far. Where its product with the series of the terms has a coefficient that is not zero,
//! a *miss*, a multiple of the *corrector* is subtracted.
//!
//! Each step is linear in the two, so h steps are a 2×2 matrix of polynomials, and that depends only
//! on the next h misses of each. Halving the steps finds it in O(h log² h) operations (R. E. Blahut,
//! *Theory and Practice of Error Control Codes*, 1983, chapter 11).

use std::ops::Range;

use num_traits::Zero;

use super::basic::{add, add_multiple, trimmed};
use super::modulo_two;
use super::product::mul_range;
use super::ring::{CoefficientRing, Polynomial};
use crate::arith::thresholds::berlekamp_massey::{PACKED_TERMS, PLAIN_STEPS, PLAIN_TERMS};
use crate::arith::{BitString, Kernel};
use crate::runtime::spend;

/// While the degree is low, this many terms are checked at a time, so that they stay in the cache.
const CHECKED_TERMS: usize = 1 << 13;

/// A polynomial, as its multipliers for each of some earlier polynomials.
type Row<R> = Vec<Polynomial<R>>;

/// The current polynomial and the corrector.
type RowPair<R> = [Row<R>; 2];

/// The monic polynomial f of least degree with Σ f_j·terms(n+j) = 0 for all n, or `None` unless
/// that degree is below half the number of terms.
pub fn minimal_polynomial<R: CoefficientRing>(
    field: &R,
    terms: &[R::Element],
) -> Option<Polynomial<R>> {
    berlekamp_massey(field, terms, terms.len().div_ceil(2).max(1))
}

/// Such a polynomial whatever its degree. Above half the number of terms, it is one of many.
pub fn shortest_polynomial<R: CoefficientRing>(field: &R, terms: &[R::Element]) -> Polynomial<R> {
    let f = berlekamp_massey(field, terms, terms.len() + 1);
    f.expect("the degree is at most the number of terms")
}

/// The index of each term that raises that degree, with the degree that it leaves.
pub fn length_jumps<R: CoefficientRing>(field: &R, terms: &[R::Element]) -> Vec<(usize, usize)> {
    let mut state = Synthesis::new(field);
    synthesize(&mut state, terms, terms.len() + 1);
    state.jumps
}

/// The polynomial, unless its degree reaches `too_high`.
fn berlekamp_massey<R: CoefficientRing>(
    field: &R,
    terms: &[R::Element],
    too_high: usize,
) -> Option<Polynomial<R>> {
    let is_binary = field.residue_bits() == 2 && field.element(&2.into()).is_zero();
    if !is_binary || terms.len() as u64 > PACKED_TERMS / Kernel::chosen().slowdown() {
        return synthesize(&mut Synthesis::new(field), terms, too_high);
    }
    let mut bits = BitString::with_capacity(terms.len());
    for term in terms {
        bits.push((!term.is_zero()).into(), 1);
    }
    let f = modulo_two::shortest_polynomial(&bits);
    (f.len() <= too_high).then(|| field.elements(&f))
}

/// It gives up when the degree reaches `too_high`. For n terms and a degree d, it costs
/// O(d log² d + n log d) operations.
fn synthesize<R: CoefficientRing>(
    state: &mut Synthesis<'_, R>,
    terms: &[R::Element],
    too_high: usize,
) -> Option<Polynomial<R>> {
    let field = state.field;
    let (one, x) = (vec![field.one()], vec![R::Element::zero(), field.one()]);
    let first = &terms[..terms.len().min(PLAIN_TERMS)];
    let mut rows = state.step_by_step([vec![one], vec![x]], &[first]);
    loop {
        let (taken, degree) = (state.taken, state.degree);
        if degree >= too_high {
            return None;
        } else if taken == terms.len() {
            break;
        }
        let count = taken.min(CHECKED_TERMS.max(4 * degree));
        let next = taken..terms.len().min(taken + count);
        let misses = state.combination(&rows[0], &[terms], next.clone());
        if misses.iter().all(Zero::is_zero) {
            state.taken = next.end;
            // The corrector is not needed unless a later miss would leave the degree low enough.
            if next.end + 1 - degree < too_high {
                rows[1][0].splice(..0, next.map(|_| R::Element::zero()));
            }
            continue;
        } else if taken + 1 - degree >= too_high {
            return None;
        }
        let of_corrector = state.combination(&rows[1], &[terms], next.clone());
        let mut steps = state.by_halves([&misses, &of_corrector]);
        if next.end == terms.len() {
            steps[1].clear();
        }
        rows = state.compose(&steps, &rows);
    }
    let mut f = rows[0].swap_remove(0);
    f.resize(state.degree + 1, R::Element::zero());
    f.reverse();
    Some(f)
}

/// Where the algorithm stands.
struct Synthesis<'a, R> {
    field: &'a R,
    /// The number of terms that the current polynomial fits.
    taken: usize,
    /// The order of its recurrence.
    degree: usize,
    /// The [`length_jumps`] so far.
    jumps: Vec<(usize, usize)>,
}

impl<'a, R: CoefficientRing> Synthesis<'a, R> {
    fn new(field: &'a R) -> Self {
        Self {
            field,
            taken: 0,
            degree: 0,
            jumps: Vec::new(),
        }
    }

    /// The matrix of the next steps, given the `misses` that the two polynomials have there.
    fn by_halves(&mut self, misses: [&[R::Element]; 2]) -> RowPair<R> {
        let (count, one) = (misses[0].len(), || vec![self.field.one()]);
        if misses[0].iter().all(Zero::is_zero) {
            self.taken += count;
            let shift = [vec![R::Element::zero(); count], one()].concat();
            return [vec![one(), Vec::new()], vec![Vec::new(), shift]];
        } else if count <= PLAIN_STEPS {
            let identity = [vec![one(), Vec::new()], vec![Vec::new(), one()]];
            return self.step_by_step(identity, &misses);
        }
        let half = count / 2;
        let first = self.by_halves(misses.map(|misses| &misses[..half]));
        let of_current = self.combination(&first[0], &misses, half..count);
        let of_corrector = self.combination(&first[1], &misses, half..count);
        let second = self.by_halves([&of_current, &of_corrector]);
        self.compose(&second, &first)
    }

    /// `rows` after one step for each of the `misses` of the polynomials that they multiply.
    fn step_by_step(&mut self, rows: RowPair<R>, misses: &[&[R::Element]]) -> RowPair<R> {
        let (field, [mut current, mut previous]) = (self.field, rows);
        // The corrector is `previous`, times `scale`, times x to the power `shift`.
        let (mut scale, mut shift) = (field.one(), 0);
        for n in 0..misses[0].len() {
            let mut miss = R::Element::zero();
            for (p, misses) in current.iter().zip(misses) {
                miss = field.dot(miss, p.iter().zip(misses[..=n].iter().rev()));
                spend(p.len() + 10);
            }
            if !miss.is_zero() {
                let before = (2 * self.degree <= self.taken).then(|| current.clone());
                let factor = field.neg(&field.mul(&miss, &scale));
                for (p, q) in current.iter_mut().zip(&previous) {
                    if !q.is_empty() {
                        p.resize(p.len().max(shift + q.len()), R::Element::zero());
                        field.add_scaled(&mut p[shift..], &factor, q);
                    }
                }
                if let Some(before) = before {
                    scale = field.inverse(&miss).expect("the modulus is a prime");
                    (previous, shift) = (before, 0);
                    self.degree = self.taken + 1 - self.degree;
                    self.jumps.push((self.taken, self.degree));
                }
            }
            (self.taken, shift) = (self.taken + 1, shift + 1);
        }
        let corrector = |p: &Polynomial<R>| {
            let mut scaled = add_multiple(field, Vec::new(), &scale, p);
            scaled.splice(..0, (0..shift).map(|_| R::Element::zero()));
            trimmed(scaled)
        };
        let corrector = previous.iter().map(corrector).collect();
        [current.into_iter().map(trimmed).collect(), corrector]
    }

    /// The coefficients of Σ row_j·series_j at the `degrees`.
    fn combination(
        &self,
        row: &[Polynomial<R>],
        series: &[&[R::Element]],
        degrees: Range<usize>,
    ) -> Vec<R::Element> {
        let mut sum = Vec::new();
        for (a, b) in row.iter().zip(series) {
            if a.is_empty() || b.is_empty() {
                continue;
            }
            let product = mul_range(self.field, a, b, degrees.clone());
            sum = match sum.is_empty() {
                true => product,
                false => add(self.field, sum, &product),
            };
        }
        sum.resize(degrees.len(), R::Element::zero());
        sum
    }

    /// The product of two matrices: the `earlier` steps, and then the `later`.
    fn compose(&self, later: &RowPair<R>, earlier: &RowPair<R>) -> RowPair<R> {
        let mut rows = [Vec::new(), Vec::new()];
        for (row, multipliers) in rows.iter_mut().zip(later) {
            for (a, b) in earlier[0].iter().zip(&earlier[1]) {
                let lengths = multipliers
                    .iter()
                    .zip([a, b])
                    .map(|(p, q)| p.len() + q.len());
                let length = lengths.max().unwrap_or(0).saturating_sub(1);
                row.push(trimmed(self.combination(multipliers, &[a, b], 0..length)));
            }
        }
        rows
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Int;
    use crate::arith::testing::signed;
    use crate::poly::{QuotientRing, with_residues};

    /// Massey's algorithm as he states it.
    fn plain<R: CoefficientRing>(field: &R, terms: &[R::Element]) -> Polynomial<R> {
        let (mut current, mut previous) = (vec![field.one()], vec![field.one()]);
        let (mut shift, mut inverse) = (0, field.one());
        for n in 0..terms.len() {
            shift += 1;
            let pairs = current.iter().zip(terms[..=n].iter().rev());
            let miss = field.dot(R::Element::zero(), pairs);
            if miss.is_zero() {
                continue;
            }
            let (before, degree) = (current.clone(), current.len() - 1);
            current.resize(degree.max(n + 1 - degree) + 1, R::Element::zero());
            let factor = field.neg(&field.mul(&miss, &inverse));
            field.add_scaled(&mut current[shift..], &factor, &previous);
            if 2 * degree <= n {
                (previous, shift, inverse) = (before, 0, field.inverse(&miss).unwrap());
            }
        }
        current.reverse();
        current
    }

    fn check<R: CoefficientRing>(field: &R, rounds: usize) {
        let mut rng = fastrand::Rng::with_seed(6);
        let orders = [1, 7, PLAIN_TERMS / 2, PLAIN_TERMS / 2 + PLAIN_STEPS, 300];
        for round in 0..rounds {
            let k = orders[round % orders.len()] + rng.usize(..2);
            let [coefficients, seed] = [(); 2].map(|()| {
                let spacing = [1, 1, 60][rng.usize(..3)];
                let draw = |_| signed(&mut rng, 90) * u8::from(rng.u32(..spacing) == 0);
                (0..k).map(draw).collect::<Vec<_>>()
            });
            let count = [2 * k - 1, 2 * k, 2 * k + 1, 3 * k, 1300][rng.usize(..5)];
            let sequence = QuotientRing::new(field.clone(), &coefficients);
            let mut terms = sequence.extend_to(field.elements(&seed), count);
            // One wrong term makes the degree jump.
            if rng.bool() {
                terms[rng.usize(..count)] = field.one();
            }
            let f = plain(field, &terms);
            assert!(shortest_polynomial(field, &terms) == f, "{round}");
            let halved = synthesize(&mut Synthesis::new(field), &terms, count + 1);
            assert!(halved == Some(f.clone()), "{round}");
            let confirmed = (f.len() == 1 || 2 * (f.len() - 1) < count).then_some(f);
            assert!(minimal_polynomial(field, &terms) == confirmed, "{round}");
        }
    }

    #[test]
    fn halving_gives_what_single_steps_give() {
        for (prime, rounds) in [
            (2, 300),
            (3, 200),
            (998_244_353, 100),
            ((1u128 << 89) - 1, 15),
        ] {
            with_residues!(&Int::from(prime), |field| check(&field, rounds));
        }
    }
}
