//! A table's text as rows of cells.

use csv::{ReaderBuilder, StringRecord};
use hornlocal_spec::{Diagnostic, Source, Span};

use super::cell::trimmed;
use super::dialect::Dialect;

const QUOTE: char = '"';

/// A row with at least one cell that is not empty.
#[derive(Clone, Default)]
pub(super) struct Row {
    record: StringRecord,
    is_verbatim: bool,
    /// The offset at which it starts.
    start: usize,
    /// The line on which it starts, from 1.
    pub(super) line: usize,
}

impl Row {
    pub(super) fn cells(&self) -> impl DoubleEndedIterator<Item = &str> {
        let cells = self.record.iter();
        cells.map(|cell| if self.is_verbatim { cell } else { trimmed(cell) })
    }

    pub(super) fn width(&self) -> usize {
        self.record.len()
    }

    /// Its width without the empty cells at the end.
    pub(super) fn filled_width(&self) -> usize {
        let is_empty = |cell: &&str| trimmed(cell).is_empty();
        self.width() - self.record.iter().rev().take_while(is_empty).count()
    }

    /// Whether it has `arity` cells, and after them only empty ones.
    pub(super) fn fits(&self, arity: usize) -> bool {
        self.width() == arity || (self.width() > arity && self.filled_width() <= arity)
    }

    /// Its first line.
    pub(super) fn span(&self, table: &Source) -> Span {
        let length = table.text()[self.start..].lines().next().map_or(0, str::len);
        Span {
            start: self.start,
            end: self.start + length,
        }
    }
}

pub(super) struct Rows<'a> {
    table: &'a Source,
    dialect: Dialect,
    reader: csv::Reader<&'a [u8]>,
    has_quotes: bool,
}

impl<'a> Rows<'a> {
    pub(super) fn new(table: &'a Source, dialect: Dialect) -> Self {
        let text = &table.text()[dialect.preamble..];
        let mut builder = ReaderBuilder::new();
        builder.has_headers(false).flexible(true);
        builder.delimiter(dialect.separator as u8).quoting(!dialect.is_verbatim);
        Self {
            table,
            dialect,
            reader: builder.from_reader(text.as_bytes()),
            has_quotes: !dialect.is_verbatim && text.contains(QUOTE),
        }
    }

    /// Puts the next row that is not empty into `row`, and says whether there is one.
    pub(super) fn read(&mut self, row: &mut Row) -> Result<bool, Diagnostic> {
        loop {
            let (start, line) = (self.offset(), self.reader.position().line() as usize);
            let read = self.reader.read_record(&mut row.record);
            if !read.map_err(|error| Diagnostic::error(self.table, error.to_string()))? {
                return Ok(false);
            }
            // The reader passes over empty lines on its way to a record.
            let text = self.table.text();
            let empty_lines = text[start..].bytes().take_while(|&byte| byte == b'\n').count();
            (row.start, row.line) = (start + empty_lines, line + empty_lines);
            row.is_verbatim = self.dialect.is_verbatim;
            if self.has_quotes {
                self.check_quotes(row.start, self.offset())?;
            }
            if row.filled_width() > 0 {
                return Ok(true);
            }
        }
    }

    fn offset(&self) -> usize {
        self.dialect.preamble + self.reader.position().byte() as usize
    }

    /// The `csv` crate finds a reading for any text. With it, one stray quote would swallow the rows that follow.
    fn check_quotes(&self, start: usize, end: usize) -> Result<(), Diagnostic> {
        let (mut rest, separator) = (&self.table.text()[start..end], self.dialect.separator);
        let error = |from_quote: &str, message: &str, help: &str| {
            let start = end - from_quote.len();
            let error = Diagnostic::error(self.table, message).help(help);
            Err(error.label(Span { start, end: start + 1 }, "the cell's opening quote"))
        };
        const DOUBLING: &str = "put the whole cell in quotes, and write each quote within it twice";
        while rest.contains(QUOTE) {
            let opened = rest.trim_start_matches(|c| c == ' ' && c != separator);
            if let Some(inside) = opened.strip_prefix(QUOTE) {
                if opened.len() < rest.len() {
                    return error(
                        opened,
                        "a quoted cell starts with a space",
                        "remove the space before the quote",
                    );
                }
                let Some(after) = after_closing_quote(inside) else {
                    return error(opened, "this quote is never closed", DOUBLING);
                };
                if !trimmed(after.split(separator).next().unwrap_or_default()).is_empty() {
                    return error(opened, "a cell goes on after its closing quote", DOUBLING);
                }
                rest = after;
            }
            rest = rest.split_once(separator).map_or("", |(_, next_cells)| next_cells);
        }
        Ok(())
    }
}

fn after_closing_quote(mut inside: &str) -> Option<&str> {
    loop {
        let (_, after) = inside.split_once(QUOTE)?;
        match after.strip_prefix(QUOTE) {
            Some(after_doubled_quote) => inside = after_doubled_quote,
            None => return Some(after),
        }
    }
}
