//! Recurrences from a signature, which is checked against terms.
//!
//! A rule may start late, but a mistyped term or a wrong signature can look like a late start. So
//! a late start is inferred only where the terms speak for it.

use num_traits::{ToPrimitive, Zero};

use crate::arith::{Int, Ratio, brief};
use crate::poly::apply_in_blocks;
use crate::recurrence::rational::{RationalRecurrence, common_denominator, residue};
use crate::runtime::{Error, Result};

/// A rule that has held this many times in a row has started, so that a later failure is a fault.
const ESTABLISHED: usize = 5;

/// A late start needs as many confirming terms as it skips, within these bounds.
const FEWEST_CONFIRMATIONS: usize = 2;
const ENOUGH_CONFIRMATIONS: usize = 8;

/// The terms at the end that a reversed signature must give, where there are so many to give.
const REVERSED_CONFIRMATIONS: usize = 3;

/// The positions in `terms` of those that the rule does not give, in order.
fn failures(signature: &[Ratio], terms: &[Int], modulus: Option<&Int>) -> Result<Vec<usize>> {
    let (mut rule, lead) = common_denominator(signature)?;
    rule.reverse();
    rule.push(-lead);
    let (mut positions, mut found) = (signature.len().., Vec::new());
    let fails = |excess: &Int| modulus.map_or(!excess.is_zero(), |m| !excess.is_multiple_of(m));
    for excesses in apply_in_blocks(&rule, terms) {
        let excesses = excesses.into_iter().zip(&mut positions);
        found.extend(excesses.filter(|(a, _)| fails(a)).map(|pair| pair.1));
    }
    Ok(found)
}

/// Why the `failures` of a rule among `count` terms are not to be taken for a late start.
fn doubt(failures: &[usize], order: usize, count: usize, offset: &Int) -> Option<Error> {
    let (first, last) = (*failures.first()?, *failures.last()?);
    let index = |position: usize| brief(&(offset + position));
    let misfit = |how| Error::invalid("signature", format!("does not fit the terms: {how}"));
    if last + 1 == count {
        let (first, last) = (index(first), index(last));
        return Some(misfit(format!(
            "the rule first fails at index {first}, and fails on the last term, at index {last}"
        )));
    }
    let run_starts = std::iter::once(order).chain(failures.iter().map(|position| position + 1));
    let mut runs = run_starts
        .zip(failures)
        .map(|(start, &end)| (end - start, end));
    let (skipped, confirming) = (last + 1 - order, count - last - 1);
    let needed = skipped.clamp(FEWEST_CONFIRMATIONS, ENOUGH_CONFIRMATIONS);
    let how = if let Some((held, end)) = runs.find(|run| run.0 >= ESTABLISHED) {
        let end = index(end);
        format!("the rule holds {held} times in a row, and then fails at index {end}")
    } else if confirming < needed {
        format!(
            "the rule fails at index {}, and so late a start needs {needed} more terms to confirm \
             it, not {confirming}",
            index(last)
        )
    } else {
        return None;
    };
    let error = misfit(how).because("doubtful_late_start");
    Some(error.with("holds_from", index(last + 1)))
}

/// Why a rule with these `failures` among `count` terms does not hold from the index `start` on.
fn refutation(failures: &[usize], start: &Int, count: usize, offset: &Int) -> Option<Error> {
    let position = start - offset;
    if position > count.into() {
        let (start, end) = (brief(start), brief(&(offset + count - 1)));
        let cause =
            format!("needs all the terms before index {start}, but they end at index {end}");
        return Some(Error::invalid("holds_from", cause));
    }
    let position = position.to_usize().unwrap_or(0);
    let failure = brief(&(offset + *failures.iter().find(|&&n| n >= position)?));
    let cause = format!(
        "does not fit the terms from index {} on: the rule fails at index {failure}",
        brief(start)
    );
    Some(Error::invalid("signature", cause))
}

impl RationalRecurrence {
    /// The recurrence with these coefficients and the fewest of `terms` as its initial values that
    /// gives them all. `holds_from` is an index from which on the rule is said to give each term.
    pub fn from_signature(
        mut signature: Vec<Ratio>,
        mut terms: Vec<Ratio>,
        offset: Int,
        holds_from: Option<&Int>,
        modulus: Option<&Int>,
    ) -> Result<Self> {
        let (order, count) = (signature.len(), terms.len());
        if order == 0 {
            return Err(Error::invalid("signature", "needs at least one value"));
        } else if count < order {
            let cause = format!("order {order} needs at least {order} terms, got {count}");
            return Err(Error::invalid("terms", cause));
        }
        if let Some(modulus) = modulus {
            for value in signature.iter_mut().chain(&mut terms) {
                *value = residue(value, modulus, "mod")?.into();
            }
        }
        let whole = common_denominator(&terms)?.0;
        let failed = failures(&signature, &whole, modulus)?;
        let objection = match holds_from {
            Some(start) => refutation(&failed, start, count, &offset),
            None => doubt(&failed, order, count, &offset),
        };
        let needed = failed.last().map_or(order, |last| last + 1);
        let Some(error) = objection else {
            terms.truncate(needed);
            return Self::new_modulo(signature, Some(terms), offset, modulus);
        };
        let reversed: Vec<Ratio> = signature.into_iter().rev().collect();
        let needed_reversed = failures(&reversed, &whole, modulus)?
            .last()
            .map_or(order, |last| last + 1);
        let is_confirmed =
            needed_reversed == order || needed_reversed + REVERSED_CONFIRMATIONS <= count;
        Err(match is_confirmed && needed_reversed < needed {
            true => error
                .explain("the reversed signature fits, so list the coefficient of a(n-1) first"),
            false => error,
        })
    }
}
