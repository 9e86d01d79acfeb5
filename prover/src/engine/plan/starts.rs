//! The ways in which a join can start: which premise drives it, and how that is laid out.

use smallvec::smallvec;

use super::access::{Access, Need, Position, Unread};
use super::costs;
use super::estimate::{Estimates, Purpose, has, members, set};
use super::profile::met;
use crate::engine::compile::{Driver, Move};
use crate::engine::store::Layout;

/// Up to this arity, each column is tried as the driver's row.
const NARROW: usize = 4;

#[derive(Clone)]
pub(super) struct Opening {
    pub(super) driver: Option<Driver>,
    /// What is known of each group, and how many groups there are in all.
    pub(super) position: Position,
    pub(super) visits: f64,
    pub(super) cost: f64,
    pub(super) need: Option<Need>,
    /// The move that must come first.
    pub(super) first: Option<Access>,
}

/// The facts that drive a join: a `share` of a premise's, in each of so many `rounds`.
#[derive(Clone, Copy)]
struct Supply {
    part: usize,
    share: f64,
    rounds: f64,
    is_news: bool,
}

impl Estimates<'_> {
    pub(super) fn openings(&self, purpose: Purpose) -> Vec<Opening> {
        let whole = |part| Supply {
            part,
            share: 1.0,
            rounds: 1.0,
            is_news: false,
        };
        let premises = 0..self.slots.premises.len();
        match purpose {
            Purpose::Search(times) => vec![self.undriven(&self.slots.head, times)],
            Purpose::All(_) if premises.is_empty() => vec![self.undriven(&[], 1.0)],
            Purpose::All(_) => premises.flat_map(|part| self.driven(whole(part))).collect(),
            Purpose::News {
                premise, facts, rounds, ..
            } => self.driven(Supply {
                part: premise,
                share: facts / self.parts[premise].profile.stored,
                rounds,
                is_news: true,
            }),
        }
    }

    fn undriven(&self, known: &[usize], visits: f64) -> Opening {
        let position = Position {
            bound: self.ground | set(known.iter().copied()),
            newest: 0,
            settled: 0,
            joined: 0,
            unread: None,
        };
        let (driver, need, first) = Default::default();
        Opening {
            driver,
            position,
            visits,
            cost: 0.0,
            need,
            first,
        }
    }

    fn driven(&self, supply: Supply) -> Vec<Opening> {
        let part = &self.parts[supply.part];
        let (predicate, arity) = (part.predicate.expect("a driver is a premise"), part.columns.len());
        let stored = self.layouts(predicate).filter(|(layout, _)| layout.columns() == arity);
        let mut rows = Vec::from_iter(stored.map(|(layout, _)| layout.values.clone()));
        rows.extend(
            (0..arity)
                .filter(|&column| arity <= NARROW || column + 1 == arity)
                .map(|column| vec![column]),
        );
        rows.push(
            (0..arity)
                .filter(|&column| !has(self.ground, part.columns[column]))
                .collect(),
        );
        rows.retain(|values| !values.is_empty());
        rows.sort_unstable();
        rows.dedup();
        let open = |values| self.opening(supply, predicate, Layout::full(arity, values));
        rows.into_iter().rev().map(open).collect()
    }

    fn opening(&self, supply: Supply, predicate: usize, layout: Layout) -> Opening {
        let Supply {
            part, share, rounds, ..
        } = supply;
        let (columns, profile) = (&self.parts[part].columns, &self.parts[part].profile);
        let (stored, fitting) = (profile.stored * share, profile.size * share);
        let key = set(layout.key.iter().map(|&column| columns[column]));
        let known = self
            .layouts(predicate)
            .find_map(|(each, groups)| groups.filter(|_| *each == layout));
        let keys = match known.filter(|_| key & self.ground == 0) {
            Some(groups) => groups.max(1) as f64,
            None => members(key)
                .map(|slot| self.column(part, slot).distinct)
                .product::<f64>()
                .min(f64::MAX),
        };
        let is_whole = known.is_some() && !supply.is_news && profile.size == profile.stored;
        let groups = if is_whole { keys } else { met(fitting, keys) };
        let (length, misfits) = (fitting / groups, stored / fitting);
        let is_filtered_by_key = key & self.ground != 0;
        let all_groups = if is_filtered_by_key && keys > 1.0 {
            groups * misfits
        } else {
            groups
        };

        let each = match supply.is_news {
            true => costs::filing(layout.key.len(), layout.values.len()),
            false => self.filing(predicate, &layout),
        };
        let filing = stored * rounds * each;
        let is_stored = predicate < self.database.len();
        let is_laid_out = match supply.is_news {
            true => {
                is_stored
                    && self
                        .database
                        .news_of(predicate)
                        .is_some_and(|news| *news.layout == layout)
            }
            false => self.has_index(predicate, &layout),
        };
        let mut opening = self.undriven(&Vec::from_iter(members(key)), groups * rounds);
        opening.cost = all_groups * rounds * costs::VISIT + if is_laid_out { 0.0 } else { filing };
        opening.position.joined = 1 << part;
        match layout.values[..] {
            [column] if has(self.blanks, columns[column]) => opening.position.settled = 1 << part,
            [column] => {
                let slot = columns[column];
                opening.position.unread = Some(Unread { part, slot, length });
            }
            _ => {
                opening.first = Some(Access {
                    moves: smallvec![Move::Unpack],
                    binds: self.parts[part].slots,
                    settles: 1 << part,
                    cost: costs::VISIT * length * if is_filtered_by_key { 1.0 } else { misfits },
                    fanout: length,
                    ..Access::default()
                });
            }
        }
        opening.driver = Some(Driver {
            premise: part,
            values: layout.values.clone(),
        });
        opening.need = (!supply.is_news).then_some(Need {
            predicate,
            layout,
            cost: filing,
        });
        opening
    }
}
