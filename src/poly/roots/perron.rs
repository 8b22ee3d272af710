//! The largest root of a recurrence whose coefficients are at least 0, or would be for −x.
//!
//! S(x) = Σ c_i·x⁻ⁱ falls for x > 0, so it is 1 at just one x. No root is larger in absolute value,
//! and those of the same size are simple. They are that x times the m-th roots of unity, where m is
//! the gcd of the places i with c_i ≠ 0 (Perron and Frobenius, for the companion matrix).

use num_traits::{Signed, Zero};

use super::interval::Interval;
use crate::arith::{Int, log2};
use crate::runtime::spend;

/// The bits that one step of Newton's iteration gains with a slope in floats, at the least.
const FLOAT_SLOPE_BITS: f64 = 24.0;

/// The bits of the root that floats are likely to find.
const FLOAT_ROOT_BITS: f64 = 48.0;

/// A nonzero coefficient.
#[derive(Clone)]
struct Tap {
    place: u64,
    magnitude: Int,
    /// log₂ of the magnitude.
    size: f64,
}

#[derive(Clone)]
pub struct PerronRoot {
    taps: Vec<Tap>,
    is_negative: bool,
    /// One over the absolute value, nearly.
    inverse: Interval,
    /// The bits of it that are likely to be right.
    known: f64,
    /// log₂ of the absolute value.
    size: f64,
    /// Σ i·c_i·x⁻ⁱ there, which is the rate at which log S falls with log x.
    slope: f64,
}

/// `x > 0` times 2^`exponent`.
fn from_float(x: f64, exponent: i64) -> Interval {
    let top = x.log2().floor();
    let mantissa = (x * (60.0 - top).exp2()) as u64;
    Interval::point(&mantissa.into(), exponent + top as i64 - 60, 64)
}

/// log₂ of the root, but at least 0, and the slope there, in floats. `logs` has (i, log₂c_i) for each
/// c_i ≠ 0.
///
/// log S is convex in log x and falls, so Newton's iteration rises to the root. It stops at a step
/// of `tolerance` times the result.
pub fn float_root(logs: &[(f64, f64)], tolerance: f64) -> (f64, f64) {
    let mut size = logs.iter().map(|(i, bits)| bits / i).fold(0.0, f64::max);
    loop {
        spend(10 * logs.len());
        let (mut sum, mut slope) = (0.0, 0.0);
        for (i, bits) in logs {
            let exponent = bits - i * size;
            if exponent > -80.0 {
                let term = exponent.exp2();
                (sum, slope) = (sum + term, slope + i * term);
            }
        }
        let step = (sum.log2() * sum / slope).max(0.0);
        size += step;
        if step <= tolerance * size {
            return (size, slope / sum);
        }
    }
}

impl PerronRoot {
    /// The root of a monic `f` with f(0) ≠ 0, if it has one and its coefficients have such signs.
    pub fn of(f: &[Int]) -> Option<Self> {
        let nonzero = || {
            (0u64..)
                .zip(f.iter().rev())
                .skip(1)
                .filter(|(_, a)| !a.is_zero())
        };
        let is_negative = [false, true].into_iter().find(|&flipped| {
            nonzero().all(|(place, a)| a.is_positive() == (flipped && place % 2 == 1))
        })?;
        let tap = |(place, a): (u64, &Int)| Tap {
            place,
            magnitude: a.abs(),
            size: log2(a),
        };
        let taps: Vec<Tap> = nonzero().map(tap).collect();
        let logs = Vec::from_iter(taps.iter().map(|tap| (tap.place as f64, tap.size)));
        let (size, slope) = (!taps.is_empty()).then(|| float_root(&logs, 1e-13))?;
        Some(Self {
            inverse: from_float((-size.fract()).exp2(), -(size as i64)),
            known: FLOAT_ROOT_BITS,
            taps,
            is_negative,
            size,
            slope,
        })
    }

    /// S(x), or Σ i·c_i·x⁻ⁱ if `weighted`, from 1/x. Terms below the precision count as an error.
    fn sum(&self, inverse: &Interval, weighted: bool, bits: u64) -> Interval {
        let (size, last) = (-inverse.sizes()[1], &self.taps[self.taps.len() - 1]);
        let least = -(bits as f64) - 2.0 * (last.place as f64).log2() - 2.0;
        let matters = |tap: &&Tap| tap.size - tap.place as f64 * size > least;
        let taps: Vec<&Tap> = self.taps.iter().filter(matters).collect();
        let mut sum = Interval::point(&Int::ZERO, 0, bits);
        for (i, tap) in taps.iter().enumerate().rev() {
            let gap = tap.place - i.checked_sub(1).map_or(0, |before| taps[before].place);
            let coefficient = match weighted {
                true => Interval::point(&(&tap.magnitude * tap.place), 0, bits),
                false => Interval::point(&tap.magnitude, 0, bits),
            };
            sum = match gap {
                1 => &(&sum + &coefficient) * inverse,
                _ => &(&sum + &coefficient) * &inverse.pow(&Int::from(gap)),
            };
        }
        sum.widened(-(bits as i64))
    }

    /// The root, to `accuracy` bits.
    pub fn enclose(&mut self, accuracy: u64) -> Interval {
        let place_bits = u64::from(self.taps[self.taps.len() - 1].place.ilog2());
        let spare = 2 * place_bits + 16;
        let mut known = self.known;
        loop {
            let bits = accuracy.min(2 * known as u64 + 16) + spare;
            let inverse = self.inverse.centre(bits);
            let sum = self.sum(&inverse, false, bits);
            let excess = &sum - &Interval::point(&Int::ONE, 0, bits);
            known = -excess.sizes()[1];
            if known >= accuracy as f64 + 1.0 {
                // log S falls at least as fast as log x rises, so the root lies between x and x·S(x).
                let x = inverse.recip();
                let root = x.hull(&(&x * &sum));
                self.known = self.known.max(known);
                return if self.is_negative { -&root } else { root };
            }
            // The step is small, so it needs only the bits that it adds.
            let step_bits = (bits as f64 - known).max(0.0) as u64 + spare;
            let short = inverse.shortened(step_bits);
            let slope = match known + 2.0 * FLOAT_SLOPE_BITS > accuracy as f64 {
                true => from_float(self.slope, 0),
                false => self.sum(&short, true, step_bits),
            };
            let step = &(&short * &excess.shortened(step_bits)) / &slope;
            self.inverse = &inverse - &step;
            known = (2.0 * known).max(FLOAT_ROOT_BITS);
        }
    }

    pub fn is_negative(&self) -> bool {
        self.is_negative
    }

    /// log₂ of the absolute value, roughly.
    pub fn size(&self) -> f64 {
        self.size
    }
}
