//! Integers times powers of the dominant root α, rounded exactly.

use std::cmp::Ordering;

use num_integer::Integer;
use num_traits::{Signed, Zero};

use crate::arith::{Int, max_bits};
use crate::poly::roots::{LargestRoots, Leader, dominant};
use crate::poly::{characteristic, radical};
use crate::runtime::{Error, Result, afford, int_bytes};

/// The binary places of the first enclosure.
const FIRST_PLACES: u64 = 64;

#[derive(Clone)]
pub struct DominantRoot {
    largest: LargestRoots,
    leader: Leader,
    is_negative: bool,
    /// |α|, if it is an integer. Then the enclosures are exact.
    whole: Option<Int>,
    /// The binary places of the numbers in `powers`.
    places: u64,
    /// A lower and an upper bound on each of |α|¹ to |α|ᵏ⁻¹.
    powers: Vec<[Int; 2]>,
}

/// Whether g(c + y) is y times a polynomial in y with no negative coefficient.
fn is_largest_root(mut g: Vec<Int>, c: &Int) -> bool {
    (0..g.len()).all(|low| {
        for i in (low + 1..g.len()).rev() {
            let carried = &g[i] * c;
            g[i - 1] += carried;
        }
        g[low].is_zero() || (low > 0 && g[low].is_positive())
    })
}

impl DominantRoot {
    /// Refuses coefficients with no single largest root, or with one that is ±1. There are at least
    /// two, and the last is not 0.
    pub fn new(coefficients: &[Int]) -> Result<Self> {
        let needed = "decoding by trial needs a dominant root beyond ±1, for its ratios";
        let f = characteristic(coefficients);
        let (mut largest, leader) = dominant(&f).map_err(|e| match e {
            _ if e.is_invalid() => e.explain(needed),
            _ => e,
        })?;
        let is_negative = largest.value(leader, 8).sign() == Some(Ordering::Less);
        // It has each root once, negated if α < 0.
        let mut g = radical(&f);
        if is_negative {
            for coefficient in g.iter_mut().rev().skip(1).step_by(2) {
                *coefficient = -&*coefficient;
            }
        }
        // The roots' product is a nonzero integer, so a dominant root of size 1 is the only root.
        if g == [-Int::ONE, Int::ONE] {
            let cause = format!("every root is {}", if is_negative { -1 } else { 1 });
            return Err(Error::invalid("coefficients", cause).explain(needed));
        }
        let mut root = Self {
            largest,
            leader,
            is_negative,
            whole: None,
            places: 0,
            powers: vec![[Int::ZERO; 2]; coefficients.len() - 1],
        };
        root.enclose(FIRST_PLACES)?;
        let floor = &root.powers[0][1] >> FIRST_PLACES;
        if is_largest_root(g, &floor) {
            root.whole = Some(floor);
            root.enclose(FIRST_PLACES)?;
        }
        Ok(root)
    }

    /// Bounds the powers anew, to so many binary `places`.
    fn enclose(&mut self, places: u64) -> Result<()> {
        let (count, accuracy) = (self.powers.len(), places + self.largest.size() as u64 + 2);
        afford(
            8.0 * count as f64 * int_bytes((count as u64 * accuracy) as f64),
            0.0,
            "E: the dominant root, to as many digits as these entries need,",
        )?;
        let [low, high] = match &self.whole {
            Some(whole) => [(); 2].map(|()| whole << places),
            None => (self.largest.value(self.leader, accuracy).abs()).ends(-(places as i64)),
        };
        let slack = usize::from(self.whole.is_none());
        let next = |[below, above]: &[Int; 2]| {
            let product = |power, root| (power * root) >> places;
            Some([product(below, &low), product(above, &high) + slack])
        };
        let first = [low.clone(), high.clone()];
        self.powers = std::iter::successors(Some(first), next)
            .take(count)
            .collect();
        self.places = places;
        Ok(())
    }

    /// The bits before the point in |α|.
    pub fn whole_bits(&self) -> u64 {
        max_bits([&self.powers[0][1]]).saturating_sub(self.places)
    }

    /// The integer nearest to x·α^`exponent`, for 0 < |`exponent`| < k. A half rounds up.
    ///
    /// A rational power of α makes α an integer. So any other product with x ≠ 0 is irrational, and
    /// enough places part it from the nearest half.
    pub fn scale(&mut self, x: &Int, exponent: isize) -> Result<Int> {
        let negated = self.is_negative && exponent.is_odd();
        let twice = x * if negated { -2 } else { 2 };
        loop {
            let rounded = |power: &Int| {
                let doubled = if exponent > 0 {
                    (&twice * power) >> self.places
                } else {
                    Int::div_floor(&(&twice << self.places), power)
                };
                (doubled + 1u8) >> 1u8
            };
            let [one, other] = self.powers[exponent.unsigned_abs() - 1]
                .each_ref()
                .map(rounded);
            if one == other {
                return Ok(one);
            }
            self.enclose(2 * self.places)?;
        }
    }
}
