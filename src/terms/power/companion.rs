//! Powers of the companion matrix D.
//!
//! Row i of Dⁿ holds the coefficients of x^(n+k−1−i) modulo the characteristic polynomial, highest
//! degree first. So the last row is one power of x, each other row is x times the one below, and no
//! matrix is ever multiplied. The entries come from the last to the first.

use num_traits::{One, Signed, ToPrimitive, Zero};

use super::exact::exact_x_power;
use super::integer::integer_power;
use super::modular::x_power_mod;
use super::squaring::reduction_table;
use crate::arith::thresholds::terms::INVERSE_STEPS;
use crate::arith::{Int, Matrix, Ratio, add_product, log2, max_bits};
use crate::poly::{BigIntegers, CoefficientRing, QuotientRing, ResidueRing};
use crate::runtime::{Result, spend};
use crate::terms::growth::float;
use crate::terms::planner::{Needs, Planner, stride};
use crate::terms::reversed::{ReversedRule, no_inverse};
use crate::terms::values::{Segment, Values};
use crate::terms::{Storage, TermsRequest};

/// Dⁿ for n ≥ 0.
pub fn companion_power(coefficients: &[Int], n: &Int) -> Result<Matrix> {
    Ok(matrix(
        coefficients,
        last_row(coefficients, n, Storage::Objects)?,
    ))
}

/// D⁻ⁿ for n ≥ 0, as an integer matrix and its denominator |c_k|ⁿ. It needs c_k ≠ 0.
pub fn companion_inverse_power(coefficients: &[Int], n: &Int) -> Result<(Matrix, Int)> {
    let rule = ReversedRule::new(coefficients)?;
    let entry = |above, _| Storage::Objects.integer_bytes(above);
    let (row, denominator) = inverse_last_row(&rule, n, n, entry, Storage::Objects)?;
    Ok((matrix(coefficients, row), denominator))
}

/// The entries of Dⁿ, row by row, for n of either sign, exact or modulo `modulus`.
pub fn companion_entries(
    coefficients: &[Int],
    n: &Int,
    modulus: Option<&Int>,
    storage: Storage,
) -> Result<Segment> {
    let integers = |ring, row| Values::integers(rows(ring, coefficients, row).flatten());
    let values = match modulus {
        Some(modulus) => {
            let row = modular_last_row(coefficients, n, modulus, storage)?;
            match ResidueRing::new(modulus) {
                ResidueRing::OneWord(ring) => {
                    Values::Words(Box::new(rows(ring, coefficients, ring.elements(&row))))
                }
                ResidueRing::ManyWords(ring) => integers(ring, row),
            }
        }
        None if n.is_negative() => fractions(coefficients, &-n, storage)?,
        None => integers(BigIntegers::EXACT, last_row(coefficients, n, storage)?),
    };
    Ok(Segment {
        values,
        reversed: true,
    })
}

/// `last_row` and the k − 1 rows above it, each with its lowest degree first.
fn rows<R: CoefficientRing>(
    ring: R,
    coefficients: &[Int],
    last_row: Vec<R::Element>,
) -> impl Iterator<Item = Vec<R::Element>> + Send + use<R> {
    let (quotient, mut row) = (QuotientRing::new(ring, coefficients), last_row);
    (0..coefficients.len()).rev().map(move |rows_above| {
        spend(row.iter().map(R::words).sum());
        let above = match rows_above {
            0 => Vec::new(),
            _ => quotient.shift(row.clone()),
        };
        std::mem::replace(&mut row, above)
    })
}

fn matrix(coefficients: &[Int], last_row: Vec<Int>) -> Matrix {
    let k = coefficients.len();
    let mut entries = Vec::with_capacity(k * k);
    entries.extend(rows(BigIntegers::EXACT, coefficients, last_row).flatten());
    entries.reverse();
    Matrix::new(k, k, entries)
}

/// The bytes of the k² entries of a power `steps` from the identity. `entry` is those of one that is
/// neither 0 nor 1: a sparse rule, or a low power, has few of those.
fn entries_bytes(coefficients: &[Int], steps: f64, entry: f64, storage: Storage) -> f64 {
    let (k, stride) = (
        coefficients.len() as f64,
        stride(coefficients).max(1) as f64,
    );
    let taps = coefficients.iter().filter(|c| !c.is_zero()).count() as f64;
    let first_lag = 1 + coefficients.iter().take_while(|c| c.is_zero()).count();
    let reductions = (steps / first_lag as f64).ceil();
    let filled = steps.min(k) * (k / stride).min(reductions * taps);
    storage.integer_bytes(0.0) * (k * k - filled) + entry.min(f64::MAX) * filled
}

/// The mean bits of the entries of a power `steps` from the identity, if its top row has `top_bits`,
/// and each row `rate` more than the one below.
fn mean_bits(coefficients: &[Int], steps: f64, top_bits: f64, rate: f64) -> f64 {
    let rows = steps.clamp(1.0, coefficients.len() as f64);
    // Each step carries a coefficient that dwarfs the others into one more entry.
    let largest = max_bits(coefficients) as f64;
    let count = coefficients.iter().filter(|c| !c.is_zero()).count().max(1) as f64;
    let total = coefficients.iter().map(Int::bits).sum::<u64>() as f64;
    (top_bits - rate * (rows - 1.0) / 2.0 - largest).max(0.0) + largest.min(rows * total / count)
}

/// xⁿ for n ≥ 0, if there is room for all of Dⁿ.
fn last_row(coefficients: &[Int], n: &Int, storage: Storage) -> Result<Vec<Int>> {
    let (k, steps) = (coefficients.len(), float(n));
    let top = n + (k - 1);
    let planner = Planner::new(coefficients, &[], None, (&top, k * k));
    let bits = mean_bits(
        coefficients,
        steps,
        planner.power_bits(&top),
        planner.rate(),
    );
    let bytes = entries_bytes(coefficients, steps, storage.integer_bytes(bits), storage);
    planner.power(n).afford(bytes, TermsRequest::Matrix(n, k))?;
    Ok(exact_x_power(
        coefficients,
        reduction_table(coefficients).as_ref(),
        n,
    ))
}

/// xⁿ modulo `modulus`, if there is room for all of Dⁿ. A negative n needs c_k to have an inverse.
fn modular_last_row(
    coefficients: &[Int],
    n: &Int,
    modulus: &Int,
    storage: Storage,
) -> Result<Vec<Int>> {
    let (k, top) = (coefficients.len(), &(n.abs() + (coefficients.len() - 1)));
    let power = |rule: &[Int], exponent| {
        let planner = Planner::new(rule, &[], Some(modulus), (top, k * k));
        let entry = storage.integer_bytes(planner.power_bits(top));
        let bytes = entries_bytes(rule, float(n), entry, storage);
        planner
            .power(exponent)
            .afford(bytes, TermsRequest::Matrix(n, k))?;
        Ok(x_power_mod(rule, exponent, modulus))
    };
    if !n.is_negative() {
        return power(coefficients, n);
    }
    // With y = 1/x and y^(|n|+k−1) = Σ p_j·yʲ, xⁿ = Σ p_j·x^(k−1−j).
    let reversed = ReversedRule::new(coefficients)?.modular_coefficients(modulus);
    let reversed = reversed.ok_or_else(|| no_inverse(&coefficients[k - 1], modulus))?;
    let mut row = power(&reversed, top)?;
    row.reverse();
    Ok(row)
}

/// The entries of D⁻ⁿ in lowest terms.
fn fractions(coefficients: &[Int], n: &Int, storage: Storage) -> Result<Values> {
    let rule = ReversedRule::new(coefficients)?;
    let exponent = few_steps(&rule, n).map_or(n.clone(), |n| rule.denominator_exponent(n).into());
    let entry = |above: f64, below: f64| {
        if rule.scale.is_one() {
            return storage.integer_bytes(above);
        }
        storage.fraction_bytes(above + below)
    };
    let (row, denominator) = inverse_last_row(&rule, n, &exponent, entry, storage)?;
    let scale = rule.scale;
    let divide = move |entry: Int| {
        if entry.is_zero() {
            return entry.into();
        }
        Ratio::over_power(entry, denominator.clone(), &scale)
    };
    let entries = rows(BigIntegers::EXACT, coefficients, row).flatten();
    Ok(Values::numbers(entries.map(move |entry| Ok(divide(entry)))))
}

/// n, if x⁻ⁿ is reached by steps.
fn few_steps(rule: &ReversedRule, n: &Int) -> Option<usize> {
    n.to_usize().filter(|&n| n <= INVERSE_STEPS * rule.order())
}

/// sᵉ·x⁻ⁿ and sᵉ, for the scale s, if there is room for all of D⁻ⁿ. `entry` gives the bytes of one
/// from its bits above and below. The `exponent` e is n, or for [`few_steps`] any that makes the row
/// whole.
fn inverse_last_row(
    rule: &ReversedRule,
    n: &Int,
    exponent: &Int,
    entry: impl Fn(f64, f64) -> f64,
    storage: Storage,
) -> Result<(Vec<Int>, Int)> {
    let (k, steps) = (rule.order(), float(n));
    let below = log2(&rule.scale) * float(exponent);
    let afford = |row: Needs, above: f64| {
        let bytes = entries_bytes(&rule.numerators, steps, entry(above, below), storage);
        row.afford(bytes, TermsRequest::Matrix(&-n, k))
    };
    if let Some(count) = few_steps(rule, n) {
        let (least_below, least_above) = rule.fraction_bits(steps);
        afford(Needs::default(), least_above - least_below + below)?;
        let denominator = integer_power(&rule.scale, exponent)?;
        return Ok((divided_by_x(rule, denominator.clone(), count), denominator));
    }
    // With y = s/x and y^(n+k−1) = Σ p_j·yʲ, sⁿ·x⁻ⁿ = Σ p_j·(x/s)^(k−1−j).
    let (scaled, power) = (rule.scaled_coefficients()?, n + (k - 1));
    let planner = Planner::new(&scaled, &[], None, (&power, k * k));
    afford(planner.power(&power), planner.power_bits(&power))?;
    let mut row = exact_x_power(&scaled, reduction_table(&scaled).as_ref(), &power);
    row.reverse();
    let mut divisor = Int::ONE;
    for p in &mut row[1..] {
        divisor *= &rule.scale;
        *p = p.div_floor(&divisor);
    }
    Ok((row, integer_power(&rule.scale, n)?))
}

/// `constant`·x^(−count), where the constant makes that whole.
fn divided_by_x(rule: &ReversedRule, constant: Int, count: usize) -> Vec<Int> {
    let mut row = vec![Int::ZERO; rule.order()];
    row[0] = constant;
    for _ in 0..count {
        // s/x = Σ numerators[i]·xⁱ.
        let share = std::mem::take(&mut row[0]).div_floor(&rule.scale);
        row.rotate_left(1);
        for (entry, numerator) in row.iter_mut().zip(&rule.numerators) {
            add_product(entry, numerator, &share);
        }
    }
    row
}
