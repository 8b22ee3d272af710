//! How long a method may go on that need never end. The `search` limit scales each such allowance.

use crate::runtime::{Error, Limit, Result, attempt, checkpoint};

/// The word operations that one node of the `search` limit stands for.
const ALLOWANCE_PER_NODE: f64 = 1000.0;

/// The word operations for one method.
pub fn allowance() -> f64 {
    Limit::Search.get() as f64 * ALLOWANCE_PER_NODE
}

/// The result of `method`, unless it needs more than `work`, or a step of it is refused as too large.
/// The last method of a search takes a plain `attempt`, so that such a refusal names its own limit.
pub fn tried<T>(work: f64, method: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
    match attempt(work, method) {
        Err(error) if error.is_limit() => {
            // A call that has used up its work ends here.
            checkpoint();
            Ok(None)
        }
        other => other,
    }
}

/// The error where every method has given up.
pub fn undecided(argument: &str) -> Error {
    let what = format!("{argument}: a search that nothing proves fruitless");
    (Limit::Search.exceeded(Limit::Search.get() as f64 + 1.0, what)).because("undecided")
}
