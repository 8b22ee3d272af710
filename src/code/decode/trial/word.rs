//! Rebuilding the suspects of one word, and the test that the result must pass.

use std::collections::HashMap;

use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::proportions::Proportions;
use crate::arith::{Int, Ratio, max_bits, mul_work};
use crate::code::MatrixCode;
use crate::code::decode::interface::{Received, Status};
use crate::code::strands::StrandMap;
use crate::lattice::SearchBudget;
use crate::runtime::{Error, Result, afford, int_bytes};

/// The operations in making and dropping one small big integer.
const ENTRY_WORK: f64 = 30.0;

/// The products that a search is charged for reducing a fraction.
const GCD_PRODUCTS: f64 = 20.0;

/// Why a hypothesis stood or fell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Accepted,
    /// The suspects leave a strand no entry for the ratios to start from.
    Skipped,
    /// No integer in the suspect's place gives the determinant.
    FractionalEntry,
    /// The rebuilt word breaks (3.7).
    WrongDeterminant,
    FractionalMessage,
    NegativeMessage,
    /// The message has an entry that is not below the bound.
    LargeMessage,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Accepted => "accepted",
            Self::Skipped => "skipped",
            Self::FractionalEntry => "fractional entry",
            Self::WrongDeterminant => "wrong determinant",
            Self::FractionalMessage => "fractional message",
            Self::NegativeMessage => "negative message",
            Self::LargeMessage => "large message",
        }
    }
}

/// The entries of an accepted message or strand, or why there are none.
pub type TrialOutcome = std::result::Result<Vec<Int>, Verdict>;

/// Why a trial ended early.
pub enum TrialStop {
    /// The search budget ran out.
    Exhausted,
    Refused(Error),
}

impl From<Error> for TrialStop {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

pub type TrialFlow<T = ()> = std::result::Result<T, TrialStop>;

/// Decodes the words of a one-sided code by trial.
#[derive(Clone)]
pub struct TrialDecoder<'a> {
    pub(super) code: &'a MatrixCode,
    /// The inverse of a strand's map, as an integer map and its denominator.
    inverse: &'a (StrandMap, Int),
    /// The determinant of a strand's map.
    factor: Int,
    proportions: Proportions,
}

impl<'a> TrialDecoder<'a> {
    /// Refuses a code whose words have no ratios to rebuild entries from.
    pub fn new(code: &'a MatrixCode) -> Result<Self> {
        if code.map.second.is_some() {
            let (name, sides) = match code.parameters().powers() {
                Some(_) => ("right_power", "powers"),
                None => ("right", "matrices"),
            };
            let cause =
                format!("decoding by trial needs a one-sided code, and this one has both {sides}");
            return Err(Error::invalid(name, cause));
        }
        Ok(Self {
            code,
            proportions: Proportions::new(code)?,
            inverse: code.inverse()?,
            factor: code.map.first.determinant(),
        })
    }
}

/// One word under trial.
pub struct WordOnTrial<'w, 'a> {
    pub code: &'a MatrixCode,
    pub matrix: &'w [Int],
    /// The determinant that was received: that of the message.
    pub determinant: &'w Int,
    pub budget: SearchBudget,
    decoder: &'w mut TrialDecoder<'a>,
    /// The determinant that (3.7) asks of the word.
    target: Int,
    /// The bits of the largest entry.
    bits: f64,
    /// What an entry becomes when it is rebuilt from another, by their positions.
    rebuilt: HashMap<(usize, usize), Int>,
}

impl<'w, 'a> WordOnTrial<'w, 'a> {
    pub fn new(decoder: &'w mut TrialDecoder<'a>, word: Received<'w>) -> Result<Self> {
        let Some(determinant) = word.determinant else {
            let cause = "decoding by trial needs the message's determinant";
            return Err(Error::invalid("determinant", cause));
        };
        let (code, bits) = (decoder.code, max_bits(word.matrix) as f64);
        let k = code.order() as f64;
        let bytes = k * k * int_bytes(k * code.map.strand_bits(word.matrix) / 2.0);
        afford(bytes, 0.0, "E")?;
        Ok(Self {
            code,
            matrix: word.matrix,
            determinant,
            budget: SearchBudget::default(),
            target: &decoder.factor * determinant,
            decoder,
            bits,
            rebuilt: HashMap::new(),
        })
    }

    pub fn spend(&self, work: f64) -> TrialFlow {
        self.budget
            .spend_work(work)
            .map_err(|_| TrialStop::Exhausted)
    }

    /// The operations in one determinant of a rebuilt word.
    pub fn determinant_work(&self) -> f64 {
        let typical = self.code.map.strand_bits(self.matrix);
        self.code.determinant_work(typical) + self.matrix.len() as f64 * 2.0 * ENTRY_WORK
    }

    /// The operations in one [`Self::test_strand`].
    pub fn strand_work(&self) -> f64 {
        self.decoder.inverse.0.work(self.bits) + self.code.order() as f64 * 2.0 * ENTRY_WORK
    }

    /// The value in place of the entry `at` that satisfies (3.7), unless its cofactor is 0.
    pub fn solve(&self, at: usize) -> TrialFlow<Option<Ratio>> {
        let bits = self.target.bits() as f64;
        self.spend(2.0 * self.determinant_work() + GCD_PRODUCTS * mul_work(bits))?;
        let mut matrix = self.matrix.to_vec();
        let [without, with_one] = [Int::ZERO, Int::one()].map(|value| {
            matrix[at] = value;
            self.code.determinant(&matrix)
        });
        let cofactor = with_one - &without;
        Ok((!cofactor.is_zero()).then(|| Ratio::reduced(&self.target - without, cofactor)))
    }

    /// The strand that holds a position, and its index there.
    pub fn locate(&self, at: usize) -> (usize, usize) {
        let (row, column) = at.div_rem(&self.code.order());
        match self.code.map.by_columns {
            true => (column, row),
            false => (row, column),
        }
    }

    /// The position of the nearest entry in the strand of `at` that is not among the `suspects`,
    /// which are in order. Of two, it is the earlier.
    pub fn nearest_trusted(&self, at: usize, suspects: &[usize]) -> Option<usize> {
        let (k, (strand, index)) = (self.code.order(), self.locate(at));
        (1..k)
            .flat_map(|gap| [index.wrapping_sub(gap), index + gap])
            .filter(|&other| other < k && self.decoder.proportions.is_source(other))
            .map(|other| self.code.map.position(strand, other))
            .find(|other| suspects.binary_search(other).is_err())
    }

    /// The entry `at`, rebuilt by (3.5) from the entry `source` of the same strand.
    pub fn rebuild(&mut self, at: usize, source: usize) -> TrialFlow<Int> {
        if let Some(known) = self.rebuilt.get(&(at, source)) {
            return Ok(known.clone());
        }
        let (from, to) = (self.locate(source).1, self.locate(at).1);
        let growth = self.decoder.proportions.added_bits(from, to);
        let bits = (self.matrix[source].bits() + growth) as f64;
        self.spend(8.0 * mul_work(bits))?;
        let value = self
            .decoder
            .proportions
            .rebuild(&self.matrix[source], from, to)?;
        self.rebuilt.insert((at, source), value.clone());
        Ok(value)
    }

    /// The strand of the message that has this image, if it is natural and below the bound.
    pub fn test_strand(&self, image: &[Int]) -> TrialOutcome {
        let (inverse, denominator) = self.decoder.inverse;
        let entry = |scaled: Int| match scaled.div_mod_floor(denominator) {
            (_, rest) if !rest.is_zero() => Err(Verdict::FractionalMessage),
            (entry, _) if entry.is_negative() => Err(Verdict::NegativeMessage),
            (entry, _) if !self.code.allows(&entry) => Err(Verdict::LargeMessage),
            (entry, _) => Ok(entry),
        };
        inverse.apply(image).into_iter().map(entry).collect()
    }

    /// The message of `matrix`, if that is accepted. The caller has paid for the determinant.
    pub fn test(&self, matrix: &[Int]) -> TrialOutcome {
        if self.code.determinant(matrix) != self.target {
            return Err(Verdict::WrongDeterminant);
        }
        let map = &self.code.map;
        let strands = (0..map.strands()).map(|s| self.test_strand(&map.strand(matrix, s)));
        Ok(map.join_strands(strands.collect::<std::result::Result<Vec<_>, _>>()?))
    }

    /// The status of a trial that ended so, with this many different messages accepted.
    pub fn status(&self, ending: TrialFlow, accepted: usize) -> Result<Status> {
        match (ending, accepted) {
            (Err(TrialStop::Refused(error)), _) => Err(error),
            (_, 2..) => Ok(Status::Ambiguous),
            (Err(TrialStop::Exhausted), _) => Ok(Status::Limit),
            (Ok(()), 1) => Ok(Status::Corrected),
            (Ok(()), 0) => Ok(Status::Uncorrectable),
        }
    }
}
