//! Linear equations on a box, reduced once and solved for any right-hand side.

use num_traits::{One, Signed, ToPrimitive, Zero};

use super::budget::{Flow, Halt, SearchBudget};
use super::fincke_pohst::{Enumeration, FloatBasis, between, ratio};
use super::lll::ReducedBasis;
use super::range::IntRange;
use super::wrapping::{wrap_u64, wrapped_point};
use crate::arith::thresholds::decoding::{RESHAPE_CUTOFF, SIFT_CUTOFF};
use crate::arith::{Int, dot, max_bits, mul_work};

/// The most unknowns. It bounds the depth of the stack; the nodes run out sooner.
pub const MAX_DIMENSION: usize = 64;

/// A Gram–Schmidt vector is long when its square exceeds the squared diameter by this many bits.
const LONG_BITS: u64 = 10;

/// The weights tried for an equation with a tolerance. An unknown always has the first of them.
const EMPHASES: [u32; 3] = [8, 1, 64];

/// |row·x − target| ≤ tolerance, for a target that is given later.
#[derive(Clone)]
pub struct Equation {
    pub row: Vec<Int>,
    pub tolerance: Int,
}

/// Equations on the box whose every side is one interval.
///
/// A point x stands for the lattice vector (x, row·x, …). Each coordinate of a solution lies in an
/// interval, so the weighted sum of its squared distances from their middles is at most that of
/// their half-widths. That is the ellipsoid.
pub struct LinearSystem {
    pub(super) basis: ReducedBasis,
    pub(super) floats: FloatBasis,
    /// The unknowns of the basis vectors, modulo 2⁶⁴, vector by vector.
    pub(super) wrapped: Vec<u64>,
    /// Coordinate i of the centre is `centre[i]`·(targets…, 1), over twice the basis's volume.
    pub(super) centre: Vec<Vec<Int>>,
    pub(super) side: IntRange,
    tolerances: Vec<Int>,
    diameter_squared: Int,
    expected_points: f64,
    /// The nodes that the reduction spent.
    nodes: u64,
}

impl LinearSystem {
    /// The most points that an ellipsoid with `n` unknowns may hold for its solutions to count as few.
    pub fn few_points(n: usize) -> f64 {
        (n * n + 4) as f64
    }

    /// Reduces the equations on `n` unknowns. `side` holds at least two integers.
    pub fn new(
        n: usize,
        side: &IntRange,
        equations: &[Equation],
        budget: &SearchBudget,
    ) -> Flow<Self> {
        if n > MAX_DIMENSION {
            budget.spend(u64::MAX)?;
        }
        let before = budget.spent();
        let attempt = |emphasis| Self::with_emphasis(n, side, equations, emphasis, budget);
        let mut best = attempt(EMPHASES[0])?;
        if best.expected_points > RESHAPE_CUTOFF && equations.iter().any(|e| !e.tolerance.is_zero())
        {
            for &emphasis in &EMPHASES[1..] {
                best = std::cmp::min_by(best, attempt(emphasis)?, |a, b| {
                    a.expected_points.total_cmp(&b.expected_points)
                });
            }
        }
        best.nodes = budget.spent() - before;
        Ok(best)
    }

    /// Reduces the equations in one ellipsoid: `emphasis` is the weight of those with a tolerance.
    fn with_emphasis(
        n: usize,
        side: &IntRange,
        equations: &[Equation],
        emphasis: u32,
        budget: &SearchBudget,
    ) -> Flow<Self> {
        let tolerances: Vec<Int> = equations.iter().map(|e| e.tolerance.clone()).collect();
        let bits = 2 * max_bits(tolerances.iter().chain([&side.width()]));
        budget.spend_work((8 * (n + equations.len())) as f64 * mul_work(bits as f64))?;
        let mut squares = vec![&side.width() * &side.width(); n];
        squares.extend(tolerances.iter().map(|t| (t * t) << 2));
        let largest = squares.iter().max().cloned().unwrap_or_default();
        let weight = |(c, square): (usize, &Int)| {
            let share = if c < n { EMPHASES[0] } else { emphasis };
            (!square.is_zero()).then(|| (&largest * share).div_floor(square))
        };
        let weights: Vec<_> = squares.iter().enumerate().map(weight).collect();
        let parts = weights.iter().zip(&squares);
        let diameter_squared: Int = parts.filter_map(|(w, s)| Some(w.as_ref()? * s)).sum();
        // An exact equation weighs so much that missing it by 1 leaves the ellipsoid.
        let long_bits = diameter_squared.bits() + LONG_BITS;
        let heavy = || Int::one() << long_bits;
        let weights = weights.into_iter().map(|w| w.unwrap_or_else(heavy));

        let size = n + equations.len();
        let vector = |i: usize| {
            let unit = (0..n).map(|j| Int::from(i == j));
            unit.chain(equations.iter().map(|e| e.row[i].clone()))
                .collect()
        };
        let basis = ReducedBasis::reduce(
            (0..n).map(vector).collect(),
            weights.collect(),
            long_bits,
            budget,
        )?;

        let mut centre = vec![Vec::new(); n];
        for c in n..=size {
            let mut doubled = vec![Int::ZERO; size];
            match doubled.get_mut(c) {
                Some(target) => *target = 2.into(),
                None => doubled[..n].fill(&side.low + &side.high),
            }
            for (row, part) in centre.iter_mut().zip(basis.coordinates(&doubled, budget)?) {
                row.push(part);
            }
        }
        let floats = FloatBasis::new(&basis, &diameter_squared);
        Ok(Self {
            wrapped: basis
                .vectors
                .iter()
                .flat_map(|v| &v[..n])
                .map(wrap_u64)
                .collect(),
            expected_points: floats.expected_points(),
            side: side.clone(),
            nodes: 0,
            basis,
            floats,
            centre,
            tolerances,
            diameter_squared,
        })
    }

    /// The nodes that the reduction spent.
    pub fn nodes(&self) -> u64 {
        self.nodes
    }

    /// An estimate of the memory held.
    pub fn bytes(&self) -> usize {
        let (n, m) = (self.centre.len(), self.tolerances.len());
        2 * n * (n + m + 1) * (48 + max_bits(&self.basis.volumes) as usize / 8)
    }

    /// Whether every right-hand side should have few solutions, which are quick to list.
    pub fn has_few_solutions(&self) -> bool {
        self.expected_points <= Self::few_points(self.centre.len())
    }

    /// Visits each solution for these `targets` once.
    pub fn solve(
        &self,
        targets: &[Int],
        budget: &SearchBudget,
        visit: &mut dyn FnMut(&[Int]) -> Flow,
    ) -> Flow {
        let (n, m) = (self.centre.len(), targets.len());
        let each_product = mul_work(self.basis.volume().bits().max(max_bits(targets)) as f64);
        budget.spend_work((n * (m + 3)) as f64 * each_product)?;
        let denominator = self.basis.volume() << 1;
        let numerator = |row: &Vec<Int>| dot(row, targets) + &row[m];
        let numerators: Vec<Int> = self.centre.iter().map(numerator).collect();
        let split = |numerator: &Int| {
            let (whole, rest) = numerator.div_mod_floor(&denominator);
            (whole, ratio(&rest, &denominator))
        };
        let (wholes, fractions): (Vec<Int>, Vec<f64>) = numerators.iter().map(split).unzip();
        let room = if self.has_few_solutions() {
            1.0
        } else {
            self.room(targets, &numerators)
        };
        if room < 0.0 {
            return Ok(());
        }
        let wrapped: Vec<u64> = wholes.iter().map(wrap_u64).collect();
        let (low, width) = (wrap_u64(&self.side.low), self.side.width().to_u64());
        let mut point = vec![0; n];
        let mut line = |offsets: &[i64], from: f64, to: f64| {
            if let Some(width) = width.filter(|_| to - from <= SIFT_CUTOFF) {
                let inside = |first| {
                    wrapped_point(&self.wrapped, &wrapped, first, offsets, &mut point);
                    point.iter().all(|x| x.wrapping_sub(low) <= width)
                };
                if !between(from, to).any(inside) {
                    return Ok(());
                }
            }
            budget.spend_work((n * (n + m)) as f64 * each_product)?;
            self.follow_line(&wholes, offsets, targets, budget, visit)
        };
        let mut enumeration = Enumeration {
            floats: &self.floats,
            fractions: &fractions,
            offsets: &mut vec![0; n],
            budget,
        };
        enumeration.run(room, &mut line)
    }

    /// Whether some solution for these `targets` is `wanted`.
    pub fn any(
        &self,
        targets: &[Int],
        budget: &SearchBudget,
        mut wanted: impl FnMut(&[Int]) -> bool,
    ) -> Flow<bool> {
        Halt::reached(self.solve(targets, budget, &mut |x| Halt::when(wanted(x))))
    }

    /// The squared radius of the ellipsoid's section by the lattice's span, as a share of the
    /// whole ellipsoid's. It is negative if they don't meet.
    fn room(&self, targets: &[Int], numerators: &[Int]) -> f64 {
        let mut doubled = vec![&self.side.low + &self.side.high; numerators.len()];
        doubled.extend(targets.iter().map(|t| t << 1));
        let inner = |v: &Vec<Int>| self.basis.inner(&doubled, v);
        let along: Vec<Int> = self.basis.vectors.iter().map(inner).collect();
        let whole = &self.diameter_squared * self.basis.volume();
        let away = &inner(&doubled) * self.basis.volume() - dot(numerators, &along);
        ratio(&(&whole - away), &whole)
    }

    /// Visits the solutions on one line along the first basis vector, from its middle outwards.
    fn follow_line(
        &self,
        wholes: &[Int],
        offsets: &[i64],
        targets: &[Int],
        budget: &SearchBudget,
        visit: &mut dyn FnMut(&[Int]) -> Flow,
    ) -> Flow {
        let (n, vectors) = (wholes.len(), &self.basis.vectors);
        let mut base = vec![Int::ZERO; n + targets.len()];
        for ((whole, offset), vector) in wholes.iter().zip(offsets).zip(vectors) {
            let factor = whole + *offset;
            base.iter_mut()
                .zip(vector)
                .for_each(|(b, v)| *b += &factor * v);
        }
        let bands = targets.iter().zip(&self.tolerances);
        let bands: Vec<_> = bands.map(|(t, r)| IntRange::around(t, r)).collect();
        let intervals = std::iter::repeat_n(&self.side, n).chain(&bands);
        let Some(steps) = clip(&base, &vectors[0], intervals) else {
            return Ok(());
        };
        let work = n as f64 * mul_work(self.side.width().bits() as f64);
        let (mut step, mut jump): (Int, i64) = ((&steps.low + &steps.high) >> 1, 1);
        let mut point = vec![Int::ZERO; n];
        while steps.contains(&step) {
            budget.spend_work(work)?;
            for ((x, base), slope) in point.iter_mut().zip(&base).zip(&vectors[0]) {
                *x = &step * slope + base;
            }
            visit(&point)?;
            step += jump;
            jump = -jump - jump.signum();
        }
        Ok(())
    }
}

/// The steps s for which each coordinate of `base + s·direction` is in its interval.
fn clip<'a>(
    base: &[Int],
    direction: &[Int],
    intervals: impl Iterator<Item = &'a IntRange>,
) -> Option<IntRange> {
    let mut steps: Option<IntRange> = None;
    for ((base, slope), interval) in base.iter().zip(direction).zip(intervals) {
        if slope.is_zero() {
            interval.contains(base).then_some(())?;
            continue;
        }
        let (mut below, mut above) = (base - &interval.low, &interval.high - base);
        if slope.is_negative() {
            std::mem::swap(&mut below, &mut above);
        }
        let slope = slope.abs();
        let (mut low, mut high) = (-below.div_floor(&slope), above.div_floor(&slope));
        if let Some(steps) = steps {
            (low, high) = (low.max(steps.low), high.min(steps.high));
        }
        steps = Some((low <= high).then_some(IntRange { low, high })?);
    }
    steps
}
