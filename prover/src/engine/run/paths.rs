//! Paths through what the special algorithms kept. A path lists its nodes, both ends included.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::equivalence::Link;
use super::transitive::Edge;
use crate::budget::Exhausted;
use crate::engine::store::Meter;

/// The edges of a transitive relation, in ascending order.
pub(super) struct Roads(Vec<Edge>);

impl Roads {
    pub(super) fn new(mut edges: Vec<Edge>) -> Self {
        edges.sort_unstable();
        Self(edges)
    }

    /// A shortest path of at least one edge, among the edges up to `round`. There must be one.
    pub(super) fn path(
        &self,
        [from, to]: [u32; 2],
        round: u32,
        leads_there: impl Fn(u32) -> bool,
        meter: &mut Meter,
    ) -> Result<Vec<u32>, Exhausted> {
        let (mut previous, mut queue) = (FxHashMap::default(), VecDeque::from([from]));
        while let Some(node) = queue.pop_front() {
            let edges = self.0[self.0.partition_point(|edge| edge.from < node)..].iter();
            for edge in edges
                .take_while(|edge| edge.from == node)
                .filter(|edge| edge.round <= round)
            {
                meter.tick(4)?;
                if edge.to == to {
                    let back = std::iter::successors(Some(node), |node| previous.get(node).copied());
                    let mut path = Vec::from_iter(std::iter::once(to).chain(back));
                    path.reverse();
                    return Ok(path);
                }
                if edge.to != from && !previous.contains_key(&edge.to) && leads_there(edge.to) {
                    previous.insert(edge.to, node);
                    queue.push_back(edge.to);
                }
            }
        }
        unreachable!("each fact of a transitive relation came from a path of its edges")
    }
}

#[derive(Clone, Copy)]
struct Node {
    parent: u32,
    depth: u32,
    /// The place of the link to the parent, in the list of links.
    link: u32,
}

/// The links of an equivalence relation, as rooted trees. The one path between two terms uses only links that are
/// no younger than their equivalence.
pub(super) struct Forest(Vec<Node>);

impl Forest {
    pub(super) fn new(links: &[Link], terms: usize) -> Self {
        let arcs = links
            .iter()
            .zip(0..)
            .flat_map(|(&Link { ends: [a, b], .. }, link)| [(a, b, link), (b, a, link)]);
        let mut arcs = Vec::from_iter(arcs);
        arcs.sort_unstable();
        let mut nodes = Vec::from_iter((0..terms as u32).map(|term| Node {
            parent: term,
            depth: 0,
            link: 0,
        }));
        for root in 0..terms as u32 {
            let mut pending = Vec::from_iter((nodes[root as usize].depth == 0).then_some(root));
            while let Some(term) = pending.pop() {
                let Node { parent, depth, .. } = nodes[term as usize];
                let arcs = arcs[arcs.partition_point(|arc| arc.0 < term)..]
                    .iter()
                    .take_while(|arc| arc.0 == term);
                for &(_, child, link) in arcs.filter(|arc| arc.1 != parent) {
                    nodes[child as usize] = Node {
                        parent: term,
                        depth: depth + 1,
                        link,
                    };
                    pending.push(child);
                }
            }
        }
        Self(nodes)
    }

    /// The path between two equivalent terms.
    pub(super) fn path(&self, mut from: u32, mut to: u32) -> Vec<u32> {
        let (mut start, mut end) = (Vec::new(), Vec::new());
        while from != to {
            let is_deeper = self.0[from as usize].depth >= self.0[to as usize].depth;
            let (term, side) = if is_deeper {
                (&mut from, &mut start)
            } else {
                (&mut to, &mut end)
            };
            side.push(std::mem::replace(term, self.0[*term as usize].parent));
        }
        start.into_iter().chain([from]).chain(end.into_iter().rev()).collect()
    }

    /// The place of the link between two neighbours.
    pub(super) fn link(&self, left: u32, right: u32) -> usize {
        let child = if self.0[left as usize].parent == right {
            left
        } else {
            right
        };
        self.0[child as usize].link as usize
    }
}
