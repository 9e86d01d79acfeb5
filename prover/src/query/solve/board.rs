//! What the methods have found so far, and what is still wanted of them.

use hornlocal_spec::TermId;

use super::evidence::Refutation;
use super::finding::Finding;
use super::lazy_store::LazyStore;
use super::ledger::Ledger;
use super::task::Task;
use crate::budget::{Budget, Exhausted, Meter};
use crate::locality::ProveOptions;
use crate::model::Application;
use crate::query::reason::Reason;

pub(in crate::query) struct Board<'a> {
    pub(super) task: &'a Task<'a>,
    /// It extends the store of the task.
    pub(in crate::query) store: LazyStore<'a>,
    /// One for each goal.
    pub(in crate::query) findings: Vec<Finding>,
    pub(in crate::query) ledger: Ledger,
    /// They are kept only if there is to be a certificate.
    pub(in crate::query) refutations: Vec<Refutation>,
    /// The limits of the run, and those of its searches, which have some by default.
    pub(super) run: Budget,
    pub(super) budget: Budget,
    pub(super) meter: Meter,
    /// Whether the engine has yet to list the instances over the problem's terms, and is worth waiting for.
    pub(super) awaits_engine: bool,
}

impl<'a> Board<'a> {
    pub(super) fn new(task: &'a Task<'a>, run: &Budget) -> Self {
        let budget = run.or(&ProveOptions::default().limits);
        Self {
            task,
            store: LazyStore::new(task.terms),
            findings: task.goals.iter().map(|_| Finding::default()).collect(),
            ledger: Ledger::default(),
            refutations: Vec::new(),
            run: run.clone(),
            meter: Meter::new(budget.clone()),
            budget,
            awaits_engine: true,
        }
    }

    /// The time that searches get by default does not run while the engine has all the time that it needs.
    pub(super) fn restart_clock(&mut self) {
        self.budget = self.run.or(&ProveOptions::default().limits);
        self.meter = Meter::new(self.budget.clone());
    }

    /// Fails if the searches have no time or no steps left.
    pub(super) fn check(&self) -> Result<(), Exhausted> {
        self.budget.check(0)?;
        self.budget.spend(0)
    }

    /// The goals that have this `property`.
    pub(super) fn those(&self, property: impl Fn(&Self, usize) -> bool) -> Vec<usize> {
        (0..self.findings.len()).filter(|&goal| property(self, goal)).collect()
    }

    pub(super) fn is_unknown(&self, goal: usize) -> bool {
        self.findings[goal].is_unknown()
    }

    /// Whether the goal has some instances, and may have others that are of interest.
    fn is_partial(&self, goal: usize) -> bool {
        let finding = &self.findings[goal];
        !finding.instances.is_empty() && !finding.is_exhaustive && !self.task.is_glance
    }

    pub(super) fn wants_more(&self, goal: usize) -> bool {
        let is_short = |limit| self.findings[goal].instances.len() < limit;
        self.is_partial(goal) && self.task.limit().is_some_and(is_short)
    }

    pub(super) fn wants_survey(&self, goal: usize) -> bool {
        let finding = &self.findings[goal];
        self.is_partial(goal) && !finding.is_surveyed && !finding.is_cut && !self.wants_more(goal)
    }

    pub(super) fn wants_engine(&self, goal: usize) -> bool {
        self.is_unknown(goal) || (self.is_partial(goal) && self.awaits_engine && self.task.limit().is_none())
    }

    /// Whether a proof of locality would show its list to be complete.
    pub(super) fn wants_locality(&self, goal: usize) -> bool {
        let finding = &self.findings[goal];
        let is_flat = self.task.goals[goal].is_flat(self.task.terms);
        self.is_partial(goal) && finding.is_inside && is_flat && finding.locality.is_none()
    }

    pub(super) fn is_done(&self, goal: usize) -> bool {
        !(self.wants_engine(goal) || self.wants_more(goal) || self.wants_survey(goal) || self.wants_locality(goal))
    }

    /// Adds an instance that has been found by a `derivation` of its own, if one is needed.
    pub(super) fn add(&mut self, goal: usize, values: Vec<TermId>, derivation: Option<Vec<Application>>) {
        let (asked, finding) = (&self.task.goals[goal], &mut self.findings[goal]);
        if let Some(derivation) = derivation {
            self.ledger.enter(&mut self.store, self.task.clauses, derivation);
            if finding.instances.is_empty() && self.task.options.derivations {
                let mut atoms = asked.atoms.clone();
                self.store.substitute(&mut atoms, &values);
                finding.conclusions = atoms
                    .iter()
                    .map(|&atom| self.ledger.step_of(&self.store, atom))
                    .collect();
            }
        }
        finding.instances.push(values);
        finding.is_inside = false;
        finding.is_exhaustive |= !asked.has_named_variable();
    }

    /// Whether the next instance of the goal needs a derivation.
    pub(super) fn wants_derivation(&self, goal: usize) -> bool {
        self.findings[goal].instances.len() < self.task.derivations()
    }

    /// Notes that the `goals` have no instance. There is `evidence` if there is to be a certificate.
    pub(super) fn refute(&mut self, goals: impl IntoIterator<Item = usize>, evidence: Option<Refutation>) {
        for goal in goals {
            (self.findings[goal].is_exhaustive, self.findings[goal].is_refuted) = (true, true);
        }
        self.refutations.extend(evidence);
    }

    /// Says how far the finding of a goal can be relied on. `stop` is the limit that has ended the searches, if any.
    pub(super) fn conclude(&mut self, goal: usize, stop: Option<Exhausted>) {
        let is_flat = self.task.goals[goal].is_flat(self.task.terms);
        let is_short = self.wants_more(goal);
        let (finding, stop) = (&mut self.findings[goal], stop.unwrap_or(Exhausted::Memory));
        let is_complete_inside = finding.is_inside && is_flat && finding.locality == Some(Ok(()));
        finding.is_complete = finding.is_exhaustive || is_complete_inside;
        finding.reason = match &finding.locality {
            _ if finding.is_unknown() || is_short => Some(Reason::Unfinished(stop)),
            _ if finding.is_complete => None,
            _ if !finding.is_inside => Some(Reason::Enough),
            _ if !is_flat => Some(Reason::NestedVariable),
            Some(Err(reason)) => Some(reason.clone()),
            _ => Some(Reason::Undecided(stop)),
        };
    }
}
