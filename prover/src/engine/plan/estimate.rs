//! A clause as relations over its slots, with their sizes and how they meet. A pattern is a relation too: between a
//! term and the values of its variables.

use std::rc::Rc;

use super::profile::{Column, Profile};
use super::{Statistics, costs};
use crate::engine::compile::{Atom, Slots};
use crate::engine::store::{Database, Layout, Universe};

/// Columns are often correlated, so all but the best column of a key narrow its facts to no less than this many.
const FEWEST_MATCHES: f64 = 0.25;

/// Slots, or parts, as the bits of a word.
pub(super) type Set = u128;

pub(super) fn set(members: impl IntoIterator<Item = usize>) -> Set {
    members.into_iter().fold(0, |set, member| set | 1 << member)
}

pub(super) fn has(set: Set, member: usize) -> bool {
    set >> member & 1 == 1
}

pub(super) fn members(set: Set) -> impl Iterator<Item = usize> {
    let sets = std::iter::successors(Some(set), |&rest| Some(rest & rest.checked_sub(1)?));
    sets.take_while(|&rest| rest != 0)
        .map(|rest| rest.trailing_zeros() as usize)
}

/// What a join is for.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    /// All the facts of the head's predicate that the clause gives.
    All(usize),
    /// Those that the new facts of a premise give. There are about `facts` of them in each of so many `rounds`.
    News {
        head: usize,
        premise: usize,
        facts: f64,
        rounds: f64,
    },
    /// Values for every variable, once the head's are given. It is run about so many times.
    Search(f64),
}

/// A premise or a pattern.
pub(super) struct Part {
    /// `None` for a pattern.
    pub(super) predicate: Option<usize>,
    pub(super) columns: Vec<usize>,
    pub(super) slots: Set,
    pub(super) profile: Rc<Profile>,
}

pub(crate) struct Estimates<'a> {
    pub(super) slots: &'a Slots,
    pub(super) database: &'a Database,
    /// The premises, and then the patterns.
    pub(super) parts: Vec<Part>,
    pub(super) ground: Set,
    /// For each slot, the parts that hold it.
    pub(super) holders: Vec<Set>,
    /// The variables that occur only once, and in a premise.
    pub(super) blanks: Set,
    /// For each slot and each two of its holders, the chance that they agree on it.
    selectivities: Vec<Vec<f64>>,
}

impl<'a> Estimates<'a> {
    /// The clause must not be [large](Slots::is_large).
    pub(crate) fn new(
        slots: &'a Slots,
        premises: &[Atom],
        statistics: &mut Statistics,
        (universe, database): (&Universe<'_>, &'a Database),
    ) -> Self {
        let profiles = premises.iter().map(|atom| statistics.of_atom(atom, universe, database));
        let profiles = Vec::from_iter(profiles);
        Self::with_profiles(slots, premises, profiles, statistics, (universe, database))
    }

    pub(super) fn with_profiles(
        slots: &'a Slots,
        premises: &[Atom],
        profiles: Vec<Rc<Profile>>,
        statistics: &mut Statistics,
        (universe, database): (&Universe<'_>, &'a Database),
    ) -> Self {
        let part = |predicate, columns: Vec<usize>, profile| Part {
            predicate,
            slots: set(columns.iter().copied()),
            columns,
            profile,
        };
        let mut parts = Vec::new();
        for ((premise, columns), profile) in premises.iter().zip(&slots.premises).zip(profiles) {
            parts.push(part(Some(premise.predicate), columns.clone(), profile));
        }
        for pattern in &slots.patterns {
            let term = slots.term(pattern.root).expect("a pattern is a term");
            let variables = Vec::from_iter(pattern.variables.iter().filter_map(|&slot| slots.arguments[slot]));
            let columns = [&[pattern.root], &pattern.variables[..]].concat();
            parts.push(part(None, columns, statistics.of_pattern(term, &variables, universe)));
        }
        let holders_of = |slot| set((0..parts.len()).filter(|&each| has(parts[each].slots, slot)));
        let holders = Vec::from_iter((0..slots.len()).map(holders_of));
        let uses = |slot| {
            parts
                .iter()
                .flat_map(|part| &part.columns)
                .filter(|&&each| each == slot)
                .count()
        };
        let is_blank = |&slot: &usize| {
            let is_in_premise = holders[slot].trailing_zeros() < premises.len() as u32;
            slots.is_variable[slot] && is_in_premise && uses(slot) == 1 && !slots.head.contains(&slot)
        };
        let mut estimates = Self {
            slots,
            database,
            ground: set((0..slots.len()).filter(|&slot| slots.is_ground[slot])),
            blanks: set((0..slots.len()).filter(is_blank)),
            parts,
            holders,
            selectivities: Vec::new(),
        };
        estimates.selectivities = (0..slots.len()).map(|slot| estimates.compare_holders(slot)).collect();
        statistics.work += estimates.selectivities.iter().map(Vec::len).sum::<usize>();
        estimates
    }

    fn compare_holders(&self, slot: usize) -> Vec<f64> {
        let (count, holders) = (self.parts.len(), self.holders[slot]);
        if holders.count_ones() < 2 || has(self.ground, slot) {
            return Vec::new();
        }
        let mut table = vec![0.0; count * count];
        for one in members(holders) {
            for other in members(holders).take_while(|&other| other < one) {
                let chance = self.column(one, slot).selectivity(self.column(other, slot));
                (table[one * count + other], table[other * count + one]) = (chance, chance);
            }
        }
        table
    }

    pub(super) fn column(&self, part: usize, slot: usize) -> &Column {
        let Part { columns, profile, .. } = &self.parts[part];
        let place = columns.iter().position(|&each| each == slot);
        &profile.columns[place.expect("the part holds the slot")]
    }

    /// The chance that a fact of a part agrees with a value that the `joined` parts have given to a slot.
    pub(super) fn selectivity(&self, part: usize, slot: usize, joined: Set) -> f64 {
        let others = members(self.holders[slot] & joined & !(1 << part));
        let chances = others.map(|other| self.selectivities[slot][part * self.parts.len() + other]);
        chances
            .reduce(f64::max)
            .unwrap_or(1.0 / self.column(part, slot).distinct)
    }

    /// How many facts of a part agree with the values of the `bound` slots.
    pub(super) fn matches(&self, part: usize, bound: Set, joined: Set) -> f64 {
        let Part { slots, profile, .. } = &self.parts[part];
        let chances = members(slots & bound & !self.ground).map(|slot| self.selectivity(part, slot, joined));
        let (best, all) = chances.fold((1.0, 1.0), |(best, all), each| (each.min(best), all * each));
        let matches = (profile.size * all).max((profile.size * best).min(1.0) * FEWEST_MATCHES);
        match slots & !bound {
            0 => matches.min(1.0),
            _ => matches,
        }
    }

    /// The holder of a slot that has the fewest values for it.
    pub(super) fn narrowest(&self, slot: usize) -> Option<&Column> {
        let columns = members(self.holders[slot]).map(|part| self.column(part, slot));
        columns.min_by(|one, other| one.distinct.total_cmp(&other.distinct))
    }

    /// At most how many values some slots take together.
    pub(super) fn combinations(&self, slots: Set) -> f64 {
        let terms = self.database.space.values as f64;
        let values = |slot| self.narrowest(slot).map_or(terms, |column| column.distinct);
        members(slots & !self.ground).map(values).product::<f64>().min(f64::MAX)
    }

    /// The indexes that a predicate has, each with its number of groups if that is known. A piece that is only being
    /// thought about has none.
    pub(super) fn layouts(&self, predicate: usize) -> impl Iterator<Item = (&Layout, Option<usize>)> {
        let stored = (predicate < self.database.len()).then(|| self.database.layouts(predicate));
        stored.into_iter().flatten()
    }

    /// What a new index costs for each fact that its predicate has now.
    pub(super) fn filing(&self, predicate: usize, layout: &Layout) -> f64 {
        let upkeep = if self.database.is_complete(predicate) {
            1.0
        } else {
            costs::UPKEEP
        };
        upkeep * costs::filing(layout.key.len(), layout.values.len())
    }

    pub(super) fn has_index(&self, predicate: usize, layout: &Layout) -> bool {
        self.layouts(predicate).any(|(each, _)| each == layout)
    }
}
