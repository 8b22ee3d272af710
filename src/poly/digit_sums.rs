//! Exact sums of long integers times short weights, in vectors of doubles.
//!
//! The integers are cut into digits, so short that a weighted sum of digits stays below 2⁵². No
//! product and no sum is then rounded.

use num_traits::{Signed, ToPrimitive};

use crate::arith::simd::{LANES, Lanes, Task};
use crate::arith::thresholds::poly::LEAST_DIGIT_BITS;
use crate::arith::{Int, Kernel, max_bits};
use crate::runtime::spend;

/// The bits that a digit and the sum of the weights' magnitudes have together.
pub const SUM_BITS: u32 = 52;

/// The sums that [`window_sums`] keeps in registers.
const GROUP: usize = 4 * LANES;

/// The most bits that a digit may have beside weights whose magnitudes add up to `total`.
pub fn digit_bits(total: u128) -> u32 {
    SUM_BITS.saturating_sub(u128::BITS - total.max(1).leading_zeros())
}

/// The `bits` bits of `limbs` from `start` on.
#[inline(always)]
pub fn digit(limbs: &[u64], start: usize, bits: u32) -> f64 {
    let limb = |i: usize| u128::from(limbs.get(start / 64 + i).copied().unwrap_or(0));
    (((limb(1) << 64 | limb(0)) >> (start % 64)) as i64 & ((1 << bits) - 1)) as f64
}

/// Sets `sums[i]` to Σ weight·`values[start + i]`, over the (start, weight) in `windows`. The number
/// of sums is a multiple of [`LANES`].
#[inline(always)]
pub fn window_sums<V: Lanes>(windows: &[(usize, f64)], values: &[f64], sums: &mut [f64]) {
    let (mut done, count) = (0, sums.len());
    while done < count {
        let (values, sums) = (&values[done..], &mut sums[done..]);
        done += match (count - done) / LANES {
            1 => first_sums::<V, 1>(windows, values, sums),
            2 => first_sums::<V, 2>(windows, values, sums),
            3 => first_sums::<V, 3>(windows, values, sums),
            _ => first_sums::<V, 4>(windows, values, sums),
        };
    }
}

/// The first `N` vectors of [`window_sums`]. It returns the number of their lanes.
#[inline(always)]
fn first_sums<V: Lanes, const N: usize>(
    windows: &[(usize, f64)],
    values: &[f64],
    sums: &mut [f64],
) -> usize {
    let mut totals = [V::splat(0.0); N];
    for &(start, weight) in windows {
        let blocks = values[start..][..N * LANES].as_chunks().0;
        for i in 0..N {
            totals[i] = V::load(&blocks[i]).mul_add(V::splat(weight), totals[i]);
        }
    }
    let blocks = sums[..N * LANES].as_chunks_mut().0;
    for i in 0..N {
        totals[i].store(&mut blocks[i]);
    }
    N * LANES
}

/// A polynomial whose coefficients are short enough to be weights.
pub(super) struct ShortRule {
    /// The degree and the value of each coefficient that is not zero.
    weights: Vec<(usize, f64)>,
    degree: usize,
    digit_bits: u32,
}

impl ShortRule {
    pub fn new(f: &[Int]) -> Option<Self> {
        let words: Vec<i64> = f.iter().map(Int::to_i64).collect::<Option<_>>()?;
        let digit_bits = digit_bits(words.iter().map(|a| u128::from(a.unsigned_abs())).sum());
        let nonzero = (0..).zip(words).filter(|&(_, a)| a != 0);
        (digit_bits >= LEAST_DIGIT_BITS).then(|| Self {
            weights: nonzero.map(|(j, a)| (j, a as f64)).collect(),
            degree: f.len() - 1,
            digit_bits,
        })
    }

    pub fn weight_count(&self) -> usize {
        self.weights.len()
    }

    /// Whether Σ f_j·terms(n+j) = 0 for every n.
    pub fn annihilates(&self, terms: &[Int]) -> bool {
        Kernel::chosen().run(ZeroCheck { rule: self, terms })
    }
}

/// Works out all the sums together, from their lowest digit up, until a digit is not zero.
struct ZeroCheck<'a> {
    rule: &'a ShortRule,
    terms: &'a [Int],
}

impl Task for ZeroCheck<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<V: Lanes>(self) -> bool {
        let (rule, terms, bits) = (self.rule, self.terms, self.rule.digit_bits);
        let signed = |n: &Int| (if n.is_negative() { -1.0 } else { 1.0 }, n.to_limbs());
        let limbs: Vec<(f64, Vec<u64>)> = terms.iter().map(signed).collect();
        let mut carries = vec![0i64; terms.len() - rule.degree];
        let (mut digits, mut sums) = (vec![0.0; terms.len() + GROUP], [0.0; GROUP]);
        // The terms before this one have no digits left.
        let (mut first, mut rests) = (0, 0);
        for start in (0..max_bits(terms) as usize).step_by(bits as usize) {
            while 64 * limbs[first].1.len() <= start {
                (digits[first], first) = (0.0, first + 1);
            }
            for (slot, (sign, limbs)) in digits[first..].iter_mut().zip(&limbs[first..]) {
                *slot = sign * digit(limbs, start, bits);
            }
            for (group, carries) in carries.chunks_mut(GROUP).enumerate() {
                let n = group * GROUP;
                let idle = (rule.weights).partition_point(|&(j, _)| n + j + GROUP <= first);
                first_sums::<V, 4>(&rule.weights[idle..], &digits[n..], &mut sums);
                for (carry, sum) in carries.iter_mut().zip(sums) {
                    let total = *carry + sum as i64;
                    (rests, *carry) = (rests | total & ((1 << bits) - 1), total >> bits);
                }
            }
            if rests != 0 {
                return false;
            }
            spend((terms.len() - first) * (3 + rule.weights.len() / 32) + carries.len());
        }
        carries.iter().all(|&carry| carry == 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::dot;
    use crate::arith::testing::signed;

    #[test]
    fn a_rule_fits_its_terms_and_none_with_one_wrong_bit() {
        let mut rng = fastrand::Rng::with_seed(3);
        for round in 0..300 {
            let (k, bits) = (rng.usize(1..70), rng.u64(1..34));
            let mut f = Vec::from_iter((0..k).map(|_| signed(&mut rng, bits) * 2 + 1));
            let mut terms = Vec::from_iter((0..k).map(|_| signed(&mut rng, round)));
            for n in 0..rng.usize(1..80) {
                terms.push(dot(&f, &terms[n..]));
            }
            f.push(-Int::ONE);
            let rule = ShortRule::new(&f).unwrap();
            let mut wrong = terms.clone();
            wrong[rng.usize(..terms.len())] += Int::ONE << rng.u64(..max_bits(&terms) + 99);
            for kernel in Kernel::available() {
                let fits = |terms| kernel.run(ZeroCheck { rule: &rule, terms });
                assert!(fits(&terms) && !fits(&wrong), "{round}");
            }
        }
    }
}
