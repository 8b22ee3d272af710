//! The first index with a given residue. The search ends with the cycle.

use num_traits::{One, ToPrimitive, Zero};

use super::apparition::next_zero;
use super::brent_cycle::{ResidueWalk, WalkEnd, residues};
use super::giant_steps::first_state;
use crate::arith::thresholds::decide::STEPS_BEFORE_FACTORING;
use crate::arith::{Int, Ratio, brief};
use crate::decide::range::IndexRange;
use crate::poly::{CoefficientRing, with_residues};
use crate::recurrence::RationalRecurrence;
use crate::runtime::{Error, Limit, Result, metered};
use crate::terms::Recurrence;
use crate::terms::growth::float;

/// Residues that look random show any value within this many times m steps.
const LIKELY_ROUNDS: f64 = 10.0;

/// The first index in `range` of an integer `sequence` that starts there, and has no late start.
fn search<R: CoefficientRing>(
    ring: R,
    (sequence, known_zero): (&Recurrence, Option<&Int>),
    (value, modulus): (&Int, &Int),
    range: &IndexRange,
) -> Result<Option<Int>> {
    let (rule, count) = (sequence.coefficients(), range.count());
    let mut walk = ResidueWalk::new(ring, rule, sequence.seed(), range.start.clone(), value);
    // The outer `None` says that `total` steps have settled nothing.
    let go = |walk: &mut ResidueWalk<R>, total: f64| match walk.go(total.min(count)) {
        WalkEnd::At(n) => Some(Some(n)),
        WalkEnd::OutOfSteps if total < count => None,
        _ => Some(None),
    };
    if let Some(found) = go(&mut walk, STEPS_BEFORE_FACTORING) {
        return Ok(found);
    }
    let within = |n: Option<Int>| n.filter(|n| range.contains(n));
    if let Some(zero) = known_zero
        && let Ok(n) = metered(|| next_zero(sequence, zero, modulus))
    {
        return Ok(within(Some(n)));
    }
    let allowed_steps = Limit::Search.get() as f64;
    if sequence.order() > 2
        && let Some(found) = go(&mut walk, allowed_steps)
    {
        return Ok(found);
    }
    let cycle = metered(|| sequence.period(modulus)).ok();
    let length = cycle.as_ref().map_or(f64::INFINITY, |(before, period)| {
        *before as f64 + float(period) * (1.0 + f64::EPSILON)
    });
    if let Some((0, _)) = cycle
        && let Ok(Some(found)) =
            metered(|| first_state(sequence, value, modulus, length.min(count)))
    {
        return Ok(within(found));
    }
    let likely = length.min(count).min(LIKELY_ROUNDS * float(modulus));
    let refusal = walk.afford(likely);
    let total = if refusal.is_ok() {
        length
    } else {
        allowed_steps
    };
    match go(&mut walk, total) {
        Some(found) => Ok(found),
        None => refusal.map(|()| None),
    }
}

impl RationalRecurrence {
    /// The first index in `range` whose term is `value` modulo `modulus ≥ 1`. `None` is a proof that
    /// there is none.
    pub fn find_residue(
        &self,
        value: &Ratio,
        range: &IndexRange,
        modulus: &Int,
    ) -> Result<Option<Int>> {
        let value = value.residue(modulus).ok_or_else(|| {
            let cause = format!("its denominator has no inverse modulo {}", brief(modulus));
            Error::invalid("value", cause)
        })?;
        if range.is_empty() {
            return Ok(None);
        }
        let runs_back = |source: &Recurrence| source.last_coefficient().gcd(modulus).is_one();
        let source = match range.start < *self.offset() || self.order() <= 2 {
            true => self,
            false => &self.minimal()?,
        };
        let integer = source.modulo(modulus, "mod")?;
        // A rule that runs back gives the terms before the offset. Others are listed.
        let start = match range.start < *self.offset() && runs_back(&integer) {
            true => range.start.clone(),
            false => source.seed_index().max(range.start.clone()),
        };
        let listed = range
            .before(&start)
            .count()
            .to_usize()
            .unwrap_or(usize::MAX);
        let early = residues(source, &range.start, listed, modulus)?;
        if let Some(i) = early.iter().position(|term| *term == value) {
            return Ok(Some(&range.start + i));
        }
        let state = residues(source, &start, source.order(), modulus)?;
        let rule = integer.coefficients().iter().map(|c| c.mod_floor(modulus));
        let sequence = Recurrence::new(rule.collect(), Some(state), start.clone())?;

        // At order 2, one zero leads to all the others. It is sought around the seed.
        let mut known_zero = None;
        if value.is_zero() && source.order() == 2 && runs_back(&integer) && !modulus.is_one() {
            const REACH: usize = 32;
            let (rule, seed) = (sequence.coefficients().to_vec(), integer.seed().to_vec());
            let near = Recurrence::new(rule, Some(seed), source.seed_index())?.into();
            let first = source.seed_index() - REACH;
            let terms = residues(&near, &first, 2 * REACH, modulus)?;
            known_zero = terms.iter().position(Zero::is_zero).map(|i| first + i);
        }
        let (source, range) = ((&sequence, known_zero.as_ref()), range.from(&start));
        with_residues!(modulus, |ring| search(
            ring.to_owned(),
            source,
            (&value, modulus),
            &range
        ))
    }
}
