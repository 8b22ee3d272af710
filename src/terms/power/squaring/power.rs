//! The loop over the bits of an exponent.

use super::map::SquareMap;
use super::weights::SHORT_BITS;
use super::{by_limbs, schoolbook, transform};
use crate::arith::limbs::{LimbView, Limbs};
use crate::arith::thresholds::squaring::{digit_cutoff, limb_cutoffs};
use crate::arith::{Int, Kernel};

/// From p = 1, replaces p by `step(p²)` or `step(x·p²)` for each bit of `n`, the highest first.
/// The lowest bit takes `last` instead, and gives the result. `step` must keep each power below xᵏ.
///
/// A long step costs k forward transforms, and one inverse transform for each row.
pub fn power(step: &SquareMap, last: &SquareMap, n: &Int) -> Vec<Int> {
    power_with(Kernel::chosen(), step, last, n)
}

/// Lends `read` the result of [`power`], for a `last` of one row.
#[inline]
pub fn with_term<T>(
    step: &SquareMap,
    last: &SquareMap,
    n: &Int,
    mut read: impl FnMut(LimbView) -> T,
) -> T {
    let mut result = None;
    visit(Kernel::chosen(), [step, last], n, |term| {
        result = Some(read(term))
    });
    result.expect("a map has a row")
}

fn power_with(kernel: Kernel, step: &SquareMap, last: &SquareMap, n: &Int) -> Vec<Int> {
    let mut result = Vec::with_capacity(last.weights.rows);
    visit(kernel, [step, last], n, |value| result.push(value.into()));
    result
}

/// Lends `read` each row's result in turn.
#[inline(always)]
fn visit(kernel: Kernel, maps: [&SquareMap; 2], n: &Int, mut read: impl FnMut(LimbView)) {
    if maps[0].order() > by_limbs::MAX_ORDER || maps.iter().any(|m| m.weights.bits > SHORT_BITS) {
        return by_digits(kernel, maps, n, &mut read);
    }
    let scale = kernel.slowdown().pow(2) as usize;
    let takes_two_squares = maps[0].two_squares.iter().all(Option::is_some);
    let cutoffs = limb_cutoffs(maps[0].order(), takes_two_squares).map(|limbs| limbs * scale);
    by_limbs::power(maps, n, cutoffs, &mut |values, left| {
        if left == 0 {
            return values.iter().copied().for_each(&mut read);
        }
        let p = values.iter().copied().map(Limbs::from).collect();
        by_transforms(kernel, maps, n, (p, left), &mut read);
    });
}

fn by_digits(kernel: Kernel, maps: [&SquareMap; 2], n: &Int, read: &mut dyn FnMut(LimbView)) {
    let cutoff = digit_cutoff(maps[0].order()) * kernel.slowdown() as usize;
    let (values, left) = schoolbook::power(maps, n, cutoff);
    let p = values.iter().map(Limbs::from).collect();
    by_transforms(kernel, maps, n, (p, left), read);
}

/// Takes the steps that are `left` from the polynomial `p`.
fn by_transforms(
    kernel: Kernel,
    maps: [&SquareMap; 2],
    n: &Int,
    (mut p, left): (Vec<Limbs>, u64),
    read: &mut dyn FnMut(LimbView),
) {
    for bit in (0..left).rev() {
        p = transform::square(kernel, p, maps[usize::from(bit == 0)].step(n, bit));
    }
    p.into_iter().for_each(|value| read(value.view()));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::testing::plain_product;
    use crate::arith::thresholds::squaring::MAX_ORDER;
    use crate::terms::power::squaring::weights::MAX_BITS;

    fn plain_power(step: &[Vec<i64>], last: &[Vec<i64>], n: u64) -> Vec<Int> {
        let mut p = vec![Int::from(1)];
        for bit in (0..=n.max(1).ilog2()).rev() {
            let square = plain_product(&p, &p);
            let shift = (n >> bit & 1) as usize;
            let apply =
                |row: &Vec<i64>| square.iter().zip(&row[shift..]).map(|(s, &w)| s * w).sum();
            p = if bit == 0 { last } else { step }
                .iter()
                .map(apply)
                .collect();
        }
        p
    }

    #[test]
    fn every_order_and_kernel_matches_the_definition() {
        let mut rng = fastrand::Rng::with_seed(7);
        let largest = (1 << MAX_BITS) - 1;
        for order in (1..=17).chain([24, 25, 32, 33, MAX_ORDER]) {
            let ranges = [-1..=1, -1000..=1000, -largest..=largest, largest..=largest];
            let short = (1 << SHORT_BITS) - 1;
            let around_short = [short..=short, -short..=short, -short - 1..=-short];
            let ranges = ranges
                .into_iter()
                .chain(around_short.into_iter().filter(|_| order < 5));
            // At order 2, these rows add up 8, 8 to 12, and 12 products.
            let around_small_row = [2..=2, 2..=3, 3..=3].into_iter().filter(|_| order == 2);
            for range in ranges.chain(around_small_row) {
                let mut row = |_| (0..2 * order).map(|_| rng.i64(range.clone())).collect();
                let mut step: Vec<Vec<i64>> = (0..order).map(&mut row).collect();
                // `by_limbs` starts from 1, and so can be tried with any weights at all.
                let by_limbs = order < 5 && (*range.start()).abs() <= short;
                for (i, row) in step.iter_mut().enumerate().filter(|_| !by_limbs) {
                    row[..order].fill(0);
                    row[i] = 1;
                }
                let last = [row(0)];
                let maps = [&step[..], &last].map(|rows| SquareMap::new(rows).unwrap());
                // The sizes double with each bit, past the cutoff of every kernel.
                for bits in 0..12 {
                    let n = rng.u64(0..1 << bits);
                    let expected = plain_power(&step, &last, n);
                    for kernel in Kernel::available() {
                        assert!(power_with(kernel, &maps[0], &maps[1], &n.into()) == expected);
                    }
                }
            }
        }
    }

    #[test]
    fn two_squarings_match_three_products() {
        let (mut rng, mut shortened) = (fastrand::Rng::with_seed(8), 0);
        for (c1, c2) in (-4..=4).flat_map(|c1| [-1, 1, 2].map(|c2| (c1, c2))) {
            let row = |a, b| vec![a, b, c1 * b + c2 * a, c1 * (c1 * b + c2 * a) + c2 * b];
            let step = [row(1, 0), row(0, 1)];
            for bits in 0..18 {
                let (last, n) = (
                    [row(rng.i64(-2..=2), rng.i64(-2..=2))],
                    rng.u64(0..1 << bits),
                );
                let maps = [&step[..], &last]
                    .map(|rows| SquareMap::new(rows).unwrap().on_powers(&[c1, c2]));
                shortened += maps
                    .iter()
                    .flat_map(|map| &map.two_squares)
                    .flatten()
                    .count();
                let expected = plain_power(&step, &last, n);
                for kernel in Kernel::available() {
                    assert!(power_with(kernel, &maps[0], &maps[1], &n.into()) == expected);
                }
                assert!(power(&maps[0], &maps[0], &n.into()) == plain_power(&step, &step, n));
            }
        }
        assert!(shortened > 300);
    }

    #[test]
    fn large_maps_are_refused() {
        assert!(SquareMap::new(&[vec![0, -(1 << MAX_BITS)]]).is_none());
        assert!(SquareMap::new(&[vec![0; 2 * MAX_ORDER + 2]]).is_none());
    }
}
