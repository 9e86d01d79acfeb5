//! Which files an output may replace. A slip in `-o` must not cost anybody their rules.

use std::collections::BTreeSet;
use std::fs;
use std::io::Read;
use std::path::Path;

use hornlocal::{Certificate, Imported, Source, Terms, tables};
use hornlocal_certs::Archive;
use hornlocal_spec::{Operators, Reader};

use crate::console::Failure;

/// The extensions of the files that people write for hornlocal, or for the tools that it imports from and exports to.
const WRITTEN_BY_HAND: &str = "rules problem pl pro prolog inc datalog signature machine p ax tptp lp dl";
/// The first line of what `hornlocal facts` writes.
pub(crate) const TABLES_HEADING: &str =
    "% Made from tables by `hornlocal facts`, which replaces this file when it is run again.";
/// How much of a file is looked at.
const SAMPLE_BYTES: usize = 1 << 22;

/// What a file holds, as far as its contents show.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Certificate,
    Archive,
    Page,
    Import,
    Export,
    Construction,
    Facts,
    /// Any other text. `repair` is the command that writes such.
    Text,
}

impl Kind {
    fn of(bytes: &[u8], text: &Source) -> Self {
        let first_line = text.text().lines().next().unwrap_or("");
        if Certificate::has_magic(bytes) {
            Self::Certificate
        } else if Archive::has_magic(bytes) {
            Self::Archive
        } else if first_line.starts_with("<!DOCTYPE html>") {
            Self::Page
        } else if first_line == TABLES_HEADING {
            Self::Facts
        } else if is_repaired(text) {
            Self::Text
        } else if first_line.starts_with(Imported::HEADING) {
            Self::Import
        } else if first_line.contains("Exported by hornlocal") {
            Self::Export
        } else if first_line.contains("made by `hornlocal construct") {
            Self::Construction
        } else {
            Self::Text
        }
    }
}

/// Fails if writing `bytes` to `path` would lose rules, a problem, a table, a certificate or an archive.
///
/// A command may replace what it has written before.
pub(crate) fn refuse_loss(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let old_bytes = sample(path);
    let new_bytes = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    if old_bytes.is_empty() || old_bytes == new_bytes {
        return Ok(());
    }
    let [old, new] = [&old_bytes, new_bytes].map(|bytes| Source::decode("", bytes.to_vec()));
    let holds = match (Kind::of(&old_bytes, &old), Kind::of(new_bytes, &new)) {
        (Kind::Text, Kind::Text | Kind::Import | Kind::Construction) if is_repair_of_same(&old, &new) => return Ok(()),
        (old, new) if old == new && old != Kind::Text => return Ok(()),
        (Kind::Certificate, _) => "a certificate",
        (Kind::Archive, _) => "an archive",
        (Kind::Page, _) => return Ok(()),
        // A damaged certificate may still show the rules that it embeds.
        (_, Kind::Certificate) if path.extension() == Some("cert".as_ref()) && !path.is_symlink() => return Ok(()),
        _ if tables::is_table(path) => "a table",
        _ if has_written_extension(path) || looks_like_prolog(&old) => "rules or a problem",
        _ => return Ok(()),
    };
    Err(Failure::bad_input(format!(
        "{} holds {holds}, which this would overwrite; choose another name, or remove the file first",
        path.display()
    )))
}

/// The start of the file at `path`. Anything but an ordinary file has nothing to lose.
fn sample(path: &Path) -> Vec<u8> {
    let mut bytes = Vec::new();
    if path.is_file()
        && let Ok(file) = fs::File::open(path)
    {
        let _ = file.take(SAMPLE_BYTES as u64).read_to_end(&mut bytes);
    }
    bytes
}

fn is_repaired(text: &Source) -> bool {
    text.text().contains("% Added by hornlocal repair")
}

/// Whether `old` is an earlier repair of the rules that `new` starts with. They may have been edited since.
fn is_repair_of_same(old: &Source, new: &Source) -> bool {
    let is_clause = |line: &&str| !line.trim().is_empty() && !line.starts_with('%');
    let old_lines = BTreeSet::from_iter(old.text().lines().filter(is_clause));
    is_repaired(old) && new.text().lines().any(|line| old_lines.contains(line))
}

fn has_written_extension(path: &Path) -> bool {
    let real = path.canonicalize().unwrap_or_default();
    let mut extensions = [path, &real].into_iter().filter_map(Path::extension);
    extensions.any(|extension| {
        WRITTEN_BY_HAND
            .split(' ')
            .any(|each| extension.eq_ignore_ascii_case(each))
    })
}

fn looks_like_prolog(text: &Source) -> bool {
    // The reader stops at a `#!` line, at an include, and at a slip in rules that are still being written.
    let has_neck = text
        .text()
        .lines()
        .any(|line| line.starts_with(":- ") || line.contains(") :-"));
    let first = Reader::new(text, Operators::default()).and_then(|mut reader| reader.read(&mut Terms::default()));
    has_neck || matches!(first, Ok(Some(_)))
}
