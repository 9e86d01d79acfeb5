//! The tokens of a chunk. The usual ones are read here, and the others by the trusted lexer.

use std::borrow::Cow;
use std::ops::Range;

use hornlocal_spec::{Edition, Source, SymbolKind};

use super::chunks::{is_gap, likely_end};
use super::constant::Constant;
use super::window::{self, WIDTH};
use super::words::Words;

/// The edition whose reading is followed.
pub(super) const EDITION: Edition = Edition::Second;
/// What stands for the byte after the end of the chunk. No token starts with it.
const END: u8 = 0;
/// Numbers of up to so many digits differ as floating-point numbers too.
const EXACT_DIGITS: usize = f64::DIGITS as usize;
/// A number that starts so may have an exponent in its name.
const TINY: &str = "0.000";

/// A name, a number or a string.
pub(super) struct Token<'a> {
    pub(super) name: Cow<'a, str>,
    pub(super) kind: SymbolKind,
}

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a, 'w> {
    words: &'w Words,
    source: &'a Source,
    /// The source's text, up to the end of the chunk.
    pub(super) text: &'a str,
    pub(super) offset: usize,
}

impl<'a, 'w> Cursor<'a, 'w> {
    /// Starts at the beginning of a `chunk`, whose `words` it marks.
    pub(super) fn new(source: &'a Source, chunk: Range<usize>, words: &'w mut Words) -> Self {
        let (text, offset) = (&source.text()[..chunk.end], chunk.start);
        words.mark(text.as_bytes(), offset);
        Self {
            words,
            source,
            text,
            offset,
        }
    }

    #[inline(always)]
    pub(super) fn byte_at(&self, offset: usize) -> u8 {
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

    /// The word, number or simple quotation that starts here, and its end. The byte there decides whether the token really
    /// ends.
    #[inline(always)]
    pub(super) fn peek_plain(&self) -> Option<(Constant, usize)> {
        let (start, first) = (self.offset, self.peek());
        if first.is_ascii_lowercase() {
            let end = self.words.end(start);
            return Some((Constant::written(start..end, SymbolKind::Name), end));
        }
        match first {
            b'0'..=b'9' => {
                let end = self.words.end(start);
                if end != self.run_end(start, window::digits_length) || self.has_leading_zero(end) {
                    return None;
                }
                match self.byte_at(end) {
                    b'.' => self.peek_decimal(end),
                    _ => Some((Constant::written(start..end, SymbolKind::Number), end)),
                }
            }
            // The names that the trusted reader refuses start with a sign.
            b'\'' | b'"' if self.byte_at(start + 1).is_ascii_alphanumeric() => {
                let kind = if first == b'"' {
                    SymbolKind::Text
                } else {
                    SymbolKind::Name
                };
                let end = self.run_end(start + 1, |window| window::quoted_length(window, first));
                (self.byte_at(end) == first).then_some((Constant::written(start + 1..end, kind), end + 1))
            }
            _ => None,
        }
    }

    /// The number that starts here and has a `point`, if its name is what is written but for zeros at the end.
    #[inline(never)]
    fn peek_decimal(self, point: usize) -> Option<(Constant, usize)> {
        let end = self.run_end(point + 1, window::digits_length);
        let written = &self.text[self.offset..end];
        if end == point + 1 || written.len() > EXACT_DIGITS + 1 || written.starts_with(TINY) {
            return None;
        }
        let first_decimal_end = point + 2;
        let name_end = first_decimal_end.max(self.offset + written.trim_end_matches('0').len());
        Some((Constant::written(self.offset..name_end, SymbolKind::Number), end))
    }

    /// Whether the digits from here to `end` have one.
    #[inline(always)]
    fn has_leading_zero(&self, end: usize) -> bool {
        self.peek() == b'0' && end > self.offset + 1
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
            b'a'..=b'z' => (self.words.end(start), SymbolKind::Name),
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
            let more = length(window::window(self.text.as_bytes(), end));
            end += more;
            if more < WIDTH {
                return end;
            }
        }
    }

    /// The end of the number that starts here, if it is an integer in its shortest form.
    #[inline(always)]
    fn integer_end(&self) -> Option<usize> {
        let end = self.run_end(self.offset, window::digits_length);
        let may_go_on = match self.byte_at(end) {
            b'.' | b' ' => self.byte_at(end + 1).is_ascii_digit(),
            next => next.is_ascii_alphabetic() || next == b'_' || next == b'\'',
        };
        (!self.has_leading_zero(end) && !may_go_on).then_some(end)
    }

    #[inline(always)]
    fn quoted(&mut self, kind: SymbolKind) -> Option<Token<'a>> {
        let (quote, start) = (self.peek(), self.offset + 1);
        let end = self.run_end(start, |window| window::quoted_length(window, quote));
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
