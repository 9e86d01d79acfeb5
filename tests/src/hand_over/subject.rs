//! What a claim is about: the rules, the appendix and the problem that a certificate embeds.

use hornlocal_certs::{Certificate, Claim};
use hornlocal_checker::embedded_rules;
use hornlocal_spec::{Diagnostic, Goal, Problem, Rule, Rules, Source, SymbolId, Term, TermId, Terms};

use super::symbols::Symbols;
use super::syntax::{definition, list, node, option};

/// The embedded texts, as the reader understands them.
pub(super) struct Texts {
    original: Rules,
    /// The original rules followed by the appendix, if there is one.
    final_set: Rules,
    problem: Option<Problem>,
}

/// The same in Coq.
pub(super) struct Subject {
    /// A definition of each term that the other fields mention.
    pub(super) terms: String,
    /// A value of the type `subject`.
    pub(super) value: String,
    /// A list of rules.
    pub(super) appendix: String,
}

impl Texts {
    pub(super) fn read(certificate: &Certificate) -> Result<Self, Diagnostic> {
        let original = embedded_rules("rules", certificate)?;
        let final_set = match &certificate.claim {
            Claim::Polynomial { appendix, .. } | Claim::ExtendedAnswers { appendix, .. } => {
                original.extended(&Source::new("appendix", appendix))?
            }
            _ => original.clone(),
        };
        let problem = match &certificate.claim {
            Claim::Answers(answers) | Claim::ExtendedAnswers { answers, .. } => {
                Some(Problem::parse(Source::new("problem", &answers.problem), &final_set)?)
            }
            _ => None,
        };
        Ok(Self {
            original,
            final_set,
            problem,
        })
    }

    pub(super) fn write<'a>(&'a self, symbols: &mut Symbols<'a>) -> Subject {
        // A problem's store extends that of its rules.
        let (store, facts, goals) = match &self.problem {
            Some(problem) => (problem.terms(), problem.facts(), problem.goals()),
            None => (self.final_set.terms(), &[][..], &[][..]),
        };
        let rules = self.final_set.rules();
        let (original, appendix) = rules.split_at(self.original.rules().len());
        let mut atoms = Vec::from_iter(rules.iter().flat_map(Rule::atoms));
        atoms.extend(facts);
        atoms.extend(goals.iter().flat_map(|goal| &goal.atoms));

        let mut writer = Writer { store, symbols };
        let terms = writer.terms_in(&atoms);
        let fields = [
            writer.rules(original),
            option(self.original.input().map(|input| writer.predicates(input))),
            writer.atoms(facts),
            writer.questions(goals),
        ];
        Subject {
            terms,
            value: node("Subject", fields),
            appendix: writer.rules(appendix),
        }
    }
}

struct Writer<'a, 'b> {
    store: &'a Terms,
    symbols: &'b mut Symbols<'a>,
}

fn name(term: &TermId) -> String {
    format!("t{}", term.index())
}

impl Writer<'_, '_> {
    fn symbol(&mut self, symbol: SymbolId) -> String {
        self.symbols.number(self.store.symbol(symbol)).to_string()
    }

    fn predicates(&mut self, predicates: &[SymbolId]) -> String {
        list(predicates.iter().map(|&predicate| self.symbol(predicate)))
    }

    fn application(&mut self, constructor: &str, symbol: SymbolId, arguments: &[TermId]) -> String {
        node(constructor, [self.symbol(symbol), list(arguments.iter().map(name))])
    }

    /// A term is defined after its arguments.
    fn terms_in(&mut self, atoms: &[TermId]) -> String {
        let store = self.store;
        let arguments = atoms.iter().flat_map(|&atom| store.arguments(atom));
        let mut text = String::new();
        for term in store.subterms(arguments.copied()) {
            let value = match store.get(term) {
                Term::Variable(number) => node("Var", [number.to_string()]),
                Term::Apply(symbol, arguments) => self.application("App", symbol, arguments),
            };
            text += &definition(&name(&term), &value);
        }
        text
    }

    fn atom(&mut self, atom: TermId) -> String {
        let Term::Apply(predicate, arguments) = self.store.get(atom) else {
            unreachable!("the reader refuses a variable in the place of an atom")
        };
        self.application("Atom", predicate, arguments)
    }

    fn atoms(&mut self, atoms: &[TermId]) -> String {
        list(atoms.iter().map(|&atom| self.atom(atom)))
    }

    fn rules(&mut self, rules: &[Rule]) -> String {
        let write = |rule: &Rule| node("Rule", [self.atom(rule.head), self.atoms(&rule.premises)]);
        list(rules.iter().map(write))
    }

    fn questions(&mut self, goals: &[Goal]) -> String {
        list(goals.iter().map(|goal| self.atoms(&goal.atoms)))
    }
}
