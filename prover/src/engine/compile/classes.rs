//! Rewrites the rules that read or derive an equivalence relation, so that they work on classes and not on pairs.
//!
//! A premise `A = B` becomes `label(A, K), label(B, K)`. A term has a label for each name that its class has had, which
//! is at most log n.
//!
//! A rule that concludes `L = R` often falls into two sides that share only a key: `L = R :- left(K, L), right(K, R)`.
//! It is then enough to link each `L` to one `R` of its key, and each `R` to one `L`.

use hornlocal_spec::Terms;
use rustc_hash::FxHashSet;

use super::{Argument, Atom, Clause, Kind, Program, Shape};

/// Finding the sides of a body takes time that is quadratic in its length.
const LONGEST_BODY: usize = 64;

impl Program {
    pub(crate) fn work_on_classes(&mut self, store: &Terms) {
        for predicate in 0..self.predicates.len() {
            for mut clause in std::mem::take(&mut self.predicates[predicate].clauses) {
                clause.premises = label_premises(self, clause.premises);
                match self.labels(predicate).and_then(|_| sides(store, &clause)) {
                    Some(sides) => self.link_sides(store, &clause, sides),
                    None => self.add_clause(clause),
                }
            }
        }
    }

    fn link_sides(&mut self, store: &Terms, clause: &Clause, sides: [Vec<Atom>; 2]) {
        let variables = |side: &[Atom]| Vec::from_iter(side.iter().flat_map(|atom| atom.variables(store)));
        let (mut key, mut unseen) = (variables(&sides[0]), FxHashSet::from_iter(variables(&sides[1])));
        key.retain(|variable| unseen.remove(variable));
        let mut define = |end: Argument, premises: Vec<Atom>| {
            let arguments = [&key[..], &[end]].concat();
            let mut atom = || Atom::new(self.add_predicate(Kind::Piece, arguments.len()), arguments.clone());
            let (all, one) = (atom(), atom());
            self.predicates[one.predicate].shape = Shape::Choice;
            self.add_clause(clause.with(all.clone(), premises));
            self.add_clause(clause.with(one.clone(), vec![all.clone()]));
            (all, one)
        };
        let [left, right] = sides;
        let (all_left, one_left) = define(clause.head.arguments[0], left);
        let (all_right, one_right) = define(clause.head.arguments[1], right);
        self.add_clause(clause.with(clause.head.clone(), vec![all_left, one_right]));
        self.add_clause(clause.with(clause.head.clone(), vec![one_left, all_right]));
    }
}

/// The `premises`, with labels in place of equivalences.
pub(crate) fn label_premises(program: &Program, premises: Vec<Atom>) -> Vec<Atom> {
    let arguments = premises.iter().flat_map(|premise| &premise.arguments);
    let mut fresh = arguments.fold(0, |next, argument| match *argument {
        Argument::Fresh(number) => next.max(number + 1),
        Argument::Term(_) => next,
    });
    let mut labelled = Vec::new();
    for premise in premises {
        let Some(labels) = program.labels(premise.predicate) else {
            labelled.push(premise);
            continue;
        };
        let label = |&term: &Argument| Atom::new(labels, vec![term, Argument::Fresh(fresh)]);
        labelled.extend(premise.arguments.iter().map(label));
        fresh += 1;
    }
    labelled
}

/// Gives each premise to the argument of the head that it is nearer to. `None` unless each side has all the variables
/// of its own argument, and none of the other's.
fn sides(store: &Terms, clause: &Clause) -> Option<[Vec<Atom>; 2]> {
    if clause.premises.len() > LONGEST_BODY {
        return None;
    }
    let ends = [0, 1].map(|side| clause.head.arguments[side].variables(store));
    let mut reached = ends.clone().map(FxHashSet::from_iter);
    let (mut sides, mut rest) = ([Vec::new(), Vec::new()], clause.premises.clone());
    loop {
        let before = rest.len();
        for (side, reached) in sides.iter_mut().zip(&mut reached) {
            let is_near = |premise: &mut Atom| premise.variables(store).any(|each| reached.contains(&each));
            let near = Vec::from_iter(rest.extract_if(.., is_near));
            reached.extend(near.iter().flat_map(|premise| premise.variables(store)));
            side.extend(near);
        }
        if rest.len() == before {
            break;
        }
    }
    sides[0].append(&mut rest);
    let has = |side: usize, variable: &Argument| {
        let mut variables = sides[side].iter().flat_map(|premise| premise.variables(store));
        variables.any(|each| each == *variable)
    };
    let is_apart =
        |side: usize| !ends[side].is_empty() && ends[side].iter().all(|each| has(side, each) && !has(1 - side, each));
    (is_apart(0) && is_apart(1)).then_some(sides)
}
