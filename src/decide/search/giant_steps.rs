//! Finding a residue in √period steps, where it leaves few choices for the whole state.
//!
//! The method is that of D. Shanks, "Class number, a theory of factorization, and genera", 1971. It
//! serves order 1, where the term is the state, and order 2 modulo a prime if c₂ = ±1. There
//! a(n+1)² − c₁·a(n)·a(n+1) − c₂·a(n)² keeps its absolute value, which leaves at most four states.

use std::collections::HashMap;

use num_traits::ToPrimitive;

use crate::arith::{Int, Modulus};
use crate::poly::{CoefficientRing, QuotientRing};
use crate::primes::is_prime;
use crate::runtime::{Result, afford, spend};
use crate::terms::Recurrence;

/// The bytes of an entry in the table of baby steps, and the operations of a step.
const ENTRY_COST: (f64, f64) = (50.0, 100.0);

/// The most baby steps. Beyond their square, the giant steps grow in number instead.
const LONGEST_TABLE: f64 = 4e6;

/// a(n) and a(n+1).
type TermPair = [u64; 2];

/// A square root modulo an odd prime (M. Cipolla, 1903).
fn square_root(field: Modulus, square: u64) -> Option<u64> {
    let half = field.value() / 2;
    let is_non_square = |a| field.pow(a, half) > 1;
    if square == 0 || is_non_square(square) {
        return (square == 0).then_some(0);
    }
    // The roots of x² − t·x + square are conjugate, so their (p + 1)-th power is the square.
    let discriminant = |t: u64| field.element(&(Int::from(t).pow(2) - Int::from(square) * 4));
    let trace = (0..).find(|&t| is_non_square(discriminant(t)));
    let rule = [
        trace.expect("half of all t will do").into(),
        -Int::from(square),
    ];
    Some(QuotientRing::new(field, &rule).x_power(&(half + 1).into())[0])
}

/// The states that can start with `value`, or `None` if the method does not apply.
fn states_with(sequence: &Recurrence, value: &Int, ring: Modulus) -> Result<Option<Vec<TermPair>>> {
    let (modulus, first) = (Int::from(ring.value()), ring.element(value));
    let (c, d, a, b) = match (sequence.coefficients(), sequence.seed()) {
        ([c], _) => return Ok(Some(vec![[first, ring.element(&(c * value))]])),
        ([c, d], [a, b]) => (c, d, a, b),
        _ => return Ok(None),
    };
    if ring.element(&(d * d)) != 1 || ring.value() == 2 || !is_prime(&modulus, "mod")? {
        return Ok(None);
    }
    let (form, mut states): (Int, _) = (b * b - c * a * b - d * a * a, Vec::new());
    for form in [-d * &form, form] {
        let discriminant = (c * c + 4 * d) * value * value + 4 * form;
        let root = square_root(ring, ring.element(&discriminant)).map(Int::from);
        for root in root.into_iter().flat_map(|root| [-&root, root]) {
            states.push([
                first,
                ring.element(&((c * value + root) * (ring.value() / 2 + 1))),
            ]);
        }
    }
    Ok(Some(states))
}

/// The first index with `value`, if one lies among the first `count`. The sequence has no preperiod.
/// The outer `None` says that the method does not apply.
pub fn first_state(
    sequence: &Recurrence,
    value: &Int,
    modulus: &Int,
    count: f64,
) -> Result<Option<Option<Int>>> {
    let Some(ring) = modulus.to_u64().map(Modulus::new) else {
        return Ok(None);
    };
    let is_invertible = ring
        .inverse(ring.element(sequence.last_coefficient()))
        .is_some();
    let Some(targets) = states_with(sequence, value, ring)?.filter(|_| is_invertible) else {
        return Ok(None);
    };
    let kinds = targets.len().max(1) as f64;
    let stride = ((count / kinds).sqrt().min(LONGEST_TABLE / kinds)).ceil();
    let strides = (count / stride).ceil() + 1.0;
    let (entries, what) = (kinds * stride, "value: the search for this residue");
    afford(
        entries * ENTRY_COST.0,
        (entries + strides) * ENTRY_COST.1,
        what,
    )?;

    // Order 1 is order 2 with c₂ = 0. A row gives one term of a later state.
    let mut rule = sequence.coefficients().to_vec();
    rule.resize(2, Int::ZERO);
    let (quotient, stride) = (QuotientRing::new(ring, &rule), stride as u64);
    let jump = |steps: u64| -> Result<_> {
        let rows = [
            quotient.x_power(&steps.into()),
            quotient.x_power(&(steps + 1).into()),
        ];
        let rows = rows.map(|row| [row[0], row[1]]);
        Ok(move |state: TermPair| rows.map(|row| ring.dot(0, row.into_iter().zip(state))))
    };
    let (baby, giant) = (jump(1)?, jump(stride)?);
    // The most steps, up to a stride, by which a target comes before each state.
    let mut table: HashMap<TermPair, u64> = HashMap::with_capacity(targets.len() * stride as usize);
    let mut states = targets;
    for steps in 1..=stride {
        spend(100);
        for state in &mut states {
            *state = baby(*state);
            table.insert(*state, steps);
        }
    }
    let term = |i: u8| sequence.term(&(sequence.offset() + i), Some(modulus));
    let mut state = [term(0)?, term(1)?].map(|term| ring.element(&term.numerator));
    for passed in 1..=strides as u64 {
        spend(100);
        state = giant(state);
        if let Some(steps) = table.get(&state) {
            return Ok(Some(Some(
                sequence.offset() + Int::from(passed) * stride - *steps,
            )));
        }
    }
    Ok(Some(None))
}
