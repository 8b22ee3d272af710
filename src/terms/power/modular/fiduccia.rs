//! xⁿ modulo a polynomial of small degree, eight coefficients at a time.
//!
//! A step squares by the schoolbook method, and reduces the upper half with a table of xᵏ, …, x²ᵏ⁻¹.
//! C. M. Fiduccia, "An efficient formula for linear recurrences", SIAM Journal on Computing 14 (1985).

use crate::arith::simd::{Aligned, Kernel, LANES, LaneBlock, Lanes, Task, VectorModulus};
use crate::arith::thresholds::modular_power::VECTOR_ORDER;
use crate::arith::{Int, Modulus, leading_part};
use crate::runtime::spend;

/// Up to this modulus, [`Sum`] is exact.
pub const MAX_MODULUS: u64 = 1 << 44;

fn applies(kernel: Kernel, modulus: Modulus, order: usize) -> bool {
    order <= VECTOR_ORDER && modulus.value() <= MAX_MODULUS && kernel.is_fused()
}

/// The coefficients of xⁿ, if this method [`applies`].
pub fn x_power(
    kernel: Kernel,
    modulus: Modulus,
    coefficients: &[Int],
    n: &Int,
) -> Option<Vec<u64>> {
    applies(kernel, modulus, coefficients.len()).then(|| {
        kernel.run(Power {
            modulus,
            coefficients,
            n,
        })
    })
}

/// An exact sum of up to 100 products of balanced residues, in four operations for each.
///
/// `high` starts at a bias of 1.5·2ᵉ that dwarfs the sum, so its steps are exact multiples of its
/// last place, at most 2⁴³. What each step rounds away is exact too, and is collected in `low`.
#[derive(Clone, Copy)]
struct Sum<V> {
    high: V,
    low: V,
}

impl<V: Lanes> Sum<V> {
    #[inline(always)]
    fn add(&mut self, a: V, b: V) {
        let high = a.mul_add(b, self.high);
        self.low = self.low.add(a.mul_add(b, self.high.sub(high)));
        self.high = high;
    }

    #[inline(always)]
    fn finish(self, modulo: VectorModulus<V>, bias: V) -> V {
        modulo.reduce_sum(self.high.sub(bias), self.low)
    }
}

struct Power<'a> {
    modulus: Modulus,
    coefficients: &'a [Int],
    n: &'a Int,
}

impl Task for Power<'_> {
    type Output = Vec<u64>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Vec<u64> {
        if const { !V::FUSED } {
            unreachable!("the method applies only to fused kernels");
        }
        match self.coefficients.len().div_ceil(LANES) {
            1 => self.with_blocks::<V, 1>(),
            2 => self.with_blocks::<V, 2>(),
            3 => self.with_blocks::<V, 3>(),
            4 => self.with_blocks::<V, 4>(),
            5 => self.with_blocks::<V, 5>(),
            6 => self.with_blocks::<V, 6>(),
            7 | 8 => self.with_blocks::<V, 8>(),
            _ => self.with_blocks::<V, { VECTOR_ORDER / LANES }>(),
        }
    }
}

#[inline(always)]
fn load_at<V: Lanes>(values: &[f64], start: usize) -> V {
    V::load(&values[start..][..LANES].as_chunks().0[0])
}

impl Power<'_> {
    #[inline(always)]
    fn with_blocks<V: Lanes, const B: usize>(self) -> Vec<u64> {
        let (k, m) = (self.coefficients.len(), self.modulus.value());
        let modulo = VectorModulus::<V>::new(m);
        // Products are below 0.4·m², so their sum is within a third of the bias.
        let bias = V::splat(1.5 * (128 * u128::from(m).pow(2)).next_power_of_two() as f64);
        let empty = Sum {
            high: bias,
            low: V::splat(0.0),
        };
        let table = self.table::<V, B>(modulo);
        // The polynomial, between runs of zeros that shifted loads may reach into.
        let padded = &mut Aligned([[[0.0; LANES]; B]; 3]).0;
        let square = &mut Aligned([[[0.0; LANES]; B]; 2]).0;
        // Lanes beyond the order hold coefficients that the table reduces instead.
        let mut kept = [[0.0; LANES]; B];
        kept.as_flattened_mut()[..k].fill(1.0);
        let (start, bits) = leading_part(self.n, k);
        padded[1].as_flattened_mut()[start] = 1.0;
        for bit in (0..bits).rev() {
            spend(k * k);
            let shift = usize::from(self.n.bit(bit));
            let values = padded.as_flattened().as_flattened();
            let mut sums = [[empty; B]; 2];
            let sums = sums.as_flattened_mut();
            for i in 0..LANES {
                let window = &values[B * LANES - i - shift..][..(B + 1) * LANES];
                for block in 0..=B {
                    let shifted = load_at(window, block * LANES);
                    for (group, a) in padded[1].iter().enumerate() {
                        sums[group + block].add(V::splat(a[i]), shifted);
                    }
                }
            }
            for (sum, block) in sums.iter().zip(square.as_flattened_mut()) {
                sum.finish(modulo, bias).store(block);
            }
            let mut sums = [empty; B];
            for (&a, row) in square.as_flattened().as_flattened()[k..].iter().zip(&table) {
                for (sum, block) in sums.iter_mut().zip(&row.0) {
                    sum.add(V::splat(a), V::load(block));
                }
            }
            for block in 0..B {
                sums[block].low =
                    V::load(&square[0][block]).mul_add(V::load(&kept[block]), sums[block].low);
                sums[block]
                    .finish(modulo, bias)
                    .store(&mut padded[1][block]);
            }
        }
        let residue = |&a: &f64| self.modulus.residue(&(a as i64).into());
        padded[1].as_flattened()[..k].iter().map(residue).collect()
    }

    /// xᵏ, …, x²ᵏ⁻¹ modulo the polynomial.
    #[inline(always)]
    fn table<V: Lanes, const B: usize>(
        &self,
        modulo: VectorModulus<V>,
    ) -> Vec<Aligned<[LaneBlock; B]>> {
        let k = self.coefficients.len();
        let mut first = [[0.0; LANES]; B];
        for (entry, c) in first
            .as_flattened_mut()
            .iter_mut()
            .zip(self.coefficients.iter().rev())
        {
            *entry = self.modulus.balanced(self.modulus.residue(c));
        }
        let mut table = Vec::with_capacity(k);
        let mut row = first;
        for _ in 0..k {
            table.push(Aligned(row));
            // Times x: the top coefficient comes back as that multiple of xᵏ.
            let top = std::mem::take(&mut row.as_flattened_mut()[k - 1]);
            let mut shifted = [[0.0; LANES]; B];
            shifted.as_flattened_mut()[1..].copy_from_slice(&row.as_flattened()[..B * LANES - 1]);
            for ((block, shifted), first) in row.iter_mut().zip(&shifted).zip(&first) {
                let sum = modulo
                    .mul(V::splat(top), V::load(first))
                    .add(V::load(shifted));
                modulo.reduce(sum).store(block);
            }
        }
        table
    }
}
