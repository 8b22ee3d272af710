//! The algorithm of [`super::bostan_mori`] on arrays of a fixed small size, which stay in registers.
//!
//! The reductions of one step don't wait for each other, so the processor overlaps them. Squaring
//! modulo a polynomial would need two rounds of them.

use std::array::from_fn;

use crate::arith::thresholds::modular_power::UNROLLED_ORDER;
use crate::arith::{Int, Modulus};
use crate::runtime::spend;

/// Term `n`, for an order up to [`UNROLLED_ORDER`].
#[inline]
pub fn term(modulus: Modulus, coefficients: &[Int], seed: &[Int], n: &Int) -> u64 {
    let term = match coefficients.len() {
        1 => of_order::<1>,
        2 => of_order::<2>,
        3 => of_order::<3>,
        4 => of_order::<4>,
        _ => of_order::<UNROLLED_ORDER>,
    };
    term(modulus, coefficients, seed, n)
}

/// Up to this modulus, a sum of `order` products and one residue fits one word.
pub const fn narrow_cutoff(order: usize) -> u64 {
    (u64::MAX / order as u64).isqrt() - 1
}

fn of_order<const K: usize>(modulus: Modulus, coefficients: &[Int], seed: &[Int], n: &Int) -> u64 {
    let residues = |values: &[Int]| from_fn(|i| modulus.residue(&values[i]));
    let (c, seed): ([u64; K], _) = (residues(coefficients), residues(seed));
    let m = modulus.value();
    if m > const { narrow_cutoff(K) } {
        return halve(
            m,
            c,
            seed,
            n,
            #[inline(always)]
            |start, pairs| modulus.dot(start, pairs.into_iter()),
        );
    }
    // Barrett's reduction: the quotient is short by 1 at most.
    let reciprocal = u128::from(u64::MAX / m);
    halve(
        m,
        c,
        seed,
        n,
        #[inline(always)]
        |start, pairs| {
            let sum = pairs.iter().fold(start, |sum, (a, b)| sum + a * b);
            let rest = sum - ((u128::from(sum) * reciprocal) >> 64) as u64 * m;
            rest.min(rest.wrapping_sub(m))
        },
    )
}

/// Keeps the even or the odd terms of p / (1 − c₁x − … − c_K·xᴷ), once for each bit of `n`.
/// `dot` adds products to a start modulo `m`, for arguments up to `m`.
#[inline(always)]
fn halve<const K: usize>(
    m: u64,
    mut c: [u64; K],
    seed: [u64; K],
    n: &Int,
    dot: impl Fn(u64, [(u64, u64); K]) -> u64,
) -> u64 {
    let mut p: [u64; K] = from_fn(|s| coefficient(&seed, &c.map(|c| m - c), s, &dot));
    let mut left = n.bits();
    for word in n.iter_u64_digits() {
        spend(64 * K * K);
        for bit in 0..left.min(64) {
            // The denominator at −x is 1 + x·mirror, and that at x is 1 − x·c. The coefficient of
            // x²ⁱ⁺² in their product is that of x²ⁱ⁺¹ in mirror − c·(1 + x·mirror).
            let mirror: [u64; K] = from_fn(|t| if t % 2 == 0 { c[t] } else { m - c[t] });
            let (mut next_p, mut next_c) = (p, c);
            for (i, next) in next_c.iter_mut().enumerate() {
                let mut pairs = products(&c, &mirror, 2 * i + 1);
                let own = c.get(2 * i + 1).copied().unwrap_or(0);
                if 2 * i + 1 < K {
                    pairs[K - 1] = (own, 1);
                }
                *next = dot(own, pairs);
            }
            if word >> bit & 1 == 1 {
                for (i, next) in next_p.iter_mut().enumerate() {
                    *next = coefficient(&p, &mirror, 2 * i + 1, &dot);
                }
            } else {
                for (i, next) in next_p.iter_mut().enumerate().skip(1) {
                    *next = coefficient(&p, &mirror, 2 * i, &dot);
                }
            }
            (p, c) = (next_p, next_c);
        }
        left = left.saturating_sub(64);
    }
    p[0]
}

/// Coefficient `s` of a·(1 + x·b).
#[inline(always)]
fn coefficient<const K: usize>(
    a: &[u64; K],
    b: &[u64; K],
    s: usize,
    dot: &impl Fn(u64, [(u64, u64); K]) -> u64,
) -> u64 {
    dot(a.get(s).copied().unwrap_or(0), products(a, b, s))
}

/// The factors of the products in coefficient `s` of a·x·b, one pair for each coefficient of `b`.
#[inline(always)]
fn products<const K: usize>(a: &[u64; K], b: &[u64; K], s: usize) -> [(u64, u64); K] {
    let mut pairs = [(0, 0); K];
    for (t, pair) in pairs.iter_mut().enumerate() {
        if let Some(&a) = a.get(s.wrapping_sub(t + 1)) {
            *pair = (a, b[t]);
        }
    }
    pairs
}
