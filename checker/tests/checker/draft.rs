//! A notation for certificates. Terms are written as text, in which `A` is variable 0, `B` variable 1, and so on.

use std::cell::RefCell;

use hornlocal_certs::{
    AddedRule, Answers, Branch, Certificate, Claim, Counterexample, Extension, Extent, Instance, Locality, Node,
    Relation, Step, Symbol, SymbolKind, Template, Term, TermRef, Way,
};
use hornlocal_checker::Verified;
use hornlocal_spec::{self as spec, Operators, Reader, Source, Terms};

use crate::kept::check;

thread_local! {
    /// The tables of the draft that is being written.
    static TABLES: RefCell<(Vec<Symbol>, Vec<Term>)> = RefCell::default();
}

pub(crate) fn symbol(name: &str, arity: usize) -> u32 {
    symbol_of_kind(name, SymbolKind::Name, arity)
}

fn symbol_of_kind(name: &str, kind: SymbolKind, arity: usize) -> u32 {
    TABLES.with_borrow_mut(|(symbols, _)| {
        let symbol = Symbol {
            name: name.into(),
            kind,
            arity: arity as u32,
        };
        let place = symbols.iter().position(|each| *each == symbol);
        place.unwrap_or_else(|| (symbols.len(), symbols.push(symbol)).0) as u32
    })
}

pub(crate) fn push(term: Term) -> TermRef {
    TABLES.with_borrow_mut(|(_, terms)| (terms.len() as u32, terms.push(term)).0)
}

pub(crate) fn apply(name: &str, arguments: Vec<TermRef>) -> TermRef {
    push(Term::Apply(symbol(name, arguments.len()), arguments))
}

/// The terms of a list with commas.
pub(crate) fn terms(text: &str) -> Vec<TermRef> {
    if text.is_empty() {
        return Vec::new();
    }
    let (source, mut store) = (Source::new("draft", format!("list({text}).")), Terms::default());
    let sentence = Reader::new(&source, Operators::default())
        .unwrap()
        .read(&mut store)
        .unwrap()
        .unwrap();
    let mut copies = Vec::new();
    for id in store.ids().filter(|&id| id != sentence.term) {
        copies.push(push(match store.get(id) {
            spec::Term::Variable(number) => {
                Term::Variable(u32::from(sentence.variables[number as usize].as_bytes()[0] - b'A'))
            }
            spec::Term::Apply(functor, arguments) => {
                let spec::Symbol { name, kind, arity } = store.symbol(functor);
                let kind = match kind {
                    spec::SymbolKind::Name => SymbolKind::Name,
                    spec::SymbolKind::Number => SymbolKind::Number,
                    spec::SymbolKind::Text => SymbolKind::Text,
                };
                Term::Apply(
                    symbol_of_kind(name, kind, arity),
                    arguments.iter().map(|id| copies[id.index()]).collect(),
                )
            }
        }));
    }
    store
        .arguments(sentence.term)
        .iter()
        .map(|id| copies[id.index()])
        .collect()
}

pub(crate) fn term(text: &str) -> TermRef {
    terms(text)[0]
}

pub(crate) fn instance(index: u32, values: &str) -> Instance {
    Instance {
        index,
        values: terms(values),
    }
}

/// A leaf whose steps are written as in `rule 0: A, B; template 1: A; way 0: B`.
pub(crate) fn derive(text: &str) -> Node {
    Node::Derive(steps(text))
}

pub(crate) fn steps(steps: &str) -> Vec<Step> {
    let step = |text: &str| {
        let (name, values) = text.split_once(':').unwrap_or((text, ""));
        let (kind, index) = name.trim().split_once(' ').unwrap();
        let instance = instance(index.parse().unwrap(), values);
        match kind {
            "rule" => Step::Rule(instance),
            "template" => Step::Template(instance),
            "way" => Step::Way(instance),
            "lemma" => Step::Lemma(instance),
            _ => panic!("{kind} is no kind of step"),
        }
    };
    steps.split_terminator(';').map(step).collect()
}

pub(crate) fn decide(atom: u32, argument: u32) -> Node {
    Node::Decide { atom, argument }
}

pub(crate) fn expand(atom: u32, ways: &[u32]) -> Node {
    Node::Expand {
        atom,
        ways: ways.to_vec(),
    }
}

pub(crate) fn branch(rule: u32, tree: impl Into<Vec<Node>>) -> Branch {
    Branch {
        rule,
        tree: tree.into(),
    }
}

/// A template with an empty Σ that backchains on the first atom of Γ.
pub(crate) fn template(variables: u32, alpha: &str, gamma: &str, goal: &str, branches: Vec<Branch>) -> Template {
    let (alpha, gamma, goal) = (term(alpha), terms(gamma), (goal != "false").then(|| term(goal)));
    Template {
        variables,
        alpha,
        known: vec![],
        sigma: vec![],
        gamma,
        goal,
        selected: 0,
        branches,
    }
}

pub(crate) fn way(variables: u32, alpha: &str, sigma: &str, atom: &str, derivation: Vec<Instance>) -> Way {
    Way {
        variables,
        alpha: term(alpha),
        known: vec![],
        sigma: terms(sigma),
        atom: term(atom),
        derivation,
    }
}

pub(crate) fn rows(predicate: &str, arity: usize, cells: &str) -> Relation {
    Relation {
        predicate: symbol(predicate, arity),
        extent: Extent::Rows(terms(cells)),
    }
}

pub(crate) fn everything(predicate: &str, arity: usize) -> Relation {
    Relation {
        predicate: symbol(predicate, arity),
        extent: Extent::Everything,
    }
}

/// A certificate whose tables are still open. Finish one before starting the next.
pub(crate) struct Draft {
    pub(crate) rules: String,
    pub(crate) strict: bool,
    pub(crate) claim: Claim,
}

impl Draft {
    pub(crate) fn new(rules: impl Into<String>, claim: Claim) -> Self {
        Self {
            rules: rules.into(),
            strict: false,
            claim,
        }
    }

    pub(crate) fn by_templates(text: impl Into<String>, templates: Vec<Template>, rules: Vec<Branch>) -> Self {
        Self::new(text, Claim::Local(Locality::Templates { templates, rules }))
    }

    pub(crate) fn by_ways(text: impl Into<String>, ways: Vec<Way>, rules: Vec<Branch>) -> Self {
        Self::new(text, Claim::Local(Locality::Bounded { ways, rules }))
    }

    pub(crate) fn with<T>(mut self, change: impl FnOnce(&mut Self) -> T) -> Self {
        change(&mut self);
        self
    }

    /// The certificate as the checker meets it: read from a file with a valid digest.
    pub(crate) fn seal(self) -> Certificate {
        let (symbols, terms) = TABLES.take();
        Certificate::decode(&Certificate::new(self.rules, self.strict, symbols, terms, self.claim).encode()).unwrap()
    }

    #[track_caller]
    pub(crate) fn accepted(self) -> Verified {
        check(&self.seal()).unwrap()
    }

    /// Asserts that the checker gives this `reason`, and returns its whole report.
    #[track_caller]
    pub(crate) fn rejected(self, reason: &str) -> String {
        let error = check(&self.seal()).expect_err("the forgery is accepted");
        assert!(error.message().contains(reason), "expected {reason:?} in\n{error}");
        error.render(false)
    }

    pub(crate) fn locality(&mut self) -> &mut Locality {
        match &mut self.claim {
            Claim::Local(proof)
            | Claim::Repaired(_, proof)
            | Claim::Extended(_, proof)
            | Claim::Polynomial { proof, .. } => proof,
            Claim::Answers(Answers {
                refutation: Some((proof, _)),
                ..
            }) => proof,
            _ => panic!("the draft has no proof of locality"),
        }
    }

    pub(crate) fn templates(&mut self) -> &mut Vec<Template> {
        let Locality::Templates { templates, .. } = self.locality() else {
            panic!("the draft has no templates")
        };
        templates
    }

    pub(crate) fn ways(&mut self) -> &mut Vec<Way> {
        let Locality::Bounded { ways, .. } = self.locality() else {
            panic!("the draft has no ways")
        };
        ways
    }

    pub(crate) fn starts(&mut self) -> &mut Vec<Branch> {
        match self.locality() {
            Locality::Templates { rules, .. } | Locality::Bounded { rules, .. } => rules,
            _ => panic!("the draft has no starting cases"),
        }
    }

    pub(crate) fn event(&mut self) -> &mut Counterexample {
        let Claim::Nonlocal(event) = &mut self.claim else {
            panic!("the draft has no counterexample")
        };
        event
    }

    pub(crate) fn added(&mut self) -> &mut Vec<AddedRule> {
        let Claim::Repaired(added, _) = &mut self.claim else {
            panic!("the draft has no added rules")
        };
        added
    }

    pub(crate) fn extension(&mut self) -> &mut Extension {
        match &mut self.claim {
            Claim::Extended(extension, _)
            | Claim::Polynomial { extension, .. }
            | Claim::ExtendedAnswers { extension, .. } => extension,
            _ => panic!("the draft has no extension"),
        }
    }

    pub(crate) fn answers(&mut self) -> &mut Answers {
        let (Claim::Answers(answers) | Claim::ExtendedAnswers { answers, .. }) = &mut self.claim else {
            panic!("the draft has no answers")
        };
        answers
    }

    pub(crate) fn closed(&mut self) -> &mut Vec<Relation> {
        match &mut self.claim {
            Claim::Nonlocal(Counterexample { closed, .. }) => closed,
            Claim::Answers(Answers {
                refutation: Some((_, closed)),
                ..
            }) => closed,
            _ => panic!("the draft has no closed set"),
        }
    }
}
