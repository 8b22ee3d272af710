//! The ratios that the entries of a strand are expected to have.

use num_traits::Zero;

use super::root::DominantRoot;
use crate::arith::{Int, max_bits};
use crate::code::MatrixCode;
use crate::runtime::Result;

#[derive(Clone)]
pub enum Proportions {
    /// Under a power of D, each entry is about α times the next (Theorem 3.4).
    Root(Box<DominantRoot>),
    /// Under any other matrix, the entries are taken to be in the ratios of its row sums. Those are
    /// the image of a strand of ones, and for Dⁿ their ratios tend to α's powers too.
    RowSums(Vec<Int>),
}

impl Proportions {
    /// For a one-sided code.
    pub fn new(code: &MatrixCode) -> Result<Self> {
        let sum = |i| code.map.first.row(i).iter().sum();
        match code.parameters().powers() {
            Some(powers) => Ok(Self::Root(Box::new(DominantRoot::new(
                &powers.coefficients,
            )?))),
            None => Ok(Self::RowSums((0..code.order()).map(sum).collect())),
        }
    }

    /// Whether the other entries of a strand have a ratio to its entry `index`.
    pub fn is_source(&self, index: usize) -> bool {
        match self {
            Self::Root(_) => true,
            Self::RowSums(sums) => !sums[index].is_zero(),
        }
    }

    /// About the most bits that [`Self::rebuild`] adds to a number.
    pub fn added_bits(&self, from: usize, to: usize) -> u64 {
        match self {
            Self::Root(root) => from.abs_diff(to) as u64 * root.whole_bits(),
            Self::RowSums(sums) => max_bits([&sums[to]]),
        }
    }

    /// The entry `to` of a strand whose entry `from` is `x`, to the nearest integer. A half rounds up.
    pub fn rebuild(&mut self, x: &Int, from: usize, to: usize) -> Result<Int> {
        match self {
            Self::Root(root) => root.scale(x, from as isize - to as isize),
            Self::RowSums(sums) => {
                let doubled = (x * &sums[to] * 2u8).div_floor(&sums[from]);
                Ok((doubled + 1u8) >> 1u8)
            }
        }
    }
}
