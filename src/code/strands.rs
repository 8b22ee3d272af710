//! The linear map from a strand of a message to the same strand of its codeword.
//!
//! A strand is a set of positions that is encoded apart from the others: a column under L·M, a row
//! under M·R, and the whole matrix under L·M·R.

use num_traits::Signed;

use crate::arith::{Int, Matrix, dot, max_bits, uneven_mul_work};
use crate::lattice::IntRange;
use crate::runtime::int_bytes;

/// The operations in making and placing one big integer.
const ENTRY_WORK: f64 = 30.0;

/// A square matrix, or the Kronecker product of two.
pub struct StrandMap {
    pub first: Matrix,
    pub second: Option<Matrix>,
    /// Whether the strands are columns. Otherwise each is a run of entries, row by row.
    pub by_columns: bool,
    /// The sizes of the entries of `first` and of `second`.
    sizes: (EntrySizes, Option<EntrySizes>),
}

/// The ranges that a bound on the message gives.
pub struct EntryRanges {
    /// The range of every entry of a message: the side of the box that holds its strands.
    pub side: IntRange,
    /// The range of each entry of a codeword's strand.
    pub spans: Vec<IntRange>,
}

/// What the price of a product in nodes depends on.
struct EntrySizes {
    count: f64,
    nonzero: f64,
    /// The mean bits of a nonzero entry.
    mean_bits: f64,
    /// The mean bits of the largest entry of a row.
    row_bits: f64,
    max_bits: u64,
}

impl EntrySizes {
    fn new(matrix: &Matrix) -> Self {
        let (entries, rows) = (matrix.entries(), matrix.rows());
        let nonzero = entries.iter().filter(|a| a.bits() > 0).count() as f64;
        let row_bits: u64 = (0..rows).map(|i| max_bits(matrix.row(i))).sum();
        Self {
            count: entries.len() as f64,
            nonzero,
            mean_bits: entries.iter().map(Int::bits).sum::<u64>() as f64 / nonzero,
            row_bits: row_bits as f64 / rows as f64,
            max_bits: max_bits(entries),
        }
    }

    /// The operations in the matrix's product with a vector of `bits`-bit entries.
    fn work(&self, bits: f64) -> f64 {
        self.count + self.nonzero * uneven_mul_work(self.mean_bits, bits)
    }
}

/// The sums of the negative and of the positive entries of a row.
fn signed_sums(row: &[Int]) -> (Int, Int) {
    let sum = |negative| row.iter().filter(|a| a.is_negative() == negative).sum();
    (sum(true), sum(false))
}

/// The values that row·x spans as each unknown goes from 0 to `top`.
pub fn span(row: &[Int], top: &Int) -> IntRange {
    let (negative, positive) = signed_sums(row);
    IntRange {
        low: &negative * top,
        high: &positive * top,
    }
}

/// The Kronecker product of two rows.
pub fn kronecker(first: &[Int], second: &[Int]) -> Vec<Int> {
    let products = first.iter().flat_map(|a| second.iter().map(move |b| a * b));
    products.collect()
}

impl StrandMap {
    /// The map of E = L·M·R, from L and Rᵀ. At least one is given.
    pub fn new([left, transposed_right]: [Option<Matrix>; 2]) -> Self {
        let by_columns = transposed_right.is_none();
        let mut given = left.into_iter().chain(transposed_right);
        let (first, second) = (given.next().expect("a side is given"), given.next());
        Self {
            sizes: (
                EntrySizes::new(&first),
                second.as_ref().map(EntrySizes::new),
            ),
            first,
            second,
            by_columns,
        }
    }

    /// L, unless the map has no left side.
    pub fn left(&self) -> Option<&Matrix> {
        (self.by_columns || self.second.is_some()).then_some(&self.first)
    }

    /// Rᵀ, unless the map has no right side.
    pub fn transposed_right(&self) -> Option<&Matrix> {
        (!self.by_columns).then(|| self.second.as_ref().unwrap_or(&self.first))
    }

    /// k, for k×k messages.
    pub fn order(&self) -> usize {
        self.first.rows()
    }

    /// The positions in a strand.
    pub fn size(&self) -> usize {
        self.order() * self.second.as_ref().map_or(1, Matrix::rows)
    }

    /// The strands in a matrix.
    pub fn strands(&self) -> usize {
        self.order().pow(2) / self.size()
    }

    /// Where entry `index` of a strand lies in a matrix.
    pub fn position(&self, strand: usize, index: usize) -> usize {
        if self.by_columns {
            index * self.order() + strand
        } else {
            strand * self.size() + index
        }
    }

    pub fn strand<T: Clone>(&self, matrix: &[T], strand: usize) -> Vec<T> {
        let entry = |index| matrix[self.position(strand, index)].clone();
        (0..self.size()).map(entry).collect()
    }

    /// The matrix with these strands.
    pub fn join_strands<T: Default>(&self, strands: impl IntoIterator<Item = Vec<T>>) -> Vec<T> {
        let mut matrix = Vec::new();
        matrix.resize_with(self.order().pow(2), T::default);
        for (strand, entries) in strands.into_iter().enumerate() {
            for (index, entry) in entries.into_iter().enumerate() {
                matrix[self.position(strand, index)] = entry;
            }
        }
        matrix
    }

    /// At least the bits of the largest entry.
    pub fn bits(&self) -> u64 {
        self.sizes.0.max_bits + self.sizes.1.as_ref().map_or(0, |sizes| sizes.max_bits)
    }

    /// The bits that the map adds to an entry, on average.
    pub fn added_bits(&self) -> f64 {
        self.sizes.0.row_bits + self.sizes.1.as_ref().map_or(0.0, |sizes| sizes.row_bits)
    }

    /// The operations in [`Self::apply`] on entries of `bits` bits.
    pub fn work(&self, bits: f64) -> f64 {
        let (first, second) = &self.sizes;
        let allocations = self.size() as f64 * ENTRY_WORK;
        allocations
            + second.as_ref().map_or(first.work(bits), |second| {
                self.order() as f64 * (first.work(bits) + second.work(bits + first.row_bits))
            })
    }

    /// The bytes in the image of a whole matrix with entries of `bits` bits.
    pub fn image_bytes(&self, bits: f64) -> f64 {
        self.order().pow(2) as f64 * int_bytes(self.added_bits() + bits)
    }

    /// The mean, over a matrix's strands, of the bits of the largest entry.
    pub fn strand_bits(&self, matrix: &[Int]) -> f64 {
        let bits = |s| max_bits((0..self.size()).map(|i| &matrix[self.position(s, i)]));
        (0..self.strands()).map(bits).sum::<u64>() as f64 / self.strands() as f64
    }

    pub fn row(&self, i: usize) -> Vec<Int> {
        let k = self.first.rows();
        match &self.second {
            None => self.first.row(i).to_vec(),
            Some(second) => kronecker(self.first.row(i / k), second.row(i % k)),
        }
    }

    /// The [`span`] of each row, without building the rows.
    pub fn spans(&self, top: &Int) -> Vec<IntRange> {
        let k = self.first.rows();
        let firsts = (0..k).map(|i| span(self.first.row(i), top));
        let Some(second) = &self.second else {
            return firsts.collect();
        };
        let sums: Vec<_> = (0..k).map(|j| signed_sums(second.row(j))).collect();
        let mut spans = Vec::with_capacity(k * k);
        for IntRange { low, high } in firsts {
            for (negative, positive) in &sums {
                spans.push(IntRange {
                    low: &low * positive + &high * negative,
                    high: &high * positive + &low * negative,
                });
            }
        }
        spans
    }

    /// The image of one strand.
    pub fn apply(&self, x: &[Int]) -> Vec<Int> {
        let k = self.order();
        let Some(second) = &self.second else {
            return (0..k).map(|i| dot(self.first.row(i), x)).collect();
        };
        let left = self.first.mul(&Matrix::new(k, k, x.to_vec()));
        let entry = |at| dot(left.row(at / k), second.row(at % k));
        (0..k * k).map(entry).collect()
    }

    /// The image of a whole matrix, strand by strand.
    pub fn apply_to_matrix(&self, matrix: &[Int]) -> Vec<Int> {
        let image = |strand| self.apply(&self.strand(matrix, strand));
        self.join_strands((0..self.strands()).map(image))
    }
}
