//! `--facts`: finds the tables of a directory, and reads them.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{fs, io};

use clap::Args;
use hornlocal::tables::{self, FirstRow};
use hornlocal::{Rules, Source};
use hornlocal_spec::limits::FILE_BYTES;

use crate::console::{self, Failure};
use crate::files;
use crate::manifest::Manifest;

/// How the names of hidden files start, and those of a spreadsheet's locks.
const PASSED_OVER: [&str; 2] = [".", "~$"];
/// The extensions of files that may hold a table, but not one that can be read.
const OTHER_FORMATS: [&str; 10] = [
    "xlsx", "xlsm", "xls", "ods", "numbers", "parquet", "tab", "txt", "gz", "zip",
];

#[derive(Args)]
pub(crate) struct TableInput {
    /// Read facts from this directory's NAME.csv, NAME.tsv and NAME.facts, or from one such file; it may be repeated
    #[arg(long, value_name = "DIR")]
    facts: Vec<PathBuf>,
    /// The first row of each .csv and .tsv table names its columns; with a list, that of just these tables does
    #[arg(long, value_name = "TABLE", requires = "facts")]
    #[arg(num_args = 0..=1, require_equals = true, value_delimiter = ',')]
    header: Option<Vec<String>>,
    /// The first row of each table is a fact
    #[arg(long, requires = "facts", conflicts_with = "header")]
    no_header: bool,
}

impl TableInput {
    pub(crate) fn directories(&self) -> &[PathBuf] {
        &self.facts
    }

    /// The file of every table.
    pub(crate) fn paths(&self) -> Result<Vec<PathBuf>, Failure> {
        let listings: Result<Vec<_>, _> = self.facts.iter().map(|directory| Listing::of(directory)).collect();
        Ok(listings?.into_iter().flat_map(|listing| listing.tables).collect())
    }

    /// Refuses an `output` that is one of the tables.
    pub(crate) fn protect(&self, output: &Path) -> Result<(), Failure> {
        files::protect_inputs(output, self.paths()?.iter().map(PathBuf::as_path))
    }

    /// The facts of each table, as a problem. The warnings are reported.
    pub(crate) fn read(&self, rules: &Rules) -> Result<Vec<Source>, Failure> {
        self.check_header_list()?;
        let mut sources = Vec::new();
        for directory in &self.facts {
            let listing = Listing::of(directory)?;
            listing.warn_of_other_formats();
            self.read_tables(&listing.tables, rules, &mut sources)?;
        }
        Ok(sources)
    }

    /// Reads the tables of one directory. There is at least one.
    fn read_tables(&self, paths: &[PathBuf], rules: &Rules, sources: &mut Vec<Source>) -> Result<(), Failure> {
        let manifest = paths[0].parent().and_then(Manifest::of).unwrap_or_default();
        let mut files_by_predicate = BTreeMap::new();
        let mut size: usize = sources.iter().map(|source| source.text().len()).sum();
        for path in paths {
            let bytes = files::read(path)?;
            let is_ours = manifest.vouches_for(path, &bytes);
            let first_row = if is_ours { FirstRow::Fact } else { self.first_row(path) };
            let table = tables::read(&Source::decode(files::name(path), bytes), rules, first_row)?;
            if let Some(predicate) = table.predicate
                && let Some(other) = files_by_predicate.insert(predicate.clone(), path)
            {
                let (one, other) = (other.display(), path.display());
                let advice = "remove one, or to read both, give each a --facts of its own";
                let message = format!("{one} and {other} are both tables of `{predicate}`; {advice}");
                return Err(Failure::bad_input(message));
            }
            size += table.facts.text().len();
            if size > FILE_BYTES {
                let message = format!("as facts, the tables have more than {FILE_BYTES} bytes");
                return Err(Failure::bad_input(message));
            }
            table.warnings.iter().for_each(console::diagnose);
            sources.push(table.facts);
        }
        Ok(())
    }

    fn first_row(&self, path: &Path) -> FirstRow {
        match self.header.as_deref() {
            None if self.no_header => FirstRow::Fact,
            None => FirstRow::Unknown,
            Some([]) if has_extension(path, "facts") => FirstRow::PresumedFact,
            Some([]) => FirstRow::Header,
            Some(names) if names.iter().any(|name| is_called(path, name)) => FirstRow::Header,
            Some(_) => FirstRow::PresumedFact,
        }
    }

    /// A slip in the list would turn a header into a fact.
    fn check_header_list(&self) -> Result<(), Failure> {
        let Some(names) = &self.header else { return Ok(()) };
        let paths = self.paths()?;
        match names
            .iter()
            .find(|name| !paths.iter().any(|path| is_called(path, name)))
        {
            Some(name) => Err(Failure::bad_input(format!(
                "--header names `{name}`, and no table is called that"
            ))),
            None => Ok(()),
        }
    }
}

fn is_called(path: &Path, name: &str) -> bool {
    [path.file_stem(), path.file_name(), Some(path.as_os_str())].contains(&Some(OsStr::new(name)))
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// The entries of a directory, in the order of their names, without hidden files and locks.
pub(crate) fn visible_entries(directory: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(directory)? {
        let name = entry?.file_name();
        if !PASSED_OVER
            .iter()
            .any(|start| name.to_string_lossy().starts_with(start))
        {
            paths.push(directory.join(name));
        }
    }
    paths.sort();
    Ok(paths)
}

/// What one `--facts` names.
struct Listing {
    /// There is at least one.
    tables: Vec<PathBuf>,
    others: Vec<PathBuf>,
}

impl Listing {
    fn of(directory: &Path) -> Result<Self, Failure> {
        let name = directory.display();
        let entries = if directory.is_file() {
            Ok(vec![directory.to_owned()])
        } else {
            visible_entries(directory)
        };
        let entries = entries.map_err(|error| Failure::bad_input(format!("cannot read {name}: {error}")))?;
        let (tables, others): (Vec<_>, _) = entries.into_iter().partition(|path| tables::is_table(path));
        if let Some(path) = tables.iter().find(|path| !path.is_file()) {
            let message = format!("{} is named as a table, but is not an ordinary file", path.display());
            return Err(Failure::bad_input(message));
        }
        if tables.is_empty() {
            let message = format!("there is no table in {name}: a table is a file NAME.csv, NAME.tsv or NAME.facts");
            return Err(Failure::bad_input(message));
        }
        Ok(Self { tables, others })
    }

    /// A workbook that lies beside its own export needs no warning.
    fn warn_of_other_formats(&self) {
        for path in &self.others {
            let is_exported = self.tables.iter().any(|table| table.file_stem() == path.file_stem());
            if !is_exported && OTHER_FORMATS.iter().any(|extension| has_extension(path, extension)) {
                let path = path.display();
                console::note(&format!(
                    "Warning: {path} is not read; if it is a table, save it as .csv or .tsv"
                ));
            }
        }
    }
}
