//! The terms of an exponential generating function: a(n) is n! times the coefficient of xⁿ.

use super::component::Component;
use super::numbers::{STEP_WORK, add_to, exponent_size, one, times, zero};
use super::operations::fitted;
use super::scope::Scope;
use super::surds::SurdSequence;
use crate::arith::{Int, Ratio, binomials};
use crate::formula::source::{SourceText, fault, no_recurrence};
use crate::formula::syntax::{Expression, Node};
use crate::recurrence::RationalRecurrence;
use crate::runtime::{Result, afford};

/// The terms of a product: Σ C(n, i)·a(i)·b(n − i). Each factor obeys a differential equation whose order
/// is its number of initial values, and the product one of at most the product of those orders.
fn binomial_convolution(a: &Component, b: &Component) -> Result<Component> {
    let (a, b) = (a.recurrence()?, b.recurrence()?);
    let count = 2 * a.initial().len() * b.initial().len();
    afford(
        0.0,
        (count as f64).powi(2) * (5 * STEP_WORK + count) as f64,
        "a product in the formula",
    )?;
    let (a, b) = (a.first_terms(count)?, b.first_terms(count)?);
    let term = |n: usize| {
        let mut sum = zero();
        for (i, binomial) in (0..=n).zip(binomials(n.into())) {
            add_to(&mut sum, &times(&times(&a[i], &b[n - i]), &binomial.into()));
        }
        sum
    };
    fitted((0..count).map(term).collect()).map(Component::from)
}

/// The terms of exp(`rate`·x).
fn exponential(rate: &SurdSequence) -> Result<SurdSequence> {
    rate.raised(&one(), &zero())
}

struct SeriesReader<'a> {
    scope: Scope<'a>,
    letter: &'a str,
}

impl SeriesReader<'_> {
    fn terms(&self, e: &Expression) -> Result<SurdSequence> {
        let unit = || exponential(&SurdSequence::default());
        let terms = match &e.node {
            _ if !e.mentions(self.letter) => self.scope.value(e)?.mul(&unit()?),
            Node::Name(_) => {
                fitted(vec![zero(), one(), zero(), zero()]).map(|x| Component::from(x).into())
            }
            Node::Sum(operands) => {
                operands
                    .iter()
                    .try_fold(SurdSequence::default(), |sum, (negated, operand)| {
                        if *negated {
                            sum.sub(self.terms(operand)?)
                        } else {
                            sum.add(self.terms(operand)?)
                        }
                    })
            }
            Node::Product(factors) => {
                factors
                    .iter()
                    .try_fold(unit()?, |product, (divides, factor)| {
                        let terms = if *divides {
                            self.reciprocal(factor)
                        } else {
                            self.terms(factor)
                        }?;
                        product.combine(&terms, binomial_convolution)
                    })
            }
            Node::Power(base, exponent) if base.as_name() == Some("e") => {
                self.function("exp", exponent)
            }
            Node::Power(base, exponent) => self.power(base, exponent),
            Node::Call(name, arguments) if arguments.len() == 1 => {
                self.function(name, &arguments[0])
            }
            _ => Err(fault(
                "this may not stand in an exponential generating function",
            )),
        };
        self.scope.source.locate(e.at, terms)
    }

    #[inline(never)]
    fn power(&self, base: &Expression, exponent: &Expression) -> Result<SurdSequence> {
        let n = self.scope.integer(exponent, "an exponent")?;
        let base = if n < Int::ZERO {
            self.reciprocal(base)
        } else {
            self.terms(base)
        }?;
        let n = exponent_size(&n)?;
        afford(
            0.0,
            (n as f64).powi(3) * (20 * STEP_WORK) as f64,
            "a power in the formula",
        )?;
        (0..n).try_fold(exponential(&SurdSequence::default())?, |product, _| {
            product.combine(&base, binomial_convolution)
        })
    }

    /// Only c·exp(r·x) has a reciprocal of this kind.
    #[inline(never)]
    fn reciprocal(&self, divisor: &Expression) -> Result<SurdSequence> {
        if !divisor.mentions(self.letter) {
            return self
                .scope
                .reciprocal(divisor)?
                .mul(&exponential(&SurdSequence::default())?);
        }
        if let Node::Product(factors) = &divisor.node {
            let flipped = factors
                .iter()
                .map(|(divides, factor)| (!divides, factor.clone()));
            return self.terms(&Node::Product(flipped.collect()).at(divisor.at));
        }
        let geometric = self
            .terms(divisor)?
            .into_rational()?
            .closed()
            .and_then(|terms| terms.as_geometric());
        let inverse = match geometric {
            Some((c, rate)) => SurdSequence::from(c)
                .recip()?
                .mul(&exponential(&(-&rate).into())?),
            None => Err(no_recurrence(
                "an exponential generating function with this divisor",
            )),
        };
        self.scope.source.locate(divisor.at, inverse)
    }

    #[inline(never)]
    fn function(&self, name: &str, argument: &Expression) -> Result<SurdSequence> {
        // The argument is r·x just if its terms are 0, r, 0, 0, …
        let rate = self.terms(argument)?.map(|terms| {
            let terms = terms.recurrence()?;
            match (&terms.coefficients()[..], &terms.initial()[..]) {
                ([c], [first, rate]) if *c == zero() && *first == zero() => {
                    Ok(Component::constant(rate.clone()))
                }
                _ => Err(no_recurrence(
                    "a function of anything but a multiple of the letter",
                )),
            }
        })?;
        let unit = match name {
            "exp" => return exponential(&rate),
            "cosh" | "sinh" => one().into(),
            "cos" | "sin" => SurdSequence::sqrt(&-&one())?,
            _ => {
                return Err(no_recurrence(
                    "a function other than exp, sin, cos, sinh and cosh",
                ));
            }
        };
        let rate = rate.mul(&unit)?;
        let (rising, falling) = (exponential(&rate)?, exponential(&rate.times(-&one())?)?);
        let twice = if name.starts_with("cos") {
            rising.add(falling)
        } else {
            rising.sub(falling)?.mul(&unit.recip()?)
        };
        twice?.times(Ratio::from(Int::from(2)).recip())
    }
}

/// The sequence of which each of `sides` is the exponential generating function, in `letter`.
pub fn exponential_series(
    source: SourceText<'_>,
    sides: &[Expression],
    letter: &str,
) -> Result<RationalRecurrence> {
    let reader = SeriesReader {
        scope: Scope::new(source),
        letter,
    };
    let first = reader.terms(&sides[0])?;
    for side in &sides[1..] {
        if !reader.terms(side)?.sub(first.clone())?.is_zero() {
            return Err(source.error(side.at, "this formula is not equal to the first"));
        }
    }
    Ok(source
        .locate(sides[0].at, first.into_rational())?
        .recurrence()?
        .into_owned())
}
