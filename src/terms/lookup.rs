//! Terms at any indices: each is passed to the method for its side of the initial values.

use num_traits::{Signed, ToPrimitive};

use super::forward_term::Forward;
use super::scattered::distinct_rising;
use super::values::{Scattered, Segment, Values};
use super::{Indices, Recurrence, Storage, TermsRequest};
use crate::arith::{Int, Ratio};
use crate::runtime::{Result, afford, spend};

impl Recurrence {
    /// Term `n`, exact or as a residue. It costs about k products of its size.
    pub fn term(&self, n: &Int, modulus: Option<&Int>) -> Result<Ratio> {
        let index = n - self.offset();
        if let Some(value) = index.to_usize().and_then(|i| self.initial().get(i)) {
            return Ok(reduced(value, modulus));
        }
        let request = modulus.map_or(TermsRequest::Term(n), |_| {
            TermsRequest::Residue(n, self.order())
        });
        if index.is_negative() {
            return self.term_before(-index, modulus, request);
        }
        let position = index - self.delay();
        Ok(Forward::new(self, modulus).term(&position, request)?.into())
    }

    /// The terms at `indices`, exact or as residues, for a caller that keeps them in `storage`.
    pub fn terms(
        &self,
        indices: &Indices,
        modulus: Option<&Int>,
        storage: Storage,
    ) -> Result<Vec<Segment>> {
        if indices.step.is_negative() {
            let mut segments = self.terms(&indices.reversed(), modulus, storage)?;
            segments.reverse();
            segments
                .iter_mut()
                .for_each(|segment| segment.reversed ^= true);
            return Ok(segments);
        }
        self.rising_terms(indices, modulus, storage)
    }

    /// The terms at `indices` in any order, exact or as residues, for a caller that keeps them in
    /// `storage`.
    pub fn terms_at(
        &self,
        indices: &[Int],
        modulus: Option<&Int>,
        storage: Storage,
    ) -> Result<Scattered> {
        let (offset, seed_index) = (self.offset(), self.seed_index());
        let (request, count) = (TermsRequest::Array(indices.len()), indices.len() as f64);
        // Each index is copied, as its distance from the offset.
        let index_bytes = size_of::<Int>() as f64 + offset.bits() as f64 / 8.0;
        afford(count * index_bytes, count, request)?;
        // Depths, places among the initial values, and positions, each with their slots.
        let mut sides: [(Vec<Int>, Vec<usize>); 3] = Default::default();
        for (slot, n) in indices.iter().enumerate() {
            spend(20);
            let (side, distance) = if *n >= seed_index {
                (2, n - &seed_index)
            } else if n >= offset {
                (1, n - offset)
            } else {
                (0, offset - n)
            };
            sides[side].0.push(distance);
            sides[side].1.push(slot);
        }
        let mut all = Scattered {
            places: vec![0; indices.len()],
            ..Scattered::default()
        };
        for (side, (distances, slots)) in sides.into_iter().enumerate() {
            let part = match side {
                _ if slots.is_empty() => continue,
                0 => self.terms_at_depths(distances, modulus, storage, request)?,
                1 => self.initial_values_at(distances, modulus),
                _ => Forward::new(self, modulus).terms_at(distances, storage, request)?,
            };
            all.absorb(part, &slots);
        }
        Ok(all)
    }

    fn initial_values_at(&self, places: Vec<Int>, modulus: Option<&Int>) -> Scattered {
        let (distinct, places) = distinct_rising(places);
        let values = distinct
            .iter()
            .filter_map(|i| self.initial().get(i.to_usize()?));
        let values: Vec<_> = values.map(|value| Ok(reduced(value, modulus))).collect();
        Scattered::new(Values::numbers(values.into_iter()), places)
    }

    fn rising_terms(
        &self,
        indices: &Indices,
        modulus: Option<&Int>,
        storage: Storage,
    ) -> Result<Vec<Segment>> {
        let seed_index = self.seed_index();
        let (before, rest) = indices.split(self.offset());
        let (early, after) = rest.split(&seed_index);
        let request = indices.request();
        let mut segments = Vec::new();
        if before.count > 0 {
            let depths = before.starting_at(self.offset() - before.last());
            let values = self.terms_before(&depths, modulus, storage, request)?;
            segments.push(Segment {
                values,
                reversed: true,
            });
        }
        if early.count > 0 {
            let terms: Vec<_> = (0..early.count)
                .map(|i| self.term(&early.at(i), modulus))
                .collect();
            let values = Values::numbers(terms.into_iter());
            segments.push(Segment {
                values,
                reversed: false,
            });
        }
        if after.count > 0 {
            let positions = after.starting_at(&after.start - seed_index);
            let values = Forward::new(self, modulus).terms(&positions, storage, request)?;
            segments.push(Segment {
                values,
                reversed: false,
            });
        }
        Ok(segments)
    }
}

fn reduced(value: &Int, modulus: Option<&Int>) -> Ratio {
    modulus
        .map_or_else(|| value.clone(), |m| value.mod_floor(m))
        .into()
}
