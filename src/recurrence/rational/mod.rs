//! Recurrences with rational coefficients and initial values, or with residues.
//!
//! Each is an integer recurrence b in disguise: a(offset + i) = b(offset + i)/(q·dⁱ), for every i.
//! The *scale* d makes each c_t·dᵗ whole, and the *denominator* q the initial values of b. `scaling`
//! goes from a to b, `unscaling` back, and the other files pass each job on to b.
//!
//! With a modulus, b holds the residues of the coefficients and the initial values, and q = d = 1.

mod cancelled_roots;
mod identities;
mod modulus;
mod polynomials;
mod residue_identities;
mod scaling;
mod scattered;
mod sequence;
mod terms;
mod unscaling;

pub(crate) use modulus::residues_of;
pub use scaling::common_denominator;
pub(crate) use scaling::{cancel_content, least_scale, times_powers};
pub use sequence::RationalRecurrence;
pub use unscaling::Unscaling;
pub(crate) use unscaling::residue;
