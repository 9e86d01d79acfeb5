//! Splits a long body by eliminating one variable at a time, as far as that lowers the exponent.
//!
//! `e(X, Z) :- e(X, Y), plus(Y, W), t(W, Z)` has n⁴ instances. With `a(X, W) :- e(X, Y), plus(Y, W)` it has n³.

use hornlocal_spec::Terms;

use super::{Bags, Clause};

/// The pieces of a clause, ending with the one that has its head. Piece `i` defines the predicate `first_new + i`.
///
/// `is_given` marks the predicates that no rule can make large. Of two splits, the one that joins those is taken.
pub(super) fn split(store: &Terms, clause: Clause, first_new: usize, is_given: &[bool]) -> Vec<Clause> {
    let mut pieces = Vec::new();
    let mut best = (exponent(store, &clause), 0, clause.clone());
    let (mut rest, mut widest) = (clause, 0);
    while let Some((piece, others)) = eliminate(store, &rest, first_new + pieces.len(), is_given) {
        rest = others;
        widest = widest.max(exponent(store, &piece));
        if widest >= best.0 {
            break;
        }
        pieces.push(piece);
        let total = widest.max(exponent(store, &rest));
        if total < best.0 {
            best = (total, pieces.len(), rest.clone());
        }
    }
    pieces.truncate(best.1);
    pieces.push(best.2);
    pieces
}

/// An estimate of the exponent of the clause's plans.
fn exponent(store: &Terms, clause: &Clause) -> usize {
    let slots = clause.slots(store);
    let arities = clause.premises.iter().map(|premise| premise.arguments.len());
    arities.fold(slots.cover(vec![true; slots.len()], |_| true), usize::max)
}

/// Takes the premises of the cheapest variable that the head lacks out of a clause, into one for `predicate`.
fn eliminate(store: &Terms, clause: &Clause, predicate: usize, is_given: &[bool]) -> Option<(Clause, Clause)> {
    let bags = Bags::new(store, clause);
    let cheapest = bags.all().min_by_key(|bag| {
        let predicates = bag.premises.iter().map(|&premise| clause.premises[premise].predicate);
        let derived = predicates.filter(|&each| is_given.get(each) != Some(&true));
        (bags.cover(bag), bags.kept(bag).count(), derived.count())
    })?;
    Some(bags.take_out(cheapest, predicate))
}
