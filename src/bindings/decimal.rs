//! `to_decimal`.

use pyo3::prelude::*;
use pyo3::types::PyString;

use super::call::{self, run};
use super::input;
use crate::arith::decimal;
use crate::arith::thresholds::radix::QUICK_BITS;

/// The decimal text of an integer of any length, as ``str`` would write it.
///
/// ``str`` refuses more than 4,300 digits unless it is told otherwise, and takes quadratic time
/// before Python 3.12. This takes a few long products for each doubling of the length.
///
/// >>> text = recurra.to_decimal(recurra.Recurrence.fibonacci()[10**6])
/// >>> len(text), text[:10], text[-10:]
/// (208988, '1953282128', '8242546875')
#[pyfunction]
fn to_decimal<'py>(x: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyString>> {
    let _call = call::begin(x.py())?;
    let (py, x) = (x.py(), input::int(x, "x")?);
    let format = || decimal::format_as(&x, "the decimal text of x");
    let text = if x.bits() <= QUICK_BITS {
        format()?
    } else {
        run(py, format)?
    };
    Ok(PyString::new(py, &text))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(to_decimal, module)?)
}
