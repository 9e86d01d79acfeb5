//! What the parser accepts, and that the printer's output reads back.

use hornlocal_spec::{Operators, Printer, Problem, Reader, Rules, Source, Terms, limits};

fn parse(text: &str) -> Rules {
    Rules::parse(Source::new("test.rules", text)).unwrap()
}

fn printed(rules: &Rules) -> Vec<String> {
    rules.rules().iter().map(|rule| rules.show(rule)).collect()
}

/// Asserts that the two clauses of `text` have the same canonical form, or that they do not.
#[track_caller]
fn assert_same(text: &str, expected: bool) {
    let rules = parse(text);
    let [first, second] = rules.rules() else {
        panic!("{text} has not two clauses")
    };
    assert_eq!(first.atoms().eq(second.atoms()), expected, "{text}");
}

#[test]
fn reads_operators_lists_and_numbers_as_prolog_does() {
    for text in [
        r"X \/ Y /\ Z <= W. <=(/\(\/(A, B), C), D).",
        "p(1 + 2 * 3 - 4). p(-(+(1, *(2, 3)), 4)).",
        "p(a ^ b ^ c). p(^(a, ^(b, c))).",
        "p(- a, - 1, -(1), a - 1, a-1). p(-(a), -(1), -(1), -(a, 1), -(a, 1)).",
        "p(- = a, f(-), [-]). p(=(-, a), f((-)), [(-)]).",
        "p([a, b|T]). p([a|[b|Rest]]).",
        "p([], [ ], {a, b}). p([], [], '{}'((a, b))).",
        "p(007, 0x1F, 0o17, 0b11, 0'a, 0''', 0'\\n, 1.50, 1e3, -0). p(7, 31, 15, 3, 97, 39, 10, 1.5, 1000.0, 0).",
        r"p('a', 'it''s', '\x41\\101\', 'a\
b'). p(a, 'it\'s', 'AA', ab).",
        "p :- true, (a, b), c. p :- a, b, c.",
        ":-(op(700, xfx, in)). :-(X in Y, q(X, Y)). in(A, B) :- q(A, B).",
        "p(_, _). /* a. */ p(X, Y).% b.",
        ":- op(200, xf, ##), op(700, xfx, [in, ⊑]). :- op(300, fy, ~). ~ ~ a in b. in(~(~(a)), b).",
        "é(X) :- 猫(X). e\u{301}(Ñ) :- 猫(Ñ).",
        "sub(dynamic, T) :- dynamic <= T. sub('dynamic', T) :- <=(dynamic, T).",
    ] {
        assert_same(text, true);
    }
}

#[test]
fn keeps_different_clauses_apart() {
    for text in [
        "p(1). p('1').",
        "p(a). p(\"a\").",
        "p(1). p(1.0).",
        "p(-1). p(- 1).",
        "p(_, _). p(X, X).",
        "p(f). p(f(a)).",
    ] {
        assert_same(text, false);
    }
}

#[test]
fn a_file_may_define_or_declare_a_built_in() {
    assert_eq!(printed(&parse("X = X. p(X) :- X = a.")), ["X = X.", "p(X) :- X = a."]);
    assert_eq!(
        parse(":- dynamic (<)/2, var/1. :- dynamic([is/2]). p(X) :- X < a, var(X), X is a.")
            .rules()
            .len(),
        1
    );
}

#[test]
fn skips_other_directives_with_a_warning() {
    let rules = parse(":- table path/2.\n:- mode p(+, -).\np(a).");
    assert_eq!(printed(&rules), ["p(a)."]);
    assert_eq!(
        Vec::from_iter(rules.warnings().iter().map(|warning| warning.position())),
        [Some((1, 1)), Some((2, 1))]
    );
}

#[test]
fn reads_a_file_alike_however_it_was_saved() {
    let clean = "% café\np(é) :-\n\tq('ü').";
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(unit));
    let marked = format!("\u{feff}{clean}");
    for bytes in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        utf16(clean, u16::to_be_bytes),
        clean.replace('\n', "\r\n").into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        clean.replace(' ', "\u{a0}").into_bytes(),
        clean.replace('é', "e\u{301}").replace('ü', "u\u{308}").into_bytes(),
        [b"% caf\xe9", &clean.as_bytes()[7..]].concat(),
    ] {
        assert_eq!(
            printed(&Rules::parse(Source::decode("saved.rules", bytes)).unwrap()),
            ["p(é) :- q(ü)."]
        );
    }
}

#[test]
fn an_accent_after_a_line_end_does_not_combine_with_its_escape() {
    let fact = r"p('\n\x303\').";
    assert_eq!(printed(&parse(fact)), [fact]);
}

#[test]
fn what_is_printed_reads_back_as_the_same_term() {
    let declarations =
        ":- op(200, xf, ++). :- op(200, yf, ##). :- op(500, xfy, &). :- op(500, fy, ~). :- op(700, xfx, 'a b').";
    let names = [
        "a", "+", "-", "*", "^", "++", "##", "&", "~", "=", ",", "|", ":-", "\\+", "[]", "{}", ".", "", "A", "a b",
        "é", "\u{301}", "/*", "'", "\n", ";", "!", "dynamic", "1", "\u{202e}", "e\u{301}",
    ];
    let base = parse(&format!("{declarations} p(1, -1, 1.5, \"s\", X)."));
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..3_000 {
        let mut terms = base.terms().clone();
        let mut pool = terms.arguments(base.rules()[0].head).to_vec();
        for _ in 0..8 {
            let arguments = Vec::from_iter((0..random.usize(..4)).map(|_| pool[pool.len() - 1 - random.usize(..5)]));
            pool.push(terms.build(names[random.usize(..names.len())], &arguments));
        }
        let left = terms.build("p", &[pool[pool.len() - 2]]);
        let atom = terms.build("=", &[left, pool[pool.len() - 1]]);
        let text = Printer::new(&terms, base.operators()).clause(atom, &[]);
        let again = parse(&format!("{declarations} {text}"));
        assert_eq!(again.rules().len(), 1, "{text}");
        assert_eq!(
            terms.import(again.terms())[again.rules()[0].head.index()],
            atom,
            "{text}"
        );
    }
}

#[test]
fn long_lists_and_deep_terms_parse_and_print() {
    let list = format!("p([{}a]).", "a, ".repeat(99_999));
    let deep = format!("p({}X{}).", "f(".repeat(10_000), ")".repeat(10_000));
    let chain = format!("p({}a).", "a + ".repeat(100_000));
    for text in [list, deep, chain] {
        assert_eq!(printed(&parse(&text)), [text]);
    }
}

#[test]
fn refuses_input_past_a_limit_and_reads_it_at_the_limit() {
    let nested = |depth: usize| format!("p({}a{}).", "(".repeat(depth - 1), ")".repeat(depth - 1));
    let wide = |arity: usize| format!("p({}a).", "a, ".repeat(arity - 1));
    let variables = |count: usize| format!("p([{}_]).", "_, ".repeat(count - 1));
    let cases = [
        (nested as fn(usize) -> String, limits::NESTING, "levels of nesting"),
        (wide, limits::ARITY, "arguments"),
        (variables, limits::VARIABLES, "variables in one clause"),
    ];
    for (text, limit, what) in cases {
        assert_eq!(parse(&text(limit)).rules().len(), 1);
        let error = Rules::parse(Source::new("large.rules", text(limit + 1))).unwrap_err();
        assert_eq!(error.message(), format!("more than {limit} {what}"));
        assert!(error.to_string().len() < 200);
    }
}

#[test]
fn a_printer_with_a_limit_cuts_off_an_exponential_term() {
    let rules = parse("p(a).");
    let mut terms = rules.terms().clone();
    let huge = (0..100).fold(terms.build("a", &[]), |term, _| terms.build("f", &[term, term]));
    assert_eq!(Printer::new(&terms, rules.operators()).limit(5).term(huge), "f(f(f(…");
}

#[test]
fn a_problem_is_read_with_the_operators_of_its_rules() {
    let rules = parse(":- op(700, xfx, ⊑). X ⊑ X.");
    let problem = Problem::parse(Source::new("test.problem", "a ⊑ b. ?- a ⊑ Who."), &rules).unwrap();
    let question = &problem.questions()[0];
    let printer = Printer::new(problem.terms(), rules.operators()).names(&question.variables);
    assert_eq!(printer.list(&[problem.facts()[0], question.term]), "a ⊑ b, a ⊑ Who");
}

#[test]
fn a_file_gets_at_most_a_hundred_warnings() {
    for text in [
        ":- skipped. ".repeat(101),
        format!(":- dynamic(p/1){}. ", ", skipped".repeat(101)),
    ] {
        assert_eq!(parse(&format!("{text} p(a).")).warnings().len(), 100);
    }
}

#[test]
fn an_operator_has_at_most_256_bytes() {
    let declared = |length| format!(":- op(700, xfx, {0}). a {0} b.", "o".repeat(length));
    assert_eq!(parse(&declared(256)).rules().len(), 1);
    assert_eq!(
        Rules::parse(Source::new("long.rules", declared(257)))
            .unwrap_err()
            .message(),
        "malformed directive"
    );
}

#[test]
fn a_zero_byte_in_the_first_comment_does_not_hide_the_rules() {
    let rules = Rules::parse(Source::decode("stray.rules", b"%\0 a comment\np(a).\n".to_vec())).unwrap();
    assert_eq!(printed(&rules), ["p(a)."]);
}

#[test]
fn the_reader_says_where_each_directive_stands_and_whether_it_declares() {
    let written = [
        (":- table p/1.", false),
        (":- op(700, xfx, in).", true),
        (":-(dynamic(q/1)).", true),
        (":- (main).", false),
    ];
    let source = Source::new("test.rules", written.map(|(text, _)| text).join(" p(a). "));
    let (mut reader, mut terms) = (Reader::new(&source, Operators::default()).unwrap(), Terms::default());
    while reader.read(&mut terms).unwrap().is_some() {}
    let found = reader
        .directives()
        .iter()
        .map(|(span, declares)| (&source.text()[span.start..span.end], *declares));
    assert_eq!(Vec::from_iter(found), written);
}
