//! Coefficients that give place values, and how fast those grow.

use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::arith::{Int, Radix, brief, log2, max_bits};
use crate::poly::BigIntegers;
use crate::poly::roots::float_root;
use crate::runtime::{Error, Result, spend};
use crate::terms::{ExactTerms, Stream};

/// Coefficients a₁..a_k with a₁ ≥ 1, a_k ≥ 1 and none negative.
#[derive(Clone, Debug)]
pub struct Signature {
    pub coefficients: Vec<Int>,
    /// Each i with a_i ≠ 0, in increasing order.
    lags: Vec<usize>,
    /// log₂ of the dominant root α, rounded up: the bits that a place adds.
    pub rate: f64,
    /// The rate of the recurrence that has only the first two nonzero coefficients.
    early_rate: f64,
    /// The length of the largest coefficient.
    pub coefficient_bits: f64,
}

impl Signature {
    /// Checks the conditions of Theorem 3.2. Errors name `argument`.
    pub fn new(coefficients: Vec<Int>, argument: &'static str) -> Result<Self> {
        let refuse = |cause: String| Err(Error::invalid(argument, cause));
        if let Some(i) = coefficients.iter().position(Signed::is_negative) {
            let value = brief(&coefficients[i]);
            return refuse(format!(
                "no coefficient may be negative, got {value} at index {i}"
            ));
        }
        match &coefficients[..] {
            [] => return refuse("needs at least one coefficient".into()),
            [a, ..] if a.is_zero() => {
                return refuse("the first coefficient must be at least 1, got 0".into());
            }
            [.., a] if a.is_zero() => {
                return refuse("the last coefficient must be at least 1, got 0".into());
            }
            [a] if a.is_one() => {
                return refuse("with the one coefficient 1, the place values never grow".into());
            }
            _ => {}
        }
        let lags = (1..=coefficients.len()).filter(|i| !coefficients[i - 1].is_zero());
        let lags: Vec<usize> = lags.collect();
        let log = |&i: &usize| {
            spend(30);
            (i as f64, log2(&coefficients[i - 1]))
        };
        let logs: Vec<_> = lags.iter().map(log).collect();
        let rate = |logs| float_root(logs, 1e-9).0 * ROUNDING;
        Ok(Self {
            rate: rate(&logs),
            early_rate: rate(&logs[..logs.len().min(2)]),
            coefficient_bits: max_bits(&coefficients) as f64,
            coefficients,
            lags,
        })
    }

    pub fn order(&self) -> usize {
        self.coefficients.len()
    }

    pub fn nonzero_coefficients(&self) -> usize {
        self.lags.len()
    }

    /// The base, if the system is an ordinary one whose digits fit words.
    pub fn radix(&self) -> Option<Radix> {
        match &self.coefficients[..] {
            [base] => Radix::new(base.to_u64()?),
            _ => None,
        }
    }

    /// How many of the leading place values equal the next one. They are all 1.
    pub fn repeats(&self) -> usize {
        if self.coefficients[0].is_one() {
            self.lags[1] - 1
        } else {
            0
        }
    }

    /// The terms that follow `terms` under the recurrence. Zeros come before fewer than k terms.
    pub fn terms_after(&self, terms: &[Int]) -> Stream<BigIntegers> {
        Stream::after(BigIntegers::EXACT, &self.coefficients, terms)
    }

    /// The first `count` place values, or fewer if one is above `largest` and ends them.
    pub fn places_to(&self, largest: Option<&Int>, count: usize) -> Vec<Int> {
        let (mut places, mut values) = (Vec::new(), self.place_values(count));
        while places.len() < count && largest.is_none_or(|n| places.last() <= Some(n)) {
            let place: Int = values.advance().into();
            spend(20 + place.words() * self.lags.len().min(places.len()));
            places.push(place);
        }
        places
    }

    /// The place values, of which only the first `count` are right.
    pub fn place_values(&self, count: usize) -> ExactTerms {
        // Only the first `count` coefficients matter, and a stream's setup takes time for each.
        let order = count.clamp(1, self.order());
        let mut seed = vec![Int::ZERO; order];
        seed[order - 1] = Int::ONE;
        ExactTerms::from_window(&self.coefficients[..order], &seed).spaced(order - 1, 1)
    }

    /// A number of places, repeats included, that holds every number of `bits` bits.
    ///
    /// w_j ≥ α^(j−k+1), and leaving out coefficients only makes the place values smaller.
    pub fn length_bound(&self, bits: f64) -> f64 {
        let bound =
            |rate: f64, order: usize| (bits / rate * ROUNDING.powi(2)).ceil() + order as f64;
        let early_order = self.lags[self.lags.len().min(2) - 1];
        bound(self.rate, self.order()).min(bound(self.early_rate, early_order))
    }
}

/// A factor that covers the rounding errors in a rate.
const ROUNDING: f64 = 1.000_001;
