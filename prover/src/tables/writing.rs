//! A closure as CSV files.

use std::collections::BTreeMap;

use hornlocal_spec::{Printer, Symbol, SymbolId, Terms};

use super::facts::NO_ARGUMENTS;
use super::{cell, file_name};
use crate::engine::Closure;

/// A cell with one of these is quoted. A semicolon could be taken for the separator, by a spreadsheet or by us.
const NEED_QUOTES: [char; 4] = [',', ';', '"', '\n'];

/// The text of a CSV file for each predicate, under the file's name. They have no header, and [read](super::read) back as
/// the closure's facts.
pub fn write(closure: &Closure<'_>) -> BTreeMap<String, String> {
    let (terms, operators) = closure.notation();
    let printer = Printer::new(terms, operators);
    let predicates = Vec::from_iter(closure.predicates().into_values());
    let mut tables = BTreeMap::from_iter(predicates.iter().map(|&predicate| (predicate, String::new())));

    // No cell is empty, so an empty one has not been needed yet.
    let mut cells = vec![String::new(); terms.ids().len()];
    for (predicate, arguments) in closure.facts() {
        let table = tables.entry(predicate).or_default();
        if arguments.is_empty() {
            table.push_str(NO_ARGUMENTS);
        }
        for (index, term) in arguments.into_iter().enumerate() {
            let cell = &mut cells[term.index()];
            if cell.is_empty() {
                *cell = quoted(cell::of_term(term, terms, printer));
            }
            table.push_str(if index == 0 { "" } else { "," });
            table.push_str(cell);
        }
        table.push('\n');
    }

    let mut names = file_names(&predicates, terms);
    let named = |(predicate, table)| Some((names.remove(&predicate)?, table));
    tables.into_iter().filter_map(named).collect()
}

fn quoted(cell: String) -> String {
    if cell.contains(NEED_QUOTES) {
        format!("\"{}\"", cell.replace('"', "\"\""))
    } else {
        cell
    }
}

fn file_names(predicates: &[SymbolId], terms: &Terms) -> BTreeMap<SymbolId, String> {
    let caseless = |predicate| terms.symbol(predicate).name.to_lowercase();
    let mut groups = BTreeMap::<String, Vec<Symbol<'_>>>::new();
    for &predicate in predicates {
        groups
            .entry(caseless(predicate))
            .or_default()
            .push(terms.symbol(predicate));
    }
    let name = |&predicate: &SymbolId| {
        let symbol = terms.symbol(predicate);
        let mut namesakes = groups[&caseless(predicate)].clone();
        namesakes.retain(|&other| other != symbol);
        (predicate, file_name::of_predicate(symbol, &namesakes))
    };
    predicates.iter().map(name).collect()
}
