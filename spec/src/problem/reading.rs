//! Decides what each sentence of a problem is, and refuses those that it cannot hold.

use hashbrown::HashSet;

use super::Problem;
use crate::builtins::require_atom;
use crate::input::fact_error;
use crate::lookalikes::Doubts;
use crate::{
    Diagnostic, Goal, Operators, Printer, Reader, Rules, Sentence, Source, Span, Symbol, SymbolId, TermId, Terms,
};

/// Reads a problem one sentence at a time, for [`Problem::parse_with`].
pub struct ProblemReader<'a> {
    source: &'a Source,
    rules: &'a Rules,
    reader: Reader<'a>,
    terms: Terms,
    facts: Vec<TermId>,
    asked: Vec<(Sentence, Goal)>,
    uses: Uses,
}

impl<'a> ProblemReader<'a> {
    pub(super) fn new(source: &'a Source, rules: &'a Rules) -> Result<Self, Diagnostic> {
        let mut reader = rules.reader_of(source)?;
        reader.assertions = (!rules.edition().is_first()).then(Vec::new);
        Ok(Self {
            source,
            rules,
            reader,
            terms: rules.terms().clone(),
            facts: Vec::new(),
            asked: Vec::new(),
            uses: Uses::new(rules),
        })
    }

    /// Reads the next fact or question, and any directives before it. Returns the offset of its end, if there is one.
    pub fn read(&mut self) -> Result<Option<usize>, Diagnostic> {
        let Some(mut sentence) = self.reader.read(&mut self.terms)? else {
            return Ok(None);
        };
        let end = sentence.span.end;
        if let Some([term]) = self.terms.destructure(sentence.term, "?-") {
            sentence.term = term;
            self.ask(sentence, None)?;
        } else {
            require_fact(&sentence, self.rules, &mut self.terms, self.source)?;
            self.uses.note(&[sentence.term], &sentence, &self.terms, self.source);
            self.facts.push(sentence.term);
        }
        Ok(Some(end))
    }

    /// Leaves out all up to `end`, which is the offset just after a full stop.
    ///
    /// # Panics
    /// If no `.` ends there.
    pub fn skip_to(&mut self, end: usize) -> Result<(), Diagnostic> {
        assert!(self.source.text()[..end].ends_with('.'), "no sentence ends here");
        self.reader.parser.tokens.skip_to(end)
    }

    /// The text that is read.
    pub fn source(&self) -> &'a Source {
        self.source
    }

    /// The store of the terms so far.
    #[inline]
    pub fn terms(&mut self) -> &mut Terms {
        &mut self.terms
    }

    /// The facts that have been read.
    pub fn facts(&self) -> &[TermId] {
        &self.facts
    }

    /// The operators in force.
    pub fn operators(&self) -> &Operators {
        self.reader.operators()
    }

    /// How many times the problem has changed the operators so far.
    #[inline]
    pub fn operator_changes(&self) -> usize {
        self.reader.operator_changes
    }

    fn ask(&mut self, question: Sentence, expected: Option<bool>) -> Result<(), Diagnostic> {
        let goal = Goal::read(&question, expected, self.rules.edition(), &self.terms, self.source)?;
        self.uses.note(&goal.atoms, &question, &self.terms, self.source);
        self.asked.push((question, goal));
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<Problem, Diagnostic> {
        for mut sentence in self.reader.assertions.take().unwrap_or_default() {
            let denied = self.terms.destructure(sentence.term, "\\+");
            if let Some([term]) = denied {
                sentence.term = term;
            }
            self.ask(sentence, Some(denied.is_none()))?;
        }
        self.asked.sort_by_key(|(sentence, _)| sentence.span.start);
        let (questions, goals) = self.asked.into_iter().unzip();

        if let Some(input) = &self.reader.input {
            return Err(input.misplaced(self.source));
        }
        Ok(Problem {
            source: self.source.clone(),
            terms: self.terms,
            facts: self.facts,
            questions,
            goals,
            predicates: self.uses.first,
            declared: &self.reader.dynamic | self.rules.declared(),
            warnings: [self.reader.warnings, self.uses.doubts.warnings].concat(),
            is_whole: false,
        })
    }
}

/// The predicates that a problem has used so far.
struct Uses {
    seen: HashSet<SymbolId>,
    first: Vec<(SymbolId, Span)>,
    doubts: Doubts,
}

impl Uses {
    fn new(rules: &Rules) -> Self {
        Self {
            seen: HashSet::new(),
            first: Vec::new(),
            doubts: rules.doubts(),
        }
    }

    fn note(&mut self, atoms: &[TermId], sentence: &Sentence, terms: &Terms, source: &Source) {
        for &atom in atoms {
            if let Some(predicate) = terms.functor(atom)
                && self.seen.insert(predicate)
            {
                self.first.push((predicate, sentence.span_of(atom)));
                self.doubts.examine(atom, sentence, terms, source);
            }
        }
    }
}

/// A fact is a ground atom, of a predicate that takes facts.
fn require_fact(fact: &Sentence, rules: &Rules, terms: &mut Terms, source: &Source) -> Result<(), Diagnostic> {
    if terms.has_symbol(fact.term, Symbol::name(":-", 2)) {
        return Err(rule_error(fact, source));
    }
    require_atom(fact.term, fact, terms, source)?;
    if let Some(name) = fact.variables.first() {
        return Err(variable_error(name, fact.span_of(terms.variable(0)), source));
    }
    if let Some(input) = rules.input()
        && let Some(predicate) = terms.functor(fact.term)
        && !rules.takes_facts(predicate)
    {
        let printer = Printer::new(terms, rules.operators());
        return Err(fact_error(predicate, input, printer, source, fact.span_of(fact.term)));
    }
    Ok(())
}

fn rule_error(rule: &Sentence, source: &Source) -> Diagnostic {
    Diagnostic::error(source, "a problem file cannot hold a rule")
        .label(rule.span, "a rule")
        .help("is this a rules file? A problem holds ground facts and `?-` questions")
}

fn variable_error(name: &str, span: Span, source: &Source) -> Diagnostic {
    let help = format!("write '{name}' for a constant; a general fact belongs in a rules file (is this one?)");
    Diagnostic::error(source, "a fact in a problem cannot hold a variable")
        .label(span, format!("`{name}` is a variable"))
        .help(help)
}
