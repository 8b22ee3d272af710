//! Rational numbers.
//!
//! Sums and products cancel before they multiply, which keeps their gcds short: Knuth, *The Art of
//! Computer Programming*, volume 2, section 4.5.1.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_traits::{One, Signed, Zero};

use super::inverse_mod;
use crate::arith::Int;

/// A fraction in lowest terms, with a positive denominator.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ratio {
    pub numerator: Int,
    pub denominator: Int,
}

impl From<Int> for Ratio {
    #[inline]
    fn from(numerator: Int) -> Self {
        Self {
            numerator,
            denominator: Int::ONE,
        }
    }
}

/// `n` over its positive `divisor`.
fn without(n: &Int, divisor: &Int) -> Int {
    if divisor.is_one() {
        n.clone()
    } else {
        n.div_floor(divisor)
    }
}

impl Ratio {
    /// Any fraction in lowest terms, at the cost of a gcd. The denominator must not be 0.
    pub fn reduced(mut numerator: Int, mut denominator: Int) -> Self {
        assert!(!denominator.is_zero(), "a denominator is 0");
        if denominator.is_negative() {
            (numerator, denominator) = (-numerator, -denominator);
        }
        let common = numerator.gcd(&denominator);
        if !common.is_one() {
            (numerator, denominator) =
                (without(&numerator, &common), without(&denominator, &common));
        }
        Self {
            numerator,
            denominator,
        }
    }

    /// A fraction in lowest terms, where every prime of the denominator divides `base`.
    ///
    /// Its gcds are no longer than the base, so it beats [`Self::reduced`] where that is short.
    pub fn over_power(mut numerator: Int, mut denominator: Int, base: &Int) -> Self {
        if numerator.is_zero() || denominator.is_one() {
            return numerator.into();
        }
        if denominator.is_negative() {
            (numerator, denominator) = (-numerator, -denominator);
        }
        let twos = numerator
            .trailing_zeros()
            .min(denominator.trailing_zeros())
            .unwrap_or(0);
        (numerator, denominator) = (numerator >> twos, denominator >> twos);
        let mut common = base.abs();
        loop {
            common = numerator.gcd(&denominator.gcd(&common));
            if common.is_one() {
                return Self {
                    numerator,
                    denominator,
                };
            }
            // Divide by the common factor's repeated squares while they go in, then back down.
            let mut cancel = |factor: &Int| {
                let (above, below) = (
                    numerator.div_mod_floor(factor),
                    denominator.div_mod_floor(factor),
                );
                let exact = above.1.is_zero() && below.1.is_zero();
                if exact {
                    (numerator, denominator) = (above.0, below.0);
                }
                exact
            };
            let (mut factor, mut smaller) = (common.clone(), Vec::new());
            while cancel(&factor) {
                let square = &factor * &factor;
                smaller.push(std::mem::replace(&mut factor, square));
            }
            for factor in smaller.iter().rev() {
                cancel(factor);
            }
        }
    }

    pub fn is_integer(&self) -> bool {
        self.denominator.is_one()
    }

    /// The greatest integer that is not above this number.
    pub fn floor(&self) -> Int {
        self.numerator.div_floor(&self.denominator)
    }

    /// One over this number, which must not be 0.
    pub fn recip(&self) -> Self {
        assert!(!self.numerator.is_zero(), "a divisor is 0");
        Self {
            numerator: &self.denominator * self.numerator.signum(),
            denominator: self.numerator.abs(),
        }
    }

    /// The residue in `0..m`, if the denominator has an inverse.
    pub fn residue(&self, m: &Int) -> Option<Int> {
        let inverse = inverse_mod(&self.denominator, m)?;
        Some((&self.numerator.mod_floor(m) * &inverse).mod_floor(m))
    }
}

impl Add for &Ratio {
    type Output = Ratio;

    fn add(self, other: Self) -> Ratio {
        if self.is_integer() && other.is_integer() {
            return (&self.numerator + &other.numerator).into();
        }
        let shared = self.denominator.gcd(&other.denominator);
        let [left, right] = [self, other].map(|n| without(&n.denominator, &shared));
        let sum = &self.numerator * &right + &other.numerator * &left;
        let common = sum.gcd(&shared);
        Ratio {
            numerator: without(&sum, &common),
            denominator: &left * &without(&other.denominator, &common),
        }
    }
}

impl Neg for &Ratio {
    type Output = Ratio;

    fn neg(self) -> Ratio {
        Ratio {
            numerator: -&self.numerator,
            denominator: self.denominator.clone(),
        }
    }
}

impl Sub for &Ratio {
    type Output = Ratio;

    fn sub(self, other: Self) -> Ratio {
        self.add(&-other)
    }
}

impl Mul for &Ratio {
    type Output = Ratio;

    fn mul(self, other: Self) -> Ratio {
        if self.is_integer() && other.is_integer() {
            return (&self.numerator * &other.numerator).into();
        }
        let cancel = |above: &Int, below: &Int| {
            let common = above.gcd(below);
            (without(above, &common), without(below, &common))
        };
        let (a, d) = cancel(&self.numerator, &other.denominator);
        let (c, b) = cancel(&other.numerator, &self.denominator);
        Ratio {
            numerator: &a * &c,
            denominator: &b * &d,
        }
    }
}

/// The divisor must not be 0.
impl Div for &Ratio {
    type Output = Ratio;

    fn div(self, other: Self) -> Ratio {
        self.mul(&other.recip())
    }
}

impl Ord for Ratio {
    fn cmp(&self, other: &Self) -> Ordering {
        let signs = self.numerator.sign().cmp(&other.numerator.sign());
        signs.then_with(|| {
            (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
        })
    }
}

impl PartialOrd for Ratio {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// As `-3/4`, or `5` for an integer.
impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_integer() {
            write!(f, "{}", self.numerator)
        } else {
            write!(f, "{}/{}", self.numerator, self.denominator)
        }
    }
}

#[cfg(test)]
mod tests {

    use super::*;

    #[test]
    fn arithmetic_matches_the_rules_for_unreduced_fractions() {
        let ratio = |a: i32, b: i32| Ratio::reduced(a.into(), b.into());
        let fractions = || (-6..=6).flat_map(|a| (1..=12).map(move |b| (a, b)));
        for ((a, b), (c, d)) in fractions().flat_map(|x| fractions().map(move |y| (x, y))) {
            let (x, y) = (&ratio(a, b), &ratio(-c, -d));
            assert_eq!(x + y, ratio(a * d + c * b, b * d));
            assert_eq!(x - y, ratio(a * d - c * b, b * d));
            assert_eq!(x * y, ratio(a * c, b * d));
            assert!(c == 0 || x / y == ratio(a * d, b * c));
            assert_eq!(x.cmp(y), (a * d).cmp(&(c * b)));
            assert_eq!(x.floor(), a.div_euclid(b).into());
        }
        assert_eq!(format!("{} {}", ratio(6, -8), ratio(10, 2)), "-3/4 5");
    }

    #[test]
    fn lowest_terms_match_the_gcd() {
        let mut rng = fastrand::Rng::with_seed(6);
        for _ in 0..500 {
            let base = Int::from(rng.i32(1..40) * if rng.bool() { 1 } else { -1 });
            let below = base.pow(rng.u32(0..50).into());
            let above = Int::from(rng.i32(-30..30)).pow(rng.u32(0..60).into()) * rng.i32(-9..9);
            let gcd = above.gcd(&below) * below.signum();
            let ratio = Ratio::over_power(above.clone(), below.clone(), &base);
            assert_eq!(Ratio::reduced(above.clone(), below.clone()), ratio);
            assert_eq!(
                (ratio.numerator, ratio.denominator),
                (above / &gcd, below / &gcd)
            );
        }
    }
}
