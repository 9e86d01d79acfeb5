//! What a reader outside this crate is given: a normal text, single constants, and a way to skip sentences.

use hornlocal_spec::{Edition, Problem, Rules, Source, SymbolKind};

#[test]
fn an_ascii_text_has_its_line_ends_made_normal() {
    assert_eq!(Source::new("text", "a.\r\nb.\rc.\n").text(), "a.\nb.\nc.\n");
}

#[test]
fn a_constant_is_read_only_where_it_starts() {
    let source = Source::new("text", "p( 'é' )");
    let at = |offset| source.constant_at(offset, Edition::Second);
    assert_eq!(at(3), Some(("é".into(), SymbolKind::Name, 7)));
    // The space before it, the middle of its character, and past the end.
    assert_eq!([at(2), at(5), at(99)], [None, None, None]);
}

#[test]
#[should_panic(expected = "no sentence ends here")]
fn a_skip_must_end_at_a_full_stop() {
    let rules = Rules::parse(Source::new("rules", "q(X) :- p(X).")).unwrap();
    let source = Source::new("problem", "not_p(a).");
    let _ = Problem::parse_with(source, &rules, |reader| reader.skip_to("not_".len()));
}
