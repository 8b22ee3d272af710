//! The methods of `Recurrence` that give terms.

use num_traits::Signed;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PySlice, PyString, PyTuple};
use pyo3::{IntoPyObjectExt, intern};

use super::iterator::{PyWalk, endless};
use super::values::{append, entries, run_suggesting_residues, storage};
use super::{PyRecurrence, call_modulus};
use crate::arith::Int;
use crate::bindings::call;
use crate::bindings::input;
use crate::bindings::output::{self, Dtype, Entries};
use crate::runtime::Error;
use crate::terms::{Indices, Segment};

impl PyRecurrence {
    /// The term at an index, or the array of those at a collection of indices.
    #[inline]
    fn term_or_array<'py>(
        &self,
        n: &Bound<'py, PyAny>,
        modulus: Option<&Int>,
        dtype: Dtype,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = n.py();
        match input::int(n, "n") {
            Err(error) if error.is_instance_of::<PyTypeError>(py) && input::is_collection(n)? => {
                self.array_of_terms(n, modulus, dtype)
            }
            index => self.one_term(py, index?, modulus),
        }
    }

    fn array_of_terms<'py>(
        &self,
        indices: &Bound<'py, PyAny>,
        modulus: Option<&Int>,
        dtype: Dtype,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, (indices, shape)) = (indices.py(), input::indices(indices, "n")?);
        let terms = run_suggesting_residues(py, modulus, "r.term(n, mod=...)", move || {
            self.0.terms_at(&indices, modulus, storage(dtype))
        })?;
        let reversed = false;
        let segments = (terms.parts.into_iter()).map(|values| Segment { values, reversed });
        let values = entries(py, segments, terms.count, dtype)?;
        values.gather(py, &terms.places).into_array(py, &shape)
    }

    #[inline]
    fn one_term<'py>(
        &self,
        py: Python<'py>,
        n: Int,
        modulus: Option<&Int>,
    ) -> PyResult<Bound<'py, PyAny>> {
        // From the offset on, residues are those of their lift.
        let integer = (self.0.integer()).or_else(|| self.0.modulus().map(|_| self.0.scaled()));
        let quick = integer.and_then(|integer| match modulus {
            None => integer.quick_term(&n, |term| output::limbs_to_py(py, term)),
            Some(modulus) => Some(integer.quick_residue(&n, modulus)?.into_bound_py_any(py)),
        });
        if let Some(term) = quick {
            return term;
        }
        let term = || self.0.term(&n, modulus);
        output::ratio(
            py,
            &run_suggesting_residues(py, modulus, "r.term(n, mod=...)", term)?,
        )
    }

    fn many_terms(
        &self,
        py: Python<'_>,
        indices: &Indices,
        modulus: Option<&Int>,
        dtype: Dtype,
    ) -> PyResult<Entries> {
        if let (Some(integer), None) = (self.0.integer(), modulus)
            && let Some(mut terms) = integer.quick_terms(indices)
        {
            let mut entries = Entries::with_capacity(dtype, indices.count());
            return append(py, &mut entries, &mut terms, indices.count()).map(|()| entries);
        }
        let segments =
            run_suggesting_residues(py, modulus, "r.terms(start, stop, mod=...)", || {
                self.0.terms(indices, modulus, storage(dtype))
            })?;
        entries(py, segments, indices.count(), dtype)
    }

    /// The indices of a slice. An end that is left out is the offset, on the side that has one.
    fn indices(&self, slice: &Bound<'_, PySlice>) -> PyResult<Indices> {
        let part = |name: &Bound<'_, PyString>| -> PyResult<Option<Int>> {
            let value = slice.getattr(name)?;
            (!value.is_none())
                .then(|| input::int(&value, name))
                .transpose()
        };
        let (start, stop, step) = (
            part(intern!(slice.py(), "start"))?,
            part(intern!(slice.py(), "stop"))?,
            part(intern!(slice.py(), "step"))?.unwrap_or(Int::ONE),
        );
        let missing =
            |name| Error::invalid(name, "the slice needs one, since the sequence has no end");
        let (start, stop) = if step.is_negative() {
            (
                start.ok_or_else(|| missing("start"))?,
                stop.unwrap_or_else(|| self.0.offset() - 1),
            )
        } else {
            (
                start.unwrap_or_else(|| self.0.offset().clone()),
                stop.ok_or_else(|| missing("stop"))?,
            )
        };
        Ok(Indices::new(start, &stop, step)?)
    }
}

#[pymethods]
impl PyRecurrence {
    /// The term a(n), or its residue modulo any positive ``mod``. ``r[n]`` is the same.
    ///
    /// For a sequence of residues, ``mod`` is its own modulus, or a divisor of that.
    ///
    /// Before the offset the term may be a ``Fraction``. It is an error there if the last
    /// coefficient is 0, or if the recurrence does not hold on all the initial values. A fraction
    /// has a residue if its denominator has an inverse.
    ///
    /// For a list, a range or an array of indices, the result is an array of that shape and of this
    /// ``dtype``, often found much faster than in a loop.
    ///
    /// >>> recurra.Recurrence.fibonacci().term([[10, -2], [10**18, 0]], mod=1000)
    /// array([[55, 999],
    ///        [875, 0]], dtype=object)
    /// >>> recurra.Recurrence.fibonacci().term(10**18, mod=10**9 + 7)
    /// 209783453
    /// >>> recurra.Recurrence((1, 2)).term(-3)
    /// Fraction(3, 8)
    #[pyo3(
        signature = (n, r#mod=None, *, dtype=None),
        text_signature = "($self, n, mod=None, *, dtype='object')"
    )]
    fn term<'py>(
        &self,
        n: &Bound<'py, PyAny>,
        r#mod: Option<&Bound<'py, PyAny>>,
        dtype: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let _call = call::begin(n.py())?;
        let given = call_modulus(r#mod)?;
        let modulus = self.0.modulus_for(given.as_ref())?;
        self.term_or_array(n, modulus, Dtype::read_modulo(dtype, modulus)?)
    }

    /// The array of a(start), …, a(stop − 1), exact or modulo ``mod``.
    ///
    /// ``dtype=numpy.int64`` raises ``OverflowError`` where a term doesn't fit. With a modulus,
    /// ``dtype`` may be any integer type that holds all its residues.
    ///
    /// >>> recurra.Recurrence.fibonacci().terms(-2, 6)
    /// array([-1, 1, 0, 1, 1, 2, 3, 5], dtype=object)
    #[pyo3(
        signature = (start, stop, r#mod=None, dtype=None),
        text_signature = "($self, start, stop, mod=None, dtype='object')"
    )]
    fn terms<'py>(
        &self,
        start: &Bound<'py, PyAny>,
        stop: &Bound<'py, PyAny>,
        r#mod: Option<&Bound<'py, PyAny>>,
        dtype: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = start.py();
        let _call = call::begin(py)?;

        let indices = Indices::new(
            input::int(start, "start")?,
            &input::int(stop, "stop")?,
            Int::ONE,
        )?;
        let given = call_modulus(r#mod)?;
        let modulus = self.0.modulus_for(given.as_ref())?;
        let dtype = Dtype::read_modulo(dtype, modulus)?;
        if let Some(bits) = self.register_run(py, &indices, modulus, dtype)? {
            return Ok(bits);
        }
        let entries = self.many_terms(py, &indices, modulus, dtype)?;
        entries.into_array(py, &[indices.count()])
    }

    fn __getitem__<'py>(&self, index: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let py = index.py();
        let _call = call::begin(py)?;

        if index.is_instance_of::<PyTuple>() {
            // To NumPy, r[i, j] is one entry of a table.
            let expected = "an integer, a slice, or a list or an array of integers";
            return Err(input::wrong_type(index, "n", expected));
        } else if !index.is_exact_instance_of::<PySlice>() {
            return self.term_or_array(index, self.0.modulus(), Dtype::Object);
        }
        self.many_terms(
            py,
            &self.indices(index.cast()?)?,
            self.0.modulus(),
            Dtype::Object,
        )?
        .into_list(py)
    }

    fn __iter__(&self) -> PyResult<PyWalk> {
        PyWalk::new(&self.0)
    }

    fn __length_hint__(&self) -> PyResult<usize> {
        Err(endless())
    }

    fn __contains__(&self, _value: &Bound<'_, PyAny>) -> PyResult<bool> {
        let message =
            "'in' might never end on an endless sequence; search a slice such as r[0:100]";
        Err(PyTypeError::new_err(message))
    }
}
