//! Facts that go into the database one at a time, and not as the news of a round.

use super::database::State;
use super::layout::{Cells, pick, place};
use super::{Database, IndexId};

impl Database {
    pub(crate) fn is_live(&self, index: IndexId) -> bool {
        self.indexes[index].state == State::Live
    }

    /// Whether no fact of a predicate is counted twice.
    pub(crate) fn takes_singles(&self, predicate: usize) -> bool {
        self.relations[predicate].written.is_none()
    }

    /// The news of a predicate, each with the index that they are laid out as.
    pub(crate) fn single_news(&self, predicate: usize) -> Vec<(IndexId, Cells)> {
        let mut facts = Vec::new();
        if let Some((index, news)) = self.relations[predicate].news.zip(self.news_of(predicate)) {
            news.for_each(|fact| facts.push((index, Cells::from_slice(fact))));
        }
        facts
    }

    /// Makes a fact news, laid out as `index`. Says whether it is the first of its predicate.
    pub(crate) fn announce_single(&mut self, index: IndexId, fact: &[u32]) -> bool {
        let layout = self.layout(index);
        let (mut table, mut key) = (layout.table(&self.space), Cells::from_elem(0, layout.key.len()));
        pick(fact, &layout.key, &mut key);
        table.insert(&key, fact[layout.values[0]]);
        self.announce(index, &mut table)
    }

    /// Adds a fact, which is laid out as a live index, to all the indexes of its predicate. Returns its columns if it is new.
    #[inline]
    pub(crate) fn add_single(&mut self, index: IndexId, key: &[u32], value: u32) -> Option<Cells> {
        if !self.tables[index].insert(key, value) {
            return None;
        }
        let (layout, relation) = (
            &self.indexes[index].layout,
            &mut self.relations[self.indexes[index].predicate],
        );
        let mut fact = Cells::from_elem(value, relation.columns);
        place(key, &layout.key, &mut fact);
        relation.size += 1;
        for &other in relation.indexes.iter().filter(|&&other| other != index) {
            let (table, other) = (&mut self.tables[other], &self.indexes[other]);
            if other.state == State::Live {
                let mut cells = Cells::from_elem(0, other.layout.columns());
                let (key, record) = cells.split_at_mut(other.layout.key.len());
                pick(&fact, &other.layout.key, key);
                pick(&fact, &other.layout.values, record);
                table.add_record(key, record);
            }
        }
        Some(fact)
    }
}
