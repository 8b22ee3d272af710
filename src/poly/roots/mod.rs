//! The roots of the characteristic polynomial.

mod aberth;
mod angles;
mod big_complex;
mod compare;
mod exponential;
mod interval;
mod largest;
mod perron;
mod scaled_complex;
mod spectrum;
mod unity;

use num_complex::Complex64;
use num_traits::One;

use self::aberth::{ACCURACY, Disc};
use self::big_complex::BigComplex;
pub use self::interval::Interval;
pub use self::largest::{LargestRoots, Leader};
pub use self::perron::float_root;
pub use self::spectrum::Spectrum;
use self::spectrum::{Root, isolate};
pub use self::unity::{Cyclotomic, UnitySplit};
use super::basic::characteristic;
use crate::arith::{Int, log2};
use crate::runtime::{Error, Result};

/// Whether some root over `scale` is surely beyond the floats: |c_i| ≤ (k·R)ⁱ, if no root is larger
/// than R.
fn overflows(coefficients: &[Int], scale: &Int) -> bool {
    let largest = f64::from(f64::MAX_EXP) + (coefficients.len() as f64).log2() + log2(scale);
    (coefficients.iter().zip(1..)).any(|(c, i)| log2(c) > f64::from(i) * largest)
}

/// The root in a disc, over `scale`. A part that can't be told from zero is zero.
fn rounded(disc: &Disc, scale: &Int) -> Complex64 {
    let [re, im] = disc.centre.parts().map(|part| match part.to_scaled() {
        near if near.log2() <= disc.radius => 0.0,
        near if scale.is_one() => near.to_complex().re,
        _ => {
            (part
                .div(&BigComplex::from(scale), 2 * ACCURACY as u64)
                .to_scaled())
            .to_complex()
            .re
        }
    });
    Complex64::new(re, im)
}

/// All k roots over `scale`, each as often as it is repeated and right to the last place of its
/// larger part. The largest come first; among equals, those further right, and then those further
/// up. `None` if one is too large for a float.
///
/// It costs some k² operations, on longer numbers where roots are close.
pub fn roots(coefficients: &[Int], scale: &Int) -> Result<Option<Vec<Complex64>>> {
    if overflows(coefficients, scale) {
        return Ok(None);
    }
    let mut roots = Vec::new();
    for Root { multiplicity, disc } in isolate(&characteristic(coefficients), ACCURACY)?.1 {
        let (size, root) = (disc.centre.norm().to_scaled().log2(), rounded(&disc, scale));
        let copies = if disc.is_real() {
            vec![root]
        } else if disc.centre.parts()[1].to_scaled().mantissa.re > 0.0 {
            vec![root, root.conj()]
        } else {
            continue;
        };
        roots.extend(
            copies
                .repeat(multiplicity)
                .into_iter()
                .map(|root| (size, root)),
        );
    }
    if roots.iter().any(|(_, root)| !root.is_finite()) {
        return Ok(None);
    }
    roots.sort_by(|(a_size, a), (b_size, b)| {
        (b_size.total_cmp(a_size)).then(b.re.total_cmp(&a.re).then(b.im.total_cmp(&a.im)))
    });
    let mut roots: Vec<_> = roots.into_iter().map(|(_, root)| root).collect();
    roots.resize(coefficients.len(), Complex64::ZERO);
    Ok(Some(roots))
}

/// The root of `f` that is larger in absolute value than every other. A tie is an error.
pub fn dominant(f: &[Int]) -> Result<(LargestRoots, Leader)> {
    let cause = "no single root dominates: several have the largest absolute value";
    LargestRoots::with_leader(f, false)?.ok_or_else(|| Error::invalid("coefficients", cause))
}

/// The float nearest to the root that is larger in absolute value than every other, however often
/// it is repeated, over `scale`. `None` if it is too large for a float. Ties are decided exactly,
/// and are an error.
pub fn dominant_root(coefficients: &[Int], scale: &Int) -> Result<Option<f64>> {
    if overflows(coefficients, scale) {
        return Ok(None);
    }
    let f = characteristic(coefficients);
    if f.len() == 1 {
        return Ok(Some(0.0));
    }
    let (mut largest, leader) = dominant(&f)?;
    let root = largest.to_float(Some(leader), scale);
    Ok(root.is_finite().then_some(root))
}

/// The float nearest to the largest absolute value of a root, over `scale`. `None` if it is too
/// large for a float.
pub fn spectral_radius(coefficients: &[Int], scale: &Int) -> Result<Option<f64>> {
    if overflows(coefficients, scale) {
        return Ok(None);
    }
    let f = characteristic(coefficients);
    if f.len() == 1 {
        return Ok(Some(0.0));
    }
    let radius = LargestRoots::new(&f)?.to_float(None, scale);
    Ok(radius.is_finite().then_some(radius))
}
