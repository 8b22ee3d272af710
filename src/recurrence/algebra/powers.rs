//! Termwise powers: in one step, or by repeated squaring.
//!
//! Where products of roots coincide, as they do for a periodic sequence, a power's order stays far
//! below its bound. Squaring then pays, since each step starts from the order that the last one had.

use num_traits::{Signed, Zero};

use super::products::{POWER, TermwiseProduct};
use crate::arith::thresholds::algebra::{DIRECT_BOUND, RESIDUE_DIRECT_BOUND, TRIAL_EXPONENT};
use crate::arith::{Int, brief, log2};
use crate::recurrence::RationalRecurrence;
use crate::runtime::{Error, Result, afford};
use crate::terms::growth::float;

impl RationalRecurrence {
    /// Each term to the power `exponent` ≥ 0, where 0⁰ is 1.
    pub fn pow(&self, exponent: &Int) -> Result<Self> {
        if exponent.is_negative() {
            let cause = format!(
                "must be at least 0, got {}: reciprocals of terms rarely follow a linear recurrence",
                brief(exponent)
            );
            return Err(Error::invalid("exponent", cause));
        } else if exponent.is_zero() {
            let ones = Self::constant(&Int::ONE.into(), self.offset().clone())?;
            return Ok(ones.in_ring(self.modulus())?.into_owned());
        }
        let base = self.minimal()?;
        if exponent.bits() > 2 || exponent.bit(0) {
            base.afford_power(&base, float(exponent))?;
            let most = self
                .modulus()
                .map_or(DIRECT_BOUND, |_| RESIDUE_DIRECT_BOUND);
            if base.power_bound(exponent) > most && base.powers_collapse(exponent)? {
                return base.power_by_squaring(exponent);
            }
        }
        base.direct_power(exponent)
    }

    fn power_bound(&self, exponent: &Int) -> f64 {
        let power = TermwiseProduct::Power(self.scaled(), exponent);
        (self.modulus()).map_or_else(|| power.bound(), |m| power.residue_bound(m))
    }

    /// Whether a small power, below `exponent`, has a lower order than its bound.
    fn powers_collapse(&self, exponent: &Int) -> Result<bool> {
        for trial in (2..=TRIAL_EXPONENT).rev().map(Int::from) {
            let bound = self.power_bound(&trial);
            if trial < *exponent && (bound <= DIRECT_BOUND || trial == Int::from(2)) {
                return Ok((self.direct_power(&trial)?.order() as f64) < bound);
            }
        }
        Ok(false)
    }

    /// Refuses early if `power`, a power of this sequence, shows that it has no room for an exponent
    /// that is `ratio` times its own. An order that has grown this far is taken to grow in proportion.
    fn afford_power(&self, power: &Self, ratio: f64) -> Result<()> {
        let values = power.scaled().initial().iter();
        let values = values.chain([power.scale(), power.denominator()]);
        let bits: f64 = values.map(|a| log2(a).max(0.0)).sum();
        let grows = bits > 0.0 && power.order() > 8 * self.order();
        if self.modulus().is_some() {
            // Residues don't grow, but their number does.
            let count = if grows {
                power.order() as f64 * ratio
            } else {
                0.0
            };
            return afford(count * size_of::<Int>() as f64, 0.0, POWER);
        }
        let growth = if grows { ratio * ratio } else { 1.0 };
        afford(bits * ratio * growth / 8.0, 0.0, POWER)
    }

    fn power_by_squaring(&self, exponent: &Int) -> Result<Self> {
        let mut power = self.clone();
        for bit in (0..exponent.bits() - 1).rev() {
            let reached = exponent >> bit;
            // The square of a long rule has a worse bound than the same power of the base.
            if self.power_bound(&reached) <= power.power_bound(&2.into()) {
                power = self.direct_power(&reached)?;
            } else {
                power = power.direct_power(&2.into())?;
                if exponent.bit(bit) {
                    power = power.mul(self)?;
                }
            }
            self.afford_power(&power, (bit as f64).exp2().min(f64::MAX))?;
        }
        Ok(power)
    }
}
