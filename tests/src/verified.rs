//! Runs the checker that is extracted from the Coq proof, and holds its verdict against the Rust kernel's.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;

use hornlocal_certs::{Certificate, Claim};
use hornlocal_checker::{Answer, Verified, VerifiedAnswer, check, embedded_rules};
use hornlocal_spec::Rule;

use crate::{hand_over, repository};

/// What becomes of a certificate on its way through the verified checker.
#[derive(Debug, PartialEq, Eq)]
enum Opinion {
    /// It proves the claim in these lines.
    Accepted(Vec<String>),
    /// The verified checker rejects it.
    Rejected,
    /// It is too malformed to be handed over, for this reason.
    Refused(String),
}

/// The path of `verified-check`, freshly built. That takes Make, Coq and OCaml.
pub fn verified_checker() -> &'static Path {
    static PROGRAM: OnceLock<PathBuf> = OnceLock::new();
    PROGRAM.get_or_init(|| {
        let directory = repository().join("spec/coq");
        let mut make = Command::new("make");
        make.current_dir(&directory).args(["--silent", "checker"]);
        let is_built = make.status().expect("make runs").success();
        assert!(is_built, "the verified checker does not build");
        directory.join("build/verified-check")
    })
}

/// Hands a certificate to the verified checker. To end without a verdict is no rejection, so that panics.
fn second_opinion(certificate: &Certificate) -> Opinion {
    let text = match hand_over(certificate) {
        Ok(text) => text,
        Err(reason) => return Opinion::Refused(reason),
    };
    let mut command = Command::new(verified_checker());
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().expect("the verified checker starts");
    // If it stops reading, its exit status says why.
    let _ = child.stdin.take().expect("a pipe").write_all(text.as_bytes());
    let output = child.wait_with_output().expect("the verified checker ends");
    match output.status.code() {
        Some(0) => Opinion::Accepted(
            String::from_utf8_lossy(&output.stdout)
                .lines()
                .map(String::from)
                .collect(),
        ),
        Some(1) => Opinion::Rejected,
        _ => panic!("the verified checker gave no verdict: {output:?}"),
    }
}

/// Requires both checkers to accept a certificate, and to find that it proves the same.
#[track_caller]
pub fn assert_both_accept(certificate: &Certificate, name: &str) {
    let verified = check(certificate).unwrap_or_else(|error| panic!("{name}: {error}"));
    let expected = Opinion::Accepted(verdict_lines(certificate, &verified));
    assert_eq!(second_opinion(certificate), expected, "{name}");
}

/// The words with which the kernel rejects a certificate for its cost or its size, whether or not its claim is true.
const LIMITS: [&str; 2] = ["than its size allows", "a symbol has too many arguments"];

/// A count of the certificates, honest or not, on which the two checkers have been compared.
#[derive(Debug, Default)]
pub struct Agreement {
    accepted: usize,
    rejected: usize,
    /// Rejected by the kernel, and too malformed for the hand-over.
    refused: usize,
    /// Not compared, since the verified checker has no limits.
    past_a_limit: usize,
}

impl Agreement {
    /// Requires the two checkers to give the same verdict.
    #[track_caller]
    pub fn compare(&mut self, certificate: &Certificate, name: &str) {
        match check(certificate) {
            Ok(_) => {
                assert_both_accept(certificate, name);
                self.accepted += 1;
            }
            Err(error) if LIMITS.iter().any(|limit| error.message().contains(limit)) => self.past_a_limit += 1,
            Err(error) => match second_opinion(certificate) {
                Opinion::Accepted(claim) => panic!("only the verified checker finds {claim:?} in {name}: {error}"),
                Opinion::Rejected => self.rejected += 1,
                Opinion::Refused(_) => self.refused += 1,
            },
        }
    }

    /// The comparison means something only if both verdicts occur, and most rejections are the verified checker's own.
    #[track_caller]
    pub fn assert_is_telling(&self) {
        println!("{self:?}");
        assert!(
            self.accepted > 0 && self.rejected > self.refused + self.past_a_limit,
            "{self:?}"
        );
    }
}

/// The Rust kernel's verdict, in the words of `spec/coq/driver/verdict.ml`.
fn verdict_lines(certificate: &Certificate, verified: &Verified) -> Vec<String> {
    let kind = if verified.strict { " (strict)" } else { "" };
    let mut lines = vec![format!("{}{kind}", verified.claim)];
    let helpers = format!("helpers: {}", verified.helpers.len());
    match certificate.claim {
        Claim::Repaired(..) | Claim::Extended(..) => {
            lines.extend([format!("original rules: {}", originals(certificate, verified)), helpers]);
        }
        Claim::Polynomial { .. } => lines.extend([format!("added rules: {}", verified.added.len()), helpers]),
        _ => lines.extend(verified.answers.iter().map(|answer| answer_line(answer).to_owned())),
    }
    lines
}

/// The number of rules that are neither added nor copies of one that is.
fn originals(certificate: &Certificate, verified: &Verified) -> usize {
    let rules = embedded_rules("rules", certificate).expect("the kernel has read them");
    let all = rules.rules();
    let added = Vec::from_iter(all.iter().filter(|rule| verified.added.contains(&rules.show(rule))));
    let is_original = |rule: &&Rule| !added.iter().any(|other| rule.atoms().eq(other.atoms()));
    all.iter().filter(is_original).count()
}

fn answer_line(verified: &VerifiedAnswer) -> &'static str {
    match (verified.answer, verified.complete) {
        (Answer::Yes, true) => "yes, complete",
        (Answer::Yes, false) => "yes",
        (Answer::No, _) => "no",
        (Answer::Unknown, true) => "none among the problem's terms",
        (Answer::Unknown, false) => "unknown",
    }
}
