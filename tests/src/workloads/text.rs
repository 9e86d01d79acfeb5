//! What the generators share. They draw 32 bits at a time, so that a seed gives the same problem on every platform.

use fastrand::Rng;

/// Adds a line to a `String`, and ends it with a full stop.
macro_rules! clause {
    ($text:expr, $($format:tt)*) => {{
        std::fmt::Write::write_fmt($text, format_args!($($format)*)).expect("a string takes any text");
        $text.push_str(".\n");
    }};
}
pub(super) use clause;

/// True in `percent` of a hundred draws.
pub(super) fn chance(rng: &mut Rng, percent: u32) -> bool {
    rng.u32(..100) < percent
}

pub(super) fn pick<'a, T>(rng: &mut Rng, items: &'a [T]) -> &'a T {
    &items[rng.u32(..items.len() as u32) as usize]
}

/// A number below `end`, where the small ones are far more likely: the density falls with the square root.
pub(super) fn skewed(rng: &mut Rng, end: u32) -> u32 {
    let even = u64::from(rng.u32(..end));
    (even * even / u64::from(end)) as u32
}

/// The numbers below `end`, in a random order.
pub(super) fn shuffled(rng: &mut Rng, end: u32) -> Vec<u32> {
    let mut numbers = Vec::from_iter(0..end);
    for last in 1..end {
        numbers.swap(last as usize, rng.u32(..=last) as usize);
    }
    numbers
}
