//! Bounds on all the terms of a stretch at once, from every root and its weights.
//!
//! With ρ the largest absolute value of a root, a(t)/ρᵗ is a sum of parts P(t)·qᵗ with |q| ≤ 1. On a
//! stretch, P is bounded by its differences at the start. The power of a positive q lies between its
//! values at the ends, and any other moves by at most |q − 1| of its size in a step.

use std::cmp::Ordering;

use super::complex_interval::ComplexInterval;
use super::poles::Transform;
use crate::arith::{Int, binomials};
use crate::poly::roots::{Interval, Spectrum};
use crate::runtime::Result;
use crate::terms::Recurrence;

/// A power below 2 to this is only known to be so small. That keeps exponents within a word.
const NEGLIGIBLE: i64 = -(1 << 40);

/// Σ C(t, i)·factors[i]·ratioᵗ.
struct RootPart {
    factors: Vec<ComplexInterval>,
    ratio: ComplexInterval,
    /// The absolute value of the ratio.
    size: Interval,
    is_positive: bool,
}

/// The power of a number between 0 and 1. `None` if it is negligible.
fn fading(base: &Interval, exponent: &Int, one: &Interval) -> Option<Interval> {
    (0..exponent.bits())
        .rev()
        .try_fold(one.clone(), |power, bit| {
            let square = &power * &power;
            let power = if exponent.bit(bit) {
                &square * base
            } else {
                square
            };
            (power.sizes()[1] > (NEGLIGIBLE - 1) as f64).then_some(power)
        })
}

impl RootPart {
    /// Holds the real part at each position from `first` to `first + width`.
    fn over(&self, first: &Int, width: &Int, accuracy: u64) -> Interval {
        let whole = |n: &Int| Interval::point(n, 0, accuracy);
        let (zero, one, m) = (whole(&Int::ZERO), whole(&Int::ONE), self.factors.len());
        let (at_first, at_width) = (
            Vec::from_iter(binomials(first.clone()).take(m)),
            Vec::from_iter(binomials(width.clone()).take(m)),
        );
        let difference = |i: usize| {
            let terms = self.factors[i + 1..].iter().zip(&at_first[1..]);
            terms.fold(self.factors[i].clone(), |sum, (factor, binomial)| {
                &sum + &factor.times(&whole(binomial))
            })
        };
        let polynomial = (1..m).fold(difference(0), |sum, i| {
            &sum + &difference(i).times(&zero.hull(&whole(&at_width[i])))
        });

        let either_sign = |z: &ComplexInterval, factor: &Interval| {
            let most = &z.absolute().unwrap_or_else(|| z.bound()) * factor;
            most.hull(&-&most)
        };
        let Some(power) = fading(&self.size, first, &one) else {
            return either_sign(
                &polynomial,
                &Interval::point(&Int::ONE, NEGLIGIBLE, accuracy),
            );
        };
        if self.is_positive {
            let fall = fading(&self.size, width, &one).unwrap_or(zero).hull(&one);
            return &(&polynomial.0[0] * &power) * &fall;
        }
        let drift = &(&self.ratio - &ComplexInterval([one, zero])).bound() * &whole(width);
        if drift.ceiling() > Int::ONE {
            return either_sign(&polynomial, &power);
        }
        let part = polynomial.times_power(&self.ratio, first);
        &part.0[0] + &either_sign(&part, &drift)
    }
}

pub struct Envelope {
    transform: Transform,
    spectrum: Spectrum,
    /// Those of all the roots, to `accuracy` bits.
    parts: Vec<RootPart>,
    accuracy: u64,
}

impl Envelope {
    /// That of a shortest recurrence that does not end in zeros.
    pub fn of(recurrence: &Recurrence) -> Result<Self> {
        let transform = Transform::of(recurrence);
        let mut envelope = Self {
            spectrum: Spectrum::new(&transform.denominator)?,
            transform,
            parts: Vec::new(),
            accuracy: 64,
        };
        envelope.sharpen();
        Ok(envelope)
    }

    /// Doubles the accuracy, at least.
    pub fn sharpen(&mut self) {
        self.parts = loop {
            self.accuracy *= 2;
            let radius = self.spectrum.radius(self.accuracy);
            let roots = 0..self.spectrum.roots().len();
            if let Some(parts) = roots.map(|i| self.part(i, &radius)).collect() {
                break parts;
            }
        };
    }

    fn part(&mut self, i: usize, radius: &Interval) -> Option<RootPart> {
        let root = ComplexInterval(self.spectrum.parts(i, self.accuracy));
        let found = &self.spectrum.roots()[i];
        let weights = (self.transform).complex_weights(&root, found.multiplicity, self.accuracy)?;
        let (ratio, mut factors) = (root.times(&radius.recip()), Vec::new());
        let size = ratio.absolute()?;
        for (i, weight) in weights.into_iter().rev().enumerate() {
            factors.push((0..i).fold(weight, |factor, _| &factor / &root));
        }
        Some(RootPart {
            is_positive: found.is_real() && root.0[0].sign() == Some(Ordering::Greater),
            factors,
            ratio,
            size,
        })
    }

    /// The sign of all the terms at the positions from `first` to `first + width`, if the bounds
    /// show that they have one, which is not 0.
    pub fn sign(&mut self, first: &Int, width: &Int) -> Option<Ordering> {
        while self.accuracy < 64 + 3 * (first + width).bits() {
            self.sharpen();
        }
        let parts = (self.parts.iter()).map(|part| part.over(first, width, self.accuracy));
        parts
            .reduce(|a, b| &a + &b)?
            .sign()
            .filter(|sign| sign.is_ne())
    }
}

#[cfg(test)]
mod tests {
    use num_traits::Zero;

    use super::*;
    use crate::poly::{BigIntegers, mul, recurrence_coefficients};
    use crate::recurrence::RationalRecurrence;
    use crate::terms::Stream;

    #[test]
    fn a_sign_that_is_shown_holds_on_the_whole_stretch() {
        // Close positive roots, roots with a small angle, negative roots, and ties.
        let factors: [&[i64]; 8] = [
            &[-20, 1],
            &[-21, 1],
            &[-19, 1],
            &[20, 1],
            &[401, -40, 1],
            &[400, -39, 1],
            &[400, -24, 1],
            &[-1, -1, 1],
        ];
        let (mut rng, mut shown, mut mixed) = (fastrand::Rng::with_seed(1), 0, 0);
        for _ in 0..200 {
            let mut f = vec![Int::ONE];
            for _ in 0..rng.usize(1..5) {
                let factor = Vec::from_iter(factors[rng.usize(..8)].iter().map(|&a| Int::from(a)));
                f = mul(&BigIntegers::EXACT, &f, &factor);
            }
            let rule = recurrence_coefficients(&f);
            let term = |t| Int::from(20).pow(t) * (30 + rng.i32(-40..3));
            let seed = Vec::from_iter((0..rule.len() as u64).map(term));
            let stream = Stream::new(BigIntegers::EXACT, &rule, seed.clone());
            let signs = Vec::from_iter(stream.take(500).map(|a| a.cmp(&Int::ZERO)));
            let source =
                RationalRecurrence::from(Recurrence::new(rule, Some(seed), Int::ZERO).unwrap());
            let shortest = source.minimal().unwrap();
            if shortest.scaled().last_coefficient().is_zero() {
                continue;
            }
            let mut envelope = Envelope::of(shortest.scaled()).unwrap();
            for _ in 0..60 {
                let (first, width) = (
                    rng.usize(..300) >> rng.u8(..5),
                    rng.usize(..200) >> rng.u8(..8),
                );
                let stretch = &signs[first..=first + width];
                mixed += usize::from(stretch.iter().any(|&sign| sign != stretch[0]));
                match envelope.sign(&first.into(), &width.into()) {
                    Some(sign) => {
                        assert!(
                            stretch.iter().all(|&s| s == sign),
                            "{source:?} {first} {width}"
                        );
                        shown += usize::from(width > 3);
                    }
                    None => assert!(width > 0 || stretch[0].is_eq(), "{source:?} {first}"),
                }
            }
        }
        assert!(shown > 1000 && mixed > 1000, "{shown} {mixed}");
    }
}
