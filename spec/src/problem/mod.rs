//! A problem file: ground facts, questions and assertions.

mod reading;

use hashbrown::HashSet;

pub use self::reading::ProblemReader;
use crate::{Diagnostic, Edition, Goal, Operators, Printer, Rules, Sentence, Source, Span, SymbolId, TermId, Terms};

/// A parsed problem file.
#[derive(Clone, Debug)]
pub struct Problem {
    source: Source,
    terms: Terms,
    facts: Vec<TermId>,
    questions: Vec<Sentence>,
    goals: Vec<Goal>,
    predicates: Vec<(SymbolId, Span)>,
    declared: HashSet<SymbolId>,
    warnings: Vec<Diagnostic>,
    is_whole: bool,
}

impl Problem {
    /// Reads a problem with the operators of `rules`. Its facts must be of predicates that they let take facts.
    ///
    /// This opens no file. A source that includes others must have been [loaded](Source::load).
    pub fn parse(source: Source, rules: &Rules) -> Result<Self, Diagnostic> {
        let mut problem = Self::parse_with(source, rules, |_| Ok(()))?;
        problem.is_whole = true;
        Ok(problem)
    }

    /// The same, where `steer` has the reader first. What it leaves is read afterwards.
    ///
    /// The result lacks the sentences that `steer` [skips](ProblemReader::skip_to), though its source has them. So it
    /// does not count as [whole](Self::is_whole).
    pub fn parse_with(
        source: Source,
        rules: &Rules,
        steer: impl FnOnce(&mut ProblemReader<'_>) -> Result<(), Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let source = rules.edition().prepare(source)?;
        let mut reader = ProblemReader::new(&source, rules)?;
        steer(&mut reader)?;
        while reader.read()?.is_some() {}
        reader.finish()
    }

    /// Whether [`Self::parse`] has read it, so that it has all that its source does. The checker takes no other.
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// The earliest edition that reads the text as it was read here, if it follows the text of `rules`.
    pub fn earliest_edition(&self, rules: &Rules) -> Edition {
        let first = Rules::parse_in(rules.source().clone(), Edition::First);
        let Ok(first) = first.and_then(|rules| Self::parse(self.source.clone(), &rules)) else {
            return Edition::Second;
        };
        let copies = self.terms.clone().import(&first.terms);
        let has_same_atoms = first.atoms().map(|atom| copies[atom.index()]).eq(self.atoms());
        let agrees = has_same_atoms && first.facts.len() == self.facts.len();
        if agrees { Edition::First } else { Edition::Second }
    }

    /// The facts, then the atoms of the questions.
    fn atoms(&self) -> impl Iterator<Item = TermId> {
        let asked = self.goals.iter().flat_map(|goal| &goal.atoms);
        self.facts.iter().chain(asked).copied()
    }

    /// The text that was parsed, with all that it includes.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The store that holds the problem's terms. It extends the rules' store, whose ids are valid in it.
    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    /// The given facts, in the order written.
    pub fn facts(&self) -> &[TermId] {
        &self.facts
    }

    /// The questions and assertions, in the order written. The `term` of each is its atom, or its atoms with commas.
    pub fn questions(&self) -> &[Sentence] {
        &self.questions
    }

    /// What each of the [questions](Self::questions) asks.
    pub fn goals(&self) -> &[Goal] {
        &self.goals
    }

    /// The question with this `index`, on one line and without `?-`.
    pub fn show_question(&self, index: usize, operators: &Operators) -> String {
        let question = &self.questions[index];
        let printer = Printer::new(&self.terms, operators).names(&question.variables);
        printer.list(&self.terms.operands(question.term, ","))
    }

    /// The error for the question with this `index`, if it is an assertion and its `answer` is another or is unknown.
    pub fn unmet_assertion(&self, index: usize, answer: Option<bool>) -> Option<Diagnostic> {
        let expected = self.goals[index].expected?;
        let (message, label) = match answer {
            Some(answer) if answer == expected => return None,
            Some(true) => ("an assertion is false", "this is derivable"),
            Some(false) => ("an assertion is false", "this is not derivable"),
            None => ("an assertion is not settled", "the answer to this is unknown"),
        };
        let question = &self.questions[index];
        Some(Diagnostic::error(&self.source, message).label(question.span_of(question.term), label))
    }

    /// Whether the rules or the problem declare `predicate`, by `dynamic` or `input`.
    pub fn is_declared(&self, predicate: SymbolId) -> bool {
        self.declared.contains(&predicate)
    }

    /// Each predicate of the facts and questions, with its first use.
    pub fn predicates(&self) -> &[(SymbolId, Span)] {
        &self.predicates
    }

    /// What was read but is probably not meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}
