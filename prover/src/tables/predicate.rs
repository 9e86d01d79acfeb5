//! Which predicate a table is for.

use std::collections::BTreeSet;

use hornlocal_spec::{Diagnostic, Rule, Rules, Source, Symbol, limits};

use super::file_name::FileName;
use super::rows::Row;

/// The parser takes a clause of one of these for something other than a fact.
const NOT_PREDICATES: [&str; 3] = [":-", "?-", "end_of_file"];

/// What is known of a table's predicate before its rows are seen.
pub(super) struct Expected {
    pub(super) name: String,
    /// The one that the file's name gives, or else those that the name has in the rules.
    arities: BTreeSet<usize>,
}

impl Expected {
    pub(super) fn new(file: &FileName, rules: &Rules) -> Self {
        let terms = rules.terms();
        let atoms = rules.rules().iter().flat_map(Rule::atoms);
        let mut ids = BTreeSet::from_iter(atoms.filter_map(|atom| terms.functor(atom)));
        ids.extend(rules.input().unwrap_or_default());
        let known = Vec::from_iter(ids.into_iter().map(|id| terms.symbol(id)));

        let name = name_in_rules(file, &known).unwrap_or(&file.predicate).to_owned();
        let arities = match file.arity {
            Some(arity) => BTreeSet::from([arity]),
            None => BTreeSet::from_iter(known.iter().filter(|each| each.name == name).map(|each| each.arity)),
        };
        Self { name, arities }
    }

    /// The arity, if there is no choice.
    pub(super) fn arity(&self) -> Option<usize> {
        self.arities.first().copied().filter(|_| self.arities.len() == 1)
    }

    /// The arity, given the first rows of `table`. There is at least one.
    pub(super) fn settle(&self, sample: &[Row], table: &Source) -> Result<usize, Diagnostic> {
        let (name, arity) = (&self.name, self.arity().unwrap_or_else(|| usual_width(sample)));
        let error = |message| Diagnostic::error(table, message).label(sample[0].span(table), "the first row");
        if NOT_PREDICATES.contains(&name.as_str()) {
            return Err(error(format!("`{name}` cannot be a predicate")).help("rename the file"));
        }
        if arity > limits::ARITY {
            let most = limits::ARITY;
            return Err(error(format!("`{name}/{arity}` has more than {most} arguments")));
        }
        if !self.arities.is_empty() && !self.arities.contains(&arity) {
            let choices = Vec::from_iter(self.arities.iter().map(|each| format!("`{name}/{each}`"))).join(", ");
            let help = format!("if the last columns are empty, give the arity in the file's name: {name}.ARITY.csv");
            let message = format!("the table is {arity} wide, and the rules have {choices}");
            return Err(error(message).help(help));
        }
        Ok(arity)
    }
}

/// The one name of the rules that a file means although its case differs, as `Edge.csv` means `edge`.
fn name_in_rules<'a>(file: &FileName, known: &[Symbol<'a>]) -> Option<&'a str> {
    let lower_case = file.predicate.to_lowercase();
    let names = known.iter().map(|symbol| symbol.name);
    let alike = BTreeSet::from_iter(names.filter(|name| name.to_lowercase() == lower_case));
    alike.first().copied().filter(|_| alike.len() == 1 && !file.is_exact)
}

/// The width that most rows have, the earliest if several do, without the columns at the end that are empty in all.
fn usual_width(sample: &[Row]) -> usize {
    let frequency = |width: &usize| sample.iter().filter(|row| row.width() == *width).count();
    let commonest = sample.iter().rev().map(Row::width).max_by_key(frequency);
    let widest_filled = sample.iter().map(Row::filled_width).max();
    commonest.min(widest_filled).unwrap_or(0)
}
