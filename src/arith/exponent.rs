//! Reading an exponent from its highest bit down.

use crate::arith::Int;

/// The longest leading part of `n` that is below `order`, and the number of bits that follow it.
pub fn leading_part(n: &Int, order: usize) -> (usize, u64) {
    let (mut start, mut bits) = (0, n.bits());
    while bits > 0 && 2 * start + usize::from(n.bit(bits - 1)) < order {
        bits -= 1;
        start = 2 * start + usize::from(n.bit(bits));
    }
    (start, bits)
}

/// The products that lead from 1 to a power, one for each item: `true` for a squaring, and `false`
/// for a product by the base.
pub fn power_steps(exponent: &Int) -> impl Iterator<Item = bool> {
    let steps = |bit| [Some(true), exponent.bit(bit).then_some(false)];
    (0..exponent.bits()).rev().flat_map(steps).flatten().skip(1)
}
