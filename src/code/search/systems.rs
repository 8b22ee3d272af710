//! The lattice systems that trusted entries of a strand give, within one search's budget.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::sync::Arc;

use num_traits::One;

use crate::arith::{Int, log2, max_bits, mul_work};
use crate::code::MatrixCode;
use crate::code::strands::EntryRanges;
use crate::lattice::{Equation, Flow, IntRange, LinearSystem, SearchBudget};

/// How many points stand for an infinite set, which a code with no bound can have.
pub(super) const SAMPLE: usize = 64;

/// A box for a code with no bound is wider by this many bits than any least solution needs, so
/// that it holds more than [`SAMPLE`] points of an infinite set.
const SAMPLE_BITS: u64 = 8;

/// Takes each vector that a search finds, and may halt the search.
pub type VectorVisitor<'a> = dyn FnMut(&[Int]) -> Flow + 'a;

/// What the strands of one word share.
pub struct StrandSearch<'a> {
    pub code: &'a MatrixCode,
    pub noise: &'a Int,
    /// The range of each unknown. `None` allows any integer.
    pub side: Option<&'a IntRange>,
    pub budget: &'a SearchBudget,
    /// Set when only a sample of an infinite set was visited.
    pub sampled: Cell<bool>,
    /// The systems that this search has paid for.
    systems: RefCell<HashMap<Vec<usize>, Arc<LinearSystem>>>,
    /// The operations in one image.
    pub(super) image_work: f64,
}

/// A box that holds an integer solution of the equations if there is one, and all of them if they
/// are finitely many: Hadamard's bound on the minors, times n + 1.
fn sufficient_side(n: usize, equations: &[Equation], targets: &[Int]) -> IntRange {
    let spread = u64::from((n + 1).ilog2()) + 2;
    let rows: u64 = equations.iter().map(|e| max_bits(&e.row) + spread).sum();
    // A minor has at most one column of targets.
    let bits = rows + max_bits(targets.iter().chain(equations.iter().map(|e| &e.tolerance))) + 1;
    IntRange::around(&Int::ZERO, &(Int::one() << (bits + spread + SAMPLE_BITS)))
}

impl<'a> StrandSearch<'a> {
    pub fn new(
        code: &'a MatrixCode,
        side: Option<&'a IntRange>,
        noise: &'a Int,
        budget: &'a SearchBudget,
    ) -> Self {
        Self {
            code,
            noise,
            side,
            budget,
            sampled: Cell::new(false),
            systems: RefCell::default(),
            image_work: code
                .map
                .work(side.map_or(0, |side| side.high.bits()) as f64),
        }
    }

    fn equations(&self, trusted: &[usize]) -> Flow<Vec<Equation>> {
        let equation = |&i: &usize| {
            self.budget.spend_work(self.image_work)?;
            Ok(Equation {
                row: self.code.map.row(i),
                tolerance: self.noise.clone(),
            })
        };
        trusted.iter().map(equation).collect()
    }

    /// The system of the `trusted` entries and of one `extra` exact equation.
    pub fn system(
        &self,
        trusted: &[usize],
        extra: Option<Vec<Int>>,
        targets: &[Int],
    ) -> Flow<Arc<LinearSystem>> {
        let n = self.code.map.size();
        let Some(side) = self.side.filter(|_| extra.is_none()) else {
            let mut equations = self.equations(trusted)?;
            let tolerance = Int::ZERO;
            equations.extend(extra.map(|row| Equation { row, tolerance }));
            let side = self.side.cloned();
            let side = side.unwrap_or_else(|| sufficient_side(n, &equations, targets));
            return LinearSystem::new(n, &side, &equations, self.budget).map(Arc::new);
        };
        if let Some(system) = self.systems.borrow().get(trusted) {
            return Ok(Arc::clone(system));
        }
        // A word pays the same whether or not the code has the system, so that its status never
        // depends on the words before it.
        let key = (trusted.to_vec(), self.noise.clone(), side.clone());
        let system = match self.code.cache.get(&key) {
            Some(system) => {
                (0..trusted.len()).try_for_each(|_| self.budget.spend_work(self.image_work))?;
                self.budget.spend(system.nodes())?;
                system
            }
            None => {
                let system = LinearSystem::new(n, side, &self.equations(trusted)?, self.budget)?;
                let system = Arc::new(system);
                self.code.cache.insert(key, &system);
                system
            }
        };
        self.systems
            .borrow_mut()
            .insert(trusted.to_vec(), Arc::clone(&system));
        Ok(system)
    }

    /// Whether the `trusted` entries take enough values to have few solutions each.
    pub(super) fn may_have_few_solutions(&self, trusted: &[usize]) -> bool {
        let n = self.code.map.size();
        let (Some(side), Some(EntryRanges { spans, .. })) = (self.side, &self.code.bounds) else {
            return false;
        };
        // In bits: noise hides the low end of each entry, and the rest narrows down the box.
        let noise_bits = log2(&(self.noise * 2 + 1));
        let known_bits = |&i: &usize| (log2(&spans[i].count()) + 1.0 - noise_bits).max(0.0);
        let unknown_bits =
            n as f64 * log2(&side.count()) - trusted.iter().map(known_bits).sum::<f64>();
        unknown_bits <= LinearSystem::few_points(n).log2()
    }

    /// Visits the whole box in an order that soon samples every part of it.
    pub(super) fn scatter(&self, side: &IntRange, visit: &mut VectorVisitor) -> Flow {
        let (n, count) = (self.code.map.size(), side.count());
        let work = (n * n) as f64 * mul_work(count.bits() as f64);
        self.budget.spend_work(n as f64 * work)?;
        let total = count.pow(n as u64);
        // Any stride that is prime to the total will do. total/√2 has digits with no pattern.
        let mut stride = ((&total * &total) >> 1u8).sqrt();
        while !stride.gcd(&count).is_one() {
            stride += 1;
        }
        let mut index = Int::ZERO;
        loop {
            self.budget.spend_work(work)?;
            index = (index + &stride).mod_floor(&total);
            let mut rest = index.clone();
            let digit = |_| {
                let digit;
                (rest, digit) = rest.div_mod_floor(&count);
                digit + &side.low
            };
            visit(&(0..n).map(digit).collect::<Vec<_>>())?;
            if index == Int::ZERO {
                return Ok(());
            }
        }
    }
}
