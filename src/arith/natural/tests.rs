use fastrand::Rng;
use num_bigint::BigUint;

use super::*;
use crate::arith::limbs::to_unsigned;
use crate::arith::thresholds::karatsuba::{PRODUCT_CUTOFF, SQUARE_CUTOFF};

/// The oracle is num-bigint, which shares no code with these loops.
fn big(limbs: &[u64]) -> BigUint {
    to_unsigned(limbs).as_biguint().clone()
}

/// Random limbs, all ones, or runs of the values at which carries go furthest.
fn limbs(rng: &mut Rng, length: usize) -> Vec<u64> {
    let (kind, mut run) = (rng.u8(..4), 0);
    let limb = |_| match kind {
        0 => rng.u64(..),
        1 => u64::MAX,
        _ => {
            if rng.u8(..) < 255 >> (3 * (kind - 2)) {
                run = [0, 1, 1 << 63, u64::MAX - 1, u64::MAX, rng.u64(..)][rng.usize(..6)];
            }
            run
        }
    };
    (0..length).map(limb).collect()
}

/// Checks the inner loops that `$loops.` or `$loops::` names.
macro_rules! check_rows {
    ($($loops:tt)+) => {
        let rng = &mut Rng::with_seed(1);
        for (n, m, _) in (0..27).flat_map(|n| (1..27).flat_map(move |m| (0..8).map(move |r| (n, m, r)))) {
            let (a, b, start) = (limbs(rng, n), limbs(rng, m), limbs(rng, n + m));
            for add in [false, true] {
                let mut out = start.clone();
                $($loops)+product(&mut out, &a, &b, add);
                assert_eq!(big(&out), big(&a) * big(&b) + big(&start[..n]) * u8::from(add));
            }
            let mut out = limbs(rng, 2 * m);
            $($loops)+square(&mut out, &b);
            assert_eq!(big(&out), big(&b).pow(2));

            let (mut sum, multiple) = (start[..n].to_vec(), big(&a) * b[0]);
            let carry = BigUint::from($($loops)+add_multiple(&mut sum, &a, b[0])) << (64 * n);
            assert_eq!(big(&sum) + carry, big(&start[..n]) + &multiple);
            let mut rest = start[..n].to_vec();
            let borrow = BigUint::from($($loops)+sub_multiple(&mut rest, &a, b[0])) << (64 * n);
            assert_eq!(big(&rest) + multiple, big(&start[..n]) + borrow);
        }
    };
}

#[test]
fn portable_rows_match_num_bigint() {
    check_rows!(portable::);
}

#[cfg(target_arch = "x86_64")]
#[test]
fn assembly_rows_match_num_bigint() {
    if let Some(adx) = x86::Adx::detect() {
        check_rows!(adx.);
    }
}

#[test]
fn sums_match_num_bigint() {
    let rng = &mut Rng::with_seed(2);
    for round in 0..5000 {
        let (n, m) = (round % 14, rng.usize(..=round % 14));
        let (a, b, mut out) = (limbs(rng, n), limbs(rng, m), limbs(rng, n));
        let padded = [&b[..], &vec![0; n - m]].concat();
        let whole = |carry: bool| BigUint::from(carry) << (64 * n);
        for form in 0..3 {
            let (mut sum, mut rest) = (a.clone(), a.clone());
            let (carry, borrow) = match form {
                0 => (add(&mut sum, &b), sub(&mut rest, &b)),
                1 => (
                    write_sum::<false>(&mut sum, &a, &b),
                    write_sum::<true>(&mut rest, &a, &b),
                ),
                _ => (
                    portable::sum::<false>(&mut sum, None, &padded),
                    portable::sum::<true>(&mut rest, Some(&a), &padded),
                ),
            };
            assert_eq!(big(&sum) + whole(carry), big(&a) + big(&b));
            assert_eq!(big(&rest) + big(&b), big(&a) + whole(borrow));
        }
        assert_eq!(write_distance(&mut out, &a, &b), big(&a) < big(&b));
        assert_eq!(big(&out) + big(&a).min(big(&b)), big(&a).max(big(&b)));
    }
}

#[test]
fn products_on_both_sides_of_the_cutoffs() {
    let rng = &mut Rng::with_seed(3);
    let around = |cutoff: usize| [1, 2, 4].map(|times| times * cutoff - 3..times * cutoff + 2);
    let near_cutoffs = [PRODUCT_CUTOFF, SQUARE_CUTOFF].map(around).into_iter();
    let lengths = Vec::from_iter(near_cutoffs.flatten().flatten().chain([0, 1, 77, 700]));
    for (&n, &m) in lengths
        .iter()
        .flat_map(|n| lengths.iter().map(move |m| (n, m)))
    {
        let (a, b, mut out) = (limbs(rng, n), limbs(rng, m), limbs(rng, n + m));
        mul(&mut out, &a, &b);
        assert!(big(&out) == big(&a) * big(&b), "{n} by {m}");
        let mut out = limbs(rng, 2 * n);
        square(&mut out, &a);
        assert!(big(&out) == big(&a).pow(2), "{n}");
    }
}

#[test]
fn quotients_of_every_length() {
    let rng = &mut Rng::with_seed(4);
    for round in 0..6000 {
        let most = [4, 27, 144][round % 3];
        let [mut divisor, quotient] = [(); 2].map(|()| {
            let length = rng.usize(1..most);
            limbs(rng, length)
        });
        let length = divisor.len();
        divisor[length - 1] = (divisor[length - 1] >> (rng.u32(..64) * rng.u32(..2))).max(1);
        let rests = [BigUint::ZERO, big(&divisor) - 1u8, big(&limbs(rng, length))];
        let rest = &rests[rng.usize(..3)] % big(&divisor);
        let mut work = (big(&quotient) * big(&divisor) + &rest).to_u64_digits();
        work.resize(work.len().max(length) + 1, 0);
        divide(&mut work, &mut divisor);
        assert!((big(&work[..length]), big(&work[length..])) == (rest, big(&quotient)));
    }
}
