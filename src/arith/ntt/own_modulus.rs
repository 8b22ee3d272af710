//! Transforms modulo the user's own modulus, where that has the roots of unity.
//!
//! Such a modulus needs one transform where others need one for each prime, and no recombination.

use super::buffer::Buffer;
use super::pieces::{HALF_BITS, Pieces};
use super::plan::TransformPlan;
use super::polynomial;
use super::twiddles::Twiddles;
use crate::arith::Modulus;
use crate::arith::simd::{LaneBlock, Lanes, ROUNDER, Task, VectorModulus};

/// The numbers whose powers are tried as the root of unity. Modulo a prime, half of all give one.
const BASES: std::ops::Range<u64> = 2..64;

/// A transform and its inverse, modulo the user's modulus.
pub struct OwnModulus {
    pub plan: TransformPlan,
    modulus: Modulus,
    forward: Twiddles,
    inverse: Twiddles,
    /// The inverse of the transform's scale.
    unscale: f64,
}

impl OwnModulus {
    /// The transform of `pieces` by `own`, or without that for each prime of `plan`.
    pub fn spectra(own: Option<&Self>, plan: TransformPlan, pieces: &Pieces) -> Vec<Buffer> {
        let transform = |prime| {
            let mut spectrum = Buffer::new(plan.points);
            match own {
                Some(own) => own.forward(pieces, &mut spectrum),
                None => plan.forward(prime, pieces, &mut spectrum),
            }
            spectrum
        };
        (0..own.map_or(plan, |own| own.plan).primes)
            .map(transform)
            .collect()
    }

    /// The transform with the length of `plan`, if there is one. The modulus need not be prime.
    pub fn new(plan: TransformPlan, modulus: Modulus) -> Option<Self> {
        let (m, order) = (modulus.value(), plan.points.next_power_of_two() as u64);
        if m <= order || m % order != 1 || m > 1 << HALF_BITS {
            return None;
        }
        let mut roots = BASES.map(|base| modulus.pow(base, m / order));
        let root = roots.find(|&root| modulus.pow(root, order / 2) == m - 1)?;
        let twiddles = |inverted| Twiddles::new(modulus, root, order as usize, inverted);
        Some(Self {
            plan: TransformPlan { primes: 1, ..plan },
            modulus,
            forward: twiddles(false),
            inverse: twiddles(true),
            unscale: -((m / order) as f64),
        })
    }

    pub fn forward(&self, pieces: &Pieces, data: &mut Buffer) {
        self.plan.forward_with(&self.forward, pieces, data);
    }

    /// The first `count` coefficients of the polynomial whose transform is `data`.
    pub fn inverse(&self, mut data: Buffer, count: usize) -> Vec<u64> {
        self.plan.inverse_with(&self.inverse, &mut data);
        self.plan.kernel.run(Unscale(self, &mut data));
        polynomial::residues_of(self.modulus, &data.as_flattened()[..count]).collect()
    }
}

/// Leaves balanced residues, each plus [`ROUNDER`].
struct Unscale<'a>(&'a OwnModulus, &'a mut [LaneBlock]);

impl Task for Unscale<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let modulo = VectorModulus::<V>::new(self.0.modulus.value());
        let (unscale, rounder) = (V::splat(self.0.unscale), V::splat(ROUNDER));
        for block in self.1 {
            modulo
                .mul(V::load(block), unscale)
                .add(rounder)
                .store(block);
        }
    }
}
