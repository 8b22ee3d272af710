//! The digits of one number or of many, as rows of equal length.

use num_traits::ToPrimitive;

use super::converter::DIGIT_BYTES;
use super::dispatch::BatchConverter;
use super::ordinary::PackedDigits;
use super::system::{Numeration, refuse_negative};
use super::word_divisor::WordDivisor;
use super::word_table::WordTable;
use crate::arith::thresholds::numeration::QUICK_LENGTH;
use crate::arith::{Int, brief, log2};
use crate::runtime::{Error, Result, afford, spend};

/// About how many digits go through a [`WordTable`] at one time, so that they stay in the cache.
const BATCH_DIGITS: usize = 4096;

/// Digits, row after row. They are words, all below 2⁶³, if the system and the largest number
/// allow no larger digit.
pub enum DigitRows {
    Words(Vec<u64>),
    BigIntegers(Vec<Int>),
}

/// The bytes that the caller takes for an integer object below `end`, and for a pointer to it.
/// Objects for the values of a byte are shared.
pub fn small_int_bytes(end: f64) -> f64 {
    8.0 + 32.0 * (1.0 - 256.0 / end).max(0.0)
}

impl Numeration {
    /// The greedy digits of `n`, zero-filled to `length`. 0 has one digit.
    pub fn digits(&self, n: &Int, length: Option<usize>) -> Result<Vec<Int>> {
        refuse_negative(std::slice::from_ref(n), "n")?;
        let mut digits = self.converter(n, 1, "finding the digits of n")?.digits(n);
        let length = row_length(n, digits.len(), length)?;
        // The significant digits are held already.
        let held = size_of_val(&digits[..]) as f64;
        afford_rows(1, length, length as f64 * DIGIT_BYTES - held)?;
        let zeros = std::iter::repeat_n(Int::ZERO, length - digits.len());
        digits.splice(..0, zeros);
        Ok(digits)
    }

    /// [`Self::digits`] as words, if `n` and the system are so small that it needs no checkpoint.
    pub fn quick_digits(&self, n: &Int, length: Option<usize>) -> Option<Vec<u64>> {
        let mut digits = self.short_digits(n)?;
        let length = length.unwrap_or(digits.len().max(1));
        let bytes = length as f64 * DIGIT_BYTES;
        (length <= QUICK_LENGTH && afford(bytes, bytes, "").is_ok()).then_some(())?;
        let zeros = length.checked_sub(digits.len())?;
        digits.splice(..0, std::iter::repeat_n(0, zeros));
        Some(digits)
    }

    /// [`Self::digits`] as words, for a caller that keeps objects, if this is an ordinary base.
    pub fn packed_digits(&self, n: &Int, length: Option<usize>) -> Result<Option<PackedDigits>> {
        let Some(radix) = self.signature.radix() else {
            return Ok(None);
        };
        refuse_negative(std::slice::from_ref(n), "n")?;
        let (base, bits) = (radix.base() as f64, n.bits() as f64);
        let bytes = bits / base.log2() * small_int_bytes(base);
        afford(bytes, bytes / 8.0, "finding the digits of n")?;
        let mut digits = PackedDigits::new(radix, n);
        let length = row_length(n, digits.len(), length)?;
        let zeros = (length - digits.len()) as f64;
        afford_rows(1, length, 8.0 * zeros + bytes)?;
        digits.pad(length);
        Ok(Some(digits))
    }

    /// A row of digits for each number, zero-filled to `length` or to the longest row, and the
    /// length of the rows. With `as_objects`, the caller will make an object of each digit.
    pub fn digits_many(
        &self,
        numbers: &[Int],
        length: Option<usize>,
        as_objects: bool,
    ) -> Result<(DigitRows, usize)> {
        refuse_negative(numbers, "numbers")?;
        let (count, what) = (numbers.len(), "finding the digits of numbers");
        let (zero, one) = (Int::ZERO, Int::ONE);
        let largest = numbers.iter().max().unwrap_or(&zero);
        let longest = self.converter(largest, 1, what)?.digits(largest);
        let length = row_length(largest, longest.len(), length)?;

        // No place value is more than the sum of the coefficients times the one before it.
        let top_digit = (self.coefficients().iter().sum::<Int>()).min(largest.clone());
        let in_words = top_digit.bits() <= WordDivisor::BITS;
        let digit_bytes = match (in_words, as_objects) {
            (true, false) => 8.0,
            (true, true) => small_int_bytes(log2(&top_digit).exp2()),
            (false, _) => DIGIT_BYTES,
        };
        afford_rows(count, length, digit_bytes * length as f64)?;

        let converter =
            match self.batch_converter(largest.max(&one), longest.len().max(1), count, what)? {
                BatchConverter::Words(table) => {
                    return Ok((
                        DigitRows::Words(table_rows(&table, numbers, length)),
                        length,
                    ));
                }
                BatchConverter::Integers(converter) => converter,
            };
        let mut longest = Some(longest);
        let rows = numbers.iter().map(|n| {
            let known = longest.take_if(|_| n == largest);
            known.unwrap_or_else(|| converter.digits(n))
        });
        let digits = if in_words {
            DigitRows::Words(join(rows, length, |d| d.to_u64().unwrap_or_default()))
        } else {
            DigitRows::BigIntegers(join(rows, length, |d| d))
        };
        Ok((digits, length))
    }
}

/// The length of rows whose `largest` number has `needed` digits.
fn row_length(largest: &Int, needed: usize, asked: Option<usize>) -> Result<usize> {
    let length = asked.unwrap_or(needed.max(1));
    if needed > length {
        let cause = format!("{} needs {needed} digits, got {length}", brief(largest));
        return Err(Error::invalid("length", cause));
    }
    Ok(length)
}

fn afford_rows(count: usize, length: usize, row_bytes: f64) -> Result<()> {
    let bytes = count.max(1) as f64 * row_bytes;
    afford(
        bytes,
        bytes / 8.0,
        format_args!("the result, {count} by length = {length} digits,"),
    )
}

fn table_rows(table: &WordTable, numbers: &[Int], length: usize) -> Vec<u64> {
    let used = table.length();
    let (mut rows, mut digits) = (vec![0; numbers.len() * length], Vec::new());
    let batch = (BATCH_DIGITS / used).max(1);
    for (numbers, rows) in
        (numbers.chunks(batch)).zip(rows.chunks_mut(length.saturating_mul(batch)))
    {
        spend(4 * BATCH_DIGITS);
        digits.resize(numbers.len() * used, 0);
        let converted = table.digits(&mut table.batch(numbers), &mut digits);
        assert!(converted, "the table is built for the largest number");
        for (row, digits) in rows.chunks_mut(length).zip(digits.chunks(used)) {
            row[length - used..].copy_from_slice(digits);
        }
    }
    rows
}

/// The `rows` one after another, each zero-filled to `length`.
fn join<D: Clone + Default>(
    rows: impl ExactSizeIterator<Item = Vec<Int>>,
    length: usize,
    convert: impl Fn(Int) -> D,
) -> Vec<D> {
    let mut joined = Vec::with_capacity(rows.len() * length);
    for row in rows {
        spend(50 * length);
        joined.resize(joined.len() + length - row.len(), D::default());
        joined.extend(row.into_iter().map(&convert));
    }
    joined
}
