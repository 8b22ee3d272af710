//! One coefficient of a rational series P/Q, by the algorithm of Bostan and Mori.
//!
//! P(x)·Q(−x) / Q(x)·Q(−x) has an even denominator, so keeping the even or the odd half of its
//! numerator halves the index. With y = x² and Q = E(y) + x·O(y), the new denominator is E² − y·O².
//!
//! A. Bostan and R. Mori, "A simple and fast algorithm for computing the N-th term of a linearly
//! recurrent sequence", Symposium on Simplicity in Algorithms (2021).

use num_traits::ToPrimitive;

use crate::arith::ntt::{Buffer, OwnModulus, PRIMES, TransformPlan, polynomial};
use crate::arith::simd::{Kernel, LaneBlock, Lanes, Task, VectorModulus};
use crate::arith::thresholds::modular_power::TRANSFORM_CUTOFF;
use crate::arith::{Int, Modulus};
use crate::runtime::{parallel, spend};

/// Coefficient `n` of `p/q`, where `q` starts with 1 and is longer than `p`.
pub fn coefficient(
    kernel: Kernel,
    modulus: Modulus,
    mut p: Vec<u64>,
    mut q: Vec<u64>,
    n: &Int,
) -> u64 {
    let (mut transform, mut room) = (None::<TransformStep>, Vec::new());
    for bit in 0..n.bits() {
        // Coefficients beyond the index play no part.
        if n.bits() - bit < 40 {
            let needed = (n >> bit).to_usize().map_or(usize::MAX, |index| index + 1);
            p.truncate(needed);
            q.truncate(needed);
        }
        if q.len() <= TRANSFORM_CUTOFF * kernel.slowdown() as usize {
            spend(q.len() * (q.len() + 8));
            schoolbook(modulus, [&mut p, &mut q], n.bit(bit), &mut room);
            continue;
        }
        let plan = polynomial::plan(kernel, modulus, q.len(), q.len());
        transform.take_if(|old| (old.plan.points, old.plan.primes) != (plan.points, plan.primes));
        (p, q) = transform
            .get_or_insert_with(|| TransformStep::new(plan, modulus))
            .step(&p, &q, n.bit(bit));
    }
    p[0]
}

/// One step by plain products. `odd` is the bit of the index that it removes. `room` is scratch space.
fn schoolbook(modulus: Modulus, [p, q]: [&mut [u64]; 2], odd: bool, room: &mut Vec<u64>) {
    room.resize(2 * q.len() + p.len(), 0);
    let (mirror, next) = room.split_at_mut(q.len());
    // Q(−x) from the top down, so that both operands of a sum run the same way.
    for (i, (slot, &c)) in mirror.iter_mut().rev().zip(&*q).enumerate() {
        *slot = if i % 2 == 1 { modulus.neg(c) } else { c };
    }
    let (numerator, denominator) = next.split_at_mut(p.len());
    for (i, slot) in numerator.iter_mut().enumerate() {
        *slot = modulus.dot(0, overlap(p, mirror, 2 * i + usize::from(odd)));
    }
    for (i, slot) in denominator.iter_mut().enumerate() {
        // Each product but the middle one occurs twice.
        let half = modulus.dot(0, overlap(q, mirror, 2 * i).take(i.min(q.len() - 1 - i)));
        *slot = modulus.dot(0, [(half, 2), (q[i], mirror[q.len() - 1 - i])].into_iter());
    }
    p.copy_from_slice(numerator);
    q.copy_from_slice(denominator);
}

/// The pairs that make coefficient `s` of a product, given the second factor reversed.
#[inline(always)]
fn overlap<'a>(a: &'a [u64], reversed: &'a [u64], s: usize) -> impl Iterator<Item = (u64, u64)> {
    let last = reversed.len() - 1;
    let a = &a[s.saturating_sub(last).min(a.len())..];
    a.iter()
        .copied()
        .zip(reversed[last.saturating_sub(s)..].iter().copied())
}

/// The step by four forward and two inverse transforms of length k.
struct TransformStep {
    plan: TransformPlan,
    modulus: Modulus,
    own: Option<OwnModulus>,
    /// The transform of y, for each prime or for the modulus itself.
    y: Vec<Buffer>,
}

impl TransformStep {
    fn new(plan: TransformPlan, modulus: Modulus) -> Self {
        let (pieces, own) = (
            polynomial::split(modulus, &[0, 1], 1),
            OwnModulus::new(plan, modulus),
        );
        let y = OwnModulus::spectra(own.as_ref(), plan, &pieces);
        Self {
            plan,
            modulus,
            own,
            y,
        }
    }

    fn step(&self, p: &[u64], q: &[u64], odd: bool) -> (Vec<u64>, Vec<u64>) {
        let halves = [p, &p[1..], q, &q[1..]];
        let mut result = match &self.own {
            Some(own) => self.step_by_own_modulus(own, halves, odd),
            None => self.step_by_primes(halves, odd),
        };
        (result.swap_remove(0), result.swap_remove(0))
    }

    fn step_by_own_modulus(
        &self,
        own: &OwnModulus,
        halves: [&[u64]; 4],
        odd: bool,
    ) -> Vec<Vec<u64>> {
        let (plan, prime) = (own.plan, self.modulus);
        let jobs = halves.map(|values| (values, Buffer::new(plan.points)));
        let mut spectra = parallel::map(plan.work(4), jobs, |(values, mut spectrum)| {
            own.forward(&polynomial::split(prime, values, 2), &mut spectrum);
            spectrum
        });
        plan.kernel.run(HalveSpectra {
            prime,
            y: &self.y[0],
            odd,
            spectra: &mut spectra,
        });
        let jobs = spectra.into_iter().zip([halves[0].len(), halves[2].len()]);
        parallel::map(plan.work(2), jobs, |(data, count)| own.inverse(data, count))
    }

    fn step_by_primes(&self, halves: [&[u64]; 4], odd: bool) -> Vec<Vec<u64>> {
        let &Self { plan, modulus, .. } = self;
        let counts = [halves[0].len(), halves[2].len()];
        let halves = halves.map(|values| polynomial::split(modulus, values, 2));
        let outputs = plan.convolve(&halves.each_ref(), 2, |prime, spectra| {
            plan.kernel.run(HalveSpectra {
                prime: PRIMES[prime],
                y: &self.y[prime],
                odd,
                spectra,
            });
        });
        let jobs = outputs.iter().zip(counts);
        let join = |(residues, count)| polynomial::join(plan, modulus, residues, count);
        parallel::map(4.0 * counts[1] as f64, jobs, join)
    }
}

/// From the even and odd halves of P and of Q, to the new P and the new Q.
struct HalveSpectra<'a> {
    prime: Modulus,
    y: &'a [LaneBlock],
    odd: bool,
    spectra: &'a mut [Buffer],
}

impl Task for HalveSpectra<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let f = VectorModulus::<V>::new(self.prime.value());
        let [first, second, q_even, q_odd] = self.spectra else {
            unreachable!("a step has four operands");
        };
        let q = q_even.iter().zip(q_odd.iter()).zip(self.y);
        for ((first, second), ((even, odd), y)) in first.iter_mut().zip(second.iter_mut()).zip(q) {
            let (p_even, p_odd) = (V::load(first), V::load(second));
            let (even, odd) = (V::load(even), V::load(odd));
            let y_odd = f.mul(odd, V::load(y));
            let p = if self.odd {
                f.mul(p_odd, even).sub(f.mul(p_even, odd))
            } else {
                f.mul(p_even, even).sub(f.mul(p_odd, y_odd))
            };
            p.store(first);
            f.mul(even, even).sub(f.mul(odd, y_odd)).store(second);
        }
    }
}
