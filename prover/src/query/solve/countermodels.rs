//! Looks for a finite model in which a goal has no instance, with ever more classes.

use std::collections::BTreeMap;

use super::board::Board;
use super::evidence::{Refutation, Superset};
use super::superset::asking;
use crate::budget::Exhausted;
use crate::finite::{Countermodel, Finder, Interpretation};
use crate::model::Clause;

/// No model is looked for that takes more literals than this to describe.
const MOST_LITERALS: u64 = 8_000_000;
const LITERALS_PER_STEP: u64 = 2;
const LITERAL_BYTES: usize = 20;
/// A smaller share of steps is of no use.
const LEAST: u64 = 10_000;

struct Attempt {
    /// The rules that the goal depends on, and last the one that asks it.
    clauses: Vec<Clause>,
    wanted: Countermodel,
    classes: usize,
    finder: Option<Finder>,
}

/// `None` stands for an attempt that has been given up.
#[derive(Default)]
pub(super) struct Countermodels(BTreeMap<usize, Option<Attempt>>);

impl Countermodels {
    /// Shares `effort` steps among the goals that are unknown. `held` is the memory of other methods.
    pub(super) fn advance(&mut self, board: &mut Board<'_>, effort: u64, held: usize) -> Result<(), Exhausted> {
        self.0.retain(|&goal, _| board.is_unknown(goal));
        let goals = board.those(Board::is_unknown);
        let share = effort / goals.len().max(1) as u64;
        // Even to describe a model takes some steps for each fact and rule.
        if share < LEAST.max(20 * (board.task.facts.len() + board.task.clauses.len()) as u64) {
            return Ok(());
        }
        for goal in goals {
            let held = held + self.bytes();
            let slot = self.0.entry(goal).or_insert_with(|| Some(Attempt::new(board, goal)));
            match slot.as_mut().map(|attempt| attempt.advance(board, goal, share, held)) {
                Some(Err(Exhausted::Memory)) => *slot = None,
                Some(Err(limit)) => return Err(limit),
                _ => {}
            }
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.0
            .values()
            .flatten()
            .flat_map(|attempt| &attempt.finder)
            .map(Finder::bytes)
            .sum()
    }
}

impl Attempt {
    fn new(board: &mut Board<'_>, goal: usize) -> Self {
        let task = board.task;
        let slice = task.dependencies.slice(&task.predicates(&[goal]));
        let originals = slice.rules.iter().filter(|&&rule| rule < task.originals);
        let mut clauses = Vec::from_iter(originals.map(|&rule| task.clauses[rule].clone()));
        clauses.extend(asking(board, &[goal], &[]));
        let mut facts = Vec::new();
        for rows in task
            .facts
            .tables
            .iter()
            .filter(|rows| slice.predicates.contains(&rows.predicate))
        {
            facts.extend(rows.iter().map(|row| board.store.terms.apply(rows.predicate, row)));
        }
        Self {
            wanted: Countermodel::new(&board.store.terms, &clauses, &facts, clauses[clauses.len() - 1].head),
            clauses,
            classes: 1,
            finder: None,
        }
    }

    fn advance(&mut self, board: &mut Board<'_>, goal: usize, effort: u64, held: usize) -> Result<(), Exhausted> {
        let (ceiling, held) = (board.meter.work().saturating_add(effort), held + board.store.bytes());
        while let Some(left) = ceiling.checked_sub(board.meter.work()) {
            let Some(finder) = &mut self.finder else {
                let size = self.wanted.size(self.classes);
                if size > MOST_LITERALS {
                    return Err(Exhausted::Memory);
                }
                if size / LITERALS_PER_STEP > effort {
                    break;
                }
                board.budget.check(held + size as usize * LITERAL_BYTES)?;
                board.meter.tick(1 + (size / LITERALS_PER_STEP) as usize, held)?;
                self.finder = Some(self.wanted.finder(self.classes));
                continue;
            };
            match finder.run(&board.meter, left, held)? {
                None => break,
                Some(false) => (self.classes, self.finder) = (self.classes + 1, None),
                Some(true) => {
                    let model = self.wanted.interpretation(finder, &mut board.store.terms);
                    let evidence = board.task.options.certify.then(|| self.refutation(goal, model));
                    board.refute([goal], evidence);
                    break;
                }
            }
        }
        Ok(())
    }

    fn refutation(&self, goal: usize, model: Interpretation) -> Refutation {
        let relations = model.relations.into_iter();
        Refutation::Superset(Superset {
            clauses: self.clauses.clone(),
            locality: None,
            closed: relations
                .map(|(predicate, rows)| (predicate, (!rows.is_empty()).then_some(rows)))
                .collect(),
            members: model.members,
            denials: vec![(goal, self.clauses[self.clauses.len() - 1].head)],
        })
    }
}
