//! The first index at which one sequence lies on a given side of another.

use std::cmp::Ordering;

use num_traits::ToPrimitive;

use super::hits::{Goal, Hits};
use super::operands::{against_level, reaching};
use crate::arith::Int;
use crate::arith::thresholds::decide::{FIRST_LOOK, SECOND_LOOK};
use crate::decide::allowance::{allowance, tried, undecided};
use crate::decide::range::IndexRange;
use crate::decide::signs::{
    BoundedWalk, ClassSigns, ClassTerms, OpenClass, SignArgument, SignRun, Signs, less,
    sign_of_square,
};
use crate::poly::BigIntegers;
use crate::recurrence::RationalRecurrence;
use crate::runtime::{Result, attempt};
use crate::terms::Stream;

/// The last look at single terms has this many times the allowance of the bounds.
const LAST_LOOK: f64 = 3.0;

/// An answer, with its certificate.
pub struct FirstSign {
    /// `None` is a proof that there is none.
    pub index: Option<Int>,
    /// The indices that were looked at, since the runs of the `classes` don't cover them.
    pub checked: IndexRange,
    pub classes: Vec<ClassSigns>,
}

struct SignSearch<'a> {
    /// An integer sequence with the signs of the source less the level.
    gaps: RationalRecurrence,
    wanted: &'a [Ordering],
    hits: Hits,
}

impl SignSearch<'_> {
    /// Looks at up to `count` terms, exactly, and takes them from those that are left.
    fn look(&mut self, count: f64) -> Result<()> {
        let (gaps, left) = (&self.gaps, &self.hits.left);
        if left.is_empty() || count == 0.0 {
            return Ok(());
        }
        let late = (gaps.seed_index() - &left.start).to_usize().unwrap_or(0);
        let known = gaps.terms_from(&left.start, late + gaps.order())?;
        let known: Vec<Int> = known.into_iter().map(|term| term.numerator).collect();
        let later = Stream::after(BigIntegers::EXACT, gaps.scaled().coefficients(), &known);
        for term in known.into_iter().chain(later).take(count as usize) {
            match self.wanted.contains(&term.cmp(&Int::ZERO)) {
                true => self.hits.hit(self.hits.left.start.clone()),
                false => self.hits.left.start = &self.hits.left.start + 1,
            }
            if self.hits.left.is_empty() {
                break;
            }
        }
        Ok(())
    }

    /// Closes each class that is open to the end of the range, and is a square without a wanted sign.
    fn close_squares(&mut self, signs: &mut Signs, range: &IndexRange) -> Result<()> {
        for open in &mut signs.open {
            let to_the_end = range.from(&self.hits.left.start);
            if let Some(left) = open.within(&self.hits.left)
                && open.is_throughout(range)
                && let Some(Some(ClassTerms { class, terms })) =
                    tried(allowance(), || open.terms(self.gaps.scaled()))?
                && let Some(sign) = sign_of_square(&terms).filter(|s| !self.wanted.contains(s))
            {
                if self.wanted.contains(&Ordering::Equal) {
                    let (terms, places) = (RationalRecurrence::from(terms), class.places(&left));
                    match tried(f64::INFINITY, || terms.find(&Int::ZERO.into(), &places))? {
                        Some(Some(zero)) => self.hits.hit(class.index(&zero)),
                        Some(None) => {}
                        None => continue,
                    }
                }
                let places = class.places(&to_the_end);
                let (runs, argument) = (vec![SignRun { places, sign }], SignArgument::Square);
                signs.classes.push(ClassSigns {
                    class,
                    runs,
                    argument,
                });
                open.stop = Some(left.start);
            }
        }
        if let Some(stops) = signs
            .open
            .iter()
            .map(|open| open.stop.as_ref())
            .collect::<Option<Vec<_>>>()
        {
            signs.unsettled = range.before(stops.into_iter().max().unwrap_or(&range.start));
        }
        Ok(())
    }

    /// Goes through the `open` classes by bounds, and leaves the indices from the first at which one
    /// of the walks gives up.
    fn walk(&mut self, open: &[OpenClass]) -> Result<()> {
        let open = Vec::from_iter(
            open.iter()
                .filter(|open| open.within(&self.hits.left).is_some()),
        );
        let mut unfinished = Vec::new();
        for class in &open {
            let Some(mut left) = class.within(&self.hits.left) else {
                continue;
            };
            let walk = || match class.terms(self.gaps.scaled())? {
                Some(terms) => BoundedWalk::new(&terms)?
                    .next(&mut left, self.wanted)
                    .map(Some),
                None => Ok(None),
            };
            match tried(allowance() / open.len() as f64, walk)?.flatten() {
                Some(Some(n)) => self.hits.hit(n),
                Some(None) => {}
                None => unfinished.push(left.start),
            }
        }
        let left = &self.hits.left;
        self.hits.left = match unfinished.iter().min() {
            Some(n) => left.from(n),
            None => left.before(&left.start),
        };
        Ok(())
    }
}

impl RationalRecurrence {
    /// The first index in `range` at which this sequence compares with `other` in a `wanted` way.
    pub fn first_sign(
        &self,
        other: &Self,
        wanted: &[Ordering],
        range: &IndexRange,
    ) -> Result<FirstSign> {
        self.require_no_modulus("an inequality")?;
        other.require_no_modulus("an inequality")?;
        let (source, level) = against_level(
            &*reaching(self, &range.start)?,
            &*reaching(other, &range.start)?,
        )?;
        let mut search = SignSearch {
            gaps: less(&source, &level)?.scaled().clone().into(),
            hits: Hits::new(range.clone(), Goal::First),
            wanted,
        };
        // The classes start at the seed, so the initial values can't be left to them.
        search.look(
            range
                .before(&(search.gaps.seed_index() + search.gaps.order()))
                .count(),
        )?;
        // A proof costs far more at a high order, so more terms are worth a look first.
        let count = FIRST_LOOK.0.max((search.gaps.order() as f64).powi(2));
        tried(FIRST_LOOK.1, || search.look(count))?;
        if search.hits.left.is_empty() {
            return Ok(FirstSign {
                index: search.hits.best,
                checked: range.clone(),
                classes: Vec::new(),
            });
        }

        let mut signs = Signs::of(&source, &level, range)?;
        for (class, places) in wanted.iter().flat_map(|&sign| signs.with(sign)) {
            search.hits.hit_all(class, places);
        }
        search.close_squares(&mut signs, range)?;
        search.hits.left = search.hits.left.within(&signs.unsettled);
        tried(SECOND_LOOK.1, || search.look(SECOND_LOOK.0))?;
        search.walk(&signs.open)?;
        attempt(LAST_LOOK * allowance(), || search.look(f64::INFINITY))?;
        if !search.hits.left.is_empty() {
            return Err(undecided("s"));
        }
        Ok(FirstSign {
            index: search.hits.best,
            checked: signs.unsettled,
            classes: signs.classes,
        })
    }
}
