//! Choosing the method of a guess, and judging what it found.

use num_traits::Zero;

use super::whole_rule::shortest_whole_rule;
use super::without_evidence::exact_polynomial;
use crate::arith::{Int, Ratio, brief};
use crate::poly::{rational_polynomial, shortest_rule_modulo, whole_polynomial};
use crate::recurrence::rational::residue;
use crate::recurrence::{RationalRecurrence, common_denominator};
use crate::runtime::{Error, Result};

/// From this many terms on, a failed guess suggests that there is no rule to be found.
const PLENTY_OF_TERMS: usize = 10;

/// What a guess must meet.
#[derive(Clone, Copy, Debug)]
pub struct Demands {
    /// The least evidence. With `None` there is always a guess.
    pub min_evidence: Option<usize>,
    /// Whether coefficients may be fractions. They always may where a term is one.
    pub rational: bool,
    /// Whether a failure's reason is worth a longer search. Otherwise it may be the vaguest one.
    pub explained: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Guess {
    pub recurrence: RationalRecurrence,
    /// The number of terms beyond twice the number of initial values.
    pub evidence: usize,
}

/// Why there is no guess.
#[derive(Debug, PartialEq, Eq)]
pub enum NoGuess {
    /// The shortest rule has too little evidence. Its number of initial values may be known.
    Unconfirmed {
        terms: usize,
        min_evidence: usize,
        length: Option<usize>,
    },
    /// The shortest rule has this coefficient, which is not whole.
    Fraction(Ratio),
}

impl From<NoGuess> for Error {
    fn from(failure: NoGuess) -> Self {
        match failure {
            NoGuess::Fraction(c) => {
                let (above, below) = (brief(&c.numerator), brief(&c.denominator));
                let cause = format!(
                    "the shortest recurrence that fits has the coefficient {above}/{below}, \
                     which is not an integer"
                );
                Self::invalid("terms", cause).because("fractional_coefficients")
            }
            NoGuess::Unconfirmed {
                terms,
                min_evidence,
                length,
            } => {
                let (bound, length) = length.map_or(("at least ", terms.div_ceil(2)), |l| ("", l));
                let length = length.max(1);
                let values = if length == 1 { "value" } else { "values" };
                let needed = 2 * length as u128 + min_evidence as u128;
                let cause = format!(
                    "too few to confirm a recurrence: the shortest that fits has {bound}{length} \
                     initial {values}, so an evidence of {min_evidence} takes {bound}{needed} \
                     terms, and there are {terms}"
                );
                let error = Self::invalid("terms", cause).because("unconfirmed_guess");
                match terms >= PLENTY_OF_TERMS && 2 * length >= terms {
                    true => error.explain(
                        "or the sequence may have no linear recurrence with constant coefficients",
                    ),
                    false => error,
                }
            }
        }
    }
}

/// The shortest recurrence of `terms`, over the rationals or modulo `modulus ≥ 2`, if it meets `demands`.
///
/// With n terms and L initial values it costs about n·log²L word operations modulo a prime, and over the
/// rationals that much for each word of the largest coefficient.
pub fn guess(
    mut terms: Vec<Ratio>,
    offset: Int,
    modulus: Option<&Int>,
    demands: Demands,
) -> Result<std::result::Result<Guess, NoGuess>> {
    let count = terms.len();
    let are_whole = terms.iter().all(Ratio::is_integer);
    let needs_evidence = demands.min_evidence.is_some_and(|least| least > 0);
    let demands = Demands {
        rational: demands.rational || !are_whole,
        ..demands
    };
    // The coefficients, and the terms as initial values.
    let found = match modulus {
        Some(modulus) => {
            let whole = |term: Ratio| match term.is_integer() {
                true => Ok(term.numerator),
                false => residue(&term, modulus, "mod"),
            };
            let mut terms = terms.into_iter().map(whole).collect::<Result<Vec<_>>>()?;
            shortest_rule_modulo(&terms, modulus, needs_evidence)?.map(|(rule, length)| {
                terms.truncate(length);
                (as_ratios(rule), as_ratios(terms))
            })
        }
        None if are_whole => {
            let mut whole: Vec<Int> = terms.into_iter().map(|term| term.numerator).collect();
            over_rationals(&whole, demands)?.map(|rule| {
                whole.truncate(rule.len());
                (rule, as_ratios(whole))
            })
        }
        None => {
            let whole = common_denominator(&terms)?.0;
            over_rationals(&whole, demands)?.map(|rule| {
                terms.truncate(rule.len());
                (rule, terms)
            })
        }
    };
    let unconfirmed = |length| NoGuess::Unconfirmed {
        terms: count,
        min_evidence: demands.min_evidence.unwrap_or(0),
        length,
    };
    let Some((mut coefficients, mut initial)) = found else {
        return Ok(Err(unconfirmed(None)));
    };
    // Zero coefficients at the end are a late start, but the order is at least 1.
    let order = (coefficients.iter().rposition(|c| !c.numerator.is_zero())).map_or(1, |t| t + 1);
    coefficients.resize(order, Int::ZERO.into());
    initial.resize(initial.len().max(1), Int::ZERO.into());
    let evidence = count.checked_sub(2 * initial.len());
    if evidence < demands.min_evidence {
        return Ok(Err(unconfirmed(Some(initial.len()))));
    }
    if !demands.rational
        && let Some(fraction) = coefficients.iter().find(|c| !c.is_integer())
    {
        return Ok(Err(NoGuess::Fraction(fraction.clone())));
    }
    Ok(Ok(Guess {
        recurrence: RationalRecurrence::new_modulo(coefficients, Some(initial), offset, modulus)?,
        evidence: evidence.unwrap_or(0),
    }))
}

fn as_ratios(values: Vec<Int>) -> Vec<Ratio> {
    values.into_iter().map(Ratio::from).collect()
}

/// One coefficient for each initial value of a shortest rule. `None` if no term confirms one, and
/// some should. Where that is not asked for, a rule with fractions may come as `None` too.
fn over_rationals(terms: &[Int], demands: Demands) -> Result<Option<Vec<Ratio>>> {
    let needs_evidence = demands.min_evidence.is_some_and(|least| least > 0);
    let confirmed = match needs_evidence && !demands.rational && !demands.explained {
        true => whole_polynomial(terms),
        false => rational_polynomial(terms),
    };
    let f = match confirmed {
        Some(f) => f,
        None if needs_evidence => return Ok(None),
        None => exact_polynomial(terms)?,
    };
    let (lead, lower) = f.split_last().expect("the polynomial is not 0");
    let coefficient = |a: &Int| Ratio::reduced(-a, lead.clone());
    let rule: Vec<Ratio> = lower.iter().rev().map(coefficient).collect();
    if demands.rational || demands.min_evidence.is_some() || rule.iter().all(Ratio::is_integer) {
        return Ok(Some(rule));
    }
    Ok(Some(as_ratios(shortest_whole_rule(terms, rule.len())?)))
}
