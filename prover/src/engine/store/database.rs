//! The facts of every predicate, each kept in the indexes that the plans ask for. An index is made when it is first needed.

use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

use super::{Layout, Listing, Meter, Space, Table, Values};
use crate::budget::Exhausted;

/// The units of work that it takes to put a fact into an index.
pub(super) const WORK_PER_FACT: usize = 4;
/// Tables with fewer facts than this in all are not worth waking other threads for.
pub(super) const WORTH_SHARING: u64 = 20_000;

/// A position in [`Database::tables`].
pub(crate) type IndexId = usize;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    /// Its table is empty, whatever facts there are.
    Absent,
    /// It will be made before the next joins run.
    Due,
    Live,
}

pub(super) struct Index {
    pub(super) predicate: usize,
    pub(super) layout: Layout,
    pub(super) state: State,
    /// How many facts have been added since it was last needed.
    pub(super) idle: u64,
    /// Whether the predicate's news have been laid out as this index.
    pub(super) has_news: bool,
}

#[derive(Default)]
pub(super) struct Relation {
    /// A proposition has one column too.
    pub(super) columns: usize,
    pub(super) indexes: Vec<IndexId>,
    /// The index that holds the given facts as they were written, as long as some may be there twice.
    pub(super) written: Option<IndexId>,
    /// The number of facts, with any such repeats.
    pub(super) size: u64,
    pub(super) is_complete: bool,
    /// The index that has the facts of the last round, if there are any.
    pub(super) news: Option<IndexId>,
    /// The primary index, if that is first read when the run is over.
    late_primary: OnceLock<Table>,
}

pub(crate) struct Database {
    pub(crate) space: Arc<Space>,
    pub(crate) tables: Vec<Table>,
    /// For each index, the facts of the last round.
    pub(crate) news: Vec<Table>,
    pub(super) indexes: Vec<Index>,
    pub(super) relations: Vec<Relation>,
    due: Vec<IndexId>,
    /// The indexes that have news.
    pub(super) with_news: Vec<IndexId>,
}

impl Database {
    pub(crate) fn new(space: &Arc<Space>) -> Self {
        let (tables, news, indexes, relations, due, with_news) = Default::default();
        Self {
            space: space.clone(),
            tables,
            news,
            indexes,
            relations,
            due,
            with_news,
        }
    }

    /// The number of predicates.
    pub(crate) fn len(&self) -> usize {
        self.relations.len()
    }

    /// Adds the next predicate.
    pub(crate) fn declare(&mut self, arity: usize) {
        self.relations.push(Relation {
            columns: arity.max(1),
            ..Relation::default()
        });
    }

    /// Gives a predicate that has no facts these, which lie end to end and may repeat.
    pub(crate) fn give(&mut self, predicate: usize, facts: Vec<u32>) {
        let columns = self.relations[predicate].columns;
        let index = self.index(predicate, Layout::full(columns, (0..columns).collect()));
        self.tables[index] = match columns {
            1 => Table::of_values(facts, &self.space),
            _ => Table::of_records(facts, columns, &self.space),
        };
        self.indexes[index].state = State::Live;
        self.relations[predicate].size = self.tables[index].facts();
        self.relations[predicate].written = (columns > 1).then_some(index);
    }

    /// Takes all the facts away from a predicate, and returns them laid out as its primary index.
    pub(crate) fn take(&mut self, predicate: usize) -> Option<Table> {
        let source = self.listing(predicate)?;
        let facts = Table::of(source, &Layout::primary(source.layout.columns()));
        self.forget(predicate);
        Some(facts)
    }

    /// Frees the facts of a predicate.
    pub(crate) fn forget(&mut self, predicate: usize) {
        let relation = &mut self.relations[predicate];
        for &index in &relation.indexes {
            self.tables[index].reset();
            self.indexes[index].state = State::Absent;
        }
        (relation.size, relation.written) = (0, None);
    }

    pub(crate) fn layout(&self, index: IndexId) -> &Layout {
        &self.indexes[index].layout
    }

    pub(crate) fn predicate(&self, index: IndexId) -> usize {
        self.indexes[index].predicate
    }

    /// About how many facts a predicate has: given ones that repeat may count twice.
    #[inline]
    pub(crate) fn size(&self, predicate: usize) -> u64 {
        self.relations[predicate].size
    }

    /// Whether a predicate will get no more facts.
    pub(crate) fn is_complete(&self, predicate: usize) -> bool {
        self.relations
            .get(predicate)
            .is_some_and(|relation| relation.is_complete)
    }

    /// Takes note of facts that were put straight into an index that is no projection.
    pub(crate) fn recount(&mut self, index: IndexId) {
        self.relations[self.indexes[index].predicate].size = self.tables[index].facts();
    }

    /// The index with this layout. It has the facts only once it has been [required](Self::require).
    pub(crate) fn index(&mut self, predicate: usize, layout: Layout) -> IndexId {
        let mut known = self.relations[predicate].indexes.iter().copied();
        known
            .find(|&index| self.indexes[index].layout == layout)
            .unwrap_or_else(|| {
                self.relations[predicate].indexes.push(self.indexes.len());
                self.tables.push(layout.table(&self.space));
                self.news.push(layout.table(&self.space));
                self.indexes.push(Index {
                    predicate,
                    layout,
                    state: State::Absent,
                    idle: 0,
                    has_news: false,
                });
                self.indexes.len() - 1
            })
    }

    /// The index whose rows are the last column.
    pub(crate) fn primary_index(&mut self, predicate: usize) -> IndexId {
        self.index(predicate, Layout::primary(self.relations[predicate].columns))
    }

    /// The indexes of a predicate that are there or are due, each with its number of groups if that is known.
    pub(crate) fn layouts(&self, predicate: usize) -> impl Iterator<Item = (&Layout, Option<usize>)> {
        self.relations[predicate].indexes.iter().filter_map(|&index| {
            let Index { layout, state, .. } = &self.indexes[index];
            (*state != State::Absent).then(|| (layout, (*state == State::Live).then(|| self.tables[index].len())))
        })
    }

    pub(super) fn is_full(&self, index: IndexId) -> bool {
        self.indexes[index].layout.columns() == self.relations[self.indexes[index].predicate].columns
    }

    fn full_indexes(&self, predicate: usize) -> impl Iterator<Item = IndexId> {
        let indexes = self.relations[predicate].indexes.iter().copied();
        indexes.filter(|&index| self.indexes[index].state == State::Live && self.is_full(index))
    }

    /// The facts of a predicate that has any, from the index that is quickest to read.
    pub(crate) fn listing(&self, predicate: usize) -> Option<Listing<'_>> {
        let index = self
            .full_indexes(predicate)
            .min_by_key(|&index| self.tables[index].len())?;
        let (table, layout) = (&self.tables[index], self.layout(index));
        (!table.is_empty()).then_some(Listing { table, layout })
    }

    /// Notes that an index will be read. It is complete after [`Database::prepare`].
    #[inline]
    pub(crate) fn require(&mut self, id: IndexId) {
        let index = &mut self.indexes[id];
        index.idle = 0;
        if index.state == State::Absent {
            index.state = State::Due;
            self.due.push(id);
        }
    }

    /// Makes the indexes that are due.
    #[inline]
    pub(crate) fn prepare(&mut self, meter: &mut Meter) -> Result<(), Exhausted> {
        match self.due.is_empty() {
            true => Ok(()),
            false => self.make_due_indexes(meter),
        }
    }

    fn make_due_indexes(&mut self, meter: &mut Meter) -> Result<(), Exhausted> {
        // Only rows of one column are sets, which drop repeats by themselves.
        let with_records = self.due.iter().filter(|&&index| self.layout(index).values.len() > 1);
        self.drop_repeats(&Vec::from_iter(with_records.map(|&index| self.predicate(index))), meter)?;
        let facts: u64 = self.due.iter().map(|&index| self.size(self.predicate(index))).sum();
        meter.tick(facts as usize * WORK_PER_FACT)?;
        let mut due = Vec::from_iter(self.due.drain(..).map(|index| (index, None)));
        due.sort_by_key(|&(index, _)| Reverse(self.size(self.predicate(index))));
        self.space
            .crew
            .for_each(facts > WORTH_SHARING, due.iter_mut(), |(index, table)| {
                let source = self.listing(self.predicate(*index));
                *table = source.map(|source| Table::of(source, self.layout(*index)));
            });
        for (index, table) in due {
            self.indexes[index].state = State::Live;
            if let Some(table) = table {
                self.tables[index] = table;
            }
        }
        match facts > WORTH_SHARING {
            true => self.space.check(),
            false => Ok(()),
        }
    }

    fn drop_repeats(&mut self, predicates: &[usize], meter: &mut Meter) -> Result<(), Exhausted> {
        let (mut written, mut facts) = (Vec::new(), 0);
        for &predicate in predicates {
            if let Some(index) = self.relations[predicate].written.take() {
                let empty = self.layout(index).table(&self.space);
                written.push((index, std::mem::replace(&mut self.tables[index], empty)));
                facts += self.size(predicate);
            }
        }
        let tables = written.iter_mut().map(|(_, table)| table);
        self.space
            .crew
            .for_each(facts > WORTH_SHARING, tables, Table::drop_repeats);
        for (index, table) in written {
            self.relations[self.indexes[index].predicate].size = table.facts();
            self.tables[index] = table;
        }
        meter.tick(facts as usize * WORK_PER_FACT)
    }

    fn known_count(&self, predicate: usize) -> Option<u64> {
        let Some(written) = self.relations[predicate].written else {
            return Some(self.size(predicate));
        };
        let other = self.full_indexes(predicate).find(|&index| index != written)?;
        Some(self.tables[other].facts())
    }

    /// Makes [`Database::count`] quick for these predicates.
    pub(crate) fn prepare_counts(&mut self, predicates: &[usize], meter: &mut Meter) -> Result<(), Exhausted> {
        let unknown = predicates
            .iter()
            .copied()
            .filter(|&predicate| self.known_count(predicate).is_none());
        self.drop_repeats(&Vec::from_iter(unknown), meter)
    }

    /// The number of different facts, when the run is over.
    pub(crate) fn count(&self, predicate: usize) -> u64 {
        self.known_count(predicate)
            .unwrap_or_else(|| self.primary(predicate).facts())
    }

    /// The table of the primary index, when the run is over.
    pub(crate) fn primary(&self, predicate: usize) -> &Table {
        let relation = &self.relations[predicate];
        let last = [relation.columns - 1];
        match self
            .full_indexes(predicate)
            .find(|&index| self.layout(index).values == last)
        {
            Some(index) => &self.tables[index],
            None => relation.late_primary.get_or_init(|| {
                let layout = Layout::primary(relation.columns);
                let facts = self.listing(predicate);
                facts.map_or_else(|| layout.table(&self.space), |facts| Table::of(facts, &layout))
            }),
        }
    }

    /// Whether a predicate has a fact, when the run is over.
    pub(crate) fn contains(&self, predicate: usize, arguments: &[u32]) -> bool {
        let fact = if arguments.is_empty() { &[0] } else { arguments };
        let (table, column) = match self
            .full_indexes(predicate)
            .find(|&index| self.layout(index).values.len() == 1)
        {
            Some(index) => (&self.tables[index], self.layout(index).values[0]),
            None => (self.primary(predicate), fact.len() - 1),
        };
        let key = Values::from_iter(fact[..column].iter().chain(&fact[column + 1..]).copied());
        table.row(&key).contains(fact[column])
    }
}
