//! The one layer that reads arguments. Each reader names the argument in its errors.

mod arrays;
mod bit_string;
mod erasures;
mod formulas;
mod matrices;
mod moduli;
mod nested;
mod rationals;
mod scalars;
mod sequences;
mod signals;
mod square_matrix;
mod terms;
mod text;
mod words;

use pyo3::prelude::*;

pub use self::arrays::int64_stack;
pub use self::bit_string::bit_string;
pub use self::erasures::erasures;
pub use self::formulas::{Constant, Formula, formula};
pub use self::matrices::{Expect, determinants, matrices};
pub use self::moduli::{checked_modulus, modulus, modulus_of};
pub use self::nested::{indices, is_collection};
pub use self::rationals::{Numbers, numbers, rational, rationals, try_rational};
pub use self::scalars::{Given, count, int, int_at_least, wrong_type};
pub use self::sequences::{for_each_item, ints};
pub use self::signals::{bit_array, real_array};
pub use self::square_matrix::{matrix_vector, nonzero_entries, square_matrix};
pub use self::terms::{indexed_terms, initial, listed_numbers, stated_offset, terms};
pub use self::text::{bytes, character, string};
pub use self::words::natural_words;
use super::{call, output};
use crate::runtime::int_bytes;

/// ``value`` as an int, for the package's Python half.
#[pyfunction]
fn read_integer<'py>(value: &Bound<'py, PyAny>, name: &str) -> PyResult<Bound<'py, PyAny>> {
    output::to_py(value.py(), &int(value, name)?)
}

/// The items of an ordered iterable that is not endless, for the package's Python half.
#[pyfunction]
fn read_items<'py>(
    values: &Bound<'py, PyAny>,
    name: &str,
    expected: &str,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let _call = call::begin(values.py())?;
    let mut items = Vec::new();
    for_each_item(values, name, expected, |_, item| {
        items.push(item.clone());
        Ok(int_bytes(0.0))
    })?;
    Ok(items)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(read_integer, module)?)?;
    module.add_function(wrap_pyfunction!(read_items, module)?)
}
