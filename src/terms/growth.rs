//! How large xⁿ is modulo the characteristic polynomial, before computing it.
//!
//! The size is about n·log₂ρ bits, where ρ is the largest modulus of a root. Roots found in floating
//! point can't tell ρ = 1, where index 10¹⁸ is cheap, from a ρ just above, so where the coefficients
//! alone don't settle it, small exact powers are tried.

use num_traits::{Signed, ToPrimitive, Zero};

use super::stepping::Stream;
use super::unit_roots::UnitRoots;
use crate::arith::thresholds::terms::ROUGH_CUTOFF;
use crate::arith::{Int, log2, max_bits};
use crate::poly::roots::float_root;
use crate::poly::{BigIntegers, QuotientRing};

/// The word operations spent on stepping, in search of fast growth.
const TRIAL_STEP_WORK: usize = 20_000_000;

/// `n` as a float, and the largest finite one if it is beyond that.
pub fn float(n: &Int) -> f64 {
    n.to_f64().unwrap_or(f64::MAX).abs().min(f64::MAX)
}

/// The rough size of one power xⁿ.
#[derive(Clone, Copy, Debug)]
pub struct Growth {
    /// The bits of its largest coefficient.
    pub bits: f64,
    /// The bits gained at each step, which is 0 if the growth is not exponential.
    pub rate: f64,
    /// Whether xⁿ is a short sum of binomial coefficients, as [`UnitRoots`] tells.
    pub is_binomial: bool,
    /// k − 1: that power of x is the last that needs no reduction.
    unreduced: f64,
    /// The steps from there to xⁿ, and log₂n, which holds beyond the floats too.
    steps: f64,
    log_n: f64,
}

impl Growth {
    /// For xⁿ. The more `copies` of its size the caller will hold, the less rough the estimate.
    pub fn of(coefficients: &[Int], n: &Int, copies: usize) -> Self {
        let k = coefficients.len();
        let steps = (float(n) + 1.0 - k as f64).max(0.0);
        let largest = max_bits(coefficients) as f64;
        // The first step brings in the coefficients themselves.
        let at_rate = |rate: f64| Self {
            bits: (steps - 1.0).max(0.0) * rate + largest * steps.min(1.0) + 1.0,
            rate,
            is_binomial: false,
            unreduced: (k - 1) as f64,
            steps,
            log_n: log2(n),
        };
        if steps * largest * k.max(copies) as f64 <= ROUGH_CUTOFF {
            return at_rate(largest);
        }
        if let Some(roots) = UnitRoots::for_power(coefficients, n) {
            let bits = roots.power_bits(n);
            return Self {
                bits,
                is_binomial: true,
                ..at_rate(0.0)
            };
        }
        let logs = logarithms(coefficients);
        let most = float_root(&logs, 1e-3).0;
        if !coefficients.iter().any(Int::is_negative) {
            return at_rate(most);
        }
        // By Vieta's formulas, |c_t| ≤ C(k, t)·ρᵗ, and C(k, t) ≤ k^min(t, k − t).
        let order = k as f64;
        let bound = |&(t, bits): &(f64, f64)| (bits - t.min(order - t) * order.log2()) / t;
        let least = logs.iter().map(bound).fold(0.0, f64::max);
        if least >= 0.8 * most {
            return at_rate((least + most) / 2.0);
        }
        match rate_of_first_steps(coefficients, steps) {
            Some(rate) => at_rate(rate.max(least)),
            None => {
                let (bits, rate) = by_trial_squarings(coefficients, n);
                Self {
                    bits,
                    ..at_rate(rate)
                }
            }
        }
    }

    /// The bits of xᵐ, for an m up to n.
    pub fn bits_at(&self, m: &Int) -> f64 {
        let steps = float(m) - self.unreduced;
        if steps <= 0.0 {
            1.0
        } else if self.rate > 0.0 {
            self.bits * (steps / self.steps)
        } else {
            self.bits * (log2(m) + 1.0) / (self.log_n + 1.0)
        }
    }
}

/// (t, log₂|c_t|) for each c_t ≠ 0.
pub fn logarithms(coefficients: &[Int]) -> Vec<(f64, f64)> {
    let nonzero = (1..).zip(coefficients).filter(|(_, c)| !c.is_zero());
    nonzero.map(|(t, c)| (f64::from(t), log2(c))).collect()
}

/// A guess at the highest multiplicity of a root: a high one takes large coefficients.
fn multiplicity(coefficients: &[Int]) -> f64 {
    (coefficients.len() as f64).min(4.0 * max_bits(coefficients) as f64 + 8.0)
}

/// With ρ = 1 and roots of multiplicity up to d, xᵐ has about (d − 1)·log₂m bits. Beyond this many,
/// the growth is taken to be exponential.
fn polynomial_bits(multiplicity: f64, m: f64) -> f64 {
    256.0 + multiplicity * m.log2()
}

/// The rate of the sequence 0, …, 0, 1, …, if its first 2k steps reach `steps` or show it to grow
/// fast. Fast growth would make even one trial squaring too large.
fn rate_of_first_steps(coefficients: &[Int], steps: f64) -> Option<f64> {
    let multiplicity = multiplicity(coefficients);
    let mut stream = Stream::after(BigIntegers::EXACT, coefficients, &[Int::ONE]);
    let (mut bits, mut work) = (0.0f64, 0);
    for step in (1..=2 * coefficients.len()).map(|step| step as f64) {
        bits = bits.max(stream.advance().bits() as f64);
        if step >= steps || bits > polynomial_bits(multiplicity, step) {
            return Some(bits / step);
        }
        work += stream.step_work();
        if work > TRIAL_STEP_WORK {
            break;
        }
    }
    None
}

/// Squares xᵏ until the size shows its law. Gives the bits of xⁿ, and the rate.
fn by_trial_squarings(coefficients: &[Int], n: &Int) -> (f64, f64) {
    let (k, target) = (coefficients.len(), float(n));
    let multiplicity = multiplicity(coefficients);
    // A root off the unit circle has log₂ρ ≥ 1/(4k), so it shows by this exponent (V. Dimitrov,
    // "A proof of the Schinzel–Zassenhaus conjecture on polynomials", 2019).
    let horizon = 4096.0 * k as f64 * (multiplicity + 8.0);
    let quotient = QuotientRing::new(BigIntegers::EXACT, coefficients);
    let (mut m, mut power) = (k as f64, quotient.x_power(&k.into()));
    loop {
        let before = max_bits(&power) as f64;
        power = quotient.square(power, false);
        m *= 2.0;
        let bits = max_bits(&power) as f64;
        let gain = (bits - before).max(0.0);
        let exponential = bits > polynomial_bits(multiplicity, m);
        if exponential || m >= target {
            let least_gain = if exponential { bits / 4.0 } else { 0.0 };
            let rate = 2.0 * gain.max(least_gain) / m;
            let doubles = exponential || gain > bits / 3.0;
            return (bits + rate * (target - m), if doubles { rate } else { 0.0 });
        } else if m > horizon {
            return (bits + gain * (n.bits() as f64 - m.log2()), 0.0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn estimate(coefficients: &[i64], n: u64) -> (f64, Vec<Int>) {
        let coefficients: Vec<Int> = coefficients.iter().map(|&c| c.into()).collect();
        (Growth::of(&coefficients, &n.into(), 1).bits, coefficients)
    }

    #[test]
    fn estimates_are_near_the_real_size() {
        let mut rng = fastrand::Rng::with_seed(12);
        for round in 0..200 {
            let least = if round % 2 == 0 { 0 } else { -2 };
            let c: Vec<i64> = (0..rng.usize(1..9)).map(|_| rng.i64(least..3)).collect();
            let (estimate, coefficients) = estimate(&c, 120_000);
            let power =
                QuotientRing::new(BigIntegers::EXACT, &coefficients).x_power(&120_000u32.into());
            let real = max_bits(&power) as f64;
            assert!(
                (estimate - real).abs() <= 0.2 * real + 20.0,
                "{c:?}: {estimate} for {real}"
            );
        }
    }

    #[test]
    fn roots_of_unity_are_told_from_the_slowest_known_growth() {
        for c in [
            &[3, -3, 1][..],
            &[0, -1],
            &[0, 0, 1],
            &[0, -2, 0, -1],
            &[1, 0],
        ] {
            assert!(estimate(c, 10u64.pow(18)).0 < 200.0, "{c:?}");
        }
        // Lehmer's polynomial, with ρ = 1.17628.
        let lehmer = estimate(&[-1, 0, 1, 1, 1, 1, 1, 0, -1, -1], 10u64.pow(18)).0;
        assert!((lehmer / 1e18 - 1.17628f64.log2()).abs() < 0.01);
    }

    #[test]
    fn a_late_large_coefficient_sets_the_rate() {
        let coefficients = [Int::ONE << 300, -(Int::ONE << 100_000u32)];
        let growth = Growth::of(&coefficients, &1000u32.into(), 1);
        assert!((growth.rate / 50_000.0 - 1.0).abs() < 0.01);
    }
}
