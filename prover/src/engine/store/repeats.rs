//! Drops the repeats from a list of facts.
//!
//! A hash table of them all would miss the cache for each. So two small bit sets first find the hashes that occur
//! twice, and only the facts that have those are compared.

use super::bits;
use super::lookup::{Slots, hash, is_same};

const BITS_PER_FACT: usize = 8;

/// The `facts` lie end to end. The first of each is kept, in their order.
pub(super) fn drop_repeats(facts: &mut Vec<u32>, columns: usize) {
    let words = (facts.len() / columns * BITS_PER_FACT / u64::BITS as usize).next_power_of_two();
    let mask = (words * u64::BITS as usize - 1) as u32;
    let mut seen = vec![[0u64; 2]; words];
    for fact in facts.chunks_exact(columns) {
        let bit = hash(fact) & mask;
        let ([once, twice], bit) = (&mut seen[(bit / u64::BITS) as usize], 1 << (bit % u64::BITS));
        *twice |= *once & bit;
        *once |= bit;
    }
    let twice = Vec::from_iter(seen.into_iter().map(|[_, twice]| twice));
    let is_suspect = |&(_, fact): &(usize, &[u32])| bits::contains(&twice, hash(fact) & mask);
    let suspects = facts.chunks_exact(columns).enumerate().filter(is_suspect);
    let suspects = Vec::from_iter(suspects.map(|(place, fact)| (place as u32, hash(fact))));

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
