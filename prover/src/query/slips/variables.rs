//! Variables that are misspelt, and constants that were meant as variables.

use std::collections::BTreeMap;

use hornlocal_spec::{Diagnostic, Symbol, SymbolId, SymbolKind, Term, TermId};
use rustc_hash::FxHashSet;

use super::likeness::distance;
use super::survey::{MOST, Survey, Written};
use super::symbol_set::SymbolSet;

/// Larger clauses were not written by hand, and are passed over.
const LARGEST: usize = 2_000;
/// The constants that a question is likely to mean as variables.
const ASKING: [&str; 8] = ["x", "y", "z", "who", "what", "which", "where", "whom"];

/// The variables and constants of a clause, each with the atoms that it occurs in, once for each time. The head is atom 0.
type Leaves = BTreeMap<TermId, Vec<usize>>;

pub(super) fn check(survey: &Survey<'_>) -> Vec<Diagnostic> {
    let asked = survey.problem.goals().iter().flat_map(|goal| &goal.atoms).copied();
    let in_questions = SymbolSet::in_atoms(survey.terms, asked);
    let clauses = Vec::from_iter(
        survey
            .written
            .iter()
            .filter_map(|clause| Some((clause, leaves(survey, clause)?))),
    );
    // A constant has a source if a head has it and does not merely pass it on.
    let is_source = |(_, atoms): &(&TermId, &Vec<usize>)| atoms[..] == [0];
    let sources = clauses.iter().flat_map(|(_, leaves)| leaves.iter().filter(is_source));
    let real = FxHashSet::from_iter(sources.filter_map(|(&term, _)| survey.terms.functor(term)));
    let warn = |(clause, leaves): &(&Written<'_>, Leaves)| match clause.head {
        Some(_) => {
            small_letters(survey, clause, leaves, &real, &in_questions).or_else(|| used_once(survey, clause, leaves))
        }
        None => asks_for_constant(survey, clause, leaves).or_else(|| used_once(survey, clause, leaves)),
    };
    clauses.iter().filter_map(warn).take(MOST).collect()
}

fn leaves(survey: &Survey<'_>, clause: &Written<'_>) -> Option<Leaves> {
    let (mut leaves, mut visited) = (Leaves::new(), 0);
    for (atom, number) in clause.atoms().zip(usize::from(clause.head.is_none())..) {
        let mut pending = survey.terms.arguments(atom).to_vec();
        while let Some(term) = pending.pop() {
            visited += 1;
            match survey.terms.arguments(term) {
                _ if visited > LARGEST => return None,
                [] => leaves.entry(term).or_default().push(number),
                arguments => pending.extend(arguments),
            }
        }
    }
    Some(leaves)
}

fn capitalised(name: &str) -> String {
    let mut letters = name.chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}

/// A letter, and perhaps a digit or the `s` of a list.
fn is_like_a_variable(name: &str) -> bool {
    let rest = name.trim_end_matches(|c: char| c.is_ascii_digit());
    rest.len() == 1 || matches!(rest, "xs" | "ys" | "zs")
}

fn as_constant(survey: &Survey<'_>, term: TermId) -> Option<SymbolId> {
    let is_word = |symbol: Symbol<'_>| symbol.kind == SymbolKind::Name && symbol.name.starts_with(char::is_lowercase);
    survey
        .terms
        .functor(term)
        .filter(|&id| is_word(survey.terms.symbol(id)))
}

/// The constants of a rule that stand where a variable would, and that no fact or question has.
fn small_letters(
    survey: &Survey<'_>,
    rule: &Written<'_>,
    leaves: &Leaves,
    real: &FxHashSet<SymbolId>,
    in_questions: &SymbolSet,
) -> Option<Diagnostic> {
    let variables = &rule.sentence.variables;
    let is_once = |name: &String| {
        let variable = variables.iter().position(|each| each == name);
        let term = variable.and_then(|number| survey.terms.find(Term::Variable(number as u32)));
        term.and_then(|term| leaves.get(&term))
            .is_some_and(|atoms| atoms.len() == 1)
    };
    let suspect = |(&term, atoms): (&TermId, &Vec<usize>)| {
        let id = as_constant(survey, term)?;
        let name = survey.terms.symbol(id).name;
        let is_foreign = !survey.in_facts.contains(id) && !in_questions.contains(id);
        let has_twin = variables.contains(&capitalised(name));
        let is_suspect = match atoms.len() {
            _ if has_twin && is_foreign && (is_once(&capitalised(name)) || !real.contains(&id)) => true,
            _ if !is_foreign || real.contains(&id) => false,
            // Where any term can be derived, the first letters are the usual constants.
            _ if rule.premises.is_empty() || survey.is_open(rule) => {
                atoms.len() > 1 && is_like_a_variable(name) && name >= "h"
            }
            1 => is_like_a_variable(name),
            _ => is_like_a_variable(name) || variables.is_empty() || atoms[0] == 0,
        };
        is_suspect.then_some((term, name))
    };
    let suspects = Vec::from_iter(leaves.iter().filter_map(suspect));
    let &(first, name) = suspects.first()?;
    let names = Vec::from_iter(suspects.iter().map(|(_, name)| format!("`{name}`"))).join(", ");
    let message = match suspects.len() {
        1 => format!("{names} is a constant, and not a variable"),
        _ => format!("{names} are constants, and not variables"),
    };
    let help = format!(
        "a variable starts with a capital: `{}`; if the constant is meant, write `'{name}'`",
        capitalised(name)
    );
    unquoted(rule, first).then(|| {
        rule.warn(message, first, "no fact and no question has this constant")
            .help(help)
    })
}

fn unquoted(clause: &Written<'_>, constant: TermId) -> bool {
    !clause.source.text()[clause.sentence.span_of(constant).start..].starts_with('\'')
}

fn asks_for_constant(survey: &Survey<'_>, question: &Written<'_>, leaves: &Leaves) -> Option<Diagnostic> {
    let is_suspect = |&(term, id): &(TermId, SymbolId)| {
        ASKING.contains(&survey.terms.symbol(id).name) && !survey.is_supplied(id) && unquoted(question, term)
    };
    let mut constants = leaves
        .keys()
        .filter_map(|&term| Some((term, as_constant(survey, term)?)));
    let (term, id) = constants.find(is_suspect).filter(|_| !survey.is_open(question))?;
    let name = survey.terms.symbol(id).name;
    let help = format!(
        "a variable starts with a capital: `{}`; if the constant is meant, write `'{name}'`",
        capitalised(name)
    );
    let message = format!("`{name}` is a constant, and not a variable");
    Some(
        question
            .warn(message, term, "no fact and no rule has this constant")
            .help(help),
    )
}

/// A variable that is used once, where another has a like name, or where a second one should have been the same.
fn used_once(survey: &Survey<'_>, clause: &Written<'_>, leaves: &Leaves) -> Option<Diagnostic> {
    let named = |(&term, atoms): (&TermId, &Vec<usize>)| match survey.terms.get(term) {
        Term::Variable(number) => Some((term, clause.sentence.variables[number as usize].as_str(), atoms.clone())),
        Term::Apply(..) => None,
    };
    let variables = Vec::from_iter(
        leaves
            .iter()
            .filter_map(named)
            .filter(|(_, name, _)| !name.starts_with('_')),
    );
    let parts = parts(leaves, clause.premises.len(), survey);
    for (term, name, atoms) in variables.iter().filter(|(_, _, atoms)| atoms.len() == 1) {
        let is_alike = |other: &str| distance(name, other).is_some() || squeezed(name) == squeezed(other);
        let is_other_end = |others: &[usize]| match (atoms[0], others) {
            _ if clause.head.is_none() => false,
            (0, &[other]) => other > 0 && survey.terms.arguments(clause.head.unwrap_or(*term)).contains(term),
            (own, &[other]) => other > 0 && parts[own] != parts[other],
            _ => false,
        };
        let others = || variables.iter().filter(|(other, ..)| other != term);
        let meant = others()
            .find(|(_, other, _)| is_alike(other))
            .or_else(|| others().find(|(.., it)| is_other_end(it)));
        if let Some((_, meant, _)) = meant {
            let message = format!("the variable `{name}` is used only once");
            let help = format!("should it and `{meant}` be the same? If any value will do, write `_{name}`");
            return Some(clause.warn(message, *term, "this matches anything").help(help));
        }
    }
    None
}

/// A name without its case, and with a letter that is struck twice written once.
fn squeezed(name: &str) -> Vec<char> {
    let mut letters = Vec::from_iter(name.to_lowercase().chars());
    if name.chars().skip(1).all(char::is_lowercase) {
        letters.dedup();
    }
    letters
}

/// For each atom, the lowest premise that it is joined with by variables. The head joins nothing.
fn parts(leaves: &Leaves, premises: usize, survey: &Survey<'_>) -> Vec<usize> {
    let mut parts = Vec::from_iter(0..=premises);
    for (_, atoms) in leaves.iter().filter(|(term, _)| survey.terms.functor(**term).is_none()) {
        let joined = Vec::from_iter(atoms.iter().filter(|&&atom| atom > 0).map(|&atom| parts[atom]));
        if let Some(&lowest) = joined.iter().min() {
            parts
                .iter_mut()
                .filter(|part| joined.contains(part))
                .for_each(|part| *part = lowest);
        }
    }
    parts
}
