//! Rows as the text of facts. Each fact is on the line of its row, so a diagnostic about it names the row.

use std::collections::BTreeMap;

use hornlocal_spec::{Diagnostic, Printer, Reader, Rule, Rules, Source, Symbol, Terms, limits};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cell::{Cell, is_formatted_number, push_name, trimmed};
use super::dialect::Dialect;
use super::rows::Row;

/// The one row of a predicate without arguments, as Soufflé has it.
pub(super) const NO_ARGUMENTS: &str = "()";

/// What is read as it stands, but may not be meant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Doubt {
    EmptyCell,
    Spaces,
    Quotes,
    LikeANumber,
    LikeATerm,
    RepeatedHeader,
}

impl Doubt {
    fn message(self) -> &'static str {
        match self {
            Self::EmptyCell => "has an empty cell, which is read as the name '' and equals every other empty cell",
            Self::Spaces => "has spaces around a cell, which in this format are part of its name",
            Self::Quotes => "has quotes around a cell, which in this format are part of its name",
            Self::LikeANumber => {
                "has a cell that looks like a number but is read as a name; numbers are written as 1200, -3 and 1.5"
            }
            Self::LikeATerm => "has a cell that looks like a term but is read as a name; a term goes in `backquotes`",
            Self::RepeatedHeader => "repeats the header, and is read as a fact",
        }
    }
}

pub(super) struct Facts<'a> {
    table: &'a Source,
    rules: &'a Rules,
    dialect: Dialect,
    /// The predicate's name, as a problem spells it.
    spelt: String,
    arity: usize,
    /// The names of the rules' function symbols that take arguments.
    functions: FxHashSet<&'a str>,
    /// How a problem spells each term that has been parsed.
    terms: FxHashMap<String, String>,
    text: String,
    /// The line that `text` has reached.
    line: usize,
    /// The first line for each doubt.
    doubts: BTreeMap<Doubt, usize>,
}

impl<'a> Facts<'a> {
    pub(super) fn new(table: &'a Source, rules: &'a Rules, dialect: Dialect, name: &str, arity: usize) -> Self {
        let mut spelt = String::new();
        push_name(&mut spelt, name);
        Self {
            table,
            rules,
            dialect,
            spelt,
            arity,
            functions: functions(rules),
            terms: FxHashMap::default(),
            text: String::with_capacity(table.text().len() * 2),
            line: 1,
            doubts: BTreeMap::new(),
        }
    }

    /// The predicate, as `name/arity`.
    pub(super) fn indicator(&self) -> String {
        format!("{}/{}", self.spelt, self.arity)
    }

    pub(super) fn doubt(&mut self, doubt: Doubt, row: &Row) {
        self.doubts.entry(doubt).or_insert(row.line);
    }

    pub(super) fn check_width(&self, row: &Row) -> Result<(), Diagnostic> {
        let fits = match self.arity {
            0 => row.fits(1) && row.cells().next() == Some(NO_ARGUMENTS),
            arity => row.fits(arity),
        };
        if fits { Ok(()) } else { Err(self.width_error(row)) }
    }

    fn width_error(&self, row: &Row) -> Diagnostic {
        let width = if row.width() > self.arity {
            row.filled_width()
        } else {
            row.width()
        };
        let cells = if width == 1 { "cell" } else { "cells" };
        let message = format!(
            "this row has {width} {cells}, and `{}` takes {}",
            self.indicator(),
            self.arity
        );
        let label = format!("its cells are separated by {}", self.dialect.separator_name());
        let other_separator = self.dialect.other_separator(row.cells().next().unwrap_or_default());
        let help = match self.arity {
            0 => format!("the row `{NO_ARGUMENTS}` says that it holds, and an empty table that it is not given"),
            2.. if let (1, Some(other)) = (width, other_separator) => self.dialect.advice_on(other),
            arity if width < arity => "give each row all its cells, and delete any title or note".into(),
            _ if self.dialect.is_verbatim => "in this format, a cell cannot hold a tab".into(),
            _ => "delete the other columns, or put a cell that holds the separator in double quotes".into(),
        };
        let error = Diagnostic::error(self.table, message);
        error.label(row.span(self.table), label).help(help)
    }

    pub(super) fn add(&mut self, row: &Row) -> Result<(), Diagnostic> {
        self.check_width(row)?;
        self.text.extend((self.line..row.line).map(|_| '\n'));
        self.line = row.line;
        self.text.push_str(&self.spelt);
        for (index, cell) in row.cells().take(self.arity).enumerate() {
            self.text.push_str(if index == 0 { "(" } else { ", " });
            self.add_cell(cell, row)?;
        }
        self.text.push_str(if self.arity == 0 { "." } else { ")." });
        if self.text.len() >= limits::FILE_BYTES {
            let message = format!("as facts, the table has more than {} bytes", limits::FILE_BYTES);
            return Err(Diagnostic::error(self.table, message));
        }
        Ok(())
    }

    fn add_cell(&mut self, text: &str, row: &Row) -> Result<(), Diagnostic> {
        let is_verbatim = self.dialect.is_verbatim;
        let read_cell = if is_verbatim { Cell::verbatim } else { Cell::marked };
        match read_cell(text) {
            Cell::Number(digits) => self.text.push_str(digits),
            Cell::Name(name) => {
                if let Some(doubt) = self.doubt_about(text) {
                    self.doubt(doubt, row);
                }
                push_name(&mut self.text, name);
            }
            Cell::Term(term) => {
                if !self.terms.contains_key(term) {
                    let spelt = parse(term, self.rules).map_err(|reason| self.term_error(term, &reason, row))?;
                    self.terms.insert(term.to_owned(), spelt);
                }
                self.text.push_str(&self.terms[term]);
            }
        }
        Ok(())
    }

    /// Why the text of a cell, which is read as a name, may be meant as something else.
    fn doubt_about(&self, text: &str) -> Option<Doubt> {
        let is_verbatim = self.dialect.is_verbatim;
        match text.as_bytes() {
            [] => Some(Doubt::EmptyCell),
            [b'"', .., b'"'] if is_verbatim => Some(Doubt::Quotes),
            _ if is_verbatim && trimmed(text).len() < text.len() => Some(Doubt::Spaces),
            _ if is_formatted_number(text) => Some(Doubt::LikeANumber),
            _ if !is_verbatim && self.is_like_a_term(text) => Some(Doubt::LikeATerm),
            _ => None,
        }
    }

    /// Whether `name` would be a term that the rules can take apart, if it were parsed.
    fn is_like_a_term(&self, name: &str) -> bool {
        let function = match name.as_bytes() {
            [b'[', _, .., b']'] => Some(Symbol::CONS.name),
            [.., b')'] => name.split('(').next(),
            _ => None,
        };
        function.is_some_and(|function| self.functions.contains(function))
    }

    fn term_error(&self, term: &str, reason: &str, row: &Row) -> Diagnostic {
        Diagnostic::error(self.table, format!("the cell `{term:.60}` is not a ground term"))
            .label(row.span(self.table), reason)
            .help("backquotes around a cell hold a term; to keep them as text, write a quoted name: `'`text`'`")
    }

    /// The text, and a warning for each kind of doubt.
    pub(super) fn finish(self) -> (Source, Vec<Diagnostic>) {
        let warning =
            |(doubt, line): (Doubt, usize)| Diagnostic::warning(self.table, format!("line {line} {}", doubt.message()));
        let warnings = self.doubts.into_iter().map(warning).collect();
        (Source::new(self.table.name(), self.text + "\n"), warnings)
    }
}

fn functions(rules: &Rules) -> FxHashSet<&str> {
    let terms = rules.terms();
    let atoms = rules.rules().iter().flat_map(Rule::atoms);
    let subterms = terms.subterms(atoms.flat_map(|atom| terms.arguments(atom)).copied());
    let functors = subterms.into_iter().filter_map(|term| terms.functor(term));
    functors
        .map(|id| terms.symbol(id))
        .filter(|symbol| symbol.arity > 0)
        .map(|symbol| symbol.name)
        .collect()
}

/// Reads one ground term, and prints it again. So no cell can close its fact and add a clause of its own.
fn parse(text: &str, rules: &Rules) -> Result<String, String> {
    const NOT_ONE_TERM: &str = "expected one term";
    let (source, mut terms) = (Source::new("", format!("cell({text}\n).")), Terms::default());
    let reason = |error: Diagnostic| error.message().to_owned();
    let mut reader = Reader::new(&source, rules.operators().clone()).map_err(reason)?;
    let sentence = reader.read(&mut terms).map_err(reason)?.ok_or(NOT_ONE_TERM)?;
    let is_all = source.text()[sentence.span.end..].trim_start_matches('.').is_empty();
    let [term] = terms
        .destructure(sentence.term, "cell")
        .filter(|_| is_all)
        .ok_or(NOT_ONE_TERM)?;
    match sentence.variables.first() {
        Some(name) => Err(format!("`{name}` is a variable")),
        None => Ok(Printer::new(&terms, rules.operators()).term(term)),
    }
}
