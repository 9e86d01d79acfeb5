//! Looks for the cheapest order of a join: greedily from each start, and then by branch and bound. It stops once it
//! has cost a fair share of the best join that it knows.

use super::access::{Access, Accesses, Need, Position};
use super::costs;
use super::estimate::{Estimates, Purpose, Set, has, set};
use super::profile::met;
use super::starts::Opening;
use crate::engine::compile::{Move, Order};
use crate::engine::store::Layout;

/// Looking at the moves from one position takes about so many units of work.
const WORK_PER_POSITION: usize = 256;
/// One more position is looked at for each so much that the best join costs, up to a bound.
const COST_PER_POSITION: f64 = 12_000.0;
const MOST_POSITIONS: usize = 1_000;
/// A greedy choice expects the rest of the join to cost this much for each binding.
const COST_TO_GO: f64 = 8.0;
/// A new index for the head's facts is paid for as if they were at most so many times those of the premises.
const MOST_GROWTH: f64 = 2.0;

pub(crate) struct Planned {
    pub(crate) order: Order,
    pub(crate) cost: f64,
    /// About how many facts the join gives.
    pub(super) results: f64,
    /// The units of work that it took to find.
    pub(crate) work: usize,
}

/// A point on the way, after an access or at the start.
#[derive(Clone, Copy)]
struct Stop {
    position: Position,
    visits: f64,
    cost: f64,
}

struct Search<'e> {
    estimates: &'e Estimates<'e>,
    /// The predicate that the join derives, if it derives one.
    head: Option<usize>,
    opening: &'e Opening,
    is_greedy: bool,
    /// There is one stop more than there are accesses.
    accesses: Vec<Access>,
    stops: Vec<Stop>,
    positions: usize,
    cost_per_position: f64,
    best: Option<Planned>,
}

pub(crate) fn cheapest(estimates: &Estimates<'_>, purpose: Purpose) -> Planned {
    cheapest_among(1, estimates, purpose)
}

/// The same for one of so many `rivals`, which share the effort.
pub(super) fn cheapest_among(rivals: usize, estimates: &Estimates<'_>, purpose: Purpose) -> Planned {
    let mut openings = estimates.openings(purpose);
    let outlook = |opening: &Opening| {
        let rows = opening.first.as_ref().map(|first| first.fanout);
        let length = rows.or(opening.position.unread.map(|unread| unread.length));
        opening.cost + opening.visits * length.unwrap_or(1.0) * COST_TO_GO
    };
    openings.sort_by(|one, other| outlook(one).total_cmp(&outlook(other)));
    let mut search = Search {
        estimates,
        head: match purpose {
            Purpose::All(head) | Purpose::News { head, .. } => Some(head),
            Purpose::Search(_) => None,
        },
        opening: &openings[0],
        is_greedy: true,
        accesses: Vec::new(),
        stops: Vec::new(),
        positions: 0,
        cost_per_position: COST_PER_POSITION * rivals as f64,
        best: None,
    };
    for is_greedy in [true, false] {
        for opening in &openings {
            (search.opening, search.is_greedy) = (opening, is_greedy);
            search.start();
        }
    }
    let work = search.positions * WORK_PER_POSITION;
    let best = search.best.expect("the first greedy search runs to its end");
    Planned { work, ..best }
}

impl Search<'_> {
    fn start(&mut self) {
        let opening = self.opening;
        self.stops = vec![Stop {
            position: opening.position,
            visits: opening.visits,
            cost: opening.cost,
        }];
        match &opening.first {
            Some(first) => self.take(first.clone()),
            None => self.go_on(),
        }
    }

    fn here(&self) -> Stop {
        self.stops[self.accesses.len()]
    }

    fn is_worth_it(&self) -> bool {
        self.best.as_ref().is_none_or(|best| {
            let allowed = MOST_POSITIONS.min((best.cost / self.cost_per_position) as usize);
            self.here().cost < best.cost && self.positions < allowed
        })
    }

    fn go_on(&mut self) {
        let (estimates, at) = (self.estimates, self.here().position);
        let is_bound = |&slot: &usize| has(at.bound, slot);
        if at.settled.count_ones() as usize == estimates.parts.len() && estimates.slots.head.iter().all(is_bound) {
            return self.finish();
        } else if !self.is_worth_it() {
            return;
        }
        self.positions += 1;
        let may_skip = self.head.is_some();
        let accesses = Accesses {
            estimates,
            may_skip,
            at,
        };
        let filters = accesses.filters();
        let is_forced = !filters.is_empty();
        let choices = if is_forced { filters } else { accesses.loops() };
        let mut choices = Vec::from_iter(choices.into_iter().map(|access| (self.after(&access), access)));
        let outlook = |stop: &Stop| stop.cost + stop.visits * COST_TO_GO;
        choices.sort_by(|(one, _), (other, _)| outlook(one).total_cmp(&outlook(other)));
        choices.truncate(if is_forced || self.is_greedy { 1 } else { usize::MAX });
        choices.into_iter().for_each(|(_, access)| self.take(access));
    }

    fn take(&mut self, access: Access) {
        self.stops.push(self.after(&access));
        self.accesses.push(access);
        self.go_on();
        self.accesses.pop();
        self.stops.pop();
    }

    fn is_paid_for(&self, predicate: usize, layout: &Layout) -> bool {
        let mut needs = self
            .accesses
            .iter()
            .flat_map(|access| &access.needs)
            .chain(&self.opening.need);
        needs.any(|need| need.predicate == predicate && need.layout == *layout)
    }

    fn after(&self, access: &Access) -> Stop {
        let Stop { position, visits, cost } = self.here();
        let is_new = |need: &&Need| !self.is_paid_for(need.predicate, &need.layout);
        let indexes: f64 = access.needs.iter().filter(is_new).map(|need| need.cost).sum();
        Stop {
            position: Position {
                bound: position.bound | access.binds,
                newest: if access.binds == 0 {
                    position.newest
                } else {
                    access.binds
                },
                settled: position.settled | access.settles,
                joined: position.joined | access.settles,
                unread: position.unread.filter(|unread| !has(access.settles, unread.part)),
            },
            visits: (visits * access.fanout).clamp(f64::MIN_POSITIVE, f64::from(f32::MAX)),
            cost: cost + indexes + visits * (costs::VISIT + access.cost),
        }
    }

    /// Chooses the column of the head that is collected in rows. The last loop may give such a row all at once.
    fn finish(&mut self) {
        let (head, here) = (&self.estimates.slots.head, self.here());
        let results = met(here.visits, self.estimates.combinations(set(head.iter().copied())));
        let row = match self.accesses.last().map(|access| &access.moves[..]) {
            Some([Move::Extend(slot, _)]) if head.iter().filter(|&each| each == slot).count() == 1 => Some(*slot),
            _ => None,
        };
        let mut best = (here.cost, None);
        if let Some(predicate) = self.head {
            let costs = (0..head.len()).rev().map(|column| {
                let (visits, length) = match self.accesses.last() {
                    Some(last) if row == Some(head[column]) => (0.0, last.fanout),
                    _ => (here.visits, 1.0),
                };
                let cost = here.cost + visits * costs::VISIT + self.cost_of_output(predicate, column, results, length);
                (cost, Some(column))
            });
            best = costs.min_by(|one, other| one.0.total_cmp(&other.0)).unwrap_or(best);
        }
        let (cost, column) = best;
        if self.best.as_ref().is_some_and(|best| best.cost <= cost) {
            return;
        }
        let mut moves = Vec::from_iter(self.accesses.iter().flat_map(|access| access.moves.iter().cloned()));
        let last = column.map(|column| match moves.pop_if(|_| row == Some(head[column])) {
            Some(Move::Extend(_, origins)) => (column, origins),
            _ => (column, Vec::new()),
        });
        let driver = self.opening.driver.clone();
        self.best = Some(Planned {
            order: Order { driver, moves, last },
            cost,
            results,
            work: 0,
        });
    }

    /// The values of the `column` come in rows of at least this `length`.
    fn cost_of_output(&self, predicate: usize, column: usize, results: f64, length: f64) -> f64 {
        let (estimates, head) = (self.estimates, &self.estimates.slots.head);
        let layout = Layout::full(head.len(), vec![column]);
        let key: Set = set(layout.key.iter().map(|&column| head[column]));
        let from_key = self.stops.iter().skip_while(|stop| key & !stop.position.bound != 0);
        let changes = match key & !estimates.ground {
            0 => 1.0,
            _ => from_key.map(|stop| stop.visits).fold(f64::MAX, f64::min),
        };
        let filing = estimates.filing(predicate, &layout);
        let index = if estimates.has_index(predicate, &layout) || self.is_paid_for(predicate, &layout) {
            0.0
        } else if estimates.layouts(predicate).next().is_some() {
            let inputs: f64 = estimates.parts.iter().map(|part| part.profile.stored).sum();
            filing * (estimates.database.size(predicate) as f64 + results.min(MOST_GROWTH * inputs))
        } else {
            // Whoever reads the result is most likely to want the primary index.
            f64::from(column + 1 < head.len()) * results.min(changes) * costs::VALUE
        };
        changes * costs::closing(layout.key.len(), costs::row(length, estimates.database.space.words)) + index
    }
}
