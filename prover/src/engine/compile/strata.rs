//! Kosaraju's strongly connected components, with explicit stacks.

/// Groups the nodes that depend on each other. A group depends only on itself and on earlier ones.
pub(super) fn components(dependencies: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let count = dependencies.len();
    let mut dependents = vec![Vec::new(); count];
    for (node, dependencies) in dependencies.iter().enumerate() {
        dependencies.iter().for_each(|&each| dependents[each].push(node));
    }
    let (mut is_open, mut finished) = (vec![false; count], Vec::new());
    let mut pending = Vec::from_iter((0..count).map(|node| (node, false)));
    while let Some((node, is_finished)) = pending.pop() {
        if is_finished {
            finished.push(node);
        } else if !std::mem::replace(&mut is_open[node], true) {
            pending.push((node, true));
            pending.extend(dependents[node].iter().map(|&dependent| (dependent, false)));
        }
    }
    let mut components = Vec::new();
    for root in finished.into_iter().rev() {
        let (mut component, mut pending) = (Vec::new(), vec![root]);
        while let Some(node) = pending.pop() {
            if std::mem::take(&mut is_open[node]) {
                component.push(node);
                pending.extend(&dependencies[node]);
            }
        }
        components.extend((!component.is_empty()).then_some(component));
    }
    components
}
