//! Samples of facts. They look random, but depend only on the table.

use super::layout::{Cells, place};
use super::{Listing, Row};

/// A sample has so many times the square root of the number of facts. Two of its facts then have a fair chance to
/// share a value, even if few others do.
const SIZE_PER_ROOT: u64 = 3;
const SMALLEST: u64 = 64;
const LARGEST: u64 = 2048;
const SEED: u64 = 1;

/// Places among `count` things, in ascending order: all of them if they are few, and otherwise drawn with replacement.
pub(crate) fn positions(count: u64) -> Vec<u64> {
    let size = (SIZE_PER_ROOT * count.isqrt()).clamp(SMALLEST, LARGEST);
    if count <= size {
        return (0..count).collect();
    }
    let mut random = fastrand::Rng::with_seed(SEED ^ count);
    let mut positions = Vec::from_iter((0..size).map(|_| random.u64(..count)));
    positions.sort_unstable();
    positions
}

impl Listing<'_> {
    /// Some of the facts, one after another.
    pub(crate) fn sample(self) -> Vec<u32> {
        let (values, positions) = (&self.layout.values, positions(self.table.facts()));
        let (mut sample, mut fact) = (Vec::new(), Cells::from_elem(0, self.layout.columns()));
        let (mut positions, mut start) = (positions.into_iter().peekable(), 0);
        for (key, row) in self.table.groups() {
            let end = start + (row.len() / values.len()) as u64;
            while let Some(position) = positions.next_if(|&position| position < end) {
                let position = (position - start) as usize;
                place(key, &self.layout.key, &mut fact);
                match row {
                    Row::Sparse(records) => place(&records[position * values.len()..], values, &mut fact),
                    Row::Dense(set, _) => fact[values[0]] = member_at(set, position as u32),
                }
                sample.extend_from_slice(&fact);
            }
            start = end;
        }
        sample
    }
}

/// The member of a bit set that has so many `before` it.
fn member_at(set: &[u64], mut before: u32) -> u32 {
    const BLOCK: usize = 64;
    let mut skipped = 0;
    for block in set.chunks(BLOCK) {
        match before.checked_sub(super::bits::count(block) as u32) {
            Some(rest) => (before, skipped) = (rest, skipped + BLOCK),
            None => break,
        }
    }
    let member = super::bits::members(&set[skipped..]).nth(before as usize);
    skipped as u32 * u64::BITS + member.expect("a dense row knows how many members it has")
}
