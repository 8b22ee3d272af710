//! Integers of unknown size from their residues modulo more and more primes.

use num_prime::nt_funcs::is_prime64;

use super::product_tree::ProductTree;
use crate::arith::{Int, Modulus};
use crate::runtime::{reserve, spend};

/// A value this many bits shorter than the modulus is unlikely to be so by chance.
const MARGIN_BITS: u64 = 16;

/// The word operations in finding the next of the [`word_primes`].
const PRIME_SEARCH_WORK: usize = 5000;

/// How far the first [`word_primes`] are below 2⁶². Most calls need no others.
const FIRST_PRIMES: [u16; 64] = [
    57, 87, 117, 143, 153, 167, 171, 195, 203, 273, 287, 317, 443, 483, 495, 575, 581, 603, 633,
    663, 765, 773, 777, 791, 813, 831, 923, 981, 993, 1001, 1007, 1017, 1197, 1241, 1293, 1353,
    1433, 1515, 1553, 1575, 1581, 1595, 1617, 1673, 1697, 1701, 1703, 1823, 1881, 1911, 1923, 2043,
    2073, 2103, 2141, 2187, 2217, 2247, 2285, 2351, 2367, 2375, 2397, 2421,
];

/// The primes that [`reconstruct`] uses, in order: those below 2⁶², from the largest down.
pub fn word_primes() -> impl Iterator<Item = u64> {
    let first = FIRST_PRIMES.map(|distance| (1 << 62) - u64::from(distance));
    let later = (0..first[first.len() - 1]).rev().filter(|&n| is_prime64(n));
    (first.into_iter()).chain(later.inspect(|_| spend(PRIME_SEARCH_WORK)))
}

/// The answer to a problem modulo one prime.
pub struct Image {
    /// Tells lucky primes, whose residues are those of the answer over the integers, from the
    /// finitely many others: it is highest for the lucky ones. It also fixes the number of residues.
    pub rank: usize,
    pub residues: Vec<u64>,
}

/// Some integers, known modulo a product of primes.
pub struct KnownResidues {
    /// Each is in `0..modulus`.
    pub values: Vec<Int>,
    pub modulus: Int,
}

impl KnownResidues {
    /// From the `images` modulo `primes`, which have equally many residues.
    fn new(primes: &[Modulus], images: &[Vec<u64>]) -> Self {
        let tree = ProductTree::new(primes);
        let (weights, mut residues) = (tree.weights(), Vec::new());
        let value = |i: usize| {
            spend(40 * primes.len());
            residues.clear();
            residues.extend(images.iter().map(|image| image[i]));
            tree.combine(&residues, &weights)
        };
        Self {
            values: (0..images[0].len()).map(value).collect(),
            modulus: tree.product().clone(),
        }
    }

    /// The number nearest to zero that is congruent to a `value` in `0..modulus`.
    pub fn centred(&self, value: &Int) -> Int {
        if value << 1 > self.modulus {
            value - &self.modulus
        } else {
            value.clone()
        }
    }

    /// The integers, if all are well below the modulus. The caller must still check them.
    pub fn settled(&self) -> Option<Vec<Int>> {
        let small = |n: &Int| n.bits() + MARGIN_BITS < self.modulus.bits();
        let settle = |value| Some(self.centred(value)).filter(small);
        self.values.iter().map(settle).collect()
    }
}

/// The answer modulo a prime, given the residues of the problem's inputs.
pub type ImageOf<'a> = &'a mut dyn FnMut(Modulus, &[u64]) -> Option<Image>;

/// Combines the `image` modulo one prime after another, and asks `accept` for a result each time
/// that the number of primes has doubled. It gives `None` as soon as `image` does.
///
/// The `inputs` are reduced for `image`, modulo many primes at once.
pub fn reconstruct<T>(
    inputs: &[Int],
    image: ImageOf<'_>,
    mut accept: impl FnMut(&KnownResidues) -> Option<T>,
) -> Option<T> {
    let (mut primes, mut lucky) = (word_primes().map(Modulus::new), LuckyImages::default());
    while let Some(known) = lucky.double(inputs, &mut primes, image) {
        if let Some(result) = accept(&known) {
            return Some(result);
        }
    }
    None
}

/// The images of the highest rank so far, and their primes.
#[derive(Default)]
struct LuckyImages {
    rank: Option<usize>,
    primes: Vec<Modulus>,
    images: Vec<Vec<u64>>,
}

impl LuckyImages {
    /// Takes images until their number is a power of two again, and combines them.
    fn double(
        &mut self,
        inputs: &[Int],
        source: &mut dyn Iterator<Item = Modulus>,
        image: ImageOf<'_>,
    ) -> Option<KnownResidues> {
        // The residues modulo one batch of primes take about as much memory as the inputs.
        let limbs: usize = inputs.iter().map(Int::words).sum();
        let (most, mut is_new) = ((limbs / inputs.len().max(1)).max(1), false);
        while !(is_new && self.primes.len().is_power_of_two()) {
            let missing = (self.primes.len() + 1).next_power_of_two() - self.primes.len();
            let batch: Vec<Modulus> = source.take(missing.min(most)).collect();
            for (&prime, residues) in batch.iter().zip(reduce(inputs, &batch)) {
                let Image { rank, residues } = image(prime, &residues)?;
                if Some(rank) > self.rank {
                    (self.rank, self.primes, self.images) = (Some(rank), Vec::new(), Vec::new());
                }
                if Some(rank) == self.rank {
                    self.primes.push(prime);
                    self.images.push(residues);
                    is_new = true;
                }
            }
        }
        Some(KnownResidues::new(&self.primes, &self.images))
    }
}

/// For each of `primes`, the residues of the `inputs`.
fn reduce(inputs: &[Int], primes: &[Modulus]) -> Vec<Vec<u64>> {
    reserve(8 * inputs.len() * primes.len());
    let mut residues = vec![vec![0; inputs.len()]; primes.len()];
    if inputs.is_empty() {
        return residues;
    }
    let tree = ProductTree::new(primes);
    for (i, n) in inputs.iter().enumerate() {
        let mut slots = residues.iter_mut().map(|residues| &mut residues[i]);
        tree.for_each_residue(n, &mut |residue| {
            *slots.next().expect("one for each prime") = residue
        });
    }
    residues
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_of_primes_is_what_a_search_finds() {
        let search = (0..1 << 62).rev().filter(|&n| is_prime64(n));
        assert!(
            search
                .take(FIRST_PRIMES.len() + 3)
                .eq(word_primes().take(FIRST_PRIMES.len() + 3))
        );
    }
}
