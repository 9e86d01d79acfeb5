//! Closes a transitive relation under many new edges at once, in one sweep through its components.
//!
//! The row of a node is the union of those of its neighbours, which come earlier. The successors and the predecessors
//! are swept apart from each other, and so on two threads.

use std::cmp::Reverse;

use crate::budget::Exhausted;
use crate::engine::compile::Components;
use crate::engine::store::{Collector, Meter, Row, Scratch, Space, Table};

/// The work for each node and each edge of the graph, besides the rows.
const WORK_PER_ITEM: usize = 4;

/// From a node to another, which is its successor.
pub(super) type Arrow = [u32; 2];

/// For each node, its neighbours in one direction, and whether the edge to each is new.
#[derive(Default)]
struct Adjacency {
    starts: Vec<usize>,
    neighbours: Vec<(u32, bool)>,
}

/// One index of the relation, with its news if they are read.
pub(super) struct Side<'t> {
    pub(super) table: &'t mut Table,
    pub(super) news: Option<&'t mut Table>,
}

impl Adjacency {
    fn new(nodes: usize, edges: impl Iterator<Item = (u32, u32, bool)> + Clone) -> Self {
        let mut starts = vec![0; nodes + 2];
        edges.clone().for_each(|(node, ..)| starts[node as usize + 2] += 1);
        (1..starts.len()).for_each(|place| starts[place] += starts[place - 1]);
        let mut neighbours = vec![(0, false); starts[nodes + 1]];
        for (node, neighbour, is_new) in edges {
            let next = &mut starts[node as usize + 1];
            neighbours[*next] = (neighbour, is_new);
            *next += 1;
        }
        Self { starts, neighbours }
    }

    fn of(&self, node: u32) -> &[(u32, bool)] {
        &self.neighbours[self.starts[node as usize]..self.starts[node as usize + 1]]
    }
}

/// Closes the `sides`, which are the successors and the predecessors. They are closed under the first so many `arrows`,
/// which are `old`. Arrows that turn out to be implied by others are dropped.
pub(super) fn sweep(
    (arrows, old): (&mut Vec<Arrow>, usize),
    sides: [Side<'_>; 2],
    space: &Space,
    meter: &mut Meter,
) -> Result<(), Exhausted> {
    meter.tick(WORK_PER_ITEM * (space.values + arrows.len()))?;
    let mut adjacencies = [Adjacency::default(), Adjacency::default()];
    space
        .crew
        .for_each(true, adjacencies.iter_mut().enumerate(), |(end, adjacency)| {
            let edges = arrows.iter().enumerate();
            *adjacency = Adjacency::new(
                space.values,
                edges.map(|(place, ends)| (ends[end], ends[1 - end], place >= old)),
            );
        });
    let [forward, backward] = adjacencies;
    let components = Components::new(space.values, |node, is_forward| {
        let adjacency = if is_forward { &forward } else { &backward };
        adjacency.of(node).iter().map(|&(neighbour, _)| neighbour)
    });
    let mut outcomes = [(meter.apart(), Ok(())), (meter.apart(), Ok(()))];
    arrows.clear();
    let jobs = sides.into_iter().zip([Some(arrows), None]).zip(&mut outcomes);
    space.crew.for_each(true, jobs, |((side, kept), (meter, outcome))| {
        *outcome = match kept {
            Some(kept) => side.sweep(&forward, components.iter(), |arrow| kept.push(arrow), space, meter),
            None => side.sweep(&backward, components.iter().rev(), |_| {}, space, meter),
        };
    });
    outcomes.into_iter().try_for_each(|(own, outcome)| {
        meter.include(&own);
        outcome
    })
}

impl Side<'_> {
    /// Calls `keep` with each edge that is still needed.
    fn sweep<'c>(
        mut self,
        adjacency: &Adjacency,
        components: impl Iterator<Item = &'c [u32]>,
        mut keep: impl FnMut(Arrow),
        space: &Space,
        meter: &mut Meter,
    ) -> Result<(), Exhausted> {
        let (mut reached, mut scratch) = (Collector::new(space.words), Scratch::default());
        let (mut ranks, mut neighbours) = (vec![0; space.values], Vec::new());
        for (nodes, rank) in components.zip(0u32..) {
            nodes.iter().for_each(|&node| ranks[node as usize] = rank);
            neighbours.clear();
            for &node in nodes {
                let ranked =
                    |&(neighbour, is_new): &(u32, bool)| (ranks[neighbour as usize], [node, neighbour], is_new);
                neighbours.extend(adjacency.of(node).iter().map(ranked));
            }
            // A near neighbour is likely to cover the far ones.
            neighbours.sort_unstable_by_key(|&(rank, ..)| Reverse(rank));
            // The nodes of a cycle may have had different rows until now.
            let is_cycle = nodes.len() > 1;
            for &(its_rank, arrow @ [_, neighbour], is_new) in &neighbours {
                let row = match &self.news {
                    _ if its_rank == rank => Row::EMPTY,
                    _ if reached.contains(neighbour) => continue,
                    Some(news) if !is_new && !is_cycle => news.row(&[neighbour]),
                    _ => self.table.row(&[neighbour]),
                };
                reached.extend(row);
                if is_new || is_cycle {
                    reached.insert(neighbour);
                }
                keep(arrow);
                meter.tick(1 + row.weight())?;
            }
            if !reached.is_empty() {
                meter.tick(reached.weight())?;
                self.add(nodes, &mut reached, &mut scratch, meter)?;
            }
        }
        Ok(())
    }

    /// Moves what has been `reached` to the row of each of the `nodes`.
    fn add(
        &mut self,
        nodes: &[u32],
        reached: &mut Collector,
        scratch: &mut Scratch,
        meter: &mut Meter,
    ) -> Result<(), Exhausted> {
        let Self { table, news } = self;
        if let ([node], Some(news)) = (nodes, news.as_deref_mut())
            && news.row(&[*node]).is_empty()
        {
            reached.drain(table.row(&[*node]), |fresh| news.add(&[*node], fresh));
            table.add(&[*node], news.row(&[*node]));
            return Ok(());
        }
        reached.drain(Row::EMPTY, |row| {
            nodes.iter().try_for_each(|&node| {
                match news {
                    Some(news) => table.union_noting(&[node], (row, None), news, scratch),
                    None => table.union(&[node], row, scratch),
                }
                meter.tick(row.weight())
            })
        })
    }
}
