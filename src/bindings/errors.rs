//! The one conversion from the crate's errors to Python exceptions.

use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyBytes};

use super::{call, settings};
use crate::runtime::{Error, Kind};

const ERRORS: &str = "recurra._errors";

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        Python::attach(|py| {
            let advised = with_advice_to_raise_the_limit(py, error);
            advised.map_or_else(|failure| failure, |error| exception(py, error))
        })
    }
}

/// Says how to raise the limit that refused a call, if some machine could then make the call.
fn with_advice_to_raise_the_limit(py: Python<'_>, error: Error) -> PyResult<Error> {
    match error.kind {
        Kind::Limit { limit, size, .. } if limit.is_within_reach(size) => {
            let is_local = settings::local_changes(py)?.has(limit);
            let (function, name) = (if is_local { "limits" } else { "set_limits" }, limit.name());
            Ok(error.advise(&format!("raise it with recurra.{function}({name}=...)")))
        }
        _ => Ok(error),
    }
}

/// The exception for `error`, with its message as it is.
pub fn exception(py: Python<'_>, error: Error) -> PyErr {
    with_its_parts(py, error).map_or_else(|failure| failure, PyErr::from_value)
}

fn with_its_parts(py: Python<'_>, error: Error) -> PyResult<Bound<'_, PyAny>> {
    let error = match error.reason {
        "has_modulus" => error.advise("lift() gives the recurrence over the integers"),
        _ => error,
    };
    let (message, problem, details) = (error.to_string(), error.problem(), error.into_details());
    let value = match details.kind {
        Kind::Invalid { argument } => call::python(py, ERRORS, "InvalidInput", (message, argument)),
        Kind::Decrypt { block } => call::python(py, ERRORS, "DecryptError", (message, block)),
        Kind::Decode { blocks, partial } => {
            let fields = (message, blocks, PyBytes::new(py, &partial));
            call::python(py, ERRORS, "DecodeError", fields)
        }
        Kind::Limit {
            limit,
            size,
            allowed,
        } => {
            let fields = (message, limit.name(), size, allowed);
            call::python(py, ERRORS, "LimitError", fields)
        }
    }?;
    value.setattr("problem", problem)?;
    value.setattr("cause", details.cause)?;
    value.setattr("reason", details.reason)?;
    value.setattr("values", details.values.into_py_dict(py)?)?;
    if let Some(place) = details.place {
        let fields = (place.line, place.column, place.before, place.after);
        value.setattr("place", call::python(py, ERRORS, "Place", fields)?)?;
    }
    Ok(value)
}

/// The `DecodeError` about the argument `name`, with its `blocks`, any `partial`, and what is `lost`.
pub fn decode_error<'py>(
    name: &str,
    cause: &str,
    blocks: Vec<u64>,
    partial: &Bound<'py, PyAny>,
    lost: Option<Vec<(u64, Option<u64>)>>,
) -> PyResult<Bound<'py, PyAny>> {
    let fields = (format!("{name}: {cause}"), blocks, partial, lost);
    let error = call::python(partial.py(), ERRORS, "DecodeError", fields)?;
    error.setattr("cause", cause)?;
    Ok(error)
}

/// The `InvalidInput` for an argument whose name is known only at run time.
pub fn invalid_input(py: Python<'_>, message: String, argument: &str) -> PyErr {
    let value = call::python(py, ERRORS, "InvalidInput", (message, argument));
    value.map_or_else(|failure| failure, PyErr::from_value)
}
