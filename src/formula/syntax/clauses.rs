//! The tree of a whole text: its clauses.
//!
//! ```text
//! text   = clause { separator clause }
//! clause = formula { relation formula } [ "(mod" sum ")" | "odd" | "even" | "divisible by" sum ]
//! ```

use num_traits::One;

use super::expression::{Expression, Node};
use super::lexer::{EQUALS, Symbol, Token, tokens};
use super::names::Names;
use super::parser::Parser;
use super::prose::announces_values;
use super::words::Relation;
use crate::formula::source::SourceText;
use crate::runtime::Result;

/// What the words before a clause make of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Lead {
    #[default]
    None,
    /// It follows `if`, `for`, `when` or `where`.
    If,
    Otherwise,
    /// It is the list after `starting with`.
    Start,
}

/// A formula alone, or a chain of relations.
#[derive(Clone, Debug)]
pub struct Clause {
    /// The place of its first byte.
    pub at: usize,
    pub lead: Lead,
    /// Whether a semicolon or a full stop comes before it.
    pub follows_stop: bool,
    pub sides: Vec<Expression>,
    /// One between each two sides. With a modulus, none is `Equal`.
    pub relations: Vec<Relation>,
    pub modulus: Option<Expression>,
}

impl Clause {
    /// Whether it is a formula alone, or a chain of `=`.
    pub fn is_equation(&self) -> bool {
        self.relations
            .iter()
            .all(|&relation| relation == Relation::Equal)
    }
}

/// What is known of a text before it is read.
#[derive(Clone, Copy, Default)]
pub struct Dialect<'a> {
    /// Whether square brackets around a quotient may mean rounding.
    pub may_round: bool,
    /// Names that are sequences, even if they also stand alone.
    pub sequences: &'a [&'a str],
    /// The lead of the first clause.
    pub lead: Lead,
}

/// The places of the brackets that enclose whole statements, as in `(n > 1)`, `(with a(0) = 1)` or
/// `{a(n) = 2a(n-1), a(0) = 1}`. Square ones are left out, since `2^n [n > 0]` is a product.
fn statement_brackets(tokens: &[Token<'_>]) -> Vec<usize> {
    let (mut places, mut depth, mut open, mut has_statement) = (Vec::new(), 0, 0, false);
    for (i, token) in tokens.iter().enumerate() {
        match token.kind {
            Symbol::Open(_) if depth == 0 => (depth, open, has_statement) = (1, i, false),
            Symbol::Open(_) => depth += 1,
            Symbol::Close(bracket) => {
                depth -= 1;
                let is_range = open > 0
                    && matches!(
                        tokens[open - 1].kind,
                        Symbol::Iteration { .. } | Symbol::Underscore
                    );
                let may_enclose = bracket == '(' && !is_range || bracket == '{' && open == 0;
                if depth == 0
                    && has_statement
                    && may_enclose
                    && tokens[open].kind == Symbol::Open(bracket)
                {
                    places.extend([open, i]);
                }
            }
            kind => {
                has_statement |=
                    depth == 1 && matches!(kind, Symbol::Relation(_) | Symbol::Parity { .. })
            }
        }
    }
    places
}

/// Whether `tokens` start with one more item of a list of numbers.
fn starts_item(tokens: &[Token<'_>]) -> bool {
    use Symbol::{Close, Dots, Minus, Mod, Number, Open, Over, Plus};
    let is_numeric = |token: &&Token<'_>| matches!(token.kind, Number | Plus | Minus | Over | Dots);
    let length = tokens.iter().take_while(is_numeric).count();
    let kind = |i: usize| tokens.get(length + i).map(|token| token.kind);
    length > 0
        && (kind(0).is_none_or(|end| end.separates() || matches!(end, Close(_) | Mod))
            || (kind(0), kind(1)) == (Some(Open('(')), Some(Mod)))
}

/// The tokens of one clause, and what the separators before them say.
#[derive(Clone, Copy, Default)]
struct Part<'a> {
    tokens: &'a [Token<'a>],
    lead: Lead,
    follows_stop: bool,
}

impl Part<'_> {
    /// Whether a list of numbers may come next, as after `starting with`, `n =` or `a(0..3) =`.
    fn takes_list(&self) -> bool {
        let mut before = self.tokens.iter().take(16).map(|token| token.kind);
        match before
            .clone()
            .position(|kind| matches!(kind, Symbol::Relation(_)))
        {
            None => self.lead == Lead::Start,
            Some(1) => self.tokens[0].kind == Symbol::Name && !self.tokens[1].kind.compares(),
            Some(_) => before.any(|kind| kind == Symbol::UpTo),
        }
    }

    /// Whether it is a range such as `n > 1`, after which `next` starts a rule.
    fn is_range_before(&self, next: &[Token<'_>]) -> bool {
        let ([_, sign, bound], [name, index, ..]) = (self.tokens, next) else {
            return false;
        };
        let rest = next
            .iter()
            .take(16)
            .take_while(|token| !token.kind.separates());
        sign.kind.compares()
            && (bound.kind, name.kind) == (Symbol::Number, Symbol::Name)
            && !bound.touches(name)
            && matches!(index.kind, Symbol::Open(_) | Symbol::Underscore)
            && rest.map(|token| token.kind).any(|kind| kind == EQUALS)
    }
}

/// The runs of tokens between the separators that no brackets of a formula enclose.
fn parts<'a>(tokens: &'a [Token<'a>], lead: Lead) -> Vec<Part<'a>> {
    let (mut parts, mut start, mut depth) = (Vec::<Part<'a>>::new(), 0, 0);
    let mut part = Part {
        lead,
        ..Part::default()
    };
    let mut brackets = statement_brackets(tokens).into_iter().peekable();
    for (i, token) in tokens.iter().enumerate() {
        let (is_bracket, rest) = (brackets.next_if_eq(&i).is_some(), &tokens[i + 1..]);
        part.tokens = &tokens[start..i];
        if part.lead == Lead::If && part.is_range_before(&tokens[i..]) {
            parts.push(std::mem::take(&mut part));
            start = i;
        }
        if !is_bracket && (depth != 0 || !token.kind.separates()) {
            depth += i32::from(matches!(token.kind, Symbol::Open(_)));
            depth -= i32::from(matches!(token.kind, Symbol::Close(_)));
            continue;
        }
        if start < i {
            if matches!(token.text, "," | "and") && part.takes_list() && starts_item(rest) {
                continue;
            }
            parts.push(std::mem::take(&mut part));
        }
        start = i + 1;
        match &*token.text.to_lowercase() {
            "if" | "for" | "when" | "whenever" | "where" | "∀" | r"\forall" => {
                part.lead = Lead::If
            }
            ";" | "." => part.follows_stop = true,
            "otherwise" | "else" => {
                let is_last_word = rest.first().is_none_or(|next| next.kind.separates());
                match parts.last_mut() {
                    Some(last) if is_last_word && !part.follows_stop && last.lead == Lead::None => {
                        last.lead = Lead::Otherwise
                    }
                    _ => (part.lead, part.follows_stop) = (Lead::Otherwise, true),
                }
            }
            words if announces_values(words) => part.lead = Lead::Start,
            _ => {}
        }
    }
    if start < tokens.len() {
        parts.push(Part {
            tokens: &tokens[start..],
            ..part
        });
    }
    parts
}

/// The first number of a list that counts up, and the last unless dots end it.
fn ends(items: &[Expression]) -> Option<(&Expression, Option<&Expression>)> {
    let listed = items.iter().take_while(|item| !item.is_dots()).count();
    let counts = items[..listed].windows(2).all(|pair| {
        matches!((&pair[0].node, &pair[1].node), (Node::Number(a), Node::Number(b))
            if a.is_integer() && b.is_integer() && (&b.numerator - &a.numerator).is_one())
    });
    match &items[listed..] {
        _ if listed == 0 || !counts => None,
        [_] => Some((&items[0], None)),
        [] | [_, _] => Some((&items[0], items.last())),
        _ => None,
    }
}

impl Clause {
    fn congruence(&self, value: Expression, residue: bool, modulus: Expression) -> Self {
        let residue = Node::integer(u8::from(residue)).at(modulus.at);
        Self {
            sides: vec![value, residue],
            relations: vec![Relation::Congruent],
            modulus: Some(modulus),
            ..self.clone()
        }
    }

    /// Writes `i = 0..7` as `0 <= i <= 7`, and `n = 1, 2, 3, ...` as `n >= 1`.
    fn write_range(&mut self) {
        if let ([letter, list], [Relation::Equal]) = (&self.sides[..], &self.relations[..])
            && let (Node::Name(_), Node::List(items)) = (&letter.node, &list.node)
            && let Some((low, high)) = ends(items)
        {
            (self.sides, self.relations) = match high {
                Some(high) => (
                    vec![low.clone(), letter.clone(), high.clone()],
                    vec![Relation::AtMost; 2],
                ),
                None => (vec![letter.clone(), low.clone()], vec![Relation::AtLeast]),
            };
        }
    }

    fn read_sides(&mut self, parser: &mut Parser<'_>) -> Result<()> {
        loop {
            // After ≡, `mod m` belongs to the whole clause.
            let is_congruence = self.relations.contains(&Relation::Congruent);
            let first = parser.range(if is_congruence {
                Parser::sum
            } else {
                Parser::formula
            })?;
            let separator = |parser: &mut Parser<'_>| parser.take(Symbol::Separator);
            self.sides.push(parser.list(first, separator, Parser::sum)?);
            let Some(Symbol::Relation(relation)) = parser.peek(0) else {
                return Ok(());
            };
            self.relations.push(relation);
            parser.next += 1;
        }
    }

    fn read_modulus(&mut self, parser: &mut Parser<'_>) -> Result<()> {
        if parser.is_at_modulus() || parser.peek(0) == Some(Symbol::Mod) {
            let is_enclosed = parser.take(Symbol::Open('('));
            parser.next += 1;
            self.modulus = Some(parser.sum()?);
            if is_enclosed && !parser.take(Symbol::Close('(')) {
                return Err(parser.unexpected("a closing bracket"));
            }
            let equal = self.relations.iter_mut().filter(|r| **r == Relation::Equal);
            equal.for_each(|relation| *relation = Relation::Congruent);
        }
        Ok(())
    }
}

/// Adds the clauses of `part`. It has several where `odd` or `even` stands beside more.
fn read(mut parser: Parser<'_>, part: Part<'_>, clauses: &mut Vec<Clause>) -> Result<()> {
    parser.refuse_label()?;
    let (mut lead, mut follows_stop) = (part.lead, part.follows_stop);
    while parser.peek(0).is_some() {
        let at = parser.place();
        let (sides, relations) = (Vec::new(), Vec::new());
        let mut clause = Clause {
            at,
            lead,
            follows_stop,
            sides,
            relations,
            modulus: None,
        };
        (lead, follows_stop) = (Lead::None, false);
        let two = Node::integer(2).at(at);
        if let (Some(Symbol::Parity { is_odd }), Some(Symbol::Name)) =
            (parser.peek(0), parser.peek(1))
        {
            let letter = parser.tokens[parser.next + 1];
            clauses.push(clause.congruence(
                Node::Name(letter.name().into()).at(letter.at),
                is_odd,
                two,
            ));
            parser.next += if parser.peek(2).is_some_and(Symbol::compares) {
                1
            } else {
                2
            };
            continue;
        }
        clause.read_sides(&mut parser)?;
        let is_alone = clause.relations.is_empty();
        match parser.peek(0) {
            Some(Symbol::Parity { is_odd }) if clause.relations.iter().all(|r| r.compares()) => {
                parser.next += 1;
                let letter = clause.sides.iter().find(|side| side.as_name().is_some());
                clauses.push(clause.congruence(
                    letter.unwrap_or(&clause.sides[0]).clone(),
                    is_odd,
                    two,
                ));
                clauses.extend((!is_alone).then_some(clause));
                continue;
            }
            _ if is_alone && parser.take(Symbol::DivisibleBy) => {
                clause = clause.congruence(clause.sides[0].clone(), false, parser.sum()?);
            }
            _ => clause.read_modulus(&mut parser)?,
        }
        if parser.peek(0).is_some() {
            return Err(parser.unexpected("an operator"));
        }
        clause.write_range();
        if clause.lead == Lead::Start && is_alone {
            clause.sides[0].node = Node::List(clause.sides[0].items().to_vec());
        } else if clause.lead == Lead::Start {
            clause.lead = Lead::None;
        }
        clauses.push(clause);
    }
    parser.refuse_doubtful_subscript()
}

/// The equations in Mathematica's `RSolve[{…}, a[n], n]`, or else all of `tokens`.
fn equations<'a>(tokens: &'a [Token<'a>]) -> &'a [Token<'a>] {
    let [name, open, rest @ ..] = tokens else {
        return tokens;
    };
    if !matches!(name.text, "RSolve" | "RSolveValue" | "RecurrenceTable") || open.text != "[" {
        return tokens;
    }
    let mut depth = 0;
    let end = rest.iter().position(|token| {
        depth += i32::from(matches!(token.kind, Symbol::Open(_)));
        depth -= i32::from(matches!(token.kind, Symbol::Close(_)));
        depth == 0 && token.text == ","
    });
    end.map_or(tokens, |end| &rest[..end])
}

/// The clauses of the text from the byte `start` on. After a label, an `=` may come first.
pub fn clauses(source: SourceText<'_>, start: usize, dialect: Dialect<'_>) -> Result<Vec<Clause>> {
    let tokens = tokens(source, start)?;
    let is_idle = |token: &&Token<'_>| start > 0 && (token.kind == EQUALS || token.text == ":");
    let tokens = equations(&tokens[tokens.iter().take_while(is_idle).count()..]);
    let names = Names::find(tokens, dialect.sequences);
    let (tokens, mut clauses) = (names.separate(tokens), Vec::new());
    for part in parts(&tokens, dialect.lead) {
        read(
            Parser::new(source, &names, part.tokens, dialect.may_round),
            part,
            &mut clauses,
        )?;
    }
    Ok(clauses)
}
