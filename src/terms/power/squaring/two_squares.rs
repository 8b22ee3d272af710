//! Two squarings in place of three products, at order 2.
//!
//! Modulo x² − c₁·x − c₂, the power xᵐ = a + b·x has the norm a² + c₁·a·b − c₂·b² = (−c₂)ᵐ. Where
//! c₂ = ±1 that gives a·b from the two squares. For Fibonacci numbers that is Cassini's identity.

use super::weights::Weights;

/// The most that the weights of the squares in a row may add up to.
pub const MAX_WEIGHT: i64 = 8;

/// A linear map of a², b² and the norm.
#[derive(Clone, Debug)]
pub struct TwoSquares {
    /// Its weights for a·b are zero. It is never shifted.
    pub weights: Weights,
    /// What the norm adds to each row, for an even m and for an odd one.
    pub constants: [[i64; 2]; 2],
}

impl TwoSquares {
    /// The map that equals `general` on powers of x, if it has small integer weights.
    pub fn new(general: &Weights, shifted: bool, [c1, c2]: [i64; 2]) -> Option<Self> {
        if c2.unsigned_abs() != 1 {
            return None;
        }
        let (mut rows, mut norm) = (Vec::new(), [0; 2]);
        for (w, norm) in general.rows(shifted).zip(&mut norm) {
            *norm = (2 * w[1]).checked_div(c1)?;
            let (a, b) = (w[0] - *norm, w[2] + c2 * *norm);
            if *norm * c1 != 2 * w[1] || a.abs() + b.abs() > MAX_WEIGHT || norm.abs() > MAX_WEIGHT {
                return None;
            }
            rows.push(vec![a, 0, b, 0]);
        }
        let constants = [norm, norm.map(|weight| -c2 * weight)];
        Some(Self {
            weights: Weights::new(&rows)?,
            constants,
        })
    }
}
