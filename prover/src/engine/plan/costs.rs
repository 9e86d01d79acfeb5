//! What each thing costs, in about the time of one step of a join.

/// Going round a loop once.
pub(super) const VISIT: f64 = 1.5;
/// Reading one value of a row, or a few words of a bit set.
pub(super) const VALUE: f64 = 0.4;
/// Looking up a term by its arguments.
pub(super) const CONSTRUCTION: f64 = 6.0;
/// Storing a fact of a piece of a rule, and reading it again.
pub(super) const PIECE_FACT: f64 = 6.0;

/// A row that stays the same during a loop is found in this share of the time, since it is in the cache.
pub(super) const STEADY_SHARE: f64 = 0.25;

/// An index of a predicate that still grows costs so many times as much, since it is kept up one fact at a time.
pub(super) const UPKEEP: f64 = 3.0;

/// The words of a bit set that cost as much as one value of an array.
const WORDS_PER_VALUE: f64 = 4.0;
/// With more facts than this, a table is past the processor's nearer caches.
const CACHED_FACTS: f64 = 50_000.0;
const CACHE_MISS: f64 = 2.0;

/// For a key of no, one and several columns.
const LOOKUP: [f64; 3] = [0.3, 2.0, 4.0];
const FILING: [f64; 3] = [0.5, 3.0, 9.0];
/// More for a row that has several columns, since its facts must be known to differ.
const RECORD: f64 = 2.0;
/// Closing a row costs as much as reading it so many times.
const CLOSING_PASSES: f64 = 4.0;

fn by_width(costs: [f64; 3], key: usize) -> f64 {
    costs[key.min(costs.len() - 1)]
}

/// Finding a row by a `key` of so many columns, among so many `facts`.
pub(super) fn lookup(key: usize, facts: f64) -> f64 {
    by_width(LOOKUP, key) * if facts > CACHED_FACTS { CACHE_MISS } else { 1.0 }
}

/// Putting a fact into an index with so many columns in its `key` and in its `values`.
pub(super) fn filing(key: usize, values: usize) -> f64 {
    by_width(FILING, key) + if values > 1 { RECORD } else { 0.0 }
}

/// Comparing the values that were found for one key of the head with those that are known, and keeping the rest.
pub(super) fn closing(key: usize, reading: f64) -> f64 {
    by_width(LOOKUP, key) + 2.0 * by_width(FILING, key) + CLOSING_PASSES * reading
}

/// Reading a row of this `length`, where a bit set has so many `words`.
pub(super) fn row(length: f64, words: usize) -> f64 {
    let words = words as f64;
    VALUE
        * if length > words {
            words / WORDS_PER_VALUE
        } else {
            length
        }
}
