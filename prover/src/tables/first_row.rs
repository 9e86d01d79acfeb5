//! Whether a table starts with a header.
//!
//! No test can tell `from,to` from a fact. So a row is dropped only if the user says so, and is never taken for a fact
//! without a word unless the user or the format says so. The signs here only choose how loud that word is.

use hornlocal_spec::{Diagnostic, Rules, Source};

use super::cell::is_number;
use super::rows::Row;

/// Words that often name a column.
const COLUMN_NAMES: &str = "id key name label title type kind value date from to src dst source target destination \
    start end left right head tail first second parent child ancestor descendant node edge subject predicate object \
    user group role member owner resource permission person employee manager col column field";
/// How many rows below it must differ from a row in one way, for that to be a sign of a header.
const FEWEST_ROWS: usize = 3;
const FLAGS: &str = "give --header if it names the columns, or --no-header if it is a fact";

/// What the first row of a table is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FirstRow {
    /// It is an error if the row looks like a header or a title. Otherwise it is a fact, with a warning.
    /// A `.facts` file has no header, so there this is [`PresumedFact`](Self::PresumedFact).
    #[default]
    Unknown,
    /// A fact, with a warning if it looks like a header or a title.
    PresumedFact,
    /// The names of the columns, which are not read.
    Header,
    /// A fact like the other rows.
    Fact,
}

/// The first rows of a table. There is at least one.
pub(super) struct Top<'a> {
    pub(super) table: &'a Source,
    pub(super) rules: &'a Rules,
    pub(super) rows: &'a [Row],
    pub(super) arity: usize,
}

impl Top<'_> {
    /// The warning that the first row is read as a fact, where the user has not said what it is.
    pub(super) fn unknown(&self) -> Result<Diagnostic, Diagnostic> {
        if let Some(sign) = self.sign_of_title() {
            let error = self.error("the first row looks like a title", sign);
            return Err(error.help("delete a title; if the row is a fact, give --no-header"));
        }
        if let Some(sign) = self.sign_of_header(self.rows) {
            return Err(self.error("the first row looks like a header", sign).help(FLAGS));
        }
        Ok(self.warning(0, &format!("is read as a fact; {FLAGS}")))
    }

    /// The same where no header is expected, and only if there is a sign of one or of a title.
    pub(super) fn presumed_fact(&self) -> Option<Diagnostic> {
        let sign = self.sign_of_title().or_else(|| self.sign_of_header(self.rows))?;
        let advice = "delete a title, and name a table that has a header in --header=TABLE,...";
        Some(self.warning(0, &format!("is read as a fact, although {sign}; {advice}")))
    }

    /// Refuses a title in the place of the header. Warns if the first row may be a fact, or the second the header.
    pub(super) fn header(&self) -> Result<Option<Diagnostic>, Diagnostic> {
        let (header, below) = (&self.rows[0], &self.rows[1..]);
        if self.cells(header).any(str::is_empty) {
            let error = self.error("the header does not name every column", "this has an empty cell");
            return Err(error.help("delete any title above the header, and give each column a name"));
        }
        if self.cells(header).all(|cell| is_number(cell) || occurs_in(below, cell)) {
            let advice = "--header=TABLE,... names the tables that have one";
            let doubt = format!("is left out as the header, but looks like a fact; {advice}");
            return Ok(Some(self.warning(0, &doubt)));
        }
        let Some(second) = below.first() else { return Ok(None) };
        // With one column, a title is as wide as a header.
        let is_like_a_title = self.arity == 1 && (second.line > header.line + 1 || has_sole_phrase(header, below));
        let sign = self.sign_of_header(below);
        let sign = sign.or(is_like_a_title.then_some("the row above it looks like a title"));
        let doubt = |sign| format!("is read as a fact, although {sign}; delete any title above the header");
        Ok(sign.map(|sign| self.warning(1, &doubt(sign))))
    }

    fn cells<'r>(&self, row: &'r Row) -> impl Iterator<Item = &'r str> + use<'r> {
        row.cells().take(self.arity)
    }

    fn sign_of_title(&self) -> Option<&'static str> {
        let filled = |row: &Row| row.cells().filter(|cell| !cell.is_empty()).count();
        let stands_alone = filled(&self.rows[0]) == 1 && self.rows.get(1).is_some_and(|next| filled(next) > 1);
        stands_alone.then_some("it has just one cell that is not empty")
    }

    /// What sets the first of `rows` apart from the others, as a header would be.
    fn sign_of_header(&self, rows: &[Row]) -> Option<&'static str> {
        let (first, below) = rows.split_first()?;
        if self.cells(first).any(|cell| is_number(cell) || occurs_in(below, cell)) {
            return None;
        }
        if self.cells(first).all(|cell| self.names_a_column(cell)) {
            return Some("its cells are usual names of columns");
        }
        if below.len() < FEWEST_ROWS {
            return None;
        }
        let has_only_numbers = |column| below.iter().all(|row| row.cells().nth(column).is_some_and(is_number));
        if (0..self.arity).any(has_only_numbers) {
            return Some("it has text above a column of numbers");
        }
        let has_capital = |cell: &str| cell.starts_with(char::is_uppercase);
        let is_alone = self.cells(first).all(has_capital) && !below.iter().flat_map(Row::cells).any(has_capital);
        is_alone.then_some("only its cells start with capitals")
    }

    /// Whether `cell` is a usual name of a column, or the name of a variable of the rules that is a word.
    fn names_a_column(&self, cell: &str) -> bool {
        const SHORTEST_WORD: usize = 3;
        let word = cell.trim_end_matches(|c: char| c.is_ascii_digit() || matches!(c, '_' | ' '));
        let word = word.strip_suffix("_id").or(word.strip_suffix(" ID")).unwrap_or(word);
        // `node1` above `node2` is a fact.
        let has_this_stem = |row: &Row| row.cells().any(|other| other != cell && other.starts_with(word));
        let is_numbered = word != cell && self.rows.iter().skip(1).any(has_this_stem);

        let variables = self.rules.rules().iter().flat_map(|rule| &rule.sentence.variables);
        let variables = variables.map(String::as_str).filter(|name| name.len() >= SHORTEST_WORD);
        let mut names = COLUMN_NAMES.split(' ').chain(variables);
        !is_numbered && names.any(|name| name.eq_ignore_ascii_case(word))
    }

    fn error(&self, message: &str, label: &str) -> Diagnostic {
        Diagnostic::error(self.table, message).label(self.rows[0].span(self.table), label)
    }

    /// A warning of one line about the row with this `index`.
    fn warning(&self, index: usize, doubt: &str) -> Diagnostic {
        const MOST_SHOWN: usize = 60;
        let row = &self.rows[index];
        let cells = Vec::from_iter(self.cells(row)).join(", ");
        let more = if cells.chars().count() > MOST_SHOWN { "…" } else { "" };
        Diagnostic::warning(
            self.table,
            format!("line {} ({cells:.MOST_SHOWN$}{more}) {doubt}", row.line),
        )
    }
}

fn occurs_in(rows: &[Row], cell: &str) -> bool {
    rows.iter().flat_map(Row::cells).any(|other| other == cell)
}

/// Whether only the `header` has several words in a cell.
fn has_sole_phrase(header: &Row, below: &[Row]) -> bool {
    let has_phrase = |row: &Row| row.cells().any(|cell| cell.contains(' '));
    has_phrase(header) && !below.iter().any(has_phrase)
}
