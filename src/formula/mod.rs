//! Recurrences, generating functions, polynomials and lists of terms, as people write them.
//!
//! `syntax` has the one grammar, and turns a text into a tree. `evaluation` works a tree out, and
//! `reading` decides what a text is and joins the two. Lists and tables of terms have a reader of
//! their own, in `term_text`. Nothing is run as code. Text with two likely readings is refused,
//! with the way to write each.

mod source;

mod syntax;

mod evaluation;
mod term_text;

mod printing;
mod reading;

pub use evaluation::Supplied;
pub use printing::Notation;
pub use reading::{
    Bindings, WrittenPolynomial, generating_function, polynomial, recurrence, sequence_of,
    syntax_tree,
};
pub use source::{MAX_DEPTH, SourceText};
pub use syntax::{Clause, Expression, Iteration, Lead, Node};
pub use term_text::{ColumnChoice, TermList, TermSource, number_list, term_list};
