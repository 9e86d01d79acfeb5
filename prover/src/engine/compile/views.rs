//! Gives a selection by constants, such as `triple(P, domain, C)`, a small predicate of its own.
//!
//! A rule that reads the selection then runs only when that changes, and needs no index of all the other facts.

use hornlocal_spec::{TermId, Terms};
use rustc_hash::FxHashMap;

use super::{Argument, Atom, Kind, Program};

/// A view has at most so many columns, so that its indexes need no hashing. It is only made of a wider predicate.
const WIDEST_VIEW: usize = 2;

impl Program {
    pub(crate) fn select_by_views(&mut self, store: &Terms) {
        let mut views = FxHashMap::default();
        for predicate in 0..self.predicates.len() {
            let mut clauses = std::mem::take(&mut self.predicates[predicate].clauses);
            for clause in clauses.iter_mut().filter(|clause| clause.premises.len() > 1) {
                for place in 0..clause.premises.len() {
                    let premise = &clause.premises[place];
                    let constant = |argument: &Argument| argument.term().filter(|&term| store.is_ground(term));
                    let constants: Vec<Option<TermId>> = premise.arguments.iter().map(constant).collect();
                    let open = Vec::from_iter(premise.arguments.iter().copied().filter(|it| constant(it).is_none()));
                    let is_stated = self.predicates[premise.predicate].symbol().is_some();
                    if !is_stated || open.len() > WIDEST_VIEW || constants.len() <= WIDEST_VIEW {
                        continue;
                    }
                    let view = *views
                        .entry((premise.predicate, constants))
                        .or_insert_with_key(|(_, constants)| {
                            let argument = |(column, term): (usize, &Option<TermId>)| {
                                term.map_or(Argument::Fresh(column), Argument::Term)
                            };
                            let selection = Vec::from_iter(constants.iter().enumerate().map(argument));
                            let columns = selection.iter().copied().filter(|argument| argument.term().is_none());
                            let view = self.add_predicate(Kind::Aid, open.len());
                            let head = Atom::new(view, columns.collect());
                            self.add_clause(clause.with(head, vec![Atom::new(premise.predicate, selection)]));
                            view
                        });
                    clause.premises[place] = Atom::new(view, open);
                }
            }
            self.predicates[predicate].clauses = clauses;
        }
    }
}
