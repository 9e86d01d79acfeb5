//! Constants and function symbols that are almost, but not quite, those of the facts.

use hornlocal_spec::{Diagnostic, Span, Symbol, SymbolId, SymbolKind, Term, TermId};
use rustc_hash::FxHashSet;

use super::likeness::nearest;
use super::survey::{MOST, Survey};
use crate::model::Rows;

/// Among more names than this, some are alike by chance.
const MOST_COMPARED: usize = 5_000;

const KINDS: [(SymbolKind, &str); 3] = [
    (SymbolKind::Name, "name"),
    (SymbolKind::Text, "string"),
    (SymbolKind::Number, "number"),
];

pub(super) fn check(survey: &Survey<'_>) -> Vec<Diagnostic> {
    let (terms, mut seen, mut warnings) = (survey.terms, FxHashSet::default(), Vec::new());
    for clause in &survey.written {
        for term in survey.inside(clause.premises.iter().copied()) {
            let Some(id) = terms.functor(term).filter(|&id| !survey.is_supplied(id)) else {
                continue;
            };
            if seen.len() >= MOST || !seen.insert(id) {
                continue;
            }
            let label = "no fact and no head has this";
            if let Some(twin) = twins(survey, id).find(|&twin| survey.is_supplied(twin)) {
                seen.insert(twin);
                warnings.push(clause.warn(two_kinds(survey, id, twin), term, label).help(SAME_WAY));
            } else if let Some(meant) = misspelt(survey, id) {
                let message = format!("nothing supplies `{}`", show(survey, id));
                warnings.push(
                    clause
                        .warn(message, term, label)
                        .help(format!("did you mean `{}`?", show(survey, meant))),
                );
            }
        }
    }
    warnings.extend(mixed_facts(survey, &seen));
    warnings
}

const SAME_WAY: &str = "write it in the same way everywhere; single quotes make a name, and double quotes a string";

fn constant(survey: &Survey<'_>, id: SymbolId) -> Option<TermId> {
    survey.terms.find(Term::Apply(id, &[]))
}

fn show(survey: &Survey<'_>, id: SymbolId) -> String {
    match constant(survey, id) {
        Some(term) => survey.printer().term(term),
        None => survey.printer().indicator(id),
    }
}

/// The constants that are spelt as this one is, but are of another kind.
fn twins(survey: &Survey<'_>, id: SymbolId) -> impl Iterator<Item = SymbolId> {
    let symbol = survey.terms.symbol(id);
    let others = KINDS
        .into_iter()
        .filter(move |&(kind, _)| kind != symbol.kind && symbol.arity == 0);
    others.filter_map(move |(kind, _)| survey.terms.find_symbol(Symbol { kind, ..symbol }))
}

fn two_kinds(survey: &Survey<'_>, one: SymbolId, other: SymbolId) -> String {
    let describe = |id| {
        let word = KINDS.iter().find(|(kind, _)| *kind == survey.terms.symbol(id).kind);
        format!(
            "the {} `{}`",
            word.map_or("constant", |(_, word)| word),
            show(survey, id)
        )
    };
    format!("{} and {} are different constants", describe(one), describe(other))
}

/// A constant and a function symbol of the same name are common, so only functions are taken to have another arity.
fn misspelt(survey: &Survey<'_>, id: SymbolId) -> Option<SymbolId> {
    let symbol = survey.terms.symbol(id);
    let in_facts = Some(survey.in_facts.members()).filter(|symbols| symbols.len() <= MOST_COMPARED);
    let supplied = in_facts
        .into_iter()
        .flatten()
        .chain(survey.in_heads.members())
        .map(|&other| (other, survey.terms.symbol(other)));
    nearest(
        symbol,
        supplied.filter(|(_, other)| (other.arity == 0) == (symbol.arity == 0)),
    )
}

/// Strings of the facts that are names elsewhere. A fact that has both shows that they are meant to differ.
fn mixed_facts(survey: &Survey<'_>, seen: &FxHashSet<SymbolId>) -> Vec<Diagnostic> {
    let (terms, source) = (survey.terms, survey.problem.source());
    let is_string = |id: &SymbolId| terms.symbol(*id).kind == SymbolKind::Text && !seen.contains(id);
    let strings = survey.in_facts.members().iter().copied().filter(is_string);
    let mut pairs =
        Vec::from_iter(strings.filter_map(|id| Some((id, twins(survey, id).find(|&it| survey.is_supplied(it))?))));
    pairs.sort_unstable();
    pairs.truncate(MOST);
    let warn = |(string, twin): (SymbolId, SymbolId)| {
        let both = [constant(survey, string)?, constant(survey, twin)?];
        let has_both = |row: &[TermId]| both.iter().all(|each| row.contains(each));
        let written = show(survey, string);
        let start = source
            .text()
            .find(&written)
            .filter(|_| !survey.facts.tables.iter().flat_map(Rows::iter).any(has_both))?;
        let span = Span {
            start,
            end: start + written.len(),
        };
        let warning = Diagnostic::warning(source, two_kinds(survey, string, twin));
        Some(warning.label(span, "this is never equal to the other").help(SAME_WAY))
    };
    pairs.into_iter().filter_map(warn).collect()
}
