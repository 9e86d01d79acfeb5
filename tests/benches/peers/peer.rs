//! How the other engines are found and built. None of it is timed.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use hornlocal_tests::repository;

use crate::setup::scratch;

pub(crate) fn sources() -> PathBuf {
    repository().join("tests/peers")
}

pub(crate) fn is_installed(program: &str) -> bool {
    let is_installed = Command::new(program).arg("--version").output().is_ok();
    if !is_installed {
        eprintln!("{program} is not on PATH, and is left out");
    }
    is_installed
}

/// Each package is built alone, so that the serial programs get an Ascent without its parallel features.
pub(crate) fn build_ascent(package: &str) -> PathBuf {
    let target = scratch().join("ascent");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(sources());
    cargo.args(["build", "--quiet", "--release", "--package", package, "--target-dir"]);
    let status = cargo.arg(&target).status().expect("cargo runs");
    assert!(status.success(), "the Ascent programs do not build");
    target.join("release").join(package)
}

/// Compiling takes a while, so it is done again only if the program has changed.
pub(crate) fn build_souffle(name: &str) -> PathBuf {
    let source = sources().join(format!("souffle/{name}.dl"));
    let program = scratch().join(format!("souffle-{name}"));
    let compiled = program.with_extension("dl");
    if !program.exists() || fs::read(&source).ok() != fs::read(&compiled).ok() {
        let mut souffle = Command::new("souffle");
        souffle.args(["-jauto", "-o"]).args([&program, &source]);
        let status = souffle.status().expect("souffle runs");
        assert!(status.success(), "{} does not compile", source.display());
        fs::copy(source, compiled).unwrap();
    }
    program
}
