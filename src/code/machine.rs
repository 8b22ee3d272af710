//! A code's map and its inverse in machine integers, for codes that fit them.

use num_traits::ToPrimitive;

use super::strands::{EntryRanges, StrandMap};
use crate::arith::{Int, log2};
use crate::lattice::{MACHINE_DIMENSION, wrap_u64, wrap_u128, wrapping_dot};

/// The largest order in machine integers. A determinant takes k·2ᵏ⁻¹ products.
pub const MACHINE_ORDER: usize = 6;

/// Room for the entries of any matrix in machine integers.
pub const MACHINE_ENTRIES: usize = MACHINE_ORDER * MACHINE_ORDER;

/// The most bits of a message's entry, and of a codeword's entry or a determinant.
const ENTRY_BITS: (u64, u64) = (62, 125);

/// A code whose messages fit `u64`, and whose entries and determinants fit `i128`.
pub struct MachineCode {
    pub order: usize,
    /// The positions in a strand.
    pub size: usize,
    /// The positions of each strand in turn.
    pub positions: Vec<usize>,
    /// The rows of the strand's map.
    rows: Vec<i128>,
    /// The largest entry of a message.
    top: u64,
    /// The inverse map times 2^`shift`, modulo 2¹²⁸. It only guesses: encoding checks each guess.
    inverse: Vec<i128>,
    shift: u32,
}

/// Calls a function whose first arguments are the order and the size of a strand, with constants
/// for the commonest, so that its loops unroll.
macro_rules! unrolled {
    ($code:expr, $owner:ident.$function:ident($($argument:expr),*)) => {
        match ($code.order, $code.size) {
            (2, 2) => $owner.$function(2, 2, $($argument),*),
            (k, n) => $owner.$function(k, n, $($argument),*),
        }
    };
}
pub(super) use unrolled;

/// The determinant modulo 2¹²⁸, by Laplace's expansion: the minors of the first rows on each set
/// of columns. Elimination would divide, which residues don't allow.
#[inline(always)]
pub fn determinant(k: usize, m: &[u64]) -> i128 {
    if k == 2 {
        return i128::from(m[0]) * i128::from(m[3]) - i128::from(m[1]) * i128::from(m[2]);
    }
    let mut minors = [1i128; 1 << MACHINE_ORDER];
    for columns in 1..1usize << k {
        let row = &m[(columns.count_ones() as usize - 1) * k..][..k];
        let mut minor = 0i128;
        for j in (0..k).filter(|j| columns >> j & 1 == 1) {
            minor = minors[columns ^ 1 << j]
                .wrapping_mul(row[j].into())
                .wrapping_sub(minor);
        }
        minors[columns] = minor;
    }
    minors[(1 << k) - 1]
}

/// A message within the bound, in machine integers.
pub fn to_machine(message: &[Int]) -> [u64; MACHINE_ENTRIES] {
    let mut machine = [0; MACHINE_ENTRIES];
    machine
        .iter_mut()
        .zip(message)
        .for_each(|(small, entry)| *small = wrap_u64(entry));
    machine
}

/// The inverse of an odd number modulo 2¹²⁸, by Newton's iteration.
fn invert_odd(odd: u128) -> u128 {
    (0..6).fold(odd, |x, _| {
        x.wrapping_mul(2u128.wrapping_sub(odd.wrapping_mul(x)))
    })
}

impl MachineCode {
    /// `None` unless every entry and determinant of the code fits. `inverse` gives the inverse of
    /// `map` and its denominator, and is called only if they do.
    pub fn new<'a>(
        map: &StrandMap,
        bounds: &EntryRanges,
        inverse: impl FnOnce() -> Option<&'a (StrandMap, Int)>,
    ) -> Option<Self> {
        let EntryRanges { side, spans } = bounds;
        let (order, size) = (map.order(), map.size());
        let determinant_bits = order as f64 * (log2(&side.high) + (order as f64).log2());
        let fits = order <= MACHINE_ORDER
            && size <= MACHINE_DIMENSION
            && side.high.bits() <= ENTRY_BITS.0
            && determinant_bits <= ENTRY_BITS.1 as f64
            && spans.iter().all(|span| span.width().bits() <= ENTRY_BITS.1);
        let (inverse, denominator) = fits.then(inverse)??;
        let shift = denominator.trailing_zeros()?;
        let factor = invert_odd(wrap_u128(&(denominator >> shift)));
        let entries = |map: &StrandMap, factor: u128| {
            let entries = (0..size).flat_map(|i| map.row(i));
            entries
                .map(|a| wrap_u128(&a).wrapping_mul(factor) as i128)
                .collect()
        };
        let positions = (0..order * order).map(|at| map.position(at / size, at % size));
        Some(Self {
            order,
            size,
            positions: positions.collect(),
            rows: entries(map, 1),
            top: side.high.to_u64()?,
            inverse: entries(inverse, factor),
            shift: shift.min(127) as u32,
        })
    }

    /// The operations in one codeword: the products of the map, and those of the determinant.
    pub fn work(&self) -> f64 {
        let k = self.order;
        (k * k * self.size + (k << k)) as f64
    }

    pub fn determinant(&self, message: &[u64]) -> i128 {
        determinant(self.order, message)
    }

    /// Writes the matrix of a message within the bound, and returns its determinant.
    #[inline]
    pub fn encode(&self, message: &[u64], matrix: &mut [i128]) -> i128 {
        unrolled!(self, self.encode_sized(message, matrix))
    }

    #[inline(always)]
    fn encode_sized(&self, k: usize, n: usize, message: &[u64], matrix: &mut [i128]) -> i128 {
        let x = &mut [0; MACHINE_DIMENSION][..n];
        for positions in self.positions[..k * k].chunks_exact(n) {
            x.iter_mut()
                .zip(positions)
                .for_each(|(x, &at)| *x = message[at]);
            for (row, &at) in self.rows[..n * n].chunks_exact(n).zip(positions) {
                matrix[at] = wrapping_dot(row, x);
            }
        }
        determinant(k, message)
    }

    /// In how many of its `n` entries the image of `x` equals the `received` strand.
    #[inline(always)]
    pub fn agreement(&self, n: usize, received: &[i128], x: &[u64]) -> usize {
        let rows = self.rows[..n * n].chunks_exact(n).zip(received);
        rows.filter(|&(row, &entry)| wrapping_dot(row, &x[..n]) == entry)
            .count()
    }

    /// Whether the inverse map finds a vector that agrees in every entry.
    #[inline(always)]
    pub fn invert(&self, n: usize, received: &[i128], x: &mut [u64]) -> bool {
        for (x, row) in x.iter_mut().zip(self.inverse[..n * n].chunks_exact(n)) {
            let products = row.iter().zip(received).map(|(a, e)| a.wrapping_mul(*e));
            *x = (products.fold(0, i128::wrapping_add) as u128 >> self.shift) as u64;
            if *x > self.top {
                return false;
            }
        }
        self.agreement(n, received, x) == n
    }
}
