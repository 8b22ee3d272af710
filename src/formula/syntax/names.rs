//! Which names are letters and which are called: `n(n+1)` is a product, and `a(n+1)` a term.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::lexer::{Symbol, Token};
use super::words::Relation;

pub struct Names<'a> {
    /// The names that stand without an index somewhere, and are not known to be sequences.
    letters: BTreeSet<Cow<'a, str>>,
    called: BTreeSet<Cow<'a, str>>,
    sequences: &'a [&'a str],
}

fn has_index(tokens: &[Token<'_>]) -> bool {
    match tokens {
        [_, open, word, ..] if (open.kind, word.kind) == (Symbol::Open('('), Symbol::Mod) => false,
        [name, next, ..] if next.kind == Symbol::Number => name.touches(next),
        [_, next, ..] => matches!(
            next.kind,
            Symbol::Open('(' | '[' | '{') | Symbol::Underscore
        ),
        _ => false,
    }
}

/// The number of tokens in an exponent that is one number, as in `^2` and `^{2}`.
pub fn plain_exponent(tokens: &[Token<'_>]) -> Option<usize> {
    use Symbol::{Caret, Close, Number, Open};
    let starts = |kinds: &[Symbol]| tokens.iter().take(kinds.len()).map(|t| &t.kind).eq(kinds);
    let forms: [&[Symbol]; 2] = [&[Caret, Number], &[Caret, Open('{'), Number, Close('{')]];
    forms.into_iter().find(|form| starts(form)).map(<[_]>::len)
}

/// Whether `tokens` start as `P(n) =` does, and not as `n(n+1) =`.
fn is_head(tokens: &[Token<'_>]) -> bool {
    let mut inside = tokens.iter().skip(1).take(16);
    let end = inside.find(|t| matches!(t.kind, Symbol::Close(_)) || t.text == tokens[0].text);
    end.is_some_and(|end| end.kind != Symbol::Name)
        && inside
            .next()
            .is_some_and(|t| t.kind == Symbol::Relation(Relation::Equal))
}

impl<'a> Names<'a> {
    pub fn find(tokens: &[Token<'a>], sequences: &'a [&'a str]) -> Self {
        let (mut letters, mut called) = (BTreeSet::new(), BTreeSet::new());
        let mut heads = BTreeSet::new();
        for (i, token) in tokens
            .iter()
            .enumerate()
            .filter(|t| t.1.kind == Symbol::Name)
        {
            let (name, rest) = (token.name(), &tokens[i..]);
            let after_exponent = plain_exponent(&rest[1..]).and_then(|length| rest.get(1 + length));
            // In `F^2_n` and `F^2(n)` the index comes after the exponent.
            let has_late_index = after_exponent.is_some_and(|next| {
                next.kind == Symbol::Underscore
                    || next.kind == Symbol::Open('(') && matches!(&*name, "F" | "L")
            });
            if !has_index(rest) && !has_late_index {
                letters.insert(name);
            } else if (i == 0 || tokens[i - 1].kind.separates()) && is_head(rest) {
                heads.insert(name);
            } else {
                called.insert(name);
            }
        }
        letters.retain(|name| !heads.contains(name) && !sequences.contains(&&**name));
        called.append(&mut heads);
        Self {
            letters,
            called,
            sequences,
        }
    }

    pub fn is_letter(&self, name: &str) -> bool {
        self.letters.contains(name)
    }

    /// Whether an index may follow an exponent of `name`, as in `F^2(n)`.
    pub fn is_sequence(&self, name: &str) -> bool {
        !self.is_letter(name) && (matches!(name, "F" | "L") || self.sequences.contains(&name))
    }

    /// Whether the name that starts `tokens` is two of the text's own letters, as `mn` and `nF` may be.
    fn is_pair(&self, tokens: &[Token<'_>]) -> bool {
        let text = tokens[0].text;
        if tokens[0].kind != Symbol::Name || text.len() != 2 || !text.is_ascii() {
            return false;
        }
        let (first, last) = text.split_at(1);
        let is_called = has_index(tokens) && (self.is_sequence(last) || self.called.contains(last));
        !matches!(text, "in" | "is" | "pi")
            && !self.sequences.contains(&text)
            && !is_head(tokens)
            && self.is_letter(first)
            && (is_called || self.is_letter(last))
    }

    /// `tokens`, with each such name as two.
    pub fn separate<'t>(&self, tokens: &'t [Token<'a>]) -> Cow<'t, [Token<'a>]> {
        if tokens
            .iter()
            .all(|t| t.kind != Symbol::Name || t.text.len() != 2)
        {
            return tokens.into();
        }
        let mut all = Vec::with_capacity(tokens.len());
        for (i, &token) in tokens.iter().enumerate() {
            // In `2^mn` it is open where the exponent ends.
            if self.is_pair(&tokens[i..]) && (i == 0 || tokens[i - 1].kind != Symbol::Caret) {
                let (first, last) = token.text.split_at(1);
                all.push(Token {
                    text: first,
                    ..token
                });
                all.push(Token {
                    text: last,
                    at: token.at + 1,
                    ..token
                });
            } else {
                all.push(token);
            }
        }
        all.into()
    }
}
