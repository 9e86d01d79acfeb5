//! Text to tokens.

mod cursor;
mod numbers;
mod quotes;

use std::borrow::Cow;

use self::cursor::Cursor;
use crate::characters::{BYTE_ORDER_MARK, is_format, is_sign, is_word, starts_word};
use crate::{Diagnostic, Edition, Source, Span, SymbolKind};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Token<'a> {
    /// A name, a number or a string.
    Constant(Cow<'a, str>, SymbolKind),
    Variable(&'a str),
    /// One of `()[]{},|`.
    Punctuation(char),
    FullStop,
    End,
}

impl<'a> Token<'a> {
    fn name(text: &'a str) -> Self {
        Self::Constant(text.into(), SymbolKind::Name)
    }

    /// Whether a term can begin with this token.
    #[inline]
    pub(crate) fn begins_term(&self) -> bool {
        matches!(
            self,
            Self::Constant(..) | Self::Variable(_) | Self::Punctuation('(' | '[' | '{')
        )
    }
}

#[derive(Clone)]
pub(crate) struct Lexer<'a> {
    cursor: Cursor<'a>,
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(source: &'a Source, edition: Edition) -> Self {
        Self {
            cursor: Cursor::new(source, edition),
        }
    }

    /// Passes over the rest of the line, whatever it holds, and returns the offset of its end.
    pub(crate) fn skip_line(&mut self) -> usize {
        self.cursor.take_while(|c| c != '\n');
        self.cursor.offset()
    }

    /// Goes on from `offset`, which must not be inside a token or a comment.
    pub(crate) fn skip_to(&mut self, offset: usize) {
        self.cursor.skip_to(offset);
    }

    /// The text after the last token.
    #[inline]
    pub(crate) fn rest(&self) -> &'a str {
        self.cursor.rest()
    }

    /// The next token, past any spaces and comments.
    pub(crate) fn next(&mut self) -> Result<(Token<'a>, Span), Diagnostic> {
        let cursor = &mut self.cursor;
        let is_first_edition = cursor.edition.is_first();
        let is_sign_here = |c: char| is_sign(c) && (is_first_edition || !is_format(c));
        loop {
            let start = cursor.offset();
            let Some(first) = cursor.take_char() else {
                return Ok((Token::End, cursor.span_since(start)));
            };
            let token = match first {
                '(' | ')' | '[' | ']' | '{' | '}' | ',' | '|' => Token::Punctuation(first),
                _ if first.is_whitespace() || first == BYTE_ORDER_MARK => continue,
                '%' => {
                    cursor.take_while(|c| c != '\n');
                    continue;
                }
                '/' if cursor.rest().starts_with('*') => {
                    skip_block_comment(cursor, start)?;
                    continue;
                }
                '.' if is_at_gap(cursor) => Token::FullStop,
                '0'..='9' => Token::Constant(numbers::read(cursor, start, first)?, SymbolKind::Number),
                '\'' => Token::Constant(quotes::read(cursor, start, first)?, SymbolKind::Name),
                '"' => Token::Constant(quotes::read(cursor, start, first)?, SymbolKind::Text),
                '!' | ';' => Token::name(cursor.text_since(start)),
                _ if is_word(first) => {
                    if !starts_word(first) && !is_first_edition {
                        return Err(cursor.bad_character(first));
                    }
                    cursor.take_while(is_word);
                    let word = cursor.text_since(start);
                    let is_variable = first == '_' || first.is_uppercase();
                    if is_variable {
                        Token::Variable(word)
                    } else {
                        Token::name(word)
                    }
                }
                _ if is_sign_here(first) => {
                    cursor.take_while(is_sign_here);
                    Token::name(cursor.text_since(start))
                }
                _ => return Err(cursor.bad_character(first)),
            };
            return Ok((token, cursor.span_since(start)));
        }
    }
}

impl Source {
    /// The name, number or string that starts just at `offset`, as `edition` reads it: its name, its kind and its end.
    pub fn constant_at(&self, offset: usize, edition: Edition) -> Option<(Cow<'_, str>, SymbolKind, usize)> {
        self.text().get(offset..)?;
        let mut lexer = Lexer::new(self, edition);
        lexer.skip_to(offset);
        match lexer.next() {
            Ok((Token::Constant(name, kind), span)) if span.start == offset => Some((name, kind, span.end)),
            _ => None,
        }
    }
}

/// Skips the rest of a comment whose `/`, at `start`, has been taken.
fn skip_block_comment(cursor: &mut Cursor<'_>, start: usize) -> Result<(), Diagnostic> {
    cursor.take("*");
    let after_opening = cursor.clone();
    let is_closed = if cursor.edition.is_first() {
        cursor.take_through("*/")
    } else {
        take_nested_comment(cursor)
    };
    if is_closed {
        return Ok(());
    }
    let error = after_opening.error(start, "this comment never ends", "expected a `*/` after this");
    if after_opening.rest().contains("*/") {
        return Err(error.note("comments nest, as in SWI-Prolog: each `/*` inside one needs a `*/` of its own"));
    }
    Err(error)
}

/// Takes all up to the `*/` that matches a `/*` which has been taken, and says whether there is one.
fn take_nested_comment(cursor: &mut Cursor<'_>) -> bool {
    let mut depth = 1_usize;
    let mut previous = None;
    while let Some(c) = cursor.take_char() {
        match (previous, c) {
            (Some('/'), '*') => depth += 1,
            (Some('*'), '/') if depth == 1 => return true,
            (Some('*'), '/') => depth -= 1,
            _ => {}
        }
        previous = Some(c);
    }
    false
}

/// Whether a space, a comment or the end of the file comes next. Only there is a dot a full stop.
fn is_at_gap(cursor: &Cursor<'_>) -> bool {
    match cursor.peek() {
        None | Some('%') => true,
        Some(next) => next.is_whitespace() || cursor.rest().starts_with("/*"),
    }
}
