//! Blocks of any size, with digits of any size.

use super::interface::Arithmetic;
use crate::arith::Int;
use crate::cipher::Cipher;
use crate::cipher::blocks::{Blocks, widen};
use crate::numeration::Converter;
use crate::runtime::Result;

/// Takes one block at a time from its labels to its number, and from there to its digits.
pub struct BigArithmetic<'a> {
    blocks: &'a Blocks,
    labels: Converter<'a>,
    digits: Converter<'a>,
    length: usize,
}

impl<'a> BigArithmetic<'a> {
    /// For `count` blocks, whose numbers `digits` converts under the key.
    pub fn new(
        cipher: &'a Cipher,
        digits: Converter<'a>,
        count: usize,
        what: &str,
    ) -> Result<Self> {
        let blocks = cipher.blocks();
        Ok(Self {
            blocks,
            length: cipher.used_length(),
            digits,
            labels: blocks.radix().converter(blocks.largest(), count, what)?,
        })
    }
}

impl Arithmetic for BigArithmetic<'_> {
    type Digit = Int;

    fn digits(&self, labels: &[u32], digits: &mut [Int]) -> Result<bool> {
        for (labels, digits) in labels
            .chunks(self.blocks.size())
            .zip(digits.chunks_mut(self.length))
        {
            let n = self.labels.value(&widen(labels));
            let Some(mut found) = self.digits.padded(&n, digits.len()) else {
                return Ok(false);
            };
            digits.swap_with_slice(&mut found);
        }
        Ok(true)
    }

    fn labels(&self, digits: &[Int], labels: &mut [u32]) -> Result<bool> {
        for (digits, labels) in digits
            .chunks(self.length)
            .zip(labels.chunks_mut(self.blocks.size()))
        {
            let Some(n) = self.digits.greedy_value(digits, self.blocks.largest()) else {
                return Ok(false);
            };
            let found = self.labels.padded(&n, labels.len()).unwrap_or_default();
            let found: Vec<u32> = found.iter().map_while(|d| self.blocks.label(d)).collect();
            if found.len() < labels.len() {
                return Ok(false);
            }
            labels.copy_from_slice(&found);
        }
        Ok(true)
    }
}
