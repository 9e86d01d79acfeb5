//! Puts the stated facts into a new database, at the start of each attempt.

use hornlocal_spec::TermId;

use super::model::Model;
use crate::budget::Exhausted;
use crate::engine::store::{Database, Meter};

/// A thread numbers so many arguments at a time.
const SHARE: usize = 1 << 16;

impl Model<'_> {
    /// Starts afresh, with only the stated facts of the wanted predicates.
    pub(super) fn load(&mut self, is_wanted: &[bool]) -> Result<(), Exhausted> {
        let space = self.database.space.clone();
        (self.database, self.meter) = (Database::new(&space), Meter::new(&space));
        (self.statistics, self.workers, self.harvest, self.work_of_joins) = Default::default();
        (self.traces, self.partitions) = Default::default();
        space.restart_account(self.fixed_bytes);
        self.program = self.rules.restricted(&vec![false; is_wanted.len()]);
        self.declare_predicates();
        let mut cells = vec![Vec::new(); is_wanted.len()];
        let store = self.universe.store;
        let in_rules = self
            .stated
            .keys()
            .map(|&atom| (self.rules.predicate_of(store, atom), store.arguments(atom)));
        let in_problem = self.given.tables.iter().filter(|rows| rows.count > 0);
        let in_problem = in_problem.map(|rows| (self.rules.number(rows.predicate), &rows.arguments[..]));
        for (predicate, arguments) in in_rules
            .chain(in_problem)
            .filter(|&(predicate, _)| is_wanted[predicate])
        {
            match cells[predicate].is_empty() {
                true => cells[predicate] = self.numbers(arguments),
                false => cells[predicate].append(&mut self.numbers(arguments)),
            }
            cells[predicate].extend(arguments.is_empty().then_some(0));
            self.meter.tick(1 + arguments.len() / 2)?;
        }
        self.give(cells);
        Ok(())
    }

    fn numbers(&self, terms: &[TermId]) -> Vec<u32> {
        let (universe, mut numbers) = (&self.universe, vec![0; terms.len()]);
        let shares = numbers.chunks_mut(SHARE).zip(terms.chunks(SHARE));
        self.database.space.crew.for_each(true, shares, |(numbers, terms)| {
            let pairs = numbers.iter_mut().zip(terms);
            pairs.for_each(|(number, &term)| *number = universe.number(term));
        });
        numbers
    }

    pub(super) fn give(&mut self, cells: Vec<Vec<u32>>) {
        for (predicate, cells) in cells.into_iter().enumerate().filter(|(_, cells)| !cells.is_empty()) {
            self.database.give(predicate, cells);
        }
    }
}
