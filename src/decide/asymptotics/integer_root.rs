//! The part of a sequence that belongs to its largest root, where that is an integer.

use num_traits::Zero;

use crate::arith::{Int, Ratio, binomials};
use crate::decide::ruling::{Transform, evaluate};
use crate::poly::derivative;
use crate::poly::roots::LargestRoots;
use crate::recurrence::RationalRecurrence;
use crate::runtime::Result;

/// Σ C(t, i)·factors[i]·rootᵗ, at position t.
pub struct IntegerRootPart {
    pub root: Int,
    factors: Vec<Ratio>,
}

impl IntegerRootPart {
    /// For a shortest recurrence with whole coefficients, whose roots are `largest`. `None` unless
    /// one root dominates, and is an integer above 1.
    pub fn of(source: &RationalRecurrence, largest: &mut LargestRoots) -> Result<Option<Self>> {
        let Some(leader) = largest.leader(false)? else {
            return Ok(None);
        };
        let [low, _] = (largest.value(leader, largest.size() as u64 + 16)).ends(-1);
        let (root, m): (Int, _) = ((low + 1) >> 1, leader.multiplicity);
        let transform = Transform::of(source.scaled());
        // The nearest integer may be another root, just below the largest. The split is exact for
        // any root, given that its multiplicity is m.
        let mut slope = transform.denominator.clone();
        for _ in 0..m {
            if root <= Int::ONE || !evaluate(&slope, &root).is_zero() {
                return Ok(None);
            }
            slope = derivative(&slope);
        }
        let at_root = |f: &[Int]| Ratio::from(evaluate(f, &root));
        let Some(weights) = transform.weights(m, m, at_root, |a| !a.numerator.is_zero()) else {
            return Ok(None);
        };
        let below = |i| Ratio::from(&root.pow(i) * source.denominator());
        let factors = (0..).zip(weights.iter().rev()).map(|(i, w)| w / &below(i));
        Ok(Some(Self {
            factors: factors.collect(),
            root,
        }))
    }

    /// The part at `position`, over the root's power.
    pub fn factor(&self, position: &Int) -> Ratio {
        let terms = self.factors.iter().zip(binomials(position.clone()));
        terms.fold(Int::ZERO.into(), |sum, (factor, c)| {
            &sum + &(factor * &c.into())
        })
    }

    /// `source` less this part, from its seed on.
    pub fn rest(&self, source: &RationalRecurrence) -> Result<RationalRecurrence> {
        let initial = source.initial();
        let less_part = |(t, term): (u64, &Ratio)| {
            term - &(&self.factor(&t.into()) * &Ratio::from(self.root.pow(t)))
        };
        let seed = (0..).zip(&initial[source.delay()..]).map(less_part);
        let rule = source.coefficients().into_owned();
        RationalRecurrence::new(rule, Some(seed.collect()), source.seed_index())?.minimal()
    }
}
