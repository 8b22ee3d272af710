//! Turning the many values of a call into the entries of an array or a list.

use pyo3::prelude::*;

use crate::arith::{Int, LimbView};
use crate::bindings::call::{LockSharing, run};
use crate::bindings::output::{Dtype, Entries};
use crate::runtime::{Error, Result, afford, metered, spend};
use crate::terms::{ExactTerms, Segment, Storage, Values, next_batch};

/// The word operations in a step from which it runs without the interpreter lock.
pub const LONG_STEP: usize = 1 << 20;

/// The word operations between two looks for Ctrl-C.
const SIGNAL_WORK: usize = 1 << 14;

/// Short terms are converted this many at a time. None is more than a limb longer than the last.
const BATCH: usize = 128;

/// The next term. A short step is not worth releasing the interpreter lock for.
#[inline(always)]
pub fn advance<'a>(py: Python<'_>, terms: &'a mut ExactTerms) -> PyResult<LimbView<'a>> {
    #[cold]
    fn unlocked<'a>(py: Python<'_>, terms: &'a mut ExactTerms) -> PyResult<LimbView<'a>> {
        run(py, || Ok(terms.advance()))
    }
    match terms.step_work() < LONG_STEP {
        true => Ok(terms.advance()),
        false => unlocked(py, terms),
    }
}

/// Appends the next `count` of `terms`, for which there is room.
pub fn append(
    py: Python<'_>,
    entries: &mut Entries,
    terms: &mut ExactTerms,
    count: usize,
) -> PyResult<()> {
    let (mut turn, mut work, mut left) = (LockSharing::default(), 0, count);
    while left > 0 {
        let step_work = terms.step_work().min(LONG_STEP);
        let mut done = 1;
        match terms.limb_stream() {
            Some(stream) if step_work < SIGNAL_WORK => {
                done = left.min(BATCH);
                spend(16 * done);
                entries.extend_from_stream(py, stream, done)?;
            }
            _ => entries.push(py, advance(py, terms)?)?,
        }
        (work, left) = (work + done * step_work, left - done);
        if work > SIGNAL_WORK {
            turn.spend(py, std::mem::take(&mut work));
            // These steps run under no meter, which only counts them.
            afford(0.0, 0.0, format_args!("a run of {count} terms"))?;
            py.check_signals()?;
        }
    }
    Ok(())
}

pub fn storage(dtype: Dtype) -> Storage {
    match dtype {
        Dtype::Object => Storage::Objects,
        _ => Storage::Words,
    }
}

/// Computes and converts the `count` values of `segments`, a batch at a time.
pub fn entries(
    py: Python<'_>,
    segments: impl IntoIterator<Item = Segment>,
    count: usize,
    dtype: Dtype,
) -> PyResult<Entries> {
    let mut entries = Entries::with_capacity(dtype, count);
    for Segment { values, reversed } in segments {
        let start = entries.count();
        match values {
            Values::Stepped(mut terms, count) => append(py, &mut entries, &mut terms, count)?,
            Values::Words(mut blocks) => {
                while entries.count() < count
                    && let Some(block) = run(py, || Ok(blocks.next()))?
                {
                    entries.extend_from_words(py, &block)?;
                }
            }
            Values::Numbers(mut numbers) => loop {
                let (batch, is_last) = run(py, || next_batch(&mut numbers))?;
                entries.extend(py, batch)?;
                if is_last {
                    break;
                }
            },
        }
        if reversed {
            entries.reverse_from(start);
        }
    }
    Ok(entries)
}

/// Runs `job`, and adds to the refusal of an exact result the `call` that gives its residues.
pub fn run_suggesting_residues<T: Send>(
    py: Python<'_>,
    modulus: Option<&Int>,
    call: &str,
    job: impl FnOnce() -> Result<T> + Send,
) -> PyResult<T> {
    let advise = |error: Error| match error.is_limit() && modulus.is_none() {
        true => (error.because("exact_too_large")).advise(&format!("for residues, use {call}")),
        false => error,
    };
    run(py, || metered(job).map_err(advise))
}
