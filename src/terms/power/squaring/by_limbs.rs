//! Squaring and mapping at the lowest orders, with products of limbs.
//!
//! A step takes k(k+1)/2 squares, since 2·a·b = a² + b² − (a − b)², or two where the norm is known.
//! The last step to a term is a quadratic form, which takes at most k products. The weights must
//! be short.

use super::map::{SquareMap, SquaringStep};
use super::words::first_steps;
use crate::arith::limbs::{LimbView, negate};
use crate::arith::thresholds::squaring::PASS_LIMBS;
use crate::arith::{Int, natural};
use crate::runtime::spend;

/// The highest order. Above it, the linear part of a step outweighs what the squares save.
pub(super) const MAX_ORDER: usize = 4;

/// The limbs of working memory that are on the stack.
const STACK_LIMBS: usize = 96;

/// Takes the steps of [`super::power`] while coefficients have at most `cutoffs` limbs: the first
/// for a step that gives a polynomial, the second for one that gives a term. Passes `finish` the
/// coefficients and the number of steps that are left.
#[inline]
pub(super) fn power(
    maps: [&SquareMap; 2],
    n: &Int,
    cutoffs: [usize; 2],
    finish: &mut dyn FnMut(&[LimbView], u64),
) {
    match maps[0].order() {
        1 => power_of_order::<1, 1>(maps, n, cutoffs, finish),
        2 => power_of_order::<2, 3>(maps, n, cutoffs, finish),
        3 => power_of_order::<3, 6>(maps, n, cutoffs, finish),
        _ => power_of_order::<MAX_ORDER, 10>(maps, n, cutoffs, finish),
    }
}

/// Where the coefficients lie at the start of the working memory, and their signs.
struct Placement<const K: usize> {
    /// The limbs of the longest coefficient. The others are filled out with zeros.
    length: usize,
    /// The limbs from the start of one coefficient to the start of the next.
    stride: usize,
    signs: [i64; K],
}

impl<const K: usize> Placement<K> {
    #[inline(always)]
    fn coefficient<'a>(&self, room: &'a [u64], i: usize) -> &'a [u64] {
        &room[i * self.stride..][..self.length]
    }

    /// The limbs that hold the coefficients both before and after a step.
    #[inline(always)]
    fn reserved(&self) -> usize {
        K * self.stride.max(2 * self.length + 2)
    }

    /// The layout of the first `rows` coefficients of `stride` limbs in `room`.
    #[inline(always)]
    fn of(room: &[u64], rows: usize, stride: usize, signs: [i64; K]) -> Self {
        let mut length = stride;
        while length > 1 && (0..rows).all(|i| room[i * stride + length - 1] == 0) {
            length -= 1;
        }
        Self {
            length,
            stride,
            signs,
        }
    }
}

/// `SQUARES` is K(K+1)/2.
#[inline(never)]
fn power_of_order<const K: usize, const SQUARES: usize>(
    [reduce, last]: [&SquareMap; 2],
    n: &Int,
    cutoffs: [usize; 2],
    finish: &mut dyn FnMut(&[LimbView], u64),
) {
    let (words, mut left) = first_steps::<K>(reduce, n);
    let (mut stack, mut heap) = ([0; STACK_LIMBS], Vec::new());
    stack[..K].copy_from_slice(&words.map(i64::unsigned_abs));
    let (mut room, mut rows) = (&mut stack[..], K);
    let mut p = Placement::of(room, K, 1, words.map(|word| word >> 63 | 1));
    while left > 0 {
        let map = if left == 1 { last } else { reduce };
        if p.length > cutoffs[usize::from(map.weights.rows == 1)] {
            break;
        }
        (left, rows) = (left - 1, map.weights.rows);
        spend(SQUARES * (p.length + 4).pow(2) / 4);
        let needed = p.reserved() + SQUARES * (2 * p.length + 1) + p.length + 1;
        if needed > room.len() {
            // Sizes double, so this is enough for the next two steps too.
            let mut larger = Vec::with_capacity(needed << left.min(2));
            larger.extend_from_slice(&room[..K * p.stride]);
            larger.resize(needed << left.min(2), 0);
            heap = larger;
            room = &mut heap;
        }
        if rows == 1 {
            take_term(room, &mut p, map, n, left);
            continue;
        }
        let step = map.step(n, left);
        match step.constants {
            Some(_) if const { K == 2 } => take_step::<K, K>(room, &mut p, &step),
            _ => take_step::<K, SQUARES>(room, &mut p, &step),
        }
    }
    let views: [_; K] = std::array::from_fn(|i| match i < rows {
        true => LimbView::new(p.signs[i] < 0, p.coefficient(room, i)),
        false => LimbView::new(false, &[]),
    });
    finish(&views[..rows], left);
    drop(heap);
}

/// Writes the magnitude of `constant` + Σ weight·input to `out`, which is one limb longer than each
/// input, and returns its sign.
#[inline(always)]
fn combine<const T: usize>(
    out: &mut [u64],
    inputs: [&[u64]; T],
    weights: [i64; T],
    constant: i64,
) -> i64 {
    let length = out.len() - 1;
    let inputs = inputs.map(|input| &input[..length]);
    let carry = match length < PASS_LIMBS {
        true => in_one_pass(&mut out[..length], inputs, weights, constant),
        false => in_passes(&mut out[..length], &inputs, &weights, constant),
    };
    out[length] = carry as u64;
    if carry < 0 {
        negate(out);
    }
    carry >> 63 | 1
}

/// Writes the low limbs of the sum of [`combine`], and returns the top one.
#[inline(always)]
fn in_one_pass<const T: usize>(
    out: &mut [u64],
    inputs: [&[u64]; T],
    weights: [i64; T],
    mut carry: i64,
) -> i64 {
    // Each limb is lowered by 2⁶³, so that one signed product does for a weight of either sign.
    let bias = i128::from(weights.iter().sum::<i64>()) << 63;
    for (i, limb) in out.iter_mut().enumerate() {
        let mut sum = bias;
        for (input, weight) in inputs.iter().zip(weights) {
            sum += i128::from(input[i] as i64 ^ i64::MIN) * i128::from(weight);
        }
        sum += i128::from(carry);
        (*limb, carry) = (sum as u64, (sum >> 64) as i64);
    }
    carry
}

/// The same, where weights of 0 and ±1 cost less than the others.
#[inline(never)]
fn in_passes(out: &mut [u64], inputs: &[&[u64]], weights: &[i64], constant: i64) -> i64 {
    let copied = weights.iter().position(|&weight| weight == 1);
    match copied {
        Some(i) => out.copy_from_slice(inputs[i]),
        None => out.fill(0),
    }
    let mut carry = 0;
    for i in (0..inputs.len()).filter(|&i| Some(i) != copied) {
        carry += natural::add_signed_multiple(out, inputs[i], weights[i]);
    }
    match constant < 0 {
        true => carry - i64::from(natural::sub_word(out, constant.unsigned_abs())),
        false => carry + i64::from(natural::add_word(out, constant.unsigned_abs())),
    }
}

/// One step. The loops of a short one cost more than its products, so it has a copy for its length.
#[inline(always)]
fn take_step<const K: usize, const T: usize>(
    room: &mut [u64],
    p: &mut Placement<K>,
    step: &SquaringStep,
) {
    match p.length {
        1 => step_of_length::<K, T, 1>(room, p, step),
        2 if const { K == 2 } => step_of_length::<K, T, 2>(room, p, step),
        3 if const { K == 2 } => step_of_length::<K, T, 3>(room, p, step),
        _ => step_of_length::<K, T, 0>(room, p, step),
    }
}

/// A step from `T` squares: those of the coefficients, and then of their differences. `LENGTH` is
/// that of the coefficients, or 0 for any.
#[inline(never)]
fn step_of_length<const K: usize, const T: usize, const LENGTH: usize>(
    room: &mut [u64],
    p: &mut Placement<K>,
    step: &SquaringStep,
) {
    if LENGTH > 0 {
        p.length = LENGTH;
    }
    let square = |out: &mut [u64], a: &[u64]| match LENGTH {
        0 => natural::square(out, a),
        _ => natural::square_inline(&mut out[..2 * LENGTH], &a[..LENGTH]),
    };
    let width = 2 * p.length;
    let (coefficients, scratch) = room.split_at_mut(p.reserved());
    let (gap, squares) = scratch.split_at_mut(p.length);
    let pair = |t: usize| [(0, 1), (0, 2), (1, 2), (0, 3), (1, 3), (2, 3)][t - K];
    for t in 0..T {
        let out = &mut squares[t * width..][..width];
        if t < K {
            square(out, p.coefficient(coefficients, t));
            continue;
        }
        let [a, b] = <[_; 2]>::from(pair(t)).map(|i| p.coefficient(coefficients, i));
        if LENGTH == 1 {
            gap[0] = a[0].abs_diff(b[0]);
        } else {
            natural::write_distance(gap, a, b);
        }
        square(out, gap);
    }
    let squares: [_; T] = std::array::from_fn(|t| &squares[t * width..][..width]);
    let mut signs = [1; K];
    for (row, sign) in signs.iter_mut().enumerate() {
        let given = &step.weights.entries[2 * K * row + usize::from(step.shifted)..][..2 * K - 1];
        let mut weights = [0; T];
        for t in 0..T {
            if t < K {
                weights[t] = given[2 * t];
                continue;
            }
            let (i, j) = pair(t);
            let weight = given[i + j] * p.signs[i] * p.signs[j];
            (weights[i], weights[j], weights[t]) =
                (weights[i] + weight, weights[j] + weight, -weight);
        }
        let constant = step.constants.map_or(0, |constants| constants[row % 2]);
        let out = &mut coefficients[row * (width + 1)..][..width + 1];
        *sign = combine(out, squares, weights, constant);
    }
    *p = Placement::of(coefficients, K, width + 1, signs);
}

/// The step for this `bit` of `n` with a map of one row: the sum of each coefficient times a
/// weighted sum of them all.
#[inline(never)]
fn take_term<const K: usize>(
    room: &mut [u64],
    p: &mut Placement<K>,
    map: &SquareMap,
    n: &Int,
    bit: u64,
) {
    let (rows, constant) = map.form::<K>(n, bit);
    let width = 2 * p.length + 1;
    let (coefficients, scratch) = room.split_at_mut(p.reserved());
    let (sum, products) = scratch.split_at_mut(p.length + 1);
    let inputs: [_; K] = std::array::from_fn(|i| p.coefficient(coefficients, i));
    let mut weights = [0; K];
    for (i, row) in rows.iter().enumerate() {
        let out = &mut products[i * width..][..width];
        out[width - 1] = 0;
        if row[..i].iter().any(|&weight| weight != 0) {
            let row = std::array::from_fn(|j| row[j] * p.signs[j]);
            weights[i] = p.signs[i] * combine(sum, inputs, row, 0);
            let sum = &sum[..p.length + usize::from(sum[p.length] != 0)];
            natural::mul(&mut out[..p.length + sum.len()], sum, inputs[i]);
        } else if row[i] != 0 {
            weights[i] = row[i];
            natural::square(&mut out[..width - 1], inputs[i]);
        }
    }
    let products = std::array::from_fn(|i| &products[i * width..][..width]);
    let sign = combine(&mut coefficients[..width + 1], products, weights, constant);
    *p = Placement::of(coefficients, 1, width + 1, [sign; K]);
}
