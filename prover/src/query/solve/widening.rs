//! The engine, over the problem's terms and ever more of the terms that can be built from them, the smallest first.
//!
//! That suits equational rules, on which a search backwards drowns, and whose proofs often need only small new terms.

use hornlocal_spec::{SymbolId, TermId};
use rustc_hash::FxHashSet;

use super::board::Board;
use super::run::{Patience, Run, explain};
use crate::budget::Exhausted;
use crate::model::Store;
use crate::query::slice::predicates_of;

/// How many times as many new terms a run has as the one before.
const GROWTH: usize = 3;
const FEWEST: usize = 40;
const MOST: usize = 500_000;
/// What it takes to build and to number a term.
const STEPS_PER_TERM: u64 = 30;

#[derive(Default)]
pub(super) struct Widening {
    /// How many new terms the last run had that came to its end.
    done: usize,
    is_over: bool,
}

impl Widening {
    /// Runs the engine on more and more terms, for about `effort` steps.
    pub(super) fn advance(&mut self, board: &mut Board<'_>, effort: u64) -> Result<(), Exhausted> {
        let mut left = effort;
        while !self.is_over && !board.task.is_large() && !board.those(Board::is_unknown).is_empty() {
            let count = FEWEST.max(self.done * GROWTH);
            let Some(steps) = left.checked_sub(count as u64 * STEPS_PER_TERM) else {
                break;
            };
            let (outcome, spent) = match run(board, count, steps) {
                Ok((built, spent)) => (Ok(built), spent),
                Err(limit) => (Err(limit), steps),
            };
            board.budget.spend(left - steps + spent)?;
            left = steps.saturating_sub(spent);
            match outcome {
                Ok(built) => (self.done, self.is_over) = (count, built < count || count > MOST),
                Err(Exhausted::Memory) => self.is_over = true,
                Err(_) => break,
            }
        }
        Ok(())
    }
}

/// One run with up to `count` new terms. Returns how many there were, and the steps that it took.
fn run(board: &mut Board<'_>, count: usize, effort: u64) -> Result<(usize, u64), Exhausted> {
    let (task, goals) = (board.task, board.those(Board::is_unknown));
    let slice = task.dependencies.slice(&task.predicates(&goals));
    let atoms = Vec::from_iter(goals.iter().flat_map(|&goal| &task.goals[goal].atoms).copied());
    let in_rules = slice.rules.iter().flat_map(|&rule| task.clauses[rule].atoms());
    let relevant = task
        .facts
        .tables
        .iter()
        .filter(|rows| slice.predicates.contains(&rows.predicate));
    let in_facts = relevant.flat_map(|rows| &rows.arguments);
    let in_atoms = in_rules
        .chain(atoms.iter().copied())
        .flat_map(|atom| task.terms.arguments(atom));
    let written = task.terms.subterms(in_atoms.chain(in_facts).copied());
    let (old, patterns): (Vec<_>, Vec<_>) = written.into_iter().partition(|&term| task.terms.is_ground(term));
    let symbols = predicates_of(task.terms, patterns);
    let more_terms = build(&mut board.store, &symbols, old, count);

    let run = Run {
        terms: &board.store.terms,
        clauses: task.clauses,
        atoms,
        more_terms: &more_terms,
        is_recorded: true,
        questions: None,
    };
    let mut model = run.saturate(task, &board.budget, Patience::Steps(effort))?;
    let mut found = Vec::new();
    for goal in goals {
        found.extend(
            model
                .instances(&task.goals[goal].atoms, 1)?
                .pop()
                .map(|values| (goal, values)),
        );
    }
    let spent = Patience::spent(&model, effort);
    let instances = found
        .iter()
        .map(|(goal, values)| (&task.goals[*goal].atoms[..], &values[..]));
    let (steps, _) = explain(&mut model, instances)?;
    drop(model);
    let mut derivation = Vec::from_iter(steps.into_iter().filter_map(|step| Some((step.rule?, step.values))));
    for (goal, values) in found {
        board.add(goal, values, Some(std::mem::take(&mut derivation)));
    }
    Ok((more_terms.len(), spent))
}

/// Up to `count` terms over the `old` ones, in the order of how many new `symbols` they have.
fn build(store: &mut Store, symbols: &[SymbolId], old: Vec<TermId>, count: usize) -> Vec<TermId> {
    let known = FxHashSet::from_iter(old.iter().copied());
    let (mut by_size, mut built) = (vec![old], Vec::new());
    while by_size.last().is_some_and(|terms| !terms.is_empty()) {
        let mut level = Vec::new();
        for &symbol in symbols {
            // The first arguments of a term, and how many new symbols the others must have.
            let mut pending = vec![(Vec::new(), by_size.len() - 1)];
            while let Some((arguments, rest)) = pending.pop() {
                let missing = store.terms.symbol(symbol).arity - arguments.len();
                if missing == 0 {
                    level.extend(Some(store.terms.apply(symbol, &arguments)).filter(|term| !known.contains(term)));
                    if built.len() + level.len() >= count {
                        return [built, level].concat();
                    }
                    continue;
                }
                for size in (if missing == 1 { rest } else { 0 }..=rest).rev() {
                    let longer = by_size[size]
                        .iter()
                        .rev()
                        .map(|&term| [&arguments[..], &[term]].concat());
                    pending.extend(longer.map(|arguments| (arguments, rest - size)));
                }
            }
        }
        built.extend(&level);
        by_size.push(level);
    }
    built
}
