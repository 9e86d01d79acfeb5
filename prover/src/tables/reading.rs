//! From a table's file to the text of a problem.

use std::path::Path;

use hornlocal_spec::{Diagnostic, Rules, Source, Span};

use super::dialect::{Dialect, SAMPLE_ROWS};
use super::facts::{Doubt, Facts};
use super::file_name::FileName;
use super::first_row::{FirstRow, Top};
use super::predicate::Expected;
use super::rows::{Row, Rows};

/// A table that has been read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Table {
    /// Its facts as a problem, under the table's name, and each on the line of its row.
    /// [`Source::joined`] puts it together with other tables and with questions.
    pub facts: Source,
    /// Their predicate, as `name/arity`, or `None` if the table has no rows.
    pub predicate: Option<String>,
    /// What was read but may not be meant. Show them: one may say that a header was taken for a fact.
    pub warnings: Vec<Diagnostic>,
}

/// Reads a table of facts for `rules`. The name of the source is that of its file, which gives the predicate and the format.
pub fn read(table: &Source, rules: &Rules, first_row: FirstRow) -> Result<Table, Diagnostic> {
    let Some(file) = FileName::of(Path::new(table.name())) else {
        return Err(Diagnostic::error(table, "a table's name ends in .csv, .tsv or .facts"));
    };
    check_encoding(table)?;
    let expected = Expected::new(&file, rules);
    let dialect = Dialect::of(table, file.format, expected.arity())?;
    let (mut rows, mut row) = (Rows::new(table, dialect), Row::default());
    let mut sample = Vec::new();
    while sample.len() < SAMPLE_ROWS && rows.read(&mut row)? {
        sample.push(row.clone());
    }
    if sample.is_empty() {
        // A failed export leaves an empty file, where even a table without facts would have its header.
        let warning = || Diagnostic::warning(table, "the table is empty, and has not even a header");
        return Ok(Table {
            facts: Source::new(table.name(), ""),
            predicate: None,
            warnings: Vec::from_iter((first_row == FirstRow::Header).then(warning)),
        });
    }

    let arity = expected.settle(&sample, table)?;
    let mut facts = Facts::new(table, rules, dialect, &expected.name, arity);
    facts.check_width(&sample[0])?;
    let top = Top {
        table,
        rules,
        rows: &sample,
        arity,
    };
    let (header, warning) = match first_row {
        _ if arity == 0 => (None, None),
        FirstRow::Fact => (None, None),
        FirstRow::Header => (sample.first(), top.header()?),
        FirstRow::PresumedFact => (None, top.presumed_fact()),
        FirstRow::Unknown if dialect.is_verbatim => (None, top.presumed_fact()),
        FirstRow::Unknown => (None, Some(top.unknown()?)),
    };

    let mut add = |row: &Row| {
        if header.is_some_and(|header| header.cells().take(arity).eq(row.cells().take(arity))) {
            facts.doubt(Doubt::RepeatedHeader, row);
        }
        facts.add(row)
    };
    sample
        .iter()
        .skip(usize::from(header.is_some()))
        .try_for_each(&mut add)?;
    while rows.read(&mut row)? {
        add(&row)?;
    }

    let predicate = Some(facts.indicator());
    let (facts, doubts) = facts.finish();
    Ok(Table {
        facts,
        predicate,
        warnings: warning.into_iter().chain(doubts).collect(),
    })
}

/// Decoding has put a replacement character for the bytes of any other code page.
fn check_encoding(table: &Source) -> Result<(), Diagnostic> {
    let flaws = [
        ('\0', "the file is not text, or is UTF-32", "a zero byte"),
        (
            char::REPLACEMENT_CHARACTER,
            "the file is neither UTF-8 nor UTF-16",
            "this is no character of either",
        ),
    ];
    for (character, message, label) in flaws {
        if let Some(start) = table.text().find(character) {
            let end = start + character.len_utf8();
            let error = Diagnostic::error(table, message).label(Span { start, end }, label);
            return Err(error.help("save it as \"CSV UTF-8\"; no other encoding is guessed"));
        }
    }
    Ok(())
}
