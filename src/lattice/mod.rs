//! The integer points of a box that satisfy linear equations, exactly or within a tolerance.
//!
//! A [`LinearSystem`] encloses the solutions in an ellipsoid, reduces the lattice once with exact LLL,
//! and then lists the solutions for any right-hand side. Floats only choose where to look, with
//! every error counted in favour of looking; exact integers decide what is a solution.

mod budget;
mod fincke_pohst;
mod lll;
mod machine;
mod range;
mod system;
#[cfg(test)]
mod tests;
mod wrapping;

pub use budget::{Flow, Halt, SearchBudget, WORK_PER_NODE};
pub use fincke_pohst::{Enumeration, FloatBasis};
pub use lll::ReducedBasis;
pub use machine::{MACHINE_DIMENSION, MachineEquation};
pub use range::IntRange;
pub use system::{Equation, LinearSystem, MAX_DIMENSION};
pub use wrapping::{wrap_u64, wrap_u128, wrapping_dot};
