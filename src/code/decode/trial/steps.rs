//! The procedure to the letter, with a record of each hypothesis.

use std::collections::HashMap;

use super::subsets::subsets;
use super::word::{TrialDecoder, TrialFlow, TrialOutcome, Verdict, WordOnTrial};
use crate::arith::{Int, Ratio};
use crate::code::decode::MAX_CANDIDATES;
use crate::code::decode::interface::{Received, Status};
use crate::runtime::{Limit, Result};

/// The bytes that a step takes, here and as an object of the caller's: in all, and for each suspect.
const STEP_BYTES: [f64; 2] = [320.0, 32.0];

/// The operations in keeping a step and handing it over.
const STEP_WORK: f64 = 2000.0;

/// One hypothesis: that the `suspects`, and no other entries, are wrong.
pub struct Hypothesis {
    /// Positions in the word, in order.
    pub suspects: Vec<usize>,
    /// Where [`TrialLog::values`] has what each suspect became. It is empty if the step was skipped.
    pub rebuilt: Vec<usize>,
    /// Whether the suspect was solved from the determinant, and not rebuilt from a ratio.
    pub solved: bool,
    pub verdict: Verdict,
}

/// A word's decoding by trial.
pub struct TrialLog {
    pub status: Status,
    /// The different messages that were accepted, up to [`MAX_CANDIDATES`].
    pub messages: Vec<Vec<Int>>,
    /// The first step suspects nothing.
    pub steps: Vec<Hypothesis>,
    /// The rebuilt entries, which steps share.
    pub values: Vec<Ratio>,
}

/// A trial under way.
struct Recorder<'w, 'a> {
    word: WordOnTrial<'w, 'a>,
    trial: TrialLog,
    /// Where `trial.values` has an entry that was rebuilt from another, by their positions.
    known: HashMap<(usize, usize), usize>,
    bytes: f64,
}

impl Recorder<'_, '_> {
    fn record(&mut self, mut step: Hypothesis, tested: TrialOutcome) -> Result<()> {
        self.bytes += STEP_BYTES[0] + STEP_BYTES[1] * step.suspects.len() as f64;
        Limit::Memory.check(self.bytes, "E: the steps of the trial")?;
        let messages = &mut self.trial.messages;
        match tested {
            Err(verdict) => step.verdict = verdict,
            Ok(message) if messages.len() == MAX_CANDIDATES || messages.contains(&message) => {}
            Ok(message) => messages.push(message),
        }
        self.trial.steps.push(step);
        Ok(())
    }

    /// Rebuilds and tests the suspects of `step`, and notes there what they became.
    fn judge(&mut self, step: &mut Hypothesis) -> TrialFlow<TrialOutcome> {
        let (word, values) = (&mut self.word, &mut self.trial.values);
        let mut matrix = word.matrix.to_vec();
        if let [at] = step.suspects[..]
            && let Some(value) = word.solve(at)?
        {
            let is_whole = value.is_integer();
            matrix[at] = value.numerator.clone();
            (step.solved, step.rebuilt) = (true, vec![values.len()]);
            values.push(value);
            return Ok(match is_whole {
                true => word.test(&matrix),
                false => Err(Verdict::FractionalEntry),
            });
        }
        let source = |&at: &usize| word.nearest_trusted(at, &step.suspects);
        let Some(sources) = step.suspects.iter().map(source).collect::<Option<Vec<_>>>() else {
            return Ok(Err(Verdict::Skipped));
        };
        for (&at, source) in step.suspects.iter().zip(sources) {
            matrix[at] = word.rebuild(at, source)?;
            step.rebuilt
                .push(*self.known.entry((at, source)).or_insert_with(|| {
                    values.push(matrix[at].clone().into());
                    values.len() - 1
                }));
        }
        Ok(word.test(&matrix))
    }

    /// Tries ever more suspects, until some number of them gives accepted words.
    fn run(&mut self) -> TrialFlow {
        let entries = self.word.matrix.len();
        let work = STEP_WORK + self.word.determinant_work();
        for size in 0..entries {
            for suspects in subsets(entries, size) {
                if size > 0 {
                    self.word.spend(work)?;
                }
                let mut step = Hypothesis {
                    suspects,
                    rebuilt: Vec::new(),
                    solved: false,
                    verdict: Verdict::Accepted,
                };
                let tested = self.judge(&mut step)?;
                self.record(step, tested)?;
            }
            if !self.trial.messages.is_empty() {
                break;
            }
        }
        Ok(())
    }
}

impl TrialDecoder<'_> {
    /// Decodes one word. Each of up to 2^(k²) − 1 steps costs a determinant.
    pub fn decode(&mut self, word: Received) -> Result<TrialLog> {
        let mut recorder = Recorder {
            word: WordOnTrial::new(self, word)?,
            trial: TrialLog {
                status: Status::Clean,
                messages: Vec::new(),
                steps: Vec::new(),
                values: Vec::new(),
            },
            known: HashMap::new(),
            bytes: 0.0,
        };
        let ending = recorder.run();
        let Recorder {
            word, mut trial, ..
        } = recorder;
        let status = word.status(ending, trial.messages.len())?;
        if trial.steps[0].verdict != Verdict::Accepted {
            trial.status = status;
        }
        if status == Status::Limit {
            trial.messages.clear();
        }
        Ok(trial)
    }
}
