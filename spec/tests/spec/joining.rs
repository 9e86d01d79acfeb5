//! One problem from several long sources, of which `Source::joined` reads only the ends.

use hornlocal_spec::{Diagnostic, Problem, Rules, Source};

fn joined(first: &str, second: &str) -> Result<Problem, Diagnostic> {
    let rules = Rules::parse(Source::new("a.rules", "q(X) :- p(X).")).unwrap();
    let sources = [Source::new("first", first), Source::new("second", second)];
    Problem::parse(Source::joined(&sources)?, &rules)
}

#[test]
fn a_long_source_cannot_run_on_into_the_next() {
    let (facts, comments) = ("p(a).\n".repeat(2_000), "% p(a).\n".repeat(2_000));
    for (first, second, line) in [
        (format!("{facts}p(b,"), "c).", 2_001),
        (format!("{facts}p(b,\n{comments}"), "c).", 2_001),
        (format!("{facts}p('b.\\\n"), "c').", 2_001),
        (format!("p(b).\n/*\n{facts}"), "*/ p(c).", 2),
        (format!("/* /* */\n{facts}"), "*/ p(c).", 1),
        (format!("{facts}p(b, /*\n{facts}% */\n"), "c).", 2_001),
        (format!("/**/ {facts}/*\n{facts}"), "*/ p(c).", 2_001),
    ] {
        let error = joined(&first, second).unwrap_err();
        assert_eq!((error.file(), error.position().unwrap().0), ("first", line), "{error}");
    }
}

#[test]
fn a_long_source_may_have_comments_anywhere() {
    let (facts, comments) = ("p(a).\n".repeat(2_000), "% it's.\n".repeat(2_000));
    for first in [
        format!("/* A heading. */\n{facts}"),
        format!("{facts}{comments}"),
        format!("{facts}/* {comments} */"),
        format!("% /*\n{facts}"),
    ] {
        assert_eq!(joined(&first, "p(b).").unwrap().facts().len(), 2_001);
    }
}

#[test]
fn a_malformed_token_in_the_middle_is_reported_in_its_own_file() {
    let facts = "p(a).\n".repeat(2_000);
    let error = joined(&format!("{facts}p('b).\n{facts}"), "p(c).").unwrap_err();
    assert_eq!(error.message(), "this quote is never closed");
    assert_eq!((error.file(), error.position()), ("first", Some((2_001, 3))));
}
