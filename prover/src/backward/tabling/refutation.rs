//! From a search that has run out to the evidence for that: the tables that it needs, and the moves that justify them.

use hornlocal_certs::Move;
use hornlocal_spec::TermId;
use rustc_hash::FxHashMap;

use super::case::Case;
use super::program::Program;
use super::search::{QUESTION, ROOT, Search};
use crate::budget::{Exhausted, Meter};
use crate::model::Store;

/// Why a question has no instance.
pub(crate) struct Exhaustion {
    pub(crate) moves: Vec<Move>,
    pub(crate) tables: Vec<JustifiedTable>,
}

pub(crate) struct JustifiedTable {
    pub(crate) variables: u32,
    pub(crate) call: TermId,
    pub(crate) answers: Vec<TermId>,
    /// Each rule whose head unifies with the call, with its moves.
    pub(crate) cases: Vec<(usize, Vec<Move>)>,
}

/// The tables that moves have referred to so far.
#[derive(Default)]
struct Needed {
    in_order: Vec<u32>,
    numbers: FxHashMap<u32, u32>,
}

impl Search {
    /// The search must be finished, and without an answer.
    pub(crate) fn exhaustion(
        &self,
        store: &mut Store,
        program: &Program<'_>,
        meter: &Meter,
    ) -> Result<Exhaustion, Exhausted> {
        let (mut needed, mut tables) = (Needed::default(), Vec::new());
        let moves = self.moves(store, program, meter, (ROOT, QUESTION), &mut needed)?;
        while let Some(&number) = needed.in_order.get(tables.len()) {
            let table = &self.tables[number as usize];
            let mut cases = Vec::new();
            for rule in program.rules(&store.terms, table.call.atom) {
                let moves = self.moves(store, program, meter, (number, rule), &mut needed)?;
                cases.extend((!moves.is_empty()).then_some((rule as usize, moves)));
            }
            let answers = table
                .answers
                .iter()
                .map(|&answer| self.answers[answer as usize].pattern);
            tables.push(JustifiedTable {
                variables: answers
                    .clone()
                    .fold(table.call.variables, |most, each| most.max(each.variables)),
                call: table.call.atom,
                answers: answers.map(|pattern| pattern.atom).collect(),
                cases,
            });
        }
        Ok(Exhaustion { moves, tables })
    }

    /// Goes through the cases of a rule in a table again, now that all the answers are there.
    fn moves(
        &self,
        store: &mut Store,
        program: &Program<'_>,
        meter: &Meter,
        (number, rule): (u32, u32),
        needed: &mut Needed,
    ) -> Result<Vec<Move>, Exhausted> {
        let (table, clause) = (&self.tables[number as usize], self.clause(program, rule));
        let (mut moves, mut pending) = (Vec::new(), Vec::from_iter(Case::start(store, clause, table.call)));
        while let Some(case) = pending.pop() {
            meter.tick(1 + std::mem::take(&mut store.work) as usize, store.bytes())?;
            if table.is_settled {
                moves.push(Move::Cover(table.answers.len() as u32 - 1));
                continue;
            }
            let Some(selected) = self.select(store, program, rule, &case) else {
                let head = case.instance(store, clause.head);
                let head = self.summary(store, program, head).atom;
                let answer = self.covering(store, number, head);
                moves.push(Move::Cover(answer.expect("a finished search has seen every head")));
                continue;
            };
            let called = self.calls[&self.summary(store, program, selected.atom).atom];
            let table = *needed.numbers.entry(called).or_insert_with(|| {
                needed.in_order.push(called);
                needed.in_order.len() as u32 - 1
            });
            let premise = selected.position;
            moves.push(Move::Resolve { premise, table });
            let answers = self.tables[called as usize].answers.iter().rev();
            let patterns = answers.map(|&answer| self.answers[answer as usize].pattern);
            pending.extend(patterns.filter_map(|answer| case.resolve(store, selected, answer)));
        }
        Ok(moves)
    }
}
