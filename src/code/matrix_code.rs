//! A code: its map, the ranges of its words, and the inverse of encoding.

use num_traits::{Signed, Zero};
use once_cell::race::OnceBox;

use super::cache::SystemCache;
use super::machine::{MachineCode, to_machine};
use super::parameters::Parameters;
use super::strands::{EntryRanges, StrandMap};
use crate::arith::{Int, Matrix, max_bits, mul_work, uneven_mul_work};
use crate::lattice::IntRange;
use crate::runtime::{Result, afford, int_bytes};

/// The code E = L·M·R. Messages and words are k×k matrices, passed as their entries row by row.
pub struct MatrixCode {
    parameters: Parameters,
    /// L and R, however the parameters give them.
    pub(super) map: StrandMap,
    /// `None` if a message may hold any integers.
    pub(super) bounds: Option<EntryRanges>,
    /// The same code in machine integers, if it fits them.
    pub(super) machine: Option<MachineCode>,
    pub(super) cache: SystemCache,
    /// The inverse of `map`, as an integer map and its denominator.
    inverse: OnceBox<(StrandMap, Int)>,
    /// The code with a bound of whole bytes that the stored formats use, if this has another.
    pub(super) for_bytes: OnceBox<MatrixCode>,
}

impl MatrixCode {
    /// Inverses and reduced lattices are made when first needed.
    pub fn new(parameters: Parameters) -> Result<Self> {
        parameters.check()?;
        let map = parameters.sides.map()?;
        let bounds = parameters.bound.as_ref().map(|bound| bounds(&map, bound));
        let mut code = Self {
            bounds: bounds.transpose()?,
            parameters,
            map,
            machine: None,
            cache: SystemCache::default(),
            inverse: OnceBox::new(),
            for_bytes: OnceBox::new(),
        };
        code.machine = code
            .bounds
            .as_ref()
            .and_then(|bounds| MachineCode::new(&code.map, bounds, || code.inverse().ok()));
        Ok(code)
    }

    pub fn parameters(&self) -> &Parameters {
        &self.parameters
    }

    pub fn order(&self) -> usize {
        self.map.order()
    }

    /// L, which is the identity if the code multiplies only on the right.
    pub fn left_matrix(&self) -> Matrix {
        (self.map.left()).map_or_else(|| Matrix::identity(self.order()), Matrix::clone)
    }

    /// R, which is the identity if the code multiplies only on the left.
    pub fn right_matrix(&self) -> Matrix {
        let transposed = self.map.transposed_right();
        transposed.map_or_else(|| Matrix::identity(self.order()), Matrix::transpose)
    }

    /// The range of each entry of a codeword, and then ±k!·(bound − 1)ᵏ, which holds every
    /// determinant. It is empty if the code has no bound.
    pub fn ranges(&self) -> Result<Vec<IntRange>> {
        let Some(EntryRanges { side, spans }) = &self.bounds else {
            return Ok(Vec::new());
        };
        let (k, bits) = (self.order(), side.high.bits() as f64);
        let bytes = self.map.image_bytes(bits) + int_bytes(k as f64 * bits);
        afford(2.0 * bytes, 0.0, "a word of this code")?;
        let reach = (1..=k).map(Int::from).product::<Int>() * side.high.pow(k as u64);
        let mut ranges = self
            .map
            .join_strands(vec![spans.clone(); self.map.strands()]);
        ranges.push(IntRange::around(&Int::ZERO, &reach));
        Ok(ranges)
    }

    /// The determinant of any k×k matrix.
    pub(super) fn determinant(&self, matrix: &[Int]) -> Int {
        Matrix::new(self.order(), self.order(), matrix.to_vec()).determinant()
    }

    /// [`Self::determinant`] of a message within the bound, in machine integers if they suffice.
    pub(super) fn message_determinant(&self, message: &[Int]) -> Int {
        match &self.machine {
            Some(machine) => machine.determinant(&to_machine(message)).into(),
            None => self.determinant(message),
        }
    }

    /// The operations in a determinant with entries of `bits` bits.
    pub(super) fn determinant_work(&self, bits: f64) -> f64 {
        let k = self.order() as f64;
        k.powi(3) * mul_work(k * (bits + k.log2()) / 2.0)
    }

    /// A floor under the operations in encoding or decoding one word, whose message has entries of
    /// `bits` bits.
    pub(super) fn word_work(&self, bits: f64) -> f64 {
        match &self.machine {
            Some(machine) => machine.work(),
            None => self.map.strands() as f64 * self.map.work(bits),
        }
    }

    pub(super) fn inverse(&self) -> Result<&(StrandMap, Int)> {
        let make = || self.parameters.sides.inverse_map().map(Box::new);
        self.inverse.get_or_try_init(make)
    }

    /// Whether a message may hold this entry.
    pub(super) fn allows(&self, entry: &Int) -> bool {
        let bound = self.parameters.bound.as_ref();
        bound.is_none_or(|bound| !entry.is_negative() && entry < bound)
    }

    /// The message of a codeword, and `None` for any other word.
    pub fn invert(&self, matrix: &[Int], determinant: Option<&Int>) -> Result<Option<Vec<Int>>> {
        let (inverse, denominator) = self.inverse()?;
        let bits = self.map.strand_bits(matrix);
        afford(inverse.image_bytes(bits), 0.0, "E")?;
        let entry = |scaled: Int| {
            let (entry, rest) = scaled.div_mod_floor(denominator);
            (rest.is_zero() && self.allows(&entry)).then_some(entry)
        };
        let message = inverse.apply_to_matrix(matrix).into_iter().map(entry);
        let message: Option<Vec<Int>> = message.collect();
        let (Some(entries), Some(determinant)) = (&message, determinant) else {
            return Ok(message);
        };
        let matches = &self.determinant(entries) == determinant;
        Ok(message.filter(|_| matches))
    }
}

/// The ranges of messages below `bound`, and of their images under `map`.
fn bounds(map: &StrandMap, bound: &Int) -> Result<EntryRanges> {
    let (bits, bound_bits) = (map.added_bits(), max_bits([bound]) as f64);
    let size = map.size() as f64;
    afford(
        size * int_bytes(bits + bound_bits),
        size * uneven_mul_work(bits, bound_bits),
        "a code with these matrices",
    )?;
    let (low, high) = (Int::ZERO, bound - 1);
    Ok(EntryRanges {
        spans: map.spans(&high),
        side: IntRange { low, high },
    })
}
