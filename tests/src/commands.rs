//! Runs the two binaries as a user would, in a scratch directory.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;

use serde_json::Value;

use crate::MAX_STEPS;

/// The root of the checkout.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .expect("this crate lies in the workspace")
}

/// The data beside the checkout that may not be copied into it. Only `#[ignore]`d tests read it.
pub fn shared() -> PathBuf {
    repository().join("../shared")
}

/// A command that runs Cargo in the checkout.
pub fn cargo() -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(repository());
    // Cargo tells the program about its package, and build scripts that saw those variables would run again.
    for (key, _) in
        std::env::vars().filter(|(key, _)| key.starts_with("CARGO_PKG_") || key.starts_with("CARGO_MANIFEST_"))
    {
        cargo.env_remove(key);
    }
    cargo
}

/// The path of `hornlocal` or `hornlocal-check`, freshly built with the profile of the running program.
pub fn binary(name: &str) -> PathBuf {
    static DIRECTORY: OnceLock<PathBuf> = OnceLock::new();
    let directory = DIRECTORY.get_or_init(|| {
        let program = std::env::current_exe().expect("the running program has a path");
        let directory = program
            .ancestors()
            .skip(1)
            .find(|path| !path.ends_with("deps"))
            .expect("it has a directory");
        let mut cargo = cargo();
        cargo.args([
            "build",
            "--quiet",
            "--workspace",
            "--bin",
            "hornlocal",
            "--bin",
            "hornlocal-check",
        ]);
        let status = cargo
            .args(directory.ends_with("release").then_some("--release"))
            .status();
        assert!(status.expect("cargo runs").success(), "the binaries do not build");
        directory.to_owned()
    });
    directory.join(name).with_extension(std::env::consts::EXE_EXTENSION)
}

/// What a command did.
#[derive(Debug)]
pub struct Outcome {
    /// Its exit status, or -1 if a signal ended it.
    pub status: i32,
    /// Its standard output.
    pub stdout: String,
    /// Its standard error.
    pub stderr: String,
}

impl Outcome {
    /// Asserts the exit status.
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(
            self.status, status,
            "stdout:\n{}\nstderr:\n{}",
            self.stdout, self.stderr
        );
        self
    }

    /// Asserts that standard output or standard error holds `text`.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        let (stdout, stderr) = (&self.stdout, &self.stderr);
        assert!(
            stdout.contains(text) || stderr.contains(text),
            "no {text:?} in stdout:\n{stdout}\nstderr:\n{stderr}"
        );
        self
    }

    /// Standard output, as one JSON object a line.
    #[track_caller]
    pub fn json(&self) -> Vec<Value> {
        self.stdout
            .lines()
            .map(|line| serde_json::from_str(line).expect("each line is JSON"))
            .collect()
    }
}

/// A scratch directory in which commands run. Their searches get [`MAX_STEPS`] in place of the default timeout.
pub struct Workspace(tempfile::TempDir);

impl Default for Workspace {
    fn default() -> Self {
        Self(tempfile::tempdir().expect("a scratch directory can be made"))
    }
}

impl Workspace {
    /// The path of a file in the directory.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and any directories above it.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().expect("a file has a directory")).expect("the directory can be made");
        fs::write(path, contents).expect("the file can be written");
        self
    }

    /// Reads a file.
    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).expect("the file exists")
    }

    /// Runs a command line, split at spaces, that starts with `hornlocal` or `hornlocal-check`.
    pub fn run(&self, line: &str) -> Outcome {
        self.run_with_input(line, b"")
    }

    /// Runs a command line with a short `input` on standard input.
    pub fn run_with_input(&self, line: &str, input: &[u8]) -> Outcome {
        let mut words = line.split_whitespace();
        self.execute(
            Command::new(binary(words.next().expect("a command"))).args(words),
            input,
        )
    }

    /// Runs a shell script with the two binaries on its PATH.
    pub fn shell(&self, script: &str) -> Outcome {
        let ours = binary("hornlocal").with_file_name("");
        let path = std::env::var_os("PATH").unwrap_or_default();
        let path = std::env::join_paths([ours].into_iter().chain(std::env::split_paths(&path))).expect("a valid PATH");
        self.execute(Command::new("bash").args(["-c", script]).env("PATH", path), b"")
    }

    fn execute(&self, command: &mut Command, input: &[u8]) -> Outcome {
        command
            .current_dir(self.0.path())
            .env("HORNLOCAL_MAX_STEPS", MAX_STEPS.to_string())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().expect("the command starts");
        // A command that refuses its arguments exits without reading.
        let _ = child.stdin.take().expect("standard input is a pipe").write_all(input);
        let output = child.wait_with_output().expect("the command ends");
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Outcome {
            status: output.status.code().unwrap_or(-1),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}
