//! The choice of powers at which any one entry determines its strand.
//!
//! Row i of Dⁿ is the first row of Dⁿ⁻ⁱ, so a power is good when k first rows in a run are.
//! Stored bytes are opened with the designed code, so the powers chosen must never change.

use std::collections::VecDeque;

use num_traits::One;

use super::guarantees::is_nonzero;
use super::strands::{kronecker, span};
use super::{MatrixCode, Parameters};
use crate::arith::{Int, Matrix, brief, max_bits, mul_work};
use crate::lattice::{Equation, IntRange, LinearSystem, SearchBudget, WORK_PER_NODE};
use crate::runtime::{Error, Limit, Result, afford, int_bytes};
use crate::terms::power::companion_power;

/// The largest power that is considered, as a power of two.
const MAX_POWER_BITS: u32 = 40;

/// From the first power n with enough values, a further `TRIES + 3n` are tried, up to `MAX_TRIES`.
const TRIES: u64 = 128;
const MAX_TRIES: u64 = 2048;

/// The search for the power of one side.
struct PowerSearch<'a> {
    coefficients: &'a [Int],
    /// The other side's matrix, which is 1×1 if there is none.
    other: Matrix,
    /// The range of the difference between two messages' entries.
    differences: IntRange,
    /// An entry must span more values than this.
    values: Int,
    budget: &'a SearchBudget,
}

impl<'a> PowerSearch<'a> {
    fn new(
        coefficients: &'a [Int],
        other: Matrix,
        bound: &Int,
        margin: u64,
        budget: &'a SearchBudget,
    ) -> Result<Self> {
        let n = coefficients.len() * other.rows();
        let differences = IntRange::around(&Int::ZERO, &(bound - 1));
        let bits = n as f64 * bound.bits() as f64 + margin as f64;
        afford(
            8.0 * (n * n) as f64 * int_bytes(bits),
            0.0,
            "a design with this margin and bound",
        )?;
        // A reduction takes about n·bits swaps, each of about 5n products.
        let work = 5.0 * (n * n) as f64 * bits * mul_work(2.0 * bits);
        let what = format_args!("a design with {n} unknowns and entries of {bits} bits");
        Limit::Search.check(work / WORK_PER_NODE, what)?;
        Ok(Self {
            coefficients,
            other,
            differences,
            values: bound.pow(n as u64) << margin,
            budget,
        })
    }

    /// The equations of the entries in which this side contributes `row`.
    fn rows(&self, row: &[Int]) -> impl Iterator<Item = Vec<Int>> {
        (0..self.other.rows())
            .rev()
            .map(|i| kronecker(self.other.row(i), row))
    }

    /// Whether each entry in which this side contributes `row` spans enough values.
    fn spans_enough(&self, row: &[Int]) -> bool {
        self.rows(row)
            .all(|row| span(&row, &self.differences.high).count() > self.values)
    }

    /// Whether no two strands share an entry in which this side contributes `row`.
    fn separates(&self, row: &[Int]) -> Result<bool> {
        for row in self.rows(row) {
            let (n, budget, zero) = (row.len(), self.budget, [Int::ZERO]);
            budget.renew();
            let tolerance = Int::ZERO;
            let system =
                LinearSystem::new(n, &self.differences, &[Equation { row, tolerance }], budget);
            let shared = system.and_then(|system| system.any(&zero, budget, is_nonzero));
            if shared.map_err(|_| budget.refusal("a design of this order"))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn matrix(&self, power: u64) -> Result<Matrix> {
        companion_power(self.coefficients, &power.into())
    }

    /// A power, found by doubling and bisection, just before the entries grow large enough.
    fn start(&self) -> Result<Option<u64>> {
        let large = |power| -> Result<bool> {
            let matrix = self.matrix(power)?;
            let mut rows = (0..matrix.rows()).map(|i| matrix.row(i));
            Ok(rows.any(|row| self.spans_enough(row)))
        };
        let (mut low, mut high) = (0, 1);
        while !large(high)? {
            if high >> MAX_POWER_BITS != 0 {
                return Ok(None);
            }
            (low, high) = (high, 2 * high);
        }
        while high - low > 1 {
            let middle = low.midpoint(high);
            *(if large(middle)? { &mut high } else { &mut low }) = middle;
        }
        Ok(Some(low))
    }

    /// The first good power.
    fn power(&self) -> Result<u64> {
        let none = |cause: String| Error::invalid("coefficients", format!("no design: {cause}"));
        let Some(start) = self.start()? else {
            let values = brief(&self.values);
            return Err(none(format!(
                "no power up to 2^{MAX_POWER_BITS} gives {values} values"
            )));
        };
        let end = start + (TRIES + 3 * start).min(MAX_TRIES);
        // The rows of the power, and how many of the last are known to be good.
        let (k, mut power, mut known) = (self.coefficients.len(), start, 0);
        let step = self.matrix(1)?;
        let matrix = self.matrix(start)?;
        let mut rows: VecDeque<Vec<Int>> = (0..k).map(|i| matrix.row(i).to_vec()).collect();
        while power <= end {
            let mut good = 0;
            while good < k - known
                && self.spans_enough(&rows[good])
                && self.separates(&rows[good])?
            {
                good += 1;
            }
            if good == k - known {
                return Ok(power);
            }
            // Move on until the bad row has left the matrix.
            for _ in good..k {
                let next = Matrix::new(1, k, rows[0].clone()).mul(&step);
                rows.push_front(next.into_entries());
            }
            rows.truncate(k);
            (power, known) = (power + (k - good) as u64, good);
        }
        let bits = max_bits(&rows[0]);
        Err(none(format!(
            "at every power up to {end}, where entries have {bits} bits, two messages share an \
             entry or the margin is not met"
        )))
    }
}

impl MatrixCode {
    /// The code with the least power at which no two strands share an entry, and each entry spans
    /// more than 2^`margin` times as many values as there are strands.
    ///
    /// If `two_sided`, the left power is that of the one-sided code with no margin, and
    /// the right power is the least that completes it. Each power tried costs a lattice reduction.
    ///
    /// If `mirrored`, the powers are exchanged. That transposes every matrix, so it is a design too.
    pub fn design(
        coefficients: Vec<Int>,
        two_sided: bool,
        bound: Int,
        margin: u64,
        mirrored: bool,
    ) -> Result<Self> {
        let with_powers = |left: u64, right: u64| {
            let bound = Some(bound.clone());
            Parameters::from_powers(coefficients.clone(), left.into(), right.into(), bound)
        };
        with_powers(0, 0).check()?;
        let c = &coefficients;
        let budget = SearchBudget::default();
        let share = if two_sided { 0 } else { margin };
        let left = PowerSearch::new(
            c,
            Matrix::new(1, 1, vec![Int::one()]),
            &bound,
            share,
            &budget,
        )?;
        let power = left.power()?;
        let other = match two_sided {
            true => PowerSearch::new(c, left.matrix(power)?, &bound, margin, &budget)?.power()?,
            false => 0,
        };
        Self::new(match mirrored {
            true => with_powers(other, power),
            false => with_powers(power, other),
        })
    }
}
