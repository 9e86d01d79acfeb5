//! One run of the engine, for some of the goals.

use std::borrow::Cow;
use std::num::NonZeroUsize;

use hornlocal_spec::{TermId, Terms};

use super::task::Task;
use crate::budget::{Budget, Exhausted};
use crate::engine::{Explainer, Inference, Input, Model};
use crate::model::Clause;
use crate::query::slice::predicates_of;

/// The engine does about so many units of work in the time of one step of a search.
const UNITS_PER_STEP: u64 = 8;

/// How long a run may take.
#[derive(Clone, Copy)]
pub(super) enum Patience {
    Unlimited,
    /// As long as so many steps of a search. It then has one thread, so that it ends at the same point each time.
    Steps(u64),
}

impl Patience {
    /// How many of the `steps` that it was given a `model` has used.
    pub(super) fn spent(model: &Model<'_>, steps: u64) -> u64 {
        steps.saturating_sub(model.effort_left() / UNITS_PER_STEP)
    }
}

/// What a run is about, besides the task's facts.
pub(super) struct Run<'a> {
    pub(super) terms: &'a Terms,
    pub(super) clauses: &'a [Clause],
    pub(super) atoms: Vec<TermId>,
    pub(super) more_terms: &'a [TermId],
    /// Whether derivations will be asked for.
    pub(super) is_recorded: bool,
    /// If nothing else will be read from the model, the conjunctions whose instances will.
    pub(super) questions: Option<Vec<&'a [TermId]>>,
}

impl<'a> Run<'a> {
    /// Derives all that the atoms depend on. What is done with the model next counts towards the `patience` too.
    pub(super) fn saturate(self, task: &Task<'a>, budget: &Budget, patience: Patience) -> Result<Model<'a>, Exhausted> {
        let wanted = predicates_of(self.terms, self.atoms.iter().copied());
        let of_problem = task.problem.predicates().iter().map(|&(predicate, _)| predicate);
        let input = Input {
            store: self.terms,
            clauses: self.clauses.to_vec(),
            facts: Cow::Borrowed(task.facts),
            goals: self.atoms,
            predicates: of_problem.chain(wanted.iter().copied()).collect(),
            more_terms: self.more_terms,
            bytes: task.problem.source().text().len(),
        };
        let (mut options, mut effort) = (task.options.engine.clone(), None);
        if let Patience::Steps(steps) = patience {
            (options.threads, effort) = (Some(NonZeroUsize::MIN), Some(steps.saturating_mul(UNITS_PER_STEP)));
        }
        let mut model = Model::of(input, &options, budget.clone());
        model.allow(effort);
        if self.is_recorded {
            model.record();
        }
        match self.questions {
            Some(questions) => model.answer(&wanted, &questions)?,
            None => model.saturate(&wanted)?,
        }
        Ok(model)
    }
}

/// The derivations of some conjunctions, each with values for its variables. Also, for each, the steps of its atoms.
pub(super) fn explain<'i>(
    model: &mut Model<'_>,
    instances: impl IntoIterator<Item = (&'i [TermId], &'i [TermId])>,
) -> Result<(Vec<Inference>, Vec<Vec<usize>>), Exhausted> {
    model.allow(None);
    let (mut explainer, mut conclusions) = (Explainer::new(model), Vec::new());
    for (atoms, values) in instances {
        let steps = atoms.iter().map(|&atom| explainer.explain(atom, values));
        conclusions.push(steps.collect::<Result<_, _>>()?);
    }
    Ok((explainer.finish(), conclusions))
}
