//! A short constant as one value, which is compared and hashed without a visit to the text.

use hornlocal_spec::SymbolKind;

use super::constant::Constant;
use super::window::{WIDTH, first_bytes, window};

/// The last byte of a key that is not of a name. No byte of UTF-8 is as high as these.
const NUMBER: u8 = 0xfe;
const TEXT: u8 = 0xff;
const LAST_BYTE: usize = 8 * (WIDTH - 1);

/// The bytes of its name, and then zeros. A name that is written as it stands has no zero of its own.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Key(u128);

impl Key {
    /// What a constant has that is long or respelt, or is the empty name.
    pub(super) const NONE: Self = Self(0);

    /// The key of a `constant` of `text`.
    #[inline(always)]
    pub(super) fn of(constant: Constant, text: &str) -> Self {
        let (mark, room) = match constant.kind() {
            SymbolKind::Name => (0, WIDTH),
            SymbolKind::Number => (NUMBER, WIDTH - 1),
            SymbolKind::Text => (TEXT, WIDTH - 1),
        };
        let name = constant.name();
        if constant.is_respelt() || name.len() > room {
            return Self::NONE;
        }
        let bytes = first_bytes(window(text.as_bytes(), name.start), name.len());
        Self(bytes | u128::from(mark) << LAST_BYTE)
    }
}
