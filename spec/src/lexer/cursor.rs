//! A place in a source, which moves forwards as text is taken.

use crate::characters::slip;
use crate::{Diagnostic, Edition, Source, Span};

#[derive(Clone)]
pub(super) struct Cursor<'a> {
    pub(super) edition: Edition,
    source: &'a Source,
    text: &'a str,
    offset: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(source: &'a Source, edition: Edition) -> Self {
        Self {
            edition,
            source,
            text: source.text(),
            offset: 0,
        }
    }

    /// The number of bytes that have been taken.
    #[inline]
    pub(super) fn offset(&self) -> usize {
        self.offset
    }

    /// Takes all up to `offset`.
    pub(super) fn skip_to(&mut self, offset: usize) {
        self.offset = offset;
    }

    /// The text that has not been taken.
    #[inline]
    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    /// The text that has been taken since the offset was `start`.
    #[inline]
    pub(super) fn text_since(&self, start: usize) -> &'a str {
        &self.text[start..self.offset]
    }

    #[inline]
    pub(super) fn span_since(&self, start: usize) -> Span {
        let end = self.offset;
        Span { start, end }
    }

    #[inline]
    pub(super) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    #[inline]
    pub(super) fn take_char(&mut self) -> Option<char> {
        let c = self.peek()?;
        self.offset += c.len_utf8();
        Some(c)
    }

    #[inline]
    pub(super) fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'a str {
        let start = self.offset;
        // Most text is ASCII, which needs no decoding.
        let is_wanted_ascii = |byte: &u8| byte.is_ascii() && is_wanted(char::from(*byte));
        self.offset += self.rest().bytes().take_while(is_wanted_ascii).count();
        while let Some(c) = self.peek()
            && is_wanted(c)
        {
            self.offset += c.len_utf8();
        }
        self.text_since(start)
    }

    /// Takes `prefix` if it comes next, and says whether it did.
    #[inline]
    pub(super) fn take(&mut self, prefix: &str) -> bool {
        let is_next = self.rest().starts_with(prefix);
        if is_next {
            self.offset += prefix.len();
        }
        is_next
    }

    /// Takes all up to and including the next `end` if there is one, and says whether it did.
    pub(super) fn take_through(&mut self, end: &str) -> bool {
        let Some(distance) = self.rest().find(end) else {
            return false;
        };
        self.offset += distance + end.len();
        true
    }

    /// An error in the text that has been taken since `start`.
    pub(super) fn error(&self, start: usize, message: &str, label: &str) -> Diagnostic {
        Diagnostic::error(self.source, message).label(self.span_since(start), label)
    }

    /// An error at `c`, which has just been taken.
    pub(super) fn bad_character(&self, c: char) -> Diagnostic {
        let message = format!("unexpected character {c:?} (U+{:04X})", u32::from(c));
        let advice = slip(c).unwrap_or("put it in a quoted name");
        self.error(self.offset - c.len_utf8(), &message, advice)
    }
}
