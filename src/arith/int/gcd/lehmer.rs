//! Lehmer's algorithm: many steps of Euclid's are found from the leading words, and applied at once.
//!
//! D. H. Lehmer, "Euclid's algorithm for large numbers", American Mathematical Monthly 45 (1938).
//! The rule for when to stop is that of [`super::half_gcd`].

use super::pair::EuclidPair;
use crate::arith::Int;
use crate::arith::limbs::to_unsigned;
use crate::runtime::spend;

/// The matrix of some steps, as in [`EuclidPair`]. Each row sums to less than 2⁶³.
type Steps = [[u64; 2]; 2];

const NO_STEPS: Steps = [[1, 0], [0, 1]];

/// Takes steps that leave both numbers at least 2^`floor`, until the leading words give no more.
/// Returns whether it took any. It is quadratic.
pub fn reduce(pair: &mut EuclidPair, floor: u64) -> bool {
    let mut values = LimbColumns::new(&pair.values);
    let mut steps = values.next_steps(floor);
    if steps == NO_STEPS {
        return false;
    }
    let mut rows: Vec<LimbColumns> = pair.rows.iter().map(LimbColumns::new).collect();
    while steps != NO_STEPS {
        spend(200 + 4 * values.0.len());
        values.take(steps);
        for row in &mut rows {
            spend(4 * row.0.len());
            row.multiply(steps);
        }
        steps = values.next_steps(floor);
    }
    pair.values = values.integers();
    pair.rows = rows.iter().map(LimbColumns::integers).collect();
    true
}

/// The limbs of two natural numbers side by side, the lowest first. The last are not both zero.
struct LimbColumns(Vec<[u64; 2]>);

impl LimbColumns {
    fn new(values: &[Int; 2]) -> Self {
        let [mut a, mut b] = values.each_ref().map(Int::iter_u64_digits);
        let length = a.len().max(b.len());
        let column = |_| [a.next().unwrap_or(0), b.next().unwrap_or(0)];
        Self((0..length).map(column).collect())
    }

    fn integers(&self) -> [Int; 2] {
        [0, 1].map(|i| match self.0[..] {
            [only] => only[i].into(),
            _ => to_unsigned(&Vec::from_iter(self.0.iter().map(|column| column[i]))),
        })
    }

    /// The steps that the leading 128 bits decide, in two rounds of 64.
    fn next_steps(&self, floor: u64) -> Steps {
        let length = self.0.len();
        let column = |down: usize| length.checked_sub(down).map_or([0; 2], |i| self.0[i]);
        let (high, middle, low) = (column(1), column(2), column(3));
        let spare = (high[0] | high[1]).leading_zeros();
        let [a, b] = [0, 1].map(|i| {
            (u128::from(high[i]) << 64 | u128::from(middle[i])) << spare
                | u128::from(low[i]) << spare >> 64
        });
        let floor = leading_floor(floor, 64 * length as u64 - u64::from(spare), 128);
        let first = word_steps(a, b, floor);
        let [[p, q], [r, s]] = first.map(|row| row.map(u128::from));
        let second = word_steps(
            s.wrapping_mul(a).wrapping_sub(q.wrapping_mul(b)),
            p.wrapping_mul(b).wrapping_sub(r.wrapping_mul(a)),
            floor,
        );
        first.map(|[u, v]| [0, 1].map(|j| u * second[0][j] + v * second[1][j]))
    }

    /// Multiplies the numbers, as a column, by the inverse of `steps`.
    fn take(&mut self, [[p, q], [r, s]]: Steps) {
        let mut carries = [0i64; 2];
        for column in &mut self.0 {
            let [a, b] = *column;
            let first = wide(s, a) as i128 - wide(q, b) as i128 + i128::from(carries[0]);
            let second = wide(p, b) as i128 - wide(r, a) as i128 + i128::from(carries[1]);
            *column = [first as u64, second as u64];
            carries = [(first >> 64) as i64, (second >> 64) as i64];
        }
        self.0.pop_if(|top| *top == [0; 2]);
    }

    /// Multiplies the numbers, as a row, by `steps`.
    fn multiply(&mut self, [[p, q], [r, s]]: Steps) {
        let mut carries = [0u64; 2];
        for column in &mut self.0 {
            let [u, v] = *column;
            let first = wide(p, u) + wide(r, v) + u128::from(carries[0]);
            let second = wide(q, u) + wide(s, v) + u128::from(carries[1]);
            *column = [first as u64, second as u64];
            carries = [(first >> 64) as u64, (second >> 64) as u64];
        }
        if carries != [0; 2] {
            self.0.push(carries);
        }
    }
}

#[inline(always)]
fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// The floor for the leading `kept` bits of numbers of `bits` bits, which keeps those above `floor`.
fn leading_floor(floor: u64, bits: u64, kept: u64) -> u64 {
    (floor + 1 + kept).saturating_sub(bits).max(kept / 2 + 1)
}

/// The steps that the leading 64 bits decide, and that leave both numbers at least 2^`floor`.
#[inline]
fn word_steps(a: u128, b: u128, floor: u64) -> Steps {
    let spare = (a | b).leading_zeros();
    let [mut a, mut b] = [a, b].map(|n| (n << spare >> 64) as u64);
    let floor = leading_floor(floor, 128 - u64::from(spare), 64);
    if floor >= 64 || a.min(b) >> floor == 0 {
        return NO_STEPS;
    }
    let least = 1 << floor;
    let [[mut p, mut q], [mut r, mut s]] = NO_STEPS;
    while a.abs_diff(b) >= least {
        if a > b {
            let quotient = (a - least) / b;
            a = (a - least) % b + least;
            (q, s) = (q + quotient * p, s + quotient * r);
        }
        let quotient = (b - least) / a;
        b = (b - least) % a + least;
        (p, r) = (p + quotient * q, r + quotient * s);
    }
    [[p, q], [r, s]]
}
