//! The text of a formula, its limits, and errors that point into it.

use std::fmt::Display;

use crate::runtime::{Error, Place, Result};

/// The most characters in a formula.
const MAX_LENGTH: usize = 1_000_000;

/// The deepest nesting of brackets and exponents. It bounds every recursion over a formula.
pub const MAX_DEPTH: usize = 100;

/// The largest exponent, degree and order.
pub const MAX_DEGREE: usize = 1_000_000;

/// The reason of an error about any limit on text.
pub const BEYOND_LIMIT: &str = "formula_too_large";

/// The characters that an excerpt shows on each side of its place.
const CONTEXT: usize = 36;

#[derive(Clone, Copy)]
pub struct SourceText<'a> {
    pub text: &'a str,
    pub argument: &'static str,
}

impl<'a> SourceText<'a> {
    pub fn new(text: &'a str, argument: &'static str) -> Result<Self> {
        if text.len() > MAX_LENGTH && text.chars().nth(MAX_LENGTH).is_some() {
            let cause = format!("the text is longer than the limit of {MAX_LENGTH} characters");
            return Err(Error::invalid(argument, cause).because(BEYOND_LIMIT));
        }
        Ok(Self { text, argument })
    }

    /// An error with the place of the byte `at`, an excerpt, and a caret under that place.
    #[cold]
    pub fn error(&self, at: usize, cause: impl Display) -> Error {
        let (before, after) = self.text.split_at(at);
        let is_line_end = |c| matches!(c, '\n' | '\r');
        let has_lines = self.text.trim_end().contains(is_line_end);
        let line_ends = before.matches(is_line_end).count() - before.matches("\r\n").count();
        let line = has_lines.then_some(1 + line_ends);
        let before = before.rsplit(is_line_end).next().unwrap_or_default();
        let after = after.split(is_line_end).next().unwrap_or_default();
        let column = before.chars().count();
        let hidden = column.saturating_sub(CONTEXT);
        let cut = if hidden > 0 { "…" } else { "" };
        let left: String = cut.chars().chain(before.chars().skip(hidden)).collect();
        Error::invalid(self.argument, cause.to_string()).at(Place {
            line,
            column: column + 1,
            before: printable(&left),
            after: abridged(after),
        })
    }

    /// The error for a text with two likely readings. `cause` says how to write each.
    pub fn ambiguity(&self, at: usize, cause: impl Display) -> Error {
        self.error(at, cause).because("ambiguous_notation")
    }

    /// Gives a [`fault`] in `result` the place of the byte `at`.
    pub fn locate<T>(&self, at: usize, result: Result<T>) -> Result<T> {
        result.map_err(|error| match error.is_invalid() && error.place.is_none() {
            true => self.error(at, &error.cause).because(error.reason),
            false => error,
        })
    }
}

/// An error of a computation that knows no text. Its caller passes it to [`SourceText::locate`].
pub fn fault(cause: impl Display) -> Error {
    Error::invalid("text", cause.to_string())
}

/// The [`fault`] of a part of a formula that leaves the sequences with a linear recurrence.
pub fn no_recurrence(what: &str) -> Error {
    fault(format_args!("{what} has no linear recurrence in general")).because("no_recurrence")
}

fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// The start of `text`, for a message.
pub fn abridged(text: &str) -> String {
    match text.char_indices().nth(CONTEXT) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}
