//! The limits of the running call, and the check of a request before it starts.

use std::cell::Cell;
use std::fmt::Display;
use std::marker::PhantomData;

use super::error::{Error, Kind, Result};
use super::resource::Limit;
use super::tally::{Tally, usage};

/// A value for each limit, in the order of [`Limit::ALL`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits(pub [u64; 5]);

thread_local! {
    /// The limits of the call that this thread works for.
    static CURRENT: Cell<Option<Limits>> = const { Cell::new(None) };
}

/// Keeps some limits in force on this thread, until it is dropped.
#[must_use]
pub struct LimitScope {
    outer: Option<Limits>,
    /// The tally of an enclosing call, such as one whose callback calls us.
    suspended: Option<Tally>,
    /// A scope must end on the thread where it began.
    _thread: PhantomData<*const ()>,
}

impl Drop for LimitScope {
    #[inline]
    fn drop(&mut self) {
        CURRENT.set(self.outer);
        if let Some(tally) = self.suspended.take() {
            Tally::replace(tally);
        }
    }
}

impl Limits {
    pub const DEFAULT: Self = Self([1 << 30, 1_000_000_000_000, 1_000_000, 1_000_000, 10_000_000]);

    /// The limits of the running call, if one has begun.
    #[inline]
    pub fn current() -> Option<Self> {
        CURRENT.get()
    }

    pub fn with(mut self, limit: Limit, value: u64) -> Self {
        self.0[limit as usize] = value.min(limit.ceiling());
        self
    }

    /// Begins a call under these limits, with its meter at zero.
    #[inline]
    pub fn begin(self) -> LimitScope {
        let mut scope = self.enter();
        scope.suspended = Some(Tally::replace(Tally::default()));
        scope
    }

    /// Goes on with the running call under these limits.
    #[inline]
    pub fn enter(self) -> LimitScope {
        LimitScope {
            outer: CURRENT.replace(Some(self)),
            suspended: None,
            _thread: PhantomData,
        }
    }
}

impl Limit {
    /// This limit's value for the running call.
    #[inline]
    pub fn get(self) -> u64 {
        CURRENT.get().unwrap_or(Limits::DEFAULT).0[self as usize]
    }

    /// Refuses `size` units if they are above the limit. `what` is a noun phrase that names the
    /// argument at fault, and is formatted only on refusal.
    #[inline]
    pub fn check(self, size: f64, what: impl Display) -> Result<()> {
        if size <= self.get() as f64 {
            Ok(())
        } else {
            Err(self.exceeded(size, what))
        }
    }

    /// The error for a call that needs `size` units.
    #[cold]
    pub fn exceeded(self, size: f64, what: impl Display) -> Error {
        let (allowed, limit) = (self.get(), self);
        let (name, unit, most) = (self.name(), self.unit(), rounded(allowed as f64));
        let needed = if !size.is_finite() {
            "more than 1e308".to_owned()
        } else if size <= 1.1 * allowed as f64 + 1.0 {
            format!("more than {most}")
        } else {
            format!("at least {}", rounded(size))
        };
        let need = format!("{needed} {unit}, and the {name} limit is {most}");
        let kind = Kind::Limit {
            limit,
            size,
            allowed,
        };
        Error::new(kind, format!("{what} needs {need}")).with("need", need)
    }
}

fn rounded(size: f64) -> String {
    if size < 1e7 {
        format!("{size:.0}")
    } else {
        format!("{size:.2e}")
    }
}

/// Refuses at once a job that can't fit what is left of the limits. `bytes` is the size of its
/// result, and `work` a floor under its word operations. The meter sees to the rest.
#[inline]
pub fn afford(bytes: f64, work: f64, what: impl Display) -> Result<()> {
    let used = usage();
    Limit::Memory.check(used.bytes.max(0) as f64 + bytes, &what)?;
    Limit::Work.check(used.work as f64 + work, &what)
}

/// The bytes that an integer of `bits` bits takes, once here and once as a Python int.
pub fn int_bytes(bits: f64) -> f64 {
    80.0 + bits * 0.27
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_refusal_names_the_size_and_the_limit() {
        let message = afford(3e12, 0.0, "the term").unwrap_err().to_string();
        assert!(message.starts_with("the term needs at least 3.00e12 bytes"));
        assert!(message.contains("the memory limit is 1.07e9"));
    }

    #[test]
    fn limits_hold_for_a_scope_on_one_thread() {
        {
            let _call = Limits::DEFAULT.with(Limit::Work, 5).begin();
            assert!(afford(0.0, 6.0, "x").is_err());
            let elsewhere = std::thread::spawn(|| afford(0.0, 6.0, "x"));
            assert!(elsewhere.join().unwrap().is_ok());
        }
        assert!(afford(0.0, 6.0, "x").is_ok());
    }

    #[test]
    fn sizes_that_are_not_finite_are_refused() {
        assert!(afford(f64::NAN, 0.0, "x").is_err());
        assert!(afford(0.0, f64::INFINITY, "x").is_err());
        assert!(afford(1e9, 9e11, "x").is_ok());
    }
}
