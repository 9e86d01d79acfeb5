//! Verifying every entry of an archive.

use std::collections::BTreeMap;

use hornlocal_certs::{Archive, Entry};
use hornlocal_spec::{Diagnostic, Rules, Source};

use crate::report::about;
use crate::{ClaimKind, Verified, check, check_against, decode};

/// Whether an archive may hold an entry at `path`: on any system, it must name a file below the target directory.
pub fn is_safe_path(path: &str) -> bool {
    // Windows drops dots and spaces from the end of a name, so `a.rules.` would land as rules that nobody checked.
    let is_name = |part: &str| !part.is_empty() && !part.ends_with(['.', ' ']);
    path.split('/').all(is_name) && !path.contains(|c: char| c.is_control() || c == '\\' || c == ':')
}

/// Verifies an archive, and returns a path and a result for each thing that it checked.
///
/// Every entry must have a safe path of its own and be intact. Each `.rules` entry is checked against the `.cert`
/// beside it, whose claim must be the `expected` one if that is given. Any other `.cert` entry is checked alone,
/// and must make that claim too unless it holds answers.
pub fn check_archive(archive: &Archive, expected: Option<ClaimKind>) -> Vec<(String, Result<Verified, Diagnostic>)> {
    let (mut entries, mut results) = (BTreeMap::new(), Vec::new());
    for entry in &archive.entries {
        let fault = if !is_safe_path(&entry.path) {
            "this entry's path is not a plain relative one"
        } else if entries.insert(entry.path.as_str(), entry).is_some() {
            "two entries have this path"
        } else if !entry.is_intact() {
            "this entry does not match its digest in the manifest"
        } else {
            continue;
        };
        let path = entry.path.escape_debug().to_string();
        results.push((path.clone(), Err(about(&path, fault))));
    }
    for (&path, entry) in &entries {
        let (stem, extension) = path.rsplit_once('.').unwrap_or_default();
        let beside = |extension| entries.get(&*format!("{stem}.{extension}")).copied();
        if extension.eq_ignore_ascii_case("rules") {
            results.push((path.to_owned(), check_pair(entry, beside("cert"), expected)));
        } else if extension == "cert" && beside("rules").is_none() {
            results.push((path.to_owned(), check_alone(entry, expected)));
        }
    }
    results
}

fn check_pair(rules: &Entry, certificate: Option<&Entry>, expected: Option<ClaimKind>) -> Result<Verified, Diagnostic> {
    let certificate = certificate.ok_or_else(|| about(&rules.path, "these rules have no certificate beside them"))?;
    let rules = Rules::parse(Source::decode(&rules.path, rules.contents.clone()))?;
    let verified = check_against(&decode(&certificate.path, &certificate.contents)?, &rules, None)?;
    expected.map_or(Ok(()), |kind| verified.expect(kind)).map(|()| verified)
}

fn check_alone(entry: &Entry, expected: Option<ClaimKind>) -> Result<Verified, Diagnostic> {
    let verified = check(&decode(&entry.path, &entry.contents)?)?;
    let expected = expected.filter(|_| verified.claim != ClaimKind::Answers);
    expected.map_or(Ok(()), |kind| verified.expect(kind)).map(|()| verified)
}
