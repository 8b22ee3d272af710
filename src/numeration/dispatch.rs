//! The choice of a way to greedy digits: an ordinary base, a table in words or in integers, or halving.

use std::fmt::Display;

use num_traits::Signed;

use super::converter::{Converter, DIGIT_BYTES};
use super::short;
use super::signature::Signature;
use super::system::Numeration;
use super::word_table::WordTable;
use crate::arith::thresholds::numeration::{
    LEAF_BITS, SHORT_BITS, SHORT_ORDINARY_BITS, SHORT_PLACES, SMALL_TABLE_BITS, TABLE_BYTES,
    WORD_TABLE_BITS, WORD_TABLE_NUMBERS,
};
use crate::arith::{Int, max_bits, mul_work, uneven_mul_work};
use crate::runtime::{Limit, Result, afford};

/// The way to the digits of many numbers.
pub enum BatchConverter<'a> {
    Words(WordTable),
    Integers(Converter<'a>),
}

impl Numeration {
    /// Whether one number of this size is converted in limbs. That reaches no checkpoint, so it has
    /// to fit the limits beforehand.
    fn is_short(&self, length: f64, bits: f64) -> bool {
        let most = self
            .signature
            .radix()
            .map_or(SHORT_BITS, |_| SHORT_ORDINARY_BITS);
        let size = length * (DIGIT_BYTES + bits / 8.0);
        bits <= most && length <= SHORT_PLACES && afford(size, size, "").is_ok()
    }

    /// The greedy digits of `n`, without leading zeros, if it and the system are small.
    pub(super) fn short_digits(&self, n: &Int) -> Option<Vec<u64>> {
        let bits = n.bits() as f64;
        let fits = !n.is_negative() && self.is_short(self.signature.length_bound(bits), bits);
        fits.then(|| short::digits(&self.signature, self.dropped(), n))?
    }

    /// Σ digit·place, if that and the system are small.
    pub(super) fn short_value(&self, digits: &[u64]) -> Option<Int> {
        let length = (self.dropped() + digits.len()) as f64;
        let fits = self.is_short(length, length * self.signature.rate);
        fits.then(|| short::value(&self.signature, self.dropped(), digits))?
    }

    /// The way to convert `count` numbers up to `largest ≥ 1`, in `length` digits each. That is at
    /// most the length of `largest`.
    pub fn batch_converter(
        &self,
        largest: &Int,
        length: usize,
        count: usize,
        what: &str,
    ) -> Result<BatchConverter<'_>> {
        let bits = largest.bits();
        if (count >= WORD_TABLE_NUMBERS || bits <= SMALL_TABLE_BITS)
            && length as f64 * bits as f64 <= WORD_TABLE_BITS
            && let Some(table) =
                WordTable::new(&self.places_to(largest, length + 1, what)?, largest)
        {
            return Ok(BatchConverter::Words(table));
        }
        self.converter(largest, count, what)
            .map(BatchConverter::Integers)
    }

    /// A converter for `count` numbers up to `largest`, one at a time.
    pub fn converter(
        &self,
        largest: &Int,
        count: usize,
        what: impl Display,
    ) -> Result<Converter<'_>> {
        let bits = largest.bits() as f64;
        let workload = Workload {
            length: self.signature.length_bound(bits),
            bits,
            numbers: count as f64,
        };
        self.cheapest(workload, Some(largest), what)
    }

    /// A converter for the value of `digits`, which have no leading zeros.
    pub(super) fn value_converter(&self, digits: &[Int]) -> Result<Converter<'_>> {
        let length = (digits.len() + self.dropped()) as f64;
        let workload = Workload {
            length,
            bits: length * self.signature.rate + max_bits(digits) as f64,
            numbers: 1.0,
        };
        self.cheapest(workload, None, "the value of digits")
    }

    /// A table stops at `largest`. Without one, the converter finds only values.
    fn cheapest(
        &self,
        workload: Workload,
        largest: Option<&Int>,
        what: impl Display,
    ) -> Result<Converter<'_>> {
        let signature = &self.signature;
        let (repeats, length) = (
            signature.repeats() - self.dropped(),
            workload.length as usize,
        );
        if let Some(radix) = signature.radix() {
            afford(
                workload.length * DIGIT_BYTES,
                workload.numbers * workload.bits,
                what,
            )?;
            return Ok(Converter::ordinary(signature, radix));
        }
        let (table, halves) = (workload.by_table(signature), workload.by_halves(signature));
        let room = TABLE_BYTES.min(Limit::Memory.get() as f64).max(halves.0);
        let halves_win = table.0 > room || table.1 > halves.1;
        let (bytes, work) = if halves_win { halves } else { table };
        // A tenth of the guess is a floor under the work.
        afford(bytes, work / 10.0, what)?;
        if halves_win {
            Ok(Converter::halving(signature, repeats, length, LEAF_BITS))
        } else {
            Ok(Converter::table(signature, repeats, length, largest))
        }
    }
}

/// The size of some conversions. Which method is faster depends on the order and on the size of the
/// coefficients too, so no one cutoff parts them.
#[derive(Clone, Copy)]
struct Workload {
    /// A bound on the places of each number, the repeated ones included.
    length: f64,
    bits: f64,
    numbers: f64,
}

impl Workload {
    /// The peak bytes and the work with a table.
    fn by_table(self, signature: &Signature) -> (f64, f64) {
        let bits = self.bits / 2.0;
        // A division with a short quotient passes over the number several times.
        let each = 4.0 * self.length * uneven_mul_work(bits, signature.rate.min(bits));
        (
            self.length * (2.0 * DIGIT_BYTES + bits / 8.0),
            steps_work(signature, self.length, bits) + self.numbers * each,
        )
    }

    /// The peak bytes and the work of halving.
    fn by_halves(self, signature: &Signature) -> (f64, f64) {
        let order = signature.order() as f64;
        let bits = self.bits + 2.0 * order * signature.rate;
        let levels = (self.bits / LEAF_BITS + 2.0).log2();
        let products = 4.0 * mul_work(order * bits);
        let steps = 3.0 * steps_work(signature, 2.0 * order, bits);
        let leaves = 3.0 * steps_work(signature, self.length, LEAF_BITS + order * signature.rate);
        (
            self.length * DIGIT_BYTES + order * (20.0 * DIGIT_BYTES + 4.0 * bits),
            (self.numbers + 0.2) * (levels * (products + steps) + leaves),
        )
    }
}

/// The word operations of `count` steps of the recurrence on values of `bits` bits.
fn steps_work(signature: &Signature, count: f64, bits: f64) -> f64 {
    let terms = (signature.nonzero_coefficients() as f64).min(count);
    count * terms * uneven_mul_work(bits, signature.coefficient_bits.min(bits))
}
