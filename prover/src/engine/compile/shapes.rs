//! Recognises the rules that have a special algorithm. Only the form of a rule counts, never a name or an order.

use hornlocal_spec::{SymbolId, Term, TermId, Terms};

use super::{Argument, Clause};

/// How a predicate's facts are kept closed, besides by joins. A `usize` is the number of a rule.
#[derive(Clone, Default)]
pub(crate) enum Shape {
    #[default]
    Plain,
    /// By `p(X, Z) :- p(X, Y), p(Y, Z)`.
    Transitive(usize),
    Equivalence(Equivalence),
    /// Of the facts that differ only in the last argument, one is kept.
    Choice,
}

#[derive(Clone)]
pub(crate) struct Equivalence {
    /// The predicate that pairs a term with each name that its class has had.
    pub(crate) labels: usize,
    pub(crate) reflexivity: usize,
    pub(crate) symmetry: usize,
    pub(crate) transitivity: usize,
    pub(crate) congruences: Vec<Congruence>,
}

/// A rule such as `f(X, Z) = f(Y, Z) :- X = Y`.
#[derive(Clone)]
pub(crate) struct Congruence {
    pub(crate) rule: usize,
    pub(crate) symbol: SymbolId,
    /// For each argument, whether the two sides need only be equivalent there. Otherwise they are the same term.
    pub(crate) is_loose: Vec<bool>,
}

enum Law {
    Reflexivity,
    Symmetry,
    Transitivity,
    Congruence(Congruence),
}

/// The shape of the predicate that `clauses` define. The clauses that the shape stands for are removed.
///
/// An equivalence relation gets the number `labels` for its labels.
pub(super) fn extract(store: &Terms, clauses: &mut Vec<Clause>, labels: usize) -> Shape {
    let laws = Vec::from_iter(clauses.iter().map(|clause| law(store, clause)));
    let (mut reflexivity, mut symmetry, mut transitivity, mut congruences) = (None, None, None, Vec::new());
    for (clause, law) in clauses.iter().zip(&laws) {
        match law {
            Some(Law::Reflexivity) => reflexivity = Some(clause.rule),
            Some(Law::Symmetry) => symmetry = Some(clause.rule),
            Some(Law::Transitivity) => transitivity = Some(clause.rule),
            Some(Law::Congruence(congruence)) => congruences.push(congruence.clone()),
            None => {}
        }
    }
    let mut laws = laws.iter();
    match (reflexivity, symmetry, transitivity) {
        (Some(reflexivity), Some(symmetry), Some(transitivity)) => {
            clauses.retain(|_| matches!(laws.next(), Some(None)));
            Shape::Equivalence(Equivalence {
                labels,
                reflexivity,
                symmetry,
                transitivity,
                congruences,
            })
        }
        (_, _, Some(transitivity)) => {
            clauses.retain(|_| !matches!(laws.next(), Some(Some(Law::Transitivity))));
            Shape::Transitive(transitivity)
        }
        _ => Shape::Plain,
    }
}

fn law(store: &Terms, clause: &Clause) -> Option<Law> {
    let is_variable = |term: TermId| store.functor(term).is_none();
    let [Argument::Term(left), Argument::Term(right)] = clause.head.arguments[..] else {
        return None;
    };
    let mut pairs = Vec::new();
    for premise in &clause.premises {
        let [Argument::Term(a), Argument::Term(b)] = premise.arguments[..] else {
            return None;
        };
        if premise.predicate != clause.head.predicate || !is_variable(a) || !is_variable(b) || a == b {
            return None;
        }
        pairs.push((a, b));
    }
    match (store.get(left), store.get(right), &pairs[..]) {
        (Term::Variable(_), Term::Variable(_), []) if left == right => Some(Law::Reflexivity),
        (Term::Variable(_), Term::Variable(_), &[pair]) if pair == (right, left) => Some(Law::Symmetry),
        (Term::Variable(_), Term::Variable(_), &[first, second]) if left != right => {
            let is_chain = |(x, y), (also_y, z)| x == left && y == also_y && z == right;
            (is_chain(first, second) || is_chain(second, first)).then_some(Law::Transitivity)
        }
        (Term::Apply(symbol, lefts), Term::Apply(other, rights), [_, ..]) if symbol == other => {
            let is_loose = Vec::from_iter(lefts.iter().zip(rights).map(|(a, b)| a != b));
            let loose = is_loose.iter().filter(|&&is_loose| is_loose).count();
            let mut arguments = [lefts, rights].concat();
            arguments.sort_unstable();
            arguments.dedup();
            let is_linear = arguments.len() == lefts.len() + loose && arguments.into_iter().all(is_variable);
            let is_related =
                |(&a, &b): (&TermId, &TermId)| a == b || pairs.contains(&(a, b)) || pairs.contains(&(b, a));
            (is_linear && pairs.len() == loose && lefts.iter().zip(rights).all(is_related)).then_some(Law::Congruence(
                Congruence {
                    rule: clause.rule,
                    symbol,
                    is_loose,
                },
            ))
        }
        _ => None,
    }
}
