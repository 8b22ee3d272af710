//! The polynomials of a recurrence: the characteristic one, and its generating function's two.

use super::sequence::Recurrence;
use crate::arith::Int;
use crate::poly::{BigIntegers, characteristic, mul_low, trimmed};
use crate::runtime::{Result, afford, int_bytes};

/// Room for a polynomial that is returned, with coefficients about as large as these.
fn afford_like(coefficients: &[Int], what: &str) -> Result<()> {
    let bytes = coefficients
        .iter()
        .map(|c| int_bytes(c.bits() as f64))
        .sum();
    afford(bytes, bytes / 8.0, what)
}

impl Recurrence {
    /// xᵏ − c₁xᵏ⁻¹ − … − c_k, highest degree first.
    pub fn characteristic_polynomial(&self) -> Result<Vec<Int>> {
        afford_like(
            self.coefficients(),
            "coefficients: the characteristic polynomial",
        )?;
        let lower = self.coefficients().iter().map(|c| -c);
        Ok(std::iter::once(Int::ONE).chain(lower).collect())
    }

    /// The numerator and the denominator of Σ a(offset+i)·xⁱ, lowest degree first. Common factors
    /// are not cancelled. It costs one product of polynomials.
    pub fn generating_function(&self) -> Result<(Vec<Int>, Vec<Int>)> {
        let mut denominator = characteristic(self.coefficients());
        denominator.reverse();
        let (ring, initial) = (BigIntegers::EXACT, self.initial());
        afford_like(&denominator, "coefficients: the generating function")?;
        afford_like(initial, "initial: the generating function")?;
        let mut numerator = trimmed(mul_low(&ring, &denominator, initial, initial.len()));
        numerator.resize(numerator.len().max(1), Int::ZERO);
        Ok((numerator, denominator))
    }
}
