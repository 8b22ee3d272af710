//! Binomial coefficients.

use crate::arith::Int;

/// C(n, 0), C(n, 1), …, for an `n` of either sign. They never end.
pub fn binomials(n: Int) -> impl Iterator<Item = Int> {
    (0usize..).scan(Int::ONE, move |binomial, i| {
        if i > 0 {
            *binomial = &*binomial * &(&n - (i - 1)) / i;
        }
        Some(binomial.clone())
    })
}
