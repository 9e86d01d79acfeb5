//! The demand transformation: a rule runs only for the arguments that some question leads to.
//!
//! A call is a predicate with some bound columns, and an aid holds the arguments with which it is asked. Each clause gets
//! a copy for each call, with that aid as one more premise. The heads stay as they are, so whatever is derived is a fact
//! of the user's rules.
//!
//! That alone would answer every tail call along a list or a path, which is quadratic. So a tail call only extends a
//! route from the call that was asked, and the answers at the end of a route jump to its start.

use hornlocal_spec::Terms;
use rustc_hash::FxHashMap;

use super::passing::pass;
use super::{Argument, Atom, Clause, Columns, Fanout, Kind, Program, Shape, Slots};

/// The transformation is given up if it takes more calls than this for each predicate, or meets a longer body.
const CALLS_PER_PREDICATE: usize = 8;
const LONGEST_BODY: usize = 32;
/// It starts again when it finds that a predicate is needed whole, but only so often.
const MOST_RESTARTS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Call {
    predicate: usize,
    bound: Columns,
}

struct Director<'a, 'f> {
    store: &'a Terms,
    /// The clauses as they are written, and with their shapes found.
    written: &'a Program,
    shaped: &'a Program,
    fanout: &'a mut Fanout<'f>,
    /// The predicates that are needed with no bound column.
    is_whole: &'a mut [bool],
    program: Program,
    seeds: Vec<Atom>,
    /// The aid of each call that has bound columns.
    asked: FxHashMap<Call, Option<usize>>,
    pending: Vec<Call>,
}

/// A program that derives every instance of the `questions`, with the ground facts that start it. `None` if the
/// questions narrow nothing.
pub(crate) fn direct(
    store: &Terms,
    (written, shaped): (&Program, &Program),
    questions: &[Vec<Atom>],
    fanout: &mut Fanout<'_>,
) -> Option<(Program, Vec<Atom>)> {
    let count = shaped.predicates.len();
    let mut is_whole = Vec::from_iter((0..count).map(|predicate| shaped.labels(predicate).is_some()));
    for restarts in 0.. {
        let mut director = Director {
            store,
            written,
            shaped,
            fanout,
            is_whole: &mut is_whole,
            program: shaped.restricted(&vec![false; count]),
            seeds: Vec::new(),
            asked: FxHashMap::default(),
            pending: Vec::new(),
        };
        director.run(questions)?;
        let Director {
            program, seeds, asked, ..
        } = director;
        let mut narrowed = asked.keys().filter(|call| call.bound != Columns::NONE).peekable();
        narrowed.peek()?;
        if !narrowed.any(|call| is_whole[call.predicate]) {
            return Some((program, seeds));
        } else if restarts == MOST_RESTARTS {
            break;
        }
    }
    None
}

fn fresh(first: usize, count: usize) -> Vec<Argument> {
    (first..first + count).map(Argument::Fresh).collect()
}

impl Director<'_, '_> {
    fn run(&mut self, questions: &[Vec<Atom>]) -> Option<()> {
        for question in questions {
            self.ask_all(0, None, question.clone())?;
        }
        while let Some(call) = self.pending.pop() {
            if self.asked.len() > CALLS_PER_PREDICATE * self.shaped.predicates.len() {
                return None;
            }
            self.answer(call)?;
        }
        Some(())
    }

    /// Makes the calls of some `premises` of a rule, wherever its `guard` holds.
    fn ask_all(&mut self, rule: usize, guard: Option<&Atom>, premises: Vec<Atom>) -> Option<()> {
        if premises.len() > LONGEST_BODY {
            return None;
        }
        let known = guard.map_or(&[][..], |guard| &guard.arguments);
        let mut earlier = Vec::from_iter(guard.cloned());
        for (premise, bound) in pass((self.shaped, self.store), known, premises, self.fanout) {
            if let Some(head) = self.ask(&premise, bound).filter(|head| !earlier.contains(head)) {
                let premises = earlier.clone();
                match premises.is_empty() {
                    true => self.seeds.push(head),
                    false => self.program.add_clause(Clause { rule, head, premises }),
                }
            }
            earlier.push(premise);
        }
        Some(())
    }

    /// The atom that says that a premise is asked, unless all of its predicate is there anyway.
    fn ask(&mut self, premise: &Atom, bound: Columns) -> Option<Atom> {
        let predicate = premise.predicate;
        let definition = &self.shaped.predicates[predicate];
        if definition.is_given() {
            return None;
        }
        self.is_whole[predicate] |= bound == Columns::NONE;
        let bound = match definition.shape {
            _ if self.is_whole[predicate] => Columns::NONE,
            Shape::Transitive(_) if bound.has(0) => Columns::FIRST,
            _ => bound,
        };
        let call = Call { predicate, bound };
        let aid = *self.asked.entry(call).or_insert_with(|| {
            self.pending.push(call);
            (bound != Columns::NONE).then(|| self.program.add_predicate(Kind::Calls, bound.len()))
        });
        Some(Atom::new(aid?, bound.pick(premise)))
    }

    /// Adds the clauses that answer a call.
    fn answer(&mut self, call: Call) -> Option<()> {
        let definition = &self.shaped.predicates[call.predicate];
        let (mut guard, mut route) = (self.asked[&call], None);
        if let Some(asked) = guard {
            if let Shape::Transitive(rule) = definition.shape {
                guard = Some(self.follow_edges(call, asked, rule));
            } else if let Some(clause) = definition.clauses.iter().find(|it| self.tail_call(call, it).is_some()) {
                let aids = self.open_routes(call, asked, clause);
                (route, guard) = (Some(aids.0), Some(aids.1));
            }
        }
        for clause in &definition.clauses {
            if self.is_linear_axiom(clause) {
                let is_there = self.program.predicates[call.predicate]
                    .clauses
                    .iter()
                    .any(|it| it.rule == clause.rule);
                self.program.predicates[call.predicate]
                    .clauses
                    .extend((!is_there).then(|| clause.clone()));
                continue;
            }
            let (known, mut premises) = (call.bound.pick(&clause.head), clause.premises.clone());
            let guard = guard.map(|guard| Atom::new(guard, known.clone()));
            let tail = route.and_then(|route| Some((route, premises.remove(self.tail_call(call, clause)?))));
            self.ask_all(clause.rule, guard.as_ref(), premises.clone())?;
            let (head, first) = match tail {
                Some((route, tail)) => {
                    let to = |end| Atom::new(route, [fresh(0, call.bound.len()), end].concat());
                    (to(call.bound.pick(&tail)), Some(to(known)))
                }
                None => (clause.head.clone(), guard),
            };
            premises.splice(..0, first);
            self.program.add_clause(clause.with(head, premises));
        }
        Some(())
    }

    /// Whether a clause has no premise, and at most one instance for each term. To wait for calls would cost more than
    /// to find them all at once.
    fn is_linear_axiom(&self, clause: &Clause) -> bool {
        let instances = |slots: Slots| slots.cover(vec![true; slots.len()], |_| true);
        clause.premises.is_empty() && instances(clause.slots(self.store)) <= 1
    }

    /// Closes a relation under transitivity only from the nodes that are `asked`. Returns an aid for the nodes whose
    /// edges that takes.
    fn follow_edges(&mut self, call: Call, asked: usize, rule: usize) -> usize {
        self.program.predicates[call.predicate].shape = Shape::Plain;
        let clauses = &self.written.predicates[call.predicate].clauses;
        let clause = clauses.iter().find(|clause| clause.rule == rule);
        let clause = clause.expect("a shape comes from a clause");
        let (reached, start) = (self.program.add_predicate(Kind::Aid, 1), call.bound.pick(&clause.head));
        let end = clause.head.arguments[usize::from(call.bound.has(0))];
        let guard = Atom::new(asked, start.clone());
        let closure = [std::slice::from_ref(&guard), &clause.premises].concat();
        let clauses = [
            (Atom::new(reached, start), vec![guard.clone()]),
            (Atom::new(reached, vec![end]), vec![guard, clause.head.clone()]),
            (clause.head.clone(), closure),
        ];
        for (head, premises) in clauses {
            self.program.add_clause(clause.with(head, premises));
        }
        reached
    }

    /// Returns the aids for the routes of a call, and for the arguments that they reach.
    fn open_routes(&mut self, call: Call, asked: usize, clause: &Clause) -> (usize, usize) {
        let (width, arity) = (call.bound.len(), clause.head.arguments.len());
        let route = self.program.add_predicate(Kind::Route(call.bound), 2 * width);
        let reached = self.program.add_predicate(Kind::Aid, width);
        let moved = |column| Argument::Fresh(column + if call.bound.has(column) { arity } else { 0 });
        let at_start = Atom::new(call.predicate, fresh(0, arity));
        let at_end = Atom::new(call.predicate, (0..arity).map(moved).collect());
        let (start, end) = (call.bound.pick(&at_start), call.bound.pick(&at_end));
        let to = |end: &[Argument]| Atom::new(route, [&start, end].concat());
        let clauses = [
            (to(&start), vec![Atom::new(asked, start.clone())]),
            (Atom::new(reached, end.clone()), vec![to(&end)]),
            (at_start, vec![to(&end), at_end]),
        ];
        for (head, premises) in clauses {
            self.program.add_clause(clause.with(head, premises));
        }
        (route, reached)
    }

    /// The premise that has the head's predicate and hands its free arguments on untouched, if the rest of the clause
    /// binds its other ones.
    fn tail_call(&self, call: Call, clause: &Clause) -> Option<usize> {
        let (store, head) = (self.store, &clause.head.arguments);
        let free = Vec::from_iter((0..head.len()).filter(|&column| !call.bound.has(column)));
        let uses = Vec::from_iter(
            clause
                .premises
                .iter()
                .chain([&clause.head])
                .flat_map(|it| it.variables(store)),
        );
        let count = |variable: &Argument| uses.iter().filter(|&each| each == variable).count();
        clause.premises.iter().position(|premise| {
            let is_handed_on = |&column: &usize| {
                let argument = head[column];
                argument.is_variable(store) && premise.arguments[column] == argument && count(&argument) == 2
            };
            let own = Vec::from_iter(premise.variables(store));
            let is_bound = |variable: &Argument| count(variable) > own.iter().filter(|&each| each == variable).count();
            let is_recursive = premise.predicate == call.predicate && !free.is_empty();
            is_recursive && free.iter().all(is_handed_on) && own.iter().all(is_bound)
        })
    }
}
