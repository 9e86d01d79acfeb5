//! Solves the equations of a clause body, over finite terms.

use hornlocal_spec::{Term, TermId, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// `atoms` under the most general unifier of `equations`, or `None` if there is none.
pub(super) fn solve(equations: &[[TermId; 2]], atoms: &[TermId], terms: &mut Terms) -> Option<Vec<TermId>> {
    let bindings = bind(equations, terms)?;
    let (mut values, mut open) = (FxHashMap::default(), FxHashSet::default());
    // Every binding is resolved, used or not: meeting a term again below itself is the occurs check.
    let mut pending = Vec::from_iter(equations.as_flattened().iter().chain(atoms).map(|&term| (term, false)));
    while let Some((term, is_ready)) = pending.pop() {
        if values.contains_key(&term) {
            continue;
        }
        let parts = bindings.get(&term).map_or(terms.arguments(term), std::slice::from_ref);
        if is_ready {
            let parts = Vec::from_iter(parts.iter().map(|part| values[part]));
            let value = match terms.functor(term) {
                Some(symbol) => terms.apply(symbol, &parts),
                None => parts.first().copied().unwrap_or(term),
            };
            values.insert(term, value);
        } else if open.insert(term) {
            pending.push((term, true));
            pending.extend(parts.iter().map(|&part| (part, false)));
        } else {
            return None;
        }
    }
    Some(atoms.iter().map(|atom| values[atom]).collect())
}

/// Bindings that make the sides of each equation equal. They may be cyclic.
fn bind(equations: &[[TermId; 2]], terms: &Terms) -> Option<FxHashMap<TermId, TermId>> {
    let (mut bindings, mut seen, mut pending) = (FxHashMap::default(), FxHashSet::default(), equations.to_vec());
    pending.reverse();
    while let Some(sides) = pending.pop() {
        let [left, right] = sides.map(|mut term| {
            while let Some(&value) = bindings.get(&term) {
                term = value;
            }
            term
        });
        if left == right || !seen.insert([left, right]) {
            continue;
        }
        match (terms.get(left), terms.get(right)) {
            // The variable that was written first keeps its name.
            (Term::Variable(a), Term::Variable(b)) if a < b => bindings.extend([(right, left)]),
            (Term::Variable(_), _) => bindings.extend([(left, right)]),
            (_, Term::Variable(_)) => bindings.extend([(right, left)]),
            (Term::Apply(f, xs), Term::Apply(g, ys)) if f == g => {
                pending.extend(xs.iter().zip(ys).map(|(&x, &y)| [x, y]));
            }
            _ => return None,
        }
    }
    Some(bindings)
}
