//! A cipher's parameters: the key, the digits of a block, and the width of a digit in decimal.

use std::sync::Arc;

use super::Blocks;
use crate::arith::{Int, brief, decimal};
use crate::numeration::Numeration;
use crate::runtime::{Error, Limit, Result};

/// A key, with the blocks that it encrypts.
///
/// As in the paper, s is the number of digits in a block, and w_j are the key's place values. T is
/// the largest number of a block.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cipher {
    numeration: Numeration,
    blocks: Arc<Blocks>,
    length: usize,
    default_length: usize,
    width: Option<usize>,
}

impl Cipher {
    /// `length` is s, the digits of each block. By default it is the least that holds every block.
    pub fn new(key: Vec<Int>, blocks: Arc<Blocks>, length: Option<usize>) -> Result<Self> {
        let order = key.len();
        if order < 2 {
            let cause = format!("needs at least 2 coefficients, got {order}");
            return Err(Error::invalid("key", cause));
        }
        let numeration = Numeration::new(key, false, "key")?;
        let (largest, alphabet) = (blocks.largest(), blocks.alphabet());
        let what = format!("this key, with block_size = {},", blocks.size());
        let default_length = numeration
            .converter(largest, 1, &what)?
            .digits(largest)
            .len();
        let length = length.unwrap_or(default_length);
        if length == 0 {
            return Err(Error::invalid("length", "must be at least 1, got 0"));
        }
        Limit::Memory.check(length as f64, format_args!("a block of length = {length}"))?;

        // Digit j is below w_{j+1}/w_j. From j = k on, that ratio is a mediant of the k ratios
        // before it, so the largest digit is at one of the first k places.
        let places = numeration.places_to(largest, length.min(order) + 1, &what)?;
        let most = |pair: &[Int]| (&(&pair[1] - 1u8)).min(largest) / &pair[0];
        let top_digit = places.windows(2).map(most).max().unwrap_or_default();
        let mut width = None;
        if top_digit >= alphabet.size().into() {
            if alphabet.has_decimals() {
                let cause = format!(
                    "has digits from 0 to 9, but this key writes its digits from {} to {} in \
                     decimal; use a key with smaller coefficients, or another alphabet",
                    alphabet.size(),
                    brief(&top_digit)
                );
                return Err(Error::invalid("alphabet", cause));
            }
            width = Some(decimal::format(&top_digit)?.len());
        }
        Ok(Self {
            numeration,
            blocks,
            length,
            default_length,
            width,
        })
    }

    pub fn key(&self) -> &[Int] {
        self.numeration.coefficients()
    }

    pub fn blocks(&self) -> &Blocks {
        &self.blocks
    }

    /// s, the digits of each block.
    pub fn length(&self) -> usize {
        self.length
    }

    /// The least s with w_s > T.
    pub fn default_length(&self) -> usize {
        self.default_length
    }

    /// The characters of a digit that is written in decimal, if any can be.
    pub fn width(&self) -> Option<usize> {
        self.width
    }

    pub(super) fn numeration(&self) -> &Numeration {
        &self.numeration
    }

    /// The digits that can be other than 0.
    pub(super) fn used_length(&self) -> usize {
        self.length.min(self.default_length)
    }
}
