//! Encryption, step by step.

use super::Cipher;
use crate::arith::Int;
use crate::runtime::{Result, afford, int_bytes};

/// The steps that encrypt one block.
pub struct TraceBlock {
    /// The block's symbols, blanks included.
    pub text: String,
    pub labels: Vec<u32>,
    pub number: Int,
    /// The digits, from the most significant.
    pub quotients: Vec<Int>,
    /// What is left of the number after each digit.
    pub remainders: Vec<Int>,
    pub ciphertext: String,
}

impl Cipher {
    /// The steps for each block of `text`. They take O(s²) bits a block.
    pub fn trace(&self, text: &str) -> Result<Vec<TraceBlock>> {
        let (blocks, length) = (self.blocks(), self.length());
        let (count, bits) = (blocks.count(text), blocks.largest().bits() as f64);
        let integers = (2.0 * length as f64 + 8.0) * int_bytes(bits / 2.0);
        let bytes = count as f64 * (integers + 20.0 * blocks.size() as f64);
        afford(bytes, bytes / 2.0, "the trace of text")?;
        let ciphertext = self.encrypt(text)?;
        if ciphertext.is_empty() {
            return Ok(Vec::new());
        }
        let mut characters = ciphertext.chars();
        let (numeration, used) = (self.numeration(), self.used_length());
        let converter = numeration.converter(blocks.largest(), count, "the trace of text")?;
        let places = numeration.places_to(blocks.largest(), used, "the trace of text")?;
        let mut trace = Vec::with_capacity(count);
        blocks.each(text, "text", |labels| {
            let number = blocks.number(labels)?;
            let quotients = converter.padded(&number, length).unwrap_or_default();
            let mut remainders = vec![number.clone(); length - used];
            let mut rest = number.clone();
            for (quotient, place) in quotients[length - used..].iter().zip(places.iter().rev()) {
                rest -= quotient * place;
                remainders.push(rest.clone());
            }
            let width = |digit| blocks.label(digit).map_or(self.width(), |_| Some(1));
            let written = quotients.iter().filter_map(width).sum();
            trace.push(TraceBlock {
                text: blocks.alphabet().spell(labels).collect(),
                labels: labels.to_vec(),
                ciphertext: characters.by_ref().take(written).collect(),
                number,
                quotients,
                remainders,
            });
            Ok(())
        })?;
        Ok(trace)
    }
}
