//! What separates a table's cells.

use hornlocal_spec::{Diagnostic, Source, Span};

use super::cell::{SEPARATOR_LINE, trimmed};
use super::file_name::Format;

/// What a `.csv` file may use without saying so. The first is the default.
const SEPARATORS: [char; 3] = [',', ';', '\t'];
/// How many rows are looked at, to find a table's separator, its width and its header.
pub(super) const SAMPLE_ROWS: usize = 100;

#[derive(Clone, Copy)]
pub(super) struct Dialect {
    /// An ASCII character.
    pub(super) separator: char,
    /// Whether no character is special within a cell, not even a quote or a space.
    pub(super) is_verbatim: bool,
    /// The length of the `sep=` line, without its line end.
    pub(super) preamble: usize,
}

impl Dialect {
    pub(super) fn of(table: &Source, format: Format, arity: Option<usize>) -> Result<Self, Diagnostic> {
        let first_line = table.text().lines().next().unwrap_or_default();
        let (separator, preamble) = match (format, declared_separator(first_line)) {
            (Format::Csv | Format::Tsv, Some(separator)) => (separator, first_line.len()),
            (Format::Csv, None) => (sniff(table, arity)?, 0),
            (Format::Tsv | Format::Souffle, _) => ('\t', 0),
        };
        Ok(Self {
            separator,
            is_verbatim: format == Format::Souffle,
            preamble,
        })
    }

    pub(super) fn separator_name(self) -> String {
        name_of(self.separator)
    }

    /// A character of `cell` that would separate cells in another dialect.
    pub(super) fn other_separator(self, cell: &str) -> Option<char> {
        let mut others = SEPARATORS.into_iter().chain(['|']);
        others.find(|&other| other != self.separator && cell.contains(other))
    }

    /// What to do with a table whose cells are separated by `other`.
    pub(super) fn advice_on(self, other: char) -> String {
        let remedy = if self.is_verbatim {
            "rename the file to end in .csv".to_owned()
        } else {
            format!("put the line `{SEPARATOR_LINE}{other}` at the top of the file")
        };
        format!(
            "delete any title or note; if {} should separate the cells, {remedy}",
            name_of(other)
        )
    }
}

fn name_of(separator: char) -> String {
    match separator {
        ',' => "commas".into(),
        ';' => "semicolons".into(),
        '\t' => "tabs".into(),
        other => format!("`{other}`"),
    }
}

/// The `;` of Excel's `sep=;`, which may be in quotes or be followed by empty cells.
fn declared_separator(line: &str) -> Option<char> {
    let unquoted = line.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let mut rest = unquoted.unwrap_or(line).strip_prefix(SEPARATOR_LINE)?.chars();
    let is_possible = |c: &char| c.is_ascii_punctuation() || matches!(c, '\t' | ' ');
    let separator = rest.next().filter(is_possible)?;
    rest.all(|c| c == separator || c == ' ').then_some(separator)
}

/// How well a separator suits the first rows. The earlier field counts for more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    rows_of_the_right_width: usize,
    rows_that_have_it: usize,
}

/// Of the separators that at least half of the first rows have, the one that gives most of them the right width.
fn sniff(table: &Source, arity: Option<usize>) -> Result<char, Diagnostic> {
    let rows = outline(table.text());
    let mut candidates = Vec::from(SEPARATORS.map(|separator| (separator, fit(&rows, separator, arity))));
    candidates.retain(|(_, fit)| fit.rows_that_have_it * 2 >= rows.len().max(1));
    let best = candidates.iter().map(|&(_, fit)| fit).max();
    candidates.retain(|&(_, fit)| Some(fit) == best);
    match candidates[..] {
        [] => Ok(SEPARATORS[0]),
        [(one, fit), (other, _), ..] if fit.rows_that_have_it == rows.len() => {
            let message = format!(
                "the cells may be separated by {} or by {}",
                name_of(one),
                name_of(other)
            );
            let start = table.text().len() - table.text().trim_start().len();
            let end = start + table.text()[start..].lines().next().map_or(0, str::len);
            Err(Diagnostic::error(table, message)
                .label(Span { start, end }, "this row has both, as do those after it")
                .help(format!(
                    "put a line such as `{SEPARATOR_LINE}{one}` at the top of the file"
                )))
        }
        [(separator, _), ..] => Ok(separator),
    }
}

fn fit(rows: &[String], separator: char, arity: Option<usize>) -> Fit {
    let is_right = |row: &str, arity: usize| {
        let mut cells = row.split(separator);
        cells.nth(arity.saturating_sub(1)).is_some() && cells.all(|cell| trimmed(cell).is_empty())
    };
    let have_it = || rows.iter().filter(|row| row.contains(separator));
    Fit {
        rows_of_the_right_width: arity.map_or(0, |arity| have_it().filter(|row| is_right(row, arity)).count()),
        rows_that_have_it: have_it().count(),
    }
}

/// The first rows that are not empty, with nothing between the quotes of a cell.
fn outline(text: &str) -> Vec<String> {
    let (mut rows, mut row) = (Vec::new(), String::new());
    let mut is_quoted = false;
    for c in text.chars().chain(['\n']) {
        // The second quote of a doubled one opens the cell again.
        let may_open = || row.is_empty() || row.ends_with(SEPARATORS) || row.ends_with('"');
        match c {
            '"' if is_quoted => is_quoted = false,
            _ if is_quoted => {}
            '"' if may_open() => {
                is_quoted = true;
                row.push(c);
            }
            '"' => row.push('\''),
            '\n' if row.split(SEPARATORS).all(|cell| trimmed(cell).is_empty()) => row.clear(),
            '\n' => rows.push(std::mem::take(&mut row)),
            _ => row.push(c),
        }
        if rows.len() == SAMPLE_ROWS {
            break;
        }
    }
    rows
}
