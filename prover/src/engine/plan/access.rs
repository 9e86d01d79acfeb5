//! The moves that a join can make next, and what each is expected to cost and to find.

use smallvec::{SmallVec, smallvec};

use super::costs;
use super::estimate::{Estimates, Set, has, members, set};
use super::profile::met;
use crate::engine::compile::{Move, Origin};
use crate::engine::store::Layout;

/// A move may leave a bound slot unused only if it then meets no more than so many facts. However wrong the other
/// estimates are, such a saving cannot cost much.
const FEW_FACTS: f64 = 16.0;

/// How far a join has got.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub(super) bound: Set,
    /// The slots that the last move to bind any has bound.
    pub(super) newest: Set,
    /// The parts that need no more moves, and those that have given a value to some slot.
    pub(super) settled: Set,
    pub(super) joined: Set,
    /// The driver, as long as its row has not been read.
    pub(super) unread: Option<Unread>,
}

#[derive(Clone, Copy)]
pub(super) struct Unread {
    pub(super) part: usize,
    pub(super) slot: usize,
    pub(super) length: f64,
}

/// An index that would have to be made.
#[derive(Clone)]
pub(super) struct Need {
    pub(super) predicate: usize,
    pub(super) layout: Layout,
    pub(super) cost: f64,
}

#[derive(Clone, Default)]
pub(super) struct Access {
    pub(super) moves: SmallVec<[Move; 2]>,
    pub(super) binds: Set,
    pub(super) settles: Set,
    /// For each time that it is reached: its cost, and how often the join goes on.
    pub(super) cost: f64,
    pub(super) fanout: f64,
    pub(super) needs: Vec<Need>,
    /// Whether it multiplies the bindings so far by many others that have nothing to do with them.
    pub(super) is_product: bool,
}

/// A row that has candidates for a slot.
#[derive(Clone)]
struct Supply {
    part: usize,
    origin: Origin,
    length: f64,
    lookup: f64,
    need: Option<Need>,
    is_related: bool,
}

pub(super) struct Accesses<'e> {
    pub(super) estimates: &'e Estimates<'e>,
    /// Whether only the head's values are wanted.
    pub(super) may_skip: bool,
    pub(super) at: Position,
}

impl Accesses<'_> {
    fn blanks(&self) -> Set {
        if self.may_skip { self.estimates.blanks } else { 0 }
    }

    fn open_parts(&self) -> impl Iterator<Item = usize> {
        let is_unread = |part| self.at.unread.is_some_and(|unread| unread.part == part);
        (0..self.estimates.parts.len()).filter(move |&part| !has(self.at.settled, part) && !is_unread(part))
    }

    fn open_slots(&self, part: usize) -> Set {
        self.estimates.parts[part].slots & !self.at.bound & !self.blanks()
    }

    fn bound_columns(&self, part: usize) -> Vec<usize> {
        let columns = &self.estimates.parts[part].columns;
        (0..columns.len())
            .filter(|&column| has(self.at.bound, columns[column]))
            .collect()
    }

    fn is_related(&self, part: usize) -> bool {
        self.estimates.parts[part].slots & self.at.bound & !self.estimates.ground != 0
    }

    fn matches(&self, part: usize) -> f64 {
        self.estimates.matches(part, self.at.bound, self.at.joined)
    }

    /// The moves that are no loops. They only narrow a join, so one of them goes next if there is any.
    pub(super) fn filters(&self) -> Vec<Access> {
        let mut found = Vec::new();
        if let Some(Unread { part, slot, length }) = self.at.unread.filter(|it| has(self.at.bound, it.slot)) {
            let is_tested = has(self.estimates.ground, slot);
            let chance = if is_tested {
                1.0
            } else {
                self.estimates.selectivity(part, slot, self.at.joined)
            };
            let moves = smallvec![Move::Test(slot, Origin::Driver)];
            found.push(self.access(part, moves, costs::VISIT, (length * chance).min(1.0)));
        }
        for part in self.open_parts() {
            let (columns, open) = (&self.estimates.parts[part].columns, self.open_slots(part));
            let single = |step, cost| self.access(part, smallvec![step], cost, self.matches(part).min(1.0));
            match self.estimates.parts[part].predicate {
                None if has(self.at.bound, columns[0]) => found.push(single(Move::Match(columns[0]), costs::VISIT)),
                None if open == 1 << columns[0] => found.push(single(Move::Build(columns[0]), costs::CONSTRUCTION)),
                Some(predicate) if open == 0 => {
                    self.tests(part, predicate, &mut found);
                    self.fetches(part, predicate, &mut found);
                }
                _ => {}
            }
        }
        found
    }

    /// The loops. Products are among them only if there is nothing else.
    pub(super) fn loops(&self) -> Vec<Access> {
        let mut found = Vec::new();
        for slot in (0..self.estimates.slots.len()).filter(|&slot| !has(self.at.bound | self.blanks(), slot)) {
            self.extensions(slot, &mut found);
        }
        for part in self.open_parts() {
            match self.estimates.parts[part].predicate {
                Some(predicate) => self.fetches(part, predicate, &mut found),
                None => self.climbs(part, &mut found),
            }
        }
        if found.iter().any(|access| !access.is_product) {
            found.retain(|access| !access.is_product);
        }
        found
    }

    /// Moves that settle one part.
    fn access(&self, part: usize, moves: SmallVec<[Move; 2]>, cost: f64, fanout: f64) -> Access {
        Access {
            moves,
            binds: self.open_slots(part),
            settles: 1 << part,
            cost,
            fanout,
            ..Access::default()
        }
    }

    fn need(&self, part: usize, predicate: usize, layout: Layout) -> Option<Need> {
        let cost = self.estimates.parts[part].profile.stored * self.estimates.filing(predicate, &layout);
        (!self.estimates.has_index(predicate, &layout)).then_some(Need {
            predicate,
            layout,
            cost,
        })
    }

    fn lookup(&self, part: usize, key: &[usize]) -> f64 {
        costs::lookup(key.len(), self.estimates.parts[part].profile.stored)
    }

    /// The row of one `column` of a premise, given the columns `key`.
    fn supply(&self, (part, predicate): (usize, usize), key: Vec<usize>, column: usize) -> Supply {
        let (matches, columns) = (self.matches(part), &self.estimates.parts[part].columns);
        let layout = Layout {
            key: key.clone(),
            values: vec![column],
        };
        Supply {
            part,
            length: match layout.columns() < columns.len() {
                true => met(matches, self.estimates.column(part, columns[column]).distinct),
                false => matches,
            },
            lookup: self.lookup(part, &key),
            need: self.need(part, predicate, layout),
            is_related: self.is_related(part),
            origin: Origin::Premise {
                premise: part,
                key,
                column,
            },
        }
    }

    fn tests(&self, part: usize, predicate: usize, found: &mut Vec<Access>) {
        let bound = self.bound_columns(part);
        if bound.is_empty() {
            // No join runs before each of its premises has a fact.
            found.push(self.access(part, SmallVec::new(), 0.0, 1.0));
        }
        for &column in bound.iter().rev() {
            let key = Vec::from_iter(bound.iter().copied().filter(|&each| each != column));
            let is_steady = !key
                .iter()
                .any(|&each| has(self.at.newest, self.estimates.parts[part].columns[each]));
            let mut supply = self.supply((part, predicate), key, column);
            if is_steady {
                supply.lookup *= costs::STEADY_SHARE;
            }
            let moves = smallvec![Move::Test(self.estimates.parts[part].columns[column], supply.origin)];
            let mut access = self.access(part, moves, supply.lookup + costs::VISIT, self.matches(part).min(1.0));
            access.needs.extend(supply.need);
            found.push(access);
        }
    }

    /// Loops over whole facts: by all the bound columns, by one of them, or by the key of an index that is there.
    fn fetches(&self, part: usize, predicate: usize, found: &mut Vec<Access>) {
        let (estimates, bound) = (self.estimates, self.bound_columns(part));
        let (columns, profile) = (&estimates.parts[part].columns, &estimates.parts[part].profile);
        let mut keys = Vec::from_iter(bound.iter().map(|&column| vec![column]));
        keys.extend(estimates.layouts(predicate).map(|(layout, _)| layout.key.clone()));
        keys.push(bound.clone());
        keys.retain(|key| key.len() + 1 < columns.len() && key.iter().all(|column| bound.contains(column)));
        keys.sort_unstable();
        keys.dedup();
        for key in keys {
            let known = set(key.iter().map(|&column| columns[column]));
            let has_constants = estimates.parts[part].slots & estimates.ground & !known == 0;
            let misfits = if has_constants && known != 0 {
                1.0
            } else {
                profile.stored / profile.size
            };
            let read = estimates.matches(part, known, self.at.joined) * misfits;
            if key != bound && read > FEW_FACTS {
                continue;
            }
            let values = (0..columns.len()).filter(|column| !key.contains(column)).collect();
            let cost = self.lookup(part, &key) + read * costs::VISIT;
            let need = self.need(part, predicate, Layout::full(columns.len(), values));
            let moves = smallvec![Move::Fetch { premise: part, key }];
            let mut access = self.access(part, moves, cost, self.matches(part));
            access.needs.extend(need);
            access.is_product = !self.is_related(part) && read > FEW_FACTS;
            found.push(access);
        }
    }

    fn climbs(&self, part: usize, found: &mut Vec<Access>) {
        let (columns, stored) = (
            &self.estimates.parts[part].columns,
            self.estimates.parts[part].profile.stored,
        );
        let root = columns[0];
        let access = |step, read: f64| {
            let cost = costs::lookup(1, stored) + 2.0 * read * costs::VISIT;
            self.access(part, smallvec![step, Move::Match(root)], cost, self.matches(part))
        };
        for variable in members(self.estimates.parts[part].slots & self.at.bound) {
            let read = self.estimates.matches(part, 1 << variable, self.at.joined);
            found.push(access(Move::Climb { root, variable }, read));
        }
        if !self.is_related(part) {
            found.push(Access {
                is_product: stored > FEW_FACTS,
                ..access(Move::Scan(root), stored)
            });
        }
    }

    /// Loops over a slot: through all the rows that have it as their one open column, or only through some.
    fn extensions(&self, slot: usize, found: &mut Vec<Access>) {
        let mut supplies = Vec::new();
        for part in self.open_parts().filter(|&part| self.open_slots(part) == 1 << slot) {
            let columns = &self.estimates.parts[part].columns;
            let mut places = (0..columns.len()).filter(|&column| columns[column] == slot);
            if let (Some(predicate), Some(column), None) =
                (self.estimates.parts[part].predicate, places.next(), places.next())
            {
                supplies.push(self.supply((part, predicate), self.bound_columns(part), column));
            }
        }
        let driver = self
            .at
            .unread
            .filter(|unread| unread.slot == slot)
            .map(|unread| Supply {
                part: unread.part,
                origin: Origin::Driver,
                length: unread.length,
                lookup: 0.0,
                need: None,
                is_related: true,
            });
        if self.estimates.holders[slot] == 0 {
            let terms = self.estimates.database.space.values as f64;
            return found.push(Access {
                moves: smallvec![Move::Extend(slot, vec![Origin::Everything])],
                binds: 1 << slot,
                cost: costs::row(terms, self.estimates.database.space.words),
                fanout: terms,
                is_product: true,
                ..Access::default()
            });
        }
        let ready = Vec::from_iter(supplies.iter().filter(|supply| supply.need.is_none()).cloned());
        let mut choices = Vec::new();
        if ready.len() < supplies.len() {
            let alone = supplies
                .iter()
                .filter(|it| it.need.is_some() && it.is_related && supplies.len() > ready.len() + 1);
            choices.extend(alone.map(|supply| [&ready[..], std::slice::from_ref(supply)].concat()));
            choices.push(ready);
        }
        choices.push(supplies);
        for mut choice in choices {
            choice.extend(driver.clone());
            found.extend(self.intersection(slot, choice));
        }
    }

    fn intersection(&self, slot: usize, mut supplies: Vec<Supply>) -> Option<Access> {
        supplies.sort_by(|one, other| one.length.total_cmp(&other.length));
        let (first, others) = supplies.split_first()?;
        let (mut fanout, mut settles) = (first.length, 1 << first.part);
        for other in others {
            fanout *= (other.length * self.estimates.selectivity(other.part, slot, settles)).min(1.0);
            settles |= 1 << other.part;
        }
        let reading = costs::row(first.length, self.estimates.database.space.words) * supplies.len() as f64;
        let origins = supplies.iter().map(|supply| supply.origin.clone()).collect();
        let is_wanted = self.estimates.slots.head.contains(&slot) || self.estimates.holders[slot] != settles;
        let (step, fanout) = match is_wanted || !self.may_skip {
            true => (Move::Extend(slot, origins), fanout),
            false => (Move::Witness(origins), fanout.min(1.0)),
        };
        Some(Access {
            moves: smallvec![step],
            binds: 1 << slot,
            settles,
            cost: reading + supplies.iter().map(|supply| supply.lookup).sum::<f64>(),
            fanout,
            is_product: first.length > FEW_FACTS && !supplies.iter().any(|supply| supply.is_related),
            needs: supplies.into_iter().filter_map(|supply| supply.need).collect(),
        })
    }
}
