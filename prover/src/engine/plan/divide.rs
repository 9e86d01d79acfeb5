//! Splits a rule where the data make that cheaper: many instances of some premises may agree on all that the rest of
//! the rule sees, and then the rest need run only once for them.

use std::rc::Rc;

use super::profile::{Column, Profile};
use super::search::cheapest_among;
use super::{Estimates, Purpose, Statistics, costs};
use crate::engine::compile::{Atom, Bags, Clause};
use crate::engine::store::{Database, Universe};

/// A split must bring the cost down to this share, since estimates are rough.
const SAVING: f64 = 0.6;
/// A rule is left whole if it costs no more than this for each fact that it reads or gives.
const CHEAP: f64 = 12.0;
/// A piece is outsized if it has so many times as many facts as the rule reads and gives. Each of its facts then counts
/// so many times over, so that it is stored only if all else is far slower.
const OUTSIZED: f64 = 4.0;
const PENALTY: f64 = 50.0;
/// A guess at the number of rounds in which a recursive predicate gets its facts.
const ROUNDS: f64 = 16.0;

/// A clause, with what is known or expected of its premises.
#[derive(Clone)]
struct Candidate {
    clause: Clause,
    profiles: Vec<Rc<Profile>>,
    /// For each premise, whether its facts arrive in many rounds.
    is_growing: Vec<bool>,
}

/// What a clause is expected to cost and to give.
struct Outlook {
    cost: f64,
    result: Profile,
}

struct Divider<'a> {
    statistics: &'a mut Statistics,
    universe: &'a Universe<'a>,
    database: &'a Database,
}

/// Better pieces for a clause that is not large, if there are any that are worth leaving the `current` ones for. The
/// last has its head, and piece `i` of the others defines the predicate `database.len() + i`.
pub(crate) fn divide(
    (clause, current): (&Clause, &[&Clause]),
    is_growing: &dyn Fn(&Atom) -> bool,
    statistics: &mut Statistics,
    (universe, database): (&Universe<'_>, &Database),
) -> Option<Vec<Clause>> {
    let mut divider = Divider {
        statistics,
        universe,
        database,
    };
    let mut rest = divider.measured(clause, is_growing);
    let Outlook { mut cost, result } = divider.outlook(&rest, 1);
    let facts = result.size + rest.profiles.iter().map(|profile| profile.stored).sum::<f64>();
    let (mut pieces, mut cost_of_pieces) = (Vec::new(), 0.0);
    while cost > CHEAP * facts
        && let Some(split) = divider.best_split(&rest, database.len() + pieces.len(), facts, SAVING * cost)
    {
        pieces.push(split.piece);
        (rest, cost, cost_of_pieces) = (split.rest, split.rest_cost, cost_of_pieces + split.piece_cost);
    }
    pieces.push(rest.clause);

    let outline = |piece: &Clause| (piece.head.arguments.clone(), piece.premises.len());
    if pieces.iter().map(outline).eq(current.iter().copied().map(outline)) {
        return None;
    }
    let current_costs = current.iter().map(|piece| {
        let (candidate, head) = (divider.measured(piece, is_growing), piece.head.predicate);
        let stored = if head == clause.head.predicate {
            0
        } else {
            database.size(head)
        };
        divider.outlook(&candidate, 1).cost + cost_of_storing(stored as f64, facts)
    });
    (current.len() == 1 || cost + cost_of_pieces < SAVING * current_costs.sum::<f64>()).then_some(pieces)
}

/// For a piece of this `size`, in a rule that reads and gives so many `facts`.
fn cost_of_storing(size: f64, facts: f64) -> f64 {
    size * costs::PIECE_FACT * if size > OUTSIZED * facts { PENALTY } else { 1.0 }
}

struct Split {
    piece: Clause,
    piece_cost: f64,
    rest: Candidate,
    rest_cost: f64,
}

impl Candidate {
    /// A clause that has some of these premises, and perhaps one for a `piece` of them.
    fn part(&self, clause: Clause, piece: Option<(&Rc<Profile>, bool)>) -> Self {
        let known = clause.premises.iter().map(|premise| {
            let place = self.clause.premises.iter().position(|each| each == premise);
            let old = place.map(|place| (&self.profiles[place], self.is_growing[place]));
            let (profile, is_growing) = old.or(piece).expect("a premise is old, or is the piece");
            (profile.clone(), is_growing)
        });
        let (profiles, is_growing) = known.unzip();
        Self {
            clause,
            profiles,
            is_growing,
        }
    }
}

impl Divider<'_> {
    fn measured(&mut self, clause: &Clause, is_growing: &dyn Fn(&Atom) -> bool) -> Candidate {
        let profile = |atom| self.statistics.of_atom(atom, self.universe, self.database);
        Candidate {
            clause: clause.clone(),
            profiles: clause.premises.iter().map(profile).collect(),
            is_growing: clause.premises.iter().map(is_growing).collect(),
        }
    }

    /// The whole rule reads and gives so many `facts`. A split must cost less than the `bound`.
    fn best_split(&mut self, whole: &Candidate, predicate: usize, facts: f64, mut bound: f64) -> Option<Split> {
        let bags = Bags::new(self.universe.store, &whole.clause);
        let pairs = bags.all().map(|bag| bags.take_out(bag, predicate));
        let pairs = Vec::from_iter(pairs.filter(|(_, rest)| rest.premises.len() > 1));
        let (rivals, mut best) = (pairs.len(), None);
        for (piece, rest) in pairs {
            let piece = whole.part(piece, None);
            let Outlook { cost, result } = self.outlook(&piece, rivals);
            let piece_cost = cost + cost_of_storing(result.size, facts);
            if piece_cost >= bound {
                continue;
            }
            let rest = whole.part(rest, Some((&Rc::new(result), piece.is_growing.contains(&true))));
            let rest_cost = self.outlook(&rest, rivals).cost;
            if piece_cost + rest_cost < bound {
                bound = piece_cost + rest_cost;
                best = Some(Split {
                    piece: piece.clause,
                    piece_cost,
                    rest,
                    rest_cost,
                });
            }
        }
        best
    }

    /// A recursive clause cannot choose its driver: each growing premise has its share of the instances.
    fn outlook(&mut self, candidate: &Candidate, rivals: usize) -> Outlook {
        let Candidate { clause, profiles, .. } = candidate;
        let (slots, head) = (clause.slots(self.universe.store), clause.head.predicate);
        let data = (self.universe, self.database);
        let estimates = Estimates::with_profiles(&slots, &clause.premises, profiles.clone(), self.statistics, data);
        let growing = (0..profiles.len()).filter(|&premise| candidate.is_growing[premise]);
        let mut purposes = Vec::from_iter(growing.map(|premise| Purpose::News {
            head,
            premise,
            facts: profiles[premise].stored / ROUNDS,
            rounds: ROUNDS,
        }));
        purposes.extend(purposes.is_empty().then_some(Purpose::All(head)));
        let plans = Vec::from_iter(
            purposes
                .into_iter()
                .map(|purpose| cheapest_among(rivals, &estimates, purpose)),
        );
        self.statistics.work += plans.iter().map(|plan| plan.work).sum::<usize>();
        let size = plans.iter().map(|plan| plan.results).fold(f64::MAX, f64::min).max(1.0);
        let column = |&slot: &usize| {
            let terms = self.database.space.values as f64;
            let mut column = estimates
                .narrowest(slot)
                .cloned()
                .unwrap_or_else(|| Column::unknown(terms));
            column.distinct = column.distinct.min(size);
            column
        };
        Outlook {
            cost: plans.iter().map(|plan| plan.cost).sum::<f64>() / plans.len() as f64,
            result: Profile {
                stored: size,
                size,
                columns: slots.head.iter().map(column).collect(),
            },
        }
    }
}
