//! The signs within one class of the indices.
//!
//! A lasting sign settles all but the first terms. Those may be very many, as where two polynomials
//! cross. Then a positive rational root ρ is removed: b(t) = a(t+1) − ρ·a(t) has a lower order, and
//! a(t)/ρᵗ is monotone wherever b keeps its sign.

use num_traits::{Signed, Zero};

use super::monotone::{SignRun, extend_runs, runs_from_slopes};
use super::polynomial::polynomial_runs;
use crate::arith::thresholds::decide::{FEW_TERMS, SHORT_TERM_BITS};
use crate::arith::{Int, Ratio, log2, max_bits};
use crate::decide::asymptotics::sign_of_term;
use crate::decide::range::IndexRange;
use crate::decide::ruling::{LastingSign, SignCause, evaluate};
use crate::poly::roots::Interval;
use crate::poly::{characteristic, recurrence_coefficients};
use crate::recurrence::RationalRecurrence;
use crate::runtime::Result;
use crate::terms::Recurrence;
use crate::terms::growth::float;

/// Why the last run of a class goes on for ever.
#[derive(Clone, Debug)]
pub enum SignArgument {
    /// The class is a polynomial, which may be 0, times the powers of a positive number.
    Polynomial,
    /// The terms, less the level, keep their sign.
    Lasting(LastingSign),
    /// Their differences keep their sign, so the terms pass the level once at most.
    Monotone(LastingSign),
    /// The terms, less the level, are a constant times squares. So they have the sign of the run, or
    /// are 0. Only a search for a sign gives this.
    Square,
}

/// Runs without a gap up to the stop, and their argument. They may start late.
pub type ProvedRuns = (Vec<SignRun>, SignArgument);

/// The sequence less a constant.
pub fn less(source: &RationalRecurrence, level: &Ratio) -> Result<RationalRecurrence> {
    source.sub(&RationalRecurrence::constant(
        level,
        source.offset().clone(),
    )?)
}

/// The indices from the seed of `scaled` up to `stop`.
fn from_seed(scaled: &Recurrence, stop: Option<&Int>) -> IndexRange {
    IndexRange {
        start: scaled.offset() + (scaled.initial().len() - scaled.order()),
        stop: stop.cloned(),
    }
}

pub fn has_root(scaled: &Recurrence, root: &Int) -> bool {
    evaluate(&characteristic(scaled.coefficients()), root).is_zero()
}

/// f/(x − `root`), if that leaves no remainder.
fn divided(f: &[Int], root: &Int) -> Option<Vec<Int>> {
    let horner = |value: &mut Int, a: &Int| {
        *value = &*value * root + a;
        Some(value.clone())
    };
    let mut quotient: Vec<Int> = f.iter().rev().scan(Int::ZERO, horner).collect();
    quotient.pop().filter(Int::is_zero)?;
    quotient.reverse();
    Some(quotient)
}

/// Values with the signs of the seed, of a polynomial, if the one root of the rule is positive.
fn polynomial_values(scaled: &Recurrence) -> Option<Vec<Int>> {
    let (rule, k) = (scaled.coefficients(), scaled.order());
    let root = Some(&rule[0] / k).filter(Int::is_positive)?;
    (0..k).try_fold(characteristic(rule), |f, _| divided(&f, &root))?;
    let powers = (0..k as u64).rev().map(|exponent| root.pow(exponent));
    Some(
        scaled
            .seed()
            .iter()
            .zip(powers)
            .map(|(a, power)| a * power)
            .collect(),
    )
}

/// a(t+1) − ρ·a(t) from the seed on, with ρ = 1 if that is a root, or else the ruling root if it is
/// rational. The order must be at least 2.
fn without_a_root(
    scaled: &Recurrence,
    scale: &Int,
    cause: &SignCause,
) -> Result<Option<Recurrence>> {
    let mut candidates = vec![scale.clone()];
    if let SignCause::RulingRoot { root, .. } = cause {
        let [low, _] = (root * &Interval::point(scale, 0, scale.bits())).ends(-1);
        candidates.push((low + 1) >> 1);
    }
    let f = characteristic(scaled.coefficients());
    let remove = |root: &Int| {
        let rule = recurrence_coefficients(&divided(&f, root)?);
        let seed = scaled
            .seed()
            .windows(2)
            .map(|pair| &pair[1] - root * &pair[0]);
        Some(Recurrence::new(
            rule,
            Some(seed.collect()),
            from_seed(scaled, None).start,
        ))
    };
    candidates
        .iter()
        .filter(|root| root.is_positive())
        .find_map(remove)
        .transpose()
}

/// The signs up to `stop` of a shortest recurrence that does not end in zeros. `None` unless a
/// positive root rules. The terms that it stands for are those over the powers of `scale`.
pub fn against_zero(
    scaled: &Recurrence,
    scale: &Int,
    stop: Option<&Int>,
) -> Result<Option<ProvedRuns>> {
    let all = from_seed(scaled, stop);
    if let Some(values) = polynomial_values(scaled) {
        return Ok(Some((
            polynomial_runs(values, &all)?,
            SignArgument::Polynomial,
        )));
    }
    let Some(lasting) = LastingSign::of(scaled, scale)? else {
        return Ok(None);
    };
    let runs = runs_with(scaled, scale, &lasting, &all)?;
    Ok(Some((runs, SignArgument::Lasting(lasting))))
}

/// The runs that a `lasting` sign gives, and those before it if they are long and can be found.
fn runs_with(
    scaled: &Recurrence,
    scale: &Int,
    lasting: &LastingSign,
    all: &IndexRange,
) -> Result<Vec<SignRun>> {
    let (early, mut runs) = (all.before(&lasting.from), Vec::new());
    if early.count() > FEW_TERMS
        && let Some(slope) = without_a_root(scaled, scale, &lasting.cause)?
        && let Some((slopes, _)) = against_zero(&slope, scale, early.stop.as_ref())?
    {
        runs = runs_from_slopes(&slopes, &early.start, |t| sign_of_term(scaled, t))?;
    }
    extend_runs(&mut runs, all.from(&lasting.from), lasting.sign);
    Ok(runs)
}

fn size(x: &Ratio) -> f64 {
    log2(&x.numerator) - log2(&x.denominator)
}

/// How a shortest recurrence compares with `level` up to `stop`, if it rises or
/// falls without bound, by some `rate` bits a step. A long level costs little here, since it is in
/// no recurrence whose weights are needed.
pub fn by_growth(
    source: &RationalRecurrence,
    level: &Ratio,
    rate: f64,
    stop: Option<&Int>,
) -> Result<Option<ProvedRuns>> {
    let differences = source.differences()?;
    let (slope, scale) = (differences.scaled(), differences.scale());
    if slope.last_coefficient().is_zero() {
        return Ok(None);
    }
    let Some(lasting) = LastingSign::of(slope, scale)?.filter(|lasting| lasting.persists) else {
        return Ok(None);
    };
    let slopes = runs_with(slope, scale, &lasting, &from_seed(slope, stop))?;

    let term_bits = (max_bits(source.scaled().coefficients()) + source.scale().bits()) as f64;
    let level_bits = max_bits([&level.numerator, &level.denominator]) as f64;
    let short_bits = SHORT_TERM_BITS.0 + SHORT_TERM_BITS.1 * level_bits;
    let is_short = |n: &Int| float(&(n - source.offset())) * term_bits <= short_bits;
    let near = &lasting.from + 1;
    let behind = match rate > 1e-6 && is_short(&near) {
        true => (size(level) - size(&source.term(&near, None)?)) / rate,
        false => 0.0,
    };
    let hint = near
        + if behind < 1e18 {
            behind.round() as u64
        } else {
            0
        };
    let runs = runs_from_slopes(&slopes, &hint, |n| match is_short(n) {
        true => Ok(source.term(n, None)?.cmp(level)),
        false => sign_of_term(less(source, level)?.scaled(), n),
    })?;
    Ok(Some((runs, SignArgument::Monotone(lasting))))
}
