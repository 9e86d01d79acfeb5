//! Looks at sixteen bytes of text at once, without a branch for each.

/// How many bytes a window has.
pub(super) const WIDTH: usize = size_of::<u128>();

/// The lowest bit of each byte, and the highest.
const LOW_BITS: u64 = u64::MAX / 0xff;
const HIGH_BITS: u64 = LOW_BITS << 7;

/// The bytes from `start` on, the first lowest. Zeros follow the end of the text.
#[inline(always)]
pub(super) fn window(bytes: &[u8], start: usize) -> u128 {
    let rest = &bytes[start..];
    match rest.first_chunk() {
        Some(&whole) => u128::from_le_bytes(whole),
        None => padded(rest),
    }
}

#[cold]
fn padded(rest: &[u8]) -> u128 {
    let mut whole = [0; WIDTH];
    whole[..rest.len()].copy_from_slice(rest);
    u128::from_le_bytes(whole)
}

/// The first `length` bytes of a window.
#[inline(always)]
pub(super) fn first_bytes(window: u128, length: usize) -> u128 {
    // A mask is read faster than so wide a number is shifted.
    const ONES_THEN_ZEROS: &[u8] = [[u8::MAX; WIDTH], [0; WIDTH]].as_flattened();
    window & self::window(ONES_THEN_ZEROS, WIDTH - length)
}

/// How many digits a window starts with.
#[inline(always)]
pub(super) fn digits_length(window: u128) -> usize {
    run_length(window, |bytes| within(bytes, b'0', b'9'))
}

/// How many bytes a window starts with that stand for themselves between two of `quote`, and are ASCII.
#[inline(always)]
pub(super) fn quoted_length(window: u128, quote: u8) -> usize {
    run_length(window, |bytes| {
        within(bytes, b' ', b'~') & !within(bytes, quote, quote) & !within(bytes, b'\\', b'\\')
    })
}

/// How many ASCII bytes at the start are in a `class`, which sets the highest bit of its members.
#[inline(always)]
fn run_length(window: u128, class: impl Fn(u64) -> u64) -> usize {
    let outsiders = |bytes: u64| (bytes | !class(bytes & !HIGH_BITS)) & HIGH_BITS;
    let (first, second) = (outsiders(window as u64), outsiders((window >> 64) as u64));
    (u128::from(second) << 64 | u128::from(first)).trailing_zeros() as usize / 8
}

/// Sets the highest bit of those `bytes` that are from `least` to `most`. All are ASCII, so no sum carries.
#[inline(always)]
fn within(bytes: u64, least: u8, most: u8) -> u64 {
    let reaches = |bound: u8| bytes + LOW_BITS * u64::from(0x80 - bound);
    reaches(least) & !reaches(most + 1)
}
