//! A file as a sequence of Prolog clauses, with its directives carried out.

mod declarations;
mod effects;

use hashbrown::HashSet;

use self::declarations::{declare_operators, items, listed_predicates};
use self::effects::Effect;
pub use self::effects::Strings;
use crate::characters::is_word;
use crate::input::Input;
use crate::lexer::Token;
use crate::parser::Parser;
use crate::{
    Diagnostic, Edition, Operators, Sentence, Source, Span, Symbol, SymbolId, SymbolKind, TermId, Terms, limits,
    lookalikes,
};

/// The most warnings about one file. Each takes time in proportion to the file, to place and to show.
pub(crate) const MOST_WARNINGS: usize = 100;

const OP: Symbol<'_> = Symbol::name("op", 3);
const DYNAMIC: Symbol<'_> = Symbol::name("dynamic", 1);
const INPUT: Symbol<'_> = Symbol::name("input", 1);

/// The words that other Prologs have as prefix operators, for declarations such as `:- mode p(+, -).`
const FOREIGN_DECLARATIONS: [&str; 8] = [
    "mode",
    "block",
    "type",
    "pred",
    "export",
    "import",
    "local",
    "chr_constraint",
];

const OP_FORM: &str =
    "expected one such as op(700, xfx, name), with a priority up to 1200; `,`, `|`, `:-` and `?-` are fixed";
const DYNAMIC_FORM: &str = "expected `dynamic name/arity`";
const ASSERTION_FORM: &str =
    "expected a directive of its own, such as assertion(p(a)), assertion(\\+ p(b)) or assertion((p(X), q(X)))";
const INPUT_FORM: &str = "expected one such as input([edge/2, start/1]), input(edge/2) or input([])";

/// Reads Prolog text. [`Rules`](crate::Rules) and [`Problem`](crate::Problem) decide which sentences they accept.
pub struct Reader<'a> {
    pub(crate) parser: Parser<'a>,
    directives: Vec<(Span, bool)>,
    /// Each setting of the flag `double_quotes`, if the caller follows it.
    string_flags: Option<Vec<(Span, Strings)>>,
    /// How many of the warnings are about code that is left out.
    left_out: usize,
    /// Whether the text is, once that has mattered.
    is_ascii: Option<bool>,
    /// How many `op` declarations have been carried out.
    pub(crate) operator_changes: usize,
    /// The goal of each `assertion` so far, if the text is one that may have them.
    pub(crate) assertions: Option<Vec<Sentence>>,
    pub(crate) input: Option<Input>,
    pub(crate) dynamic: HashSet<SymbolId>,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl<'a> Reader<'a> {
    /// Starts at the top of `source`, with these operators in force. It should have been [loaded](Source::load).
    pub fn new(source: &'a Source, operators: Operators) -> Result<Self, Diagnostic> {
        Self::in_edition(source, operators, Edition::LATEST)
    }

    pub(crate) fn in_edition(source: &'a Source, operators: Operators, edition: Edition) -> Result<Self, Diagnostic> {
        if source.text().len() > limits::FILE_BYTES {
            let message = format!("the file has more than {} bytes", limits::FILE_BYTES);
            return Err(Diagnostic::error(source, message));
        }
        Ok(Self {
            parser: Parser::new(source, operators, edition)?,
            directives: Vec::new(),
            string_flags: None,
            left_out: 0,
            is_ascii: None,
            operator_changes: 0,
            assertions: None,
            input: None,
            dynamic: HashSet::new(),
            warnings: Vec::new(),
        })
    }

    /// Accepts the flag `double_quotes`, for a caller that translates strings by the [flags](Self::string_flags).
    #[must_use]
    pub fn with_string_flags(mut self) -> Self {
        self.string_flags = Some(Vec::new());
        self
    }

    /// Each goal so far that sets the flag `double_quotes`, and its value.
    pub fn string_flags(&self) -> &[(Span, Strings)] {
        self.string_flags.as_deref().unwrap_or_default()
    }

    /// The next sentence that is not a directive, or `None` at the end.
    pub fn read(&mut self, terms: &mut Terms) -> Result<Option<Sentence>, Diagnostic> {
        while self.parser.tokens.current != Token::End {
            let tokens = &self.parser.tokens;
            let starts_with_neck = matches!(&tokens.current, Token::Constant(name, SymbolKind::Name) if name == ":-");
            if starts_with_neck && !tokens.text_after().starts_with('(') {
                self.read_directive(terms)?;
                continue;
            }
            // With a `(` straight after it, `:-` is a functor: `:-(goals)` is a directive, and `:-(head, body)` a rule.
            let sentence = self.parser.sentence(terms)?;
            if starts_with_neck && let Some([goals]) = terms.destructure(sentence.term, ":-") {
                self.carry_out(goals, &sentence, terms)?;
                continue;
            }
            if !self.parser.edition.is_first() {
                lookalikes::refuse(&sentence, &self.parser.operators, terms, self.parser.tokens.source)?;
            }
            return Ok(Some(sentence));
        }
        Ok(None)
    }

    /// The operators in force after what has been read.
    pub fn operators(&self) -> &Operators {
        &self.parser.operators
    }

    /// Whether the file has declared `predicate` as `dynamic` or as `input`.
    pub fn is_dynamic(&self, predicate: SymbolId) -> bool {
        self.dynamic.contains(&predicate)
    }

    /// Where each directive so far stands, and whether it declares something. The others were skipped.
    pub fn directives(&self) -> &[(Span, bool)] {
        &self.directives
    }

    /// Reads from a `:-` to its full stop.
    fn read_directive(&mut self, terms: &mut Terms) -> Result<(), Diagnostic> {
        let start = self.parser.tokens.span.start;
        self.parser.tokens.advance()?;
        let tokens = &self.parser.tokens;
        let mut is_foreign = false;
        if let Token::Constant(name, _) = &tokens.current {
            if self.parser.edition.is_first() && name != OP.name && name != DYNAMIC.name {
                return self.skip_unparsed(start);
            }
            // Unlike `dynamic`, it is no prefix operator.
            if self.is_input(name) && !tokens.text_after().starts_with('(') {
                return Err(malformed(tokens.source, tokens.span, INPUT_FORM));
            }
            let has_operand = tokens
                .text_after()
                .strip_prefix(' ')
                .is_some_and(|rest| rest.starts_with(is_word));
            is_foreign = has_operand && FOREIGN_DECLARATIONS.contains(&name.as_ref());
        }
        if is_foreign {
            self.parser.tokens.advance()?;
        }
        let mut sentence = self.parser.sentence(terms)?;
        sentence.span.start = start;
        if terms.has_symbol(sentence.term, Symbol::name(":-", 2)) && !self.parser.edition.is_first() {
            let error = Diagnostic::error(self.parser.tokens.source, "this directive runs on into a rule");
            return Err(error.label(sentence.span, "is a full stop missing?"));
        }
        if is_foreign {
            self.warn_of_skipping(None, || sentence.span);
            self.directives.push((sentence.span, false));
            return Ok(());
        }
        self.carry_out(sentence.term, &sentence, terms)
    }

    /// The first edition skips to the next full stop, though that may be the end of a rule.
    fn skip_unparsed(&mut self, start: usize) -> Result<(), Diagnostic> {
        let mut loader = None;
        while self.parser.tokens.current != Token::FullStop {
            if self.parser.tokens.current == Token::End {
                return Err(self.parser.expected("a full stop"));
            }
            if let Token::Constant(name, _) = self.parser.tokens.advance()? {
                loader = loader.or(effects::loader_named(&name));
            }
        }
        let end = self.parser.tokens.span.end;
        let span = Span { start, end };
        self.warn_of_skipping(loader, || span);
        self.directives.push((span, false));
        self.parser.tokens.advance()?;
        Ok(())
    }

    /// Carries out the declarations among the `goals` of a directive, and skips or refuses the rest.
    fn carry_out(&mut self, goals: TermId, sentence: &Sentence, terms: &mut Terms) -> Result<(), Diagnostic> {
        let goals = terms.operands(goals, ",");
        let mut declares = false;
        for &goal in &goals {
            if self.note_assertion(goal, goals.len(), sentence, terms)? || self.declare(goal, sentence, terms)? {
                declares = true;
                continue;
            }
            let span = || {
                if goals.len() == 1 {
                    sentence.span
                } else {
                    sentence.span_of(goal)
                }
            };
            let source = self.parser.tokens.source;
            let is_ascii = *self.is_ascii.get_or_insert_with(|| source.text().is_ascii());
            match (effects::of(goal, terms, is_ascii), &mut self.string_flags) {
                (Effect::Loads(loader), _) => self.warn_of_skipping(Some(loader), span),
                (Effect::Unknown, _) => self.warn_of_skipping(None, span),
                _ if self.parser.edition.is_first() => self.warn_of_skipping(None, span),
                (Effect::Strings(strings), Some(flags)) => flags.push((sentence.span_of(goal), strings)),
                (Effect::Nothing | Effect::Strings(Strings::Themselves), _) => {}
                (Effect::Strings(_), None) => return Err(effects::STRINGS.at(source, span())),
                (Effect::Refused(refusal), _) => return Err(refusal.at(source, span())),
            }
        }
        self.directives.push((sentence.span, declares));
        Ok(())
    }

    /// Keeps `goal` if it is an assertion, and says whether it is. Its directive has `count` goals.
    fn note_assertion(
        &mut self,
        goal: TermId,
        count: usize,
        sentence: &Sentence,
        terms: &Terms,
    ) -> Result<bool, Diagnostic> {
        let is_assertion = terms.symbol_of(goal).is_some_and(|symbol| symbol.name == "assertion");
        let Some(assertions) = self.assertions.as_mut().filter(|_| is_assertion) else {
            return Ok(false);
        };
        let (&[term], 1) = (terms.arguments(goal), count) else {
            let source = self.parser.tokens.source;
            return Err(malformed(source, sentence.span_of(goal), ASSERTION_FORM));
        };
        assertions.push(Sentence {
            term,
            ..sentence.clone()
        });
        Ok(true)
    }

    /// Carries out `goal` if it is a declaration, and says whether it is.
    fn declare(&mut self, goal: TermId, sentence: &Sentence, terms: &mut Terms) -> Result<bool, Diagnostic> {
        let source = self.parser.tokens.source;
        let malformed = |form| malformed(source, sentence.span_of(goal), form);
        let operators = self.operator_declarations(goal, terms);
        if !operators.is_empty() {
            for arguments in operators {
                declare_operators(&mut self.parser.operators, arguments, terms).map_err(|_| malformed(OP_FORM))?;
                self.operator_changes += 1;
            }
        } else if let Some([indicators]) = terms.destructure(goal, DYNAMIC.name) {
            let predicates = listed_predicates(indicators, terms).map_err(|_| malformed(DYNAMIC_FORM))?;
            self.dynamic.extend(predicates);
        } else if terms.symbol_of(goal).is_some_and(|symbol| self.is_input(symbol.name)) {
            let [indicators] = terms
                .destructure(goal, INPUT.name)
                .ok_or_else(|| malformed(INPUT_FORM))?;
            let predicates = listed_predicates(indicators, terms).map_err(|_| malformed(INPUT_FORM))?;
            self.declare_input(&predicates, sentence.span);
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// The arguments of `goal` if it is an `op`, or of each `op` that it exports if it is a `module`.
    fn operator_declarations(&self, goal: TermId, terms: &Terms) -> Vec<[TermId; 3]> {
        let is_module = terms.symbol_of(goal).is_some_and(|symbol| symbol.name == "module");
        let candidates = match terms.arguments(goal) {
            &[_, exports] | &[_, exports, _] if is_module && !self.parser.edition.is_first() => items(exports, terms),
            _ => vec![goal],
        };
        let declarations = candidates
            .into_iter()
            .filter_map(|each| terms.destructure(each, OP.name));
        declarations.collect()
    }

    fn is_input(&self, name: &str) -> bool {
        !self.parser.edition.is_first() && name == INPUT.name
    }

    /// Facts will define these predicates, so they are `dynamic` too.
    fn declare_input(&mut self, predicates: &[SymbolId], span: Span) {
        self.dynamic.extend(predicates);
        let input = self.input.get_or_insert(Input {
            span,
            listed: Vec::new(),
        });
        input
            .listed
            .extend(predicates.iter().map(|&predicate| (predicate, span)));
    }

    /// Finding the span takes time, so that is done only if the warning is kept. Those about a `loader` have a limit of
    /// their own, so that the others never hide them.
    fn warn_of_skipping(&mut self, loader: Option<&str>, find_span: impl FnOnce() -> Span) {
        let source = self.parser.tokens.source;
        let warning = match loader {
            Some(name) if self.left_out < MOST_WARNINGS => {
                self.left_out += 1;
                let message = format!("`{name}` is skipped, so no result covers the code that it would load");
                Diagnostic::warning(source, message)
                    .label(find_span(), "this code is left out")
                    .help("`:- include(File).` makes another file part of these rules")
            }
            None if self.warnings.len() - self.left_out < MOST_WARNINGS => {
                let warning = Diagnostic::warning(source, "this directive is skipped");
                warning.label(find_span(), "only `op`, `dynamic`, `input` and `include` are read")
            }
            _ => return,
        };
        self.warnings.push(warning);
    }
}

fn malformed(source: &Source, span: Span, expected_form: &str) -> Diagnostic {
    Diagnostic::error(source, "malformed directive").label(span, expected_form)
}
