//! A sequence without repeated roots that has the same term at one index.
//!
//! If a(t) = Σ P_r(t)·rᵗ, then b(t) = Σ P_r(n)·rᵗ agrees with it at n. The roots whose polynomials
//! vanish there drop out, exactly. No root is computed: with u_j any solution of the rule whose roots
//! are those repeated more than j times, a(t) = Σ tʲ·u_j(t), and k linear equations give the u_j.

use num_traits::Zero;

use crate::arith::bareiss::echelon;
use crate::arith::{Int, Ratio};
use crate::poly::{
    BigIntegers, characteristic, derivative, gcd_with_cofactors, recurrence_coefficients,
};
use crate::recurrence::RationalRecurrence;
use crate::runtime::Result;
use crate::terms::Stream;

/// That b, for a shortest recurrence with whole coefficients, and an `n` after its seed. `None` if no
/// root is repeated.
pub fn frozen(source: &RationalRecurrence, n: &Int) -> Result<Option<RationalRecurrence>> {
    let (mut f, k) = (
        characteristic(source.scaled().coefficients()),
        source.order(),
    );
    let mut rules = Vec::new();
    while f.len() > 1 {
        let [repeated, simple, _] = gcd_with_cofactors(&f, &derivative(&f));
        rules.push(recurrence_coefficients(&simple));
        f = repeated;
    }
    if rules.len() < 2 {
        return Ok(None);
    }
    // Each j, with k terms of each sequence in a basis of the u_j.
    let mut basis: Vec<(u64, Vec<Int>)> = Vec::new();
    for (j, rule) in (0..).zip(&rules) {
        for one in 0..rule.len() {
            let seed = (0..rule.len()).map(|i| Int::from(i == one)).collect();
            basis.push((
                j,
                Stream::new(BigIntegers::EXACT, rule, seed)
                    .take(k)
                    .collect(),
            ));
        }
    }
    let equation = |(t, term): (usize, &Int)| {
        let unknowns = basis.iter().map(|(j, u)| Int::from(t).pow(*j) * &u[t]);
        std::iter::once(-term).chain(unknowns).collect()
    };
    let pivots = echelon(
        source
            .scaled()
            .seed()
            .iter()
            .enumerate()
            .map(equation)
            .collect(),
    )
    .pivots;
    // The solution of the equations that starts with this, in the column of the terms.
    let mut solution = vec![Ratio::from(source.denominator().clone()).recip()];
    for row in pivots.into_iter().flatten() {
        let mut row: Vec<Ratio> = row.into_iter().map(Ratio::from).collect();
        let last = row.pop().expect("a row ends in its pivot");
        solution.push(-&(&sum_of_products(row.into_iter().zip(&solution)) / &last));
    }
    let position = n - source.seed_index();
    let term = |t: usize| {
        let values = basis.iter().map(|(j, u)| (position.pow(*j) * &u[t]).into());
        sum_of_products(values.zip(&solution[1..]))
    };
    let rule: Vec<Ratio> = rules.swap_remove(0).into_iter().map(Ratio::from).collect();
    let initial = (0..rule.len()).map(term).collect();
    let simpler = RationalRecurrence::new(rule, Some(initial), source.seed_index())?;
    simpler.minimal().map(Some)
}

fn sum_of_products<'a>(pairs: impl Iterator<Item = (Ratio, &'a Ratio)>) -> Ratio {
    pairs.fold(Int::zero().into(), |sum, (a, b)| &sum + &(&a * b))
}
