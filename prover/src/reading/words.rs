//! Finds where the words of a chunk end, without a branch for each byte.

/// How many bytes are marked at a time.
const BLOCK: usize = 64;
/// How many marks can be had by one read, wherever the first is in its byte.
const REACH: usize = u64::BITS as usize - 7;
/// Multiplying by this gathers the lowest bit of each byte in the highest byte.
const GATHER: u64 = 0x0102_0408_1020_4080;

/// A bit for each byte of a chunk, which is set unless that is an ASCII letter, a digit or an underscore.
#[derive(Default)]
pub(super) struct Words {
    start: usize,
    marks: Vec<u8>,
}

impl Words {
    /// Marks the bytes of `text` from `start` on, and some after its end.
    pub(super) fn mark(&mut self, text: &[u8], start: usize) {
        let (blocks, rest) = text[start..].as_chunks();
        let mut last = [0; BLOCK];
        last[..rest.len()].copy_from_slice(rest);
        self.start = start;
        self.marks.clear();
        for block in blocks.iter().chain([&last, &[0; BLOCK]]) {
            self.marks.extend_from_slice(&marks(block));
        }
    }

    /// Where the word at `offset` ends. That is at `offset` itself if there is none.
    #[inline(always)]
    pub(super) fn end(&self, mut offset: usize) -> usize {
        loop {
            let place = offset - self.start;
            let bytes = self.marks[place / 8..].first_chunk().expect("a block follows the end");
            let marks = u64::from_le_bytes(*bytes) >> (place % 8);
            if marks != 0 {
                return offset + marks.trailing_zeros() as usize;
            }
            offset += REACH;
        }
    }
}

/// The compiler turns the tests into vector instructions.
#[inline(always)]
fn marks(block: &[u8; BLOCK]) -> [u8; BLOCK / 8] {
    let mut flags = [0; BLOCK];
    for (flag, &byte) in flags.iter_mut().zip(block) {
        *flag = u8::from(!is_in_words(byte));
    }
    let (groups, _) = flags.as_chunks();
    std::array::from_fn(|group| u64::from_le_bytes(groups[group]).wrapping_mul(GATHER).to_be_bytes()[0])
}

/// Whether `name` is ASCII, and needs no quotes because it is a word.
pub(super) fn is_word(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_lowercase()) && name.bytes().all(is_in_words)
}

#[inline(always)]
fn is_in_words(byte: u8) -> bool {
    byte.is_ascii_alphabetic() | byte.is_ascii_digit() | (byte == b'_')
}
