//! Makes the certificate of a problem's answers, and has the checker verify it.

use hornlocal_certs::{self as certs, Answer, Certificate, Definition, Denial, Extent, Member, Relation};
use hornlocal_spec::{Rules, TermId};
use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::slice::{is_flat, predicates_of};
use super::solve::{Board, Closed, Refutation, Solved, Superset, Task, closed_set, deny_over_classes};
use crate::backward::tabling::Exhaustion;
use crate::certificate::{Tables, references};
use crate::engine::RunError;

/// `originals` are the task's rules without those of an extension.
pub(super) fn certify(task: &Task<'_>, originals: &Rules, solved: Solved<'_>) -> Result<Certificate, RunError> {
    let Solved {
        mut board,
        model,
        proof,
        ..
    } = solved;
    if let Some((model, proof)) = model.as_ref().zip(proof.as_ref()) {
        let noes = noes_apart_from_lists(task, &board);
        deny_over_classes(&mut board, proof, model, noes)?;
    }
    let goals = 0..task.goals.len();
    let is_complete = Vec::from_iter(goals.map(|goal| proof.is_some() && can_be_complete(task, &board, goal)));
    let complete = task
        .goals
        .iter()
        .zip(&is_complete)
        .filter(|(_, is_complete)| **is_complete);
    let complete = predicates_of(task.terms, complete.map(|(goal, _)| goal.atoms[0]));
    let closed = model
        .filter(|_| !complete.is_empty())
        .map(|model| closed_set(&model, &complete, task.problem));
    let closed = closed.transpose()?;

    let source = task.extension.or(proof.as_ref().filter(|_| closed.is_some()));
    let mut draft = Draft::new(originals, task.problem, &board.store.terms, source).map_err(RunError::Uncertified)?;
    let numbers = renumber(task.rules, draft.final_set.as_ref().unwrap_or(&draft.embedded));
    let mut places = vec![Vec::new(); originals.rules().len()];
    for (place, rule) in renumber(&draft.embedded, originals).into_iter().enumerate() {
        places[rule].push(place);
    }

    let tables = &mut draft.tables;
    let steps = board.ledger.steps.iter();
    let derivation = steps
        .filter_map(|step| Some(tables.instance(numbers[step.rule?], &step.values)))
        .collect();
    let answers = Vec::from_iter(
        board
            .findings
            .iter()
            .zip(is_complete)
            .map(|(finding, complete)| Answer {
                instances: finding.instances.iter().map(|values| tables.terms(values)).collect(),
                complete,
            }),
    );
    let closed = closed.map(|closed| relations(closed, tables));
    let refutations = Vec::from_iter(board.refutations.into_iter().map(|refutation| match refutation {
        Refutation::Search(question, found) => certs::Refutation::Search(search(question, found, &places, tables)),
        Refutation::Superset(found) => certs::Refutation::Superset(superset(found, tables)),
    }));
    draft
        .finish(answers, derivation, closed, refutations)
        .map_err(RunError::Uncertified)
}

/// Whether a closed set of all the rules, if they are local, is to show that the goal has no instance but those listed.
fn can_be_complete(task: &Task<'_>, board: &Board<'_>, goal: usize) -> bool {
    let (asked, finding) = (&task.goals[goal], &board.findings[goal]);
    let is_one_flat_atom = matches!(asked.atoms[..], [atom] if is_flat(task.terms, atom));
    let is_plain_yes = asked.is_ground() && !finding.instances.is_empty();
    is_one_flat_atom && finding.rests_on_engine() && !is_plain_yes
}

/// The ground goals that need a closed set, and for which that of the complete lists will not do.
///
/// The format has no classes for a list, so all that a list depends on is written out in any case.
fn noes_apart_from_lists(task: &Task<'_>, board: &Board<'_>) -> Vec<usize> {
    let goals = (0..task.goals.len()).filter(|&goal| can_be_complete(task, board, goal));
    let (mut noes, lists): (Vec<_>, Vec<_>) = goals.partition(|&goal| task.goals[goal].is_ground());
    let listed = predicates_of(task.terms, lists.iter().map(|&goal| task.goals[goal].atoms[0]));
    let written = task.dependencies.slice(&listed).predicates;
    let predicate_of = |goal: usize| task.terms.functor(task.goals[goal].atoms[0]);
    noes.retain(|&goal| predicate_of(goal).is_some_and(|predicate| !written.contains(&predicate)));
    noes
}

/// For each of `rules`, its number among `embedded`, which has the same clauses.
fn renumber(rules: &Rules, embedded: &Rules) -> Vec<usize> {
    let copies = rules.terms().clone().import(embedded.terms());
    let forms = embedded
        .rules()
        .iter()
        .map(|rule| rule.atoms().map(|atom| copies[atom.index()]).collect());
    let numbers: FxHashMap<Vec<TermId>, usize> = forms.zip(0..).collect();
    rules
        .rules()
        .iter()
        .map(|rule| numbers[&Vec::from_iter(rule.atoms())])
        .collect()
}

fn relations(closed: Closed, tables: &mut Tables<'_>) -> Vec<Relation> {
    let relation = |(predicate, rows): (_, Option<Vec<TermId>>)| {
        let extent = rows.map_or(Extent::Everything, |rows| Extent::Rows(tables.terms(&rows)));
        let predicate = tables.symbol(predicate);
        Relation { predicate, extent }
    };
    closed.into_iter().map(relation).collect()
}

/// `places` has for each rule where it stands among the embedded ones, whose order the moves must follow.
fn search(question: usize, found: Exhaustion, places: &[Vec<usize>], tables: &mut Tables<'_>) -> certs::Search {
    let mut listed = Vec::new();
    for table in found.tables {
        let cases = table.cases.iter();
        let mut cases = Vec::from_iter(cases.flat_map(|(rule, moves)| places[*rule].iter().map(move |it| (it, moves))));
        cases.sort_by_key(|&(place, _)| place);
        listed.push(certs::Table {
            variables: table.variables,
            call: tables.term(table.call),
            answers: tables.terms(&table.answers),
            moves: cases.into_iter().flat_map(|(_, moves)| moves).copied().collect(),
        });
    }
    certs::Search {
        question: question as u32,
        moves: found.moves,
        tables: listed,
    }
}

fn superset(found: Superset, tables: &mut Tables<'_>) -> certs::Superset {
    let rules = Vec::from_iter(found.clauses.iter().map(|clause| Definition {
        variables: clause.variables() as u32,
        head: tables.term(clause.head),
        premises: tables.terms(&clause.premises),
    }));
    let locality = found.locality.map(|(mut proof, table)| {
        for reference in references(&mut proof) {
            *reference = tables.term(table[*reference as usize]);
        }
        proof
    });
    let members = Vec::from_iter(found.members.iter().map(|&(term, class)| Member {
        term: tables.term(term),
        class: tables.term(class),
    }));
    let denials = Vec::from_iter(found.denials.iter().map(|&(question, witness)| Denial {
        question: question as u32,
        witness: tables.term(witness),
    }));
    certs::Superset {
        rules,
        locality,
        closed: relations(found.closed, tables),
        members,
        denials,
    }
}
