//! The text of a file, however it was saved, and places in it.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::characters::{BYTE_ORDER_MARK, UNDECODED};

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

/// A named text in normal form: Unicode NFC, `\n` line ends and no byte-order mark. Cloning is cheap.
///
/// One that has been [loaded](Source::load) may be put together from several files, and knows where each part is from.
#[derive(Clone, Debug)]
pub struct Source {
    file: Arc<File>,
}

#[derive(Debug)]
struct File {
    name: String,
    text: String,
    /// Where the parts of the text come from, in order. There are none if it is one file as it was written.
    parts: Vec<Part>,
    /// It is set once loading has been found to leave the text as it is.
    stands_alone: OnceLock<()>,
}

/// A stretch of a text that was copied from a file. It ends where the next begins.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    /// Where it starts in the text.
    pub(crate) start: usize,
    /// A file as it was written.
    pub(crate) origin: Source,
    /// What was copied from that file.
    pub(crate) copied: Span,
}

impl Source {
    /// Normalises `text`. The `name` appears in diagnostics.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut text = text.into();
        let marks = text.len() - text.trim_start_matches(BYTE_ORDER_MARK).len();
        text.drain(..marks);
        if !is_plain(&text) {
            text = normalised(&text);
        }
        Self::of_parts(name.into(), text, Vec::new())
    }

    /// The `text` must be in normal form.
    pub(crate) fn of_parts(name: String, text: String, parts: Vec<Part>) -> Self {
        let file = Arc::new(File {
            name,
            text,
            parts,
            stands_alone: OnceLock::new(),
        });
        Self { file }
    }

    /// This text, and then `appendix` from the start of a line. Nothing combines across a line end, so that is normal.
    pub(crate) fn followed_by(&self, appendix: &Self) -> Self {
        let mut text = self.text().to_owned();
        if !text.ends_with('\n') {
            text.push('\n');
        }
        let mut parts = self.file.parts.clone();
        if self.has_parts() {
            let end = appendix.text().len();
            parts.push(Part {
                start: text.len(),
                origin: appendix.clone(),
                copied: Span { start: 0, end },
            });
        }
        Self::of_parts(self.name().to_owned(), text + appendix.text(), parts)
    }

    pub(crate) fn parts(&self) -> &[Part] {
        &self.file.parts
    }

    pub(crate) fn has_parts(&self) -> bool {
        !self.file.parts.is_empty()
    }

    /// Whether loading is known to leave the text as it is.
    pub(crate) fn is_loaded(&self) -> bool {
        self.has_parts() || self.file.stands_alone.get().is_some()
    }

    /// This source, which has been found to need no loading.
    pub(crate) fn standing_alone(&self) -> Self {
        self.file.stands_alone.get_or_init(|| ());
        self.clone()
    }

    /// Decodes UTF-8, or UTF-16 if a byte-order mark shows it, or zero bytes at the start and throughout.
    ///
    /// Other bytes become U+FFFD, which the parser refuses except in a comment. So no code page is ever guessed.
    pub fn decode(name: impl Into<String>, bytes: Vec<u8>) -> Self {
        let text = match bytes[..] {
            [0xff, 0xfe, ..] => decode_utf16(&bytes, u16::from_le_bytes),
            [0xfe, 0xff, ..] => decode_utf16(&bytes, u16::from_be_bytes),
            [1..=0xff, 0, ..] if has_zeros_throughout(&bytes) => decode_utf16(&bytes, u16::from_le_bytes),
            [0, 1..=0xff, ..] if has_zeros_throughout(&bytes) => decode_utf16(&bytes, u16::from_be_bytes),
            _ => decode_utf8(bytes),
        };
        Self::new(name, text)
    }

    /// The name of the file.
    pub fn name(&self) -> &str {
        &self.file.name
    }

    /// The normalised text, which spans refer to.
    pub fn text(&self) -> &str {
        &self.file.text
    }

    /// The file, as it was written, that a span of this source comes from, and the span there.
    pub fn origin(&self, span: Span) -> (&Self, Span) {
        let parts = &self.file.parts;
        let begun = parts.partition_point(|part| part.start <= span.start);
        let Some(part) = parts[..begun].last() else {
            return (self, span);
        };
        let moved = |offset: usize| part.copied.end.min(part.copied.start + (offset - part.start));
        let (start, end) = (moved(span.start), moved(span.end));
        (&part.origin, Span { start, end })
    }

    /// The names of the files that have been included, in ascending order and once each.
    pub fn included(&self) -> Vec<&str> {
        let mut names = BTreeSet::from_iter(self.file.parts.iter().map(|part| part.origin.name()));
        names.remove(self.name());
        names.into_iter().collect()
    }

    /// What loading has left out at the end of the file: its `end_of_file.` and all that follows.
    pub fn unread(&self) -> &str {
        match self.file.parts.last() {
            Some(last) => &last.origin.text()[last.copied.end..],
            None => "",
        }
    }

    /// The line and the column, in characters, at which a span starts in its [origin](Self::origin). Both count from 1.
    pub fn position(&self, span: Span) -> (usize, usize) {
        let (origin, span) = self.origin(span);
        let before = &origin.text()[..span.start];
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        (line, column)
    }
}

/// Whether `text` is ASCII without a `\r`, and so is normal. With no early exit, many bytes are tested at once.
fn is_plain(text: &str) -> bool {
    let flaws = text.bytes().map(|byte| u8::from(!byte.is_ascii() | (byte == b'\r')));
    flaws.fold(0, |any, flaw| any | flaw) == 0
}

/// `text` in NFC, with `\n` line ends. Nothing combines across a line end, so each line is normalised by itself.
fn normalised(text: &str) -> String {
    let mut result = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let (line, end) = line.strip_suffix("\r\n").map_or((line, ""), |line| (line, "\n"));
        if is_plain(line) || (!line.contains('\r') && is_nfc(line)) {
            result += line;
        } else {
            result.extend(line.replace('\r', "\n").nfc());
        }
        result += end;
    }
    result
}

/// Whether a quarter of the bytes are zero, as in UTF-16 of which half is ASCII.
///
/// One stray zero after a `%` must not turn a whole file of rules into a comment in another encoding.
fn has_zeros_throughout(bytes: &[u8]) -> bool {
    let zeros = bytes.iter().filter(|&&byte| byte == 0).count();
    zeros >= bytes.len() / 4
}

fn decode_utf16(bytes: &[u8], unit_of: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd_byte) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().copied().map(unit_of).collect();
    let mut text = String::from_utf16_lossy(&units);
    if !odd_byte.is_empty() {
        text.push(UNDECODED);
    }
    text
}

fn decode_utf8(bytes: Vec<u8>) -> String {
    match String::from_utf8(bytes) {
        Ok(text) => text,
        Err(error) => String::from_utf8_lossy(error.as_bytes()).into_owned(),
    }
}
