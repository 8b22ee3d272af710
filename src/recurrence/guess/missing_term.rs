//! The value that one term must have, if the terms around it are to obey a rule of some order k.
//!
//! Their windows of k + 1 terms are then the rows of a matrix whose rank is at most k. Each minor of
//! that matrix is a polynomial in the missing term, which is thus a root of their greatest common
//! divisor. That takes 2k + 3 terms, but about k⁴ operations.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use num_traits::{ToPrimitive, Zero};

use crate::arith::{Int, Modulus, Ratio, fraction_denominator};
use crate::poly::{self, CoefficientRing, Polynomial, with_residues};
use crate::primes::{Image, is_prime, reconstruct};
use crate::recurrence::common_denominator;
use crate::runtime::{Result, spend};

/// The highest order that is worth the work.
pub const MAX_ORDER: usize = 40;

/// Up to this modulus, every residue is tried. The primes above it exceed every degree.
const SMALL_MODULUS: u64 = 256;

/// A fraction is believed if its residue has this many bits to spare.
const SPARE_BITS: u64 = 40;

/// The values to try at `position`. There are none for a large modulus that is composite.
pub fn likely_values(
    terms: &[Ratio],
    position: usize,
    order: usize,
    modulus: Option<&Int>,
) -> Result<Vec<Ratio>> {
    let (terms, scale) = common_denominator(terms)?;
    let value = match modulus {
        None => exact_value(&terms, position, order).map(|value| &value / &scale.into()),
        Some(m) => match m.to_u64().filter(|&m| m <= SMALL_MODULUS) {
            Some(m) => return Ok((0..m).map(|a| Int::from(a).into()).collect()),
            None if !is_prime(m, "mod")? => None,
            None => with_residues!(m, |field| {
                let root = residue(&field, field.elements(&terms), position, order);
                root.map(|(value, _)| Ratio::from(field.integer(value)))
            }),
        },
    };
    Ok(Vec::from_iter(value))
}

fn exact_value(terms: &[Int], position: usize, order: usize) -> Option<Ratio> {
    let mut image = |field: Modulus, terms: &[u64]| {
        let (value, degree) = residue(&field, terms.to_vec(), position, order)?;
        Some(Image {
            rank: order + 1 - degree,
            residues: vec![value],
        })
    };
    reconstruct(terms, &mut image, |known| {
        let (value, modulus) = (&known.values[0], &known.modulus);
        let denominator = fraction_denominator(value, modulus, modulus.bits() / 2 - 1);
        let numerator = known.centred(&(value * &denominator).mod_floor(modulus));
        let is_sure = numerator.bits() + denominator.bits() + SPARE_BITS < modulus.bits();
        is_sure.then(|| &Ratio::from(numerator) / &denominator.into())
    })
}

/// The mean of the common roots of the minors, and their number. If one value fits, all are that one.
fn residue<R: CoefficientRing>(
    field: &R,
    mut terms: Vec<R::Element>,
    position: usize,
    order: usize,
) -> Option<(R::Element, usize)> {
    let mut common = Vec::new();
    for draw in 0..3 {
        let values = (0..order + 2).map(|value| {
            terms[position] = field.element(&value.into());
            determinant(field, mixed_windows(field, &terms, order, draw))
        });
        let minor = poly::trimmed(interpolate(field, values.collect()));
        if !minor.is_empty() {
            common = poly::gcd(field, &common, &minor);
        }
        if common.len() == 1 {
            break;
        }
    }
    let [.., sum, _] = &common[..] else {
        return None;
    };
    let degree = common.len() - 1;
    let mean = field.mul(&field.neg(sum), &reciprocal(field, degree));
    Some((mean, degree))
}

fn reciprocal<R: CoefficientRing>(field: &R, n: usize) -> R::Element {
    let inverse = field.inverse(&field.element(&n.into()));
    inverse.expect("the prime exceeds every degree")
}

/// The first k + 1 windows, plus arbitrary multiples of the others. Its determinant mixes all minors.
fn mixed_windows<R: CoefficientRing>(
    field: &R,
    terms: &[R::Element],
    order: usize,
    draw: usize,
) -> Vec<Vec<R::Element>> {
    let (windows, hasher) = (
        terms.windows(order + 1),
        BuildHasherDefault::<DefaultHasher>::default(),
    );
    let mut rows = Vec::from_iter(windows.clone().take(order + 1).map(<[_]>::to_vec));
    for (j, other) in windows.skip(order + 1).enumerate() {
        for (i, row) in rows.iter_mut().enumerate() {
            let weight = field.element(&hasher.hash_one((draw, i, j)).into());
            field.add_scaled(row, &weight, other);
        }
    }
    rows
}

fn determinant<R: CoefficientRing>(field: &R, mut rows: Vec<Vec<R::Element>>) -> R::Element {
    let mut product = field.one();
    for last in (0..rows.len()).rev() {
        spend(200 + 20 * last);
        let Some(place) = rows.iter().rposition(|row| !row[last].is_zero()) else {
            return R::Element::zero();
        };
        let pivot = rows.swap_remove(place);
        product = field.mul(&product, &pivot[last]);
        if place != last {
            product = field.neg(&product);
        }
        let inverse = field.inverse(&pivot[last]).expect("the modulus is a prime");
        for row in &mut rows {
            let scale = field.neg(&field.mul(&row[last], &inverse));
            field.add_scaled(&mut row[..last], &scale, &pivot);
        }
    }
    product
}

/// The polynomial with these `values` at 0, 1, 2, …, by Newton's divided differences.
fn interpolate<R: CoefficientRing>(field: &R, mut values: Vec<R::Element>) -> Polynomial<R> {
    for width in 1..values.len() {
        let step = reciprocal(field, width);
        let weights = [field.neg(&step), step];
        for i in (width..values.len()).rev() {
            values[i] = field.dot(R::Element::zero(), weights.iter().zip(&values[i - 1..]));
        }
    }
    let mut f = Vec::new();
    for (node, value) in values.into_iter().enumerate().rev() {
        let factor = field.elements(&[-Int::from(node), Int::ONE]);
        f = poly::add(field, poly::mul(field, &f, &factor), &[value]);
    }
    f
}
