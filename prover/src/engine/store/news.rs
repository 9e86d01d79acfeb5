//! The facts of one round, on their way into the indexes. They start the joins of the next round, and are then dropped.

use super::database::{Index, State, WORK_PER_FACT};
use super::{Database, IndexId, Layout, Listing, Meter, Scratch, Table};
use crate::budget::Exhausted;

/// Fewer facts than this are laid out anew one at a time.
const FEW_FACTS: u64 = 128;
/// Inserting single values is slow if the rows are longer than this on average, and are not bit sets.
const LONG_ROW: u64 = 48;
/// Threads share the indexes of a predicate if it has more news than this.
const WORTH_SHARING: u64 = 1_000;
/// An index is dropped once it has not been needed while half of its facts, and so many more, were added.
const IDLE_FACTS: u64 = 4096;

impl Database {
    /// The facts of the last round, if the predicate has any.
    #[inline]
    pub(crate) fn news_of(&self, predicate: usize) -> Option<Listing<'_>> {
        self.relations[predicate].news.map(|index| Listing {
            table: &self.news[index],
            layout: self.layout(index),
        })
    }

    /// Moves facts that the database lacks to the news. They are laid out as `index`, whose rows are sets.
    ///
    /// Says whether they are the first news of their predicate.
    #[inline]
    pub(crate) fn announce(&mut self, index: IndexId, facts: &mut Table) -> bool {
        let predicate = self.predicate(index);
        let Some(earlier) = self.relations[predicate].news else {
            std::mem::swap(&mut self.news[index], facts);
            self.mark_news(index);
            return true;
        };
        let (mut from, mut to) = (index, earlier);
        if facts.facts() > self.news[earlier].facts() && index != earlier {
            std::mem::swap(&mut self.news[index], facts);
            (from, to) = (earlier, index);
            self.indexes[earlier].has_news = false;
            self.mark_news(index);
            let [smaller, larger] = self.news.get_disjoint_mut([from, to]).expect("they differ");
            move_facts(smaller, &self.indexes[from].layout, larger, &self.indexes[to].layout);
        } else {
            move_facts(
                facts,
                &self.indexes[from].layout,
                &mut self.news[to],
                &self.indexes[to].layout,
            );
        }
        false
    }

    /// Notes that `self.news[index]` holds all the news of its predicate.
    #[inline]
    pub(crate) fn mark_news(&mut self, index: IndexId) {
        self.relations[self.indexes[index].predicate].news = Some(index);
        self.indexes[index].has_news = true;
        self.with_news.push(index);
    }

    /// Lays the news of a predicate out as `index` too.
    #[inline]
    pub(crate) fn rearrange_news(&mut self, index: IndexId, meter: &mut Meter) -> Result<(), Exhausted> {
        let from = self.relations[self.predicate(index)].news;
        let Some(from) = from.filter(|_| !self.indexes[index].has_news) else {
            return Ok(());
        };
        let [table, target] = self.news.get_disjoint_mut([from, index]).expect("only one has news");
        let (layout, facts) = (&self.indexes[from].layout, table.facts());
        match facts < FEW_FACTS {
            true => Listing { table, layout }.insert_into(target, &self.indexes[index].layout),
            false => *target = Table::of(Listing { table, layout }, &self.indexes[index].layout),
        }
        self.indexes[index].has_news = true;
        self.with_news.push(index);
        meter.tick(facts as usize * WORK_PER_FACT)
    }

    /// Adds the news of a predicate to its indexes, but for those that are `done`. The one that they are laid out as
    /// must be live. Unless they are to be read, the news may then be gone.
    #[inline]
    pub(crate) fn commit(
        &mut self,
        predicate: usize,
        done: &[IndexId],
        is_read: bool,
        meter: &mut Meter,
    ) -> Result<(), Exhausted> {
        let Some(from) = self.relations[predicate].news else {
            return Ok(());
        };
        if let Some(written) = self.relations[predicate].written.take() {
            self.indexes[written].state = State::Absent;
            self.tables[written].reset();
        }
        let facts = self.news[from].facts();
        let mut others = smallvec::SmallVec::<[IndexId; 4]>::new();
        for place in 0..self.relations[predicate].indexes.len() {
            let id = self.relations[predicate].indexes[place];
            let index = &mut self.indexes[id];
            if index.state != State::Live || id == from || done.contains(&id) {
                continue;
            } else if index.idle > self.tables[id].facts() / 2 + IDLE_FACTS {
                index.state = State::Absent;
                self.tables[id].reset();
            } else {
                index.idle += facts;
                others.push(id);
            }
        }
        let is_due = !done.contains(&from);
        if is_due && others.is_empty() && self.tables[from].is_empty() && !is_read {
            std::mem::swap(&mut self.tables[from], &mut self.news[from]);
        } else {
            others.extend(is_due.then_some(from));
            meter.tick(others.len() * WORK_PER_FACT * self.news[from].len())?;
            self.spread(from, &others);
        }
        self.relations[predicate].size = self.tables[from].facts();
        Ok(())
    }

    #[inline]
    fn spread(&mut self, from: IndexId, targets: &[IndexId]) {
        let (news, indexes, relations) = (&self.news, &self.indexes, &self.relations);
        let source = Listing {
            table: &news[from],
            layout: &indexes[from].layout,
        };
        let add = |id: IndexId, table: &mut Table| {
            let Index {
                predicate,
                layout,
                has_news,
                ..
            } = &indexes[id];
            let is_full = layout.columns() == relations[*predicate].columns;
            add_facts(source, has_news.then(|| &news[id]), table, layout, is_full);
        };
        if targets.len() == 1 || source.table.facts() <= WORTH_SHARING {
            return targets.iter().for_each(|&id| add(id, &mut self.tables[id]));
        }
        let mut take = |id: IndexId| std::mem::replace(&mut self.tables[id], indexes[id].layout.table(&self.space));
        let mut tables = Vec::from_iter(targets.iter().map(|&id| (id, take(id))));
        self.space
            .crew
            .for_each(true, tables.iter_mut(), |(id, table)| add(*id, table));
        tables.into_iter().for_each(|(id, table)| self.tables[id] = table);
    }

    #[inline]
    pub(crate) fn drop_news(&mut self) {
        while let Some(index) = self.with_news.pop() {
            self.news[index].clear();
            self.indexes[index].has_news = false;
            self.relations[self.indexes[index].predicate].news = None;
        }
    }

    /// Frees the room for the news of a predicate that will have no more.
    pub(crate) fn complete(&mut self, predicate: usize) {
        self.relations[predicate].is_complete = true;
        let indexes = self.relations[predicate].indexes.iter();
        indexes.for_each(|&index| self.news[index].reset());
    }
}

fn move_facts(table: &mut Table, layout: &Layout, target: &mut Table, target_layout: &Layout) {
    match layout == target_layout {
        true => {
            let scratch = &mut Scratch::default();
            target.absorb(table, |target, key, row| target.union(key, row, scratch));
        }
        false => Listing { table, layout }.insert_into(target, target_layout),
    }
    table.clear();
}

/// Adds new facts to a table. They may have been `arranged` in its layout already.
#[inline]
fn add_facts(source: Listing<'_>, arranged: Option<&Table>, table: &mut Table, layout: &Layout, is_full: bool) {
    let has_long_arrays = || table.facts() > LONG_ROW * table.len() as u64 && layout.values.len() == 1;
    let sorted;
    let arranged = match arranged {
        Some(arranged) => arranged,
        None if source.table.facts() >= FEW_FACTS && (table.is_empty() || has_long_arrays()) => {
            sorted = Table::of(source, layout);
            &sorted
        }
        None => return source.insert_into(table, layout),
    };
    if table.is_empty() && arranged.facts() >= FEW_FACTS {
        *table = arranged.clone();
    } else if is_full {
        table.absorb(arranged, Table::add);
    } else {
        let scratch = &mut Scratch::default();
        table.absorb(arranged, |table, key, row| table.union(key, row, scratch));
    }
}
