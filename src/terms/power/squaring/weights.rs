//! The matrix of a linear map on the coefficients of a square.

use crate::arith::thresholds::squaring::MAX_ORDER;

/// The most bits in a weight, so that its sums with 60-bit digits fit 128 bits.
pub const MAX_BITS: u32 = 60;

/// The most bits in a *short* weight. Any sum that a step takes of such weights is below 2⁶².
pub const SHORT_BITS: u32 = 55;

/// A matrix with 2k columns, one for each power of x in p² or x·p².
#[derive(Clone, Debug)]
pub struct Weights {
    pub order: usize,
    pub rows: usize,
    /// The bits of the largest magnitude.
    pub bits: u32,
    /// Row by row.
    pub entries: Vec<i64>,
}

impl Weights {
    /// The matrix with these rows, one or k, of 2k entries, unless it is too large.
    pub fn new(rows: &[Vec<i64>]) -> Option<Self> {
        let (order, entries) = (rows.first()?.len() / 2, rows.concat());
        let any = entries.iter().fold(0, |any, e| any | e.unsigned_abs());
        let bits = u64::BITS - any.leading_zeros();
        (order <= MAX_ORDER && bits <= MAX_BITS).then_some(Self {
            order,
            rows: rows.len(),
            bits,
            entries,
        })
    }

    /// Each row's weights for the 2k − 1 coefficients of a square, which is times x if `shifted`.
    pub fn rows(&self, shifted: bool) -> impl ExactSizeIterator<Item = &[i64]> {
        let rows = self.entries.chunks_exact(2 * self.order);
        rows.map(move |row| &row[usize::from(shifted)..][..2 * self.order - 1])
    }
}
