//! Guesses where sentences end, without reading what comes before.

use std::ops::Range;

/// Cuts `text[start..]` into chunks of `size` bytes and a few more. Each ends at a likely end, or with the text.
pub(super) fn chunks(text: &str, mut start: usize, size: usize) -> Vec<Range<usize>> {
    let mut chunks = Vec::new();
    while start < text.len() {
        let end = likely_end(text, start + size);
        chunks.push(start..end);
        start = end;
    }
    chunks
}

/// The offset after the first dot from `start` on that has a space or a comment after it, or else the end of the text.
///
/// That dot may be in quotes, in a comment, or the end of a name such as `=..`.
pub(super) fn likely_end(text: &str, start: usize) -> usize {
    let start = text.ceil_char_boundary(start);
    let mut ends = text[start..].match_indices('.').map(|(dot, _)| start + dot + 1);
    ends.find(|&end| is_gap(&text.as_bytes()[end..])).unwrap_or(text.len())
}

/// Whether a dot before `rest` is a full stop, if it starts a token.
#[inline(always)]
pub(super) fn is_gap(rest: &[u8]) -> bool {
    matches!(rest, [] | [b' ' | b'\t'..=b'\r' | b'%', ..] | [b'/', b'*', ..])
}
