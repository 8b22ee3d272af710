//! The last step of the algebra with a modulus: from a bound N on the number of a result's initial
//! values, and its first 2N terms, to its shortest recurrence.
//!
//! Two rules with N values that agree on 2N terms agree on all, over any commutative ring.

use super::expansion::written_out;
use crate::arith::Int;
use crate::poly::{CoefficientRing, series_quotient, shortest_rule_modulo, with_residues};
use crate::recurrence::RationalRecurrence;
use crate::runtime::Result;
use crate::terms::values::collect;
use crate::terms::{Indices, Storage};

impl RationalRecurrence {
    /// A recurrence modulo `modulus ≥ 2` with the fewest initial values that gives all the `terms`.
    pub fn from_residues(terms: &[Int], modulus: &Int, offset: Int) -> Result<Self> {
        let found = shortest_rule_modulo(terms, modulus, false)?;
        let (coefficients, length) = found.expect("no evidence was asked for");
        let initial = terms[..length].iter().map(|a| a.mod_floor(modulus));
        let residues = written_out(coefficients, initial.collect(), offset)?;
        Ok(Self::of_residues(residues, modulus))
    }

    /// The shortest recurrence of the series `factor`·p/q, where `inverse` is that of q(0).
    pub(super) fn from_residue_series(
        [(p, factor), (q, inverse)]: [(&[Int], &Int); 2],
        modulus: &Int,
        offset: Int,
    ) -> Result<Self> {
        let count = 2 * p.len().max(q.len() - 1).max(1);
        let terms = with_residues!(modulus, |ring| {
            let [p, q] = [(p, factor), (q, inverse)].map(|(f, scale)| {
                let mut multiple = vec![Default::default(); f.len()];
                ring.add_scaled(&mut multiple, &ring.element(scale), &ring.elements(f));
                multiple
            });
            ring.integers(series_quotient(&ring, &p, &q, count))
        });
        Self::from_residues(&terms, modulus, offset)
    }

    /// `count` terms of a sequence with a modulus, `step` apart, from the index `first`.
    pub(super) fn spaced_residues(
        &self,
        first: &Int,
        step: &Int,
        count: usize,
    ) -> Result<Vec<Int>> {
        let indices = Indices::new(first.clone(), &(first + step * count), step.clone())?;
        let terms = collect(self.terms(&indices, None, Storage::Objects)?)?;
        Ok(terms.into_iter().map(|term| term.numerator).collect())
    }
}
