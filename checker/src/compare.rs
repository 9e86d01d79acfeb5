//! Whether a certificate is about the user's files. Clauses are compared as sets, in canonical form.
//!
//! This is step 14 of the soundness argument in `docs/trust.md`. The kernel sees only what the certificate embeds.

use hashbrown::{HashMap, HashSet};
use hornlocal_spec::{Diagnostic, Printer, Problem, Rule, Rules, Symbol, SymbolId, TermId, Terms};

use crate::report::TERM_WIDTH;

/// A clause's head and then its premises, in the store of the user's file. Its variables are numbered by first
/// occurrence, so their names do not matter.
type Form = Vec<TermId>;

/// Finds each of the `proved` rules among the `written` ones, which must hold no others.
pub(crate) fn rules<'a>(proved: &Rules, written: &'a Rules) -> Result<Vec<&'a Rule>, Diagnostic> {
    let mut terms = written.terms().clone();
    let copies = terms.import(proved.terms());
    let proved_form = |rule: &Rule| -> Form { rule.atoms().map(|atom| copies[atom.index()]).collect() };
    let written_form = |rule: &Rule| -> Form { rule.atoms().collect() };

    let proved_forms: HashSet<Form> = proved.rules().iter().map(proved_form).collect();
    let mut written_by_form = HashMap::new();
    for rule in written.rules() {
        written_by_form.insert(written_form(rule), rule);
    }

    let is_new = |rule: &&Rule| !proved_forms.contains(&written_form(rule));
    let is_gone = |rule: &&Rule| !written_by_form.contains_key(&proved_form(rule));
    let new = written.rules().iter().find(is_new);
    let gone = proved.rules().iter().find(is_gone);
    if new.is_none() && gone.is_none() {
        let as_written = |rule| written_by_form[&proved_form(rule)];
        return Ok(proved.rules().iter().map(as_written).collect());
    }

    let message = "the certificate is stale: the rules have changed since the proof";
    let mut error = Diagnostic::error(written.source(), message);
    if let Some(rule) = new {
        error = error.label(rule.sentence.span, "the proof does not cover this clause");
    }
    if let Some(rule) = gone {
        let clause = proved.show(rule);
        error = error.note(format!(
            "the proof has a clause that the file lacks: {clause:.TERM_WIDTH$}"
        ));
    }
    Err(error.help("make a new certificate with `hornlocal prove`, or for answers with `hornlocal query -o`"))
}

/// Requires the same `input` declaration, or none in both. A lemma may be false once another predicate takes facts.
pub(crate) fn input(proved: &Rules, written: &Rules) -> Result<(), Diagnostic> {
    let difference = match (proved.input(), written.input()) {
        (None, None) => return Ok(()),
        (Some(_), None) => "the certificate declares `input`, and the file does not".to_owned(),
        (None, Some(_)) => "the file declares `input`, and the certificate does not".to_owned(),
        (Some(_), Some(_)) => {
            if let Some(predicate) = input_only_of(written, proved) {
                format!("only in the file does {predicate} take facts")
            } else if let Some(predicate) = input_only_of(proved, written) {
                format!("only in the certificate does {predicate} take facts")
            } else {
                return Ok(());
            }
        }
    };
    let message = "the certificate is stale: the `input` declaration has changed since the proof";
    let help = "make a new certificate with the command that made this one: `hornlocal prove`, `repair` or `query -o`";
    Err(Diagnostic::error(written.source(), message).note(difference).help(help))
}

/// An input predicate of `rules` that the `others` do not list.
fn input_only_of(rules: &Rules, others: &Rules) -> Option<String> {
    let symbol_of_other = |&id: &SymbolId| others.terms().symbol(id);
    let listed: HashSet<Symbol<'_>> = others.input()?.iter().map(symbol_of_other).collect();
    let is_missing = |&&id: &&SymbolId| !listed.contains(&rules.terms().symbol(id));
    let missing = *rules.input()?.iter().find(is_missing)?;
    Some(Printer::new(rules.terms(), rules.operators()).indicator(missing))
}

/// A fact or a question of a problem.
#[derive(PartialEq, Eq, Hash)]
struct Item {
    kind: &'static str,
    atom: TermId,
}

/// Requires the same facts and the same questions.
pub(crate) fn problems(proved: Option<&Problem>, written: &Problem, rules: &Rules) -> Result<(), Diagnostic> {
    if !written.is_whole() {
        let error = Diagnostic::error(written.source(), "this problem may have been read only in part");
        return Err(error.help("read it with `Problem::parse`"));
    }
    let error = |message| {
        Diagnostic::error(written.source(), message)
            .help("make one with `hornlocal query -o CERT`, and name it with --cert")
    };
    let Some(proved) = proved else {
        return Err(error("the certificate does not answer any problem"));
    };
    let written_items = items(written);
    let mut proved_items = items(proved);
    // Two readings of one text number their terms alike, and need no translation.
    if proved_items == written_items && has_same_ids(proved.terms(), written.terms()) {
        return Ok(());
    }
    let mut terms = written.terms().clone();
    let copies = terms.import(proved.terms());
    for item in &mut proved_items {
        item.atom = copies[item.atom.index()];
    }

    let stale = |owner: &str, item: &Item| {
        let atom = Printer::new(&terms, rules.operators())
            .limit(TERM_WIDTH)
            .term(item.atom);
        let note = format!("only {owner} has the {} {atom}", item.kind);
        error("the certificate is stale: it answers another problem").note(note)
    };
    if let Some(item) = first_not_in(&written_items, &proved_items) {
        return Err(stale("the file", item));
    }
    if let Some(item) = first_not_in(&proved_items, &written_items) {
        return Err(stale("the certificate", item));
    }
    Ok(())
}

/// Whether each id stands for the same term in both stores.
fn has_same_ids(first: &Terms, second: &Terms) -> bool {
    let is_same = |id| {
        let first_symbol = first.functor(id).map(|symbol| first.symbol(symbol));
        let second_symbol = second.functor(id).map(|symbol| second.symbol(symbol));
        first_symbol == second_symbol && first.get(id) == second.get(id)
    };
    first.ids().len() == second.ids().len() && first.ids().all(is_same)
}

/// Whether the two problems have a fact or a question in common.
pub(crate) fn overlap(proved: &Problem, written: &Problem) -> bool {
    let copies = written.terms().clone().import(proved.terms());
    let atoms: HashSet<TermId> = items(written).iter().map(|item| item.atom).collect();
    items(proved)
        .iter()
        .any(|item| atoms.contains(&copies[item.atom.index()]))
}

/// Whether the `proved` problem has each fact and each question of the `written` one.
pub(crate) fn is_part_of(written: &Problem, proved: &Problem) -> bool {
    let copies = proved.terms().clone().import(written.terms());
    let mut written_items = items(written);
    for item in &mut written_items {
        item.atom = copies[item.atom.index()];
    }
    first_not_in(&written_items, &items(proved)).is_none()
}

fn items(problem: &Problem) -> Vec<Item> {
    let mut items = Vec::new();
    for &atom in problem.facts() {
        items.push(Item { kind: "fact", atom });
    }
    for (question, goal) in problem.questions().iter().zip(problem.goals()) {
        let kind = match goal.expected {
            Some(true) => "assertion",
            Some(false) => "negative assertion",
            // The first edition takes `true` for a predicate.
            None if goal.atoms.is_empty() => "empty question",
            None => "question",
        };
        let atom = question.term;
        items.push(Item { kind, atom });
    }
    items
}

fn first_not_in<'a>(items: &'a [Item], others: &[Item]) -> Option<&'a Item> {
    let others: HashSet<&Item> = others.iter().collect();
    items.iter().find(|item| !others.contains(item))
}
