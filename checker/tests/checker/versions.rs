//! What the format version of a certificate changes: how its text is read, and whether `input` is compared.

use hornlocal_certs::{Archive, Certificate};
use hornlocal_checker::{ClaimKind, Verified, check_against, check_archive};
use hornlocal_spec::{Diagnostic, Rules, Source};

use crate::archives::{proof, text};
use crate::draft::Draft;
use crate::honest::*;
use crate::kept::check;
use crate::lemmas::{PARITY, parity};

fn against(certificate: &Certificate, rules: &str) -> Result<Verified, Diagnostic> {
    check_against(
        certificate,
        &Rules::parse(Source::new("user.rules", rules)).unwrap(),
        None,
    )
}

fn declaring(declaration: &str, mut draft: Draft) -> Draft {
    draft.rules += declaration;
    draft
}

#[test]
fn a_proof_that_relies_on_input_is_stale_for_the_same_clauses_with_another_declaration_or_none() {
    for (declaration, note) in [
        ("", "the certificate declares `input`, and the file does not"),
        (":- input(odd/1).", "only in the file does odd/1 take facts"),
    ] {
        let error = against(&parity().seal(), &PARITY.replace(":- input([]).", declaration)).unwrap_err();
        assert!(error.message().contains("stale: the `input` declaration has changed"));
        assert!(error.render(false).contains(note), "{error}");
    }
}

#[test]
fn in_version_2_input_is_compared_as_a_set() {
    let sealed = |declaration| declaring(declaration, shortcut()).seal().in_version_at_least(2);
    let report = |proved, written: &str| against(&sealed(proved), &format!("{SHORTCUT}{written}"));
    report(":- input([p/1, q/1]).", ":- input(q/1). :- input([p/1, q/1]).").unwrap();
    for (proved, written, note) in [
        (
            ":- input([p/1, q/1]).",
            ":- input(p/1).",
            "only in the certificate does q/1",
        ),
        (":- input(p/1).", ":- input(p/2).", "only in the file does p/2"),
        ("", ":- input([]).", "the file declares `input`"),
    ] {
        let error = report(proved, written).unwrap_err();
        assert!(error.render(false).contains(note), "{error}");
    }
}

#[test]
fn version_1_skips_input_even_if_it_is_malformed_and_is_not_stale_because_of_it() {
    for declaration in ["", ":- input([]).\n", ":- input nonsense.\n"] {
        let certificate = declaring(declaration, preorder()).seal();
        assert_eq!(certificate.version(), 1);
        against(&certificate, PREORDER).unwrap();
        against(&certificate, &format!(":- input(r/2). {PREORDER}")).unwrap();
        // The problem has facts of `r`.
        declaring(declaration, chain()).accepted();
    }
    let later = declaring(":- input([]).\n", chain()).seal().in_version_at_least(2);
    assert_eq!(check(&later).unwrap_err().message(), "`r/2` takes no facts");
}

#[test]
fn a_counterexample_may_have_facts_of_any_predicate() {
    let certificate = declaring(":- input([]).\n", detour()).seal().in_version_at_least(2);
    assert_eq!(check(&certificate).unwrap().claim, ClaimKind::Nonlocal);
}

#[test]
fn an_archive_may_hold_both_versions_and_rules_that_only_the_first_could_read() {
    let old = declaring(":- input nonsense.\n", preorder());
    let entries = vec![
        text("old.rules", &old.rules),
        proof("old.cert", old),
        text("new.rules", PARITY),
        proof("new.cert", parity()),
    ];
    let archive = Archive::new(entries);
    let passes = |expected| {
        Vec::from_iter(
            check_archive(&archive, Some(expected))
                .iter()
                .map(|(_, result)| result.is_ok()),
        )
    };
    assert_eq!(passes(ClaimKind::Polynomial), [true, true]);
    assert_eq!(passes(ClaimKind::Local), [false, true]);
}
