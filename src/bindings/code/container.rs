//! `protect` and `restore`, and the same piece by piece for the command line.

use pyo3::prelude::*;
use pyo3::types::PyBytes;

use super::binary::PyBinaryCode;
use super::class::PyMatrixCode;
use crate::bindings::call::{self, run};
use crate::bindings::errors::decode_error;
use crate::bindings::input;
use crate::code::Parameters;
use crate::code::container::{self, CHUNK_BYTES, ContainerReader, ContainerWriter, Piece, Report};
use crate::runtime::Error;

/// Wrap bytes in a container that survives flipped bits, bursts, and lost or misplaced parts.
///
/// The container is about 5.7 times as long as the data, and about 6 kB at the least. It names its own
/// ``code``, which may be any ``MatrixCode`` that has coefficients, and a bound that is a power of
/// two. It hides nothing: anyone can ``restore`` it. For backups use par2, which adds far less.
///
/// >>> damaged = bytearray(recurra.protect(b"JOHN HAS A DOG"))
/// >>> damaged[::7] = bytes(len(damaged[::7]))
/// >>> recurra.restore(damaged)
/// b'JOHN HAS A DOG'
#[pyfunction]
#[pyo3(signature = (data, code=None))]
fn protect<'py>(
    data: &Bound<'py, PyAny>,
    code: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyBytes>> {
    let py = data.py();
    let _call = call::begin(py)?;
    let (data, code) = (input::bytes(data)?, code.map(parameters).transpose()?);
    let data = data.as_bytes();
    Ok(PyBytes::new(
        py,
        &run(py, || container::protect(data, code))?,
    ))
}

/// The data in a container of ``protect``, or a ``DecodeError``. It never gives other bytes.
///
/// The error says which bytes are ``lost``, and its ``partial`` has the rest in their places, with
/// zeros between. Input that also holds parts of another container is an error too.
///
/// >>> data = bytes(range(250)) * 400
/// >>> container = recurra.protect(data)
/// >>> try:
/// ...     recurra.restore(container[: len(container) // 2])
/// ... except recurra.DecodeError as error:
/// ...     print(error.lost, error.partial[:50_000] == data[:50_000])
/// [(50176, 100000)] True
#[pyfunction]
fn restore<'py>(data: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
    let py = data.py();
    let _call = call::begin(py)?;
    let data = input::bytes(data)?;
    let data = data.as_bytes();
    let (restored, report) = run(py, || container::restore(data))?;
    let restored = PyBytes::new(py, &restored);
    exception(&report, &restored)?.map_or(Ok(restored), |error| Err(PyErr::from_value(error)))
}

fn parameters<'a>(code: &'a Bound<'_, PyAny>) -> PyResult<&'a Parameters> {
    if let Ok(code) = code.cast::<PyBinaryCode>() {
        return Ok(code.get().binary.code().parameters());
    }
    let wrong = |_| input::wrong_type(code, "code", "a MatrixCode or a BinaryCode");
    Ok(code
        .cast::<PyMatrixCode>()
        .map_err(wrong)?
        .get()
        .0
        .parameters())
}

/// The `DecodeError` that a report calls for. Its blocks are the lost chunks within `partial`.
fn exception<'py>(
    report: &Report,
    partial: &Bound<'py, PyBytes>,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    let Some(cause) = report.complaint() else {
        return Ok(None);
    };
    let (length, size) = (partial.as_bytes().len() as u64, CHUNK_BYTES as u64);
    let chunks = report
        .lost
        .iter()
        .flat_map(|lost| lost.start / size..lost.end.min(length).div_ceil(size));
    decode_error(
        "data",
        &cause,
        chunks.collect(),
        partial,
        Some(report.ranges()),
    )
    .map(Some)
}

/// Takes a stream's state out of its object, so that an error or Ctrl-C leaves the stream closed.
fn take<T>(state: &mut Option<T>) -> PyResult<T> {
    let closed = || Error::invalid("data", "the stream has finished or failed").into();
    state.take().ok_or_else(closed)
}

/// ``protect`` piece by piece.
#[pyclass(name = "ContainerWriter", module = "recurra._native")]
struct PyWriter(Option<ContainerWriter>);

#[pymethods]
impl PyWriter {
    #[new]
    #[pyo3(signature = (code=None))]
    fn new(py: Python<'_>, code: Option<&Bound<'_, PyAny>>) -> PyResult<Self> {
        let _call = call::begin(py)?;
        let code = code.map(parameters).transpose()?;
        Ok(Self(Some(run(py, || ContainerWriter::new(code))?)))
    }

    /// Show the next piece of the data, before any is fed. After a preview of it all, the container
    /// is that of ``protect``.
    fn preview(&mut self, py: Python<'_>, data: &Bound<'_, PyAny>) -> PyResult<()> {
        let _call = call::begin(py)?;
        let (data, mut writer) = (input::bytes(data)?, take(&mut self.0)?);
        let data = data.as_bytes();
        run(py, || writer.preview(data))?;
        self.0 = Some(writer);
        Ok(())
    }

    /// Take the next piece of the data, and give what can be written of the container.
    fn feed<'py>(
        &mut self,
        py: Python<'py>,
        data: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let _call = call::begin(py)?;
        let (data, mut writer) = (input::bytes(data)?, take(&mut self.0)?);
        let (data, mut output) = (data.as_bytes(), Vec::new());
        run(py, || writer.feed(data, &mut output))?;
        self.0 = Some(writer);
        Ok(PyBytes::new(py, &output))
    }

    /// Give the rest of the container.
    fn finish<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let (writer, mut output) = (take(&mut self.0)?, Vec::new());
        run(py, || writer.finish(&mut output))?;
        Ok(PyBytes::new(py, &output))
    }
}

/// ``restore`` piece by piece. It gives pairs of an offset and verified bytes, in order.
#[pyclass(name = "ContainerReader", module = "recurra._native")]
struct PyReader {
    reader: Option<ContainerReader>,
    report: Option<Report>,
}

type PlacedBytes<'py> = Vec<(u64, Bound<'py, PyBytes>)>;

fn pairs(py: Python<'_>, pieces: Vec<Piece>) -> PlacedBytes<'_> {
    let pair = |piece: Piece| (piece.offset, PyBytes::new(py, &piece.bytes));
    pieces.into_iter().map(pair).collect()
}

impl PyReader {
    fn report(&self) -> PyResult<&Report> {
        let early = || Error::invalid("data", "the stream has not finished").into();
        self.report.as_ref().ok_or_else(early)
    }
}

#[pymethods]
impl PyReader {
    #[new]
    #[pyo3(signature = (*, measure=false))]
    fn new(measure: bool) -> Self {
        Self {
            reader: Some(if measure {
                ContainerReader::measuring()
            } else {
                ContainerReader::default()
            }),
            report: None,
        }
    }

    /// Take the next piece of the container, and give the data that is settled.
    fn feed<'py>(
        &mut self,
        py: Python<'py>,
        data: &Bound<'py, PyAny>,
    ) -> PyResult<PlacedBytes<'py>> {
        let _call = call::begin(py)?;
        let (data, mut reader) = (input::bytes(data)?, take(&mut self.reader)?);
        let data = data.as_bytes();
        let pieces = run(py, || reader.feed(data))?;
        self.reader = Some(reader);
        Ok(pairs(py, pieces))
    }

    /// Give the rest of the data.
    fn finish<'py>(&mut self, py: Python<'py>) -> PyResult<PlacedBytes<'py>> {
        let reader = take(&mut self.reader)?;
        let (pieces, report) = run(py, || reader.finish())?;
        self.report = Some(report);
        Ok(pairs(py, pieces))
    }

    /// The length of the data, after ``finish``. If its end is lost, it may be longer.
    #[getter]
    fn length(&self) -> PyResult<u64> {
        Ok(self.report()?.length)
    }

    /// After ``finish``, with ``measure=True``: the bits of the stripes that were wrong or missing,
    /// and all their bits. A stripe that lost a chunk counts whole.
    #[getter]
    fn damage(&self) -> PyResult<(u64, u64)> {
        let unmeasured = || Error::invalid("measure", "must be True for the damage to be counted");
        let damage = self.report()?.damage.ok_or_else(unmeasured)?;
        Ok((damage.wrong_bits, damage.stored_bits))
    }

    /// After ``finish``, the ``DecodeError`` of ``restore`` without its ``partial``, or ``None``.
    fn error<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        exception(self.report()?, &PyBytes::new(py, b""))
    }
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(protect, module)?)?;
    module.add_function(wrap_pyfunction!(restore, module)?)?;
    module.add_class::<PyWriter>()?;
    module.add_class::<PyReader>()
}
