//! The companion matrix of a rational recurrence, and the determinants that go with it.
//!
//! Entry (i, j) of Dⁿ is that of the scaled recurrence's power, over d^(n + j − i).

use num_traits::{One, Signed, Zero};

use super::sequence::RationalRecurrence;
use super::terms::residues;
use super::unscaling::inverse_power;
use crate::arith::{Int, Ratio, log2};
use crate::runtime::{Result, afford};
use crate::terms::growth::float;
use crate::terms::power::integer_power;
use crate::terms::values::{Lazy, Segment, Values};
use crate::terms::{Storage, TermsRequest};

impl RationalRecurrence {
    /// The entries of Dⁿ, row by row, for a caller that keeps them in `storage`.
    pub fn matrix(&self, n: &Int, modulus: Option<&Int>, storage: Storage) -> Result<Segment> {
        let modulus = self.modulus_for(modulus)?;
        if let Some(modulus) = modulus.filter(|_| self.modulus().is_some() && n.is_negative()) {
            self.require_inverse(modulus)?;
        }
        if self.scale().is_one() {
            return self.scaled().matrix(n, modulus, storage);
        }
        let (entries, reversed) = match modulus {
            None => self.exact_entries(n, storage)?,
            Some(modulus) if self.scale().gcd(modulus).is_one() => {
                self.modular_entries(n, modulus)?
            }
            Some(modulus) => {
                let exact = self.exact_entries(n, Storage::Objects);
                let (exact, reversed) =
                    exact.map_err(|error| self.blame_modulus(error, Some(modulus)))?;
                (residues(exact, modulus), reversed)
            }
        };
        Ok(Segment {
            values: Values::Numbers(entries),
            reversed,
        })
    }

    /// The exponents n + j − i, from the lowest to the highest.
    fn exponents(&self, n: &Int) -> impl Iterator<Item = Int> {
        let lowest = n + 1u32 - self.order();
        (0..2 * self.order() - 1).map(move |i| &lowest + i)
    }

    /// `finish(entry, i)` for each entry of `scaled`, whose exponent is the i-th lowest. It also
    /// tells whether the entries come in reverse.
    fn each_entry(
        &self,
        scaled: Segment,
        finish: impl Fn(Ratio, usize) -> Ratio + Send + 'static,
    ) -> (Lazy<Ratio>, bool) {
        let (k, reversed) = (self.order(), scaled.reversed);
        let entries = scaled.values.into_numbers().enumerate();
        let entries = entries.map(move |(place, entry)| {
            let place = if reversed { k * k - 1 - place } else { place };
            Ok(finish(entry?, k - 1 + place % k - place / k))
        });
        (Box::new(entries), reversed)
    }

    fn exact_entries(&self, n: &Int, storage: Storage) -> Result<(Lazy<Ratio>, bool)> {
        let (k, scale) = (self.order() as f64, self.scale());
        let base = match n.is_negative() {
            true => scale * self.scaled().last_coefficient(),
            false => scale.clone(),
        };
        let bits = log2(scale) * (float(n) + k / 2.0);
        let bytes = k * k * storage.fraction_bytes(2.0 * bits);
        afford(bytes, bytes / 8.0, TermsRequest::Matrix(n, self.order()))?;
        let scaled = self.scaled().matrix(n, None, Storage::Objects)?;
        let power = |e: Int| Ok((integer_power(scale, &e.abs())?, e.is_negative()));
        let powers = self.exponents(n).map(power).collect::<Result<Vec<_>>>()?;
        Ok(self.each_entry(scaled, move |entry, i| {
            let (above, below) = match &powers[i] {
                _ if entry.numerator.is_zero() => return entry,
                (power, true) => (&entry.numerator * power, entry.denominator),
                (power, false) => (entry.numerator, &entry.denominator * power),
            };
            Ratio::over_power(above, below, &base)
        }))
    }

    fn modular_entries(&self, n: &Int, modulus: &Int) -> Result<(Lazy<Ratio>, bool)> {
        let scaled = self.scaled().matrix(n, Some(modulus), Storage::Objects)?;
        let factor = |e: Int| inverse_power(self.scale(), &e, modulus);
        let factors = self.exponents(n).map(factor).collect::<Result<Vec<_>>>()?;
        let modulus = modulus.clone();
        Ok(self.each_entry(scaled, move |entry, i| {
            Ratio::from((&entry.numerator * &factors[i]).mod_floor(&modulus))
        }))
    }

    /// det Dⁿ = ((−1)^(k+1)·c_k)ⁿ.
    pub fn determinant(&self, n: &Int) -> Result<Ratio> {
        let k = self.order();
        if let Some(modulus) = self.modulus() {
            return self.residue_determinant(n, modulus).map(Ratio::from);
        } else if self.scale().is_one() || self.scaled().last_coefficient().is_zero() {
            return self.scaled().determinant(n);
        }
        let last = &self.coefficients()[k - 1];
        let base = if k % 2 == 1 { last.clone() } else { -last };
        let base = if n.is_negative() { base.recip() } else { base };
        Ok(Ratio {
            numerator: integer_power(&base.numerator, &n.abs())?,
            denominator: integer_power(&base.denominator, &n.abs())?,
        })
    }

    /// det[a(n + j − i)]: one determinant of small terms, and a power of det D.
    pub fn cassini(&self, n: &Int) -> Result<Ratio> {
        if let Some(integer) = self.integer() {
            return integer.cassini(n);
        } else if let Some(modulus) = self.modulus() {
            return self.residue_cassini(n, modulus).map(Ratio::from);
        }
        let k = self.order();
        if *n < self.offset() + (k - 1) {
            // Terms before the offset must exist.
            self.scaled().term(&(self.offset() - 1), None)?;
        }
        let near = (n.clone()).clamp(self.offset() + (k - 1), self.seed_index() + (k - 1));
        let scaled = self.scaled().cassini(&near)?;
        if scaled.numerator.is_zero() {
            return Ok(scaled);
        }
        // Each of the determinant's products has k terms, whose indices have the mean `near`.
        let distance = &near - self.offset();
        let each = self.denominator() * &integer_power(self.scale(), &distance)?;
        let base = self.denominator() * self.scale();
        let start = Ratio::over_power(scaled.numerator, integer_power(&each, &k.into())?, &base);
        Ok(&start * &self.determinant(&(n - near))?)
    }
}
