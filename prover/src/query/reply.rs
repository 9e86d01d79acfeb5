//! The answer to one question, in words.

use hornlocal_checker::Answer;
use hornlocal_spec::{Problem, Rules, SymbolId, Term, TermId, Terms};

use super::reason::Reason;
use super::shown::shown_steps;
use super::solve::{Board, Finding, LazyStore};
use super::why_not::WhyNot;
use crate::certificate::LocalExtension;
use crate::engine::Inference;
use crate::model::{Abbreviation, Abbreviator, copy, verbatim};

/// The answer to one question.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reply {
    /// The question, without `?-`.
    pub question: String,
    /// Yes if it is derivable, or an instance is. No if none is, over any terms.
    pub answer: Answer,
    /// Why the answer is unknown, or why `instances` may not be complete.
    pub reason: Option<Reason>,
    /// Whether `instances` is known to account for every derivable instance over the problem's terms.
    pub complete: bool,
    /// Whether it is known to account for every derivable instance, over any terms.
    pub exhaustive: bool,
    /// The names of the question's variables. One written `_` has that name.
    pub variables: Vec<String>,
    /// The values of the variables in each instance that was derived. In a value, `_1`, `_2` and so on stand for any terms.
    pub instances: Vec<Vec<String>>,
    /// The derivation of a yes, or of its first instance. The last step is the conclusion, or one of its atoms.
    pub derivation: Vec<DerivationStep>,
    /// The names that `instances` and `derivation` use for long terms.
    pub abbreviations: Vec<Abbreviation>,
    /// For a no, where the rules fail, if that was asked for.
    pub why_not: Option<Box<WhyNot>>,
    /// The question, the instances and the derivation as terms.
    pub values: Box<ReplyValues>,
}

/// What a [`Reply`] has in print, as terms and in the same order.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReplyValues {
    /// The store of the terms below. It is this reply's own.
    pub terms: Terms,
    /// The question.
    pub question: TermId,
    /// The values of its variables in each instance.
    pub instances: Vec<Vec<TermId>>,
    /// The atom that each step derives.
    pub derivation: Vec<TermId>,
}

/// One step of the derivation of a yes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DerivationStep {
    /// What is derived.
    pub fact: String,
    /// The rule, as an index into [`Rules::rules`]. `None` for a fact of the problem, and for a lemma.
    pub rule: Option<usize>,
    /// If the step cites a lemma of an extension: that rule, as an index into [`LocalExtension::added`].
    pub added_rule: Option<usize>,
    /// The indices of the earlier steps that give the rule's premises. An atom of a helper has no step: those that it
    /// rests on stand in for it.
    pub premises: Vec<usize>,
}

pub(super) struct Writer<'a> {
    rules: &'a Rules,
    problem: &'a Problem,
    /// The extension whose final set the rules are, if any.
    extension: Option<&'a LocalExtension>,
}

/// The atom of a step.
type Atom = (SymbolId, Vec<TermId>);

impl<'a> Writer<'a> {
    pub(super) fn new(rules: &'a Rules, problem: &'a Problem, extension: Option<&'a LocalExtension>) -> Self {
        Self {
            rules,
            problem,
            extension,
        }
    }

    /// The reply to the question with this `index`. It has no derivation unless the work on it `is_done`.
    pub(super) fn reply(&self, board: &mut Board<'_>, index: usize, is_done: bool) -> Reply {
        let (finding, steps, store) = (&board.findings[index], &board.ledger.steps, &mut board.store);
        let (question, operators) = (&self.problem.questions()[index], self.rules.operators());
        let is_of_helper = |step: &Inference| self.extension.is_some_and(|it| it.is_helper(step.predicate));
        let shown = shown_steps(steps, if is_done { &finding.conclusions } else { &[] }, is_of_helper);
        let places = Vec::from_iter(shown.keys().copied());
        let mut atoms = Vec::from_iter(
            places
                .iter()
                .map(|&it| (steps[it].predicate, steps[it].arguments.clone())),
        );
        let mut instances = finding.instances.clone();
        let values = values(store.view(), question.term, instances.clone(), atoms.clone());
        name_variables(store, all_terms(&mut instances, &mut atoms).collect());

        let (terms, uses) = (
            store.view(),
            Vec::from_iter(all_terms(&mut instances, &mut atoms).map(|it| *it)),
        );
        let all = terms.subterms(uses.iter().copied());
        let mut abbreviator = Abbreviator::of_recurring_terms(terms, operators, &all, uses.into_iter());
        let abbreviations = abbreviator.abbreviations().to_vec();
        let originals = self
            .extension
            .map_or(self.rules, LocalExtension::original)
            .rules()
            .len();
        let derivation = Vec::from_iter(
            shown
                .iter()
                .zip(&atoms)
                .map(|((&step, premises), (predicate, arguments))| DerivationStep {
                    fact: abbreviator.atom(terms, *predicate, arguments),
                    rule: steps[step].rule.filter(|&rule| rule < originals),
                    added_rule: steps[step].rule.and_then(|rule| rule.checked_sub(originals)),
                    premises: premises
                        .iter()
                        .map(|premise| places.partition_point(|step| step < premise))
                        .collect(),
                }),
        );
        let write = |values: &Vec<TermId>| values.iter().map(|&value| abbreviator.term(terms, value)).collect();
        Reply {
            question: self.problem.show_question(index, operators),
            answer: answer(finding),
            reason: finding.reason.clone(),
            complete: finding.is_complete,
            exhaustive: finding.is_exhaustive,
            variables: question.variables.clone(),
            instances: instances.iter().map(write).collect(),
            derivation,
            abbreviations,
            why_not: None,
            values: Box::new(values),
        }
    }
}

fn answer(finding: &Finding) -> Answer {
    match (finding.instances.is_empty(), finding.is_exhaustive) {
        (false, _) => Answer::Yes,
        (true, true) => Answer::No,
        (true, false) => Answer::Unknown,
    }
}

fn all_terms<'t>(instances: &'t mut [Vec<TermId>], atoms: &'t mut [Atom]) -> impl Iterator<Item = &'t mut TermId> {
    let in_atoms = atoms.iter_mut().flat_map(|(_, arguments)| arguments);
    in_atoms.chain(instances.iter_mut().flatten())
}

/// Puts `_1`, `_2` and so on for the variables of `terms`, so that they are not taken for the question's.
fn name_variables(store: &mut LazyStore<'_>, mut terms: Vec<&mut TermId>) {
    terms.retain(|term| !store.view().is_ground(**term));
    if terms.is_empty() {
        return;
    }
    let mut variables = store.variables_of(terms.iter().map(|term| **term).collect());
    variables.sort_by_key(|&variable| match store.terms.get(variable) {
        Term::Variable(number) => number,
        Term::Apply(..) => 0,
    });
    let names = Vec::from_iter((1..=variables.len()).map(|number| verbatim(&mut store.terms, &format!("_{number}"))));
    store.rename(terms, &variables, &names);
}

fn values(store: &Terms, mut question: TermId, mut instances: Vec<Vec<TermId>>, mut atoms: Vec<Atom>) -> ReplyValues {
    let mut terms = Terms::default();
    copy(
        all_terms(&mut instances, &mut atoms).chain([&mut question]),
        store,
        &mut terms,
    );
    let derivation = Vec::from_iter(atoms.iter().map(|(predicate, arguments)| {
        let predicate = terms.intern(store.symbol(*predicate));
        terms.apply(predicate, arguments)
    }));
    ReplyValues {
        terms,
        question,
        instances,
        derivation,
    }
}
