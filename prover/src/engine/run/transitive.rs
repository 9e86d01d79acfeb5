//! Transitivity as incremental graph closure, after Italiano.
//!
//! An edge that the relation already holds is skipped. Any other, from `u` to `v`, joins the nodes that reach `u` and
//! not `v` to those that `v` reaches and `u` does not. Each row operation adds a fact, so there are at most 2n².

use crate::budget::Exhausted;
use crate::engine::store::{Batch, Database, IndexId, Layout, Meter, Row, Table};

/// A fact that did not follow by transitivity when it arrived.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge {
    pub(super) from: u32,
    pub(super) to: u32,
    pub(super) round: u32,
}

pub(super) struct Graph {
    successors: IndexId,
    predecessors: IndexId,
    /// Kept only if derivations are wanted.
    pub(super) edges: Option<Vec<Edge>>,
}

impl Graph {
    pub(super) fn new(
        predicate: usize,
        is_recorded: bool,
        database: &mut Database,
        meter: &mut Meter,
    ) -> Result<Self, Exhausted> {
        let predecessors = database.index(Layout { predicate, key: vec![1], value: 0 }, meter)?;
        Ok(Self { successors: predicate, predecessors, edges: is_recorded.then(Vec::new) })
    }

    /// Adds `facts`, which are laid out as `index`, and all that follows by transitivity.
    pub(super) fn commit(
        &mut self,
        (index, facts): (IndexId, &Table),
        round: u32,
        database: &mut Database,
        mut delta: Option<&mut Batch>,
        meter: &mut Meter,
    ) -> Result<(), Exhausted> {
        for (key, row) in facts.sorted_groups() {
            meter.tick(row.weight())?;
            for value in database.tables[index].missing(key, row).iter() {
                if database.tables[index].row(key).is_some_and(|known| known.contains(value)) {
                    continue;
                }
                let (from, to) = if index == self.successors { (key[0], value) } else { (value, key[0]) };
                if let Some(edges) = &mut self.edges {
                    edges.push(Edge { from, to, round });
                    database.space.charge(size_of::<Edge>());
                }
                let sources = beyond(&database.tables[self.predecessors], from, to, database.space.words);
                let targets = beyond(&database.tables[self.successors], to, from, database.space.words);
                meter.tick(sources.weight() + targets.weight())?;
                connect(self.successors, (&sources, &targets), database, delta.as_deref_mut(), meter)?;
                connect(self.predecessors, (&targets, &sources), database, delta.as_deref_mut(), meter)?;
            }
        }
        Ok(())
    }
}

/// The node `near` and its row, without the row of `far`.
fn beyond(table: &Table, near: u32, far: u32, words: usize) -> Row {
    let mut nodes = table.row(&[near]).map(|row| table.missing(&[far], row)).unwrap_or_default();
    nodes.insert(near, words);
    nodes
}

/// Adds `values` to the row of each of `keys`.
pub(super) fn connect(
    index: IndexId,
    (keys, values): (&Row, &Row),
    database: &mut Database,
    delta: Option<&mut Batch>,
    meter: &mut Meter,
) -> Result<(), Exhausted> {
    let mut delta = delta.map(|delta| database.part(delta, index));
    let table = &mut database.tables[index];
    keys.iter().try_for_each(|key| {
        let fresh = table.missing(&[key], values);
        table.add(&[key], &fresh);
        if let Some(delta) = &mut delta {
            delta.add(&[key], &fresh);
        }
        meter.tick(4 + values.weight())
    })
}
