//! Gaussian elimination without fractions.
//!
//! Each step divides exactly by the pivot before it, so every entry is a minor of the input.
//! E. H. Bareiss, "Sylvester's identity and multistep integer-preserving Gaussian elimination",
//! Mathematics of Computation 22 (1968).

use num_traits::{One, Signed, Zero};

use crate::arith::Int;

/// Rows that span the same space over the rationals as those given, no two ending in one column.
pub struct Echelon {
    /// For each column j, the row that ends there, if any: j + 1 entries, the last positive.
    pub pivots: Vec<Option<Vec<Int>>>,
    /// Whether rows were exchanged or negated an odd number of times.
    pub negated: bool,
}

/// Eliminates from the last column down. The rows must have one length.
pub fn echelon(mut rows: Vec<Vec<Int>>) -> Echelon {
    let mut pivots = vec![None; rows.first().map_or(0, Vec::len)];
    let (mut previous, mut negated) = (Int::one(), false);
    for j in (0..pivots.len()).rev() {
        let Some(index) = rows.iter().position(|row| !row[j].is_zero()) else {
            continue;
        };
        let mut pivot = rows.swap_remove(index);
        negated ^= index != rows.len();
        pivot.truncate(j + 1);
        // A positive pivot keeps every divisor positive.
        if pivot[j].is_negative() {
            pivot.iter_mut().for_each(|c| *c = -std::mem::take(c));
            negated = !negated;
        }
        for row in &mut rows {
            for i in 0..j {
                let minor = &row[i] * &pivot[j] - &row[j] * &pivot[i];
                row[i] = minor.div_floor(&previous);
            }
            row.truncate(j);
        }
        previous = pivot[j].clone();
        pivots[j] = Some(pivot);
    }
    Echelon { pivots, negated }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::{Matrix, dot};

    #[test]
    fn pivots_keep_the_solutions_and_count_the_rank() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..300 {
            // Independent rows that vanish at (1, …, 1), and then sums of them.
            let columns = rng.usize(1..7);
            let ends: Vec<usize> = (1..columns).filter(|_| rng.bool()).collect();
            let mut rows = Vec::new();
            for &end in &ends {
                let mut row = vec![Int::ZERO; columns];
                row[1..=end].fill_with(|| rng.i32(1..9).into());
                row[0] = -row.iter().sum::<Int>();
                rows.push(row);
            }
            let basis = Matrix::new(ends.len(), columns, rows.concat());
            let sums = Matrix::from_fn(3, ends.len(), |_, _| rng.i32(-5..5).into()).mul(&basis);
            rows.extend((0..3).map(|i| sums.row(i).to_vec()));
            rng.shuffle(&mut rows);
            let pivots = Vec::from_iter(echelon(rows).pivots.into_iter().flatten());
            assert_eq!(Vec::from_iter(pivots.iter().map(|row| row.len() - 1)), ends);
            for row in pivots {
                let ones = vec![Int::one(); columns];
                assert!(dot(&row, &ones).is_zero());
                assert!(row[row.len() - 1].is_positive());
            }
        }
    }
}
