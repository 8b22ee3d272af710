//! Big and modular products, quotients, gcds and integer matrices. Vector instructions are only here.

pub mod bareiss;
mod binomials;
mod bit_string;
pub mod decimal;
mod dot;
mod exponent;
mod int;
pub(crate) mod limbs;
mod matrix;
mod modulus;
pub mod natural;
pub(crate) mod ntt;
mod radix;
mod ratio;
pub(crate) mod simd;
mod size;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod thresholds;
pub mod wide_modulus;

pub use binomials::binomials;
pub use bit_string::BitString;
pub use dot::{add_product, dot};
pub(crate) use exponent::{leading_part, power_steps};
pub use int::{
    Divisor, Int, div_work, extended_gcd, fraction_denominator, inverse_mod, mul_work,
    uneven_mul_work,
};
pub use limbs::LimbView;
pub use matrix::Matrix;
pub use modulus::Modulus;
pub use radix::Radix;
pub use ratio::Ratio;
pub use simd::Kernel;
pub use size::{brief, log2, max_bits};
