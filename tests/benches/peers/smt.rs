//! A problem of the unification workload as SMT-LIB.

use std::collections::HashMap;

/// Injectivity is stated by two projections of each pair. A datatype would add the occurs check.
const PREAMBLE: &str = "\
(set-logic QF_UF) (declare-sort T 0) (declare-fun pair (T T) T) (declare-fun fst (T) T) (declare-fun snd (T) T)
";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Term<'a> {
    Constant(&'a str),
    Pair(usize, usize),
}

struct Script<'a> {
    text: String,
    numbers: HashMap<Term<'a>, usize>,
}

/// z3 answers `unsat` for a yes, and `sat` for a no.
pub(crate) fn unification(problem: &str) -> String {
    let mut script = Script {
        text: PREAMBLE.into(),
        numbers: HashMap::new(),
    };
    for line in problem.lines() {
        let (left, right) = line.split_once(" = ").expect("each line is an equation");
        let equation = format!("(= t{} t{})", script.declare(left), script.declare(right));
        script.text += &if line.starts_with("?-") {
            format!("(check-sat-assuming ((not {equation})))\n")
        } else {
            format!("(assert {equation})\n")
        };
    }
    script.text
}

impl<'a> Script<'a> {
    /// Declares a term and its subterms, and returns its number. The name of each constant starts with `x`.
    fn declare(&mut self, term: &'a str) -> usize {
        const MARKS: [char; 5] = ['(', ')', ',', ' ', '.'];
        let mut stack = Vec::new();
        for piece in term.split_inclusive(MARKS) {
            if piece.starts_with('x') {
                stack.push(self.number(Term::Constant(piece.trim_end_matches(MARKS))));
            }
            if piece.ends_with(')') {
                let parts = stack.split_off(stack.len() - 2);
                stack.push(self.number(Term::Pair(parts[0], parts[1])));
            }
        }
        stack[0]
    }

    fn number(&mut self, term: Term<'a>) -> usize {
        let next = self.numbers.len();
        let number = *self.numbers.entry(term).or_insert(next);
        if number == next {
            self.text += &format!("(declare-const t{number} T)\n");
            if let Term::Pair(left, right) = term {
                let projections = format!("(= (fst t{number}) t{left}) (= (snd t{number}) t{right})");
                self.text += &format!("(assert (and (= t{number} (pair t{left} t{right})) {projections}))\n");
            }
        }
        number
    }
}
