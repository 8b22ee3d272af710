//! Arrays and lists of values that are converted as they are computed.

use numpy::{PyArray1, PyArrayMethods};
use pyo3::prelude::*;

use super::containers::{Dtype, does_not_fit, object_array, word};
use super::int::limbs_to_py;
use super::ratio::ratio;
use crate::arith::limbs::with_view;
use crate::arith::{LimbView, Ratio, brief};
use crate::bindings::call::LockSharing;
use crate::terms::LimbStream;

/// The entries of an array or a list.
pub enum Entries {
    Objects(Vec<Py<PyAny>>),
    Words(Vec<i64>),
    /// Residues, and the name of the integer type that they are to have.
    Residues(Vec<u64>, &'static str),
}

impl Entries {
    /// Room for `count` entries, whose cost has been checked.
    pub fn with_capacity(dtype: Dtype, count: usize) -> Self {
        match dtype {
            Dtype::Object => Self::Objects(Vec::with_capacity(count)),
            Dtype::Int64 => Self::Words(Vec::with_capacity(count)),
            Dtype::Residues(name) => Self::Residues(Vec::with_capacity(count), name),
        }
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Objects(objects) => objects.len(),
            Self::Words(words) => words.len(),
            Self::Residues(residues, _) => residues.len(),
        }
    }

    #[inline(always)]
    pub fn push(&mut self, py: Python<'_>, n: LimbView) -> PyResult<()> {
        match self {
            Self::Objects(objects) => objects.push(limbs_to_py(py, n)?.unbind()),
            Self::Words(words) => {
                words.push(n.to_i64().ok_or_else(|| does_not_fit(brief(&n.into())))?);
            }
            Self::Residues(residues, _) => residues.push(*n.magnitude().first().unwrap_or(&0)),
        }
        Ok(())
    }

    /// Appends the next `count` terms of `stream`. The commonest case gets a loop of its own.
    pub fn extend_from_stream(
        &mut self,
        py: Python<'_>,
        stream: &mut LimbStream,
        count: usize,
    ) -> PyResult<()> {
        let Self::Objects(objects) = self else {
            return (0..count).try_for_each(|_| self.push(py, stream.advance()));
        };
        for _ in 0..count {
            objects.push(limbs_to_py(py, stream.advance())?.unbind());
        }
        Ok(())
    }

    pub fn extend(&mut self, py: Python<'_>, values: Vec<Ratio>) -> PyResult<()> {
        let mut turn = LockSharing::default();
        for value in values {
            turn.spend(py, 64 + value.numerator.iter_u64_digits().len());
            py.check_signals()?;
            match self {
                Self::Objects(objects) => objects.push(ratio(py, &value)?.unbind()),
                Self::Residues(..) => with_view(&value.numerator, |n| self.push(py, n))?,
                Self::Words(words) if value.is_integer() => words.push(word(&value.numerator)?),
                Self::Words(_) => {
                    let (above, below) = (brief(&value.numerator), brief(&value.denominator));
                    return Err(does_not_fit(format_args!("{above}/{below}")));
                }
            }
        }
        Ok(())
    }

    pub fn extend_from_words(&mut self, py: Python<'_>, values: &[u64]) -> PyResult<()> {
        match self {
            Self::Objects(objects) => {
                for value in values {
                    objects.push(value.into_pyobject(py)?.into_any().unbind());
                }
            }
            Self::Words(words) => {
                for &value in values {
                    words.push(value.try_into().map_err(|_| does_not_fit(value))?);
                }
            }
            Self::Residues(residues, _) => residues.extend_from_slice(values),
        }
        py.check_signals()
    }

    /// Reverses the order of the entries from `start` on.
    pub fn reverse_from(&mut self, start: usize) {
        match self {
            Self::Objects(objects) => objects[start..].reverse(),
            Self::Words(words) => words[start..].reverse(),
            Self::Residues(residues, _) => residues[start..].reverse(),
        }
    }

    /// The entries at `places`, which may repeat.
    pub fn gather(self, py: Python<'_>, places: &[usize]) -> Self {
        if places.iter().copied().eq(0..self.count()) {
            return self;
        }
        match self {
            Self::Objects(all) => {
                Self::Objects(places.iter().map(|&i| all[i].clone_ref(py)).collect())
            }
            Self::Words(all) => Self::Words(places.iter().map(|&i| all[i]).collect()),
            Self::Residues(all, name) => {
                Self::Residues(places.iter().map(|&i| all[i]).collect(), name)
            }
        }
    }

    pub fn into_array<'py>(self, py: Python<'py>, shape: &[usize]) -> PyResult<Bound<'py, PyAny>> {
        match self {
            Self::Objects(objects) => object_array(py, shape, objects),
            Self::Words(words) => Ok(PyArray1::from_vec(py, words).reshape(shape)?.into_any()),
            Self::Residues(residues, name) => {
                (PyArray1::from_vec(py, residues).reshape(shape)?).call_method1("astype", (name,))
            }
        }
    }

    pub fn into_list(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        match self {
            Self::Objects(objects) => objects.into_pyobject(py),
            Self::Words(words) => words.into_pyobject(py),
            Self::Residues(residues, _) => residues.into_pyobject(py),
        }
    }
}
