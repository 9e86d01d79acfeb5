//! The list of the tables that `closure` has written into a directory.
//!
//! A CSV file has no place to say who wrote it. One that is listed with its present digest is known to have no header,
//! and to hold nobody's work.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

pub(crate) const FILE_NAME: &str = ".hornlocal-tables";
const HEADING: &str = "# The tables that `hornlocal closure` wrote here, with their BLAKE3 digests.\n";

/// The digest of each file, by its name.
#[derive(Default)]
pub(crate) struct Manifest(BTreeMap<String, String>);

impl Manifest {
    /// `None` if the directory has none, or has something else under its name.
    pub(crate) fn of(directory: &Path) -> Option<Self> {
        let path = Some(directory.join(FILE_NAME)).filter(|path| path.is_file())?;
        let text = fs::read_to_string(path).ok()?;
        let entries = text
            .strip_prefix(HEADING)?
            .lines()
            .filter_map(|line| line.split_once("  "));
        Some(Self(
            entries.map(|(digest, name)| (name.into(), digest.into())).collect(),
        ))
    }

    /// Whether the file at `path`, which holds `bytes`, is as it was written.
    pub(crate) fn vouches_for(&self, path: &Path, bytes: &[u8]) -> bool {
        let listed = path.file_name().and_then(|name| self.0.get(name.to_str()?));
        listed.is_some_and(|listed| *listed == digest(bytes))
    }

    pub(crate) fn add(&mut self, name: &str, bytes: &[u8]) {
        self.0.insert(name.into(), digest(bytes));
    }

    pub(crate) fn text(&self) -> String {
        let lines = self.0.iter().map(|(name, digest)| format!("{digest}  {name}\n"));
        HEADING.to_owned() + &String::from_iter(lines)
    }
}

fn digest(bytes: &[u8]) -> String {
    blake3::hash(bytes).to_string()
}
