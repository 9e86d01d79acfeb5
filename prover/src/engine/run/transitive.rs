//! Transitivity as incremental graph closure, after Italiano.
//!
//! An edge that the relation already holds is skipped. Any other, from `u` to `v`, joins the nodes that reach `u` and
//! not `v` to those that `v` reaches and `u` does not. Each row operation adds a fact, so there are O(n²).
//!
//! A large batch of edges is swept in instead. That makes the graph larger by a fixed share, so it happens seldom.

use super::sweep::{Arrow, Side, sweep};
use crate::budget::Exhausted;
use crate::engine::store::{Collector, Database, IndexId, Layout, Meter, Row, Scratch, Table, bits};

/// A vector loop gets through about this many words in the time that it takes to test and set one bit.
const WORDS_PER_VALUE: usize = 32;
/// The work of changing a row, besides its values.
const WORK_PER_ROW: usize = 4;
/// A batch is large if it has so many edges, and besides one for so many nodes and one for so many earlier edges.
const MANY_EDGES: usize = 64;
const NODES_PER_NEW_EDGE: usize = 64;
const OLD_PER_NEW_EDGE: usize = 2;
/// With more edges than this for each node, most are implied by others. They then take too much time and memory to list.
const MOST_EDGES_PER_NODE: usize = 16;

/// A fact that did not follow by transitivity from those of earlier rounds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge {
    pub(super) from: u32,
    pub(super) to: u32,
    pub(super) round: u32,
}

/// The edges that have been added.
pub(super) struct Edges {
    /// All of them, if derivations are wanted.
    pub(super) recorded: Option<Vec<Edge>>,
    /// Enough of them to give the relation, unless those have become too many.
    arrows: Option<Vec<Arrow>>,
    /// How many arrows at the end wait for a sweep.
    waiting: usize,
}

pub(super) struct Graph {
    /// The successors of each node, and its predecessors.
    pub(super) indexes: [IndexId; 2],
    /// Whether the new facts are listed as news.
    pub(super) is_read: bool,
    /// The nodes that a group of new edges joins.
    sources: Collector,
    targets: Collector,
    scratch: Scratch,
    pub(super) edges: Edges,
}

impl Edges {
    #[inline]
    fn push(&mut self, [node, next]: [u32; 2], is_forward: bool, round: u32, database: &Database) {
        let (from, to) = if is_forward { (node, next) } else { (next, node) };
        if let Some(recorded) = &mut self.recorded {
            recorded.push(Edge { from, to, round });
            database.space.charge(size_of::<Edge>());
        }
        if let Some(arrows) = self.arrows.as_mut().filter(|_| from != to) {
            arrows.push([from, to]);
        }
    }
}

impl Graph {
    /// The predicate must have no facts yet.
    pub(super) fn new(predicate: usize, is_recorded: bool, database: &mut Database) -> Self {
        let indexes = [1, 0].map(|value| database.index(predicate, Layout::full(2, vec![value])));
        indexes.iter().for_each(|&index| database.require(index));
        Self {
            indexes,
            is_read: false,
            sources: Collector::new(database.space.words),
            targets: Collector::new(database.space.words),
            scratch: Scratch::default(),
            edges: Edges {
                recorded: is_recorded.then(Vec::new),
                arrows: Some(Vec::new()),
                waiting: 0,
            },
        }
    }

    /// Adds `facts`, which are laid out as `index`. All that follows by transitivity is there after [`Graph::close`].
    pub(super) fn add(
        &mut self,
        (index, facts): (IndexId, &Table),
        round: u32,
        database: &mut Database,
        meter: &mut Meter,
    ) -> Result<(), Exhausted> {
        let loops = self.add_loops(facts, round, database);
        meter.tick(facts.len() + WORK_PER_ROW * loops)?;
        let (nodes, batch) = (database.space.values, facts.facts() as usize - loops);
        let is_large = |arrows: &Vec<Arrow>| {
            self.edges.waiting > 0 || batch >= MANY_EDGES + nodes / NODES_PER_NEW_EDGE + arrows.len() / OLD_PER_NEW_EDGE
        };
        if !self.edges.arrows.as_ref().is_some_and(is_large) || batch > MOST_EDGES_PER_NODE * nodes {
            self.sweep(database, meter)?;
            return self.add_by_node((index, facts), round, database, meter);
        }
        for (key, row) in facts.groups() {
            let fresh = self.scratch.minus(row, database.tables[index].row(key));
            let is_forward = index == self.indexes[0];
            fresh
                .iter()
                .for_each(|next| self.edges.push([key[0], next], is_forward, round, database));
            self.edges.waiting += fresh.len();
        }
        meter.tick(batch)
    }

    /// An edge from a node to itself implies nothing more. Returns how many of the `facts` are such, and are new.
    fn add_loops(&mut self, facts: &Table, round: u32, database: &mut Database) -> usize {
        let mut count = 0;
        for (key, _) in facts.groups().filter(|(key, row)| row.contains(key[0])) {
            let node = key[0];
            if !database.tables[self.indexes[0]].row(key).contains(node) {
                for index in self.indexes {
                    database.tables[index].add(key, Row::Sparse(key));
                    if self.is_read {
                        database.news[index].add(key, Row::Sparse(key));
                    }
                }
                self.edges.push([node, node], true, round, database);
                count += 1;
            }
        }
        count
    }

    /// Ends a round that has added facts. Says whether there are news.
    pub(super) fn close(&mut self, database: &mut Database, meter: &mut Meter) -> Result<bool, Exhausted> {
        self.sweep(database, meter)?;
        database.recount(self.indexes[0]);
        let has_news = !database.news[self.indexes[0]].is_empty();
        if has_news {
            self.indexes.iter().rev().for_each(|&index| database.mark_news(index));
        }
        Ok(has_news)
    }

    fn sweep(&mut self, database: &mut Database, meter: &mut Meter) -> Result<(), Exhausted> {
        let waiting = std::mem::take(&mut self.edges.waiting);
        let Some(arrows) = self.edges.arrows.as_mut().filter(|_| waiting > 0) else {
            return Ok(());
        };
        let (old, distinct) = (arrows.len() - waiting, "the two indexes differ");
        let [successors, predecessors] = database.tables.get_disjoint_mut(self.indexes).expect(distinct);
        let [new_successors, new_predecessors] = database.news.get_disjoint_mut(self.indexes).expect(distinct);
        let sides = [(successors, new_successors), (predecessors, new_predecessors)].map(|(table, news)| Side {
            table,
            news: self.is_read.then_some(news),
        });
        sweep((arrows, old), sides, &database.space, meter)
    }

    fn add_by_node(
        &mut self,
        (index, facts): (IndexId, &Table),
        round: u32,
        database: &mut Database,
        meter: &mut Meter,
    ) -> Result<(), Exhausted> {
        // The comments speak as if `index` had the successors. If it has the predecessors, every edge is reversed.
        let is_forward = index == self.indexes[0];
        let reversed = self.indexes[usize::from(is_forward)];
        let Self {
            sources,
            targets,
            scratch,
            ..
        } = self;
        for (key, row) in facts.sorted_groups() {
            // A shortest path leaves a node only once, so all the new edges of a node can be added together.
            let (node, known) = (key[0], database.tables[index].row(key));
            meter.tick(row.weight())?;
            for next in row.iter().filter(|&next| !known.contains(next)) {
                if targets.contains(next) {
                    continue;
                }
                self.edges.push([node, next], is_forward, round, database);
                meter.tick(beyond(&database.tables[reversed], [node, next], sources, scratch))?;
                meter.tick(beyond(&database.tables[index], [next, node], targets, scratch))?;
            }
            self.edges
                .arrows
                .take_if(|arrows| arrows.len() > MOST_EDGES_PER_NODE * database.space.values);
            if targets.is_empty() {
                continue;
            }
            let mut connect =
                |index, rows: (Row<'_>, Row<'_>)| connect(index, rows, self.is_read, database, scratch, meter);
            sources.drain(Row::EMPTY, |sources| {
                targets.drain(Row::EMPTY, |targets| {
                    connect(index, (sources, targets))?;
                    connect(reversed, (targets, sources))
                })
            })?;
        }
        Ok(())
    }
}

/// Collects the node `near` and its row, without the row of `far`. Says how much work that was.
fn beyond(table: &Table, [near, far]: [u32; 2], nodes: &mut Collector, scratch: &mut Scratch) -> usize {
    let row = table.row(&[near]);
    nodes.insert(near);
    nodes.extend(scratch.minus(row, table.row(&[far])));
    2 + row.weight()
}

/// Adds `values` to the row of each of `keys`.
fn connect(
    index: IndexId,
    (keys, values): (Row<'_>, Row<'_>),
    is_read: bool,
    database: &mut Database,
    scratch: &mut Scratch,
    meter: &mut Meter,
) -> Result<(), Exhausted> {
    let (words, table, news) = (
        database.space.words,
        &mut database.tables[index],
        &mut database.news[index],
    );
    let spread_out;
    let spread = match values {
        Row::Dense(set, _) => Some(set),
        Row::Sparse(values) if values.len() * WORDS_PER_VALUE >= words && keys.len() > 1 => {
            spread_out = bits::spread(values, words);
            Some(&spread_out[..])
        }
        Row::Sparse(_) => None,
    };
    keys.iter().try_for_each(|key| {
        match is_read {
            true => table.union_noting(&[key], (values, spread), news, scratch),
            false => table.union(&[key], values, scratch),
        }
        meter.tick(WORK_PER_ROW + values.weight())
    })
}
