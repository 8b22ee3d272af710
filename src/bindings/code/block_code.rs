//! The base class of `BinaryCode` and `RecurrenceCode`.

use std::sync::Arc;

use numpy::PyArray1;
use pyo3::prelude::*;

use super::results;
use crate::bindings::call::{self, run};
use crate::bindings::input::{self, Given};
use crate::code::BlockCode;
use crate::code::decode::DecodedWords;
use crate::runtime::{Error, Result};

/// The methods that the codes on bits share.
#[pyclass(name = "BlockCode", module = "recurra._native", frozen, subclass)]
pub struct PyBlockCode(pub Arc<dyn BlockCode>);

#[pymethods]
impl PyBlockCode {
    /// The bits of a block.
    ///
    /// >>> recurra.MatrixCode((1, 1), 36).binary().length
    /// 152
    #[getter]
    fn length(&self) -> usize {
        self.0.shape().length
    }

    /// The bits of data in a block.
    ///
    /// >>> recurra.MatrixCode((1, 1), 36).binary().dimension
    /// 32
    #[getter]
    fn dimension(&self) -> usize {
        self.0.shape().dimension
    }

    /// ``dimension / length``, as a float.
    ///
    /// >>> round(recurra.MatrixCode((1, 1), 36).binary().rate, 4)
    /// 0.2105
    #[getter]
    fn rate(&self) -> f64 {
        self.dimension() as f64 / self.length() as f64
    }

    /// Turn each ``dimension`` bits of the last axis into a block of ``length`` bits.
    ///
    /// >>> binary = recurra.MatrixCode((1, 1), 2, bound=2).binary()
    /// >>> binary.encode([1, 0, 0, 1])
    /// array([0, 1, 1, 0, 1, 0, 1, 0, 1, 1, 0], dtype=uint8)
    fn encode<'py>(&self, bits: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let py = bits.py();
        let _call = call::begin(py)?;
        let (bits, shape) = input::bit_array(bits, "bits")?;
        let shape = count_blocks(shape, self.dimension(), "bits")?;
        let blocks = run(py, || self.0.encode(&bits))?;
        bit_array(py, blocks, &shape, self.length())
    }

    /// For each block, the data whose codeword differs from it in the fewest bits.
    ///
    /// With ``return_status``, also give an array with each block's ``Status``. It is
    /// ``ambiguous`` where the data is one of several that tie, and ``limit`` where it is the best
    /// that was found within the ``search`` limit.
    ///
    /// >>> binary = recurra.MatrixCode.design((1, 1)).binary()
    /// >>> blocks = binary.encode(numpy.ones(64, dtype=int))
    /// >>> blocks[:150:10] ^= 1
    /// >>> data, statuses = binary.decode(blocks, return_status=True)
    /// >>> print(data.sum(), *statuses)
    /// 64 corrected clean
    #[pyo3(
        signature = (bits, *, return_status=Given::OMITTED),
        text_signature = "($self, bits, *, return_status=False)"
    )]
    fn decode<'py>(
        &self,
        bits: &Bound<'py, PyAny>,
        return_status: Given<'_>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = bits.py();
        let _call = call::begin(py)?;
        let with_status = return_status.flag_or("return_status", false)?;
        let (bits, shape) = input::bit_array(bits, "bits")?;
        let shape = count_blocks(shape, self.length(), "bits")?;
        let batch = run(py, || self.0.decode(&bits))?;
        self.deliver(py, batch, &shape, with_status)
    }

    /// ``decode`` from log-likelihood ratios: the data whose codeword is likeliest.
    ///
    /// A positive ratio favours 0, a ratio of 0 is an erased bit, and an infinite one is certain.
    /// A codeword costs the sum of the sizes of the ratios that it goes against. Sums are compared
    /// exactly, so rounding neither makes nor breaks a tie.
    ///
    /// >>> binary = recurra.MatrixCode.design((1, 1)).binary()
    /// >>> llrs = 1.0 - 2.0 * binary.encode(numpy.ones(32, dtype=int))
    /// >>> llrs[::2] *= -0.1
    /// >>> print(binary.decode_soft(llrs).sum())
    /// 32
    #[pyo3(
        signature = (llrs, *, return_status=Given::OMITTED),
        text_signature = "($self, llrs, *, return_status=False)"
    )]
    fn decode_soft<'py>(
        &self,
        llrs: &Bound<'py, PyAny>,
        return_status: Given<'_>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = llrs.py();
        let _call = call::begin(py)?;
        let with_status = return_status.flag_or("return_status", false)?;
        let (ratios, shape) = input::real_array(llrs, "llrs")?;
        let shape = count_blocks(shape, self.length(), "llrs")?;
        let batch = run(py, || self.0.decode_soft(&ratios))?;
        self.deliver(py, batch, &shape, with_status)
    }
}

impl PyBlockCode {
    /// The data of blocks in this `shape`, alone or with their statuses.
    fn deliver<'py>(
        &self,
        py: Python<'py>,
        batch: DecodedWords<u8>,
        shape: &[usize],
        with_status: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        let data = bit_array(py, batch.messages, shape, self.dimension())?;
        if !with_status {
            return Ok(data);
        }
        let statuses = results::statuses(py, shape, &batch.statuses)?;
        Ok((data, statuses).into_pyobject(py)?.into_any())
    }
}

/// An array's `shape`, with its last axis counted in blocks of `size`.
fn count_blocks(mut shape: Vec<usize>, size: usize, name: &'static str) -> Result<Vec<usize>> {
    let last = shape.pop().unwrap_or(1);
    if !last.is_multiple_of(size) {
        let cause = format!("the last axis must hold whole blocks of {size}, got length {last}");
        return Err(Error::invalid(name, cause));
    }
    shape.push(last / size);
    Ok(shape)
}

/// The array of `bits`, for blocks of `size` in this `shape`.
pub fn bit_array<'py>(
    py: Python<'py>,
    bits: Vec<u8>,
    shape: &[usize],
    size: usize,
) -> PyResult<Bound<'py, PyAny>> {
    let (bits, mut shape) = (PyArray1::from_vec(py, bits), shape.to_vec());
    if let Some(last) = shape.last_mut() {
        *last = last.saturating_mul(size);
    }
    bits.call_method1("reshape", (shape,))
}
