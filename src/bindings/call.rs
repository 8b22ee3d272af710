//! The course of a call: its limits, its long work without the interpreter lock, Ctrl-C, and the
//! Python code that it calls.

use std::cell::Cell;

use pyo3::call::PyCallArgs;
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

use super::settings;
use super::shutdown::{self, Visit};
use crate::runtime::{LimitScope, Limits, Result, watched};

thread_local! {
    /// What a signal handler raised, on its way past the Rust frames.
    static RAISED: Cell<Option<PyErr>> = const { Cell::new(None) };
}

fn signalled() -> bool {
    let raised = Python::try_attach(|py| py.check_signals().err()).flatten();
    raised.map(|error| RAISED.set(Some(error))).is_some()
}

/// Begins a call: reads its limits and starts its meter, until the result is dropped. It is the first line of
/// every method that does more than one [`run`].
#[inline(always)]
pub fn begin(py: Python<'_>) -> PyResult<(LimitScope, Visit<'_>)> {
    let visit = shutdown::visit(py);
    Ok((settings::limits(py)?.begin(), visit))
}

/// Calls a function or a class of the package's Python half.
pub fn python<'py>(
    py: Python<'py>,
    module: &str,
    name: &str,
    arguments: impl PyCallArgs<'py>,
) -> PyResult<Bound<'py, PyAny>> {
    let _visit = shutdown::visit(py);
    py.import(module)?.call_method1(name, arguments)
}

/// Runs `call` with the interpreter lock released. Its checkpoints run Python's signal handlers.
pub fn run<T: Send>(py: Python<'_>, call: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
    let _limits = Limits::current().map_or_else(|| begin(py).map(Some), |_| Ok(None))?;
    match shutdown::detach(py, || watched(signalled, call)) {
        Ok(result) => Ok(result?),
        Err(_) => Err(RAISED
            .take()
            .unwrap_or_else(|| PyKeyboardInterrupt::new_err(()))),
    }
}

/// Lets other Python threads run during a loop that needs the interpreter lock for every round.
#[derive(Default)]
pub struct LockSharing(usize);

impl LockSharing {
    /// Counts `work` word operations, and offers the lock after some milliseconds of them.
    #[inline]
    pub fn spend(&mut self, py: Python<'_>, work: usize) {
        self.0 += work;
        if self.0 > 1 << 24 {
            self.0 = 0;
            shutdown::detach(py, || ());
        }
    }
}
