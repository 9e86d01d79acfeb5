//! Finds the sentences of a file that decide what is read: `:- include(File).` and `end_of_file.`
//!
//! A full stop ends a sentence whatever the operators are, so tokens are enough. The reader refuses any other way to
//! write these two, so one that is missed here is never ignored.

use crate::lexer::{Lexer, Token};
use crate::{Diagnostic, Edition, Source, Span, SymbolKind, dialects};

/// The most tokens of a sentence that are looked at.
const LONGEST: usize = 200;
/// About how many bytes at the end of a long text are looked at, to see that its last sentence is finished.
const TAIL_BYTES: usize = 1 << 12;

/// What a file has Prolog read.
pub(super) struct Outline {
    /// All of the file but a `#!` line, and what starts at `end_of_file.`
    pub(super) body: Span,
    /// Each `include` directive in it, with the name that it gives.
    pub(super) includes: Vec<(Span, String)>,
}

/// Whether the outline of `text` could be anything but all of it, with no includes.
pub(super) fn is_needed(text: &str) -> bool {
    text.starts_with('#') || (text.contains(":-") && text.contains("include")) || text.contains("end_of_file")
}

/// If there is no error, the body ends between sentences, so it cannot change how a text after it is read.
pub(super) fn outline(source: &Source) -> Result<Outline, Diagnostic> {
    let mut lexer = Lexer::new(source, Edition::LATEST);
    let start = skip_script_line(&mut lexer, source)?;
    let mut end = source.text().len();
    let mut includes = Vec::new();
    let mut tokens = Vec::new();
    while let Some(span) = next_sentence(&mut lexer, &mut tokens, source)? {
        if matches!(&tokens[..], [only] if is_name(only, "end_of_file")) {
            end = span.start;
            break;
        }
        if tokens.len() < LONGEST {
            includes.extend(included_name(&tokens).map(|name| (span, name)));
        }
    }
    let body = Span { start, end };
    Ok(Outline { body, includes })
}

/// Fails unless the text ends between sentences.
pub(super) fn count_sentences(source: &Source) -> Result<usize, Diagnostic> {
    count_rest(Lexer::new(source, Edition::LATEST), source)
}

/// The same test, which may pass over the middle of a long text. A malformed token there is left for the parser to find.
pub(super) fn require_finished(source: &Source) -> Result<(), Diagnostic> {
    match lexer_at_tail(source).map(|lexer| count_rest(lexer, source)) {
        // A tail with no full stop could lie inside a sentence that began before it.
        Some(Ok(1..)) => Ok(()),
        _ => count_sentences(source).map(drop),
    }
}

/// No token goes on over a line end that follows a dot. So once past the last comment, the lexer can skip to such a place.
fn lexer_at_tail(source: &Source) -> Option<Lexer<'_>> {
    let text = source.text();
    let before_tail = text.floor_char_boundary(text.len().checked_sub(TAIL_BYTES)?);
    let tail = text[..before_tail].rfind(".\n")? + ".\n".len();
    let mut lexer = Lexer::new(source, Edition::LATEST);
    // Most texts have none, and `contains` finds that out much faster than `rfind`.
    if text.contains("/*") {
        let from_last_comment = text.len() - text.rfind("/*")?;
        while lexer.rest().len() >= from_last_comment {
            lexer.next().ok()?;
        }
    }
    let offset = text.len() - lexer.rest().len();
    // The last comment may have reached into the tail.
    lexer.skip_to(tail.max(offset));
    Some(lexer)
}

fn count_rest<'a>(mut lexer: Lexer<'a>, source: &Source) -> Result<usize, Diagnostic> {
    let mut tokens = Vec::new();
    let mut count = 0;
    while next_sentence(&mut lexer, &mut tokens, source)?.is_some() {
        count += 1;
    }
    Ok(count)
}

/// Returns where the text starts. SWI-Prolog skips any first line that starts with `#`, though it may be a clause.
fn skip_script_line(lexer: &mut Lexer<'_>, source: &Source) -> Result<usize, Diagnostic> {
    let text = source.text();
    if text.starts_with("#!") {
        return Ok(lexer.skip_line());
    }
    if !text.starts_with('#') {
        return Ok(0);
    }
    let span = Span { start: 0, end: 1 };
    if let Some(hint) = dialects::at_start_of(text) {
        return Err(hint.at(source, span));
    }
    Err(
        Diagnostic::error(source, "a file cannot start with `#`, unless with `#!`")
            .label(span, "SWI-Prolog would skip this line")
            .help("start a comment with `%`, or put an empty line before a clause"),
    )
}

/// Reads up to a full stop, and leaves the first of the tokens before it in `tokens`.
fn next_sentence<'a>(
    lexer: &mut Lexer<'a>,
    tokens: &mut Vec<Token<'a>>,
    source: &Source,
) -> Result<Option<Span>, Diagnostic> {
    tokens.clear();
    let (mut token, first) = lexer.next()?;
    let mut last = first;
    while token != Token::FullStop {
        if token == Token::End {
            return if tokens.is_empty() {
                Ok(None)
            } else {
                Err(unfinished(source, first))
            };
        }
        if tokens.len() < LONGEST {
            tokens.push(token);
        }
        (token, last) = lexer.next()?;
    }
    let (start, end) = (first.start, last.end);
    Ok(Some(Span { start, end }))
}

fn unfinished(source: &Source, start: Span) -> Diagnostic {
    if let Some(hint) = dialects::at_start_of(&source.text()[start.start..]) {
        return hint.at(source, start);
    }
    Diagnostic::error(source, "expected a full stop, found the end of the file")
        .label(start, "the clause starts here")
        .help("end every clause with a full stop")
}

/// The name in `:- include(name)` or `:- include(directory/name)`.
fn included_name(tokens: &[Token<'_>]) -> Option<String> {
    let [neck, word, Token::Punctuation('('), path @ .., Token::Punctuation(')')] = tokens else {
        return None;
    };
    if !is_name(neck, ":-") || !is_name(word, "include") {
        return None;
    }
    let mut steps = Vec::new();
    for step in path.split(|token| is_name(token, "/")) {
        let [Token::Constant(name, SymbolKind::Name | SymbolKind::Text)] = step else {
            return None;
        };
        steps.push(name.as_ref());
    }
    Some(steps.join("/"))
}

fn is_name(token: &Token<'_>, wanted: &str) -> bool {
    matches!(token, Token::Constant(name, SymbolKind::Name) if name == wanted)
}
