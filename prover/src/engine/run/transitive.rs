//! Transitivity as incremental graph closure, after Italiano.
//!
//! An edge that the relation already holds is skipped. Any other, from `u` to `v`, joins the nodes that reach `u` and
//! not `v` to those that `v` reaches and `u` does not. Each row operation adds a fact, so there are O(n²).

use fastrand::Rng;

use crate::budget::Exhausted;
use crate::engine::store::{Collector, Database, IndexId, Layout, Meter, Row, Scratch, Table, bits};

/// A vector loop gets through about this many words in the time that it takes to test and set one bit.
const WORDS_PER_VALUE: usize = 32;
/// Once new edges have cost this much for each node that they leave, the rest are taken in a random order.
const WORK_PER_NODE: u64 = 512;
const SEED: u64 = 1;

/// A fact that did not follow by transitivity when it arrived.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge {
    pub(super) from: u32,
    pub(super) to: u32,
    pub(super) round: u32,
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
    /// Kept only if derivations are wanted.
    pub(super) edges: Option<Vec<Edge>>,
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
            edges: is_recorded.then(Vec::new),
        }
    }

    /// Adds `facts`, which are laid out as `index`, and all that follows by transitivity.
    pub(super) fn add(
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
        let (mut order, before, mut is_shuffled) = (facts.sorted_order(), meter.work(), false);
        for place in 0..order.len() {
            // Ascending order suits a hierarchy. But a chain would then gain its pairs one at a time, whereas in a random
            // order long stretches meet, a word at a time.
            if !is_shuffled && meter.work() - before > WORK_PER_NODE * order.len() as u64 {
                Rng::with_seed(SEED).shuffle(&mut order[place..]);
                is_shuffled = true;
            }
            let (key, row) = facts.group(order[place] as usize);
            // A shortest path leaves a node only once, so all the new edges of a node can be added together.
            let (node, known) = (key[0], database.tables[index].row(key));
            meter.tick(row.weight())?;
            for next in row.iter().filter(|&next| !known.contains(next)) {
                if targets.contains(next) {
                    continue;
                }
                if let Some(edges) = &mut self.edges {
                    let (from, to) = if is_forward { (node, next) } else { (next, node) };
                    edges.push(Edge { from, to, round });
                    database.space.charge(size_of::<Edge>());
                }
                meter.tick(beyond(&database.tables[reversed], [node, next], sources, scratch))?;
                meter.tick(beyond(&database.tables[index], [next, node], targets, scratch))?;
            }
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
        database.recount(index);
        if !database.news[index].is_empty() {
            self.indexes.iter().rev().for_each(|&index| database.mark_news(index));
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
        meter.tick(4 + values.weight())
    })
}
