//! Sums of products modulo a number of several limbs, odd or even, with one reduction for each sum.
//!
//! Products are added column by column, with no carry between columns (P. G. Comba, "Exponentiation
//! cryptosystems on the IBM PC", 1990). The sum is reduced by Barrett's method (Brent and
//! Zimmermann, *Modern Computer Arithmetic*, section 2.4.1), so residues need no special form.
//!
//! A parameter `N` is the number of limbs, for code that is unrolled, or [`ANY_LENGTH`].

use smallvec::{SmallVec, smallvec};

use super::natural;
use crate::arith::Int;
use crate::arith::thresholds::wide_modulus::{MAX_LIMBS, WHOLE_PRODUCT_CUTOFF};

/// The `N` of code that serves every length.
pub const ANY_LENGTH: usize = 0;

/// The largest `N`.
pub const MAX_UNROLLED: usize = 4;

/// The sum of the products of limbs that have one place value.
#[derive(Clone, Copy, Default)]
struct Column {
    low: u128,
    high: u64,
}

impl Column {
    #[inline(always)]
    fn add(&mut self, value: u128) {
        let (low, carry) = self.low.overflowing_add(value);
        (self.low, self.high) = (low, self.high.wrapping_add(carry.into()));
    }

    /// Adds column `place` of a·b.
    #[inline(always)]
    fn add_products(&mut self, a: &[u64], b: &[u64], place: usize) {
        let first = (place + 1).saturating_sub(b.len()).min(a.len());
        let b = &b[..b.len().min(place + 1 - first)];
        for (&a, &b) in a[first..].iter().zip(b.iter().rev()) {
            self.add(u128::from(a) * u128::from(b));
        }
    }

    /// Removes the lowest limb, which leaves the carry into the next column.
    #[inline(always)]
    fn pop(&mut self) -> u64 {
        let limb = self.low as u64;
        (self.low, self.high) = (self.low >> 64 | u128::from(self.high) << 64, 0);
        limb
    }
}

/// `limbs` without the zeros at the top. Unrolled code keeps them.
#[inline(always)]
fn significant<const N: usize>(limbs: &[u64]) -> &[u64] {
    if N == ANY_LENGTH {
        natural::trimmed(limbs)
    } else {
        limbs
    }
}

/// `a −= b` as far as the shorter goes, in a loop that unrolls. Returns the borrow.
#[inline(always)]
fn subtract(a: &mut [u64], b: &[u64]) -> bool {
    let mut borrow = false;
    for (a, &b) in a.iter_mut().zip(b) {
        let (difference, first) = a.overflowing_sub(b);
        let (difference, second) = difference.overflowing_sub(borrow.into());
        (*a, borrow) = (difference, first | second);
    }
    borrow
}

/// A modulus m of n limbs. Residues are in `0..m`, and have n limbs too.
#[derive(Debug)]
pub struct WideModulus {
    limbs: Vec<u64>,
    /// ⌊(2^(64·(2n + 1)) − 1)/m⌋, in n + 2 limbs.
    reciprocal: Vec<u64>,
}

impl WideModulus {
    /// Whether `modulus` is short enough for this method.
    pub fn suits(modulus: &Int) -> bool {
        modulus.bits() <= 64 * MAX_LIMBS as u64
    }

    /// For any `modulus ≥ 1`.
    pub fn new(modulus: &Int) -> Self {
        let limbs = modulus.as_biguint().to_u64_digits();
        let all_ones = (Int::ONE << (64 * (2 * limbs.len() + 1))) - 1u8;
        let mut reciprocal = all_ones.div_floor(modulus).to_limbs();
        reciprocal.resize(limbs.len() + 2, 0);
        Self { limbs, reciprocal }
    }

    /// The number of limbs.
    #[inline(always)]
    pub fn length<const N: usize>(&self) -> usize {
        if N == ANY_LENGTH { self.limbs.len() } else { N }
    }

    /// Writes m − `residue`, which is m itself for 0. That may still be a factor in a sum.
    #[inline(always)]
    pub fn negate(&self, residue: &[u64], negated: &mut [u64]) {
        negated.copy_from_slice(&self.limbs[..residue.len()]);
        subtract(negated, residue);
    }

    /// Reduces the 2n + 1 limbs of `x`, and leaves the residue in the first n. `quotient` is room
    /// for n + 1 limbs.
    #[inline(always)]
    fn reduce<const N: usize>(&self, x: &mut [u64], quotient: &mut [u64]) {
        let n = self.length::<N>();
        let (modulus, reciprocal) = (&self.limbs[..n], &self.reciprocal[..n + 2]);
        // The quotient is top·reciprocal from limb n + 2 on, give or take 4. The columns below n
        // carry less than 1 into it, and the remainder depends only on its first n + 1 limbs.
        let top = significant::<N>(&x[n - 1..2 * n + 1]);
        let quotient = &mut quotient[..top.len().min(n + 1)];
        let mut sum = Column::default();
        for place in n..n + 2 {
            sum.add_products(top, reciprocal, place);
            sum.pop();
        }
        for (place, limb) in (n + 2..).zip(quotient.iter_mut()) {
            sum.add_products(top, reciprocal, place);
            *limb = sum.pop();
        }
        let (mut sum, quotient) = (Column::default(), significant::<N>(quotient));
        for (place, limb) in x[..=n].iter_mut().enumerate() {
            sum.add_products(quotient, modulus, place);
            let borrow;
            (*limb, borrow) = limb.overflowing_sub(sum.pop());
            sum.add(borrow.into());
        }
        while x[n] > 0 || x[..n].iter().rev().ge(modulus.iter().rev()) {
            x[n] -= u64::from(subtract(&mut x[..n], modulus));
        }
    }
}

/// A sum of fewer than 2⁵⁶ products, whose factors have up to n limbs.
pub struct WideSum<'a, const N: usize> {
    modulus: &'a WideModulus,
    columns: SmallVec<[Column; 2 * MAX_UNROLLED - 1]>,
    /// Room for the sum's limbs and for its quotient.
    room: SmallVec<[u64; 3 * MAX_UNROLLED + 2]>,
}

impl<'a, const N: usize> WideSum<'a, N> {
    pub fn new(modulus: &'a WideModulus) -> Self {
        let n = modulus.length::<N>();
        Self {
            modulus,
            columns: smallvec![Column::default(); 2 * n - 1],
            room: smallvec![0; 3 * n + 2],
        }
    }

    /// Adds the product of each pair. Unrolled code needs all n limbs of each factor.
    #[inline(always)]
    pub fn add<A: AsRef<[u64]>>(&mut self, pairs: impl Iterator<Item = (A, A)>) {
        let columns = &mut self.columns[..2 * self.modulus.length::<N>() - 1];
        if const { N == ANY_LENGTH } {
            return pairs
                .for_each(|(a, b)| add_product(columns, a.as_ref(), b.as_ref(), &mut self.room));
        }
        // A local copy stays in registers.
        let mut local = [Column::default(); 2 * MAX_UNROLLED - 1];
        local[..columns.len()].copy_from_slice(columns);
        for (a, b) in pairs {
            for (i, &a) in a.as_ref()[..N].iter().enumerate() {
                for (j, &b) in b.as_ref()[..N].iter().enumerate() {
                    local[i + j].add(u128::from(a) * u128::from(b));
                }
            }
        }
        columns.copy_from_slice(&local[..columns.len()]);
    }

    /// Adds a number of up to n limbs.
    #[inline(always)]
    pub fn add_limbs(&mut self, limbs: &[u64]) {
        for (column, &limb) in self.columns.iter_mut().zip(limbs) {
            column.add(limb.into());
        }
    }

    /// [`Self::add`] in a function of its own, whose loop has every register to itself.
    #[inline(never)]
    pub fn add_many<'b>(&mut self, pairs: impl Iterator<Item = (&'b [u64], &'b [u64])>) {
        self.add(pairs);
    }

    #[inline(always)]
    pub fn double(&mut self) {
        for column in &mut self.columns[..2 * self.modulus.length::<N>() - 1] {
            column.high = column.high << 1 | (column.low >> 127) as u64;
            column.low <<= 1;
        }
    }

    /// The sum's residue. The sum starts again from zero.
    #[inline(never)]
    pub fn take_residue(&mut self) -> &[u64] {
        let n = self.modulus.length::<N>();
        let (limbs, quotient) = self.room[..3 * n + 2].split_at_mut(2 * n + 1);
        let mut carry = Column::default();
        for (limb, column) in limbs.iter_mut().zip(&mut self.columns[..2 * n - 1]) {
            let mut sum = std::mem::take(column);
            sum.add(carry.low);
            (*limb, carry) = (sum.pop(), sum);
        }
        (limbs[2 * n - 1], limbs[2 * n]) = (carry.pop(), carry.pop());
        self.modulus.reduce::<N>(limbs, quotient);
        &limbs[..n]
    }
}

#[inline(never)]
fn add_product(columns: &mut [Column], a: &[u64], b: &[u64], room: &mut [u64]) {
    let [a, b] = [a, b].map(natural::trimmed);
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    if short.len() < WHOLE_PRODUCT_CUTOFF {
        for (i, &a) in short.iter().enumerate() {
            for (column, &b) in columns[i..].iter_mut().zip(long) {
                column.add(u128::from(a) * u128::from(b));
            }
        }
        return;
    }
    let length = a.len() + b.len();
    if std::ptr::eq(a, b) {
        natural::square(&mut room[..length], a);
    } else {
        natural::mul(&mut room[..length], long, short);
    }
    room[length] = 0;
    let pairs = room[..=length].as_chunks().0;
    for (column, &[low, high]) in columns.iter_mut().step_by(2).zip(pairs) {
        column.add(u128::from(high) << 64 | u128::from(low));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::limbs::to_unsigned;
    use crate::arith::testing::{all_ones, signed};

    #[test]
    fn sums_and_remainders_agree_with_big_integers() {
        let mut rng = fastrand::Rng::with_seed(3);
        for bits in [1, 63, 64, 65, 128, 129, 192, 250, 257, 513, 700, 1024] {
            let least = Int::ONE << (bits - 1);
            let random = &least + signed(&mut rng, bits - 1).abs();
            for m in [all_ones(bits), &least | Int::ONE, least, random] {
                let (modulus, n) = (WideModulus::new(&m), bits.div_ceil(64));
                let (mut sum, mut plain) = (WideSum::<ANY_LENGTH>::new(&modulus), Int::ZERO);
                for length in (0..=64 * n).rev().step_by(7) {
                    for a in [all_ones(length), signed(&mut rng, length).abs()] {
                        for b in [all_ones(64 * n), m.clone()] {
                            sum.add(std::iter::once((a.to_limbs(), b.to_limbs())));
                            assert_eq!(to_unsigned(sum.take_residue()), &a * b % &m);
                        }
                    }
                }
                for length in (0..=64 * n).step_by(16) {
                    let [a, b] = [all_ones(64 * n), signed(&mut rng, length).abs()];
                    let [x, y] = [&a, &b].map(|a| a.to_limbs());
                    sum.add([(&x[..], &y[..]), (&x, &x)].into_iter());
                    plain += &a * (&a + b);
                }
                sum.double();
                assert_eq!(to_unsigned(sum.take_residue()), plain * 2u8 % &m);
            }
        }
    }
}
