//! Step 12, supersets: other rules derive no less, and even they do not derive an instance of the question.
//!
//! Call a predicate *relevant* if the other rules or the witnesses mention it. The other rules must include each rule
//! whose head is relevant. The premises of such a rule are relevant too. So a derivation of a relevant atom uses only
//! relevant facts and rules that are included. Nothing else is asked of the other rules: they need not be true.

use hashbrown::HashSet;
use hornlocal_certs::Superset;
use hornlocal_spec::{SymbolId, TermId};

use super::clause::{Clause, RuleSet};
use super::closed::{self, Question};
use super::context::Context;
use super::flaw::Flaw;
use super::store::Store;
use super::tables::lookup;
use super::{costs, locality};

/// Verifies that the `rules` derive from the `facts` no instance of the premises of any of the `questions` that is denied.
pub(super) fn verify(
    context: &mut Context,
    rules: &[Clause],
    facts: &[TermId],
    questions: &[Clause],
    superset: &Superset,
) -> Result<(), Flaw> {
    let mut clauses = Vec::new();
    for listed in &superset.rules {
        clauses.push(Clause::read(&mut context.store, &context.tables, listed)?);
    }
    let witnesses = witnesses(context, &clauses, questions, superset)?;
    let mut relevant = HashSet::new();
    for atom in clauses.iter().flat_map(Clause::atoms).chain(witnesses.iter().copied()) {
        relevant.insert(context.store.predicate(atom)?);
    }
    require_included(context, rules, &relevant, &clauses)?;
    let facts = relevant_facts(&mut context.store, facts, &relevant)?;

    let mut members = Vec::new();
    for member in &superset.members {
        members.push(context.tables.term(member.term)?);
    }
    costs::walking(&mut context.store, &clauses, &[&facts, &witnesses, &members])?;
    let mut others = RuleSet::new(context.store.terms(), clauses, false);
    if let Some(proof) = &superset.locality {
        locality::verify(context, &others, proof)?;
    }

    // A set that is closed over more terms is closed over the problem's.
    others.ever_present.extend(members);
    let without_instances = |&atom| Question {
        atom,
        all_instances: Some(Vec::new()),
    };
    let absent: Vec<Question> = witnesses.iter().map(without_instances).collect();
    let model = closed::verify(context, &others, &superset.closed, &superset.members, &facts, &absent)?;
    if superset.locality.is_none() {
        closed::require_total(&mut context.store, &model, &others.clauses)?;
    }
    Ok(())
}

/// The head and the premises of each clause. A variable that it declares and does not use changes nothing that it derives.
fn stated(clauses: &[Clause]) -> HashSet<(TermId, &[TermId])> {
    let mut stated = HashSet::new();
    for clause in clauses {
        stated.insert((clause.head, clause.premises.as_slice()));
    }
    stated
}

/// For each question that is denied, a ground atom that the `clauses` derive if they derive an instance of it.
fn witnesses(
    context: &mut Context,
    clauses: &[Clause],
    questions: &[Clause],
    superset: &Superset,
) -> Result<Vec<TermId>, Flaw> {
    let stated = stated(clauses);
    let mut witnesses = Vec::new();
    for denial in &superset.denials {
        let atoms = lookup(questions, "question", denial.question)?.premises.as_slice();
        let witness = context.tables.atom(&context.store, denial.witness)?;
        costs::scanning(&mut context.store, atoms)?;
        if !context.store.terms().is_ground(witness) {
            return Err(Flaw::NotGround(witness));
        }
        if !atoms.contains(&witness) && !stated.contains(&(witness, atoms)) {
            return Err(Flaw::NoWitness(witness));
        }
        witnesses.push(witness);
    }
    Ok(witnesses)
}

/// Each of the `rules` whose head is `relevant` must be among the `clauses`.
fn require_included(
    context: &mut Context,
    rules: &[Clause],
    relevant: &HashSet<SymbolId>,
    clauses: &[Clause],
) -> Result<(), Flaw> {
    let included = stated(clauses);
    costs::scanning(&mut context.store, rules)?;
    for (number, rule) in rules.iter().enumerate() {
        let is_included = included.contains(&(rule.head, rule.premises.as_slice()));
        if relevant.contains(&context.store.predicate(rule.head)?) && !is_included {
            context.place.enter_rule(number);
            return Err(Flaw::RuleLeftOut);
        }
    }
    Ok(())
}

fn relevant_facts(store: &mut Store, facts: &[TermId], relevant: &HashSet<SymbolId>) -> Result<Vec<TermId>, Flaw> {
    costs::scanning(store, facts)?;
    let mut kept = Vec::new();
    for &fact in facts {
        if relevant.contains(&store.predicate(fact)?) {
            kept.push(fact);
        }
    }
    Ok(kept)
}
