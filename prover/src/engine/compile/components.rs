//! Kosaraju's strongly connected components, with explicit stacks.

/// Groups of nodes that lead to each other. A group leads only to itself and to earlier ones.
pub(crate) struct Components {
    nodes: Vec<u32>,
    /// Where each group starts, and the last ends.
    bounds: Vec<usize>,
}

impl Components {
    /// Of the nodes from 0 to `count`. `neighbours` gives those that a node leads to, or else those that lead to it.
    pub(crate) fn new<Nodes: Iterator<Item = u32>>(count: usize, neighbours: impl Fn(u32, bool) -> Nodes) -> Self {
        let (mut is_open, mut finished) = (vec![false; count], Vec::with_capacity(count));
        let mut pending = Vec::from_iter((0..count as u32).map(|node| (node, false)));
        while let Some((node, is_finished)) = pending.pop() {
            if is_finished {
                finished.push(node);
            } else if !std::mem::replace(&mut is_open[node as usize], true) {
                pending.push((node, true));
                pending.extend(neighbours(node, false).map(|earlier| (earlier, false)));
            }
        }
        let (mut nodes, mut bounds, mut pending) = (Vec::with_capacity(count), vec![0], Vec::new());
        for root in finished.into_iter().rev() {
            pending.push(root);
            while let Some(node) = pending.pop() {
                if std::mem::take(&mut is_open[node as usize]) {
                    nodes.push(node);
                    pending.extend(neighbours(node, true));
                }
            }
            if bounds.last() != Some(&nodes.len()) {
                bounds.push(nodes.len());
            }
        }
        Self { nodes, bounds }
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = &[u32]> {
        self.bounds.windows(2).map(|bounds| &self.nodes[bounds[0]..bounds[1]])
    }
}
