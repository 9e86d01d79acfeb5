//! Drops the repeats from a list of facts.
//!
//! A hash table of them all would miss the cache for each. So two small bit sets first find the hashes that occur
//! twice, and only the facts that have those are compared.

use super::bits;
use super::crew::Crew;
use super::lookup::{Slots, hash, is_same};

const BITS_PER_FACT: usize = 8;
/// A thread hashes so many facts at a time.
const SHARE: usize = 1 << 15;

/// The `facts` lie end to end. The first of each is kept, in their order.
pub(super) fn drop_repeats(facts: &mut Vec<u32>, columns: usize, crew: &Crew) {
    let hashes = hashes(facts, columns, crew);
    let words = (hashes.len() * BITS_PER_FACT / u64::BITS as usize).next_power_of_two();
    let mask = (words * u64::BITS as usize - 1) as u32;
    let mut seen = vec![[0u64; 2]; words];
    for hash in &hashes {
        let bit = hash & mask;
        let ([once, twice], bit) = (&mut seen[(bit / u64::BITS) as usize], 1 << (bit % u64::BITS));
        *twice |= *once & bit;
        *once |= bit;
    }
    let twice = Vec::from_iter(seen.into_iter().map(|[_, twice]| twice));
    let suspects = (0u32..)
        .zip(hashes)
        .filter(|&(_, hash)| bits::contains(&twice, hash & mask));
    let suspects = Vec::from_iter(suspects);

    let fact = |suspect: usize| &facts[suspects[suspect].0 as usize * columns..][..columns];
    let (mut slots, mut repeats) = (Slots::with_room_for(suspects.len()), Vec::new());
    for (suspect, &(place, hash)) in suspects.iter().enumerate() {
        match slots.find(hash, |other| is_same(fact(suspect), fact(other))) {
            Ok(_) => repeats.push(place as usize),
            Err(slot) => slots.fill(slot, hash, suspect),
        }
    }
    for (before, &repeat) in repeats.iter().enumerate() {
        let end = repeats.get(before + 1).map_or(facts.len(), |&next| next * columns);
        facts.copy_within((repeat + 1) * columns..end, (repeat - before) * columns);
    }
    facts.truncate(facts.len() - repeats.len() * columns);
}

fn hashes(facts: &[u32], columns: usize, crew: &Crew) -> Vec<u32> {
    #[inline(always)]
    fn fill(hashes: &mut [u32], facts: &[u32], columns: usize) {
        let pairs = hashes.iter_mut().zip(facts.chunks_exact(columns));
        pairs.for_each(|(place, fact)| *place = hash(fact));
    }
    let mut hashes = vec![0; facts.len() / columns];
    let shares = hashes.chunks_mut(SHARE).zip(facts.chunks(SHARE * columns));
    // The loop is unrolled for each common width.
    crew.for_each(true, shares, |(hashes, facts)| match columns {
        2 => fill(hashes, facts, 2),
        3 => fill(hashes, facts, 3),
        4 => fill(hashes, facts, 4),
        _ => fill(hashes, facts, columns),
    });
    hashes
}
