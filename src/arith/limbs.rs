//! Integers as little-endian slices of 64-bit limbs.

use num_bigint::{BigUint, Sign};

use super::natural;
use crate::arith::Int;

/// A signed integer whose limbs are borrowed.
#[derive(Clone, Copy)]
pub struct LimbView<'a> {
    negative: bool,
    magnitude: &'a [u64],
}

impl<'a> LimbView<'a> {
    /// The magnitude may have leading zeros.
    #[inline]
    pub fn new(negative: bool, magnitude: &'a [u64]) -> Self {
        let magnitude = natural::trimmed(magnitude);
        Self {
            negative: negative && !magnitude.is_empty(),
            magnitude,
        }
    }

    #[inline]
    pub fn is_negative(self) -> bool {
        self.negative
    }

    /// Its top limb is not zero.
    #[inline]
    pub fn magnitude(self) -> &'a [u64] {
        self.magnitude
    }

    #[inline]
    pub fn bits(self) -> u64 {
        let spare = self.magnitude.last().map_or(0, |top| top.leading_zeros());
        64 * self.magnitude.len() as u64 - u64::from(spare)
    }

    #[inline]
    pub fn to_i64(self) -> Option<i64> {
        match *self.magnitude {
            [] => Some(0),
            [only] if self.negative => 0i64.checked_sub_unsigned(only),
            [only] => only.try_into().ok(),
            _ => None,
        }
    }
}

impl From<LimbView<'_>> for Int {
    fn from(n: LimbView) -> Self {
        with_sign(n.negative, n.magnitude)
    }
}

impl From<LimbView<'_>> for Limbs {
    fn from(n: LimbView) -> Self {
        Self {
            negative: n.negative,
            padded: [n.magnitude, &[0; Self::PADDING]].concat(),
        }
    }
}

/// Runs `call` on a copy of the limbs of `n`, which num-bigint doesn't lend.
#[inline]
pub fn with_view<T>(n: &Int, call: impl FnOnce(LimbView) -> T) -> T {
    with_zeros(n.iter_u64_digits().len(), |limbs| {
        write(limbs, n);
        call(LimbView::new(n.sign() == Sign::Minus, limbs))
    })
}

/// A signed integer whose limbs can be read as bytes, a little beyond their end.
pub struct Limbs {
    negative: bool,
    /// The magnitude, and then exactly [`Self::PADDING`] zeros.
    padded: Vec<u64>,
}

impl Limbs {
    pub const PADDING: usize = 2;

    /// From two's complement.
    pub fn from_signed(mut limbs: Vec<u64>) -> Self {
        let negative = take_sign(&mut limbs);
        let length = limbs
            .iter()
            .rposition(|&limb| limb != 0)
            .map_or(0, |top| top + 1);
        limbs.resize(length + Self::PADDING, 0);
        Self {
            negative,
            padded: limbs,
        }
    }

    pub fn is_negative(&self) -> bool {
        self.negative
    }

    fn magnitude(&self) -> &[u64] {
        &self.padded[..self.padded.len() - Self::PADDING]
    }

    pub fn view(&self) -> LimbView<'_> {
        LimbView::new(self.negative, self.magnitude())
    }

    pub fn bits(&self) -> u64 {
        self.view().bits()
    }

    pub fn padded_bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.padded)
    }
}

impl From<&Int> for Limbs {
    fn from(n: &Int) -> Self {
        let mut padded = Vec::with_capacity(n.iter_u64_digits().len() + Self::PADDING);
        padded.extend(n.iter_u64_digits());
        padded.extend([0; Self::PADDING]);
        Self {
            negative: n.sign() == Sign::Minus,
            padded,
        }
    }
}

impl From<Limbs> for Int {
    fn from(n: Limbs) -> Self {
        with_sign(n.negative, n.magnitude())
    }
}

/// The integer that `limbs` hold in two's complement. They are overwritten.
pub fn to_signed(limbs: &mut [u64]) -> Int {
    with_sign(take_sign(limbs), limbs)
}

/// Σ digitᵢ·2^(`bits`·i), for digits of either sign and at most 64 bits in a place.
#[inline]
pub fn from_digits(digits: impl ExactSizeIterator<Item = i64>, bits: u32) -> Int {
    with_zeros(digits.len() * bits as usize / 64 + 2, |limbs| {
        let (mut pending, mut filled, mut length) = (0i128, 0, 0);
        for digit in digits {
            pending += i128::from(digit) << filled;
            filled += bits;
            if filled >= 64 {
                limbs[length] = pending as u64;
                (pending, filled, length) = (pending >> 64, filled - 64, length + 1);
            }
        }
        limbs[length..].copy_from_slice(&[pending as u64, (pending >> 64) as u64]);
        to_signed(limbs)
    })
}

/// `n` in two's complement, modulo the size of `width` limbs.
pub fn signed(n: &Int, width: usize) -> Vec<u64> {
    let mut limbs = vec![0; width];
    write(&mut limbs, n);
    if n.sign() == Sign::Minus {
        negate(&mut limbs);
    }
    limbs
}

/// Turns two's complement into a magnitude, and says whether it was negative.
fn take_sign(limbs: &mut [u64]) -> bool {
    let negative = limbs.last().is_some_and(|&top| top >> 63 == 1);
    if negative {
        negate(limbs);
    }
    negative
}

pub fn with_sign(negative: bool, limbs: &[u64]) -> Int {
    let magnitude = to_unsigned(limbs);
    if negative { -magnitude } else { magnitude }
}

pub fn to_unsigned(limbs: &[u64]) -> Int {
    match *natural::trimmed(limbs) {
        [] => Int::ZERO,
        [only] => only.into(),
        ref limbs => BigUint::from_slice(bytemuck::cast_slice(limbs)).into(),
    }
}

/// Writes the magnitude of `n` to the start of `limbs`.
#[inline]
pub fn write(limbs: &mut [u64], n: &Int) {
    for (slot, limb) in limbs.iter_mut().zip(n.iter_u64_digits()) {
        *slot = limb;
    }
}

/// The first `N` limbs of the magnitude of `n`.
#[inline(always)]
pub fn to_array<const N: usize>(n: &Int) -> [u64; N] {
    let mut digits = n.iter_u64_digits();
    std::array::from_fn(|_| digits.next().unwrap_or(0))
}

/// Runs `call` on `count` zeros, which are on the stack if they are few.
#[inline]
pub fn with_zeros<T>(count: usize, call: impl FnOnce(&mut [u64]) -> T) -> T {
    let (mut few, mut more, mut many);
    call(match count {
        0..=32 => {
            few = [0; 32];
            &mut few[..count]
        }
        33..=128 => {
            more = [0; 128];
            &mut more[..count]
        }
        _ => {
            many = vec![0; count];
            &mut many
        }
    })
}

pub fn negate(limbs: &mut [u64]) {
    let mut rest = limbs.iter_mut().skip_while(|limb| **limb == 0);
    if let Some(lowest) = rest.next() {
        *lowest = lowest.wrapping_neg();
    }
    rest.for_each(|limb| *limb = !*limb);
}

/// Adds the two's complement number `addend`, modulo the size of `limbs`.
pub fn add_signed(limbs: &mut [u64], addend: &[u64]) {
    let extension = addend.last().map_or(0, |&top| (top as i64 >> 63) as u64);
    let mut carry = 0;
    for (i, limb) in limbs.iter_mut().enumerate() {
        if i >= addend.len() && extension.wrapping_add(carry) == 0 {
            return;
        }
        let word = addend.get(i).copied().unwrap_or(extension);
        let sum = u128::from(*limb) + u128::from(word) + u128::from(carry);
        (*limb, carry) = (sum as u64, (sum >> 64) as u64);
    }
}

#[cfg(target_endian = "big")]
compile_error!("limbs are read as bytes and as half words, which needs a little-endian processor");
