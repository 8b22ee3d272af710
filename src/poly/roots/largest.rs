//! The largest roots of a polynomial. [`LargestRoots::new`] is the one place that picks a method.
//!
//! The general method takes some k² operations on long numbers, and far more to prove a tie. Two
//! kinds of polynomial need none of that: those whose signs single out the largest root, which then
//! takes some k operations, and those that have only roots of unity, which all tie.

use num_traits::Zero;

use super::aberth::afford_isolation;
use super::angles::common_order;
use super::interval::{Interval, nearest_float};
use super::perron::PerronRoot;
use super::spectrum::{Root, Spectrum};
use super::unity::UnitySplit;
use crate::arith::{Int, log2};
use crate::runtime::Result;

/// The largest m for which `f` is a polynomial in xᵐ. Its roots come in circles of m.
fn circle_size(f: &[Int]) -> usize {
    let powers = (1..f.len()).filter(|&i| !f[i].is_zero());
    powers.fold(0, num_integer::gcd)
}

#[derive(Clone)]
enum RootMethod {
    /// Every root is a root of unity. These are their orders and multiplicities.
    Unity(Vec<(usize, usize)>),
    Perron(PerronRoot),
    General(Spectrum),
}

/// The largest roots of a monic f of degree at least 1, with f(0) ≠ 0.
#[derive(Clone)]
pub struct LargestRoots {
    method: RootMethod,
    /// They come in circles of this many, each of one multiplicity.
    circle_size: usize,
    degree: f64,
}

/// A real root that outweighs the others.
#[derive(Clone, Copy)]
pub struct Leader {
    pub multiplicity: usize,
    /// Its order as a root of unity, or its place in the spectrum.
    index: usize,
}

impl LargestRoots {
    pub fn new(f: &[Int]) -> Result<Self> {
        let found = |method, f: &[Int]| Self {
            method,
            circle_size: circle_size(f),
            degree: (f.len() - 1) as f64,
        };
        if let Some(root) = PerronRoot::of(f) {
            return Ok(found(RootMethod::Perron(root), f));
        }
        afford_isolation(f, 0.0)?;
        // What is left has a root outside the unit circle, by Kronecker's theorem.
        let split = UnitySplit::of(f);
        if split.rest.len() == 1 {
            let orders = split.factors.iter().map(|(g, times)| (g.order, *times));
            return Ok(found(RootMethod::Unity(orders.collect()), f));
        }
        let method = match PerronRoot::of(&split.rest) {
            Some(root) => RootMethod::Perron(root),
            None => RootMethod::General(Spectrum::new(&split.rest)?),
        };
        Ok(found(method, &split.rest))
    }

    /// Like [`Self::new`] and [`Self::leader`], but an obvious tie costs nothing.
    pub fn with_leader(f: &[Int], by_multiplicity: bool) -> Result<Option<(Self, Leader)>> {
        if circle_size(f) > 1 {
            return Ok(None);
        }
        let largest = Self::new(f)?;
        let leader = largest.leader(by_multiplicity)?;
        Ok(leader.map(|leader| (largest, leader)))
    }

    /// See [`Spectrum::leader`].
    pub fn leader(&self, by_multiplicity: bool) -> Result<Option<Leader>> {
        let found = match &self.method {
            _ if self.circle_size > 1 => None,
            RootMethod::Perron(_) => Some((0, 1)),
            RootMethod::Unity(orders) => orders.iter().copied().find(|&(order, times)| {
                let yields = |&(other, fewer): &(usize, usize)| {
                    other == order || by_multiplicity && fewer < times
                };
                order <= 2 && orders.iter().all(yields)
            }),
            RootMethod::General(spectrum) => {
                (spectrum.leader(by_multiplicity)?).map(|i| (i, spectrum.roots()[i].multiplicity))
            }
        };
        Ok(found.map(|(index, multiplicity)| Leader {
            multiplicity,
            index,
        }))
    }

    /// The leader, if it is larger than 1 and no other root comes close to it in size.
    pub fn clear_leader(&self) -> Option<Leader> {
        let (index, multiplicity) = match &self.method {
            RootMethod::Perron(root) if self.circle_size == 1 && root.size() > 0.0 => (0, 1),
            RootMethod::General(spectrum) => {
                (spectrum.clear_leader()).map(|i| (i, spectrum.roots()[i].multiplicity))?
            }
            _ => return None,
        };
        Some(Leader {
            multiplicity,
            index,
        })
    }

    /// A power at which those that differ by roots of unity are equal, and positive if real. It is
    /// a guess from floats in the general case.
    pub fn period(&self) -> Int {
        match &self.method {
            RootMethod::Unity(orders) => {
                (orders.iter()).fold(Int::ONE, |all, &(order, _)| all.lcm(&order.into()))
            }
            RootMethod::Perron(root) => {
                num_integer::lcm(self.circle_size, 1 + usize::from(root.is_negative())).into()
            }
            RootMethod::General(spectrum) => common_order(spectrum.outer_roots().map(Root::angle)),
        }
    }

    /// The highest multiplicity, if all the roots are roots of unity.
    pub fn unity_multiplicity(&self) -> Option<usize> {
        match &self.method {
            RootMethod::Unity(orders) => orders.iter().map(|&(_, times)| times).max(),
            _ => None,
        }
    }

    /// The value of the leader, to `accuracy` bits.
    pub fn value(&mut self, leader: Leader, accuracy: u64) -> Interval {
        match &mut self.method {
            RootMethod::Unity(_) => {
                let sign = if leader.index == 1 { 1 } else { -1 };
                Interval::point(&sign.into(), 0, accuracy + 16)
            }
            RootMethod::Perron(root) => root.enclose(accuracy),
            RootMethod::General(spectrum) => {
                let [re, _] = spectrum.parts(leader.index, accuracy);
                re
            }
        }
    }

    /// Their absolute value, to `accuracy` bits.
    fn radius(&mut self, accuracy: u64) -> Interval {
        match &mut self.method {
            RootMethod::Unity(_) => Interval::point(&Int::ONE, 0, accuracy + 16),
            RootMethod::Perron(root) => root.enclose(accuracy).abs(),
            RootMethod::General(spectrum) => spectrum.radius(accuracy),
        }
    }

    /// log₂ of their absolute value, roughly.
    pub fn size(&self) -> f64 {
        match &self.method {
            RootMethod::Unity(_) => 0.0,
            RootMethod::Perron(root) => root.size(),
            RootMethod::General(spectrum) => spectrum.size(),
        }
    }

    /// The float nearest to the leader over `scale`, or else to their absolute value over it.
    pub fn to_float(&mut self, leader: Option<Leader>, scale: &Int) -> f64 {
        // Liouville's inequality for the square of the absolute value, which is an algebraic
        // integer with no larger conjugate, and the square of scale times a number of 54 bits.
        let degree = match self.method {
            RootMethod::General(_) => self.degree * (self.degree + 1.0) / 2.0,
            _ => self.degree,
        };
        let tie_bits = 2.0 * degree * (58.0 + log2(scale) + self.size());
        let enclose = |accuracy| {
            let scaled = match leader {
                Some(leader) => self.value(leader, accuracy),
                None => self.radius(accuracy),
            };
            &scaled / &Interval::point(scale, 0, accuracy + 16)
        };
        nearest_float(enclose, tie_bits)
    }
}
