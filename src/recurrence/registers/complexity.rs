//! The linear complexity of some terms: the length of the shortest register that gives them.

use crate::arith::{BitString, Int, Ratio};
use crate::poly::packed_synthesis::for_each_miss;
use crate::poly::{CoefficientRing, length_jumps, profile_modulo, with_residues};
use crate::primes::is_prime;
use crate::recurrence::rational::residue;
use crate::runtime::{Result, reserve};

/// The linear complexity of each prefix of some terms.
pub struct Complexity {
    /// The index of each term that changes it, and its value from there on.
    jumps: Vec<(usize, usize)>,
    terms: usize,
}

impl Complexity {
    fn zero(terms: usize) -> Self {
        let jumps = Vec::new();
        Self { jumps, terms }
    }

    /// Makes it at least `length` from the term at `index` on.
    fn raise(&mut self, index: usize, length: usize) {
        if length > self.length() {
            self.jumps.push((index, length));
        }
    }

    pub fn of_bits(bits: &BitString) -> Self {
        let mut complexity = Self::zero(bits.len());
        for_each_miss(bits, &mut |index, length| complexity.raise(index, length));
        complexity
    }

    pub fn modulo(terms: &[Ratio], modulus: &Int) -> Result<Self> {
        let residues = terms.iter().map(|term| residue(term, modulus, "mod"));
        let residues = residues.collect::<Result<Vec<_>>>()?;
        let mut complexity = Self::zero(terms.len());
        if *modulus == 2.into() {
            let mut bits = BitString::with_capacity(terms.len());
            residues
                .iter()
                .for_each(|bit| bits.push(bit.is_odd().into(), 1));
            return Ok(Self::of_bits(&bits));
        } else if is_prime(modulus, "mod") == Ok(true) {
            complexity.jumps = with_residues!(modulus, |field| length_jumps(
                &field,
                &field.elements(&residues)
            ));
        } else {
            for (index, length) in (0..).zip(profile_modulo(&residues, modulus)?) {
                complexity.raise(index, length);
            }
        }
        Ok(complexity)
    }

    /// That of all the terms.
    pub fn length(&self) -> usize {
        self.jumps.last().map_or(0, |&(_, length)| length)
    }

    /// That of the first term, of the first two, and so on.
    pub fn profile(&self) -> Vec<i64> {
        reserve(8 * self.terms);
        let (mut profile, mut before) = (Vec::with_capacity(self.terms), 0);
        for &(index, length) in &self.jumps {
            profile.resize(index, std::mem::replace(&mut before, length as i64));
        }
        profile.resize(self.terms, before);
        profile
    }
}
