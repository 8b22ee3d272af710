//! The choice between steps and a power of x, from the sizes of the terms.
//!
//! The work of each is known only within a small factor. That is enough to choose, and to refuse
//! what is far out of reach. The meter counts what is really done.

use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::growth::{Growth, float};
use super::power::squaring;
use super::request::TermsRequest;
use crate::arith::thresholds::poly::SHORTEST_BLOCK;
use crate::arith::thresholds::terms::{FALLBACK_SLOWDOWN, FULL_RESIDUE_BITS};
use crate::arith::{Int, div_work, log2, mul_work, uneven_mul_work};
use crate::poly::block_length;
use crate::runtime::{Limit, Result, afford};

/// The share of a method's expected work that is taken as a floor under its real work.
const FLOOR_SHARE: f64 = 0.25;

/// The least and the most memory that computing a power of x takes, over the size of the power.
const LEAST_SCRATCH: f64 = 3.0;
const MOST_SCRATCH: f64 = 12.0;

/// How the terms at some position are reached from the seed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    Steps,
    Power,
}

/// The least memory and the expected word operations of a method.
#[derive(Clone, Copy, Debug, Default)]
pub struct Needs {
    pub bytes: f64,
    pub work: f64,
}

impl Needs {
    /// Refuses a request whose method, with a result of `result_bytes`, can't fit the limits.
    pub fn afford(self, result_bytes: f64, request: TermsRequest<'_>) -> Result<()> {
        let work = FLOOR_SHARE * self.work + result_bytes / 8.0;
        afford(self.bytes.max(result_bytes), work, request)
    }
}

/// The word operations in a product of two integers. A long one also waits for memory.
pub fn product_work(a_bits: f64, b_bits: f64) -> f64 {
    2.5 * uneven_mul_work(a_bits, b_bits) - 20.0
}

/// The same for two polynomials, each with `length` integer coefficients of `bits` bits.
pub fn polynomial_product_work(length: f64, bits: f64) -> f64 {
    // Long polynomials are packed into integers, in slots that fit the product's coefficients.
    let packed = length * (2.0 * bits + 64.0);
    120.0 * length + product_work(packed, packed).min(length * length * product_work(bits, bits))
}

/// The coefficients that are not zero, as far as the work of a step depends on them.
#[derive(Clone, Copy)]
pub struct Taps {
    count: f64,
    /// The share of them that are not ±1, and so cost a product, and the mean bits of those.
    product_share: f64,
    mean_bits: f64,
}

impl Taps {
    /// `bits` gives the size of each coefficient.
    pub fn new(bits: impl Iterator<Item = f64>) -> Self {
        let (mut count, mut products, mut total) = (0.0f64, 0.0f64, 0.0);
        for bits in bits.filter(|&bits| bits > 0.0) {
            count += 1.0;
            if bits > 1.0 {
                (products, total) = (products + 1.0, total + bits);
            }
        }
        Self {
            count,
            product_share: products / count.max(1.0),
            mean_bits: total / products.max(1.0),
        }
    }

    /// The same, where only the first `count` meet a term that is not zero.
    pub fn at_most(self, count: f64) -> Self {
        Self {
            count: self.count.min(count),
            ..self
        }
    }

    /// The word operations in one exact step between terms of `bits` bits.
    pub fn step_work(self, bits: f64) -> f64 {
        let bits = bits.min(1e100);
        let product = self.product_share * product_work(self.mean_bits, bits);
        20.0 + self.count * (6.0 + bits / 50.0 + product)
    }
}

/// The gcd g of the t with c_t ≠ 0. The sequence is g sequences taken in turns, its *classes*.
pub fn stride(coefficients: &[Int]) -> usize {
    let mut stride = 0usize;
    for (t, c) in (1..).zip(coefficients) {
        stride = if c.is_zero() { stride } else { stride.gcd(&t) };
        if stride == 1 {
            break;
        }
    }
    stride
}

/// The sizes of one sequence's terms up to some position, and the work of reaching them.
pub struct Planner {
    order: f64,
    taps: Taps,
    /// Whether the order and the coefficients are about small enough for [`squaring`].
    has_tables: bool,
    /// The bits of the modulus, if there is one.
    modulus_bits: Option<f64>,
    /// The size of the last exact power. `None` where the residues are all of full size.
    growth: Option<Growth>,
    /// The most bits in a value of the seed, and how many values follow its leading zeros.
    seed_bits: f64,
    live: f64,
    /// The share of the terms that are not bound to be zero: a class whose seed is zero stays so.
    pub density: f64,
}

impl Planner {
    /// For positions up to `last`, and a caller that holds that many `copies` of a term's size.
    /// The seed is empty where only powers of x are wanted.
    pub fn new(
        coefficients: &[Int],
        seed: &[Int],
        modulus: Option<&Int>,
        (last, copies): (&Int, usize),
    ) -> Self {
        let (k, modulus_bits) = (coefficients.len(), modulus.map(|m| m.bits() as f64));
        let bits = |n: &Int| match modulus_bits {
            Some(full) if n.is_negative() => full,
            full => (n.bits() as f64).min(full.unwrap_or(f64::INFINITY)),
        };
        // With no negative coefficient, a residue is no larger than the exact value.
        let is_full = |bits| bits <= FULL_RESIDUE_BITS || coefficients.iter().any(Int::is_negative);
        let growth = match modulus_bits {
            Some(bits) if is_full(bits) => None,
            _ => Some(Growth::of(coefficients, last, copies)),
        };
        let classes = stride(coefficients).min(seed.len());
        let is_live = |&i: &usize| seed[i..].iter().step_by(classes).any(|a| !a.is_zero());
        Self {
            order: k as f64,
            taps: Taps::new(coefficients.iter().map(bits)),
            has_tables: modulus.is_none() && squaring::may_suit(coefficients),
            modulus_bits,
            growth,
            seed_bits: seed.iter().map(bits).fold(0.0, f64::max),
            live: seed.iter().skip_while(|a| a.is_zero()).count() as f64,
            density: (0..classes).filter(is_live).count() as f64 / classes.max(1) as f64,
        }
    }

    fn is_modulo_a_word(&self) -> bool {
        self.modulus_bits.is_some_and(|bits| bits <= 64.0)
    }

    fn capped(&self, bits: f64) -> f64 {
        self.modulus_bits.map_or(bits, |full| full.min(bits))
    }

    fn exact_power_bits(&self, position: &Int) -> f64 {
        (self.growth).map_or(f64::INFINITY, |growth| growth.bits_at(position))
    }

    /// The bits of the largest coefficient of x to the power `position`.
    pub fn power_bits(&self, position: &Int) -> f64 {
        self.capped(self.exact_power_bits(position))
    }

    /// The bits of the term at `position`.
    pub fn term_bits(&self, position: &Int) -> f64 {
        self.capped(self.exact_power_bits(position) + self.seed_bits)
    }

    /// The bits that a term gains at each step, or 0 if the growth is not exponential.
    pub fn rate(&self) -> f64 {
        self.growth.map_or(0.0, |growth| growth.rate)
    }

    fn step_work(&self, taps: Taps, bits: f64) -> f64 {
        match self.modulus_bits {
            _ if self.is_modulo_a_word() => 18.0 + 1.5 * taps.count,
            Some(full) => taps.step_work(bits) / 2.0 + div_work(bits + taps.mean_bits, full),
            None => taps.step_work(self.density * bits),
        }
    }

    /// The word operations in a product of two polynomials of this length, exact or of residues.
    pub fn polynomial_work(&self, length: f64, bits: f64) -> f64 {
        if self.is_modulo_a_word() {
            return (0.7 * length * length + 16.0 * length).min(500.0 + 25.0 * length);
        }
        let reducing = |full: f64| 2.0 * length * div_work(2.0 * bits, full.min(2.0 * bits));
        polynomial_product_work(length, bits) + self.modulus_bits.map_or(0.0, reducing)
    }

    /// The work of `count` further residues in blocks, unless that method doesn't apply.
    fn blocks_work(&self, count: f64) -> Option<f64> {
        let full =
            (self.modulus_bits).filter(|_| (SHORTEST_BLOCK as f64..1e15).contains(&count))?;
        let length = block_length(self.order as usize, full as u64, count as usize) as f64;
        let [excess, block] =
            [self.order, (self.order + length) / 2.0].map(|n| self.polynomial_work(n, full));
        Some(2.0 * block + (count / length).ceil() * (excess + block))
    }

    /// Whether `count` further residues of `bits` bits come quicker in blocks than one by one.
    pub fn prefers_blocks(&self, count: f64, bits: f64) -> bool {
        (self.blocks_work(count)).is_some_and(|work| work < count * self.step_work(self.taps, bits))
    }

    /// The work of `count` further terms of about `bits` bits, by the quicker of those ways.
    pub fn run_work(&self, count: f64, bits: f64) -> f64 {
        let stepping = count * self.step_work(self.taps, bits);
        stepping.min(self.blocks_work(count).unwrap_or(stepping))
    }

    /// The work of a squaring whose result has coefficients of `bits` bits, with its reduction.
    fn squaring_work(&self, bits: f64) -> f64 {
        let k = self.order;
        if self.is_modulo_a_word() {
            return 10.0 + (1.5 * k * k).min(4.0 * k * (k + 1.0).log2());
        } else if self.has_tables {
            return k * k + 2.5 * mul_work(k * bits / 1.6);
        }
        // A dense rule divides by a series, whose k terms grow as the sequence does.
        let series_bits = self.capped(k * self.rate());
        let is_exact = self.modulus_bits.is_none();
        let factor_bits = |bits: f64| if is_exact { bits / 2.0 } else { bits };
        let by_series = 2.0 * self.polynomial_work(k, factor_bits(self.capped(bits + series_bits)));
        self.polynomial_work(k, factor_bits(bits))
            + by_series.min(k * self.step_work(self.taps, bits))
    }

    /// What x to the power `position` needs.
    pub fn power(&self, position: &Int) -> Needs {
        let (k, bits) = (self.order, self.power_bits(position));
        if self.modulus_bits.is_none() && self.growth.is_some_and(|growth| growth.is_binomial) {
            return Needs {
                bytes: LEAST_SCRATCH * bits / 8.0,
                work: 100.0 * k * k + (k + 1.0).log2() * product_work(bits / 2.0, bits / 2.0),
            };
        }
        // Powers below xᵏ are written down.
        let squarings = (log2(position) - k.log2() + 1.0).max(0.0).floor();
        let mut long = squarings;
        if self.rate() > 0.0 {
            // While the sizes double, all the squarings cost as much as two of the last. Residues
            // stop doubling at the size of the modulus.
            let at_full_size = log2(position) + (self.rate() / bits).log2();
            long = long.min(2.0 + at_full_size.max(0.0));
        }
        let short = match squarings - long {
            0.0 => 0.0,
            count => count * self.squaring_work(0.0).min(self.squaring_work(bits) / 8.0),
        };
        Needs {
            bytes: LEAST_SCRATCH * k * bits / 8.0,
            work: 40.0 * k + long * self.squaring_work(bits) + short,
        }
    }

    /// The steps from the seed to `position`. The seed's own terms take none.
    pub fn steps_to(&self, position: &Int) -> f64 {
        (float(position) + 1.0 - self.order).max(0.0)
    }

    /// The quicker route to the term at `position`, and what it needs.
    pub fn route(&self, position: &Int) -> (Route, Needs) {
        let power = self.power(position);
        if position.to_usize().is_none() {
            return (Route::Power, power);
        }
        let steps = self.steps_to(position);
        let mean_bits = match self.modulus_bits {
            None => self.seed_bits + self.power_bits(position) / 2.0,
            Some(_) => self.term_bits(position),
        };
        let step = self.step_work(self.taps.at_most(self.live + steps), mean_bits);
        let work = 40.0 * self.order + steps * step;
        let may_not_fit = power.bytes * (MOST_SCRATCH / LEAST_SCRATCH) > Limit::Memory.get() as f64;
        if work <= power.work * if may_not_fit { FALLBACK_SLOWDOWN } else { 1.0 } {
            (Route::Steps, Needs { bytes: 0.0, work })
        } else {
            (Route::Power, power)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn route(coefficients: &[Int], modulus: Option<u64>, position: u64) -> Route {
        let (seed, position) = (vec![Int::ONE; coefficients.len()], position.into());
        let modulus = modulus.map(Int::from);
        let planner = Planner::new(coefficients, &seed, modulus.as_ref(), (&position, 1));
        planner.route(&position).0
    }

    #[test]
    fn near_terms_are_stepped_to_and_far_ones_are_not() {
        for (order, modulus) in [(2, None), (100, None), (20, Some(7)), (5000, Some(7))] {
            let ones = vec![Int::ONE; order];
            assert_eq!(route(&ones, modulus, order as u64), Route::Steps);
            assert_eq!(route(&ones, modulus, 1_000_000), Route::Power);
        }
    }
}
