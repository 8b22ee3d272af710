//! Coefficients modulo a number of one word.

use super::ring::{CoefficientRing, PreparedFactor, Shape, schoolbook};
use crate::arith::thresholds::poly::{DENSE_WORDS, TRANSFORM_CUTOFF};
use crate::arith::{Int, Kernel, Modulus, ntt};
use crate::runtime::{reserve, spend};

fn schoolbook_work(a: usize, b: usize) -> f64 {
    0.7 * a as f64 * b as f64 + 8.0 * (a + b) as f64
}

fn transform_plan(modulus: Modulus, a: usize, b: usize) -> ntt::TransformPlan {
    ntt::polynomial::plan(Kernel::chosen(), modulus, a.min(b), a + b - 1)
}

fn transform_work(modulus: Modulus, a: usize, b: usize) -> f64 {
    let plan = transform_plan(modulus, a, b);
    500.0 + plan.work(3) + (3 * plan.primes * (a + b - 1)) as f64
}

/// Whether the schoolbook method is the quicker for factors of these lengths.
fn is_short(modulus: Modulus, a: usize, b: usize) -> bool {
    let cutoff = TRANSFORM_CUTOFF * Kernel::chosen().slowdown() as usize;
    a.min(b) < cutoff
        && (a + b < 4 * cutoff || schoolbook_work(a, b) < transform_work(modulus, a, b))
}

impl CoefficientRing for Modulus {
    type Element = u64;

    const DENSE_CUTOFF: usize = DENSE_WORDS;

    fn element(&self, n: &Int) -> u64 {
        self.residue(n)
    }

    fn integer(&self, a: u64) -> Int {
        a.into()
    }

    fn neg(&self, a: &u64) -> u64 {
        Modulus::neg(*self, *a)
    }

    fn inverse(&self, a: &u64) -> Option<u64> {
        spend(20 + 3 * Self::bits(a) as usize);
        Modulus::inverse(*self, *a)
    }

    fn add_scaled(&self, target: &mut [u64], scale: &u64, source: &[u64]) {
        let (modulus, scale) = (*self, u128::from(*scale));
        spend(20 + 2 * target.len().min(source.len()));
        for (target, &a) in target.iter_mut().zip(source) {
            *target = modulus.reduce(scale * u128::from(a) + u128::from(*target));
        }
    }

    #[inline(always)]
    fn dot<'a>(&self, start: u64, pairs: impl Iterator<Item = (&'a u64, &'a u64)>) -> u64 {
        Modulus::dot(*self, start, pairs.map(|(&a, &b)| (a, b)))
    }

    fn product(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        if is_short(*self, a.len(), b.len()) {
            spend(schoolbook_work(a.len(), b.len()) as usize);
            return schoolbook(self, a, b);
        }
        let plan = transform_plan(*self, a.len(), b.len());
        reserve((24 + 16 * plan.primes) * plan.points);
        spend(transform_work(*self, a.len(), b.len()) as usize);
        ntt::polynomial::product(Kernel::chosen(), *self, a, b)
    }

    fn multiplier(&self, factor: &[u64], length: usize) -> Option<PreparedFactor<u64>> {
        // It saves one transform of the three, and the reading of that factor.
        let work = 0.6 * transform_work(*self, factor.len(), length);
        if work > schoolbook_work(factor.len(), length) {
            return None;
        }
        let multiplier = ntt::Multiplier::new(Kernel::chosen(), *self, factor, length);
        Some(Box::new(move |other| multiplier.times(other)))
    }

    fn product_work(&self, a: Shape, b: Shape) -> f64 {
        match is_short(*self, a.length, b.length) {
            true => schoolbook_work(a.length, b.length),
            false => transform_work(*self, a.length, b.length),
        }
    }

    fn termwise_work(&self, a: Shape, b: Shape) -> f64 {
        a.nonzero as f64 * b.length as f64 + 15.0 * (a.length + b.length) as f64
    }

    fn residue_bits(&self) -> u64 {
        Self::bits(&self.value())
    }

    fn bits(a: &u64) -> u64 {
        (u64::BITS - a.leading_zeros()).into()
    }

    fn recycle(_: u64) -> u64 {
        0
    }

    fn weight(_: &u64) -> usize {
        1
    }

    fn words(_: &u64) -> usize {
        1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::testing::{plain_product, signed};

    #[test]
    fn products_on_both_sides_of_the_cutoff() {
        let mut rng = fastrand::Rng::with_seed(8);
        let cutoff = TRANSFORM_CUTOFF * Kernel::chosen().slowdown() as usize;
        for ring in [2, 998_244_353, 1 << 50, u64::MAX].map(Modulus::new) {
            let long = 3 * cutoff;
            for lengths in [[1, 300], [cutoff - 1, long], [cutoff, long], [20, 8000]] {
                let [a, b] = lengths.map(|n| Vec::from_iter((0..n).map(|_| signed(&mut rng, 70))));
                let product = ring.product(&ring.elements(&a), &ring.elements(&b));
                assert_eq!(product, ring.elements(&plain_product(&a, &b)));
            }
        }
    }
}
