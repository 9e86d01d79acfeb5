//! Terms that look like sums, where nothing treats them as terms.

use std::cell::LazyCell;

use hornlocal_spec::{Diagnostic, SymbolId, SymbolKind, TermId};
use rustc_hash::FxHashSet;

use super::survey::{MOST, Survey, Written};
use super::symbol_set::SymbolSet;

const OPERATORS: [&str; 13] = [
    "+", "*", "-", "/", "//", "mod", "rem", "div", "**", "^", "<<", ">>", "\\",
];
/// The others are often meant as pairs, so they need a number beside them, or one in a question.
const SELDOM_PAIRS: usize = 2;

/// A warning for each operator that is built by a head and never taken apart, or the other way round, among numbers.
pub(super) fn check(survey: &Survey<'_>) -> Vec<Diagnostic> {
    let terms = survey.terms;
    let is_number = |term: &TermId| survey.symbol(*term).is_some_and(|it| it.kind == SymbolKind::Number);
    let has_number = |symbols: &SymbolSet| {
        symbols
            .members()
            .iter()
            .any(|&it| terms.symbol(it).kind == SymbolKind::Number)
    };
    let has_numbers = LazyCell::new(|| has_number(&survey.in_facts) || has_number(&survey.in_heads));
    let asked = survey.problem.goals().iter().flat_map(|goal| &goal.atoms);
    let is_number_asked = asked.flat_map(|&atom| terms.arguments(atom)).any(is_number);
    let looks_like_a_sum = |term: TermId, is_axiom: bool| {
        let (Some(symbol), &[left, right]) = (survey.symbol(term), terms.arguments(term)) else {
            return false;
        };
        let Some(rank) = OPERATORS.iter().position(|&name| name == symbol.name) else {
            return false;
        };
        let is_operand = |term: &TermId| is_number(term) || !terms.is_ground(*term);
        let has_number = [left, right].iter().any(is_number);
        let is_among_numbers = !is_axiom && *has_numbers && (rank < SELDOM_PAIRS || is_number_asked);
        [left, right].iter().all(is_operand) && (has_number || is_among_numbers)
    };
    // An operator that the facts have, or that a law has on both sides, is one of an algebra.
    let is_algebraic = |symbol: SymbolId| {
        let is_law = |rule: &&Written<'_>| rule.premises.is_empty() || !survey.inside(rule.head).iter().any(is_number);
        let holds_it = |&argument: &TermId| {
            terms
                .subterms([argument])
                .iter()
                .any(|&it| terms.functor(it) == Some(symbol))
        };
        let mut laws = survey.written.iter().filter(is_law).filter_map(|rule| rule.head);
        survey.in_facts.contains(symbol)
            || laws.any(|head| terms.arguments(head).iter().filter(|it| holds_it(it)).count() > 1)
    };

    let (mut seen, mut warnings) = (FxHashSet::default(), Vec::new());
    for rule in &survey.written {
        let in_head = survey.inside(rule.head).into_iter().map(|term| (term, true));
        let in_premises = survey
            .inside(rule.premises.iter().copied())
            .into_iter()
            .map(|term| (term, false));
        for (term, is_built) in in_head.chain(in_premises) {
            let Some(symbol) = terms.functor(term) else { continue };
            let has_counterpart = if is_built {
                survey.demanded.contains(symbol)
            } else {
                survey.is_supplied(symbol)
            };
            let is_suspect = !has_counterpart && looks_like_a_sum(term, rule.premises.is_empty() && !is_number_asked);
            if is_suspect && warnings.len() < MOST && seen.insert(symbol) && !is_algebraic(symbol) {
                let shown = survey.printer().names(&rule.sentence.variables).term(term);
                let message = format!("there is no arithmetic here: `{shown}` is a term, and is never worked out");
                let help = "give the results as facts, such as `next(0, 1).`, or count with terms such as `s(s(0))`; \
                            if a term is meant, give it a name such as `plus(X, Y)`";
                warnings.push(rule.warn(message, term, "this is not equal to any number").help(help));
            }
        }
    }
    warnings
}
