//! Where a rule holds: a range of its letter, and remainders of that letter.

use num_traits::{One, Signed, Zero};

use super::functions::remainders;
use super::operations::{Cycle, MAX_CLASSES, simple_classes};
use super::scope::Scope;
use super::surds::SurdSequence;
use crate::arith::Int;
use crate::formula::source::{abridged, fault};
use crate::formula::syntax::{Clause, Expression, Relation};
use crate::runtime::Result;

/// A value, and the place in the text that gives it.
#[derive(Clone)]
pub struct Placed<T> {
    pub at: usize,
    pub value: T,
}

#[derive(Clone, Default)]
pub struct Conditions {
    /// The least and the greatest value of the letter.
    pub from: Option<Placed<Int>>,
    pub until: Option<Placed<Int>>,
    /// For each remainder of the letter on division by their number, whether it is meant.
    pub residues: Option<Vec<bool>>,
}

impl Conditions {
    /// Reads `n > 2`, `0 <= i <= 7`, `n = 0`, `n ≡ 1 (mod 3)`, `n mod 3 = 1` or `3 | n`.
    pub fn read(scope: &Scope<'_>, clause: &Clause, letter: &str) -> Result<Self> {
        let (scope, at, mut this) = (
            scope.with(letter, Int::ONE, Int::ZERO.into()),
            clause.at,
            Self::default(),
        );
        let n = abridged(letter);
        for (pair, &relation) in clause.sides.windows(2).zip(&clause.relations) {
            let may_be_range = relation.compares() || relation == Relation::Equal;
            let line = match (pair[1].items(), &clause.modulus) {
                ([right], None) if may_be_range => whole_difference(&scope, &pair[0], right)?,
                _ => None,
            };
            let mut new = Self::default();
            match line {
                Some((slope, start)) if slope.abs().is_one() => {
                    let bound = -start * &slope;
                    let is_strict = matches!(relation, Relation::Less | Relation::Greater);
                    let is_lower = matches!(relation, Relation::Greater | Relation::AtLeast)
                        == slope.is_positive();
                    let placed = |value| Some(Placed { at, value });
                    if is_lower || !relation.compares() {
                        new.from = placed(&bound + u8::from(is_strict));
                    }
                    if !is_lower || !relation.compares() {
                        new.until = placed(&bound - u8::from(is_strict));
                    }
                }
                _ if relation.compares() => {
                    return Err(scope
                        .source
                        .error(at, format_args!("a range must compare {n} with an integer")));
                }
                _ => {
                    let (modulus, left) = match relation {
                        Relation::Divides => (Some(&pair[0]), SurdSequence::default()),
                        _ => (clause.modulus.as_ref(), scope.value(&pair[0])?),
                    };
                    let differences = (pair[1].items().iter())
                        .map(|right| left.clone().sub(scope.value(right)?))
                        .collect::<Result<_>>()?;
                    let modulus = modulus.map(|m| scope.integer(m, "a modulus")).transpose()?;
                    let zeros = scope.source.locate(at, zeros(differences, modulus))?;
                    new.residues = Some(
                        zeros
                            .into_iter()
                            .map(|is_zero| is_zero != (relation == Relation::Unequal))
                            .collect(),
                    );
                }
            }
            scope.source.locate(at, this.join(new, letter))?;
        }
        Ok(this)
    }

    pub fn has_range(&self) -> bool {
        self.from.is_some() || self.until.is_some()
    }

    pub fn join(&mut self, other: Self, letter: &str) -> Result<()> {
        if self.from.is_some() && other.from.is_some()
            || self.until.is_some() && other.until.is_some()
            || self.residues.is_some() && other.residues.is_some()
        {
            return Err(fault(format_args!(
                "there can be only one range of {}, and one remainder",
                abridged(letter)
            )));
        }
        self.from = self.from.take().or(other.from);
        self.until = self.until.take().or(other.until);
        self.residues = self.residues.take().or(other.residues);
        Ok(())
    }

    /// Whether the remainder of `n` is one of those that are meant.
    pub fn admits(&self, n: &Int) -> bool {
        self.residues.as_ref().is_none_or(|residues| {
            usize::try_from(n.mod_floor(&residues.len().into()).as_bigint())
                .is_ok_and(|place| residues[place])
        })
    }
}

/// The slope and the start of `a - b`, if both are linear and these are integers.
fn whole_difference(
    scope: &Scope<'_>,
    a: &Expression,
    b: &Expression,
) -> Result<Option<(Int, Int)>> {
    let lines = scope.line(a)?.zip(scope.line(b)?);
    let difference = lines.map(|(a, b)| (&a.0 - &b.0, &a.1 - &b.1));
    let whole = difference.filter(|(slope, start)| slope.is_integer() && start.is_integer());
    Ok(whole.map(|(slope, start)| (slope.numerator, start.numerator)))
}

/// Where any of some periodic sequences is 0, or is so modulo `modulus`, over one period.
fn zeros(differences: Vec<SurdSequence>, modulus: Option<Int>) -> Result<Vec<bool>> {
    let refuse = || match modulus {
        Some(_) => fault(format_args!(
            "a condition must repeat from the start, with a period within the limit of {MAX_CLASSES}"
        )),
        None => fault(
            "this equation has no term of the sequence, such as a(n) or a(0), and is no condition such as n mod 3 = 1",
        ),
    };
    let mut any: Vec<bool> = Vec::new();
    for difference in differences {
        let cycle = match &modulus {
            Some(m) if m.is_positive() => remainders(difference, &m.clone().into())?,
            Some(_) => return Err(fault("a modulus must be positive")),
            None if difference.is_constant() => return Err(refuse()),
            None => {
                let r = difference.into_rational()?.recurrence()?.into_owned();
                let (delay, period) = simple_classes(&r, false)?.ok_or_else(refuse)?;
                Cycle {
                    terms: r.first_terms(period)?,
                    delay,
                }
            }
        };
        let period = cycle.terms.len();
        if cycle.delay > 0 || period > MAX_CLASSES || !any.is_empty() && any.len() != period {
            return Err(refuse());
        }
        any.resize(period, false);
        any.iter_mut()
            .zip(&cycle.terms)
            .for_each(|(is_zero, term)| *is_zero |= term.numerator.is_zero());
    }
    Ok(any)
}
