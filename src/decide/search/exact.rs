//! The indices with an exact value: the methods in turn, from the cheapest.

use std::cmp::Ordering;

use super::hits::{Goal, Hits};
use super::scan::Scan;
use super::skolem::sifted_zeros;
use crate::arith::thresholds::decide::{FIRST_SHARE, STEPS_BEFORE_PROOF};
use crate::arith::{Int, Ratio};
use crate::decide::allowance::{allowance, tried, undecided};
use crate::decide::range::IndexRange;
use crate::decide::signs::{BoundedWalk, ClassTerms, OpenClass, Signs};
use crate::recurrence::RationalRecurrence;
use crate::runtime::{Limit, Result, attempt, checkpoint, metered};
use crate::terms::Recurrence;

/// The allowances that a scan of all the open terms may take.
const LAST_SHARE: f64 = 10.0;

/// The zeros of a class in a range, if sieves or bounds give them within `work` each.
fn zeros_of_class(open: &ClassTerms, left: &IndexRange, work: f64) -> Result<Option<Vec<Int>>> {
    if left.stop.is_some() {
        let (mut rest, mut zeros) = (left.clone(), Vec::new());
        let walk = || {
            let mut walk = BoundedWalk::new(open)?;
            while let Some(n) = walk.next(&mut rest, &[Ordering::Equal])? {
                zeros.push(n);
            }
            Ok(())
        };
        if tried(work, walk)?.is_some() {
            return Ok(Some(zeros));
        }
    }
    let zeros = tried(work, || sifted_zeros(&open.terms, &open.class.places(left)))?;
    Ok(zeros
        .flatten()
        .map(|places| places.iter().map(|t| open.class.index(t)).collect()))
}

/// Notes the zeros of `gaps` from `start` on, in each `open` class that its share of `work` settles,
/// and removes that class. Returns whether none is left. `start` must not lie before the seed.
fn settle(
    (gaps, start): (&Recurrence, Int),
    open: &mut Vec<OpenClass>,
    search: &mut Hits,
    work: f64,
) -> Result<bool> {
    let left = |class: &OpenClass, search: &Hits| class.within(&search.left.from(&start));
    open.retain(|class| left(class, search).is_some());
    let share = work / open.len() as f64;
    for class in std::mem::take(open) {
        let Some(left) = left(&class, search) else {
            continue;
        };
        let zeros = match tried(work, || class.terms(gaps))?.flatten() {
            Some(terms) => zeros_of_class(&terms, &left, share)?,
            None => None,
        };
        match zeros {
            Some(zeros) => zeros.into_iter().for_each(|n| search.hit(n)),
            None => open.push(class),
        }
    }
    Ok(open.iter().all(|class| left(class, search).is_none()))
}

/// Completes a `search` in a range that does not start before the offset. If nothing decides it, the
/// error is about `argument`.
pub fn search_value(
    source: &RationalRecurrence,
    value: &Ratio,
    search: &mut Hits,
    argument: &str,
) -> Result<()> {
    if search.left.is_empty() {
        return Ok(());
    }
    // A caller who gives a stop asks for a look at every term, if nothing else will do.
    let last_work = match search.left.stop {
        Some(_) => f64::INFINITY,
        None => LAST_SHARE * allowance(),
    };
    let mut scan = Scan::new(source, value, &search.left)?;
    let first_steps = STEPS_BEFORE_PROOF + 4.0 * source.order() as f64;
    // A term that matches may be too large to check, and growth may settle the matter without it.
    let first_scan = metered(|| scan.go(first_steps, search));
    if first_scan == Ok(true) {
        return Ok(());
    }
    checkpoint();
    let signs = Signs::of(source, value, &search.left)?;
    for (class, places) in signs.with(Ordering::Equal) {
        search.hit_all(class, places);
    }
    search.left = search.left.within(&signs.unsettled);
    if search.left.is_empty() {
        return Ok(());
    }
    // A value of many bits comes after about as many terms.
    let allowed_steps = Limit::Search.get() as f64 + 8.0 * value.numerator.bits() as f64;
    let is_long = search.left.count() > allowed_steps;
    let (gaps, mut open) = (scan.gaps.scaled().clone(), signs.open);
    let mut settle = |start, search: &mut Hits, share: f64| {
        settle((&gaps, start), &mut open, search, share * allowance())
    };
    if let Err(refusal) = first_scan {
        // The scan has seen the initial values, even so.
        return settle(gaps.seed_index(), search, 1.0)?
            .then_some(())
            .ok_or(refusal);
    }
    let is_done = is_long
        && (settle(scan.position(), search, FIRST_SHARE)? || scan.is_ruled_out()?)
        || scan.go(allowed_steps, search)?
        || settle(scan.position(), search, 1.0)?
        || attempt(last_work, || scan.finish(search))? == Some(true);
    is_done.then_some(()).ok_or_else(|| undecided(argument))
}

impl RationalRecurrence {
    /// The first index in `range` whose term is `value`. `None` is a proof that there is none.
    pub fn find(&self, value: &Ratio, range: &IndexRange) -> Result<Option<Int>> {
        let before = range.before(self.offset());
        if let Some(stop) = before.stop.as_ref().filter(|_| !before.is_empty()) {
            let mirrored = IndexRange {
                start: 1 - stop,
                stop: Some(1 - &before.start),
            };
            let mut search = Hits::new(mirrored, Goal::Last);
            search_value(&self.mirrored()?, value, &mut search, "value")?;
            if let Some(n) = search.best {
                return Ok(Some(-n));
            }
        }
        let mut search = Hits::new(range.from(self.offset()), Goal::First);
        search_value(self, value, &mut search, "value")?;
        Ok(search.best)
    }
}
