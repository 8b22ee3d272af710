//! The `FibonacciCode` class.

use std::hash::{Hash, Hasher};

use numpy::{PyArray1, PyArrayMethods};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyType};

use super::call::{self, run};
use super::errors;
use super::input::{self, Given};
use super::output::{Dtype, Entries};
use crate::arith::BitString;
use crate::arith::limbs::with_view;
use crate::numeration::{DecodedNumbers, FibonacciCode, small_int_bytes};
use crate::runtime::afford;

/// The Fibonacci code of an ``order`` m ≥ 2, for integers from 1, of any size.
///
/// Each word ends at its first m ones in a row, so words need no separator, and a flipped bit
/// spoils only the words near it. Small numbers get short words.
///
/// >>> code = recurra.FibonacciCode()
/// >>> ["".join(map(str, code.encode([n]))) for n in range(1, 6)]
/// ['11', '011', '0011', '1011', '00011']
/// >>> code.decode("11 1011 011").tolist()
/// [1, 4, 2]
#[pyclass(name = "FibonacciCode", module = "recurra", frozen, eq, hash)]
struct PyFibonacciCode(FibonacciCode);

impl PartialEq for PyFibonacciCode {
    fn eq(&self, other: &Self) -> bool {
        self.order() == other.order()
    }
}

impl Hash for PyFibonacciCode {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.order().hash(state);
    }
}

fn array(py: Python<'_>, found: DecodedNumbers, dtype: Dtype) -> PyResult<Bound<'_, PyAny>> {
    let shape = [found.small.len()];
    if dtype == Dtype::Int64 && found.large.is_empty() {
        // The numbers are below 2⁶³, and stay in the memory that they have.
        let words = found.small.into_iter().map(|n| n as i64);
        return Entries::Words(words.collect()).into_array(py, &shape);
    }
    let mut entries = Entries::with_capacity(dtype, shape[0]);
    let mut large = found.large.iter();
    for small in found.small.split(|&n| n == 0) {
        entries.extend_from_words(py, small)?;
        if let Some(n) = large.next() {
            with_view(n, |n| entries.push(py, n))?;
        }
    }
    entries.into_array(py, &shape)
}

impl PyFibonacciCode {
    /// The numbers of the argument `name`, which may end in up to `padding` zeros.
    fn numbers<'py>(
        &self,
        py: Python<'py>,
        (name, stream): (&str, BitString),
        padding: usize,
        dtype: Dtype,
    ) -> PyResult<Bound<'py, PyAny>> {
        let found = run(py, || self.0.decode(&stream))?;
        let (count, start) = (found.small.len(), found.end);
        if dtype == Dtype::Object {
            let bytes = count as f64 * small_int_bytes(f64::INFINITY);
            afford(bytes, count as f64, format_args!("decoding {name}"))?;
        }
        let numbers = array(py, found, dtype)?;
        if stream.len() - start <= padding && stream.window(start) == 0 {
            return Ok(numbers);
        }
        let cause = format!("ends inside word {count}, which starts at bit {start}");
        let error = errors::decode_error(name, &cause, vec![count as u64], &numbers, None)?;
        Err(PyErr::from_value(error))
    }
}

#[pymethods]
impl PyFibonacciCode {
    #[new]
    #[pyo3(signature = (order=Given::OMITTED), text_signature = "(order=2)")]
    fn new(py: Python<'_>, order: Given<'_>) -> PyResult<Self> {
        let _call = call::begin(py)?;
        let order = order.int_or("order", 2.into())?.into_pyobject(py)?;
        Ok(Self(FibonacciCode::new(input::count(&order, "order", 2)?)?))
    }

    /// The number of ones that end each word.
    ///
    /// >>> recurra.FibonacciCode(3).order
    /// 3
    #[getter]
    fn order(&self) -> usize {
        self.0.order()
    }

    /// The words of ``numbers``, one after another, as an array of 0s and 1s of type ``uint8``.
    ///
    /// >>> recurra.FibonacciCode(3).encode([1, 4])
    /// array([1, 1, 1, 1, 0, 1, 1, 1], dtype=uint8)
    fn encode<'py>(&self, numbers: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyArray1<u8>>> {
        let py = numbers.py();
        let _call = call::begin(py)?;
        let numbers = input::ints(numbers, "numbers")?;
        let stream = run(py, move || self.0.encode(&numbers, 1.0))?;
        let bits = PyArray1::zeros(py, stream.len(), false);
        stream.unpack(bits.try_readwrite()?.as_slice_mut()?);
        Ok(bits)
    }

    /// The array of the numbers in ``bits``: a sequence of 0s and 1s, or a str of them.
    ///
    /// It holds Python ints, unless ``dtype`` is ``numpy.int64``. If the bits end inside a word,
    /// the ``DecodeError`` has the numbers before it as ``partial``.
    ///
    /// >>> recurra.FibonacciCode(3).decode([1, 1, 1, 1, 0, 1, 1, 1])
    /// array([1, 4], dtype=object)
    #[pyo3(signature = (bits, *, dtype=None), text_signature = "($self, bits, *, dtype='object')")]
    fn decode<'py>(
        &self,
        bits: &Bound<'py, PyAny>,
        dtype: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let _call = call::begin(bits.py())?;
        let stream = ("bits", input::bit_string(bits, "bits")?);
        self.numbers(bits.py(), stream, 0, Dtype::read(dtype)?)
    }

    /// The bits of ``encode``, packed with the most significant first, and padded with zeros.
    ///
    /// >>> recurra.FibonacciCode().encode_bytes([1, 4, 2]).hex()
    /// 'ed80'
    fn encode_bytes<'py>(&self, numbers: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
        let py = numbers.py();
        let _call = call::begin(py)?;
        let numbers = input::ints(numbers, "numbers")?;
        let bytes = run(py, move || Ok(self.0.encode(&numbers, 0.25)?.to_bytes()))?;
        Ok(PyBytes::new(py, &bytes))
    }

    /// Undo ``encode_bytes``. The result and the errors are those of ``decode``.
    ///
    /// >>> recurra.FibonacciCode().decode_bytes(bytes.fromhex("ed80")).tolist()
    /// [1, 4, 2]
    #[pyo3(signature = (data, *, dtype=None), text_signature = "($self, data, *, dtype='object')")]
    fn decode_bytes<'py>(
        &self,
        data: &Bound<'py, PyAny>,
        dtype: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let _call = call::begin(data.py())?;
        let stream = (
            "data",
            BitString::from_bytes(input::bytes(data)?.as_bytes()),
        );
        self.numbers(data.py(), stream, 7, Dtype::read(dtype)?)
    }

    fn __repr__(&self) -> String {
        format!("FibonacciCode(order={})", self.order())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (usize,)) {
        (py.get_type::<Self>(), (self.order(),))
    }
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<PyFibonacciCode>()
}
