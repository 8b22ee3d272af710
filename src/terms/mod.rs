//! The terms of a recurrence: one at any index, or many at evenly spaced or scattered ones.
//!
//! A call goes down through four floors:
//! 1. `lookup` sorts its indices into those before the offset, those of initial values, and those
//!    from the seed on. `backward` turns the first kind into the last, of another recurrence.
//! 2. `forward_term`, `forward_range` and `scattered` take one, evenly spaced, or any positions.
//! 3. `planner` tells them how large the result is, and whether steps or a power of x are quicker.
//! 4. `stepping` and `power` compute.
//!
//! `quick` goes straight to the last floor, for calls that take less time than planning would.

mod backward;
mod forward_range;
mod forward_term;
pub(crate) mod growth;
mod identities;
mod indices;
mod lookup;
mod named;
mod planner;
mod polynomials;
pub mod power;
mod quick;
mod request;
pub(crate) mod reversed;
mod scattered;
mod sequence;
mod stepping;
mod storage;

pub(crate) mod unit_roots;
pub(crate) mod values;

pub use indices::Indices;
pub(crate) use request::TermsRequest;
pub use sequence::Recurrence;
pub use stepping::{ExactTerms, LimbStream, Stream};
pub use storage::Storage;
pub use values::{Scattered, Segment, Values, next_batch};
