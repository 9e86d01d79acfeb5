//! The ways to eliminate a variable from a clause: the premises that hold it become a clause of their own.

use hornlocal_spec::Terms;

use super::{Atom, Clause, Slots};

/// The premises that hold one variable.
pub(crate) struct Bag {
    pub(crate) premises: Vec<usize>,
    /// The slots of their variables, in ascending order.
    variables: Vec<usize>,
}

pub(crate) struct Bags<'a> {
    clause: &'a Clause,
    slots: Slots,
    /// The slots of the variables of each atom, in ascending order.
    in_head: Vec<usize>,
    in_premise: Vec<Vec<usize>>,
    /// For each slot of a variable, the premises that hold it.
    holders: Vec<Vec<usize>>,
}

impl<'a> Bags<'a> {
    pub(crate) fn new(store: &Terms, clause: &'a Clause) -> Self {
        let slots = clause.slots(store);
        let alone = |slot: usize| Vec::from_iter(slots.is_variable[slot].then_some(slot));
        let mut inside = Vec::from_iter((0..slots.len()).map(alone));
        for pattern in &slots.patterns {
            inside[pattern.root].clone_from(&pattern.variables);
        }
        let variables = |columns: &[usize]| sorted(columns.iter().flat_map(|&slot| inside[slot].iter().copied()));
        let in_head = variables(&slots.head);
        let in_premise = Vec::from_iter(slots.premises.iter().map(|columns| variables(columns)));
        let mut holders = vec![Vec::new(); slots.len()];
        for (premise, variables) in in_premise.iter().enumerate() {
            variables.iter().for_each(|&variable| holders[variable].push(premise));
        }
        Self {
            clause,
            slots,
            in_head,
            in_premise,
            holders,
        }
    }

    /// The bag of each variable that the head lacks.
    pub(crate) fn all(&self) -> impl Iterator<Item = Bag> {
        let inner = (0..self.slots.len()).filter(|&slot| !has(&self.in_head, slot));
        let mut candidates = Vec::from_iter(inner.map(|slot| &self.holders[slot]));
        candidates.dedup();
        candidates.retain(|premises| !premises.is_empty());
        candidates.into_iter().map(|premises| Bag {
            premises: premises.clone(),
            variables: sorted(premises.iter().flat_map(|&each| self.in_premise[each].iter().copied())),
        })
    }

    /// The variables of a bag that the rest of the clause has too.
    pub(super) fn kept(&self, bag: &Bag) -> impl Iterator<Item = usize> {
        bag.variables.iter().copied().filter(|&variable| {
            has(&self.in_head, variable) || self.holders[variable].iter().any(|&each| !has(&bag.premises, each))
        })
    }

    /// A k such that the premises of a bag have at most nᵏ instances.
    pub(super) fn cover(&self, bag: &Bag) -> usize {
        if self.slots.patterns.is_empty() {
            return bag.variables.len();
        }
        let mut open = vec![false; self.slots.len()];
        bag.variables.iter().for_each(|&variable| open[variable] = true);
        self.slots
            .cover(open, |pattern| self.holds(bag, self.slots.patterns[pattern].root))
    }

    fn holds(&self, bag: &Bag, slot: usize) -> bool {
        bag.premises
            .iter()
            .any(|&each| self.slots.premises[each].contains(&slot))
    }

    /// The clause of a bag, which defines `predicate`, and the rest, whose first premise is that.
    pub(crate) fn take_out(&self, mut bag: Bag, predicate: usize) -> (Clause, Clause) {
        // A premise over the same variables costs nothing more here, and makes the new predicate smaller.
        let is_within = |&premise: &usize| self.in_premise[premise].iter().all(|&each| has(&bag.variables, each));
        bag.premises = (0..self.in_premise.len()).filter(is_within).collect();

        // A pattern whose variables are all kept is passed whole, so that they still count as one term.
        let (mut kept, mut columns) = (Vec::from_iter(self.kept(&bag)), Vec::new());
        for pattern in self.slots.patterns.iter().filter(|each| each.variables.len() > 1) {
            if self.holds(&bag, pattern.root) && pattern.variables.iter().all(|&each| has(&kept, each)) {
                kept.retain(|variable| !pattern.variables.contains(variable));
                columns.push(pattern.root);
            }
        }
        let arguments = columns
            .iter()
            .chain(&kept)
            .filter_map(|&slot| self.slots.arguments[slot]);
        let head = Atom::new(predicate, arguments.collect());
        let (mut inside, mut outside) = (Vec::new(), vec![head.clone()]);
        for (place, premise) in self.clause.premises.iter().enumerate() {
            match has(&bag.premises, place) {
                true => inside.push(premise.clone()),
                false => outside.push(premise.clone()),
            }
        }
        let rest = self.clause.with(self.clause.head.clone(), outside);
        (self.clause.with(head, inside), rest)
    }
}

fn has(sorted: &[usize], member: usize) -> bool {
    sorted.binary_search(&member).is_ok()
}

fn sorted(slots: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut slots = Vec::from_iter(slots);
    slots.sort_unstable();
    slots.dedup();
    slots
}
