//! Looking at each term in turn, modulo a prime. Only a term that matches there is computed.

use super::brent_cycle::{ResidueWalk, WalkEnd, residues};
use super::hits::Hits;
use crate::arith::{Int, Modulus, Ratio};
use crate::decide::range::IndexRange;
use crate::decide::signs::less;
use crate::recurrence::RationalRecurrence;
use crate::runtime::{Result, attempt};

/// Any prime would be right. This one is no favourite of sequences, as 2⁶¹ − 1 is.
pub const PRIME: u64 = (1 << 62) - 57;

pub struct Scan<'a> {
    source: &'a RationalRecurrence,
    value: &'a Ratio,
    /// An integer sequence that is 0 just where the source has the value.
    pub gaps: RationalRecurrence,
    /// The first index of the walk. Those before it are initial values.
    start: Int,
    walk: ResidueWalk<Modulus>,
}

fn walk_from(gaps: &RationalRecurrence, start: &Int, modulus: u64) -> Result<ResidueWalk<Modulus>> {
    let state = residues(gaps, start, gaps.order(), &modulus.into())?;
    let (ring, rule) = (Modulus::new(modulus), gaps.scaled().coefficients());
    Ok(ResidueWalk::new(
        ring,
        rule,
        &state,
        start.clone(),
        &Int::ZERO,
    ))
}

impl<'a> Scan<'a> {
    /// The `range` must not start before the offset.
    pub fn new(
        source: &'a RationalRecurrence,
        value: &'a Ratio,
        range: &IndexRange,
    ) -> Result<Self> {
        let gaps: RationalRecurrence = less(source, value)?.scaled().clone().into();
        let start = gaps.seed_index().max(range.start.clone());
        Ok(Self {
            walk: walk_from(&gaps, &start, PRIME)?,
            source,
            value,
            gaps,
            start,
        })
    }

    /// The index before which all the terms of the range have been looked at.
    pub fn position(&self) -> Int {
        &self.start + self.walk.steps()
    }

    /// Goes on until `total` terms have been looked at. Returns whether that ends the search.
    pub fn go(&mut self, total: f64, search: &mut Hits) -> Result<bool> {
        let initial = self.gaps.scaled().initial().iter().enumerate();
        for (i, _) in initial.filter(|(_, gap)| gap.bits() == 0) {
            search.hit(self.gaps.offset() + i);
        }
        loop {
            let stop = search.left.stop.clone();
            let needed = IndexRange {
                start: self.start.clone(),
                stop,
            }
            .count();
            match self.walk.go(total.min(needed)) {
                WalkEnd::At(n) if search.all.contains(&n) => {}
                WalkEnd::At(n) if self.source.term(&n, None)? == *self.value => search.hit(n),
                WalkEnd::At(_) => {}
                WalkEnd::Cycled => return Ok(true),
                WalkEnd::OutOfSteps => return Ok(needed <= total || search.left.is_empty()),
            }
        }
    }

    /// Ends the search, if the work limit allows for all of its range.
    pub fn finish(&mut self, search: &mut Hits) -> Result<bool> {
        Ok(self.walk.afford(search.left.count()).is_ok() && self.go(f64::INFINITY, search)?)
    }

    /// Whether the residues modulo a small number run into a cycle that misses the value, in
    /// the terms that have not been looked at.
    pub fn is_ruled_out(&self) -> Result<bool> {
        // A modulus that fails does so after about as many steps as it is large.
        const LARGEST_MODULUS: u64 = 1000;
        const STEPS_PER_RESIDUE: f64 = 30.0;
        const MOST_WORK: f64 = 1e8;
        let start = &self.position();
        let some_cycle_misses = || {
            for modulus in 2..=LARGEST_MODULUS {
                let steps = STEPS_PER_RESIDUE * (modulus as usize + self.gaps.order()) as f64;
                if let WalkEnd::Cycled = walk_from(&self.gaps, start, modulus)?.go(steps) {
                    return Ok(true);
                }
            }
            Ok(false)
        };
        Ok(attempt(MOST_WORK, some_cycle_misses)? == Some(true))
    }
}
