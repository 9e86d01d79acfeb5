//! `closure --to csv`: puts tables into a directory, so that a failure or a slip loses nothing.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use hornlocal::tables;

use crate::console::{self, Failure};
use crate::manifest::{self, Manifest};
use crate::watchdog::Reprieve;
use crate::{files, table_input};

/// Refuses what cannot take the tables. Call it before the work starts.
pub(crate) fn check_directory(directory: &Path, read_from: &[PathBuf]) -> Result<(), Failure> {
    let name = directory.display();
    let real = directory.canonicalize().ok();
    let flaw = if files::is_standard(directory) {
        "standard output cannot hold a directory".to_owned()
    } else if real.is_some() && !directory.is_dir() {
        format!("{name} is not a directory")
    } else if real.is_some() && read_from.iter().any(|input| input.canonicalize().ok() == real) {
        format!("{name} holds the tables that are read")
    } else {
        return Ok(());
    };
    Err(Failure::bad_input(format!("{flaw}; name another with -o")))
}

/// Writes all the `tables` or none. One replaces only a table of an earlier run that is unchanged, and none of `inputs`.
pub(crate) fn write(directory: &Path, tables: &BTreeMap<String, String>, inputs: &[&Path]) -> Result<(), Failure> {
    let manifest_path = directory.join(manifest::FILE_NAME);
    let mut manifest = match Manifest::of(directory) {
        Some(manifest) => manifest,
        None if manifest_path.symlink_metadata().is_ok() => return Err(in_the_way(&manifest_path)),
        None => Manifest::default(),
    };
    let mut changed = Vec::new();
    for (name, text) in tables {
        let path = directory.join(name);
        files::protect_inputs(&path, inputs.iter().copied())?;
        if needs_writing(&path, text, &manifest)? {
            manifest.add(name, text.as_bytes());
            changed.push((name.as_str(), text.as_str()));
        }
    }
    let manifest = manifest.text();
    changed.push((manifest::FILE_NAME, &manifest));
    install(directory, &changed)?;
    warn_of_other_tables(directory, tables);
    Ok(())
}

/// Somebody's file that happens to have the same text is left alone, and stays theirs.
fn needs_writing(path: &Path, text: &str, manifest: &Manifest) -> Result<bool, Failure> {
    let Ok(metadata) = path.symlink_metadata() else {
        return Ok(true);
    };
    match metadata.is_file().then(|| fs::read(path)) {
        Some(Ok(old)) if old == text.as_bytes() => Ok(false),
        Some(Ok(old)) if manifest.vouches_for(path, &old) => Ok(true),
        _ => Err(in_the_way(path)),
    }
}

fn in_the_way(path: &Path) -> Failure {
    let advice = "choose another directory, or remove it first";
    let path = path.display();
    Failure::bad_input(format!("{path} exists, and is not as `closure` wrote it; {advice}"))
}

/// A failure leaves none of the directories that this had to make.
fn install(directory: &Path, files: &[(&str, &str)]) -> Result<(), Failure> {
    let _reprieve = Reprieve::new();
    let missing = Vec::from_iter(
        directory
            .ancestors()
            .take_while(|each| each.symlink_metadata().is_err()),
    );
    stage_and_rename(directory, files).inspect_err(|_| {
        for made in missing {
            let _ = fs::remove_dir(made);
        }
    })
}

/// No file gets its name until all are complete on disk.
fn stage_and_rename(directory: &Path, files: &[(&str, &str)]) -> Result<(), Failure> {
    let stage = fs::create_dir_all(directory)
        .and_then(|()| tempfile::Builder::new().prefix(".hornlocal-").tempdir_in(directory))
        .map_err(|error| files::cannot_write(directory, &error))?;
    for (name, text) in files {
        let target = directory.join(name);
        write_staged(&stage.path().join(name), text, &target).map_err(|error| files::cannot_write(&target, &error))?;
    }
    for (name, _) in files {
        let target = directory.join(name);
        fs::rename(stage.path().join(name), &target).map_err(|error| files::cannot_write(&target, &error))?;
    }
    Ok(())
}

fn write_staged(path: &Path, text: &str, target: &Path) -> io::Result<()> {
    let mut file = fs::File::create_new(path)?;
    file.write_all(text.as_bytes())?;
    if let Ok(old) = fs::metadata(target) {
        // There is an old file to lose, so the new one must be on the disk before it takes the name.
        file.set_permissions(old.permissions())?;
        file.sync_all()?;
    }
    Ok(())
}

fn warn_of_other_tables(directory: &Path, written: &BTreeMap<String, String>) {
    let is_written = |path: &Path| {
        path.file_name()
            .is_some_and(|name| written.contains_key(&*name.to_string_lossy()))
    };
    for path in table_input::visible_entries(directory).unwrap_or_default() {
        if tables::is_table(&path) && !is_written(&path) {
            let path = path.display();
            console::note(&format!(
                "Warning: {path} is no part of this closure, and is left as it is"
            ));
        }
    }
}
