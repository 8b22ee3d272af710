//! The exact terms of a recurrence with a few coefficients that fit words, with no allocation each.
//!
//! The last k terms are kept in two's complement at one width, with room above for the next sum. So
//! a step is one pass for each coefficient, and has no sign or length to track.

use std::collections::VecDeque;

use num_traits::ToPrimitive;
use smallvec::SmallVec;

use crate::arith::limbs::{self, LimbView, negate};
use crate::arith::thresholds::terms::LIMB_STREAM_ORDER;
use crate::arith::{Int, max_bits, natural};
use crate::runtime::spend;

/// The endless sequence from k given terms on.
pub struct LimbStream {
    /// Each lag t whose coefficient is not zero, with that coefficient.
    taps: SmallVec<[(usize, i64); 4]>,
    order: usize,
    /// The bits of the sum of the coefficients' magnitudes. Each term leaves as many unused.
    headroom: u32,
    /// The window while its terms fit, as a ring whose length is a power of two.
    narrow: SmallVec<[i128; 4]>,
    /// The place in that ring after the newest term.
    end: usize,
    /// The window after that, the oldest term first. Until then it is empty.
    wide: VecDeque<Vec<u64>>,
    /// How many of the window's terms are still to be yielded.
    waiting: usize,
    /// The magnitude of the term that is lent, and the memory of the next wide term.
    pair: [u64; 2],
    spare: Vec<u64>,
}

impl LimbStream {
    /// The sequence that starts with `seed`, which has one term for each of the k ≥ 1 coefficients,
    /// unless those are too many or too large.
    #[inline]
    pub fn new(coefficients: &[Int], seed: &[Int]) -> Option<Self> {
        let (order, mut taps, mut total) = (coefficients.len(), SmallVec::new(), 0i64);
        if order > LIMB_STREAM_ORDER {
            return None;
        }
        for (lag, coefficient) in (1..).zip(coefficients) {
            let coefficient = coefficient.to_i64()?;
            total = total.checked_add(coefficient.checked_abs()?)?;
            if coefficient != 0 {
                taps.push((lag, coefficient));
            }
        }
        let mut stream = Self {
            taps,
            order,
            headroom: i64::BITS - total.leading_zeros(),
            narrow: SmallVec::from_elem(0, order.next_power_of_two()),
            end: order,
            wide: VecDeque::new(),
            waiting: order,
            pair: [0; 2],
            spare: Vec::new(),
        };
        let bits = max_bits(seed) + u64::from(stream.headroom) + 1;
        if bits <= 128 {
            for (slot, term) in stream.narrow.iter_mut().zip(seed) {
                *slot = term.to_i128()?;
            }
        } else {
            let width = bits.div_ceil(64) as usize;
            stream.wide = seed.iter().map(|n| limbs::signed(n, width)).collect();
        }
        Some(stream)
    }

    /// The same for the seed 0, …, 0, 1.
    pub fn from_unit(coefficients: &[Int]) -> Option<Self> {
        let mut stream = Self::new(coefficients, &[])?;
        stream.narrow[stream.order - 1] = 1;
        Some(stream)
    }

    /// The limbs in each term of the window.
    #[inline]
    pub fn width(&self) -> usize {
        self.wide.back().map_or(2, Vec::len)
    }

    /// The word operations in the next step.
    #[inline]
    pub fn step_work(&self) -> usize {
        (self.taps.len() + 1) * (self.width() + 2)
    }

    /// Skips one term. An interrupt leaves the stream where it was.
    #[inline(always)]
    pub fn skip(&mut self) {
        if self.waiting > 0 {
            self.waiting -= 1;
        } else if self.wide.is_empty() {
            self.narrow_step();
        } else {
            self.wide_step();
        }
    }

    /// Lends the next term.
    #[inline(always)]
    pub fn advance(&mut self) -> LimbView<'_> {
        self.skip();
        if self.wide.is_empty() {
            let term = self.narrow[(self.end - 1 - self.waiting) & (self.narrow.len() - 1)];
            let magnitude = term.unsigned_abs();
            self.pair = [magnitude as u64, (magnitude >> 64) as u64];
            return LimbView::new(term < 0, &self.pair);
        }
        let term = &self.wide[self.order - 1 - self.waiting];
        if extension(term) == 0 {
            return LimbView::new(false, term);
        }
        self.spare.clone_from(term);
        negate(&mut self.spare);
        LimbView::new(true, &self.spare)
    }

    #[inline(always)]
    fn is_crowded(&self, top: u64) -> bool {
        (top as i64) << self.headroom >> self.headroom != top as i64
    }

    #[inline(always)]
    fn narrow_step(&mut self) {
        let (ring, mut term) = (&mut self.narrow[..], 0);
        let mask = ring.len() - 1;
        for &(lag, coefficient) in self.taps.iter().rev() {
            term += ring[(self.end - lag) & mask] * i128::from(coefficient);
        }
        ring[self.end & mask] = term;
        self.end = (self.end & mask) + mask + 2;
        if self.is_crowded((term >> 64) as u64) {
            self.leave_narrow();
        }
    }

    #[cold]
    fn leave_narrow(&mut self) {
        let term = |place: usize| {
            let term = self.narrow[place & (self.narrow.len() - 1)];
            let mut limbs = Vec::with_capacity(16);
            limbs.extend([term as u64, (term >> 64) as u64, (term >> 127) as u64]);
            limbs
        };
        self.wide = (self.end - self.order..self.end).map(term).collect();
    }

    fn wide_step(&mut self) {
        let (width, sum) = (self.width(), &mut self.spare);
        spend(width);
        sum.resize(width, 0);
        let term = |lag: usize| &self.wide[self.order - lag][..];
        let mut rest = &self.taps[..];
        match *rest {
            [(a, 1), (b, 1), ..] => {
                natural::write_sum::<false>(sum, term(a), term(b));
                rest = &rest[2..];
            }
            [(a, 1), ..] => {
                sum.copy_from_slice(term(a));
                rest = &rest[1..];
            }
            _ => sum.fill(0),
        }
        // Carries out of the top are dropped, as two's complement asks.
        for &(lag, coefficient) in rest {
            spend(width);
            natural::add_signed_multiple(sum, term(lag), coefficient);
        }
        let (top, may_shrink) = (sum[width - 1], is_loose(sum));
        let oldest = self.wide.pop_front().unwrap_or_default();
        self.wide.push_back(std::mem::replace(sum, oldest));
        if self.is_crowded(top) {
            for term in &mut self.wide {
                if term.len() == term.capacity() {
                    term.reserve_exact(16 + width / 8);
                }
                term.push(extension(term));
            }
        } else if may_shrink {
            while self.wide.iter().all(|term| is_loose(term)) {
                self.wide.iter_mut().for_each(|term| _ = term.pop());
            }
        }
    }
}

/// The limb that would continue `term` upwards.
#[inline]
fn extension(term: &[u64]) -> u64 {
    (term[term.len() - 1] as i64 >> 63) as u64
}

/// Whether `term` would have room to spare even without its top limb.
#[inline]
fn is_loose(term: &[u64]) -> bool {
    matches!(*term, [_, .., below, top] if below == top && top == extension(term))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::testing::signed;

    fn check(coefficients: &[Int], mut terms: Vec<Int>, count: usize) -> LimbStream {
        let mut stream = LimbStream::new(coefficients, &terms).unwrap();
        for i in 0..count {
            let next = coefficients.iter().zip(terms.iter().rev());
            terms.push(next.map(|(c, a)| c * a).sum());
            assert_eq!(Int::from(stream.advance()), terms[i], "{coefficients:?}");
        }
        stream
    }

    #[test]
    fn terms_match_the_definition_at_every_width() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..1500 {
            let order = [1, 2, 3, 4, 5, 9, LIMB_STREAM_ORDER][round % 7];
            let mut values = |most: u64| -> Vec<Int> {
                let bits = Vec::from_iter((0..order).map(|_| rng.u64(0..=most)));
                bits.into_iter()
                    .map(|bits| signed(&mut rng, bits))
                    .collect()
            };
            let coefficients = values([1, 2, 5, 63 - u64::from(order.ilog2() + 1)][round % 4]);
            check(
                &coefficients,
                values([1, 64, 126, 130, 400][round % 5]),
                150,
            );
        }
        for largest in [i64::MAX, -i64::MAX] {
            for bits in [0, 63, 64, 127, 128] {
                let power: Int = Int::ONE << bits;
                for seed in [-power.clone(), &power - 1, power] {
                    check(&[largest.into()], vec![seed], 70);
                }
            }
        }
    }

    #[test]
    fn the_window_shrinks_with_its_terms() {
        let seed = vec![Int::ONE, -(Int::ONE << 9000u32)];
        assert_eq!(check(&[Int::ZERO; 2], seed, 6).width(), 2);
    }

    #[test]
    fn large_rules_are_refused() {
        let ones = vec![Int::ONE; LIMB_STREAM_ORDER + 1];
        assert!(LimbStream::new(&ones, &ones).is_none());
        assert!(LimbStream::new(&[i64::MAX.into(), Int::ONE], &ones[..2]).is_none());
        assert!(LimbStream::new(&[i64::MIN.into()], &ones[..1]).is_none());
    }
}
