//! What a cell stands for, and the cell that stands for a term. Each is the other's inverse.

use hornlocal_spec::{Printer, Source, SymbolKind, TermId, Terms};

/// A spreadsheet takes a cell that starts with one of these for a formula.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
/// Before one of those, this says that the cell is text.
const TEXT_MARK: char = '\'';
/// A term in the syntax of the rules stands between two of these.
const TERM_MARK: char = '`';
/// How the line starts that gives a table's separator.
pub(super) const SEPARATOR_LINE: &str = "sep=";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cell<'a> {
    Number(&'a str),
    Name(&'a str),
    /// Text that is still to be parsed.
    Term(&'a str),
}

impl<'a> Cell<'a> {
    /// A cell in which no character is special.
    pub(super) fn verbatim(text: &'a str) -> Self {
        if is_number(text) {
            Self::Number(text)
        } else {
            Self::Name(text)
        }
    }

    /// A cell of a spreadsheet, which has been [`trimmed`].
    pub(super) fn marked(text: &'a str) -> Self {
        if let Some(name) = text.strip_prefix(TEXT_MARK)
            && name.starts_with(FORMULA_STARTS)
        {
            return Self::Name(name);
        }
        match text
            .strip_prefix(TERM_MARK)
            .and_then(|rest| rest.strip_suffix(TERM_MARK))
        {
            Some(term) => Self::Term(term),
            None => Self::verbatim(text),
        }
    }
}

/// Without the spaces around it, those of no width included.
pub(super) fn trimmed(text: &str) -> &str {
    let is_visible = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
    if is_visible(text.as_bytes().first()) && is_visible(text.as_bytes().last()) {
        return text;
    }
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'))
}

/// Whether `text` is a number as the printer writes it. Were `007` or `1.10` one, two different cells would be equal.
pub(super) fn is_number(text: &str) -> bool {
    let magnitude = text.strip_prefix('-').unwrap_or(text);
    if !magnitude.starts_with(|c: char| c.is_ascii_digit()) {
        return false;
    }
    if magnitude.bytes().all(|byte| byte.is_ascii_digit()) {
        return text == "0" || !magnitude.starts_with('0');
    }
    let is_shortest = |value: f64| format!("{value:?}") == text;
    text != "-0.0" && text.parse().is_ok_and(is_shortest)
}

/// Whether the name `text` is a number as a spreadsheet may show it: `1,5`, `1.10`, `1,200`, `1E+03` or `−3`.
/// Plain digits such as `007` are a code.
pub(super) fn is_formatted_number(text: &str) -> bool {
    const MINUS_SIGNS: [char; 2] = ['-', '−'];
    const DIGIT_SEPARATORS: [char; 3] = [',', '\u{a0}', '\u{202f}'];
    let magnitude = text.strip_prefix(MINUS_SIGNS).unwrap_or(text);
    magnitude.starts_with(|c: char| c.is_ascii_digit())
        && !text.bytes().all(|byte| byte.is_ascii_digit())
        && magnitude.replace(DIGIT_SEPARATORS, "").parse::<f64>().is_ok()
}

/// Appends a name as a problem spells it.
pub(super) fn push_name(out: &mut String, name: &str) {
    let is_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    let is_bare = name.starts_with(|c: char| c.is_ascii_lowercase()) && name.bytes().all(is_word);
    // The empty list has this name, and the parser refuses it in quotes.
    if is_bare || name == "[]" {
        out.push_str(name);
        return;
    }
    out.push('\'');
    for c in name.chars() {
        match c {
            '\'' | '\\' => out.extend(['\\', c]),
            _ if c.is_control() => out.push_str(&format!("\\x{:x}\\", u32::from(c))),
            _ => out.push(c),
        }
    }
    out.push('\'');
}

/// The cell that is read as `term`, and that no spreadsheet takes for a formula.
pub(super) fn of_term(term: TermId, terms: &Terms, printer: Printer<'_>) -> String {
    let symbol = terms.functor(term).map(|id| terms.symbol(id));
    let constant = symbol.filter(|symbol| symbol.arity == 0);
    match constant.map(|symbol| (symbol.kind, symbol.name)) {
        Some((SymbolKind::Number, digits)) if is_number(digits) => digits.to_owned(),
        Some((SymbolKind::Name, name)) if survives_reading(name) && name.starts_with(FORMULA_STARTS) => {
            format!("{TEXT_MARK}{name}")
        }
        Some((SymbolKind::Name, name)) if survives_reading(name) && Cell::marked(name) == Cell::Name(name) => {
            name.to_owned()
        }
        _ => format!("{TERM_MARK}{}{TERM_MARK}", printer.term(term)),
    }
}

/// Whether decoding a file, and finding its rows, leaves a cell with this text as it is.
fn survives_reading(text: &str) -> bool {
    let is_unsafe = |c: char| (c.is_control() && c != '\n') || c == char::REPLACEMENT_CHARACTER;
    let is_normal = text.is_ascii() || Source::new("", text).text() == text;
    let is_whole = !text.is_empty() && trimmed(text) == text;
    is_normal && is_whole && !text.contains(is_unsafe) && !text.starts_with(SEPARATOR_LINE)
}
