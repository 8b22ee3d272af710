//! The grammar of an expression, read by recursive descent.
//!
//! ```text
//! formula = sum | product "mod" factor
//! sum     = product { ("+" | "-") product }
//! product = factor { ["*" | "/"] factor }
//! factor  = { "+" | "-" } atom ["!"] [ "^" factor ]
//! atom    = number | name [index] | function group | group | "\frac" group group
//!         | "Sum" range product | "..."
//! group   = "(" formula { "," formula } ")"
//! ```
//!
//! Sums and products are lists, so only brackets, exponents and sum signs deepen the tree.

use super::expression::{Expression, Iteration, Node};
use super::lexer::{EQUALS, Symbol, Token, plain};
use super::names::{Names, plain_exponent};
use super::words::{Relation, function};
use crate::arith::{Int, Ratio, decimal};
use crate::formula::source::{BEYOND_LIMIT, MAX_DEPTH, SourceText, abridged};
use crate::runtime::{Error, Result};

pub struct Parser<'a> {
    pub source: SourceText<'a>,
    names: &'a Names<'a>,
    /// Whether the text is of a sequence, where `[n/2]` often means rounding down.
    may_round: bool,
    pub tokens: &'a [Token<'a>],
    pub next: usize,
    depth: usize,
    /// The terms of sequences that have been read.
    terms: usize,
    /// Those of them whose index is a letter alone.
    unshifted_terms: usize,
    /// The place of one that is written `a_n-1`.
    doubtful_subscript: Option<usize>,
}

fn call(name: &str, arguments: Vec<Expression>) -> Node {
    Node::Call(name.into(), arguments)
}

fn into_items(group: Expression) -> Vec<Expression> {
    match group.node {
        Node::List(items) if !items.iter().any(Expression::is_dots) => items,
        _ => vec![group],
    }
}

impl<'a> Parser<'a> {
    pub fn new(
        source: SourceText<'a>,
        names: &'a Names<'a>,
        tokens: &'a [Token<'a>],
        may_round: bool,
    ) -> Self {
        Self {
            source,
            names,
            may_round,
            tokens,
            next: 0,
            depth: 0,
            terms: 0,
            unshifted_terms: 0,
            doubtful_subscript: None,
        }
    }

    /// In `a_{n+1} = 2a_n+1` the reading of LaTeX is meant, and in `a_n = 2a_n-1` it is not.
    pub fn refuse_doubtful_subscript(&self) -> Result<()> {
        match self.doubtful_subscript {
            Some(at) if self.unshifted_terms > 1 => {
                let cause = "the end of this index is unclear, so put it in braces, as in a_{n-1}";
                Err(self.source.ambiguity(at, cause))
            }
            _ => Ok(()),
        }
    }

    /// Refuses a number in brackets that stands apart at either end, as an equation's label does.
    pub fn refuse_label(&self) -> Result<()> {
        use Symbol::{Close, Factorial, Fraction, Function, Name, Number, Open};
        let is_label = |label: [&Token<'_>; 3]| {
            matches!(
                label.map(|token| token.kind),
                [Open('(' | '['), Number, Close(_)]
            )
        };
        let is_sequence =
            |name: &Token<'_>| name.kind == Name && !self.names.is_letter(&name.name());
        let (at, number) = match self.tokens {
            [.., last, open, number, close]
                if is_label([open, number, close])
                    && !last.touches(open)
                    && matches!(last.kind, Number | Name | Close(_) | Factorial)
                    && !is_sequence(last) =>
            {
                (open.at, number)
            }
            [open, number, close, first, ..]
                if is_label([open, number, close])
                    && !close.touches(first)
                    && matches!(first.kind, Number | Name | Open(_) | Fraction | Function) =>
            {
                (open.at, number)
            }
            _ => return Ok(()),
        };
        let number = abridged(number.text);
        Err(self.source.ambiguity(
            at,
            format_args!(
                "({number}) may be the label of the equation or a factor, \
            so leave it out, or multiply by {number} with *"
            ),
        ))
    }

    pub fn peek(&self, ahead: usize) -> Option<Symbol> {
        self.tokens.get(self.next + ahead).map(|token| token.kind)
    }

    pub fn take(&mut self, kind: Symbol) -> bool {
        let found = self.peek(0) == Some(kind);
        self.next += usize::from(found);
        found
    }

    /// Whether the next token follows the last without a space.
    fn is_tight(&self) -> bool {
        (self.tokens.get(self.next)).is_some_and(|next| self.tokens[self.next - 1].touches(next))
    }

    pub fn place(&self) -> usize {
        match self.tokens.get(self.next) {
            Some(token) => token.at,
            None => self
                .tokens
                .last()
                .map_or(self.source.text.len(), Token::end),
        }
    }

    pub fn unexpected(&self, expected: &str) -> Error {
        let cause = match self.tokens.get(self.next) {
            None => format!("expected {expected}, but the formula ends"),
            Some(token) if matches!(token.kind, Symbol::Close(_)) && self.depth == 0 => {
                "this bracket was not opened".into()
            }
            Some(token) => format!("expected {expected}, got {:?}", abridged(token.text)),
        };
        self.source.error(self.place(), cause)
    }

    fn nested(&mut self, read: fn(&mut Self) -> Result<Expression>) -> Result<Expression> {
        if self.depth == MAX_DEPTH {
            let cause = format!("the nesting is deeper than the limit of {MAX_DEPTH}");
            return Err(self.source.error(self.place(), cause).because(BEYOND_LIMIT));
        }
        self.depth += 1;
        let inner = read(self)?;
        self.depth -= 1;
        Ok(inner)
    }

    fn expect(&mut self, kind: Symbol, expected: &str) -> Result<()> {
        match self.take(kind) {
            true => Ok(()),
            false => Err(self.unexpected(expected)),
        }
    }

    fn take_comma(&mut self) -> bool {
        self.tokens
            .get(self.next)
            .is_some_and(|token| token.text == ",")
            && self.take(Symbol::Separator)
    }

    /// Whether `(mod m)` or `\pmod` comes next.
    pub fn is_at_modulus(&self) -> bool {
        match &self.tokens[self.next..] {
            [word, ..] if word.text == r"\pmod" => true,
            [open, word, after, ..] => {
                let is_call = word.touches(after) && matches!(after.kind, Symbol::Open(_));
                (open.kind, word.kind) == (Symbol::Open('('), Symbol::Mod) && !is_call
            }
            _ => false,
        }
    }

    /// A sum, or a remainder such as `2^n mod 5`.
    pub fn formula(&mut self) -> Result<Expression> {
        let value = self.sum()?;
        match self.peek(0) == Some(Symbol::Mod) && !self.is_at_modulus() {
            true => self.remainder(value),
            false => Ok(value),
        }
    }

    #[inline(never)]
    fn remainder(&mut self, value: Expression) -> Result<Expression> {
        let at = self.place();
        self.next += 1;
        // The place of a group is that of its bracket.
        let is_open = match &value.node {
            Node::Sum(operands) => operands.len() > 1 && operands[0].1.at == value.at,
            Node::Iterated(_) => !self.source.text[value.at..].starts_with('('),
            _ => false,
        };
        if is_open {
            let cause = "it is unclear what this is the remainder of, so write (a + b) mod m or a + (b mod m)";
            return Err(self.source.ambiguity(at, cause));
        }
        let modulus = self.nested(Self::factor)?;
        let goes_on = |kind: Symbol| kind.is_sign() || matches!(kind, Symbol::Times | Symbol::Over);
        if self.peek(0).is_some_and(goes_on) {
            let cause =
                "the end of this modulus is unclear, so write (a mod m) + b or a mod (m + b)";
            return Err(self.source.ambiguity(self.place(), cause));
        }
        let at = value.at;
        let remainder = call("mod", vec![value, modulus]).at(at);
        match self.peek(0) == Some(Symbol::Mod) && !self.is_at_modulus() {
            true => Err(self.unexpected("brackets around the first remainder")),
            false => Ok(remainder),
        }
    }

    /// What `read` reads, or a range of two such, as a list with dots in it.
    pub fn range(&mut self, read: fn(&mut Self) -> Result<Expression>) -> Result<Expression> {
        let (low, at) = (read(self)?, self.place());
        if !self.take(Symbol::UpTo) {
            return Ok(low);
        }
        let start = low.at;
        Ok(Node::List(vec![low, Node::Dots.at(at), read(self)?]).at(start))
    }

    pub fn sum(&mut self) -> Result<Expression> {
        let first = self.product()?;
        if !self.peek(0).is_some_and(Symbol::is_sign) {
            return Ok(first);
        }
        let (at, mut operands) = (first.at, Vec::with_capacity(4));
        operands.push((false, first));
        while self.peek(0).is_some_and(Symbol::is_sign) {
            operands.push((self.signs(), self.product()?));
        }
        let node = Node::Sum(operands);
        Ok(Expression { at, node })
    }

    /// Reads any signs, and tells whether they negate.
    fn signs(&mut self) -> bool {
        let mut negated = false;
        while self.peek(0).is_some_and(Symbol::is_sign) {
            negated ^= self.peek(0) == Some(Symbol::Minus);
            self.next += 1;
        }
        negated
    }

    fn product(&mut self) -> Result<Expression> {
        // Most products have one factor, which needs no list.
        let (mut factors, mut last) = (Vec::new(), (false, self.factor()?));
        loop {
            let divides = self.take(Symbol::Over);
            let factor = match self.peek(0) {
                _ if divides || self.take(Symbol::Times) => self.factor()?,
                _ if self.is_at_modulus() => break,
                Some(
                    Symbol::Number
                    | Symbol::Name
                    | Symbol::Open(_)
                    | Symbol::Fraction
                    | Symbol::Function
                    | Symbol::Iteration { .. }
                    | Symbol::Dots,
                ) => self.implicit_factor(&last)?,
                _ => break,
            };
            factors.push(std::mem::replace(&mut last, (divides, factor)));
        }
        if factors.is_empty() {
            return Ok(last.1);
        }
        factors.push(last);
        let (at, node) = (factors[0].1.at, Node::Product(factors));
        Ok(Expression { at, node })
    }

    /// A factor that follows the one before with no sign between them.
    fn implicit_factor(&mut self, (divided, before): &(bool, Expression)) -> Result<Expression> {
        let (at, terms, kind) = (self.place(), self.terms, self.peek(0));
        let after_digits = self.tokens[self.next - 1].kind == Symbol::Number;
        let tight = self.is_tight();
        // A number may start `n2^n` or `n^2 2^n`, but `x2` and `1 000` are slips.
        if kind == Some(Symbol::Number)
            && self.tokens[self.next - 1].kind != Symbol::Dots
            && (self.peek(1) != Some(Symbol::Caret) || after_digits && !before.is_power())
        {
            return Err(self.unexpected("an operator"));
        }
        let factor = self.factor()?;
        let has_term = self.terms > terms;
        let cause = match (&before.node, &factor.node) {
            // Only one reading of `1/2 a(n-1)` is linear.
            _ if *divided && !has_term => {
                "it is unclear whether this factor multiplies or divides, so write (a/b)*c or a/(b*c)"
            }
            (Node::Power(base, _), _)
                if after_digits
                    && tight
                    && kind == Some(Symbol::Name)
                    && !has_term
                    && base.as_name().is_none()
                    && self.may_round =>
            {
                "the end of this exponent is unclear, so write 2^(3*n) or 2^3*n"
            }
            (_, Node::Product(parts))
                if after_digits
                    && kind == Some(Symbol::Fraction)
                    && parts.iter().all(|part| part.1.is_number()) =>
            {
                "this may be a mixed number or a product, so put + or * before the fraction"
            }
            _ => return Ok(factor),
        };
        Err(self.source.ambiguity(at, cause))
    }

    fn factor(&mut self) -> Result<Expression> {
        let (at, negated) = (self.place(), self.signs());
        let mut value = self.atom()?;
        if self.take(Symbol::Factorial) {
            let at = value.at;
            value = call("factorial", vec![value]).at(at);
        }
        if self.take(Symbol::Caret) {
            let (at, exponent) = (value.at, self.nested(Self::factor)?);
            let node = Node::Power(Box::new(value), Box::new(exponent));
            value = Expression { at, node };
        }
        if negated {
            let node = Node::Sum(vec![(true, value)]);
            value = Expression { at, node };
        }
        Ok(value)
    }

    fn atom(&mut self) -> Result<Expression> {
        let at = self.place();
        let read = match self.peek(0) {
            Some(Symbol::Number) => Self::number,
            Some(Symbol::Name) => Self::name,
            Some(Symbol::Function | Symbol::Mod) => Self::function,
            Some(Symbol::Iteration { .. }) => return self.nested(Self::iteration),
            Some(Symbol::Open(_)) => Self::bracketed,
            Some(Symbol::Fraction) => Self::fraction,
            _ if self.take(Symbol::Dots) => return Ok(Node::Dots.at(at)),
            _ => return Err(self.unexpected("a number, a name or a bracket")),
        };
        Ok(read(self)?.at(at))
    }

    fn fraction(&mut self) -> Result<Node> {
        self.next += 1;
        Ok(Node::Product(vec![
            (false, self.group()?),
            (true, self.group()?),
        ]))
    }

    fn bracketed(&mut self) -> Result<Node> {
        let Token { at, kind, .. } = self.tokens[self.next];
        let is_exponent = self.next > 0 && self.tokens[self.next - 1].kind == Symbol::Caret;
        let (terms, inner) = (self.terms, self.group()?);
        let may_round = self.may_round && inner.divides();
        let cause = match kind {
            Symbol::Open('⌊') => return Ok(call("floor", vec![inner])),
            Symbol::Open('⌈') => return Ok(call("ceiling", vec![inner])),
            Symbol::Open('[') if may_round => {
                "square brackets around a quotient may mean rounding, so write floor(n/2) or (n/2)"
            }
            Symbol::Open('{')
                if may_round
                    && !is_exponent
                    && self.terms == terms
                    && inner.free_name(&|_| true).is_some() =>
            {
                "braces around a quotient may mean its fractional part, so write (n mod 2)/2 or (n/2)"
            }
            _ => return Ok(inner.node),
        };
        Err(self.source.ambiguity(at, cause))
    }

    fn number(&mut self) -> Result<Node> {
        let Token { at, text, .. } = self.tokens[self.next];
        self.next += 1;
        if let Ok(word) = text.parse::<u64>()
            && (text == "0" || !text.starts_with('0'))
        {
            return Ok(Node::integer(word));
        }
        let (whole, places) = text.split_once('.').unwrap_or((text, ""));
        let mut digits = whole.chars().map(plain);
        if digits.next() == Some('0') && digits.next().is_some() {
            let cause = "no number has a leading zero, and a pattern of digits is no formula";
            return Err(self.source.error(at, cause));
        }
        let digits: String = whole.chars().map(plain).chain(places.chars()).collect();
        let value = decimal::parse(digits.as_bytes())?;
        Ok(Node::Number(match places.len() as u64 {
            0 => value.into(),
            places => Ratio::reduced(value, Int::from(10).pow(places)),
        }))
    }

    /// Reads `floor(n/2)`, `\binom{n}{2}` or `√5`.
    fn function(&mut self) -> Result<Node> {
        let text = self.tokens[self.next].text;
        let name = function(text).unwrap_or("mod");
        self.next += 1;
        let is_command = text.starts_with('\\');
        let arguments = match self.peek(0) {
            _ if is_command && name == "binomial" => vec![self.group()?, self.group()?],
            Some(Symbol::Open('[')) if is_command && name == "sqrt" => {
                return Err(self
                    .source
                    .error(self.place(), "only square roots can be read"));
            }
            Some(Symbol::Number | Symbol::Name) if name == "sqrt" => vec![self.nested(Self::atom)?],
            Some(Symbol::Fraction) => vec![self.nested(Self::atom)?],
            _ => into_items(self.group()?),
        };
        Ok(call(name, arguments))
    }

    /// Reads brackets, and the formula or the list in them.
    pub fn group(&mut self) -> Result<Expression> {
        let (at, Some(Symbol::Open(bracket))) = (self.place(), self.peek(0)) else {
            return Err(self.unexpected("a bracket"));
        };
        self.next += 1;
        let inner = self.nested(Self::items)?;
        match self.peek(0) {
            _ if self.take(Symbol::Close(bracket)) => Ok(inner),
            None | Some(Symbol::Close(_) | EQUALS) => {
                Err(self.source.error(at, "this bracket is not closed"))
            }
            _ => Err(self.unexpected("an operator or a closing bracket")),
        }
    }

    fn items(&mut self) -> Result<Expression> {
        let first = self.range(Self::formula)?;
        self.list(first, Self::take_comma, Self::formula)
    }

    /// `first` alone, or the list of it and of what `read` reads after each separator.
    pub fn list(
        &mut self,
        first: Expression,
        take_separator: fn(&mut Self) -> bool,
        read: fn(&mut Self) -> Result<Expression>,
    ) -> Result<Expression> {
        if !take_separator(self) {
            return Ok(first);
        }
        let (at, mut items) = (first.at, vec![first, read(self)?]);
        while take_separator(self) {
            items.push(read(self)?);
        }
        Ok(Node::List(items).at(at))
    }

    fn letter(&mut self) -> Result<String> {
        self.expect(Symbol::Name, "the letter of the sum, as in Sum_{k=0..n}")?;
        Ok(self.tokens[self.next - 1].name().into())
    }

    /// Reads `k=0..n`, `k=0,n`, `0<=k<=n` or `k>=0`. After `k=0` there is no upper limit yet.
    fn limits(&mut self) -> Result<(String, Expression, Option<Expression>)> {
        let relation = |relation| Symbol::Relation(relation);
        if self.peek(1) != Some(EQUALS) && self.peek(1) != Some(relation(Relation::AtLeast)) {
            let mut limits = [self.sum()?, Node::Dots.at(0)];
            let mut letter = String::new();
            for is_upper in [false, true] {
                let is_strict = self.take(relation(Relation::Less));
                if !is_strict {
                    self.expect(relation(Relation::AtMost), "a range, as in Sum_{k=0..n}")?;
                }
                match is_upper {
                    false => letter = self.letter()?,
                    true => limits[1] = self.sum()?,
                }
                let limit = &mut limits[usize::from(is_upper)];
                if is_strict {
                    let step = (is_upper, Node::integer(1).at(limit.at));
                    limit.node = Node::Sum(vec![(false, limit.clone()), step]);
                }
            }
            let [low, high] = limits;
            return Ok((letter, low, Some(high)));
        }
        let (letter, at) = (self.letter()?, self.place());
        self.next += 1;
        let is_endless = self.tokens[self.next - 1].kind != EQUALS;
        let low = self.sum()?;
        let high = match self.take(Symbol::UpTo) || self.take_comma() {
            true => Some(self.sum()?),
            false => is_endless.then(|| Node::Name("infinity".into()).at(at)),
        };
        Ok((letter, low, high))
    }

    /// Reads `Sum_{k=0..n} k`, `\sum_{k=0}^n k`, `sum(k=0, n, k)`, `sum(k, k=0..n)` or `Sum[k, {k, 0, n}]`.
    fn iteration(&mut self) -> Result<Expression> {
        let Token { at, kind, .. } = self.tokens[self.next];
        self.next += 1;
        let is_lowered = self.take(Symbol::Underscore);
        let Some(Symbol::Open(bracket)) = self.peek(0) else {
            return Err(self.unexpected("a range, as in Sum_{k=0..n}"));
        };
        self.next += 1;
        let mut body = None;
        if !is_lowered && bracket != '{' && self.peek(1) != Some(EQUALS) {
            body = Some(self.formula()?);
            self.expect(Symbol::Separator, "a comma and a range")?;
        }
        let (letter, low, mut high) = if body.is_some() && self.take(Symbol::Open('{')) {
            let letter = self.letter()?;
            self.expect(Symbol::Separator, "a comma")?;
            let (first, second) = (
                self.sum()?,
                self.take_comma().then(|| self.sum()).transpose()?,
            );
            self.expect(Symbol::Close('{'), "a closing brace")?;
            match second {
                None => (letter, Node::integer(1).at(at), Some(first)),
                high => (letter, first, high),
            }
        } else {
            self.limits()?
        };
        if body.is_none() && self.take_comma() {
            body = Some(self.formula()?);
        }
        self.expect(Symbol::Close(bracket), "a closing bracket")?;
        if high.is_none() {
            self.expect(Symbol::Caret, "the upper limit")?;
            // In `^n (k+1)` the bracket is no index.
            high = Some(match self.peek(0) {
                Some(Symbol::Name) => Node::Name(self.letter()?).at(self.tokens[self.next - 1].at),
                _ => self.atom()?,
            });
        }
        let iteration = Iteration {
            is_product: kind == Symbol::Iteration { is_product: true },
            letter,
            low,
            high: high.expect("the upper limit has been read"),
            body: body.map_or_else(|| self.product(), Ok)?,
        };
        Ok(Node::Iterated(Box::new(iteration)).at(at))
    }

    fn name(&mut self) -> Result<Node> {
        let (at, name) = (self.place(), self.tokens[self.next].name());
        self.next += 1;
        if let Some(length) = plain_exponent(&self.tokens[self.next..])
            && (self.peek(length) == Some(Symbol::Underscore)
                || self.peek(length) == Some(Symbol::Open('(')) && self.names.is_sequence(&name))
        {
            self.next += 1;
            let exponent = self.atom()?;
            let term = call(&name, self.index()?).at(at);
            return Ok(Node::Power(Box::new(term), Box::new(exponent)));
        }
        let has_index = match self.peek(0) {
            Some(Symbol::Underscore) => true,
            _ if self.names.is_letter(&name) || self.is_at_modulus() => false,
            Some(Symbol::Number) => self.is_tight(),
            next => matches!(next, Some(Symbol::Open('(' | '[' | '{'))),
        };
        Ok(if has_index {
            call(&name, self.index()?)
        } else {
            Node::Name(name.into())
        })
    }

    /// The index after the name of a sequence: `(n)`, `[n]`, `_{n}`, `_n`, `_0` or `0`.
    fn index(&mut self) -> Result<Vec<Expression>> {
        let lowered = self.take(Symbol::Underscore);
        let at = self.place();
        let index = match self.peek(0) {
            Some(Symbol::Open(_)) => self.group()?,
            Some(Symbol::Number) => {
                let index = self.number()?.at(at);
                let is_letter = |next: &Token<'_>| self.names.is_letter(&next.name());
                if lowered && self.is_tight() && is_letter(&self.tokens[self.next]) {
                    let cause = "the end of this index is unclear, so write F_{2n} or F_2*n";
                    return Err(self.source.ambiguity(at, cause));
                }
                index
            }
            Some(Symbol::Name) if lowered => {
                let index = Node::Name(self.letter()?).at(at);
                if self.is_tight()
                    && self.peek(0).is_some_and(Symbol::is_sign)
                    && self.peek(1) == Some(Symbol::Number)
                    && !matches!(
                        self.peek(2),
                        Some(Symbol::Name | Symbol::Times | Symbol::Caret)
                    )
                {
                    self.doubtful_subscript.get_or_insert(at);
                }
                index
            }
            _ => return Err(self.unexpected("an index, as in a(n-1)")),
        };
        self.terms += 1;
        self.unshifted_terms += usize::from(index.as_name().is_some());
        Ok(into_items(index))
    }
}
