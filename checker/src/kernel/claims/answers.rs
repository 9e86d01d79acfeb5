//! Step 13, claims: a problem's questions have these answers.
//!
//! An answer lists instances of its question, and may be called complete. It is a yes if it lists any. It is a no if it
//! is complete and lists none of a ground question, or if a refutation is about its question.

use hornlocal_certs::{Answer, Answers, Refutation};
use hornlocal_spec::{Problem, Term, TermId, Terms};

use crate::kernel::clause::{Clause, RuleSet};
use crate::kernel::closed::{self, Question};
use crate::kernel::context::Context;
use crate::kernel::derivation::derive;
use crate::kernel::flaw::Flaw;
use crate::kernel::place::Subject;
use crate::kernel::search::{self, Candidates};
use crate::kernel::tables::{Tables, lookup};
use crate::kernel::{costs, locality, superset};

/// Each listed instance has a derivation. For local rules, whatever is derivable about the problem's terms is derivable
/// over them, and so lies in any closed set. So an answer that lists all of the set's instances is complete.
pub(super) fn verify(context: &mut Context, rules: &RuleSet, problem: &Problem, claimed: &Answers) -> Result<(), Flaw> {
    context.place.enter(Subject::Derivation);
    if claimed.answers.len() != problem.questions().len() {
        return Err(Flaw::Malformed("the answers are not as many as the questions"));
    }
    let derived = derive(context, &rules.clauses, problem.facts(), &claimed.derivation)?;

    let mut questions = Vec::new();
    for (index, answer) in claimed.answers.iter().enumerate() {
        context.place.enter(Subject::Question(index));
        let atoms = &problem.goals()[index].atoms;
        let instances = listed_instances(context, atoms, answer)?;
        for &instance in &instances {
            derived.require_goal(instance)?;
        }
        if !answer.complete {
            questions.extend(atoms.iter().map(|&atom| Question {
                atom,
                all_instances: None,
            }));
            continue;
        }
        if claimed.refutation.is_none() {
            return Err(Flaw::NoRefutation);
        }
        let &[atom] = atoms.as_slice() else {
            return Err(Flaw::Malformed(
                "an answer is called complete, but its question is not one atom",
            ));
        };
        require_flat(context.store.terms(), atom)?;
        let all_instances = Some(instances);
        questions.push(Question { atom, all_instances });
    }

    if let Some((proof, closed_set)) = &claimed.refutation {
        locality::verify(context, rules, proof)?;
        closed::verify(context, rules, closed_set, &[], problem.facts(), &questions)?;
    }
    Ok(())
}

/// The `rules` derive no instance of any question that one of the `refutations` is about.
pub(super) fn verify_refutations(
    context: &mut Context,
    rules: &[Clause],
    problem: &Problem,
    refutations: &[Refutation],
) -> Result<(), Flaw> {
    let mut questions = Vec::new();
    for (sentence, goal) in problem.questions().iter().zip(problem.goals()) {
        questions.push(Clause {
            head: sentence.term,
            premises: goal.atoms.clone(),
            variables: sentence.variables.len(),
        });
    }
    let calls = calls(&context.tables, refutations);
    let candidates = Candidates::new(&mut context.store, rules, problem.facts(), &calls)?;
    for (index, refutation) in refutations.iter().enumerate() {
        context.place.refutation = Some(index);
        context.place.enter(Subject::Denials);
        match refutation {
            Refutation::Search(search) => {
                let question = lookup(&questions, "question", search.question)?;
                search::verify(context, &candidates, question, search)?;
            }
            Refutation::Superset(superset) => superset::verify(context, rules, problem.facts(), &questions, superset)?,
            _ => return Err(Flaw::Malformed("a refutation is of an unknown kind")),
        }
    }
    Ok(())
}

/// The calls of the tables of all the searches. They only say which facts are worth an index.
fn calls(tables: &Tables, refutations: &[Refutation]) -> Vec<TermId> {
    let mut calls = Vec::new();
    for refutation in refutations {
        if let Refutation::Search(search) = refutation {
            // A call that is no term is rejected when its table is read.
            calls.extend(search.tables.iter().filter_map(|table| tables.term(table.call).ok()));
        }
    }
    calls
}

/// The certificate gives only the values of the variables, so these are the `atoms` of instances of the question.
fn listed_instances(context: &mut Context, atoms: &[TermId], answer: &Answer) -> Result<Vec<TermId>, Flaw> {
    let mut instances = Vec::new();
    for values in &answer.instances {
        let values = context.tables.terms(values)?;
        instances.extend(context.store.substitute(atoms, &values)?);
        costs::listing(&context.store, &instances)?;
    }
    Ok(instances)
}

/// Each argument must be ground or a variable. In `p(f(X))`, a problem's term for X may give a term that is not the
/// problem's, and a closed set is silent on that.
fn require_flat(terms: &Terms, question: TermId) -> Result<(), Flaw> {
    for &argument in terms.arguments(question) {
        let is_variable = matches!(terms.get(argument), Term::Variable(_));
        if !is_variable && !terms.is_ground(argument) {
            return Err(Flaw::NestedVariable(argument));
        }
    }
    Ok(())
}
