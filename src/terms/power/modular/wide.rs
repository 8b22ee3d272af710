//! xⁿ modulo a polynomial of small degree and a number of several limbs, with no allocation.
//!
//! A step squares by the schoolbook method and divides by the polynomial from the top down. Each
//! coefficient is one sum, of its share of both, and is reduced once.

use num_traits::Zero;

use crate::arith::limbs::{self, to_unsigned};
use crate::arith::thresholds::modular_power::MAX_TOTAL_LIMBS;
use crate::arith::wide_modulus::{ANY_LENGTH, MAX_UNROLLED, WideModulus, WideSum};
use crate::arith::{Int, leading_part};
use crate::runtime::spend;

fn applies(modulus: &Int, order: usize) -> bool {
    WideModulus::suits(modulus) && order * modulus.words() <= MAX_TOTAL_LIMBS
}

/// A coefficient c_t that is not zero, as its residue or, if that is much shorter, its negative's.
struct WideTap {
    lag: usize,
    negative: bool,
    magnitude: Vec<u64>,
}

/// The coefficients of xⁿ, if this method [`applies`].
pub fn x_power(modulus: &Int, coefficients: &[Int], n: &Int) -> Option<Vec<Int>> {
    if !applies(modulus, coefficients.len()) {
        return None;
    }
    let length = modulus.words();
    let tap = |(lag, c): (usize, &Int)| {
        let residue = c.mod_floor(modulus);
        let opposite = modulus - &residue;
        let mut tap = WideTap {
            lag,
            // Unrolled code gains nothing from a short factor.
            negative: length > MAX_UNROLLED && opposite.bits() + 64 < residue.bits(),
            magnitude: vec![0; length],
        };
        let shorter = if tap.negative { &opposite } else { &residue };
        limbs::write(&mut tap.magnitude, shorter);
        (!residue.is_zero()).then_some(tap)
    };
    let taps: Vec<WideTap> = (1..).zip(coefficients).filter_map(tap).collect();
    let power = match length {
        2 => power::<2>,
        3 => power::<3>,
        4 => power::<4>,
        _ => power::<ANY_LENGTH>,
    };
    let limbs = power(&WideModulus::new(modulus), &taps, coefficients.len(), n);
    let residues = limbs.chunks(length).take(coefficients.len());
    Some(residues.map(to_unsigned).collect())
}

/// The limbs of the k coefficients of the power, and then scratch space. The modulus is not 1.
fn power<const N: usize>(
    modulus: &WideModulus,
    taps: &[WideTap],
    k: usize,
    exponent: &Int,
) -> Vec<u64> {
    let n = modulus.length::<N>();
    let (start, bits) = leading_part(exponent, k);
    // The remainder, the quotient, and the quotient's negative: k coefficients each.
    let (mut p, mut next) = (vec![0; 3 * k * n], vec![0; 3 * k * n]);
    p[start * n] = 1;
    let has_negative_tap = taps.iter().any(|tap| tap.negative);
    let magnitudes: Vec<u64> = taps
        .iter()
        .flat_map(|tap| &tap.magnitude)
        .copied()
        .collect();
    // How far beyond a coefficient each tap finds its factor.
    let reach = |tap: &WideTap| n * (tap.lag + if tap.negative { k } else { 0 });
    let reaches: Vec<usize> = taps.iter().map(reach).collect();
    // Where the taps are all the lags, with one sign, their factors lie in a row.
    let is_in_a_row = reaches.iter().copied().eq((1..=k).map(|lag| n * lag));
    // The number of taps below each lag.
    let below: Vec<usize> = (0..=2 * k)
        .map(|lag| taps.partition_point(|tap| tap.lag < lag))
        .collect();
    let mut sum = WideSum::<N>::new(modulus);
    for bit in (0..bits).rev() {
        spend((k * n).pow(2) + 100);
        let shift = usize::from(exponent.bit(bit));
        let length = 2 * k - 1 + shift;
        for s in (0..length).rev() {
            if let Some(degree) = s.checked_sub(shift) {
                // Each product but the middle one occurs twice.
                let first = (degree + 1).saturating_sub(k);
                let lower = p[first * n..degree.div_ceil(2) * n].chunks_exact(n);
                sum.add_many(lower.zip(p[..(degree - first + 1) * n].rchunks_exact(n)));
                sum.double();
                if degree % 2 == 0 {
                    let middle = &p[degree / 2 * n..][..n];
                    sum.add(std::iter::once((middle, middle)));
                }
            }
            let (first, end) = (below[k.saturating_sub(s)], below[length - s]);
            let (reaching, higher) = (
                magnitudes[first * n..end * n].chunks_exact(n),
                &next[s * n..],
            );
            if is_in_a_row {
                sum.add_many(reaching.zip(higher[(first + 1) * n..].chunks_exact(n)));
            } else {
                sum.add(reaching.zip(reaches[first..end].iter().map(|&i| &higher[i..][..n])));
            }
            let residue = &sum.take_residue()[..n];
            next[s * n..][..n].copy_from_slice(residue);
            if has_negative_tap && s >= k {
                modulus.negate(residue, &mut next[(s + k) * n..][..n]);
            }
        }
        std::mem::swap(&mut p, &mut next);
    }
    p
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::testing::{all_ones, signed};
    use crate::arith::thresholds::wide_modulus::MAX_LIMBS;
    use crate::terms::power::x_power_mod;

    /// xⁿ by n products with x.
    fn by_steps(modulus: &Int, coefficients: &[Int], n: usize) -> Vec<Int> {
        let mut p = vec![Int::ZERO; coefficients.len()];
        p[0] = Int::ONE;
        for _ in 0..n {
            let top = p.pop().unwrap();
            p.insert(0, Int::ZERO);
            for (a, c) in p.iter_mut().zip(coefficients.iter().rev()) {
                *a = (&*a + &top * c).mod_floor(modulus);
            }
        }
        p
    }

    #[test]
    fn powers_match_stepping_on_both_sides_of_each_cutoff() {
        let mut rng = fastrand::Rng::with_seed(14);
        let longest = 64 * MAX_LIMBS as u64;
        for bits in [65, 128, 129, 256, 257, 600, longest, longest + 1] {
            let most = MAX_TOTAL_LIMBS / bits.div_ceil(64) as usize;
            let even = signed(&mut rng, bits - 1).abs() << 1;
            for modulus in [all_ones(bits), Int::ONE << (bits - 1), even] {
                for k in [1, 2, 3, most, most + 1] {
                    let kinds = if rng.bool() { 2 } else { 5 };
                    let mut draw = |_| {
                        let bits = [bits, bits + 70, 0, 1, 3][rng.usize(..kinds)];
                        signed(&mut rng, bits)
                    };
                    let coefficients: Vec<Int> = (0..k).map(&mut draw).collect();
                    for n in [0, k, 4 * k + rng.usize(..30)] {
                        let power = x_power_mod(&coefficients, &n.into(), &modulus);
                        assert!(power == by_steps(&modulus, &coefficients, n), "{bits} {k}");
                    }
                }
            }
        }
    }
}
