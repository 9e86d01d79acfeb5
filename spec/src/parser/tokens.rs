//! The tokens of a source, with one of lookahead, and the errors that point at them.

use std::cell::OnceCell;
use std::mem;

use crate::dialects;
use crate::lexer::{Lexer, Token};
use crate::{Diagnostic, Edition, Operators, Source, Span, SymbolKind};

/// The most characters of a token that an error quotes.
const QUOTED_LENGTH: usize = 40;

pub(crate) struct Tokens<'a> {
    pub(crate) source: &'a Source,
    /// The token that is to be dealt with next.
    pub(crate) current: Token<'a>,
    /// Where that token stands.
    pub(crate) span: Span,
    /// Where the token before it stands.
    pub(super) previous: Span,
    lexer: Lexer<'a>,
    /// The token after the current one, once it has been asked for. Each open construct may ask.
    ahead: OnceCell<Option<Token<'a>>>,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(source: &'a Source, edition: Edition) -> Result<Self, Diagnostic> {
        let mut lexer = Lexer::new(source, edition);
        let (current, span) = lexer.next()?;
        Ok(Self {
            source,
            current,
            span,
            previous: span,
            lexer,
            ahead: OnceCell::new(),
        })
    }

    /// The text straight after the current token.
    #[inline]
    pub(crate) fn text_after(&self) -> &'a str {
        self.lexer.rest()
    }

    /// The token after the current one, unless it is malformed.
    pub(super) fn peek(&self) -> Option<&Token<'a>> {
        let read = || self.lexer.clone().next().ok().map(|(token, _)| token);
        self.ahead.get_or_init(read).as_ref()
    }

    #[inline]
    pub(super) fn is_quoted(&self) -> bool {
        self.source.text().as_bytes().get(self.span.start) == Some(&b'\'')
    }

    pub(super) fn touches_previous(&self) -> bool {
        self.previous.end == self.span.start
    }

    /// Returns the current token and moves to the next.
    pub(crate) fn advance(&mut self) -> Result<Token<'a>, Diagnostic> {
        let (next, span) = self.lexer.next()?;
        self.ahead.take();
        self.previous = self.span;
        self.span = span;
        Ok(mem::replace(&mut self.current, next))
    }

    /// Moves past the full stop that ends at `end`.
    pub(crate) fn skip_to(&mut self, end: usize) -> Result<(), Diagnostic> {
        self.lexer.skip_to(end);
        self.span = Span { start: end - 1, end };
        self.advance().map(drop)
    }

    /// Moves past the current token if it is this `punctuation`, and says whether it was.
    #[inline]
    pub(super) fn accept(&mut self, punctuation: char) -> Result<bool, Diagnostic> {
        let is_next = self.current == Token::Punctuation(punctuation);
        if is_next {
            self.advance()?;
        }
        Ok(is_next)
    }

    /// An error at the previous token, which passed a limit.
    pub(super) fn too_many(&self, limit: usize, what: &str) -> Diagnostic {
        let error = Diagnostic::error(self.source, format!("more than {limit} {what}"));
        error.label(self.previous, "the limit is passed here")
    }

    /// An error at the term from `start` to the previous token. It is a list either here or in SWI-Prolog, but not in both.
    pub(super) fn list_in_disguise(&self, start: usize) -> Diagnostic {
        let end = self.previous.end;
        Diagnostic::error(self.source, "a list must be written with brackets")
            .label(Span { start, end }, "Prologs differ on whether this is a list")
            .help("write `[]` or `[Head|Tail]`, or choose another name")
    }

    /// A syntax error at the current token, with the likely slip if there is one.
    pub(super) fn expected(&self, what: &str, operators: &Operators) -> Diagnostic {
        if let Some((span, hint)) = dialects::recognise(self.source.text(), self.previous, self.span) {
            return hint.at(self.source, span);
        }
        if self.current == Token::End {
            return Diagnostic::error(self.source, format!("expected {what}, found the end of the file"))
                .label(self.previous, "the clause stops here")
                .help("end every clause with a full stop");
        }
        let found = self.quote_current();
        let error = Diagnostic::error(self.source, format!("expected {what}, found `{found}`"));
        let error = error.label(self.span, format!("expected {what}"));

        let wants_full_stop = what.ends_with("full stop");
        match (&self.current, found.as_str()) {
            (_, "<-" | "<--" | "←" | "⇐" | ":=" | ":" | "if") => {
                error.help("a rule is written `head :- premise, premise.`")
            }
            (_, "=>" | "==>" | "→" | "⇒") => {
                error.help("a rule is written with `:-`, conclusion first: `head :- premise.`")
            }
            (Token::Punctuation('{'), _) if self.touches_previous() => {
                error.help("SWI-Prolog's dicts are not read; after an operator, put a space before the `{`")
            }
            (Token::Punctuation(')'), _) if self.source.text()[..self.span.start].ends_with('(') => {
                error.help("a symbol without arguments is written without parentheses")
            }
            (Token::FullStop | Token::Punctuation(')' | ']' | '}' | ',' | '|'), _) => error,
            (_, ".") => error.help("a full stop needs a space or a line end after it"),
            _ if wants_full_stop && self.is_on_a_new_line() => {
                error.label(self.previous, "is a full stop missing after this?")
            }
            (Token::Punctuation('('), _) => {
                error.help("arguments follow a lower-case name, with no space before the `(`")
            }
            (Token::Constant(name, SymbolKind::Name), _) if self.is_quoted() && operators.contains(name) => {
                error.help("in quotes, an operator is a constant: remove them")
            }
            (_, name) if operators.contains(name) => error.help("the operators' priorities clash: add parentheses"),
            (Token::Constant(_, SymbolKind::Name), name) if wants_full_stop => {
                let help = format!("if `{name}` is an operator, declare it first: `:- op(700, xfx, {name}).`");
                error.help(help)
            }
            _ => error,
        }
    }

    /// The start of the current token's text, fit for a terminal.
    fn quote_current(&self) -> String {
        let text = &self.source.text()[self.span.start..self.span.end];
        let printable = text.chars().filter(|c| !c.is_control());
        printable.take(QUOTED_LENGTH).collect()
    }

    fn is_on_a_new_line(&self) -> bool {
        // The first token of a file is its own predecessor, and has no gap.
        let gap = self.source.text().get(self.previous.end..self.span.start);
        gap.is_some_and(|gap| gap.contains('\n'))
    }
}
