//! How a symbol or a variable is written.

use std::borrow::Cow;

use unicode_normalization::is_nfc;

use crate::characters::{UNDECODED, is_format, is_hidden, is_sign, is_word, starts_word};
use crate::{Symbol, SymbolKind};

const LETTERS: u32 = 26;

/// A name for a variable that has none: `A` to `Z`, then `A1` and so on.
pub(super) fn made_up_name(number: u32) -> String {
    let letter = char::from(b'A' + (number % LETTERS) as u8);
    match number / LETTERS {
        0 => letter.to_string(),
        round => format!("{letter}{round}"),
    }
}

/// The symbol's name, in quotes unless the lexer would read it back without them.
pub(super) fn spell(symbol: Symbol<'_>) -> Cow<'_, str> {
    let name = symbol.name;
    // Reading normalises the text, so a name that escapes made unnormalised needs them again. The letter stands for
    // whatever comes before the name, with which its first character might combine. A line end is written with a letter too.
    let is_normal = name.is_ascii() || is_nfc(&format!("a{name}").replace('\n', "\\n"));
    if is_normal && is_one_token(symbol) {
        return name.into();
    }

    let quote = if symbol.kind == SymbolKind::Text { '"' } else { '\'' };
    let mut quoted = String::from(quote);
    for c in name.chars() {
        let could_be_normalised = !is_normal && !c.is_ascii();
        if c == '\n' {
            quoted += "\\n";
        } else if c == quote || c == '\\' {
            quoted.push('\\');
            quoted.push(c);
        } else if is_hidden(c) || c == UNDECODED || could_be_normalised {
            quoted += &format!("\\x{:x}\\", u32::from(c));
        } else {
            quoted.push(c);
        }
    }
    quoted.push(quote);
    quoted.into()
}

/// Whether the bare name reads as this symbol.
pub(crate) fn is_one_token(symbol: Symbol<'_>) -> bool {
    match (symbol.kind, symbol.name) {
        (SymbolKind::Number, digits) => !digits.contains(is_hidden),
        (SymbolKind::Text, _) => false,
        (SymbolKind::Name, "!" | ";") => true,
        (SymbolKind::Name, "[]" | "{}") => symbol.arity == 0,
        (SymbolKind::Name, name) => is_name_of_letters(name) || is_name_of_signs(name),
    }
}

fn is_name_of_letters(name: &str) -> bool {
    let starts_as_a_name = name.starts_with(|c: char| starts_word(c) && c != '_' && !c.is_uppercase());
    starts_as_a_name && name.chars().all(is_word)
}

fn is_name_of_signs(name: &str) -> bool {
    let starts_a_comment = name.starts_with("/*");
    let starts_with_a_full_stop = name == "." || name.starts_with("./*");
    let has_only_signs = name.chars().all(|c| is_sign(c) && !is_format(c));
    !name.is_empty() && has_only_signs && !starts_a_comment && !starts_with_a_full_stop
}
