//! All the different roots of a polynomial, with their multiplicities, and which are the largest.

use std::cmp::Ordering;
use std::f64::consts::TAU;

use super::aberth::{ACCURACY, Disc, RootFinder, afford_isolation};
use super::compare::{Family, compare_sizes};
use super::interval::Interval;
use super::unity::UnitySplit;
use crate::arith::Int;
use crate::poly::square_free_factors;
use crate::runtime::Result;

/// The accuracy of the roots that are clearly not the largest. Floats reach it.
const ROUGH_ACCURACY: f64 = 16.0;

#[derive(Clone)]
pub struct Root {
    pub multiplicity: usize,
    pub(super) disc: Disc,
}

impl Root {
    pub fn is_real(&self) -> bool {
        self.disc.is_real()
    }

    /// The argument, in turns.
    pub fn angle(&self) -> f64 {
        self.disc.near.mantissa.arg() / TAU
    }

    /// log₂ of this root's absolute value over that of `other`.
    fn size_over(&self, other: &Self) -> f64 {
        (self.disc.near * other.disc.near.recip()).log2()
    }
}

/// The square-free factors of a monic `f` with f(0) ≠ 0, and its roots to `accuracy` bits.
pub fn isolate(f: &[Int], accuracy: f64) -> Result<(Vec<Vec<Int>>, Vec<Root>)> {
    afford_isolation(f, accuracy)?;
    let factors = square_free_factors(f);
    let mut roots = Vec::new();
    for (factor, multiplicity) in factors.iter().zip(1..) {
        let discs = RootFinder::new(factor).isolate(accuracy);
        roots.extend(discs.into_iter().map(|disc| Root { multiplicity, disc }));
    }
    Ok((factors, roots))
}

#[derive(Clone)]
pub struct Spectrum {
    /// Entry i has the roots of multiplicity i + 1.
    factors: Vec<Vec<Int>>,
    roots: Vec<Root>,
    /// The roots that share some 30 bits of their absolute value with the largest.
    outer: Vec<usize>,
}

impl Spectrum {
    /// The roots of a monic `f` of degree at least 1, with f(0) ≠ 0.
    pub fn new(f: &[Int]) -> Result<Self> {
        let (factors, roots) = isolate(f, ROUGH_ACCURACY)?;
        let mut spectrum = Self {
            outer: (0..roots.len()).collect(),
            factors,
            roots,
        };
        spectrum.narrow((3.0 - ROUGH_ACCURACY).exp2());
        spectrum.sharpen(&spectrum.outer.clone(), ACCURACY);
        spectrum.narrow(1e-9);
        Ok(spectrum)
    }

    /// Keeps the outer roots whose log₂ is within `tolerance` of the largest.
    fn narrow(&mut self, tolerance: f64) {
        let size_over = |i: usize, j: usize| self.roots[i].size_over(&self.roots[j]);
        let larger = |i, j| if size_over(j, i) > 0.0 { j } else { i };
        let largest = self.outer.iter().copied().fold(self.outer[0], larger);
        self.outer.retain(|&i| size_over(i, largest) > -tolerance);
    }

    pub fn roots(&self) -> &[Root] {
        &self.roots
    }

    /// The largest roots, and any that are only just smaller.
    pub fn outer_roots(&self) -> impl Iterator<Item = &Root> {
        self.outer.iter().map(|&i| &self.roots[i])
    }

    /// log₂ of the largest absolute value, roughly.
    pub fn size(&self) -> f64 {
        self.roots[self.outer[0]].disc.near.log2()
    }

    fn finder(&self, root: usize) -> RootFinder {
        RootFinder::new(&self.factors[self.roots[root].multiplicity - 1])
    }

    fn sharpen(&mut self, roots: &[usize], accuracy: f64) {
        for &i in roots {
            (self.finder(i)).sharpen(&mut self.roots[i].disc, accuracy);
        }
    }

    /// The real and the imaginary part of a root, to `accuracy` bits of its absolute value.
    pub fn parts(&mut self, root: usize, accuracy: u64) -> [Interval; 2] {
        let disc = &self.roots[root].disc;
        if disc.radius > disc.near.log2() - accuracy as f64 {
            self.sharpen(&[root], accuracy as f64);
        }
        let disc = &self.roots[root].disc;
        let parts = disc.centre.to_intervals(accuracy + 16);
        parts.map(|part| part.widened(disc.radius.ceil() as i64))
    }

    /// The absolute value of a root, to `accuracy ≥ 8` bits.
    pub fn absolute(&mut self, root: usize, accuracy: u64) -> Interval {
        let [re, im] = self.parts(root, accuracy);
        (&(&re * &re) + &(&im * &im)).sqrt()
    }

    /// The largest absolute value, to `accuracy` bits.
    pub fn radius(&mut self, accuracy: u64) -> Interval {
        let mut radius = Interval::point(&Int::ZERO, 0, accuracy);
        for i in self.outer.clone() {
            radius = radius.max(&self.absolute(i, accuracy));
        }
        radius
    }

    /// The largest root, if no other comes close to it in size. It is then real.
    pub fn clear_leader(&self) -> Option<usize> {
        (self.outer.len() == 1).then(|| self.outer[0])
    }

    /// The real root that is larger in absolute value than every other, decided exactly. With
    /// `by_multiplicity`, roots of the same size and a lower multiplicity don't count.
    pub fn leader(&self, by_multiplicity: bool) -> Result<Option<usize>> {
        // A root that is not real ties with its conjugate.
        for &i in self.outer.iter().filter(|&&i| self.roots[i].is_real()) {
            if self.ties(i, by_multiplicity, false)?.is_some() {
                return Ok(Some(i));
            }
        }
        Ok(None)
    }

    pub fn positive_outer_roots(&self) -> Vec<usize> {
        let is_positive =
            |&i: &usize| self.roots[i].is_real() && self.roots[i].angle().abs() < 0.25;
        self.outer.iter().copied().filter(is_positive).collect()
    }

    /// The roots that may tie with the positive outer root `i` in size and in multiplicity, as far as
    /// `accuracy` bits show.
    pub fn rivals(&mut self, i: usize, accuracy: u64) -> Vec<usize> {
        let (size, positive) = (self.absolute(i, accuracy), self.positive_outer_roots());
        let mut rivals = self.outer.clone();
        rivals.retain(|&j| {
            !positive.contains(&j)
                && self.roots[j].multiplicity == self.roots[i].multiplicity
                && (&size - &self.absolute(j, accuracy)).sign() != Some(Ordering::Greater)
        });
        rivals
    }

    /// The roots that tie with the real outer root `i`. `None` if one exceeds it, or ties with it
    /// where none `may_tie`.
    pub fn ties(
        &self,
        i: usize,
        by_multiplicity: bool,
        may_tie: bool,
    ) -> Result<Option<Vec<usize>>> {
        let size = |root: &Root| root.disc.near.log2().max(0.0) + (2.0 - ROUGH_ACCURACY).exp2();
        let family = Family {
            degree: self.roots.len() as f64,
            measure: self.roots.iter().map(size).sum(),
        };
        let is_cyclotomic = |factor: &Vec<Int>| UnitySplit::of(factor).rest.len() == 1;
        let all_tie = self.size() < 1e-6 && self.factors.iter().all(is_cyclotomic);
        let mut ties = Vec::new();
        for &j in self.outer.iter().filter(|&&j| j != i) {
            let pair = || [i, j].map(|n| (self.finder(n), self.roots[n].disc.clone()));
            let mut order = match all_tie {
                true => Ordering::Equal,
                false => compare_sizes(&mut pair(), family)?,
            };
            if by_multiplicity {
                order = order.then(self.roots[i].multiplicity.cmp(&self.roots[j].multiplicity));
            }
            match order {
                Ordering::Greater => {}
                Ordering::Equal if may_tie => ties.push(j),
                _ => return Ok(None),
            }
        }
        Ok(Some(ties))
    }
}
