//! The tokens of a formula. Plain, typographic and LaTeX spellings of a sign give the same token.

use std::borrow::Cow;

use super::prose::{
    comment_length, is_blank, is_closing_remark, is_entry_number, is_minus, remark_length,
};
use super::words::{Relation, function, is_greek, standard_name};
use crate::formula::source::{SourceText, abridged};
use crate::runtime::{Result, spend};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Number,
    Name,
    Plus,
    Minus,
    Times,
    Over,
    Caret,
    Underscore,
    /// LaTeX's `\frac`.
    Fraction,
    /// The name of a built-in function.
    Function,
    /// The sign of a sum over a range, or of a product.
    Iteration {
        is_product: bool,
    },
    Mod,
    /// `odd` or `even`.
    Parity {
        is_odd: bool,
    },
    DivisibleBy,
    /// The `..` of a range.
    UpTo,
    Dots,
    Factorial,
    /// A bracket, by its opening character.
    Open(char),
    Close(char),
    Relation(Relation),
    /// Punctuation or a word between the parts of a text.
    Separator,
    /// The end of a line, or of a cell of LaTeX. A separator too, unless the formula plainly goes on.
    LineEnd,
}

pub const EQUALS: Symbol = Symbol::Relation(Relation::Equal);

impl Symbol {
    pub fn compares(self) -> bool {
        matches!(self, Self::Relation(relation) if relation.compares())
    }

    pub fn separates(self) -> bool {
        matches!(self, Self::Separator | Self::LineEnd)
    }

    pub fn is_sign(self) -> bool {
        matches!(self, Self::Plus | Self::Minus)
    }

    fn needs_two_operands(self) -> bool {
        matches!(
            self,
            Self::Times | Self::Over | Self::Caret | Self::Relation(_)
        )
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Symbol,
    /// The place of its first byte.
    pub at: usize,
    pub text: &'a str,
}

impl<'a> Token<'a> {
    /// The one spelling of a name.
    pub fn name(&self) -> Cow<'a, str> {
        match self.text.is_ascii() || self.text.chars().all(|c| plain(c) == c) {
            true => standard_name(self.text).into(),
            false => self.text.chars().map(plain).collect(),
        }
    }

    pub fn end(&self) -> usize {
        self.at + self.text.len()
    }

    /// Whether `next` follows without a space.
    pub fn touches(&self, next: &Self) -> bool {
        self.end() == next.at
    }
}

/// The word operations in reading a token, and in making a node of it.
const TOKEN_WORK: usize = 100;

const SEPARATING_WORDS: [&str; 15] = [
    "all",
    "and",
    "else",
    "every",
    "for",
    "given",
    "if",
    "let",
    "otherwise",
    "then",
    "thereafter",
    "when",
    "whenever",
    "where",
    "with",
];

/// Raised and lowered characters. Each stands for the one at its place in [`PLAIN`].
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱʲᵏᵐᵗ";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₙᵢⱼₖₘₜ";
const PLAIN: &str = "0123456789+-()nijkmt";

fn plain_form(script: &str, c: char) -> Option<char> {
    if c.is_ascii() {
        return None;
    }
    let mut pairs = script.chars().zip(PLAIN.chars());
    pairs.find(|pair| pair.0 == c).map(|pair| pair.1)
}

/// The plain character for a raised or a lowered one, and any other as it is.
pub fn plain(c: char) -> char {
    (plain_form(SUPERSCRIPTS, c).or_else(|| plain_form(SUBSCRIPTS, c))).unwrap_or(c)
}

fn is_letter(c: char) -> bool {
    c.is_alphabetic() && plain(c) == c && c != 'π'
}

/// The length of the start of `text` whose characters all pass `test`.
fn span(text: &str, test: fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

fn digits(text: &str) -> usize {
    span(text, |c| c.is_ascii_digit())
}

/// The length of the integer or the decimal that starts `text`.
fn number_length(text: &str) -> usize {
    let whole = digits(text);
    match text[whole..].strip_prefix('.').map_or(0, digits) {
        0 => whole,
        places => whole + 1 + places,
    }
}

/// Whether `text` starts as `1e-3` does.
fn has_power_of_ten(text: &str) -> bool {
    let after = &text.as_bytes()[number_length(text)..];
    matches!(after, [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..])
}

/// The length of the name that starts `text`. Digits belong to it only before an index, as in
/// `A000045(n)`, and an underscore only before a word, as in `my_sequence(n)`.
fn name_length(text: &str) -> usize {
    let mut end = span(text, is_letter);
    while let Some(word) = text[end..].strip_prefix('_')
        && word.chars().take(2).filter(|&c| is_letter(c)).count() == 2
        && !(span(word, is_letter) == 2 && word[2..].starts_with('_'))
    {
        end += 1 + span(word, is_letter);
    }
    let numbered = end + digits(&text[end..]);
    if text[numbered..].starts_with(['(', '[', '_']) || is_entry_number(&text[..numbered]) {
        numbered
    } else {
        end
    }
}

/// What the word `name` is, where `after` follows it.
fn word(name: &str, after: &str) -> Symbol {
    let is = |word: &&str| word.eq_ignore_ascii_case(name);
    let is_applied = || after.trim_start_matches(' ').starts_with(['(', '[', '{']);
    let has_range = || is_applied() || after.starts_with('_');
    // `C` may name a sequence too, but then its brackets hold no comma.
    let has_comma = || {
        let mut depth = 0;
        let mut inside = after
            .trim_start_matches(' ')
            .chars()
            .take(64)
            .map_while(|c| {
                depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
                (depth > 0).then_some((c, depth))
            });
        inside.any(|item| item == (',', 1))
    };
    match name {
        "C" if has_comma() => Symbol::Function,
        "Σ" | "Π" => Symbol::Iteration {
            is_product: name == "Π",
        },
        _ if name.len() == 1 => Symbol::Name,
        _ if SEPARATING_WORDS.iter().any(is) => Symbol::Separator,
        _ if ["mod", "modulo"].iter().any(is) => Symbol::Mod,
        _ if is(&"divides") => Symbol::Relation(Relation::Divides),
        _ if ["odd", "even"].iter().any(is) => Symbol::Parity { is_odd: is(&"odd") },
        _ if has_range() && ["sum", "prod", "product"].iter().any(is) => Symbol::Iteration {
            is_product: !is(&"sum"),
        },
        _ if function(name).is_some() && (is_applied() || name == "sqrt") => Symbol::Function,
        _ => Symbol::Name,
    }
}

/// The token that a phrase of several words makes, and its length.
fn phrase(text: &str) -> Option<(Symbol, usize)> {
    let rest = text.strip_prefix("is ").unwrap_or(text);
    let (word, kind) = [
        ("odd", Symbol::Parity { is_odd: true }),
        ("even", Symbol::Parity { is_odd: false }),
        ("divisible by", Symbol::DivisibleBy),
        ("a multiple of", Symbol::DivisibleBy),
    ]
    .into_iter()
    .find(|(word, _)| {
        rest.strip_prefix(word)
            .is_some_and(|after| !after.starts_with(is_letter))
    })?;
    Some((kind, text.len() - rest.len() + word.len()))
}

fn symbol(c: char) -> Option<Symbol> {
    Some(match c {
        '+' => Symbol::Plus,
        '*' | '·' | '×' | '⋅' | '∙' | '∗' => Symbol::Times,
        '/' | '÷' | '⁄' | '∕' => Symbol::Over,
        '^' => Symbol::Caret,
        '_' => Symbol::Underscore,
        '(' | '[' | '{' => Symbol::Open(c),
        ')' => Symbol::Close('('),
        ']' => Symbol::Close('['),
        '}' => Symbol::Close('{'),
        '⌊' | '⌈' => Symbol::Open(c),
        '⌋' => Symbol::Close('⌊'),
        '⌉' => Symbol::Close('⌈'),
        '=' | '≔' => EQUALS,
        '≠' | '≢' => Symbol::Relation(Relation::Unequal),
        '≡' => Symbol::Relation(Relation::Congruent),
        '|' | '∣' => Symbol::Relation(Relation::Divides),
        '>' => Symbol::Relation(Relation::Greater),
        '≥' | '⩾' => Symbol::Relation(Relation::AtLeast),
        '<' => Symbol::Relation(Relation::Less),
        '≤' | '⩽' => Symbol::Relation(Relation::AtMost),
        '√' => Symbol::Function,
        '∑' | '∏' => Symbol::Iteration {
            is_product: c == '∏',
        },
        '∞' | 'π' | '∈' => Symbol::Name,
        '…' | '⋯' => Symbol::Dots,
        ',' | ';' | ':' | '.' | '∀' => Symbol::Separator,
        '\n' | '\r' | '\u{2028}' | '$' | '&' => Symbol::LineEnd,
        _ if is_minus(c) => Symbol::Minus,
        _ => return None,
    })
}

struct Lexer<'a> {
    source: SourceText<'a>,
    at: usize,
    tokens: Vec<Token<'a>>,
    /// Whether a `\text{` is open, whose closing brace is no token.
    in_text: bool,
    /// Whether LaTeX's `cases` is open, in which no formula goes on in the next cell.
    in_cases: bool,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.source.text[self.at..]
    }

    /// Makes a token of the next `length` bytes. A run of line ends is one token.
    #[inline]
    fn push(&mut self, mut kind: Symbol, length: usize) {
        let (at, text) = (self.at, &self.rest()[..length]);
        if self.in_cases && matches!(text, "&" | r"\\") && !self.is_aligned(length) {
            kind = Symbol::Separator;
        }
        if kind != Symbol::LineEnd || self.tokens.last().is_some_and(|last| last.kind != kind) {
            self.tokens.push(Token { kind, at, text });
        }
        self.at += length;
    }

    /// Whether the next `length` bytes stand beside an `=`, and so only align it.
    fn is_aligned(&self, length: usize) -> bool {
        self.rest()[length..].trim_start().starts_with('=')
            || self.tokens.last().is_some_and(|last| last.kind == EQUALS)
    }

    fn step(&mut self, c: char) -> Result<()> {
        let rest = self.rest();
        if let Some(length) = remark_length(rest) {
            self.push(Symbol::Separator, length);
            return Ok(());
        }
        let before = || self.source.text[..self.at].chars().next_back();
        if !self.tokens.is_empty() && is_closing_remark(rest, before) {
            self.at += rest.len();
            return Ok(());
        }
        // A sign that touches what stands before it is no comment: n# is a primorial.
        if let Some(length) = comment_length(rest).filter(|_| before().is_none_or(is_blank)) {
            self.at += length;
            return Ok(());
        }
        match rest.as_bytes() {
            [b'0'..=b'9', ..] if has_power_of_ten(rest) => {
                let cause = "this may be a number with a power of ten, or a multiple of e, \
                    so write 1/10^3 for 1e-3, or put * before the letter";
                return Err(self.source.ambiguity(self.at, cause));
            }
            [b'+', b'-', b' ', ..] => {
                let cause = "+- may stand for both signs, so write one of them";
                return Err(self.source.ambiguity(self.at, cause));
            }
            [b'0'..=b'9', ..] => self.push(Symbol::Number, number_length(rest)),
            [b'.', b'0'..=b'9', ..]
                if !before().is_some_and(|c| c.is_alphanumeric() || c == ')') =>
            {
                self.push(Symbol::Number, number_length(rest))
            }
            [b'.', b'.', b'.', ..] => self.push(Symbol::Dots, span(rest, |c| c == '.')),
            [b'.', b'.', ..] => self.push(Symbol::UpTo, 2),
            [b'!', b'=', ..]
                if before().is_some_and(|c| !is_blank(c)) && rest[2..].starts_with(' ') =>
            {
                self.push(Symbol::Factorial, 1)
            }
            [b'!', b'=', ..] => self.push(Symbol::Relation(Relation::Unequal), 2),
            [b'!', after @ ..] if !matches!(after, [b'!', ..]) => self.push(Symbol::Factorial, 1),
            [b'*', b'*', ..] => self.push(Symbol::Caret, 2),
            [b':' | b'=', b'=', ..] => self.push(EQUALS, 2),
            [b'>', b'=', ..] => self.push(Symbol::Relation(Relation::AtLeast), 2),
            [b'<', b'=', ..] => self.push(Symbol::Relation(Relation::AtMost), 2),
            // Another case, or else another form of the same formula, which must be equal to it.
            _ if rest.starts_with(", or ") => match self.tokens.last().map(|last| last.kind) {
                Some(Symbol::Parity { .. }) => self.push(Symbol::Separator, ", or".len()),
                _ => self.push(EQUALS, ", or".len()),
            },
            [b'\\', ..] => self.command()?,
            [b'}', ..] if self.in_text => (self.in_text, self.at) = (false, self.at + 1),
            _ => self.single(c)?,
        }
        Ok(())
    }

    /// Reads a token that its first character decides.
    fn single(&mut self, c: char) -> Result<()> {
        if let Some(kind) = symbol(c) {
            self.push(kind, c.len_utf8());
        } else if is_blank(c) {
            self.at += c.len_utf8();
        } else if plain_form(SUPERSCRIPTS, c).is_some() {
            self.script(SUPERSCRIPTS, Symbol::Caret);
        } else if plain_form(SUBSCRIPTS, c).is_some() {
            self.script(SUBSCRIPTS, Symbol::Underscore);
        } else if let Some((kind, length)) = phrase(self.rest()) {
            self.push(kind, length);
        } else if is_letter(c) {
            let (rest, mut length) = (self.rest(), name_length(self.rest()));
            // In `F_nF_m` the index is the first letter alone.
            let is_index = self
                .tokens
                .last()
                .is_some_and(|last| last.kind == Symbol::Underscore);
            if is_index && rest[length..].starts_with('_') {
                length = c.len_utf8();
            }
            let (name, after) = rest.split_at(length);
            self.push(word(name, after), name.len());
        } else {
            let cause = format!("the character {c:?} has no meaning in a formula");
            return Err(self.source.error(self.at, cause));
        }
        Ok(())
    }

    /// Reads a run of raised or lowered characters as `operator{…}`.
    fn script(&mut self, script: &str, operator: Symbol) {
        self.push(operator, 0);
        self.push(Symbol::Open('{'), 0);
        while let Some(c) = self.rest().chars().next()
            && let Some(meant) = plain_form(script, c)
        {
            if meant.is_ascii_digit() {
                let is_digit = |c| plain_form(script, c).is_some_and(|d| d.is_ascii_digit());
                let length = self.rest().find(|c| !is_digit(c));
                self.push(Symbol::Number, length.unwrap_or(self.rest().len()));
            } else {
                self.push(symbol(meant).unwrap_or(Symbol::Name), c.len_utf8());
            }
        }
        self.push(Symbol::Close('{'), 0);
    }

    /// Reads `\begin{…}` or `\end{…}`.
    fn environment(&mut self, edge: &str) -> Result<()> {
        const LAYOUTS: [&str; 7] = [
            "align", "aligned", "cases", "eqnarray", "equation", "gather", "split",
        ];
        let braced = self.rest()[1 + edge.len()..].strip_prefix('{');
        let name = braced
            .and_then(|rest| rest.split_once('}'))
            .map_or("", |parts| parts.0);
        if !LAYOUTS.contains(&name.trim_end_matches('*')) {
            let cause = format!("the environment {:?} is not known", abridged(name));
            return Err(self.source.error(self.at, cause));
        }
        if name == "cases" {
            self.in_cases = edge == "begin";
        }
        self.push(Symbol::LineEnd, 3 + edge.len() + name.len());
        Ok(())
    }

    /// Reads a command of LaTeX.
    fn command(&mut self) -> Result<()> {
        let after = &self.rest()[1..];
        let length = match span(after, |c| c.is_ascii_alphabetic()) {
            0 => after.chars().next().map_or(0, char::len_utf8),
            letters => letters,
        };
        let kind = match &after[..length] {
            "cdot" | "times" | "ast" => Symbol::Times,
            "div" => Symbol::Over,
            "frac" | "dfrac" | "tfrac" => Symbol::Fraction,
            "gt" => Symbol::Relation(Relation::Greater),
            "ge" | "geq" | "geqslant" => Symbol::Relation(Relation::AtLeast),
            "lt" => Symbol::Relation(Relation::Less),
            "le" | "leq" | "leqslant" => Symbol::Relation(Relation::AtMost),
            "ne" | "neq" => Symbol::Relation(Relation::Unequal),
            "equiv" => Symbol::Relation(Relation::Congruent),
            "not" if after.starts_with(r"not\equiv") => {
                self.push(Symbol::Relation(Relation::Unequal), r"\not\equiv".len());
                return Ok(());
            }
            "mid" => Symbol::Relation(Relation::Divides),
            "sum" | "prod" => Symbol::Iteration {
                is_product: length == 4,
            },
            "mod" | "bmod" | "pmod" => Symbol::Mod,
            "lfloor" => Symbol::Open('⌊'),
            "rfloor" => Symbol::Close('⌊'),
            "lceil" => Symbol::Open('⌈'),
            "rceil" => Symbol::Close('⌈'),
            "forall" => Symbol::Separator,
            "\\" | "(" | ")" | "[" | "]" | "quad" | "qquad" => Symbol::LineEnd,
            "dots" | "ldots" | "cdots" => Symbol::Dots,
            name if is_greek(name) || matches!(name, "in" | "infty" | "varphi") => Symbol::Name,
            "mathbb" if after.starts_with("mathbb{Z}") || after.starts_with("mathbb Z") => {
                self.push(
                    Symbol::Name,
                    1 + length + 2 + usize::from(after[length..].starts_with('{')),
                );
                return Ok(());
            }
            name if function(name).is_some() => Symbol::Function,
            edge @ ("begin" | "end") => return self.environment(edge),
            "text" | "textrm" | "mathrm" | "mbox" | "operatorname"
                if after[length..].starts_with('{') =>
            {
                (self.in_text, self.at) = (true, self.at + length + 2);
                return Ok(());
            }
            "," | ";" | ":" | "!" | " " | "\n" | "left" | "right" | "big" | "Big" | "bigl"
            | "bigr" | "displaystyle" | "limits" | "nonumber" | "notag" => {
                self.at += 1 + length;
                return Ok(());
            }
            other => {
                let cause = format!("the command \\{} is not known", abridged(other));
                return Err(self.source.error(self.at, cause));
            }
        };
        self.push(kind, 1 + length);
        Ok(())
    }
}

/// Whether the line that starts `tokens` can only continue the one before.
fn continues(tokens: &[Token<'_>]) -> bool {
    // As in `$n$ is odd`.
    if tokens
        .first()
        .is_some_and(|first| first.text.starts_with("is "))
    {
        return true;
    }
    let mut part = tokens.iter().map(|t| t.kind).take_while(|k| !k.separates());
    part.next().is_some_and(|first| {
        first.needs_two_operands() || first.is_sign() && part.all(|kind| kind != EQUALS)
    })
}

/// `tokens` without the line ends inside a formula.
fn join_lines(tokens: Vec<Token<'_>>) -> Vec<Token<'_>> {
    if tokens.iter().all(|token| token.kind != Symbol::LineEnd) {
        return tokens;
    }
    let (mut joined, mut depth) = (Vec::with_capacity(tokens.len()), 0);
    let mut unfinished = false;
    for (i, &token) in tokens.iter().enumerate() {
        match token.kind {
            Symbol::Open(_) => depth += 1,
            Symbol::Close(_) => depth -= 1,
            // In (n & m) it is an operator of programs.
            Symbol::LineEnd if depth > 0 && token.text == "&" => {}
            Symbol::LineEnd if depth > 0 || unfinished || continues(&tokens[i + 1..]) => continue,
            _ => {}
        }
        unfinished = token.kind.is_sign() || token.kind.needs_two_operands();
        joined.push(token);
    }
    joined
}

/// The tokens of the text from the byte `start` on.
pub fn tokens(source: SourceText<'_>, start: usize) -> Result<Vec<Token<'_>>> {
    let mut lexer = Lexer {
        source,
        at: start,
        tokens: Vec::with_capacity(source.text.len().min(256)),
        in_text: false,
        in_cases: false,
    };
    while let Some(c) = lexer.rest().chars().next() {
        spend(TOKEN_WORK);
        match c {
            ' ' => lexer.at += 1,
            _ => lexer.step(c)?,
        }
    }
    Ok(join_lines(lexer.tokens))
}
