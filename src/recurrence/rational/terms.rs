//! The terms of a rational recurrence, and their residues.

use std::borrow::Cow;
use std::iter;

use num_traits::{One, Signed};

use super::modulus::residues_of;
use super::sequence::RationalRecurrence;
use super::unscaling::{Unscaling, no_residue, residue};
use crate::arith::{Int, Ratio, log2};
use crate::runtime::{Error, Result, afford};
use crate::terms::growth::float;
use crate::terms::values::{Lazy, Segment, Values, collect};
use crate::terms::{Indices, Recurrence, Storage};

/// The values of `segments`, in the result's order.
fn in_order(segments: Vec<Segment>) -> Result<Lazy<Ratio>> {
    let mut all: Lazy<Ratio> = Box::new(iter::empty());
    for segment in segments {
        all = match segment.reversed {
            true => Box::new(all.chain(collect([segment])?.into_iter().map(Ok))),
            false => Box::new(all.chain(segment.values.into_numbers())),
        };
    }
    Ok(all)
}

/// Each of `values` as a residue.
pub(super) fn residues(values: Lazy<Ratio>, modulus: &Int) -> Lazy<Ratio> {
    let modulus = modulus.clone();
    Box::new(values.map(move |value| residue(&value?, &modulus, "mod").map(Ratio::from)))
}

impl RationalRecurrence {
    /// Term `n`, exact or as a residue.
    #[inline]
    pub fn term(&self, n: &Int, modulus: Option<&Int>) -> Result<Ratio> {
        if self.integer().is_some() {
            return self.retry_if_refused(|r| r.scaled().term(n, modulus));
        } else if self.modulus().is_some() {
            let (residues, modulus) = self.residues_from(n, modulus)?;
            return residues.term(n, Some(modulus));
        }
        let mut terms = self.one_side(&Indices::single(n.clone()), modulus, Storage::Objects)?;
        terms.next().expect("there is a term for each index")
    }

    /// The terms at `indices`, exact or as residues, for a caller that keeps them in `storage`.
    pub fn terms(
        &self,
        indices: &Indices,
        modulus: Option<&Int>,
        storage: Storage,
    ) -> Result<Vec<Segment>> {
        if self.integer().is_some() {
            return self.retry_if_refused(|r| r.scaled().terms(indices, modulus, storage));
        } else if self.modulus().is_some() {
            let least = match indices.count {
                0 => self.offset().clone(),
                _ => indices.last().min(indices.start.clone()),
            };
            let (residues, modulus) = self.residues_from(&least, modulus)?;
            return residues.terms(indices, Some(modulus), storage);
        }
        let falling = indices.step.is_negative();
        let rising = if falling {
            &indices.reversed()
        } else {
            indices
        };
        let (before, after) = rising.split(self.offset());
        let mut segments = Vec::new();
        if before.count > 0 {
            segments.push(Segment {
                values: Values::Numbers(self.one_side(&before.reversed(), modulus, storage)?),
                reversed: true,
            });
        }
        match modulus.filter(|m| self.has_residues(m)) {
            _ if after.count == 0 => {}
            Some(m) => segments.extend(self.modulo(m, "mod")?.terms(&after, modulus, storage)?),
            None => segments.push(Segment {
                values: Values::Numbers(self.one_side(&after, modulus, storage)?),
                reversed: false,
            }),
        }
        if falling {
            segments.reverse();
            segments.iter_mut().for_each(|part| part.reversed ^= true);
        }
        Ok(segments)
    }

    /// The terms from index `start` on.
    pub fn terms_from(&self, start: &Int, count: usize) -> Result<Vec<Ratio>> {
        let indices = Indices::new(start.clone(), &(start + count), Int::ONE)?;
        collect(self.terms(&indices, None, Storage::Objects)?)
    }

    /// The terms from the offset on.
    pub fn first_terms(&self, count: usize) -> Result<Vec<Ratio>> {
        self.terms_from(self.offset(), count)
    }

    /// Whether every denominator of a coefficient or an initial value has an inverse.
    pub(super) fn has_residues(&self, modulus: &Int) -> bool {
        (self.scale() * self.denominator()).gcd(modulus).is_one()
    }

    /// An integer recurrence with the same residues from the offset on. It is an error about
    /// `argument` if a denominator has no inverse.
    pub fn modulo(&self, modulus: &Int, argument: &'static str) -> Result<Cow<'_, Recurrence>> {
        self.require_divisor(modulus, argument)?;
        if self.scale().is_one() && self.denominator().is_one() {
            return Ok(Cow::Borrowed(self.scaled()));
        }
        let (coefficients, initial) = (self.coefficients(), self.initial());
        let [coefficients, initial] =
            [coefficients, initial].map(|values| residues_of(&values, modulus, argument));
        Recurrence::new(coefficients?, Some(initial?), self.offset().clone()).map(Cow::Owned)
    }

    /// The least preperiod and the least period of the terms modulo `modulus ≥ 1`.
    pub fn period(&self, modulus: &Int) -> Result<(usize, Int)> {
        self.modulo(modulus, "m")?.period(modulus)
    }

    /// The terms at one or more `indices` that move away from the offset, on one side of it.
    fn one_side(
        &self,
        indices: &Indices,
        modulus: Option<&Int>,
        storage: Storage,
    ) -> Result<Lazy<Ratio>> {
        if indices.start < *self.offset() {
            // The terms before the offset must exist.
            self.scaled().term(&(self.offset() - 1), None)?;
        }
        let terms = self.retry_if_refused(|r| match modulus {
            None => r.fractions(indices, storage),
            Some(m) if r.scale().gcd(m).is_one() => {
                let first = &indices.start - r.offset();
                let (unscaling, wider) = Unscaling::modular(r, (&first, &indices.step), m)?;
                r.unscaled(indices, Some(&wider), || Ok(unscaling))
            }
            Some(m) => Ok(residues(r.fractions(indices, Storage::Objects)?, m)),
        });
        terms.map_err(|error| self.blame_modulus(error, modulus))
    }

    /// Where the scale has no inverse, only exact values have residues. If those are out of reach, the
    /// fault lies with the modulus.
    pub(super) fn blame_modulus(&self, error: Error, modulus: Option<&Int>) -> Error {
        match modulus {
            Some(m) if error.is_limit() && !self.scale().gcd(m).is_one() => no_residue("mod", m),
            _ => error,
        }
    }

    /// The bits of q·dⁱ, the denominator of a term at this distance from the offset before it cancels.
    pub(super) fn denominator_bits(&self, i: &Int) -> f64 {
        log2(self.denominator()) + log2(self.scale()) * float(i)
    }

    fn fractions(&self, indices: &Indices, storage: Storage) -> Result<Lazy<Ratio>> {
        let [first, last] = [&indices.start, &indices.last()].map(|n| n - self.offset());
        let bits = self.denominator_bits(&first) + self.denominator_bits(&last);
        let bytes = indices.count as f64 * storage.fraction_bytes(bits);
        afford(bytes, bytes / 8.0, indices.request())?;
        let step = match indices.count {
            1 => &Int::ZERO,
            _ => &indices.step,
        };
        self.unscaled(indices, None, || Unscaling::exact(self, &first, step))
    }

    /// The terms of b, each put through an unscaling, which is set up unless they are refused.
    fn unscaled(
        &self,
        indices: &Indices,
        modulus: Option<&Int>,
        unscaling: impl FnOnce() -> Result<Unscaling>,
    ) -> Result<Lazy<Ratio>> {
        let scaled: Lazy<Ratio> = match indices.count {
            1 => Box::new(iter::once(Ok(self
                .scaled()
                .term(&indices.start, modulus)?))),
            _ => in_order(self.scaled().terms(indices, modulus, Storage::Objects)?)?,
        };
        let mut unscaling = unscaling()?;
        Ok(Box::new(scaled.map(move |term| unscaling.next(term?))))
    }
}
