//! The terms of a rational recurrence at indices in any order.

use num_traits::One;

use super::sequence::RationalRecurrence;
use super::terms::residues;
use super::unscaling::Unscaling;
use crate::arith::{Int, Ratio, log2};
use crate::runtime::{Result, afford};
use crate::terms::{Scattered, Storage, TermsRequest};

impl RationalRecurrence {
    /// The terms at `indices`, exact or as residues, for a caller that keeps them in `storage`.
    pub fn terms_at(
        &self,
        indices: &[Int],
        modulus: Option<&Int>,
        storage: Storage,
    ) -> Result<Scattered> {
        if self.integer().is_some() {
            return self.retry_if_refused(|r| r.scaled().terms_at(indices, modulus, storage));
        } else if self.modulus().is_some() {
            let least = indices.iter().min().unwrap_or(self.offset());
            let (residues, modulus) = self.residues_from(least, modulus)?;
            return residues.terms_at(indices, Some(modulus), storage);
        }
        let terms = self.retry_if_refused(|r| match modulus {
            None => r.fractions_at(indices, storage),
            Some(m) if r.has_residues(m) && indices.iter().all(|n| n >= r.offset()) => {
                r.modulo(m, "mod")?.terms_at(indices, modulus, storage)
            }
            Some(m) if r.scale().gcd(m).is_one() => r.residues_at(indices, m),
            Some(m) => Ok((r.fractions_at(indices, Storage::Objects)?).map(|all| residues(all, m))),
        });
        terms.map_err(|error| self.blame_modulus(error, modulus))
    }

    fn fractions_at(&self, indices: &[Int], storage: Storage) -> Result<Scattered> {
        let bytes = |i: &Int| storage.fraction_bytes(2.0 * self.denominator_bits(i));
        self.unscaled_at(indices, None, &bytes, |r, i| {
            Unscaling::exact(r, i, &Int::ZERO)
        })
    }

    /// The residues, where the scale has an inverse.
    fn residues_at(&self, indices: &[Int], modulus: &Int) -> Result<Scattered> {
        let (zero, bits) = (&Int::ZERO, log2(modulus));
        let wider = Unscaling::modular(self, (zero, zero), modulus)?.1;
        let each = Storage::Objects.integer_bytes(bits);
        let modulus = modulus.clone();
        self.unscaled_at(indices, Some(&wider), &|_| each, move |recurrence, i| {
            Ok(Unscaling::modular(recurrence, (i, &Int::ZERO), &modulus)?.0)
        })
    }

    /// The terms of b, each put through the `unscaling` for its distance from the offset, which gives
    /// a result of that many `bytes`.
    fn unscaled_at(
        &self,
        indices: &[Int],
        modulus: Option<&Int>,
        bytes: &dyn Fn(&Int) -> f64,
        unscaling: impl Fn(&Self, &Int) -> Result<Unscaling> + Send + 'static,
    ) -> Result<Scattered> {
        let scaled = self.scaled().terms_at(indices, modulus, Storage::Objects)?;
        let mut distances = vec![Int::ZERO; scaled.count];
        for (n, &place) in indices.iter().zip(&scaled.places) {
            distances[place] = n - self.offset();
        }
        let total = distances.iter().map(bytes).sum();
        afford(total, total / 8.0, TermsRequest::Array(indices.len()))?;
        let recurrence = self.clone();
        let unscale =
            move |(term, i): (Result<Ratio>, Int)| unscaling(&recurrence, &i)?.next(term?);
        Ok(scaled.map(|values| Box::new(values.zip(distances).map(unscale))))
    }
}
