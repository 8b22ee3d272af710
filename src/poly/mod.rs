//! Polynomials over the integers or their residues.
//!
//! A polynomial is a slice of coefficients, from the lowest degree up. It is *trimmed* if its last
//! coefficient is not zero, so that the trimmed zero is empty. Each operation takes the
//! [`CoefficientRing`] that the coefficients lie in.

mod basic;
mod berlekamp_massey;
mod big_integers;
mod big_modulus;
mod blocks;
mod coprimality;
pub(crate) mod digit_sums;
mod distinct_degree;
mod division;
mod elimination;
mod exact_dot;
mod gcd;
mod integer_gcd;
mod kronecker;
pub(crate) mod modulo_two;
pub(crate) mod packed_synthesis;
mod product;
mod quotient_ring;
mod reeds_sloane;
mod residue_rule;
mod residues;
mod ring;
pub mod roots;
mod series;
mod shortest_rule;
#[cfg(test)]
mod tests;
mod word_residues;

pub use basic::{add, characteristic, derivative, recurrence_coefficients, sub, trimmed};
pub use berlekamp_massey::{length_jumps, minimal_polynomial};
pub use big_integers::BigIntegers;
pub use blocks::{block_length, blocks_after};
pub use distinct_degree::distinct_degree_factors;
pub use elimination::echelon_modulo;
pub use gcd::{gcd, without_factors_of};
pub use integer_gcd::{gcd_with_cofactors, radical, square_free_factors};
pub use product::{mul, mul_low, mul_range};
pub use quotient_ring::QuotientRing;
pub use residue_rule::{profile_modulo, shortest_rule_modulo};
pub use residues::ResidueRing;
pub(crate) use residues::with_residues;
pub use ring::{CoefficientRing, Polynomial};
pub use series::{series_inverse, series_quotient};
pub use shortest_rule::{annihilates, apply_in_blocks, rational_polynomial, whole_polynomial};
