//! The evidence that a question has no instance: tables, local supersets and finite models. And assertions.

use hornlocal_certs::{
    Answers, Claim, Definition, Denial, Extension, Locality, Member, Move, Refutation, Search, Superset, Table,
};
use hornlocal_checker::{Answer, ClaimKind, check_against};
use hornlocal_spec::{Problem, Rules, Source};

use crate::draft::*;
use crate::honest::{answer, chain};
use crate::kept::check;

const PATHS: &str = "path(X, Z) :- path(X, Y), edge(Y, Z).  path(X, Y) :- edge(X, Y).";
const CYCLE: &str = "edge(a, b).  edge(b, a).  ?- path(a, c).";

/// Claims nothing about the `questions` of a problem but what the `refutation` shows.
fn refuting(rules: &str, problem: &str, questions: usize, refutation: Refutation) -> Draft {
    let answers = Answers {
        problem: problem.into(),
        answers: vec![answer(&[], false); questions],
        derivation: vec![],
        refutation: None,
    };
    let claim = Claim::ExtendedAnswers {
        appendix: String::new(),
        extension: Extension::default(),
        answers,
        refutations: vec![refutation],
    };
    Draft::new(rules, claim)
}

fn refutation(draft: &mut Draft) -> &mut Refutation {
    let Claim::ExtendedAnswers { refutations, .. } = &mut draft.claim else {
        panic!("the draft has no refutation")
    };
    &mut refutations[0]
}

fn search(draft: &mut Draft) -> &mut Search {
    let Refutation::Search(search) = refutation(draft) else {
        panic!("the draft has no search")
    };
    search
}

fn superset(draft: &mut Draft) -> &mut Superset {
    let Refutation::Superset(superset) = refutation(draft) else {
        panic!("the draft has no superset")
    };
    superset
}

fn resolve(table: u32) -> Move {
    Move::Resolve { premise: 0, table }
}

fn table(variables: u32, call: &str, answers: &str, moves: &[Move]) -> Table {
    Table {
        variables,
        call: term(call),
        answers: terms(answers),
        moves: moves.into(),
    }
}

fn searching(rules: &str, problem: &str, moves: &[Move], tables: Vec<Table>) -> Draft {
    let search = Search {
        question: 0,
        moves: moves.into(),
        tables,
    };
    refuting(rules, problem, 1, Refutation::Search(search))
}

/// Left recursion on a cycle.
fn cycle() -> Draft {
    let (cover_b, cover_a) = (Move::Cover(0), Move::Cover(1));
    let moves = [
        resolve(0),
        resolve(1),
        cover_a,
        resolve(1),
        cover_b,
        resolve(1),
        cover_b,
    ];
    let tables = vec![
        table(1, "path(a, A)", "path(a, b), path(a, a)", &moves),
        table(2, "edge(A, B)", "edge(a, b), edge(b, a)", &[]),
    ];
    searching(PATHS, CYCLE, &[resolve(0)], tables)
}

fn rule(variables: u32, atoms: &str) -> Definition {
    let mut premises = terms(atoms);
    Definition {
        variables,
        head: premises.remove(0),
        premises,
    }
}

fn denial(question: u32, witness: &str) -> Denial {
    Denial {
        question,
        witness: term(witness),
    }
}

fn member(text: &str, class: &str) -> Member {
    Member {
        term: term(text),
        class: term(class),
    }
}

/// The rule for `r` is not local, and does not matter.
fn sliced() -> Draft {
    let superset = Superset {
        rules: vec![rule(1, "p(A), q(A)"), rule(1, "goal, p(A), s(A)")],
        locality: Some(Locality::Evident),
        closed: vec![rows("q", 1, "a"), rows("p", 1, "a"), rows("s", 1, "b")],
        members: vec![],
        denials: vec![denial(0, "p(b)"), denial(1, "goal")],
    };
    let rules = "p(X) :- q(X).  r(f(X)) :- p(X).  t :- r(X).";
    let problem = "q(a).  s(b).  r(c).  ?- q(a), p(b).  ?- p(X), s(X).";
    refuting(rules, problem, 2, Refutation::Superset(superset))
}

/// No number is even together with its successor.
fn parity() -> Draft {
    let superset = Superset {
        rules: vec![
            rule(0, "even(z)"),
            rule(1, "even(s(s(A))), even(A)"),
            rule(1, "goal, even(A), even(s(A))"),
        ],
        locality: None,
        closed: vec![rows("even", 1, "e")],
        members: vec![member("z", "e"), member("s(e)", "o"), member("s(o)", "e")],
        denials: vec![denial(0, "goal")],
    };
    let rules = "even(z).  even(s(s(N))) :- even(N).";
    refuting(rules, "?- even(X), even(s(X)).", 1, Refutation::Superset(superset))
}

#[test]
fn each_kind_of_refutation_gives_a_no() {
    for draft in [cycle, sliced, parity] {
        assert!(draft().accepted().answers.iter().all(|each| each.answer == Answer::No));
    }
    let one_left_out = sliced().with(|draft| superset(draft).denials.remove(0)).accepted();
    assert_eq!(one_left_out.answers[0].question, "q(a), p(b)");
    assert_eq!(
        [0, 1].map(|index| one_left_out.answers[index].answer),
        [Answer::Unknown, Answer::No]
    );
}

#[test]
fn an_open_question_with_no_instance_among_the_problems_terms_gets_no_no() {
    let draft = chain().with(|draft| {
        draft.answers().problem += "?- missing(X).\n";
        draft.answers().answers.push(answer(&[], true));
    });
    let last = draft.accepted().answers.pop().unwrap();
    assert_eq!((last.answer, last.complete), (Answer::Unknown, true));
}

#[test]
fn rejects_a_table_that_lacks_a_given_fact() {
    for fact in ["edge(c, c)", "path(a, d)"] {
        cycle()
            .with(|draft| draft.answers().problem += &format!(" {fact}."))
            .rejected(&format!("a table's answers do not account for {fact}"));
    }
    cycle()
        .with(|draft| draft.answers().problem += " path(b, d).")
        .accepted();
}

#[test]
fn rejects_a_table_whose_answer_does_not_cover_a_head() {
    cycle()
        .with(|draft| search(draft).tables[0].moves[2] = Move::Cover(0))
        .rejected("a table's answers do not account for path(a, a)");
    cycle()
        .with(|draft| search(draft).tables[0].moves[0] = Move::Cover(0))
        .rejected("a table's answers do not account for path(a, ");
}

#[test]
fn rejects_a_search_that_passes_over_a_rule_or_an_answer() {
    cycle()
        .with(|draft| draft.rules += " path(a, c).")
        .rejected("a case has no proof");
    cycle()
        .with(|draft| search(draft).tables[0].moves.truncate(3))
        .rejected("a case has no proof");
    cycle()
        .with(|draft| draft.answers().problem = CYCLE.replace("(a, c)", "(a, a)"))
        .rejected("a case has no proof");
}

#[test]
fn rejects_a_move_that_is_left_over_or_refers_to_nothing() {
    cycle()
        .with(|draft| search(draft).moves.push(resolve(0)))
        .rejected("a move is left over");
    cycle()
        .with(|draft| search(draft).tables[1].moves.push(resolve(0)))
        .rejected("a move is left over");
    cycle()
        .with(|draft| search(draft).moves[0] = resolve(2))
        .rejected("table 3, which does not exist");
    cycle()
        .with(|draft| search(draft).moves[0] = Move::Resolve { premise: 1, table: 0 })
        .rejected("premise 2, which does not exist");
    cycle()
        .with(|draft| search(draft).question = 1)
        .rejected("question 2, which does not exist");
}

#[test]
fn rejects_a_question_that_is_covered_as_if_it_were_a_head() {
    cycle()
        .with(|draft| search(draft).moves[0] = Move::Cover(0))
        .rejected("answer 1, which does not exist");
}

#[test]
fn rejects_a_table_that_is_about_only_some_instances_of_a_premise() {
    for call in ["e(A, A)", "e(b, A)", "e(f(A), B)", "d(A, B)"] {
        searching("", "e(a, b). ?- e(X, Y).", &[resolve(0)], vec![table(2, call, "", &[])])
            .rejected("e(A, B) is looked up in a table that is not about all its instances");
    }
    searching(
        "",
        "e(a, b). ?- e(X, X).",
        &[resolve(0)],
        vec![table(1, "e(A, A)", "", &[])],
    )
    .accepted();
}

#[test]
fn the_variables_of_an_answer_are_not_those_of_the_case() {
    // With one variable for both, p(X, a) and p(b, Y) would not unify.
    let tables = |variables| vec![table(variables, "p(A, B)", "p(b, A)", &[Move::Cover(0)])];
    searching("p(b, Y).", "?- p(X, a).", &[resolve(0)], tables(2)).rejected("a case has no proof");
    searching("p(b, Y).", "?- p(X, a).", &[resolve(0)], tables(1)).rejected("the variable B comes from nowhere");
    let stray = vec![table(1, "p(c, A)", "p(c, B)", &[])];
    searching("p(b, Y).", "?- p(c, a).", &[resolve(0)], stray).rejected("the variable B comes from nowhere");
}

#[test]
fn a_search_has_the_occurs_check() {
    let tables = vec![table(2, "eq(A, B)", "eq(A, A)", &[Move::Cover(0)])];
    searching("eq(X, X).", "?- eq(Y, f(Y)).", &[resolve(0)], tables).accepted();
}

#[test]
fn a_superset_includes_a_rule_whatever_variables_it_declares_besides() {
    let stating = |first| sliced().with(|draft| superset(draft).rules[0] = rule(3, first));
    stating("p(A), q(A)").accepted();
    for other in ["p(B), q(A)", "p(A), q(A), s(C)"] {
        stating(other).rejected("leaves out a rule that it depends on");
    }
}

#[test]
fn rejects_a_superset_without_a_rule_that_it_depends_on() {
    for more in [" q(b).", " s(X) :- q(X).", " goal."] {
        sliced()
            .with(|draft| draft.rules += more)
            .rejected("leaves out a rule that it depends on");
    }
    // Only the witness mentions this predicate.
    let forgery = sliced().with(|draft| {
        draft.answers().problem = "q(a).  s(b).  ?- t.  ?- p(X), s(X).".into();
        superset(draft).denials[0] = denial(0, "t");
    });
    forgery.rejected("leaves out a rule that it depends on");
}

#[test]
fn rejects_a_witness_that_need_not_follow_from_its_question() {
    for (question, witness) in [(0, "goal"), (1, "p(b)"), (0, "q(b)")] {
        sliced()
            .with(|draft| superset(draft).denials[0] = denial(question, witness))
            .rejected(&format!("for lack of {witness}, which need not follow from it"));
    }
    sliced()
        .with(|draft| superset(draft).denials[1] = denial(1, "p(A)"))
        .rejected("p(A) holds a variable");
    sliced()
        .with(|draft| superset(draft).denials[1].question = 2)
        .rejected("question 3, which does not exist");
}

#[test]
fn rejects_a_superset_whose_closed_set_shows_nothing() {
    sliced()
        .with(|draft| superset(draft).denials[0] = denial(0, "q(a)"))
        .rejected("the closed set holds q(a)");
    sliced()
        .with(|draft| superset(draft).closed.pop())
        .rejected("lacks the given fact s(b)");
    sliced()
        .with(|draft| superset(draft).closed.remove(1))
        .rejected("not closed: it lacks p(a)");
    sliced()
        .with(|draft| superset(draft).members.push(member("b", "a")))
        .rejected("lacks the given fact s(b)");
    parity()
        .with(|draft| superset(draft).members[2] = member("s(o)", "o"))
        .rejected("not closed: it lacks even(o)");
}

#[test]
fn rejects_a_superset_that_is_not_shown_to_be_local() {
    parity()
        .with(|draft| superset(draft).locality = Some(Locality::Evident))
        .rejected("locality is called evident");
    sliced()
        .with(|draft| superset(draft).rules[0].variables = 0)
        .rejected("the variable A comes from nowhere");
}

#[test]
fn rejects_a_finite_model_in_which_a_term_has_no_class() {
    parity()
        .with(|draft| superset(draft).members.pop())
        .rejected("there is no proof of locality, and s(A) may have no class");
    // Over no terms at all, `p(X).` derives nothing.
    let empty = Superset {
        rules: vec![rule(1, "p(A)"), rule(1, "goal, p(A)")],
        locality: None,
        closed: vec![],
        members: vec![],
        denials: vec![denial(0, "goal")],
    };
    refuting("p(X).", "?- p(X).", 1, Refutation::Superset(empty)).rejected("has no class");
}

#[test]
fn a_yes_to_a_conjunction_needs_each_atom_and_cannot_be_called_complete() {
    let asking = |question: &str, complete| {
        let draft = chain().with(|draft| {
            draft.answers().problem += question;
            draft.answers().answers.push(answer(&["b"], complete));
        });
        draft.seal().in_version_at_least(2)
    };
    let flaw = |certificate| check(&certificate).unwrap_err().message().to_owned();
    check(&asking("?- r(a, X), r(X, c).", false)).unwrap();
    assert!(flaw(asking("?- r(a, X), r(c, X).", false)).contains("the steps do not reach r(c, b)"));
    assert!(flaw(asking("?- r(a, X), r(X, c).", true)).contains("its question is not one atom"));
}

#[test]
fn an_assertion_that_is_false_or_unknown_is_not_met() {
    let asserting = |assertion: &str| CYCLE.replace("?- path(a, c).", assertion);
    let unmet = |assertion, is_refuted: bool| {
        let draft = cycle().with(|draft| {
            draft.answers().problem = asserting(assertion);
            if let (Claim::ExtendedAnswers { refutations, .. }, false) = (&mut draft.claim, is_refuted) {
                refutations.clear();
            }
        });
        let verified = draft.accepted();
        assert_eq!(
            verified.expect(ClaimKind::Answers).is_ok(),
            verified.unmet_assertions.is_empty()
        );
        String::from_iter(verified.unmet_assertions.iter().map(|error| error.message()))
    };
    assert_eq!(unmet(":- assertion(\\+ path(a, c)).", true), "");
    assert_eq!(unmet(":- assertion(path(a, c)).", true), "an assertion is false");
    assert_eq!(
        unmet(":- assertion(\\+ path(a, c)).", false),
        "an assertion is not settled"
    );

    let rules = Rules::parse(Source::new("paths.rules", PATHS)).unwrap();
    let problem = Problem::parse(Source::new("a.problem", asserting(":- assertion(path(a, c)).")), &rules).unwrap();
    let error = check_against(&cycle().seal(), &rules, Some(&problem)).unwrap_err();
    assert!(
        error
            .render(false)
            .contains("only the file has the assertion path(a, c)")
    );
}
