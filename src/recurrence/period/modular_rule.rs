//! The rule of a recurrence modulo a number, acting on *states*: k consecutive terms.

use crate::arith::Int;
use crate::poly::{BigIntegers, CoefficientRing, QuotientRing, with_residues};
use crate::terms::power::x_power_mod;

#[derive(Clone)]
pub struct ModularRule {
    pub coefficients: Vec<Int>,
    pub modulus: Int,
}

impl ModularRule {
    pub fn new(coefficients: &[Int], modulus: Int) -> Self {
        let coefficients = BigIntegers::modulo(&modulus).elements(coefficients);
        Self {
            coefficients,
            modulus,
        }
    }

    /// The same rule modulo `modulus/divisor`.
    pub fn coarser(&self, divisor: &Int) -> Self {
        Self::new(&self.coefficients, self.modulus.div_floor(divisor))
    }

    pub fn ring(&self) -> BigIntegers {
        BigIntegers::modulo(&self.modulus)
    }

    /// xⁿ modulo the characteristic polynomial.
    pub fn x_power(&self, n: &Int) -> Vec<Int> {
        x_power_mod(&self.coefficients, n, &self.modulus)
    }

    /// The 2k + 1 terms that start with `state`.
    pub fn extend(&self, state: &[Int]) -> Vec<Int> {
        with_residues!(&self.modulus, |ring| {
            let modulo_f = QuotientRing::new(ring.to_owned(), &self.coefficients);
            let terms = modulo_f.extend_to(ring.elements(state), 2 * state.len() + 1);
            ring.integers(terms)
        })
    }

    /// The state of the sequence Σ f_j·a(n+j), given that of a.
    pub fn apply(&self, f: &[Int], state: &[Int]) -> Vec<Int> {
        with_residues!(&self.modulus, |ring| {
            let modulo_f = QuotientRing::new(ring.to_owned(), &self.coefficients);
            ring.integers(modulo_f.apply(&ring.elements(f), &ring.elements(state)))
        })
    }

    /// The state that comes `steps` terms after `state`.
    pub fn jump(&self, state: &[Int], steps: &Int) -> Vec<Int> {
        self.apply(&self.x_power(steps), state)
    }
}
