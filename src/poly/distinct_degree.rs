//! Factoring modulo a prime p, as far as sorting the irreducible factors by their degree.
//!
//! x^(pᵈ) − x is the product of the irreducible polynomials whose degree divides d (von zur Gathen
//! and Gerhard, *Modern Computer Algebra*, section 14.2).

use num_traits::Zero;

use super::basic::{recurrence_coefficients, sub, trimmed};
use super::gcd::{gcd, without_factors_of};
use super::modulo_two;
use super::quotient_ring::QuotientRing;
use super::ring::{CoefficientRing, Polynomial};
use crate::arith::Int;
use crate::runtime::{Result, afford, reserve};

/// Each degree d with the product of the irreducible factors of the monic `f` that have it, each
/// factor taken once. `field` is the ring modulo `prime`. It costs up to k³ operations at degree k.
pub fn distinct_degree_factors<R: CoefficientRing>(
    field: &R,
    prime: &Int,
    f: Polynomial<R>,
) -> Result<Vec<(usize, Polynomial<R>)>> {
    if *prime != Int::from(2) {
        return Ok(by_frobenius_matrix(field, prime, f));
    }
    // Up to k/2 gcds, each of k sums of packed polynomials.
    let degree = f.len() - 1;
    let what = format_args!("factoring a polynomial of degree {degree}");
    afford(0.0, (degree as f64).powi(3) / 256.0, what)?;
    let factors = modulo_two::distinct_degree_factors(&field.integers(f)).into_iter();
    Ok(factors.map(|(d, p)| (d, field.elements(&p))).collect())
}

pub(super) fn by_frobenius_matrix<R: CoefficientRing>(
    field: &R,
    prime: &Int,
    f: Polynomial<R>,
) -> Vec<(usize, Polynomial<R>)> {
    if f.len() <= 2 {
        return Vec::from_iter((f.len() == 2).then_some((1, f)));
    }
    let frobenius = frobenius_matrix(field, prime, &f);
    let x = [R::Element::default(), field.one()];
    let (mut rest, mut power, mut degree) = (f, x.to_vec(), 0);
    let mut factors = Vec::new();
    while rest.len() > 1 {
        degree += 1;
        if rest.len() <= 2 * degree {
            // There is no room for two factors of this degree or more, so the rest is irreducible.
            factors.push((rest.len() - 1, rest));
            break;
        }
        let mut next = vec![R::Element::default(); frobenius.len()];
        for (scale, row) in power.iter().zip(&frobenius).filter(|(a, _)| !a.is_zero()) {
            field.add_scaled(&mut next, scale, row);
        }
        power = next.clone();
        let part = gcd(field, &rest, &sub(field, next, &x));
        if part.len() > 1 {
            rest = without_factors_of(field, rest, &part);
            factors.push((degree, part));
        }
    }
    factors
}

/// The matrix that raises a polynomial to the power p modulo `f`: row i is x^(p·i).
fn frobenius_matrix<R: CoefficientRing>(
    field: &R,
    prime: &Int,
    f: &[R::Element],
) -> Vec<Polynomial<R>> {
    let degree = f.len() - 1;
    reserve(
        degree
            .saturating_pow(2)
            .saturating_mul(size_of::<R::Element>()),
    );
    let coefficients = recurrence_coefficients(&field.integers(f.to_vec()));
    let modulo_f = QuotientRing::new(field.clone(), &coefficients);
    let step = trimmed(modulo_f.x_power(prime));
    let mut rows = vec![vec![field.one()]];
    for i in 1..degree {
        rows.push(modulo_f.mul(&step, &rows[i - 1]));
    }
    rows
}
