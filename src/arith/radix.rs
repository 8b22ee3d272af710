//! Digits in an ordinary base, by halving.
//!
//! Digits go in *groups*, as many as fit a word. A long number is divided by the power of the base
//! that leaves half of its groups on each side, and so on down. Powers of two are taken out of the
//! divisors, and become shifts. Brent and Zimmermann, *Modern Computer Arithmetic*, section 1.7.2.

use super::limbs::to_unsigned;
use super::natural::{self, LimbDivisor, mul_add};
use super::{Divisor, Int};
use crate::arith::thresholds::radix::LEAF_GROUPS;
use crate::runtime::{parallel, spend};

/// How many pieces a number is cut into before each goes on its own way, on any thread.
const PIECES: usize = 16;

/// A base from 2 to 2⁶³ − 1.
#[derive(Clone, Copy, Debug)]
pub struct Radix {
    base: u64,
    /// The digits in a group.
    digits: usize,
    /// The base to that power, which is below 2⁶³.
    group: u64,
}

/// How a number of some length is halved: `depth` times, down to leaves of `leaf` groups.
#[derive(Clone, Copy)]
struct Halving {
    leaf: usize,
    depth: usize,
}

impl Halving {
    fn of(groups: usize) -> Self {
        let depth = groups.div_ceil(LEAF_GROUPS).next_power_of_two().ilog2() as usize;
        let leaf = groups.div_ceil(1 << depth).max(1);
        Self { leaf, depth }
    }

    /// About the word operations of all the divisions, which decide how many threads share them.
    /// The products of the way back take half as many.
    fn work(self) -> f64 {
        ((self.leaf << self.depth) * 5 * self.depth.pow(2)) as f64
    }
}

impl Radix {
    pub const DECIMAL: Self = Self::new(10).unwrap();

    pub const fn new(base: u64) -> Option<Self> {
        if base < 2 || base > i64::MAX as u64 {
            return None;
        }
        let digits = (i64::MAX as u64).ilog(base);
        Some(Self {
            base,
            digits: digits as usize,
            group: base.pow(digits),
        })
    }

    pub fn base(self) -> u64 {
        self.base
    }

    /// The digits in a group.
    pub const fn group_digits(self) -> usize {
        self.digits
    }

    fn group_bits(self) -> f64 {
        (self.group as f64).log2()
    }

    /// The odd part of the power at which each level is cut, the lowest level first.
    fn odd_powers(self, halving: Halving) -> Vec<Int> {
        let mut powers: Vec<Int> = Vec::with_capacity(halving.depth);
        for _ in 0..halving.depth {
            powers.push(match powers.last() {
                Some(power) => power * power,
                None => {
                    Int::from(self.group >> self.group.trailing_zeros()).pow(halving.leaf as u64)
                }
            });
        }
        powers
    }

    /// The groups of the magnitude of `n`, the lowest first, without leading zeros.
    pub fn groups(self, n: &Int) -> Vec<u64> {
        let count = (n.bits() as f64 / self.group_bits() * (1.0 + 1e-12)) as usize + 1;
        let halving = Halving::of(count);
        let mut groups = vec![0; halving.leaf << halving.depth];
        if self.base.is_power_of_two() {
            regroup(n.iter_u64_digits(), 64, self.group.ilog2(), &mut groups);
        } else if halving.depth == 0 {
            self.write_leaf(n, &mut groups);
        } else {
            self.write_by_halves(n, halving, &mut groups);
        }
        groups.truncate(natural::trimmed(&groups).len());
        groups
    }

    fn write_by_halves(self, n: &Int, halving: Halving, groups: &mut [u64]) {
        let work = halving.work();
        let level_work = work / halving.depth as f64;
        let powers = self.odd_powers(halving).into_iter().enumerate().rev();
        let mut divisors = parallel::map(level_work, powers, |(level, power)| {
            let bits = ((halving.leaf << level) as f64 * self.group_bits()) as u64;
            // The top levels have too few divisions to repay a reciprocal of full length.
            Divisor::new(
                power,
                if level + 2 < halving.depth {
                    bits
                } else {
                    bits / 2
                },
            )
        });
        divisors.reverse();
        let (mut pieces, mut levels) = (vec![n.abs()], &divisors[..]);
        while pieces.len() < PIECES
            && parallel::threads_for(work) > 1
            && let Some((divisor, lower)) = levels.split_last()
        {
            let half = halving.leaf << lower.len();
            let halves = parallel::map(level_work, pieces, |n| self.cut(n, divisor, half));
            (pieces, levels) = (halves.into_flattened(), lower);
        }
        let jobs = (pieces.into_iter()).zip(groups.chunks_mut(halving.leaf << levels.len()));
        parallel::map(work, jobs, |(n, groups)| self.write(n, levels, groups));
    }

    /// The lowest `half` groups of `n` as a number, and the others.
    fn cut(self, n: Int, divisor: &Divisor, half: usize) -> [Int; 2] {
        let twos = half * self.group.trailing_zeros() as usize;
        if twos == 0 {
            let (high, low) = divisor.div_rem(&n);
            return [low, high];
        }
        let (high, rest) = divisor.div_rem(&(&n >> twos));
        [(rest << twos) + low_bits(&n, twos), high]
    }

    fn write(self, n: Int, divisors: &[Divisor], groups: &mut [u64]) {
        let Some((divisor, lower)) = divisors.split_last() else {
            return self.write_leaf(&n, groups);
        };
        let half = groups.len() / 2;
        for (n, groups) in (self.cut(n, divisor, half).into_iter()).zip(groups.chunks_mut(half)) {
            self.write(n, lower, groups);
        }
    }

    /// `groups` are zeros, enough for `n`, and at most [`LEAF_GROUPS`].
    fn write_leaf(self, n: &Int, groups: &mut [u64]) {
        spend(groups.len().pow(2));
        let (mut limbs, divisor) = ([0; LEAF_GROUPS], LimbDivisor::new(self.group));
        super::limbs::write(&mut limbs, n);
        let mut length = n.words();
        for group in groups {
            *group = divisor.divide(&mut limbs[..length]);
            length = natural::trimmed(&limbs[..length]).len();
        }
    }

    /// The number with these groups, the lowest first. Each is below the base to a group's digits.
    pub fn value(self, groups: &[u64]) -> Int {
        if self.base.is_power_of_two() {
            let mut limbs = vec![0; groups.len()];
            regroup(groups.iter().copied(), self.group.ilog2(), 64, &mut limbs);
            return to_unsigned(&limbs);
        }
        let halving = Halving::of(groups.len());
        let work = halving.work() / 2.0;
        self.join(groups, halving.leaf, &self.odd_powers(halving), work)
    }

    fn join(self, groups: &[u64], leaf: usize, powers: &[Int], work: f64) -> Int {
        let Some((power, lower)) = powers.split_last() else {
            return self.leaf_value(groups);
        };
        let half = leaf << lower.len();
        let (low, high) = groups.split_at(half.min(groups.len()));
        let halves = parallel::map(work, [low, high], |part| self.join(part, leaf, lower, 0.0));
        ((&halves[1] * power) << (half * self.group.trailing_zeros() as usize)) + &halves[0]
    }

    fn leaf_value(self, groups: &[u64]) -> Int {
        spend(groups.len().pow(2) / 2);
        let mut limbs = [0; LEAF_GROUPS];
        for (length, &group) in groups.iter().rev().enumerate() {
            let mut carry = group;
            for limb in &mut limbs[..length] {
                (*limb, carry) = mul_add(*limb, self.group, carry, 0);
            }
            limbs[length] = carry;
        }
        to_unsigned(&limbs[..groups.len()])
    }
}

/// `n ≥ 0` modulo 2^`bits`.
fn low_bits(n: &Int, bits: usize) -> Int {
    ((Int::ONE << bits) - 1u8) & n
}

/// Cuts the bits of `words`, `from` in each, into words of `to` bits. `out` holds all that are set.
fn regroup(words: impl Iterator<Item = u64>, from: u32, to: u32, out: &mut [u64]) {
    let (mut out, mut pending, mut held) = (out.iter_mut(), 0u128, 0);
    for word in words.chain([0]) {
        spend(4);
        pending |= u128::from(word) << held;
        held += from;
        while held >= to {
            let Some(slot) = out.next() else { return };
            *slot = pending as u64 & u64::MAX >> (64 - to);
            (pending, held) = (pending >> to, held - to);
        }
    }
    if let Some(slot) = out.next() {
        *slot = pending as u64;
    }
}

#[cfg(test)]
mod tests {
    use num_integer::Integer;
    use num_traits::{ToPrimitive, Zero};

    use super::*;
    use crate::arith::testing::signed;

    #[test]
    fn groups_match_repeated_division() {
        let mut rng = fastrand::Rng::with_seed(1);
        let largest = i64::MAX as u64;
        for base in [
            2,
            3,
            6,
            10,
            16,
            256,
            3 << 31,
            1 << 32,
            1 << 62,
            3 << 61,
            largest,
        ] {
            let radix = Radix::new(base).unwrap();
            let around = [1, 2, 4].map(|times| times * LEAF_GROUPS - 1..times * LEAF_GROUPS + 2);
            for count in around.into_iter().flatten().chain([0, 1, 2, 3, 4, 2500]) {
                let power = Int::from(radix.group).pow(count as u64);
                for n in [&power - 1, signed(&mut rng, power.bits()), power] {
                    let (mut rest, mut plain) = (n.as_biguint().clone(), Vec::new());
                    while !rest.is_zero() {
                        let group;
                        (rest, group) = rest.div_rem(&radix.group.into());
                        plain.push(group.to_u64().unwrap());
                    }
                    assert!(radix.groups(&n) == plain, "{count} groups in base {base}");
                    assert!(radix.value(&plain) == n.abs());
                }
            }
        }
        assert!(
            [0, 1, largest + 1]
                .map(Radix::new)
                .iter()
                .all(Option::is_none)
        );
    }
}
