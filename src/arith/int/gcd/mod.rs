//! Greatest common divisors and modular inverses, in O(n log² n) word operations.

mod half_gcd;
mod lehmer;
mod pair;

use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::arith::Int;
use pair::EuclidPair;

/// The greatest common divisor, which is never negative.
pub fn gcd(a: &Int, b: &Int) -> Int {
    let (long, short) = if a.bits() < b.bits() { (b, a) } else { (a, b) };
    match short.as_biguint().to_u128() {
        Some(0) => long.abs(),
        Some(1) => Int::one(),
        Some(words) => {
            let rest = long.mod_floor(&words.into()).to_u128().unwrap_or(0);
            match (u64::try_from(rest), u64::try_from(words)) {
                (Ok(rest), Ok(word)) => rest.gcd(&word).into(),
                _ => rest.gcd(&words).into(),
            }
        }
        None => finish(EuclidPair::new([long.abs(), short.abs()], 0)).0,
    }
}

/// g = gcd(a, m), and the x in `0..m/g` with a·x ≡ g modulo `m > 0`.
fn cofactor(a: &Int, m: &Int) -> (Int, Int) {
    let a = a.mod_floor(m);
    if a.is_zero() {
        return (m.clone(), a);
    }
    finish(EuclidPair::new([a, m.clone()], 1))
}

/// Takes all steps, after which both values are g. Returns that, and the s of the row (r, s), if
/// one is tracked: the second number was (r + s)·g, and g is s times the first modulo it.
fn finish(mut pair: EuclidPair) -> (Int, Int) {
    half_gcd::reduce(&mut pair, 0);
    let [g, _] = pair.values;
    (g, pair.rows.pop().map(|[_, s]| s).unwrap_or_default())
}

/// `(g, x, y)` with a·x + b·y = g = gcd(a, b). Unless b is 0, x is in `0..|b|/g`.
pub fn extended_gcd(a: &Int, b: &Int) -> (Int, Int, Int) {
    if b.is_zero() {
        return (a.abs(), a.signum(), Int::ZERO);
    }
    let (g, x) = cofactor(a, &b.abs());
    let y = (&g - a * &x).div_floor(&b.abs()) * b.signum();
    (g, x, y)
}

/// The inverse of `a` in `0..m`, if there is one, for `m > 0`.
pub fn inverse_mod(a: &Int, m: &Int) -> Option<Int> {
    let (g, inverse) = cofactor(a, m);
    g.is_one().then_some(inverse)
}

/// The denominator t > 0 of the first fraction, in Euclid's algorithm on `m` and an `a` in `0..m`,
/// whose numerator ±t·a modulo m is below 2^`bits` (von zur Gathen and Gerhard, *Modern Computer
/// Algebra*, section 5.10). It costs as much as an inverse.
pub fn fraction_denominator(a: &Int, m: &Int, bits: u64) -> Int {
    let mut pair = EuclidPair::new([a.clone(), m.clone()], 1);
    half_gcd::reduce(&mut pair, bits);
    // With (r, s) the last row, the values are s·a and −r·a. Their difference is that numerator.
    pair.rows[0].iter().sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::testing::{all_ones, signed};
    use crate::arith::thresholds::gcd::CUTOFFS;
    use crate::runtime::{Interrupted, watched};

    /// The coprime pair on which Euclid's algorithm has these quotients, last first.
    fn with_quotients(quotients: impl Iterator<Item = Int>) -> [Int; 2] {
        quotients.fold([Int::one(), Int::ZERO], |[a, b], q| [&a * q + b, a])
    }

    #[test]
    fn fractions_are_those_of_single_steps() {
        let mut rng = fastrand::Rng::with_seed(17);
        for bits in [3, 62, 200, 3000, CUTOFFS[1] + 9000] {
            for [a, m] in pairs(&mut rng, bits) {
                let m = m.abs() + 1;
                let (a, floor) = (a.mod_floor(&m), m.bits() / 2);
                let (mut rests, mut t) = ([m.clone(), a.clone()], [Int::ZERO, Int::one()]);
                while rests[1].bits() > floor {
                    let (quotient, rest) = rests[0].div_mod_floor(&rests[1]);
                    t = [t[1].clone(), &t[0] + quotient * &t[1]];
                    rests = [rests[1].clone(), rest];
                }
                assert!(fraction_denominator(&a, &m, floor) == t[1], "{bits}");
            }
        }
    }

    /// Random pairs, and those with the smallest, with huge and with mixed quotients.
    fn pairs(rng: &mut fastrand::Rng, bits: u64) -> Vec<[Int; 2]> {
        let (shorter, shared) = (rng.u64(0..=bits), signed(rng, bits / 2));
        let mut pairs = vec![
            [signed(rng, bits), signed(rng, bits)],
            [signed(rng, shorter), signed(rng, bits)],
            [(); 2].map(|()| signed(rng, bits / 2) * &shared),
            [all_ones(bits), all_ones(shorter)],
            [all_ones(bits) + 1, all_ones(bits)],
            [shared.clone(), shared],
        ];
        for most in [1, 33, 70, bits / 3 + 1] {
            let quotient = |_| {
                let bits = if rng.bool() { 1 } else { rng.u64(1..=most) };
                signed(rng, bits).abs()
            };
            pairs.push(with_quotients((0..2 * bits / most).map(quotient)));
        }
        pairs
    }

    /// A common divisor that is a combination of the two numbers is their greatest.
    fn check(a: &Int, b: &Int) {
        let (g, x, y) = extended_gcd(a, b);
        assert!(!g.is_negative() && a.is_multiple_of(&g) && b.is_multiple_of(&g));
        assert!(a * &x + b * y == g && gcd(a, b) == g);
        assert!(b.is_zero() || !x.is_negative() && x * &g < b.abs());
        assert!(a.lcm(b) * g == (a * b).abs());
    }

    #[test]
    fn short_numbers_match_the_binary_algorithm() {
        let mut rng = fastrand::Rng::with_seed(1);
        for bits in 0..400 {
            for [a, b] in pairs(&mut rng, bits) {
                assert_eq!(gcd(&a, &b).0, a.0.gcd(&b.0));
                check(&a, &b);
                check(&b, &a);
            }
        }
    }

    #[test]
    fn both_sides_of_each_cutoff() {
        let mut rng = fastrand::Rng::with_seed(2);
        for bits in CUTOFFS.into_iter().flat_map(|c| [c - 1, c]) {
            pairs(&mut rng, bits).iter().for_each(|[a, b]| check(a, b));
        }
        check(&signed(&mut rng, 400_000), &signed(&mut rng, 400_000));
    }

    #[test]
    fn deep_recursion_takes_the_same_steps_as_plain_division() {
        let mut rng = fastrand::Rng::with_seed(3);
        for bits in (200..3000).step_by(47) {
            for values in pairs(&mut rng, bits) {
                let (values, floor) = (values.map(|n| n.abs()), rng.u64(0..bits));
                let [mut fast, mut plain] = [(); 2].map(|()| EuclidPair::new(values.clone(), 2));
                half_gcd::reduce_with(&mut fast, floor, [0; 3]);
                while plain.is_above(floor) && plain.divide(floor) {}
                assert!(fast.values == plain.values && fast.rows == plain.rows);
            }
        }
    }

    #[test]
    fn inverses_match_a_search() {
        for (a, m) in (-30..30).flat_map(|a| (1..30).map(move |m| (a, m))) {
            let found = (0..m).find(|x: &i32| (a * x - 1) % m == 0);
            assert_eq!(inverse_mod(&a.into(), &m.into()), found.map(Int::from));
        }
    }

    #[test]
    fn a_long_gcd_is_stopped() {
        let mut rng = fastrand::Rng::with_seed(4);
        let [a, b] = [(); 2].map(|()| signed(&mut rng, 20_000_000));
        assert!(watched(|| true, || Ok(gcd(&a, &b))) == Err(Interrupted));
    }
}
