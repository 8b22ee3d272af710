//! A quick proof that two integer polynomials share no factor, as most pairs don't.
//!
//! If one is monic, a common factor shows modulo every prime. So any prime can give the proof, and an
//! unlucky one only costs time.

use super::ring::CoefficientRing;
use crate::arith::{Int, Modulus};
use crate::runtime::spend;

/// A prime below 2¹⁴, so that the compiler can work on many residues at once.
const TINY_PRIME: i16 = 16381;

/// Its inverse modulo 2¹⁶.
const TINY_INVERSE: i16 = 5461;

/// a·b/2¹⁶ modulo the tiny prime (P. L. Montgomery, "Modular multiplication without trial division",
/// 1985). For |a| < 2¹⁵ and |b| below the prime, the result's magnitude is below 2¹⁴.
#[inline]
fn scaled_product(a: i16, b: i16) -> i16 {
    let high = |a: i16, b: i16| ((i32::from(a) * i32::from(b)) >> 16) as i16;
    high(a, b) - high(a.wrapping_mul(b.wrapping_mul(TINY_INVERSE)), TINY_PRIME)
}

/// Whether a monic `a` and any `b` share no factor modulo the tiny prime.
///
/// It is Euclid's algorithm. Constant factors don't matter, so it inverts nothing.
pub fn surely_coprime(a: &[Int], b: &[Int]) -> bool {
    let field = Modulus::new(TINY_PRIME as u64);
    let tiny = |f: &[Int]| Vec::from_iter(field.elements(f).into_iter().map(|x| x as i16));
    let (mut a, mut b) = (tiny(a), tiny(b));
    loop {
        for f in [&mut a, &mut b] {
            while f.pop_if(|lead| *lead % TINY_PRIME == 0).is_some() {}
        }
        if a.len() < b.len() {
            std::mem::swap(&mut a, &mut b);
        }
        if b.len() <= 1 {
            return b.len() == 1 || a.len() == 1;
        }
        spend(10 + a.len() / 4);
        let [a_lead, b_lead] = [&a, &b].map(|f| f[f.len() - 1] % TINY_PRIME);
        let shift = a.len() - b.len();
        let (low, high) = a.split_at_mut(shift);
        low.iter_mut().for_each(|x| *x = scaled_product(*x, b_lead));
        for (x, &y) in high.iter_mut().zip(&b) {
            *x = scaled_product(*x, b_lead) - scaled_product(y, a_lead);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::testing::{plain_product, signed};
    use crate::poly::gcd::gcd;

    #[test]
    fn it_agrees_with_the_plain_gcd() {
        let (field, mut rng) = (Modulus::new(TINY_PRIME as u64), fastrand::Rng::with_seed(1));
        for round in 0..900 {
            let mut monic = |most: usize| {
                let lower = (0..rng.usize(..=most)).map(|_| signed(&mut rng, [1, 70][round % 2]));
                Vec::from_iter(lower.chain([Int::ONE]))
            };
            let common = monic(1);
            let [a, mut b] = [monic(40), monic(40)].map(|f| plain_product(&f, &common));
            // The second polynomial may lose its degree modulo the prime.
            b.extend((round % 3 == 0).then(|| TINY_PRIME.into()));
            let plain = gcd(&field, &field.elements(&a), &field.elements(&b));
            assert_eq!(surely_coprime(&a, &b), plain.len() == 1);
        }
    }
}
