//! Bounds on a far term from its logarithm, where one simple root r is larger than all the others.
//!
//! The term at position t is w·rᵗ, but for a rest that is bounded without finding another root.

use std::f64::consts::LOG10_2;

use num_traits::{Signed, Zero};

use super::bounds::Bounds;
use crate::arith::{Int, log2, max_bits};
use crate::decide::ruling::Transform;
use crate::poly::roots::{Interval, LargestRoots};
use crate::runtime::{Result, spend};
use crate::terms::Recurrence;
use crate::terms::growth::float;

/// The most products of floats that are spent on showing that the rest dies out, beside a few k².
const MOST_PRODUCTS: usize = 1 << 20;

/// log₂ of a bound on |a(t)/rᵗ − w|, for the root r = ±2^`size`.
///
/// Dividing the generating function's denominator, at z/r, by 1 − z leaves a polynomial G. Floats
/// sum the series 1/G until it has died down. Then G has no root in a disc beyond the unit circle,
/// and Cauchy's integral over its edge gives the bound.
fn rest_size(transform: &Transform, (size, is_negative): (f64, bool), t: f64) -> Option<f64> {
    let f = &transform.denominator;
    let k = f.len() - 1;
    // The coefficients of G, from that of z^(k−1) down to that of z.
    let (mut g, mut tail, mut mass) = (Vec::with_capacity(k), 0.0, 1.0);
    for (a, i) in f.iter().zip((2..=k).rev()) {
        let share = (log2(a) - i as f64 * size).exp2();
        let is_added = a.is_negative() != (is_negative && i % 2 == 1);
        (tail, mass) = (tail + if is_added { share } else { -share }, mass + share);
        g.push(tail);
    }
    let g_norm = 1.0 + g.iter().map(|a| a.abs()).sum::<f64>();
    // What the errors in G and the rounding add to 1 − G·series, for each unit of the series.
    let noise = k as f64 * mass * (max_bits(f) as f64 + k as f64 * (size + 2.0)) * 2f64.powi(-44);

    let (mut series, mut norm) = (vec![0.0; k - 1], 1.0);
    series.push(1.0);
    while (series.len() - k) * k < MOST_PRODUCTS + 8 * k * k && noise * norm < 0.125 {
        let window = &series[series.len() + 1 - k..];
        if g_norm * window.iter().map(|u: &f64| u.abs()).sum::<f64>() <= 0.125 {
            let degree = series.len() as f64;
            let numerator = (k as f64).log2() + max_bits(&transform.numerator) as f64;
            return Some(numerator + (16.0 * norm * degree).log2() - t / degree);
        }
        spend(3 * k);
        let next = -g.iter().zip(window).map(|(a, u)| a * u).sum::<f64>();
        series.push(next);
        norm += next.abs();
    }
    None
}

/// The term at `position`, to about `precision` bits. `None` unless one simple root clearly dominates.
pub fn term_by_logarithm(
    recurrence: &Recurrence,
    position: &Int,
    precision: u64,
) -> Result<Option<Bounds>> {
    if recurrence.last_coefficient().is_zero() {
        return Ok(None);
    }
    let transform = Transform::of(recurrence);
    let mut largest = LargestRoots::new(&transform.denominator)?;
    let Some(leader) = largest.clear_leader().filter(|root| root.multiplicity == 1) else {
        return Ok(None);
    };
    let bits = position.bits() + precision + 8;
    let root = largest.value(leader, bits);
    let is_negative = root.sign().is_some_and(|sign| sign.is_lt());
    let (size, t) = (root.sizes()[0], float(position).min(1e18));
    let Some(rest) = rest_size(&transform, (size, is_negative), t) else {
        return Ok(None);
    };

    let near = root.shortened(precision + 48);
    let weight = transform.weights(1, 1, |f| near.evaluate(f), |x| x.sign().is_some());
    let Some(weight) = weight.map(|weights| weights[0].widened(rest.ceil() as i64)) else {
        return Ok(None);
    };
    if weight.accuracy() < 8.0 {
        return Ok(None);
    }

    // The power of ten is taken out of t·ln|r|, so that the bounds keep `precision` bits.
    let places = bits + size.max(1.0).log2() as u64;
    let whole = |n: &Int| Interval::point(n, 0, places + 32);
    let ln_ten = whole(&10.into()).ln(places);
    let ln_root = (if is_negative { -&root } else { root }).ln(bits);
    let ln_power = &whole(position) * &ln_root;
    let [[above, _], [below, _]] = [&ln_power, &ln_ten].map(|x| x.ends(-(places as i64)));
    let spare = ((weight.sizes()[0] - precision as f64) * LOG10_2) as i64;
    let exponent = (above.div_floor(&below) + spare).max(Int::ZERO);
    let power = (&ln_power - &(&whole(&exponent) * &ln_ten)).exp(precision);
    let [low, high] = match is_negative && position.bit(0) {
        true => (&weight * &-&power).ends(0),
        false => (&weight * &power).ends(0),
    };
    Ok(Some(Bounds {
        low,
        high,
        exponent,
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    use crate::poly::BigIntegers;
    use crate::terms::Stream;

    /// The positions are near, so that the rest is a large part of the error.
    #[test]
    fn the_bounds_hold_the_term() {
        let (mut rng, mut bounded) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..1500 {
            let (k, most) = (rng.usize(1..7), 1 << rng.u32(1..6));
            let mut draw = || Vec::from_iter((0..k).map(|_| Int::from(rng.i32(-most..=most))));
            let (coefficients, seed) = (draw(), draw());
            let mut stream = Stream::new(BigIntegers::EXACT, &coefficients, seed.clone());
            let recurrence = Recurrence::new(coefficients, Some(seed), Int::ZERO).unwrap();
            let t = rng.usize(30..1500);
            if let Some(bounds) = term_by_logarithm(&recurrence, &t.into(), 100).unwrap() {
                let unit = Int::from(10).pow(bounds.exponent.as_bigint().try_into().unwrap());
                let term = stream.nth(t).unwrap();
                assert!(bounds.low * &unit <= term && term <= bounds.high * unit);
                bounded += 1;
            }
        }
        assert!(bounded > 500, "{bounded}");
    }
}
