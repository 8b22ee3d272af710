//! Between an integer and its residues modulo many primes, in O(n log² n) word operations (von zur
//! Gathen and Gerhard, *Modern Computer Algebra*, section 10.3).

use crate::arith::limbs::{to_unsigned, with_zeros};
use crate::arith::thresholds::primes::LEAF_PRIMES;
use crate::arith::{Divisor, Int, Modulus, natural};
use crate::runtime::spend;

/// The product of some primes, and those of their halves, of their quarters, and so on.
pub struct ProductTree<'a> {
    primes: &'a [Modulus],
    product: Divisor,
    halves: Option<Box<[Self; 2]>>,
}

/// What turns the residue modulo one prime into its share of the integer.
pub struct Weight {
    /// The inverse, modulo the prime, of the product of all the others.
    inverse: u64,
    /// The limbs of the product of the others in its leaf.
    others: Vec<u64>,
}

impl<'a> ProductTree<'a> {
    pub fn new(primes: &'a [Modulus]) -> Self {
        let halves = (primes.len() > LEAF_PRIMES).then(|| {
            let (first, second) = primes.split_at(primes.len() / 2);
            Box::new([first, second].map(Self::new))
        });
        let product = match halves.as_deref() {
            Some([first, second]) => first.product() * second.product(),
            None => primes.iter().map(|prime| prime.value()).product(),
        };
        let bits = product.bits();
        Self {
            primes,
            product: Divisor::new(product, bits + 64),
            halves,
        }
    }

    pub fn product(&self) -> &Int {
        self.product.value()
    }

    /// Visits the residue of `n` modulo each prime, in order.
    pub fn for_each_residue(&self, n: &Int, visit: &mut dyn FnMut(u64)) {
        // For a few primes, a long division costs as much as their short ones.
        let divides = n.bits() > self.product().bits() && self.primes.len() >= LEAF_PRIMES / 4;
        let rest = divides.then(|| self.product.div_rem(n).1);
        let n = rest.as_ref().unwrap_or(n);
        match self.halves.as_deref() {
            Some(halves) => halves
                .iter()
                .for_each(|half| half.for_each_residue(n, visit)),
            None => {
                spend(self.primes.len() * (5 + 3 * n.words()));
                self.primes.iter().for_each(|prime| visit(prime.residue(n)));
            }
        }
    }

    /// The weight of each prime, for [`Self::combine`].
    pub fn weights(&self) -> Vec<Weight> {
        let mut weights = Vec::with_capacity(self.primes.len());
        self.append_weights(&Int::ONE, &mut weights);
        weights
    }

    /// `outside` is the product of the primes that are not in this tree, modulo its own.
    fn append_weights(&self, outside: &Int, weights: &mut Vec<Weight>) {
        let Some([first, second]) = self.halves.as_deref() else {
            return weights.extend(self.primes.iter().map(|prime| {
                let others = self.product() / prime.value();
                let all_others = prime.mul(prime.residue(outside), prime.residue(&others));
                Weight {
                    inverse: prime.inverse(all_others).expect("the primes are distinct"),
                    others: others.to_limbs(),
                }
            }));
        };
        for (half, other) in [(first, second), (second, first)] {
            let reduce = |n: &Int| half.product.div_rem(n).1;
            half.append_weights(&reduce(&(&reduce(outside) * other.product())), weights);
        }
    }

    /// The integer in `0..product` that has these `residues`.
    pub fn combine(&self, residues: &[u64], weights: &[Weight]) -> Int {
        let sum = self.sum_of_shares(residues, weights);
        if sum < *self.product() {
            sum
        } else {
            sum.mod_floor(self.product())
        }
    }

    fn sum_of_shares(&self, residues: &[u64], weights: &[Weight]) -> Int {
        let Some([first, second]) = self.halves.as_deref() else {
            return with_zeros(self.primes.len() + 2, |sum| {
                for ((prime, &residue), weight) in self.primes.iter().zip(residues).zip(weights) {
                    let (low, high) = sum.split_at_mut(weight.others.len());
                    let share = prime.mul(residue, weight.inverse);
                    natural::add_word(high, natural::add_multiple(low, &weight.others, share));
                }
                to_unsigned(sum)
            });
        };
        let half = first.primes.len();
        let lower = first.sum_of_shares(residues, weights);
        let upper = second.sum_of_shares(&residues[half..], &weights[half..]);
        &lower * second.product() + &upper * first.product()
    }
}

#[cfg(test)]
mod tests {

    use super::*;
    use crate::arith::testing::signed;
    use crate::primes::word_primes;

    #[test]
    fn residues_and_their_combination_on_both_sides_of_the_cutoffs() {
        let mut rng = fastrand::Rng::with_seed(16);
        let primes: Vec<Modulus> = word_primes().take(100).map(Modulus::new).collect();
        for count in [
            1,
            LEAF_PRIMES / 4 - 1,
            LEAF_PRIMES / 4,
            LEAF_PRIMES,
            LEAF_PRIMES + 1,
            100,
        ] {
            let tree = ProductTree::new(&primes[..count]);
            for bits in [0, 5, 62 * count as u64, 30_000] {
                let (n, mut residues) = (signed(&mut rng, bits), Vec::new());
                tree.for_each_residue(&n, &mut |residue| residues.push(residue));
                let plain = primes[..count]
                    .iter()
                    .map(|p| n.mod_floor(&p.value().into()));
                assert!(plain.eq(residues.iter().map(|&residue| residue.into())));
                assert!(tree.combine(&residues, &tree.weights()) == n.mod_floor(tree.product()));
            }
        }
    }
}
