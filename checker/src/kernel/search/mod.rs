//! Step 11, tables: a finished search shows that a question has no derivable instance, over any terms.
//!
//! A *table* has a call and some answers. It claims that each derivable ground instance of the call is an instance of an
//! answer. All tables are proved at once, by induction on the height of that instance's derivation. It is a fact, or
//! the head of a rule whose premises have lower derivations, so the tables may be used on those premises.
//!
//! `cases.rs` uses them. `candidates.rs` finds the facts and rules that could give a call.

mod candidates;
mod cases;
mod table;

use hashbrown::HashSet;
use hornlocal_certs::{Move, Search};

pub(super) use self::candidates::Candidates;
use self::cases::{Case, Moves};
use self::table::Table;
use super::clause::Clause;
use super::context::Context;
use super::flaw::Flaw;
use super::place::Subject;
use super::store::Store;

/// Verifies that no instance of the premises of `question` is derivable. Its head plays no part.
pub(super) fn verify(
    context: &mut Context,
    candidates: &Candidates<'_>,
    question: &Clause,
    search: &Search,
) -> Result<(), Flaw> {
    let mut tables = Vec::new();
    for listed in &search.tables {
        tables.push(Table::read(&mut context.store, &context.tables, listed)?);
    }

    // There is no answer to cover a case of the question, so every case must come to nothing.
    let mut moves = Moves::new(&tables, &[], &search.moves);
    moves.exhaust(&mut context.store, Case::of_question(question))?;
    moves.require_used_up()?;

    for (index, table) in tables.iter().enumerate() {
        context.place.enter(Subject::Table(index));
        require_facts_listed(&mut context.store, candidates, table)?;
        require_rules_covered(context, candidates, &tables, table, &search.tables[index].moves)?;
    }
    Ok(())
}

/// The base of the induction: a given fact that is an instance of the call must be an answer.
fn require_facts_listed(store: &mut Store, candidates: &Candidates<'_>, table: &Table) -> Result<(), Flaw> {
    let answers: HashSet<_> = table.answers.iter().collect();
    for fact in candidates.facts(store.terms(), table.call) {
        if store.is_instance(*fact, table.call)? && !answers.contains(fact) {
            return Err(Flaw::NotAnAnswer(*fact));
        }
    }
    Ok(())
}

/// The step of the induction. The loop is over the rules, so the certificate has no say in which cases exist.
fn require_rules_covered(
    context: &mut Context,
    candidates: &Candidates<'_>,
    tables: &[Table],
    table: &Table,
    listed: &[Move],
) -> Result<(), Flaw> {
    let mut moves = Moves::new(tables, &table.answers, listed);
    for &(number, rule) in candidates.rules(&mut context.store, table.call)? {
        context.place.enter_rule(number);
        if let Some(case) = Case::of_rule(&mut context.store, rule, table)? {
            moves.exhaust(&mut context.store, case)?;
        }
    }
    context.place.rule = None;
    moves.require_used_up()
}
