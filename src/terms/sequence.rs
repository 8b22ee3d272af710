//! A recurrence with its initial values.

use std::hash::{Hash, Hasher};

use num_traits::One;
use once_cell::race::OnceBox;

use super::power::squaring::SquaringTables;
use crate::arith::Int;
use crate::runtime::{Error, Result};

/// a(n) = c₁·a(n−1) + … + c_k·a(n−k), after the initial values a(offset), a(offset+1), …
#[derive(Clone, Debug)]
pub struct Recurrence {
    coefficients: Vec<Int>,
    initial: Vec<Int>,
    offset: Int,
    /// They are made at their first use, since most results of the algebra never need them.
    tables: OnceBox<Option<SquaringTables>>,
}

impl PartialEq for Recurrence {
    fn eq(&self, other: &Self) -> bool {
        self.definition() == other.definition()
    }
}

impl Eq for Recurrence {}

impl Hash for Recurrence {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.definition().hash(state);
    }
}

impl Recurrence {
    /// `initial` defaults to 0, …, 0, 1, and has at least as many values as there are coefficients.
    pub fn new(coefficients: Vec<Int>, initial: Option<Vec<Int>>, offset: Int) -> Result<Self> {
        let order = coefficients.len();
        if order == 0 {
            return Err(Error::invalid("coefficients", "needs at least one value"));
        }
        let initial = initial.unwrap_or_else(|| {
            let mut initial = vec![Int::ZERO; order];
            initial[order - 1] = Int::one();
            initial
        });
        if initial.len() < order {
            let count = initial.len();
            let cause = format!("order {order} needs at least {order} values, got {count}");
            return Err(Error::invalid("initial", cause));
        }
        Ok(Self {
            tables: OnceBox::new(),
            coefficients,
            initial,
            offset,
        })
    }

    fn definition(&self) -> (&[Int], &[Int], &Int) {
        (&self.coefficients, &self.initial, &self.offset)
    }

    /// `None` where the order or the coefficients are too large.
    #[inline]
    pub(super) fn tables(&self) -> Option<&SquaringTables> {
        let make = || Box::new(SquaringTables::new(&self.coefficients, self.seed()));
        self.tables.get_or_init(make).as_ref()
    }

    pub fn coefficients(&self) -> &[Int] {
        &self.coefficients
    }

    pub fn initial(&self) -> &[Int] {
        &self.initial
    }

    pub fn offset(&self) -> &Int {
        &self.offset
    }

    pub(crate) fn set_offset(&mut self, offset: Int) {
        self.offset = offset;
    }

    pub fn order(&self) -> usize {
        self.coefficients.len()
    }

    /// The last k initial values, from which every later term follows.
    pub fn seed(&self) -> &[Int] {
        &self.initial[self.delay()..]
    }

    /// The number of initial values before the seed.
    pub fn delay(&self) -> usize {
        self.initial.len() - self.order()
    }

    /// The index of the seed's first value. A term's *position* is its distance from there.
    pub fn seed_index(&self) -> Int {
        &self.offset + self.delay()
    }

    pub(crate) fn last_coefficient(&self) -> &Int {
        &self.coefficients[self.order() - 1]
    }
}
