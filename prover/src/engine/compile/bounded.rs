//! Join orders that depend on the rules alone, and the exponent that they guarantee.
//!
//! Before each loop, the bindings so far take at most n^weight values over the whole run. The weight is the cover of
//! the bound variables, plus 1 while the driver's row is unread: a group can return in another round, but only with a
//! new fact. The exponent is the largest weight that a loop reaches before its candidates are tested.

use std::cmp::Ordering;

use super::{Driver, Move, Order, Origin, Slots, Start};

/// How many alternatives are tried for one choice.
const ALTERNATIVES: usize = 4;
/// A clause with more slots and premises than this gets the first alternative only.
const LARGE_CLAUSE: usize = 200;

/// Guesses at how many values a loop finds. They decide between orders with the same exponent.
mod fanout {
    pub(super) const PARENTS: f64 = 1.5;
    pub(super) const GIVEN: f64 = 3.0;
    pub(super) const DRIVER: f64 = 10.0;
    pub(super) const DERIVED: f64 = 30.0;
    pub(super) const UNRESTRICTED: f64 = 300.0;
}

/// A driver whose rows are one column.
#[derive(Clone, Copy)]
struct Lead {
    premise: usize,
    column: usize,
}

/// An order that was chosen without a look at the data.
pub(super) struct Bounded {
    pub(super) order: Order,
    pub(super) exponent: usize,
    cost: f64,
}

impl Bounded {
    /// `is_derived` tells, for each premise, whether rules can make its predicate large.
    pub(super) fn best(slots: &Slots, is_derived: &[bool], start: Start) -> Self {
        let plan = |driver, last, is_eager| Planner::new(slots, is_derived, start, driver, last).run(is_eager);
        let tries = if slots.len() + slots.premises.len() > LARGE_CLAUSE {
            1
        } else {
            ALTERNATIVES
        };
        let drivers = match start {
            Start::Premise(premise) => (0..slots.premises[premise].len())
                .rev()
                .take(tries)
                .map(|column| Some(Lead { premise, column }))
                .collect(),
            Start::Head | Start::Nothing => vec![None],
        };
        let mut best = plan(drivers[0], None, true);
        for driver in drivers.into_iter().filter(|_| start != Start::Head) {
            let lasts = (0..slots.head.len())
                .rev()
                .filter(|&column| can_be_last(slots, driver, slots.head[column]));
            for last in lasts.take(tries).map(Some).chain([None]) {
                for is_eager in [true, false] {
                    best = std::cmp::min_by(best, plan(driver, last, is_eager), Self::compare);
                }
            }
        }
        best
    }

    pub(super) fn compare(&self, other: &Self) -> Ordering {
        self.exponent
            .cmp(&other.exponent)
            .then(self.cost.total_cmp(&other.cost))
    }
}

/// Whether a slot of the head is constrained by rows alone.
fn can_be_last(slots: &Slots, driver: Option<Lead>, slot: usize) -> bool {
    let is_single = |columns: &Vec<usize>| columns.iter().filter(|&&each| each == slot).count() <= 1;
    let is_key =
        |Lead { premise, column }| slots.premises[premise].contains(&slot) && slots.premises[premise][column] != slot;
    slots.is_variable[slot]
        && slots.premises.iter().chain([&slots.head]).all(is_single)
        && !slots.patterns.iter().any(|pattern| pattern.variables.contains(&slot))
        && !driver.is_some_and(is_key)
}

struct Planner<'a> {
    slots: &'a Slots,
    is_derived: &'a [bool],
    order: Order,
    exponent: usize,
    cost: f64,
    last_column: Option<usize>,
    is_bound: Vec<bool>,
    /// For each pattern, whether it is known to equal its slot.
    is_tied: Vec<bool>,
    /// For each premise, whether no test of it remains to be planned.
    is_settled: Vec<bool>,
    /// The slot of the driver's row, until that is read.
    unread: Option<usize>,
    /// A guess at how often the next move runs, for each start.
    visits: f64,
    /// A guess at how often the key of the head changes.
    key_changes: f64,
}

impl<'a> Planner<'a> {
    fn new(slots: &'a Slots, is_derived: &'a [bool], start: Start, driver: Option<Lead>, last: Option<usize>) -> Self {
        let mut planner = Self {
            slots,
            is_derived,
            order: Order {
                driver: driver.map(|Lead { premise, column }| Driver {
                    premise,
                    values: vec![column],
                }),
                ..Order::default()
            },
            exponent: 0,
            cost: 0.0,
            last_column: last,
            is_bound: slots.is_ground.clone(),
            is_tied: vec![false; slots.patterns.len()],
            is_settled: vec![false; slots.premises.len()],
            unread: None,
            visits: 1.0,
            key_changes: 1.0,
        };
        if start == Start::Head {
            slots.head.iter().for_each(|&slot| planner.is_bound[slot] = true);
        }
        if let Some(Lead { premise, column }) = driver {
            let columns = &slots.premises[premise];
            (0..columns.len())
                .filter(|&each| each != column)
                .for_each(|each| planner.is_bound[columns[each]] = true);
            planner.is_settled[premise] = true;
            planner.unread = Some(columns[column]);
            // Every fact of the premise is looked at, whether it matches or not.
            planner.exponent = columns.len();
            planner.prefer_primary(columns.len(), column);
        }
        planner
    }

    /// Any index but the primary one costs memory and upkeep.
    fn prefer_primary(&mut self, arity: usize, column: usize) {
        self.cost += if column + 1 == arity { 0.0 } else { 2.0 };
    }

    /// `is_eager` reads the driver's row before anything else.
    fn run(mut self, is_eager: bool) -> Bounded {
        let last = self.last_column.map(|column| self.slots.head[column]);
        loop {
            self.propagate();
            let unread = self.unread.filter(|&slot| Some(slot) != last);
            if !(is_eager && unread.is_some()) && self.climb() {
                continue;
            }
            let Some(slot) = unread.or_else(|| self.choose(last)) else {
                break;
            };
            let is_in_premise = self.slots.premises.iter().any(|columns| columns.contains(&slot));
            if is_in_premise || self.slots.is_variable[slot] {
                let (origins, fanout) = self.read(slot);
                self.enter(Move::Extend(slot, origins), slot, fanout);
            } else {
                self.reach(self.weight(None) + 1);
                self.enter(Move::Scan(slot), slot, fanout::UNRESTRICTED);
            }
        }
        if let (Some(column), Some(slot)) = (self.last_column, last) {
            self.order.last = Some((column, self.read(slot).0));
            self.prefer_primary(self.slots.head.len(), column);
        }
        self.cost += self.visits + 3.0 * self.key_changes;
        Bounded {
            order: self.order,
            exponent: self.exponent,
            cost: self.cost,
        }
    }

    /// The weight of the bindings so far, leaving one variable out.
    fn weight(&self, except: Option<usize>) -> usize {
        let mut open = self.is_bound.clone();
        except.into_iter().for_each(|slot| open[slot] = false);
        self.slots.cover(open, |pattern| self.is_tied[pattern]) + usize::from(self.unread.is_some())
    }

    fn reach(&mut self, weight: usize) {
        self.exponent = self.exponent.max(weight);
    }

    fn push(&mut self, step: Move) {
        self.cost += self.visits;
        self.order.moves.push(step);
    }

    fn bind(&mut self, slot: usize) {
        let key = self.slots.head.iter().enumerate();
        let mut key = key.filter(|&(column, _)| column != self.last_column.unwrap_or(self.slots.head.len() - 1));
        if !std::mem::replace(&mut self.is_bound[slot], true) && key.any(|(_, &each)| each == slot) {
            self.key_changes = self.visits;
        }
    }

    fn enter(&mut self, step: Move, slot: usize, fanout: f64) {
        self.push(step);
        self.visits *= fanout;
        self.bind(slot);
    }

    /// Plans every move that needs no loop.
    fn propagate(&mut self) {
        let slots = self.slots;
        loop {
            let planned = self.order.moves.len();
            if let Some(slot) = self.unread.take_if(|slot| self.is_bound[*slot]) {
                self.push(Move::Test(slot, Origin::Driver));
            }
            for (index, pattern) in slots.patterns.iter().enumerate() {
                if !self.is_tied[index] && self.is_bound[pattern.root] {
                    self.is_tied[index] = true;
                    self.push(Move::Match(pattern.root));
                    pattern.variables.iter().for_each(|&variable| self.bind(variable));
                }
            }
            for (premise, columns) in slots.premises.iter().enumerate() {
                if !self.is_settled[premise] && columns.iter().all(|&slot| self.is_bound[slot]) {
                    self.is_settled[premise] = true;
                    let column = columns.len() - 1;
                    self.push(Move::Test(
                        columns[column],
                        Origin::Premise {
                            premise,
                            key: (0..column).collect(),
                            column,
                        },
                    ));
                }
            }
            for (index, pattern) in slots.patterns.iter().enumerate() {
                if !self.is_bound[pattern.root] && pattern.variables.iter().all(|&slot| self.is_bound[slot]) {
                    self.is_tied[index] = true;
                    self.push(Move::Build(pattern.root));
                    self.bind(pattern.root);
                }
            }
            if self.order.moves.len() == planned {
                return;
            }
        }
    }

    /// Plans a loop from a bound variable up to a pattern that holds it, if there is one. The term that is found
    /// determines the variable, so the variable no longer counts towards the weight.
    fn climb(&mut self) -> bool {
        let open = self
            .slots
            .patterns
            .iter()
            .filter(|each| !self.is_bound[each.root] && self.unread != Some(each.root));
        let starts = open.flat_map(|pattern| pattern.variables.iter().map(|&variable| (pattern.root, variable)));
        let starts = starts
            .filter(|&(_, variable)| self.is_bound[variable])
            .take(2 * ALTERNATIVES);
        let weighed = starts.map(|(root, variable)| (self.weight(Some(variable)) + 1, root, variable));
        let Some((weight, root, variable)) = weighed.min_by_key(|(weight, ..)| *weight) else {
            return false;
        };
        self.reach(weight);
        self.enter(Move::Climb { root, variable }, root, fanout::PARENTS);
        true
    }

    /// The unbound slot that the bound ones restrict most.
    fn choose(&self, last: Option<usize>) -> Option<usize> {
        // For each slot: given premises with a bound column, all premises with one, and premises.
        let mut support = vec![(0, 0, 0); self.slots.len()];
        for (columns, &is_derived) in self.slots.premises.iter().zip(self.is_derived) {
            let is_keyed = columns.iter().any(|&slot| self.is_bound[slot]);
            for &slot in columns {
                let (given, keyed, all) = &mut support[slot];
                *given += usize::from(is_keyed && !is_derived);
                *keyed += usize::from(is_keyed);
                *all += 1;
            }
        }
        let open = (0..self.slots.len())
            .rev()
            .filter(|&slot| !self.is_bound[slot] && Some(slot) != last);
        open.max_by_key(|&slot| {
            let (given, keyed, all) = support[slot];
            (keyed > 0, all > 0, !self.slots.is_variable[slot], given, keyed, all)
        })
    }

    /// The rows whose intersection holds the candidates for a slot, and a guess at its size.
    fn read(&mut self, slot: usize) -> (Vec<Origin>, f64) {
        let is_driver = self.unread == Some(slot);
        self.reach(self.weight(None) + usize::from(!is_driver));
        let (mut origins, mut fanout, mut projection) = (Vec::new(), fanout::UNRESTRICTED, None);
        if is_driver {
            (self.unread, fanout) = (None, fanout::DRIVER);
            origins.push(Origin::Driver);
        }
        for (premise, columns) in self.slots.premises.iter().enumerate() {
            let Some(column) = columns.iter().position(|&each| each == slot) else {
                continue;
            };
            let key = Vec::from_iter((0..columns.len()).filter(|&each| self.is_bound[columns[each]]));
            if self.is_settled[premise] {
                continue;
            } else if key.is_empty() && columns.len() > 1 {
                projection.get_or_insert(Origin::Premise { premise, key, column });
                continue;
            }
            if !key.is_empty() {
                fanout = fanout.min(if self.is_derived[premise] {
                    fanout::DERIVED
                } else {
                    fanout::GIVEN
                });
            }
            self.is_settled[premise] = key.len() + 1 == columns.len();
            self.prefer_primary(columns.len(), column);
            origins.push(Origin::Premise { premise, key, column });
        }
        if origins.is_empty() {
            origins.push(projection.unwrap_or(Origin::Everything));
        }
        (origins, fanout)
    }
}
