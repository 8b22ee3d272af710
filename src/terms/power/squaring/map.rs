//! A linear map of squares, with the cheapest form for each bit of an exponent.

use super::two_squares::TwoSquares;
use super::weights::{SHORT_BITS, Weights};
use crate::arith::Int;

/// A linear map from the coefficients of p² or x·p², for a p with k of them, to one or k integers.
#[derive(Clone, Debug)]
pub struct SquareMap {
    pub(super) weights: Weights,
    /// A cheaper form, for p² and for x·p².
    pub(super) two_squares: [Option<Box<TwoSquares>>; 2],
    /// c₁ and c₂ = ±1, where they give the norm of a power. See [`TwoSquares`].
    norm: Option<[i64; 2]>,
}

/// How one bit of the exponent is taken.
#[derive(Clone, Copy)]
pub(super) struct SquaringStep<'a> {
    pub weights: &'a Weights,
    /// Whether the square is multiplied by x.
    pub shifted: bool,
    /// What each row adds, where the weights are those of [`TwoSquares`].
    pub constants: Option<[i64; 2]>,
}

impl SquareMap {
    /// The map with these rows, one or k, of 2k entries, unless it is too large.
    pub fn new(rows: &[Vec<i64>]) -> Option<Self> {
        Some(Self {
            weights: Weights::new(rows)?,
            two_squares: [None, None],
            norm: None,
        })
    }

    /// The same map, to be used only on powers of x modulo the polynomial of these coefficients.
    pub fn on_powers(mut self, coefficients: &[i64]) -> Self {
        if let Ok(pair) = <[i64; 2]>::try_from(coefficients) {
            let form = |shifted| TwoSquares::new(&self.weights, shifted, pair).map(Box::new);
            self.two_squares = [false, true].map(form);
            let bits = self.weights.bits + (u64::BITS - pair[0].unsigned_abs().leading_zeros());
            self.norm = (pair[1].unsigned_abs() == 1 && bits <= SHORT_BITS).then_some(pair);
        }
        self
    }

    /// The 2k entries of the first row.
    pub fn first_row(&self) -> &[i64] {
        &self.weights.entries[..2 * self.order()]
    }

    #[inline(always)]
    pub(super) fn order(&self) -> usize {
        self.weights.order
    }

    /// The one row, for this `bit` of the exponent `n`, as a quadratic form in the `K` coefficients
    /// of p: the weight of pᵢ·pⱼ for each j ≤ i, and a constant.
    #[inline(always)]
    pub(super) fn form<const K: usize>(&self, n: &Int, bit: u64) -> ([[i64; K]; K], i64) {
        let row = &self.weights.entries[usize::from(n.bit(bit))..][..2 * K - 1];
        let mut form = [[0; K]; K];
        for (i, weights) in form.iter_mut().enumerate() {
            for (j, weight) in weights[..=i].iter_mut().enumerate() {
                *weight = row[i + j] << u32::from(j < i);
            }
        }
        let (Some([c1, c2]), [first, _, cross, last]) = (self.norm, form.as_flattened_mut()) else {
            return (form, 0);
        };
        // The norm takes the place of p₀², which leaves one product.
        let weight = std::mem::take(first);
        (*cross, *last) = (*cross - c1 * weight, *last + c2 * weight);
        (form, if n.bit(bit + 1) { -c2 * weight } else { weight })
    }

    /// The cheapest step for this `bit` of the exponent `n`.
    #[inline(always)]
    pub(super) fn step(&self, n: &Int, bit: u64) -> SquaringStep<'_> {
        match &self.two_squares[usize::from(n.bit(bit))] {
            Some(form) => SquaringStep {
                weights: &form.weights,
                shifted: false,
                constants: Some(form.constants[usize::from(n.bit(bit + 1))]),
            },
            None => self.plain_step(n, bit),
        }
    }

    /// The step that makes no use of a norm.
    #[inline(always)]
    pub(super) fn plain_step(&self, n: &Int, bit: u64) -> SquaringStep<'_> {
        SquaringStep {
            weights: &self.weights,
            shifted: n.bit(bit),
            constants: None,
        }
    }
}
