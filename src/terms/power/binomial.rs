//! Huge powers of x where every root is a root of unity, with no squaring for each bit.
//!
//! If y = x^P − 1 has yᵈ = 0, then x^(r + P·q) = xʳ·(1 + y)^q = Σ C(q, j)·xʳ·yʲ, over j < d. Only
//! the binomial coefficients are large. The sum is taken by binary splitting (Brent and Zimmermann,
//! *Modern Computer Arithmetic*, section 4.9).

use num_traits::Zero;

use crate::arith::{Int, dot};
use crate::poly::{BigIntegers, QuotientRing, sub};
use crate::terms::unit_roots::UnitRoots;

/// The power xⁿ of a recurrence for which this method applies.
pub struct BinomialPower<'a> {
    coefficients: &'a [Int],
    n: &'a Int,
    roots: UnitRoots,
}

impl<'a> BinomialPower<'a> {
    /// `None` unless every root is 0 or a root of unity, and `n` is huge.
    #[inline]
    pub fn new(coefficients: &'a [Int], n: &'a Int) -> Option<Self> {
        UnitRoots::for_power(coefficients, n).map(|roots| Self {
            coefficients,
            n,
            roots,
        })
    }

    /// The coefficients of xⁿ.
    pub fn power(&self) -> Vec<Int> {
        self.sums(&|mut p| {
            p.resize(self.coefficients.len(), Int::ZERO);
            p
        })
    }

    /// Term n of the sequence that starts with `seed`.
    pub fn term(&self, seed: &[Int]) -> Int {
        let weigh = |p: Vec<Int>| vec![dot(&p, seed)];
        self.sums(&weigh).swap_remove(0)
    }

    /// The image of xⁿ under a `linear` map.
    fn sums(&self, linear: &dyn Fn(Vec<Int>) -> Vec<Int>) -> Vec<Int> {
        let ring = BigIntegers::EXACT;
        let (quotient, period) = (
            QuotientRing::new(ring.clone(), self.coefficients),
            &self.roots.period,
        );
        // The roots 0 have died out once r is their number.
        let zeros = self
            .coefficients
            .iter()
            .rev()
            .take_while(|c| c.is_zero())
            .count();
        let (q, r) = (self.n - zeros).div_mod_floor(period);
        let y = sub(&ring, quotient.x_power(period), &[Int::ONE]);
        let mut p = quotient.x_power(&(r + zeros));
        let mut differences = Vec::new();
        for _ in 1..self.roots.multiplicity {
            let next = quotient.mul(&y, &p);
            differences.push(linear(std::mem::replace(&mut p, next)));
        }
        differences.push(linear(p));
        let PartialSum { sums, below, .. } = split(&mut differences, 0, &q, false);
        sums.iter().map(|sum| sum.div_floor(&below)).collect()
    }
}

/// Some of the sum's terms, over the binomial coefficient of the first.
struct PartialSum {
    /// Their sums, times `below`.
    sums: Vec<Int>,
    /// The product of q − j over their j, and that of j + 1.
    above: Int,
    below: Int,
}

/// The terms from j = `first` on. Only a part that `is_followed` by another needs its `above`.
fn split(differences: &mut [Vec<Int>], first: usize, q: &Int, is_followed: bool) -> PartialSum {
    if let [only] = differences {
        return PartialSum {
            sums: only.drain(..).map(|a| a * (first + 1)).collect(),
            above: if is_followed { q - first } else { Int::ZERO },
            below: Int::from(first + 1),
        };
    }
    let (lower, upper) = differences.split_at_mut(differences.len() / 2);
    let upper = split(upper, first + lower.len(), q, is_followed);
    let lower = split(lower, first, q, true);
    let merge = |(a, b)| dot([&upper.below, b], [a, &lower.above]);
    PartialSum {
        sums: lower.sums.iter().zip(&upper.sums).map(merge).collect(),
        above: &lower.above * &upper.above,
        below: &lower.below * &upper.below,
    }
}
