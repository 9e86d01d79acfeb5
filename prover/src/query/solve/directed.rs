//! Searches that go before the engine, when a large problem's answers are to be certified.
//!
//! A closed set lists all that the rules derive. A question with ground arguments often depends on little of that, and
//! the tables of a search list only that little. These searches may take steps in proportion to the part of the problem
//! that they have read, so they end soon where the engine is the better method.

use super::board::Board;
use super::evidence::Refutation;
use super::inside::Inside;
use super::outside::start;
use super::run::Patience;
use super::task::Task;
use crate::backward::tabling::{Outlook, Program, Search, Strategy};
use crate::budget::{Exhausted, Limits, Meter};

/// A problem with no more facts and terms than this has a closed set that is soon checked.
const SMALL_SIZE: u64 = 2_000;
/// The steps that any search gets, and those that it earns by reading a fact and by a call about another term.
const FREE_STEPS: u64 = 50_000;
const STEPS_PER_FACT_READ: u64 = 200;
const STEPS_PER_TERM_CALLED: u64 = 1_000;
/// For each fact and term of the problem, the steps of the first searches, of the engine, and of the second searches.
const SHORT_PASS: u64 = 4;
const ENGINE_TRIAL: u64 = 20;
const LONG_PASS: u64 = 2_000;
/// A pass goes on after a goal that it cannot settle only if it has settled this many for each such goal.
const SUCCESSES_PER_FAILURE: usize = 8;
/// The two searches of a goal take turns of this many steps.
const TURN: u64 = 2_000;
/// The memory that the searches may add to that of the problem, unless the run has a limit.
const MOST_BYTES: usize = 1 << 30;

enum Outcome {
    Settled,
    /// The goal has variables and an instance. Only a closed set can show its list to be complete.
    NeedsEngine,
    GivenUp,
}

struct Directed<'a> {
    program: Program<'a>,
    /// These searches always end. So, like the engine, they have no timeout by default and use up no other's steps.
    meter: Meter,
    size: u64,
    /// The goals that are still to be settled here.
    goals: Vec<usize>,
}

/// Settles the goals that need only a part of the closure. The engine gets a short trial before any long search, since
/// a closure that is no larger than the problem is the cheapest evidence.
pub(super) fn settle<'a>(board: &mut Board<'a>, inside: &mut Inside<'a>) {
    let task = board.task;
    let size = (task.facts.len() + task.terms.ids().len()) as u64;
    let goals = board.those(|_, goal| is_bound(task, goal));
    if !task.options.certify || task.is_glance || size <= SMALL_SIZE || goals.is_empty() {
        return;
    }
    let memory = Limits::default().memory(board.store.bytes() + MOST_BYTES);
    let mut directed = Directed {
        program: Program::new(task.terms, &task.clauses[..task.originals], task.facts),
        meter: Meter::new(board.run.or(&memory).portion(u64::MAX).start()),
        size,
        goals,
    };
    // After a limit, the other methods have their turns as usual.
    if let Err(limit) = directed.run(board, inside) {
        tracing::debug!(?limit, "the searches before the engine have reached a limit");
    }
    board.restart_clock();
}

/// Whether the goal is ground, or has a ground argument.
fn is_bound(task: &Task<'_>, goal: usize) -> bool {
    let goal = &task.goals[goal];
    let mut arguments = goal.atoms.iter().flat_map(|&atom| task.terms.arguments(atom));
    goal.is_ground() || arguments.any(|&argument| task.terms.is_ground(argument))
}

impl<'a> Directed<'a> {
    fn run(&mut self, board: &mut Board<'a>, inside: &mut Inside<'a>) -> Result<(), Exhausted> {
        self.pass(board, SHORT_PASS)?;
        let can_spare_engine = board.those(Board::is_unknown) == self.goals;
        if self.goals.is_empty() || !can_spare_engine {
            return Ok(());
        }
        board.restart_clock();
        inside.advance(board, Patience::Steps(ENGINE_TRIAL * self.size));
        if inside.is_pending() {
            self.pass(board, LONG_PASS)?;
        }
        Ok(())
    }

    /// Searches for each goal from the start. They share so many `steps` for each fact and term of the problem.
    fn pass(&mut self, board: &mut Board<'a>, steps: u64) -> Result<(), Exhausted> {
        let most_steps = FREE_STEPS + steps * self.size / self.goals.len() as u64;
        let (mut untried, mut successes) = (std::mem::take(&mut self.goals).into_iter(), 0);
        while self.goals.len() * SUCCESSES_PER_FAILURE <= successes
            && let Some(goal) = untried.next()
        {
            match self.race(board, goal, most_steps)? {
                Outcome::Settled => successes += 1,
                Outcome::NeedsEngine => {}
                Outcome::GivenUp => self.goals.push(goal),
            }
        }
        self.goals.extend(untried);
        tracing::info!(
            settled = successes,
            steps = self.meter.work(),
            "searches have gone before the engine"
        );
        Ok(())
    }

    /// A search for each outlook, in turns, until one has a result or none has steps left.
    fn race(&mut self, board: &mut Board<'a>, goal: usize, most_steps: u64) -> Result<Outcome, Exhausted> {
        let outlooks = [Outlook::Hopeful, Outlook::Cautious];
        let mut runners = Vec::from(outlooks.map(|outlook| (start(board, goal, Strategy::Informed(outlook)), 0)));
        while !runners.is_empty() {
            let (mut search, mut spent) = runners.remove(0);
            let (held, before) = (runners.iter().map(|(other, _)| other.bytes()).sum(), self.meter.work());
            match search.run(&mut board.store, &mut self.program, &self.meter, TURN, 1, held) {
                Err(Exhausted::Memory) => continue,
                result => result?,
            }
            spent += self.meter.work() - before;
            if search.answers().len() > 0 || search.is_finished() {
                drop(runners);
                return self.conclude(board, goal, &search);
            }
            if spent < earned_steps(&search).min(most_steps) {
                runners.push((search, spent));
            }
        }
        Ok(Outcome::GivenUp)
    }

    /// The `search` has an answer, or has run out without one.
    fn conclude(&mut self, board: &mut Board<'a>, goal: usize, search: &Search) -> Result<Outcome, Exhausted> {
        if search.answers().len() == 0 {
            let exhaustion = search.exhaustion(&mut board.store, &self.program, &self.meter)?;
            board.refute([goal], Some(Refutation::Search(goal, exhaustion)));
        } else if board.task.goals[goal].is_ground() {
            let derivation = search.derivation(&mut board.store, &self.program, &self.meter, 0)?;
            board.add(goal, Vec::new(), Some(derivation));
        } else {
            return Ok(Outcome::NeedsEngine);
        }
        Ok(Outcome::Settled)
    }
}

fn earned_steps(search: &Search) -> u64 {
    let (facts, terms) = (search.facts_read() as u64, search.terms_called() as u64);
    FREE_STEPS + facts * STEPS_PER_FACT_READ + terms * STEPS_PER_TERM_CALLED
}
