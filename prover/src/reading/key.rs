//! A constant as one number, which is compared and hashed without a visit to the text.

use std::num::NonZeroU128;

use hornlocal_spec::SymbolKind;

use super::words::WIDTH;

/// The last byte of a key that is not of a name. No byte of UTF-8 is as high as these.
const NUMBER: u8 = 0xfd;
const TEXT: u8 = 0xfe;
const LONG: u8 = 0xff;
const LAST_BYTE: usize = 8 * (WIDTH - 1);

/// A short constant as its bytes and then zeros, or else the index of a long one in its batch.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Key(NonZeroU128);

impl Key {
    /// Whether a constant of this `length` has a key of its own.
    #[inline(always)]
    pub(super) fn fits(length: usize, kind: SymbolKind) -> bool {
        let room = if kind == SymbolKind::Name { WIDTH } else { WIDTH - 1 };
        (1..=room).contains(&length)
    }

    /// The key of a constant that fits, and has no zero among its `bytes`.
    #[inline(always)]
    pub(super) fn short(bytes: u128, kind: SymbolKind) -> Self {
        match kind {
            SymbolKind::Name => Self::marked(bytes, 0),
            SymbolKind::Number => Self::marked(bytes, NUMBER),
            SymbolKind::Text => Self::marked(bytes, TEXT),
        }
    }

    pub(super) fn long(index: usize) -> Self {
        Self::marked(index as u128, LONG)
    }

    #[inline(always)]
    fn marked(bytes: u128, mark: u8) -> Self {
        Self(NonZeroU128::new(bytes | u128::from(mark) << LAST_BYTE).expect("a short constant is not empty"))
    }

    #[inline(always)]
    fn mark(self) -> u8 {
        (self.0.get() >> LAST_BYTE) as u8
    }

    /// The index of a constant that is too long for a key.
    #[inline(always)]
    pub(super) fn long_index(self) -> Option<usize> {
        (self.mark() == LONG).then_some(self.0.get() as usize)
    }

    /// Adds the name of a short constant to `names`, and returns its kind.
    #[inline]
    pub(super) fn spell(self, names: &mut Vec<u8>) -> SymbolKind {
        let (kind, mark) = match self.mark() {
            NUMBER => (SymbolKind::Number, NUMBER),
            TEXT => (SymbolKind::Text, TEXT),
            _ => (SymbolKind::Name, 0),
        };
        let bytes = self.0.get() ^ u128::from(mark) << LAST_BYTE;
        names.extend_from_slice(&bytes.to_le_bytes());
        names.truncate(names.len() - bytes.leading_zeros() as usize / 8);
        kind
    }
}
