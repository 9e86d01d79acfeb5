//! The tokens of a chunk. The usual ones are read here, and the others by the trusted lexer.

use std::borrow::Cow;

use hornlocal_spec::{Edition, Source, SymbolKind};

use super::chunks::{is_gap, likely_end};
use super::key::Key;
use super::words::{self, WIDTH};

/// The edition whose reading is followed.
pub(super) const EDITION: Edition = Edition::Second;
/// What stands for the byte after the end of the chunk. No token starts with it.
const END: u8 = 0;

/// A name, a number or a string.
pub(super) struct Token<'a> {
    pub(super) name: Cow<'a, str>,
    pub(super) kind: SymbolKind,
}

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    source: &'a Source,
    /// The source's text, up to the end of the chunk.
    pub(super) text: &'a str,
    pub(super) offset: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(source: &'a Source, offset: usize, end: usize) -> Self {
        let text = &source.text()[..end];
        Self { source, text, offset }
    }

    #[inline(always)]
    fn byte_at(&self, offset: usize) -> u8 {
        self.text.as_bytes().get(offset).copied().unwrap_or(END)
    }

    #[inline(always)]
    pub(super) fn peek(&self) -> u8 {
        self.byte_at(self.offset)
    }

    #[inline(always)]
    pub(super) fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.offset..]
    }

    /// The short word or integer that starts here, its length, and the byte after it. That byte decides whether the token
    /// really ends there.
    #[inline(always)]
    pub(super) fn peek_short(&self) -> Option<(Key, usize, u8)> {
        let window = words::window(self.text.as_bytes(), self.offset);
        let (length, kind) = match window as u8 {
            b'a'..=b'z' => (words::word_length(window), SymbolKind::Name),
            b'1'..=b'9' => (words::digits_length(window).min(WIDTH - 1), SymbolKind::Number),
            _ => return None,
        };
        let key = Key::short(words::first_bytes(window, length), kind);
        Some((key, length, self.byte_at(self.offset + length)))
    }

    #[inline(always)]
    pub(super) fn is_at_full_stop(&self) -> bool {
        matches!(self.rest(), [b'.', rest @ ..] if is_gap(rest))
    }

    /// Passes over spaces and comments, and returns the byte after them.
    #[inline(always)]
    pub(super) fn skip_gap(&mut self) -> u8 {
        loop {
            match self.peek() {
                b' ' | b'\t'..=b'\r' => self.offset += 1,
                b'%' => self.offset = self.line_end(),
                b'/' if self.byte_at(self.offset + 1) == b'*' => self.offset = self.comment_end(),
                byte => return byte,
            }
        }
    }

    /// Moves on to where the sentence probably ends.
    pub(super) fn skip_sentence(&mut self) {
        self.offset = likely_end(self.text, self.offset);
    }

    fn line_end(&self) -> usize {
        let distance = self.text[self.offset..].find('\n');
        distance.map_or(self.text.len(), |distance| self.offset + distance)
    }

    /// The end of the comment that starts here, or of the chunk. Comments nest.
    fn comment_end(&self) -> usize {
        let (inside, mut depth) = (self.offset + "/*".len(), 1_usize);
        for (pair, start) in self.text.as_bytes()[inside..].windows(2).zip(inside..) {
            match pair {
                b"/*" => depth += 1,
                b"*/" if depth == 1 => return start + pair.len(),
                b"*/" => depth -= 1,
                _ => {}
            }
        }
        self.text.len()
    }

    /// Reads the name, number or string that starts here.
    #[inline(always)]
    pub(super) fn token(&mut self) -> Option<Token<'a>> {
        let start = self.offset;
        let (end, kind) = match self.peek() {
            b'a'..=b'z' => (self.run_end(start, words::word_length), SymbolKind::Name),
            b'0'..=b'9' => match self.integer_end() {
                Some(end) => (end, SymbolKind::Number),
                None => return self.unusual_token(),
            },
            b'\'' => return self.quoted(SymbolKind::Name),
            b'"' => return self.quoted(SymbolKind::Text),
            b'!' | b';' => (start + 1, SymbolKind::Name),
            byte if !byte.is_ascii() => return self.unusual_token(),
            byte if !is_sign(byte) || self.is_at_full_stop() => return None,
            _ => {
                let signs = self.rest().iter().take_while(|&&byte| is_sign(byte));
                (start + signs.count(), SymbolKind::Name)
            }
        };
        if !self.byte_at(end).is_ascii() {
            return self.unusual_token();
        }
        self.offset = end;
        let name = Cow::Borrowed(&self.text[start..end]);
        Some(Token { name, kind })
    }

    /// The end of the bytes from `start` on, of which `length` counts those in a window.
    #[inline(always)]
    fn run_end(&self, start: usize, length: impl Fn(u128) -> usize) -> usize {
        let mut end = start;
        loop {
            let more = length(words::window(self.text.as_bytes(), end));
            end += more;
            if more < WIDTH {
                return end;
            }
        }
    }

    /// The end of the number that starts here, if it is an integer in its shortest form.
    #[inline(always)]
    fn integer_end(&self) -> Option<usize> {
        let end = self.run_end(self.offset, words::digits_length);
        let has_leading_zero = self.peek() == b'0' && end > self.offset + 1;
        let may_go_on = match self.byte_at(end) {
            b'.' | b' ' => self.byte_at(end + 1).is_ascii_digit(),
            next => next.is_ascii_alphabetic() || next == b'_' || next == b'\'',
        };
        (!has_leading_zero && !may_go_on).then_some(end)
    }

    #[inline(always)]
    fn quoted(&mut self, kind: SymbolKind) -> Option<Token<'a>> {
        let (quote, start) = (self.peek(), self.offset + 1);
        let end = self.run_end(start, |window| words::quoted_length(window, quote));
        if self.byte_at(end) != quote || self.byte_at(end + 1) == quote {
            return self.unusual_token();
        }
        self.offset = end + 1;
        let name = Cow::Borrowed(&self.text[start..end]);
        Some(Token { name, kind })
    }

    /// If this fails, the line is given up. The lexer may have read all of it, and must not do so again and again.
    #[inline(never)]
    fn unusual_token(&mut self) -> Option<Token<'a>> {
        match self.source.constant_at(self.offset, EDITION) {
            Some((name, kind, end)) if end <= self.text.len() => {
                self.offset = end;
                Some(Token { name, kind })
            }
            _ => {
                self.offset = self.line_end();
                None
            }
        }
    }
}

#[inline(always)]
fn is_sign(byte: u8) -> bool {
    matches!(byte, b'#' | b'$' | b'&' | b'*' | b'+' | b'-'..=b'/' | b':' | b'<'..=b'@' | b'\\' | b'^' | b'~')
}
