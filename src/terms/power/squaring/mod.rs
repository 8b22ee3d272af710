//! Powers of x modulo a short polynomial with small coefficients, by repeated squaring.
//!
//! Reducing a square modulo a fixed polynomial is a linear map of its coefficients, and so is taking
//! a term of a sequence from it. A [`SquareMap`] holds such a map as a matrix of small *weights*, so
//! that squaring and reducing are one pass.
//!
//! `power` is the loop over the exponent's bits. Up to order 4, with short weights, the coefficients
//! grow in `words` and `by_limbs`, and otherwise in `schoolbook`. Long ones go on to `transform`.

mod by_limbs;
mod map;
mod power;
mod schoolbook;
mod tables;
mod transform;
mod two_squares;
mod weights;
mod words;

pub use map::SquareMap;
pub use power::{power, with_term};
pub use tables::{SquaringTables, may_suit, reduction_table};
