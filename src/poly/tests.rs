//! The generic operations in every ring, against their definitions over the integers.

use fastrand::Rng;

use super::division::div_rem;
use super::product::apply;
use super::*;
use crate::arith::testing::{plain_product, signed};
use crate::arith::thresholds::poly::SERIES_CUTOFF;
use crate::arith::{Int, Modulus};

macro_rules! in_every_ring {
    ($check:ident) => {
        $check(&BigIntegers::EXACT);
        $check(&BigIntegers::modulo(&Int::from(10).pow(30)));
        for m in [1, 6, 998_244_353, (1 << 63) - 1, 1 << 63, u64::MAX] {
            $check(&Modulus::new(m));
        }
    };
}

/// About one coefficient in `spacing` has `bits` bits, and the others are zero.
fn random(rng: &mut Rng, length: usize, spacing: u32, bits: u64) -> Vec<Int> {
    let draw = |_| match rng.u32(..spacing) {
        0 => signed(rng, bits),
        _ => Int::ZERO,
    };
    (0..length).map(draw).collect()
}

fn check_products<R: CoefficientRing>(ring: &R) {
    let mut rng = Rng::with_seed(1);
    for round in 0..60 {
        let [a, b] = [(); 2].map(|()| {
            let (length, spacing) = ([1, 3, 20, 150][rng.usize(..4)], [1, 1, 40][rng.usize(..3)]);
            let mut p = random(&mut rng, length, spacing, 70);
            p[0] <<= if round % 5 == 0 { 5000 } else { 0 };
            p
        });
        let mut expected = ring.elements(&plain_product(&a, &b));
        let (x, y) = (ring.elements(&a), ring.elements(&b));
        assert_eq!(mul(ring, &x, &y), expected);
        assert_eq!(mul(ring, &x, &[]), vec![]);
        let count = rng.usize(..expected.len() + 3);
        expected.resize(count, R::Element::default());
        assert_eq!(mul_low(ring, &x, &y, count), expected);
        let weigh = |window: &[Int]| a.iter().zip(window).map(|(a, b)| a * b).sum();
        let sums: Vec<Int> = b.windows(a.len()).map(weigh).collect();
        assert_eq!(apply(ring, &x, &y), ring.elements(&sums));
    }
}

#[test]
fn dense_sparse_and_uneven_products() {
    in_every_ring!(check_products);
}

fn check_division<R: CoefficientRing>(ring: &R) {
    let mut rng = Rng::with_seed(2);
    let dense = R::DENSE_CUTOFF + 9;
    for degree in [1, 5, SERIES_CUTOFF - 1, SERIES_CUTOFF, dense] {
        for count in [1, SERIES_CUTOFF - 1, SERIES_CUTOFF, 2 * degree + 7] {
            let mut f = random(&mut rng, degree, 1, 1);
            f.push(Int::ONE);
            let [q, r] = [count, degree].map(|length| random(&mut rng, length, 1, 66));
            let mut a = plain_product(&q, &f);
            a.iter_mut().zip(&r).for_each(|(a, r)| *a += r);
            let (a, r) = (ring.elements(&a), trimmed(ring.elements(&r)));
            let modulo_f = QuotientRing::new(ring.clone(), &recurrence_coefficients(&f));
            assert_eq!(modulo_f.remainder(a.clone()), r);
            let divided = div_rem(ring, a, &ring.elements(&f));
            assert_eq!(divided, (ring.elements(&q), r));
        }
    }
}

#[test]
fn quotients_and_remainders_on_both_sides_of_the_cutoffs() {
    in_every_ring!(check_division);
}

fn check_sequences<R: CoefficientRing>(ring: &R) {
    let mut rng = Rng::with_seed(10);
    let cutoff = R::DENSE_CUTOFF;
    for k in [1, 2, 5, cutoff - 1, cutoff, cutoff + 30] {
        let [coefficients, mut terms] = [(); 2].map(|()| random(&mut rng, k, 1, 1));
        while terms.len() < 6 * k + 20 {
            let pairs = coefficients.iter().zip(terms.iter().rev());
            terms.push(pairs.map(|(c, a)| c * a).sum());
        }
        let modulo_f = QuotientRing::new(ring.clone(), &coefficients);
        let terms = ring.elements(&terms);
        let seed = &terms[..k];
        for n in [0, k - 1, k, 2 * k, 5 * k + 19] {
            let power = modulo_f.x_power(&n.into());
            let short = trimmed(power.clone());
            assert_eq!(modulo_f.apply(&short, seed), terms[n..][..k]);
            let window = modulo_f.apply(&modulo_f.shift(power), seed);
            assert_eq!(window, terms[n + 1..][..k]);
            let extended = modulo_f.extend_to(seed.to_vec(), k + n);
            assert_eq!(extended, terms[..k + n]);
        }
        for count in [0, 1, k, 5 * k + 20] {
            let blocks = blocks_after(ring, modulo_f.denominator(), seed.to_vec(), count);
            assert!(blocks.flatten().eq(terms[k..][..count].iter().cloned()));
        }
        let numerator = mul_low(ring, seed, modulo_f.denominator(), k);
        let series = series_quotient(ring, &numerator, modulo_f.denominator(), terms.len());
        assert_eq!(series, terms);
    }
}

#[test]
fn windows_and_series_match_stepping_on_both_sides_of_the_dense_cutoff() {
    in_every_ring!(check_sequences);
}

fn check_factors<R: CoefficientRing>(field: &R, prime: &Int) {
    // For p ≡ 3 modulo 4, x² + 1 and x² + 4 are irreducible.
    let product = |factors: &[&[i32]]| {
        let factors = factors
            .iter()
            .map(|f| Vec::from_iter(f.iter().map(|&c| c.into())));
        field.elements(&factors.fold(vec![Int::ONE], |a, b| plain_product(&a, &b)))
    };
    let (a, b, c, d): (&[i32], &[i32], &[i32], &[i32]) = (&[1, 1], &[2, 1], &[1, 0, 1], &[4, 0, 1]);
    let f = product(&[a, a, b, c, d, d, d]);
    let found = distinct_degree_factors(field, prime, f);
    assert_eq!(
        found,
        Ok(vec![(1, product(&[a, b])), (2, product(&[c, d]))])
    );
}

#[test]
fn factors_are_sorted_by_degree_in_words_and_beyond() {
    for exponent in [3, 61, 89] {
        let prime: Int = (Int::ONE << exponent) - 1;
        with_residues!(&prime, |field| check_factors(&field, &prime));
    }
    let prime = u64::MAX - 188;
    check_factors(&Modulus::new(prime), &prime.into());
}
