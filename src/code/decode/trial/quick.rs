//! The answer of the trial without its steps.
//!
//! The ratios rebuild each strand apart from the others, and a word is accepted only if each strand
//! gives a strand of a message. So it is enough to try the 2ᵏ − 1 sets of suspects of each strand,
//! and to combine the few that pass. A strand that several sets give counts with the smallest.
//!
//! The procedure solves a single suspect from the determinant where it can. If the ratios give an
//! accepted word there, it is that same solution, so trying both changes nothing.

use super::subsets::subsets;
use super::word::{TrialDecoder, TrialFlow, WordOnTrial};
use crate::arith::Int;
use crate::code::decode::batch::{DecodedWords, decode_many};
use crate::code::decode::interface::{Decoder, Received, Status};
use crate::runtime::{Result, afford, int_bytes};

/// A strand of a message, and the fewest suspects that give it.
struct RebuiltStrand {
    entries: Vec<Int>,
    suspects: usize,
}

struct QuickTrial<'w, 'a> {
    word: WordOnTrial<'w, 'a>,
    /// What has passed, for each strand.
    passed: Vec<Vec<RebuiltStrand>>,
    /// Up to two different accepted messages.
    messages: Vec<Vec<Int>>,
}

impl QuickTrial<'_, '_> {
    fn accept(&mut self, message: Vec<Int>) {
        if self.messages.len() < 2 && !self.messages.contains(&message) {
            self.messages.push(message);
        }
    }

    /// Tries each set of `size` suspects within one strand.
    fn try_strand(&mut self, strand: usize, size: usize) -> TrialFlow {
        let (map, work) = (&self.word.code.map, self.word.strand_work());
        for indices in subsets(map.size(), size) {
            self.word.spend(work)?;
            let suspects: Vec<_> = indices.iter().map(|&i| map.position(strand, i)).collect();
            let mut image = map.strand(self.word.matrix, strand);
            for (&index, &at) in indices.iter().zip(&suspects) {
                if let Some(source) = self.word.nearest_trusted(at, &suspects) {
                    image[index] = self.word.rebuild(at, source)?;
                }
            }
            let passed = &mut self.passed[strand];
            if let Ok(entries) = self.word.test_strand(&image) {
                self.word.spend(5.0 * passed.len() as f64)?;
                if passed.iter().all(|known| known.entries != entries) {
                    let suspects = size;
                    passed.push(RebuiltStrand { entries, suspects });
                }
            }
        }
        Ok(())
    }

    /// Tries each way to follow the `chosen` strands with others that have `suspects` in all.
    fn combine(&mut self, chosen: &mut Vec<usize>, suspects: usize) -> TrialFlow {
        let (code, strand) = (self.word.code, chosen.len());
        if strand < self.passed.len() {
            for choice in 0..self.passed[strand].len() {
                self.word.spend(0.0)?;
                if let Some(left) = suspects.checked_sub(self.passed[strand][choice].suspects) {
                    chosen.push(choice);
                    self.combine(chosen, left)?;
                    chosen.pop();
                }
            }
        } else if suspects == 0 {
            self.word.spend(self.word.determinant_work())?;
            let strands = self.passed.iter().zip(chosen);
            let strands = strands.map(|(passed, choice)| passed[*choice].entries.clone());
            let message = code.map.join_strands(strands);
            if code.determinant(&message) == *self.word.determinant {
                self.accept(message);
            }
        }
        Ok(())
    }

    /// Solves each entry from the determinant, unless another strand has no message as it stands.
    fn solve_singles(&mut self) -> TrialFlow {
        let fails = |passed: &Vec<RebuiltStrand>| passed.is_empty();
        let failing: Vec<_> = (0..self.passed.len())
            .filter(|&s| fails(&self.passed[s]))
            .collect();
        for at in 0..self.word.matrix.len() {
            if failing
                .iter()
                .all(|&strand| strand == self.word.locate(at).0)
                && let Some(value) = self.word.solve(at)?
                && value.is_integer()
            {
                let mut matrix = self.word.matrix.to_vec();
                matrix[at] = value.numerator;
                self.word.spend(self.word.determinant_work())?;
                if let Ok(message) = self.word.test(&matrix) {
                    self.accept(message);
                }
            }
        }
        Ok(())
    }

    /// Decodes a word that is not clean.
    fn run(&mut self) -> TrialFlow {
        let k = self.passed.len();
        (0..k).try_for_each(|strand| self.try_strand(strand, 0))?;
        self.solve_singles()?;
        for suspects in 1..=k * (k - 1) {
            if suspects < k {
                (0..k).try_for_each(|strand| self.try_strand(strand, suspects))?;
            }
            if !self.passed.iter().any(Vec::is_empty) {
                self.combine(&mut Vec::new(), suspects)?;
            }
            if !self.messages.is_empty() {
                break;
            }
        }
        Ok(())
    }
}

impl Decoder<Received<'_>, Int> for TrialDecoder<'_> {
    fn decode_into(&mut self, word: Received, message: &mut [Int]) -> Result<Status> {
        let word = WordOnTrial::new(self, word)?;
        if let Ok(mut clean) = word.test(word.matrix) {
            message.swap_with_slice(&mut clean);
            return Ok(Status::Clean);
        }
        let mut search = QuickTrial {
            passed: (0..word.code.order()).map(|_| Vec::new()).collect(),
            messages: Vec::new(),
            word,
        };
        let ending = search.run();
        let status = search.word.status(ending, search.messages.len())?;
        if status.is_ok() {
            message.swap_with_slice(&mut search.messages[0]);
        }
        Ok(status)
    }
}

impl TrialDecoder<'_> {
    /// Decodes `word(0)` to `word(count − 1)` on all cores. A word costs about k·2ᵏ products of
    /// the inverse with a strand.
    pub fn decode_many<'w>(
        &self,
        count: usize,
        word: impl Fn(usize) -> Received<'w> + Sync,
    ) -> Result<DecodedWords<Int>> {
        let (code, entries) = (self.code, self.code.order().pow(2));
        let total: f64 = (0..count)
            .map(|i| code.map.strand_bits(word(i).matrix))
            .sum();
        let bits = total / count.max(1) as f64;
        let work = count as f64 * code.word_work(bits);
        afford((count * entries) as f64 * 1.5 * int_bytes(bits), work, "Es")?;
        decode_many(self, (count, entries), word, work)
    }
}
