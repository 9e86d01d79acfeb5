//! The engine, over the problem's terms.

use hornlocal_spec::{SymbolId, TermId};
use rustc_hash::FxHashSet;

use super::board::Board;
use super::run::{Patience, Run, explain};
use super::task::Task;
use crate::budget::Exhausted;
use crate::engine::{Model, exponent_of};

/// The engine is given all the time that it needs only up to this exponent, unless everything else speaks for it.
const LOW_EXPONENT: usize = 3;

pub(super) struct Inside<'a> {
    /// The finished run.
    pub(super) model: Option<Model<'a>>,
    /// The limit that has ended a run which had all the time there was.
    pub(super) failure: Option<Exhausted>,
    /// Whether a run has needed more memory than a search may have.
    is_too_large: bool,
    inventive: FxHashSet<SymbolId>,
}

/// The instances that a run has for one goal.
struct Listing {
    goal: usize,
    /// Those that are not listed yet.
    instances: Vec<Vec<TermId>>,
    /// Whether the list will then be just what the engine derives.
    is_whole: bool,
    is_cut: bool,
}

impl<'a> Inside<'a> {
    pub(super) fn new(task: &Task<'a>) -> Self {
        Self {
            model: None,
            failure: None,
            is_too_large: false,
            inventive: task.dependencies.inventive(),
        }
    }

    pub(super) fn is_pending(&self) -> bool {
        self.model.is_none() && self.failure.is_none()
    }

    /// Whether the `goals` can only hold of the problem's terms.
    fn stays_inside(&self, task: &Task<'_>, goals: &[usize]) -> bool {
        !task
            .predicates(goals)
            .iter()
            .any(|predicate| self.inventive.contains(predicate))
    }

    /// Whether the engine is so likely to be the best method that no other needs a turn first.
    ///
    /// Rules that were written for Prolog can have a vast closure over a few terms, of which a question needs little.
    pub(super) fn deserves_patience(&self, task: &Task<'_>, is_local: bool) -> bool {
        let goals = Vec::from_iter(0..task.goals.len());
        let has_low_exponent = || {
            let slice = task.dependencies.slice(&task.predicates(&goals));
            let clauses = Vec::from_iter(slice.rules.iter().map(|&rule| task.clauses[rule].clone()));
            exponent_of(&clauses, task.terms) <= LOW_EXPONENT
        };
        match (task.is_large(), is_local) {
            (true, true) => true,
            (true, false) | (false, true) => self.stays_inside(task, &goals) || has_low_exponent(),
            (false, false) => false,
        }
    }

    /// Runs the engine from the start. If that takes longer than the `patience`, nothing is found.
    pub(super) fn advance(&mut self, board: &mut Board<'a>, patience: Patience) {
        let is_unlimited = matches!(patience, Patience::Unlimited);
        if !self.is_pending() || (self.is_too_large && !is_unlimited) {
            return;
        }
        match self.run(board, patience) {
            Ok(model) => self.model = Some(model),
            Err(limit) if is_unlimited => self.failure = Some(limit),
            Err(limit) => self.is_too_large = limit == Exhausted::Memory,
        }
        board.awaits_engine &= self.is_pending();
        if is_unlimited {
            board.restart_clock();
        }
    }

    fn run(&self, board: &mut Board<'a>, patience: Patience) -> Result<Model<'a>, Exhausted> {
        let task = board.task;
        let run = Run {
            terms: task.terms,
            clauses: task.clauses,
            atoms: task.goals.iter().flat_map(|goal| &goal.atoms).copied().collect(),
            more_terms: &[],
            is_recorded: task.derivations() > 0,
            // A closed set needs the whole closure.
            questions: (!task.options.certify).then(|| task.goals.iter().map(|goal| &goal.atoms[..]).collect()),
        };
        let budget = match patience {
            Patience::Unlimited => &board.run,
            Patience::Steps(_) => &board.budget,
        };
        let mut model = run.saturate(task, budget, patience)?;
        let mut listings = Vec::new();
        for goal in board.those(|board, goal| !board.is_done(goal)) {
            listings.push(list(&mut model, board, goal)?);
        }
        let bytes = listings
            .iter()
            .flat_map(|listing| &listing.instances)
            .map(|values| 128 * (1 + values.len()));
        model.reserve(bytes.sum())?;

        let wanted = |listing: &Listing| {
            task.derivations()
                .saturating_sub(board.findings[listing.goal].instances.len())
        };
        let counts = Vec::from_iter(listings.iter().map(|it| it.instances.len().min(wanted(it))));
        let explained = listings.iter().zip(&counts).flat_map(|(listing, &count)| {
            let atoms = &task.goals[listing.goal].atoms[..];
            listing.instances[..count]
                .iter()
                .map(move |values| (atoms, &values[..]))
        });
        let (steps, conclusions) = explain(&mut model, explained)?;
        let (offset, mut first) = (board.ledger.append(steps), 0);
        for (listing, count) in listings.into_iter().zip(counts) {
            let (asked, finding) = (&task.goals[listing.goal], &mut board.findings[listing.goal]);
            if finding.instances.is_empty() && count > 0 && task.options.derivations {
                finding.conclusions = conclusions[first].iter().map(|step| step + offset).collect();
            }
            first += count;
            finding.instances.extend(listing.instances);
            (finding.is_inside, finding.is_cut) = (listing.is_whole, listing.is_cut);
            // A no needs its evidence, even if it is as plain as this.
            let has_all = !asked.has_named_variable() || (!listing.is_cut && self.stays_inside(task, &[listing.goal]));
            finding.is_exhaustive |= has_all && !finding.instances.is_empty();
        }
        Ok(model)
    }
}

fn list(model: &mut Model<'_>, board: &Board<'_>, goal: usize) -> Result<Listing, Exhausted> {
    let (task, listed) = (board.task, &board.findings[goal].instances);
    let asked = &task.goals[goal];
    let limit = if task.is_glance { Some(1) } else { task.limit() };
    let has_blanks = asked.names.iter().any(|name| name == "_");
    let most = match limit {
        Some(_) if task.is_glance || !asked.has_named_variable() => 2,
        Some(limit) if !has_blanks => limit.saturating_add(1),
        _ => usize::MAX,
    };
    let mut instances = model.instances(&asked.atoms, most)?;
    let (derived, mut is_cut) = (instances.len(), false);
    if limit.is_some() || !listed.is_empty() {
        let mut seen = FxHashSet::from_iter(listed.iter().map(|values| asked.named(values)));
        instances.retain(|values| seen.insert(asked.named(values)));
        let room = limit.unwrap_or(usize::MAX).saturating_sub(listed.len());
        is_cut = instances.len() > room;
        instances.truncate(room);
    }
    Ok(Listing {
        goal,
        is_whole: listed.is_empty() && instances.len() == derived,
        is_cut,
        instances,
    })
}
