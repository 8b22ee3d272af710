//! A modulus of any size, with what makes many reductions by it quick.

use num_traits::{Signed, Zero};
use once_cell::race::OnceBox;

use crate::arith::limbs::{self, to_unsigned, with_zeros};
use crate::arith::wide_modulus::{ANY_LENGTH, WideModulus, WideSum};
use crate::arith::{Divisor, Int, add_product};
use crate::runtime::spend;

/// The bits by which a sum of products may pass the square of a long modulus.
const SPARE_BITS: u64 = 64;

/// The reciprocals are found at their first use, since a ring is often built for little work.
#[derive(Debug)]
pub struct BigModulus {
    pub value: Int,
    short: OnceBox<WideModulus>,
    long: OnceBox<Divisor>,
}

impl BigModulus {
    pub fn new(value: Int) -> Self {
        Self {
            value,
            short: OnceBox::new(),
            long: OnceBox::new(),
        }
    }

    fn short(&self) -> Option<&WideModulus> {
        let prepare = || Box::new(WideModulus::new(&self.value));
        WideModulus::suits(&self.value).then(|| self.short.get_or_init(prepare))
    }

    /// `n` modulo the modulus.
    pub fn reduce(&self, n: Int) -> Int {
        if n.cmp_abs(&self.value).is_lt() {
            return if n.is_negative() { n + &self.value } else { n };
        }
        // A prepared reciprocal pays for a long modulus, and the long quotient of a full product.
        let own = self.value.bits();
        if WideModulus::suits(&self.value)
            || !(own + own / 2..=2 * own + SPARE_BITS).contains(&n.bits())
        {
            return n.mod_floor(&self.value);
        }
        let prepare = || Box::new(Divisor::new(self.value.clone(), own + SPARE_BITS));
        self.long.get_or_init(prepare).div_rem(&n).1
    }

    /// `start + Σ a·b`, reduced. The factors need not be.
    pub fn dot<'a>(&self, mut start: Int, pairs: impl Iterator<Item = (&'a Int, &'a Int)>) -> Int {
        let Some(modulus) = self.short() else {
            pairs.for_each(|(a, b)| add_product(&mut start, a, b));
            return self.reduce(start);
        };
        let (n, mut sum) = (self.value.words(), WideSum::<ANY_LENGTH>::new(modulus));
        let fits = |a: &Int| !a.is_negative() && a.words() <= n;
        with_zeros(2 * n, |room| {
            let (x, y) = room.split_at_mut(n);
            if fits(&start) {
                limbs::write(x, &std::mem::take(&mut start));
                sum.add_limbs(x);
            }
            for (a, b) in pairs {
                if fits(a) && fits(b) {
                    spend(a.words() * b.words() + 8);
                    limbs::write(x, a);
                    limbs::write(y, b);
                    sum.add(std::iter::once((&x[..a.words()], &y[..b.words()])));
                } else {
                    add_product(&mut start, a, b);
                }
            }
        });
        spend(n * n + 40);
        let residue = to_unsigned(sum.take_residue());
        match start.is_zero() {
            true => residue,
            false => self.reduce(start + residue),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::testing::{all_ones, signed};
    use crate::arith::thresholds::wide_modulus::MAX_LIMBS;

    #[test]
    fn sums_and_remainders_on_both_sides_of_each_cutoff() {
        let mut rng = fastrand::Rng::with_seed(7);
        let longest = 64 * MAX_LIMBS as u64;
        for bits in [1, 64, 65, 128, 190, 256, 257, longest, longest + 1, 40_000] {
            for m in [all_ones(bits), Int::ONE << (bits - 1)] {
                let modulus = BigModulus::new(m.clone());
                let edges = [1, bits, bits + bits / 2, 2 * bits + SPARE_BITS];
                let sizes = edges.into_iter().flat_map(|b| [b - 1, b, b + 1]);
                let mut values = vec![m.clone(), -&m, &m * &m];
                values.extend(sizes.flat_map(|b| [all_ones(b), signed(&mut rng, b)]));
                for a in &values {
                    assert!(modulus.reduce(a.clone()) == a.mod_floor(&m));
                    let plain = a + a * values.iter().sum::<Int>();
                    let sum = modulus.dot(a.clone(), values.iter().map(|b| (a, b)));
                    assert!(sum == plain.mod_floor(&m));
                }
            }
        }
    }
}
