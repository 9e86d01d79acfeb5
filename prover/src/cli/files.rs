//! Reading inputs, and writing outputs so that a failure loses nothing.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use hornlocal::{Certificate, Rules, Source};
use hornlocal_certs::{Archive, FormatError};
use hornlocal_spec::limits::FILE_BYTES;

use crate::console::{self, Failure};
use crate::overwrite;
use crate::watchdog::Reprieve;

/// The real path of each file that an input has included. No command line names these, yet they are inputs too.
static INCLUDED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// Whether `path` is `-`, which stands for standard input or output.
pub(crate) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// What messages call an input.
pub(crate) fn name(path: &Path) -> String {
    if is_standard(path) {
        "<stdin>".into()
    } else {
        path.display().to_string()
    }
}

/// Where the certificate of a rules file is kept. Standard input has no such place.
pub(crate) fn certificate_beside(rules: &Path) -> Option<PathBuf> {
    (!is_standard(rules)).then(|| rules.with_extension("cert"))
}

/// Refuses to read standard input for more than one of `inputs`.
pub(crate) fn one_standard_input<'a>(inputs: impl IntoIterator<Item = &'a Path>) -> Result<(), Failure> {
    match inputs.into_iter().filter(|path| is_standard(path)).count() {
        0 | 1 => Ok(()),
        _ => Err(Failure::bad_input("standard input (-) can stand for only one file")),
    }
}

pub(crate) fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let (mut bytes, limit) = (Vec::new(), FILE_BYTES as u64);
    let size = if is_standard(path) {
        io::stdin().take(limit + 1).read_to_end(&mut bytes)
    } else {
        fs::File::open(path).and_then(|file| match file.metadata()?.len() {
            size if size > limit => Ok(usize::MAX),
            size => {
                bytes.try_reserve_exact(size as usize + 1)?;
                file.take(limit + 1).read_to_end(&mut bytes)
            }
        })
    };
    match size {
        Ok(size) if size <= FILE_BYTES => Ok(bytes),
        Ok(_) => Err(Failure::bad_input(format!(
            "{} has more than {FILE_BYTES} bytes",
            name(path)
        ))),
        Err(error) => Err(Failure::bad_input(format!("cannot read {}: {error}", name(path)))),
    }
}

/// Decodes the `bytes` of the text file at `path`.
fn decode_text(path: &Path, bytes: Vec<u8>) -> Result<Source, Failure> {
    if Certificate::has_magic(&bytes) || Archive::has_magic(&bytes) {
        return Err(Failure::bad_input(format!(
            "{} is a certificate or an archive, where text was expected",
            name(path)
        )));
    }
    Ok(Source::decode(name(path), bytes))
}

/// Reads a file that need not be in Prolog's syntax.
pub(crate) fn read_text(path: &Path) -> Result<Source, Failure> {
    decode_text(path, read(path)?)
}

/// The `text` of the file at `path`, with the files that it includes.
pub(crate) fn load(path: &Path, text: &Source) -> Result<Source, Failure> {
    let source = text.load(path)?;
    if let Ok(mut included) = INCLUDED.lock() {
        included.extend(
            source
                .included()
                .into_iter()
                .filter_map(|name| fs::canonicalize(name).ok()),
        );
    }
    Ok(source)
}

/// Decodes and loads the `bytes` of the Prolog text at `path`.
pub(crate) fn decode(path: &Path, bytes: Vec<u8>) -> Result<Source, Failure> {
    load(path, &decode_text(path, bytes)?)
}

pub(crate) fn read_source(path: &Path) -> Result<Source, Failure> {
    decode(path, read(path)?)
}

/// Reads a rules file, and reports its warnings.
pub(crate) fn read_rules(path: &Path) -> Result<Rules, Failure> {
    let rules = Rules::parse(read_source(path)?)?;
    rules.warnings().iter().for_each(console::diagnose);
    Ok(rules)
}

/// Whether a copy at `output` of the file at `path`, which holds `rules`, would include the same files.
pub(crate) fn keeps_includes(rules: &Rules, path: &Path, output: &Path) -> bool {
    let directory = |file: &Path| Path::new(".").join(file.parent()?).canonicalize().ok();
    rules.source().included().is_empty() || directory(path) == directory(output)
}

/// Refuses an `output` that is one of `inputs`, by whatever name. Call it before the work starts.
pub(crate) fn protect_inputs<'a>(output: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Result<(), Failure> {
    let Ok(target) = output.canonicalize() else {
        return Ok(());
    };
    let is_target =
        |input: &&Path| target.is_file() && real_name(input).canonicalize().is_ok_and(|real| real == target);
    match inputs.into_iter().find(is_target) {
        Some(input) => Err(would_overwrite(output, input)),
        None => Ok(()),
    }
}

/// A path by which the system knows an input.
pub(crate) fn real_name(input: &Path) -> &Path {
    if is_standard(input) {
        Path::new("/dev/stdin")
    } else {
        input
    }
}

pub(crate) fn would_overwrite(output: &Path, input: &Path) -> Failure {
    let (output, input) = (output.display(), name(input));
    Failure::bad_input(format!(
        "writing {output} would overwrite the input {input}; choose another name with -o"
    ))
}

/// An output that is complete on disk under a temporary name. Dropping it leaves the old file as it was.
pub(crate) struct Staged {
    file: Option<tempfile::NamedTempFile>,
    path: PathBuf,
    _reprieve: Reprieve,
}

impl Staged {
    /// Refuses to take the place of a file that is worth keeping.
    pub(crate) fn new(path: &Path, bytes: &[u8]) -> Result<Self, Failure> {
        overwrite::refuse_loss(path, bytes)?;
        Self::replacing(path, bytes)
    }

    /// The same, for a file that the user has asked to replace.
    pub(crate) fn replacing(path: &Path, bytes: &[u8]) -> Result<Self, Failure> {
        // A symbolic link is written through, as other tools do.
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if INCLUDED.lock().is_ok_and(|included| included.contains(&target)) {
            return Err(would_overwrite(path, path));
        }
        let _reprieve = Reprieve::new();
        let file = stage(&target, bytes).map_err(|error| cannot_write(path, &error))?;
        Ok(Self {
            file,
            path: target,
            _reprieve,
        })
    }

    pub(crate) fn commit(self) -> Result<(), Failure> {
        let Some(file) = self.file else { return Ok(()) };
        file.persist(&self.path)
            .map(drop)
            .map_err(|error| cannot_write(&self.path, &error.error))
    }
}

fn stage(path: &Path, bytes: &[u8]) -> io::Result<Option<tempfile::NamedTempFile>> {
    let old = fs::metadata(path).ok();
    match &old {
        // A device or a pipe, such as /dev/null, must not be replaced by a file.
        Some(old) if !old.is_file() => return fs::write(path, bytes).map(|()| None),
        Some(old) if old.len() == bytes.len() as u64 && fs::read(path).is_ok_and(|old| old == bytes) => {
            return Ok(None);
        }
        _ => {}
    }
    let directory = path
        .parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let mut file = tempfile::Builder::new()
        .prefix(".hornlocal-")
        .make_in(directory, |path| fs::File::create_new(path))?;
    file.as_file_mut().write_all(bytes)?;
    if let Some(old) = old {
        // There is an old file to lose, so the new one must be on the disk before it takes the name.
        file.as_file().set_permissions(old.permissions())?;
        file.as_file().sync_all()?;
    }
    Ok(Some(file))
}

pub(crate) fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::bad_input(format!("cannot write {}: {error}", path.display()))
}

/// Writes a file whole or not at all. The path `-` is standard output.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    if is_standard(path) {
        console::stream(|out| out.write_all(bytes))
    } else {
        Staged::new(path, bytes)?.commit()
    }
}

/// Writes a certificate, unless it is too large for the checker to read.
pub(crate) fn write_certificate(path: &Path, certificate: &Certificate) -> Result<(), Failure> {
    match certificate.encode() {
        bytes if bytes.len() > hornlocal_certs::FILE_BYTES => {
            Err(cannot_write(path, &io::Error::other(FormatError::TooLarge)))
        }
        bytes => write(path, &bytes),
    }
}
