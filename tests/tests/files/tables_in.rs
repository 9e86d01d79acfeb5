//! `--facts`, and `hornlocal facts`.

use hornlocal_tests::{Outcome, Workspace};

const RULES: &str = "\
path(From, To) :- edge(From, To).
path(X, Z) :- path(X, Y), edge(Y, Z).
lit(X) :- node(X).
opened(X) :- edge(box(X), _).
";
const TWO_EDGES: [&str; 2] = ["edge(a, b).", "edge(b, 'Zoë')."];

fn with_tables(tables: &[(&str, &str)]) -> Workspace {
    let workspace = Workspace::default();
    workspace.write("r.rules", RULES);
    for (name, text) in tables {
        workspace.write(&format!("in/{name}"), text);
    }
    workspace
}

/// Runs `hornlocal facts` on a directory with one file.
fn read(name: &str, bytes: impl AsRef<[u8]>, flags: &str) -> Outcome {
    let workspace = with_tables(&[]);
    workspace.write(&format!("in/{name}"), bytes);
    workspace.run(&format!("hornlocal facts r.rules --facts in {flags}"))
}

fn facts(outcome: &Outcome) -> Vec<&str> {
    let is_fact = |line: &&str| !line.is_empty() && !line.starts_with('%');
    outcome.stdout.lines().filter(is_fact).collect()
}

#[track_caller]
fn assert_quietly(outcome: Outcome, expected: &[&str]) {
    assert_eq!((&*outcome.stderr, &facts(&outcome)[..]), ("", expected));
    outcome.exits(0);
}

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    for (name, text) in [
        ("edge.csv", "a,b\nb,Zoë\n"),
        ("edge.csv", "\u{feff}a,b\r\nb,Zoë"),
        ("edge.csv", "a,b\rb,Zoe\u{308}\r"),
        ("edge.csv", "a;b\nb;Zoë\n"),
        ("edge.csv", "a\tb\nb\tZoë\n"),
        ("edge.csv", "sep=|\na|b\nb|Zoë\n"),
        ("edge.csv", "\u{feff}\"sep=;\"\r\na;b\r\nb;Zoë\r\n"),
        ("edge.csv", "\"a\",\"b\"\n\"b\" ,\"Zoë\"\n"),
        ("edge.csv", "\n;;\n a ; b\u{a0};;\n\n  \n;\nb;Zoë;;\n;;\n"),
        ("Edge.CSV", "a,b,\nb,Zoë,\n"),
        ("edge.2.csv", "a,b\nb,Zoë\n"),
        ("edge.tsv", "a\t\"b\"\nb\tZoë\t\n"),
        ("edge.facts", "a\tb\r\n\r\nb\tZoë\r\n"),
    ] {
        assert_quietly(read(name, text, "--no-header"), &TWO_EDGES);
    }
    for bytes_of in [u16::to_le_bytes, u16::to_be_bytes] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}a\tb\r\nb\tZoë\r\n");
            let bytes = Vec::from_iter(text.encode_utf16().flat_map(bytes_of));
            assert_quietly(read("edge.csv", bytes, "--no-header"), &TWO_EDGES);
        }
    }
}

#[test]
fn a_cell_is_a_name_unless_it_is_a_number_as_printed_or_in_backquotes() {
    for (cell, term) in [
        ("X", "'X'"),
        ("_", "'_'"),
        ("it's", r"'it\'s'"),
        (r"C:\new", r"'C:\\new'"),
        ("5\" nail", "'5\" nail'"),
        ("\"a, \"\"b\"\"\r\nc\"", r#"'a, "b"\xa\c'"#),
        ("f(a)", "'f(a)'"),
        ("0", "0"),
        ("-7", "-7"),
        ("1.5", "1.5"),
        ("123456789012345678901234567890", "123456789012345678901234567890"),
        ("007", "'007'"),
        ("2024-01-31", "'2024-01-31'"),
        ("10.0.0.1", "'10.0.0.1'"),
        ("=SUM(A1)", "'=SUM(A1)'"),
        ("'=SUM(A1)", "'=SUM(A1)'"),
        ("'-7", "'-7'"),
        ("\"`f(a,[b])`\"", "f(a, [b])"),
        ("`1.10`", "1.1"),
        ("`'`text`'`", "'`text`'"),
    ] {
        let outcome = read("edge.csv", format!("{cell},z\n"), "--no-header");
        assert_quietly(outcome, &[&format!("edge({term}, z).")]);
    }
    let souffle = read("edge.facts", "\"a\t`b`\n'=c\t7\n", "");
    assert_quietly(souffle, &["edge('\"a', '`b`').", r"edge('\'=c', 7)."]);
}

#[test]
fn the_separator_is_the_one_that_gives_the_right_width() {
    let decimals = read("edge.csv", "1,5;2,5\n3,5;4,5\n", "--no-header").exits(0);
    assert_eq!(facts(&decimals), ["edge('1,5', '2,5').", "edge('3,5', '4,5')."]);
    assert_quietly(read("edge.csv", "\"a,b\";c\n", "--no-header"), &["edge('a,b', c)."]);
    assert_quietly(
        read("node.csv", "a\nb;c\nd\n", "--no-header"),
        &["node(a).", "node('b;c').", "node(d)."],
    );
    assert_quietly(read("edge.csv", "sep=;\na;b,c\n", "--no-header"), &["edge(a, 'b,c')."]);
}

#[test]
fn a_formatted_number_stays_a_name_with_a_warning() {
    for cell in ["1.10", "1e3", "1.25E+01", "12,5", "1,200.5", "1\u{a0}200", "−3"] {
        let outcome = read("edge.tsv", format!("a\t1\nb\t{cell}\n"), "--no-header").exits(0);
        let outcome = outcome.says("line 2 has a cell that looks like a number");
        assert_eq!(facts(&outcome), ["edge(a, 1).", &format!("edge(b, '{cell}').")]);
    }
}

#[test]
fn a_flaw_is_an_error_with_its_file_and_line() {
    let long = "a,b\n".repeat(300) + "c\n";
    for (name, text, place, message) in [
        (
            "edge.csv",
            "a,b\n\n\"c\nd\",e\n\nf,g,h\n",
            "6:1",
            "has 3 cells, and `edge/2` takes 2",
        ),
        ("edge.csv", "sep=;\r\na;b\r\nc\r\n", "3:1", "has 1 cell, and"),
        ("edge.csv", &long, "301:1", "has 1 cell, and"),
        ("edge.facts", "a\tb\nc\td\te\n", "2:1", "cannot hold a tab"),
        ("edge.tsv", "a;b\nc;d\n", "1:1", "put the line `sep=;` at the top"),
        ("edge.facts", "a,b\nc,d\n", "1:1", "rename the file to end in .csv"),
        ("node.csv", "a;b\nc;d\n", "1:1", "separated by semicolons"),
        ("edge.csv", "a;1,5\nb;2,5\n", "1:1", "by commas or by semicolons"),
        ("edge.csv", "a,b\nc,\"d\ne,f\n", "2:3", "never closed"),
        ("edge.csv", "a,\"b\nc,\"d\n", "1:3", "goes on after its closing quote"),
        ("edge.csv", "a, \"b\"\n", "1:4", "starts with a space"),
        ("edge.csv", "a,b\n`f(X)`,c\n", "2:1", "`X` is a variable"),
        ("edge.csv", "`a). node(b`,c\n", "1:1", "expected one term"),
        ("edge.csv", "`f(`,c\n", "1:1", "is not a ground term"),
        (
            "edge.csv",
            "PK\u{3}\u{4}\0\0 and more of a workbook",
            "1:5",
            "is not text",
        ),
        ("%3A-.csv", "halt\n", "1:1", "cannot be a predicate"),
        ("ready.0.csv", "yes\n", "1:1", "the row `()`"),
    ] {
        let outcome = read(name, text, "--no-header").exits(2);
        assert_eq!(outcome.says(&format!("in/{name}:{place}")).says(message).stdout, "");
    }
    let legacy = read("edge.csv", b"a,b\nb,Zo\xeb\n", "--no-header").exits(2);
    legacy.says("in/edge.csv:2:5").says("neither UTF-8 nor UTF-16");
}

#[test]
fn a_cell_that_may_not_be_meant_gets_a_warning_with_its_line() {
    for (name, text, fact, warning) in [
        ("edge.csv", "a,b\nc,\n", "edge(c, '').", "line 2 has an empty cell"),
        (
            "edge.csv",
            "a,b\nbox(c),d\n",
            "edge('box(c)', d).",
            "line 2 has a cell that looks like a term",
        ),
        (
            "edge.facts",
            "a\tb\nc \td\n",
            "edge('c ', d).",
            "line 2 has spaces around a cell",
        ),
        (
            "edge.facts",
            "a\tb\n\"c\"\td\n",
            "edge('\"c\"', d).",
            "line 2 has quotes around a cell",
        ),
    ] {
        let outcome = read(name, text, "--no-header").exits(0).says(warning);
        assert_eq!(facts(&outcome), ["edge(a, b).", fact]);
    }
}

#[test]
fn without_a_flag_a_first_row_is_refused_or_announced() {
    for (text, message) in [
        ("from,to\na,b\n", "looks like a header"),
        ("Source ID,Target ID\na,b\n", "looks like a header"),
        ("town,height\na,1\nb,2\nc,3\n", "text above a column of numbers"),
        ("Von,Nach\na,b\nb,c\nc,d\n", "start with capitals"),
        ("Our network,\nvon,nach\na,b\n", "looks like a title"),
        ("Our network\nvon,nach\na,b\n", "delete any title"),
    ] {
        read("edge.csv", text, "")
            .exits(2)
            .says("in/edge.csv:1:1")
            .says(message);
    }
    for (text, row) in [
        ("von,nach\na,b\n", "von, nach"),
        ("node1,node2\nnode3,node4\n", "node1, node2"),
    ] {
        let outcome = read("edge.csv", text, "").exits(0);
        let outcome = outcome.says(&format!("in/edge.csv: line 1 ({row}) is read as a fact; give --header"));
        assert_eq!(facts(&outcome)[0], format!("edge({row})."));
    }
    assert_quietly(read("edge.csv", "from,to\n", "--no-header"), &["edge(from, to)."]);
    read("edge.facts", "from\tto\na\tb\n", "")
        .exits(0)
        .says("usual names of columns");
}

#[test]
fn a_header_is_left_out_and_what_only_stands_in_its_place_is_reported() {
    assert_quietly(read("edge.csv", "\nvon,nach\na,b\nb,Zoë\n", "--header"), &TWO_EDGES);
    assert_quietly(read("edge.csv", "von,nach\n", "--header"), &[]);
    read("edge.csv", "", "--header").exits(0).says("has not even a header");
    let titled = read("edge.csv", "Our network,\nvon,nach\na,b\n", "--header");
    titled.exits(2).says("does not name every column");
    for (name, text, warning) in [
        (
            "edge.csv",
            "1,2\n3,4\n",
            "line 1 (1, 2) is left out as the header, but looks like a fact",
        ),
        (
            "edge.csv",
            "Network,May\nfrom,to\na,b\n",
            "line 2 (from, to) is read as a fact",
        ),
        ("node.csv", "Our towns\nort\na\n", "line 2 (ort) is read as a fact"),
        (
            "edge.csv",
            &format!("x,y\n{}x,y\n", "a,b\n".repeat(200)),
            "line 202 repeats the header",
        ),
    ] {
        read(name, text, "--header").exits(0).says(warning);
    }
}

#[test]
fn headers_can_be_given_table_by_table() {
    let tables = [
        ("edge.csv", "von,nach\na,b\n"),
        ("lit.csv", "c\n"),
        ("node.facts", "d\ne\n"),
    ];
    let workspace = with_tables(&tables);
    let run = |flag| workspace.run(&format!("hornlocal facts r.rules --facts in {flag}"));
    assert_quietly(run("--header"), &["edge(a, b).", "node(d).", "node(e)."]);
    assert_quietly(run("--header=edge,node.facts"), &["edge(a, b).", "lit(c).", "node(e)."]);
    run("--header=egde").exits(2).says("no table is called that");

    workspace.write("in/lit.csv", "name\nc\n");
    let forgotten = run("--header=edge").exits(0);
    forgotten.says("in/lit.csv: line 1 (name) is read as a fact, although");
}

#[test]
fn the_arity_comes_from_the_rules_or_else_from_the_width() {
    let workspace = with_tables(&[("p.csv", "a,b,c,\n"), ("p.1.csv", "d\n"), ("other.csv", "e,,\nf,g,\n")]);
    workspace.write("r.rules", "q(X) :- p(X), p(X, _, _).");
    let run = || workspace.run("hornlocal facts r.rules --facts in --no-header");
    let outcome = run().exits(0).says("in/other.csv:1:1");
    assert_eq!(
        facts(&outcome),
        ["other(e, '').", "other(f, g).", "p(d).", "p(a, b, c)."]
    );
    workspace.write("in/p.csv", "a,b\n");
    run().exits(2).says("the rules have `p/1`, `p/3`");
}

#[test]
fn a_fact_that_the_rules_do_not_take_is_an_error_at_its_row() {
    let workspace = with_tables(&[("edge.csv", "x,y\na,b\n"), ("path.csv", "x,y\n\na,b\n")]);
    workspace.write("r.rules", format!(":- input([edge/2, node/1]).\n{RULES}"));
    let outcome = workspace.run("hornlocal closure r.rules --facts in --header").exits(2);
    outcome.says("`path/2` takes no facts").says("in/path.csv:3:1");
}

#[test]
fn only_the_tables_of_a_directory_are_read() {
    let workspace = with_tables(&[("edge.facts", "a\tb\nb\tZoë\n"), ("node.csv", "")]);
    for other in [
        "._edge.csv",
        ".~lock.edge.csv#",
        "~$edge.csv",
        "edge.xlsx",
        "notes.md",
        "old/edge.csv",
    ] {
        workspace.write(&format!("in/{other}"), b"\0\xff");
    }
    let run = |flags| workspace.run(&format!("hornlocal facts r.rules {flags}"));
    assert_quietly(run("--facts in"), &TWO_EDGES);

    workspace.write("in/lit.xlsx", "").write("in/edge.tsv", "c\td\n");
    let twice = run("--facts in").exits(2).says("in/lit.xlsx is not read");
    twice.says("in/edge.facts and in/edge.tsv are both tables of `edge/2`");
    assert_eq!(
        facts(&run("--facts in/edge.facts --facts in/edge.tsv").exits(0)).len(),
        3
    );

    run("--facts missing").exits(2).says("cannot read missing");
    run("--facts .").exits(2).says("there is no table in .");
    workspace.write("odd/edge.csv/file", "");
    run("--facts odd").exits(2).says("not an ordinary file");
}

#[test]
fn cells_join_with_rules_problems_and_questions() {
    let workspace = with_tables(&[("edge.csv", "from,to\n`box(7)`,Ann Lee\nAnn Lee,-1.5\n")]);
    workspace.write("more.problem", "edge(-1.5, end).  ?- path(box(7), end).");
    let asked = "--ask \"path('Ann Lee', X)\" --ask 'opened(7)' --json";
    let outcome = workspace.shell(&format!(
        "hornlocal query r.rules --facts in --header more.problem {asked}"
    ));
    let replies = outcome.exits(0).json();
    assert_eq!([&replies[0]["answer"], &replies[2]["answer"]], ["yes", "yes"]);
    assert_eq!(replies[1]["answers"].as_array().unwrap().len(), 2);

    let export = |problem| {
        workspace
            .run(&format!("hornlocal export r.rules {problem} --to clingo"))
            .exits(0)
            .stdout
    };
    workspace
        .run("hornlocal facts r.rules --facts in --header -o in.problem")
        .exits(0);
    assert_eq!(export("--facts in --header"), export("in.problem"));
}

#[test]
fn the_checker_accepts_answers_just_while_the_tables_are_unchanged() {
    let workspace = with_tables(&[("edge.csv", "from,to\na,b\nb,Zoë\n"), ("node.facts", "a\n")]);
    let asked = "--ask path(a,'Zoë') --ask path(b,a)";
    let certified = workspace.run(&format!(
        "hornlocal query r.rules --facts in --header {asked} -o a.cert"
    ));
    certified.exits(0).says("path(a, 'Zoë'): yes").says("path(b, a): no");
    let check = || {
        workspace
            .run("hornlocal facts r.rules --facts in --header -o in.problem")
            .exits(0);
        workspace.run(&format!(
            "hornlocal-check r.rules --problem in.problem {asked} --cert a.cert"
        ))
    };
    check().exits(0);
    workspace.write("in/edge.csv", "from;to\r\nb;Zoë\r\na;b\r\n");
    check().exits(0);
    workspace.write("in/edge.csv", "from,to\na,b\nb,Zoë\nb,a\n");
    check().exits(1).says("only the file has the fact edge(b, a)");
    workspace.write("in/edge.csv", "from,to\na,b\n");
    check()
        .exits(1)
        .says("only the certificate has the fact edge(b, 'Zoë')");
}

#[test]
fn no_output_replaces_a_table() {
    let workspace = with_tables(&[("edge.csv", "a,b\n")]);
    workspace
        .write("other.csv", "c,d\n")
        .write("mine.problem", "edge(e, f).");
    for command in [
        "facts r.rules",
        "query r.rules --ask path(a,b)",
        "export r.rules --to clingo",
    ] {
        let run = |output| {
            workspace
                .run(&format!("hornlocal {command} --facts in -o {output}"))
                .exits(2)
        };
        run("in/edge.csv").says("would overwrite the input");
        run("other.csv").says("holds a table");
        run("mine.problem").says("holds rules or a problem");
    }
    assert_eq!(
        [workspace.read("in/edge.csv"), workspace.read("other.csv")],
        [b"a,b\n", b"c,d\n"]
    );
}
