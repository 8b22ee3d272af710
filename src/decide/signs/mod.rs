//! On which side of a number, the *level*, the terms lie: at all the indices of a range at once.
//!
//! Each class of the indices gets a few runs of one sign. What is left is a stretch at the start of
//! the range, whose terms the caller looks at in the way that suits its question.

mod bounded_walk;
mod monotone;
mod one_class;
mod open_class;
mod polynomial;
mod square;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use num_traits::{One, Zero};

use super::range::{IndexRange, ResidueClass};
use super::ruling::Classes;
use crate::arith::thresholds::decide::TERMS_PER_CLASS;
use crate::arith::{Int, Ratio, log2};
use crate::recurrence::{RationalRecurrence, common_denominator};
use crate::runtime::{Result, checkpoint, metered};
use crate::terms::growth::float;
pub use bounded_walk::BoundedWalk;
pub use monotone::SignRun;
use one_class::{ProvedRuns, against_zero, by_growth, has_root};
pub use one_class::{SignArgument, less};
pub use open_class::{ClassTerms, OpenClass};
use polynomial::polynomial_runs;
pub use square::sign_of_square;

/// How the terms in a range compare with a level. Each index is unsettled, or lies in a run, or both.
#[derive(Clone, Debug)]
pub struct Signs {
    /// The classes in which something is proved. No two meet.
    pub classes: Vec<ClassSigns>,
    /// The start of the range, up to the last index that is in no run. It may have no end.
    pub unsettled: IndexRange,
    /// The indices that are in no run, class by class.
    pub open: Vec<OpenClass>,
}

/// The certificate of one class. Its runs and its argument count in places, not in indices.
#[derive(Clone, Debug)]
pub struct ClassSigns {
    pub class: ResidueClass,
    /// They follow each other without a gap, up to the end of the range.
    pub runs: Vec<SignRun>,
    pub argument: SignArgument,
}

impl Signs {
    /// The `range` must not start before the offset.
    pub fn of(source: &RationalRecurrence, level: &Ratio, range: &IndexRange) -> Result<Self> {
        let mut survey = SignSurvey {
            range,
            signs: Self {
                classes: Vec::new(),
                unsettled: range.before(&range.start),
                open: Vec::new(),
            },
        };
        survey.add_or_leave(&ResidueClass::ALL, level, || source.minimal())?;
        Ok(survey.signs)
    }

    /// The places of each class that are proved to have this `sign`.
    pub fn with(&self, sign: Ordering) -> impl Iterator<Item = (&ResidueClass, &IndexRange)> {
        self.classes
            .iter()
            .flat_map(move |ClassSigns { class, runs, .. }| {
                let matching = runs.iter().filter(move |run| run.sign == sign);
                matching.map(move |run| (class, &run.places))
            })
    }
}

/// Collects the signs in a range, class by class.
struct SignSurvey<'a> {
    range: &'a IndexRange,
    signs: Signs,
}

impl SignSurvey<'_> {
    /// Notes what is `known` of a class. Its places before the first run are unsettled.
    fn record(&mut self, class: &ResidueClass, known: Option<ProvedRuns>) {
        let mut left = class.places(self.range);
        if let Some((mut runs, argument)) = known {
            runs.iter_mut()
                .for_each(|run| run.places = run.places.within(&left));
            runs.retain(|run| !run.places.is_empty());
            if let Some(first) = runs.first() {
                left = left.before(&first.places.start);
                let class = class.clone();
                self.signs.classes.push(ClassSigns {
                    class,
                    runs,
                    argument,
                });
            }
        }
        if !left.is_empty() {
            let stop = left.stop.map(|stop| class.index(&(stop - 1)) + 1);
            self.signs.open.push(OpenClass {
                class: class.clone(),
                stop: stop.clone(),
            });
            let unsettled = &mut self.signs.unsettled;
            unsettled.stop = unsettled.stop.take().zip(stop).map(|(a, b)| a.max(b));
        }
    }

    /// Adds a class whose shortest recurrence is `terms()`. It stays unsettled if a step is refused
    /// as too large, since the caller's question may not depend on it.
    fn add_or_leave(
        &mut self,
        class: &ResidueClass,
        level: &Ratio,
        terms: impl FnOnce() -> Result<RationalRecurrence>,
    ) -> Result<()> {
        if class.places(self.range).is_empty() {
            return Ok(());
        }
        match metered(|| self.add(class, &terms()?, level)) {
            Err(error) if error.is_limit() => {
                // A call that has used up its work ends here.
                checkpoint();
                self.record(class, None);
                Ok(())
            }
            other => other,
        }
    }

    fn add(
        &mut self,
        class: &ResidueClass,
        source: &RationalRecurrence,
        level: &Ratio,
    ) -> Result<()> {
        let Some(classes) = Classes::of(source)? else {
            let zeros = IndexRange::endless(source.seed_index() + 1);
            let runs = polynomial_runs(vec![-&level.numerator], &zeros)?;
            self.record(class, Some((runs, SignArgument::Polynomial)));
            return Ok(());
        };
        let places = class.places(self.range);
        let stop = places.stop.as_ref();
        // A root that rules by its multiplicity needs no split, but takes some k² steps to show it.
        let are_many = float(&classes.step) > (source.order() as f64).powi(2);
        let mut whole = None;
        if are_many || classes.step.is_one() && classes.polynomial_length.is_none() {
            let is_at_zero = level.numerator.is_zero();
            if !is_at_zero || has_root(source.scaled(), source.scale()) {
                let rate = classes.largest.size() - log2(source.scale());
                whole = by_growth(source, level, rate, stop)?;
            }
            if whole.is_none() && is_at_zero {
                whole = against_zero(source.scaled(), source.scale(), stop)?;
            } else if whole.is_none() && !are_many {
                // The level may outweigh the roots, or cancel the one that rules.
                return self.add(class, &less(source, level)?.minimal()?, &Int::ZERO.into());
            }
            let first = whole.as_ref().and_then(|(runs, _)| runs.first());
            let left = first.map_or(places.count(), |run| {
                places.before(&run.places.start).count()
            });
            if !are_many || left <= TERMS_PER_CLASS * float(&classes.step) {
                self.record(class, whole);
                return Ok(());
            }
        }
        let (start, step) = (source.seed_index(), &classes.step);
        match (classes.count(), classes.polynomial_length) {
            (None, _) => self.record(class, whole),
            (Some(count), Some(length)) => {
                let terms = source.terms_from(&start, count.saturating_mul(length))?;
                for i in 0..count {
                    let part = class.part(step, &(&start + i));
                    let values: Vec<Ratio> = terms[i..]
                        .iter()
                        .step_by(count)
                        .map(|a| a - level)
                        .collect();
                    let places = IndexRange {
                        start: Int::ZERO,
                        ..part.places(self.range)
                    };
                    let runs = polynomial_runs(common_denominator(&values)?.0, &places)?;
                    self.record(&part, Some((runs, SignArgument::Polynomial)));
                }
            }
            (Some(count), None) => {
                for first in (0..count).map(|i| &start + i) {
                    self.add_or_leave(&class.part(step, &first), level, || classes.terms(&first))?;
                }
            }
        }
        Ok(())
    }
}
