//! The words that stand around a formula, above all in the OEIS: tags, titles, labels and credits.
//!
//! Each function measures such words at the start of a text. None of them passes over a condition,
//! such as "for even n", or over anything that could be a part of the formula.

/// The longest title or credit, in characters.
const MAX_REMARK: usize = 300;

/// What opens and closes a block of formulas in the OEIS.
const BLOCK_MARKS: [&str; 2] = ["(end)", "(start)"];

/// Phrases before the initial values. Of two that start alike, the longer comes first.
const BEFORE_VALUES: [&str; 11] = [
    "beginning with",
    "first terms",
    "initial condition",
    "initial conditions",
    "initial terms",
    "initial value",
    "initial values",
    "starting from",
    "starting values",
    "starting with",
    "starting",
];

/// Words by which a title would change the meaning of the formula after it.
const QUALIFIERS: &str = "apart denominator denominators dgf egf even except exponential false for function if \
    mod modulo nearest negative never not numerator numerators odd rounded unless when";

/// Words by which a sentence after a formula would change it, or add to it.
const AMENDMENTS: &str = "absolute add added after base before but ceiling digit digits divide divided doubled \
    else eventually first floor from halved holds initial interleaved minus multiplied multiply negated omit omitted only \
    otherwise plus preceded prefixed prepended provided repeat repeated reversed round shifted signs \
    squared start starting starts subtract then times until valid where without";

/// The words of a remark that only says what F and L are.
const LEGEND: &str = "a000032 a000045 a000204 and are denotes f fibonacci i is k l lucas m n number \
    numbers sequence th the where with";

/// What may stand before the label of a generating function.
const INTRODUCTIONS: [&str; 6] = [
    "conjectural",
    "conjectured",
    "conjecture",
    "empirical",
    "expansion of the",
    "expansion of",
];

const SERIES_LABELS: [&str; 6] = ["o.g.f.", "g.f.", "g.f", "ogf", "gf", "generating function"];

/// White space, with the characters of no width.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}')
}

pub fn is_minus(c: char) -> bool {
    matches!(c, '-' | '−' | '–' | '‐' | '‑')
}

/// What follows `phrase`, if `text` starts with it in any case.
fn after<'a>(text: &'a str, phrase: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(phrase.len())?;
    start.eq_ignore_ascii_case(phrase).then_some(rest)
}

fn after_any<'a>(text: &'a str, phrases: &[&str]) -> Option<&'a str> {
    phrases.iter().find_map(|phrase| after(text, phrase))
}

/// The same, where the phrase ends with a whole word.
fn after_phrase<'a>(text: &'a str, phrases: &[&str]) -> Option<&'a str> {
    (phrases.iter()).find_map(|phrase| after(text, phrase).filter(ends_word))
}

fn ends_word(rest: &&str) -> bool {
    !rest.starts_with(char::is_alphanumeric)
}

/// The start of `text` that a remark may fill, and whether that is the whole of its line.
fn short_line(text: &str) -> (&str, bool) {
    for (count, (end, c)) in text.char_indices().enumerate() {
        if matches!(c, '\n' | '\r') || count == MAX_REMARK {
            return (&text[..end], count < MAX_REMARK);
        }
    }
    (text, true)
}

/// Whether `word` is the number of an entry of the OEIS, such as `A000045`.
pub fn is_entry_number(word: &str) -> bool {
    let digits = word
        .strip_prefix('A')
        .map(|rest| rest.trim_end_matches(':'));
    digits.is_some_and(|digits| digits.len() == 6 && digits.bytes().all(|b| b.is_ascii_digit()))
}

/// `text` without a tag of the OEIS's internal format, such as `%F A000045`, if its letter is one
/// of `letters`.
pub fn without_tag<'a>(text: &'a str, letters: &str) -> &'a str {
    let rest = (text.strip_prefix('%'))
        .and_then(|rest| rest.strip_prefix(|c| letters.contains(c)))
        .and_then(|rest| rest.strip_prefix(' '));
    match rest.map(|rest| (rest, rest.split_at_checked(7))) {
        Some((_, Some((number, rest)))) if is_entry_number(number) => rest,
        Some((rest, _)) => rest,
        None => text,
    }
}

/// The length of the comment that starts `text`. `#{…}` is no comment, but the size of a set.
pub fn comment_length(text: &str) -> Option<usize> {
    let is_comment = text.starts_with('#') && !text[1..].starts_with(['{', '(']);
    is_comment.then(|| text.find(['\n', '\r']).unwrap_or(text.len()))
}

/// `text` without the space, the comments, and the tag of a formula or a name, that start it.
fn line_body(text: &str) -> &str {
    let mut text = text.trim_start_matches(is_blank);
    while let Some(length) = comment_length(text) {
        text = text[length..].trim_start_matches(is_blank);
    }
    without_tag(text, "FN").trim_start_matches(is_blank)
}

/// The length of a name and a date, up to the end of the year: `N. J. A. Sloane, Mar 12 2003`.
fn dated_length(line: &str) -> Option<usize> {
    let mut length = 0;
    for word in line.split_inclusive(is_blank) {
        let bare = word.trim_end_matches(|c| is_blank(c) || c == ',');
        let digits = word.bytes().take_while(u8::is_ascii_digit).count();
        if digits == 4 && length > 0 {
            return Some(length + digits);
        }
        let is_day = digits <= 2 && digits == bare.len();
        let is_word = bare.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && (bare.chars()).all(|c| c.is_alphabetic() || "._-'’".contains(c));
        let is_address = bare.starts_with('(') && (bare.contains("(AT)") || bare.contains('@'));
        if !(is_day || is_word || is_address) {
            return None;
        }
        length += word.len();
    }
    None
}

/// Whether `text` starts as a name does, and no formula: `Paul`, `R. J.` or `_Paul`.
fn starts_name(text: &str) -> bool {
    let mut letters = text.strip_prefix('_').unwrap_or(text).chars();
    letters.next().is_some_and(char::is_uppercase)
        && (letters.next()).is_some_and(|c| c.is_alphabetic() || ". _'".contains(c))
        && !text
            .get(1..)
            .is_some_and(|rest| rest.starts_with([' ', '_']))
}

fn holds_statement(text: &str) -> bool {
    text.contains(['=', '<', '>', '≤', '≥'])
}

/// What follows a credit such as `- _Paul Barry_, Mar 12 2003`, of which `text` has lost the dash.
fn after_credit(text: &str) -> Option<&str> {
    let text = text.strip_prefix(' ').filter(|text| starts_name(text))?;
    let (line, is_whole) = short_line(text);
    let dated = dated_length(line);
    // Initial values may have been typed after a line that was pasted.
    let rest = &line[dated.unwrap_or(0)..];
    if is_whole && !holds_statement(rest) && (dated.is_some() || text.starts_with('_')) {
        return Some(&text[line.len()..]);
    }
    dated.map(|length| &text[length..])
}

/// What follows a note such as `[Corrected by _Paul Barry_, Mar 12 2003]`, of which `text` has lost
/// the first bracket.
fn after_note(text: &str) -> Option<&str> {
    let (note, _) = short_line(text).0.split_once(']')?;
    let is_dated = dated_length(note).is_some_and(|length| length == note.trim_end().len());
    (is_dated && note.contains(char::is_alphabetic)).then(|| &text[note.len() + 1..])
}

/// What follows a phrase that adds nothing, or the `From _Paul Barry_, Mar 12 2003` of a block.
fn after_filler(text: &str) -> Option<&str> {
    if let Some(credit) = text.strip_prefix("From ").filter(|rest| starts_name(rest)) {
        return dated_length(short_line(credit).0).map(|length| &credit[length..]);
    }
    let letter =
        after(text, "in powers of ").and_then(|rest| rest.strip_prefix(char::is_alphabetic));
    let known = after_phrase(text, &["for all n in z"]).or(after_phrase(text, &BEFORE_VALUES));
    known.or(letter.filter(ends_word))
}

/// The length of the tag, credit or idle phrase that starts `text`.
pub fn remark_length(text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    let rest = match first {
        '%' => without_tag(text, "FN"),
        '[' => after_note(&text[1..])?,
        '(' => after_phrase(text, &BLOCK_MARKS)?,
        'b' | 'B' | 'f' | 'F' | 'i' | 'I' | 's' | 'S' => after_filler(text)?,
        _ if is_minus(first) => after_credit(&text[first.len_utf8()..])?,
        _ => return None,
    };
    (rest.len() < text.len()).then_some(text.len() - rest.len())
}

/// Whether `phrase`, in lower case, is one after which initial values are listed.
pub fn announces_values(phrase: &str) -> bool {
    BEFORE_VALUES.contains(&phrase)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
}

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ')
        .any(|listed| listed.eq_ignore_ascii_case(word))
}

/// Whether `text` only says that F is Fibonacci's sequence, or that L is Lucas's.
fn is_legend(text: &str) -> bool {
    let mut pairs = words(text)
        .filter_map(|word| match word {
            "F" | "L" => Some((word == "F", true)),
            "Fibonacci" | "A000045" => Some((true, false)),
            "Lucas" | "A000032" | "A000204" => Some((false, false)),
            _ => None,
        })
        .collect::<Vec<_>>();
    pairs.dedup();
    let is_plain = |c: char| c.is_alphanumeric() || " ,.=()".contains(c);
    !pairs.is_empty()
        && text.replace("-th", " th").chars().all(is_plain)
        && words(text).all(|word| is_among(word, LEGEND))
        && pairs
            .chunks(2)
            .all(|pair| matches!(pair, [a, b] if a.0 == b.0 && a.1 != b.1))
}

/// Whether all of `text`, which follows a formula, is a remark that states no condition: a
/// sentence, some words in brackets, or a legend. `before` gives the character before it.
pub fn is_closing_remark(text: &str, before: impl Fn() -> Option<char>) -> bool {
    match text.as_bytes() {
        _ if text.len() > MAX_REMARK => return false,
        // Brackets that touch the formula may be a factor.
        [b'(', ..] if before().is_some_and(is_blank) => {}
        [b'.' | b';', b' ', ..] => {}
        _ => return (text.starts_with("where ") || text.starts_with("with ")) && is_legend(text),
    }
    let text = text.trim_end();
    let enclosed = text
        .strip_prefix('(')
        .and_then(|t| t.trim_end_matches('.').strip_suffix(')'));
    let is_letter = |word: &str| {
        word.len() == 1 && word.chars().all(|c| c.is_alphabetic() && !"aA".contains(c))
    };
    // Brackets that hold a letter or a sign may be a factor.
    let enclosed = enclosed.filter(|inside| {
        !inside.contains(['(', ')', '+', '*', '/', '^']) && !words(inside).any(is_letter)
    });
    let Some(remark) = enclosed
        .or(text.strip_prefix(". "))
        .or(text.strip_prefix("; "))
    else {
        return false;
    };
    // A word of prose has a space after it, and a function a bracket.
    let is_word = |word: &&str| {
        word.len() > 1
            && word
                .trim_end_matches(['.', ','])
                .chars()
                .all(char::is_alphabetic)
    };
    let prose = remark.split(' ').filter(is_word).count();
    let is_free = |word| !is_among(word, QUALIFIERS) && !is_among(word, AMENDMENTS);
    let is_sentence =
        text.starts_with('.') && remark.starts_with(char::is_uppercase) && !remark.contains('(');
    prose >= 2 - usize::from(is_sentence && remark.len() > 4)
        && 2 * prose >= remark.split(' ').count()
        && !words(remark).next().is_some_and(is_letter)
        && !remark.contains(['=', '<', '>', '≤', '≥', '≡', '≠', '|', '\\', '\n'])
        && words(remark).all(is_free)
}

/// The place after a title such as `Pell numbers:`, or 0.
pub fn title_end(text: &str) -> usize {
    let body = line_body(text);
    if !body.starts_with(|c: char| c.is_uppercase() || c.is_ascii_digit()) {
        return 0;
    }
    let line = short_line(body).0;
    let line = &line[..line.find(['=', '<', '>', '≤', '≥']).unwrap_or(line.len())];
    let is_start = |rest: &str| {
        let rest = rest.trim_start();
        rest.starts_with("a(") || series_label(rest, 0).is_some()
    };
    let is_title = |end: usize| {
        let (title, rest) = (&body[..end - 1], &body[end..]);
        let is_plain = |c: char| c.is_alphanumeric() || " ,-'’()".contains(c);
        // A letter on its own is a variable, unless what follows plainly starts anew.
        let is_letter = |word: &str| {
            word != "s" && word.chars().count() == 1 && word.chars().all(char::is_alphabetic)
        };
        let is_named = match line.as_bytes()[end - 1] {
            b':' if is_start(rest) => true,
            b':' => {
                title.chars().all(is_plain)
                    && !words(title).any(is_letter)
                    && !rest.starts_with('=')
            }
            b'.' | b';' => rest.starts_with(' ') && is_start(rest),
            b' ' => {
                let is_noun = |word| is_among(word, "sequence recurrence");
                is_start(rest)
                    && words(title).last().is_some_and(is_noun)
                    && !title.contains(" of ")
            }
            _ => false,
        };
        is_named
            && words(title).any(|word| word.len() > 2 && word.chars().all(char::is_alphabetic))
            && !words(title).any(|word| {
                is_among(word, QUALIFIERS)
                    && !(word == "function" && rest.trim_start().starts_with("a(n"))
                    || word == "f"
            })
    };
    let mut ends = line
        .rmatch_indices([':', '.', ';', ' '])
        .map(|found| found.0 + 1);
    let end = ends
        .find(|&end| is_title(end))
        .filter(|_| series_label(text, 0).is_none());
    end.map_or(0, |end| text.len() - body.len() + end)
}

/// The length that a label such as `Period 3: repeat` gives, if it gives one, and the place after it.
pub fn period_label(text: &str) -> Option<(Option<&str>, usize)> {
    let mut rest = line_body(text);
    let mut length = None;
    let is_idle = |c: char| is_blank(c) || ":,.".contains(c);
    let labels = [
        "periodic sequence",
        "periodic",
        "period",
        "repeat",
        "with",
        "of length",
        "sequence",
    ];
    let is_label = after_any(rest, &["period", "repeat"]).is_some();
    while let Some(next) =
        after_any(rest, &labels).filter(|next| !next.starts_with(char::is_alphabetic))
    {
        let next = next.trim_start_matches(is_blank);
        let (digits, after) = next.split_at(next.bytes().take_while(u8::is_ascii_digit).count());
        let is_length = after.starts_with(':')
            || after
                .trim_start_matches(is_idle)
                .starts_with(char::is_alphabetic);
        rest = next;
        if !digits.is_empty() && is_length {
            (length, rest) = (Some(digits), after);
        }
        rest = rest.trim_start_matches(is_idle);
    }
    let is_list =
        rest.starts_with(|c: char| c.is_ascii_digit() || "([{".contains(c) || is_minus(c));
    (is_label && is_list && !holds_statement(rest)).then_some((length, text.len() - rest.len()))
}

/// A label such as `G.f.`, `E.g.f.` or `Expansion of`.
pub struct SeriesLabel {
    pub is_exponential: bool,
    /// The place after it.
    pub end: usize,
}

/// The label of a generating function, if `text` has one at the byte `start`.
pub fn series_label(text: &str, start: usize) -> Option<SeriesLabel> {
    let body = line_body(&text[start..]);
    let introduced = after_any(body, &INTRODUCTIONS);
    let label = introduced.map_or(body, |rest| rest.trim_start_matches([' ', ':']));
    let exponential = after_any(
        label,
        &["e.g.f.", "e.g.f", "egf", "exponential generating function"],
    );
    let rest = exponential
        .or(after_any(label, &SERIES_LABELS))
        .or(after(body, "expansion of"))?;
    let (is_exponential, end) = (exponential.is_some(), text.len() - rest.len());
    // In `gf(n) = …` the letters are a name.
    let is_label =
        text[..end].ends_with('.') || rest.starts_with(|c| is_blank(c) || ":=.".contains(c));
    is_label.then_some(SeriesLabel {
        is_exponential,
        end,
    })
}
