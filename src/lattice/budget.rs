//! The nodes of one search, which [`Limit::Search`] bounds.
//!
//! Nodes are priced by formulas, not read from the meter. So a search ends at the same place
//! whatever is cached and however fast the arithmetic is, and so do the results that rest on it.

use std::cell::Cell;
use std::fmt::Display;

use crate::runtime::{Error, Limit, spend};

/// The operations on big integers that count as one node.
pub const WORK_PER_NODE: f64 = 2000.0;

/// The operations in one step of an enumeration.
const STEP_WORK: usize = 30;

/// The nodes between two reports to the meter, as a power of two.
const REPORT_BITS: u32 = 6;

/// Why a search ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The visitor has seen enough.
    Enough,
    /// The budget ran out.
    Exhausted,
}

/// The result of a search that may end early.
pub type Flow<T = ()> = Result<T, Halt>;

impl Halt {
    /// A visitor's answer.
    pub fn when(enough: bool) -> Flow {
        if enough { Err(Self::Enough) } else { Ok(()) }
    }

    /// Whether a search ended because its visitor had seen enough.
    pub fn reached(flow: Flow) -> Flow<bool> {
        match flow {
            Err(Self::Enough) => Ok(true),
            other => other.map(|()| false),
        }
    }
}

/// Counts the nodes of a search. Nested searches share one by reference.
pub struct SearchBudget {
    spent: Cell<u64>,
    allowed: u64,
}

impl Default for SearchBudget {
    /// What [`Limit::Search`] allows.
    fn default() -> Self {
        Self::new(Limit::Search.get())
    }
}

impl SearchBudget {
    /// A budget of `allowed` nodes, whatever the limit is.
    pub fn new(allowed: u64) -> Self {
        let spent = Cell::new(0);
        Self { spent, allowed }
    }

    /// Starts another search, which has all the nodes again.
    pub fn renew(&self) {
        self.spent.set(0);
    }

    /// The nodes spent by the current search.
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// Spends the node of one step in floats or machine integers.
    #[inline]
    pub fn step(&self) -> Flow {
        self.spend(1)
    }

    /// Spends one node, and more for `work` operations on big integers, whose operators report to
    /// the meter themselves.
    pub fn spend_work(&self, work: f64) -> Flow {
        self.spend((1.0 + work / WORK_PER_NODE) as u64)
    }

    /// [`Self::spend_work`] for operations on machine words, which it also reports to the meter.
    #[inline]
    pub fn spend_word_work(&self, work: f64) -> Flow {
        self.spend_work(work)?;
        spend(work as usize);
        Ok(())
    }

    /// Spends `count` nodes. The meter counts a step for each.
    #[inline]
    pub fn spend(&self, count: u64) -> Flow {
        let before = self.spent.get();
        let after = before.saturating_add(count);
        self.spent.set(after);
        if after > self.allowed {
            return Err(Halt::Exhausted);
        }
        let reports = (after >> REPORT_BITS) - (before >> REPORT_BITS);
        if reports > 0 {
            spend((reports as usize).saturating_mul(STEP_WORK << REPORT_BITS));
        }
        Ok(())
    }

    /// The error for a call that can't do without the search that exhausted this budget.
    pub fn refusal(&self, what: impl Display) -> Error {
        Limit::Search.exceeded(self.allowed as f64 + 1.0, what)
    }
}
