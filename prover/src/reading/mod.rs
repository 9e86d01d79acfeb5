//! Reads the facts of a large problem quickly, and leaves every other sentence to the trusted reader.
//!
//! The text is cut into `chunks`. Any thread can `scan` one into a `batch` of facts, on the guess that it starts between
//! two sentences, and do the `numbering` of its constants. One thread does the `intake` of the batches in their order,
//! and so finds out where a guess was wrong.

mod batch;
mod chunks;
mod compact;
mod constant;
mod cursor;
mod intake;
mod key;
mod lookup;
mod numbering;
mod pipeline;
mod read;
mod runs;
mod scan;
#[cfg(test)]
mod tests;
mod window;
mod words;

pub use self::compact::CompactProblem;
