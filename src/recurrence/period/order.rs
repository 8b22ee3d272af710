//! The order of x modulo a prime and the irreducible factors of a polynomial.

use super::modular_rule::ModularRule;
use crate::arith::{Int, brief};
use crate::poly::{
    CoefficientRing, Polynomial, distinct_degree_factors, recurrence_coefficients, trimmed,
};
use crate::primes::{FactoringEffort, split};
use crate::runtime::Result;

/// The least n for which each irreducible factor of `f` divides xⁿ − 1, and whether no factor is
/// repeated. `f` is monic, and f(0) ≠ 0.
pub fn order_of_x<R: CoefficientRing>(
    field: &R,
    prime: &Int,
    f: Polynomial<R>,
) -> Result<(Int, bool)> {
    let (mut order, mut repeated_degree) = (Int::ONE, f.len() - 1);
    for (degree, part) in distinct_degree_factors(field, prime, f)? {
        repeated_degree -= part.len() - 1;
        let own = equal_degree_order(&field.integers(part), prime, degree)?;
        order = order.lcm(&own);
    }
    Ok((order, repeated_degree == 0))
}

/// The order of x modulo a product of distinct irreducible polynomials of one degree d.
///
/// It divides pᵈ − 1 (Lidl and Niederreiter, *Finite Fields*, section 3.1). Starting from there,
/// each factor is dropped that the order can do without, and only the others are factored further.
fn equal_degree_order(f: &[Int], prime: &Int, degree: usize) -> Result<Int> {
    let rule = ModularRule::new(&recurrence_coefficients(f), prime.clone());
    let mut order: Int = prime.pow(degree as u64) - 1;
    for (index, value) in cyclotomic_values(prime, degree) {
        let prime = brief(prime);
        let what = format!("m: factoring ({prime})^{index} - 1 for the period");
        let mut effort = FactoringEffort::new(what);
        let mut pieces = vec![(value, 1u64)];
        while let Some((piece, times)) = pieces.pop() {
            // A binary search for how many of these copies of the piece the order can do without.
            let (mut dropped, mut most) = (0, times);
            while dropped < most {
                let more = (most - dropped).div_ceil(2);
                let smaller = order.div_floor(&piece.pow(more));
                if trimmed(rule.x_power(&smaller)) == [Int::ONE] {
                    (order, dropped) = (smaller, dropped + more);
                } else {
                    most = dropped + more - 1;
                }
            }
            if dropped < times {
                let factors = split(&piece, &mut effort)?.unwrap_or_default();
                let kept = times - dropped;
                pieces.extend(factors.into_iter().map(|(f, e)| (f, e * kept)));
            }
        }
    }
    Ok(order)
}

/// The value Φ_j(p) of the cyclotomic polynomial for each divisor j of d, the largest j first.
/// Their product is pᵈ − 1.
fn cyclotomic_values(prime: &Int, degree: usize) -> Vec<(usize, Int)> {
    let mut values: Vec<(usize, Int)> = Vec::new();
    for j in (1..=degree).filter(|&j| degree.is_multiple_of(j)) {
        let lower = values.iter().filter(|(i, _)| j.is_multiple_of(*i));
        let whole: Int = prime.pow(j as u64) - 1;
        let value = lower.fold(whole, |rest, (_, part)| rest.div_floor(part));
        values.push((j, value));
    }
    values.reverse();
    values
}
