//! What a text is: a rule, a formula for the terms, a period, a generating function or a polynomial.

use super::evaluation::{
    self, Function, Scope, Supplied, WrittenQuotient, bounded, brief_ratio, expand_abbreviations,
    exponential_series,
};
use super::source::{SourceText, abridged};
use super::syntax::prose::{is_entry_number, period_label, series_label, title_end};
use super::syntax::{Clause, Dialect, Expression, Lead, Node, clauses, is_letter_name};
use super::term_text::second_term;
use crate::arith::{Int, Ratio, brief};
use crate::recurrence::RationalRecurrence;
use crate::runtime::{Error, Result};

/// The letters of indices. Only a mark makes a quotient in one of them a generating function.
const INDEX_LETTERS: [&str; 5] = ["n", "k", "m", "i", "j"];

/// The letters in which a polynomial may well be a generating function.
const SERIES_LETTERS: [&str; 4] = ["x", "z", "t", "q"];

/// The clauses of a text about sequences. The names in `sequences` are never taken for letters.
pub fn syntax_tree(text: &str, argument: &'static str, sequences: &[&str]) -> Result<Vec<Clause>> {
    let dialect = Dialect {
        may_round: true,
        sequences,
        lead: Lead::None,
    };
    clauses(SourceText::new(text, argument)?, title_end(text), dialect)
}

/// What the names in an expression stand for.
pub struct Bindings {
    /// The letter that runs, and its first value.
    pub index: (String, Int),
    pub letters: Vec<(String, Ratio)>,
    pub sequences: Vec<(String, RationalRecurrence)>,
}

/// The values of a part of `source`, as its index runs.
pub fn sequence_of(
    source: SourceText<'_>,
    expression: &Expression,
    bindings: &Bindings,
) -> Result<RationalRecurrence> {
    let (index, start) = &bindings.index;
    let mut scope = Scope::new(source).with(index, Int::ONE, start.clone().into());
    scope.sequences = &bindings.sequences;
    bounded(source, || {
        for (letter, value) in bindings.letters.iter().filter(|letter| letter.0 != *index) {
            scope = scope.with(letter, Int::ZERO, value.clone());
        }
        Ok(scope.recurrence(expression)?.with_offset(start.clone()))
    })
}

/// Drops each side of a chain that only illustrates the others: by dots, or by another entry of the OEIS.
fn drop_illustrations(clause: &mut Clause) {
    if clause.sides.len() <= 2 {
        return;
    }
    let own = clause.sides[0].as_term().map(|term| term.0.to_owned());
    let cites = |e: &Expression| {
        e.is_dots()
            || e.as_term()
                .is_some_and(|term| is_entry_number(term.0) && Some(term.0) != own.as_deref())
    };
    let illustrates = |side: &Expression| !side.is_dots() && side.contains(cites);
    if clause.is_equation()
        && !illustrates(&clause.sides[0])
        && clause
            .sides
            .iter()
            .filter(|side| !illustrates(side))
            .count()
            >= 2
    {
        clause.sides.retain(|side| !illustrates(side));
        clause.relations.truncate(clause.sides.len() - 1);
    }
}

/// The sequence that the equations are about: `a`, or else the first that has a term in one.
fn defined_name(clauses: &[Clause]) -> Option<String> {
    let sides = || {
        clauses
            .iter()
            .filter(|clause| clause.sides.len() > 1)
            .flat_map(|clause| &clause.sides)
    };
    let term = sides().find_map(|side| side.find_term("a"));
    let term = term.or_else(|| sides().find_map(|side| side.find(&|e| e.as_term().is_some())));
    term?.as_term().map(|term| term.0.into())
}

/// The recurrence of Mathematica's `LinearRecurrence[{2, 1}, {0, 1}, 30]`, if `clauses` are that.
fn from_mathematica(
    source: SourceText<'_>,
    clauses: &[Clause],
    offset: Int,
) -> Option<Result<RationalRecurrence>> {
    let [
        Clause {
            sides,
            modulus: None,
            ..
        },
    ] = clauses
    else {
        return None;
    };
    let [call] = &sides[..] else { return None };
    let ("LinearRecurrence", [coefficients, initial, ..]) = call.as_term()? else {
        return None;
    };
    let read = || {
        RationalRecurrence::new(
            numbers(source, coefficients)?,
            Some(numbers(source, initial)?),
            offset,
        )
    };
    Some(source.locate(call.at, read()))
}

fn numbers(source: SourceText<'_>, list: &Expression) -> Result<Vec<Ratio>> {
    list.items()
        .iter()
        .map(|item| Scope::new(source).number(item, "an item of the list"))
        .collect()
}

/// The sequence that repeats the list from the byte `start` on. `length` is what the text says of its length.
fn from_period(
    source: SourceText<'_>,
    start: usize,
    length: Option<&str>,
    offset: Int,
) -> Result<RationalRecurrence> {
    let clauses = clauses(
        source,
        start,
        Dialect {
            lead: Lead::Start,
            ..Dialect::default()
        },
    )?;
    let [
        Clause {
            lead: Lead::Start,
            sides,
            modulus: None,
            ..
        },
    ] = &clauses[..]
    else {
        return Err(source.error(
            start,
            "a period must be one list, as in Period 3: repeat [1, 2, 5]",
        ));
    };
    let period = numbers(source, &sides[0])?;
    if let Some(length) = length.filter(|length| length.parse() != Ok(period.len())) {
        let cause = format!(
            "the period is said to be {}, but the list has {} numbers",
            abridged(length),
            period.len()
        );
        return Err(source.error(start, cause));
    }
    let coefficients = (1..=period.len())
        .map(|lag| Int::from(lag == period.len()).into())
        .collect();
    RationalRecurrence::new(coefficients, Some(period), offset)
}

/// A chain of equal functions of one letter.
struct WrittenFunction {
    /// The name and the letter before it, as in `A(x) =`.
    head: Option<(String, String)>,
    sides: Vec<Expression>,
    letter: String,
}

impl WrittenFunction {
    /// The first clause, with the abbreviations that the others define. Unless it `is_equation`, a name
    /// such as `g =` is no part of it.
    fn new(source: SourceText<'_>, clauses: Vec<Clause>, is_equation: bool) -> Result<Self> {
        let mut clauses =
            expand_abbreviations(source, clauses, |position, _| position > 0)?.into_iter();
        let (first, extra) = (clauses.next(), clauses.next());
        let mut first = first.ok_or_else(|| {
            source.error(
                source.text.trim_end().len(),
                "expected a number, a name or a bracket, but the formula ends",
            )
        })?;
        if extra.is_some() || !first.is_equation() || first.modulus.is_some() {
            return Err(source.error(
                extra.map_or(first.at, |extra| extra.at),
                "expected an operator: a function of one letter must stand alone",
            ));
        }
        drop_illustrations(&mut first);
        let mut sides = first.sides;
        let head = match (sides[0].as_term(), sides.len()) {
            (Some((name, [letter])), 2..) => {
                letter.as_name().map(|letter| (name.into(), letter.into()))
            }
            _ => None,
        };
        let is_name = |name| {
            !is_equation && sides.len() > 1 && !sides[1..].iter().any(|side| side.mentions(name))
        };
        if head.is_some() || sides[0].as_name().is_some_and(is_name) {
            sides.remove(0);
        }
        let is_variable = |name: &str| is_letter_name(name) && name != "e";
        let find = |test: &dyn Fn(&str) -> bool| sides.iter().find_map(|side| side.free_name(test));
        let letter = find(&is_variable)
            .or_else(|| find(&is_letter_name))
            .unwrap_or("n")
            .into();
        Ok(Self {
            head,
            sides,
            letter,
        })
    }

    fn read(source: SourceText<'_>, start: usize, is_equation: bool) -> Result<Self> {
        Self::new(
            source,
            clauses(source, start, Dialect::default())?,
            is_equation,
        )
    }

    fn function<'a>(&'a self, source: SourceText<'a>) -> Function<'a> {
        Function {
            source,
            letter: &self.letter,
        }
    }

    /// The numerator and the denominator of x^`raised` times its `value`, if that is a power series.
    fn power_series(
        &self,
        source: SourceText<'_>,
        value: WrittenQuotient,
        raised: &Int,
    ) -> Result<[Vec<Ratio>; 2]> {
        let (x, order) = (abridged(&self.letter), value.pole_order());
        if Int::from(order) > *raised {
            let cause = format!(
                "the function has a pole at 0, so it is no power series; \
                multiply it by {x}^{order}, and lower the offset by {order}"
            );
            return Err(source.error(self.sides[0].at, cause));
        }
        source
            .locate(self.sides[0].at, value.raised(raised))?
            .dense()
    }

    /// Its value, if it has no label and yet is a generating function and no formula.
    fn unlabelled_series(&self, source: SourceText<'_>) -> Result<Option<WrittenQuotient>> {
        let x = self.letter.as_str();
        let is_only_in_formulas = |e: &Expression| match &e.node {
            Node::Power(_, exponent) => exponent.mentions(x),
            Node::Call(name, _) => name != "factorial" || e.mentions(x),
            _ => false,
        };
        let is_formula = |side: &Expression| {
            side.contains(is_only_in_formulas) || side.free_name(&|name| name != x).is_some()
        };
        if INDEX_LETTERS.contains(&x) || self.sides.iter().any(is_formula) {
            return Ok(None);
        }
        let value = self.function(source).of_equal(&self.sides)?;
        // A(x) is the usual name of a generating function, and G(z) may be one. f(x) and P(t) are not.
        let is_ambiguous = match self.head.as_ref().map(|head| head.0.as_str()) {
            _ if value.below.is_some() => return Ok(Some(value)),
            Some("A") if matches!(x, "x" | "z") => return Ok(Some(value)),
            Some(name) => name.starts_with(char::is_uppercase) && matches!(x, "x" | "z"),
            None => SERIES_LETTERS.contains(&x),
        };
        if !is_ambiguous {
            return Ok(None);
        }
        let at = self.sides[0].at;
        let written = abridged(source.text[at..].trim_end());
        let (formula, series) = (format!("a({x}) = {written}"), format!("G.f.: {written}"));
        let cause = format!(
            "a polynomial in {x} may be a formula for the terms or a generating function, \
            so write \"{formula}\" or \"{series}\""
        );
        let error = source.error(at, cause).because("ambiguous_formula");
        Err(error.with("formula", formula).with("series", series))
    }
}

/// `r` with the supplied modulus, if it has the supplied terms.
fn checked(r: RationalRecurrence, supplied: Supplied<'_>) -> Result<RationalRecurrence> {
    let r = match supplied.modulus {
        Some(modulus) => r.with_modulus(modulus)?,
        None => r,
    };
    let own = if supplied.terms.is_empty() {
        Vec::new()
    } else {
        r.first_terms(supplied.terms.len())?
    };
    let agrees = |own: &Ratio, given: &Ratio| {
        r.modulus().map_or(own == given, |m| {
            given.residue(m).as_ref() == Some(&own.numerator)
        })
    };
    let Some(place) = own
        .iter()
        .zip(supplied.terms)
        .position(|(own, given)| !agrees(own, given))
    else {
        return Ok(r);
    };
    let (index, given, right) = (
        brief(&(r.offset() + place)),
        brief_ratio(&supplied.terms[place]),
        brief_ratio(&own[place]),
    );
    let cause = format!("the term at index {index} is {given}, but the text gives {right}");
    Err(Error::invalid("terms", cause)
        .because("wrong_term")
        .with("index", index))
}

/// The sequence with a(n) at xⁿ of a `series`, or if only that fits the terms, with a(offset) at x⁰.
fn from_series(series: RationalRecurrence, supplied: Supplied<'_>) -> Result<RationalRecurrence> {
    let Some(offset) = supplied.offset.filter(|offset| **offset != Int::ZERO) else {
        return checked(series, supplied);
    };
    let from = |first: &Int| {
        checked(
            series
                .restarted(first)?
                .into_owned()
                .with_offset(offset.clone()),
            supplied,
        )
    };
    match from(offset) {
        Err(error) if error.reason == "wrong_term" => from(&Int::ZERO).map_err(|_| error),
        result => result,
    }
}

fn from_quotient(
    source: SourceText<'_>,
    function: &WrittenFunction,
    value: WrittenQuotient,
    supplied: Supplied<'_>,
) -> Result<RationalRecurrence> {
    let lowest = supplied.offset.cloned().unwrap_or_default().min(Int::ZERO);
    let [above, below] = bounded(source, || function.power_series(source, value, &-&lowest))?;
    from_series(
        RationalRecurrence::from_generating_function(&above, &below, lowest)?,
        supplied,
    )
}

/// The sequence that `text` describes: by rules and initial values, by formulas in any one letter, by a
/// period, or by a generating function.
pub fn recurrence(
    text: &str,
    argument: &'static str,
    supplied: Supplied<'_>,
) -> Result<RationalRecurrence> {
    let (period, offset) = (
        period_label(text),
        supplied.offset.cloned().unwrap_or_default(),
    );
    let may_be_bits = supplied.modulus.is_some_and(|m| *m == 2.into());
    if let Some(at) = second_term(text, may_be_bits).filter(|_| period.is_none()) {
        let error = SourceText { text, argument }.error(at, "a list of terms is no rule");
        return Err(error.because("list_of_terms"));
    }
    let (source, start) = (SourceText::new(text, argument)?, title_end(text));
    if let Some((length, start)) = period {
        return checked(
            bounded(source, || from_period(source, start, length, offset))?,
            supplied,
        );
    } else if let Some(label) = series_label(text, start) {
        let function = bounded(source, || WrittenFunction::read(source, label.end, false))?;
        if !label.is_exponential {
            return from_quotient(
                source,
                &function,
                function.function(source).of_equal(&function.sides)?,
                supplied,
            );
        } else if offset < Int::ZERO {
            return Err(Error::invalid(
                "offset",
                "an exponential generating function has no terms before index 0",
            ));
        }
        return from_series(
            bounded(source, || {
                exponential_series(source, &function.sides, &function.letter)
            })?,
            supplied,
        );
    }
    // A text that is no function of one letter gets the errors of a rule.
    let mut clauses = match syntax_tree(text, argument, &[]) {
        Ok(clauses) if clauses.len() > 1 => clauses,
        tree => {
            if let Ok(function) = bounded(source, || WrittenFunction::read(source, start, false))
                && let Some(value) = function.unlabelled_series(source)?
            {
                return from_quotient(source, &function, value, supplied);
            }
            tree?
        }
    };
    let r = bounded(source, || {
        if let Some(r) = from_mathematica(source, &clauses, offset) {
            return r;
        }
        clauses.iter_mut().for_each(drop_illustrations);
        let name = defined_name(&clauses);
        let own = name.as_deref().unwrap_or_default();
        let mut sides = clauses.iter().flat_map(|clause| &clause.sides);
        let index = sides
            .find_map(|side| side.find_term(own)?.free_name(&|_| true))
            .unwrap_or("n")
            .to_owned();
        let may_define = |_, clause: &Clause| {
            clause.sides[0].as_name() != Some(&index)
                && clause
                    .sides
                    .iter()
                    .all(|side| side.find_term(own).is_none())
        };
        let clauses = expand_abbreviations(source, clauses, may_define)?;
        evaluation::recurrence(source, &clauses, name.as_deref(), supplied)
    });
    checked(r?, supplied)
}

/// The numerator and the denominator of a generating function, lowest degree first. Their quotient
/// is a power series, and they may share factors.
pub fn generating_function(text: &str, argument: &'static str) -> Result<[Vec<Ratio>; 2]> {
    let (source, start) = (SourceText::new(text, argument)?, title_end(text));
    let label = series_label(text, start);
    if label.as_ref().is_some_and(|label| label.is_exponential) {
        return Err(source.error(
            start,
            "this must be an ordinary generating function, not an exponential one",
        ));
    }
    let function = bounded(source, || {
        WrittenFunction::read(
            source,
            label.as_ref().map_or(start, |label| label.end),
            false,
        )
    })?;
    if label.is_none() && function.head.as_ref().is_some_and(|head| head.1 == "n") {
        let cause = "this is a formula for the terms, not a generating function";
        return Err(source.error(function.sides[0].at, cause));
    }
    function.power_series(
        source,
        function.function(source).of_equal(&function.sides)?,
        &Int::ZERO,
    )
}

pub struct WrittenPolynomial {
    /// From the lowest degree up.
    pub coefficients: Vec<Ratio>,
    /// The letter that it was written in, unless it is constant.
    pub variable: Option<String>,
}

/// The polynomial in `text`. If that may be an equation, it is the left side less the right.
pub fn polynomial(
    text: &str,
    argument: &'static str,
    may_be_equation: bool,
) -> Result<WrittenPolynomial> {
    let source = SourceText::new(text, argument)?;
    let function = bounded(source, || WrittenFunction::read(source, 0, true))?;
    if let Some(extra) = function.sides.get(1 + usize::from(may_be_equation)) {
        return Err(source.error(extra.at, "there is one = too many for a polynomial"));
    }
    let value = function.function(source).of_difference(&function.sides)?;
    if value.below.is_some() {
        let cause = format!(
            "must be a polynomial, but has {} in a divisor",
            abridged(&function.letter)
        );
        return Err(Error::invalid(argument, cause));
    }
    Ok(WrittenPolynomial {
        coefficients: value.above.dense()?,
        variable: (value.above.degree() > 0).then_some(function.letter),
    })
}
