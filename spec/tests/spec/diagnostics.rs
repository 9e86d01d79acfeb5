//! The reports on bad input.

use hornlocal_spec::{Problem, Rules, Source};

fn reports(texts: &[&[u8]]) -> String {
    let report = |text: &&[u8]| {
        Rules::parse(Source::decode("bad.rules", text.to_vec()))
            .unwrap_err()
            .render(false)
    };
    Vec::from_iter(texts.iter().map(report)).join("\n")
}

#[test]
fn a_syntax_error_shows_the_line_and_what_was_expected() {
    insta::assert_snapshot!(reports(&[
        b"p(a, b.",
        b"p([a b]).",
        b"p :- .",
        b"a = b = c.",
        b"p (a).",
        b"a likes b.",
        b"p('abc).\nq.",
        b"p. /* open",
        b"p('\\q').",
        b"p(0xZ).",
        b":- op(1300, xfx, a).",
        b":- dynamic p.",
    ]));
}

#[test]
fn a_typical_slip_is_named() {
    insta::assert_snapshot!(reports(&[
        b"p(a)\nq(b).",
        b"p(a).\nq(b)",
        b"p(a).q(b).",
        b"p(X) <- q(X).",
        b"q(X) => p(X).",
        "p(\u{2018}a\u{2019}).".as_bytes(),
        "p(a\u{200b}).".as_bytes(),
        b"p(caf\xe9).",
        b"p('caf\xe9').",
        b"a <= b.\n?- a <= b.",
    ]));
}

#[test]
fn prolog_that_is_not_horn_is_refused_with_a_way_forward() {
    insta::assert_snapshot!(reports(&[
        b"p :- q, !.",
        b"p :- \\+ q.",
        b"p :- q ; r.",
        b"p :- (q -> r).",
        b"p(G) :- G.",
        b"s --> np, vp.",
        b"p(X) :- X = a.",
        b"p(X) :- X is 1 + 2.",
        b"p, q.",
        b"3 :- p.",
    ]));
}

#[test]
fn a_problem_holds_only_ground_facts_and_questions() {
    let rules = Rules::parse(Source::new("good.rules", "p(a).")).unwrap();
    let report = |text| {
        Problem::parse(Source::new("bad.problem", text), &rules)
            .unwrap_err()
            .render(false)
    };
    insta::assert_snapshot!(
        [
            "p(f(Bob)).",
            "p(X) :- q(X).",
            "?- p(a), \\+ p(b).",
            "p(a), p(b).",
            ":- assertion(p(a)), assertion(p(b))."
        ]
        .map(report)
        .join("\n")
    );
}

#[test]
fn a_report_far_down_a_file_has_its_own_line_and_number() {
    let text = format!("{}p(é, b c).\np(d).\n", "p(é).\n".repeat(1_200));
    let report = Rules::parse(Source::new("long.rules", text)).unwrap_err().to_string();
    assert!(report.contains("long.rules:1201:8"), "{report}");
    assert!(report.contains("1201 │ p(é, b c).\n"), "{report}");
}
