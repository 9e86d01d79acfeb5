//! A constant where it is written.

use std::ops::Range;

use hornlocal_spec::{SymbolKind, limits};

/// Where each field starts, from the lowest bit. The first is the start of the name.
const LENGTH: u32 = 31;
const IS_RESPELT: u32 = 61;
const KIND: u32 = 62;
const _: () = assert!(limits::FILE_BYTES <= 1 << (IS_RESPELT - LENGTH));

/// Its name is a stretch of the source's text, unless it is written in another way, as `'it''s'` and `0x1F` are.
///
/// It is one number, since a processor stalls when it reads as a whole what it has just written in parts.
#[derive(Clone, Copy)]
pub(super) struct Constant(u64);

impl Constant {
    #[inline(always)]
    pub(super) fn written(name: Range<usize>, kind: SymbolKind) -> Self {
        let code: u64 = match kind {
            SymbolKind::Name => 0,
            SymbolKind::Number => 1,
            SymbolKind::Text => 2,
        };
        Self(name.start as u64 | ((name.end - name.start) as u64) << LENGTH | code << KIND)
    }

    pub(super) fn respelt(name: Range<usize>, kind: SymbolKind) -> Self {
        Self(Self::written(name, kind).0 | 1 << IS_RESPELT)
    }

    #[inline(always)]
    pub(super) fn name(self) -> Range<usize> {
        let start = self.field(0..LENGTH);
        start..start + self.field(LENGTH..IS_RESPELT)
    }

    /// Whether the name is in the batch's own text instead.
    #[inline(always)]
    pub(super) fn is_respelt(self) -> bool {
        self.field(IS_RESPELT..KIND) == 1
    }

    #[inline(always)]
    pub(super) fn kind(self) -> SymbolKind {
        match self.field(KIND..u64::BITS) {
            0 => SymbolKind::Name,
            1 => SymbolKind::Number,
            _ => SymbolKind::Text,
        }
    }

    #[inline(always)]
    fn field(self, bits: Range<u32>) -> usize {
        ((self.0 >> bits.start) & ((1 << bits.len()) - 1)) as usize
    }
}
