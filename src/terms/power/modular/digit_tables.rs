//! Many far terms of one sequence of residues, from tables of powers of x.
//!
//! A position is read in digits of w bits. For each place but the lowest, a table has x to the power
//! of every digit there, so a term takes one product for each digit, where a single power takes one
//! for each bit (Menezes, van Oorschot and Vanstone, *Handbook of Applied Cryptography*, section
//! 14.6.3). The lowest digit picks a window among the first terms.

use num_traits::Zero;

use crate::arith::thresholds::modular_power::{MATRIX_ORDER, PRODUCT_TABLE_BITS, TABLE_BYTES};
use crate::arith::{Int, mul_work};
use crate::poly::{CoefficientRing, Polynomial, QuotientRing};
use crate::runtime::{Limit, spend};

/// The positions whose terms are found together.
const BATCH_POSITIONS: usize = 32;

/// The powers of x, at every place of positions up to some size.
pub struct DigitTables<R: CoefficientRing> {
    quotient: QuotientRing<R>,
    digit_bits: u64,
    first_terms: Vec<R::Element>,
    /// For each higher place, the powers for the digits from 1 on, one after another.
    tables: Vec<Vec<R::Element>>,
}

/// The residues that are kept for one power.
fn power_length(k: usize) -> usize {
    if k <= MATRIX_ORDER { k * k } else { k }
}

/// The best bits in a digit, and the work with them, for `count` positions of up to `most_bits` bits
/// and of `mean_bits` on average. `None` if no tables would pay, or fit. A product of two
/// polynomials of k residues takes `product_work`.
pub fn best_digit_bits(
    (k, modulus, product_work): (usize, &Int, f64),
    count: usize,
    (mean_bits, most_bits): (f64, u64),
) -> Option<(u64, f64)> {
    if k > MATRIX_ORDER && !PRODUCT_TABLE_BITS.contains(&modulus.bits()) {
        return None;
    }
    // For a residue: its bytes, the work of adding a product to a sum, and that of reducing the sum.
    let (bytes, pair, reduction) = match (modulus.words() as f64, mul_work(modulus.bits() as f64)) {
        (..=1.0, _) => (8.0, 1.0, 4.0),
        (words, product) => (80.0 + 16.0 * words, product, 100.0 + 4.0 * product),
    };
    let most_bytes = TABLE_BYTES.min(Limit::Memory.get() as f64 / 4.0);
    let dot = k as f64 * pair + reduction;
    let (per_digit, per_power) = if k <= MATRIX_ORDER {
        let matrix = k as f64 * dot;
        (matrix, 30.0 + matrix + (k * k) as f64 * reduction)
    } else {
        (4.0 * product_work, 4.0 * product_work)
    };
    let plan = |bits: u64| {
        let (digits, places) = (
            (1u64 << bits) as f64,
            most_bits.div_ceil(bits).max(1) as f64,
        );
        let residues = digits * (1.0 + (places - 1.0) * power_length(k) as f64)
            + BATCH_POSITIONS as f64 * places;
        let tables =
            digits * (dot + (places - 1.0) * per_power) + k as f64 * dot.min(per_digit / k as f64);
        let inner_places = ((mean_bits / bits as f64).ceil() - 2.0).max(0.0);
        let each = 4.0 * places + dot + inner_places * (per_digit + 10.0);
        (residues * bytes <= most_bytes).then_some((bits, 2000.0 + tables + count as f64 * each))
    };
    let plans = (1..=20).filter_map(plan);
    plans.min_by(|a, b| a.1.total_cmp(&b.1))
}

impl<R: CoefficientRing> DigitTables<R> {
    /// For the sequence that starts with `seed`, at positions of up to `most_bits` bits.
    pub fn new(
        quotient: QuotientRing<R>,
        seed: Vec<R::Element>,
        digit_bits: u64,
        most_bits: u64,
    ) -> Self {
        let (k, digits) = (quotient.order(), 1usize << digit_bits);
        let mut this = Self {
            first_terms: quotient.extend_to(seed, digits + k - 1),
            quotient,
            digit_bits,
            tables: Vec::new(),
        };
        let mut power = this.quotient.x_power(&digits.into());
        for _ in 1..most_bits.div_ceil(digit_bits) {
            let (base, mut table) = (power.clone(), Vec::new());
            table.reserve_exact((digits - 1) * power_length(k));
            for _ in 1..digits {
                spend(4 * power_length(k));
                this.append(&mut table, &mut power, &base);
            }
            this.tables.push(table);
        }
        this
    }

    /// Appends `power` to `table`, and multiplies it by `base`.
    fn append(&self, table: &mut Vec<R::Element>, power: &mut Polynomial<R>, base: &[R::Element]) {
        let (ring, k, start) = (self.quotient.ring(), base.len(), table.len());
        table.extend_from_slice(power);
        if k > MATRIX_ORDER {
            *power = self.quotient.mul(power, base);
            power.resize(k, R::Element::zero());
            return;
        }
        for row in (start..).step_by(k).take(k - 1) {
            // Times x: the top coefficient comes back as that multiple of xᵏ.
            let top = ring.neg(&table[row + k - 1]);
            for (i, c) in self.quotient.denominator()[1..].iter().rev().enumerate() {
                let lower = i.checked_sub(1).map(|i| table[row + i].clone());
                table.push(ring.dot(lower.unwrap_or_default(), std::iter::once((c, &top))));
            }
        }
        for (i, coefficient) in power.iter_mut().enumerate() {
            let column = table[start + i..].iter().step_by(k);
            *coefficient = ring.dot(R::Element::zero(), base.iter().zip(column));
        }
    }

    /// The term at each of `positions`.
    pub fn terms(&self, positions: &[Int]) -> Vec<R::Element> {
        let (k, places) = (self.quotient.order(), self.tables.len() + 1);
        let (mut digits, mut terms) = (Vec::new(), Vec::with_capacity(positions.len()));
        for positions in positions.chunks(if k > MATRIX_ORDER { 1 } else { BATCH_POSITIONS }) {
            spend(positions.len() * places * (4 + power_length(k)));
            digits.clear();
            positions
                .iter()
                .for_each(|position| self.split(position, &mut digits));
            match k {
                // The commonest order has a copy of its own, whose loops the compiler unrolls.
                2 => self.by_matrices(2, &digits, &mut terms),
                ..=MATRIX_ORDER => self.by_matrices(k, &digits, &mut terms),
                _ => terms.push(self.by_products(&digits)),
            }
        }
        terms
    }

    /// Appends the terms whose positions have these `digits`. They go through one table after
    /// another together, so that the processor overlaps their products and their waits for memory.
    #[inline(always)]
    fn by_matrices(&self, k: usize, digits: &[usize], terms: &mut Vec<R::Element>) {
        let (ring, positions) = (
            self.quotient.ring(),
            digits.chunks_exact(self.tables.len() + 1),
        );
        let mut windows = Vec::with_capacity(k * positions.len());
        for digits in positions.clone() {
            windows.extend_from_slice(&self.first_terms[digits[0]..][..k]);
        }
        let mut moved = vec![R::Element::zero(); k];
        for (place, table) in (1..).zip(&self.tables) {
            for (digits, window) in positions.clone().zip(windows.chunks_exact_mut(k)) {
                let Some(index) = digits[place].checked_sub(1) else {
                    continue;
                };
                let rows = table[index * k * k..][..k * k].chunks_exact(k);
                // At the last place, only the window's first term matters.
                let count = if place < self.tables.len() { k } else { 1 };
                for (term, row) in moved[..k].iter_mut().zip(rows).take(count) {
                    *term = ring.dot(R::Element::zero(), row.iter().zip(&*window));
                }
                window
                    .iter_mut()
                    .zip(&mut moved[..k])
                    .for_each(|(a, b)| std::mem::swap(a, b));
            }
        }
        terms.extend(windows.into_iter().step_by(k));
    }

    fn by_products(&self, digits: &[usize]) -> R::Element {
        let (ring, k) = (self.quotient.ring(), self.quotient.order());
        let mut product = vec![ring.one()];
        for (table, &digit) in self
            .tables
            .iter()
            .zip(&digits[1..])
            .filter(|(_, digit)| **digit > 0)
        {
            product = self.quotient.mul(&product, &table[(digit - 1) * k..][..k]);
        }
        let pairs = product.iter().zip(&self.first_terms[digits[0]..]);
        ring.dot(R::Element::zero(), pairs)
    }

    /// Appends the digit of `position` at each place, the lowest first.
    fn split(&self, position: &Int, digits: &mut Vec<usize>) {
        let (mut limbs, mut pending, mut pending_bits) = (position.iter_u64_digits(), 0u128, 0);
        for _ in 0..=self.tables.len() {
            if pending_bits < self.digit_bits {
                pending |= u128::from(limbs.next().unwrap_or(0)) << pending_bits;
                pending_bits += 64;
            }
            digits.push(pending as usize & ((1 << self.digit_bits) - 1));
            pending >>= self.digit_bits;
            pending_bits -= self.digit_bits;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::testing::{all_ones, signed};
    use crate::poly::with_residues;

    fn check<R: CoefficientRing>(ring: &R) {
        let mut rng = fastrand::Rng::with_seed(15);
        for (k, digit_bits) in [
            (1, 7),
            (2, 1),
            (5, 4),
            (MATRIX_ORDER, 2),
            (MATRIX_ORDER + 1, 3),
        ] {
            let [c, seed] = [(); 2].map(|()| Vec::from_iter((0..k).map(|_| signed(&mut rng, 80))));
            let (quotient, seed) = (|| QuotientRing::new(ring.clone(), &c), ring.elements(&seed));
            let mut positions = vec![Int::ZERO, Int::ONE << 64, all_ones(70)];
            positions.extend([1, 5, 9, 64, 70].map(|bits| signed(&mut rng, bits).abs()));
            let by_squaring = |n: &Int| {
                let power = quotient().x_power(&n.abs());
                ring.dot(R::Element::zero(), power.iter().zip(&seed))
            };
            let tables = DigitTables::new(quotient(), seed.clone(), digit_bits, 70);
            let expected = Vec::from_iter(positions.iter().map(by_squaring));
            assert_eq!(tables.terms(&positions), expected);
        }
    }

    #[test]
    fn tables_match_squaring_on_both_sides_of_the_cutoff() {
        for modulus in [1, 6, u64::MAX.into(), 10u128.pow(30)] {
            with_residues!(&Int::from(modulus), |ring| check(&ring));
        }
    }
}
