//! Whether a rule modulo a prime has the longest period that its order allows.

use crate::arith::{Int, brief};
use crate::poly::trimmed;
use crate::primes::is_prime;
use crate::recurrence::rational::RationalRecurrence;
use crate::runtime::{Error, Result, afford};
use crate::terms::Recurrence;
use crate::terms::power::x_power_mod;

impl RationalRecurrence {
    /// Whether every start but zeros has the period pᵏ − 1, where the modulus is a prime p.
    pub fn is_primitive(&self) -> Result<bool> {
        let needs = "being primitive is defined for a prime modulus";
        let Some(prime) = self.modulus() else {
            let cause = format!("{needs}, and the recurrence has no modulus");
            return Err(Error::invalid("mod", cause).because("no_modulus"));
        };
        if !is_prime(prime, "mod")? {
            let cause = format!("{needs}, and {} is not a prime", brief(prime));
            return Err(Error::invalid("mod", cause));
        }
        let (rule, k) = (self.scaled().coefficients(), self.order() as f64);
        if self.scaled().last_coefficient().is_multiple_of(prime) {
            return Ok(false);
        }
        let work = k * k * (prime.bits() - 1) as f64;
        afford(
            0.0,
            work,
            format_args!("testing whether a rule of order {k} is primitive"),
        )?;
        let longest: Int = prime.pow(rule.len() as u64) - 1;
        // This settles nearly every reducible rule, whose period may be far harder to find.
        if trimmed(x_power_mod(rule, &longest, prime)) != [Int::ONE] {
            return Ok(false);
        }
        // With that period, the start 0, …, 0, 1 passes through every other.
        Ok(Recurrence::new(rule.to_vec(), None, Int::ZERO)?
            .period(prime)?
            .1
            == longest)
    }
}
