//! The rules that some goals depend on, with a rule for each goal that has variables; and what follows once those, or
//! more rules, are local.

use hornlocal_certs::{Certificate, Claim};
use hornlocal_spec::{Printer, Rules, Source, SymbolId, TermId};
use rustc_hash::FxHashSet;

use super::board::Board;
use super::classes::{self, ClosedOverClasses};
use super::evidence::{LocalRules, Refutation, Superset, closed_set};
use super::run::{Patience, Run, explain};
use super::unfold::unfold;
use crate::budget::Exhausted;
use crate::engine::{Model, RunError};
use crate::model::{Application, Clause, Names, numbered};
use crate::query::slice::{is_flat, predicates_of};

pub(super) struct Subject {
    pub(super) goals: Vec<usize>,
    /// The numbers of the rules that they depend on.
    pub(super) slice: Vec<usize>,
    /// For each goal in turn, a rule that concludes a new ground atom from it. There are none for ground goals.
    pub(super) asking: Vec<Clause>,
}

/// A rule for each of the `goals`, which concludes a ground atom of a new predicate. That has the given `arguments`.
pub(super) fn asking(board: &mut Board<'_>, goals: &[usize], arguments: &[TermId]) -> Vec<Clause> {
    let mut names = Names::of_symbols(board.task.terms);
    let rule = |&goal: &usize| {
        let name = names.fresh(numbered(&format!("question{}", goal + 1), 2));
        board.task.goals[goal].as_rule(board.store.terms.build(&name, arguments))
    };
    goals.iter().map(rule).collect()
}

impl Subject {
    /// The rules for the `goals`, in which each is asked if it `is_open`. The `model` is the engine's, if it is finished.
    pub(super) fn new(board: &mut Board<'_>, goals: Vec<usize>, is_open: bool, model: Option<&Model<'_>>) -> Self {
        let task = board.task;
        let slice = task.dependencies.slice(&task.predicates(&goals)).rules;
        let mut atoms = slice.iter().flat_map(|&rule| task.clauses[rule].atoms());
        // Datalog is local as soon as it has a constant.
        let constant = model.and_then(|model| model.terms().first());
        let arguments = Vec::from_iter(constant.copied().filter(|_| atoms.all(|it| is_flat(task.terms, it))));
        let asking = if is_open {
            asking(board, &goals, &arguments)
        } else {
            Vec::new()
        };
        Self { goals, slice, asking }
    }

    /// The rules as a text of their own. It keeps the directives of the original one.
    pub(super) fn rules(&self, board: &Board<'_>) -> Option<Rules> {
        let rules = board.task.rules;
        let (written, mut text, mut copied) = (rules.source().text(), String::new(), 0);
        for (number, rule) in rules.rules().iter().enumerate() {
            if self.slice.binary_search(&number).is_err() {
                text += &written[copied..rule.sentence.span.start];
                copied = rule.sentence.span.end;
            }
        }
        text += &written[copied..];
        let printer = Printer::new(&board.store.terms, rules.operators()).limit(hornlocal_certs::FILE_BYTES);
        for clause in &self.asking {
            text.extend(["\n", &printer.clause(clause.head, &clause.premises)]);
        }
        Rules::parse_in(Source::new(rules.source().name(), text), rules.edition()).ok()
    }

    /// Each goal that is unknown, with the ground atoms that it stands or falls with.
    fn witnesses(&self, board: &Board<'_>) -> Vec<(usize, Vec<TermId>)> {
        let witnesses = |(place, &goal): (usize, &usize)| match self.asking.get(place) {
            Some(clause) => (goal, vec![clause.head]),
            None => (goal, board.task.goals[goal].atoms.clone()),
        };
        let all = self.goals.iter().enumerate().map(witnesses);
        let can_be_denied = |(goal, _): &(usize, _)| !self.asking.is_empty() || board.task.goals[*goal].is_ground();
        all.filter(can_be_denied)
            .filter(|&(goal, _)| board.is_unknown(goal))
            .collect()
    }

    /// Denies what the engine's `model` lacks. The `certificate` shows these rules, or all the task's, to be local.
    pub(super) fn deny(
        &self,
        board: &mut Board<'_>,
        certificate: &Certificate,
        model: &Model<'_>,
    ) -> Result<(), RunError> {
        let lacking = |(goal, atoms): (usize, Vec<TermId>)| {
            let is_lacking = |&atom: &TermId| !self.asking.is_empty() || !model.holds(atom);
            Some((goal, atoms.into_iter().find(is_lacking)?))
        };
        let denials = Vec::from_iter(self.witnesses(board).into_iter().filter_map(lacking));
        let goals = Vec::from_iter(denials.iter().map(|&(goal, _)| goal));
        let mut evidence = None;
        if board.task.options.certify && !goals.is_empty() {
            let Some(local) = LocalRules::read(&mut board.store, certificate) else {
                return Ok(());
            };
            let mut closed = smallest_closed_set(board, model, &board.task.predicates(&goals), &local, &denials)?;
            // The model lacks the rules that ask, and a goal that is not denied may have an instance.
            let answered = self
                .asking
                .iter()
                .zip(&self.goals)
                .filter(|(_, goal)| !goals.contains(goal));
            for predicate in predicates_of(&board.store.terms, answered.map(|(clause, _)| clause.head)) {
                closed.allow_everything(predicate);
            }
            evidence = Some(refutation(board, local, closed, denials));
        }
        board.refute(goals, evidence);
        Ok(())
    }

    /// Settles the goals by a run of the engine on the local rules of `certificate`, which may extend these. Says whether
    /// it has come to an end within `effort` steps.
    pub(super) fn settle(
        &self,
        board: &mut Board<'_>,
        certificate: &Certificate,
        effort: u64,
    ) -> Result<bool, RunError> {
        let (task, witnesses) = (board.task, self.witnesses(board));
        let Some(local) = LocalRules::read(&mut board.store, certificate) else {
            return Ok(true);
        };
        let atoms = Vec::from_iter(witnesses.iter().flat_map(|(_, atoms)| atoms).copied());
        let run = Run {
            terms: &board.store.terms,
            clauses: &local.clauses,
            atoms: atoms.clone(),
            more_terms: &[],
            is_recorded: true,
            questions: None,
        };
        let patience = if task.is_large() {
            Patience::Unlimited
        } else {
            Patience::Steps(effort)
        };
        let mut model = match run.saturate(task, &board.budget, patience) {
            Ok(model) => model,
            Err(limit) => return Ok(limit == Exhausted::Memory),
        };
        let (mut denials, mut derived) = (Vec::new(), Vec::new());
        for (goal, atoms) in witnesses {
            match atoms.iter().find(|&&atom| !model.holds(atom)) {
                Some(&witness) => denials.push((goal, witness)),
                None => derived.push((goal, atoms)),
            }
        }
        let mut closed = None;
        if task.options.certify && !denials.is_empty() {
            let predicates = predicates_of(&board.store.terms, atoms);
            closed = Some(smallest_closed_set(board, &model, &predicates, &local, &denials)?);
        }
        let Ok((steps, _)) = explain(&mut model, derived.iter().map(|(_, atoms)| (&atoms[..], &[][..]))) else {
            return Ok(true);
        };
        drop(model);
        tracing::info!(
            yes = derived.len(),
            no = denials.len(),
            "a repair has settled questions"
        );

        let mut steps = Some(Vec::from_iter(
            steps.into_iter().filter_map(|step| Some((step.rule?, step.values))),
        ));
        if let Claim::Polynomial { extension, .. } = &certificate.claim {
            let derivation = steps.take().unwrap_or_default();
            steps = unfold(&mut board.store, &board.meter, (&local, extension), derivation, effort).unwrap_or(None);
        }
        let goals = Vec::from_iter(denials.iter().map(|&(goal, _)| goal));
        let evidence = closed.map(|closed| refutation(board, local, closed, denials));
        board.refute(goals, evidence);
        let is_finished = steps.is_some();
        if let Some(steps) = steps {
            self.affirm(board, derived.into_iter().map(|(goal, _)| goal), steps);
        }
        Ok(is_finished)
    }

    /// Lists an instance of each of the `goals`, from a derivation by these rules.
    fn affirm(&self, board: &mut Board<'_>, goals: impl Iterator<Item = usize>, steps: Vec<Application>) {
        let (own, asked): (Vec<_>, Vec<_>) = steps.into_iter().partition(|&(rule, _)| rule < self.slice.len());
        let mut derivation = Vec::from_iter(own.into_iter().map(|(rule, values)| (self.slice[rule], values)));
        for goal in goals {
            let is_its = |(rule, _): &&Application| self.goals[rule - self.slice.len()] == goal;
            let values = asked.iter().find(is_its).map(|(_, values)| values.clone());
            board.add(goal, values.unwrap_or_default(), Some(std::mem::take(&mut derivation)));
        }
    }
}

/// Gives the `goals` a refutation of their own, if classes make its closed set much smaller than the `model`.
///
/// Each is a ground atom that the model lacks, and the `certificate` shows the task's rules to be local.
pub(in crate::query) fn deny_over_classes(
    board: &mut Board<'_>,
    certificate: &Certificate,
    model: &Model<'_>,
    goals: Vec<usize>,
) -> Result<(), RunError> {
    let predicates = board.task.predicates(&goals);
    if classes::is_small(model, &predicates) {
        return Ok(());
    }
    let Some(local) = LocalRules::read(&mut board.store, certificate) else {
        return Ok(());
    };
    let denials = Vec::from_iter(goals.iter().map(|&goal| (goal, board.task.goals[goal].atoms[0])));
    if let Some(closed) = classes::closed_set(board, model, &predicates, &local.clauses, &denials)? {
        let evidence = refutation(board, local, closed, denials);
        board.refute(goals, Some(evidence));
    }
    Ok(())
}

/// A closed set for the `denials`: over classes if that pays, and otherwise what the `model` has for the `predicates`.
fn smallest_closed_set(
    board: &Board<'_>,
    model: &Model<'_>,
    predicates: &[SymbolId],
    local: &LocalRules,
    denials: &[(usize, TermId)],
) -> Result<ClosedOverClasses, RunError> {
    if !classes::is_small(model, predicates)
        && let Some(closed) = classes::closed_set(board, model, predicates, &local.clauses, denials)?
    {
        return Ok(closed);
    }
    Ok(ClosedOverClasses {
        relations: closed_set(model, predicates, board.task.problem)?,
        members: Vec::new(),
    })
}

fn refutation(
    board: &Board<'_>,
    local: LocalRules,
    closed: ClosedOverClasses,
    denials: Vec<(usize, TermId)>,
) -> Refutation {
    let ClosedOverClasses { mut relations, members } = closed;
    let atoms = local
        .clauses
        .iter()
        .flat_map(Clause::atoms)
        .chain(denials.iter().map(|&(_, witness)| witness));
    let relevant = FxHashSet::from_iter(predicates_of(&board.store.terms, atoms));
    relations.retain(|(predicate, _)| relevant.contains(predicate));
    Refutation::Superset(Superset {
        clauses: local.clauses,
        locality: Some((local.proof, local.table)),
        closed: relations,
        members,
        denials,
    })
}
