//! What can be read from a finished run.

use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::ControlFlow;

use either::Either;
use hornlocal_spec::{SymbolId, TermId};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::join::{Inputs, Machine};
use super::model::Model;
use crate::budget::Exhausted;
use crate::engine::compile::{Slots, label_premises};
use crate::engine::store::{Row, Values};

type Arguments = SmallVec<[TermId; 4]>;

/// The memory and the work of listing an instance, besides its values.
const BYTES_PER_INSTANCE: usize = 64;
const WORK_PER_INSTANCE: usize = 8;

impl Model<'_> {
    pub(crate) fn count(&self, predicate: SymbolId) -> u64 {
        let predicate = self.rules.number(predicate);
        match self.partitions.get(&predicate) {
            Some(partition) => partition.facts(),
            None => self.database.count(predicate),
        }
    }

    /// The facts of a predicate, as leading arguments with a row of last ones. They are in ascending order if that is asked.
    fn rows(&self, predicate: SymbolId, is_sorted: bool) -> impl Iterator<Item = (Arguments, Row<'_>)> {
        let (predicate, ids) = (self.rules.number(predicate), &self.universe.ids);
        if let Some(partition) = self.partitions.get(&predicate) {
            let groups = partition.groups();
            return Either::Left(groups.map(|(term, row)| (Arguments::from_slice(&[ids[term as usize]]), row)));
        }
        let table = self.database.primary(predicate);
        let groups = match is_sorted {
            true => Either::Left(table.sorted_groups()),
            false => Either::Right(table.groups()),
        };
        Either::Right(groups.map(|(key, row)| (key.iter().map(|&each| ids[each as usize]).collect(), row)))
    }

    /// The arguments of each fact of a predicate, in ascending order.
    pub(crate) fn facts(&self, predicate: SymbolId) -> impl Iterator<Item = Arguments> {
        let has_arguments = self.arity(predicate) > 0;
        self.rows(predicate, true).flat_map(move |(leading, row)| {
            row.iter().map(move |value| {
                let last = has_arguments.then(|| self.universe.ids[value as usize]);
                leading.iter().copied().chain(last).collect()
            })
        })
    }

    /// The facts of a predicate that has arguments, in groups that differ only in the last, and in any order.
    pub(crate) fn groups(&self, predicate: SymbolId) -> impl Iterator<Item = (Arguments, LastArguments<'_>)> {
        let (ids, mut digests) = (&self.universe.ids[..], FxHashMap::default());
        self.rows(predicate, false).map(move |(leading, row)| {
            // The terms of a class share a row, which is read only once.
            let digest = *digests
                .entry(address(row))
                .or_insert_with(|| FxBuildHasher.hash_one(row));
            (leading, LastArguments { row, digest, ids })
        })
    }

    /// Whether a ground atom over the problem's terms has been derived.
    pub(crate) fn holds(&self, atom: TermId) -> bool {
        let (store, universe) = (self.universe.store, &self.universe);
        let predicate = self.rules.predicate_of(store, atom);
        let arguments = Values::from_iter(store.arguments(atom).iter().map(|&term| universe.number(term)));
        match self.partitions.get(&predicate) {
            Some(partition) => partition.contains(arguments[0], arguments[1]),
            None => self.database.contains(predicate, &arguments),
        }
    }

    /// The derived instances of a conjunction, or the `most` that are found first, in ascending order: for each, the
    /// values of its variables.
    pub(crate) fn instances(&mut self, atoms: &[TermId], most: usize) -> Result<Vec<Vec<TermId>>, Exhausted> {
        let store = self.universe.store;
        let (ground, open): (Vec<TermId>, Vec<TermId>) = atoms.iter().partition(|&&atom| store.is_ground(atom));
        let is_possible = ground.into_iter().all(|atom| self.holds(atom));
        if open.is_empty() || !is_possible {
            return Ok(Vec::from_iter(is_possible.then(Vec::new)));
        }
        let premises = open.iter().map(|&atom| self.rules.atom(store, atom)).collect();
        let premises = label_premises(&self.program, premises);
        let slots = Slots::new(store, &[], &premises);
        let plan = self.plan_search(&slots, &premises, self.given.len().isqrt().max(1) as u64)?;
        let mut variables = Vec::from_iter(slots.variables(store));
        variables.sort_unstable();
        let (universe, space) = (&self.universe, &self.database.space);
        let inputs = Inputs::new(universe, &self.database);
        // A stated fact may repeat, and two terms may share several labels.
        let (mut machine, mut instances) = (Machine::new(space), FxHashSet::default());
        machine.load(&plan);
        machine.run(&plan, &inputs, &[0], |registers| {
            let values = variables
                .iter()
                .map(|&(_, slot)| universe.ids[registers[slot] as usize]);
            if instances.insert(Vec::from_iter(values)) {
                space.charge(BYTES_PER_INSTANCE + size_of::<TermId>() * variables.len());
            }
            match instances.len() < most {
                true => ControlFlow::Continue(WORK_PER_INSTANCE),
                false => ControlFlow::Break(()),
            }
        })?;
        let mut instances = Vec::from_iter(instances);
        instances.sort_unstable();
        Ok(instances)
    }
}

/// A row of [`Model::groups`]. Rows that are equal have the same terms, but not always the other way round.
#[derive(Clone, Copy)]
pub(crate) struct LastArguments<'m> {
    row: Row<'m>,
    digest: u64,
    ids: &'m [TermId],
}

impl LastArguments<'_> {
    pub(crate) fn iter(&self) -> impl Iterator<Item = TermId> {
        self.row.iter().map(|each| self.ids[each as usize])
    }
}

impl Hash for LastArguments<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.digest);
    }
}

impl PartialEq for LastArguments<'_> {
    fn eq(&self, other: &Self) -> bool {
        address(self.row) == address(other.row) || self.row == other.row
    }
}

impl Eq for LastArguments<'_> {}

fn address(row: Row<'_>) -> usize {
    match row {
        Row::Sparse(values) => values.as_ptr().addr(),
        Row::Dense(set, _) => set.as_ptr().addr(),
    }
}
