//! The given facts, with an index on each argument that a call has had a ground term for.

use std::borrow::Cow;
use std::cell::OnceCell;

use hornlocal_spec::{SymbolId, TermId, Terms};
use rustc_hash::FxHashMap;

use crate::model::{Facts, Store};

/// The value of one argument in a row, and the number of that row.
type Entry = (TermId, u32);

pub(super) struct Given<'a>(FxHashMap<SymbolId, Relation<'a>>);

/// The facts of one predicate.
struct Relation<'a> {
    count: usize,
    /// The arguments of each fact, one fact after another.
    arguments: Cow<'a, [TermId]>,
    /// For each argument, its entries in ascending order.
    columns: Vec<OnceCell<Vec<Entry>>>,
}

impl<'a> Given<'a> {
    pub(super) fn new(terms: &Terms, facts: &'a Facts) -> Self {
        let mut relations = FxHashMap::default();
        for rows in &facts.tables {
            let relation = relations.entry(rows.predicate).or_insert_with(|| Relation {
                count: 0,
                arguments: Cow::Borrowed(&[]),
                columns: vec![OnceCell::new(); terms.symbol(rows.predicate).arity],
            });
            match relation.count {
                0 => relation.arguments = Cow::Borrowed(&rows.arguments),
                _ => relation.arguments.to_mut().extend(&rows.arguments),
            }
            relation.count += rows.count;
        }
        Self(relations)
    }

    /// A bound on the number of facts that are instances of `call`.
    pub(super) fn count(&self, terms: &Terms, call: TermId) -> usize {
        let Some(relation) = terms.functor(call).and_then(|predicate| self.0.get(&predicate)) else {
            return 0;
        };
        relation.agreeing(terms, call).map_or(relation.count, <[Entry]>::len)
    }

    /// The facts that are instances of `call`, in the order given. Their atoms are added to the store.
    pub(super) fn instances(&self, store: &mut Store, call: TermId) -> Vec<TermId> {
        let Some((&predicate, relation)) = store.terms.functor(call).and_then(|id| self.0.get_key_value(&id)) else {
            return Vec::new();
        };
        let numbers = match relation.agreeing(&store.terms, call) {
            Some(entries) => Vec::from_iter(entries.iter().map(|&(_, number)| number as usize)),
            None => Vec::from_iter(0..relation.count),
        };
        store.work += numbers.len() as u64;
        let mut atoms = Vec::new();
        for row in numbers.into_iter().map(|number| relation.row(number)) {
            let mut pairs = store.terms.arguments(call).iter().zip(row);
            if pairs.all(|(&asked, &value)| asked == value || !store.terms.is_ground(asked)) {
                let atom = store.terms.apply(predicate, row);
                atoms.extend(store.matches(call, atom, &mut Vec::new()).then_some(atom));
            }
        }
        atoms
    }
}

impl Relation<'_> {
    fn row(&self, number: usize) -> &[TermId] {
        let arity = self.columns.len();
        &self.arguments[number * arity..][..arity]
    }

    /// The rows that agree with the ground argument of `call` that has fewest, if it has a ground argument.
    fn agreeing(&self, terms: &Terms, call: TermId) -> Option<&[Entry]> {
        let arguments = terms.arguments(call).iter().enumerate();
        let keys = arguments.filter(|&(_, &argument)| terms.is_ground(argument));
        keys.map(|(position, &value)| self.having(position, value))
            .min_by_key(|entries| entries.len())
    }

    fn having(&self, position: usize, value: TermId) -> &[Entry] {
        let column = self.columns[position].get_or_init(|| {
            let values = self.arguments.iter().skip(position).step_by(self.columns.len());
            let mut entries = Vec::from_iter(values.copied().zip(0..));
            entries.sort_by_key(|&(value, _)| value);
            entries
        });
        let from_value = &column[column.partition_point(|&(other, _)| other < value)..];
        &from_value[..from_value.partition_point(|&(other, _)| other == value)]
    }
}
