//! The round in which each fact of a recursive predicate appeared. A derivation is rebuilt from earlier facts only,
//! which is what keeps it from going in a circle.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::engine::store::{Account, Layout, Listing, Row, Space, Table, Values, bits};

/// A bit set, with its round.
type DenseNews = (Box<[u64]>, u32);

/// The arrivals that were laid out in one way.
struct Shelf {
    layout: Layout,
    /// Each record is a value and its round.
    sparse: Table,
    /// Dense news are kept as they are, at a bit for each term.
    dense: FxHashMap<Values, Vec<DenseNews>>,
    dense_bytes: usize,
    account: Account,
}

#[derive(Default)]
pub(super) struct History {
    shelves: Vec<Shelf>,
    records: Vec<u32>,
    is_sorted: bool,
}

impl History {
    /// Notes the `news` of a round, whose rows are sets.
    pub(super) fn record(&mut self, news: Listing<'_>, round: u32, space: &Arc<Space>) {
        let place = self.shelves.iter().position(|shelf| shelf.layout == *news.layout);
        let place = place.unwrap_or_else(|| {
            self.shelves.push(Shelf {
                layout: news.layout.clone(),
                sparse: Table::new(news.layout.key.len(), 2, space),
                dense: FxHashMap::default(),
                dense_bytes: 0,
                account: Account::new(space),
            });
            self.shelves.len() - 1
        });
        let shelf = &mut self.shelves[place];
        for (key, row) in news.table.groups() {
            match row {
                Row::Dense(set, count) if count > set.len() => {
                    shelf
                        .dense
                        .entry(Values::from_slice(key))
                        .or_default()
                        .push((set.into(), round));
                    shelf.dense_bytes += size_of_val(set);
                    shelf.account.hold(shelf.dense_bytes);
                }
                _ => {
                    self.records.clear();
                    row.iter().for_each(|value| self.records.extend([value, round]));
                    shelf.sparse.add(key, Row::Sparse(&self.records));
                }
            }
        }
    }

    /// The round of a fact, once recording is over. `None` if it was given, or its stratum is not recursive.
    pub(super) fn round(&mut self, arguments: &[u32]) -> Option<u32> {
        if !std::mem::replace(&mut self.is_sorted, true) {
            self.shelves.iter_mut().for_each(|shelf| shelf.sparse.sort_pairs());
        }
        let fact = if arguments.is_empty() { &[0] } else { arguments };
        self.shelves.iter().find_map(|shelf| shelf.round(fact))
    }
}

impl Shelf {
    fn round(&self, fact: &[u32]) -> Option<u32> {
        let key = Values::from_iter(self.layout.key.iter().map(|&column| fact[column]));
        let value = fact[self.layout.values[0]];
        if let Row::Sparse(cells) = self.sparse.row(&key)
            && let (records, _) = cells.as_chunks::<2>()
            && let Ok(place) = records.binary_search_by_key(&value, |record| record[0])
        {
            return Some(records[place][1]);
        }
        let mut sets = self.dense.get(&key)?.iter();
        sets.find(|(set, _)| bits::contains(set, value))
            .map(|&(_, round)| round)
    }
}
