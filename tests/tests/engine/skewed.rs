//! Random rules whose premises meet, and facts in which a few terms are far more frequent than the others.

use fastrand::Rng;

const GIVEN: [(&str, usize); 6] = [("a", 1), ("e", 2), ("e", 2), ("k", 2), ("w", 3), ("v", 4)];
const DERIVED: [(&str, usize); 5] = [("p", 1), ("r", 2), ("r", 2), ("s", 2), ("t", 3)];

/// Rules for which the engine has a rewriting of its own.
const IDIOMS: [&str; 13] = [
    "s(X, X). s(X, Y) :- s(Y, X). s(X, Z) :- s(X, Y), s(Y, Z). s(X, c0) :- s(X, Y), s(Y, c0). s(X, Y) :- s(X, Y), e(X, Y).",
    "r(X, Y) :- e(X, Y). r(X, Z) :- e(X, Y), r(Y, Z).",
    "r(X, Y) :- k(X, Y). r(X, Z) :- r(X, Y), e(Y, Z).",
    "s(X, Y) :- k(X, Y). s(X, Z) :- s(X, Y), s(Y, Z).",
    "t(X, Y, Z) :- w(X, Y, Z). t(X, Y, Z) :- e(X, U), k(U, V), a(V), t(V, Y, Z).",
    "r(f(X), Z) :- e(X, Y), r(f(Y), Z). r(f(X), X) :- a(X).",
    "r(X, Y) :- e(X, Y). r(X, W) :- r(X, Y), r(Z, Y), r(Z, W).",
    "t(X, c0, Z) :- t(X, c0, Y), w(Y, c1, Z). t(X, Y, Z) :- w(X, Y, Z).",
    "s(X, X). s(X, Y) :- s(Y, X). s(X, Z) :- s(X, Y), s(Y, Z). s(Y, Z) :- k(X, Y), k(U, Z), s(X, U), a(X).",
    "s(X, X). s(X, Y) :- s(Y, X). s(X, Z) :- s(X, Y), s(Y, Z). s(X, Y) :- s(f(X), f(Y)). s(X, Y) :- k(X, Y), a(Y).",
    "s(X, Y) :- s(g(X, _), g(Y, _)). s(g(X, Y), g(U, V)) :- s(X, U), s(Y, V).",
    "p(Y) :- p(X), s(X, Y). p(X) :- a(X), e(X, X).",
    "s(X, W) :- e(X, Y), e(Y, Z), e(Z, U), e(U, W).",
];

fn atom((name, arity): (&str, usize), argument: impl FnMut() -> String) -> String {
    let arguments = Vec::from_iter(std::iter::repeat_with(argument).take(arity));
    format!("{name}({})", arguments.join(", "))
}

fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

/// Every variable of the head is in a premise.
fn rule(rng: &mut Rng) -> String {
    let (mut variables, mut premises) = (0, Vec::new());
    for _ in 0..rng.usize(1..=4) {
        let predicate = if rng.u8(..3) == 0 {
            pick(rng, &DERIVED)
        } else {
            pick(rng, &GIVEN)
        };
        premises.push(atom(predicate, || {
            if variables > 0 && rng.u8(..10) == 0 {
                return format!("c{}", rng.u8(..3));
            }
            variables += usize::from(variables == 0 || rng.bool());
            let variable = if rng.bool() {
                variables - 1
            } else {
                rng.usize(..variables)
            };
            match rng.u8(..16) {
                0 => format!("f(X{variable})"),
                _ => format!("X{variable}"),
            }
        }));
    }
    let body = premises.join(", ");
    let used = Vec::from_iter(
        (0..variables).filter(|each| [",", ")"].iter().any(|end| body.contains(&format!("X{each}{end}")))),
    );
    let head = atom(pick(rng, &DERIVED), || format!("X{}", pick(rng, &used)));
    format!("{head} :- {body}.")
}

pub(crate) fn rules(rng: &mut Rng) -> String {
    let mut rules = Vec::from_iter((0..rng.usize(..5)).map(|_| rule(rng)));
    rules.extend((0..rng.usize(1..4)).map(|_| pick(rng, &IDIOMS).to_owned()));
    rng.shuffle(&mut rules);
    rules.join("\n")
}

fn term(rng: &mut Rng, constants: usize, skew: i32) -> String {
    let mut constant = || format!("c{}", (rng.f64().powi(skew) * constants as f64) as usize);
    let (first, second) = (constant(), constant());
    match rng.u8(..40) {
        0..4 => format!("f({first})"),
        4 => format!("g({first}, {second})"),
        _ => first,
    }
}

/// The sizes of the predicates differ widely, and some facts repeat.
pub(crate) fn facts(rng: &mut Rng, constants: usize) -> String {
    let mut text = String::new();
    for predicate in GIVEN.into_iter().chain(DERIVED) {
        let most = if GIVEN.contains(&predicate) {
            pick(rng, &[4, constants, 4 * constants])
        } else {
            4
        };
        let skew = rng.i32(1..4);
        for _ in 0..rng.usize(..most) {
            text += &(atom(predicate, || term(rng, constants, skew)) + ".\n");
        }
    }
    text
}

/// Questions that have some constants and some variables.
pub(crate) fn questions(rng: &mut Rng, constants: usize) -> String {
    let mut question = || {
        let predicate = pick(rng, &DERIVED);
        let mut argument = || {
            if rng.u8(..3) == 0 {
                format!("X{}", rng.u8(..3))
            } else {
                term(rng, constants, 3)
            }
        };
        format!("?- {}.\n", atom(predicate, &mut argument))
    };
    question() + &question()
}

/// Rules and facts by which a token walks along a chain, so that most rounds have one new fact. At one or two marks it
/// wakes other rules, or leads to many facts at once.
pub(crate) fn walk(rng: &mut Rng) -> (String, String) {
    const RULES: [&str; 9] = [
        "seen(X) :- at(X), mark(X). at(Y) :- seen(X), jump(X, Y).",
        "late(X) :- at(X), mark(X). both(X, Y) :- late(X), at(Y), mark(Y). at(Z) :- both(_, Y), jump(Y, Z).",
        "at(Y) :- at(X), mark(X), many(Y).",
        "pair(X, Y, Z) :- at(X), next(X, Y), next(Y, Z). at(Z) :- pair(X, Y, Z), mark(Y), at(X).",
        "at(Y) :- at(X), at(Z), next(X, Z), jump(Z, Y).",
        "r(X, Y) :- at(X), jump(X, Y). r(X, Z) :- r(X, Y), r(Y, Z). at(Y) :- r(_, Y).",
        "trail(X, Y) :- at(X), mark(X), next(X, Y). trail(X, Z) :- trail(X, Y), next(Y, Z). at(X) :- trail(_, X).",
        "at(f(X)) :- at(X), mark(X). at(Y) :- at(f(X)), jump(X, Y).",
        "stated(X, Y) :- at(X), jump(X, Y). at(Y) :- stated(X, Y), at(X).",
    ];
    let mut rules = String::from("at(Y) :- at(X), next(X, Y).\n");
    (0..rng.usize(1..3)).for_each(|_| rules += &format!("{}\n", pick(rng, &RULES)));
    let length = rng.usize(50..400);
    let mut facts = String::from("at(c0). stated(c9, d7). stated(c9, d7).\n");
    for node in 0..length {
        facts += &format!("next(c{node}, c{0}). next(d{node}, d{0}).\n", node + 1);
        facts += &format!("many(m{node}). term(f(c{node})).\n");
    }
    for _ in 0..rng.usize(1..3) {
        let mark = rng.usize(25..40);
        facts += &format!("mark(c{mark}). jump(c{mark}, d{}).\n", rng.usize(..length));
    }
    (rules, facts)
}

/// A transitive relation that gains edges over several rounds, in batches of any size, and a question about it.
pub(crate) fn growing_order(rng: &mut Rng) -> (String, String) {
    const RULES: [&str; 5] = [
        "s(U, V) :- s(X, Y), k(X, U), k(Y, V).",
        "s(Y, X) :- s(X, Y), a(X).",
        "s(g(R, X), g(S, Y)) :- k(R, S), s(X, Y).",
        "s(X, X).",
        "s(X, Z) :- k(Y, X), s(Y, Z), a(Z).",
    ];
    let mut rules = String::from("s(X, Z) :- s(X, Y), s(Y, Z). s(X, Y) :- e(X, Y).\n");
    (0..rng.usize(..4)).for_each(|_| rules += &format!("{}\n", pick(rng, &RULES)));
    let (nodes, mut facts) = (rng.usize(80..200), String::new());
    for (predicate, most) in [("s", nodes), ("e", nodes), ("k", 2 * nodes)] {
        for _ in 0..rng.usize(..most) {
            let from = rng.usize(..nodes);
            let to = if rng.u8(..12) == 0 {
                rng.usize(..nodes)
            } else {
                from + rng.usize(..6)
            };
            facts += &format!("{predicate}(c{from}, c{to}). term(g(c{}, c{to})).\n", from % 3);
        }
    }
    (0..rng.usize(..6)).for_each(|_| facts += &format!("a(c{}).\n", rng.usize(..nodes)));
    (0..8).for_each(|_| facts += &format!("?- s(c{}, c{}).\n", rng.usize(..20), rng.usize(..nodes)));
    (rules, facts)
}

/// So many terms that lookups are batched, and so few facts about each that a closure stays small.
pub(crate) fn sparse_facts(rng: &mut Rng) -> String {
    const CONSTANTS: usize = 12_000;
    let mut text = String::new();
    for predicate in GIVEN {
        for _ in 0..CONSTANTS / 2 {
            let near = rng.usize(..CONSTANTS) / 4 * 4;
            text += &(atom(predicate, || format!("c{}", near + rng.usize(..4))) + ".\n");
        }
    }
    text
}

/// The idioms that keep a sparse closure sparse, in any number.
pub(crate) fn sparse_rules(rng: &mut Rng) -> String {
    let idioms = IDIOMS
        .into_iter()
        .filter(|idiom| !idiom.contains("s(X, X)") && rng.bool());
    String::from_iter(idioms.map(|idiom| format!("{idiom}\n")))
}
